"""Loads and reactions drawn on a beam. An arrow shows the sense, so its label is the magnitude."""

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.units import FORCE, LENGTH, TEMPERATURE, Dimension
from rdm_symbolic.algebra.written import size
from rdm_symbolic.derivation import scene as at
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.scene import Pen, Scene
from rdm_symbolic.mechanics.figures import symbols
from rdm_symbolic.mechanics.figures.drawing import WIDTH, Drawing
from rdm_symbolic.mechanics.statics.beams.beam import Spread
from rdm_symbolic.mechanics.theory.loadings import Loading
from rdm_symbolic.model.structure import Freedom, Point

_LEVEL = 1.25
_LONGEST_LAW = 24


class Actions:
    """The arrows of a beam's figure.

    `plane` is the bending loading seen from the side; the other one points at the reader.
    """

    def __init__(self, scene: Scene, drawing: Drawing, plane: Loading) -> None:
        self.scene, self.drawing, self.plane = scene, drawing, plane
        self._levels: list[list[tuple[float, float]]] = []
        self._stacked: dict[tuple[str, Freedom], int] = {}

    def _sense(self, value: sp.Expr, dimension: Dimension) -> tuple[int, sp.Expr]:
        work = self.drawing.work
        sign = work.facts.sign(value) or (-1 if value.could_extract_minus_sign() else 1)
        return sign, Measured(work.tidy(sign * value), dimension.si)

    def _level(self, left: float, right: float) -> float:
        """The lowest height at which this stretch is free."""
        free = (
            level for level in self._levels if all(right <= a + 1e-6 or b <= left + 1e-6 for a, b in level)
        )
        level = next(free, None)
        if level is None:
            self._levels.append(level := [])
        level.append((left, right))
        return 0.05 + _LEVEL * self._levels.index(level)

    def _height_over(self, x: float) -> float:
        return _LEVEL * max(
            (n + 1 for n, level in enumerate(self._levels) for a, b in level if a - 0.1 <= x <= b + 0.1),
            default=0,
        )

    def spreads(self, spreads: Sequence[Spread], freedom: Freedom) -> None:
        traces = [self.drawing.trace(spread.law, spread.start.x, spread.end.x) for spread in spreads]
        largest = max((abs(y) for trace in traces for _, y in trace), default=0) or 1
        for spread, trace in zip(spreads, traces, strict=True):
            base = self._level(self.drawing.x(spread.start.x), self.drawing.x(spread.end.x))
            if freedom is self.plane.first:
                own = max(abs(y) for _, y in trace) or 1
                self._profile(spread, trace, base, (0.4 + 0.35 * own / largest) / own)
            else:
                self._row(spread, trace, base, freedom)

    def _profile(self, spread: Spread, trace: list[at.XY], base: float, scale: float) -> None:
        scene, (left, _), (right, _) = self.scene, trace[0], trace[-1]
        if min(y for _, y in trace) * max(y for _, y in trace) < 0 and len(trace) == 2:
            trace = [
                trace[0],
                (left + (right - left) * trace[0][1] / (trace[0][1] - trace[1][1]), 0),
                trace[1],
            ]
        scene.stroke(*((x, base + scale * abs(y)) for x, y in trace), pen=Pen.LOAD)
        if base > 0.1:
            scene.stroke((left, base), (right, base), pen=Pen.LOAD)
        count = max(2, round((right - left) / 0.5))
        for n in range(count + 1):
            x = left + (right - left) * n / count
            y = _interpolated(trace, x)
            if scale * abs(y) > 0.18:
                scene.stroke(
                    *((x, base), (x, base + scale * abs(y)))[:: 1 if y > 0 else -1], pen=Pen.LOAD, arrows=1
                )
        law = spread.law
        if law.has(X) and law.is_polynomial(X) and not law.diff(X, 2):
            for end, (x, y), side in (
                (spread.start, trace[0], at.ABOVE_RIGHT),
                (spread.end, trace[-1], at.ABOVE_LEFT),
            ):
                if scale * abs(y) > 1e-6:
                    label = self._sense(law.xreplace({X: end.x}), FORCE / LENGTH)[1]
                    scene.label((x, base + scale * abs(y)), label, at.ABOVE, side, pen=Pen.LOAD)
            return
        x, y = (
            max(trace, key=lambda point: abs(point[1])) if law.has(X) else ((left + right) / 2, trace[0][1])
        )
        label = self._law_label(law, FORCE / LENGTH, "q")
        scene.label((x, base + scale * abs(y)), label, at.ABOVE, at.ABOVE_RIGHT, at.ABOVE_LEFT, pen=Pen.LOAD)

    def _law_label(self, law: sp.Expr, dimension: Dimension, letter: str) -> sp.Expr:
        return self._sense(law, dimension)[1] if size(law) <= _LONGEST_LAW else Of(letter)

    def _row(self, spread: Spread, trace: list[at.XY], base: float, freedom: Freedom) -> None:
        (left, _), (right, _), y = trace[0], trace[-1], base + 0.25
        count = max(1, round((right - left) / 0.8))
        for n in range(count):
            x = left + (right - left) * (n + 0.5) / count
            way = 1 if _interpolated(trace, x) >= 0 else -1
            ends = (x - 0.28 * way, y), (x + 0.28 * way, y)
            if freedom is Freedom.U:
                self.scene.stroke(*ends, pen=Pen.LOAD, arrows=1)
            elif freedom is Freedom.THETA_X:
                symbols.double_arrow(self.scene, ends, Pen.LOAD)
            else:
                symbols.out_of_plane(self.scene, (x, y), way > 0, Pen.LOAD)
        dimension = FORCE if freedom is Freedom.THETA_X else FORCE / LENGTH
        label = self._law_label(spread.law, dimension, "m_x" if freedom.is_rotation else "q")
        self.scene.label(((left + right) / 2, y + 0.12), label, at.ABOVE, at.ABOVE_RIGHT, pen=Pen.LOAD)

    def heating(self, spread: Spread, gradient: bool) -> None:
        left, right = self.drawing.x(spread.start.x), self.drawing.x(spread.end.x)
        y = self._level(left, right) + 0.7
        self.scene.stroke((left, y), (left, y + 0.12), (right, y + 0.12), (right, y), pen=Pen.LOAD)
        value = Measured(
            self.drawing.work.tidy(spread.law), (TEMPERATURE / LENGTH if gradient else TEMPERATURE).si
        )
        name = Named("partialT/partialy" if gradient else "DeltaT")
        self.scene.label(((left + right) / 2, y + 0.12), sp.Eq(name, value, evaluate=False), pen=Pen.LOAD)

    def action(self, point: Point, freedom: Freedom, value: sp.Expr, pen: Pen, side: int = 0) -> None:
        """A couple is drawn on that `side` of its point."""
        scene, x = self.scene, self.drawing.x(point.x)
        sign, label = self._sense(value, freedom.force_dimension)
        is_reaction = pen is Pen.REACTION
        key = point.name, freedom
        rank = self._stacked[key] = self._stacked.get(key, -1) + 1
        if freedom is self.plane.first and is_reaction:
            scene.stroke((x, -1.05), (x, -0.06), pen=pen, arrows=1)
            scene.label((x, -1.05), label, at.BELOW, at.RIGHT, pen=pen)
        elif freedom is self.plane.first:
            low = 0.05 + 1.5 * rank
            top = max(1.1, self._height_over(x) + 0.45) + 1.5 * rank
            scene.stroke(*((x, low), (x, top))[::sign], pen=pen, arrows=1)
            scene.label((x, top), label, at.ABOVE, at.RIGHT, at.LEFT, pen=pen)
        elif freedom is self.plane.rotation:
            outwards = -1 if x < 1e-6 else 1 if x > WIDTH - 1e-6 else 0
            x, radius = x + 0.35 * side, 0.5 + 0.2 * rank
            facing = (outwards, 0) if outwards else at.BELOW if self._height_over(x) else at.ABOVE
            symbols.couple(scene, x, sign * self.plane.sign > 0, pen, radius, facing)
            side, up = outwards or 1, facing[1] or 1
            scene.label((x + 0.72 * radius * side, 0.72 * radius * up), label, (side, up), (side, 0), pen=pen)
        elif freedom in (Freedom.U, Freedom.THETA_X):
            self._along(x, sign, label, freedom, pen, rank)
        elif freedom.is_rotation:
            top = max(1.1, self._height_over(x) + 0.45)
            symbols.double_arrow(scene, ((x - 0.18, 0.1), (x - 0.18, top))[::sign], pen)
            scene.label((x - 0.18, top - 0.2), label, at.LEFT, at.ABOVE_LEFT, pen=pen)
        else:
            symbols.out_of_plane(scene, (x - 0.3, 0.32), sign > 0, pen)
            scene.label((x - 0.42, 0.36), label, at.LEFT, at.ABOVE_LEFT, at.ABOVE, pen=pen)

    def _along(self, x: float, sign: int, label: sp.Expr, freedom: Freedom, pen: Pen, rank: int) -> None:
        """Beyond an end of the beam, on its axis; elsewhere just above it, or for a reaction just below."""
        outwards = -1 if x < 1e-6 else 1 if x > WIDTH - 1e-6 else 0
        taken = (str(x), Freedom.U)
        rank = self._stacked[taken] = self._stacked.get(taken, -1) + 1
        if outwards:
            y, near = 0.6 * rank, x + 0.1 * outwards
            ends = ((near, y), (near + outwards, y))[:: sign * outwards]
        else:
            y = -0.3 if pen is Pen.REACTION else 0.25 + 0.6 * rank
            ends = (x, y), (x + 0.9 * sign, y)
            self.scene.stroke((x, 0), (x, y), pen=pen)
        if freedom is Freedom.U:
            self.scene.stroke(*ends, pen=pen, arrows=1)
        else:
            symbols.double_arrow(self.scene, ends, pen)
        middle = (ends[0][0] + ends[1][0]) / 2 + 0.1 * outwards
        self.scene.label(
            (middle, y + (0.05 if y >= 0 else -0.05)),
            label,
            at.ABOVE if y >= 0 else at.BELOW,
            (outwards or sign, 1),
            at.BELOW,
            pen=pen,
        )


def _interpolated(trace: list[at.XY], x: float) -> float:
    (x0, y0), (x1, y1) = next(((a, b) for a, b in pairwise(trace) if x <= b[0]), trace[-2:])
    return y0 + (y1 - y0) * (x - x0) / ((x1 - x0) or 1)
