"""The structure that remains, its diagrams at an event, its mechanisms, and the load-displacement curve."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import hypot

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.numeric import Real
from rdm_symbolic.algebra.written import size
from rdm_symbolic.derivation import scene as at
from rdm_symbolic.derivation.scene import XY, Disc, Pen, Scene
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.figures import frame_diagrams
from rdm_symbolic.mechanics.figures.frame_supports import supports
from rdm_symbolic.mechanics.figures.view import View, moved, sides_towards, unit
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import Hinge, Mechanism
from rdm_symbolic.mechanics.plasticity.mechanisms.snapshot import Snapshot
from rdm_symbolic.mechanics.plasticity.mechanisms.virtual_motion import VirtualMotion
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection, Layout
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.mechanics.theory.loadings import FORCE_NAME
from rdm_symbolic.model.structure import IN_PLANE, Freedom

_MOTION = 0.75
_RADIUS = 0.085
_LONGEST_ROTATION = 22
_MOST_MEMBERS = 40


@contextmanager
def in_this_case(work: Work) -> Iterator[None]:
    """A drawing picks its numbers from what the whole derivation knows, which must then include the case."""
    saved = work.derivation.facts
    work.derivation.facts = saved.assuming(*map(saved.unaliased, work.given))
    try:
        yield
    finally:
        work.derivation.facts = saved


def _view(layout: Layout) -> View:
    frame = layout.frame
    shown = Frame(frame.structure, IN_PLANE if frame.structure.is_plane else Freedom, frame.work)
    with in_this_case(frame.work):
        return View(shown, 7.0, 2.9)


def _spot(view: View, site: CriticalSection) -> XY:
    """At a joint of several members, a hinge stands a little way along its own."""
    path = site.path
    if site.at is None:
        return view.point(path.position, view.stations(path, 2)[1])
    spot = view.point(path.position, view.drawing.number(site.at))
    if len(view.leaving(site.name)) > 2 or site.is_shared:
        way = unit(view.direction(path.axes[0], view.drawing.number(site.at)))
        return moved(spot, way, 0.2 if site.name == path.member.start else -0.2)
    return spot


def remaining(layout: Layout, hinges: Sequence[Hinge]) -> Scene | None:
    if len(layout.frame.paths) > _MOST_MEMBERS:
        return None
    view = _view(layout)
    view.members(left_out=[hinge.site.path.name for hinge in hinges if hinge.site.at is None])
    supports(view, view.frame.restraints, labelled=False)
    for site in (hinge.site for hinge in hinges if hinge.site.at is not None):
        view.scene.shapes.append(Disc(_spot(view, site), _RADIUS, Pen.LOAD, filled=True))
        if site.is_inside:
            view.scene.label(_spot(view, site), Named(site.name), at.ABOVE, at.RIGHT)
    view.names()
    return view.scene


def diagrams(snapshot: Snapshot) -> list[tuple[str, Scene]]:
    """Of the force that yields, by its name."""
    layout, found = snapshot.layout, []
    frame, work = layout.frame, layout.frame.work
    freedoms = {freedom for path, freedom in layout.limits if path in frame.beams}
    for freedom in sorted(freedoms)[-1:] if len(frame.paths) <= _MOST_MEMBERS else ():
        forces = layout.along(freedom)
        lines = [
            Line(
                layout.solver.state.label(path, freedom),
                (work.tidy(force.xreplace(snapshot.values), path.piece),),
            )
            for path, force in zip(frame.beams, forces, strict=True)
        ]
        with in_this_case(work):
            found.append((FORCE_NAME[freedom], frame_diagrams.diagram(frame, freedom, lines)[0]))
    return found


def mechanism(layout: Layout, found: Mechanism, rotations: Sequence[sp.Expr] = ()) -> Scene | None:
    """`rotations` are written beside the hinges. A shaft, or a line of bars, only shows what yields."""
    frame = layout.frame
    if len(frame.paths) > _MOST_MEMBERS or (frame.structure.straight and Freedom.THETA not in frame.freedoms):
        return remaining(layout, found.placed)
    view = _view(layout)
    amounts = [rotation.xreplace(found.places) for rotation in found.rotations]
    motion = VirtualMotion(layout, found.placed, amounts)
    turns = {
        hinge.site: float(view.drawing.number(a)) for hinge, a in zip(found.placed, amounts, strict=True)
    }
    shifts = {point.name: view.direction(motion.of_point(point.name)) for point in frame.structure.points}
    shapes = {path: _bent(view, path, shifts, turns) for path in frame.paths.values()}
    largest = max(hypot(*shift) for shape in shapes.values() for _, shift in shape.values())
    scale = _MOTION / largest if largest > 1e-12 else 0.0
    view.members(Pen.GUIDE)
    supports(view, view.frame.restraints, labelled=False)
    for path, shape in shapes.items():
        yields = any(site.path is path and site.at is None for site in turns)
        pen = Pen.LOAD if yields else Pen.BAR if path.member.kind == "bar" else Pen.MEMBER
        view.scene.stroke(*(moved(*pair, scale) for pair in shape.values()), pen=pen)
    for n, site in enumerate(turns):
        shape = shapes[site.path]
        (_, first), *_, (_, last) = shape.values()
        shift = shape[site.name][1] if site.name in shape else moved(moved((0, 0), first, 0.5), last, 0.5)
        spot = moved(_spot(view, site), shift, scale)
        if site.at is not None:
            view.scene.shapes.append(Disc(spot, _RADIUS, Pen.LOAD, filled=True))
        if site.is_inside:
            view.scene.label(
                _spot(view, site), Named(site.name), *sides_towards(moved((0, 0), unit(shift), -1))
            )
        if rotations and size(rotations[n]) <= _LONGEST_ROTATION:
            across = unit(view.direction(site.path.axes[1], view.drawing.number(site.coordinate)))
            way = moved((0, 0), across, -1 if turns[site] > 0 and site.at is not None else 1)
            view.scene.label(spot, rotations[n], *sides_towards(way), pen=Pen.LOAD, flat=True)
    view.names(optional=True)
    return view.scene


def _bent(
    view: View, path: Path, shifts: dict[str, XY], turns: dict[CriticalSection, float]
) -> dict[object, tuple[XY, XY]]:
    """Points of a member, each with its displacement; the hinges by their names. Complex numbers turn the pieces."""
    start, end, stations = path.member.start, path.member.end, view.stations(path, 32 if path.turn else 1)
    kinks = {
        site.name: (view.drawing.number(site.at), turn)
        for site, turn in turns.items()
        if site.path is path and site.is_inside and site.freedom is Freedom.THETA
    }
    places: dict[object, Real] = {start: stations[0], **dict(enumerate(stations[1:-1])), end: stations[-1]}
    places |= {name: x for name, (x, _) in kinks.items()}

    def position(x: Real) -> complex:
        return complex(*view.direction(path.position, x))

    def kinked(x: Real) -> complex:
        return sum(1j * turn * (position(x) - position(own)) for own, turn in kinks.values() if own < x)

    first, last, origin = complex(*shifts[start]), complex(*shifts[end]), position(stations[0])
    chord = position(stations[-1]) - origin
    shape = {}
    for name, x in sorted(places.items(), key=lambda pair: pair[1]):
        share = (position(x) - origin) / chord if chord else 0
        shift = first + kinked(x) + (last - first - kinked(stations[-1])) * share
        shape[name] = view.point(path.position, x), (shift.real, shift.imag)
    return shape


def curve(
    points: Sequence[tuple[XY, sp.Expr, sp.Expr]],
    start: float,
    rest: tuple[float, sp.Expr] | None,
    axes: tuple[sp.Expr, sp.Expr],
) -> Scene:
    """Each event has its displacement and load, and their names; `rest` is where unloading ends."""
    scene, reach = Scene(), [0.0, start, rest[0] if rest else 0.0, *(point[0] for point, _, _ in points)]
    width, height = 6.0 / (max(reach) - min(reach)), 3.4 / points[-1][0][1]
    spots = [(x * width, y * height) for (x, y), _, _ in points]
    right, left = max(reach) * width + 1.6, min(reach) * width
    scene.stroke((left, 0), (right, 0), arrows=1)
    scene.stroke((0, 0), (0, 4.0), arrows=1)
    scene.label((right, 0), axes[0], at.RIGHT)
    scene.label((0, 4.0), axes[1], at.ABOVE)
    scene.stroke((start * width, 0), *spots, moved(spots[-1], (1, 0), 1.2), pen=Pen.CURVE)
    for spot, (_, displacement, load) in reversed(list(zip(spots, points, strict=True))):
        scene.stroke((0, spot[1]), spot, (spot[0], 0), pen=Pen.GUIDE)
        scene.shapes.append(Disc(spot, 0.05, Pen.CURVE, filled=True))
        scene.label((0, spot[1]), load, at.LEFT, optional=True)
        scene.label((spot[0], 0), displacement, at.BELOW, optional=True)
    if rest:
        end = (rest[0] * width, 0)
        scene.stroke(spots[-1], end, pen=Pen.LOAD, arrows=1)
        scene.label(end, rest[1], at.BELOW, at.ABOVE_LEFT, at.ABOVE_RIGHT, pen=Pen.LOAD, optional=True)
    return scene
