"""What to do when an inequality cannot be proved: give the cases, else use the values, else ask."""

import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Generic, TypeVar

import sympy as sp

from rdm_symbolic.algebra.facts import Facts, Undecided, sides
from rdm_symbolic.algebra.watching import sign_for
from rdm_symbolic.algebra.written import size
from rdm_symbolic.frozen import frozen

Outcome = TypeVar("Outcome")
_MOST_CASES = 4
_LONGEST_CONDITION = 45


@frozen
class Case(Generic[Outcome]):
    """An outcome, valid where all the `conditions` are positive."""

    conditions: tuple[sp.Expr, ...]
    outcome: Outcome
    from_values: bool = False


def by_cases(
    compute: Callable[[Facts], Outcome], facts: Facts, values: Mapping[sp.Expr, sp.Expr]
) -> list[Case[Outcome]]:
    """Two cases are given even when there are values; more than two only when the values do not decide."""
    try:
        cases = _split(compute, facts, (), depth=3)
    except Undecided:
        return [by_values(compute, facts, values)]
    if len(cases) > 2:
        try:
            return [by_values(compute, facts, values)]
        except Undecided:
            if len(cases) > _MOST_CASES:
                raise
    return cases


def by_values(
    compute: Callable[[Facts], Outcome], facts: Facts, values: Mapping[sp.Expr, sp.Expr]
) -> Case[Outcome]:
    """The one case that the values fall in."""
    conditions: list[sp.Expr] = []
    while True:
        try:
            return Case(tuple(conditions), compute(facts.assuming(*conditions)), bool(conditions))
        except Undecided as doubt:
            sign = sign_for(values, doubt.expr, facts)
            if sign is None or doubt.expr in conditions or -doubt.expr in conditions:
                raise
            conditions.append(-doubt.expr if sign < 0 else doubt.expr)


def _split(
    compute: Callable[[Facts], Outcome], facts: Facts, conditions: tuple[sp.Expr, ...], depth: int
) -> list[Case[Outcome]]:
    try:
        return [Case(conditions, compute(facts))]
    except Undecided as doubt:
        if depth == 0 or size(doubt.expr) > _LONGEST_CONDITION:
            raise
        cases = []
        for condition in (-doubt.expr, doubt.expr):
            narrower = facts.assuming(condition)
            if narrower.sample([], random.Random(0)) is None:
                raise
            cases += _split(compute, narrower, (*conditions, condition), depth - 1)
        return cases


def are_readable(conditions: Iterable[sp.Expr]) -> bool:
    """Those that values settle may be of any length. A long one tells less than "for these values"."""
    return all(size(condition) <= 2 * _LONGEST_CONDITION for condition in conditions)


def piecewise(cases: Sequence[tuple[Sequence[sp.Expr], sp.Expr]]) -> sp.Expr:
    """One expression for exhaustive cases. On a boundary, the one listed first holds."""
    if len(cases) == 1:
        return cases[0][1]
    pieces = [
        (value, sp.And(*(sp.Ge(*sides(c), evaluate=False) for c in when))) for when, value in cases[:-1]
    ]
    return sp.Piecewise(*pieces, (cases[-1][1], True), evaluate=False)


def folded(expr: sp.Expr) -> list[tuple[sp.Expr, sp.Basic]]:
    """The pieces of an expression that holds some Piecewise, with their conditions."""
    inner = next(iter(sp.ordered(expr.atoms(sp.Piecewise))), None)
    if inner is None:
        return [(expr, sp.true)]
    alike = [other for other in expr.atoms(sp.Piecewise) if _conditions(other) == _conditions(inner)]
    return [
        (value, sp.And(condition, further))
        for rank, condition in enumerate(_conditions(inner))
        for value, further in folded(expr.xreplace({other: other.args[rank].expr for other in alike}))
    ]


def _conditions(expr: sp.Expr) -> list[sp.Basic]:
    return [piece.cond for piece in expr.args]
