"""A solution as an entry of a formulary."""

from collections.abc import Iterator
from dataclasses import replace

from rdm_symbolic.algebra.analysis.calculus import value_at
from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.tidy import factored
from rdm_symbolic.algebra.written import size, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.scene import Scene
from rdm_symbolic.derivation.steps import Line, Step
from rdm_symbolic.handouts.plate import plate
from rdm_symbolic.handouts.results import Asked, Results, applications_in, bare, result_steps
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Extremum, Field, Query

_AS_THEY_ARE = {"conditions": (), "from_values": False, "normal": ()}
_DRAWINGS = ("diagrams", "frame-diagram", "deflected-shape", "continuum-circles", "section-stress-figure")


def load_case(problem: Problem, opening: list[Step], questions: list[Asked]) -> Iterator[Step]:
    """The sketch of a straight beam tells its supports and its loads."""
    structure, applications = problem.structure, applications_in(questions)
    sketch = next((step for step in opening if step.key == "structure-figure" and step.figure), None)
    beside = _beside_the_sketch(questions) if sketch and structure.is_plain_beam else []
    for step in opening:
        if step is sketch and step.figure and beside:
            yield Step("handout-plate", figure=plate(step.figure, *beside))
        elif not (step.key.endswith("hypotheses") or (step.key == "statement" and structure.straight)):
            yield step
    order = [(structure.point(a).x, structure.point(b).x) for a, b in structure.assumed_order]
    yield Step("handout-assumed", {"assumptions": problem.assumptions, "order": order})
    if problem.given:
        yield Step("handout-values", {"symbols": list(problem.given)})
    for asked in questions:
        if asked.results:
            yield Step("handout-answers", {**asked.heading.arguments, "number": None, "worth": None})
        results = _without_null_extrema(asked.results)
        slopes = [
            one for one in results if asked.question is None and structure.straight and _is_slope(one[0])
        ]
        left_out = [
            text for step in asked.steps if step.key == "left-out" for text in step.arguments["queries"]
        ]
        steps = list(result_steps(problem, [one for one in results if one not in slopes], applications))
        places_the_largest = bool(slopes) and "maxabs(v)" in left_out and "shear" not in structure.effects
        if slopes and not places_the_largest:
            ends = dict.fromkeys(_end_slopes(problem, slopes), "")
            steps.append(
                _with_lines(
                    Step("handout-results", _AS_THEY_ARE),
                    ends,
                    dict.fromkeys(ends, "rad" if problem.has_units else ""),
                )
            )
        yield from (_shortened(problem, step) for step in _paired(steps))
        if places_the_largest:
            yield Step("handout-flat-place")
            yield from (_shortened(problem, step) for step in result_steps(problem, slopes, applications))
            left_out = [text for text in left_out if not text.endswith("maxabs(v)")]
        yield from _drawings(problem, asked, beside)
        if left_out:
            yield Step(
                "handout-left-out", {"extrema": all("max" in text or "min" in text for text in left_out)}
            )


def _beside_the_sketch(questions: list[Asked]) -> list[Scene]:
    """The first diagrams, then the first deflected shape if there is one."""
    steps = [step for asked in questions for step in asked.steps if not step.detail]
    diagrams, deflected = (
        [step.figure for step in steps if step.key == key and step.figure][:1]
        for key in ("diagrams", "deflected-shape")
    )
    return diagrams + deflected if diagrams else []


def _paired(steps: list[Step]) -> list[Step]:
    """A result that is alone, such as the largest shear force, joins the row above."""
    kept: list[Step] = []
    for step in steps:
        last = kept[-1] if kept else None
        if (
            last
            and len(step.lines) == 1
            and all(last.arguments[key] == step.arguments[key] for key in _AS_THEY_ARE)
        ):
            ranges = last.arguments["ranges"] | step.arguments["ranges"]
            kept[-1] = _with_lines(last, ranges, last.arguments["units"] | step.arguments["units"])
        else:
            kept.append(step)
    return kept


def _is_slope(query: Query) -> bool:
    return isinstance(query.single, Field) and query.single.name == "theta" and query.single.is_function


def _end_slopes(problem: Problem, slopes: Results) -> Iterator[Line]:
    """A formulary gives the rotations of the ends that turn, and leaves the others to v′."""
    (_, first), (_, last), points = slopes[0], slopes[-1], problem.structure.points
    for line, point in ((first.lines[0], points[0]), (last.lines[-1], points[-1])):
        if (value := factored(value_at(line.value, X, point.x, problem.facts), problem.facts)) != 0:
            yield bare(
                Line(Of("theta", point.x, point=point.name), (value,)), "rad" if problem.has_units else ""
            )


def _drawings(problem: Problem, asked: Asked, drawn: list[Scene]) -> Iterator[Step]:
    """With the values that they only name, less those that a result has just given."""
    told = {line.value for _, answer in asked.results for line in answer.lines}
    for step in asked.steps:
        if step.key == "key-values":
            if lines := tuple(bare(line, "") for line in step.lines if line.value not in told):
                yield replace(step, lines=lines, detail=False)
        elif step.figure and not step.detail and step.key in _DRAWINGS:
            key = "structure-figure" if problem.structure.straight else step.key
            if all(step.figure is not other for other in drawn):
                yield Step(key, step.arguments, figure=step.figure)


def _shortened(problem: Problem, step: Step) -> Step:
    """A long formula is that of the stretch before, plus what the load between them adds."""
    before: dict[str, Line] = {}
    ranges, units = {}, {}
    for line, stretch in step.arguments["ranges"].items():
        unit = step.arguments["units"].get(line, "")
        if problem.structure.straight and isinstance(line.name, Of) and len(line.members) == 1 and stretch:
            if last := before.get(line.name.function):
                form = total(last.members[-1], factored(line.value - last.value, problem.facts))
                line = replace(line, members=(form,)) if 1.3 * size(form) < size(line.members[-1]) else line
            before[line.name.function] = line
        ranges[line], units[line] = stretch, unit
    return _with_lines(step, ranges, units)


def _with_lines(step: Step, ranges: dict[Line, str], units: dict[Line, str]) -> Step:
    return replace(step, lines=tuple(ranges), arguments={**step.arguments, "ranges": ranges, "units": units})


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
