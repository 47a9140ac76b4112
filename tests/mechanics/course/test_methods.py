"""A method is one module, which the reader, the messages and `rdm verify` find by themselves."""

import sys

import pytest
from helpers import PROPPED, UNIFORM, refusal, solved

import rdm_symbolic as rdm
from rdm_symbolic.mechanics.course.choice import every_method
from rdm_symbolic.mechanics.elasticity.elastic_line import methods
from rdm_symbolic.mechanics.method import methods_in
from rdm_symbolic.render.options import Options
from rdm_symbolic.verification.report import verify

MODULE = """
from rdm_symbolic.mechanics.elasticity.elastic_line.method import BeamMethod
from rdm_symbolic.mechanics.elasticity.elastic_line.methods.double_integration import double_integration

METHOD = BeamMethod("twice-over", ("deux fois",), lambda beam: len(beam.spans) == 1, double_integration)
"""


@pytest.fixture
def one_more(tmp_path, monkeypatch):
    (tmp_path / "twice_over.py").write_text(MODULE)
    monkeypatch.setattr(methods, "__path__", [*methods.__path__, str(tmp_path)])
    methods_in.cache_clear()
    yield
    sys.modules.pop(f"{methods.__name__}.twice_over", None)
    methods_in.cache_clear()


def test_a_new_module_is_a_new_method(one_more):
    assert str(solved("Ry(B)", method="Deux Fois", **PROPPED, loads=UNIFORM)["Ry(B)"].expr) == "3*L*q/8"
    assert "twice-over" in refusal("Ry(B)", method="twice", **PROPPED, loads=UNIFORM).mend
    assert (
        "twice-over" in verify(rdm.problem(**PROPPED, loads=UNIFORM, questions=[{"find": "Ry(B)"}])).methods
    )


@pytest.mark.parametrize("lang", ["fr", "en"])
def test_every_method_has_its_words(lang):
    assert {method.name for method in every_method()} <= set(Options(lang).wording["by"])


def test_no_word_names_two_methods():
    named = {
        (word.lower(), method.name) for method in every_method() for word in (method.name, *method.aliases)
    }
    assert len(dict(named)) == len(named)
