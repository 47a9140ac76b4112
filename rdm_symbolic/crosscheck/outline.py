"""A section as closed polygons, over which integrals are taken edge by edge by Green's theorem."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from rdm_symbolic.crosscheck.numbers import Array, Numbers
from rdm_symbolic.model.section import Section

Loop = tuple[
    Array, float
]  # points (z, y), anticlockwise; and 1 for material, −1 for a hole, more for a thin wall
_SIDES = 4096
_THIN = 1e-7  # the width, over its radius, of the strip that stands for the mid-line of a thin tube


class Outline:
    """The boundary of a section, in the coordinates of its loops."""

    def __init__(self, loops: list[Loop]) -> None:
        self.loops = loops
        self.starts = np.concatenate([points for points, _ in loops])
        self.ends = np.concatenate([np.roll(points, -1, 0) for points, _ in loops])
        self.weights = np.concatenate([np.full(len(points), weight) for points, weight in loops])
        self.size = float(np.ptp(self.starts, axis=0).max())

    def moved(self, shift: Array) -> "Outline":
        return Outline([(points + shift, weight) for points, weight in self.loops])

    def turned(self) -> "Outline":
        """With y and z exchanged."""
        return Outline([(points[::-1, ::-1], weight) for points, weight in self.loops])

    def integral(
        self,
        density: Callable[[Array], Array] = np.ones_like,
        power: int = 0,
        above: float = -np.inf,
        order: int = 3,
    ) -> float:
        """∬ density(y) z^power dS over what lies above a level."""
        (z0, y0), (z1, y1) = self.starts.T, self.ends.T
        low, high = np.maximum(y0, above), np.maximum(y1, above)
        kept = low != high
        z0, y0, slope, low, high = (
            z0[kept],
            y0[kept],
            (z1 - z0)[kept] / (y1 - y0)[kept],
            low[kept],
            high[kept],
        )
        places, weights = np.polynomial.legendre.leggauss(order)
        y = low + np.outer((places + 1) / 2, high - low)
        primitive = (z0 + slope * (y - y0)) ** (power + 1) / (power + 1)
        return float(weights / 2 @ (primitive * density(y)) @ ((high - low) * self.weights[kept]))

    @cached_property
    def centroid(self) -> Array:
        return np.array([self.integral(power=1), self.integral(lambda y: y)]) / self.integral()

    def crossings(self, y: float) -> tuple[Array, Array]:
        """Where a level meets the edges, and by how much the material grows leftwards there."""
        (z0, y0), (z1, y1) = self.starts.T, self.ends.T
        met = (y0 <= y) != (y1 <= y)
        places = z0[met] + (y - y0[met]) * (z1 - z0)[met] / (y1 - y0)[met]
        return places, np.sign(y1 - y0)[met] * self.weights[met]

    def width(self, y: float) -> float:
        places, steps = self.crossings(y)
        return float(places @ steps)

    def edges_at(self, y: float) -> list[float]:
        """The first and the last z of the material at a level."""
        places, steps = self.crossings(y)
        order = np.argsort(places)
        places, filled = places[order], np.cumsum(-steps[order])[:-1] > 0.5
        filled &= np.diff(places) > 1e-10 * self.size
        return [places[:-1][filled][0], places[1:][filled][-1]] if filled.any() else []

    @cached_property
    def corners(self) -> Array:
        """The points among which a linear function is extreme. A notch may have cut a corner off."""
        holes = [points for points, weight in self.loops if weight < 0]
        solid = np.concatenate([points for points, weight in self.loops if weight > 0])
        if not holes or len(solid) >= _SIDES:
            return solid
        gap = 1e-8 * self.size
        levels = np.unique(
            np.concatenate([solid, *(points for points in holes if len(points) < _SIDES)])[:, 1]
        )
        return np.array(
            [(z, y) for level in levels for y in (level - gap, level + gap) for z in self.edges_at(y)]
        )


def _oval(across: float, up: float, start: float = 0, share: float = 1) -> Array:
    angles = start + np.linspace(0, 2 * np.pi * share, int(_SIDES * share), endpoint=share < 1)
    return np.column_stack([across * np.cos(angles), up * np.sin(angles)])


def _plate(left: float, bottom: float, right: float, top: float) -> Array:
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def _rolled(b: float, h: float, tw: float, tf: float, r: float) -> Array:
    """An I about its centre, with its fillets."""
    fillet = _oval(r, r, np.pi / 2, 1 / 4)[::-1] + np.array([tw / 2 + r, h / 2 - tf - r])
    quarter = np.vstack([fillet if r else fillet[:1], [(b / 2, h / 2 - tf), (b / 2, h / 2)]])
    half = np.vstack([quarter, quarter[::-1] * (-1, 1)])
    return np.vstack([half, -half])


def _loops(section: Section, size: dict[str, float], vertices: Array) -> list[Loop]:
    b, h, e, tw, tf = (size.get(key, 0.0) for key in ("b", "h", "e", "tw", "tf"))
    match section.shape:
        case "rectangle":
            return [(_plate(0, 0, b, h), 1)]
        case "box":
            return [(_plate(0, 0, b, h), 1), (_plate(e, e, b - e, h - e), -1)]
        case "ellipse":
            return [(_oval(b / 2, h / 2), 1)]
        case "circle" | "tube":
            radii = [size["R"] if "R" in size else size["D"] / 2, size.get("d", 0) / 2]
            return [(_oval(r, r), sign) for r, sign in zip(radii, (1, -1), strict=True) if r]
        case "thin-tube":
            r = size["r"]
            return [(_oval(*[r * (1 + sign * _THIN / 2)] * 2), sign * e / (r * _THIN)) for sign in (1, -1)]
        case "triangle" | "trapezoid":
            below, above = size.get("b_bottom", b) / 2, size.get("b_top", 0) / 2
            return [(np.array([(-below, 0), (below, 0), (above, h), (-above, h)]), 1)]
        case "T":
            return [(_plate(-tw / 2, 0, tw / 2, h - tf), 1), (_plate(-b / 2, h - tf, b / 2, h), 1)]
        case "L":
            return [(np.array([(0, 0), (b, 0), (b, e), (e, e), (e, h), (0, h)]), 1)]
        case "U":
            inside = [(b, tf), (tw, tf), (tw, h - tf), (b, h - tf)]
            return [(np.array([(0, 0), (b, 0), *inside, (b, h), (0, h)]), 1)]
        case "I" | "profile":
            return [(_rolled(b, h, tw, tf, size.get("fillet", 0)), 1)]
    return [(vertices if Outline([(vertices, 1)]).integral() > 0 else vertices[::-1], 1)]


def outline_of(section: Section, numbers: Numbers, along: float | None = None) -> Outline:
    """In the frame of the vertices or of the parts, or else from the bottom and −z edges."""

    def point(pair: tuple[object, object]) -> Array:
        return np.array([numbers(one, along) for one in pair], float)

    if section.parts:
        loops = []
        for part in section.parts:
            own = outline_of(part.section, numbers, along)
            placed = own.moved(point(part.at) - own.centroid)
            loops += [(points, -weight if part.hole else weight) for points, weight in placed.loops]
        return Outline(loops)
    sizes = {key: float(numbers(size, along)) for key, size in section.sizes.items()}
    outline = Outline(_loops(section, sizes, np.array([point(vertex) for vertex in section.vertices])))
    return outline if section.vertices else outline.moved(-outline.starts.min(0))
