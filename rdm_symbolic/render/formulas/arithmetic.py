"""Sums, products, fractions and powers as boxes."""

from collections import Counter

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate, is_unknown
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.written import (
    Bracket,
    Product,
    factors_of,
    is_negative,
    plain,
    product,
)
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.render.formulas import numbers
from rdm_symbolic.render.formulas.boxes import (
    Accent,
    Box,
    Fence,
    Fraction,
    Grid,
    Letter,
    Root,
    Script,
    Sign,
    Upright,
    is_sum,
    is_tall,
    parts,
    row,
)
from rdm_symbolic.render.formulas.printing import Printing
from rdm_symbolic.render.formulas.rounding import (
    LONGEST_FRACTION,
    gathered,
    is_from_the_equations,
    is_shortened,
    rescaled,
    rough_factors,
    spread,
)


def sum_box(show: Printing, expr: sp.Expr) -> Box:
    items: list[Box] = []
    terms, saved = gathered(show, show.order.terms(expr)), (show.among_decimals, show.among_rough)
    show.among_rough = any(rough_factors(show, term) for term in terms)
    show.among_decimals = show.problem.has_units and any(
        factor.is_Rational and is_shortened(show, factor) for term in terms for factor in factors_of(term)
    )
    boxes = list(map(show, terms))
    show.among_decimals, show.among_rough = saved
    for box in boxes:
        first, *rest = parts(box)
        if items:
            items += [Sign.MINUS] if first is Sign.NEGATIVE else [Sign.PLUS, first]
        else:
            items.append(first)
        items += rest
    return row(*items)


def times_box(show: Printing, expr: sp.Expr) -> Box:
    first, *others = map(show, expr.args)
    items = [Fence(first) if is_sum(first) else first]
    for box in others:
        items += [
            Sign.THIN if _is_array(box) else Sign.TIMES,
            Fence(box) if is_sum(box) or parts(box)[0] is Sign.NEGATIVE else box,
        ]
    return row(*items)


def _coefficient(show: Printing, number: sp.Rational, others: list[sp.Expr]) -> tuple[Box | None, Box | None]:
    """What a positive number puts above the bar and below it. Before an unknown alone, it may be a lever arm."""
    alone = not others
    is_arm = show.problem.has_units and len(others) == 1 and is_unknown(others[0])
    simple = (
        not (alone or is_arm) and number.p < 10 and number.q <= 384 and (number.p == 1 or number.q % 3 == 0)
    )
    simple |= not alone and is_from_the_equations(show, number)
    as_decimal = show.decimals and not simple and numbers.exact_decimal(number) is not None
    if as_decimal or is_shortened(show, number) or abs(number.p) * number.q > LONGEST_FRACTION:
        return (numbers.decimal(number, show.lang) if alone or number != 1 else None), None
    top = numbers.integer(number.p) if number.p != 1 or alone else None
    return top, numbers.integer(number.q) if number.q != 1 else None


def product_box(show: Printing, expr: sp.Expr) -> Box:
    for rewrite in (spread, rescaled):
        if (other := rewrite(show, expr)) is not None:
            return show(other)
    factors = [part for factor in factors_of(expr) for part in _inverted(factor)]
    if rough := rough_factors(show, expr):
        rest = [part for factor in factors_of(expr) if factor not in rough for part in _inverted(factor)]
        factors = [Approximate(evaluate(sp.Mul(*map(plain, rough)))), *rest]
    number = sp.Mul(*(factor for factor in factors if factor.is_Rational))
    others = _under_one_root(_as_powers([factor for factor in factors if not factor.is_Rational]))
    below = [f.base**-f.exp for f in others if f.is_Pow and f.exp.could_extract_minus_sign()]
    above = [f for f in others if not (f.is_Pow and f.exp.could_extract_minus_sign())]
    if rough := [factor for factor in above if isinstance(factor, Approximate)]:
        scale, number = rough[0] * abs(number), sp.sign(number * rough[0].evalf())
        above = [Approximate(abs(evaluate(scale))), *(f for f in above if f is not rough[0])]
    lead, trail = _coefficient(show, abs(number), others)
    upper = [(f, factor_box(show, f)) for f in sorted(above, key=show.order.factor_key)]
    lower = [(f, factor_box(show, f)) for f in sorted(below, key=show.order.factor_key)]
    sign = [Sign.NEGATIVE] if number < 0 else []
    if not lower and trail is None:
        return row(*sign, _juxtaposed(show, lead, upper, bare=not sign))
    beside = [(f, box) for f, box in upper if is_tall(box) or isinstance(f, Bracket)]
    upper = [entry for entry in upper if entry not in beside]
    fraction = Fraction(_juxtaposed(show, lead, upper), _juxtaposed(show, trail, lower))
    return row(*sign, _juxtaposed(show, fraction, beside))


def _juxtaposed(
    show: Printing, lead: Box | None, factors: list[tuple[sp.Expr, Box]], bare: bool = True
) -> Box:
    if lead is None and len(factors) == 1 and bare:
        return show(factors[0][0])
    items = [] if lead is None else [lead]
    previous: sp.Expr | None = None
    for factor, box in factors:
        start = parts(box)[0]
        start = start.base if isinstance(start, Script) else start
        is_digit = isinstance(start, Upright) and start.text[0].isdigit()
        if items and (
            is_digit
            or show.plugging
            or isinstance(previous, Measured)
            or isinstance(factor, Measured)
            or (len(items) == 1 and Sign.TIMES in parts(items[0]) and isinstance(start, Fence))
        ):
            items.append(Sign.TIMES)
        elif items and (
            isinstance(start, Upright)
            or (previous is None and isinstance(lead, Upright) and not lead.text.isdigit())
            or isinstance(factor, Of)
            or isinstance(previous, Of | sp.log)
            or isinstance(parts(items[-1])[-1], Root)
        ):
            items.append(Sign.THIN)
        items.append(box)
        previous = factor
    return row(*items) if items else Upright("1")


def factor_box(show: Printing, factor: sp.Expr) -> Box:
    box = show(factor)
    return Fence(box) if is_sum(box) or parts(box)[0] is Sign.NEGATIVE else box


def power_box(show: Printing, expr: sp.Expr) -> Box:
    base = show(expr.base)
    if expr.exp == sp.S.Half:
        return Root(base)
    exponent = (
        show.small(expr.exp)
        if not expr.exp.is_Rational or expr.exp.q == 1
        else row(numbers.integer(expr.exp.p), Sign.SLASH, numbers.integer(expr.exp.q))
    )
    if isinstance(base, Script) and base.above is None and expr.base.is_Symbol:
        return Script(base.base, base.below, exponent)
    if expr.base.is_Function and isinstance(parts(base)[0], Upright) and expr.exp.is_Integer:
        return row(Script(parts(base)[0], above=exponent), *parts(base)[1:])
    bare = (
        isinstance(base, Letter | Fence)
        or (isinstance(base, Upright) and not show.plugging)
        or isinstance(expr.base, Of)
    )
    *head, last = parts(base) if bare else (Fence(base),)
    return row(*head, Script(last, above=exponent))


def _is_array(box: Box) -> bool:
    return isinstance(box.base if isinstance(box, Script) else box, Grid | Accent)


def is_negative_integral(expr: sp.Basic) -> bool:
    return isinstance(expr, sp.Integral) and is_negative(expr.function)


def _as_powers(factors: list[sp.Expr]) -> list[sp.Expr]:
    """bh² rather than bhh, on each side of the bar."""
    powers: Counter[tuple[sp.Expr, bool]] = Counter()
    others = []
    for factor in factors:
        base, exponent = factor.as_base_exp()
        if base.is_Symbol and exponent.is_Integer:
            powers[base, exponent.p > 0] += exponent.p
        else:
            others.append(factor)
    return [*(base**exponent for (base, _), exponent in powers.items()), *others]


def _under_one_root(factors: list[sp.Expr]) -> list[sp.Expr]:
    roots = [f for f in factors if f.is_Pow and f.exp.is_Rational and f.exp.q == 2 and f.exp > 0]
    if len(roots) < 2:
        return factors
    outside = [root.base ** (root.exp - sp.S.Half) for root in roots if root.exp > 1]
    merged = sp.Pow(product(*(root.base for root in roots)), sp.S.Half, evaluate=False)
    return [*(factor for factor in factors if factor not in roots), *outside, merged]


def _inverted(factor: sp.Expr) -> list[sp.Expr]:
    """The inverse of a written product is the product of the inverses; a minus sign leaves its integral."""
    if is_negative_integral(factor):
        return [sp.S.NegativeOne, sp.Integral(product(-1, factor.function), *factor.limits)]
    if factor.is_Pow and factor.exp.is_Integer and type(factor.base) is Product:
        return [part for inner in factors_of(factor.base) for part in _inverted(inner**factor.exp)]
    return [factor]
