"""The sentence of a step, from its wording key and its arguments."""

import re
from collections.abc import Container, Iterable, Mapping
from typing import Any

import jinja2
import sympy as sp

from rdm_symbolic.algebra.facts import sides
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import bad_input
from rdm_symbolic.render import spans, templating
from rdm_symbolic.render.formulas.boxes import Box, Sign, flattened, row, width
from rdm_symbolic.render.formulas.breaking import broken
from rdm_symbolic.render.formulas.naming import name_box, point_box
from rdm_symbolic.render.formulas.printer import Printer
from rdm_symbolic.render.options import Options
from rdm_symbolic.render.spans import Citation, Formula, Span, Tex, Text

_OPEN, _CLOSE = "\ue000", "\ue001"
_WIDEST_INLINE = 14


class Wording:
    """The sentences of one language.

    Formulas and users' text travel through a template as numbered marks, so no template ever reads them.
    """

    def __init__(self, options: Options, printer: Printer, visible: Container[Line] = ()) -> None:
        self.tables, self.printer, self.visible = options.wording, printer, visible
        self._lang, self._is_bundled = options.lang, options.own_folder is None
        self._held: list[list[Span]] = []

    def sentence(self, key: str, arguments: Mapping[str, Any]) -> tuple[list[Span], list[Span]]:
        """The run-in title, written `**Title.**` at the start, and the rest."""
        helpers = {
            "show": lambda expr: self._formula(self.printer(expr)),
            "point": lambda name: self._formula(point_box(name)),
            "symbol": lambda name: self._formula(name_box(name)),
            "typed": lambda text: self._hold(spans.typed(text)),
            "equal": lambda name, value: self._related(name, Sign.EQUAL, value),
            "less": lambda left, right: self._related(left, Sign.LESS, right),
            "inequality": self._inequality,
            "between": self._between,
            "valued": lambda s: self._formula(row(self.printer(s), Sign.EQUAL, self.printer.given(s))),
            "cite": self._cite,
            "listed": self._listed,
        }
        try:
            text = self.tables["steps"][key]
            if "{" in text:
                template = templating.sentence(f"{self._lang} {key}", text, self._is_bundled)
                text = template.render({**self.tables, **helpers, **arguments})
        except (jinja2.TemplateError, TypeError) as error:
            raise bad_input("wording-cannot-used", f"wording steps.{key}", error=error) from None
        text = re.sub(r" ([,.])", r"\1", re.sub(r"[ \t\n]+", " ", text).strip())
        title = re.match(r"\*\*(.+?)\*\* ?", text)
        return (self._spans(title[1]), self._spans(text[title.end() :])) if title else ([], self._spans(text))

    def _spans(self, text: str) -> list[Span]:
        found: list[Span] = []
        for rank, part in enumerate(re.split(f"{_OPEN}(\\d+){_CLOSE}", text)):
            if rank % 2:
                found += self._held[int(part)]
            else:
                found += [(Tex if n % 2 else Text)(piece) for n, piece in enumerate(part.split("$")) if piece]
        return found

    def _hold(self, held: list[Span]) -> str:
        self._held.append(held)
        return f"{_OPEN}{len(self._held) - 1}{_CLOSE}"

    def _formula(self, box: Box) -> str:
        """A long one is cut, so that a line of text can end inside it."""
        box = flattened(box)
        pieces = broken(box, _WIDEST_INLINE) if width(box) > 2 * _WIDEST_INLINE else [box]
        return " ".join(self._hold([Formula(piece)]) for piece in pieces)

    def _box(self, value: Any) -> Box:
        return name_box(value) if isinstance(value, str) else self.printer(sp.S(value))

    def _related(self, left: Any, sign: Sign, right: Any) -> str:
        first, second = self._box(left), self._box(right)
        return self._formula(first if first == second else row(first, sign, second))

    def _inequality(self, expr: sp.Expr) -> str:
        larger, smaller = sides(expr)
        return (
            self._related(larger, Sign.GREATER, smaller)
            if smaller.is_number
            else self._related(smaller, Sign.LESS, larger)
        )

    def _between(self, lower: sp.Expr, upper: sp.Expr, variable: Any = "x") -> str:
        return self._formula(
            row(self._box(lower), Sign.LESS, self._box(variable), Sign.LESS, self._box(upper))
        )

    def _cite(self, lines: Line | Iterable[Line], before: str = "", after: str = "") -> str:
        """The numbers of those that are on the page, between two texts; nothing if none is."""
        shown = tuple(
            line for line in ([lines] if isinstance(lines, Line) else lines) if line in self.visible
        )
        return before + self._hold([Citation(shown)]) + after if shown else ""

    def _listed(self, items: Iterable[Any], form: Any = None) -> str:
        texts = [
            form(item) if form else self._formula(self.printer(item)) if isinstance(item, sp.Basic) else item
            for item in items
        ]
        return f" {self.tables['words']['and']} ".join(
            part for part in (", ".join(texts[:-1]), *texts[-1:]) if part
        )
