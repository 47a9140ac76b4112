"""The figures of the theory. They illustrate, and hold no result."""

from collections.abc import Callable
from math import cos, pi, sin

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.derivation.scene import (
    ABOVE,
    BELOW,
    BELOW_LEFT,
    BELOW_RIGHT,
    CENTRED,
    LEFT,
    RIGHT,
    XY,
    Area,
    Direction,
    Disc,
    Pen,
    Scene,
)
from rdm_symbolic.mechanics.figures import symbols


def _name(scene: Scene, at: XY, name: str, *sides: Direction, pen: Pen = Pen.OUTLINE) -> None:
    scene.label(at, Named(name), *sides, pen=pen)


def _arrow(scene: Scene, start: XY, end: XY, name: str, *sides: Direction, pen: Pen = Pen.THIN) -> None:
    scene.stroke(start, end, pen=pen, arrows=1)
    if name:
        _name(scene, end, name, *sides, pen=pen)


def _size(scene: Scene, start: XY, end: XY, name: str, side: Direction) -> None:
    scene.stroke(start, end, pen=Pen.THIN, arrows=2)
    _name(scene, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), name, side)


def _curve(point: Callable[[float], XY], start: float, end: float, count: int = 24) -> list[XY]:
    return [point(start + (end - start) * n / count) for n in range(count + 1)]


def _arc(centre: XY, radius: float, start: float, end: float) -> list[XY]:
    return _curve(lambda a: (centre[0] + radius * cos(a), centre[1] + radius * sin(a)), start, end, 40)


def _box(left: float, bottom: float, right: float, top: float) -> tuple[XY, ...]:
    return (left, bottom), (right, bottom), (right, top), (left, top)


def _dot(scene: Scene, at: XY, name: str, *sides: Direction) -> None:
    scene.shapes.append(Disc(at, 0.04, filled=True))
    _name(scene, at, name, *sides)


def plane_section() -> Scene:
    scene = Scene()
    scene.stroke(*_box(0, -0.5, 7, 0.5), closed=True)
    _arrow(scene, (0, 0), (7.8, 0), "x", RIGHT)
    _arrow(scene, (0, 0), (0, 2.6), "y", LEFT)
    scene.stroke((4, -0.5), (4, 0.5), pen=Pen.MEMBER)
    _dot(scene, (4, 0), "G", BELOW_LEFT)
    axis = _curve(lambda x: (x, 1.1 + 0.035 * x * x), 2.6, 6)
    for offset in (-0.52, 0.52):
        scene.stroke(*((x, y + offset) for x, y in axis), pen=Pen.CURVE)
    scene.stroke((4.55, 1.3), (4.25, 2.25), pen=Pen.DEFLECTED)
    scene.stroke((4.4, 1.78), (4.4, 3.2), pen=Pen.GUIDE)
    scene.stroke((4.25, 2.25), (3.96, 3.17), pen=Pen.GUIDE)
    scene.stroke(*_arc((4.4, 1.78), 1.25, pi / 2, pi / 2 + 0.305), pen=Pen.THIN, arrows=1)
    _name(scene, (4.18, 3.1), "theta_z", ABOVE)
    scene.stroke((4, 0), (4.4, 1.78), pen=Pen.LOAD, arrows=1)
    _name(scene, (4.22, 0.85), "vec:u", RIGHT, pen=Pen.LOAD)
    return scene


def elementary_strains() -> Scene:
    """A slice that stretches, slides, twists and bends."""
    scene = Scene()
    bent = (
        *_arc((11.7, 3), 3.6, -pi / 2 - 0.23, -pi / 2 + 0.23),
        *_arc((11.7, 3), 2.4, -pi / 2 + 0.23, -pi / 2 - 0.23),
    )
    shapes = {
        "varepsilon_0": _box(0, -0.6, 1.9, 0.6),
        "gamma_y": ((3.6, -0.6), (5, -0.25), (5, 0.95), (3.6, 0.6)),
        "chi_x": tuple((8 + 0.92 * cos(a), 0.92 * sin(a)) for a in (1.01, 2.73, 4.15, 5.87)),
        "chi_z": bent,
    }
    for left, (name, points) in zip((0, 3.6, 7.3, 11), shapes.items(), strict=True):
        scene.shapes.append(Area(points))
        scene.stroke(*_box(left, -0.6, left + 1.4, 0.6), pen=Pen.GUIDE, closed=True)
        scene.stroke(*points, pen=Pen.CURVE, closed=True)
        _name(scene, (left + 0.7, -0.95), name, BELOW)
    return scene


def tensile_curve() -> Scene:
    scene = Scene()
    _arrow(scene, (0, 0), (6, 0), "varepsilon", RIGHT)
    _arrow(scene, (0, 0), (0, 2.7), "sigma", RIGHT)
    scene.stroke((0, 2), (1.2, 2), (1.2, 0), pen=Pen.GUIDE)
    scene.stroke((0, 0), (1.2, 2), (5.5, 2), pen=Pen.DEFLECTED)
    _arrow(scene, (4.2, 2), (3, 0), "varepsilon_p", BELOW, pen=Pen.LOAD)
    _name(scene, (0, 2), "sigma_e", LEFT)
    _name(scene, (1.2, 0), "varepsilon_e", BELOW)
    return scene


def slice_of_beam() -> Scene:
    scene = Scene([Area(_box(-1, -0.6, 1, 0.6))])
    scene.stroke(*_box(-1, -0.6, 1, 0.6), closed=True)
    for side in (-1, 1):
        named = side > 0
        _arrow(scene, (side, 0), (side * 3.1, 0), "N" if named else "", RIGHT, pen=Pen.REACTION)
        _arrow(
            scene,
            (side * 1.25, -side * 0.6),
            (side * 1.25, side * 0.9),
            "T_y" if named else "",
            ABOVE,
            pen=Pen.REACTION,
        )
        symbols.couple(scene, side * 1.4, named, Pen.REACTION, 0.7, (side, 0))
    _name(scene, (1.85, 0.6), "M_z", RIGHT, pen=Pen.REACTION)
    for x in (-0.8, -0.4, 0, 0.4, 0.8):
        _arrow(scene, (x, 0.6), (x, 1.2), "q_y" if x == 0 else "", ABOVE, pen=Pen.LOAD)
    return scene


def twisted_disc() -> Scene:
    scene = Scene([Area(((0, 0), (1.5, 0), (1.5, 1.1)))])
    scene.stroke(*_arc((0, 0), 1.5, 0, 2 * pi))
    scene.stroke((0, 0), (1.5, 1.1), pen=Pen.CURVE)
    _arrow(scene, (0, 0), (2.3, 0), "rho", RIGHT)
    for rho in (0.5, 1, 1.5):
        _arrow(scene, (rho, 0), (rho, rho * 1.1 / 1.5), "tau" if rho > 1 else "", RIGHT, pen=Pen.CURVE)
    _dot(scene, (0, 0), "G", BELOW_LEFT)
    return scene


def _profile(scene: Scene, x: float, core: float, peak: float, name: str) -> None:
    """Normal stresses over a depth of 2.4, linear within the core."""
    points = ((x, 1.2), (x - peak, 1.2), (x - peak, core), (x + peak, -core), (x + peak, -1.2), (x, -1.2))
    scene.shapes.append(Area(points))
    scene.stroke(*points, pen=Pen.CURVE)
    scene.stroke((x, -1.35), (x, 1.35))
    _name(scene, (x + peak, -1.2), name, RIGHT)


def linear_stress() -> Scene:
    scene = Scene()
    scene.stroke((-3.5, 1.2), (-1.6, 1.2), (-1.6, -1.2), (-3.5, -1.2))
    symbols.couple(scene, -1.9, True, Pen.REACTION, 0.8, (1, 0))
    _name(scene, (-1.25, 0.6), "M_z", RIGHT, pen=Pen.REACTION)
    _profile(scene, 1.5, 1.2, 1, "sigma")
    _arrow(scene, (-3.5, 0), (3.2, 0), "x", RIGHT)
    _arrow(scene, (1.5, 1.2), (1.5, 1.8), "y", RIGHT)
    return scene


def yielding() -> Scene:
    scene = Scene()
    for x, core, name in ((0, 1.2, "M_e"), (4, 0.5, "M_z"), (8, 0, "M_L")):
        _profile(scene, x, core, 0.9, "sigma_e")
        _name(scene, (x, -1.45), name, BELOW)
    scene.stroke((-1.2, 0), (9.3, 0), pen=Pen.GUIDE)
    scene.stroke((3.1, 0.5), (4.6, 0.5), pen=Pen.GUIDE)
    _size(scene, (4.5, 0), (4.5, 0.5), "e", RIGHT)
    return scene


def cut_slice() -> Scene:
    scene = Scene([Area(_box(0, 0.45, 2, 1.2)), Area(_box(5.5, 0.45, 6.9, 1.2))])
    for left, right in ((0, 2), (5.5, 6.9)):
        scene.stroke(*_box(left, -1.2, right, 1.2), closed=True)
        scene.stroke((left, 0.45), (right, 0.45))
    scene.stroke((-0.5, 0), (7.6, 0), pen=Pen.GUIDE)
    _arrow(scene, (0, 0.85), (-0.9, 0.85), "", pen=Pen.REACTION)
    _arrow(scene, (2, 0.85), (3.2, 0.85), "N_A", RIGHT, pen=Pen.REACTION)
    _arrow(scene, (1.6, 0.3), (0.6, 0.3), "", pen=Pen.LOAD)
    _name(scene, (1.1, -0.05), "tau", BELOW, pen=Pen.LOAD)
    _name(scene, (6.2, 0.82), "A", CENTRED)
    _size(scene, (7.2, 0), (7.2, 0.45), "y_0", RIGHT)
    _size(scene, (5.5, -1.45), (6.9, -1.45), "b", BELOW)
    return scene


def tangent_deviation() -> Scene:
    scene = Scene()
    scene.stroke(*_curve(lambda x: (x, 0.07 * x * x - 0.1 * x), -1, 6), pen=Pen.DEFLECTED)
    scene.stroke((-1, 0.1), (6, -0.6), pen=Pen.THIN)
    _dot(scene, (0, 0), "A", ABOVE)
    _dot(scene, (5, 1.25), "B", ABOVE)
    _size(scene, (5, -0.5), (5, 1.25), "Delta_BA", RIGHT)
    return scene


def curved_slice() -> Scene:
    centre, down = (0.0, 0.0), -pi / 2
    outline = (*_arc(centre, 1.8, down - 0.45, down + 0.45), *_arc(centre, 3.6, down + 0.45, down - 0.45))
    scene = Scene([Area(outline)])
    scene.stroke(*outline, closed=True)
    scene.stroke(*_arc(centre, 2.7, down - 0.6, down + 0.45), pen=Pen.GUIDE)
    scene.stroke(*_arc(centre, 2.45, down - 0.45, down + 0.6), pen=Pen.CURVE)
    for radius, angle, name, side in (
        (2.7, -0.6, "R_G", LEFT),
        (2.45, 0.6, "R_O", RIGHT),
        (3.2, 0, "r", RIGHT),
    ):
        _arrow(scene, centre, (radius * sin(angle), -radius * cos(angle)), name, side)
    _dot(scene, centre, "O", ABOVE)
    return scene


def _simple_beam(scene: Scene) -> None:
    symbols.pin(scene, 0, False)
    symbols.pin(scene, 7, True)


def two_forces() -> Scene:
    scene = Scene()
    scene.stroke((0, 0), (7, 0), pen=Pen.MEMBER)
    _simple_beam(scene)
    scene.stroke(*_curve(lambda x: (x, 0.6 * sin(pi * x / 7)), 0, 7), pen=Pen.CURVE)
    for rank, x in ((1, 2.2), (2, 4.8)):
        scene.stroke((x, -1), (x, -0.05), pen=Pen.LOAD, arrows=1)
        _name(scene, (x, -0.8), f"F_{rank}", RIGHT, pen=Pen.LOAD)
        scene.stroke((x, 0), (x, 0.6 * sin(pi * x / 7)), pen=Pen.THIN, arrows=1)
        _name(scene, (x, 0.55), f"u_{rank}", ABOVE)
    return scene


def bent_column() -> Scene:
    scene = Scene()
    scene.stroke((0, 0), (7, 0), pen=Pen.GUIDE)
    _simple_beam(scene)
    scene.stroke(*_curve(lambda x: (x, 0.8 * sin(pi * x / 7)), 0, 7), pen=Pen.DEFLECTED)
    for tail, tip in ((-1.2, -0.1), (8.2, 7.1)):
        scene.stroke((tail, 0), (tip, 0), pen=Pen.LOAD, arrows=1)
        _name(scene, (tail, 0), "P", ABOVE, pen=Pen.LOAD)
    _size(scene, (2.8, 0), (2.8, 0.76), "v", RIGHT)
    _size(scene, (0, -0.9), (2.8, -0.9), "x", BELOW)
    return scene


def three_circles() -> Scene:
    low, middle, high = 0.8, 2.6, 5.8
    halves = [
        _arc(((a + b) / 2, 0), (b - a) / 2, 0, pi) for a, b in ((low, high), (low, middle), (middle, high))
    ]
    scene = Scene([Area((*halves[0], *halves[1][::-1], *halves[2][::-1]))])
    for half in halves:
        scene.stroke(*half, pen=Pen.CURVE)
    _arrow(scene, (0, 0), (6.8, 0), "sigma_n", RIGHT)
    _arrow(scene, (0, 0), (0, 3.1), "tau", RIGHT)
    scene.stroke((0, 2.5), (3.3, 2.5), pen=Pen.GUIDE)
    _name(scene, (0, 2.5), "tau_max", LEFT)
    for rank, x in enumerate((high, middle, low), 1):
        _dot(scene, (x, 0), f"sigma_{rank}", BELOW, BELOW_RIGHT)
    return scene
