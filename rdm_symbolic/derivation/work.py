"""The blackboard. Each move computes a line from earlier ones; `say` writes lines into the derivation."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Approximate, Named, X
from rdm_symbolic.algebra.calculus import NoPrimitive, canonical, definite, primitive, value_at
from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.names import spelling_key
from rdm_symbolic.algebra.rational import indeterminates
from rdm_symbolic.algebra.tidy import by_powers, tidy
from rdm_symbolic.algebra.written import (
    Between,
    Bracket,
    Partial,
    factors_of,
    is_negative,
    plain,
    product,
    rewritten,
    scaled,
    size,
    terms_of,
    total,
)
from rdm_symbolic.derivation.definitions import Definitions
from rdm_symbolic.derivation.labels import Measured, Of, Piece
from rdm_symbolic.derivation.scene import Scene
from rdm_symbolic.derivation.steps import Derivation, Kind, Line, Step, Table
from rdm_symbolic.model.problem import Problem, Role

_LONGEST_INTERMEDIATE = 130
_MOST_INTEGRALS_SHOWN = 4


class Work:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.derivation = Derivation(problem, problem.facts)
        self.given: tuple[sp.Expr, ...] = ()
        self.in_aside, self.is_illustrated = False, True
        self._has_quadrature = False
        causes = (Role.LOAD, Role.SETTLEMENT, Role.THERMAL)
        self._families = [
            [symbol for symbol, role in problem.roles.items() if role in roles]
            for roles in (causes, (Role.SPRING, Role.MATERIAL, Role.SECTION))
        ]
        self._step_of: dict[Line, int] = {}
        defaults = set.intersection(
            *[set(member.defaulted) for member in problem.structure.members] or [set()]
        )
        self._taken = {spelling_key(symbol.name) for symbol in problem.roles if symbol.name not in defaults}

    @property
    def facts(self) -> Facts:
        return self.derivation.facts.assuming(*self.given)

    @property
    def draws(self) -> bool:
        return self.is_illustrated and not self.in_aside

    def assuming(self, *positive: sp.Expr) -> AbstractContextManager[None]:
        return self.only((*self.given, *positive))

    @contextmanager
    def only(self, given: tuple[sp.Expr, ...]) -> Iterator[None]:
        saved, self.given = self.given, given
        try:
            yield
        finally:
            self.given = saved

    @contextmanager
    def aside(self) -> Iterator[None]:
        """An auxiliary problem: its steps are details."""
        saved, self.in_aside = self.in_aside, True
        try:
            yield
        finally:
            self.in_aside = saved

    def unused(self, *names: str) -> str:
        """The first of these names that the user has not taken, primed if need be."""
        return next((name for name in names if spelling_key(name) not in self._taken), names[0] + "'")

    def unknown(self, *names: str) -> sp.Expr:
        return Named(self.unused(*names), real=True)

    def say(
        self,
        key: str,
        *lines: Line,
        figure: Scene | None = None,
        detail: bool = False,
        table: Table | None = None,
        **arguments: Any,
    ) -> None:
        self._step_of.update(dict.fromkeys(lines, len(self.derivation.steps)))
        self.derivation.steps.append(
            Step(key, arguments, lines, figure, detail or self.in_aside, table=table)
        )
        if self._has_quadrature and lines:
            self._has_quadrature = False
            self.say("quadrature")

    def heading(self, key: str, level: int = 2, **arguments: Any) -> None:
        self.derivation.steps.append(Step(key, arguments, detail=self.in_aside, level=level))

    def has_announced(self, method: str) -> bool:
        """Whether the question's heading has just named this method. An aside has no headings."""
        last = next((step for step in self.derivation.steps[::-1] if not step.key.startswith("own-")), None)
        return self.in_aside or (last is not None and last.level == 1 and last.arguments["method"] == method)

    def step_of(self, line: Line) -> int | None:
        """The rank of the step that holds a line, once it is written."""
        return self._step_of.get(line)

    def tidy(self, expr: sp.Expr, piece: Piece | None = None) -> sp.Expr:
        expr, structure = plain(expr), self.problem.structure
        if expr.is_Matrix:
            return expr.applyfunc(self.tidy)
        if piece is None and structure.straight and expr.has(X) and not any(c.has(X) for c in self.given):
            piece = Piece(structure.points[0].x, structure.points[-1].x)
        facts = self.facts.assuming(*piece.bounds) if piece else self.facts
        if expr.has(sp.Piecewise):
            return sp.Piecewise(
                *((self.tidy(part, piece), when) for part, when in folded(expr)), evaluate=False
            )
        if any(atom.args for atom in indeterminates(expr)):
            expr = canonical(expr, facts)
        return tidy(expr, facts, self._families)

    def line(
        self, name: sp.Expr | None, *members: sp.Expr, kind: Kind = Kind.PREMISE, **details: Any
    ) -> Line:
        """A line as given. A function of x is taken on its own piece."""
        piece = _piece_of(name)
        given = (*self.given, *(piece.bounds if piece else ()))
        details["uses"] = tuple(details.get("uses", ()))
        return Line(name, tuple(dict.fromkeys(members[::-1]))[::-1], kind, given=given, **details)

    def resolve(self, expr: sp.Expr, uses: Iterable[Line]) -> sp.Expr:
        """The expression with each label replaced by what the lines used say of it."""
        return self._resolve(expr, Definitions(uses))

    def _resolve(self, expr: sp.Expr, definitions: Definitions) -> sp.Expr:
        meanings = {}
        for label in expr.atoms(Of, Named):
            if found := definitions.find(label):
                meanings[label] = self._resolve(self._meaning(label, *found), definitions)
        return rewritten(expr, meanings)

    def _meaning(self, label: sp.Expr, line: Line, derivatives: int) -> sp.Expr:
        formula = line.members[-1]
        formula = product(formula.args[0] if isinstance(formula, Measured) else formula, 1 / line.scale)
        if not isinstance(label, Of) or label == line.name:
            return formula
        if piece := label.piece:
            opened = {b: b.opened() if self._has_begun(b, piece) else ZERO for b in formula.atoms(Bracket)}
            formula = rewritten(formula, opened)
        if derivatives:
            formula = sp.diff(plain(formula), X, derivatives)
        if label.at == X:
            return formula
        value = rewritten(formula, {X: label.at})
        if any(atom.args for atom in indeterminates(plain(value))) or value.has(sp.nan, sp.zoo):
            facts = self.facts.assuming(*piece.bounds) if piece else self.facts
            return value_at(plain(formula), X, label.at, facts)
        return value

    def _has_begun(self, bracket: sp.Expr, piece: Piece) -> bool:
        return self.facts.decide(piece.lower - bracket.args[1]) >= 0

    def follow(
        self,
        name: sp.Expr,
        law: sp.Expr,
        uses: Iterable[Line] = (),
        scale: sp.Expr = ONE,
        brief: bool = False,
    ) -> Line:
        """A law, then (unless `brief`) the law with this problem's terms, then its value."""
        uses = tuple(uses)
        piece = _piece_of(name)
        forms = [self.resolve(law, uses)]
        if forms[0].has(Partial):
            forms.append(rewritten(forms[0], {d: self.tidy(d) for d in forms[0].atoms(Partial)}))
        if forms[-1].has(sp.Integral):
            with self.assuming(*(piece.bounds if piece else ())):
                forms += self._integrated(forms[-1])
        shown = [form for form in forms if size(form) <= _LONGEST_INTERMEDIATE and not brief]
        kind = (
            Kind.DERIVATIVE
            if law.has(Partial) or any(label.order for label in law.atoms(Of) if label.at == X)
            else Kind.PREMISE
        )
        return self.line(name, law, *shown, self.tidy(forms[-1], piece), kind=kind, uses=uses, scale=scale)

    def _integrated(self, expr: sp.Expr) -> list[sp.Expr]:
        """With primitives between their bounds, then with the values of the integrals."""
        integrals = list(expr.atoms(sp.Integral))
        values = {integral: definite(integral, self._facts_around(integral)) for integral in integrals}
        self._has_quadrature |= any(v.has(Approximate) and not i.has(Approximate) for i, v in values.items())
        if len(integrals) <= _MOST_INTEGRALS_SHOWN:
            values = {integral: self.tidy(value) for integral, value in values.items()}
        forms = [rewritten(expr, values)]
        if len(integrals) == 1 and (between := self._between(integrals[0])) is not None:
            forms.insert(0, rewritten(expr, {integrals[0]: between}))
        return forms

    def _facts_around(self, integral: sp.Integral) -> Facts:
        return self.derivation.facts.assuming(*(c for c in self.given if not c.has(integral.limits[0][0])))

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
        fits = size(shown) < _LONGEST_INTERMEDIATE / 2 and not plain(shown).has(sp.nan, sp.zoo)
        return product(sign, shown) if fits else None

    def substitute(self, name: sp.Expr, uses: Iterable[Line], show: bool = True) -> Line:
        """What the lines used give for a name that they define."""
        uses = tuple(uses)
        filled = self.resolve(name, uses)
        value = self.tidy(filled, _piece_of(name))
        worth_showing = show and size(value) + 3 < size(filled) <= _LONGEST_INTERMEDIATE
        return self.line(name, *[filled] * worth_showing, value, kind=Kind.SUBSTITUTION, uses=uses)

    def integrate(self, name: Of, source: Line, constant: sp.Expr) -> Line:
        """A primitive of a line, term by term."""
        facts = self.facts.assuming(*source.given)
        terms = []
        for term in terms_of(source.members[-1]):
            weight, moving = _apart(term)
            found = primitive(moving, X, facts)
            terms.append(
                product(weight, found) if not found.is_Add else scaled(weight, by_powers(found, facts))
            )
        law = (product(source.scale, source.name),)
        return self.line(
            name, total(*terms, constant), kind=Kind.INTEGRAL, uses=[source], scale=source.scale, law=law
        )

    def equate(
        self,
        left: sp.Expr,
        right: sp.Expr,
        uses: Iterable[Line],
        scale: sp.Expr = ONE,
        gathered: bool = False,
    ) -> Line:
        """A condition in labels, and the equation that it gives, times `scale`.

        When `gathered`, the unknowns are all brought to the left and the data to the right.
        """
        uses = tuple(uses)
        sides = [scale * plain(self._integrated(self.resolve(side, uses))[-1]) for side in (left, right)]
        if gathered:
            residual = sides[0] - sides[1]
            data = residual.xreplace({name: ZERO for name in residual.atoms(Named) if not name.is_positive})
            sides = [residual - data, -data]
        return Line(None, tuple(map(self.tidy, sides)), Kind.EQUATION, uses, scale, (left, right), self.given)

    def equation(self, *members: sp.Expr) -> Line:
        """A law written directly in the problem's terms. The last member is the other side."""
        return Line(None, members, Kind.EQUATION, given=self.given)

    def solve(self, equations: Sequence[Line], unknowns: Sequence[sp.Expr]) -> list[Line]:
        """One line for each unknown. The equations must fix them all."""
        found = eliminate([equation.residual for equation in equations], unknowns)
        if found.free or found.leftovers:
            raise ArithmeticError(f"the equations do not fix {unknowns}")
        return [
            self.line(u, self.tidy(found.solved[u]), kind=Kind.SOLUTION, uses=equations) for u in unknowns
        ]

    def recall(self, line: Line) -> Line:
        """A result found earlier, written again."""
        value = product(line.members[-1], 1 / line.scale)
        return replace(self.line(line.name, value, kind=Kind.SUBSTITUTION, uses=[line]), given=line.given)


def _piece_of(name: sp.Expr | None) -> Piece | None:
    return name.piece if isinstance(name, Of) and name.at == X else None


def _apart(term: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """A written term as its constant factor, still written, and the rest."""
    parts = factors_of(term)
    return product(*(p for p in parts if not p.has(X))), plain(sp.Mul(*(p for p in parts if p.has(X))))
