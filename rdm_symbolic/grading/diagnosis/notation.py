"""What the usual names of a working (R_A, M(x), v'(0)) stand for in a problem."""

import re
from contextlib import suppress

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.errors import RdmError
from rdm_symbolic.grading.diagnosis.mistakes import solved
from rdm_symbolic.grading.terms.tree import Term, from_sympy
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.read_queries import read_query
from rdm_symbolic.model.structure import Freedom

_REACTIONS = {"X": "Rx", "H": "Rx", "Y": "Ry", "V": "Ry", "Z": "Rz", "Rx": "Rx", "Ry": "Ry", "Cz": "Cz"}
_FIELDS = {"M": "Mz", "Mf": "Mz", "Mfz": "Mz", "T": "Ty", "y": "v"} | {
    name: name for name in ("N", "Ty", "Tz", "Mt", "My", "Mz", "u", "v", "w", "theta")
}
_SLOPES = {("v", 1): "theta"}
_WORST = (
    "M_max",
    "T_max",
    "v_max",
    "f_max",
    "sigma_max",
    "tau_max",
    "P_cr",
    "F_cr",
    "C_1",
    "C_2",
    "C_3",
    "C_4",
)


def usual_names(problem: Problem | None) -> frozenset[str]:
    """Those to be read whole, even without their underscore."""
    points = [point.name for point in problem.structure.points] if problem else []
    indexed = [f"{stem}_{point}" for stem in ("R", "X", "Y", "M", "v", "u", "theta") for point in points]
    return frozenset({*indexed, *_WORST, "Rx", "Ry", "Cz", "Mf", "Mz", "Ty"})


def meaning(label: str, problem: Problem) -> Term | None:
    """None for a name that is the student's own, or whose sign is a matter of taste."""
    match = re.fullmatch(r"(\w+)('*)(?:\((.+)\))?", label)
    if not match or problem.subject is not None:
        return None
    stem, order, place = spelling_key(match[1]), len(match[2]), match[3]
    if place is None and (indexed := re.fullmatch(r"(\w+?)([A-Z]\d*)([xy]?)", stem)):
        stem, place = indexed[1] + indexed[3], indexed[2]
    text, order = _query(stem, order, place, problem, is_indexed=match[3] is None)
    with suppress(RdmError):
        if text and (answer := solved(problem, Question((read_query(text, problem),)))):
            return from_sympy(sp.diff(answer.expr, X, order))
    return None


def _query(stem: str, order: int, place: str | None, problem: Problem, is_indexed: bool) -> tuple[str, int]:
    structure = problem.structure
    if place and (support := structure.support(place)) and not order:
        is_clamp = support.restraint(Freedom.THETA) is not None
        if stem in _REACTIONS:
            return f"{_REACTIONS[stem]}({place})", 0
        if stem == "R" and structure.straight and Freedom.U not in structure.stressed:
            return f"Ry({place})", 0
        if stem == "M" and is_clamp and is_indexed:  # the couple of the clamp, or the bending moment there
            return "", 0
    if stem not in _FIELDS or not structure.straight:
        return "", 0
    name = _FIELDS[stem]
    if place == "x" or (place is None and (order or stem in ("Mz", "Ty", "Mf"))):
        return name, order
    if place is None or (order and (name, order) not in _SLOPES):
        return "", 0
    at = place if place.rstrip("+-") in structure.index or place.startswith("x=") else f"x={place}"
    return f"{_SLOPES.get((name, order), name)}({at})", 0
