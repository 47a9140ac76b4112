"""Formulas arranged as a teacher would leave them."""

from collections.abc import Sequence
from itertools import combinations

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Approximate, Named, X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.rational import cancel, coefficients, collect, factors, fraction, indeterminates
from rdm_symbolic.algebra.written import is_negative, plain, product, scaled, size, total

_LONGEST_ORIENTED = 12
_LONGEST_SPLIT = 1_500


def tidy(expr: sp.Expr, facts: Facts, families: Sequence[Sequence[sp.Expr]] = ()) -> sp.Expr:
    """Factored, or as a sum over a family of symbols (the loads, say) where that reads better.

    Unknowns each get a term of their own.
    """
    expr = _merge_approximations(plain(expr))
    if expr.is_Atom:
        return expr
    unknowns = [s for s in sp.ordered(expr.free_symbols) if isinstance(s, Named) and not s.is_positive]
    if unknowns and not fraction(expr)[1].has(*unknowns):
        groups = collect(expr, unknowns)
        terms = [product(name, tidy(weight, facts, families)) for name, weight in groups.items()]
        backwards = terms and is_negative(terms[0]) and not is_negative(terms[-1])
        return total(*terms[:: -1 if backwards else 1])
    whole = factored(expr, facts)
    if expr.is_number or not any(part.is_Add and power == 1 for part, power in factors(expr)[1]):
        return whole
    functions = [atom for atom in sp.ordered(indeterminates(expr)) if atom.is_Function and not atom.is_number]
    for family in (*families, functions) if size(whole) < _LONGEST_SPLIT else ():
        groups = collect(expr, family) if indeterminates(expr).intersection(family) else {}
        if len(groups) > 1:
            form = sp.Add(*(factored(name * weight, facts) for name, weight in groups.items()))
            if size(form) <= max(size(whole) + 3, 1.3 * size(whole) * (size(whole) > 50)):
                return form
    return whole


def factored(expr: sp.Expr, facts: Facts) -> sp.Expr:
    """A product of brackets, each turned so as to be positive where that is known."""
    number, parts = factors(expr)
    if expr.is_number and len(parts) == 1 and parts[0][1] == 1 and abs(number).q == 1:
        return sp.expand(expr)
    of_x = [(part, power) for part, power in parts if part.has(X)]
    numeric = all(power > 0 and part.free_symbols == {X} and part.is_polynomial(X) for part, power in of_x)
    if numeric and any(part.is_Add and power == 1 for part, power in of_x):
        polynomial = sp.expand(sp.Mul(number, *(part**power for part, power in of_x)))
        return product(factored(cancel(expr / polynomial), facts), polynomial)
    kept = []
    for cosine in (part - 1 for part, _ in parts if isinstance(part - 1, sp.cos)):  # 1 − cos² is sin²
        powers = dict(parts)
        if (n := powers[cosine + 1]) == powers.get(cosine - 1):
            parts = (
                *((p, k) for p, k in parts if p not in (cosine + 1, cosine - 1)),
                (sp.sin(cosine.args[0]), 2 * n),
            )
            number *= (-1) ** (n % 2)
    for part, power in _with_whole_binomials(parts):
        if part.is_Add and _reads_backwards(part, facts):
            part, number = -part, number * (-1) ** (power % 2)
        kept.append(_collected(part, facts) ** power)
    return product(number, *kept)


def _with_whole_binomials(parts: Sequence[tuple[sp.Expr, int]]) -> Sequence[tuple[sp.Expr, int]]:
    """D⁴ − d⁴ and a³ + b³ read better than their factors."""
    short = [(part, power) for part, power in parts if part.is_Add and len(part.args) <= 3][:6]
    for group in (*combinations(short, 3), *combinations(short, 2)):
        lengths = sorted(len(part.args) for part, _ in group)
        if lengths in ([2, 2, 2], [2, 3]) and len({power for _, power in group}) == 1:
            whole = cancel(sp.Mul(*(part for part, _ in group)))
            if whole.is_Add and len(whole.args) == 2:
                return [*(one for one in parts if one not in group), (whole, group[0][1])]
    return parts


def by_powers(expr: sp.Expr, facts: Facts, variable: sp.Expr = X) -> sp.Expr:
    """One term for each power or function of the variable: the form in which one integrates."""
    expr = plain(expr)
    functions = [atom for atom in sp.ordered(indeterminates(expr)) if atom != variable and atom.has(variable)]
    return total(
        *(
            scaled(product(power, function), tidy(weight, facts))
            for function, rational in collect(expr, functions).items()
            for power, weight in _simple_terms(rational, variable, facts)
        )
    )


def _simple_terms(rational: sp.Expr, variable: sp.Expr, facts: Facts) -> list[tuple[sp.Expr, sp.Expr]]:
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


def _collected(part: sp.Expr, facts: Facts) -> sp.Expr:
    """A long bracket in powers of x, where that is shorter."""
    if part.is_Add and len(part.args) > 4 and part.has(X):
        groups = collect(part, [X])
        if not any(weight.has(X) for weight in groups.values()):
            form = sp.Add(*(product(factored(weight, facts), power) for power, weight in groups.items()))
            return form if size(form) < size(part) else part
    return part


def _reads_backwards(part: sp.Expr, facts: Facts) -> bool:
    sign = facts.sign(part) if len(part.args) <= _LONGEST_ORIENTED else None
    if sign is not None:
        return sign < 0
    highest = (coefficients(part, X) or [ONE])[-1]
    if part.has(X) and (sign := facts.sign(highest)) is not None:
        return sign < 0
    return 2 * sum(term.could_extract_minus_sign() for term in part.args) > len(part.args)


def _merge_approximations(expr: sp.Expr) -> sp.Expr:
    """One approximate number for each coefficient that holds any."""
    if not expr.has(Approximate):
        return expr
    if expr.is_number:
        value = Evaluator({})(expr)
        return Approximate(value.number) if value.sign() else sp.S.Zero
    number, parts = factors(expr)
    constant = sp.Mul(number, *(part**power for part, power in parts if part.is_number))
    rest = []
    for part, power in parts:
        if part.is_Add and part.has(Approximate) and not part.is_number:
            groups = collect(part, [atom for atom in indeterminates(part) if not atom.is_number])
            part = sp.Add(*(monomial * _merge_approximations(weight) for monomial, weight in groups.items()))
        rest.append(ONE if part.is_number else part**power)
    return _merge_approximations(constant) * sp.Mul(*rest)
