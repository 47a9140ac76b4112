"""The [variants] table: the values that each symbol may take."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import count
from math import ceil, floor
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.units import Unit
from rdm_symbolic.errors import InputError, bad_input, located
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.problem import Given, Problem
from rdm_symbolic.model.stiffnesses import value_symbol
from rdm_symbolic.model.tables.data import Data, as_text
from rdm_symbolic.model.tables.table import Table
from rdm_symbolic.model.tables.values import Values

_FEWEST_ROUND_VALUES = 10
_MOST_DIGITS = 7  # what a page prints exactly


@frozen
class Listed:
    """Values given one by one."""

    texts: tuple[str, ...]

    @property
    def size(self) -> int:
        return len(self.texts)

    def __getitem__(self, rank: int) -> str:
        return self.texts[rank]


@frozen
class Range:
    """Values at equal steps."""

    first: Fraction
    step: Fraction
    size: int
    unit: Unit

    def __getitem__(self, rank: int) -> str:
        return f"{_decimal(self.first + rank * self.step):f} {self.unit}".rstrip()


Choices = dict[sp.Expr, Listed | Range]


def choices_of(problem: Problem) -> Choices:
    """Empty if the file has no such table."""
    choices: Choices = {}
    with located(file=problem.source):
        table = Table(problem.tables.get("variants", {}), "variants")
        for key in table:
            with located(table.at(key)):
                symbol = symbol_named(key, problem)
                if symbol is None:
                    known = ", ".join(map(str, dict.fromkeys([*problem.given, *problem.roles])))
                    raise bad_input("no-symbol-problem-use-one", key=key, known=known)
                if symbol in choices:
                    raise bad_input("varied-twice", symbol=symbol)
                raw = table[key]
                choices[symbol] = (
                    _range(raw, table.at(key), problem) if isinstance(raw, Mapping) else _listed(raw)
                )
    return choices


def symbol_named(key: str, problem: Problem) -> sp.Expr | None:
    try:
        symbol = value_symbol(Data(problem.names).reader.read(key))
    except InputError:
        return None
    return symbol if symbol in problem.roles or symbol in problem.given else None


def _listed(raw: Any) -> Listed:
    if not isinstance(raw, list | tuple) or not raw:
        raise bad_input("list-or-range-expected")
    return Listed(tuple(map(as_text, raw)))


def _range(raw: Mapping[str, Any], place: str, problem: Problem) -> Range:
    """In the unit of `from`. Without a step, the values are the multiples of a round one."""
    table = Table(raw, place, ("from", "to", "step"))
    unit = _measure(table, "from", problem).unit
    first, last = (_amount(table, key, unit, problem) for key in ("from", "to"))
    if last <= first:
        raise bad_input("not-above")
    if "step" in table:
        step = _amount(table, "step", unit, problem)
        if not 0 < step <= last - first:
            raise bad_input("step-does-not-fit")
    else:
        step = _round_step(first, last)
        first = ceil(first / step) * step
    found = Range(first, step, floor((last - first) / step) + 1, unit)
    for rank in (0, 1, found.size - 2, found.size - 1):
        if len(_decimal(first + rank * step).as_tuple().digits) > _MOST_DIGITS:
            raise bad_input("values-take-more-digits", most_digits=_MOST_DIGITS)
    return found


def _measure(table: Table, key: str, problem: Problem) -> Given:
    """Read as the value of a signed symbol, since an end or a step may be negative."""
    text = table[key]
    try:
        (given,) = (
            Values(Table({"x": text}, ""), Data(problem.names, ())).given(problem.dimensions, False).values()
        )
    except InputError as error:
        error.place = table.at(key)
        raise
    return given


def _amount(table: Table, key: str, unit: Unit, problem: Problem) -> Fraction:
    given = _measure(table, key, problem)
    amount = given.si / unit.factor
    alike = given.unit.dimension == unit.dimension and bool(given.unit.parts) == bool(unit.parts)
    if not alike or not amount.is_Rational:
        raise bad_input("no-decimal-number-unit", table.at(key), table=table[key])
    return Fraction(amount.p, amount.q)


def _round_step(first: Fraction, last: Fraction) -> Fraction:
    """The largest of 1, 2 or 5 times a power of ten that leaves enough values. Papers handed out depend on this."""
    steps = (
        n * Fraction(10) ** power for power in count(len(str(ceil(last - first))), -1) for n in (5, 2, 1)
    )
    return next(s for s in steps if floor(last / s) - ceil(first / s) + 1 >= _FEWEST_ROUND_VALUES)


def _decimal(number: Fraction) -> Decimal:
    return (Decimal(number.numerator) / number.denominator).normalize()
