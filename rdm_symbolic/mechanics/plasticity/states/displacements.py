"""The gauge of a displacement: the work of a unit load on the elastic strains and on the hinges."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation import notation
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.mechanics.elasticity.energy.deformation import work_of
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.elasticity.frames.values import MARKS, jumps
from rdm_symbolic.mechanics.plasticity.states.gauge import Gauge
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection
from rdm_symbolic.mechanics.statics.actions import PointAction
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.model.quantities import Field, Place
from rdm_symbolic.model.structure import Freedom


def at_a_point(solver: FrameSolver, freedom: Freedom, place: Place) -> Gauge:
    """The unit-load equation: the elastic strains give a line, and each hinge adds its own work."""
    frame, work, point = solver.frame, solver.work, place.point or ""
    turns = freedom is Freedom.THETA
    mark = point + MARKS[place.side * (turns and not place.member)]
    name = work.function(
        notation.displacement(freedom, part=place.member or "" if turns else ""), ZERO, point=mark
    )
    if freedom not in frame.freedoms:
        return Gauge(name, ZERO, weight=lambda site: ZERO)
    if turns and place.member in frame.bars:
        raise bad_input("rotation-bar-not-given")
    member = (place.member or frame.turning_member(point, freedom, place.side, "")) if turns else None
    if turns and not member and len(meeting := frame.meeting(point)) == 1:
        member = meeting[0].name
    unit_action = PointAction.along(point, freedom, ONE, member=member)
    solver.deformation.write(solver.state)
    work.say("plastic-displacement", name=name)
    virtual = solver.unit_state(unit_action)
    law, uses = work_of(solver.deformation.terms, virtual, solver.state)
    line = solver.deformation.follow(
        work.relabelled(name, name.label.but(part="el")), law, [*uses, *solver.vanished]
    )
    work.say("plastic-unit-load", line, results_only=len(law.args) > 6 and not law.is_Mul, name=name)

    def weight(site: CriticalSection) -> sp.Expr:
        path = site.path
        if path.name in frame.bars:
            force = virtual.unknown(frame.bars[path.name])
            return force.value if force else ZERO
        if turns and site.name == point and not member:
            raise jumps(freedom.displacement, point, frame.ends_at(Place(point)), frame.structure.straight)
        found = virtual.peek(path, site.freedom).value.xreplace({X: site.coordinate})
        if site.name == point and path.name == member:  # the hinge lies between the joint and the unit couple
            found += 1 if point == path.member.start else -1
        return found

    return Gauge(name, line.name, (line,), weight, solver.released.drift(unit_action))


def between_points(solver: FrameSolver, path: Path, field: Field, at: sp.Expr) -> Gauge:
    """From the chord of the member, by a unit force on that member alone, simply supported."""
    work, frame, freedom, (lower, upper) = (
        solver.work,
        solver.frame,
        field.freedom,
        (path.piece.lower, path.piece.upper),
    )
    own = [term for term in solver.deformation.terms if term.along and term.along[0] is path]
    others = [term for term in own if term.along and term.along[1] is not Freedom.THETA]
    if (
        path.turn
        or freedom not in (Freedom.U, Freedom.V)
        or any(
            term.along
            and path.axes[term.along[1] % 3][freedom] != 0
            and term.effect in frame.structure.effects
            for term in others
        )
    ):
        raise beyond_limit("beyond-elasticity-given-points", field=field.name)
    name = solver.work.function(
        notation.displacement(freedom, part="" if frame.structure.straight else path.name), at
    )
    shares = {path.member.start: (upper - at) / path.length, path.member.end: (at - lower) / path.length}
    ends = [
        (work.tidy(share), at_a_point(solver, freedom, Place(point)))
        for point, share in shares.items()
        if not (restraint := frame.rigid_restraint(point, freedom)) or restraint.imposed != 0
    ]
    across, variable = path.axes[1][freedom], path.piece.coordinate

    def moment(place: sp.Expr, is_before: bool) -> sp.Expr:
        near, far = (place, at) if is_before else (at, place)
        return work.tidy(-across * (near - lower) * (upper - far) / path.length)

    terms, uses = (
        [product(share, end.law) for share, end in ends],
        [line for _, end in ends for line in end.uses],
    )
    for term in (term for term in own if term not in others and across != 0):
        force, lines = term.force(solver.state)
        strain = total(product(force, term.flexibility), term.free).xreplace({X: variable})
        uses += lines
        terms += [
            sp.Integral(product(strain, moment(variable, bounds[0] == lower)), (variable, *bounds))
            for bounds in ((lower, at), (at, upper))
        ]
    line = work.follow(
        work.relabelled(name, name.label.but(part="el")), total(*terms), [*uses, *solver.vanished]
    )
    work.say("plastic-chord", line, member=path.name, name=name, moving=bool(ends))

    def weight(site: CriticalSection) -> sp.Expr:
        own = site.path is path and site.is_inside and site.freedom is Freedom.THETA
        kink = moment(site.at, work.facts.decide(at - site.at) >= 0) if own else ZERO
        return kink + sp.Add(*(share * end.weight(site) for share, end in ends if end.weight))

    return Gauge(name, line.name, (line,), weight, sp.Add(*(share * end.drift for share, end in ends)))
