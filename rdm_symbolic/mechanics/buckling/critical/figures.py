"""The structure in its deformed position, and its modes."""

from math import hypot

from rdm_symbolic.algebra.atoms import mp
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.scene import XY, Pen, Scene
from rdm_symbolic.mechanics.buckling.equations.stability import Stability, State
from rdm_symbolic.mechanics.buckling.members.segments import Segment
from rdm_symbolic.mechanics.figures.frame_supports import supports
from rdm_symbolic.mechanics.figures.view import View, alignment, moved, sides_towards, unit
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.model.structure import IN_PLANE, Freedom

_AMPLITUDE = 0.6


def _displacement(stability: Stability, state: State, segment: Segment, share: float) -> XY:
    axial, point = stability.shapes.of[segment].axial, state.point
    across, along = stability.deflection(state, segment, mp.mpf(share)), point[axial[0]] if axial else 0
    if segment.extension is not None:
        along += share * evaluate(axial[1] * segment.length / segment.extension, point)
    x, y = (float(evaluate(component, point)) for component in segment.parts[0][0].axes[0][:2])
    return moved((float(along) * x, float(along) * y), (-y, x), float(across))


def buckled_shape(stability: Stability, rank: int, sense: int = 1, loaded: bool = False) -> Scene:
    """With `loaded`, the forces that compress it stand at the points where they have moved to."""
    skeleton, state = stability.skeleton, stability.state(rank)
    frame = Frame(skeleton.structure, IN_PLANE, stability.work)
    view = View(frame, 8.0, 3.2)
    steps = 16 + 8 * min(rank, 8) if len(skeleton.segments) < 3 else 12 + 2 * rank
    moves = {
        s: [_displacement(stability, state, s, k / steps) for k in range(steps + 1)]
        for s in skeleton.segments
    }
    gain = sense * _AMPLITUDE / max(hypot(*move) for own in moves.values() for move in own)
    view.members(Pen.GUIDE)
    supports(view, frame.restraints, labelled=False)
    places: dict[str, XY] = {}
    for segment, own in moves.items():
        start, end = view.node(segment.start), view.node(segment.end)
        chord = moved(end, start, -1)
        line = [moved(moved(start, chord, k / steps), move, gain) for k, move in enumerate(own)]
        view.scene.stroke(*line, pen=Pen.DEFLECTED)
        for path, offset in segment.parts:
            for name in (path.member.start, path.member.end):
                place = path.coordinate_of(name) + offset - segment.piece.lower
                places[name] = line[round(steps * float(evaluate(place / segment.length, state.point)))]
    if loaded:
        _loads(view, stability, places)
    if loaded and skeleton.is_column:
        segment, k = max(
            ((s, k) for s in moves for k in range(2, steps - 1)), key=lambda p: hypot(*moves[p[0]][p[1]])
        )
        foot = moved(
            view.node(segment.start), moved(view.node(segment.end), view.node(segment.start), -1), k / steps
        )
        view.scene.stroke(foot, tip := moved(foot, moves[segment][k], gain), pen=Pen.THIN, arrows=1)
        sides = sides_towards(unit(moved(tip, foot, -1)), 3)
        view.scene.label(tip, Of(skeleton.plane.deflection.displacement, segment.piece.coordinate), *sides)
    view.names(optional=True)
    return view.scene


def _loads(view: View, stability: Stability, places: dict[str, XY]) -> None:
    skeleton = stability.skeleton
    shown = [f for f in (Freedom.U, Freedom.V) if not (skeleton.is_column and f is skeleton.across)]
    aside = (0.0, 1.0) if skeleton.across is Freedom.V else (1.0, 0.0)
    for load in (load for load in skeleton.structure.point_loads if load.freedom in shown):
        sign, magnitude = view.sense(load.value)
        way = (float(sign), 0.0) if load.freedom is Freedom.U else (0.0, float(sign))
        at, ahead = places[load.point], alignment(view.away(load.point), way) > 0.5
        if skeleton.is_column and len(view.leaving(load.point)) > 1:
            at = moved(at, aside, 0.22)
        far = moved(at, way, 1.0 if ahead else -1.0)
        view.scene.stroke(*((at, far) if ahead else (far, at)), pen=Pen.LOAD, arrows=1)
        sides = sides_towards(unit(moved(moved(far, at, -1), aside, 0.5)), 4)
        view.scene.label(far, Measured(magnitude, "N"), *sides, pen=Pen.LOAD, flat=True)
