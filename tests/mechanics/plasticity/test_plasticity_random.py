"""Seeded random trusses, continuous beams and portals: both methods against each other and a numerical peer."""

import random
from string import ascii_uppercase

import pytest
from plastic_peer import Peer

import rdm_symbolic as rdm
from rdm_symbolic.derivation.recheck import recheck

MATERIAL = {"material": {"E": 1, "sigma_e": 1}}


def beam_section(chance):
    return {"M_L": chance.choice([10, 10, 15, 20]), "I": chance.choice([1, 1, 2, 5])}


def truss(chance):
    """Two free joints hung from four supports, on a grid that gives few square roots."""
    points = {"A": [0, 0], "B": [3, 0], "C": [-3, 4], "D": [0, 4], "G": [3, 4], "H": [6, 4]}
    bars = ["AB", "AD", "BG", *chance.sample(["AC", "AG", "BD", "BH"], chance.randint(2, 4))]
    loads = [
        {"at": "A", "Fx": f"{chance.randint(-3, 3)}*F", "Fy": f"{-chance.randint(1, 4)}*F"},
        {"at": "B", "Fy": chance.choice(["-1*F", "2*F", -2, -5])},
    ]
    used = {name: at for name, at in points.items() if name in "".join(bars)}
    members = {bar: {"type": "bar", "S": chance.randint(2, 7)} for bar in bars}
    supports = {name: "pin" for name in used if name not in "AB"}
    return {"points": used, "members": members, "supports": supports, "loads": loads}, "A"


def continuous_beam(chance):
    names = ascii_uppercase[: 2 * chance.randint(2, 3) + 1]
    points, x = {}, 0
    for name in names:
        points[name], x = x, x + chance.randint(1, 4)
    members = {a + b: beam_section(chance) for a, b in zip(names, names[1:], strict=False)}  # noqa: RUF007
    supports = dict.fromkeys(names[::2], "roller") | {"A": chance.choice(["pin", "fixed"])}
    loads = [{"at": "B", "Fy": f"{-chance.randint(1, 3)}*F"}]
    loads += [{"at": name, "Fy": chance.choice(["-1*F", "-2*F", "1*F", -6, -14])} for name in names[3::2]]
    loads += [
        {"on": name, "qy": chance.choice(["-1*F", "-2*F", -2])} for name in members if chance.random() < 0.25
    ]
    return {"points": points, "members": members, "supports": supports, "loads": loads}, "B"


def portal(chance):
    height, left, width = chance.randint(3, 5), chance.randint(2, 4), chance.randint(6, 8)
    points = {
        "A": [0, 0],
        "B": [0, height],
        "C": [left, height],
        "D": [width, height],
        "G": [width, chance.randint(-1, 1)],
    }
    members = {name: beam_section(chance) for name in ("AB", "BC", "CD", "DG")}
    supports = {name: chance.choice(["pin", "fixed", "fixed"]) for name in "AG"}
    loads = [
        {"at": "B", "Fx": f"{chance.randint(1, 3)}*F"},
        {"at": "C", "Fy": chance.choice(["-1*F", "-4*F", -8, -13])},
    ]
    if chance.random() < 0.4:
        loads += [{"on": name, "qy": "-1*F"} for name in ("BC", "CD")]
    return {"points": points, "members": members, "supports": supports, "loads": loads}, "B"


def solve(tables, find, method):
    return rdm.solve(rdm.problem(**tables, **MATERIAL, questions=[{"find": find, "method": method}]))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("family", [truss, continuous_beam, portal])
def test_both_methods_agree_with_the_peer(family, seed):
    tables, point = family(random.Random(seed))
    peer, is_spread = Peer(tables), any("on" in load for load in tables["loads"])
    if peer.limit(0 * peer.fixed, peer.fixed) <= 1 + 1e-9:
        for method in ("kinematic", "step-by-step"):
            with pytest.raises(rdm.InputError, match="fixed loads alone"):
                solve(tables, "collapse(F)", method)
        return
    kinematic, steps = (solve(tables, "collapse(F)", method) for method in ("kinematic", "step-by-step"))
    load, bound = kinematic["collapse(F)"].value, peer.limit(peer.fixed, peer.growing)
    assert steps["collapse(F)"].value == pytest.approx(load, rel=1e-12)
    assert load == pytest.approx(bound, rel=2e-3 if is_spread else 1e-7)
    assert load <= bound * (1 + 1e-7)  # the peer looks at its nodes only
    assert recheck(kinematic._work.derivation) == recheck(steps._work.derivation) == []
    if is_spread:
        return
    first = next(iter(tables["members"]))
    asked = {f"{'u' if family is portal else 'v'}({point})": (point, int(family is not portal))}
    asked |= {f"N({first})": ("N", *first)} if family is truss else {f"Mz({first}, B)": ("Mz", *first, "B")}
    for state, values in zip(("at_collapse", "residual"), peer.follow(load), strict=True):
        for text, key in asked.items():
            assert steps[f"{state}({text})"].value == pytest.approx(values[key], rel=1e-2, abs=1e-3)
