"""The static theorem: forces in equilibrium that exceed no limit make the load of a mechanism exact."""

from collections.abc import Sequence
from contextlib import suppress

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import value_at
from rdm_symbolic.algebra.analysis.roots import zeros
from rdm_symbolic.algebra.atoms import ZERO, Approximate, Named, X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line, measured
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.plasticity.mechanisms.limit import Limit, binding
from rdm_symbolic.mechanics.plasticity.mechanisms.snapshot import Snapshot
from rdm_symbolic.mechanics.plasticity.working import figures
from rdm_symbolic.mechanics.plasticity.working.critical_forces import CriticalForces
from rdm_symbolic.mechanics.plasticity.yielding.harmonic import angles_of, harmonic
from rdm_symbolic.mechanics.plasticity.yielding.layout import Layout, Span
from rdm_symbolic.mechanics.plasticity.yielding.surds import rationalised


def static_check(critical: CriticalForces, layout: Layout, limit: Limit, bound: Line) -> Snapshot:
    work, loading, hinges = critical.work, layout.growing, limit.mechanism.placed
    work.say("plastic-static-check", load=bound.name)
    critical.open(layout)
    now = work.line(loading.load, bound.name, uses=[bound])
    at = {loading.load: bound.value}
    wanted = [(hinge.site, hinge.sign * hinge.site.limit) for hinge in binding(hinges)]
    equations = [
        Line(
            None,
            (work.tidy(work.resolve(label, source).xreplace(at)), work.tidy(value)),
            Kind.EQUATION,
            (*source, bound, now),
            law=(label, value),
            given=work.given,
        )
        for site, value in (*wanted, *limit.chosen)
        for label, source in [(critical.label(site), critical.source(site, loading))]
    ]
    equations += [work.equation(idle, ZERO) for idle in limit.idle]
    known = [measured(line, critical.unit(line.name)) for line in work.solve(equations, layout.redundants)]
    work.say(
        "plastic-static-equations",
        now,
        *equations,
        *known,
        open=bool(known),
        chosen=[site.name for site, _ in limit.chosen],
        idle=list(limit.idle),
    )
    lines = (bound, now, *known)
    forces = critical.at_sites(layout, lines)
    if new := critical.unwritten(forces):
        work.say("plastic-forces", *new, bars=layout.has_bars_only, others=False)
    for span in layout.spans:
        _along(critical, span, critical.source(span, loading), lines)
    line = work.line(
        critical.load_name("L"),
        bound.name,
        bound.members[-1],
        kind=Kind.BOUND,
        uses=[bound, *forces],
        law=critical.margins(layout, forces),
    )
    forced = eliminate([site.force.xreplace(at) - value for site, value in wanted], layout.redundants).solved
    snapshot = Snapshot(layout, line, lines, hinges, None, forced)
    for key, figure in figures.diagrams(snapshot):
        work.say("plastic-diagram", figure=figure, function=key, load=bound.name)
    work.say("plastic-exact", line)
    return snapshot


def _along(critical: CriticalForces, span: Span, source: Sequence[Line], lines: Sequence[Line]) -> None:
    """The force along a span, and its summits where their places can be told."""
    work, label, unit, piece = (
        critical.work,
        critical.label(span),
        span.freedom.force_dimension.si,
        span.path.piece,
    )
    function = critical.evaluated(label, label, [*source, *lines], unit)
    places, summits = _summits(span, function.value, work.facts), []
    for rank, place in enumerate(places or ()):
        where = Named(f"{piece.coordinate.name}_{rank}", real=True)
        slope = function.value.diff(X).xreplace({X: where})
        root = work.line(where, Measured(work.tidy(place), piece.unit), kind=Kind.ROOT, law=(slope,))
        value = Measured(work.tidy(rationalised(value_at(function.value, X, place, work.facts))), unit)
        summits += [root, work.line(label.moved(where), value, kind=Kind.SUBSTITUTION, uses=[function, root])]
    work.say(
        "plastic-span-check",
        function,
        *summits,
        member=span.path.name,
        summits=len(places or ()),
        monotone=places == [],
    )


def _summits(span: Span, force: sp.Expr, facts: Facts) -> list[sp.Expr] | None:
    """None where the facts do not place them."""
    piece, wave = span.path.piece, harmonic(force) if span.path.turn else None
    if is_zero(force.diff(X)):
        return []
    with suppress(RdmError):
        if not wave:
            return zeros(force.diff(X), piece.lower, piece.upper, facts)
        tangent = sp.zoo if facts.decide(wave[1]) == 0 else cancel(facts.unaliased(wave[2] / wave[1]))
        if not tangent.free_symbols:
            inside = [a for a in angles_of(tangent) if facts.decide(a) > 0 < facts.decide(piece.upper - a)]
            return [
                Approximate(evaluate(a)) if a.has(sp.atan) and not tangent.is_Rational else a for a in inside
            ]
    return None
