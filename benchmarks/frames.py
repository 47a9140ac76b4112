"""Exact, worked solutions of frames and trusses, beside PyNite's floating-point solve of the same structures."""

from collections.abc import Callable
from functools import partial
from typing import Any

import measure

Tables = dict[str, Any]
NUMBERS = {"material": {"E": 210_000_000}, "section": {"I": 0.0002, "S": 0.004}}
SAMPLE = {"h": 3, "L": 5, "I_1": 0.0002, "I_2": 0.0003, "-q": -10, "F": 20}


def portal() -> Tables:
    return {
        "points": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"], "D": ["L", 0]},
        "members": {"AB": {"I": "I_1"}, "BC": {"I": "I_2"}, "CD": {"I": "I_1"}},
        "supports": {"A": "fixed", "D": "fixed"},
        "loads": [{"on": "BC", "qy": "-q"}, {"at": "B", "Fx": "F"}],
        "questions": [{"find": ["Rx(A)", "Ry(A)", "Cz(A)", "Rx(D)", "Ry(D)", "Cz(D)", "u(B)"]}],
    }


def storeys() -> Tables:
    points = {
        f"{row}{k}": [x, y]
        for row, y in zip("ABC", (0, 4, 7), strict=True)
        for k, x in enumerate((0, 5, 11), 1)
    }
    columns = [f"{low}{k}{high}{k}" for low, high in ("AB", "BC") for k in (1, 2, 3)]
    floors = [f"{row}{k}{row}{k + 1}" for row in "BC" for k in (1, 2)]
    return NUMBERS | {
        "points": points,
        "members": {name: {} for name in columns + floors},
        "supports": {f"A{k}": "fixed" for k in (1, 2, 3)},
        "loads": [
            *({"on": name, "qy": -12} for name in floors),
            {"at": "B1", "Fx": 20},
            {"at": "C1", "Fx": 10},
        ],
        "questions": [
            {"find": [f"{name}(A{k})" for k in (1, 2, 3) for name in ("Rx", "Ry", "Cz")] + ["u(C1)"]}
        ],
    }


def truss(heights: list[int], crossed: int) -> Tables:
    """Panels 2 wide. The first `crossed` have both diagonals, and each adds a redundant."""
    last = len(heights) - 1
    points = {f"{row}{k}": [2 * k, h * (row == "B")] for k, h in enumerate(heights) for row in "AB"}
    bars = [f"A{k}B{k}" for k in range(last + 1)] + [f"B{k}A{k + 1}" for k in range(crossed)]
    bars += [f"{a}{k}{b}{k + 1}" for k in range(last) for a, b in ("AA", "BB", "AB")]
    return NUMBERS | {
        "points": points,
        "members": {name: {"type": "bar"} for name in bars},
        "supports": {"A0": "pin", f"A{last}": "roller"},
        "loads": [{"at": f"A{k}", "Fy": -10} for k in range(1, last)],
        "questions": [{"find": [*(f"N({name})" for name in bars), f"v(A{last // 2})"]}],
    }


def ours(tables: Tables) -> Callable[[], object]:
    import rdm_symbolic as rdm

    measure.import_product("elasticity.frames")

    solve, problem = rdm.solve, rdm.problem
    return lambda: solve(problem(**tables))


def theirs(tables: Tables) -> Callable[[], object]:
    from Pynite import FEModel3D

    def run() -> None:
        model = FEModel3D()
        model.add_material("steel", 210e6, 80e6, 0.3, 0)
        pinned = all(member.get("type") == "bar" for member in tables["members"].values())
        for name, at in tables["points"].items():
            model.add_node(name, *(SAMPLE.get(c, c) for c in at), 0)
            kind = tables["supports"].get(name)
            model.def_support(
                name, kind in ("pin", "fixed"), bool(kind), True, True, True, pinned or kind == "fixed"
            )
        for name, member in tables["members"].items():
            start = max((point for point in tables["points"] if name.startswith(point)), key=len)
            model.add_section(name, 0.004, 1, SAMPLE.get(member.get("I"), 0.0002), 1)
            model.add_member(name, start, name[len(start) :], "steel", name)
            model.def_releases(name, Rzi=pinned, Rzj=pinned)
        for load in tables["loads"]:
            (_, where), (key, value) = load.items()
            if key == "qy":
                model.add_member_dist_load(where, "FY", *[SAMPLE.get(value, value)] * 2)
            else:
                model.add_node_load(where, key.upper(), SAMPLE.get(value, value))
        model.analyze_linear(sparse=False)

    return run


PROBLEMS = {
    "clamped portal, symbolic, degree 3": portal(),
    "two bays, two storeys, degree 12": storeys(),
    "truss, 50 bars, degree 1": truss([3] * 13, 1),
    "truss, 51 bars, degree 10": truss([3] * 11, 10),
    "truss, 50 bars, degree 5, four different square roots": truss([1, 2, 3, 4, 4, 4, 4, 4, 4, 3, 2, 1], 5),
}

if __name__ == "__main__":
    measure.main("PyNite", {name: (partial(ours, t), partial(theirs, t)) for name, t in PROBLEMS.items()})
