"""Dimensional analysis: what each symbol must be for every datum to have the dimension of its role."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.units import GRAVITY, NUMBER, Dimension

_MARKS = tuple(Named(f"[{name}]", positive=True) for name in ("N", "m", "K", "s"))
Powers = dict[sp.Expr, Fraction | int]  # a dimension as powers of marks and of symbols still undetermined


class Mismatch(Exception):
    """Two dimensions that should be the same are not."""

    def __init__(self, found: Dimension | None) -> None:
        self.found = found


def marked(number: sp.Expr, dimension: Dimension) -> sp.Expr:
    return sp.Mul(number, *(mark ** sp.S(n) for mark, n in _of_marks(dimension).items()))


def _of_marks(dimension: Dimension) -> Powers:
    return {mark: n for mark, n in zip(_MARKS, dimension.powers, strict=True) if n}


def has_units(expr: sp.Expr) -> bool:
    return not expr.free_symbols.isdisjoint(_MARKS)


def fitted(expr: sp.Expr, wanted: Dimension) -> sp.Expr | None:
    """The expression if it can have that dimension, or else its weight if that can: 2 t where a force is expected."""
    for one in (expr, expr.xreplace({_MARKS[3]: sp.sqrt(GRAVITY * _MARKS[1])})):
        with suppress(Mismatch):
            Dimensions().require(one, wanted)
            return one
    return None


def has_mass(expr: sp.Expr) -> bool:
    return _MARKS[3] in expr.free_symbols


def in_si(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace(dict.fromkeys(_MARKS, sp.S.One))


class Dimensions:
    """The dimensions of the symbols, as far as the requirements met so far fix them."""

    def __init__(self, solved: dict[sp.Expr, Powers] | None = None) -> None:
        self._solved = dict(solved or {})

    def copy(self) -> "Dimensions":
        return Dimensions(self._solved)

    def of(self, expr: sp.Expr) -> Dimension | None:
        """None while it is undetermined."""
        powers = self._reduced(self._powers(expr))
        if set(powers) - set(_MARKS):
            return None
        return Dimension(*(powers.get(mark, 0) for mark in _MARKS))

    def require(self, expr: sp.Expr, dimension: Dimension) -> None:
        if expr != 0 and not self._equate(self._powers(expr), _of_marks(dimension)):
            raise Mismatch(self.of(expr))

    def require_alike(self, first: sp.Expr, second: sp.Expr) -> None:
        if first != 0 and second != 0 and not self._equate(self._powers(first), self._powers(second)):
            raise Mismatch(None)

    def _powers(self, expr: sp.Expr) -> Powers:
        if expr.is_Symbol:
            return {expr: 1}
        if expr.is_number:
            return {}
        if expr.is_Mul:
            return _combine(*((self._powers(arg), 1) for arg in expr.args))
        if expr.is_Pow and expr.exp.is_Rational:
            return _combine((self._powers(expr.base), Fraction(expr.exp.p, expr.exp.q)))
        if isinstance(expr, sp.Add | sp.Abs | sp.Piecewise):
            terms = [arg.expr for arg in expr.args] if isinstance(expr, sp.Piecewise) else expr.args
            first, *others = [term for term in terms if term != 0] or terms
            for other in others:
                self.require_alike(first, other)
            return self._powers(first)
        for argument in expr.args:
            try:
                self.require(argument, NUMBER)
            except Mismatch:
                raise Mismatch(None) from None
        return {}

    def _reduced(self, powers: Powers) -> Powers:
        return _combine(
            *(
                (self._reduced(self._solved[name]) if name in self._solved else self._powers(name), power)
                for name, power in powers.items()
            )
        )

    def _equate(self, first: Powers, second: Powers) -> bool:
        difference = self._reduced(_combine((first, 1), (second, -1)))
        open_symbols = sorted(set(difference) - set(_MARKS), key=lambda symbol: symbol.name)
        if not open_symbols:
            return not difference
        power = difference.pop(open_symbols[0])
        self._solved[open_symbols[0]] = _combine(
            (difference, -power if abs(power) == 1 else Fraction(-1) / power)
        )
        return True


class Inferred(Dimensions):
    """Worked out when first needed: in a file without units, only figures and marking read them."""

    def __init__(self, infer: Callable[[], Dimensions]) -> None:
        self._infer = infer

    @cached_property
    def _solved(self) -> dict[sp.Expr, Powers]:  # type: ignore[override]
        return self._infer()._solved


def _combine(*weighted: tuple[Powers, Fraction | int]) -> Powers:
    result: Powers = {}
    for powers, weight in weighted:
        for name, power in powers.items():
            result[name] = result.get(name, 0) + weight * power
    return {name: power for name, power in result.items() if power}
