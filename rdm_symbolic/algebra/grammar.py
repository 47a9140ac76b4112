"""The one grammar for typed mathematics: text to a syntax tree, within bounds. Nothing is ever run."""

import re
import unicodedata
from functools import cache, lru_cache

from lark import Lark, Token, Tree, UnexpectedInput

from rdm_symbolic.algebra.units import UNIT_PATTERN
from rdm_symbolic.errors import InputError, LimitError

Node = Tree[Token] | Token
LONGEST_TEXT = 2_000
DEEPEST_BRACKETS = 30

GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
GREEK |= {name.title(): GREEK[name].upper() for name in GREEK if GREEK[name].upper() in "ΓΔΘΛΞΠΣΦΨΩ"}

NUMBER_PATTERN = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_POWER_OF_TEN = r"10(?:\^|\*\*)\(?[-+]?\d+\)?"
AMOUNT_PATTERN = rf"(?:{NUMBER_PATTERN}\s*\*\s*{_POWER_OF_TEN}|{_POWER_OF_TEN}|{NUMBER_PATTERN})"
_MEASURE = rf"{AMOUNT_PATTERN}(?:\s+|(?=°)){UNIT_PATTERN}".replace("/", r"\/")

_GRAMMAR = rf"""
?start: relation
?relation: sum (COMPARE sum)*
?sum: term (SIGN term)*
?term: signed (TIMES signed)*
?signed: run | SIGN signed
?run: power+
?power: atom | atom _POWER exponent
?exponent: power | SIGN exponent -> signed
?atom: NUMBER | MEASURE | NAME | group | list
group: "(" argument ("," argument)* ")"
list: "[" argument ("," argument)* "]"
?argument: relation | SIDE | NAME "=" sum -> keyword

MEASURE.3: /{_MEASURE}/
SIDE.2: /[A-Z]\d*[-+](?=\s*[,)])/
NUMBER: /{NUMBER_PATTERN}/
NAME: /[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*/
_POWER.2: "**" | "^"
COMPARE: /<=|>=|<|>/
SIGN: "+" | "-"
TIMES: "*" | "/"
%ignore /\s+/
"""
_PLAIN = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "≤": "<=", "≥": ">=", "ℓ": "l", "√": " sqrt "}
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SPELLED = {letter: name for name, letter in GREEK.items()}


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr")


def normalise(text: str) -> str:
    """Typographic signs, Greek letters and decimal commas in their keyboard form."""
    text = re.sub(r"\s", " ", text).translate(_PLAIN)
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda match: "^" + match[0].translate(_RAISED), text)
    text = re.sub(r"Δ(?=T\b)", " Delta_", text)
    text = re.sub(
        r"(?!μm\b)([Α-ω])(_?\d+|_[A-Za-z]+)?", lambda m: f" {_SPELLED.get(m[1], m[1])}{m[2] or ''} ", text
    )
    text = re.sub(r"(?<![\w.,])\d{1,3}(?: \d{3})+(?!\d)", lambda match: match[0].replace(" ", ""), text)
    if "[" not in text:
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    # A numeric fraction followed by a space is a coefficient: 5/384 qL^4.
    text = re.sub(rf"(?<![\w.^/])(?<!\*\*)(\d+/\d+) +(?={UNIT_PATTERN})", r"\1*1 ", text)
    return re.sub(r"(?<![\w.^/])(?<!\*\*)(\d+/\d+) +(?=[A-Za-z(])", r"\1*", text).strip()


class Unexpected(ValueError):
    """The grammar stops at this index of its source, or at the end if it is None."""

    def __init__(self, index: int | None) -> None:
        self.index = index


@lru_cache(maxsize=2_000)
def parse(text: str) -> Node:
    if len(text) > LONGEST_TEXT:
        raise LimitError(f"the expression is longer than {LONGEST_TEXT} characters", "shorten it")
    source = normalise(text)
    try:
        return syntax_tree(source)
    except Unexpected as error:
        start = error.index
        where = (
            "it stops short"
            if start is None
            else f"unexpected '{source[start : start + 12]}' at character {start + 1}"
        )
        raise InputError(
            f"cannot read '{text}': {where}", 'write a formula such as "q*L^2/8" or a measure such as "12 kN"'
        ) from None


@lru_cache(maxsize=2_000)
def syntax_tree(source: str) -> Node:
    """Of text that is already in keyboard form."""
    try:
        tree = _parser().parse(source)
    except UnexpectedInput as error:
        at_end = getattr(getattr(error, "token", None), "type", "") == "$END"
        raise Unexpected(None if at_end else error.pos_in_stream or 0) from None
    level: list[Node] = [tree]
    for _ in range(3 * DEEPEST_BRACKETS):
        level = [child for node in level if isinstance(node, Tree) for child in node.children]
        if not level:
            return tree
    raise LimitError("the expression is nested too deeply", "write it with fewer brackets and signs")


def names_in(node: Node) -> list[str]:
    if isinstance(node, Token):
        return [str(node)] if node.type == "NAME" else []
    return [name for child in node.children for name in names_in(child)]
