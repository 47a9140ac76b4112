"""One displacement at each event and after unloading, and the curve that they make with the load."""

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.mechanics.figures.drawing import Drawing
from rdm_symbolic.mechanics.plasticity.mechanisms.snapshot import Snapshot
from rdm_symbolic.mechanics.plasticity.states.gauge import Gauge
from rdm_symbolic.mechanics.plasticity.states.readings import Readings
from rdm_symbolic.mechanics.plasticity.working import figures
from rdm_symbolic.mechanics.plasticity.working.step_by_step import StepByStep


def load_curve(
    readings: Readings, gauge: Gauge, unit: str, steps: StepByStep, collapse: Snapshot, unloads: bool
) -> None:
    work, critical = readings.work, readings.critical
    snapshots = [*steps.snapshots[:-1], collapse]
    tags = [
        *(snapshot.load.name.name.rpartition("_")[2].rpartition(",")[2] for snapshot in snapshots[:-1]),
        "L",
    ]
    lines = [readings.at(gauge, snapshot, tag, unit) for snapshot, tag in zip(snapshots, tags, strict=True)]
    if new := critical.unwritten(lines):
        work.say(
            "plastic-at-events",
            *new,
            name=gauge.name,
            loads=[s.load.name for s, line in zip(snapshots, lines, strict=True) if line in new],
        )
    rest = readings.residual(gauge, collapse, unit) if unloads else lines[-1]
    with figures.in_this_case(work):
        drawing = Drawing(work)
    assert gauge.weight and collapse.plastic is not None
    kinks = (
        gauge.weight(site) * steps.origin.get(site.plastic, 0)
        for site in collapse.plastic
        if site.plastic in steps.origin
    )
    start = readings.formula(gauge).xreplace(steps.origin | {critical.load: sp.S.Zero}) + sp.Add(*kinks)
    start, *reached, left = (
        float(drawing.number(value)) for value in (start, *(line.value for line in (*lines, rest)))
    )
    if not (sign := (reached[-1] > start) - (reached[-1] < start)):
        return
    points = [
        (
            (sign * x, float(drawing.number(snapshot.load.value))),
            sign * Named(work.bare(line.name)),
            snapshot.load.name,
        )
        for x, snapshot, line in zip(reached, snapshots, lines, strict=True)
    ]
    end = (sign * left, sign * Named(work.bare(rest.name))) if unloads else None
    figure = figures.curve(points, sign * start, end, (sign * gauge.name, critical.load))
    work.say("plastic-curve", figure=figure, typical=drawing.is_typical, unloads=unloads)
