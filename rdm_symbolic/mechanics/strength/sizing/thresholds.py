"""The values of one symbol at which a margin vanishes, and those for which several margins are all positive."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import field
from functools import cache
from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import either_sign, low_degree_roots
from rdm_symbolic.algebra.atoms import ONE, mp
from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, Real
from rdm_symbolic.algebra.rational import cancel, coefficients, factors, fraction, indeterminates, is_radical
from rdm_symbolic.frozen import frozen

_DECADES, _PER_DECADE = 18, 5
_NEAR = mp.mpf(10) ** -25


@frozen
class Root:
    """sign·base^(1/order)."""

    base: sp.Expr
    order: int = 1
    sign: int = 1

    @property
    def value(self) -> sp.Expr:
        return self.sign * self.base ** (ONE / self.order)


@frozen
class Edge:
    """An end of a range of allowed values: the zero of margin `rank`, or if that is None, an end of the domain."""

    at: Real
    rank: int | None = None
    root: Root | None = None
    point: Mapping[sp.Expr, Real] = field(default_factory=dict)  # of the other symbols


def closed_forms(margin: sp.Expr, symbol: sp.Expr) -> list[Root]:
    """Candidates only: squaring away a root or an absolute value adds false ones."""
    found = []
    for piece, _ in folded(margin):
        for part, power in factors(_squared(piece, symbol))[1]:
            powers = coefficients(part, symbol) if power > 0 and part.has(symbol) else None
            present = [n for n, weight in enumerate(powers or ()) if weight != 0]
            if powers and (order := math.gcd(*present)):
                found += [Root(base, order, sign) for base in _solved(powers[::order]) for sign in (1, -1)]
    return found


def _squared(margin: sp.Expr, symbol: sp.Expr) -> sp.Expr:
    top = fraction(margin)[0]
    for _ in range(2):
        wrapped = [atom for atom in sp.ordered(indeterminates(top)) if atom != symbol and atom.has(symbol)]
        if not wrapped or not (
            isinstance(wrapped[0], sp.Abs) or (is_radical(wrapped[0]) and wrapped[0].exp.q == 2)
        ):
            break
        stand_in = sp.Dummy()
        linear = coefficients(top.xreplace({wrapped[0]: stand_in}), stand_in) or []
        square = wrapped[0].args[0] ** (2 if isinstance(wrapped[0], sp.Abs) else 1)
        top = fraction(linear[0] ** 2 - linear[1] ** 2 * square)[0] if len(linear) == 2 else top
    return top


def _solved(powers: list[sp.Expr]) -> list[sp.Expr]:
    return low_degree_roots(powers, lambda square: either_sign(sp.sqrt(cancel(square)))[::-1])


@cache
def _decades() -> tuple[Real, ...]:
    steps = range(-_DECADES * _PER_DECADE, _DECADES * _PER_DECADE + 1)
    return tuple(mp.mpf(10) ** ((n + 0.37) / _PER_DECADE) for n in steps)


class Scan:
    """At one point of the other symbols. `domain` holds what must stay positive for the problem to make sense."""

    def __init__(
        self,
        symbol: sp.Expr,
        margins: Sequence[sp.Expr],
        domain: Sequence[sp.Expr],
        point: Mapping[sp.Expr, Real],
        halvings: int,
    ) -> None:
        self._halvings = halvings
        self.symbol, self.margins, self.domain, self._evaluator = symbol, margins, domain, Evaluator(point)
        self._roots = [self._located(margin) for margin in margins]
        special = [at for roots in (*self._roots, *map(self._located, domain)) for at, _ in roots]
        grid = list(_decades())
        grid += [-at for at in grid] * (not symbol.is_positive)
        grid += [at * (1 + side * _NEAR) for at in special for side in (1, -1)]
        self._grid = sorted(at for at in set(grid) if at > 0 or not symbol.is_positive)
        self._inside = cache(lambda n: all(self._holds(known, self._grid[n]) for known in domain))
        self._met = cache(lambda rank, n: self._inside(n) and self._holds(margins[rank], self._grid[n]))

    def _located(self, margin: sp.Expr) -> list[tuple[Real, Root]]:
        found = []
        for root in closed_forms(margin, self.symbol):
            try:
                found.append((self._evaluator(root.value).number, root))
            except NotEvaluable:
                continue
        return found

    def _holds(self, margin: sp.Expr, at: Real) -> bool:
        try:
            return self._evaluator.at(margin, self.symbol, at).sign() >= 0
        except (NotEvaluable, ZeroDivisionError):
            return False

    def is_always_met(self, rank: int) -> bool:
        return all(self._met(rank, n) == self._inside(n) for n in range(len(self._grid)))

    def edge(self, ranks: Sequence[int], sense: int) -> Edge | None:
        """The lowest value (`sense` 1) or the highest (−1) that meets these margins; None if no value does."""
        order = range(len(self._grid))[::sense]
        if all(self._met(rank, order[0]) for rank in ranks):
            return Edge(self._grid[order[0]])
        for before, after in pairwise(order):
            if all(self._met(rank, after) for rank in ranks):
                if not self._inside(before):
                    return Edge(self._grid[after])
                edges = [self._crossing(rank, before, after) for rank in ranks if not self._met(rank, before)]
                return max(edges, key=lambda edge: sense * edge.at)
        return None

    def _crossing(self, rank: int, before: int, after: int) -> Edge:
        bad, good = self._grid[before], self._grid[after]
        for at, root in self._roots[rank]:
            if abs(good - bad) < 3 * _NEAR * abs(at) and abs(at - good) < 3 * _NEAR * abs(at):
                return Edge(at, rank, root, self._evaluator.point)
        for _ in range(self._halvings):
            middle = (bad + good) / 2
            bad, good = (bad, middle) if self._holds(self.margins[rank], middle) else (middle, good)
        return Edge(good, rank)
