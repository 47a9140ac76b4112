"""A frame with its supports, loads and dimensions; its free-body diagram; the released frame under some loads."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from math import hypot

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.written import size
from rdm_symbolic.derivation import scene as at
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.scene import Disc, Pen, Scene
from rdm_symbolic.mechanics.figures import symbols
from rdm_symbolic.mechanics.figures.frame_supports import supports
from rdm_symbolic.mechanics.figures.view import View, alignment, moved, sides_towards, unit
from rdm_symbolic.mechanics.statics.actions import Loads, PointAction
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.mechanics.statics.paths import Density, Path
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.model.structure import Freedom

_LONGEST_LAW = 20


def whole_structure(frame: Frame) -> Scene:
    structure = frame.structure
    shown = set(frame.freedoms) | (
        {Freedom.U, Freedom.V, Freedom.THETA} if structure.is_plane else set(Freedom)
    )
    view = View(Frame(structure, shown, frame.work))
    view.members()
    supports(view, view.frame.restraints)
    _loads(view, view.frame.loads())
    for load in (load for load in structure.line_loads if load.component.startswith("dT")):
        path = view.frame.paths.get(load.start + load.end)  # off the middle, where diagonals cross
        ends = zip(view.node(load.start), view.node(load.end), strict=True)
        middle = (
            view.point(path.position, view.stations(path, 3)[1]) if path else [(a + b) / 2 for a, b in ends]
        )
        label = Named("DeltaT" if load.component == "dT" else "partialT/partialy")
        view.scene.label((middle[0], middle[1]), label, *sides_towards(at.ABOVE), pen=Pen.LOAD)
    for name, stiffness in structure.joints.items():
        if stiffness != 0:
            view.scene.shapes.append(Disc(view.node(name), 0.16))
            view.scene.label(view.node(name), Measured(stiffness, "N*m"), *sides_towards(view.away(name)))
    view.names()
    _dimensions(view)
    view.axes()
    return view.scene


def free_body(released: Released, loads: Loads) -> Scene:
    view = View(released.frame, 7.5, 3.4)
    view.members()
    _loads(view, loads)
    for restraint in released.restraints:
        _arrow(view, restraint, Pen.REACTION)
    _cuts(view, released, dict(zip(released.frame.cuts, released.frame.cuts, strict=True)))
    view.names()
    return view.scene


def released_case(
    released: Released, loads: Loads, redundants: Mapping[sp.Expr, sp.Expr] | None = None
) -> Scene:
    """`redundants` gives what to write on those that act."""
    frame, acting = released.frame, redundants or {}
    view = View(frame, 7.5, 3.0)
    view.members(left_out=[name for name, force in frame.bars.items() if force in released.redundants])
    supports(
        view,
        [restraint for restraint in released.restraints if restraint.value not in released.redundants],
        labelled=False,
    )
    _loads(view, loads)
    for restraint in (restraint for restraint in released.restraints if restraint.value in acting):
        _arrow(view, replace(restraint, value=acting[restraint.value]), Pen.REACTION)
    for name, force in frame.bars.items():
        if force in acting:
            _pair(view, frame.paths[name], acting[force])
    for release in released.releases:
        spot = view.node(release.point)
        view.scene.shapes.append(Disc(spot, 0.09, Pen.REACTION))
        if release.value in acting:
            view.scene.label(
                spot, acting[release.value], *sides_towards(view.away(release.point))[1:], pen=Pen.REACTION
            )
    _cuts(view, released, acting)
    view.names()
    return view.scene


def _pair(view: View, path: Path, label: sp.Expr) -> None:
    """The pulls of a bar in tension on its two joints."""
    start, end = view.line(path)
    way, length = unit(moved(end, start, -1)), min(0.8, 0.35 * hypot(*moved(end, start, -1)))
    for point, sign in ((start, 1), (end, -1)):
        view.scene.stroke(
            moved(point, way, 0.1 * sign), moved(point, way, sign * length), pen=Pen.REACTION, arrows=1
        )
    view.scene.label(moved(start, way, length), label, *sides_towards((way[1], -way[0])), pen=Pen.REACTION)


def _cuts(view: View, released: Released, acting: Mapping[sp.Expr, sp.Expr]) -> None:
    """Two strokes across a member mark where a closed loop is opened; the forces there are named beside them."""
    for path in dict.fromkeys(path for path, _ in released.frame.cuts.values()):
        x = view.stations(path, 1)[1]
        along = unit(view.direction(path.axes[0], x))
        across, spot = (-along[1], along[0]), moved(view.point(path.position, x), along, -0.3)
        for shift in (-0.04, 0.04):
            view.scene.stroke(
                *(moved(moved(spot, along, shift), across, d) for d in (-0.2, 0.2)), pen=Pen.REACTION
            )
        for force in (
            force for force, (own, _) in released.frame.cuts.items() if own is path and force in acting
        ):
            label = force if acting[force] == force else sp.Eq(force, acting[force], evaluate=False)
            view.scene.label(moved(spot, across, 0.2), label, *sides_towards(across), pen=Pen.REACTION)


def _loads(view: View, loads: Loads) -> None:
    for rank, load in enumerate(loads.densities):
        stacked = sum(
            other.path is load.path and other.force == load.force for other in loads.densities[:rank]
        )
        follows = any(
            other.law == load.law
            and other.force == load.force
            and other.path.member.end == load.path.member.start
            for other in loads.densities
        )
        _spread(view, load, 0.9 * stacked, labelled=not follows or load.law.has(X))
    for action in loads.actions:
        _arrow(view, action, Pen.LOAD, 1.35 if loads.densities else 1.0)


def _arrow(view: View, action: PointAction, pen: Pen, length: float = 1.0) -> None:
    scene, spot, is_couple = view.scene, view.node(action.point), any(action.couple)
    sign, value = view.sense(action.value)
    label = value if value == 1 else Measured(value, "N*m" if is_couple else "N")
    if is_couple and not view.is_oblique:
        facing = view.away(action.point)
        if action.member:
            names = [
                p.name for p in view.frame.paths.values() if action.point in (p.member.start, p.member.end)
            ]
            spot, facing = moved(spot, view.leaving(action.point)[names.index(action.member)], 0.4), at.ABOVE
        arc = Scene()
        symbols.couple(arc, 0, sign > 0, pen, 0.45, facing)
        points = [moved(spot, point, 1) for point in getattr(arc.shapes[0], "points", ())]
        scene.stroke(*points, pen=pen, arrows=1)
        scene.label(points[-4], label, *sides_towards(unit(moved(points[-4], spot, -1))), pen=pen)
        return
    way = moved((0, 0), unit(view.direction(action.couple if is_couple else action.force)), sign)
    behind = (
        max(-alignment(way, other) for other in view.leaving(action.point)) > 0.85
    )  # a member lies under its tail
    ahead = max(alignment(way, other) for other in view.leaving(action.point)) > 0.85
    if behind and ahead:
        spot = moved(spot, (-way[1], way[0]), 0.18)
    near, side = (1.1 if is_couple and pen is Pen.REACTION else 0.08), 1 if behind else -1
    ends = [
        moved(spot, way, side * distance) for distance in (near, near + length * (0.6 if near > 1 else 1))
    ]
    if is_couple:
        symbols.double_arrow(scene, ends[::side], pen)
    else:
        scene.stroke(*ends[::side], pen=pen, arrows=1)
    scene.label(ends[1], label, *sides_towards(moved((0, 0), way, side)), pen=pen)


def _spread(view: View, load: Density, offset: float, labelled: bool) -> None:
    path, drawing, is_couple = load.path, view.drawing, any(load.couple)
    count = max(2, round(float(drawing.number(path.length)) * view.scale / 0.45))
    stations, vector = view.stations(path, count), load.couple if is_couple else load.force
    inside = [
        stations[0] + (x - stations[0]) * (1 - 2e-9) + (stations[-1] - stations[0]) * 1e-9 for x in stations
    ]
    amounts = [float(drawing.number(load.law, x)) for x in inside]
    largest, tails = max(map(abs, amounts)) or 1, []
    heads: list[at.XY] = []
    for x, amount in zip(inside, amounts, strict=True):
        way, tangent = (
            moved((0, 0), unit(view.direction(vector, x)), 1 if amount >= 0 else -1),
            unit(view.direction(path.axes[0], x)),
        )
        head, length = moved(view.point(path.position, x), way, -0.06 - offset), 0.6 * abs(amount) / largest
        if abs(alignment(way, tangent)) > 0.97 and not (path.turn or load.projected):
            head, length = (
                moved(view.point(path.position, x), (-tangent[1], tangent[0]), 0.2 + offset),
                0.6 * length,
            )
        if load.projected and not view.is_oblique:  # drawn on the line onto which the member projects
            lift = max(alignment(way, moved(head, point, -1)) for point in view.line(path))
            head, length = moved(head, way, -lift - 0.15 - offset), 0.7 * length
        tails.append(moved(head, way, -length))
        if length > 0.16 and (not heads or not load.projected or hypot(*moved(head, heads[-1], -1)) > 0.3):
            heads.append(head)
            (symbols.double_arrow if is_couple else _single_arrow)(view.scene, (tails[-1], head), Pen.LOAD)
    if abs(alignment(way, tangent)) <= 0.97 or path.turn or load.projected:
        view.scene.stroke(*tails, pen=Pen.LOAD)
    if labelled:
        rank = (
            len(tails) // 2 if not load.law.has(X) else max(range(len(tails)), key=lambda n: abs(amounts[n]))
        )
        is_linear = load.law.is_polynomial(X) and not load.law.diff(X, 2)
        law = load.law.xreplace(
            {X: (path.piece.upper if rank else path.piece.lower) if is_linear else path.piece.coordinate}
        )
        value = (
            Measured(view.sense(law)[1], "N" if is_couple else "N/m")
            if size(law) <= _LONGEST_LAW
            else Named("q")
        )
        outwards = unit(moved(tails[rank], view.point(path.position, inside[rank]), -1))
        view.scene.label(tails[rank], value, *sides_towards(outwards), pen=Pen.LOAD)


def _single_arrow(scene: Scene, ends: tuple[at.XY, at.XY], pen: Pen) -> None:
    scene.stroke(*ends, pen=pen, arrows=1)


def _running_angle(view: View, path: Path, center: at.XY) -> None:
    """From the first end of the arc to the radius that is drawn."""
    rim = [view.point(path.position, station) for station in view.stations(path, 20)[:13]]
    swept = [moved(center, moved(point, center, -1), 0.25) for point in rim]
    view.scene.stroke(center, rim[0], pen=Pen.GUIDE)
    view.scene.stroke(*swept, pen=Pen.THIN, arrows=1)
    view.scene.label(
        swept[6], Named("theta"), *sides_towards(unit(moved(swept[6], center, -1))), optional=True
    )


def _dimensions(view: View) -> None:
    """Chains of widths and heights in a front view; the length of each member in an oblique one; the radii."""
    frame, work, scene = view.frame, view.frame.work, view.scene
    corners = [point for shape in scene.shapes for point in getattr(shape, "points", ())]
    for center in dict.fromkeys(path.member.center for path in frame.paths.values() if path.member.center):
        path = next(path for path in frame.paths.values() if path.member.center == center)
        ends = view.point(center), view.point(path.position, view.stations(path, 5)[3])
        scene.stroke(*ends, pen=Pen.THIN, arrows=1)
        _running_angle(view, path, ends[0])
        scene.label(
            moved(ends[0], moved(ends[1], ends[0], -1), 0.65),
            Measured(path.speed, "m"),
            *sides_towards(at.ABOVE_LEFT),
            flat=True,
        )
    straight = [path for path in frame.paths.values() if not path.turn]
    for path in straight if view.is_oblique and len(straight) <= 8 else ():
        start, end = view.line(path)
        label = Measured(work.tidy(path.length), "m")
        scene.label(
            moved(start, moved(end, start, -1), 0.5),
            label,
            *sides_towards(at.BELOW),
            flat=True,
            optional=True,
        )
    for axis in (0, 1) if straight and not view.is_oblique else ():
        found = {
            round(view.node(point.name)[axis], 6): point.position[axis] for point in frame.structure.points
        }
        level = min(y for _, y in corners) - 0.85 if axis == 0 else max(x for x, _ in corners) + 0.9
        for (low, first), (high, second) in pairwise(sorted(found.items())) if len(found) <= 12 else ():

            def spot(along: float, shift: float = 0, axis: int = axis, level: float = level) -> at.XY:
                return (along, level + shift) if axis == 0 else (level + shift, along)

            scene.stroke(spot(low), spot(high), pen=Pen.THIN, arrows=2)
            for tick in (low, high):
                scene.stroke(spot(tick, -0.1), spot(tick, 0.1), pen=Pen.THIN)
            label = Measured(work.tidy(second - first), "m")
            scene.label(spot((low + high) / 2), label, *((at.ABOVE, at.BELOW), (at.RIGHT,))[axis], flat=True)
