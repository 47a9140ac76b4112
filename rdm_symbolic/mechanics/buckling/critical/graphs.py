"""Graphs: the graphical solution of the characteristic equation, and the critical load against a parameter."""

from collections.abc import Sequence
from math import ceil, floor, log10, pi, tan

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, evaluate
from rdm_symbolic.algebra.written import plain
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
    Disc,
    Pen,
    Scene,
)

_WIDTH, _HEIGHT, _SAMPLES = 9.0, 4.2, 240


class _Graph:
    """A pair of axes, and the scene drawn on them."""

    def __init__(self, last: float, low: float, high: float, across: sp.Expr, up: sp.Expr | None) -> None:
        self.scene, self.last, self.low, self.high = Scene(), last, low, high
        self.scene.stroke(self.at(0, 0), tip := self.at(1.05 * last, 0), arrows=1)
        self.scene.label(tip, across, RIGHT)
        self.scene.stroke(self.at(0, low), tip := self.at(0, high + 0.07 * (high - low)), arrows=1)
        if up is not None:
            self.scene.label(tip, up, ABOVE, flat=True)

    def at(self, x: float, y: float) -> XY:
        return _WIDTH * x / self.last, _HEIGHT * y / (self.high - self.low)

    def tick(self, x: float, content: sp.Expr, optional: bool = True) -> None:
        left, _ = self.at(x, 0)
        self.scene.stroke((left, -0.06), (left, 0.06))
        self.scene.label((left, -0.04), content, BELOW, BELOW_RIGHT, BELOW_LEFT, optional=optional, flat=True)

    def curve(self, points: Sequence[XY], pen: Pen) -> None:
        """Cut where it leaves the frame."""
        runs: list[list[XY]] = [[]]
        for x, y in points:
            if self.low <= y <= self.high:
                runs[-1].append(self.at(x, y))
            else:
                runs.append([])
        for run in (run for run in runs if len(run) > 1):
            self.scene.stroke(*run, pen=pen)


def _trace(expr: sp.Expr, variable: sp.Expr, last: float, relative: bool = False) -> list[XY]:
    evaluator, points = Evaluator({}), []
    for x in (last * k / _SAMPLES for k in range(1, _SAMPLES + 1)):
        try:
            value = evaluator.at(expr, variable, evaluate(sp.Float(x)))
            points.append((x, float(value.number / (value.scale if relative else 1))))
        except (NotEvaluable, ZeroDivisionError):
            points.append((x, float("inf")))
    return points


def graphical_solution(
    part: sp.Expr, sides: tuple[sp.Expr, sp.Expr] | None, variable: sp.Expr, name: sp.Expr, root: float
) -> Scene:
    """The two `sides` of tan w = f(u) if there are, or else the factor itself."""
    last = 1.9 * root if sides else 1.25 * root
    if sides:
        level = tan(float(evaluate(sides[0].args[0], {variable: root})))
        reach = max(3.0, 1.9 * abs(level))
        graph = _Graph(
            last, -reach * (1 if level < 0 else 0.6), reach * (0.6 if level < 0 else 1), variable, None
        )
        for side, pen in zip(sides, (Pen.CURVE, Pen.LOAD), strict=True):
            graph.curve(_trace(plain(side), variable, last), pen)
        for rank, (side, pen) in enumerate(zip(sides, (Pen.CURVE, Pen.LOAD), strict=True)):
            corner = _WIDTH + 0.5, graph.at(0, graph.high)[1] - 0.6 * rank
            graph.scene.stroke(corner, tip := (corner[0] + 0.5, corner[1]), pen=pen)
            graph.scene.label(tip, side, RIGHT, flat=True, optional=True)
    else:
        level, points = 0.0, _trace(part, variable, last)
        reach = 1.5 * max(abs(y) for x, y in points if x < root and y != float("inf"))
        graph = _Graph(last, -reach, reach, variable, None)
        graph.curve(points, Pen.CURVE)
    graph.scene.stroke(graph.at(root, 0), graph.at(root, level), pen=Pen.GUIDE)
    graph.scene.shapes.append(Disc(graph.at(root, level), 0.06, filled=True))
    around = (ABOVE, ABOVE_RIGHT, ABOVE_LEFT) if level <= 0 else (BELOW, BELOW_LEFT, BELOW_RIGHT)
    graph.scene.label(graph.at(root, 0), name, *around)
    step = sp.Rational(ceil(last / pi / 3), 2)
    for k in range(1, int(last / pi / step) + 1):
        graph.tick(float(k * step) * pi, k * step * sp.pi)
    return graph.scene


def load_curve(
    curves: Sequence[Sequence[XY]],
    marks: Sequence[tuple[float, sp.Expr]],
    levels: Sequence[sp.Expr],
    across: sp.Expr,
    up: sp.Expr,
) -> Scene:
    """The first critical load, then the second in dashes. `levels` are the limits and `marks` the switches."""
    heights = [float(evaluate(plain(level))) for level in levels]
    last, high = curves[0][-1][0], max(*(y for _, y in curves[0]), *heights) * (1.1 + 0.5 * bool(marks))
    graph = _Graph(last, 0.0, high, across, up)
    for level, height in zip(levels, heights, strict=True):
        graph.scene.stroke(graph.at(0, height), graph.at(last, height), pen=Pen.GUIDE)
        graph.scene.label(graph.at(0, height), level, LEFT, flat=True, optional=True)
    for place, content in marks:
        graph.scene.stroke(graph.at(place, 0), graph.at(place, dict(curves[0])[place]), pen=Pen.GUIDE)
        graph.tick(place, content, optional=False)
    step = sp.Integer(10) ** floor(log10(last / 2))
    step *= next(k for k in (1, 2, 5) if last / (k * step) < 7)
    for k in range(int(last / step) + 1):
        if all(abs(k * step - place) > last / 12 for place, _ in marks):
            graph.tick(float(k * step), k * step if step >= 1 or not k else Approximate(float(k * step)))
    for curve, pen in zip(curves, (Pen.CURVE, Pen.THIN), strict=False):
        graph.curve(curve, pen)
    return graph.scene
