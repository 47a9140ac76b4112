"""A reaction, a force or a displacement as a law in the load, the redundants and the plastic deformations."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import InputError, LimitError
from rdm_symbolic.mechanics.energy.deformation import work_of
from rdm_symbolic.mechanics.energy.solver import FrameSolver
from rdm_symbolic.mechanics.energy.values import MARKS, jumps, paths_of
from rdm_symbolic.mechanics.frames.frame import Push
from rdm_symbolic.mechanics.frames.paths import Path
from rdm_symbolic.mechanics.plasticity.layout import Site
from rdm_symbolic.mechanics.statics.split import reaction_symbol
from rdm_symbolic.model.quantities import Field, Place, Reaction
from rdm_symbolic.model.structure import Freedom


@dataclass(frozen=True, eq=False)
class Gauge:
    """`weight` is what a unit plastic deformation at a site adds; only displacements have one."""

    name: sp.Expr
    law: sp.Expr
    uses: tuple[Line, ...] = ()
    weight: Callable[[Site], sp.Expr] | None = None
    drift: sp.Expr = ZERO
    path: Path | None = None


def gauges(solver: FrameSolver, quantity: Reaction | Field, varies: bool) -> list[Gauge]:
    """One, or for a function one on each member."""
    if isinstance(quantity, Reaction):
        return [_reaction(solver, quantity)]
    if not isinstance(quantity.where, Place):
        if not quantity.is_force:
            raise LimitError(
                "beyond elasticity, a displacement is given at one place",
                f"write {quantity.name}(B), at a point",
            )
        return [
            _force(solver, path, quantity.freedom, X if varies else None)
            for path in paths_of(solver, quantity.where)
        ]
    place, path = _located(solver, quantity.where)
    if not quantity.is_force:
        return [
            _inside(solver, path, quantity, place.abscissa)
            if path
            else _displacement(solver, quantity.freedom, place)
        ]
    if path:
        return [_force(solver, path, quantity.freedom, place.abscissa)]
    point, paths = place.point or "", solver.frame.ends_at(place)
    mark = point + MARKS[place.side * (not place.member)]
    found = [_force(solver, path, quantity.freedom, path.coordinate_of(point), mark) for path in paths]
    values = [solver.work.resolve(gauge.law, gauge.uses) for gauge in found]
    if not found or any(not is_zero(solver.work.tidy(value - values[0])) for value in values):
        raise _jumps(solver, quantity.name, point)
    return found[:1]


def _jumps(solver: FrameSolver, name: str, point: str) -> InputError:
    return jumps(name, point, solver.frame.ends_at(Place(point)), solver.frame.structure.straight)


def _located(solver: FrameSolver, place: Place) -> tuple[Place, Path | None]:
    """A point, or else the member that an abscissa lies inside."""
    if place.abscissa is None:
        return place, None
    paths = [solver.frame.paths[place.member]] if place.member else list(solver.frame.paths.values())
    for path in paths:
        before, after = (
            solver.work.facts.decide(place.abscissa - end) for end in (path.piece.lower, path.piece.upper)
        )
        if before == 0 or after == 0:
            return Place(path.member.end if before else path.member.start, member=place.member), None
        if before > 0 > after:
            return place, path
    raise InputError("that place is not on the structure", "give one between the ends")


def _reaction(solver: FrameSolver, quantity: Reaction) -> Gauge:
    here = [
        hold.push for hold in solver.released.holds if hold.push.point == quantity.point and not hold.datum
    ]
    shares = {push.value: (*push.force, *push.couple)[quantity.freedom] for push in here}
    law = total(*(product(unknown, solver.work.tidy(share)) for unknown, share in shares.items()))
    uses = tuple(line for unknown in shares if law.has(unknown) and (line := solver.state.unknown(unknown)))
    return Gauge(reaction_symbol(solver.work, quantity.point, quantity.freedom), law, uses)


def _force(solver: FrameSolver, path: Path, freedom: Freedom, at: sp.Expr | None, point: str = "") -> Gauge:
    """Without `at`, the one force of a bar."""
    frame, bar = solver.frame, solver.frame.bars.get(path.name)
    name = bar if at is None else solver.state.label(path, freedom, at, point)
    if freedom not in frame.freedoms or (bar and freedom is not Freedom.U):
        return Gauge(name, ZERO, path=path)
    line = solver.state.unknown(bar) if bar else solver.state.force(path, freedom)
    return Gauge(name, bar or name, (line,) if line else (), path=path)


def _displacement(solver: FrameSolver, freedom: Freedom, place: Place) -> Gauge:
    """The unit-load equation: the elastic strains give a line, and each hinge adds its own work."""
    frame, work, point = solver.frame, solver.work, place.point or ""
    turns = freedom is Freedom.THETA
    mark = point + MARKS[place.side * (turns and not place.member)]
    name = Of(freedom.displacement + f"^{place.member}" * bool(place.member and turns), ZERO, point=mark)
    if freedom not in frame.freedoms:
        return Gauge(name, ZERO, weight=lambda site: ZERO)
    if turns and place.member in frame.bars:
        raise InputError("the rotation of a bar is not given", "ask for the translations of its ends")
    member = (place.member or frame.turning_member(point, freedom, place.side, "")) if turns else None
    if turns and not member and len(meeting := frame.meeting(point)) == 1:
        member = meeting[0].name
    probe = Push.along(point, freedom, ONE, member=member)
    solver.deformation.write(solver.state)
    work.say("plastic-displacement", name=name)
    virtual = solver.unit_state(probe)
    law, uses = work_of(solver.deformation.spots, virtual, solver.state)
    line = solver.deformation.follow(_elastic(name), law, [*uses, *solver.vanished])
    work.say("plastic-unit-load", line, results_only=len(law.args) > 6 and not law.is_Mul, name=name)

    def weight(site: Site) -> sp.Expr:
        path = site.path
        if path.name in frame.bars:
            force = virtual.unknown(frame.bars[path.name])
            return force.value if force else ZERO
        if turns and site.name == point and not member:
            raise _jumps(solver, freedom.displacement, point)
        found = virtual.peek(path, site.freedom).value.xreplace({X: site.coordinate})
        if site.name == point and path.name == member:  # the hinge lies between the joint and the unit couple
            found += 1 if point == path.member.start else -1
        return found

    return Gauge(name, line.name, (line,), weight, solver.drift(probe))


def _elastic(name: Of) -> Of:
    return Of(name.function.partition("^")[0] + "^el", name.at, point=name.point)


def _inside(solver: FrameSolver, path: Path, field: Field, at: sp.Expr) -> Gauge:
    """From the chord of the member, by a unit force on that member alone, simply supported."""
    work, frame, freedom, (lower, upper) = (
        solver.work,
        solver.frame,
        field.freedom,
        (path.piece.lower, path.piece.upper),
    )
    spots = [spot for spot in solver.deformation.spots if spot.along and spot.along[0] is path]
    others = [spot for spot in spots if spot.along and spot.along[1] is not Freedom.THETA]
    if (
        path.turn
        or freedom not in (Freedom.U, Freedom.V)
        or any(
            spot.along
            and path.axes[spot.along[1] % 3][freedom] != 0
            and spot.effect in frame.structure.effects
            for spot in others
        )
    ):
        raise LimitError(
            f"beyond elasticity, {field.name} is given at the points of the structure", "add a point there"
        )
    name = Of(freedom.displacement + f"^{path.name}" * (not frame.structure.straight), at)
    shares = {path.member.start: (upper - at) / path.length, path.member.end: (at - lower) / path.length}
    ends = [
        (work.tidy(share), _displacement(solver, freedom, Place(point)))
        for point, share in shares.items()
        if not any(_is_still(solver, point, freedom))
    ]
    across, variable = path.axes[1][freedom], path.piece.coordinate

    def moment(place: sp.Expr, is_before: bool) -> sp.Expr:
        near, far = (place, at) if is_before else (at, place)
        return work.tidy(-across * (near - lower) * (upper - far) / path.length)

    terms, uses = (
        [product(share, end.law) for share, end in ends],
        [line for _, end in ends for line in end.uses],
    )
    for spot in (spot for spot in spots if spot not in others and across != 0):
        force, lines = spot.force(solver.state)
        strain = total(product(force, spot.flexibility), spot.free).xreplace({X: variable})
        uses += lines
        terms += [
            sp.Integral(product(strain, moment(variable, bounds[0] == lower)), (variable, *bounds))
            for bounds in ((lower, at), (at, upper))
        ]
    line = work.follow(_elastic(name), total(*terms), [*uses, *solver.vanished])
    work.say("plastic-chord", line, member=path.name, name=name, moving=bool(ends))

    def weight(site: Site) -> sp.Expr:
        own = site.path is path and site.is_inside and site.freedom is Freedom.THETA
        kink = moment(site.at, work.facts.decide(at - site.at) >= 0) if own else ZERO
        return kink + sp.Add(*(share * end.weight(site) for share, end in ends if end.weight))

    return Gauge(name, line.name, (line,), weight, sp.Add(*(share * end.drift for share, end in ends)))


def _is_still(solver: FrameSolver, point: str, freedom: Freedom) -> Iterable[bool]:
    return (
        (hold.push.point, hold.freedom, hold.stiffness, hold.imposed) == (point, freedom, None, 0)
        for hold in solver.frame.holds
    )
