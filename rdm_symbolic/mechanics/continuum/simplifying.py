"""A field, a root or a derivative in the form that reads best."""

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical, square_root
from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import collect, fraction, indeterminates, is_radical
from rdm_symbolic.algebra.tidy import factored, tidy
from rdm_symbolic.algebra.written import factors_of, is_negative, plain, product, rewritten, size, total
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.mechanics.continuum.identities import Sines, forms
from rdm_symbolic.model.problem import Role

_LONGEST_SPLIT = 1_500
_MOST_REGROUPED = 12
_SHORTEST_GROUPED = 45


def simplified(expr: sp.Expr, work: Work) -> sp.Expr:
    """The form in which it came is kept, unless another is clearly shorter."""
    given, *others = dict.fromkeys(forms(plain(expr), work.facts))
    first = neat(given, work)
    shortest = neat(min(others, key=size), work) if others else first
    return shortest if size(shortest) < 0.8 * size(first) or plain(shortest).is_number else first


def neat(expr: sp.Expr, work: Work) -> sp.Expr:
    """Factored, unless one term for each cause spares a common denominator. A matrix is taken entry by entry."""
    expr, facts = plain(expr), work.facts
    if expr.is_Matrix:
        return expr.applyfunc(lambda entry: neat(entry, work))
    if expr.has(sp.Piecewise):
        return sp.Piecewise(*((neat(value, work), when) for value, when in folded(expr)), evaluate=False)
    sines = Sines(expr, facts)
    expr = sines.hidden(expr)
    if any(atom.args for atom in indeterminates(expr)):
        expr = canonical(expr, facts)
    causes = [symbol for symbol, role in work.problem.roles.items() if role in (Role.LOAD, Role.THERMAL)]
    form = tidy(expr, facts)
    if not expr.is_number and size(form) < _LONGEST_SPLIT:
        split = tidy(expr, facts, [causes])
        denominators = {fraction(plain(term))[1].as_coeff_Mul()[1] for term in sp.Add.make_args(split)}
        if len(denominators) > 1 or 1.3 * size(split) < size(form):
            form = split
        if size(form) > _SHORTEST_GROUPED:
            form = min(form, _by_weights(expr, causes, facts), key=size)
    return sines.restored(_with_squares(_turned(form, facts), facts))


def _by_weights(expr: sp.Expr, causes: list[sp.Expr], facts: Facts) -> sp.Expr:
    """One term for all the products of causes that have the same coefficient: (a² + b² + c²)/(2E)."""
    groups: dict[sp.Expr, list[sp.Expr]] = {}
    for monomial, weight in collect(expr, causes).items():
        groups.setdefault(weight, []).append(monomial)
    return total(*(product(factored(weight, facts), sp.Add(*alike)) for weight, alike in groups.items()))


def _turned(form: sp.Expr, facts: Facts) -> sp.Expr:
    """(a − b)/E rather than −(b − a)/E, when the sign of the bracket is open."""
    parts = factors_of(form)
    for part in parts if is_negative(form) else ():
        if part.is_Add and facts.sign(part) is None and any(map(is_negative, part.args)):
            return product(-1, -part, *(other for other in parts if other is not part))
    return form


def _with_squares(expr: sp.Expr, facts: Facts) -> sp.Expr:
    """(a − b)² + 4t² rather than its expansion, under a root."""
    better = {}
    for base in {root.base for root in expr.atoms(sp.Pow) if is_radical(root) and root.base.is_Add}:
        if len(base.args) <= _MOST_REGROUPED and base.is_polynomial() and not base.is_number:
            halves = (base.as_independent(symbol, as_Add=True) for symbol in sp.ordered(base.free_symbols))
            sums = (sp.Add(*(plain(factored(half, facts)) for half in pair)) for pair in halves)
            better[base] = min([base, *sums], key=size)
    return rewritten(expr, better)


def root_of(square: sp.Expr, work: Work) -> sp.Expr:
    """The square root of what is known not to be negative."""
    roots = []
    for form in dict.fromkeys(forms(plain(square), work.facts)):
        sines = Sines(form, work.facts)
        roots.append(neat(sines.restored(square_root(sines.hidden(form), work.facts)), work))
    return min(roots, key=size)


def derivative(expr: sp.Expr, variables: tuple[sp.Expr, ...], facts: Facts) -> sp.Expr:
    found = sp.diff(canonical(expr, facts) if expr.has(sp.Abs) else expr, *variables)
    if found.has(sp.sign, sp.DiracDelta, sp.Derivative):
        raise beyond_limit("field-kink-where-abs")
    return found
