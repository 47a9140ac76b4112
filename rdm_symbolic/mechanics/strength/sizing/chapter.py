"""Sizing: the least or the greatest value of a symbol under several requirements."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.cases import by_cases, by_values, folded, piecewise
from rdm_symbolic.algebra.facts import Facts, Undecided
from rdm_symbolic.algebra.watching import apart_from, offer
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.steps import Line, rest_on_values
from rdm_symbolic.errors import bad_input, beyond_limit, located
from rdm_symbolic.mechanics.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.results.homogeneity import inequalities, printed, say_the_case
from rdm_symbolic.mechanics.results.letters import holding
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import NeedsValues
from rdm_symbolic.mechanics.strength.sizing.bounding import Bounding
from rdm_symbolic.mechanics.strength.sizing.requirement import Criterion
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.model.read_requirements import Requirement, read_requirements
from rdm_symbolic.model.vocabulary.sections import Bound


class Sizing(Chapter):
    """The chapter that solves requirements for a symbol."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._question = Question(())

    def knows(self, quantity: Quantity) -> bool:
        return isinstance(quantity, Bound)

    def serves(self, method: str, quantity: Quantity) -> bool:
        if not isinstance(quantity, Bound):
            return False
        asked = [
            one
            for q in self._asking(quantity)
            for r in self._requirements(q)
            for one in r.quantities.values()
        ]
        return any(self.context.serves(method, one) for one in asked)

    def begin(self, question: Question) -> None:
        self._question = question

    def _asking(self, bound: Bound) -> list[Question]:
        questions = self.work.problem.questions
        return [q for q in questions if any(bound in query.quantities.values() for query in q.queries)]

    def _requirements(self, question: Question) -> list[Requirement]:
        with located(f"{question.place}.require" if question.place else ""):
            found = read_requirements(question.require, self.work.problem)
            for requirement in found:
                if any(isinstance(one, Bound) or one.is_function for one in requirement.quantities.values()):
                    raise bad_input("does-not-bound-one", requirement=requirement.text)
        return found

    def find(self, quantity: Quantity, method: str | None) -> Found:
        assert isinstance(quantity, Bound)
        requirements = self._requirements(self._question)
        if not requirements:
            raise bad_input("needs-something-meet", sense=quantity.sense, symbol=quantity.symbol)
        try:
            criteria = [self._criterion(requirement, method) for requirement in requirements]
        except NeedsValues as refusal:
            if refusal.symbols != {quantity.symbol}:
                raise
            raise beyond_limit("worst-point-no-closed", symbol=quantity.symbol) from None
        except NoClosedForm as refusal:
            if refusal.symbols != {quantity.symbol}:
                raise
            raise beyond_limit("place-extremum-no-closed-form", symbol=quantity.symbol) from None
        series = (step for step in self.work.derivation.steps if step.key == "section-series")
        if any(quantity.symbol in step.arguments["from_values"] for step in series):
            raise beyond_limit("torsion-rectangle-found-one", symbol=quantity.symbol)
        if quantity.symbol in self.work.problem.values and rest_on_values(
            line for one in criteria for line in one.uses
        ):
            raise beyond_limit("requirement-worked-out-one", symbol=quantity.symbol)
        with located(f"{self._question.place}.require" if self._question.place else ""):
            return Found(self._by_cases(quantity, criteria))

    def _by_cases(self, bound: Bound, criteria: list[Criterion]) -> Line:
        """A stress that has several formulas gives as many bounds, unless the values choose."""
        work = self.work
        values = apart_from(work.problem.values, bound.symbol)

        def chosen(facts: Facts) -> list[Criterion]:
            return [
                replace(one, sides=(_piece(one.sides[0], bound, facts), _piece(one.sides[1], bound, facts)))
                for one in criteria
            ]

        try:
            cases = [by_values(chosen, work.facts, values)]
        except Undecided:
            cases = by_cases(chosen, work.facts, values)
        lines = []
        for case in cases:
            with work.assuming(*case.conditions):
                if case.conditions:
                    say_the_case(work, case.conditions, case.from_values)
                bounding = Bounding(bound, case.outcome, self.context)
                if len(cases) == 1 and bounding.is_numeric:
                    offer(values, bound, bounding.number)
                lines.append(bounding.line())
        if len(lines) == 1:
            return lines[0]
        pieces = [(case.conditions, line.members[-1]) for case, line in zip(cases, lines, strict=True)]
        if any(line.value.has(sp.Piecewise) for line in lines):
            raise Undecided(cases[0].conditions[0])
        own = [
            c for case, line in zip(cases, lines, strict=True) for c in line.given if c not in case.conditions
        ]
        with work.assuming(*dict.fromkeys(own)):
            gathered = work.line(lines[0].name, _gathered(pieces, work.problem), uses=lines)
        work.say("gathered", gathered)
        return gathered

    def _criterion(self, requirement: Requirement, method: str | None) -> Criterion:
        lines = {
            symbol: self.context.find(one, method).line for symbol, one in requirement.quantities.items()
        }
        if any(line.value.is_Matrix for line in lines.values()):
            raise bad_input("bounds-matrix", requirement=requirement.text)
        names = {symbol: line.name for symbol, line in lines.items()}
        values = {symbol: self.work.facts.unaliased(line.value) for symbol, line in lines.items()}
        left, right = requirement.left, requirement.right
        return Criterion(
            requirement,
            (left.xreplace(names), right.xreplace(names)),
            (left.xreplace(values), right.xreplace(values)),
            tuple(lines.values()),
        )


def _gathered(pieces: list[tuple[tuple[sp.Expr, ...], sp.Expr]], problem: Problem) -> sp.Expr:
    value = piecewise([(when, end.args[0] if isinstance(end, Abridged) else end) for when, end in pieces])
    shown = piecewise([(inequalities(when, problem), printed(end)) for when, end in pieces])
    return value if shown == value else Abridged(value, shown)


def _piece(expr: sp.Expr, bound: Bound, facts: Facts) -> sp.Expr:
    """The formula that holds. Cases that depend on the symbol to be bounded are left as they are."""
    return expr if any(when.has(bound.symbol) for _, when in folded(expr)) else holding(expr, facts)
