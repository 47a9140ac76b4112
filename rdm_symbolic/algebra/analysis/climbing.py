"""The highest point of some functions of a few parameters, each between 0 and 1."""

import math
from collections.abc import Callable, Sequence
from itertools import product

Shares = tuple[float, ...]
Landscape = tuple[
    Callable[[Shares], float], tuple[int, ...]
]  # a height, and the steps of a grid on each parameter
_MOST_CLIMBS = 10
_WORTH_CLIMBING = 0.7
_NOISE = 1e-14
ROUND_SHARES = 48


def highest(landscapes: Sequence[Landscape]) -> tuple[float, int, Shares]:
    """The height, the rank of the landscape and the place. Each high summit of the grids is climbed."""
    starts = []
    for rank, (height, steps) in enumerate(landscapes):
        indices = product(*(range(count + 1) for count in steps))
        grid: dict[Shares, float] = {index: height(_node(index, steps)) for index in indices}
        least = _WORTH_CLIMBING * max(grid.values())
        starts += [
            (value, rank, _node(index, steps))
            for index, value in grid.items()
            if value >= least
            and all(grid.get(other, 0) <= value * (1 + _NOISE) for other in _around(index, 1))
        ]
    top = max(value for value, _, _ in starts)
    distinct: dict[float, tuple[float, int, Shares]] = {}  # mirrored summits are as high as one another
    for start in starts:
        distinct.setdefault(round(start[0] / (top or 1), 10), start)
    kept = [distinct[key] for key in sorted(distinct, reverse=True)[:_MOST_CLIMBS]]
    summits = [
        (*_climbed(landscapes[rank][0], place), rank)
        for value, rank, place in kept
        if value >= _WORTH_CLIMBING * top
    ]
    value, place, rank = max(summits, key=lambda summit: round(summit[0] / (top or 1), 12))
    return value, rank, place


def _node(index: Shares, steps: tuple[int, ...]) -> Shares:
    """Closer together near the ends, where stresses vary fastest."""
    return tuple(
        round((1 - math.cos(math.pi * n / (count or 1))) / 2, 12)
        for n, count in zip(index, steps, strict=True)
    )


def _around(place: Sequence[float], step: float) -> list[Shares]:
    return [
        (*place[:n], place[n] + sign * step, *place[n + 1 :]) for n in range(len(place)) for sign in (1, -1)
    ]


def _climbed(height: Callable[[Shares], float], place: Shares) -> tuple[float, Shares]:
    """By steps along each parameter, halved when none gains. A summit at a round share is put right on it."""
    best, step = height(place), 1 / 64
    while step > 1e-11:
        tries = [tuple(min(max(share, 0.0), 1.0) for share in other) for other in _around(place, step)]
        value, other = max((height(other), other) for other in tries)
        if value > best * (1 + _NOISE):
            best, place = value, other
        else:
            step /= 2
    for n, share in enumerate(place):
        other = (*place[:n], round(share * ROUND_SHARES) / ROUND_SHARES, *place[n + 1 :])
        if abs(other[n] - share) < 1e-4 and height(other) >= best * (1 - 100 * _NOISE):
            place = other
    return best, place
