"""Limit analysis as a chapter."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.method import methods_in
from rdm_symbolic.mechanics.plasticity.answers import Answers
from rdm_symbolic.mechanics.plasticity.study import Study
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Question
from rdm_symbolic.model.substitution import substituted
from rdm_symbolic.model.vocabulary.plasticity import Hinges, InState, Plastic, load_symbols


def _plastic(questions: Sequence[Question]) -> list[Plastic]:
    asked = (one for question in questions for query in question.queries for one in query.quantities.values())
    inner = (one.of if isinstance(one, q.Extremum) else one for one in asked)
    return [one for one in inner if isinstance(one, Plastic)]


def _needs_history(quantity: Plastic) -> bool:
    if isinstance(quantity, InState):
        return quantity.event != "collapse" or not getattr(quantity.of, "is_force", True)
    return isinstance(quantity, Hinges) or quantity.event == "first_hinge"


class LimitAnalysis(Chapter):
    """The chapter of limit loads and plastic hinges."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._answers: dict[sp.Expr, Answers] = {}
        self._question = Question(())

    def knows(self, quantity: q.Quantity) -> bool:
        return isinstance(quantity, Plastic)

    def serves(self, method: str, quantity: q.Quantity) -> bool:
        own = methods_in("plasticity").get(method)
        return bool(own and self.knows(quantity) and own.applies(quantity))

    def begin(self, question: Question) -> None:
        self._question = question

    def find(self, quantity: q.Quantity, method: str | None) -> Found:
        assert isinstance(quantity, Plastic)
        load, structure = self._load(quantity), self.work.problem.structure
        if load not in self._answers:
            key = None, self._question.redundants
            if key not in self.context.solvers:
                self.context.solvers[key] = FrameSolver(structure, self.context.properties, chosen=key[1])
            self._answers[load] = Answers(Study(self.context.solvers[key], load, {}))
        try:
            return self._find(self._answers[load], quantity, method)
        except NoClosedForm:
            values = {symbol: value for symbol, value in self.work.problem.values.items() if symbol != load}
            if not values or self._answers[load].study.values:
                raise
        solver = FrameSolver(substituted(structure, values), self.context.properties)
        self._answers[load] = Answers(Study(solver, load, values))
        return self._find(self._answers[load], quantity, method)

    def _find(self, answers: Answers, quantity: Plastic, method: str | None) -> Found:
        reached = answers.study.reached
        if method is None and self.serves("kinematic", quantity) and "collapse" not in reached:
            is_alone = not any(map(_needs_history, _plastic([self._question])))
            solver = answers.study.solver  # statics alone tells which bar of a determinate truss yields
            is_alone &= bool(solver.frame.beams or solver.released.redundants)
            method = "kinematic" if is_alone or "kinematic" in reached else None
        found: Found = methods_in("plasticity")[method or "step-by-step"].run(answers, quantity)
        return found

    def _load(self, quantity: Plastic) -> sp.Expr:
        """The one it names; else that of its question, that of the problem, or the only one without a value."""
        if quantity.load is not None:
            return quantity.load
        problem = self.work.problem
        own = [question for question in problem.questions if quantity in _plastic([question])][:1]
        symbols = load_symbols(problem.structure)
        named = [
            {one.load for one in _plastic(questions)} - {None}
            for questions in ([self._question], own, problem.questions)
        ]
        for found in (*named, set(symbols), set(symbols) - set(problem.values)):
            if len(found) == 1:
                return found.pop()
            if found and found in named:
                break
        if not symbols:
            raise bad_input("no-load-symbol-grow")
        raise bad_input("not-said-load-grows", symbols=symbols[0])

    def illustrate(self, found: Sequence[tuple[q.Quantity, str | None]]) -> None:
        """The curve comes after the question that asks for a displacement."""
        asked = [quantity for quantity, _ in found]
        everywhere = _plastic([self._question, *self.work.problem.questions])
        for load, answers in self._answers.items():
            states = [one for one in everywhere if isinstance(one, InState) and one.load in (None, load)]
            moved = [one.of for one in states if one in asked and isinstance(one.of, q.Field)]
            fields = [
                substituted(f, answers.study.values) for f in moved if not (f.is_force or f.is_function)
            ]
            answers.illustrate(fields, unloads=any(one.event == "residual" for one in states))


def chapters(context: Context) -> list[Chapter]:
    return [LimitAnalysis(context)]
