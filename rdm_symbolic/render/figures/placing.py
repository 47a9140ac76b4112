"""Where the labels of a figure go, so that none covers another or a line."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import dist

from rdm_symbolic.derivation.scene import XY, Area, Direction, Disc, Label, Pen, Scene, Shape, Stroke
from rdm_symbolic.frozen import frozen
from rdm_symbolic.render.formulas.boxes import Box, flattened, is_tall, width
from rdm_symbolic.render.formulas.printer import Printer

EM = 0.352  # cm: labels are set in 10 points
WIDEST = 16.2
_SAME_PLACE = 0.02
_HALO = 0.04  # cm kept clear round a hinge
_GAPS = (0.09, 0.2, 0.36, 0.55, 0.8, 1.1)
Rectangle = tuple[float, float, float, float]  # left, bottom, right, top


@frozen
class Placed:
    """A label that lies on `side` of the point `at`."""

    box: Box
    at: XY
    side: Direction
    pen: Pen
    extent: Rectangle


@frozen
class Figure:
    """A scene whose labels have their places."""

    scene: Scene
    labels: list[Placed]
    extent: Rectangle

    @property
    def scale(self) -> float:
        return min(1.0, WIDEST / (self.extent[2] - self.extent[0]))


def place(scene: Scene, printer: Printer, stacked: bool) -> Figure:
    """`stacked` tells whether fractions are set with a bar."""
    segments = list(_segments(scene))
    placed: list[Placed] = []
    written: list[tuple[XY, Box]] = []  # where two members meet, each may bring the same value
    for label in sorted(scene.labels, key=lambda label: (label.optional, len(label.sides))):
        box = printer(label.content) if stacked and not label.flat else flattened(printer(label.content))
        if any(box == other and dist(label.at, at) < _SAME_PLACE for at, other in written):
            continue
        written.append((label.at, box))
        options = list(_options(label, box))
        left, bottom = (min(option.extent[axis] for option in options) - 0.1 for axis in (0, 1))
        right, top = (max(option.extent[axis] for option in options) + 0.1 for axis in (2, 3))
        near = [one for one in segments if _crosses((left, bottom, right, top), *one)]

        def clashes(option: Placed, segments: list[tuple[XY, XY]] = near) -> int:
            covered = sum(_overlap(option.extent, other.extent) for other in placed)
            return 100 * covered + sum(_crosses(option.extent, *segment) for segment in segments)

        clear = next((option for option in options if not clashes(option)), None)
        if clear or not label.optional:
            placed.append(clear or min(options, key=clashes))
    corners = [point for shape in scene.shapes for point in _outline(shape)]
    corners += [corner for label in placed for corner in (label.extent[:2], label.extent[2:])]
    xs, ys = zip(*corners, strict=True)
    shapes = [part for shape in scene.shapes for part in _around_labels(shape, placed)]
    return Figure(Scene(shapes), placed, (min(xs) - 0.1, min(ys) - 0.1, max(xs) + 0.1, max(ys) + 0.1))


def _around_labels(shape: Shape, labels: list[Placed]) -> list[Shape]:
    """A vertical guide stops short of the labels on its way."""
    is_guide = isinstance(shape, Stroke) and shape.pen is Pen.GUIDE
    if not (is_guide and len(points := _outline(shape)) == 2 and points[0][0] == points[1][0]):
        return [shape]
    x, (low, high) = points[0][0], sorted(y for _, y in points)
    parts: list[Shape] = []
    gaps = sorted((e[1] - 0.05, e[3] + 0.05) for label in labels if (e := label.extent)[0] < x < e[2])
    for start, end in [*gaps, (high, high)]:
        if min(start, high) > low + 0.05:
            parts.append(Stroke(((x, low), (x, min(start, high))), Pen.GUIDE))
        low = max(low, end)
    return parts


def _options(label: Label, box: Box) -> Iterator[Placed]:
    half_width, half_height = EM * width(box) / 2, EM * (1.15 if is_tall(box) else 0.48)
    for gap in _GAPS[:2] if label.optional else _GAPS:
        for across, up in label.sides:
            x, y = label.at[0] + across * (gap if not up else max(0.09, gap - 0.08)), label.at[1] + up * gap
            cx, cy = x + across * half_width, y + up * half_height
            extent = (cx - half_width, cy - half_height, cx + half_width, cy + half_height)
            yield Placed(box, (x, y), (across, up), label.pen, extent)


def _outline(shape: Shape) -> list[XY]:
    if isinstance(shape, Disc):
        (x, y), r = shape.centre, shape.radius
        return [(x - r, y), (x, y + r), (x + r, y), (x, y - r), (x - r, y)]
    closed = isinstance(shape, Area) or shape.closed
    return [*shape.points, *shape.points[:1] * closed]


def _segments(scene: Scene) -> Iterator[tuple[XY, XY]]:
    for shape in scene.shapes:
        in_the_way = shape.hatched if isinstance(shape, Area) else shape.pen is not Pen.GUIDE
        if in_the_way:
            widened = replace(shape, radius=shape.radius + _HALO) if isinstance(shape, Disc) else shape
            yield from pairwise(_outline(widened))


def _overlap(first: Rectangle, second: Rectangle) -> bool:
    return (
        first[0] < second[2] + 0.05
        and second[0] < first[2] + 0.05
        and first[1] < second[3]
        and second[1] < first[3]
    )


def _crosses(rectangle: Rectangle, start: XY, end: XY) -> bool:
    """Liang and Barsky's clipping."""
    if max(start[0], end[0]) < rectangle[0] - 0.02 or min(start[0], end[0]) > rectangle[2] + 0.02:
        return False
    enter, leave = 0.0, 1.0
    for axis in (0, 1):
        low, high, delta = rectangle[axis] - 0.02, rectangle[axis + 2] + 0.02, end[axis] - start[axis]
        if delta == 0:
            if not low < start[axis] < high:
                return False
        else:
            first, second = sorted(((low - start[axis]) / delta, (high - start[axis]) / delta))
            enter, leave = max(enter, first), min(leave, second)
    return enter < leave
