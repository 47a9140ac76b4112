"""A problem: a structure, what is known of its symbols, and what is asked."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.dimensions import Dimensions
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.parsing.names import Names
from rdm_symbolic.algebra.units import Dimension, Unit, UnitSystem
from rdm_symbolic.algebra.watching import Values, Watch, Watched
from rdm_symbolic.errors import InputError
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.quantities import Field, Query, Reaction
from rdm_symbolic.model.spelling import Spelling
from rdm_symbolic.model.structure import Structure
from rdm_symbolic.model.working_units import working_units

LANGUAGES = ("fr", "en")


class Role(IntEnum):
    """What a symbol stands for, in the order in which factors are written."""

    LOAD = 1
    SPRING = 2
    MATERIAL = 3
    SECTION = 4
    THERMAL = 5
    SIZE = 6
    SETTLEMENT = 7
    LENGTH = 8


@frozen
class Given:
    """The value of a symbol: in SI, and as it was typed."""

    si: sp.Expr
    amount: sp.Expr
    unit: Unit


@frozen
class Datum:
    """One value of the file, with its place and the dimension that its role demands. `expr` still has its units."""

    place: str
    text: str
    expr: sp.Expr
    dimension: Dimension

    @property
    def key(self) -> str:
        return self.place.rpartition(".")[2]


@frozen
class Question:
    """One entry of `questions`: what to find, by which method, for how many marks."""

    queries: tuple[Query, ...]
    method: str | None = None
    text: str = ""
    marks: sp.Expr | None = None
    redundants: tuple[Reaction | Field, ...] = ()
    place: str = ""
    require: tuple[str, ...] = ()
    form: str = "any"


class Subject:
    """What a problem without a structure is about. `chapter` names the folder of `mechanics` that solves it."""

    chapter = ""
    data: tuple[sp.Expr, ...] = ()  # the values that it was given

    def check_values(self, facts: Facts, values: Mapping[sp.Expr, sp.Expr]) -> None:
        """Refuse [values] that make it impossible."""


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A problem as its file states it.

    Made by `load`, `loads` or `problem`. Only `title`, `statement`, `lang` and `source` are public.
    """

    title: str
    statement: str
    lang: str
    source: str
    structure: Structure
    subject: Subject | None
    questions: tuple[Question, ...]
    given: Mapping[sp.Expr, Given]
    expected: Mapping[str, str]
    assumptions: tuple[sp.Expr, ...]
    facts: Facts
    names: Names
    roles: Mapping[sp.Expr, Role]
    dimensions: Dimensions
    has_units: bool
    spelling: Spelling
    data: tuple[Datum, ...]
    stiffnesses: Mapping[sp.Expr, tuple[sp.Expr, sp.Expr]] = field(default_factory=dict)  # EI: E and I
    watch: Watch | None = None
    warnings: tuple[InputError, ...] = ()  # those met while reading; `doubts` finds the others

    @property
    def tables(self) -> Mapping[str, Any]:
        """As they were read, so that they can be read again with other values."""
        return self.spelling.tables

    @property
    def values(self) -> Values:
        """In SI. A derivation takes them from here alone, so that a `watch` misses nothing."""
        values = {symbol: given.si for symbol, given in self.given.items()}
        return Watched(values, self.watch) if self.watch else values

    @cached_property
    def units(self) -> UnitSystem | None:
        """Those that suit its data, if these have units. The records themselves are in SI."""
        values = {symbol: given.si for symbol, given in self.given.items()}
        return working_units(self.structure, values) if self.has_units else None

    @property
    def is_customary(self) -> bool:
        """Whether its data are in US units, in which its numbers are then shown."""
        return self.has_units and self.names.units.is_customary

    def at(self, values: Values) -> "Problem":
        """To work with other values of the same symbols, or of fewer. It is not fit to be written out."""
        if self.watch is None and values == self.values:
            return self
        return replace(self, given={s: replace(self.given[s], si=v) for s, v in values.items()}, watch=None)

    @property
    def ties(self) -> dict[sp.Expr, sp.Expr]:
        """I as EI/E, where only their product has a value."""
        return {
            factor: symbol / modulus
            for symbol, (modulus, factor) in self.stiffnesses.items()
            if symbol in self.given and factor not in self.given
        }

    def __repr__(self) -> str:
        return f"<Problem {self.title or self.source!r}>"
