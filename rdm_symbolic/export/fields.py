"""The fields of Moodle XML: HTML with its maths in LaTeX, and its figures as files."""

import base64
import html
import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from rdm_symbolic.render.figures.placing import place
from rdm_symbolic.render.figures.svg import svg
from rdm_symbolic.render.formulas import dialects
from rdm_symbolic.render.formulas.equations import Equation
from rdm_symbolic.render.page import Block, Page
from rdm_symbolic.render.spans import Formula, Span
from rdm_symbolic.render.writers import MarkdownWriter, Writer

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_NAME = 200  # Moodle keeps 255 characters


class Field(Writer):
    """One field, which has its own files. No text can open a gap, a STACK block or MathJax."""

    paragraph_break = "</p>\n<p>"

    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self._html: list[str] = []
        self._figures: list[str] = []

    def text(self, text: str) -> str:
        """MathJax reads entities as their characters, but no delimiter that an element cuts in two."""
        inert = re.sub(r"[{}\[\]@$\\]", lambda match: f"&#{ord(match[0])};", html.escape(text, quote=False))
        return re.sub("&#(36|92);", r"<span>\g<0></span>", inert)

    def formula(self, formula: Formula) -> str:
        return self.tex(dialects.latex(formula.box))

    def tex(self, source: str) -> str:
        return rf"\({_maths(source)}\)"

    def equation(self, equation: Equation) -> str:
        return rf"\[{_maths(MarkdownWriter(self.page).equation(equation))} \]"

    def add(self, blocks: Iterable[Block]) -> "Field":
        for block in blocks:
            title, text = self.inline(block.title), self.inline(block.text)
            if block.level:
                self._html.append(f"<h{block.level + 3}>{text}</h{block.level + 3}>")
            elif title or text:
                self.line(f"<strong>{title}</strong>" if title else "", text)
            for equation in block.equations:
                self.line(self.equation(equation))
            if block.figure:
                self._figures.append(svg(place(block.figure, self.page.printer, stacked=False)))
                self.line(
                    f'<img src="@@PLUGINFILE@@/figure-{len(self._figures)}.svg" '
                    f'alt="Figure {len(self._figures)}" style="max-width: 100%; height: auto">'
                )
        return self

    def line(self, *markup: str) -> "Field":
        self._html.append(f"<p>{' '.join(filter(None, markup))}</p>")
        return self

    def block(self, markup: str) -> None:
        self._html.append(f"<div>{markup}</div>")

    def attach(self, parent: Element, tag: str) -> None:
        element = with_text(parent, tag, "\n".join(self._html), format="html")
        for number, figure in enumerate(self._figures, 1):
            file = SubElement(element, "file", name=f"figure-{number}.svg", path="/", encoding="base64")
            file.text = base64.b64encode(figure.encode()).decode()


def _maths(source: str) -> str:
    """Spaces mean nothing to MathJax, and undo `[[` and the opening of a gap. It prints a tie in words as it is."""
    source = re.sub(r"\\text\{[^{}]*\}", lambda words: words[0].replace("~", " "), source)
    return html.escape(re.sub(r"\[(?=\[)|\](?=\])|\{(?=\d*:)", r"\g<0> ", source), quote=False)


def values(parent: Element, **children: object) -> None:
    for tag, value in children.items():
        SubElement(parent, tag).text = str(value)


def with_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = _NOT_XML.sub("", text)
    return element


def plain_name(page: Page, spans: list[Span]) -> str:
    """Moodle drops from a name whatever looks like a tag."""
    return " ".join(Writer(page).inline(spans).split()).replace("<", "‹").replace(">", "›")[:_LONGEST_NAME]


def question(kind: str, name: str) -> Element:
    element = Element("question", type=kind)
    with_text(element, "name", name)
    return element


def category(*names: str) -> Element:
    """A slash in a name is doubled."""
    element = Element("question", type="category")
    path = "/".join(name.strip("/ ").replace("/", "//") or "-" for name in names)
    with_text(element, "category", f"$course$/top/{path}")
    return element


def quiz(questions: Iterable[Element]) -> bytes:
    root = Element("quiz")
    root.extend(questions)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'.encode()
