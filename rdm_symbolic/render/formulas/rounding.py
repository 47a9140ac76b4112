"""Which exact numbers the page prints as decimals, and which of them it prints as one."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate
from rdm_symbolic.algebra.numeric import Real, evaluate
from rdm_symbolic.algebra.written import Sum, atoms_of, factors_of, holds, plain, product, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.render.formulas import numbers
from rdm_symbolic.render.formulas.printing import Printing

LONGEST_FRACTION = 10**13
_LARGEST_KEPT = 10**5


def is_from_the_equations(show: Printing, number: sp.Rational) -> bool:
    """A decimal datum would leave a 5 below the bar."""
    return bool(show.fractions and abs(number.p) < 100 and number.q <= 768 and number.q % 5)


def is_shortened(show: Printing, number: sp.Rational) -> bool:
    """Among measured data, a fraction is kept only while it reads at a glance."""
    plain_enough = number.q <= 384 and len(str(abs(number.p)).rstrip("0")) <= 2
    if show.problem.has_units:
        is_factorial = abs(number.p) == 1 and number.q in (3, 6, 24, 120)  # left by an integration
        plain_enough = is_factorial or (number.q <= 384 and abs(number.p) < 1000 and not show.among_decimals)
    plain_enough |= is_from_the_equations(show, number) and not show.among_decimals
    long = abs(number.p) * number.q > LONGEST_FRACTION or (show.decimals and not plain_enough)
    return long and numbers.exact_decimal(number) is None


def rough_factors(show: Printing, expr: sp.Expr) -> list[sp.Expr]:
    """The π, √5 and decimals of a product whose coefficient is long or rounded anyway. They make one number."""
    if not show.problem.has_units or show.plugging or holds(expr, Measured) or holds(expr, sp.Integral):
        return []
    factors = factors_of(expr)
    number = sp.Mul(*(factor for factor in factors if factor.is_Rational))
    others = [factor for factor in factors if not factor.is_Rational and plain(factor).is_number]
    is_long = (number.q > 384 or abs(number.p) >= 1000) and numbers.exact_decimal(number, 3) is None
    if not show.decimals and number.q > 1 and max(number.q, abs(number.p)) <= _LARGEST_KEPT:
        is_long = False  # with data in letters, such a fraction comes from the geometry: 175πD⁴/16384
    is_long |= show.among_rough
    is_long |= any(is_shortened(show, one) for factor in others for one in atoms_of(factor, sp.Rational))
    return others if is_long or any(holds(factor, Approximate) for factor in others) else []


def spread(show: Printing, expr: sp.Expr) -> sp.Expr | None:
    """With a long fraction taken into a sum of large whole numbers: that split means nothing to a reader."""
    factors = factors_of(expr)
    number = sp.Mul(*(factor for factor in factors if factor.is_Rational))
    if not (show.problem.has_units and is_shortened(show, number)):
        return None
    for bracket in (factor for factor in factors if isinstance(factor, sp.Add | Sum)):
        terms = show.order.terms(bracket)
        if any(f.is_Integer and abs(f) > _LARGEST_KEPT for term in terms for f in factors_of(term)):
            rest = (factor for factor in factors if not factor.is_Rational and factor is not bracket)
            return product(total(*(product(number, term) for term in terms)), *rest)
    return None


def rescaled(show: Printing, expr: sp.Expr) -> sp.Expr | None:
    """With one decimal in front, and brackets that open on a bare symbol: 0.375 (L + 4.6h)/(L + 3.5h)."""
    if not holds(expr, Approximate):
        return None
    scale, factors = _weighed(expr)
    shown = list(factors)
    for rank, factor in enumerate(factors):
        base, power = factor.as_base_exp()
        if not (isinstance(base, sp.Add | Sum) and power.is_Integer):
            continue
        (first, opening), *others = map(_weighed, show.order.terms(base))
        if opening and first.has(Approximate) and not 0.1 < (unit := abs(evaluate(first))) < 10:
            terms = (_times(evaluate(weight) / unit, rest) for weight, rest in [(first, opening), *others])
            shown[rank], scale = total(*terms) ** power, scale * Approximate(unit) ** power
    return None if shown == factors else _times(evaluate(scale), shown)


def _weighed(term: sp.Expr) -> tuple[sp.Expr, list[sp.Expr]]:
    """Its bare number, and its other factors."""
    factors = factors_of(term)
    rest = [
        one for one in factors if holds(one, Measured) or holds(one, sp.Integral) or not plain(one).is_number
    ]
    return sp.Mul(*(plain(one) for one in factors if one not in rest)), rest


def _times(number: Real, factors: Sequence[sp.Expr]) -> sp.Expr:
    size = [] if abs(abs(number) - 1) < 1e-12 else [Approximate(abs(number))]
    return product(1 if number > 0 else -1, *size, *factors)


def gathered(show: Printing, terms: Sequence[sp.Expr]) -> list[sp.Expr]:
    """Like terms that only a surd or π keeps apart, once it is printed as a decimal."""
    if not show.problem.has_units or show.plugging:
        return list(terms)
    groups: dict[tuple[sp.Expr, ...], list[int]] = {}
    for rank, term in enumerate(terms):
        if not (holds(term, Measured) or holds(term, sp.Integral)):
            groups.setdefault(tuple(f for f in factors_of(term) if not plain(f).is_number), []).append(rank)
    shown = dict(enumerate(terms))
    for rest, ranks in groups.items():
        alike = [terms[rank] for rank in ranks]
        if len(alike) > 1 and any(rough_factors(show, t) and not holds(t, Approximate) for t in alike):
            weights = (sp.Mul(*(plain(f) for f in factors_of(term) if f not in rest)) for term in alike)
            shown[ranks[0]] = product(Approximate(evaluate(sp.Add(*weights))), *rest)
            shown = {rank: term for rank, term in shown.items() if rank not in ranks[1:]}
    return list(shown.values())
