"""Measures as people type them (20kN, 2,5 KN/ml, 3 ft), respelled for the grammar.

The grammar's own units always win after a space. Any other name after a number could be a symbol, so the whole file
is looked at first: a name that it uses as a symbol anywhere stays one.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from rdm_symbolic.algebra.parsing.grammar import GREEK, LONGEST_TEXT, keyboard
from rdm_symbolic.algebra.parsing.parser import AMOUNT_PATTERN, NAME_PATTERN
from rdm_symbolic.algebra.units import ALL_UNITS, CUSTOMARY, SPELLINGS, UNIT_PATTERN

_MEANINGS = {name: name for name in ALL_UNITS if name not in ("g", "nm", "%")} | SPELLINGS | {"ml": "m"}
# Letter case is forgiven, unless it tells milli from mega.
_FOLDED = {typed.lower(): name for typed, name in _MEANINGS.items() if len(typed) > 1}
_FOLDED = {typed: name for typed, name in _FOLDED.items() if typed not in ("mn", "mj", "nm", "mmn")}

_AMOUNT = rf"(?<![\w.^])(?<!\*\*)(?>{AMOUNT_PATTERN})"
_WORD = r"(?>°?[^\W\d_]+|°)"
_POWER = rf"(?:\^|\*\*)\(([-+]?\d)\)|(?:\^|\*\*)([-+]?\d)|(\d|-\d(?=\s*$|[.*]{_WORD}))"
_FACTOR = re.compile(rf"(\s*[*/]\s*|[.-]|\s*)({_WORD})(?:{_POWER})?(?![\w(])")
_NUMBER = re.compile(_AMOUNT)
_STRICT = re.compile(rf"(?:\s+|(?=°)){UNIT_PATTERN}")
_LETTER = re.compile(r"(?<![A-Za-z])[A-Za-z](?!\w)")
_DIGIT_THEN_NAME = re.compile(r"[\d.)]\s*(?:[^\W\d]|°)")
_NAME = re.compile(rf"(?<![\w.]){NAME_PATTERN}")
_AFTER_A_NUMBER = rf"{_AMOUNT}(?>\s+{UNIT_PATTERN}\s*/?|)\s*(?P<name>{NAME_PATTERN})?"


class LooseUnits:
    """The reading of one file's measures.

    `texts` are its data and `symbols` the names that it declares. Its `values` and `limits` may only show it to have units.
    """

    def __init__(
        self,
        texts: Iterable[str] = (),
        symbols: Iterable[str] = (),
        values: Iterable[str] = (),
        limits: Iterable[str] = (),
    ) -> None:
        self.symbols, self._takes_letters = set[str](), True
        sources, valued, bounds = (
            [keyboard(text) for text in some if len(text) <= LONGEST_TEXT] for some in (texts, values, limits)
        )
        names = [name for source in sources for name in _NAME.findall(self._without_measures(source))]
        letters = {one for source in sources for one in _LETTER.findall(source)}
        self.symbols = {*symbols, *names, *(one for name in names if set(name) <= letters for one in name)}
        measures = [
            (source, one) for source in (*sources, *valued, *bounds) for one in self._measures(source)
        ]
        units = [[name for name, _ in parts] for _, (_, _, parts) in measures]
        # 2m or 2N alone may be twice a symbol, in a file that has no other sign of units.
        self._takes_letters = (not names and len({*map(tuple, units)}) > 1) or any(
            source in valued or len("".join(name for name, _ in parts)) > 1 or _STRICT.match(source, start)
            for source, (start, _, parts) in measures
        )
        customary = Counter(not CUSTOMARY.keys().isdisjoint(one) for one in units)
        self.is_customary = customary[True] > customary[False]

    def respelled(self, text: str, symbols: Collection[str] = (), is_torque: bool = False) -> str:
        """The text itself if the grammar reads all its measures. Where a torque is expected, mN is a metre-newton."""
        if len(text) > LONGEST_TEXT:
            return text
        source = changed = keyboard(text)
        for start, end, parts in reversed(self._measures(source, symbols)):
            if not _STRICT.fullmatch(source, start, end):
                unit = "*".join(f"{'Nm' if name == 'mN' and is_torque else name}^{n}" for name, n in parts)
                changed = f"{changed[:start]} ‹{unit}›{changed[end:]}"
        return text if changed == source else changed

    def _without_measures(self, source: str) -> str:
        for start, end, _ in reversed(self._measures(source)):
            source = source[:start] + source[end:]
        return _NUMBER.sub(" ", source)

    def _measures(
        self, source: str, symbols: Collection[str] = ()
    ) -> list[tuple[int, int, list[tuple[str, int]]]]:
        """Where the unit after each number starts and ends, and its factors."""
        found = []
        for number in _NUMBER.finditer(source) if _DIGIT_THEN_NAME.search(source) else ():
            end, parts = number.end(), list[tuple[str, int]]()
            strict = _STRICT.match(source, end)
            while factor := _FACTOR.match(source, end):
                link, word, *powers = factor.groups()
                name = _MEANINGS.get(word) or _FOLDED.get(word.lower())
                is_taken = (strict and factor.start(2) < strict.end()) or (
                    not self._is_symbol(word, symbols) and (self._takes_letters or len(word) > 1)
                )
                if not name or not is_taken or (link.strip() and not parts):
                    break
                parts.append((name, int(next(filter(None, powers), 1)) * (-1 if "/" in link else 1)))
                end = factor.end()
            if parts and end >= (strict.end() if strict else 0):
                found.append((number.end(), end, parts))
        return found

    def _is_symbol(self, word: str, others: Collection[str]) -> bool:
        return word in others or word in self.symbols or set(word) <= self.symbols


def names_after_numbers(text: str) -> list[str]:
    """Those that stand where a unit would: after a number, or below the bar of a measure."""
    return [match["name"] for match in re.finditer(_AFTER_A_NUMBER, keyboard(text)) if match["name"]]


def could_be_a_symbol(name: str) -> bool:
    return len(name) == 1 or name in GREEK or not name.isalpha()
