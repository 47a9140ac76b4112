"""The kinematic method: the work equation of each mechanism, and the least of their loads."""

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import is_negative, product, times, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.plasticity.mechanisms.candidates import candidates
from rdm_symbolic.mechanics.plasticity.mechanisms.limit import Limit
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import Mechanism
from rdm_symbolic.mechanics.plasticity.mechanisms.snapshot import Snapshot
from rdm_symbolic.mechanics.plasticity.mechanisms.virtual_motion import VirtualMotion
from rdm_symbolic.mechanics.plasticity.working import figures
from rdm_symbolic.mechanics.plasticity.working.critical_forces import CriticalForces, described
from rdm_symbolic.mechanics.plasticity.working.least import least
from rdm_symbolic.mechanics.plasticity.working.static_check import static_check
from rdm_symbolic.mechanics.plasticity.yielding.layout import Layout
from rdm_symbolic.mechanics.plasticity.yielding.trial import Trial
from rdm_symbolic.model.structure import Freedom

_NUMERALS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


def kinematic(critical: CriticalForces, layout: Layout, limit: Limit, trial: Trial) -> Snapshot:
    work, tried = critical.work, candidates(layout, limit.mechanism, trial)
    written = critical.mechanisms
    if not written:
        work.say("plastic-kinematic", load=critical.load, fixed=layout.has_fixed_loads)
    for mechanism in tried:
        if all(mechanism != other for other, _ in written):
            written.append(
                (mechanism, _work_equation(critical, layout, mechanism, _numeral(len(written)), trial))
            )
    rank = [mechanism for mechanism, _ in written].index(limit.mechanism)
    if len(written) > 1:
        ties = [
            _numeral(n)
            for n, (other, _) in enumerate(written)
            if n != rank and is_zero(other.load - limit.mechanism.load)
        ]
        work.say("plastic-governing", numeral=_numeral(rank), load=written[rank][1].name, ties=ties)
    return static_check(critical, layout, limit, written[rank][1])


def _numeral(rank: int) -> str:
    return "X" * ((rank + 1) // 10) + _NUMERALS[(rank + 1) % 10]


def _work_equation(
    critical: CriticalForces, layout: Layout, mechanism: Mechanism, numeral: str, trial: Trial
) -> Line:
    work, hinges = critical.work, mechanism.hinges
    turns = any(hinge.site.freedom.is_rotation for hinge in hinges)
    angle = work.unused("omega", "psi") if layout.has_arcs else "theta"  # θ runs along an arc
    amplitude = Named(angle if turns else work.unused("delta", "Delta"), positive=True)
    sites = [hinge.site for hinge in mechanism.placed if hinge.site.is_inside]
    inside = dict(zip(mechanism.places, sites, strict=False))
    distances = list(inside) or [Measured(work.tidy(site.offset), site.path.piece.unit) for site in sites]
    motion = VirtualMotion(layout, hinges, mechanism.rotations)
    with work.assuming(*(site.path.extent - distance for distance, site in inside.items())):
        sizes = [work.tidy(h.sign * r * amplitude) for h, r in zip(hinges, mechanism.rotations, strict=True)]
        work.say(
            "plastic-mechanism",
            figure=figures.mechanism(layout, mechanism, sizes),
            numeral=numeral,
            kind=_kind(layout, mechanism, motion, trial),
            free=[
                (s.name, d, s.path.member.start, s.path.turn) for s, d in zip(sites, distances, strict=True)
            ],
            searched=bool(sites) and not inside,
            amplitude=amplitude,
            turns=turns,
            **described(hinges),
        )
        terms = [_work_of(critical, amount, moved * amplitude) for amount, moved in motion.of_loads()]
        outer = work.follow(Named("W_ext", real=True), total(*terms))
        limits = [Measured(work.tidy(h.site.limit), h.site.freedom.force_dimension.si) for h in hinges]
        spent = map(times, limits, sizes)
        inner = work.follow(Named("W_p", real=True), total(*spent))
        equation = work.equate(outer.name, inner.name, [outer, inner])
        line = critical.root(
            Named(f"{critical.load.name}^#{numeral}", positive=True), equation, critical.load
        )
    work.say("plastic-works", outer, inner, spread=bool(layout.solver.state.applied.densities))
    work.say("plastic-work-equation", equation, line)
    return least(critical, line, inside, critical.unit(critical.load)) if inside else line


def _work_of(critical: CriticalForces, amount: sp.Expr, moved: sp.Expr) -> sp.Expr:
    """The size of the load, times how far it moves its own way."""
    load, way = critical.work.tidy(amount), critical.work.tidy(moved)
    if is_negative(load):
        load, way = critical.work.tidy(-amount), critical.work.tidy(-moved)
    if is_negative(way):
        return product(-1, times(load, critical.work.tidy(-way)))
    return times(load, way)


def _kind(layout: Layout, mechanism: Mechanism, motion: VirtualMotion, trial: Trial) -> str:
    """The usual name, for the mechanisms of a frame."""
    frame = layout.frame
    if any(hinge.site.freedom is not Freedom.THETA for hinge in mechanism.hinges):
        return ""
    if len({hinge.site.name for hinge in mechanism.hinges}) == 1 and len(mechanism.hinges) > 1:
        return "joint"
    if frame.structure.straight or layout.has_arcs:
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
