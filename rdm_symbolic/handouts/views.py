"""A solution seen as its statement, as its results, or as an entry of a formulary."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sympy as sp

from rdm_symbolic.derivation.steps import Derivation, Step
from rdm_symbolic.handouts.asking import wanted
from rdm_symbolic.handouts.formulary import load_case
from rdm_symbolic.handouts.results import (
    Asked,
    applications_in,
    questions_of,
    result_steps,
    with_their_letters,
)
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.solution import Solution


def view(solution: Solution, layout: str, is_example: bool = False) -> Derivation:
    """An example belongs to a course, which has stated its standing hypotheses."""
    derivation = solution._derivation
    opening, questions = questions_of(solution)
    if is_example:
        opening = [replace(s, key="handout-hypotheses") if s.key == "hypotheses" else s for s in opening]
    layouts = {"solutions": _solution, "statements": _statement, "answers": _key, "formulary": load_case}
    steps = list(layouts[layout](derivation.problem, opening, questions))
    if layout in ("answers", "formulary"):
        steps = list(with_their_letters(steps, applications_in(questions)))
    results = derivation.results if layout == "solutions" else {}
    return replace(derivation, steps=steps, results=results)


def marks_text(marks: sp.Expr) -> dict[str, Any]:
    return {"marks": f"{float(marks):g}", "plural": bool(marks >= 2), "one": marks == 1}


def _solution(problem: Problem, opening: list[Step], questions: list[Asked]) -> Iterator[Step]:
    """Each question is recalled in the words of the sheet."""
    yield from opening
    for asked in questions:
        is_alone = len(questions) == 1
        yield (
            replace(asked.heading, arguments={**asked.heading.arguments, "number": None})
            if is_alone
            else asked.heading
        )
        asking: dict[str, Any] = _asking(problem, asked) | {"number": None, "method": None, "worth": None}
        if asked.question and not asking["text"] and any(one.kind != "degree" for one in asking["wanted"]):
            yield Step("own-handout-question", asking)
        yield from asked.steps


def _statement(problem: Problem, opening: list[Step], questions: list[Asked]) -> Iterator[Step]:
    for step in (step for step in opening if step.key != "values-first"):
        is_hypotheses = step.key.endswith("hypotheses")  # a statement holds no working, and so no bare number
        yield replace(step, arguments={**step.arguments, "numbers": False}) if is_hypotheses else step
    yield from [step for asked in questions for step in asked.steps if step.key == "plastic-model"][:1]
    if problem.given:
        yield Step("handout-values", {"symbols": list(problem.given)})
    for asked in questions:
        if asked.results:
            yield Step("own-handout-question", _asking(problem, asked))


def _asking(problem: Problem, asked: Asked) -> dict[str, Any]:
    return _heading(asked) | {
        "text": asked.question.text if asked.question else "",
        "wanted": wanted(problem, asked.results),
        "required": [step.arguments["wanted"] for step in asked.steps if step.key == "section-requirement"],
    }


def _heading(asked: Asked) -> dict[str, Any]:
    marks = asked.question and asked.question.marks
    return {**asked.heading.arguments, "worth": None if marks is None else marks_text(marks)}


def _key(problem: Problem, opening: list[Step], questions: list[Asked]) -> Iterator[Step]:
    applications = applications_in(questions)
    for asked in questions:
        if asked.results:
            yield Step("handout-answers", _heading(asked))
            yield from result_steps(problem, asked.results, applications)
