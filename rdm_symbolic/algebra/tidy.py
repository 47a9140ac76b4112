"""Formulas arranged as a teacher would leave them."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Approximate, Named, X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.rational import cancel, coefficients, collect, factors, indeterminates
from rdm_symbolic.algebra.written import plain, product, size, total

_LONGEST_ORIENTED = 12


def tidy(expr: sp.Expr, facts: Facts) -> sp.Expr:
    """The shortest of a few arrangements. Unknowns each get a term of their own."""
    expr = _merge_approximations(plain(expr))
    if expr.is_Atom:
        return expr
    unknowns = [s for s in sp.ordered(expr.free_symbols) if isinstance(s, Named) and not s.is_positive]
    if unknowns:
        groups = collect(expr, unknowns)
        return total(*(product(name, tidy(weight, facts)) for name, weight in groups.items()))
    whole = factored(expr, facts)
    if size(whole) <= 12 or expr.is_number:
        return whole
    return min([whole, *_split_forms(expr, facts)], key=lambda form: size(form) + 2 * (form is not whole))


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
    for part, power in parts:
        if part.is_Add and _reads_backwards(part, facts):
            part, number = -part, number * (-1) ** (power % 2)
        kept.append(_collected(part, facts) ** power)
    return product(number, *kept)


def by_powers(expr: sp.Expr, facts: Facts, variable: sp.Expr = X) -> sp.Expr:
    """One term for each power or function of the variable: the form in which one integrates."""
    expr = plain(expr)
    moving = [atom for atom in sp.ordered(indeterminates(expr)) if atom.has(variable)]
    groups = collect(expr, moving[::-1])
    return total(*(product(tidy(weight, facts), monomial) for monomial, weight in groups.items()))


def _split_forms(expr: sp.Expr, facts: Facts) -> list[sp.Expr]:
    """Sums with one term per load, and per function such as a sine or a logarithm."""
    sums = [part for part, power in factors(expr)[1] if part.is_Add and power == 1]
    if not sums:
        return []
    longest = max(sums, key=size)
    terms = [indeterminates(term) for term in longest.args]
    functions = [
        atom for atom in sp.ordered(indeterminates(longest)) if atom.is_Function and not atom.is_number
    ]
    loads: list[sp.Expr] = []
    for symbol in sorted(longest.free_symbols - {X}, key=lambda s: (sum(s in t for t in terms), s.name)):
        apart = not any(symbol in term and term.intersection(loads) for term in terms)
        if apart and len(coefficients(longest, symbol) or ()) == 2:
            loads.append(symbol)
    forms = []
    for chosen in (loads, functions):
        groups = collect(expr, chosen) if chosen and size(longest) < 600 else {}
        if len(groups) > 1:
            forms.append(sp.Add(*(product(name, factored(weight, facts)) for name, weight in groups.items())))
    return forms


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
