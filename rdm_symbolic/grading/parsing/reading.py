"""A student's text to terms: normalised, cut into tokens, then arranged by the grammar of problem files."""

import re
from contextlib import suppress

from rdm_symbolic.algebra.parsing.grammar import GREEK
from rdm_symbolic.algebra.parsing.parser import Unexpected, syntax_tree
from rdm_symbolic.errors import LimitError
from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.parsing.arranging import arranged
from rdm_symbolic.grading.parsing.building import Builder
from rdm_symbolic.grading.parsing.tokens import Scanner, Token
from rdm_symbolic.grading.parsing.typography import Typed, Unreadable
from rdm_symbolic.grading.parsing.words import Vocabulary
from rdm_symbolic.grading.terms.evaluation import precise, values
from rdm_symbolic.grading.terms.showing import shown
from rdm_symbolic.grading.terms.tree import FUNCTIONS, Term, product

_WIDTH = 6  # of a token in the grammar's source
_MOST_CALLS = 120
_MOST_ODD_POWERS = 16
_CONDITIONS = ("less", "all")
_GAPS = [re.compile(rf"(?<=[\w)]){spaces}(?=[\w(√]|-\S)(?=[^\[]*\])") for spaces in ("  ", " +")]
_MATRIX_LAYOUTS = [
    (re.compile(r"^matrix\((.*)\)$"), r"[\1]"),
    (re.compile(r"^(\[[^\[\]]*\])((?: *;? *\[[^\[\]]*\])+)$"), r"[\1\2]"),
    (re.compile(r"\] *;? *\["), "],["),
    (re.compile(r"(?<=[\w)]) +(?=\[|\([^()]*[,;])"), "*"),
]
_ROW = re.compile(r"(?<=[\[,]) *\[[^\[\]]*\]")
_UNBRACKETED = re.compile(r"^\(([^\[]*)\)$|^([^\[]+)$")
_KNOWN_WORDS = re.compile("|".join([*GREEK, "sin", "cos", "tan"]))


@frozen
class Reading:
    """An answer as it was understood. `unit` is one written once, at the end, for the whole of `body`."""

    body: Term
    unit: Term | None
    names: frozenset[str]
    has_decimals: bool
    has_unit: bool
    is_smooth: bool

    @staticmethod
    def of(body: Term, unit: Term | None = None) -> "Reading":
        terms = list(body.walk())
        kinds = {term.kind for term in terms}
        roots = any(term.kind == "power" and term.args[1].kind != "number" for term in terms)
        return Reading(
            body,
            unit,
            frozenset(term.text for term in terms if term.kind == "name"),
            "rounded" in kinds,
            unit is not None or any(term.kind == "unit" and term.text != "°" for term in terms),
            not roots and kinds.isdisjoint((*FUNCTIONS, "cases", "macaulay")),
        )

    @property
    def term(self) -> Term:
        return product(self.body, self.unit) if self.unit else self.body

    @property
    def shown(self) -> str:
        return shown(self.term)


def read(typed: Typed, vocabulary: Vocabulary) -> Reading:
    """Where a matrix is expected, its shape tells whether 1,2 is one number or two, and whether spaces part entries."""
    layouts = _layouts(typed) if vocabulary.shape else []
    for layout, commas in ((layout, commas) for layout in layouts for commas in (True, False)):
        with suppress(Unreadable):
            if (reading := _read(layout, vocabulary, commas)).body.shape == vocabulary.shape:
                return reading
    return _read(typed, vocabulary, commas=not vocabulary.shape or "[" not in typed.text)


def _layouts(typed: Typed) -> list[Typed]:
    """As typed; then with rows in brackets of their own made one list, and with spaces for commas."""
    tidy = typed
    for pattern, new in _MATRIX_LAYOUTS:
        tidy = tidy.sub(pattern, new)
    tidy = tidy.sub(_ROW, lambda row: row[0].replace(";", ", "))
    bracketed = tidy.sub(_UNBRACKETED, r"[\1\2]")
    return [typed, tidy, *(bracketed.sub(gap, ", ") for gap in _GAPS)]


def _read(typed: Typed, vocabulary: Vocabulary, commas: bool) -> Reading:
    tokens = Scanner(typed, vocabulary, commas).scan()
    _refuse_prose(typed, tokens, vocabulary)
    if sum(token.sign == "call" for token in tokens) > _MOST_CALLS:
        raise Unreadable("too-large")
    units = [rank for rank, token in enumerate(tokens) if token.term.kind == "unit"]
    is_whole = units == [len(tokens) - 1] and not (tokens[-1].term.text == "°" and _has_call(tokens))
    unit = tokens.pop().term if is_whole else None
    tokens = arranged(tokens)
    for token in (token for token in tokens if token.sign in ("if", "else", "and")):
        raise Unreadable("unexpected", token.place)
    source = "".join(
        (f"t{rank}" if token.sign in ("atom", "call") else token.sign).ljust(_WIDTH)
        for rank, token in enumerate(tokens)
    )
    try:
        body = Builder(tokens).term(syntax_tree(source))
    except LimitError:
        raise Unreadable("too-large") from None
    except Unexpected as error:
        if error.index is None:
            raise Unreadable("stops-short") from None
        raise Unreadable("unexpected", tokens[error.index // _WIDTH].place) from None
    _refuse_misplaced(body)
    if "^" in source and sum(map(_is_costly, body.walk())) > _MOST_ODD_POWERS:
        raise Unreadable("too-large")
    return Reading.of(body, unit)


def _is_costly(term: Term) -> bool:
    """A power other than a whole one or a half takes a logarithm."""
    if term.kind not in ("power", "macaulay") or term.args[1].kind == "number":
        return term.kind == "cbrt"
    with precise():
        exponent = values(term.args[1], {})
    return exponent is None or exponent[0].as_integer_ratio()[1] > 2


def _has_call(tokens: list[Token]) -> bool:
    """Whether the last number is the bare argument of a function, as in P cos 30°."""
    return len(tokens) > 2 and tokens[-3].sign == "call"


def _refuse_prose(typed: Typed, tokens: list[Token], vocabulary: Vocabulary) -> None:
    """Words with no sign and no digit, made of letters that the problem does not have."""
    if not vocabulary.open_names and re.fullmatch("[A-Za-z ]+", typed.text):
        strange = [
            token
            for token in tokens
            if token.term.kind == "name" and token.term.text not in vocabulary.symbols
        ]
        if (
            strange
            and re.search("[a-z]{3}|[A-Z]{4}|[a-z]{2} +[a-z]{2}", _KNOWN_WORDS.sub("*", typed.text))
            and len(strange[0].term.text) == 1
        ):
            raise Unreadable("prose", typed.places[0], text=typed.text[:30])


def _refuse_misplaced(term: Term, is_condition: bool = False, outermost: bool = True) -> None:
    if (term.kind in _CONDITIONS) != is_condition:
        raise Unreadable("comparison")
    if term.kind == "matrix" and not outermost:
        raise Unreadable("matrix")
    for rank, arg in enumerate(term.args):
        _refuse_misplaced(arg, term.kind == "all" or (term.kind == "cases" and rank % 2 == 1), False)
