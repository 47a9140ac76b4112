"""Seeded columns and portal frames against finite elements."""

import pytest
from helpers import solved
from random_columns import Mesh, column, portal

from rdm_symbolic.derivation.recheck import recheck

CASES = [*((column, seed) for seed in range(1, 9)), *((portal, seed) for seed in range(4))]


@pytest.mark.parametrize(("make", "seed"), CASES)
def test_first_three_critical_loads(make, seed):
    tables = make(seed)
    expected = Mesh(tables, 24).critical_loads()
    solution = solved(*(f"critical(P, {rank})" for rank in (1, 2, 3)[: len(expected)]), **tables)
    assert [solution[quantity].value for quantity in solution] == pytest.approx(expected, rel=2e-4)
    assert seed % 3 or recheck(solution._work.derivation) == []


@pytest.mark.parametrize("seed", [1, 3])
def test_second_order_sway_of_a_portal(seed):
    tables = portal(seed)
    tables["loads"][0]["Fx"] = "1*P"
    mesh = Mesh(tables)
    load = round(mesh.critical_loads()[0] * 0.6, 3)
    solution = solved("second_order(u(B))", "second_order(theta(AB, B))", values={"P": load}, **tables)
    expected = [mesh.second_order(load, "B", axis) for axis in ("u", "theta")]
    assert [solution[quantity].value for quantity in solution] == pytest.approx(expected, rel=1e-4)
    assert recheck(solution._work.derivation) == []
