"""The value of a law as a quotient of polynomials, with its labels read from the lines that it uses.

This is how a line is computed when it holds nothing but rational functions. The forms that the page shows on the way
cost far more, and are written when they are first looked at.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, reduce
from operator import add, mul
from typing import Any, TypeVar, overload

import flint
import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Named, X
from rdm_symbolic.algebra.ratio import Ratio
from rdm_symbolic.algebra.rational import Field
from rdm_symbolic.algebra.written import Bracket, Partial, Product, Sum
from rdm_symbolic.derivation.definitions import Definitions
from rdm_symbolic.derivation.labels import Measured, Of, Piece
from rdm_symbolic.derivation.steps import Line

Outcome = TypeVar("Outcome")


class _NotRational(Exception):
    """Raised at a part of a law that is no quotient of polynomials."""


class _Full(Exception):
    """Raised when the ring has no variable left for a new symbol."""


class Ring:
    """The polynomials of one derivation. Each atom takes the next variable, and there is more room when needed."""

    def __init__(self, room: int = 0) -> None:
        self.atoms: list[sp.Expr] = []
        self.known: dict[sp.Expr, Ratio] = {}  # what holds no label
        self._index: dict[sp.Expr, int] = {}
        self._resize(16 + room)

    def __reduce__(self) -> tuple[Any, ...]:
        return Ring, ()

    def _resize(self, room: int) -> None:
        self._context = flint.fmpq_mpoly_ctx.get(("t", room), "lex")
        self.one = self._context.constant(1)
        self.known.clear()

    def attempt(self, compute: Callable[[], Outcome]) -> Outcome | None:
        """None if something other than a rational function is met."""
        while True:
            try:
                return compute()
            except _Full:
                self._resize(2 * len(self.atoms))
            except (_NotRational, ZeroDivisionError):
                return None

    def index(self, atom: sp.Expr) -> int:
        if atom not in self._index:
            if len(self.atoms) == self._context.nvars():
                raise _Full
            self._index[atom] = len(self.atoms)
            self.atoms.append(atom)
        return self._index[atom]

    def variable(self, atom: sp.Expr) -> Ratio:
        return Ratio(self._context.gen(self.index(atom)), self.one)

    def number(self, top: int, bottom: int = 1) -> Ratio:
        return Ratio(self._context.constant(flint.fmpq(top, bottom)), self.one)

    def current(self, ratio: Ratio) -> Ratio:
        """A value found when there was less room."""
        context = ratio.top.context()
        return (
            ratio
            if context is self._context
            else ratio.moved(self._context, {n: n for n in range(context.nvars())})
        )

    def in_own_field(self, ratio: Ratio) -> tuple[Field, Ratio]:
        used = ratio.variables()
        field = Field(self.atoms[index] for index in used)
        return field, ratio.moved(field.context, {index: field.index[self.atoms[index]] for index in used})


class Members(Sequence[sp.Expr]):
    """The members of a computed line: `values` are the last ones, and `before` writes those that lead to them."""

    def __init__(
        self,
        ring: Ring,
        values: list[Ratio],
        write: Callable[[Field, Ratio], sp.Expr],
        before: Callable[[sp.Expr], Sequence[sp.Expr]] = lambda _: (),
    ) -> None:
        self.ring, self.values, self._write, self._before = ring, values, write, before

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self._all,)

    @cached_property
    def labels(self) -> list[int]:
        """The variables of the value that another line may define."""
        return [n for n in self.values[-1].variables() if isinstance(self.ring.atoms[n], Named | Of)]

    @cached_property
    def _last(self) -> tuple[sp.Expr, ...]:
        return tuple(self._write(*self.ring.in_own_field(value)) for value in self.values)

    @cached_property
    def _all(self) -> tuple[sp.Expr, ...]:
        earlier = [form for form in self._before(self._last[-1]) if form not in self._last]
        return (*list(dict.fromkeys(earlier[::-1]))[::-1], *self._last)

    @overload
    def __getitem__(self, rank: int) -> sp.Expr: ...
    @overload
    def __getitem__(self, rank: slice) -> tuple[sp.Expr, ...]: ...
    def __getitem__(self, rank: int | slice) -> Any:
        return (
            self._last[rank] if isinstance(rank, int) and -len(self.values) <= rank < 0 else self._all[rank]
        )

    def __len__(self) -> int:
        return len(self._all)

    def __iter__(self) -> Iterator[sp.Expr]:
        return iter(self._all)


class Valuation:
    """The evaluation of laws on one ring.

    To be used inside `Ring.attempt`. A label that no line defines is a variable.
    """

    def __init__(
        self, ring: Ring, definitions: Definitions, has_begun: Callable[[sp.Expr, Piece], bool]
    ) -> None:
        self._ring, self._definitions, self._has_begun = ring, definitions, has_begun
        self._labels_met = 0

    def of(self, expr: sp.Expr, piece: Piece | None = None) -> Ratio:
        """`piece` tells which singularity functions count."""
        value = self._ring.known.get(expr)
        if value is None:
            met = self._labels_met
            value = self._worked_out(expr, piece)
            if met == self._labels_met:
                self._ring.known[expr] = value
        return value

    def member(self, line: Line, rank: int = -1, piece: Piece | None = None) -> Ratio:
        members, ring = line.members, self._ring
        if not isinstance(members, Members) or members.ring is not ring or -rank > len(members.values):
            return self.of(members[rank], piece)
        value = members.values[rank] = ring.current(members.values[rank])
        for index in members.labels if self._definitions else ():
            if found := self._definitions.find(ring.atoms[index]):
                value = value.at(index, self._meaning(ring.atoms[index], *found))
        return value

    def _worked_out(self, expr: sp.Expr, piece: Piece | None) -> Ratio:
        ring = self._ring
        if expr.is_Mul or isinstance(expr, Product):
            return reduce(mul, [self.of(arg, piece) for arg in expr.args])
        if expr.is_Add or isinstance(expr, Sum):
            return reduce(add, [self.of(arg, piece) for arg in expr.args])
        if isinstance(expr, Named | Of):
            self._labels_met += 1
            found = self._definitions.find(expr)
            return self._meaning(expr, *found) if found else ring.variable(expr)
        if expr.is_Rational:
            return ring.number(expr.p, expr.q)
        if expr.is_Symbol or expr is sp.pi:
            return ring.variable(expr)
        if expr.is_Pow and expr.exp.is_Integer:
            return self.of(expr.base, piece) ** expr.exp.p
        if isinstance(expr, Measured):
            return self.of(expr.args[0], piece)
        if isinstance(expr, Bracket) and piece:
            self._labels_met += 1
            return self._opened(expr) if self._has_begun(expr, piece) else ring.number(0)
        if isinstance(expr, Partial) and not any(map(self._definitions.find, expr.args[1:])):
            self._labels_met += 1
            return reduce(Ratio.derivative, map(ring.index, expr.args[1:]), self.of(expr.args[0], piece))
        if isinstance(expr, sp.Integral) and len(expr.limits) == 1 and len(expr.limits[0]) == 3:
            variable, *bounds = expr.limits[0]
            lower, upper = (self.of(bound, piece) for bound in bounds)
            if (
                value := self.of(expr.function, piece).integral(ring.index(variable), lower, upper)
            ) is not None:
                return value
        raise _NotRational

    def _opened(self, bracket: sp.Expr) -> Ratio:
        variable, start, power = bracket.args
        return (self.of(variable) - self.of(start)) ** power.p if power.p >= 0 else self._ring.number(0)

    def _meaning(self, label: sp.Expr, line: Line, derivatives: int) -> Ratio:
        is_moved = isinstance(label, Of) and label != line.name
        value = self.member(line, piece=label.piece if is_moved else None)
        if line.scale is not ONE:
            value /= self.of(line.scale)
        for _ in range(derivatives):
            value = value.derivative(self._ring.index(X))
        return value.at(self._ring.index(X), self.of(label.at)) if is_moved and label.at != X else value
