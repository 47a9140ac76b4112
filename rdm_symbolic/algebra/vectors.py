"""Vectors of three expressions."""

from collections.abc import Callable

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO

Vector = tuple[sp.Expr, sp.Expr, sp.Expr]
NULL: Vector = (ZERO, ZERO, ZERO)
AXES: tuple[Vector, Vector, Vector] = ((ONE, ZERO, ZERO), (ZERO, ONE, ZERO), (ZERO, ZERO, ONE))


def plus(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def stretched(factor: sp.Expr, a: Vector) -> Vector:
    return factor * a[0], factor * a[1], factor * a[2]


def dot(a: Vector, b: Vector) -> sp.Expr:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def mapped(function: Callable[[sp.Expr], sp.Expr], a: Vector) -> Vector:
    return function(a[0]), function(a[1]), function(a[2])
