"""Tiles in floating point: to draw them, and to see whether they fit together."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise

import sympy as sp

from rdm_symbolic.algebra.numeric import Evaluator, Real
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.shapes.tiles import Tile

XY = tuple[float, float]
_SIDES = 72


@frozen
class Loop:
    """A closed outline that adds material, or removes it. An ellipse keeps its centre and half axes in `oval`."""

    points: tuple[XY, ...]
    sign: int
    part: int
    oval: tuple[float, float, float, float] | None = None

    @property
    def edges(self) -> list[tuple[XY, XY]]:
        return list(pairwise([*self.points, self.points[0]]))

    def crossings(self, y: float) -> list[float]:
        if self.oval:
            z, middle, across, up = self.oval
            half = across * math.sqrt(max(1 - ((y - middle) / up) ** 2, 0))
            return [z - half, z + half] if half else []
        return sorted(
            a + (y - p) * (b - a) / (q - p) for (a, p), (b, q) in self.edges if (p <= y) != (q <= y)
        )

    def covers(self, z: float, y: float) -> bool:
        return sum(crossing < z for crossing in self.crossings(y)) % 2 == 1


def loops_of(tiles: Sequence[Tile], point: Mapping[sp.Expr, Real]) -> list[Loop]:
    evaluator, loops = Evaluator(point), []

    def number(expr: sp.Expr) -> float:
        return float(evaluator(expr).number)

    for tile in tiles:
        (z, y), sizes = map(number, tile.origin), [number(size) for size in tile.sizes]
        if corners := tile.corners:
            loops.append(Loop(tuple((number(a), number(b)) for a, b in corners), tile.sign, tile.part))
        elif tile.kind == "fillet":
            across, up = (sizes[0] * sense for sense in tile.turn)
            arc = _arc(z, y, across, up)[: _SIDES // 4 + 1]
            loops.append(Loop((*arc, (z + across, y + up)), tile.sign, tile.part))
        else:
            a, b = sizes
            ovals = {
                "round": [(b, b), (a, a)],
                "ring": [(a + b / 2,) * 2, (a - b / 2,) * 2],
                "ellipse": [(a / 2, b / 2)],
            }[tile.kind]
            loops += [
                Loop(_arc(z, y, across, up), sign * tile.sign, tile.part, (z, y, across, up))
                for sign, (across, up) in zip((1, -1), ovals, strict=False)
                if across > 0
            ]
    return loops


def _arc(z: float, y: float, across: float, up: float) -> tuple[XY, ...]:
    angles = (2 * math.pi * n / _SIDES for n in range(_SIDES))
    return tuple((z + across * math.cos(angle), y + up * math.sin(angle)) for angle in angles)


def bounds(loops: Sequence[Loop]) -> tuple[float, float, float, float]:
    """Left, bottom, right, top."""
    zs, ys = zip(*(point for loop in loops for point in loop.points), strict=True)
    return min(zs), min(ys), max(zs), max(ys)


def extent(loops: Sequence[Loop]) -> float:
    left, bottom, right, top = bounds(loops)
    return max(right - left, top - bottom)


def is_material(loops: Sequence[Loop], z: float, y: float) -> bool:
    return sum(loop.sign for loop in loops if loop.covers(z, y)) > 0


def chords(loops: Sequence[Loop], y: float) -> list[tuple[float, float]]:
    """The intervals of z that are in the material, at one level."""
    events = sorted(
        (z, loop.sign * (-1) ** rank) for loop in loops for rank, z in enumerate(loop.crossings(y))
    )
    found: list[tuple[float, float]] = []
    depth, tolerance = 0, 1e-12 * (events[-1][0] - events[0][0])
    for (z, step), (following, _) in pairwise(events):
        depth += step
        if depth > 0 and following - z > tolerance:
            start = found.pop()[0] if found and z - found[-1][1] <= tolerance else z
            found.append((start, following))
    return found or [(events[0][0], events[-1][0])]


def touches(loops: Sequence[Loop], z: float, y: float, reach: float = 1e-7) -> bool:
    """Whether a point is in the material or on its edge."""
    step, angles = reach * extent(loops), (0.01 + n * math.pi / 45 for n in range(90))
    return any(is_material(loops, z + step * math.cos(a), y + step * math.sin(a)) for a in angles)


def crosses_itself(loop: Loop) -> bool:
    """Whether two edges that are not neighbours meet, or the outline encloses nothing."""
    edges, size = loop.edges, extent([loop])
    if abs(sum(a * q - b * p for (a, p), (b, q) in edges)) <= 1e-12 * size**2:
        return True

    def side(edge: tuple[XY, XY], point: XY) -> int:
        (a, p), (b, q) = edge
        turn = (b - a) * (point[1] - p) - (q - p) * (point[0] - a)
        return 0 if abs(turn) <= 1e-12 * size**2 else 1 if turn > 0 else -1

    def meet(first: tuple[XY, XY], second: tuple[XY, XY]) -> bool:
        spans = [(sorted(p[n] for p in first), sorted(p[n] for p in second)) for n in (0, 1)]
        return (
            all(mine[0] <= theirs[1] and theirs[0] <= mine[1] for mine, theirs in spans)
            and side(first, second[0]) * side(first, second[1]) <= 0
            and side(second, first[0]) * side(second, first[1]) <= 0
        )

    pairs = combinations(range(len(edges)), 2)
    return any(meet(edges[i], edges[j]) for i, j in pairs if 1 < j - i < len(edges) - 1)


def misfit(loops: Sequence[Loop], holes: set[int]) -> tuple[str, list[int]] | None:
    """ "overlap" or "outside" with the parts at fault, or "empty". Found along lines of constant y."""
    tolerance, has_material = 1e-7 * extent(loops), False
    levels = sorted(
        {y for loop in loops for _, y in (loop.points[:: _SIDES // 4] if loop.oval else loop.points)}
    )
    count = 40 if any(loop.oval for loop in loops) else 4
    shares = [1e-4, *(n / count for n in range(1, count)), 1 - 1e-4]
    for y in (
        low + t * (high - low) for low, high in pairwise(levels) if high - low > tolerance for t in shares
    ):
        events = sorted(
            (z, loop.part, loop.sign * (-1) ** rank)
            for loop in loops
            for rank, z in enumerate(loop.crossings(y))
        )
        depth = dict.fromkeys((loop.part for loop in loops), 0)
        for (z, part, step), (following, _, _) in pairwise(events):
            depth[part] += step
            if following - z > tolerance:
                net, present = sum(depth.values()), [part for part, n in depth.items() if n]
                removed = [part for part in present if part in holes]
                if net > 1:
                    return "overlap", [part for part in present if part not in holes]
                if net < 0:
                    return ("overlap" if len(removed) > 1 else "outside"), removed
                has_material |= net == 1
    return None if has_material else ("empty", [])
