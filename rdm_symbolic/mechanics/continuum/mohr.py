"""Mohr's three circles."""

import random
from collections.abc import Sequence
from math import cos, pi, sin

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, evaluate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.derivation.scene import (
    ABOVE,
    ABOVE_LEFT,
    ABOVE_RIGHT,
    BELOW,
    BELOW_LEFT,
    BELOW_RIGHT,
    LEFT,
    RIGHT,
    XY,
    Area,
    Disc,
    Pen,
    Scene,
)
from rdm_symbolic.mechanics.continuum.board import Board
from rdm_symbolic.mechanics.continuum.forces import Facet
from rdm_symbolic.mechanics.continuum.principal import Principal

_DIAMETER = 5.6  # cm
_FARTHEST_ORIGIN = 5.0  # from the circles: beyond it the axis of τ is drawn short of the origin
_SIDES = 96
_AROUND = (ABOVE_RIGHT, ABOVE_LEFT, BELOW_RIGHT, BELOW_LEFT, ABOVE, BELOW)


def draw_circles(board: Board, principal: Principal, facets: Sequence[Facet]) -> None:
    """To scale where the values allow it; other symbols take arbitrary values that meet the assumptions."""
    work, values = board.work, board.work.problem.values
    lines = [*principal.lines, *(line for one in facets for line in (one.normal_stress, one.shear_stress))]
    open_symbols = sp.Tuple(*(line.value for line in lines)).free_symbols - set(values)
    point = work.facts.assuming(*principal.given).sample(open_symbols, random.Random(2))
    read = Evaluator((point or {}) | {symbol: evaluate(value) for symbol, value in values.items()})
    try:
        numbers = [float(value.number) if (value := read(line.value)).sign() else 0.0 for line in lines]
    except NotEvaluable:
        return
    if numbers[0] - numbers[2] <= 1e-12 * abs(numbers[0]):
        work.say("continuum-no-circles")
        return
    holding = (o for o in principal.orders if all(read(condition).sign() >= 0 for condition in o.conditions))
    names = [line.name for line in principal.lines]
    marks = [
        (numbers[3 + 2 * n], numbers[4 + 2 * n], Named(one.vector.name.name)) for n, one in enumerate(facets)
    ]
    work.say(
        "continuum-circles",
        figure=_scene(numbers[:3], names, marks),
        conditions=next((order.conditions for order in holding), ()),
        arbitrary=_shape_varies([line.value.xreplace(values) for line in lines]),
        facets=len(facets),
    )


def _shape_varies(stresses: list[sp.Expr]) -> bool:
    """Whether they are anything but multiples of one of them."""
    unit = next(stress for stress in stresses if stress != 0)
    return any(
        stress.free_symbols and (stress.has(sp.Piecewise) or cancel(stress / unit).free_symbols)
        for stress in stresses
    )


def _circle(left: float, right: float) -> tuple[XY, ...]:
    centre, radius = (left + right) / 2, (right - left) / 2
    angles = (2 * pi * n / _SIDES for n in range(_SIDES))
    return tuple((centre + radius * cos(angle), radius * sin(angle)) for angle in angles)


def _scene(stresses: list[float], names: list[sp.Expr], marks: list[tuple[float, float, sp.Expr]]) -> Scene:
    scale, radius, scene = _DIAMETER / (stresses[0] - stresses[2]), _DIAMETER / 2, Scene()
    places = [(stress - stresses[2]) * scale for stress in stresses]
    origin = -stresses[2] * scale
    axis = min(max(origin, -_FARTHEST_ORIGIN), _DIAMETER + _FARTHEST_ORIGIN)
    circles = [
        _circle(places[low], places[high])
        for low, high in ((2, 0), (2, 1), (1, 0))
        if places[high] - places[low] > 0.01
    ]
    if len(circles) == 3:
        scene.shapes += [Area(circle, blank=rank > 0) for rank, circle in enumerate(circles)]
    for circle in dict.fromkeys(circles):
        scene.stroke(*circle, pen=Pen.CURVE, closed=True)
    start, end = min(axis, 0) - 1.0, max(axis, _DIAMETER) + 1.6
    if axis == origin:
        scene.stroke((start, 0), (end, 0), pen=Pen.THIN, arrows=1)
    else:  # a dashed stretch stands for the distance left out
        gap = (axis + 1, -1.5) if axis < 0 else (_DIAMETER + 1.5, axis - 1)
        scene.stroke((start, 0), (gap[0], 0), pen=Pen.THIN)
        scene.stroke((gap[0], 0), (gap[1], 0), pen=Pen.GUIDE)
        scene.stroke((gap[1], 0), (end, 0), pen=Pen.THIN, arrows=1)
    scene.stroke((axis, -radius - 0.2), (axis, radius + 0.8), pen=Pen.THIN, arrows=1)
    scene.label((end, 0), Named("sigma_n"), RIGHT)
    scene.label((axis, radius + 0.8), Named("tau"), ABOVE)
    scene.stroke((axis, radius), (radius, radius), pen=Pen.GUIDE)
    scene.label(
        (axis, radius), Named("tau_max"), *((LEFT, ABOVE_LEFT) if axis <= radius else (RIGHT, ABOVE_RIGHT))
    )
    groups: dict[float, list[sp.Expr]] = {}
    for place, name in zip(places, names, strict=True):
        groups.setdefault(round(place, 9), []).append(name)
    for place, group in groups.items():
        scene.shapes.append(Disc((place, 0), 0.05, filled=True))
        content = group[0] if len(group) == 1 else sp.Eq(*group, evaluate=False)
        outwards = (
            (BELOW_LEFT, ABOVE_LEFT)
            if place == 0 or radius < place < _DIAMETER - 1e-6
            else (BELOW_RIGHT, ABOVE_RIGHT)
        )
        scene.label((place, 0), content, *outwards, *_AROUND)
    if all(abs(place - origin) > 0.01 for place in places):
        scene.label((axis, 0), sp.S.Zero, BELOW_LEFT, BELOW_RIGHT, optional=True)
    for normal, shear, name in marks:
        at = ((normal - stresses[2]) * scale, shear * scale)
        scene.shapes.append(Disc(at, 0.07, Pen.LOAD, filled=True))
        scene.label(at, name, *_AROUND, pen=Pen.LOAD)
    return scene
