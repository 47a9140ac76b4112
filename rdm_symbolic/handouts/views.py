"""A solution seen as its statement, as its results, or as an entry of a formulary."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.written import is_numeric, plain, product
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Derivation, Kind, Line, Step
from rdm_symbolic.handouts.asking import asked_on, normal_of, wanted
from rdm_symbolic.mechanics.results.conclusion import Answer
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.quantities import Extremum, Query
from rdm_symbolic.solution import Solution

_DRAWINGS = ("diagrams", "frame-diagram", "deflected-shape", "continuum-circles", "section-stress-figure")
Results = list[tuple[Query, Answer]]


@dataclass(frozen=True)
class Asked:
    """A question, with its heading, its steps and its results."""

    question: Question | None  # None in the usual study
    heading: Step
    steps: list[Step]
    results: Results


def view(solution: Solution, layout: str) -> Derivation:
    derivation = solution._work.derivation
    steps = {"solutions": _solution, "statements": _statement, "answers": _key, "formulary": _formulary}[
        layout
    ]
    results = derivation.results if layout == "solutions" else {}
    return replace(derivation, steps=list(steps(derivation.problem, *_split(solution))), results=results)


def marks_text(marks: sp.Expr) -> dict[str, Any]:
    return {"marks": f"{float(marks):g}", "plural": bool(marks >= 2), "one": marks == 1}


def _split(solution: Solution) -> tuple[list[Step], list[Asked]]:
    derivation = solution._work.derivation
    steps, given = derivation.steps, derivation.problem.questions
    starts = [rank for rank, step in enumerate(steps) if step.level == 1]
    questions = []
    for rank, (start, end) in enumerate(zip(starts, [*starts[1:], len(steps)], strict=True)):
        own = steps[start + 1 : end]
        if given:
            keys = (
                key if (key := f"{query.text}#{rank + 1}") in solution._results else query.text
                for query in given[rank].queries
            )
        else:
            lines = {line for step in own for line in step.lines}
            keys = (key for key, result in solution._results.items() if result._answer.lines[0] in lines)
        results = [(solution[key]._question.queries[0], solution[key]._answer) for key in dict.fromkeys(keys)]
        questions.append(Asked(given[rank] if given else None, steps[start], own, results))
    return steps[: starts[0] if starts else None], questions


def _solution(problem: Problem, opening: list[Step], questions: list[Asked]) -> Iterator[Step]:
    """Each question is recalled in the words of the sheet."""
    yield from opening
    for asked in questions:
        yield asked.heading
        if asked.question and not asked.question.text:
            yield Step(
                "own-handout-question",
                _asking(problem, asked) | {"number": None, "method": None, "worth": None},
            )
        yield from asked.steps


def _statement(problem: Problem, opening: list[Step], questions: list[Asked]) -> Iterator[Step]:
    yield from (step for step in opening if step.key != "values-first")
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
    applications = _applications(questions)
    for asked in questions:
        if asked.results:
            yield Step("handout-answers", _heading(asked))
            yield from _results(problem, asked.results, applications)


def _formulary(problem: Problem, opening: list[Step], questions: list[Asked]) -> Iterator[Step]:
    yield from (step for step in opening if not step.key.endswith("hypotheses"))
    structure, applications = problem.structure, _applications(questions)
    order = [(structure.point(a).x, structure.point(b).x) for a, b in structure.assumed_order]
    yield Step("handout-assumed", {"assumptions": problem.assumptions, "order": order})
    if problem.given:
        yield Step("handout-values", {"symbols": list(problem.given)})
    for asked in questions:
        if asked.results:
            yield Step("handout-answers", {**asked.heading.arguments, "number": None, "worth": None})
        yield from _results(problem, _without_null_extrema(asked.results), applications)
        for step in asked.steps:
            if step.key == "left-out":
                yield Step("handout-left-out")
            elif step.key == "key-values":
                yield replace(step, lines=tuple(_bare(line, "") for line in step.lines), detail=False)
            elif step.figure and not step.detail and step.key in _DRAWINGS:
                yield Step(
                    "structure-figure" if problem.structure.straight else step.key,
                    step.arguments,
                    figure=step.figure,
                )


def _without_null_extrema(results: Results) -> Results:
    """The least moment of a beam that only sags tells nothing, and neither does its place."""
    null = [
        q.single
        for q, answer in results
        if isinstance(q.single, Extremum) and not q.single.place and answer.expr == 0
    ]
    return [
        (query, answer)
        for query, answer in results
        if not (isinstance(query.single, Extremum) and replace(query.single, place=False) in null)
    ]


def _applications(questions: list[Asked]) -> dict[Line, Line]:
    lines = (line for asked in questions for step in asked.steps for line in step.lines)
    return {line.uses[0]: line for line in lines if line.kind is Kind.APPLICATION and line.uses}


def _results(problem: Problem, results: Results, applications: dict[Line, Line]) -> Iterator[Step]:
    """Results that hold under the same conditions go together, and an extremum goes with its place."""

    def company(result: tuple[Query, Answer]) -> tuple[Any, ...]:
        query, answer = result
        extremum = replace(query.single, place=False) if isinstance(query.single, Extremum) else None
        return answer.conditions, answer.from_values, normal_of(query), extremum

    for (conditions, from_values, normal, _), group in groupby(results, company):
        ranges: dict[Line, str] = {}
        in_si = False
        for query, answer in group:
            for rank, line in enumerate(answer.lines):
                stretch = _stretch(problem, query, answer, rank)
                shown, applied = _bare(line, answer.unit), applications.get(line)
                if applied and is_numeric(applied.members[-1]):
                    ranges[replace(shown, members=(*shown.members, applied.members[-1]))] = stretch
                else:
                    in_si |= bool(applied or (answer.pieces and not line.value.free_symbols - {X}))
                    ranges |= dict.fromkeys([shown, *([_last(applied)] if applied else [])], stretch)
        arguments = {
            "conditions": conditions,
            "from_values": from_values,
            "in_si": in_si and problem.has_units,
        }
        yield Step("handout-results", {**arguments, "normal": normal, "ranges": ranges}, tuple(ranges))


def _last(line: Line) -> Line:
    return replace(line, members=line.members[-1:])


def _bare(line: Line, unit: str) -> Line:
    """The name and the value alone."""
    value = line.members[-1] if line.scale == 1 else product(line.members[-1], 1 / line.scale)
    if is_numeric(plain(value)) and unit:
        value = Measured(value, unit)
    return Line(line.name, (value,), uses=line.uses, given=line.given)


def _stretch(problem: Problem, query: Query, answer: Answer, rank: int) -> str:
    structure = problem.structure
    if structure.straight and len(structure.members) > 1 and len(answer.pieces) == len(answer.lines):
        names, piece = {point.x: point.name for point in structure.points}, answer.pieces[rank]
        if piece.lower in names and piece.upper in names:
            return names[piece.lower] + names[piece.upper]
    return asked_on(problem, query, answer)
