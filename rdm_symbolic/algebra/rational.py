"""Rational functions on FLINT polynomials. Anything else (π, √3, sin u) is one more indeterminate."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from operator import mul
from typing import Any

import flint
import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.errors import LimitError

Polynomial = Any  # flint.fmpq_mpoly
MOST_TERMS = 20_000
MOST_SURDS = 4


def _multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    result = left * right if len(left) * len(right) <= 2_000 * MOST_TERMS else None
    if result is None or len(result) > MOST_TERMS:
        raise LimitError(
            f"a formula grows beyond {MOST_TERMS} terms", "replace some symbols by numbers, or by one another"
        )
    return result


@dataclass(frozen=True, slots=True)
class Ratio:
    """A quotient of polynomials in lowest terms."""

    top: Polynomial
    bottom: Polynomial

    @staticmethod
    def reduced(top: Polynomial, bottom: Polynomial) -> "Ratio":
        if bottom.is_zero():
            raise ZeroDivisionError
        if bottom.is_one():
            return Ratio(top, bottom)
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return Ratio(top / common, bottom / common)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __neg__(self) -> "Ratio":
        return Ratio(-self.top, self.bottom)

    def __add__(self, other: "Ratio") -> "Ratio":
        if self.bottom == other.bottom:
            return Ratio.reduced(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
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
        top = bottom = self.top.context().constant(1)
        for _ in range(abs(power)):
            top, bottom = _multiply(top, base.top), _multiply(bottom, base.bottom)
        return Ratio(top, bottom)


def is_radical(expr: sp.Expr) -> bool:
    return bool(expr.is_Pow and expr.exp.is_Rational and not expr.exp.is_Integer)


def _roots_of(radical: sp.Expr) -> list[sp.Expr]:
    """√6 is √2 √3, so that equal numbers have one form."""
    base, bases = radical.base, [radical.base]
    if base.is_Integer and 1 < base < 10**12:
        bases = [sp.Integer(prime) for prime in sp.factorint(base, multiple=True)]
    return [sp.Pow(one, sp.Rational(1, radical.exp.q), evaluate=False) for one in bases]


@lru_cache(maxsize=20_000)
def indeterminates(expr: sp.Expr) -> frozenset[sp.Expr]:
    if expr.is_Rational:
        return frozenset()
    if expr.is_Add or expr.is_Mul:
        return frozenset().union(*map(indeterminates, expr.args))
    if expr.is_Pow and expr.exp.is_Rational:
        return indeterminates(expr.base) | set(_roots_of(expr) if is_radical(expr) else ())
    return frozenset([expr])


class Field:
    """The rational functions of everything that some expressions contain."""

    def __init__(self, expressions: Iterable[sp.Expr]) -> None:
        found = frozenset().union(*map(indeterminates, expressions))
        self.generators = sorted(found, key=sp.default_sort_key)
        self.context = flint.fmpq_mpoly_ctx.get(("t", max(len(found), 1)), "lex")
        self._one = self.context.constant(1)
        self._known = {
            generator: Ratio(variable, self._one)
            for generator, variable in zip(self.generators, self.context.gens(), strict=False)
        }

    def ratio(self, expr: sp.Expr) -> Ratio:
        if expr not in self._known:
            self._known[expr] = self._convert(expr)
        return self._known[expr]

    def _convert(self, expr: sp.Expr) -> Ratio:
        if expr.is_Rational:
            return Ratio(self.context.constant(flint.fmpq(expr.p, expr.q)), self._one)
        if expr.is_Pow:
            return reduce(mul, map(self.ratio, _roots_of(expr) if is_radical(expr) else [expr.base])) ** int(
                expr.exp.p
            )
        result, *others = map(self.ratio, expr.args)
        for other in others:
            result = result + other if expr.is_Add else result * other
        return result

    def polynomial(self, polynomial: Polynomial) -> sp.Expr:
        return sp.Add(
            *(
                sp.Mul(
                    to_rational(number),
                    *(g ** int(n) for g, n in zip(self.generators, powers, strict=False) if n),
                )
                for powers, number in polynomial.terms()
            )
        )

    def expression(self, ratio: Ratio) -> sp.Expr:
        return self.polynomial(ratio.top) / self.polynomial(ratio.bottom)

    def split(self, polynomial: Polynomial, chosen: list[int]) -> dict[tuple[int, ...], Polynomial]:
        """The coefficients of a polynomial in some of the generators, by their powers."""
        groups: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        for powers, number in polynomial.terms():
            rest = tuple(0 if index in chosen else power for index, power in enumerate(powers))
            groups.setdefault(tuple(int(powers[index]) for index in chosen), {})[rest] = number
        return {powers: self.context.from_dict(terms) for powers, terms in groups.items()}

    def normal(self, expr: sp.Expr) -> Ratio:
        return self.simplest(self.ratio(expr))

    def simplest(self, ratio: Ratio) -> Ratio:
        """With √u² = u and sin² = 1 − cos² applied, and no root of a number in a denominator that is a number."""
        for generator, degree, power in self._relations:
            index = self.generators.index(generator)
            if max(ratio.top.degrees()[index], ratio.bottom.degrees()[index]) >= degree:
                ratio = self._lowered(ratio.top, index, degree, power) / self._lowered(
                    ratio.bottom, index, degree, power
                )
        for generator, degree, _ in self._relations:
            index = self.generators.index(generator)
            if (
                degree == 2
                and is_radical(generator)
                and generator.is_number
                and ratio.bottom.degrees()[index] == 1
            ):
                parts = self.split(ratio.bottom, [index])
                if len(parts) == 1 or self._is_short_surd(ratio.bottom):
                    conjugate = ratio.bottom - 2 * parts[(1,)] * self._known[generator].top
                    return self.simplest(Ratio(ratio.top * conjugate, ratio.bottom * conjugate))
        return ratio

    def _is_short_surd(self, polynomial: Polynomial) -> bool:
        present = [g for g, degree in zip(self.generators, polynomial.degrees(), strict=False) if degree > 0]
        return len(present) <= MOST_SURDS and all(is_radical(g) and g.base.is_Integer for g in present)

    @cached_property
    def _relations(self) -> list[tuple[sp.Expr, int, Ratio]]:
        """A generator, a power of it, and what that equals; outer radicals first."""
        radicals = sorted(filter(is_radical, self.generators), key=lambda r: -len(indeterminates(r)))
        found = [(radical, int(radical.exp.q), self.ratio(radical.base)) for radical in radicals]
        cosines = {g.args[0]: g for g in self.generators if isinstance(g, sp.cos)}
        sines = [g for g in self.generators if isinstance(g, sp.sin) and g.args[0] in cosines]
        return found + [(sine, 2, self.ratio(1 - cosines[sine.args[0]] ** 2)) for sine in sines]

    def _lowered(self, polynomial: Polynomial, index: int, degree: int, power: Ratio) -> Ratio:
        result, generator = self.ratio(ZERO), self._known[self.generators[index]]
        for (exponent,), part in self.split(polynomial, [index]).items():
            result += (
                Ratio(part, self._one) * power ** (exponent // degree) * generator ** (exponent % degree)
            )
        return result


def to_rational(number: Any) -> sp.Rational:
    return sp.Rational(int(number.p), int(number.q))


def is_zero(expr: sp.Expr) -> bool:
    return expr == 0 or not Field([expr]).normal(expr)


def cancel(expr: sp.Expr) -> sp.Expr:
    field = Field([expr])
    return field.expression(field.normal(expr))


def fraction(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Numerator and denominator, expanded and with no common factor."""
    field = Field([expr])
    ratio = field.normal(expr)
    return field.polynomial(ratio.top), field.polynomial(ratio.bottom)


@lru_cache(maxsize=20_000)
def factors(expr: sp.Expr) -> tuple[sp.Rational, tuple[tuple[sp.Expr, int], ...]]:
    """A number, and the irreducible factors with their powers (negative below the bar)."""
    field = Field([expr])
    ratio = field.normal(expr)
    if not ratio:
        return ZERO, ()
    (above, upper), (below, lower) = ratio.top.factor(), ratio.bottom.factor()
    found = [(field.polynomial(factor), int(power)) for factor, power in upper]
    found += [(field.polynomial(factor), -int(power)) for factor, power in lower]
    return to_rational(above / below), tuple(found)


def collect(expr: sp.Expr, chosen: Iterable[sp.Expr]) -> dict[sp.Expr, sp.Expr]:
    """The coefficient of each monomial in some indeterminates. The denominator goes with the coefficients."""
    field = Field([expr])
    ratio = field.normal(expr)
    present = [generator for generator in chosen if generator in field.generators]
    groups = field.split(ratio.top, [field.generators.index(generator) for generator in present])
    return {
        sp.Mul(*(g**n for g, n in zip(present, powers, strict=True))): field.expression(
            Ratio.reduced(part, ratio.bottom)
        )
        for powers, part in sorted(groups.items(), reverse=True)
    }


def coefficients(expr: sp.Expr, variable: sp.Expr) -> list[sp.Expr] | None:
    """The coefficients from the constant one up, or None if it is no polynomial in the variable."""
    if any(other != variable and other.has(variable) for other in indeterminates(expr) if not variable.args):
        return None
    groups = collect(expr, [variable])
    if any(part.has(variable) for part in groups.values()):
        return None
    by_power = {
        0 if monomial == 1 else int(sp.degree(monomial, variable)): part for monomial, part in groups.items()
    }
    return [by_power.get(power, ZERO) for power in range(max(by_power, default=0) + 1)]


def polynomial_integral(expr: sp.Expr, variable: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr | None:
    """A definite integral, or None if the integrand is no polynomial in the variable."""
    if any(other != variable and other.has(variable) for other in indeterminates(expr)):
        return None
    field = Field([expr, variable, lower, upper])
    ratio, index = field.ratio(expr), field.generators.index(variable)
    if ratio.bottom.degrees()[index] > 0:
        return None
    result, start, end = field.ratio(ZERO), field.ratio(lower), field.ratio(upper)
    for (n,), part in field.split(ratio.top, [index]).items():
        result += Ratio.reduced(part / (n + 1), ratio.bottom) * (end ** (n + 1) - start ** (n + 1))
    return field.expression(field.simplest(result))
