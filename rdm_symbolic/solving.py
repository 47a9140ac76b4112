"""A problem worked through, question by question."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import NoPrimitive
from rdm_symbolic.algebra.ratio import TooLong
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import located
from rdm_symbolic.frozen import frozen_unique
from rdm_symbolic.mechanics.course.answers import Answering
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.mechanics.course.titles import named_method, topics
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.substitution import with_values_in


@frozen_unique
class Outcome:
    """The working on a problem, and its answers. Each has a key, and a question that asks for it alone.

    `values` were put in before any working, so that `work` is on another problem than `problem`. `by_energy` tells
    that the energy methods were preferred. `keys` lists, for each question, the answers that it is the first to ask for.
    """

    problem: Problem
    work: Work
    method: str | None
    by_energy: bool
    values: Mapping[sp.Expr, sp.Expr]
    answers: Mapping[str, tuple[Question, Answer]]
    keys: list[list[str]]


def worked_through(problem: Problem, method: str | None) -> Outcome:
    """In symbols if that can be done. The energy methods need only definite integrals, and numbers need no formula."""
    try:
        return attempt(problem, method)
    except (NoPrimitive, TooLong) as refusal:
        by_energy = isinstance(refusal, NoPrimitive)
        if problem.subject is None and by_energy:
            with suppress(NoPrimitive):
                return attempt(problem, method, by_energy)
        if problem.subject is None and problem.given:
            with suppress(NoPrimitive, TooLong):
                return attempt(problem, method, by_energy, valued=True)
        raise refusal from None


def attempt(problem: Problem, method: str | None, by_energy: bool = False, valued: bool = False) -> Outcome:
    """With `valued`, the values replace their symbols before any working."""
    work = Work(with_values_in(problem) if valued else problem)
    answers: dict[str, tuple[Question, Answer]] = {}
    keys: list[list[str]] = []
    with located(file=problem.source), problem.spelling.as_typed():
        answering = Answering(work, True, by_energy)
        questions = list(work.problem.questions) or answering.usual_questions()
        method, questions = answering.choice.assigned(questions, method)
        answering.state_the_problem()
        if valued:
            work.say("values-first", symbols=list(problem.given))
        for number, question in enumerate(questions, 1):
            named = named_method(question, questions[: number - 1])
            work.heading(
                "question", 1, number=number, topics=topics(question), method=named, marks=question.marks
            )
            if question.text:
                work.say("own-question", text=question.text)
            keys.append([])
            for text, answer in answering.answer(question, optional=not problem.questions).items():
                is_another = text in answers and answers[text][0].require != question.require
                if (key := f"{text}#{number}" if is_another else text) not in answers:
                    query = next(query for query in question.queries if query.text == text)
                    answers[key] = replace(question, queries=(query,)), answer
                    keys[-1].append(key)
    return Outcome(problem, work, method, by_energy, problem.values if valued else {}, answers, keys)
