"""One displacement at each event and after unloading, and the curve that they make with the load."""

from collections.abc import Iterator

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.mechanics.figures.drawing import Drawing
from rdm_symbolic.mechanics.plasticity import figures
from rdm_symbolic.mechanics.plasticity.gauges import Gauge
from rdm_symbolic.mechanics.plasticity.layout import Layout
from rdm_symbolic.mechanics.plasticity.mechanism import Mechanism
from rdm_symbolic.mechanics.plasticity.readings import Readings
from rdm_symbolic.mechanics.plasticity.snapshot import Snapshot
from rdm_symbolic.mechanics.plasticity.step_by_step import StepByStep
from rdm_symbolic.mechanics.plasticity.virtual_motion import VirtualMotion
from rdm_symbolic.model.quantities import Field, Place
from rdm_symbolic.model.structure import Freedom


def telling_displacements(layout: Layout, mechanism: Mechanism) -> Iterator[Field]:
    """Those that the mechanism moves: under a growing point load, at some point, or in the middle of a span."""
    frame, load = layout.frame, layout.growing.load
    motion = VirtualMotion(
        layout, mechanism.placed, [r.xreplace(mechanism.places) for r in mechanism.rotations]
    )
    drawing = Drawing(frame.work)
    for applied, (_, moved) in zip(frame.structure.point_loads, motion.of_loads(), strict=False):
        if applied.value.has(load) and moved != 0 and applied.freedom is not Freedom.THETA:
            yield Field(applied.freedom, False, Place(applied.point))
    shifts = [
        (abs(drawing.number(shift)), Field(Freedom(axis), False, Place(point.name)))
        for point in frame.structure.points
        for axis, shift in enumerate(motion.of_point(point.name))
        if frame.work.facts.sign(shift) != 0
    ]
    yield from [max(shifts, key=lambda pair: pair[0])[1]] if shifts else []
    for path in (hinge.site.path for hinge in mechanism.placed if hinge.site.is_inside):
        freedom = max((Freedom.U, Freedom.V), key=lambda one: abs(drawing.number(path.axes[1][one])))
        middle = (path.piece.lower + path.piece.upper) / 2
        yield Field(
            freedom, False, Place(abscissa=middle, member=None if frame.structure.straight else path.name)
        )
    if Freedom.THETA_X in frame.freedoms:
        held = [support.point for support in frame.structure.supports]
        yield from (
            Field(Freedom.THETA_X, False, Place(p.name)) for p in frame.structure.points if p.name not in held
        )


def load_curve(readings: Readings, gauge: Gauge, unit: str, steps: StepByStep, collapse: Snapshot) -> None:
    work, ledger = readings.work, readings.ledger
    snapshots = [*steps.snapshots[:-1], collapse]
    tags = [
        *(snapshot.load.name.name.rpartition("_")[2].rpartition(",")[2] for snapshot in snapshots[:-1]),
        "L",
    ]
    lines = [readings.at(gauge, snapshot, tag, unit) for snapshot, tag in zip(snapshots, tags, strict=True)]
    if new := ledger.unwritten(lines):
        work.say(
            "plastic-at-events",
            *new,
            name=gauge.name,
            loads=[s.load.name for s, line in zip(snapshots, lines, strict=True) if line in new],
        )
    rest = readings.residual(gauge, collapse, unit)
    with figures.in_this_case(work):
        drawing = Drawing(work)
    assert gauge.weight and collapse.plastic is not None
    kinks = (
        gauge.weight(site) * steps.origin.get(site.plastic, 0)
        for site in collapse.plastic
        if site.plastic in steps.origin
    )
    start = readings.formula(gauge).xreplace(steps.origin | {ledger.load: sp.S.Zero}) + sp.Add(*kinks)
    start, *reached, left = (
        float(drawing.number(value)) for value in (start, *(line.value for line in (*lines, rest)))
    )
    if not (sign := (reached[-1] > start) - (reached[-1] < start)):
        return
    points = [
        ((sign * x, float(drawing.number(snapshot.load.value))), sign * _short(line.name), snapshot.load.name)
        for x, snapshot, line in zip(reached, snapshots, lines, strict=True)
    ]
    figure = figures.curve(
        points, sign * start, (sign * left, sign * _short(rest.name)), (sign * gauge.name, ledger.load)
    )
    work.say("plastic-curve", figure=figure, typical=drawing.is_typical)


def _short(name: sp.Expr) -> sp.Expr:
    return Named(name.function.partition("^")[0])
