"""One question answered: its quantities found by their chapters, its results boxed and applied."""

from collections.abc import Sequence
from functools import partial

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.dimensions import in_si
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.watching import offer
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import InputError, bad_input, located, refusal
from rdm_symbolic.mechanics.chapter import Context, Found
from rdm_symbolic.mechanics.course.choice import MethodChoice
from rdm_symbolic.mechanics.course.conclusion import Answer, Conclusion
from rdm_symbolic.mechanics.course.contents import Contents
from rdm_symbolic.mechanics.results.application import numerical_application
from rdm_symbolic.mechanics.results.extrema import Extrema, extremum_name
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Question
from rdm_symbolic.model.read_queries import read_query
from rdm_symbolic.model.vocabulary.energy import Energy


class Undetermined(InputError):
    """A result that the data of the problem leave open."""

    def __init__(self) -> None:
        super().__init__(*refusal("supports-leave-structure-free"))


class Answering:
    """The work on a problem's questions, one after the other."""

    def __init__(self, work: Work, illustrated: bool, by_energy: bool = False) -> None:
        """`by_energy` prefers the energy methods, which need definite integrals only."""
        self.work, work.is_illustrated = work, illustrated
        self._context = Context(work, Properties(work), Extrema(work), self.find, self._serves)
        self._conclusion = Conclusion(work, self._context.properties)
        self._contents = Contents(self._context)
        for chapter in self._contents.open("elasticity.frames") if by_energy else ():
            chapter.has_begun = chapter.knows(Energy(None))
        self.choice = MethodChoice(self._contents)

    def _serves(self, method: str, quantity: q.Quantity) -> bool:
        return self.choice.serves(method, quantity)

    def state_the_problem(self) -> None:
        self._contents.chapters[0].state_the_problem()

    def usual_questions(self) -> list[Question]:
        parts = [
            part for chapter in self._contents.for_a_complete_study() for part in chapter.usual_questions()
        ]
        return [
            Question(tuple(read_query(text, self.work.problem) for text in part)) for part in parts if part
        ]

    def answer(self, question: Question, optional: bool = False) -> dict[str, Answer]:
        """By the text of each query. When `optional`, those that need more assumptions are left out."""
        with located(f"{question.place}.redundants"):
            self._contents.begin(question)
        extrema = [query for query in question.queries if isinstance(query.single, q.Extremum)]
        others = [query for query in question.queries if query not in extrema]
        start = len(self.work.derivation.steps)
        answers: dict[str, Answer] = {}
        with located(f"{question.place}.find" if question.place else ""):
            for queries in (others, extrema):  # the diagrams come between the functions and their extrema
                found = self._find_all(queries, question.method, optional)
                answers |= self._conclusion.conclude(found, start)
                if self.work.is_illustrated:
                    self._illustrate([query for query, _ in found], question.method)
            results = {line: answer.unit for answer in answers.values() for line in answer.lines}
            if self.work.problem.given and self.work.is_illustrated:
                numerical_application(list(results.items()), self._conclusion.stretches, self.work)
        return {query.text: answers[query.text] for query in question.queries if query.text in answers}

    def find(self, quantity: q.Quantity, asked: str | None) -> Found:
        if not isinstance(quantity, q.Extremum):
            chapter, method = self.choice.of(quantity, asked)
            return chapter.find(quantity, method)
        function = self.find(quantity.of, asked)
        if function.drift != 0:
            raise Undetermined()
        name = extremum_name(self.work.bare(function.curves[0].label), quantity.sense)
        unit = "rad" if quantity.of.is_angle else quantity.of.dimension.si
        offer(
            self.work.problem.values, quantity, partial(self._context.peaks.number, quantity, function.curves)
        )
        return Found(self._context.peaks.find(name, quantity.sense, function.curves, unit)[quantity.place])

    def _illustrate(self, queries: Sequence[q.Query], asked: str | None) -> None:
        quantities = [one for query in queries for one in query.quantities.values()]
        inner = [one.of if isinstance(one, q.Extremum) else one for one in quantities]
        chosen = [(quantity, *self.choice.of(quantity, asked)) for quantity in inner]
        for chapter in self._contents.chapters:
            if own := [(quantity, method) for quantity, other, method in chosen if other is chapter]:
                chapter.illustrate(own)

    def _find_all(
        self, queries: Sequence[q.Query], method: str | None, optional: bool
    ) -> list[tuple[q.Query, Found]]:
        found, left_out = [], []
        for query in queries:
            try:
                with self.work.pursuing(query.text):
                    found.append((query, self._query(query, method)))
            except (Undecided, NoClosedForm, Undetermined) as refusal:
                if not optional:
                    refusal.quantity = query.text
                    raise
                left_out.append(query.text)
        if left_out:
            self.work.say("left-out", queries=left_out)
        return found

    def _query(self, query: q.Query, method: str | None) -> Found:
        found = {symbol: self.find(quantity, method) for symbol, quantity in query.quantities.items()}
        drifts = {symbol: symbol + one.drift for symbol, one in found.items() if one.drift is not ZERO}
        if drifts and not is_zero(query.expr.xreplace(drifts) - query.expr):
            raise Undetermined()
        if query.single:
            return found[query.expr]
        lines: dict[sp.Expr, Line] = {}
        for symbol, one in found.items():
            lines[symbol] = one.result[0].line if isinstance(one.result, list) else one.result
            if (isinstance(one.result, list) and len(one.result) > 1) or lines[symbol].value.is_Matrix:
                raise bad_input("combines-matrix-function-several", query=query.text)
        return Found(self._combined(query, lines))

    def _combined(self, query: q.Query, lines: dict[sp.Expr, Line]) -> Line:
        work, formula = self.work, in_si(query.expr)
        value = work.facts.unaliased(formula.xreplace({symbol: line.value for symbol, line in lines.items()}))
        if value.has(sp.zoo, sp.nan):
            raise bad_input("divides-zero", query=query.text)
        letters = [line for line in self._context.properties.lines if line.name in work.facts.aliases]
        law = formula.xreplace({symbol: line.name for symbol, line in lines.items()})
        is_readable = len({line.name for line in lines.values()}) == len(
            lines
        )  # two extrema may share a name
        with work.only(
            tuple(
                dict.fromkeys(
                    c for line in lines.values() for c in line.given if value.has(X) or not c.has(X)
                )
            )
        ):
            if is_readable:
                line = work.line(
                    law, work.tidy(value), kind=Kind.SUBSTITUTION, uses=[*lines.values(), *letters]
                )
            else:
                line = work.line(work.unknown("r", "rho_0"), work.tidy(value))
        work.say("combination", line)
        return line
