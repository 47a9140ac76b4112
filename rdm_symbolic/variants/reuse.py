"""The results for each student's values, from as few derivations as will do.

A portable quantity is first derived without the values that vary, so that nothing in it can depend on them. Where that is
refused, it is derived for one student, and the formula serves all those whose values meet its conditions. A result
with no formula (a root found numerically) is found again for each; see `summits`.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import copy
from functools import cached_property
from itertools import dropwhile

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate
from rdm_symbolic.algebra.calculus import NoPrimitive
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable
from rdm_symbolic.algebra.written import entries
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import RdmError, located
from rdm_symbolic.mechanics.results.answers import Answering
from rdm_symbolic.mechanics.results.conclusion import Answer
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.vocabulary.sections import Bound
from rdm_symbolic.solution import Result, Solution, solve
from rdm_symbolic.variants.draws import without_values
from rdm_symbolic.variants.portable import is_portable
from rdm_symbolic.variants.slender import Slender
from rdm_symbolic.variants.summits import Summit


class Substituted(Solution):
    """The results of one variant. It holds no working: `solve` gives that."""

    def __init__(self, problem: Problem, family: "Family") -> None:
        self.problem = self._solved = problem
        self._family, self._by_energy, self.general = family, family.model._by_energy, family.general
        self._work, self._keys = Work(problem), family.model._keys
        self._results = {key: self._found(key) for key in family.model}

    def __getitem__(self, quantity: str) -> Result:
        return self._results.get(quantity) or self._found(quantity)

    def _found(self, quantity: str) -> Result:
        with located(file=self.problem.source):
            question = self._family.model[quantity]._question
            answer = self._family.known(quantity, self.problem)
            if answer is None:
                answer = self._derived(quantity, question)
                self._family.learn(quantity, answer)
            return self._result(answer, question)

    def _derived(self, quantity: str, question: Question) -> Answer:
        with suppress(NoPrimitive):
            if not self._family.model._values:  # or else the question holds the model's values
                return next(iter(self._aside.answer(question).values()))
        return self._whole[quantity]._answer

    @cached_property
    def _whole(self) -> Solution:
        return solve(self.problem)


class Family:
    """Variants of one geometry. `model` is the first of them, solved in full."""

    def __init__(self, first: Problem, varied: frozenset[sp.Expr]) -> None:
        self.model, self.varied = solve(first), varied
        self.general = without_values(first, varied)
        self._blackboard: Answering | None = None
        self._answers: dict[str, list[Answer]] = {}
        self._slender = Slender()
        self._summits: dict[str, Summit | None] = {}

    def known(self, quantity: str, problem: Problem) -> Answer | None:
        if problem is self.model.problem:
            return self.model[quantity]._answer
        if not self._serves(quantity, problem):
            return None
        if quantity not in self._answers:
            self._answers[quantity] = self._for_any_values(quantity)
            self.learn(quantity, self.model[quantity]._answer)
        found = next((answer for answer in self._answers[quantity] if self._holds(answer, problem)), None)
        if found is None and (summit := self._summits.get(quantity)):
            with suppress(RdmError):
                return summit.answer(problem)
        return found

    def learn(self, quantity: str, answer: Answer) -> None:
        """From one student's answer: a formula that says when it holds, or that there is no formula."""
        if not self._is_portable(quantity):
            return
        if answer.from_values and quantity not in self._summits:
            self._summits[quantity] = None
            with self._in_general() as answering:
                self._summits[quantity] = Summit.of(self.model[quantity]._question, answer, answering)
        asked = self.model[quantity]._question.queries[0].quantities.values()
        is_size = any(
            isinstance(one, Bound) for one in asked
        )  # its conditions do not tell which root bounds it
        is_formula = not (answer.from_values or answer.expr.has(Approximate) or is_size)
        if is_formula and sp.Tuple(*answer.conditions).free_symbols & self.varied:
            self._answers[quantity].append(answer)

    def _is_portable(self, quantity: str, is_slender: bool = False) -> bool:
        model = self.model
        return not model._values and is_portable(model[quantity]._question, model.problem, is_slender)

    def _serves(self, quantity: str, problem: Problem) -> bool:
        """Whether a formula for any values may serve these."""

        def value(other: str) -> float | None:
            with suppress(RdmError, TypeError):  # it has no formula, or no value
                answer = self.known(other, problem)
                return float(answer.expr.xreplace(problem.values)) if answer else None
            return None

        return self._is_portable(quantity) or (
            self._is_portable(quantity, True) and self._slender.holds(problem, value)
        )

    @contextmanager
    def _in_general(self) -> Iterator[Answering]:
        """A refusal ends the block quietly. It may leave the blackboard half written, which is then dropped."""
        answering = self._blackboard or Answering(Work(self.general), False, self.model._by_energy)
        self._blackboard = None
        with suppress(RdmError):
            yield answering
            self._blackboard = answering

    def _for_any_values(self, quantity: str) -> list[Answer]:
        """It must give the model's result again, if it is to serve the model."""
        model, problem, found = self.model[quantity], self.model.problem, []
        with self._in_general() as answering:
            found = list(answering.answer(model._question).values())
        if not self._serves(quantity, problem):
            return found
        return [
            a for a in found if not self._holds(a, problem) or _agree(a.expr, model._answer.expr, problem)
        ]

    def _holds(self, answer: Answer, problem: Problem) -> bool:
        conditions = (c.xreplace(problem.values) for c in answer.conditions if c.free_symbols & self.varied)
        return all(Facts().sign(condition) == 1 for condition in conditions)


def _agree(one: sp.Expr, other: sp.Expr, problem: Problem) -> bool:
    if one == other:
        return True
    with suppress(NotEvaluable):
        pairs = zip(
            entries(one.xreplace(problem.values)), entries(other.xreplace(problem.values)), strict=True
        )
        return all(Evaluator({})(mine).agrees(Evaluator({})(theirs), 1e-12) for mine, theirs in pairs)
    return False


class Cohort:
    """Problems that differ by their values only, and so by the signs that the reader took from these."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        self._problems, values = problems, [problem.values for problem in problems]
        self._varied = frozenset(s for one in values for s in one if one[s] != values[0].get(s))
        self._families: dict[tuple[sp.Expr, ...], Family] = {}
        self._done: dict[Problem, Substituted] = {}

    def __reduce__(self) -> tuple[type, tuple[Sequence[Problem]]]:
        """Another process starts without the derivations."""
        return Cohort, (self._problems,)

    def _family(self, problem: Problem) -> Family:
        if problem.assumptions not in self._families:
            self._families[problem.assumptions] = Family(problem, self._varied)
        return self._families[problem.assumptions]

    def solution(self, rank: int) -> Substituted:
        if (problem := self._problems[rank]) not in self._done:
            self._done[problem] = Substituted(problem, self._family(problem))
        return self._done[problem]

    def statement(self, rank: int) -> Solution:
        """Fit to be laid out as a statement only: the opening is drawn for these values, the rest is the model's."""
        model = self._family(problem := self._problems[rank]).model
        stated = copy(model)
        stated.problem, stated._work = problem, Work(problem)
        Answering(stated._work, True, model._by_energy).state_the_problem()
        stated._work.derivation.steps += dropwhile(lambda step: step.level != 1, model._work.derivation.steps)
        return stated
