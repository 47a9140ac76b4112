"""The data of a problem as floats, and a result with its uncertainty."""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

Array = Any  # a NumPy array, or a float
_FUNCTIONS: dict[str, Callable[..., Array]] = {
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log")},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan")},
    "Abs": np.abs,
    "Pow": np.float_power,
    "Add": lambda *terms: reduce(np.add, terms),
    "Mul": lambda *factors: reduce(np.multiply, factors),
}
_RUNNING = ("x", "s", "theta")


class Unchecked(Exception):
    """No solver here can give this quantity, or not to enough digits."""


class Estimate(NamedTuple):
    """A number or a matrix, and how far from it the true value may lie."""

    value: Array
    error: Array = 0.0


class Numbers:
    """A value for each symbol."""

    def __init__(self, values: Mapping[sp.Expr, Array]) -> None:
        self.values = dict(values)

    def given(self, values: Mapping[sp.Expr, Array]) -> "Numbers":
        return Numbers({**self.values, **values})

    def __call__(self, expr: sp.Expr, along: Array = None) -> Array:
        """`along` is the running coordinate, or several values of it."""
        if expr.is_Symbol and along is not None and expr.name in _RUNNING:
            return along
        if expr.is_Symbol and expr in self.values:
            return self.values[expr]
        if expr.is_number:
            return float(expr)
        if (function := _FUNCTIONS.get(type(expr).__name__)) is None:
            raise Unchecked
        return function(*(self(part, along) for part in expr.args))

    def vector(self, parts: tuple[sp.Expr, ...]) -> Array:
        return np.array([self(part) for part in parts], float)


def null_space(matrix: Array) -> Array:
    """An orthonormal basis, in columns. The rows are of a size near 1."""
    if not matrix.size:
        return np.eye(matrix.shape[1])
    _, sizes, rows = np.linalg.svd(matrix)
    return rows[int(np.sum(sizes > 1e-10 * max(sizes[0], 1))) :].T


def greatest(function: Callable[[float], float], count: int = 25) -> float:
    """Between 0 and 1: the best of a grid, refined around each of its summits."""
    from scipy.optimize import minimize_scalar

    places = np.linspace(0, 1, count)
    heights = [function(place) for place in places]
    best = max(heights)
    for n in range(count):
        low, high = max(n - 1, 0), min(n + 1, count - 1)
        is_summit = (
            heights[n] == max(heights[low : high + 1]) > min(heights[low : high + 1]) + 1e-9 * abs(best)
        )
        if is_summit and heights[n] > best - 0.1 * abs(best):
            bounds = places[low], places[high]
            found = minimize_scalar(
                lambda t: -function(t), bounds=bounds, method="bounded", options={"xatol": 1e-4}
            )
            best = max(best, -found.fun)
    return float(best)
