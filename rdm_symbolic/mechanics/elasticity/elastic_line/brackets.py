"""Sums of singularity functions ⟨x − a⟩ⁿ."""

from collections.abc import Iterable
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra import assembly
from rdm_symbolic.algebra.analysis.calculus import primitive, value_at
from rdm_symbolic.algebra.assembly import added, over, rational
from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.rational import cancel, coefficients, collect, indeterminates
from rdm_symbolic.algebra.written import Bracket, plain, product, scaled, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.frozen import frozen


@frozen
class Term:
    """weight·⟨x − start⟩^power. Only at power 0 may the weight depend on x: a law that is no polynomial."""

    weight: sp.Expr
    start: sp.Expr
    power: int

    @property
    def varies(self) -> bool:
        return self.power == 0 and self.weight.has(X)

    @property
    def regular(self) -> sp.Expr:
        """What it equals beyond its start."""
        return self.weight * Bracket(X, self.start, self.power).opened()


def switched_on(law: sp.Expr, start: sp.Expr) -> list[Term]:
    """law·⟨x − start⟩⁰, with its polynomial part in powers of ⟨x − start⟩."""
    if not law.has(X):
        return [Term(cancel(law), start, 0)] if law is not ZERO else []
    functions = [atom for atom in indeterminates(law) if atom != X and atom.has(X)]
    polynomial = collect(law, functions).get(ONE, ZERO)
    taylor = coefficients(polynomial.xreplace({X: X + start}), X) or []
    rest = [Term(law - polynomial, start, 0)] if functions else []
    return [Term(weight, start, power) for power, weight in enumerate(taylor) if weight != 0] + rest


def integrated(terms: Iterable[Term], work: Work) -> list[Term]:
    result = []
    for term in terms:
        if term.varies:
            found = primitive(term.weight, X, work.facts)
            result += switched_on(found - value_at(found, X, term.start, work.facts), term.start)
        else:
            result.append(
                Term(over(term.weight, rational(max(term.power + 1, 1))), term.start, term.power + 1)
            )
    return result


def multiplied(terms: Iterable[Term], factor: sp.Expr) -> list[Term]:
    return [
        Term(assembly.multiplied([term.weight, factor]), term.start, term.power)
        for term in terms
        if factor is not ZERO
    ]


def filled(terms: Iterable[Term], values: list[Line], work: Work) -> list[Term]:
    return [replace(term, weight=plain(work.resolve(term.weight, values))) for term in terms]


def written(terms: Iterable[Term], work: Work) -> sp.Expr:
    """Like terms are gathered, in the order in which they first come."""
    weights: dict[tuple[sp.Expr, bool], list[sp.Expr]] = {}
    for term in terms:
        weights.setdefault((Bracket(X, term.start, term.power), term.varies), []).append(term.weight)
    return total(
        *(
            product(work.tidy(added(parts)), bracket) if varies else scaled(bracket, work.tidy(added(parts)))
            for (bracket, varies), parts in weights.items()
        )
    )
