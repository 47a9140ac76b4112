"""Atoms that name things on the page: a function at a place, a number with its unit."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.assembly import minus, uncached_symbol, unchecked
from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.written import Written, is_numeric
from rdm_symbolic.derivation.notation import Label, lettered
from rdm_symbolic.frozen import frozen

_ANYWHERE = sp.Tuple()


@frozen
class Piece:
    """An interval of x on which functions keep one formula. Along a member, the page writes `coordinate` for x."""

    lower: sp.Expr
    upper: sp.Expr
    coordinate: sp.Expr = X

    @property
    def unit(self) -> str:
        return "rad" if self.coordinate.name == "theta" else "m"

    def valued(self, values: Mapping[sp.Expr, sp.Expr]) -> "Piece":
        return Piece(self.lower.xreplace(values), self.upper.xreplace(values), self.coordinate)

    @cached_property
    def content(self) -> sp.Tuple:
        return unchecked(sp.Tuple, self.lower, self.upper, self.coordinate)

    @cached_property
    def bounds(self) -> tuple[sp.Expr, sp.Expr]:
        """What is positive inside it."""
        return minus(X, self.lower), minus(self.upper, X)


class Labelled(Named):
    """A name that knows what it stands for. Two that are spelled alike are equal only if they mean the same."""

    __slots__ = ("label",)
    label: Label

    def __new__(cls, name: str, label: Label) -> "Labelled":
        symbol: Labelled = uncached_symbol(cls, name, real=True)
        symbol.label = label
        return symbol

    def __getnewargs_ex__(self) -> tuple[tuple[str, Label], dict[str, Any]]:
        return (self.name, self.label), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.name, self.label.key

    @classmethod
    def class_key(cls) -> Any:
        return Named.class_key()


class Of(sp.AtomicExpr):
    """A named function, or its derivative, at an abscissa: M_z(x), v'(L), T_y(B+).

    `piece` tells which formula is meant, and so on which side of a jump. `point` is printed for the abscissa.
    `function` is the spelling of `label`; a function that has no label is its own letter.
    """

    __slots__ = ("at", "function", "label", "order", "piece", "point")
    is_commutative = True
    is_number = False
    function: str
    label: Label
    at: sp.Expr
    piece: Piece | None
    order: int
    point: str

    def __new__(
        cls,
        function: str,
        at: sp.Expr = X,
        piece: Piece | None = None,
        order: int = 0,
        point: str = "",
        label: Label | None = None,
    ) -> "Of":
        name = super().__new__(cls)
        name.function, name.at, name.piece, name.order, name.point = function, at, piece, order, point
        name.label = label or lettered(function)
        return name

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.function, self.at, self.piece, self.order, self.point, self.label

    def _hashable_content(self) -> tuple[Any, ...]:
        piece = self.piece.content if self.piece else _ANYWHERE
        return self.function, self.at, piece, self.order, self.point, self.label.key

    def _sympystr(self, printer: Any) -> str:
        return self.function + "'" * self.order + f"({self.point or self.at})"

    def moved(self, at: sp.Expr, point: str = "") -> "Of":
        return Of(self.function, at, self.piece, self.order, point, self.label)

    def on(self, piece: Piece | None) -> "Of":
        return Of(self.function, self.at, piece, self.order, self.point, self.label)

    def derivative(self, times: int = 1) -> "Of":
        """A negative number of `times` undoes as many."""
        return Of(self.function, self.at, self.piece, self.order + times, self.point, self.label)


class Measured(Written):
    """A number in SI, printed in a sensible multiple of its unit if the file has units. A formula stays bare."""

    def __new__(cls, value: sp.Expr, unit: Any) -> "Measured":
        if not is_numeric(value):
            return value
        value = unmeasured(value)
        return super().__new__(cls, value, sp.core.symbol.Str(unit) if isinstance(unit, str) else unit)

    @property
    def unit(self) -> str:
        return str(self.args[1].name)

    def worked_out(self, *args: sp.Expr) -> sp.Expr:
        return args[0]


def unmeasured(expr: sp.Expr) -> sp.Expr:
    """Without its unit, or what else only the page sees."""
    return expr.args[0] if isinstance(expr, Measured) else expr


class Plugged(Written):
    """A formula printed with each symbol replaced by its value and unit."""

    def worked_out(self, *args: sp.Expr) -> sp.Expr:
        return args[0]
