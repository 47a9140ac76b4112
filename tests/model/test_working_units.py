"""The unit system that suits a problem's data."""

import pytest

import rdm_symbolic as rdm
from rdm_symbolic.algebra.units import MOMENT, STRESS, UnitSystem


def cantilever(length, load, **others):
    return rdm.problem(points={"A": 0, "B": length}, supports={"A": "fixed"}, loads=[load], **others)


@pytest.mark.parametrize(
    ("problem", "units"),
    [
        (cantilever("3,7 m", {"on": "AB", "qy": "-400 N/m"}), ("kN", "m")),
        (cantilever("L", {"at": "B", "Fy": "-P"}, values={"L": "2500 mm", "P": "80 N"}), ("N", "m")),
        (cantilever("0,4 m", {"at": "B", "Mx": "2 kN*m"}), ("N", "mm")),
        (rdm.problem(stress={"xx": "120 MPa"}), ("N", "mm")),
    ],
)
def test_it_is_chosen_from_the_data(problem, units):
    assert problem.units == UnitSystem(*units)


def test_a_file_without_units_has_none():
    assert cantilever(2, {"at": "B", "Fy": -1}).units is None


def test_every_unit_follows_from_the_two():
    assert UnitSystem("N", "mm").unit(STRESS).factor == 10**6
    assert UnitSystem("kN", "m").unit(MOMENT).parts == (("kN", 1), ("m", 1))
