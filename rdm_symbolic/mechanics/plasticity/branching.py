"""The cases of a limit analysis. Those that end alike are one, and those that the fixed loads rule out are dropped."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import count
from typing import TypeVar

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate
from rdm_symbolic.algebra.cases import Case, by_values
from rdm_symbolic.algebra.facts import Facts, Undecided
from rdm_symbolic.algebra.rational import cancel, coefficients
from rdm_symbolic.algebra.written import size
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.plasticity.yielding.refusals import OutOfReach

Outcome = TypeVar("Outcome")
_MOST_CASES = 4
_MOST_RUNS = 24
_LONGEST_CONDITION = 45


def cases_of(
    compute: Callable[[Facts], Outcome], facts: Facts, values: Mapping[sp.Expr, sp.Expr]
) -> list[Case[Outcome]]:
    """Two cases are given even when there are values; more than two only when the values do not decide."""
    try:
        return [Case((), compute(facts))]
    except Undecided as undecided:
        doubt = undecided
    decided = None
    with suppress(Undecided):
        decided = by_values(compute, facts, values) if values else None
    dropped: list[tuple[sp.Expr, ...]] = []
    runs, most = count(), _MOST_RUNS // 3 if decided else _MOST_RUNS

    def halves(expr: sp.Expr, known: tuple[sp.Expr, ...]) -> list[Case[Outcome]]:
        expr = _linear(expr, facts.assuming(*known))
        if size(expr) > _LONGEST_CONDITION or expr in known or -expr in known:
            raise doubt
        below, above = (explore((*known, condition)) for condition in (-expr, expr))
        alike = len(below) == len(above) == 1 and below[0].outcome == above[0].outcome
        if alike and (rest := below[0].conditions[len(known) + 1 :]) == above[0].conditions[len(known) + 1 :]:
            return [Case((*known, *rest), below[0].outcome)]
        return below + above

    def explore(known: tuple[sp.Expr, ...]) -> list[Case[Outcome]]:
        if next(runs) >= most:
            raise doubt
        try:
            return [Case(known, compute(facts.assuming(*known)))]
        except OutOfReach:
            dropped.append(known)
            return []
        except Undecided as further:
            return halves(further.expr, known)

    with suppress(RdmError):
        if 0 < len(cases := halves(doubt.expr, ())) <= (2 if decided else _MOST_CASES):
            shared = common([case.conditions for case in cases], facts)
            if all(any(facts.assuming(*known).sign(c) == -1 for c in shared) for known in dropped):
                return [_pruned(case, facts) for case in cases]
    if decided:
        return [_pruned(decided, facts)]
    raise doubt


def _linear(expr: sp.Expr, facts: Facts) -> sp.Expr:
    """A quadratic in the ratio of two symbols changes sign with the one factor in doubt: L² − 2a² with L − √2 a."""
    symbols = list(sp.ordered(expr.free_symbols))
    terms = coefficients(expr, symbols[-1]) if len(symbols) == 2 else None
    if not terms or len(terms) != 3:
        return expr
    middle = cancel(-terms[1] / (2 * terms[2] * symbols[0]))
    square = cancel(middle**2 - terms[0] / (terms[2] * symbols[0] ** 2))
    if not (middle.is_number and square.is_number) or square.has(Approximate) or facts.sign(square) != 1:
        return expr
    root = sp.sqrtdenest(sp.sqrt(square))
    if any(not surd.base.is_Rational for surd in root.atoms(sp.Pow)):
        return expr
    parts = [sp.expand(symbols[1] - (middle + sign * root) * symbols[0]) for sign in (1, -1)]
    doubtful = [part for part in parts if facts.sign(part) is None]
    return doubtful[0] if len(doubtful) == 1 else expr


def common(cases: Sequence[Sequence[sp.Expr]], facts: Facts) -> tuple[sp.Expr, ...]:
    """The conditions of any case that hold in all of them."""
    stated = dict.fromkeys(condition for conditions in cases for condition in conditions)
    return tuple(c for c in stated if all(c in own or facts.assuming(*own).sign(c) == 1 for own in cases))


def _pruned(case: Case[Outcome], facts: Facts) -> Case[Outcome]:
    """Without the conditions that the others imply."""
    kept = list(case.conditions)
    for condition in case.conditions:
        others = [other for other in kept if other != condition]
        with suppress(RdmError):
            kept = others if facts.assuming(*others).sign(condition) == 1 else kept
    return Case(tuple(kept), case.outcome, case.from_values)
