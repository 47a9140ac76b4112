"""A question bank from problems."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from rdm_symbolic.errors import RdmError, bad_input, beyond_limit
from rdm_symbolic.export import amc, fields, moodle
from rdm_symbolic.export.exercise import Exercise
from rdm_symbolic.export.stack import stack
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.render.options import Options
from rdm_symbolic.solution import solve
from rdm_symbolic.variants.draws import Lottery, numbered

_QUESTIONS = {"moodle": moodle.cloze, "moodle-numerical": moodle.numerical, "stack": stack}


class Version(NamedTuple):
    """One problem with one set of values.

    `number` is the rank, from 1, of its problem in the bank. `name` is empty unless its values were drawn.
    """

    number: int
    problem: Problem
    options: Options
    name: str = ""


class Written(NamedTuple):
    """One version, as Moodle's `questions` or as AMC's `element`. It may come from another process."""

    title: str
    left_out: Mapping[str, Phrase]
    questions: Sequence[moodle.Filed] = ()
    element: amc.Element | None = None


@dataclass
class Bank:
    """The exercises to export, with the format and the tolerance that they share."""

    format: str
    tolerance: float
    versions: list[Version] = field(default_factory=list)

    def __post_init__(self) -> None:
        if not 0 < self.tolerance < 0.5:
            raise bad_input("tolerance-give-share-such", "--tolerance", tolerance=format(self.tolerance, "g"))

    def add(self, problem: Problem, options: Options, count: int | None, seed: str) -> None:
        """The problem, or `count` draws of it if it has [variants]. Draws that are alike make one version."""
        names = {problem: ""}
        if count is not None and problem.tables.get("variants"):
            lottery = Lottery(problem, seed)
            drawn = dict.fromkeys(lottery.draw(number).problem for number in numbered(count))
            names = {one: f"v{number:0{len(str(count))}}" for number, one in enumerate(drawn, 1)}
        number = self.versions[-1].number + 1 if self.versions else 1
        self.versions += [Version(number, one, options, name) for one, name in names.items()]

    def written(self, rank: int) -> Written:
        """Among a hundred problems, the teacher must learn which one fails."""
        version = self.versions[rank]
        try:
            return self._written(version)
        except RdmError as refusal:
            error = refusal
        except Exception as fault:
            error = beyond_limit("could-not-worked-out", fault=repr(fault))
        error.file = error.file or version.problem.source
        error.file += f" ({version.name})" if version.name else ""
        raise error

    def _written(self, version: Version) -> Written:
        exercise = Exercise(solve(version.problem), version.options, self.format == "stack", version.name)
        written = Written(moodle.title_of(exercise), exercise.left_out)
        if self.format == "amc":
            return written._replace(
                element=amc.element(exercise, version.number, self.tolerance, version.options)
            )
        return written._replace(questions=list(_QUESTIONS[self.format](exercise, self.tolerance)))

    def content(self, written: Sequence[Written]) -> bytes:
        if self.format == "amc":
            return amc.source([one.element for one in written if one.element], self.versions[0].options)
        return fields.quiz(self._filed(written))

    def _filed(self, written: Sequence[Written]) -> Iterator[Element]:
        """The versions of a question share a category, from which a quiz draws one at random."""
        titles: list[str] = []
        for _, pairs in groupby(zip(self.versions, written, strict=True), lambda pair: pair[0].number):
            groups: dict[tuple[str, ...], list[Element]] = {}
            for version, one in pairs:
                for path, question in one.questions:
                    groups.setdefault(path if version.name else (), []).append(question)
            titles.append(title := one.title)
            title += f" ({titles.count(title)})" if titles.count(title) > 1 else ""
            for path, questions in groups.items():
                yield fields.category(title, *path)
                yield from questions
