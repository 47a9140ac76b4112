"""Linear systems in numbers: which equations and unknowns count, and what solves them."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, mp
from rdm_symbolic.algebra.numeric import Evaluator, Real
from rdm_symbolic.algebra.rational import collect
from rdm_symbolic.mechanics.buckling.members.counting import Point

Row = dict[sp.Expr, sp.Expr]  # the weight of each unknown; the key 1 holds the rest
_NEGLIGIBLE = 1e-19


def row_of(residual: sp.Expr, unknowns: Sequence[sp.Expr]) -> Row:
    return {name: weight for name, weight in collect(residual, unknowns).items() if weight != 0}


def null_space(
    rows: Sequence[Row], unknowns: Sequence[sp.Expr], point: Point
) -> tuple[list[int], dict[sp.Expr, dict[sp.Expr, Real]]]:
    """The ranks of independent rows; and for each unknown left free, the solution in which it is 1."""
    evaluate = Evaluator(point)
    values = [{name: evaluate(row[name]) for name in row if name in unknowns} for row in rows]
    units = dict.fromkeys(unknowns, mp.one)
    heights = [mp.one] * len(rows)
    for _ in range(4):  # entries near 1, judged by their terms since they may vanish at this point
        heights = [_mean([v.scale * units[name] for name, v in row.items()]) for row in values]
        for name in unknowns:
            units[name] = 1 / _mean(
                [r[name].scale / h for r, h in zip(values, heights, strict=True) if name in r]
            )
    pending = {
        rank: {name: v.number * units[name] / heights[rank] for name, v in row.items()}
        for rank, row in enumerate(values)
    }
    pivots = []
    for name in unknowns:
        rank = max(pending, key=lambda rank: abs(pending[rank].get(name, 0)), default=-1)
        if rank < 0 or abs(pending[rank].get(name, 0)) < _NEGLIGIBLE:
            continue
        chosen = pending.pop(rank)
        pivots.append((rank, name, chosen))
        for row in (row for row in pending.values() if name in row):
            weight = row[name] / chosen[name]
            row.update({other: row.get(other, 0) - weight * entry for other, entry in chosen.items()})
    solutions = {}
    for free in (name for name in unknowns if all(name != pivot[1] for pivot in pivots)):
        found = dict.fromkeys(unknowns, mp.zero) | {free: mp.one}
        for _, name, row in pivots[::-1]:
            found[name] = -mp.fsum(entry * found[other] for other, entry in row.items()) / row[name]
        floor = max(map(abs, found.values())) * _NEGLIGIBLE / 100
        solutions[free] = {
            name: value * units[name] / units[free] if abs(value) > floor else mp.zero
            for name, value in found.items()
        }
    return sorted(rank for rank, _, _ in pivots), solutions


def _mean(sizes: list[Real]) -> Real:
    kept = [size for size in sizes if size]
    return mp.sqrt(max(kept) * min(kept)) if kept else mp.one


class System:
    """Independent conditions. `idle` unknowns are self-stresses of members that cannot stretch: they move nothing."""

    def __init__(self, residuals: Sequence[sp.Expr], unknowns: Sequence[sp.Expr], anywhere: Point) -> None:
        rows = [row_of(residual, unknowns) for residual in residuals]
        self.kept, solutions = null_space(rows, unknowns, anywhere)
        self.idle = list(solutions)
        self.undetermined = {name for found in solutions.values() for name, value in found.items() if value}
        self.unknowns = [name for name in unknowns if name not in solutions]
        self.rows = [
            {k: weight for k, weight in rows[rank].items() if k not in solutions} for rank in self.kept
        ]

    @property
    def still(self) -> dict[sp.Expr, sp.Expr]:
        return dict.fromkeys(self.idle, ZERO)


def residual_of(row: Row) -> sp.Expr:
    return sp.Add(*(name * weight for name, weight in row.items()))
