"""The greatest of the stresses found at several points."""

from collections.abc import Sequence
from contextlib import suppress

import sympy as sp

from rdm_symbolic.algebra.cases import by_cases, piecewise
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.written import total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.results.application import with_values
from rdm_symbolic.mechanics.results.forms import greatest_of, unbeaten
from rdm_symbolic.mechanics.results.homogeneity import with_units
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet


def greatest(sheet: CalculationSheet, name: sp.Expr, key: str, lines: Sequence[Line]) -> Line:
    """None of them is negative. If none is proved the greatest: two cases, or else max(…) of those that may be."""
    work = sheet.work
    front = [lines[rank] for rank in unbeaten([line.value**2 for line in lines], work.facts)]
    members = [front[0].name, front[0].members[-1]] if len(front) == 1 else [_either(sheet, front)]
    law = tuple(total(name, -line.name) for line in lines)
    sheet.lines.append(result := work.line(name, *members, kind=Kind.BOUND, uses=lines, law=law))
    sheet.say("section-worst", result, what=key)
    if len(front) > 1:
        say_their_values(work, front, "Pa")
    return result


def say_their_values(work: Work, lines: Sequence[Line], unit: str) -> None:
    """Where all have one, so that the reader can compare them."""
    valued = [with_values(line.value, work) for line in lines] if work.is_illustrated else []
    if valued and all(value.is_number for value in valued):
        applied = [
            work.line(line.name, Measured(work.tidy(value), unit), kind=Kind.APPLICATION, uses=[line])
            for line, value in zip(lines, valued, strict=True)
        ]
        work.say("section-bound-values", *applied)


def _either(sheet: CalculationSheet, lines: list[Line]) -> sp.Expr:
    squares = [line.value**2 for line in lines]
    with suppress(Undecided):
        cases = (
            by_cases(lambda facts: greatest_of(squares, facts), sheet.work.facts, {})
            if len(lines) == 2
            else []
        )
        if len(cases) == 2:
            pieces = [(case.conditions, sheet.tidy(lines[case.outcome].value)) for case in cases]
            return with_units(piecewise(pieces), "Pa", sheet.work.problem)
    pieces = [
        (line.value, sp.And(*(sp.Ge(squares[rank], other, evaluate=False) for other in squares[rank + 1 :])))
        for rank, line in enumerate(lines)
    ]
    return Abridged(
        sp.Piecewise(*pieces, evaluate=False), sp.Max(*(line.name for line in lines), evaluate=False)
    )
