"""A solution cut into its questions, and their results without the working."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.written import is_numeric, plain, product
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.steps import Line, Step, defining
from rdm_symbolic.frozen import frozen
from rdm_symbolic.handouts.asking import asked_on, normal_of
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.mechanics.results.homogeneity import printed, with_units
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.quantities import Extremum, Query
from rdm_symbolic.render.formulas.members import approximation
from rdm_symbolic.solution import Solution

Results = list[tuple[Query, Answer]]


@frozen
class Asked:
    """A question, with its heading, its steps and its results."""

    question: Question | None  # None in the usual study
    heading: Step
    steps: list[Step]
    results: Results


def questions_of(solution: Solution) -> tuple[list[Step], list[Asked]]:
    derivation = solution._derivation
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


def applications_in(questions: list[Asked]) -> dict[Line, Line]:
    """By the line that each applies. It cites that one last, after the parts of a combination."""
    steps = (step for asked in questions for step in asked.steps if step.key == "application")
    return {line.uses[-1]: line for step in steps for line in step.lines}


def result_steps(problem: Problem, results: Results, applications: dict[Line, Line]) -> Iterator[Step]:
    """Results that hold under the same conditions go together, an extremum with its place, and the functions of a member."""

    def company(result: tuple[Query, Answer]) -> tuple[Any, ...]:
        query, answer = result
        extremum = replace(query.single, place=False) if isinstance(query.single, Extremum) else None
        stretch = "" if problem.structure.straight or not answer.pieces else asked_on(problem, query, answer)
        return answer.conditions, answer.from_values, normal_of(query), (extremum, stretch)

    for (conditions, from_values, normal, _), group in groupby(results, company):
        ranges: dict[Line, str] = {}
        units: dict[Line, str] = {}
        for query, answer in group:
            for rank, line in enumerate(answer.lines):
                stretch = _stretch(problem, query, answer, rank)
                shown, applied = bare(line, answer.unit), applications.get(line)
                if applied and is_numeric(applied.members[-1]):
                    formula = shown.members[0]
                    if problem.has_units and not isinstance(formula, Measured):
                        formula = with_units(formula, answer.unit, problem)
                    ranges[replace(shown, members=(formula, applied.members[-1]))] = stretch
                else:
                    lines = [shown, *([_last(applied)] if applied else [])]
                    ranges |= dict.fromkeys(lines, stretch)
                    units |= dict.fromkeys(lines, answer.unit)
        arguments = {"conditions": conditions, "from_values": from_values, "units": units}
        yield Step("handout-results", {**arguments, "normal": normal, "ranges": ranges}, tuple(ranges))


def with_their_letters(steps: list[Step], applications: dict[Line, Line]) -> Iterator[Step]:
    """A result may keep a letter that only the working defines, such as the n of tan(nL)."""
    told = {line.name for step in steps for line in step.lines}
    for step in steps:
        yield step
        pending, lines = list(step.lines), []
        for line in pending:
            labels = printed(line.members[0]).atoms(Named, Of) - told
            for name, own in sorted(defining(labels, line).items(), key=lambda one: str(one[0])):
                told.add(name)
                pending.append(letter := _last(own))
                applied = applications.get(own)
                lines.append(
                    replace(letter, members=(*letter.members, applied.members[-1])) if applied else letter
                )
        if lines:
            yield Step("handout-letters", lines=tuple(lines))


def _last(line: Line) -> Line:
    return replace(line, members=line.members[-1:])


def bare(line: Line, unit: str) -> Line:
    """The name and the value alone."""
    value = line.members[-1] if line.scale == 1 else product(line.members[-1], 1 / line.scale)
    if is_numeric(plain(value)) and unit:
        value = Measured(value, unit)
    rounded = None if isinstance(value, Measured) else approximation(plain(value))
    return Line(
        line.name, (value,) if rounded is None else (value, rounded), uses=line.uses, given=line.given
    )


def _stretch(problem: Problem, query: Query, answer: Answer, rank: int) -> str:
    structure = problem.structure
    if structure.straight and len(structure.members) > 1 and len(answer.pieces) == len(answer.lines):
        names, piece = {point.x: point.name for point in structure.points}, answer.pieces[rank]
        if piece.lower in names and piece.upper in names:
            return names[piece.lower] + names[piece.upper]
    stretch, name = asked_on(problem, query, answer), answer.lines[rank].name
    return "" if isinstance(name, Of) and name.label.part == stretch else stretch
