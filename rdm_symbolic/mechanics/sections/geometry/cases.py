"""A result that depends on an inequality: each case in turn, or the one that the values fall in."""

import random
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.cases import Case, by_cases, by_values, piecewise
from rdm_symbolic.algebra.facts import Facts, Undecided
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import size
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.results.homogeneity import inequalities, say_the_case
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet

_LONGEST_CONDITION = 90
Outcome = TypeVar("Outcome")
Derive = Callable[[CalculationSheet], Line]


def concluded(sheet: CalculationSheet, derive: Derive) -> Line:
    """In closed form if there is one, or else for the values given."""
    try:
        cases = _cases(sheet, derive)
    except (NoClosedForm, Undecided):
        if sheet.valued.section == sheet.section and sheet.valued.data == sheet.data:
            raise
        case = decided(sheet.valued, derive)
        sheet.valued.state_values()
        return _written(sheet.valued, derive, [case])
    return _written(sheet, derive, cases)


def _cases(sheet: CalculationSheet, derive: Derive) -> list[Case[Line]]:
    """Where the centroid lies makes for a longer condition than `by_cases` splits on, but one worth giving."""
    work = sheet.work

    def attempt(facts: Facts) -> Line:
        return tried(sheet, derive, facts)

    try:
        return by_cases(attempt, work.facts, work.problem.values)
    except Undecided as doubt:
        if size(doubt.expr) > _LONGEST_CONDITION or work.problem.values.keys() >= doubt.expr.free_symbols:
            raise
        sides = [(side, work.facts.assuming(side)) for side in (-doubt.expr, doubt.expr)]
        if any(facts.sample([], random.Random(0)) is None for _, facts in sides):
            raise
        try:
            return [
                replace(case, conditions=(side, *case.conditions))
                for side, facts in sides
                for case in by_cases(attempt, facts, work.problem.values)
            ]
        except Undecided:
            raise doubt from None


def decided(sheet: CalculationSheet, derive: Callable[[CalculationSheet], Outcome]) -> Case[Outcome]:
    """The one case that the facts, or else the values, leave. Nothing is written."""
    return by_values(lambda facts: tried(sheet, derive, facts), sheet.work.facts, sheet.work.problem.values)


def tried(sheet: CalculationSheet, derive: Callable[[CalculationSheet], Outcome], facts: Facts) -> Outcome:
    work = sheet.work
    with sheet.draft(), work.assuming(*facts.positive[len(work.facts.positive) :]):
        return derive(sheet)


def _written(sheet: CalculationSheet, derive: Derive, cases: list[Case[Line]]) -> Line:
    work, lines = sheet.work, []
    for case in cases:
        with work.assuming(*case.conditions):
            if case.conditions:
                say_the_case(work, case.conditions, case.from_values)
            lines.append(derive(sheet))
    if len(lines) == 1:
        return lines[0]
    values = [line.value if line.value.has(sp.Piecewise) else sheet.tidy(line.value) for line in lines]
    pieces = [(case.conditions, value) for case, value in zip(cases, values, strict=True)]
    value = values[0] if all(is_zero(line.value - lines[0].value) for line in lines) else piecewise(pieces)
    if any(isinstance(line.members[-1], Abridged) for line in lines):
        ends = (line.members[-1] for line in lines)
        conditions = (inequalities(case.conditions, work.problem) for case in cases)
        value = Abridged(value, piecewise(list(zip(conditions, ends, strict=True))))
    gathered = work.line(lines[0].name, value, uses=lines)
    work.say("gathered", gathered)
    return gathered
