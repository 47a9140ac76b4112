"""The forms of a line as the page shows them: a law with its labels replaced, its integrals, its tidy value."""

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import NoPrimitive, canonical, definite, primitive, value_at
from rdm_symbolic.algebra.assembly import derivative, is_monomial, raised
from rdm_symbolic.algebra.atoms import ZERO, Approximate, Named, X
from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.facts import Along, Facts
from rdm_symbolic.algebra.ratio import Ratio
from rdm_symbolic.algebra.rational import Field, indeterminates
from rdm_symbolic.algebra.tidy import Families, by_powers, tidy, tidy_ratio
from rdm_symbolic.algebra.written import (
    Between,
    Bracket,
    Partial,
    atoms_of,
    is_negative,
    plain,
    product,
    rewritten,
    size,
)
from rdm_symbolic.derivation.definitions import Definitions
from rdm_symbolic.derivation.labels import Of, Piece, unmeasured
from rdm_symbolic.derivation.steps import Line

LONGEST_INTERMEDIATE = 130
_MOST_INTEGRALS_SHOWN = 4


@dataclass
class Forms:
    """What is known at one moment of the work. `stations` ranks the abscissas of a straight beam's points."""

    known: Facts
    given: tuple[sp.Expr, ...]
    families: Families
    stations: dict[sp.Expr, int]
    has_quadrature: bool = False

    @cached_property
    def facts(self) -> Facts:
        return self.known.assuming(*self.given)

    def _signs(self, piece: Piece | None, has_x: bool) -> Facts | Along:
        if piece is None and self.stations and has_x and not any(c.has(X) for c in self.given):
            first, *_, last = self.stations
            piece = Piece(first, last)
        return Along(self.facts, piece.lower, piece.upper) if piece else self.facts

    def tidy(self, expr: sp.Expr, piece: Piece | None = None) -> sp.Expr:
        expr = plain(expr)
        if expr.is_Matrix:
            return expr.applyfunc(self.tidy)
        if is_monomial(expr):
            return expr
        signs = self._signs(piece, expr.has(X))
        if any(atom.args for atom in indeterminates(expr)):
            if expr.has(sp.Piecewise):
                piece = Piece(signs.lower, signs.upper) if isinstance(signs, Along) else None
                return sp.Piecewise(
                    *((self.tidy(part, piece), when) for part, when in folded(expr)), evaluate=False
                )
            expr = canonical(expr, signs)
        return tidy(expr, signs, self.families)

    def written(self, field: Field, ratio: Ratio, piece: Piece | None = None) -> sp.Expr:
        return tidy_ratio(field, ratio, self._signs(piece, X in field.index), self.families)

    def of_law(self, law: sp.Expr, definitions: Definitions, piece: Piece | None) -> list[sp.Expr]:
        """With the problem's terms, then with its derivatives and its integrals worked out."""
        forms = [self.resolve(law, definitions)]
        if forms[0].has(Partial):
            forms.append(rewritten(forms[0], {d: self.tidy(d) for d in forms[0].atoms(Partial)}))
        if forms[-1].has(sp.Integral):
            inside = Forms(
                self.known, (*self.given, *(piece.bounds if piece else ())), self.families, self.stations
            )
            forms += inside.integrated(forms[-1])
            self.has_quadrature |= inside.has_quadrature
        return forms

    def resolve(self, expr: sp.Expr, definitions: Definitions) -> sp.Expr:
        meanings = {}
        for label in atoms_of(expr, Of | Named):
            if found := definitions.find(label):
                meanings[label] = self.resolve(self._meaning(label, *found), definitions)
        return rewritten(expr, meanings)

    def _meaning(self, label: sp.Expr, line: Line, derivatives: int) -> sp.Expr:
        formula = line.members[-1]
        formula = product(unmeasured(formula), raised(line.scale, -1))
        if not isinstance(label, Of) or label == line.name:
            return formula
        if piece := label.piece:
            opened = {b: b.opened() if self.has_begun(b, piece) else ZERO for b in atoms_of(formula, Bracket)}
            formula = rewritten(formula, opened)
        for _ in range(derivatives):
            formula = derivative(plain(formula), X)
        if label.at == X:
            return formula
        value = rewritten(formula, {X: label.at})
        if any(atom.args for atom in indeterminates(plain(value))) or value.has(sp.nan, sp.zoo):
            facts = self.facts.assuming(*piece.bounds) if piece else self.facts
            return value_at(plain(formula), X, label.at, facts)
        return value

    def has_begun(self, bracket: sp.Expr, piece: Piece) -> bool:
        here, start = self.stations.get(piece.lower), self.stations.get(bracket.args[1])
        if here is not None and start is not None:
            return here >= start
        return self.facts.decide(piece.lower - bracket.args[1]) >= 0

    def integrated(self, expr: sp.Expr) -> list[sp.Expr]:
        """With primitives between their bounds, then with the values of the integrals."""
        integrals = list(expr.atoms(sp.Integral))
        values = {integral: definite(integral, self._facts_around(integral)) for integral in integrals}
        self.has_quadrature |= any(v.has(Approximate) and not i.has(Approximate) for i, v in values.items())
        if len(integrals) <= _MOST_INTEGRALS_SHOWN:
            values = {integral: self.tidy(value) for integral, value in values.items()}
        forms = [rewritten(expr, values)]
        if len(integrals) == 1 and (between := self._between(integrals[0])) is not None:
            forms.insert(0, rewritten(expr, {integrals[0]: between}))
        return forms

    def _facts_around(self, integral: sp.Integral) -> Facts:
        return self.known.assuming(*(c for c in self.given if not c.has(integral.limits[0][0])))

    def _between(self, integral: sp.Integral) -> sp.Expr | None:
        ((variable, lower, upper),) = integral.limits
        facts = self._facts_around(integral)
        inside = facts.within(
            variable, *((lower, upper) if facts.sign(upper - lower) != -1 else (upper, lower))
        )
        sign = -1 if is_negative(integral.function) else 1  # the page takes it out of the integral
        try:
            found = sign * primitive(plain(integral.function), variable, inside)
        except NoPrimitive:
            return None
        shown = Between(by_powers(found, inside, variable) if found.is_Add else found, variable, lower, upper)
        fits = size(shown) < LONGEST_INTERMEDIATE / 2 and not plain(shown).has(sp.nan, sp.zoo)
        return product(sign, shown) if fits else None
