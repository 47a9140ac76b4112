"""The one grammar for typed mathematics: text to a syntax tree, within bounds. Nothing is ever run."""

import re
import unicodedata
from functools import lru_cache

from rdm_symbolic.algebra.parsing.parser import Node, Token, Unexpected, syntax_tree
from rdm_symbolic.algebra.units import UNIT_PATTERN
from rdm_symbolic.errors import bad_input, beyond_limit

LONGEST_TEXT = 2_000

GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
GREEK |= {name.title(): GREEK[name].upper() for name in GREEK if GREEK[name].upper() in "ΓΔΘΛΞΠΣΦΨΩ"}

_PLAIN = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "≤": "<=", "≥": ">=", "ℓ": "l", "√": " sqrt "}
    | {"’": "'", "′": "'", "″": "''"}
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
# Thousands that cannot be decimals: 1,500,000 and 1,500.5, or 1.500.000 and 1.500,5.
_GROUPED = re.compile(r"(?<![\w.,])[1-9]\d{0,2}([.,])\d{3}(?:(?:\1\d{3})+(?!\d)|(?=(?!\1)[.,](?!10[*^])\d))")
_SPELLED = {letter: name for name, letter in GREEK.items()}


def keyboard(text: str) -> str:
    """Typographic signs, Greek letters and decimal commas in their keyboard form."""
    if text.isascii() and text.isprintable() and set(text).isdisjoint(" ,.") and "x10" not in text.lower():
        return text
    text = re.sub(r"\s", " ", text).translate(_PLAIN)
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda match: "^" + match[0].translate(_RAISED), text)
    text = re.sub(r"Δ(?=T\b)", " Delta_", text)
    text = re.sub(
        r"(?!μm\b)([Α-ω])(_?\d+|_[A-Za-z]+)?", lambda m: f" {_SPELLED.get(m[1], m[1])}{m[2] or ''} ", text
    )
    text = re.sub(r"(?<![\w.,])\d{1,3}(?: \d{3})+(?!\d)", lambda match: match[0].replace(" ", ""), text)
    if "[" not in text:
        text = _GROUPED.sub(lambda match: match[0].replace(match[1], ""), text)
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = re.sub(r"(?<=\d)\.(?=10(\^|\*\*))", "*", text)  # 2,1.10^5, as it is written in France
    return re.sub(r"(?<=\d) *[xX] *(?=10(\^|\*\*))", "*", text).strip()


def normalise(text: str) -> str:
    """In keyboard form. A numeric fraction followed by a space is a coefficient: 5/384 qL^4."""
    text = keyboard(text)
    if "/" not in text:
        return text
    text = re.sub(rf"(?<![\w.^/])(?<!\*\*)(\d+/\d+) +(?={UNIT_PATTERN})", r"\1*1 ", text)
    return re.sub(r"(?<![\w.^/])(?<!\*\*)(\d+/\d+) +(?=[A-Za-z(])", r"\1*", text).strip()


@lru_cache(maxsize=2_000)
def parse(text: str) -> Node:
    if len(text) > LONGEST_TEXT:
        raise beyond_limit("expression-longer-characters", longest_text=LONGEST_TEXT)
    source = normalise(text)
    try:
        return syntax_tree(source)
    except Unexpected as error:
        start = error.index
        if start is None:
            raise bad_input("formula-stops-short", text=text) from None
        raise bad_input(
            "formula-unexpected", text=text, found=source[start : start + 12], rank=start + 1
        ) from None


def names_in(node: Node) -> list[str]:
    if isinstance(node, Token):
        return [str(node)] if node.type == "NAME" else []
    return [name for child in node.children for name in names_in(child)]
