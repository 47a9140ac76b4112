"""Reactions, internal forces and displacements of a frame, as the quantities ask for them."""

from functools import partial

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import plain, product, total
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import InputError, bad_input
from rdm_symbolic.mechanics.chapter import Found
from rdm_symbolic.mechanics.elasticity.energy.bresse import along_a_member
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.results.extrema import Curve
from rdm_symbolic.mechanics.statics.actions import PointAction
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.model.quantities import Field, Place, Reaction, Stretch
from rdm_symbolic.model.structure import Freedom

MARKS = {-1: "-", 0: "", 1: "+"}


def reaction(solver: FrameSolver, quantity: Reaction, method: str | None) -> Line:
    work, freedom = solver.work, quantity.freedom
    name = solver.frame.reaction(quantity.point, freedom)
    shares = solver.released.shares(quantity)
    if not shares:
        return _zero(solver, name)
    settled = solver.settled(method)
    together = (
        h for h in solver.released.restraints if h.point == quantity.point or solver.frame.meeting(h.point)
    )
    settled.write_unknowns([restraint.value for restraint in together])
    lines = [line for unknown in shares if (line := settled.unknown(unknown))]
    if shares == {name: ONE}:
        return lines[0]
    total_name = work.symbol(name.label.but(spare=True)) if name in shares else name
    line = work.follow(
        total_name, total(*(product(unknown, work.tidy(share)) for unknown, share in shares.items())), lines
    )
    work.say("frame-projected", line)
    return line


def _zero(solver: FrameSolver, name: sp.Expr) -> Line:
    line = solver.work.line(name, ZERO)
    solver.work.say("frame-zero", line)
    return line


def paths_of(solver: FrameSolver, where: Stretch | None) -> list[Path]:
    structure, paths = solver.frame.structure, list(solver.frame.paths.values())
    if where is None:
        return paths
    if structure.straight:
        return paths[structure.index[where.start] : structure.index[where.end]]
    return [solver.frame.paths[where.start + where.end]]


def function(solver: FrameSolver, path: Path, field: Field, method: str | None) -> Line:
    frame, work, freedom = solver.frame, solver.work, field.freedom
    label = (
        solver.state.label(path, freedom)
        if field.is_force
        else work.function(notation.displacement(freedom), X, path.piece)
    )
    is_bar = path.name in frame.bars
    if freedom not in frame.freedoms or (field.is_force and is_bar and freedom is not Freedom.U):
        return solver.state.cached(label, lambda: _silent_zero(solver, label, is_bar))
    if not field.is_force:
        return along_a_member(
            solver, path, freedom, solver.settled(None), lambda action: _moved(solver, action, method)
        )
    forces = solver.forces(method)
    if not is_bar:
        return forces.force(path, freedom)

    def constant() -> Line:
        solver.settled(method).write_unknowns(list(frame.bars.values()))
        source = forces.unknown(frame.bars[path.name])
        assert source
        line = work.line(label, source.name, source.members[-1], uses=[source])
        _say_in_series(work, "frame-bar-constant", line)
        return line

    return forces.cached(label, constant)


def _silent_zero(solver: FrameSolver, label: Of, is_bar: bool) -> Line:
    line = solver.work.line(label, ZERO)
    _say_in_series(solver.work, "frame-bar-zero" if is_bar else "frame-zero", line)
    return line


def _say_in_series(work: Work, key: str, line: Line) -> None:
    """One sentence for them all."""
    follows = work.last_step.arguments.get("series") == key
    work.say("frame-bar" if follows else key, line, detail=True, series=key)


def _moved(solver: FrameSolver, action: PointAction, method: str | None) -> Line:
    freedom = action.freedom
    name = solver.work.function(
        notation.displacement(freedom, part=action.member or ""), ZERO, point=action.point
    )
    if not action.member and (restraint := solver.frame.rigid_restraint(action.point, freedom)):
        return solver.state.cached(name, partial(_held, solver, name, restraint.imposed))
    return solver.displacement(action, name, method)


def _held(solver: FrameSolver, name: Of, imposed: sp.Expr) -> Line:
    line = solver.work.line(name, imposed)
    solver.work.say("frame-held", line, at=name.point)
    return line


def curves(solver: FrameSolver, field: Field, method: str | None, as_curves: bool) -> Found:
    """The force in one bar is a plain value, unless it is wanted `as_curves`."""
    assert not isinstance(field.where, Place)
    paths = paths_of(solver, field.where)
    if (
        field.is_force
        and field.freedom is Freedom.U
        and field.where
        and paths[0].name in solver.frame.bars
        and not as_curves
        and Freedom.U in solver.frame.freedoms
    ):
        settled = solver.settled(method)
        settled.write_unknowns(list(solver.frame.bars.values()))
        return Found(
            settled.unknown(solver.frame.bars[paths[0].name])
            or _zero(solver, solver.frame.bars[paths[0].name])
        )
    found = [
        Curve(function(solver, path, field, method), path.piece, path.member.start, path.member.end)
        for path in paths
    ]
    if field.is_force or field.freedom not in solver.frame.freedoms:
        return Found(found)
    ends = (
        PointAction.along(end, field.freedom, ONE)
        for path in paths
        for end in (path.member.start, path.member.end)
    )
    return Found(
        found, next((drift for action in ends if (drift := solver.released.drift(action)) != 0), ZERO)
    )


def by_statics_alone(solver: FrameSolver, field: Field) -> Found | None:
    """A force in which no redundant takes part, so that an auxiliary problem need not find them."""
    frame, state, released = solver.frame, solver.state, solver.released
    if solver.is_begun or solver.is_in_decimals or not released.redundants or frame.bars or field.where:
        return None
    if not field.is_force or field.freedom not in frame.freedoms:
        return None
    solved = released.self_stress
    laws = (state.part(p).across(p, field.freedom) for p in frame.beams)
    if any(plain(law).xreplace(solved).has(*released.redundants) for law in laws):
        return None
    state.before_solving = solver.isolate
    return Found(
        [Curve(state.force(p, field.freedom), p.piece, p.member.start, p.member.end) for p in frame.beams]
    )


def value(solver: FrameSolver, field: Field, method: str | None) -> Found:
    frame, place = solver.frame, field.where
    assert isinstance(place, Place)
    if place.point is None:
        return Found(_between_points(solver, field, method))
    if not field.is_force:
        return _displacement(solver, field, place, method)
    paths = frame.ends_at(place)
    if not paths:
        raise bad_input("no-member-side", point=place.point, field=field.name)
    lines = [
        _at(
            solver,
            path,
            field,
            path.coordinate_of(place.point),
            place.point + MARKS[place.side * (not place.member)],
            method,
        )
        for path in paths
    ]
    if _differ(solver, lines):
        raise jumps(field.name, place.point, paths, frame.structure.straight)
    return Found(lines[0])


def _differ(solver: FrameSolver, lines: list[Line]) -> bool:
    """By more than the rounding of a profile's properties, which `tidy` takes out."""
    work = solver.work
    return any(not is_zero(work.tidy(work.facts.unaliased(line.value - lines[0].value))) for line in lines)


def jumps(name: str, point: str, paths: list[Path], straight: bool) -> InputError:
    choices = [f"{point}-", f"{point}+"] if straight else [f"{path.name}, {point}" for path in paths]
    return bad_input(
        "jumps-at-a-point", field=name, point=point, choices=[f"{name}({one})" for one in choices]
    )


def _at(solver: FrameSolver, path: Path, field: Field, at: sp.Expr, point: str, method: str | None) -> Line:
    source = function(solver, path, field, method)

    def make() -> Line:
        line = solver.work.substitute(source.name.moved(at, point), [source])
        solver.work.say("frame-value", line, source=source, variable=path.piece.coordinate, at=at)
        return line

    return solver.state.cached((source, at, point), make)


def _between_points(solver: FrameSolver, field: Field, method: str | None) -> Line:
    place, facts = field.where, solver.work.facts
    assert isinstance(place, Place)
    path = solver.frame.paths[place.member or ""]
    if -1 in (
        facts.decide(place.abscissa - path.piece.lower),
        facts.decide(path.piece.upper - place.abscissa),
    ):
        raise bad_input("place-not", path=path.name, upper=path.piece.upper)
    return _at(solver, path, field, place.abscissa, "", method)


def _displacement(solver: FrameSolver, field: Field, place: Place, method: str | None) -> Found:
    frame, point, freedom = solver.frame, place.point or "", field.freedom
    mark = MARKS[place.side * (not place.member and freedom is Freedom.THETA)]
    label = notation.displacement(freedom, part=place.member or "" if freedom.is_rotation else "")
    name = solver.work.function(label, ZERO, point=point + mark)
    if freedom not in frame.freedoms:
        return Found(_zero(solver, name))
    if place.member and freedom.is_rotation and place.member in frame.bars:
        raise bad_input("rotation-bar-not-given")
    member = place.member if freedom is Freedom.THETA else None
    if not member:
        meeting = frame.meeting(point)
        apart = point in frame.structure.joints or any(point in path.member.releases for path in meeting)
        if freedom is Freedom.THETA and apart and len(meeting) > 1 and not place.side:
            both = [_displacement(solver, field, Place(point, member=path.name), method) for path in meeting]
            if _differ(solver, [one.line for one in both]):
                raise jumps(field.name, point, meeting, frame.structure.straight)
            return both[0]
        member = frame.turning_member(point, freedom, place.side * apart, "")
    unit_action = PointAction.along(point, freedom, ONE, member=member)
    return Found(solver.displacement(unit_action, name, method), solver.released.drift(unit_action))
