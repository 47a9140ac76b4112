"""Keyboard text to the tokens that the grammar arranges."""

import re
from decimal import Decimal
from typing import NamedTuple

from rdm_symbolic.algebra.parsing.parser import DEEPEST_BRACKETS
from rdm_symbolic.grading.parsing.measures import miswritten_unit, unit_at
from rdm_symbolic.grading.parsing.typography import Typed, Unreadable
from rdm_symbolic.grading.parsing.words import Vocabulary
from rdm_symbolic.grading.terms.tree import PI, Term, integer

_GROUPED = r"[1-9]\d{0,2}(?: \d{3})+(?!\d)|[1-9]\d{0,2}(?:,\d{3})+(?=\.\d)(?!\.10(?:\^|\*\*))"
_TEN = r"10 *(?:\^|\*\*) *(?:\((?P<fenced>[-+]?\d+)\)|(?P<bare>[-+]?\d+))(?![\d^]|[.,]\d|\*\*)"
_NUMBER = {
    commas: re.compile(
        rf"(?P<whole>{_GROUPED}|\d+|(?=\.\d))(?:(?!\.10(?:\^|\*\*))[.{commas}](?P<part>(?:\d{{3}} (?=\d))*\d+))?"
        rf"(?:(?P<e>[eE][-+]?\d+)|(?P<times>\.| ?[xX] ?| *\* *| ){_TEN})?"
    )
    for commas in (",", "")
}
_WORD = re.compile(r"[^\W\d_]\w*")
_CALLED = re.compile(r"('*)(?:\(([^()]{1,24})\))?")
_SIGN = re.compile(r"\*\*|<=|>=|[-+*/^<>,;&]")
_KEYWORDS = {
    **dict.fromkeys(("si", "if", "pour", "for"), "if"),
    **dict.fromkeys(("sinon", "otherwise", "else"), "else"),
    **dict.fromkeys(("et", "and"), "and"),
}
_CLOSING = {"(": ")", "[": "]", "⟨": "⟩", "|": "|"}
_ROOTS = {"√": "sqrt", "∛": "cbrt", "∜": "fourth-root"}
_MACAULAY = re.compile(r"<([^<>=,;&]+)>(?!=)")
_WARMING = re.compile(r"[dD]elta +T")
_MOST_DIGITS = 40


class Token(NamedTuple):
    """The smallest piece of an answer.

    `sign` is an operator, a bracket or a keyword; or "atom" or "call", and then `term` is what it stands for.
    """

    sign: str
    place: int
    spaced: bool = False
    term: Term = PI


class Scanner:
    """The cutter of one answer into tokens.

    With `commas`, a comma between digits is a decimal mark. `labels` are names such as v'(x), taken whole.
    """

    def __init__(self, typed: Typed, vocabulary: Vocabulary, commas: bool = True) -> None:
        if not re.search(r"\b(?:si|if|pour|for|Piecewise)\b", typed.text):
            typed = typed.sub(_MACAULAY, r"⟨\1⟩")
        if "elta " in typed.text and not vocabulary.symbols.isdisjoint(("DeltaT", "Delta_T", "dT")):
            typed = typed.sub(_WARMING, "DeltaT")
        self.text, self.places, self.vocabulary = typed.text, typed.places, vocabulary
        self.number = _NUMBER[("," if commas else "")]
        self.tokens: list[Token] = []
        self.open: list[str] = []
        self.has_symbols = False
        self.at = 0

    def scan(self) -> list[Token]:
        while self.at < len(self.text):
            if self.text[self.at] == " ":
                self.at += 1
            else:
                self.at = self._unit() or self._number() or self._word() or self._sign()
        if self.open:
            raise Unreadable("unclosed", text=self.open[-1])
        return self.tokens

    def _add(self, sign: str, term: Term = PI, offset: int = 0) -> None:
        spaced = not offset and self.text[self.at - 1 : self.at] == " "
        self.tokens.append(Token(sign, self.places[self.at + offset], spaced, term))

    def _refusal(self, reason: str = "unexpected", **details: str) -> Unreadable:
        return Unreadable(
            reason, self.places[self.at], **{"text": self.text[self.at : self.at + 12], **details}
        )

    @property
    def _after_value(self) -> bool:
        return bool(self.tokens) and self.tokens[-1].sign in ("atom", ")", "]", "⟩")

    def _unit(self) -> int | None:
        after_times = not self.has_symbols and len(self.tokens) > 1 and self.tokens[-1].sign == "*"
        if after_times and (
            word := _WORD.match(self.text, self.at)
        ):  # 12*kN; but 2*m is a product if it can be
            after_times = not self.vocabulary.has(word[0]) and word[0] not in self.vocabulary.idle
        if not (self._after_value or after_times):
            return None
        try:
            found = unit_at(self.text, self.at, self.vocabulary, self.has_symbols)
        except Unreadable as error:
            raise self._refusal(error.reason, **error.details) from None
        if found:
            del self.tokens[len(self.tokens) - after_times :]
            self._add("atom", found[0])
        return found[1] if found else None

    def _number(self) -> int | None:
        match = self.number.match(self.text, self.at)
        if not match or (self._after_value and self.text[self.at] == "."):
            return None
        end, power = match.end(), match["e"][1:] if match["e"] else match["fenced"] or match["bare"] or ""
        is_symbol = (
            match["e"] and match["e"][0] in self.vocabulary.symbols and self.text[end : end + 1].isalpha()
        )
        before = self.tokens[-1].sign if self.tokens else ""
        if is_symbol or (
            match["times"] and (before in ("^", "call") or (before == "/" and "*" in match["times"]))
        ):
            end, power = match.start("e" if is_symbol else "times"), ""
        if re.match(r",\d" if self.number is _NUMBER[","] else "$^", self.text[end:]):
            raise self._refusal("number")
        if self.vocabulary.english and re.fullmatch(r"[1-9]\d{0,2},\d{3}", self.text[self.at : end]):
            raise self._refusal("thousands", text=self.text[self.at : end])
        digits = re.sub("[ ,]", "", match["whole"]) + (
            "." + match["part"].replace(" ", "") if match["part"] else ""
        )
        if len(digits) > _MOST_DIGITS or len(power) > 4 or abs(int(power or 0)) > _MOST_DIGITS:
            raise Unreadable("too-large")
        text = digits + f"e{int(power)}" if power else digits
        self._add("atom", Term("rounded" if match["part"] or power else "number", (), text, Decimal(text)))
        return end

    def _word(self) -> int | None:
        match, vocabulary = _WORD.match(self.text, self.at), self.vocabulary
        if not match:
            return None
        word, end = match[0], match.end()
        is_keyword = word in _KEYWORDS and (
            word not in ("si", "et", "if") or re.search("[<>]", self.text[end:])
        )
        if is_keyword or word == "True":
            self._add(_KEYWORDS.get(word, "else"))
            return end
        if word in ("ou", "or", "et", "environ", "env") and not vocabulary.has(word):
            raise self._refusal("prose", text=word)
        if word[0] == "x" and "x" not in vocabulary.symbols and self._after_value and self._is_times():
            self._add("*")
            return self.at + 1
        after_number = self._after_value and not self.has_symbols
        if after_number and (unit := miswritten_unit(word)) and unit != word and not vocabulary.has(word):
            raise self._refusal("unit-case", text=word, unit=unit)
        pieces = vocabulary.split(word, self.places[self.at])
        for piece in pieces:
            if piece.kind == "call":
                self._add("call", Term(piece.text), piece.start)
            elif piece.kind in ("pi", "number"):
                self._add("atom", PI if piece.kind == "pi" else integer(int(piece.text)), piece.start)
            elif piece.text == "e" and piece.kind == "stranger" and self.text.startswith(("^", "**"), end):
                self._add("atom", Term("exp", (integer(1),)), piece.start)
            else:
                name = piece.text
                if vocabulary.open_names and piece is pieces[-1] and name not in vocabulary.symbols:
                    name, end = self._label(name, end)
                self._add("atom", Term("name", (), name), piece.start)
                self.has_symbols |= name != vocabulary.running
        return end

    def _is_times(self) -> bool:
        """The letter x between two spaces or two digits, in a problem that has no x."""
        return bool(re.match(r" x +[\w(]|[\d)]x\d", self.text[self.at - 1 :]))

    def _label(self, name: str, end: int) -> tuple[str, int]:
        """In a working, v'(x) or Ry(A) is one name; but R_A(L - x) is a product."""
        match = _CALLED.match(self.text, end)
        assert match
        is_argument = match[2] and not re.search(r"[-+].", match[2]) and not re.search(r"_[A-Z\d]", name)
        return (
            (name + match[0].replace(" ", ""), match.end())
            if is_argument
            else (name + match[1], match.end(1))
        )

    def _sign(self) -> int:
        character = self.text[self.at]
        closes_bar = character == "|" and self.open[-1:] == ["|"] and self._after_value
        if character in ")]⟩" or closes_bar:
            if not self.open or _CLOSING[self.open.pop()] != character:
                raise self._refusal()
            self._add("]" if character == "]" else ")")
        elif character in _CLOSING:
            self.open.append(character)
            if len(self.open) > DEEPEST_BRACKETS:
                raise Unreadable("too-large")
            if character in "⟨|":
                self._add("call", Term("macaulay" if character == "⟨" else "Abs"))
            self._add("[" if character == "[" else "(")
        elif character in _ROOTS:
            self._add("call", Term(_ROOTS[character]))
        elif self.text.startswith("+-", self.at) and not self._after_value:  # a keyboard's ±
            raise self._refusal()
        elif character == "." and self._after_value and not re.match(r"\d\.\d", self.text[self.at - 1 :]):
            self._add("*")
        elif sign := _SIGN.match(self.text, self.at):
            self._add("^" if sign[0] == "**" else sign[0])
            return sign.end()
        else:
            raise self._refusal()
        return self.at + 1
