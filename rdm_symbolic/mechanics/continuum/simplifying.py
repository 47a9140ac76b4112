"""The shortest form of a field, with sin² + cos² = 1 taken into account."""

import random
from collections.abc import Iterator

import sympy as sp
from sympy.simplify.fu import TR8

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.calculus import canonical, square_root
from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable
from rdm_symbolic.algebra.rational import collect, factors, fraction, indeterminates, is_radical
from rdm_symbolic.algebra.tidy import factored, tidy
from rdm_symbolic.algebra.written import factors_of, is_negative, plain, product, rewritten, size
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import LimitError
from rdm_symbolic.model.problem import Role

_LONGEST_REWRITTEN = 1_500
_LONGEST_LINEARISED = 200
_MOST_REGROUPED = 12
_ZERO_TESTS = 4


def simplified(expr: sp.Expr, work: Work) -> sp.Expr:
    return min((neat(form, work) for form in _forms(plain(expr), work.facts)), key=size)


def neat(expr: sp.Expr, work: Work) -> sp.Expr:
    """Factored, unless one term for each cause spares a common denominator. A matrix is taken entry by entry."""
    expr, facts = plain(expr), work.facts
    if expr.is_Matrix:
        return expr.applyfunc(lambda entry: neat(entry, work))
    if expr.has(sp.Piecewise):
        return sp.Piecewise(*((neat(value, work), when) for value, when in folded(expr)), evaluate=False)
    if any(atom.args for atom in indeterminates(expr)):
        expr = canonical(expr, facts)
    causes = [symbol for symbol, role in work.problem.roles.items() if role in (Role.LOAD, Role.THERMAL)]
    form = tidy(expr, facts)
    if not expr.is_number and size(form) < _LONGEST_REWRITTEN:
        split = tidy(expr, facts, [causes])
        denominators = {fraction(plain(term))[1].as_coeff_Mul()[1] for term in sp.Add.make_args(split)}
        if len(denominators) > 1 or 1.3 * size(split) < size(form):
            form = split
    return _with_squares(_turned(form, facts), facts)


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
            forms = (sp.Add(*(plain(factored(half, facts)) for half in pair)) for pair in halves)
            better[base] = min([base, *forms], key=size)
    return rewritten(expr, better)


def root_of(square: sp.Expr, work: Work) -> sp.Expr:
    """The square root of what is known not to be negative."""
    roots = (square_root(form, work.facts) for form in _forms(plain(square), work.facts))
    return min((neat(root, work) for root in roots), key=size)


def derivative(expr: sp.Expr, variables: tuple[sp.Expr, ...], facts: Facts) -> sp.Expr:
    found = sp.diff(canonical(expr, facts) if expr.has(sp.Abs) else expr, *variables)
    if found.has(sp.sign, sp.DiracDelta, sp.Derivative):
        raise LimitError(
            "the field has a kink where Abs(…) vanishes, so it has no derivative there",
            "study each side in a problem of its own",
        )
    return found


def _forms(expr: sp.Expr, facts: Facts) -> Iterator[sp.Expr]:
    functions = [atom for atom in indeterminates(expr) if atom.args and not atom.is_Pow]
    if any(not power.exp.is_number for power in expr.atoms(sp.Pow)):
        expr = sp.expand_power_exp(expr)
    elif not functions:
        yield expr
        return
    if _vanishes(expr, facts):
        yield ZERO
        return
    yield expr
    if not expr.has(sp.sin, sp.cos, sp.tan) or expr.has(sp.acos) or size(expr) > _LONGEST_REWRITTEN:
        return
    expr = expr.replace(sp.tan, lambda angle: sp.sin(angle) / sp.cos(angle))
    for start in dict.fromkeys([expr, sp.expand_trig(expr)]):
        top, bottom = fraction(start)
        for dropped, kept in ((sp.cos, sp.sin), (sp.sin, sp.cos)):
            yield _paired(_without_squares(top, dropped, kept) / _without_squares(bottom, dropped, kept))
    if size(expr) < _LONGEST_LINEARISED and any(wave.args[0].is_Mul for wave in expr.atoms(sp.sin, sp.cos)):
        top, bottom = fraction(expr)
        yield TR8(top) / bottom  # a field given with cos 2θ keeps its multiple angles


def _vanishes(expr: sp.Expr, facts: Facts) -> bool:
    """An analytic function that is zero to 40 digits at random points is zero, whatever identity makes it so."""
    if expr.has(sp.Abs, sp.Piecewise, sp.asin, sp.acos, sp.atan) or any(
        not (power.exp.is_Integer or power.base.is_positive) for power in expr.atoms(sp.Pow)
    ):
        return False
    chance = random.Random(0)
    try:
        points = (facts.sample(expr.free_symbols, chance) for _ in range(_ZERO_TESTS))
        return all(point is not None and _is_cancellation(expr, Evaluator(point)) for point in points)
    except NotEvaluable:
        return False


def _is_cancellation(expr: sp.Expr, evaluator: Evaluator) -> bool:
    """Zero, and not merely small because one of its functions is."""
    return evaluator(expr).sign() == 0 and all(evaluator(f).sign() for f in expr.atoms(sp.Function))


def _without_squares(polynomial: sp.Expr, dropped: type, kept: type) -> sp.Expr:
    for wave in sp.ordered(atom for atom in indeterminates(polynomial) if isinstance(atom, dropped)):
        terms = []
        for monomial, weight in collect(polynomial, [wave]).items():
            pairs, odd = divmod(0 if monomial == 1 else int(monomial.as_base_exp()[1]), 2)
            terms.append(weight * wave**odd * (1 - kept(*wave.args) ** 2) ** pairs)
        polynomial = sp.Add(*terms)
    return polynomial


def _paired(expr: sp.Expr) -> sp.Expr:
    """With the factors (sin u − 1)(sin u + 1) written −cos² u, and likewise for the cosine."""
    number, parts = factors(expr)
    powers = dict(parts)
    for wave in sp.ordered(expr.atoms(sp.sin, sp.cos)):
        below, above = powers.get(wave - 1, 0), powers.get(wave + 1, 0)
        if below * above > 0:
            common, other = min(below, above, key=abs), sp.cos if isinstance(wave, sp.sin) else sp.sin
            powers[wave - 1], powers[wave + 1] = below - common, above - common
            number *= (-(other(*wave.args) ** 2)) ** common
    return sp.Mul(number, *(part**power for part, power in powers.items()))
