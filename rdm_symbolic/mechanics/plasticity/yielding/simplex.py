"""A small linear programme in floating point, by the simplex method on its dual."""

from collections.abc import Sequence

from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.plasticity.yielding.refusals import Unproved

_SMALL = 1e-9
_GAIN = 1e-12
_MOST_PIVOTS = 5_000


class Infeasible(ArithmeticError):
    """No point meets all the inequalities."""


@frozen
class Optimum:
    """The solution of a linear programme.

    `weights` are the multipliers of the inequalities that hold it back, by their rank.
    """

    point: list[float]
    weights: dict[int, float]


def maximise_last(rows: Sequence[Sequence[float]], bounds: Sequence[float]) -> Optimum | None:
    """The point with the greatest last coordinate such that row · point ≤ bound for each row; None if unbounded."""
    if not rows:
        return None
    size, count = len(rows[0]), len(rows)
    scales = [max(abs(row[i]) for row in rows) or 1.0 for i in range(size)]
    table = [
        [*(row[i] / scales[i] for row in rows), *(float(i == k) for k in range(size)), float(i == size - 1)]
        for i in range(size)
    ]
    basis = list(range(count, count + size))
    _minimise(table, basis, [0.0] * count + [1.0] * size, count)
    if any(column >= count and line[-1] > _SMALL for column, line in zip(basis, table, strict=True)):
        return None
    for i, line in enumerate(table):
        column = max(range(count), key=lambda j, line=line: abs(line[j]))  # type: ignore[misc]
        if basis[i] >= count and abs(line[column]) > _SMALL:
            _pivot(table, basis, i, column)
    costs = [*bounds, *[0.0] * size]
    _minimise(table, basis, costs, count)
    pairs = list(zip(basis, table, strict=True))
    point = [sum(costs[column] * line[count + i] for column, line in pairs) / scales[i] for i in range(size)]
    return Optimum(
        point, {column: line[-1] for column, line in pairs if column < count and line[-1] > _SMALL}
    )


def _minimise(table: list[list[float]], basis: list[int], costs: Sequence[float], count: int) -> None:
    """The steepest column first; then Bland's rule, which cannot cycle."""
    for turn in range(_MOST_PIVOTS):
        gains = [-cost for cost in costs[:count]]
        for column, line in zip(basis, table, strict=True):
            if cost := costs[column]:
                gains = [gain + cost * entry for gain, entry in zip(gains, line, strict=False)]
        useful = [j for j, gain in enumerate(gains) if gain > _GAIN and j not in basis]
        for entering in sorted(useful, key=lambda j: -gains[j]) if turn < 10 * len(basis) else useful:
            blocking = [i for i, line in enumerate(table) if line[entering] > _SMALL]
            if blocking:
                ratios = {i: (round(table[i][-1] / table[i][entering], 12), basis[i]) for i in blocking}
                _pivot(table, basis, min(blocking, key=ratios.__getitem__), entering)
                break
            if gains[entering] > 1e-7:
                raise Infeasible
        else:
            return
    raise Unproved("search")


def _pivot(table: list[list[float]], basis: list[int], row: int, column: int) -> None:
    lead = table[row][column]
    table[row][:] = [entry / lead for entry in table[row]]
    for i, line in enumerate(table):
        if i != row and (weight := line[column]):
            line[:] = [entry - weight * other for entry, other in zip(line, table[row], strict=True)]
    basis[row] = column
