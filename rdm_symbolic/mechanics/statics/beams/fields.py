"""Functions of x known span by span, each written on the page when it is first asked for."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.statics.beams.beam import Span
from rdm_symbolic.model.structure import Freedom

Key = tuple[Freedom, int]  # a component and the index of a span


class Fields:
    """Some components of a beam's forces or displacements.

    `derive` gives the line of a component on a span; `key` is the wording that goes with it.
    """

    def __init__(
        self, work: Work, key: str, derive: Callable[[Freedom, Span], Line], **arguments: Any
    ) -> None:
        self.work, self._key, self._derive, self._arguments = work, key, derive, arguments
        self._lines: dict[Key, Line] = {}
        self._given = work.given
        self._announced = False
        self.method = ""  # the one that found these internal forces

    @staticmethod
    def written(work: Work, lines: dict[Key, Line], method: str) -> "Fields":
        return Fields(work, "", lambda freedom, span: lines[freedom, span.index]).found_by(method)

    def found_by(self, method: str) -> "Fields":
        self.method = method
        return self

    def peek(self, freedom: Freedom, span: Span) -> Line:
        """The line, without writing it."""
        if (freedom, span.index) not in self._lines:
            with self.work.only(self._given):
                self._lines[freedom, span.index] = self._derive(freedom, span)
        return self._lines[freedom, span.index]

    def write(self, freedoms: Sequence[Freedom], spans: Iterable[Span], detail: bool = False) -> None:
        for span in spans:
            lines = [line for f in freedoms if self.work.step_of(line := self.peek(f, span)) is None]
            if lines:
                arguments: dict[str, Any] = self._arguments | {
                    "span": describe(span),
                    "first": not self._announced,
                }
                self.work.say(self._key, *lines, detail=detail, **arguments)
                self._announced = True

    def on(self, freedom: Freedom, span: Span) -> Line:
        self.write([freedom], [span])
        return self.peek(freedom, span)

    def drawn(self, freedom: Freedom, span: Span) -> Line | None:
        """For a figure; None where it would take working of its own."""
        return self.peek(freedom, span)

    def at(self, label: Of, freedom: Freedom, span: Span) -> Line:
        """The value at one place, which `label` holds."""
        source = self.on(freedom, span)
        line = self.work.substitute(label, [source])
        self.work.say("value-at", line, source=source, at=label.at)
        return line


def describe(span: Span) -> dict[str, Any]:
    """A span as the wording needs it."""
    return {"name": span.name, "lower": span.start.x, "upper": span.end.x}
