"""Quotients of FLINT polynomials."""

from collections.abc import Iterable
from itertools import compress, count
from typing import Any

import flint

from rdm_symbolic.algebra.long_calls import Polynomial, gcd, long_product
from rdm_symbolic.errors import LimitError, refusal

MOST_TERMS = 20_000
_FEW_PAIRS = 2_000
_ZERO = flint.fmpq(0)


class TooLong(LimitError):
    """A formula with more terms than are worked with."""

    def __init__(self, terms: int) -> None:
        super().__init__(*refusal("formula-grows-beyond-terms", terms=terms))


def _multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    pairs = len(left) * len(right)
    if pairs <= _FEW_PAIRS:
        return left * right
    if pairs > 2_000 * MOST_TERMS or (result := long_product(left, right, MOST_TERMS)) is None:
        raise TooLong(MOST_TERMS)
    return result


def without(polynomial: Polynomial, indices: Iterable[int]) -> Polynomial:
    """The terms that hold none of these variables."""
    return polynomial.subs(dict.fromkeys(indices, _ZERO))


def in_powers(polynomial: Polynomial, index: int) -> list[Polynomial]:
    """The coefficients in one variable, from the constant one up."""
    variable, found = polynomial.context().gen(index), []
    while polynomial:
        polynomial, rest = divmod(polynomial, variable)
        found.append(rest)
    return found


class Ratio:
    """A quotient of polynomials, in lowest terms and never changed. Variables are named by their index."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: Polynomial, bottom: Polynomial) -> None:
        self.top, self.bottom = top, bottom

    @staticmethod
    def reduced(top: Polynomial, bottom: Polynomial) -> "Ratio":
        if bottom.is_one():
            return Ratio(top, bottom)
        if bottom.is_zero():
            raise ZeroDivisionError
        common = gcd(top, bottom) * bottom.leading_coefficient()
        return Ratio(top, bottom) if common.is_one() else Ratio(top / common, bottom / common)

    @staticmethod
    def product(factors: Iterable["Ratio"]) -> "Ratio":
        """Short factors are multiplied first and reduced once."""
        first, *others = factors
        top, bottom = first.top, first.bottom
        for other in others:
            if len(bottom) > 1 or len(other.bottom) > 1:
                both = Ratio.reduced(top, bottom) * other
                top, bottom = both.top, both.bottom
            else:
                top, bottom = _multiply(top, other.top), bottom * other.bottom
        return Ratio.reduced(top, bottom)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __neg__(self) -> "Ratio":
        return Ratio(-self.top, self.bottom)

    def __add__(self, other: "Ratio") -> "Ratio":
        if self.bottom == other.bottom:
            return Ratio.reduced(self.top + other.top, self.bottom)
        common = gcd(self.bottom, other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        top = _multiply(self.top, theirs) + _multiply(other.top, mine)
        return Ratio.reduced(top, _multiply(self.bottom, theirs))

    def __sub__(self, other: "Ratio") -> "Ratio":
        return self + -other

    def __mul__(self, other: "Ratio") -> "Ratio":
        return Ratio.reduced(_multiply(self.top, other.top), _multiply(self.bottom, other.bottom))

    def __truediv__(self, other: "Ratio") -> "Ratio":
        return self * Ratio(other.bottom, other.top)

    def __pow__(self, power: int) -> "Ratio":
        base = self if power >= 0 else Ratio.reduced(self.bottom, self.top)
        if len(base.top) == 1 == len(base.bottom):
            return Ratio(base.top ** abs(power), base.bottom ** abs(power))
        top = bottom = self.top.context().constant(1)
        for _ in range(abs(power)):
            top, bottom = _multiply(top, base.top), _multiply(bottom, base.bottom)
        return Ratio(top, bottom)

    def moved(self, context: Any, places: dict[int, int]) -> "Ratio":
        """The same with its variables at other places, among other variables."""
        if context is self.top.context():  # where FLINT's projection would ignore the places
            images = [context.gen(places.get(index, 0)) for index in range(context.nvars())]
            top, bottom = self.top.compose(*images), self.bottom.compose(*images)
        else:
            top, bottom = (part.project_to_context(context, places) for part in (self.top, self.bottom))
        lead = bottom.leading_coefficient()
        return Ratio(top, bottom) if lead == 1 else Ratio(top / lead, bottom / lead)

    def variables(self) -> list[int]:
        parts = [part for part in (self.top, self.bottom) if not part.is_constant()]
        return sorted({index for part in parts for index in compress(count(), part.degrees())})

    def holds(self, index: int) -> bool:
        return bool(self.top.derivative(index) or self.bottom.derivative(index))

    def at(self, index: int, value: "Ratio") -> "Ratio":
        (top, above), (bottom, below) = (_cleared(part, index, value) for part in (self.top, self.bottom))
        if not value.bottom.is_one():
            top, bottom = _multiply(top, below), _multiply(bottom, above)
        return Ratio.reduced(top, bottom)

    def derivative(self, index: int) -> "Ratio":
        top, bottom = self.top.derivative(index), self.bottom.derivative(index)
        if not bottom:
            return Ratio.reduced(top, self.bottom)
        top = _multiply(top, self.bottom) - _multiply(self.top, bottom)
        return Ratio.reduced(top, _multiply(self.bottom, self.bottom))

    def integral(self, index: int, lower: "Ratio", upper: "Ratio") -> "Ratio | None":
        """None unless it is a polynomial in that variable."""
        if self.bottom.derivative(index):
            return None
        primitive = Ratio(self.top.integral(index), self.bottom)
        return primitive.at(index, upper) - primitive.at(index, lower)


def _cleared(polynomial: Polynomial, index: int, value: Ratio) -> tuple[Polynomial, Polynomial]:
    """The value of a polynomial, by Horner's scheme, as a numerator and a denominator."""
    *lower, top = in_powers(polynomial, index) or [polynomial]
    bottom = polynomial.context().constant(1)
    for coefficient in reversed(lower):
        bottom = _multiply(bottom, value.bottom)
        top = _multiply(top, value.top) + _multiply(coefficient, bottom)
    return top, bottom
