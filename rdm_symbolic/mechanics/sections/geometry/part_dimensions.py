"""The dimensions that place the parts and the holes of a composite section on its drawing."""

import math
from collections.abc import Callable, Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.derivation.scene import XY
from rdm_symbolic.model.shapes.tiles import Tile

_MOST_IN_A_CHAIN = 5
_SLOPES = (0.6, -0.6, 1.0, -1.0)  # radians


def is_round(tile: Tile) -> bool:
    return tile.kind in ("round", "ring")


def levels(tiles: Sequence[Tile], axis: int, number: Callable[[sp.Expr], float]) -> list[sp.Expr]:
    """Along z (0) or y (1), in order: the edges and the centres of circles. Only the two ends, if there are too many."""
    ends, inner = [], []
    for tile in tiles:
        edges = [corner[axis] for corner in tile.corners]
        edges += [tile.origin[axis] + side * half[axis] for side in (1, -1) if (half := tile.half_axes)]
        ends += edges * (tile.sign > 0)
        inner += [tile.origin[axis]] if is_round(tile) else edges
    first, last = min(ends, key=number), max(ends, key=number)
    span = number(last) - number(first)
    distinct = {round((number(level) - number(first)) / span, 6): level for level in (*inner, first, last)}
    if len(distinct) > _MOST_IN_A_CHAIN + 1 or any(tile.kind == "fillet" for tile in tiles):
        return [first, last]
    return [distinct[share] for share in sorted(distinct)]


def diameters(tiles: Sequence[Tile]) -> list[tuple[Tile, sp.Expr, sp.Expr, XY]]:
    """Each circle with its name, its diameter and the direction in which to draw it. Equal circles are told once."""
    found: dict[tuple[sp.Expr, int], tuple[Tile, sp.Expr, sp.Expr, XY]] = {}
    for rank, tile in enumerate(tiles, 1):
        radii = [("D", tile.half_axes[0])] if is_round(tile) and tile.half_axes else []
        radii += [("d", tile.sizes[0])] if tile.kind == "round" and tile.sizes[0] != 0 else []
        for letter, radius in radii:
            slope = _SLOPES[len(found) % len(_SLOPES)]
            entry = tile, Named(f"{letter}_{rank}"), 2 * radius, (math.cos(slope), math.sin(slope))
            found.setdefault((radius, tile.sign), entry)
    return list(found.values())
