"""A question bank from problems."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from rdm_symbolic.errors import InputError
from rdm_symbolic.export import fields, moodle
from rdm_symbolic.export.amc import amc
from rdm_symbolic.export.exercise import Exercise
from rdm_symbolic.export.stack import stack
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.render.options import Options
from rdm_symbolic.solution import solve
from rdm_symbolic.variants.draws import Lottery, numbered

_QUESTIONS = {"moodle": moodle.cloze, "moodle-numerical": moodle.numerical, "stack": stack}


@dataclass
class Bank:
    """`options` gives those of a problem, from its language."""

    format: str
    tolerance: float
    options: Callable[[str], Options]
    _problems: list[list[Exercise]] = field(default_factory=list)

    def __post_init__(self) -> None:
        if not 0 < self.tolerance < 0.5:
            raise InputError(
                f"the tolerance is {self.tolerance:g}",
                "give a share such as 0.02 or 2%, below 50%",
                "--tolerance",
            )

    def add(self, problem: Problem, count: int | None, seed: str) -> Iterator[Exercise]:
        """The problem, or `count` draws of it if it has [variants]. Draws that are alike make one version."""
        versions = {problem: ""}
        if count is not None and problem.tables.get("variants"):
            lottery = Lottery(problem, seed)
            drawn = dict.fromkeys(lottery.draw(number).problem for number in numbered(count))
            versions = {one: f"v{number:0{len(str(count))}}" for number, one in enumerate(drawn, 1)}
        options = self.options(problem.lang)
        self._problems.append([])
        for one, version in versions.items():
            self._problems[-1].append(Exercise(solve(one), options, self.format == "stack", version))
            yield self._problems[-1][-1]

    def content(self) -> bytes:
        if self.format == "amc":
            return amc(self._problems, self.tolerance, self.options(self._problems[0][0].page.lang))
        return fields.quiz(self._filed())

    def _filed(self) -> Iterator[Element]:
        """The versions of a question share a category, from which a quiz draws one at random."""
        titles: list[str] = []
        for versions in self._problems:
            titles.append(title := moodle.title_of(versions[0]))
            title += f" ({titles.count(title)})" * (titles.count(title) > 1)
            groups: dict[tuple[str, ...], list[Element]] = {}
            for exercise in versions:
                for path, question in _QUESTIONS[self.format](exercise, self.tolerance):
                    groups.setdefault(path if exercise.version else (), []).append(question)
            for path, questions in groups.items():
                yield fields.category(title, *path)
                yield from questions
