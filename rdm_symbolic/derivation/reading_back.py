"""The numerical value of what a line says, with its labels read from the lines that it uses."""

import random
from collections.abc import Iterable, Mapping
from functools import lru_cache

import sympy as sp

from rdm_symbolic.algebra.atoms import X, mp
from rdm_symbolic.algebra.numeric import NOISE, Evaluator, NotEvaluable, Real, Value, exactly
from rdm_symbolic.algebra.written import Bracket, Partial
from rdm_symbolic.derivation.definitions import Definitions
from rdm_symbolic.derivation.labels import Measured, Of, Piece, Plugged
from rdm_symbolic.derivation.steps import Line

_STEP = mp.mpf(10) ** -18


@lru_cache(maxsize=1_000)
def _arbitrary(name: str) -> Value:
    return exactly(mp.mpf(random.Random(name).uniform(0.5, 2)))


class ReadBack(Evaluator):
    """An evaluator that follows labels back to their lines.

    Symbols that nothing defines (constants of integration, redundants) take arbitrary values.
    """

    def __init__(self, point: Mapping[sp.Expr, Real], lines: Iterable[Line]) -> None:
        super().__init__(point)
        self.definitions = Definitions(lines)
        self._piece: Piece | None = None

    def __call__(self, expr: sp.Expr) -> Value:
        if expr.is_Atom and not expr.is_number and (found := self.definitions.find(expr)):
            return self._defined(expr, *found)
        return super().__call__(expr)

    def other(self, expr: sp.Expr) -> Value:
        if isinstance(expr, Measured | Plugged):
            return self(expr.args[0])
        if isinstance(expr, Partial):
            *inner, symbol = expr.args
            return self._derivative(Partial(*inner) if len(inner) > 1 else inner[0], symbol)
        if isinstance(expr, Bracket):
            variable, start, power = expr.args
            self._readings += 1  # it depends on the piece
            beyond = self(self._piece.lower if self._piece else variable).number - self(start).number
            if power < 0 or beyond < -NOISE * self(start).scale:
                return exactly(mp.zero)
            return self(expr.opened())
        if isinstance(expr, sp.Max | sp.Min):
            return (max if isinstance(expr, sp.Max) else min)(map(self, expr.args))
        if expr.is_Symbol:
            return _arbitrary(expr.name)
        if isinstance(expr, Of):
            raise NotEvaluable(f"{expr} is defined by no line used")
        return super().other(expr)

    def slope(self, expr: sp.Expr, order: int = 1) -> Value:
        """A derivative along x by central differences."""
        if order == 0:
            return self(expr)
        here, length = self.point[X], abs(self.point[X]) or mp.one
        values = []
        for shift in (-1, 1):
            self.point[X] = here + shift * _STEP * length
            try:
                values.append(self.slope(expr, order - 1))
            finally:
                self.point[X] = here
        return Value((values[1].number - values[0].number) / (2 * _STEP * length), values[0].scale / length)

    def _derivative(self, expr: sp.Expr, symbol: sp.Expr) -> Value:
        here = self(symbol).number
        length = abs(here) or mp.one
        before, after = (self.at(expr, symbol, here + shift * _STEP * length) for shift in (-1, 1))
        return Value((after.number - before.number) / (2 * _STEP * length), after.scale / length)

    def _defined(self, label: sp.Expr, line: Line, derivatives: int) -> Value:
        saved = self.point, self._piece
        if isinstance(label, Of) and label != line.name:
            self.point, self._piece = {**self.point, X: self(label.at).number}, label.piece
        try:
            value, scale = self._regular(line.members[-1], derivatives), self(line.scale).number
        finally:
            self.point, self._piece = saved
        return Value(value.number / scale, value.scale / abs(scale))

    def _regular(self, expr: sp.Expr, derivatives: int) -> Value:
        """The value, or where the formula breaks down at an end (x ln x), the value just inside."""
        try:
            return self.slope(expr, derivatives)
        except NotEvaluable:
            if self._piece is None:
                raise
        middle = (self(self._piece.lower).number + self(self._piece.upper).number) / 2
        typical = self.at(expr, X, middle).scale
        self.point[X] += (middle - self.point[X]) * mp.mpf(10) ** -28
        value = self.slope(expr, derivatives)
        return Value(value.number, max(value.scale, typical))
