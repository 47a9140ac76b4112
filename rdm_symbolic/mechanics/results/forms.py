"""The shortest form of a result about a section, and the greatest of several."""

import sympy as sp

from rdm_symbolic.algebra.analysis.extrema import leaders
from rdm_symbolic.algebra.atoms import ZERO, Approximate
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.rational import cancel, collect, factors, fraction, indeterminates, is_radical
from rdm_symbolic.algebra.tidy import tidy
from rdm_symbolic.algebra.written import Sum, plain, product, size
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.work import Work

_LONGEST_CONJUGATED = 110


def compact(expr: sp.Expr, work: Work) -> sp.Expr:
    """A logarithm stays that of a ratio; among measures, a sum of irrationals is just a number."""
    expr = plain(expr)
    if expr.has(sp.Piecewise):
        return work.tidy(expr)
    if expr.is_number and expr.has(sp.Add) and work.problem.has_units and not expr.is_Rational:
        exact, number = work.tidy(expr), Evaluator({})(expr)
        return (
            exact if not plain(exact).has(sp.Add) else Approximate(number.number) if number.sign() else ZERO
        )
    kept = {atom: sp.Dummy("~", positive=True) for atom in sp.ordered(expr.atoms(sp.log, sp.atan))}
    meanings = {
        stand_in: atom if isinstance(atom, sp.log) else sp.atan(compact(atom.args[0], work), evaluate=False)
        for atom, stand_in in kept.items()
    }
    expr = expr.xreplace(kept)
    forms = [work.tidy(expr), *(tidy(form, work.facts) for form in _with_one_root(expr))]
    if kept and indeterminates(expr) & set(kept.values()) and not fraction(expr)[1].has(*kept.values()):
        groups = collect(expr, kept.values())
        forms.append(sp.Add(*(product(tidy(weight, work.facts), one) for one, weight in groups.items())))
    return min(forms, key=size).xreplace(meanings)


def _with_one_root(expr: sp.Expr) -> list[sp.Expr]:
    """If it has one square root of a sum: with that root left whole, and with it moved above the bar."""
    roots = [atom for atom in indeterminates(expr) if is_radical(atom)]
    if len(roots) != 1 or roots[0].exp.q != 2 or not roots[0].base.is_Add or size(expr) > _LONGEST_CONJUGATED:
        return []
    if any(power > 1 for _, power in factors(roots[0].base)[1]) or expr.has(sp.Abs):
        return []
    top, bottom = fraction(expr)
    conjugate = bottom.xreplace({roots[0]: -roots[0]})
    norm = cancel(bottom * conjugate)
    return [expr, *([cancel(top * conjugate) / norm] if norm != 0 else [])]


def has_storeys(form: sp.Expr, kind: type[sp.Expr] = Sum) -> bool:
    """A fraction in a sum below a bar."""
    below = [power.base for power in form.atoms(sp.Pow) if power.exp.is_negative]
    return any(
        any(power.exp.is_negative for power in base.atoms(sp.Pow))
        or (base.is_Add and any(term.as_coeff_Mul(rational=True)[0].q > 1 for term in base.args))
        for base in below
        if isinstance(base, kind)
    )


def as_term(value: sp.Expr) -> sp.Expr:
    """A pure number is kept apart from its neighbours."""
    return Measured(value, "") if value.is_Rational and value != 0 else value


def unbeaten(values: list[sp.Expr], facts: Facts) -> list[int]:
    """The ranks of those that no other is proved to exceed; of equal ones, the first."""
    front = leaders(range(len(values)), lambda one, other: facts.sign(values[one] - values[other]) in (0, 1))
    if len(front) > 1:  # one that is out of the race may still beat a leader
        front = [
            leader for leader in front if not any(facts.sign(value - values[leader]) == 1 for value in values)
        ]
    return front


def greatest_of(values: list[sp.Expr], facts: Facts) -> int:
    """The rank of the first that no other exceeds. Only the comparisons that matter have to be decided."""
    front = unbeaten(values, facts)
    if len(front) > 1:
        facts.decide(values[front[0]] - values[front[1]])
    return front[0]
