"""Worked buckling solutions, beside a finite-element eigenvalue calculation of the same structures."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import measure

Tables = dict[str, Any]
NUMBERS = {"effects": ["bending"], "material": {"E": 2}, "section": {"S": 50}}


def column() -> Tables:
    return NUMBERS | {
        "points": {"A": 0, "B": 2, "C": 5},
        "members": {"AB": {"I": 3}, "BC": {"I": 1}},
        "supports": {"A": "fixed", "B": {"ky": 4}, "C": "roller"},
        "loads": [{"at": "B", "Fx": "-1*P"}, {"at": "C", "Fx": "-1*P"}],
    }


def portal(foot: str, right: int) -> Tables:
    return NUMBERS | {
        "points": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
        "members": {"AB": {"I": 1}, "BC": {"I": 2}, "DC": {"I": 1}},
        "supports": {"A": "fixed", "D": foot},
        "loads": [{"at": "B", "Fy": "-1*P"}, {"at": "C", "Fy": f"-{right}*P"}],
    }


def storeys() -> Tables:
    members = ("AB", "BC", "DF", "FG", "BF", "CG")
    return NUMBERS | {
        "points": {"A": [0, 0], "B": [0, 4], "C": [0, 7], "D": [6, 0], "F": [6, 4], "G": [6, 7]},
        "members": {name: {"I": 1} for name in members},
        "supports": {"A": "fixed", "D": "fixed"},
        "loads": [{"at": name, "Fy": "-1*P"} for name in "BCFG"],
    }


def ours(tables: Tables) -> Callable[[], object]:
    import rdm_symbolic as rdm

    measure.import_product("elasticity.frames", "buckling")

    questions = [{"find": [f"critical(P, {rank})" for rank in (1, 2, 3)]}]
    return lambda: rdm.solve(rdm.problem(**tables, questions=questions))


def elements(tables: Tables) -> Callable[[], object]:
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    from random_columns import Mesh

    return lambda: Mesh(tables, 24).critical_loads()


PROBLEMS = {
    "stepped column on a spring": column(),
    "symmetric portal": portal("fixed", 1),
    "portal, unequal feet and loads": portal("pin", 2),
    "two storeys": storeys(),
}

if __name__ == "__main__":
    pairs = {name: (partial(ours, t), partial(elements, t)) for name, t in PROBLEMS.items()}
    measure.main("24 elements a member", pairs)
