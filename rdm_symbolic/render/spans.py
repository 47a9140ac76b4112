"""The pieces of a sentence. Text is only ever text; `$…$` is maths if it holds nothing but maths."""

import re
from functools import cache
from typing import Any

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.render.formulas.boxes import Box
from rdm_symbolic.render.formulas.dialects import GREEK_COMMANDS

_COMMANDS = re.compile(
    "|".join(GREEK_COMMANDS.values())
    + "|epsilon|phi|vartheta|varrho|[dt]?frac|sqrt|left|right|langle|rangle|cdot|times|div|pm|mp|leq?|geq?|neq?"
    + "|approx|simeq|sim|equiv|ll|gg|in|to|[rR]ightarrow|infty|partial|nabla|i?int|sum|ell|circ|prime|[lc]?dots"
    + "|perp|parallel|wedge|sin|cos|tan|arctan|ln|log|exp|max|min|lim|vec|overrightarrow|overline|bar|hat|d?dot"
    + "|tilde|math(rm|bf|it)|text|q?quad|[,;:! {}|]"
)
_MATHS_CHARACTERS = re.compile(r"[A-Za-z0-9 +\-*/=<>()\[\]{}|_^',.;:!\\]+")
KEYBOARD = {letter: f"\\{name} " for letter, name in GREEK_COMMANDS.items()} | {
    "−": "-", "×": r"\times ", "·": r"\cdot ", "≤": r"\le ", "≥": r"\ge ", "≈": r"\approx ", "≠": r"\ne ",
    "²": "^2", "³": "^3", "⁴": "^4", "°": r"^\circ ", "ℓ": r"\ell ", "µ": r"\mu ", "∞": r"\infty ", "→": r"\to ",
    "′": "'", "~": r"\ ", "\n": " ", "\u00a0": r"\ ",
}  # fmt: skip


@frozen
class Text:
    """Plain words, to be escaped."""

    text: str


@frozen
class Formula:
    """Maths within a sentence."""

    box: Box


@frozen
class Tex:
    """Maths typed in LaTeX, and found harmless."""

    source: str


@frozen
class Citation:
    """The numbers of some earlier equations."""

    lines: tuple[Line, ...]


@frozen
class Reference:
    """A citation once the equations have their numbers."""

    number: int


Span = Text | Formula | Tex | Citation | Reference


@cache
def mathml_converter() -> Any:
    from math_core import LatexToMathML

    return LatexToMathML()


def typed(text: str) -> list[Span]:
    """A user's text."""
    text = re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ue000-\ue00f]", "", text)
    spans: list[Span] = []
    for rank, part in enumerate(re.split(r"(?<!\\)\$\$?([^$]+)\$\$?", text)):
        if rank % 2 == 0:
            spans.append(Text(part.replace(r"\$", "$")))
        else:
            source = "".join(KEYBOARD.get(character, character) for character in part)
            spans.append(Tex(source.strip()) if _is_maths(source) else Text(f"${part}$"))
    return spans


def as_plain(text: str) -> str:
    """Text in which `typed` finds no maths: a person's name."""
    return text.replace("$", r"\$")


def _is_maths(source: str) -> bool:
    from math_core import LatexError

    commands = re.findall(r"\\([A-Za-z]+|.|$)", source)
    if not _MATHS_CHARACTERS.fullmatch(source) or "^^" in source or not source.strip():
        return False
    if not all(map(_COMMANDS.fullmatch, commands)):
        return False
    if re.search(r"\\text\s*(?!\{[^\\{}_^]*\})", source):
        return False
    try:
        mathml_converter().convert_with_local_state(source, displaystyle=False)
    except LatexError:
        return False
    return True
