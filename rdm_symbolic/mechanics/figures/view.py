"""A frame seen on the page: from the front, or in oblique projection when anything leaves its plane."""

from collections.abc import Sequence
from math import dist, hypot

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.numeric import Real
from rdm_symbolic.algebra.vectors import Vector
from rdm_symbolic.derivation.scene import XY, Direction, Disc, Pen, Scene, Stroke
from rdm_symbolic.mechanics.figures.drawing import Drawing
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.model.structure import IN_PLANE

_DEPTH = (-0.5, -0.36)  # where the unit vector z falls
_AROUND = ((1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0))


def moved(point: XY, direction: XY, distance: float) -> XY:
    return point[0] + distance * direction[0], point[1] + distance * direction[1]


def unit(vector: XY) -> XY:
    length = hypot(*vector)
    return (vector[0] / length, vector[1] / length) if length > 1e-9 else (0.0, 0.0)


def alignment(first: XY, second: XY) -> float:
    return first[0] * second[0] + first[1] * second[1]


def sides_towards(direction: XY, count: int = 8) -> tuple[Direction, ...]:
    return tuple(sorted(_AROUND, key=lambda side: -alignment(unit(side), direction)))[:count]


class View:
    """The projection of a frame on the page."""

    def __init__(self, frame: Frame, width: float = 8.5, height: float = 4.2) -> None:
        self.frame, self.drawing, self.scene = frame, Drawing(frame.work), Scene()
        self.is_oblique = not (frame.structure.is_plane and set(frame.freedoms) <= set(IN_PLANE))
        self.scale = 1.0
        xs, ys = zip(*(point for path in frame.paths.values() for point in self.line(path)), strict=True)
        growth = min(1.5, max(1.0, (len(frame.paths) / 6) ** 0.5))
        self.scale = growth / max((max(xs) - min(xs)) / width, (max(ys) - min(ys)) / height)

    def projected(self, numbers: Sequence[float]) -> XY:
        return moved((numbers[0], numbers[1]), _DEPTH, numbers[2])

    def direction(self, vector: Vector, x: Real | None = None) -> XY:
        return self.projected([float(self.drawing.number(component, x)) for component in vector])

    def point(self, vector: Vector, x: Real | None = None) -> XY:
        return moved((0, 0), self.direction(vector, x), self.scale)

    def node(self, name: str) -> XY:
        return self.point(self.frame.position(name))

    def stations(self, path: Path, count: int) -> list[Real]:
        lower, upper = (self.drawing.number(end) for end in (path.piece.lower, path.piece.upper))
        return [lower + (upper - lower) * n / count for n in range(count + 1)]

    def line(self, path: Path) -> list[XY]:
        return [self.point(path.position, x) for x in self.stations(path, 32 if path.turn else 1)]

    def leaving(self, name: str) -> list[XY]:
        """The directions in which the members leave a point."""
        found = []
        for path in self.frame.paths.values():
            for end, sign, x in (
                (path.member.start, 1, path.piece.lower),
                (path.member.end, -1, path.piece.upper),
            ):
                if end == name:
                    found.append(
                        unit(moved((0, 0), self.direction(path.axes[0], self.drawing.number(x)), sign))
                    )
        return found

    def away(self, name: str) -> XY:
        """The side of a point that is freest of members."""
        leaving = self.leaving(name)
        found = unit((-sum(x for x, _ in leaving), -sum(y for _, y in leaving)))
        return (
            found if found != (0, 0) else (0.0, -1.0) if all(abs(y) < 0.9 for _, y in leaving) else (1.0, 0.0)
        )

    def members(self, pen: Pen | None = None, left_out: Sequence[str] = ()) -> None:
        structure = self.frame.structure
        for name, path in self.frame.paths.items():
            own = (
                Pen.GUIDE
                if name in left_out
                else pen or (Pen.BAR if path.member.kind == "bar" else Pen.MEMBER)
            )
            self.scene.stroke(*self.line(path), pen=own)
        for point in structure.points if pen is None else ():
            meeting = [p for p in self.frame.paths.values() if point.name in (p.member.start, p.member.end)]
            hinged = [path for path in meeting if point.name in path.member.releases]
            if point.name in structure.joints or hinged == meeting:
                self.scene.shapes.append(Disc(self.node(point.name), 0.07))
                continue
            for path, way in zip(meeting, self.leaving(point.name), strict=True):
                if path in hinged:
                    self.scene.shapes.append(Disc(moved(self.node(point.name), way, 0.1), 0.06))

    def names(self, optional: bool = False) -> None:
        points = self.frame.structure.points
        tips = [s.points[-1] for s in self.scene.shapes if isinstance(s, Stroke) and s.pen is Pen.LOAD]
        tails = [s.points[0] for s in self.scene.shapes if isinstance(s, Stroke) and s.pen is Pen.LOAD]
        arrows = [moved(tip, moved(tail, tip, -1), 0.5) for tip, tail in zip(tips, tails, strict=True)]
        for point in points:
            spot, sides = self.node(point.name), sides_towards(self.away(point.name))
            among = [s for s in sides if any(dist(moved(spot, unit(s), 0.4), one) < 0.3 for one in arrows)]
            self.scene.label(
                spot,
                Named(point.name),
                *sorted(sides, key=among.__contains__),  # not between the arrows of a load
                optional=optional or len(points) > 24,
            )

    def axes(self) -> None:
        corners = [point for shape in self.scene.shapes for point in getattr(shape, "points", ())]
        origin = min(x for x, _ in corners) - 2.0, min(y for _, y in corners) + 0.4
        for name, direction in (("x", (1.0, 0.0)), ("y", (0.0, 1.0)), ("z", _DEPTH))[: 2 + self.is_oblique]:
            tip = moved(origin, direction, 0.7)
            self.scene.stroke(origin, tip, arrows=1)
            self.scene.label(tip, Named(name), *sides_towards(unit(direction), 1))

    def sense(self, value: sp.Expr) -> tuple[int, sp.Expr]:
        """Which way its arrow points, and its magnitude."""
        work = self.frame.work
        sign = work.facts.sign(value) or (-1 if value.could_extract_minus_sign() else 1)
        return sign, work.tidy(sign * value)
