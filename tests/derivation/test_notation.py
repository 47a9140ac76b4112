"""A name's meaning is in its label, and its spelling comes from the notation."""

import pickle
from dataclasses import replace

import pytest
from helpers import PROPPED, UNIFORM, solved

from rdm_symbolic.algebra.units import FORCE, LENGTH, MOMENT
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Labelled
from rdm_symbolic.derivation.notation import COURSE
from rdm_symbolic.model.structure import Freedom


@pytest.mark.parametrize(
    ("label", "spelled", "dimension"),
    [
        (notation.reaction(Freedom.THETA, "A"), "M_A", MOMENT),
        (notation.reaction(Freedom.THETA, "A").but(spare=True), "M_A'", MOMENT),
        (notation.reaction(None, "B", "#II"), "R_B^#II", FORCE),
        (notation.force(Freedom.V, "1"), "T_y1", FORCE),
        (notation.force(Freedom.THETA, part="AB").but(is_unit=True).in_state(2), "m_z,2^AB", None),
        (notation.displacement(Freedom.V, part="AB").but(order="II"), "v^AB,II", LENGTH),
    ],
)
def test_spelling_and_dimension(label, spelled, dimension):
    assert (COURSE.spelled(label), label.dimension) == (spelled, dimension)


def test_names_spelled_alike_differ_by_their_meaning():
    couple, moment = (
        Labelled("M_A", make(Freedom.THETA, "A")) for make in (notation.reaction, notation.force)
    )
    assert couple != moment and pickle.loads(pickle.dumps(couple)) == couple


def test_other_letters_change_the_page_and_no_result(monkeypatch):
    usual = solved("Ry(A)", "Mz(AB)", **PROPPED, loads=UNIFORM)
    other = replace(
        COURSE,
        forces=("N", "V", "V_z", "T", "M_y", "M_f"),
        reactions=("H", "R", *COURSE.reactions[2:]),
        _spelled={},
    )
    monkeypatch.setattr("rdm_symbolic.derivation.record.COURSE", other)
    renamed = solved("Ry(A)", "Mz(AB)", **PROPPED, loads=UNIFORM)
    assert renamed.to_dict() == usual.to_dict()
    assert "R_A =" in renamed.to_text() and "M_f(x) =" in renamed.to_text()
    assert "Y_A" not in renamed.to_text() and "Y_A" in usual.to_text()
