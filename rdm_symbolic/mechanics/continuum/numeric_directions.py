"""A principal direction in decimals, where its formula would be unreadable or breaks down at the values."""

import random
from collections.abc import Sequence
from itertools import combinations

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Approximate, mp
from rdm_symbolic.algebra.numeric import Real, evaluate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.vectors import AXES, Vector, cross, mapped
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import beyond_limit

_NEGLIGIBLE = mp.mpf(10) ** -22  # an arccosine near ±1 keeps only half of the digits


def in_decimals(
    stress: sp.Expr, principal: Sequence[sp.Expr], rank: int, work: Work
) -> tuple[sp.Expr, sp.Expr, bool]:
    """σ − σ_k 1, the unit vector that it annuls, and whether that root is repeated."""
    point = _point(stress, work)
    entries = [[evaluate(entry, point) for entry in row] for row in stress.tolist()]
    roots, scale = (
        [evaluate(root, point) for root in principal],
        max(abs(e) for row in entries for e in row) or mp.one,
    )
    twins = [n for n in range(3) if abs(roots[n] - roots[rank]) <= _NEGLIGIBLE * scale]
    rows = [
        _chopped([(e - roots[rank] * (i == j)) / scale for j, e in enumerate(row)])
        for i, row in enumerate(entries)
    ]
    axes = [mapped(evaluate, axis) for axis in AXES]
    if len(twins) == 3:
        vector = axes[rank]
    elif len(twins) == 2:
        normal = max(rows, key=mp.norm)
        vector = next(v for axis in axes[::-1] if any(v := _chopped(cross(normal, axis))))
        vector = vector if rank == twins[0] else cross(normal, vector)
    else:
        vector = max((cross(*pair) for pair in combinations(rows, 2)), key=mp.norm)
    unit = _chopped([entry / mp.norm(vector) for entry in vector])
    sign = mp.sign(next(entry for entry in unit if entry))
    shifted = sp.ImmutableMatrix([[_number(scale * entry) for entry in row] for row in rows])
    return shifted, sp.ImmutableMatrix([_number(sign * entry) for entry in unit]), len(twins) > 1


def _point(stress: sp.Expr, work: Work) -> dict[sp.Expr, Real] | None:
    """The values; or any point, since a factor of known sign common to all the stresses changes no direction."""
    values, factor = work.problem.values, next(entry for entry in stress if entry != 0)
    if stress.free_symbols <= set(values):
        return {symbol: evaluate(value) for symbol, value in values.items()}
    if work.facts.sign(factor) and all(cancel(entry / factor).is_number for entry in stress):
        return work.facts.sample(stress.free_symbols, random.Random(0))
    raise beyond_limit(
        "principal-directions-tensor-no", str=", ".join(sorted(map(str, stress.free_symbols - set(values))))
    )


def _chopped(vector: Sequence[Real]) -> Vector:
    x, y, z = (entry if abs(entry) > _NEGLIGIBLE else mp.zero for entry in vector)
    return x, y, z


def _number(value: Real) -> sp.Expr:
    if not value:
        return ZERO
    whole = mp.nint(value)
    return sp.Integer(int(whole)) if abs(value - whole) < _NEGLIGIBLE * abs(value) else Approximate(value)
