"""The values of one student. Papers already handed out depend on every detail of the draw: it never changes."""

import hashlib
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from math import prod

import sympy as sp

from rdm_symbolic.algebra.dimensions import in_si
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.errors import InputError, RdmError, bad_input, beyond_limit, located
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.read_problem import read_problem
from rdm_symbolic.model.spelling import Spelling
from rdm_symbolic.model.stiffnesses import value_symbol
from rdm_symbolic.model.tables.data import Data, as_text
from rdm_symbolic.model.tables.table import Table
from rdm_symbolic.model.tables.values import Values
from rdm_symbolic.variants.choices import Listed, choices_of

MOST_PAPERS = 5_000
_MOST_ATTEMPTS = 2_000
Texts = Mapping[sp.Expr, str]


@frozen
class Variant:
    """The problem of one student. `texts` are the values drawn, as [values] would hold them."""

    texts: Texts
    problem: Problem


class Lottery:
    """The seeded draw of one problem's values."""

    def __init__(self, problem: Problem, seed: str) -> None:
        self.problem, self.seed, self.choices = problem, seed, choices_of(problem)
        if not self.choices:
            with located(file=problem.source):
                raise bad_input("no-value-varies-add-variants")
        self._tried: dict[tuple[str, ...], Variant | RdmError] = {}
        self._check_each_value()

    def draw(self, identifier: str) -> Variant:
        """Values that the problem refuses are drawn again, all of them."""
        for attempt in range(_MOST_ATTEMPTS):
            texts = {
                symbol: options[rank(self.seed, identifier, symbol.name, attempt) % options.size]
                for symbol, options in self.choices.items()
            }
            if isinstance(outcome := self._try(texts), Variant):
                return outcome
            cause = outcome.why
            if len(self._tried) == prod(options.size for options in self.choices.values()) and not any(
                isinstance(other, Variant) for other in self._tried.values()
            ):
                break
        with located("variants", self.problem.source):
            raise bad_input("no-allowed-values", identifier=identifier, cause=cause)

    def _try(self, texts: Texts) -> Variant | RdmError:
        if (key := tuple(texts.values())) not in self._tried:
            try:
                self._tried[key] = Variant(texts, revalued(self.problem, texts))
            except InputError as refusal:
                self._tried[key] = refusal
        return self._tried[key]

    def _check_each_value(self) -> None:
        """A value that is wrong in itself (its unit, its sign) is a slip, which drawing again would hide."""
        problem, firsts = self.problem, {symbol: options[0] for symbol, options in self.choices.items()}
        for symbol, options in self.choices.items():
            for n in range(options.size) if isinstance(options, Listed) else (0, options.size - 1):
                table = Table(_values_table(problem, firsts | {symbol: options[n]}), "variants")
                with located(file=problem.source):
                    values = Values(table, Data(problem.names, ()))
                    values.given(problem.dimensions.copy(), problem.has_units or values.has_units)


def rank(seed: str, identifier: str, name: str, attempt: int) -> int:
    text = "\n".join([seed, canonical(identifier), spelling_key(name), str(attempt)])
    return int.from_bytes(hashlib.sha256(text.encode("utf-8", "replace")).digest(), "big")


def canonical(identifier: str) -> str:
    """Without what differs between two exports of one list: case, accents, spacing, a number's leading zeros."""
    letters = unicodedata.normalize("NFKD", identifier.casefold())
    text = " ".join("".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf")).split())
    return text.lstrip("0") or "0" if text.isascii() and text.isdigit() else text


def numbered(count: int) -> list[str]:
    """The identifiers of papers that are for nobody in particular."""
    if count < 1:
        raise bad_input("cannot-make-papers", "--count", count=count)
    if count > MOST_PAPERS:
        raise beyond_limit("most-papers-made-once", "--count", most_papers=MOST_PAPERS)
    return [str(number) for number in range(1, count + 1)]


def revalued(problem: Problem, texts: Texts) -> Problem:
    """The file read again with these values, so that all the reader's checks apply to them."""
    return read_problem(Spelling({**problem.tables, "values": _values_table(problem, texts)}), problem.source)


def without_values(problem: Problem, symbols: frozenset[sp.Expr]) -> Problem:
    return replace(problem, given={s: given for s, given in problem.given.items() if s not in symbols})


def _values_table(problem: Problem, texts: Texts) -> dict[str, str]:
    """Each entry comes after those that it is a formula of."""
    pending = {
        value_symbol(_read(problem, key)): as_text(raw)
        for key, raw in problem.tables.get("values", {}).items()
    } | {**texts}
    table = {}
    while pending:
        ready = (s for s, text in pending.items() if not _symbols(problem, text) & pending.keys())
        symbol = next(ready, next(iter(pending)))
        table[symbol.name] = pending.pop(symbol)
    return table


@lru_cache(maxsize=1_000)
def _read(problem: Problem, text: str) -> sp.Expr:
    return in_si(Data(problem.names).reader.read(text))


def _symbols(problem: Problem, text: str) -> set[sp.Expr]:
    with suppress(RdmError):  # it is reported, with its place, when the table is read
        return set(_read(problem, text).free_symbols)
    return set()
