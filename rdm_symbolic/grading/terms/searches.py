"""Roots and extrema that depend on a student's errors, and so are found numerically for each."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from rdm_symbolic.grading.terms.evaluation import EXACT, Point, Undefined, value
from rdm_symbolic.grading.terms.tree import Term

VARIABLE = "sought|"
_RATIOS = [Decimal("1.05") ** (n * n) for n in range(19)]  # up to 10⁷, for a slip of units
_GRID = 12
_CLOSE = Decimal("1e-52")
_STEP = Decimal("1e-26")
_MOST_STEPS = 120
Function = Callable[[Decimal], Decimal]


class Search(NamedTuple):
    """What `name` stands for. By `kind`, the terms are:

    formula: its value. root: a function of `VARIABLE`, and the value near which it vanishes.
    peak, place: functions of `VARIABLE`, each followed by its two bounds; their greatest value, or its first place.
    """

    name: str
    kind: str
    terms: tuple[Term, ...]

    def found(self, point: Point) -> Decimal:
        def function(term: Term) -> Function:
            return lambda at: value(term, {**point, VARIABLE: at})

        if self.kind == "formula":
            return value(self.terms[0], point)
        if self.kind == "root":
            return root_near(function(self.terms[0]), value(self.terms[1], point))
        candidates = [
            (place, function(term)(place))
            for term, lower, upper in zip(*[iter(self.terms)] * 3, strict=True)
            for place in _stationary(function(term), value(lower, point), value(upper, point))
        ]
        peak = max(height for _, height in candidates)
        if self.kind == "peak":
            return peak
        return min(place for place, height in candidates if peak - height <= EXACT * abs(peak))


def root_near(function: Function, guess: Decimal) -> Decimal:
    """The nearest that has the sign of the guess."""
    if not (start := function(guess)):
        return guess
    reached = dict.fromkeys((1, -1), (guess, start))
    for ratio in _RATIOS[1:]:
        for side, (last, before) in reached.items():
            with suppress(ArithmeticError):
                reached[side] = at, here = guess * ratio**side, function(guess * ratio**side)
                if here * before <= 0:
                    return _between(function, last, before, at, here)
    raise Undefined


def _between(function: Function, a: Decimal, at_a: Decimal, b: Decimal, at_b: Decimal) -> Decimal:
    """By the Illinois method. A pole changes sign too, and is refused."""
    size, scale = max(abs(at_a), abs(at_b)), max(abs(a), abs(b))
    for _ in range(_MOST_STEPS):
        if not at_b or abs(b - a) <= _CLOSE * scale:
            break
        c = b - at_b * (b - a) / (at_b - at_a)
        at_c = function(c)
        a, at_a = (b, at_b) if at_c * at_b < 0 else (a, at_a / 2)
        b, at_b = c, at_c
    if abs(at_b) > _STEP * size:
        raise Undefined
    return b


def _stationary(function: Function, lower: Decimal, upper: Decimal) -> Iterator[Decimal]:
    """The ends, and the local maxima between them."""
    step = _STEP * (upper - lower)

    def slope(at: Decimal) -> Decimal:
        return function(at + step) - function(at - step)

    yield from (lower, upper)
    grid = [lower + 2 * step + (upper - lower - 4 * step) * n / _GRID for n in range(_GRID + 1)]
    for (a, at_a), (b, at_b) in pairwise((at, slope(at)) for at in grid):
        if at_a > 0 >= at_b:
            yield _between(slope, a, at_a, b, at_b) if at_b else b
