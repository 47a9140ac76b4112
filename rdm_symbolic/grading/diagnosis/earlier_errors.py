"""A student's error on an earlier result, as the numbers that a route takes."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from math import prod
from typing import NamedTuple

import sympy as sp

from rdm_symbolic.grading.judging.comparison import Comparison
from rdm_symbolic.grading.judging.reference import along
from rdm_symbolic.grading.terms.evaluation import ZERO, Point, total, value

COEFFICIENTS = 5
_PREFIX = "slip|"
_STEP = Decimal("1e-6")  # central differences are exact for an energy, which is quadratic in the loads


class EarlierError(NamedTuple):
    """The error on a value, on an entry (`part`) of a matrix, or a coefficient of that on a piece of a function.

    With `by`, it is the derivative of the error with respect to these symbols.
    """

    quantity: str
    part: int = 0
    power: int = 0
    by: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return f"{_PREFIX}{self.part}|{self.power}|{' '.join(self.by)}|{self.quantity}"

    @property
    def symbol(self) -> sp.Expr:
        return sp.Symbol(self.name, real=True)

    @staticmethod
    def named(name: str) -> "EarlierError | None":
        if not name.startswith(_PREFIX):
            return None
        _, part, power, by, quantity = name.split("|", 4)
        return EarlierError(quantity, int(part), int(power), tuple(by.split()))


def measured(
    earlier_errors: list[EarlierError], answer: Comparison, point: Point, anchor: Point
) -> Iterator[tuple[str, Decimal]]:
    """The errors of one answer. A numerical value was found at `anchor`, and keeps its relative error elsewhere."""
    reference, mine, theirs = answer.reference, answer.term.entries, answer.reference.formula.term.entries

    def error(place: Point, entry: int = 0) -> Decimal:
        right = value(theirs[entry], place)
        if answer.is_valued and not reference.bounds and (there := value(theirs[entry], anchor)):
            return total([value(mine[entry], anchor) * right / there, -right])
        return total([value(mine[entry], place), -right])

    for piece, ends in enumerate(reference.bounds):
        places = along(point, reference.running, *ends)
        fitted = _interpolated([place[reference.running] for place in places], list(map(error, places)))
        yield from (
            (EarlierError(earlier_errors[0].quantity, piece, n).name, size) for n, size in enumerate(fitted)
        )
    for slip in () if reference.bounds else earlier_errors:
        terms = []
        for signs in product((1, -1), repeat=len(slip.by)):
            moved = dict(point)
            for name, sign in zip(slip.by, signs, strict=True):
                moved[name] += sign * _STEP * point[name]
            terms.append(prod(signs) * error(moved, slip.part))
        yield slip.name, total(terms) / prod(2 * _STEP * point[name] for name in slip.by)


def _interpolated(xs: list[Decimal], ys: list[Decimal]) -> list[Decimal]:
    """The coefficients of the polynomial through these points, by Newton's divided differences."""
    for order in range(1, len(xs)):
        ys[order:] = [total([ys[n], -ys[n - 1]]) / (xs[n] - xs[n - order]) for n in range(order, len(xs))]
    coefficients: list[Decimal] = []
    for x, y in zip(xs[::-1], ys[::-1], strict=True):
        coefficients = [
            total([a, -x * b]) for a, b in zip([y, *coefficients], [*coefficients, ZERO], strict=True)
        ]
    return coefficients
