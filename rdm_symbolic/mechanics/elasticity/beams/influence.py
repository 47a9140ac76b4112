"""Influence lines: the beam is solved under a unit force at ξ, once for each interval that ξ may lie in."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.written import rewritten
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Of, Piece
from rdm_symbolic.derivation.steps import Kind
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.elasticity.beams import places
from rdm_symbolic.mechanics.elasticity.beams.solver import BeamSolver
from rdm_symbolic.mechanics.elasticity.elastic_line.method import Need
from rdm_symbolic.mechanics.figures.diagrams import influence_line
from rdm_symbolic.mechanics.results.extrema import Curve
from rdm_symbolic.model.quantities import Field, Influence, Place, Reaction
from rdm_symbolic.model.structure import Freedom, Point, PointLoad, Structure


def need_of(quantity: Reaction | Field) -> Need:
    return (
        Need.REACTIONS
        if isinstance(quantity, Reaction)
        else Need.FORCES
        if quantity.is_force
        else Need.DISPLACEMENTS
    )


def influence(
    quantity: Influence, solver: BeamSolver, method: str | None, solved: dict[object, BeamSolver]
) -> list[Curve]:
    """`solved` keeps the beams under the unit force, which the next influence line may share."""
    work = solver.work
    structure, target = _bare(solver, quantity.of)
    moving = Point(
        solver.structure.free_name(*structure.index),
        (sp.Symbol(work.unused("xi", "zeta"), real=True), ZERO, ZERO),
    )
    work.say("influence", of=_label(target, structure, solver), moving=moving.name, at=moving.x)
    curves = []
    for rank, member in enumerate(structure.members):
        piece = Piece(structure.points[rank].x, structure.points[rank + 1].x)
        work.say("influence-interval", lower=piece.lower, upper=piece.upper, at=moving.x, name=member.name)
        loaded = replace(
            structure.with_point(rank, moving), point_loads=(PointLoad(moving.name, Freedom.V, -sp.S.One),)
        )
        with work.assuming(moving.x - piece.lower, piece.upper - moving.x), work.aside():
            if loaded.points not in solved:
                solved[loaded.points] = BeamSolver(loaded, solver.properties)
            inner, start = solved[loaded.points], len(work.derivation.steps)
            if isinstance(target, Reaction):
                found = inner.reaction(target, method)
            else:
                value = inner.value(target, method)
                if value.drift != 0:
                    raise bad_input("free-motion-leaves-displacement")
                found = value.line
            if (work.step_of(found) or 0) < start:
                work.say("beam-influence-known", work.recall(found), source=found)
        formula = work.tidy(rewritten(found.members[-1], {moving.x: X}), piece)
        line = work.line(
            Of("eta", X, piece), formula, kind=Kind.RENAMING, uses=[found], law=(found.name, moving.x)
        )
        work.say("influence-piece", line, at=moving.x)
        curves.append(Curve(line, piece, member.start, member.end))
    work.say(
        "influence-figure", figure=influence_line(structure, [(c.piece, c.line.value) for c in curves], work)
    )
    return curves


def _label(target: Reaction | Field, structure: Structure, solver: BeamSolver) -> sp.Expr:
    if isinstance(target, Reaction):
        return solver.work.symbol(notation.reaction(target.freedom, target.point))
    assert isinstance(target.where, Place) and target.where.point
    mark = {-1: "-", 0: "", 1: "+"}[target.where.side]
    label = (notation.force if target.is_force else notation.displacement)(target.freedom)
    return solver.work.function(label, structure.point(target.where.point).x, point=target.where.point + mark)


def _bare(solver: BeamSolver, target: Reaction | Field) -> tuple[Structure, Reaction | Field]:
    """The beam without its loads and the points that only they needed, and with a point at the place studied."""
    structure, work = solver.structure.unloaded(), solver.work
    kept = {*structure.joints, *(support.point for support in structure.supports)}
    if isinstance(target, Field) and isinstance(place := target.where, Place):
        if place.abscissa is None:
            return _thinned(structure, kept | {place.point or ""}), target
        structure = _thinned(structure, kept)
        places.on_the_beam(place.abscissa, structure, work)
        signs = [work.facts.decide(place.abscissa - point.x) for point in structure.points]
        point = (
            structure.points[signs.index(0)]
            if 0 in signs
            else Point(solver.structure.free_name(), (place.abscissa, ZERO, ZERO))
        )
        structure = structure if 0 in signs else structure.with_point(signs.index(-1) - 1, point)
        return structure, replace(target, where=Place(point.name))
    return _thinned(structure, kept), target


def _thinned(structure: Structure, kept: set[str]) -> Structure:
    members = [structure.members[0]]
    for member in structure.members[1:]:
        last = members[-1]
        alike = (last.kind, last.section, last.material) == (member.kind, member.section, member.material)
        if alike and member.start not in kept | last.releases | member.releases:
            members[-1] = replace(last, end=member.end, releases=last.releases | member.releases)
        else:
            members.append(member)
    names = {members[0].start, *(member.end for member in members)}
    return replace(
        structure, members=tuple(members), points=tuple(p for p in structure.points if p.name in names)
    )
