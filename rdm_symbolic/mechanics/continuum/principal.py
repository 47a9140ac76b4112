"""The principal stresses in order. An order that cannot be proved is given as cases, or read from the values."""

import random
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise, permutations

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.cases import piecewise
from rdm_symbolic.algebra.facts import Contradiction, Facts
from rdm_symbolic.algebra.positivity import constant_sign
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import plain, size
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.continuum.board import Board, minus
from rdm_symbolic.mechanics.continuum.eigenvalues import Roots, principal_label

_MOST_CASES_WITH_VALUES = 2
_LONGEST_BOUNDED = 150


@frozen
class Order:
    """The roots from the largest down, wherever none of the `conditions` is negative."""

    ranks: tuple[int, ...]
    conditions: tuple[sp.Expr, ...] = ()


def _sign(gap: sp.Expr, facts: Facts) -> int | None:
    """Knowing also that sines and cosines lie between −1 and 1."""
    waves = sp.ordered(gap.atoms(sp.sin, sp.cos))
    bounded = {wave: 2 / (1 + sp.Dummy("t", positive=True)) - 1 for wave in waves}
    sign = facts.sign(gap)
    return (
        facts.sign(gap.xreplace(bounded))
        if sign is None and bounded and size(gap) < _LONGEST_BOUNDED
        else sign
    )


def _doubt(gap: sp.Expr, facts: Facts) -> sp.Expr:
    """The simplest expression that has its sign, with the logarithms of ratios kept whole."""
    hidden = {log: sp.Dummy("l", real=True) for log in sp.ordered(gap.atoms(sp.log))}
    return facts.doubt(gap.xreplace(hidden)).xreplace({dummy: log for log, dummy in hidden.items()})


class Principal:
    """The principal stresses, from the greatest to the least.

    `given` is what the values have settled: the lines hold only where it does.
    """

    def __init__(self, board: Board, roots: Roots) -> None:
        self.board, self.work, self.roots = board, board.work, roots
        self.given: tuple[sp.Expr, ...] = ()
        if roots.ordered:
            self.orders, self.lines = [Order((0, 1, 2))], list(roots.lines)
            return
        self.orders = self._possible_orders()
        chosen = self.at_the_values()
        if chosen and len(self.orders) > _MOST_CASES_WITH_VALUES and not sp.Tuple(*chosen.conditions).has(X):
            self.orders, self.given = [Order(chosen.ranks)], chosen.conditions
        self.lines = []
        with self.work.assuming(*self.given):
            for rank in range(3):
                self.lines.append(self._line(rank))
        self.work.say("continuum-order", *self.lines, cases=len(self.orders) > 1, conditions=self.given)

    def at_the_values(self) -> Order | None:
        """The order that the values give, if they give one. On a tie, one that holds nearby too comes first."""
        holding = []
        for order in self.orders:
            margins = [condition.xreplace(self.work.problem.values) for condition in order.conditions]
            if all(margin.is_number and constant_sign(margin) >= 0 for margin in margins):
                holding.append(order)
        return min(holding, key=self._is_out_of_reach, default=None)

    def _is_out_of_reach(self, order: Order) -> bool:
        return self.work.facts.assuming(*order.conditions).sample([], random.Random(0)) is None

    def in_cases(self, values: Sequence[sp.Expr]) -> sp.Expr:
        """One expression from a value for each order. The most frequent value comes last, without a condition."""
        last = Counter(values[::-1]).most_common(1)[0][0]
        pieces = [
            (o.conditions, value) for o, value in zip(self.orders, values, strict=True) if value != last
        ]
        return piecewise([*pieces, ((), last)])

    def _conditions(self, pairs: Iterable[tuple[int, ...]]) -> tuple[sp.Expr, ...] | None:
        """What makes the first root of each pair the larger; None if that cannot be."""
        facts: Facts = self.work.facts
        found = []
        for larger, smaller in pairs:
            gap = self.roots.lines[larger].value - self.roots.lines[smaller].value
            if (sign := _sign(gap, facts)) == -1:
                return None
            if sign is None:
                found.append(_doubt(gap, facts))
                try:
                    facts = facts.assuming(found[-1])
                except Contradiction:
                    return None
        return tuple(found)

    def _possible_orders(self) -> list[Order]:
        values = [line.value for line in self.roots.lines]
        ties = [(i, j) for i, j in combinations(range(3), 2) if is_zero(values[i] - values[j])]
        orders = []
        for ranks in permutations(range(3)):
            if any(
                ranks.index(i) > ranks.index(j)
                or (abs(ranks.index(i) - ranks.index(j)) > 1 and len(ties) == 1)
                for i, j in ties
            ):
                continue
            if self.work.facts.sign(values[ranks[0]] - values[ranks[2]]) == -1:
                continue
            if (conditions := self._conditions(pairwise(ranks))) is not None:
                orders.append(Order(ranks, conditions))
        return next(([order] for order in orders if not order.conditions), orders)

    def _line(self, rank: int) -> Line:
        roots, places = self.roots.lines, [order.ranks[rank] for order in self.orders]
        values = [roots[place].members[-1] for place in places]
        if len({plain(value) for value in values}) == 1:
            members = [roots[places[0]].name, values[0]]
        elif rank == 1:
            members = [self.in_cases(values)]
        else:  # the largest or the smallest, whatever the order of the two others
            rivals = list(dict.fromkeys(places))
            pieces = [
                (self._conditions((place, other)[:: 1 - rank] for other in rivals if other != place), place)
                for place in rivals
            ]
            members = [
                piecewise([(when, roots[place].members[-1]) for when, place in pieces if when is not None])
            ]
        name = principal_label(self.board, rank, plain(members[-1]))
        line = self.work.line(name, *members, uses=roots)
        return self.board.claiming(line, Kind.BOUND, *(minus(above.name, name) for above in self.lines))
