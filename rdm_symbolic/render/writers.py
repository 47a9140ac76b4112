"""Sentences, equations and figures in the markup of each format. The templates arrange them."""

import base64
import html
import re
import unicodedata
from functools import cached_property
from zlib import crc32

from rdm_symbolic.derivation.scene import Scene
from rdm_symbolic.render.figures.placing import place
from rdm_symbolic.render.figures.svg import COLOURS, svg
from rdm_symbolic.render.figures.tikz import tikz
from rdm_symbolic.render.formulas import dialects
from rdm_symbolic.render.formulas.equations import Equation
from rdm_symbolic.render.page import Page
from rdm_symbolic.render.spans import KEYBOARD, Formula, Reference, Span, Tex, Text, mathml_converter


class Writer:
    """Plain text. Subclasses give the other formats."""

    paragraph_break = "\n\n"

    def __init__(self, page: Page) -> None:
        self.page = page

    def inline(self, spans: list[Span]) -> str:
        written = []
        for span in spans:
            match span:
                case Text(text):
                    paragraphs = (re.sub(r"\s*\n\s*", " ", part) for part in re.split(r"\n\s*\n", text))
                    written.append(
                        self.paragraph_break.join(self.text(self.spaced(part)) for part in paragraphs)
                    )
                case Formula():
                    written.append(self.formula(span))
                case Tex(source):
                    written.append(self.tex(source))
                case Reference(number):
                    written.append(self.reference(number))
        return "".join(written).strip()

    def spaced(self, text: str) -> str:
        """French keeps a space before a double sign, and never breaks a line there."""
        return re.sub(r" (?=[:;!?»])|(?<=«) ", "\u00a0", text) if self.page.lang == "fr" else text

    def text(self, text: str) -> str:
        return text

    def formula(self, formula: Formula) -> str:
        return dialects.plain_text(formula.box)

    def tex(self, source: str) -> str:
        for character, command in KEYBOARD.items():
            if command.strip()[1:].isalpha():
                source = re.sub(re.escape(command.strip()) + r"(?![A-Za-z]) ?", character, source)
        source = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", source)
        source = source.replace(r"\langle", "⟨").replace(r"\rangle", "⟩").replace(r"\int", "∫")
        return re.sub(r"\\(mathrm|text|left|right|,|;)|[\\{}]", "", source)

    def reference(self, number: int) -> str:
        return f"({number})"

    def equation(self, equation: Equation) -> str:
        indent = " " * len(dialects.plain_text(equation.rows[0][0]))
        rows = [
            (dialects.plain_text(left) or indent) + dialects.plain_text(right)
            for left, right in equation.rows
        ]
        return "\n".join(rows) + (dialects.plain_text(equation.note) if equation.note else "")

    def figure(self, scene: Scene) -> str:
        return ""


def _aligned(equation: Equation, position: str = "") -> str:
    if equation.is_single:
        body = dialects.latex(equation.whole)
    else:
        rows = (f"{dialects.latex(left)} &{dialects.latex(right)}" for left, right in equation.rows)
        body = (
            f"\\begin{{aligned}}{'' if equation.framed else position}\n  "
            + " \\\\\n  ".join(rows)
            + "\n\\end{aligned}"
        )
    note = dialects.latex(equation.note) if equation.note else ""
    return rf"\boxed{{{body}}}{note}" if equation.framed else body


_LATEX_SPECIALS = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        '"': r"\textquotedbl{}",
    },
    **{
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",
        "]": "{]}",
        "`": r"\textasciigrave{}",
    },
    **{"\u00a0": "~", "\u202f": r"\,", "\u2009": r"\,"},
}
_LATEX_KNOWS = re.compile("[\t -~¡-ÿĀ-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž‘’“”„–—…€•‰]")


class LatexWriter(Writer):
    """The markup of LaTeX, with figures in TikZ."""

    @cached_property
    def _prefix(self) -> str:
        """Of the labels, since several fragments may share a document."""
        numbered = (e.rows for block in self.page.blocks for e in block.equations if e.number)
        return f"{crc32(repr([self.page.title, *numbered]).encode()):08x}"[:5]

    def spaced(self, text: str) -> str:
        return text

    def text(self, text: str) -> str:
        return "".join(map(self._character, unicodedata.normalize("NFC", text)))

    def _character(self, character: str) -> str:
        if character in _LATEX_SPECIALS:
            return _LATEX_SPECIALS[character]
        if _LATEX_KNOWS.match(character):
            return character
        if character in KEYBOARD:
            return rf"\ensuremath{{{KEYBOARD[character].strip()}}}"
        simpler = unicodedata.normalize("NFKD", character)
        return self.text(simpler[0]) if simpler[0] != character else f"{{[}}U+{ord(character):04X}{{]}}"

    def formula(self, formula: Formula) -> str:
        return f"${dialects.latex(formula.box)}$"

    def tex(self, source: str) -> str:
        return f"${source}$"

    def reference(self, number: int) -> str:
        return rf"\eqref{{eq-{self._prefix}-{number}}}"

    def equation(self, equation: Equation) -> str:
        label = rf"\label{{eq-{self._prefix}-{equation.number}}}" if equation.number else r"\notag"
        return f"{_aligned(equation, '[b]')} {label}"

    def figure(self, scene: Scene) -> str:
        return tikz(place(scene, self.page.printer, stacked=True))


class MarkdownWriter(Writer):
    """The markup of Markdown, with maths in LaTeX."""

    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self.images: list[str] = []

    def text(self, text: str) -> str:
        escaped = re.sub(r"([\\`*_\[\]#$|~])", r"\\\1", html.escape(text, quote=False))
        return re.sub(r"^(\s*)([-+=])", r"\1\\\2", escaped)

    def formula(self, formula: Formula) -> str:
        return f"${dialects.latex(formula.box)}$"

    def tex(self, source: str) -> str:
        return "$" + source.replace("<", r"\lt ").replace(">", r"\gt ").replace("](", "] (").strip() + "$"

    def equation(self, equation: Equation) -> str:
        return _aligned(equation) + (rf" \tag{{{equation.number}}}" if equation.number else "")

    def figure(self, scene: Scene) -> str:
        """A link to one of `images`, which stand at the end so that the text stays readable."""
        drawing = svg(place(scene, self.page.printer, stacked=False)).encode()
        self.images.append("data:image/svg+xml;base64," + base64.b64encode(drawing).decode())
        return f"![figure {len(self.images)}][figure-{len(self.images)}]"


_ROW_SPACING = r"(?<=\\\\)\[[\d.]+ex\]|\\rule\{0pt\}\{[\d.]+ex\}"  # MathML leaves it to the style sheet


class HtmlWriter(Writer):
    """The markup of HTML, with maths in MathML and figures in SVG."""

    paragraph_break = "</p>\n<p>"

    def text(self, text: str) -> str:
        return html.escape(text)

    def formula(self, formula: Formula) -> str:
        return self.tex(dialects.latex(formula.box))

    def tex(self, source: str, display: bool = False) -> str:
        source = re.sub(_ROW_SPACING, "", source)
        return str(mathml_converter().convert_with_local_state(source, displaystyle=display))

    def equation(self, equation: Equation) -> str:
        return self.tex(_aligned(equation), display=True)

    def figure(self, scene: Scene) -> str:
        return svg(place(scene, self.page.printer, stacked=False))


def _typst_string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


class TypstWriter(Writer):
    """The markup of Typst. With `literal`, maths typed in LaTeX is set as plain text rather than converted."""

    def __init__(self, page: Page, literal: bool = False) -> None:
        super().__init__(page)
        self._literal = literal

    def text(self, text: str) -> str:
        text = ("\u2060" if text.startswith("(") else "") + text.replace(
            "'", "’"
        )  # no line ends between A and (0, 0)
        return f"#{_typst_string(text)};" if text else ""

    def formula(self, formula: Formula) -> str:
        return f"#box(${dialects.typst(formula.box)}$);"

    def tex(self, source: str) -> str:
        from tex2typst import tex2typst

        converted = "" if self._literal else str(tex2typst(source.replace("{,}", r"\text{,}")))
        if not converted or re.search(r"[#$`]|//|/\*", converted):
            return self.text(super().tex(source))
        return f"#box(${converted.strip()}$);"

    def reference(self, number: int) -> str:
        return self.text(f"({number})")

    def equation(self, equation: Equation) -> str:
        rows = (f"{dialects.typst(left)} & {dialects.typst(right)}" for left, right in equation.rows)
        body = dialects.typst(equation.whole) if equation.is_single else " \\\n  ".join(rows)
        note = f" {dialects.typst(equation.note)}" if equation.note else ""
        return f"framed({body}){note}" if equation.framed else body

    def figure(self, scene: Scene) -> str:
        """The drawing is SVG; its labels are set over it as real maths."""
        figure = place(scene, self.page.printer, stacked=True)
        left, bottom, right, top = figure.extent
        labels = "".join(
            f"\n  ({label.at[0] - left:.3f}cm, {top - label.at[1]:.3f}cm, {label.side[0]}, {label.side[1]}, "
            f'rgb("{COLOURS[label.pen]}"), $display({dialects.typst(label.box)})$),'
            for label in figure.labels
        )
        drawing = _typst_string(svg(figure, labelled=False))
        return f"#drawing({right - left:.3f}cm, {top - bottom:.3f}cm, {figure.scale:.3f}, {drawing}, ({labels}\n))"
