"""Formulas arranged as a teacher would leave them."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.assembly import is_monomial
from rdm_symbolic.algebra.atoms import ONE, Approximate, X, is_unknown, mp
from rdm_symbolic.algebra.factoring import Factoring
from rdm_symbolic.algebra.facts import Signs
from rdm_symbolic.algebra.numeric import Evaluator, exactly
from rdm_symbolic.algebra.ratio import Ratio
from rdm_symbolic.algebra.rational import Field, coefficients, collect, factors, indeterminates
from rdm_symbolic.algebra.written import holds, is_negative, plain, product, scaled, size, total

Families = Sequence[Sequence[sp.Expr]]
_LONGEST_SPLIT = 1_500


def tidy(expr: sp.Expr, signs: Signs, families: Families = ()) -> sp.Expr:
    """Factored, or as a sum over a family of symbols (the loads, say) where that reads better.

    Unknowns each get a term of their own.
    """
    expr = merged(plain(expr))
    if expr.is_Atom or is_monomial(expr):
        return expr
    field = Field([expr])
    return tidy_ratio(field, field.normal(expr), signs, families)


def tidy_ratio(field: Field, ratio: Ratio, signs: Signs, families: Families = ()) -> sp.Expr:
    if len(ratio.top) <= 1 == len(ratio.bottom) and field.is_inert:
        return field.expression(ratio)
    field, ratio = field.narrowed(ratio)
    unknowns = list(filter(is_unknown, field.generators))
    if field.varies_in(ratio.top, unknowns) and not any(
        g.has(*unknowns) for g in field.present(ratio.bottom)
    ):
        terms = [
            product(name, tidy_ratio(field, weight, signs, families))
            for name, weight in field.grouped(ratio, unknowns).items()
        ]
        backwards = terms and is_negative(terms[0]) and not is_negative(terms[-1])
        return total(*terms[:: -1 if backwards else 1])
    factoring = Factoring(field, signs)
    whole = factoring.written(ratio)
    if all(g.is_number for g in field.generators) or not factoring.has_simple_bracket(ratio):
        return whole
    functions = list(sp.ordered(g for g in field.generators if g.is_Function and not g.is_number))
    for family in (*families, functions):
        groups = field.grouped(ratio, family) if field.varies_in(ratio.top, family) else {}
        if len(groups) > 1 and (length := size(whole)) < _LONGEST_SPLIT:
            form = sp.Add(*(factoring.written(field.ratio(name) * weight) for name, weight in groups.items()))
            if size(form) <= max(length + 3, 1.3 * length * (length > 50)):
                return form
    return whole


def factored(expr: sp.Expr, signs: Signs) -> sp.Expr:
    """A product of brackets, each turned so as to be positive where that is known."""
    if is_monomial(expr):
        return expr
    field = Field([expr])
    return Factoring(field, signs).written(field.normal(expr))


def by_powers(expr: sp.Expr, facts: Signs, variable: sp.Expr = X) -> sp.Expr:
    """One term for each power or function of the variable: the form in which one integrates."""
    expr = plain(expr)
    field = Field([expr])
    functions = list(sp.ordered(g for g in field.generators if g.args and g != variable and g.has(variable)))
    ratio = field.normal(expr)
    if not functions and not field.varies_in(ratio.bottom, [variable]) and not holds(expr, Approximate):
        weights = field.grouped(ratio, [variable])
        return total(*(scaled(power, tidy_ratio(field, weight, facts)) for power, weight in weights.items()))
    return total(
        *(
            scaled(product(power, function), tidy(weight, facts))
            for function, rational in collect(expr, functions).items()
            for power, weight in _simple_terms(rational, variable, facts)
        )
    )


def _simple_terms(rational: sp.Expr, variable: sp.Expr, facts: Signs) -> list[tuple[sp.Expr, sp.Expr]]:
    """(power, constant) pairs: in powers of the variable, or of the one linear factor below the bar."""
    poles = [(part, power) for part, power in factors(rational)[1] if power < 0 and part.has(variable)]
    if not poles:
        return list(collect(rational, [variable]).items())
    linear = coefficients(poles[0][0], variable) or []
    if len(poles) > 1 or len(linear) != 2:
        return [(factored(rational, facts), ONE)]
    (pole, order), u, sign = poles[0], sp.Dummy("u"), facts.sign(poles[0][0]) or 1
    in_u = (rational * (sign * pole) ** -order).xreplace({variable: (sign * u - linear[0]) / linear[1]})
    weights = enumerate(coefficients(in_u, u) or [], order)
    return [((sign * pole) ** n, weight) for n, weight in weights if weight != 0][::-1]


def merged(expr: sp.Expr) -> sp.Expr:
    """One approximate number for each coefficient that holds any."""
    if not holds(expr, Approximate):
        return expr
    if expr.is_number:
        value = Evaluator({})(expr)
        sign = sp.Integer(value.sign())
        return (
            sign if not sign or value.agrees(exactly(mp.mpf(int(sign))), 1e-30) else Approximate(value.number)
        )
    number, parts = factors(expr)
    constant = sp.Mul(number, *(part**power for part, power in parts if part.is_number))
    of_x = [(part, power) for part, power in parts if power > 0 and part.free_symbols == {X}]
    if len(of_x) > 1 and any(part.has(Approximate) for part, _ in of_x):  # they will be multiplied out
        whole = sp.Mul(constant, *(part**power for part, power in of_x))
        opened = sp.Add(*(power * weight for power, weight in collect(whole, [X]).items()))
        constant, parts = ONE, (*(one for one in parts if one not in of_x), (opened, 1))
    rest = []
    for part, power in (one for one in parts if not one[0].is_number):
        if part.is_Add and part.has(Approximate):
            groups = collect(part, [atom for atom in indeterminates(part) if not atom.is_number])
            part = sp.Add(*(monomial * merged(weight) for monomial, weight in groups.items()))
        rest.append(part**power)
    return merged(constant) * sp.Mul(*rest)
