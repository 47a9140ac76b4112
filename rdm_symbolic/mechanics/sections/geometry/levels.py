"""The level at which a function of y vanishes, or is greatest."""

from functools import cache

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import zeros
from rdm_symbolic.algebra.atoms import ZERO, Approximate, X, mp
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator, Real, evaluate
from rdm_symbolic.algebra.rational import cancel, coefficients, factors, fraction
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import NeedsValues
from rdm_symbolic.model.shapes.tiles import Y
from rdm_symbolic.model.tables.section_checks import varies
from rdm_symbolic.phrases import Phrase

_GRID = 48
_EDGE = mp.mpf(10) ** -30


def roots_between(expr: sp.Expr, lower: sp.Expr, upper: sp.Expr, facts: Facts, what: Phrase) -> list[sp.Expr]:
    """Of a rational function, strictly inside."""
    found = []
    for part in (part for part, _ in factors(fraction(expr)[0])[1] if part.has(Y)):
        powers = coefficients(part, Y) or []
        if len(powers) == 2:
            gaps = [(root := cancel(-powers[0] / powers[1])) - lower, upper - root]
            if all(facts.sign(gap) not in (0, -1) for gap in gaps) and all(
                facts.decide(g) == 1 for g in gaps
            ):
                found.append(root)
        elif varies(part):
            raise NeedsValues(what)
        else:
            found += zeros(part.xreplace({Y: X}), lower, upper, facts)
    return found


def _along(expr: sp.Expr, lower: sp.Expr, upper: sp.Expr, what: Phrase) -> sp.Expr:
    """With y running from 0 to 1, and one scale, if that is all the symbols there are, set to 1."""
    if (
        len(scales := sp.Tuple(lower, upper).free_symbols) > 1
        or not cancel(lower / (upper - lower)).is_number
    ):
        raise NeedsValues(what)
    along = expr.xreplace({Y: lower + Y * (upper - lower)})
    if along.free_symbols - {Y} - scales:
        raise NeedsValues(what)
    for scale in scales:
        ratios = [evaluate(along, {Y: t, scale: 2}) / evaluate(along, {Y: t, scale: 1}) for t in (0.31, 0.77)]
        if abs(ratios[0] / ratios[1] - 1) > _EDGE:
            raise NeedsValues(what)
    return along.xreplace(dict.fromkeys(scales, sp.S.One))


@cache
def crossing(expr: sp.Expr, lower: sp.Expr, upper: sp.Expr, what: Phrase) -> sp.Expr:
    """Where a function that falls through zero does so, by bisection."""
    along, start, end = _along(expr, lower, upper, what), mp.zero, mp.one
    for _ in range(150):
        middle = (start + end) / 2
        start, end = (middle, end) if evaluate(along, {Y: middle}) > 0 else (start, middle)
    return _level(start, lower, upper)


@cache
def summit(expr: sp.Expr, lower: sp.Expr, upper: sp.Expr, what: Phrase) -> sp.Expr:
    """Where it is greatest: the best of a grid, refined by trisection."""
    along, evaluator = _along(expr, lower, upper, what), Evaluator({})

    def height(t: Real) -> Real:
        return evaluator.at(along, Y, min(max(t, _EDGE**0.5), 1 - _EDGE**0.5)).number

    best = max((mp.mpf(n) / _GRID for n in range(_GRID + 1)), key=height)
    start, end = max(best - mp.one / _GRID, mp.zero), min(best + mp.one / _GRID, mp.one)
    for _ in range(64):
        left, right = (5 * start + 4 * end) / 9, (4 * start + 5 * end) / 9
        start, end = (left, end) if height(left) < height(right) else (start, right)
    for exact in (lower, upper, ZERO):
        if abs(start - evaluate(cancel((exact - lower) / (upper - lower)))) < 1e-12:
            return exact
    return _level(start, lower, upper)


def _level(share: Real, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
    number, scale = (upper - lower).as_independent(*upper.free_symbols | lower.free_symbols, as_Add=False)
    if (upper - lower).is_number:
        number, scale = upper - lower, sp.S.One
    return Approximate(evaluate(cancel(lower / scale)) + share * evaluate(number)) * scale
