"""Units as students write them, and whether a word is a unit or a product of symbols."""

import re
from contextlib import suppress
from decimal import Decimal
from functools import cache, lru_cache

from rdm_symbolic.algebra.units import (
    ALL_UNITS,
    MASS,
    MOMENT,
    NUMBER,
    SPELLINGS,
    Dimension,
)
from rdm_symbolic.grading.parsing.typography import Unreadable, keyboard
from rdm_symbolic.grading.parsing.words import Vocabulary
from rdm_symbolic.grading.terms.evaluation import precise, value
from rdm_symbolic.grading.terms.showing import raised
from rdm_symbolic.grading.terms.tree import Term, from_sympy

_UNITS = {name: unit for name, unit in ALL_UNITS.items() if name != "t"} | {"tonne": ALL_UNITS["t"]}
_ALIASES = SPELLINGS | {"tonne": "tonne", "tonnes": "tonne"}
_NAMES = [*_UNITS, *_ALIASES]
_POWER = r"(?: ?(?:\^|\*\*)\(([-+]?\d)\)| ?(?:\^|\*\*)([-+]?\d)|(-?\d))?"
_ONE = rf"({'|'.join(sorted(_NAMES, key=len, reverse=True))}){_POWER}(?!\w)"
_PART = re.compile(rf"(/ *)?{_ONE}")
_UNIT = rf"(?:/ *(?=K|°C|m\b))?{_ONE}(?:(?: *[*/.] *|-| +){_ONE})*"
_BARE = re.compile(_UNIT)
_FRACTION = re.compile(rf"(?:\(\((?P<top>{_UNIT})\)|(?P<bare>{_UNIT}))/\((?P<bottom>{_UNIT})\)(?(top)\))")
_BRACKETED = re.compile(rf"(?:[\[(] *(?:en |in )?{_UNIT} *[\])]|(?:en|in) +{_UNIT}) *$")
_FOLDED = {name.lower(): name for name in reversed(_NAMES) if len(name) > 1} | {"n": "N"}


@cache
def _table() -> dict[str, tuple[Decimal, Dimension]]:
    with precise():
        return {name: (value(from_sympy(factor), {}), kind) for name, (factor, kind) in _UNITS.items()}


@lru_cache(maxsize=1_000)
def unit_term(text: str, torque: bool = False) -> Term:
    """Where a `torque` is expected, mN is the metre-newton."""
    factor, dimension, written = Decimal(1), NUMBER, ""
    for match in _PART.finditer(text):
        below, name, *powers = match.groups()
        name, power = _ALIASES.get(name, name), int(next((p for p in powers if p), 1))
        size, kind = _table()["Nm" if name == "mN" and torque else name]
        with precise():
            factor *= size ** (-power if below else power)
        dimension *= kind ** (-power if below else power)
        written += "/" if below else ("·" if written else "")
        written += ("m·N" if name == "mN" and torque else name) + raised(str(power)) * (power != 1)
    return Term("unit", (), written, factor, dimension)


def is_measure(text: str) -> bool:
    """A number, then a unit."""
    number = re.match(r"(?:[-+*/^().,\d ]|(?<=\d)[eEx](?=[-+]?\d))+", text)
    return bool(number and re.search(r"\d", number[0]) and _BARE.fullmatch(text, number.end()))


def without_unit(header: str) -> tuple[str, str]:
    """`Ry(A) [kN]`, `Q2 (mm)` and `v(B) en mm` give the unit of the bare numbers below."""
    match = re.fullmatch(
        r"(.+?)(?: *\[(.+)\]|(?: +|(?<=[)\d]))\((?:en |in )?([^()]+)\)| +(?:en|in) +(.+))", header
    )
    with suppress(Unreadable):
        if match and is_measure("1 " + keyboard(unit := match[2] or match[3] or match[4]).text):
            return match[1], unit
    return header, ""


def unit_at(text: str, at: int, vocabulary: Vocabulary, after_symbols: bool) -> tuple[Term, int] | None:
    """The unit that starts here, just after a value, and where it ends."""
    if vocabulary.dimension == MASS and text[at:] == "t" and not vocabulary.has("t"):
        return unit_term("tonne"), len(text)
    match = _FRACTION.match(text, at) or _BARE.match(text, at) or _BRACKETED.match(text, at)
    if not match:
        return None
    written = match[0]
    if match.re is _FRACTION:
        below = (part[0][1:] if part[1] else f"/{part[0]}" for part in _PART.finditer(match["bottom"]))
        written = " ".join([match["top"] or match["bare"], *below])
    unit, spaced = unit_term(written, vocabulary.dimension == MOMENT), text[at - 1] == " "
    is_last = not text[match.end() :].strip(" ,;])")
    if all(vocabulary.has(part[2]) for part in _PART.finditer(match[0])):
        if after_symbols or not (is_last and vocabulary.has_units and unit.dimension == vocabulary.dimension):
            return None
        if not spaced and len(match[0]) == 1:
            if re.search(r"(?<![\d.,])\d$", text[:at]):
                return None
            raise Unreadable("unit-or-symbol", at, text=match[0])
    elif (after_symbols and match[0][0] not in "°%" and not (spaced or text[at - 1] == ")")) or (
        after_symbols and match[0] in ("J", "K", "g") and unit.dimension != vocabulary.dimension
    ):
        return None
    return unit, match.end()


def miswritten_unit(word: str) -> str | None:
    """The unit that a word would be if case did not matter."""
    return _FOLDED.get(word.lower().rstrip("0123456789"))
