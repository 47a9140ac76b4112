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


def upright(tables):
    """The same column, turned a quarter of a turn."""
    turned = {"ky": "kx", "v": "u", "Fx": "Fy"}
    supports = {}
    for name, held in tables["supports"].items():
        held = {"blocks": ["v"]} if held == "roller" else {"type": held} if isinstance(held, str) else held
        supports[name] = {
            turned.get(key, key): [turned.get(one, one) for one in value] if key == "blocks" else value
            for key, value in held.items()
        }
    points = {name: [0, x] for name, x in tables["points"].items()}
    loads = [{turned.get(key, key): value for key, value in load.items()} for load in tables["loads"]]
    return tables | {"points": points, "supports": supports, "loads": loads}


@pytest.mark.parametrize("seed", [2, 3, 5, 7])
def test_an_upright_column_buckles_like_a_lying_one(seed):
    find = ("critical(P)", "length_factor(P)")
    lying, standing = solved(*find, **column(seed)), solved(*find, **upright(column(seed)))
    assert [standing[one].value for one in find] == pytest.approx([lying[one].value for one in find])
    assert recheck(standing._work.derivation) == []
