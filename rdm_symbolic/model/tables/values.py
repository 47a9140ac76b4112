"""The [values] table and the `assume` list, and whether they agree with the rest of the file."""

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.dimensions import Dimensions, Mismatch, fitted, has_mass, has_units, in_si
from rdm_symbolic.algebra.facts import Contradiction, Facts
from rdm_symbolic.algebra.parsing.grammar import parse
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.algebra.parsing.parser import Token, Tree
from rdm_symbolic.algebra.parsing.reading import split_measure
from rdm_symbolic.algebra.units import NUMBER, Unit
from rdm_symbolic.errors import InputError, bad_input, located
from rdm_symbolic.model.problem import Datum, Given
from rdm_symbolic.model.stiffnesses import Stiffnesses, stiffnesses_among, value_symbol
from rdm_symbolic.model.tables.data import Data, as_text, require_dimension
from rdm_symbolic.model.tables.table import Table
from rdm_symbolic.phrases import Phrase


class Assumptions:
    """The inequalities of `assume`, each as an expression that is positive (or zero, unless strict)."""

    def __init__(self, file: Table, data: Data) -> None:
        self._links: list[tuple[str, sp.Expr, sp.Expr, bool]] = []
        for text in file.texts("assume"):
            with located("assume"):
                for left, sign, right in data.reader.comparisons(parse(data.reader.respelled(text))):
                    data.refuse_reserved(left - right)
                    larger, smaller = (left, right) if ">" in sign else (right, left)
                    self._links.append((text, larger, smaller, "=" not in sign))

    @property
    def positive(self) -> tuple[sp.Expr, ...]:
        return tuple(in_si(larger - smaller) for _, larger, smaller, _ in self._links)

    @property
    def has_units(self) -> bool:
        return any(has_units(larger - smaller) for _, larger, smaller, _ in self._links)

    def facts(self) -> Facts:
        facts = Facts()
        for (text, *_, strict), expr in zip(self._links, self.positive, strict=True):
            if expr.has(sp.zoo, sp.nan, sp.I):
                raise bad_input("compares-no-real-numbers", "assume", text=text)
            try:
                facts = facts if not strict and facts.sign(expr) == 0 else facts.assuming(expr)
            except Contradiction:
                raise bad_input("assumption-cannot-hold", "assume", text=text) from None
        return facts

    def check_dimensions(self, dimensions: Dimensions) -> None:
        for text, larger, smaller, _ in self._links:
            try:
                dimensions.require_alike(larger, smaller)
            except Mismatch:
                raise bad_input("compares-different-dimensions-correct-units", "assume", text=text) from None

    def check_values(self, values: Mapping[sp.Expr, sp.Expr]) -> None:
        for (text, *_, strict), expr in zip(self._links, self.positive, strict=True):
            if Facts().sign(expr.xreplace(values)) in ((0, -1) if strict else (-1,)):
                raise bad_input("values-contradict-assume", blame(expr, values), text=text)


def blame(expr: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> str:
    """The keys of [values] that an expression depends on."""
    return ", ".join(f"values.{symbol}" for symbol in values if expr.has(symbol)) or "values"


class Values:
    """The entries of [values]. One may be a formula of those above it."""

    def __init__(self, table: Table, data: Data) -> None:
        self._entries: dict[sp.Expr, tuple[str, str, sp.Expr]] = {}
        self._given: dict[sp.Expr, Given] = {}
        self._products: dict[sp.Expr, sp.Expr] = {}
        for key in table:
            with located(table.at(key)):
                symbol, text = self._symbol(key, data), as_text(table[key])
                known = {earlier: expr for earlier, (_, _, expr) in self._entries.items()}
                ties = {product.args[1]: s / product.args[0] for s, product in self._products.items()}
                expr = data.reader.read(text).xreplace(known).xreplace(ties).xreplace(known)
                self._given[symbol] = _given(symbol, text, expr, data)
                self._entries[symbol] = (table.at(key), text, expr)
        for symbol, (place, _, _) in self._entries.items():
            if symbol not in data.roles:
                _refuse_near_miss(symbol, [s for s in data.roles if s not in self._entries], place)

    def _symbol(self, key: str, data: Data) -> sp.Expr:
        typed = data.reader.read(key)
        data.refuse_reserved(typed)
        if not (symbol := value_symbol(typed)).is_Symbol:
            raise _not_one_symbol(key, typed)
        if symbol != typed:
            self._products[symbol] = typed
        if symbol in self._entries:
            raise bad_input("two-values", symbol=symbol)
        return symbol

    @property
    def has_units(self) -> bool:
        return any(has_units(expr) for _, _, expr in self._entries.values())

    def data(self, dimensions: Dimensions | None) -> list[Datum]:
        return [
            Datum(place, text, expr, (dimensions and dimensions.of(symbol)) or NUMBER)
            for symbol, (place, text, expr) in self._entries.items()
        ]

    def stiffnesses(self, data: Data, dimensions: Dimensions | None) -> Stiffnesses:
        """No other product has a value. Each takes the dimension of its factors."""
        found = stiffnesses_among(self._entries, data.roles)
        for symbol, product in self._products.items():
            if symbol not in found:
                with located(self._entries[symbol][0]):
                    raise _not_one_symbol(symbol.name, product)
        if dimensions is not None:
            for symbol, factors in found.items():
                dimensions.require_alike(symbol, sp.Mul(*factors))
        return found

    def given(self, dimensions: Dimensions, strict: bool) -> dict[sp.Expr, Given]:
        given = dict(self._given)
        for symbol, (place, text, expr) in self._entries.items() if strict else ():
            with located(place):
                wanted = dimensions.of(symbol)
                try:
                    found = Dimensions().of(expr)
                    if wanted is None and found is not None:
                        dimensions.require(symbol, found)
                except Mismatch:
                    raise bad_input("mixes-dimensions", text=text) from None
                if wanted is not None:
                    if has_mass(expr) and (weight := fitted(expr, wanted)) is not None:
                        expr, given[symbol] = weight, replace(given[symbol], si=in_si(weight))
                    require_dimension(dimensions, expr, wanted, text)
                if found is not None and not given[symbol].unit.parts:
                    given[symbol] = replace(given[symbol], unit=Unit.read(found.si))
        return given


def _not_one_symbol(key: str, typed: sp.Expr) -> InputError:
    parts = sorted(map(str, typed.free_symbols))
    return bad_input("not-one-symbol", key=key, parts=parts or Phrase("each-symbol"))


def _given(symbol: sp.Expr, text: str, expr: sp.Expr, data: Data) -> Given:
    value = in_si(expr)
    if not value.is_number or not value.is_real:
        raise bad_input("no-number", text=text)
    if symbol.is_positive and (value < 0 or (value == 0 and symbol.name != "nu")):
        raise bad_input("positive-symbol-value-not", symbol=symbol)
    node = parse(data.reader.respelled(text))
    if isinstance(node, Tree) and node.data == "signed":
        node = node.children[1]
    if isinstance(node, Token) and node.type == "MEASURE":
        unit = split_measure(node)[1]
        return Given(value, value / unit.factor, unit)
    return Given(value, value, Unit())


def _refuse_near_miss(symbol: sp.Expr, unvalued: list[sp.Expr], place: str) -> None:
    """A value that nothing uses is harmless, unless it looks meant for a symbol that has none."""
    name = spelling_key(symbol.name)
    for other in unvalued:
        meant = spelling_key(other.name)
        if (name.lower() == meant.lower() and meant not in ("E", "G", "S", "J")) or (name, meant) == (
            "Iz",
            "I",
        ):
            raise bad_input("no-symbol-problem", place, symbol=symbol, other=other)
