"""A sparse linear system in floating point, for figures only."""

from typing import Any

Row = dict[Any, float]  # the key None holds the constant


def solved(rows: list[Row]) -> dict[object, float]:
    """Gauss-Jordan elimination. Surplus equations are consistent and dropped; free unknowns are zero."""
    pivots: dict[object, Row] = {}
    for row in rows:
        largest = max((abs(weight) for key, weight in row.items() if key is not None), default=0)
        for key in [key for key in row if key in pivots]:
            row = _eliminated(row, key, pivots[key])
        key = max((key for key in row if key is not None), key=lambda key: abs(row[key]), default=None)
        if key is not None and abs(row[key]) > 1e-7 * largest:
            value = {other: -weight / row[key] for other, weight in row.items() if other != key}
            pivots = {
                other: _eliminated(one, key, value) if key in one else one for other, one in pivots.items()
            }
            pivots[key] = value
    return {key: value.get(None, 0.0) for key, value in pivots.items()}


def _eliminated(row: Row, key: object, value: Row) -> Row:
    weight = row[key]
    return {
        k: row.get(k, 0.0) + weight * value.get(k, 0.0) for k in dict.fromkeys((*row, *value)) if k != key
    }
