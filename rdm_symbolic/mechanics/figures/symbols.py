"""The conventional signs for supports, joints and actions, on a beam drawn along y = 0."""

from collections.abc import Sequence
from math import atan2, cos, pi, sin

from rdm_symbolic.derivation.scene import XY, Area, Disc, Pen, Scene


def ground(scene: Scene, x: float, y: float, half_width: float = 0.36, upwards: bool = False) -> None:
    edge = y + (0.15 if upwards else -0.15)
    left, right = x - half_width, x + half_width
    scene.shapes.append(Area(((left, y), (right, y), (right, edge), (left, edge)), hatched=True))
    scene.stroke((left, y), (right, y))


def wall(scene: Scene, x: float, outwards: int) -> None:
    back = x + 0.22 * outwards
    scene.shapes.append(Area(((x, -0.5), (x, 0.5), (back, 0.5), (back, -0.5)), hatched=True))
    scene.stroke((x, -0.5), (x, 0.5))


def pin(scene: Scene, x: float, rolling: bool) -> None:
    scene.stroke((x, -0.03), (x - 0.22, -0.4), (x + 0.22, -0.4), closed=True)
    ground(scene, x, -0.5 if rolling else -0.4)


def sleeve(scene: Scene, x: float, sliding: bool) -> None:
    """A clamp in the length of the beam, or one that lets it slide along x."""
    gap = 0.11 if sliding else 0.03
    ground(scene, x, -gap, 0.28)
    ground(scene, x, gap, 0.28, upwards=True)


def guide(scene: Scene, x: float, outwards: int, held: bool) -> None:
    """Holds the rotation and lets the section slide along y. Unless `held`, it slides along x too."""
    scene.stroke((x, -0.35), (x, 0.35), pen=Pen.MEMBER)
    scene.shapes += [Disc((x + 0.11 * outwards, y), 0.08) for y in (-0.22, 0.22)]
    back = x + 0.19 * outwards
    if held:
        wall(scene, back, outwards)
        return
    scene.stroke((back, 0.45), (back, -0.45), (back + 0.6 * outwards, -0.45))
    scene.shapes += [Disc((back + along * outwards, -0.53), 0.08) for along in (0.12, 0.48)]
    ground(scene, back + 0.3 * outwards, -0.61, 0.45)


def spring(scene: Scene, start: XY, end: XY) -> None:
    (x, y), (dx, dy) = start, (end[0] - start[0], end[1] - start[1])
    width = 0.13 / (dx**2 + dy**2) ** 0.5
    coils = [
        (0.0, 0),
        (0.15, 0),
        *((0.15 + 0.7 * (n + 0.5) / 6, (-1) ** n) for n in range(6)),
        (0.85, 0),
        (1.0, 0),
    ]
    scene.stroke(*((x + t * dx - side * width * dy, y + t * dy + side * width * dx) for t, side in coils))


def spiral(scene: Scene, x: float, end_angle: float) -> XY:
    """A rotational spring; returns its outer end."""
    turns = [(0.03 + 0.27 * n / 40, end_angle - 3.5 * pi * (1 - n / 40)) for n in range(41)]
    points = [(x + radius * cos(angle), radius * sin(angle)) for radius, angle in turns]
    scene.stroke(*points)
    return points[-1]


def hinge(scene: Scene, x: float) -> None:
    scene.shapes.append(Disc((x, 0), 0.08))


def couple(scene: Scene, x: float, anticlockwise: bool, pen: Pen, radius: float, facing: XY) -> None:
    middle = atan2(facing[1], facing[0])
    angles = [middle + 0.8 * pi * (n / 20 - 0.5) for n in range(21)][:: 1 if anticlockwise else -1]
    scene.stroke(*((x + radius * cos(angle), radius * sin(angle)) for angle in angles), pen=pen, arrows=1)


def double_arrow(scene: Scene, ends: Sequence[XY], pen: Pen) -> None:
    """A couple drawn as its vector."""
    start, end = ends
    length = ((end[0] - start[0]) ** 2 + (end[1] - start[1]) ** 2) ** 0.5
    short = 1 - 0.15 / length
    scene.stroke(start, end, pen=pen, arrows=1)
    scene.stroke(
        start,
        (start[0] + short * (end[0] - start[0]), start[1] + short * (end[1] - start[1])),
        pen=pen,
        arrows=1,
    )


def out_of_plane(scene: Scene, at: XY, towards: bool, pen: Pen) -> None:
    """⊙ towards the reader, ⊗ away."""
    x, y = at
    scene.shapes.append(Disc(at, 0.13, pen))
    if towards:
        scene.shapes.append(Disc(at, 0.035, pen, filled=True))
    else:
        scene.stroke((x - 0.09, y - 0.09), (x + 0.09, y + 0.09), pen=pen)
        scene.stroke((x - 0.09, y + 0.09), (x + 0.09, y - 0.09), pen=pen)
