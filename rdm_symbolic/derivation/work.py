"""The blackboard. Each move computes a line from earlier ones; `say` writes lines into the derivation."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import power_primitive, primitive
from rdm_symbolic.algebra.assembly import multiplied, raised
from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X, is_unknown
from rdm_symbolic.algebra.linear import eliminate, only_solution, simplest_first
from rdm_symbolic.algebra.ratio import Ratio, without
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.tidy import by_powers, merged
from rdm_symbolic.algebra.written import Partial, factors_of, plain, product, scaled, size, terms_of, total
from rdm_symbolic.budget import check_time
from rdm_symbolic.derivation.definitions import Definitions
from rdm_symbolic.derivation.exact import Members, Ring, Valuation
from rdm_symbolic.derivation.forms import LONGEST_INTERMEDIATE, Forms
from rdm_symbolic.derivation.labels import Of, Piece
from rdm_symbolic.derivation.record import Record
from rdm_symbolic.derivation.steps import Kind, Line, measured
from rdm_symbolic.model.problem import Problem, Role


class Work(Record):
    """The blackboard of one problem: its steps so far, and the moves that add to them."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        causes = (Role.LOAD, Role.SETTLEMENT, Role.THERMAL)
        self._families = [
            [symbol for symbol, role in problem.roles.items() if role in roles]
            for roles in (causes, (Role.SPRING, Role.MATERIAL, Role.SECTION))
        ]
        points = problem.structure.points if problem.structure.straight else ()
        self._stations, self._ring = (
            {point.x: rank for rank, point in enumerate(points)},
            Ring(3 * len(points)),
        )

    def _forms(self) -> Forms:
        return Forms(self.derivation.facts, self.given, self._families, self._stations)

    def _exactly(
        self, definitions: Definitions, compute: Callable[[Valuation], list[Ratio]]
    ) -> list[Ratio] | None:
        return self._ring.attempt(
            lambda: compute(Valuation(self._ring, definitions, self._forms().has_begun))
        )

    def tidy(self, expr: sp.Expr, piece: Piece | None = None) -> sp.Expr:
        return self._forms().tidy(expr, piece)

    def line(
        self, name: sp.Expr | None, *members: sp.Expr, kind: Kind = Kind.PREMISE, **details: Any
    ) -> Line:
        """A line as given. A function of x is taken on its own piece."""
        return self._line(name, tuple(dict.fromkeys(members[::-1]))[::-1], kind, **details)

    def _line(self, name: sp.Expr | None, members: Sequence[sp.Expr], kind: Kind, **details: Any) -> Line:
        check_time()
        piece = _piece_of(name)
        details["uses"] = tuple(details.get("uses", ()))
        return Line(name, members, kind, given=(*self.given, *(piece.bounds if piece else ())), **details)

    def resolve(self, expr: sp.Expr, uses: Iterable[Line]) -> sp.Expr:
        """The expression with each label replaced by what the lines used say of it."""
        return self._forms().resolve(expr, Definitions(uses))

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
        forms, definitions, piece = self._forms(), Definitions(uses), _piece_of(name)
        kind = Kind.DERIVATIVE if _differentiates(law) else Kind.PREMISE

        def shown(found: list[sp.Expr]) -> list[sp.Expr]:
            return [law, *(form for form in found if not brief and size(form) <= LONGEST_INTERMEDIATE)]

        if values := self._exactly(definitions, lambda valuation: [valuation.of(law)]):
            members = Members(
                self._ring,
                values,
                partial(forms.written, piece=piece),
                lambda _: shown([] if brief else forms.of_law(law, definitions, piece)),
            )
            return self._line(name, members, kind, uses=uses, scale=scale)
        found = forms.of_law(law, definitions, piece)
        self._has_quadrature |= forms.has_quadrature
        return self.line(name, *shown(found), forms.tidy(found[-1], piece), kind=kind, uses=uses, scale=scale)

    def substitute(self, name: sp.Expr, uses: Iterable[Line], show: bool = True) -> Line:
        """What the lines used give for a name that they define."""
        uses = tuple(uses)
        forms, definitions, piece = self._forms(), Definitions(uses), _piece_of(name)

        def shown(filled: sp.Expr, value: sp.Expr) -> list[sp.Expr]:
            return [filled] if show and size(value) + 3 < size(filled) <= LONGEST_INTERMEDIATE else []

        if values := self._exactly(definitions, lambda valuation: [valuation.of(name)]):
            members = Members(
                self._ring,
                values,
                partial(forms.written, piece=piece),
                lambda value: shown(forms.resolve(name, definitions), value) if show else (),
            )
            return self._line(name, members, Kind.SUBSTITUTION, uses=uses)
        filled = forms.resolve(name, definitions)
        value = forms.tidy(filled, piece)
        return self.line(name, *shown(filled, value), value, kind=Kind.SUBSTITUTION, uses=uses)

    def integrate(self, name: Of, source: Line, constant: sp.Expr) -> Line:
        """A primitive of a line, term by term."""
        terms = []
        for term in terms_of(source.members[-1]):
            weight, moving = _apart(term)
            if (found := power_primitive(moving, X)) is None:
                facts = self.facts.assuming(*source.given)
                found = primitive(moving, X, facts)
                found = by_powers(found, facts) if found.is_Add else found
            terms.append(scaled(weight, found))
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
        forms, definitions, ring = self._forms(), Definitions(uses), self._ring

        def exact_sides(valuation: Valuation) -> list[Ratio]:
            first, second = (valuation.of(scale) * valuation.of(side) for side in (left, right))
            if not gathered:
                return [first, second]
            residual = first - second
            unknowns = [n for n in residual.variables() if is_unknown(ring.atoms[n])]
            data = Ratio.reduced(without(residual.top, unknowns), without(residual.bottom, unknowns))
            return [residual - data, -data]

        members: Sequence[sp.Expr]
        if values := self._exactly(definitions, exact_sides):
            members = Members(ring, values, forms.written)
        else:
            sides = [
                scale * plain(forms.integrated(forms.resolve(one, definitions))[-1]) for one in (left, right)
            ]
            self._has_quadrature |= forms.has_quadrature
            if gathered:
                residual = sides[0] - sides[1]
                data = residual.xreplace(dict.fromkeys(filter(is_unknown, residual.atoms(Named)), ZERO))
                sides = [residual - data, -data]
            members = tuple(map(forms.tidy, sides))
        return Line(None, members, Kind.EQUATION, uses, scale, (left, right), self.given)

    def equation(self, *members: sp.Expr) -> Line:
        """A law written directly in the problem's terms. The last member is the other side."""
        return Line(None, members, Kind.EQUATION, given=self.given)

    def solve(self, equations: Sequence[Line], unknowns: Sequence[sp.Expr]) -> list[Line]:
        """One line for each unknown. The equations must fix them all."""
        forms, ring = self._forms(), self._ring

        def exact_solution(valuation: Valuation) -> list[Ratio]:
            columns = list(map(ring.index, unknowns))
            residuals = [valuation.member(one, -2) - valuation.member(one) for one in equations]
            return only_solution(residuals, columns)

        if values := self._exactly(Definitions(()), exact_solution):
            return [
                self._line(name, Members(ring, [value], forms.written), Kind.SOLUTION, uses=equations)
                for name, value in zip(unknowns, values, strict=True)
            ]
        residuals = [equation.residual for equation in equations]
        found = eliminate(residuals, simplest_first(residuals, unknowns))
        if found.free or found.leftovers:
            raise ArithmeticError(f"the equations do not fix {unknowns}")
        return [
            self.line(u, forms.tidy(found.solved[u]), kind=Kind.SOLUTION, uses=equations) for u in unknowns
        ]

    def in_units(self, line: Line) -> Line:
        """The same, with the unit that its label tells, if it is a number and the file has units."""
        dimension = line.name.label.dimension
        is_measure = dimension is not None and self.problem.has_units and line.value.is_number
        return measured(line, dimension.si) if is_measure else line

    def are_equal(self, first: Line, second: Line) -> bool:
        """Whether two lines have one value."""

        def difference(valuation: Valuation) -> list[Ratio]:
            mine, theirs = (valuation.member(line) / valuation.of(line.scale) for line in (first, second))
            return [mine - theirs]

        values = self._exactly(Definitions(()), difference)
        return not values[0] if values else is_zero(merged(first.value - second.value))

    def recall(self, line: Line) -> Line:
        """A result found earlier, written again."""
        value = product(line.members[-1], raised(line.scale, -1))
        return replace(self.line(line.name, value, kind=Kind.SUBSTITUTION, uses=[line]), given=line.given)


def _piece_of(name: sp.Expr | None) -> Piece | None:
    return name.piece if isinstance(name, Of) and name.at == X else None


def _differentiates(law: sp.Expr) -> bool:
    if isinstance(law, Of):
        return bool(law.order and law.at == X)
    return isinstance(law, Partial) or any(map(_differentiates, law.args))


def _apart(term: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """A written term as its constant factor, still written, and the rest."""
    parts = factors_of(term)
    moving = [part for part in parts if part.has(X)]
    return product(*(part for part in parts if part not in moving)), plain(multiplied(moving))
