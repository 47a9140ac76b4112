"""SymPy's own sums and products, put together without the questions that its constructors ask of each part.

They equal what `Add`, `Mul` and `Pow` would give, and a seeded test holds them to that.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cmp_to_key, lru_cache, reduce
from operator import add, mul
from typing import Any

import sympy as sp
from sympy.functions.elementary.piecewise import ExprCondPair

from rdm_symbolic.algebra.atoms import ONE, ZERO

_ORDER = cmp_to_key(lru_cache(maxsize=50_000)(sp.Basic.compare))
_ANY_PRODUCT = sp.Mul._from_args((sp.Symbol("a"), sp.Symbol("b")), True)


class Opaque(sp.Expr):
    """A factor of which SymPy knows nothing."""

    is_commutative = True


def is_inert(base: sp.Expr) -> bool:
    """Whether its whole powers merge with nothing but one another."""
    if base.is_Add:
        return not base.is_number
    return isinstance(base, sp.Symbol | Opaque | sp.Integral) or (base.is_Atom and not base.is_number)


def is_monomial(expr: sp.Expr) -> bool:
    """A number times whole powers of symbols."""
    return all(
        part.is_Symbol or part.is_Rational or (part.is_Pow and part.base.is_Symbol and part.exp.is_Integer)
        for part in (expr.args if expr.is_Mul else (expr,))
    )


def _is_inert_power(factor: sp.Expr) -> bool:
    return is_inert(factor.base if factor.is_Pow and factor.exp.is_Integer else factor)


@lru_cache(maxsize=20_000)
def rational(top: int, bottom: int = 1) -> sp.Rational:
    return sp.Integer(top // bottom) if top % bottom == 0 else sp.Rational(top, bottom)


def to_rational(number: Any) -> sp.Rational:
    return rational(int(number.p), int(number.q))


@lru_cache(maxsize=20_000)
def raised(base: sp.Expr, power: int) -> sp.Expr:
    if power == 1:
        return base
    if base.is_Rational and base.p:
        return (
            rational(base.p**power, base.q**power) if power > 0 else rational(base.q**-power, base.p**-power)
        )
    if base.is_Pow and base.exp.is_Integer and is_inert(base.base):
        return raised(base.base, base.exp.p * power)
    if base.is_Mul and all(factor.is_Rational or _is_inert_power(factor) for factor in base.args):
        return multiplied([raised(factor, power) for factor in base.args])
    if not power or not is_inert(base):
        return base**power
    result = sp.Expr.__new__(sp.Pow, base, rational(power))
    result.is_commutative = True
    return result


def multiplied(factors: Sequence[sp.Expr]) -> sp.Expr:
    if len(factors) == 1:
        return factors[0]
    top, bottom = 1, 1
    powers: dict[sp.Expr, int] = {}
    for factor in factors:
        for part in factor.args if factor.is_Mul else (factor,):
            if part.is_Rational:
                top, bottom = top * part.p, bottom * part.q
                continue
            base, power = (part.base, part.exp.p) if part.is_Pow and part.exp.is_Integer else (part, 1)
            if not is_inert(base):
                return reduce(mul, factors) if any(one.is_Matrix for one in factors) else sp.Mul(*factors)
            powers[base] = powers.get(base, 0) + power
    number, parts = rational(top, bottom), [raised(base, power) for base, power in powers.items() if power]
    if number is ZERO or not parts:
        return number
    if len(parts) == 1 and parts[0].is_Add:
        return parts[0] if number is ONE else added([multiplied([number, term]) for term in parts[0].args])
    parts.sort(key=_ORDER)
    return sp.Mul._from_args(parts if number is ONE else (number, *parts), True)


def _sum(first: sp.Rational, second: sp.Rational) -> sp.Rational:
    return rational(first.p * second.q + second.p * first.q, first.q * second.q)


def added(terms: Sequence[sp.Expr]) -> sp.Expr:
    if len(terms) == 1:
        return terms[0]
    weights: dict[tuple[sp.Expr, ...], sp.Expr] = {}
    built: dict[tuple[sp.Expr, ...], sp.Expr | None] = {}
    for term in terms:
        for part in term.args if term.is_Add else (term,):
            factors = part.args if part.is_Mul else (part,)
            weight, rest = (factors[0], factors[1:]) if factors[0].is_Rational else (ONE, factors)
            if not all(map(_is_inert_power, rest)):
                return reduce(add, terms) if any(one.is_Matrix for one in terms) else sp.Add(*terms)
            if rest in weights:
                weights[rest], built[rest] = _sum(weights[rest], weight), None
            else:
                weights[rest], built[rest] = weight, part
    constant = weights.pop((), ZERO)
    parts = [
        multiplied([weight, *rest]) if built[rest] is None else built[rest]
        for rest, weight in weights.items()
        if weight is not ZERO
    ]
    parts.sort(key=_ORDER)
    return sp.Add._from_args(parts if constant is ZERO else (constant, *parts), True)


def negated(expr: sp.Expr) -> sp.Expr:
    return multiplied([sp.S.NegativeOne, expr])


@lru_cache(maxsize=20_000)
def minus(first: sp.Expr, second: sp.Expr) -> sp.Expr:
    return first if second is ZERO else added([first, negated(second)])


def over(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    return multiplied([top, raised(bottom, -1)])


def replaced(expr: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """As `xreplace`."""
    if expr.is_Pow and expr.exp.is_Integer and expr not in values and expr.exp not in values:
        base = replaced(expr.base, values)
        return expr if base is expr.base else raised(base, expr.exp.p)
    if expr in values or not (expr.is_Add or expr.is_Mul):
        return expr.xreplace(values) if expr.args else values.get(expr, expr)
    parts = [replaced(part, values) for part in expr.args]
    if all(new is old for new, old in zip(parts, expr.args, strict=True)):
        return expr
    return added(parts) if expr.is_Add else multiplied(parts)


@lru_cache(maxsize=20_000)
def derivative(expr: sp.Expr, variable: sp.Expr) -> sp.Expr:
    """As `diff`."""
    if expr.is_Symbol or expr.is_Rational:
        return ONE if expr == variable else ZERO
    parts = expr.args
    if expr.is_Add:
        return added([derivative(term, variable) for term in parts])
    if expr.is_Mul:
        slopes = [
            (n, slope) for n, part in enumerate(parts) if (slope := derivative(part, variable)) is not ZERO
        ]
        return added([multiplied([*parts[:n], slope, *parts[n + 1 :]]) for n, slope in slopes])
    if expr.is_Pow and expr.exp.is_Integer:
        return multiplied([expr.exp, raised(expr.base, expr.exp.p - 1), derivative(expr.base, variable)])
    return expr.diff(variable) if expr.is_Matrix or expr.has(variable) else ZERO


def polynomial(generators: Sequence[sp.Expr], terms: Iterable[tuple[Sequence[Any], Any]]) -> sp.Expr:
    """From the powers and the coefficient of each term, as FLINT lists them."""
    listed = [
        (to_rational(number), [(index, int(n)) for index, n in enumerate(powers) if n])
        for powers, number in terms
    ]
    factors = {key: raised(generators[key[0]], key[1]) for key in {k for _, keys in listed for k in keys}}
    if len(listed) < 2 or not all(is_inert(generators[index]) for index, _ in factors):
        products = [multiplied([number, *map(factors.__getitem__, keys)]) for number, keys in listed]
        return products[0] if len(products) == 1 else sp.Add(*products)
    # Each distinct factor is ranked once. Products then compare by their length, and factor by factor.
    ranked = sorted({*factors.values(), *(number for number, _ in listed), _ANY_PRODUCT}, key=_ORDER)
    rank_of = {factor: rank for rank, factor in enumerate(ranked)}
    ranks, of_products = {key: rank_of[factor] for key, factor in factors.items()}, rank_of[_ANY_PRODUCT]
    constant, rows = [number for number, keys in listed if not keys], []
    for number, keys in listed:
        if keys:
            row = ([rank_of[number]] if number is not ONE else []) + sorted(map(ranks.__getitem__, keys))
            rows.append((row[0] if len(row) == 1 else of_products, len(row), row))
    built = (sp.Mul._from_args([ranked[rank] for rank in row], True) for _, _, row in sorted(rows))
    return sp.Add._from_args((*constant, *built), True)


def unchecked(kind: type, *args: Any) -> Any:
    """A node with these arguments, which its own constructor would examine or change."""
    return sp.Basic.__new__(kind, *args)


def uncached_symbol(kind: type, name: str, **assumptions: bool) -> Any:
    """A new one each time, so that it can carry more than its name."""
    return sp.Symbol.__xnew__(kind, name, **assumptions)


def integral(integrand: sp.Expr, variable: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Integral:
    """Of an integrand that holds no integral and no cases."""
    result = sp.Expr.__new__(sp.Integral, integrand, sp.Basic.__new__(sp.Tuple, variable, lower, upper))
    result.is_commutative = True
    return result


def by_stretches(formulas: Sequence[sp.Expr], variable: sp.Expr, ends: Sequence[sp.Expr]) -> sp.Piecewise:
    """Each formula up to its end, and the last one beyond."""
    conditions = [*(sp.Basic.__new__(sp.Le, variable, end) for end in ends), sp.true]
    pairs = (sp.Basic.__new__(ExprCondPair, *pair) for pair in zip(formulas, conditions, strict=True))
    return sp.Basic.__new__(sp.Piecewise, *pairs)
