"""Which theory of torsion suits a section, and the walls or strips that it is made of."""

from itertools import combinations
from typing import Any, NamedTuple

import sympy as sp

from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.mechanics.results.forms import greatest_of
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.properties.moments import lettered_tile
from rdm_symbolic.model.shapes.outlines import bounds, extent
from rdm_symbolic.model.shapes.tiles import Tile

_SLENDER = 3  # the least ratio of length to thickness for which a given rectangle counts as a thin strip


class Plate(NamedTuple):
    """A thin wall, from the centroid: its ends, its mid-line, and for a cell the side on which it stands."""

    upright: bool
    lower: sp.Expr
    upper: sp.Expr
    middle: sp.Expr
    thickness: sp.Expr
    side: int = 0


def is_round(sheet: CalculationSheet) -> bool:
    """A disc or a tube."""
    if sheet.section.shape is None:
        return False
    kinds, signs = {tile.kind for tile in sheet.tiles}, sorted(tile.sign for tile in sheet.tiles)
    if len(signs) == 1:
        return kinds <= {"round", "ring"}
    lengths = (length for tile in sheet.centred for length in (*tile.origin, tile.sizes[0]))
    return kinds == {"round"} and signs == [-1, 1] and all(map(is_zero, lengths))


def theory_of(sheet: CalculationSheet) -> str:
    """ "round", "ring", "ellipse", "rectangle", "closed" or "open"."""
    tiles, shape = sheet.centred, sheet.section.shape
    kinds, holes = {tile.kind for tile in tiles}, [tile for tile in tiles if tile.sign < 0]
    if len(tiles) == 1 and tiles[0].kind in ("round", "ring", "ellipse", "rectangle"):
        return tiles[0].kind
    if is_round(sheet):
        return "round"
    if shape in ("I", "T", "U", "L", "profile") or (kinds == {"rectangle"} and not holes and _is_open(sheet)):
        return "open"
    if shape == "box" or (kinds == {"rectangle"} and len(tiles) == 2 * len(holes) == 2 and _is_cell(sheet)):
        return "closed"
    raise beyond_limit("torsion-worked-out-round", sheet.section.place)


def _is_cell(sheet: CalculationSheet) -> bool:
    return all(sheet.work.facts.decide(thickness) == 1 for _, thickness in walls_of(sheet))


def _is_open(sheet: CalculationSheet) -> bool:
    """Slender rectangles that touch by their ends, with no loop."""
    boxes, tolerance, joints = [bounds([loop]) for loop in sheet.loops], 1e-9 * extent(sheet.loops), []
    for (i, first), (j, second) in combinations(enumerate(boxes), 2):
        shared = [min(first[n + 2], second[n + 2]) - max(first[n], second[n]) for n in (0, 1)]
        if min(shared) > -tolerance and max(shared) > tolerance:
            ends = [min(box[2] - box[0], box[3] - box[1]) for box in (first, second)]
            if max(shared) > max(ends) + tolerance and not sheet.section.symbols:
                return False
            joints.append({i, j})
    reached = {0}
    for _ in boxes:
        reached = reached.union(*(joint for joint in joints if joint & reached))
    values = sheet.work.problem.values
    ratios = [cancel(tile.sizes[0] / tile.sizes[1]).xreplace(values) for tile in sheet.tiles]
    slender = all(not ratio.is_number or max(ratio, 1 / ratio) >= _SLENDER for ratio in ratios)
    return slender and len(reached) == len(boxes) == len(joints) + 1


def excess_of_depth(sheet: CalculationSheet) -> int:
    """The sign of h − b. A rectangle's series is summed for the values given, so these may tell."""
    (b, h), facts = sheet.tiles[0].sizes, sheet.work.facts
    is_open = facts.sign(h - b) is None and sheet.tiles[0].kind == "rectangle"
    return facts.decide((h - b).xreplace(sheet.work.problem.values) if is_open else h - b)


def radii_of(sheet: CalculationSheet) -> tuple[sp.Expr, ...]:
    if len(sheet.tiles) == 1:
        return lettered_tile(sheet).sizes
    return tuple(tile.sizes[1] for tile in sorted(sheet.tiles, key=lambda tile: tile.sign))


def plates_of(sheet: CalculationSheet) -> list[Plate]:
    """Of an open section, or of a cell, whose corners belong to both of their walls."""
    tiles, plates = [tile for tile in sheet.centred if tile.kind == "rectangle"], []

    def plate(tile: Tile, upright: bool, *others: Any) -> Plate:
        ends = (cancel(tile.origin[upright] + sign * tile.sizes[upright] / 2) for sign in (-1, 1))
        return Plate(upright, *ends, *others)

    if any(tile.sign < 0 for tile in tiles):
        solid = max(tiles, key=lambda tile: tile.sign)
        for rank, (_, thickness) in enumerate(walls_of(sheet)):
            upright, side = rank > 1, (-1) ** rank
            middle = solid.origin[not upright] + side * (solid.sizes[not upright] - thickness) / 2
            plates.append(plate(solid, upright, middle, thickness, side))
        return plates
    for rank, tile in enumerate(tiles):
        if sheet.section.parts:
            upright = sheet.work.facts.decide(tile.sizes[0] - tile.sizes[1]) < 0
        else:
            upright = rank == (0 if sheet.section.shape == "L" else 1)
        plates.append(plate(tile, upright, tile.origin[not upright], tile.sizes[not upright]))
    return plates


def strips_of(sheet: CalculationSheet) -> list[tuple[sp.Expr, sp.Expr]]:
    """The length and the thickness of each rectangle of an open section."""
    return [(cancel(plate.upper - plate.lower), plate.thickness) for plate in plates_of(sheet)]


def worst_thickness(sheet: CalculationSheet) -> sp.Expr:
    """That of the wall where torsion does most: the thinnest of a cell, the thickest of an open section."""
    sense, thicknesses = -1 if theory_of(sheet) == "closed" else 1, [p.thickness for p in plates_of(sheet)]
    return thicknesses[greatest_of([sense * one for one in thicknesses], sheet.work.facts)]


def walls_of(sheet: CalculationSheet) -> list[tuple[sp.Expr, sp.Expr]]:
    """The length along the mid-line and the thickness of the top, the bottom and the two sides."""
    hole, solid = sorted(sheet.tiles, key=lambda tile: tile.sign)
    return [
        (
            (solid.sizes[1 - n] + hole.sizes[1 - n]) / 2,
            cancel((solid.sizes[n] - hole.sizes[n]) / 2 + side * (solid.origin[n] - hole.origin[n])),
        )
        for n in (1, 0)
        for side in (1, -1)
    ]


def outer_walls_alike(sheet: CalculationSheet) -> bool:
    """Whether the torsion stress is at its greatest on every extreme fibre, whichever way the section bends."""
    theory = theory_of(sheet)
    if theory == "closed":
        return len({thickness for _, thickness in walls_of(sheet)}) == 1
    if theory == "open" and sheet.section.shape in ("I", "U", "profile"):
        return sheet.work.facts.decide(sheet.section.sizes["tf"] - sheet.section.sizes["tw"]) >= 0
    return theory in ("round", "ring") or (theory == "open" and len({t for _, t in strips_of(sheet)}) == 1)
