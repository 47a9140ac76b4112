"""High-precision evaluation. It shares no code with the exact algebra, which it serves to check."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate, X, mp, with_decimals
from rdm_symbolic.algebra.written import Between, Product, Sum

Real = Any  # an mpmath number
NOISE = mp.mpf(10) ** -40
_FUNCTIONS = {"Abs": abs} | {
    name: getattr(mp, name)
    for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log", "asinh")
}


class NotEvaluable(ArithmeticError):
    """The expression has no finite real value here."""


class Value(NamedTuple):
    """A number, and the size of the terms it came from: what a cancellation is measured against."""

    number: Real
    scale: Real

    def sign(self) -> int:
        return 0 if abs(self.number) <= NOISE * self.scale else 1 if self.number > 0 else -1

    def agrees(self, other: "Value", tolerance: float = 1e-18) -> bool:
        return bool(abs(self.number - other.number) <= tolerance * max(self.scale, other.scale))


def exactly(number: Real) -> Value:
    return Value(number, abs(number))


class Evaluator:
    """Evaluates expressions at one point. Subclasses give a meaning to further nodes in `other`."""

    def __init__(self, point: Mapping[sp.Expr, Real]) -> None:
        self.point = dict(point)
        self._moving = frozenset([X])  # the variables that may change; what reads none of them is kept
        self._kept: dict[frozenset[sp.Expr], dict[sp.Expr, Value]] = {self._moving: {}}
        self._readings = 0

    def __call__(self, expr: sp.Expr) -> Value:
        kept, readings = self._kept[self._moving], self._readings
        if (value := kept.get(expr)) is not None:
            return value
        if expr.is_Symbol and expr in self._moving:
            self._readings += 1
        value = exactly(self.point[expr]) if expr.is_Symbol and expr in self.point else self._compute(expr)
        if readings == self._readings:
            kept[expr] = value
        return value

    def _compute(self, expr: sp.Expr) -> Value:
        if expr.is_Rational:
            return exactly(mp.mpf(expr.p) / expr.q)
        if isinstance(expr, sp.Add | Sum):
            terms = [self(arg) for arg in expr.args]
            return Value(*map(mp.fsum, zip(*terms, strict=True))) if terms else exactly(mp.zero)
        if isinstance(expr, sp.Mul | Product):
            number = scale = mp.one
            for factor in map(self, expr.args):
                number, scale = number * factor.number, scale * factor.scale
            return Value(number, scale)
        if expr.is_Pow:
            return self._power(self(expr.base), expr.exp)
        if type(expr).__name__ in _FUNCTIONS:
            argument = self(expr.args[0])
            number = _real(_FUNCTIONS[type(expr).__name__](argument.number))
            return Value(number, argument.scale if isinstance(expr, sp.Abs) else max(abs(number), 1))
        return self.other(expr)

    def at(self, expr: sp.Expr, variable: sp.Expr, number: Real) -> Value:
        """The value with one variable moved."""
        saved = self.point, self._moving
        self.point, self._moving = {**self.point, variable: number}, self._moving | {variable}
        self._kept.setdefault(self._moving, {})
        try:
            return self(expr)
        finally:
            self.point, self._moving = saved

    def holds(self, condition: sp.Basic) -> bool:
        if isinstance(condition, sp.And | sp.Or):
            return (all if isinstance(condition, sp.And) else any)(map(self.holds, condition.args))
        if not condition.args:
            return bool(condition)
        sign = self(Sum(condition.gts, -condition.lts)).sign()
        return sign > 0 or (sign == 0 and "=" in condition.rel_op)

    def other(self, expr: sp.Expr) -> Value:
        if isinstance(expr, Approximate):
            return exactly(mp.mpf(expr.digits))
        if expr is sp.pi:
            return exactly(+mp.pi)
        if expr.is_NumberSymbol or expr.is_Float:
            return exactly(mp.mpf(str(expr.evalf(mp.dps))))
        if isinstance(expr, Between):
            primitive, variable, *bounds = expr.args
            lower, upper = (self.at(primitive, variable, self(bound).number) for bound in bounds)
            return Value(upper.number - lower.number, upper.scale + lower.scale)
        if isinstance(expr, sp.Integral):
            return self._quadrature(expr)
        if isinstance(expr, sp.Piecewise):
            for piece, condition in expr.args:
                if self.holds(condition):
                    return self(piece)
        raise NotEvaluable(str(expr))

    def _power(self, base: Value, exponent: sp.Expr) -> Value:
        if exponent.is_Integer and exponent > 0:
            return Value(base.number ** int(exponent), base.scale ** int(exponent))
        power = self(exponent).number
        if base.sign() == 0:
            if power <= 0:
                raise NotEvaluable("division by zero")
            return Value(mp.zero, base.scale**power)
        return exactly(_real(base.number**power))

    def _quadrature(self, integral: sp.Integral) -> Value:
        *inner, (variable, start, end) = integral.limits
        integrand = sp.Integral(integral.function, *inner) if inner else integral.function
        lower, length = self(start).number, self(end).number - self(start).number
        probes = (self.at(integrand, variable, lower + length * t).scale for t in (0.13, 0.47, 0.89))
        scale = max(probes) or mp.one
        rough = integrand.has(sp.log) or any(not power.exp.is_Integer for power in integrand.atoms(sp.Pow))

        def reduced(t: Real) -> Real:
            with mp.workdps(60):
                return self.at(integrand, variable, lower + length * t).number / scale

        with mp.workdps(24):
            area = mp.quad(reduced, [0, 1], method="tanh-sinh" if rough else "gauss-legendre")
        return Value(area * scale * length, scale * abs(length))


def _real(number: Real) -> Real:
    if mp.im(number) != 0 or not mp.isfinite(number):
        raise NotEvaluable(str(number))
    return mp.re(number)


def evaluate(expr: sp.Expr, point: Mapping[sp.Expr, Real] | None = None) -> Real:
    return Evaluator(point or {})(expr).number


@lru_cache(maxsize=500)
def compiled(expr: sp.Expr, *variables: sp.Expr) -> Callable[..., float]:
    """In floating point, of a formula that the working made. No name of the user's is in the code."""
    names = {variable: sp.Symbol(f"t{rank}") for rank, variable in enumerate(variables)}
    if not expr.free_symbols <= names.keys():
        raise NotEvaluable(str(expr))
    function: Callable[..., float] = sp.lambdify(
        [*names.values()], with_decimals(expr.xreplace(names)), "math"
    )
    return function
