"""The reader of a file's data: each is an expression with a role and a dimension."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.dimensions import Dimensions, Mismatch, has_units, in_si
from rdm_symbolic.algebra.parsing.grammar import names_in, parse
from rdm_symbolic.algebra.parsing.names import Names
from rdm_symbolic.algebra.parsing.reading import FUNCTIONS, Reader
from rdm_symbolic.algebra.units import LENGTH, NUMBER, Dimension
from rdm_symbolic.errors import InputError, RdmError, bad_input, located
from rdm_symbolic.model.problem import Datum, Role
from rdm_symbolic.model.structure import Vector
from rdm_symbolic.phrases import Phrase

RESERVED = ("x", "y", "z", "s", "theta")
_WORD_KEYS = {
    "type",
    "at",
    "on",
    "shape",
    "blocks",
    "release",
    "turn",
    "per",
    "profile",
    "law",
    "coordinates",
    "hole",
}


def as_text(raw: Any) -> str:
    """A value of the file, or of a problem built in code, as the text of an expression."""
    if isinstance(raw, bool) or not isinstance(raw, str | Real | Decimal | sp.Expr):
        raise bad_input("number-formula-expected")
    if isinstance(raw, float | Decimal) and not Decimal(raw).is_finite():
        raise bad_input("not-finite-number", raw=raw)
    return str(raw)


def typed_texts(raw: Any) -> Iterator[str]:
    """All the expressions under a table."""
    if isinstance(raw, Mapping):
        for key, value in raw.items():
            if key not in _WORD_KEYS:
                yield from typed_texts(value)
    elif isinstance(raw, list | tuple):
        for value in raw:
            yield from typed_texts(value)
    else:
        with suppress(RdmError):
            yield as_text(raw)


def typed_names(raw: Any) -> Iterator[str]:
    """The names in all the expressions under a table. Unreadable ones are reported when they are read."""
    for text in typed_texts(raw):
        with suppress(RdmError):
            yield from (name for name in names_in(parse(text)) if name not in FUNCTIONS)


def require_dimension(dimensions: Dimensions, expr: sp.Expr, wanted: Dimension, text: str) -> None:
    try:
        dimensions.require(expr, wanted)
    except Mismatch as mismatch:
        unit = Phrase("dimension.in", unit=wanted.si) if wanted != NUMBER else Phrase("dimension.none")
        if mismatch.found is None:
            raise bad_input("terms-of-different-dimensions", text=text, unit=unit) from None
        if mismatch.found == NUMBER:
            example = f"{text if expr.is_number else 1} {wanted.si}"
            raise bad_input("number-without-unit", text=text, unit=unit, example=example) from None
        raise bad_input("wrong-dimension", text=text, unit=unit, found=mismatch.found.si) from None


class Data:
    """The values read from a file so far, kept so that dimensions can be checked once the whole file is known."""

    def __init__(self, names: Names, reserved: tuple[str, ...] = RESERVED) -> None:
        self.names, self.reserved = names, reserved
        self.reader = Reader(names)
        self.roles: dict[sp.Expr, Role] = {}
        self.warnings: list[InputError] = []
        self.running: tuple[str, ...] = ()
        self.found: list[Datum] = []
        self._defaults: dict[sp.Expr, Dimension] = {}

    def read(self, raw: Any, place: str, dimension: Dimension, role: Role, varying: bool = False) -> sp.Expr:
        with located(place):
            text = as_text(raw)
            expr = self.reader.read(text, dimension)
            self.refuse_reserved(expr, varying)
        self.found.append(Datum(place, text, expr, dimension))
        value = in_si(expr)
        for symbol in sp.ordered(value.free_symbols):
            if symbol.name not in self.reserved:
                self.roles.setdefault(symbol, role)
                self.names.units.symbols.add(symbol.name)
        return value

    def positive(
        self, raw: Any, place: str, dimension: Dimension, role: Role, varying: bool = False
    ) -> sp.Expr:
        value = self.read(raw, place, dimension, role, varying)
        if value.is_nonpositive:
            raise bad_input("not-positive", place, raw=raw)
        return value

    def vector(self, raw: Any, place: str, dimension: Dimension = LENGTH) -> Vector:
        if not isinstance(raw, list | tuple) or len(raw) not in (2, 3):
            raise bad_input("two-three-coordinates-expected", place)
        x, y, z = [*(self.read(entry, place, dimension, Role.LENGTH) for entry in raw), ZERO][:3]
        return x, y, z

    def default(self, name: str, dimension: Dimension, role: Role) -> sp.Expr:
        symbol = self.names.symbol(name)
        self.roles.setdefault(symbol, role)
        self._defaults[symbol] = dimension
        return symbol

    def refuse_reserved(self, expr: sp.Expr, varying: bool = False) -> None:
        for symbol in expr.free_symbols:
            if symbol.name in self.reserved and not (varying and symbol.name in self.running):
                cause = Phrase(
                    "coordinate.running" if symbol.name in self.running else "coordinate.reserved",
                    symbol=symbol,
                )
                if varying and self.running:
                    raise InputError(
                        cause, Phrase("coordinate.rename-or", symbol=symbol, running=self.running[0])
                    )
                raise InputError(cause, Phrase("coordinate.rename", symbol=symbol))

    @property
    def has_units(self) -> bool:
        return any(has_units(datum.expr) for datum in self.found)

    def dimensions(self, strict: bool) -> Dimensions:
        """What the roles imply. Bare numbers are one consistent system, so without units nothing can clash."""
        found = Dimensions()
        found.require(X, LENGTH)
        if "s" in self.reserved:
            found.require(self.names.symbol("s"), LENGTH)
            found.require(self.names.symbol("theta"), NUMBER)
        for datum in sorted(self.found, key=lambda datum: len(datum.expr.free_symbols)):
            with located(datum.place), suppress(*(() if strict else (InputError,))):
                require_dimension(found, datum.expr, datum.dimension, datum.text)
        for symbol, dimension in self._defaults.items():
            with suppress(Mismatch):
                found.require(symbol, dimension)
        return found
