"""One likely set of numbers for the symbols. It only suggests what happens; exact algebra then has to prove it."""

import random
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from math import cos, inf, sin

import sympy as sp

from rdm_symbolic.algebra.atoms import X, mp
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, Real, evaluate
from rdm_symbolic.algebra.rational import coefficients, collect
from rdm_symbolic.algebra.watching import as_a_sample
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.mechanics.statics.paths import Path

Profile = Callable[[float], float]  # of the fraction of a member's length
TOLERANCE = 1e-9
_GRID = 24
_GOLDEN = 0.3819660112501051
_EDGE = 1e-5
_ON_AN_ARC = (X, sp.cos(X), sp.sin(X))


class Trial:
    """Close to the given values if the facts allow, yet off them, so that no tie is an accident."""

    def __init__(self, facts: Facts, symbols: Iterable[sp.Expr], values: Mapping[sp.Expr, sp.Expr]) -> None:
        self.facts, chance, symbols = facts, random.Random(2), list(symbols)
        point = None
        for _ in range(40 if values else 1):
            if (point := facts.sample(symbols, chance)) is None:
                raise beyond_limit("no-values-found-meet")
            near = point | {
                s: evaluate(v) * (1 + 1e-4 * chance.uniform(-1, 1)) for s, v in as_a_sample(values).items()
            }
            if self._is_allowed(near):
                point = near
                break
        self.point: dict[sp.Expr, Real] = point or {}
        self._evaluator = Evaluator(self.point)

    def _is_allowed(self, point: Mapping[sp.Expr, Real]) -> bool:
        try:
            return all(evaluate(self.facts.unaliased(expr), point) > 0 for expr in self.facts.positive)
        except NotEvaluable:
            return False

    def __call__(self, expr: sp.Expr) -> float:
        value = self._evaluator(self.facts.unaliased(expr))
        return float(value.number) if value.sign() else 0.0

    def profile(self, expr: sp.Expr, path: Path) -> Profile:
        t, expr = sp.Dummy("t"), self.facts.unaliased(expr)
        polynomial = coefficients(expr.xreplace({X: path.piece.lower + t * path.extent}), t)
        if polynomial is not None:
            numbers = [self(term) for term in polynomial[::-1]]
            return lambda at: reduce(lambda high, low: high * at + low, numbers, 0.0)
        lower, extent = self(path.piece.lower), self(path.extent)
        groups = collect(expr, _ON_AN_ARC)
        if not any(weight.has(X) for weight in groups.values()):
            terms = [
                (self(w), *(int(term.as_powers_dict()[a]) for a in _ON_AN_ARC)) for term, w in groups.items()
            ]
            return lambda at: _on_an_arc(terms, lower + at * extent)
        return lambda at: float(self._evaluator.at(expr, X, mp.mpf(lower + at * extent)).number)


def _on_an_arc(terms: Iterable[tuple[float, ...]], x: float) -> float:
    return sum(weight * x**k * cos(x) ** m * sin(x) ** n for weight, k, m, n in terms)


def troughs(function: Profile) -> list[float]:
    """The local minima strictly between 0 and 1. The function may be infinite where it does not count."""
    grid = [_EDGE / 10, *(n / _GRID for n in range(1, _GRID)), 1 - _EDGE / 10]
    heights = list(map(function, grid))
    found: list[float] = []
    for n, height in enumerate(heights):
        around = heights[max(n - 1, 0) : n + 2]
        if height != min(around) or height == max(around):
            continue
        start, end = grid[max(n - 1, 0)], grid[min(n + 1, _GRID)]
        for _ in range(36):
            left, right = start + _GOLDEN * (end - start), end - _GOLDEN * (end - start)
            low, high = function(left), function(right)
            is_left = low < high or function(start) < high == inf
            start, end = (start, right) if is_left else (left, end)
        if _EDGE < start < 1 - _EDGE and not any(abs(start - other) < _EDGE for other in found):
            found.append((start + end) / 2)
    return found
