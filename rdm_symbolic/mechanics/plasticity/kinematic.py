"""The kinematic method: the work equation of each mechanism, the least load, and the static proof that it is exact."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.rational import cancel, coefficients, is_zero
from rdm_symbolic.algebra.written import is_negative, product, times, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line, measured
from rdm_symbolic.mechanics.plasticity import figures
from rdm_symbolic.mechanics.plasticity.candidates import candidates
from rdm_symbolic.mechanics.plasticity.layout import Layout
from rdm_symbolic.mechanics.plasticity.least import least
from rdm_symbolic.mechanics.plasticity.ledger import Ledger, described
from rdm_symbolic.mechanics.plasticity.limit import Limit, binding
from rdm_symbolic.mechanics.plasticity.mechanism import Mechanism
from rdm_symbolic.mechanics.plasticity.snapshot import Snapshot
from rdm_symbolic.mechanics.plasticity.trial import Trial
from rdm_symbolic.mechanics.plasticity.virtual_motion import VirtualMotion
from rdm_symbolic.model.structure import Freedom

_NUMERALS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


def kinematic(ledger: Ledger, layout: Layout, limit: Limit, trial: Trial) -> Snapshot:
    work, tried = ledger.work, candidates(layout, limit.mechanism, trial)
    written = ledger.mechanisms
    if not written:
        work.say("plastic-kinematic", load=ledger.load, fixed=layout.has_fixed_loads)
    for mechanism in tried:
        if all(mechanism != other for other, _ in written):
            written.append(
                (mechanism, _work_equation(ledger, layout, mechanism, _numeral(len(written)), trial))
            )
    rank = [mechanism for mechanism, _ in written].index(limit.mechanism)
    if len(written) > 1:
        ties = [
            _numeral(n)
            for n, (other, _) in enumerate(written)
            if n != rank and is_zero(other.load - limit.mechanism.load)
        ]
        work.say("plastic-governing", numeral=_numeral(rank), load=written[rank][1].name, ties=ties)
    return _static_check(ledger, layout, limit, written[rank][1], trial)


def _numeral(rank: int) -> str:
    return "X" * ((rank + 1) // 10) + _NUMERALS[(rank + 1) % 10]


def _work_equation(ledger: Ledger, layout: Layout, mechanism: Mechanism, numeral: str, trial: Trial) -> Line:
    work, hinges = ledger.work, mechanism.hinges
    turns = any(hinge.site.freedom.is_rotation for hinge in hinges)
    amplitude = Named("theta" if turns else work.unused("delta", "Delta"), positive=True)
    inside = dict(zip(mechanism.places, (h.site for h in hinges if h.site.is_inside), strict=True))
    motion = VirtualMotion(layout, hinges, mechanism.rotations)
    with work.assuming(*(site.path.length - distance for distance, site in inside.items())):
        sizes = [work.tidy(h.sign * r * amplitude) for h, r in zip(hinges, mechanism.rotations, strict=True)]
        work.say(
            "plastic-mechanism",
            figure=figures.mechanism(layout, mechanism, sizes),
            numeral=numeral,
            kind=_kind(layout, mechanism, motion, trial),
            free=[(site.name, distance, site.path.member.start) for distance, site in inside.items()],
            amplitude=amplitude,
            turns=turns,
            **described(hinges),
        )
        terms = [_work_of(ledger, amount, moved * amplitude) for amount, moved in motion.of_loads()]
        outer = work.follow(Named("W_ext", real=True), total(*terms))
        limits = [Measured(work.tidy(h.site.limit), h.site.freedom.force_dimension.si) for h in hinges]
        spent = map(times, limits, sizes)
        inner = work.follow(Named("W_p", real=True), total(*spent))
        equation = work.equate(outer.name, inner.name, [outer, inner])
        line = ledger.root(Named(f"{ledger.load.name}^#{numeral}", positive=True), equation, ledger.load)
    work.say("plastic-works", outer, inner, spread=bool(layout.solver.state.applied.densities))
    work.say("plastic-work-equation", equation, line)
    return least(ledger, line, mechanism.places, ledger.unit(ledger.load)) if inside else line


def _work_of(ledger: Ledger, amount: sp.Expr, moved: sp.Expr) -> sp.Expr:
    """The size of the load, times how far it moves its own way."""
    load, way = ledger.work.tidy(amount), ledger.work.tidy(moved)
    if is_negative(load):
        load, way = ledger.work.tidy(-amount), ledger.work.tidy(-moved)
    if is_negative(way):
        return product(-1, times(load, ledger.work.tidy(-way)))
    return times(load, way)


def _kind(layout: Layout, mechanism: Mechanism, motion: VirtualMotion, trial: Trial) -> str:
    """The usual name, for the mechanisms of a frame."""
    frame = layout.frame
    if any(hinge.site.freedom is not Freedom.THETA for hinge in mechanism.hinges):
        return ""
    if len({hinge.site.name for hinge in mechanism.hinges}) == 1 and len(mechanism.hinges) > 1:
        return "joint"
    if frame.structure.straight:
        return ""

    def ways(point: str) -> list[tuple[float, float]]:
        return [(trial(path.axes[0][0]), trial(path.axes[0][1])) for path in frame.meeting(point)]

    def is_corner(point: str) -> bool:
        return any(abs(a[0] * b[1] - a[1] * b[0]) > 1e-9 for a in ways(point) for b in ways(point))

    corners = [point.name for point in frame.structure.points if is_corner(point.name)]
    sways = any(trial(part.xreplace(mechanism.places)) for name in corners for part in motion.of_point(name))
    ends = (*corners, *(support.point for support in frame.structure.supports))
    sags = any(hinge.site.name not in ends for hinge in mechanism.hinges)
    return "combined" if sways and sags else "sway" if sways else "beam" if sags else ""


def _static_check(ledger: Ledger, layout: Layout, limit: Limit, bound: Line, trial: Trial) -> Snapshot:
    work, loading, hinges = ledger.work, layout.growing, limit.mechanism.placed
    work.say("plastic-static-check", load=bound.name)
    ledger.open(layout)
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
        for label, source in [(ledger.label(site), ledger.source(site, loading))]
    ]
    equations += [work.equation(idle, ZERO) for idle in limit.idle]
    known = [measured(line, ledger.unit(line.name)) for line in work.solve(equations, layout.redundants)]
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
    forces = ledger.at_sites(layout, lines)
    if new := ledger.unwritten(forces):
        work.say("plastic-forces", *new, bars=not layout.frame.beams, others=False)
    _spans(ledger, layout, lines, trial)
    line = work.line(
        ledger.load_name("L"),
        bound.name,
        bound.members[-1],
        kind=Kind.BOUND,
        uses=[bound, *forces],
        law=ledger.margins(layout, forces),
    )
    forced = eliminate([site.force.xreplace(at) - value for site, value in wanted], layout.redundants).solved
    snapshot = Snapshot(layout, line, lines, hinges, None, forced)
    for key, figure in figures.diagrams(snapshot):
        work.say("plastic-diagram", figure=figure, function=key, load=bound.name)
    work.say("plastic-exact", line)
    return snapshot


def _spans(ledger: Ledger, layout: Layout, lines: Sequence[Line], trial: Trial) -> None:
    """Under a distributed load: the force along the span and, for a parabola, its summit if that lies inside."""
    work = ledger.work
    for span in layout.spans:
        label, unit, piece = ledger.label(span), span.freedom.force_dimension.si, span.path.piece
        function = ledger.evaluated(label, label, [*ledger.source(span, layout.growing), *lines], unit)
        polynomial, summit, is_known = coefficients(function.value, X) or [], [], False
        if len(polynomial) == 3 and trial(polynomial[2]):
            place = cancel(-polynomial[1] / (2 * polynomial[2]))
            signs = [work.facts.sign(gap) for gap in (place - piece.lower, piece.upper - place)]
            is_known = 0 in signs or -1 in signs
            if signs == [1, 1]:
                where = Named(f"{piece.coordinate.name}_0", real=True)
                slope = function.value.diff(X).xreplace({X: where})
                summit = [work.line(where, Measured(work.tidy(place), "m"), kind=Kind.ROOT, law=(slope,))]
                value = Measured(work.tidy(function.value.xreplace({X: place})), unit)
                summit += [
                    work.line(label.moved(where), value, kind=Kind.SUBSTITUTION, uses=[function, *summit])
                ]
        work.say(
            "plastic-span-check",
            function,
            *summit,
            member=span.path.name,
            summit=bool(summit),
            monotone=is_known,
        )
