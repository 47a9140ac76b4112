"""Vectors of three expressions."""

from collections.abc import Callable

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO

Vector = tuple[sp.Expr, sp.Expr, sp.Expr]
NULL: Vector = (ZERO, ZERO, ZERO)
AXES: tuple[Vector, Vector, Vector] = ((ONE, ZERO, ZERO), (ZERO, ONE, ZERO), (ZERO, ZERO, ONE))


def _times(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """Most components are 0 or 1, and SymPy is slow to see it."""
    return ZERO if a is ZERO or b is ZERO else b if a is ONE else a if b is ONE else a * b


def _less(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    return a if b is ZERO else a - b


def plus(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def minus(a: Vector, b: Vector) -> Vector:
    return _less(a[0], b[0]), _less(a[1], b[1]), _less(a[2], b[2])


def stretched(factor: sp.Expr, a: Vector) -> Vector:
    return _times(factor, a[0]), _times(factor, a[1]), _times(factor, a[2])


def dot(a: Vector, b: Vector) -> sp.Expr:
    first, *others = [term for term in map(_times, a, b) if term is not ZERO] or [ZERO]
    return sum(others, first)


def cross(a: Vector, b: Vector) -> Vector:
    return minus(
        (_times(a[1], b[2]), _times(a[2], b[0]), _times(a[0], b[1])),
        (_times(a[2], b[1]), _times(a[0], b[2]), _times(a[1], b[0])),
    )


def mapped(function: Callable[[sp.Expr], sp.Expr], a: Vector) -> Vector:
    return function(a[0]), function(a[1]), function(a[2])
