"""A proof, without deriving it, that the shear force leaves the equivalent stress of a student's beam as it is.

In plane bending that stress grows with |T| and |M| at every point of the section. So if the greatest T and the
greatest M together give no more than that M alone, nothing along the beam does; nor does any smaller T/M.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from math import isclose

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE
from rdm_symbolic.errors import RdmError
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.read_lone_section import LoneSection
from rdm_symbolic.model.read_queries import read_query
from rdm_symbolic.model.section_checks import varies
from rdm_symbolic.model.structure import NO_STRUCTURE, Freedom
from rdm_symbolic.solution import solve


class Slender:
    """By the sizes of the section, it keeps the largest T/M that passed and the least that failed."""

    def __init__(self) -> None:
        self._limits: dict[tuple[sp.Expr, ...], list[float]] = {}

    def holds(self, problem: Problem, value: Callable[[str], float | None]) -> bool:
        """`value` gives that of a quantity, if it is at hand."""
        structure = problem.structure
        section = structure.members[0].section
        if not (
            structure.straight and set(structure.stressed) <= {Freedom.V, Freedom.THETA} and section.shape
        ):
            return False
        if any(member.section != section for member in structure.members) or any(
            map(varies, section.lengths)
        ):
            return False
        if not ((shear := value("maxabs(Ty)")) and (moment := value("maxabs(Mz)"))):
            return False
        ratio, sizes = shear / moment, tuple(length.xreplace(problem.values) for length in section.lengths)
        limits = self._limits.setdefault(sizes, [0.0, float("inf")])
        for trial in (2 * ratio, ratio):
            if limits[0] < ratio and trial < limits[1]:
                limits[not _bending_governs(problem, trial)] = trial
        return ratio <= limits[0]


def _bending_governs(problem: Problem, ratio: float) -> bool:
    """By Tresca's criterion, which gives shear more weight than that of von Mises."""
    member = problem.structure.members[0]
    forces = {Freedom.V: sp.Rational(f"{1.01 * ratio:.3g}"), Freedom.THETA: ONE}
    lone = replace(
        problem, structure=NO_STRUCTURE, subject=LoneSection(member.section, member.material, forces, None)
    )
    with suppress(RdmError):
        queries = tuple(read_query(text, lone) for text in ("tresca", "sigma_max", "-sigma_min"))
        solution = solve(replace(lone, questions=(Question(queries),)))
        whole, *bending = (solution[key].value for key in solution)
        return isinstance(whole, float) and any(
            isinstance(one, float) and isclose(whole, one, rel_tol=1e-10) for one in bending
        )
    return False
