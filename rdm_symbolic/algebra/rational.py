"""Rational functions on FLINT polynomials. Anything else (π, √3, sin u) is one more indeterminate."""

from collections.abc import Iterable
from functools import cached_property, lru_cache, reduce
from operator import add, mul
from typing import Any

import flint
import sympy as sp

from rdm_symbolic.algebra import assembly
from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.long_calls import factors_of_polynomial
from rdm_symbolic.algebra.ratio import Polynomial, Ratio, in_powers

Parts = list[tuple[Polynomial, int]]  # factors with their powers, negative below the bar
MOST_SURDS = 4
_sort_key = lru_cache(maxsize=20_000)(sp.default_sort_key)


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
        self.generators = sorted(found, key=_sort_key)
        self.index = {generator: index for index, generator in enumerate(self.generators)}
        self.context = flint.fmpq_mpoly_ctx.get(("t", max(len(found), 1)), "lex")
        self.one = self.context.constant(1)
        self._known: dict[sp.Expr, Ratio] = {}

    @cached_property
    def is_inert(self) -> bool:
        return all(map(assembly.is_inert, self.generators))

    def ratio(self, expr: sp.Expr) -> Ratio:
        found = self._known.get(expr)
        if found is None:
            found = self._known[expr] = self._convert(expr)
        return found

    def _convert(self, expr: sp.Expr) -> Ratio:
        if expr.is_Add:
            return reduce(add, map(self.ratio, expr.args))
        if expr.is_Mul:
            return Ratio.product(map(self.ratio, expr.args))
        if expr.is_Rational:
            return Ratio(self.context.constant(flint.fmpq(expr.p, expr.q)), self.one)
        if expr in self.index:
            return Ratio(self.context.gen(self.index[expr]), self.one)
        return reduce(mul, map(self.ratio, _roots_of(expr) if is_radical(expr) else [expr.base])) ** int(
            expr.exp.p
        )

    def polynomial(self, polynomial: Polynomial) -> sp.Expr:
        return assembly.polynomial(self.generators, polynomial.terms())

    def expression(self, ratio: Ratio) -> sp.Expr:
        top = self.polynomial(ratio.top)
        return top if ratio.bottom.is_one() else assembly.over(top, self.polynomial(ratio.bottom))

    def present(self, polynomial: Polynomial) -> list[sp.Expr]:
        return [g for g, degree in zip(self.generators, polynomial.degrees(), strict=False) if degree > 0]

    def varies_in(self, polynomial: Polynomial, generators: Iterable[sp.Expr]) -> bool:
        return any(g in self.index and polynomial.derivative(self.index[g]) for g in generators)

    def taken(self, other: "Field", ratio: Ratio) -> Ratio:
        """A value of another field, whose generators this one has as far as they occur."""
        return ratio.moved(
            self.context, {n: self.index[g] for g, n in other.index.items() if g in self.index}
        )

    def narrowed(self, ratio: Ratio) -> tuple["Field", Ratio]:
        """The same value in the field of what it holds."""
        used = ratio.variables()
        if len(used) == len(self.generators):
            return self, ratio
        field = Field(self.generators[index] for index in used)
        return field, field.taken(self, ratio)

    def grouped(self, ratio: Ratio, chosen: Iterable[sp.Expr]) -> dict[sp.Expr, Ratio]:
        """The coefficient of each monomial in some generators, highest first. The denominator goes with them."""
        groups: list[tuple[list[sp.Expr], Polynomial]] = [([], ratio.top)] if ratio else []
        for generator in (g for g in chosen if g in self.index):
            groups = [
                ([*monomial, assembly.raised(generator, power)] if power else monomial, part)
                for monomial, whole in groups
                for power, part in reversed(list(enumerate(in_powers(whole, self.index[generator]))))
                if part
            ]
        return {assembly.multiplied(monomial): Ratio.reduced(part, ratio.bottom) for monomial, part in groups}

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
            index = self.index[generator]
            if max(ratio.top.degrees()[index], ratio.bottom.degrees()[index]) < degree:
                continue
            if power.top.is_constant() and power.bottom.is_one():
                relation = self.context.gen(index) ** degree - power.top
                ratio = Ratio.reduced(ratio.top % relation, ratio.bottom % relation)
            else:
                ratio = self._lowered(ratio.top, index, degree, power) / self._lowered(
                    ratio.bottom, index, degree, power
                )
        for generator, degree, _ in self._relations:
            index = self.index[generator]
            if (
                degree == 2
                and is_radical(generator)
                and generator.is_number
                and ratio.bottom.degrees()[index] == 1
            ):
                irrational = ratio.bottom.derivative(index) * self.context.gen(index)
                if (is_factor := irrational == ratio.bottom) or self._is_short_surd(ratio.bottom):
                    conjugate = self.context.gen(index) if is_factor else ratio.bottom - 2 * irrational
                    return self.simplest(Ratio(ratio.top * conjugate, ratio.bottom * conjugate))
        return ratio

    def _is_short_surd(self, polynomial: Polynomial) -> bool:
        present = self.present(polynomial)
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
        result, generator = self.ratio(ZERO), self.ratio(self.generators[index])
        for (exponent,), part in self.split(polynomial, [index]).items():
            result += Ratio(part, self.one) * power ** (exponent // degree) * generator ** (exponent % degree)
        return result


def irreducible(ratio: Ratio) -> tuple[Any, Parts]:
    """A number, and the irreducible factors."""
    (above, upper), (below, lower) = map(factors_of_polynomial, (ratio.top, ratio.bottom))
    return above / below, [*((part, int(n)) for part, n in upper), *((part, -int(n)) for part, n in lower)]


def is_zero(expr: sp.Expr) -> bool:
    return expr is ZERO or not Field([expr]).normal(expr)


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
    number, parts = irreducible(ratio)
    return assembly.to_rational(number), tuple((field.polynomial(part), power) for part, power in parts)


def collect(expr: sp.Expr, chosen: Iterable[sp.Expr]) -> dict[sp.Expr, sp.Expr]:
    """The coefficient of each monomial in some indeterminates. The denominator goes with the coefficients."""
    field = Field([expr])
    return {name: field.expression(part) for name, part in field.grouped(field.normal(expr), chosen).items()}


def coefficients(expr: sp.Expr, variable: sp.Expr) -> list[sp.Expr] | None:
    """The coefficients from the constant one up, or None if it is no polynomial in the variable."""
    field = Field([expr])
    ratio = field.normal(expr)
    around = [other for other in field.generators if other.args and other != variable and other.has(variable)]
    if (around and not variable.args) or field.varies_in(ratio.top, around):
        return None
    if field.varies_in(ratio.bottom, [variable, *around]):
        return None
    parts = in_powers(ratio.top, field.index[variable]) if variable in field.index else [ratio.top]
    return [field.expression(Ratio.reduced(part, ratio.bottom)) for part in parts] or [ZERO]


def polynomial_integral(expr: sp.Expr, variable: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr | None:
    """A definite integral, or None if the integrand is no polynomial in the variable."""
    if any(other != variable and other.has(variable) for other in indeterminates(expr)):
        return None
    field = Field([expr, variable, lower, upper])
    result = field.ratio(expr).integral(field.index[variable], field.ratio(lower), field.ratio(upper))
    return None if result is None else field.expression(field.simplest(result))
