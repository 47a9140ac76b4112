"""The signs for the supports of a frame, turned to face their ground."""

from collections.abc import Sequence
from math import pi

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.scene import XY, Pen, Scene, Stroke
from rdm_symbolic.mechanics.figures import symbols
from rdm_symbolic.mechanics.figures.view import View, alignment, moved, sides_towards, unit
from rdm_symbolic.mechanics.statics.actions import Restraint
from rdm_symbolic.model.structure import Freedom

_DOWN = (0.0, -1.0)
_SIDES = (_DOWN, (-1.0, 0.0), (1.0, 0.0), (0.0, 1.0))


def supports(view: View, restraints: Sequence[Restraint], labelled: bool = True) -> None:
    for name in dict.fromkeys(restraint.point for restraint in restraints):
        own = [restraint for restraint in restraints if restraint.point == name]
        rigid = [restraint for restraint in own if restraint.stiffness is None]
        shifts = [restraint for restraint in rigid if not any(restraint.couple)]
        at, away = view.node(name), view.away(name)
        held_still = len(shifts) >= sum(not freedom.is_rotation for freedom in view.frame.freedoms)
        if len(rigid) > len(shifts) and held_still:
            _ground(view.scene, at, away if len(view.leaving(name)) == 1 else _freest(view, name), 0.0)
        elif len(rigid) > len(shifts):
            ground = _behind(view, shifts[0]) if shifts else away
            view.scene.stroke(*(moved(at, (ground[1], -ground[0]), d) for d in (-0.3, 0.3)), pen=Pen.MEMBER)
            is_sleeve = bool(shifts) and all(abs(alignment(way, ground)) < 0.1 for way in view.leaving(name))
            for side in (1, -1)[: 1 + is_sleeve]:
                _ground(view.scene, at, moved((0, 0), ground, side), 0.13)
        elif shifts:
            rolls = not held_still or len(shifts) == 1
            ground = _behind(view, shifts[0]) if len(shifts) == 1 else _freest(view, name)
            base, across = moved(at, ground, 0.38), (ground[1], -ground[0])
            view.scene.stroke(at, moved(base, across, 0.2), moved(base, across, -0.2), closed=True)
            _ground(view.scene, at, ground, 0.48 if rolls and not (held_still and view.is_oblique) else 0.38)
        for restraint in own:
            _spring_and_motion(view, restraint, labelled)


def _freest(view: View, name: str) -> XY:
    """Below, unless a member is there."""
    leaving = view.leaving(name)
    if all(alignment(way, _DOWN) < 0.1 for way in leaving):
        return _DOWN
    return min(_SIDES, key=lambda side: max(round(alignment(way, side), 1) for way in leaving))


def _behind(view: View, restraint: Restraint) -> XY:
    """Along the direction that it blocks, on the side away from the members."""
    way = unit(view.direction(restraint.force))
    back = moved((0, 0), way, -1)
    return min(
        (back, way),
        key=lambda side: max(alignment(side, other) for other in view.leaving(restraint.point)) > 0.5,
    )


def _ground(scene: Scene, at: XY, ground: XY, depth: float) -> None:
    middle, across = moved(at, ground, depth), (ground[1], -ground[0])
    scene.stroke(moved(middle, across, -0.36), moved(middle, across, 0.36))
    for n in range(-3, 4):
        start = moved(middle, across, 0.11 * n)
        scene.stroke(start, moved(moved(start, ground, 0.14), across, 0.12), pen=Pen.THIN)


def _spring_and_motion(view: View, restraint: Restraint, labelled: bool) -> None:
    scene, at, freedom = view.scene, view.node(restraint.point), restraint.component or Freedom.U
    ground = view.away(restraint.point) if freedom.is_rotation else _behind(view, restraint)
    if restraint.stiffness is not None:
        if freedom.is_rotation:
            coil = Scene()
            symbols.spiral(coil, 0, pi / 2)
            scene.stroke(
                *(moved(at, p, 1) for shape in coil.shapes if isinstance(shape, Stroke) for p in shape.points)
            )
        else:
            symbols.spring(scene, at, moved(at, ground, 0.85))
            _ground(scene, at, ground, 0.85)
        if labelled:
            label = Measured(
                restraint.stiffness, (freedom.force_dimension / freedom.displacement_dimension).si
            )
            scene.label(moved(at, ground, 0.45), label, *sides_towards((ground[1], -ground[0])))
    if restraint.imposed != 0 and labelled:
        value = Measured(restraint.imposed, freedom.displacement_dimension.si or "rad")
        label = sp.Eq(
            Named("u_n" if restraint.component is None else freedom.displacement), value, evaluate=False
        )
        scene.label(moved(at, ground, 0.65), label, *sides_towards(ground), pen=Pen.LOAD)
