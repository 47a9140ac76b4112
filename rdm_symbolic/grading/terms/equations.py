"""The equalities of a working, as constraints on the student's own names at one draw of the problem's symbols."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.terms.evaluation import ONE, ZERO, Point, total, value
from rdm_symbolic.grading.terms.tree import Term

_CONSTANT = re.compile(r"[CK]_?\d*|[ABck]_?\d+|[AB]")
_MOST_PENDING = 24
Unknown = tuple[str, int]  # a name, and the rank of the place, or −1 for a constant of integration


@frozen
class Equality:
    """Two sides that a student says are equal.

    With `any_power_of_ten`, one side is arithmetic in units that are not written.
    """

    left: Term
    right: Term
    tolerance: Decimal
    any_power_of_ten: bool = False


@frozen
class Constraints:
    """What the equalities so far imply for the student's own names.

    `pending` are the equalities, each at one of the `places`, that do not yet fix their unknowns.
    """

    places: Sequence[Point]
    known: tuple[tuple[Unknown, Decimal], ...] = ()
    pending: tuple[tuple[Equality, int], ...] = ()

    def adding(self, equalities: Sequence[Equality]) -> "Constraints | None":
        """None if they contradict what has been written so far."""
        added = [(equality, rank) for equality in equalities for rank in range(len(self.places))]
        state = replace(self, pending=(*self.pending, *added))
        try:
            while (solved := state._solved()) != state:
                if solved is None:
                    return None
                state = solved
        except ArithmeticError:
            return None
        return state

    def _unknowns(self, equality: Equality, rank: int) -> list[Unknown]:
        names = sorted((equality.left.names | equality.right.names) - set(self.places[rank]))
        return [(name, -1 if _CONSTANT.fullmatch(name) else rank) for name in names]

    def _sides(self, equality: Equality, rank: int, trial: dict[Unknown, Decimal]) -> tuple[Decimal, Decimal]:
        """The difference of the two sides, and the size of their terms."""
        own = {name: size for (name, at), size in (*self.known, *trial.items()) if at in (-1, rank)}
        point = {**self.places[rank], **own}
        left, right = (
            [value(term, point) for term in (side.args if side.kind == "sum" else (side,))]
            for side in (equality.left, equality.right)
        )
        if equality.any_power_of_ten and not trial and total(left) and total(right):
            shift = round(abs(total(left) / total(right)).log10())
            right = [number.scaleb(shift) for number in right]
        return total([*left, *(-number for number in right)]), max(map(abs, (*left, *right)))

    def _solved(self) -> "Constraints | None":
        """Those with no unknown are checked; the linear ones are solved as far as they go."""
        known, pending, rows = dict(self.known), [], []
        for equality, rank in self.pending:
            if unknowns := [unknown for unknown in self._unknowns(equality, rank) if unknown not in known]:
                pending.append((equality, rank))
                rows += self._row(equality, rank, unknowns)
            else:
                gap, size = self._sides(equality, rank, {})
                if abs(gap) > equality.tolerance * size:
                    return None
        found = _eliminated(rows)
        kept = tuple(pending[-_MOST_PENDING:])
        return None if found is None else Constraints(self.places, (*self.known, *found), kept)

    def _row(self, equality: Equality, rank: int, unknowns: list[Unknown]) -> list["_Row"]:
        """Its coefficients, if it is linear."""
        origin = dict.fromkeys(unknowns, ZERO)
        trial = {unknown: Decimal(17 + 6 * n) / 7 for n, unknown in enumerate(unknowns)}
        try:
            constant, size = self._sides(equality, rank, origin)
            weights = {
                u: total([self._sides(equality, rank, origin | {u: ONE})[0], -constant]) for u in unknowns
            }
            found = self._sides(equality, rank, trial)[0]
        except ArithmeticError:
            return []
        is_linear = not total([found, -constant, *(-weights[u] * trial[u] for u in unknowns)])
        return (
            [_Row({u: w for u, w in weights.items() if w}, constant, equality.tolerance * size)]
            if is_linear
            else []
        )


@dataclass
class _Row:
    """One linear constraint, with the slack that rounding allows."""

    weights: dict[Unknown, Decimal]
    constant: Decimal
    slack: Decimal


def _eliminated(rows: list[_Row]) -> list[tuple[Unknown, Decimal]] | None:
    """The unknowns that the rows fix; None if they are inconsistent."""
    for row in rows:
        if not row.weights:
            if abs(row.constant) > row.slack:
                return None
            continue
        pivot, lead = next(iter(row.weights.items()))
        for other in rows:
            if other is not row and pivot in other.weights:
                ratio = other.weights[pivot] / lead
                for unknown, weight in row.weights.items():
                    other.weights[unknown] = total([other.weights.get(unknown, ZERO), -ratio * weight])
                other.weights = {unknown: weight for unknown, weight in other.weights.items() if weight}
                other.constant = total([other.constant, -ratio * row.constant])
                other.slack += abs(ratio) * row.slack
    return [
        (u, -row.constant / weight)
        for row in rows
        if len(row.weights) == 1
        for u, weight in row.weights.items()
    ]
