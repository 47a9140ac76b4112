"""One requirement on a symbol: the inequality, the equation of its bound, and that bound."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Approximate
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, exactly
from rdm_symbolic.algebra.units import Unit
from rdm_symbolic.algebra.watching import apart_from
from rdm_symbolic.algebra.written import is_numeric, product, rewritten, size
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.mechanics.results.homogeneity import Dimensioned, Homogeneity, with_units
from rdm_symbolic.mechanics.results.letters import Letters, is_long
from rdm_symbolic.mechanics.strength.sizing.thresholds import Edge, Root, closed_forms
from rdm_symbolic.model.read_requirements import Requirement
from rdm_symbolic.model.vocabulary.sections import Bound

_LONGEST_DIFFERENTIATED = 300


@frozen
class Criterion:
    """A requirement in labels, then in the problem's symbols."""

    requirement: Requirement
    labels: tuple[sp.Expr, sp.Expr]
    sides: tuple[sp.Expr, sp.Expr]
    uses: tuple[Line, ...]

    @property
    def margin(self) -> sp.Expr:
        return self.requirement.sense * (self.sides[1] - self.sides[0])

    @property
    def wanted(self) -> sp.Basic:
        relation, limit = sp.Le if self.requirement.sense > 0 else sp.Ge, self.requirement.typed_unit
        return relation(self.labels[0], Measured(self.labels[1], limit), evaluate=False)

    def is_proved(self, bound: Bound, facts: Facts) -> bool:
        """Whether the margin is monotonic, and no other formula could be its one zero."""
        margin, symbol = self.margin, bound.symbol
        if margin.has(sp.Piecewise, sp.Abs) or size(margin) > _LONGEST_DIFFERENTIATED:
            return False
        contenders = {
            root for root in closed_forms(margin, symbol) if root.sign > 0 and facts.sign(root.base) != -1
        }
        is_alone = margin.is_rational_function(symbol) or (bool(symbol.is_positive) and len(contenders) < 2)
        return is_alone and facts.sign(margin.diff(symbol)) == (1 if bound.sense == "least" else -1)


def existence(root: Root, symbol: sp.Expr, facts: Facts) -> list[sp.Expr]:
    """What must be positive for the formula to give an allowed value."""
    radicands = [power.base for power in root.base.atoms(sp.Pow) if not power.exp.is_Integer]
    needed = [*radicands, *([root.base] if root.order > 1 or bool(symbol.is_positive) else [])]
    return [facts.doubt(one) for one in needed if facts.sign(one) is None]


def _formula(root: Root, base: sp.Expr) -> sp.Expr:
    return product(root.sign, sp.Pow(base, ONE / root.order, evaluate=False) if root.order > 1 else base)


class Solving:
    """The lines that lead from a requirement to its bound, called `name`. In a file with units, letters come first."""

    def __init__(self, criterion: Criterion, bound: Bound, name: sp.Expr, tag: str, context: Context) -> None:
        self.criterion, self.bound, self.name, self.work = criterion, bound, name, context.work
        self.letters = Letters(
            self.work.facts,
            context.properties.lines,
            lambda line: is_long(line) and not line.value.has(bound.symbol),
        )
        self.limit, self.sides = list[Line](), list(criterion.sides)
        self.conditions: dict[sp.Expr, sp.Expr] = {}  # for the bound to exist, each with its form in letters
        left, right = criterion.labels
        if self.work.problem.has_units and not criterion.margin.has(sp.Piecewise):
            if right.is_number and right != 0 and criterion.requirement.unit:
                self.limit = [self._limit(tag)]
                right = sp.sign(right) * self.limit[0].name
            self.sides = [self.letters.of(side, [*criterion.uses, *self.limit]) for side in (left, right)]

    def _fitted(self, expr: sp.Expr, unit: str) -> sp.Expr:
        problem = self.work.problem
        return Homogeneity(problem, self.letters.lines).fitted(expr, unit) if problem.has_units else expr

    def _limit(self, tag: str) -> Line:
        """Its size, as it was typed; an angle is then put in radians."""
        (label, value), requirement = self.criterion.labels, self.criterion.requirement
        label = label.as_coeff_Mul()[1] if label.is_Mul else label
        label = label.args[0] if isinstance(label, sp.Abs) else label
        stem = label.function if isinstance(label, Of) else label.name if label.is_Symbol else "c"
        name = self.work.unknown(stem.lstrip("|").split("|")[0].split("_")[0].split("^")[0] + f"_adm{tag}")
        is_decimal = Unit.read(requirement.typed_unit).factor.is_Rational
        units = [requirement.typed_unit, *([requirement.unit] if not is_decimal else [])]
        return self.work.line(name, *(Measured(abs(value), unit) for unit in units))

    def equation(self) -> Line:
        letters, renamed = self.letters, {self.bound.symbol: self.name}
        forms = (
            letters.named(letters.tidied(side)) if letters.found_in(side) else self.work.tidy(side)
            for side in self.sides
        )
        left, right = (
            rewritten(
                form if is_numeric(form) else self._fitted(form, self.criterion.requirement.unit), renamed
            )
            for form in forms
        )
        sides = (left, Measured(right, self.criterion.requirement.typed_unit))
        return Line(None, sides, Kind.EQUATION, (*self.criterion.uses, *letters.lines))

    def by_formula(self, edge: Edge) -> Line:
        assert edge.root
        work, letters, unit = self.work, self.letters, self.bound.dimension.si
        value, forms = _formula(edge.root, work.tidy(edge.root.base)), []
        needed = existence(edge.root, self.bound.symbol, work.facts)
        last = with_units(value, unit, work.problem)
        if any(map(letters.found_in, self.sides)) and (root := self._in_letters(edge)):
            literal = letters.tidied(root.base)
            named, in_the_data, plugged = (
                self._fitted(_formula(root, put(literal)), unit)
                for put in (letters.named, letters.in_the_data, letters.plugged)
            )
            forms = [named, plugged] if is_numeric(value) else [named]
            last = last if is_numeric(value) else Dimensioned(value, in_the_data, unit)
            literal_needs = existence(root, self.bound.symbol, work.facts)
            if len(needed) == len(literal_needs) == 1:
                self.conditions = {needed[0]: literal_needs[0].xreplace(letters.names)}
        margin = self.criterion.margin.xreplace({self.bound.symbol: self.name})
        with work.assuming(*needed):
            uses = [*self.criterion.uses, *letters.lines]
            return work.line(self.name, *forms, last, kind=Kind.ROOT, uses=uses, law=(margin,))

    def _in_letters(self, edge: Edge) -> Root | None:
        for root in closed_forms(self.sides[1] - self.sides[0], self.bound.symbol):
            try:
                if Evaluator(edge.point)(root.value.xreplace(self.letters.values)).agrees(exactly(edge.at)):
                    return root
            except NotEvaluable:
                continue
        return None

    def numerically(self, edge: Edge) -> Line:
        values = apart_from(self.work.problem.values, self.bound.symbol)
        law = self.criterion.margin.xreplace({self.bound.symbol: self.name, **values})
        value = Measured(Approximate(edge.at), self.bound.dimension.si)
        return self.work.line(self.name, value, kind=Kind.ROOT, uses=self.criterion.uses, law=(law,))
