"""The beam with its supports, loads and dimensions; its free-body diagram; a load case."""

from collections.abc import Sequence
from itertools import pairwise
from math import pi

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.units import LENGTH, MOMENT
from rdm_symbolic.algebra.written import size
from rdm_symbolic.derivation import scene as at
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.scene import Area, Pen, Scene
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.figures import symbols
from rdm_symbolic.mechanics.figures.actions import Actions
from rdm_symbolic.mechanics.figures.drawing import WIDTH, Drawing
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Spread, as_supports
from rdm_symbolic.mechanics.statics.paths import law_of
from rdm_symbolic.mechanics.theory.loadings import BENDING_XY, BENDING_XZ, LOADINGS, Loading
from rdm_symbolic.model.structure import Freedom, HeldFreedom, Member, Point, Structure, Support

_KINDS = {
    frozenset("uvt"): "fixed",
    frozenset("uv"): "pin",
    frozenset("v"): "roller",
    frozenset("vt"): "sliding",
    frozenset("ut"): "guided",
    frozenset("t"): "unturning",
    frozenset("u"): "stop",
}


def support_kind(support: Support, plane: Loading = BENDING_XY) -> str:
    """What its rigid restraints make of it, seen in a plane."""
    letters = {Freedom.U: "u", plane.first: "v", plane.rotation: "t"}
    held = frozenset(
        letters[r.freedom] for r in support.restraints if r.stiffness is None and r.freedom in letters
    )
    return _KINDS.get(held, "other")


def whole_beam(structure: Structure, work: Work) -> Scene:
    scene, drawing = Scene(), Drawing(work)
    scene.stroke((0, 0), (WIDTH, 0), pen=Pen.MEMBER)
    _stiffer_parts(scene, structure, drawing)
    supports(scene, structure.supports, structure, drawing)
    joints(scene, structure, drawing)
    actions = Actions(scene, drawing, BENDING_XY)
    spreads = [
        (
            load.component,
            Spread(structure.point(load.start), structure.point(load.end), law_of(load, structure)),
        )
        for load in structure.line_loads
    ]
    for loading in (BENDING_XY, *(other for other in LOADINGS if other is not BENDING_XY)):
        actions.spreads([spread for key, spread in spreads if key in loading.line_loads], loading.first)
    for key, spread in spreads:
        if key.startswith("dT"):
            actions.heating(spread, gradient=key == "dTdy")
    for load in structure.point_loads:
        actions.action(structure.point(load.point), load.freedom, load.value, Pen.LOAD, load.side)
    point_names(scene, structure.points, drawing)
    deep = any(r.stiffness is not None or r.imposed != 0 for s in structure.supports for r in s.restraints)
    _dimensions(scene, structure.points, drawing, -1.9 if deep else -1.35)
    axes(scene, BENDING_XY)
    return scene


def _stiffer_parts(scene: Scene, structure: Structure, drawing: Drawing) -> None:
    """Where the section changes, an outline of its depth, roughly; a rigid member is the deepest."""

    def depth(member: Member, x: sp.Expr) -> float:
        sizes, given = member.section.sizes, member.section.properties
        measure = sp.Mul(*(sizes.values() or (given.get(key, 1) for key in ("I", "S", "J"))))
        return max(float(drawing.number(measure.xreplace({X: x}))), 0) ** 0.5

    members = structure.members
    if all((m.kind, m.section) == (members[0].kind, members[0].section) for m in members):
        laws = (*members[0].section.sizes.values(), *members[0].section.properties.values())
        if not any(law.has(X) for law in laws):
            return
    ends = [[structure.point(name).x for name in (m.start, m.end)] for m in members]
    depths = [[depth(member, x) for x in pair] for member, pair in zip(members, ends, strict=True)]
    low, high = min(map(min, depths)), max(map(max, depths))
    for member, pair, own in zip(members, ends, depths, strict=True):
        halves = [
            0.15 if member.kind == "rigid" else 0.06 + 0.07 * (d - low) / (high - low or 1) for d in own
        ]
        top = [(drawing.x(x), half) for x, half in zip(pair, halves, strict=True)]
        scene.stroke(*top, *((x, -y) for x, y in top[::-1]), closed=True)


def free_body(beam: Beam, work: Work) -> Scene:
    scene, drawing, actions = _loaded(beam, work)
    for restraint in beam.restraints:
        actions.action(
            beam.nodes[beam.rank(restraint.point)], restraint.freedom, restraint.value, Pen.REACTION
        )
    point_names(scene, beam.nodes, drawing)
    axes(scene, actions.plane)
    return scene


def load_case(beam: Beam, work: Work) -> Scene:
    scene, drawing, actions = _loaded(beam, work)
    drawn = as_supports(beam.restraints)
    if drawn and beam.loading is not LOADINGS[0]:  # the first support also holds the beam along its axis
        drawn[0] = Support(drawn[0].point, (*drawn[0].restraints, HeldFreedom(Freedom.U)))
    supports(scene, drawn, work.problem.structure, drawing, actions.plane)
    point_names(scene, beam.nodes, drawing)
    return scene


def _loaded(beam: Beam, work: Work) -> tuple[Scene, Drawing, Actions]:
    scene, drawing = Scene(), Drawing(work)
    scene.stroke((0, 0), (WIDTH, 0), pen=Pen.MEMBER)
    actions = Actions(scene, drawing, BENDING_XZ if beam.loading is BENDING_XZ else BENDING_XY)
    actions.spreads(beam.spreads, beam.loading.first)
    for action in beam.actions:
        side = beam.side_of(action) if any(joint.point == action.point for joint in beam.joints) else 0
        actions.action(beam.nodes[beam.rank(action.point)], action.freedom, action.value, Pen.LOAD, side)
    for joint in beam.joints:
        symbols.hinge(scene, drawing.x(beam.x(joint.point)))
    return scene, drawing, actions


def supports(
    scene: Scene,
    drawn: Sequence[Support],
    structure: Structure,
    drawing: Drawing,
    plane: Loading = BENDING_XY,
    labelled: bool = True,
) -> None:
    for support in drawn:
        x, kind = drawing.x(structure.point(support.point).x), support_kind(support, plane)
        outwards = -1 if x < 1e-6 else 1 if x > WIDTH - 1e-6 else 0
        if kind in ("fixed", "stop") and outwards:
            symbols.wall(scene, x, outwards)
        elif kind in ("fixed", "sliding", "stop"):
            symbols.sleeve(scene, x, kind != "fixed")
        elif kind in ("pin", "roller"):
            symbols.pin(scene, x, kind == "roller")
        elif kind in ("guided", "unturning"):
            symbols.guide(scene, x, outwards or 1, held=kind == "guided")
        for held in support.restraints:
            spot = (
                _spring(scene, x, held.freedom, outwards or 1, plane) if held.stiffness is not None else None
            )
            if spot and labelled:
                unit = (held.freedom.force_dimension / held.freedom.displacement_dimension).si
                scene.label(
                    spot, Measured(held.stiffness, unit), (outwards or 1, 0), (-outwards or -1, 0), at.ABOVE
                )
            if held.imposed != 0 and labelled:
                value = Measured(held.imposed, held.freedom.displacement_dimension.si or "rad")
                label = sp.Eq(Named(held.freedom.displacement), value, evaluate=False)
                scene.label(
                    (x, -0.7 if held.stiffness is None else -1.0),
                    label,
                    at.BELOW,
                    at.BELOW_RIGHT,
                    pen=Pen.LOAD,
                )


def _spring(scene: Scene, x: float, freedom: Freedom, outwards: int, plane: Loading) -> at.XY | None:
    """Returns where its label goes."""
    if freedom is plane.first:
        symbols.spring(scene, (x, 0), (x, -0.85))
        symbols.ground(scene, x, -0.85)
        return x + 0.15 * outwards, -0.5
    if freedom is Freedom.U:
        y = 0 if x < 1e-6 or x > WIDTH - 1e-6 else -0.3
        scene.stroke((x, 0), (x, y))
        symbols.spring(scene, (x, y), (x + 0.85 * outwards, y))
        symbols.wall(scene, x + 0.85 * outwards, outwards)
        return x + 1.1 * outwards, 0.3
    if freedom is plane.rotation:
        end = symbols.spiral(scene, x, pi / 2)
        scene.stroke(end, (x, 0.45))
        symbols.ground(scene, x, 0.45, 0.16, upwards=True)
        return x + 0.3 * outwards, 0.3
    return None


def joints(scene: Scene, structure: Structure, drawing: Drawing) -> None:
    for name, stiffness in structure.joints.items():
        x = drawing.x(structure.point(name).x)
        if stiffness != 0:
            symbols.spiral(scene, x, 0)
            scene.label((x, -0.3), Measured(stiffness, MOMENT.si), at.BELOW, at.BELOW_RIGHT)
        symbols.hinge(scene, x)
    for member in structure.members:
        for name in sorted(member.releases):
            symbols.hinge(scene, drawing.x(structure.point(name).x) + (0.1 if name == member.start else -0.1))


def point_names(scene: Scene, points: Sequence[Point], drawing: Drawing) -> None:
    for point in points:
        x = drawing.x(point.x)
        inner = 0 < x < WIDTH - 1e-6
        if inner:
            scene.stroke((x, -0.07), (x, 0.07))
        sides = (at.BELOW, at.BELOW_RIGHT, at.BELOW_LEFT, at.ABOVE_RIGHT, at.ABOVE_LEFT)
        outwards = (
            (at.LEFT, at.BELOW_RIGHT, at.ABOVE_LEFT) if x < 1 else (at.RIGHT, at.BELOW_LEFT, at.ABOVE_RIGHT)
        )
        if inner and any(
            isinstance(shape, Area) and abs(shape.points[0][0] - x) < 0.4 for shape in scene.shapes
        ):
            scene.label(
                (x + 0.3, 0), Named(point.name), *sides[1::2], optional=len(points) > 14
            )  # beside its support
            continue
        scene.label(
            (x, 0), Named(point.name), *(sides if inner else outwards + sides), optional=len(points) > 14
        )


def _dimensions(scene: Scene, points: Sequence[Point], drawing: Drawing, y: float) -> None:
    work = drawing.work
    whole = work.tidy(points[-1].x - points[0].x)
    rows = [list(pairwise(points))]
    if len(points) > 2 and size(whole) <= 3 and not whole.is_number:
        rows.append([(points[0], points[-1])])
    for row in rows if len(points) <= 14 else [[(points[0], points[-1])]]:
        for start, end in row:
            left, right = drawing.x(start.x), drawing.x(end.x)
            scene.stroke((left, y), (right, y), pen=Pen.THIN, arrows=2)
            for x in (left, right):
                scene.stroke((x, y - 0.1), (x, y + 0.1), pen=Pen.THIN)
            scene.label(
                ((left + right) / 2, y),
                Measured(work.tidy(end.x - start.x), LENGTH.si),
                at.ABOVE,
                at.BELOW,
                flat=True,
            )
        y -= 0.65


def axes(scene: Scene, plane: Loading) -> None:
    reach = min([x for shape in scene.shapes for x, _ in getattr(shape, "points", ())])
    x, y = min(-2.1, reach - 1.5), -0.6
    scene.stroke((x, y), (x + 0.7, y), arrows=1)
    scene.stroke((x, y), (x, y + 0.7), arrows=1)
    scene.label((x + 0.7, y), Named("x"), at.RIGHT, at.BELOW)
    scene.label((x, y + 0.7), Named("z" if plane is BENDING_XZ else "y"))
