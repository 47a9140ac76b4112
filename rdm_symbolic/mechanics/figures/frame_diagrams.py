"""An internal force drawn along the members of a frame, and its deflected shape."""

from collections.abc import Sequence
from math import hypot

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import value_at
from rdm_symbolic.algebra.atoms import Approximate, X
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.derivation.scene import XY, Area, Pen, Scene
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.figures.frame_supports import supports
from rdm_symbolic.mechanics.figures.key_values import roots_on, short_value
from rdm_symbolic.mechanics.figures.view import View, moved, sides_towards, unit
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.model.structure import Freedom

_HEIGHT = 0.85
_MOST_LABELLED = 6  # members; on more, a label that finds no room is left out


def diagram(frame: Frame, freedom: Freedom, lines: Sequence[Line]) -> tuple[Scene, list[Line]]:
    """Positive values lie on the local +y side (+z for Tz and My). Also returns the values that are only named."""
    view = View(frame, 8.0, 3.8)
    drawing, work, unit_name = view.drawing, frame.work, freedom.force_dimension.si
    samples = {path: _samples(view, path, line.value) for path, line in zip(frame.beams, lines, strict=True)}
    scale = _HEIGHT / (max(abs(amount) for found in samples.values() for _, amount in found) or 1)
    axis = 2 if freedom in (Freedom.W, Freedom.THETA_Y) else 1

    def tip(path: Path, x: float, amount: float) -> tuple[XY, XY]:
        way = unit(view.direction(path.axes[axis], x))
        return moved(view.point(path.position, x), way, scale * amount), moved(
            (0, 0), way, 1 if amount >= 0 else -1
        )

    named: list[Line] = []
    written: list[tuple[str, sp.Expr]] = []
    for (path, found), line in zip(samples.items(), lines, strict=True):
        if line.value == 0:
            continue
        base, outline = view.line(path), [tip(path, *sample)[0] for sample in found]
        view.scene.shapes.insert(0, Area((*outline, *base[::-1])))
        view.scene.stroke(base[0], *outline, base[-1], pen=Pen.CURVE)
        facts, optional = work.facts.assuming(*path.piece.bounds), len(frame.beams) > _MOST_LABELLED
        for point, (x, amount) in ((path.member.start, found[0]), (path.member.end, found[-1])):
            value = value_at(line.value, X, path.coordinate_of(point), facts)
            value = plain(work.tidy(value)) if value.has(Approximate) else value
            if is_zero(value) or any(point == other and is_zero(value - seen) for other, seen in written):
                continue
            if line.value.has(X):
                written.append((point, value))
            elif point == path.member.end:
                continue
            label = short_value(value, unit_name, work)
            if label is None:
                named.append(
                    work.substitute(line.name.moved(path.coordinate_of(point), point), [line], show=False)
                )
            spot, way = tip(path, x if line.value.has(X) else view.stations(path, 2)[1], amount)
            view.scene.label(
                spot, named[-1].name if label is None else label, *sides_towards(way, 5), optional=optional
            )
        slopes = [after - before for (_, before), (_, after) in zip(found, found[1:], strict=False)]  # noqa: RUF007
        for place, value in (
            roots_on(drawing, path.piece, line.value, 1) if min(slopes) < 0 < max(slopes) else ()
        ):
            if (label := short_value(value, unit_name, work)) is not None and not is_zero(value):
                spot, way = tip(path, drawing.number(place), float(drawing.number(value)))
                view.scene.label(spot, label, *sides_towards(way, 3), optional=True)
    view.members(left_out=list(frame.bars))
    view.names(optional=True)
    return view.scene, named


def _samples(view: View, path: Path, formula: sp.Expr) -> list[tuple[float, float]]:
    is_straight = not path.turn and formula.is_polynomial(X) and not formula.diff(X, 2)
    return [
        (x, float(view.drawing.number(formula, x))) for x in view.stations(path, 1 if is_straight else 24)
    ]


def deflected_shape(
    frame: Frame, shapes: Sequence[Sequence[tuple[Sequence[float], Sequence[float]]]]
) -> Scene | None:
    """From positions and displacements along each member; None if nothing moves."""
    view = View(frame, 7.5, 3.4)
    largest = max(hypot(*view.projected(displacement)) for shape in shapes for _, displacement in shape)
    if largest == 0:
        return None
    view.members(Pen.GUIDE)
    supports(view, frame.restraints, labelled=False)
    for shape in shapes:
        points = (
            moved(moved((0, 0), view.projected(p), view.scale), view.projected(d), 0.5 / largest)
            for p, d in shape
        )
        view.scene.stroke(*points, pen=Pen.DEFLECTED)
    view.names(optional=True)
    return view.scene
