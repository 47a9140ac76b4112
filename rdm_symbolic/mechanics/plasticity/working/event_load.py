"""The load at which the next sections yield, written from the forces of the stage."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.plasticity.mechanisms.events import Event
from rdm_symbolic.mechanics.plasticity.working.critical_forces import CriticalForces, described
from rdm_symbolic.mechanics.plasticity.working.least import least
from rdm_symbolic.mechanics.plasticity.yielding.layout import Layout, Loading


def event_load(
    critical: CriticalForces,
    layout: Layout,
    name: sp.Expr,
    event: Event,
    loading: Loading,
    values: Sequence[Line],
    first_fibre: bool,
) -> Line:
    """`values` are the redundants during the stage."""
    work, factor = critical.work, loading.factor
    hinge = min(event.hinges, key=lambda hinge: hinge.site.is_inside)
    site, limit = hinge.site, hinge.sign * hinge.site.limit
    arguments = {**described(event.hinges), "first_fibre": first_fibre, "load": factor}
    if not site.is_inside:
        force = critical.force(site, loading, values)
        equation = work.equate(force.name, limit, [force])
        line = critical.root(name, equation, factor)
        work.say("plastic-event", equation, line, **arguments)
    else:
        span = next(s for s in layout.spans if (s.path, s.freedom) == (site.path, site.freedom))
        function, distance = (
            critical.force(span, loading, values),
            layout.distance(site.path, site.name),
        )
        work.say(
            "plastic-span",
            *critical.unwritten([function]),
            member=site.path.name,
            shown=function,
            written=work.step_of(function) is not None,
        )
        with work.assuming(site.path.extent - distance):
            label = function.name.moved(site.path.piece.lower + distance, site.name)
            equation = work.equate(label, limit, [function])
            formula = critical.root(name, equation, factor)
        work.say(
            "plastic-event-inside",
            equation,
            formula,
            at=site.name,
            distance=distance,
            start=site.path.member.start,
            arc=site.path.turn,
        )
        line = least(critical, formula, {distance: site}, critical.unit(factor))
    for other in (h.site for h in event.hinges if h.site.is_inside and h is not hinge):
        distance = layout.distance(other.path, other.name)
        place = work.line(distance, Measured(work.tidy(other.offset), other.path.piece.unit))
        work.say(
            "plastic-also-inside",
            place,
            at=other.name,
            start=other.path.member.start,
            arc=other.path.turn,
        )
    return line
