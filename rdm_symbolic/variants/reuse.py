"""The results for each student's values, from as few derivations as will do.

A result is derived for one student, under a watch that notes each question put to the values that vary: a sign, whether
the shear force counts. Its formula serves all whose values reply alike, and is derived again for the first who does not.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import cached_property
from itertools import dropwhile
from math import isclose

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import NoPrimitive
from rdm_symbolic.algebra.watching import Watch
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import RdmError, located
from rdm_symbolic.mechanics.course.answers import Answering
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.solution import Result, Solution, solve
from rdm_symbolic.variants.draws import without_values
from rdm_symbolic.variants.precedents import Precedent, Replies

Number = tuple[float | list[list[float]], str]
_MOST_PRECEDENTS = 40
_AGREEMENT = 1e-8


class Substituted(Solution):
    """The results of one variant, each found when it is asked for. It holds no working: `solve` gives that."""

    def __init__(self, problem: Problem, family: "Family") -> None:
        self.problem = self._solved = problem
        self._family, self._by_energy, self.general = family, family.model._by_energy, family.general
        self._work, self._keys = Work(problem), family.model._keys
        self._replies = Replies(problem.values)
        self._numbers: dict[str, Number | None] = {}
        self._watched: Answering | None = None
        self._results = dict(family.model._results) if problem is family.model.problem else {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._family.model)

    def __getitem__(self, quantity: str) -> Result:
        if quantity not in self._results:
            with located(file=self.problem.source):
                self._results[quantity] = self._found(quantity, self._family.model[quantity]._question)
        return self._results[quantity]

    def number(self, quantity: str) -> Number | None:
        """The value of a result and its unit, by a shortcut if there is no formula to put the values in."""
        if quantity not in self._numbers:
            self._numbers[quantity] = self._number(quantity)
        return self._numbers[quantity]

    def _number(self, quantity: str) -> Number | None:
        with located(file=self.problem.source):
            precedent = None if quantity in self._results else self._precedent(quantity)
        if precedent and precedent.watch.is_bound and quantity not in self._results:
            if self._family.model[quantity].value is None:
                return None
            if (number := precedent.number(self._replies.values)) is not None:
                return number, precedent.answer.unit
        result = self[quantity]
        return None if result.value is None else (result.value, result.unit or "")

    def _found(self, quantity: str, question: Question) -> Result:
        precedent = self._precedent(quantity)
        if quantity in self._results:
            return self._results[quantity]
        if precedent and not precedent.watch.is_bound:
            return self._result(precedent.answer, question)
        if precedent and not precedent.answer.from_values:
            result = self._result(precedent.answer, question)
            if _agrees(result, precedent.number(self._replies.values)):
                return result
        return self._result(self._derived(quantity, question), question)

    def _precedent(self, quantity: str) -> Precedent | None:
        """If there is none, this student's derivation sets one."""
        family = self._family
        known = family.precedents.setdefault(quantity, [])
        found = next((one for one in known if self._replies.are_as_in(one.watch)), None)
        if found or family.model._values or len(known) >= _MOST_PRECEDENTS:
            return found
        with suppress(RdmError):  # the derivation that is not watched will tell why
            known.append(found := self._set_precedent(quantity, family.model[quantity]._question))
        return found

    def _set_precedent(self, quantity: str, question: Question) -> Precedent:
        """A blackboard serves the next result too, unless it is bound, or half written after a refusal."""
        answering, self._watched = self._watched, None
        if answering is None:
            watched = replace(self.problem, watch=Watch(self._family.varied))
            answering = Answering(Work(watched), False, self._by_energy)
        (answer,), watch = answering.answer(question).values(), answering.work.problem.watch
        assert watch
        self._watched = None if watch.is_bound else answering
        kept = replace(watch, replies=dict(watch.replies), shortcuts=dict(watch.shortcuts))
        precedent = Precedent(answer, kept, question.queries[0])
        self._results[quantity] = own = self._result(answer, question)
        if kept.is_bound and not _agrees(own, precedent.number(self._replies.values)):
            kept.shortcuts.clear()
        return precedent

    def _derived(self, quantity: str, question: Question) -> Answer:
        with suppress(NoPrimitive):
            if not self._family.model._values:  # or else the question holds the model's values
                return next(iter(self._aside.answer(question).values()))
        return self._whole[quantity]._answer

    @cached_property
    def _whole(self) -> Solution:
        return solve(self.problem)


def _agrees(result: Result, number: float | None) -> bool:
    value = result.value
    return isinstance(value, float) and number is not None and isclose(value, number, rel_tol=_AGREEMENT)


class Family:
    """Variants of one geometry. `model` is the first of them, solved in full."""

    def __init__(self, first: Problem, varied: frozenset[sp.Expr]) -> None:
        self.model, self.varied = solve(first), varied
        self.general = without_values(first, varied)
        self.precedents: dict[str, list[Precedent]] = {}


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
