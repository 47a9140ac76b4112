"""Letters written side by side, split into the problem's symbols, functions and names that it does not have."""

import re
from dataclasses import field
from functools import cached_property
from typing import NamedTuple

from rdm_symbolic.algebra.parsing.grammar import GREEK
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.algebra.units import Dimension
from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.parsing.typography import Unreadable
from rdm_symbolic.grading.terms.tree import FUNCTIONS

CALLS = (
    {name: name for name in FUNCTIONS}
    | {"racine": "sqrt", "rac": "sqrt", "ln": "log", "abs": "Abs", "max": "Max", "min": "Min"}
    | {"tg": "tan", "cotg": "cot", "cotan": "cot", "sh": "sinh", "ch": "cosh", "th": "tanh"}
    | {"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctg": "atan"}
    | {"argsh": "asinh", "argch": "acosh", "argth": "atanh", "Ln": "log", "LN": "log"}
    | {"Matrix": "Matrix", "Piecewise": "Piecewise"}
)
CALLS |= {
    form(name): call for name, call in CALLS.items() for form in (str.title, str.upper) if len(name) > 3
}
CALLS |= {name.title(): CALLS[name] for name in ("sin", "cos", "tan", "exp", "log")}
_SPELLINGS = {
    "theta": ("teta", "téta", "thêta", "théta", "têta"),
    "beta": ("bêta", "béta"),
    "rho": ("rhô", "ro"),
    "omega": ("oméga",),
    "lambda": ("lamda",),
    "epsilon": ("eps", "varepsilon"),
    "phi": ("varphi",),
    "alpha": ("alfa",),
    "l": ("ell",),
}
_STEM = re.compile("|".join(sorted(GREEK, key=len, reverse=True)) + r"|[^\W\d_]")
_STRANGER = re.compile(rf"(?:Delta(?=[A-Z]))?(?:{_STEM.pattern})(?:_[^\W_]+)*")
_LONGEST_WORD = 40


class Piece(NamedTuple):
    """One name within a run of letters. `kind` is name, stranger, pi or call."""

    kind: str
    text: str
    start: int


@frozen
class Vocabulary:
    """What guides the reading of one answer.

    `idle` symbols belong to the problem but play no part in it, and give way to a product of the others.
    `aliases` are further spellings. With `open_names`, any indexed name is the student's own.
    """

    symbols: frozenset[str]
    idle: frozenset[str] = frozenset()
    aliases: tuple[tuple[str, str], ...] = ()
    running: str = ""
    dimension: Dimension | None = None
    has_units: bool = False
    shape: tuple[int, ...] = ()
    english: bool = False
    open_names: bool = False
    _known: dict[str, tuple[Piece, ...]] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def _spellings(self) -> dict[str, tuple[str, int]]:
        """From a spelling without underscores to the symbol and the cost of reading it."""
        found = {spelling_key(name): (name, 1) for name in self.symbols}
        found = {spelling_key(name): (name, 4) for name in self.idle} | found
        others = {spelling_key(typed): (name, 3) for typed, name in self.aliases}
        for key, (name, cost) in found.items():
            stem = _STEM.match(key)
            for spelled in _SPELLINGS.get(stem[0], ()) if stem else ():
                others[spelled + key[len(stem[0]) :]] = (name, cost + 2)  # type: ignore[index]
            if stem and len(stem[0]) > 1 and key.islower():
                others[key.title()] = (name, cost + 2) if stem[0].title() not in GREEK else ("", 0)
        for typed, name in (("ell", "L"), ("DeltaT", "dT"), ("deltaT", "DeltaT"), ("dT", "DeltaT")):
            if name in found:
                others.setdefault(typed, (found[name][0], 3))
        return {key: entry for key, entry in (others | found).items() if entry[0]}

    def has(self, word: str) -> bool:
        """Whether it is a product of symbols that play a part in the problem."""
        best = self._cheapest(word, calls=False)
        return best is not None and all(piece.text in self.symbols for piece in best)

    def is_symbol(self, word: str) -> bool:
        return self._spellings.get(word.replace("_", ""), ("",))[0] in self.symbols

    def split(self, word: str, place: int) -> tuple[Piece, ...]:
        if word not in self._known:
            self._known[word] = self._checked(word, place)
        return self._known[word]

    def _checked(self, word: str, place: int) -> tuple[Piece, ...]:
        pieces = self._cheapest(word) if len(word) <= _LONGEST_WORD else None
        if pieces is None:
            if digit := re.fullmatch(r"([^\W\d_]+)(\d+)\w*", word[:_LONGEST_WORD]):
                raise Unreadable("lost-power", place, text=word[:20], name=digit[1], digits=digit[2])
            raise Unreadable("unexpected", place, text=word[:20])
        folded = {name.lower() for name in self.symbols}
        foreign = [
            p for p in pieces if p.kind == "stranger" and len(p.text) == 1 and p.text.lower() not in folded
        ]
        if not word.isascii() and any(not piece.text.isascii() for piece in pieces):
            raise Unreadable("prose", place, text=word)
        if len(foreign) > 1 and len(word) > 2 and re.fullmatch("[A-Za-z][a-z]+", word):
            raise Unreadable("prose", place, text=word)
        for piece, end in zip(pieces, [*(p.start for p in pieces[1:]), len(word)], strict=True):
            typed = word[piece.start : end]
            if piece.kind == "name" and len(typed) > 1 and typed not in GREEK and set(typed) <= self.symbols:
                indexed = piece.text if "_" in piece.text else f"{typed[0]}_{typed[1:]}"
                raise Unreadable(
                    "symbol-or-product", place, text=typed, name=indexed, product="*".join(typed)
                )
        return pieces

    def _cheapest(self, word: str, calls: bool = True) -> tuple[Piece, ...] | None:
        best: dict[int, tuple[int, tuple[Piece, ...]]] = {0: (0, ())}
        for start in range(len(word)):
            for end, cost, kind, text in self._starting(word, start, calls) if start in best else ():
                cost += best[start][0]
                if not word.startswith("_", end) and (end not in best or cost < best[end][0]):
                    best[end] = (cost, (*best[start][1], Piece(kind, text, start)))
        return best[len(word)][1] if len(word) in best else None

    def _starting(self, word: str, start: int, calls: bool) -> list[tuple[int, int, str, str]]:
        """The pieces that may begin here: where each ends, its cost, its kind and its meaning."""
        found = []
        for end in range(start + 1, min(len(word), start + 16) + 1):
            typed = word[start:end]
            if (entry := self._spellings.get(typed.replace("_", ""))) and typed[-1] != "_" != typed[0]:
                found.append((end, entry[1], "name", entry[0]))
            elif typed in ("pi", "Pi") or (typed == "PI" and "P" not in self.symbols):
                found.append((end, 1 if typed == "pi" else 3, "pi", "pi"))
            elif calls and typed in CALLS:
                found.append((end, 3 if len(typed) == 2 else 1, "call", CALLS[typed]))
            elif typed == "ell":
                found.append((end, 20, "stranger", "l"))
        if word[start].isdigit() and found == [] and (digits := re.match(r"\d+", word[start:])):
            if any(word.endswith(name, 0, start) for name in CALLS):
                found.append((start + digits.end(), 1, "number", digits[0]))
        elif stranger := _STRANGER.match(word, start):
            found.append((stranger.end(), 20, "stranger", stranger[0]))
            numbered = re.compile(r"\d+").match(word, stranger.end())
            if numbered and (self.open_names or stranger[0] not in self.symbols):
                found.append((numbered.end(), 20, "stranger", word[start : numbered.end()]))
        return found
