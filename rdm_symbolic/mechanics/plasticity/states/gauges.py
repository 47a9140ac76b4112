"""The gauges of a reaction, an internal force or a displacement, wherever it is asked for."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.elasticity.frames.values import MARKS, jumps, paths_of
from rdm_symbolic.mechanics.plasticity.states import displacements
from rdm_symbolic.mechanics.plasticity.states.gauge import Gauge
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.model.quantities import Field, Place, Reaction
from rdm_symbolic.model.structure import Freedom


def gauges(solver: FrameSolver, quantity: Reaction | Field, varies: bool) -> list[Gauge]:
    """One, or for a function one on each member."""
    if isinstance(quantity, Reaction):
        return [_reaction(solver, quantity)]
    if not isinstance(quantity.where, Place):
        if not quantity.is_force:
            raise beyond_limit("beyond-elasticity-displacement-given", quantity=quantity.name)
        return [
            _force(solver, path, quantity.freedom, X if varies else None)
            for path in paths_of(solver, quantity.where)
        ]
    place, path = _located(solver, quantity.where)
    if not quantity.is_force:
        return [
            displacements.between_points(solver, path, quantity, place.abscissa)
            if path
            else displacements.at_a_point(solver, quantity.freedom, place)
        ]
    if path:
        return [_force(solver, path, quantity.freedom, place.abscissa)]
    point, paths = place.point or "", solver.frame.ends_at(place)
    mark = point + MARKS[place.side * (not place.member)]
    found = [_force(solver, path, quantity.freedom, path.coordinate_of(point), mark) for path in paths]
    values = [solver.work.resolve(gauge.law, gauge.uses) for gauge in found]
    if not found or any(not is_zero(solver.work.tidy(value - values[0])) for value in values):
        raise jumps(quantity.name, point, solver.frame.ends_at(Place(point)), solver.frame.structure.straight)
    return found[:1]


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
    raise bad_input("place-not-structure")


def _reaction(solver: FrameSolver, quantity: Reaction) -> Gauge:
    shares = solver.released.shares(quantity)
    law = total(*(product(unknown, solver.work.tidy(share)) for unknown, share in shares.items()))
    uses = tuple(line for unknown in shares if (line := solver.state.unknown(unknown)))
    return Gauge(solver.frame.reaction(quantity.point, quantity.freedom), law, uses)


def _force(solver: FrameSolver, path: Path, freedom: Freedom, at: sp.Expr | None, point: str = "") -> Gauge:
    """Without `at`, the one force of a bar."""
    frame, bar = solver.frame, solver.frame.bars.get(path.name)
    name = bar if at is None else solver.state.label(path, freedom, at, point)
    if freedom not in frame.freedoms or (bar and freedom is not Freedom.U):
        return Gauge(name, ZERO, path=path)
    line = solver.state.unknown(bar) if bar else solver.state.force(path, freedom)
    return Gauge(name, bar or name, (line,) if line else (), path=path)
