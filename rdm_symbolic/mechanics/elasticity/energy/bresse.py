"""Bresse's formulas: a displacement along a member, from that of its first end and the strains since."""

from collections.abc import Callable

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.vectors import AXES, NULL, Vector, cross, dot, minus
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.statics.actions import PointAction
from rdm_symbolic.mechanics.statics.paths import Path, at, carries, law_on
from rdm_symbolic.mechanics.statics.state import Forces, describe
from rdm_symbolic.model.structure import Freedom


def along_a_member(
    solver: FrameSolver,
    path: Path,
    freedom: Freedom,
    state: Forces,
    at_point: Callable[[PointAction], Line],
) -> Line:
    """A global component. `at_point` gives the displacement on which a unit load works."""

    def make() -> Line:
        work, label = solver.work, notation.displacement(freedom, part=solver.frame.part_name(path))
        if path.turn and freedom is Freedom.THETA:
            label = label.but(letter="theta_z")  # θ alone is the angle along the arc
        if state.number:
            label = label.in_state(state.number)
        derive = _of_a_bar if path.name in solver.frame.bars else _of_a_beam
        law, uses = derive(solver, path, freedom, state, at_point)
        line = solver.deformation.follow(work.function(label, X, path.piece), law, [*uses, *solver.vanished])
        work.say("bresse", line, span=describe(path), start=path.member.start, bar=derive is _of_a_bar)
        return line

    return state.cached(("displacement", path, freedom), make)


def _of_a_bar(
    solver: FrameSolver,
    path: Path,
    freedom: Freedom,
    state: Forces,
    at_point: Callable[[PointAction], Line],
) -> tuple[sp.Expr, list[Line]]:
    member = path.member
    laws = (*member.section.properties.values(), *member.section.sizes.values(), *member.material.values())
    structure = solver.frame.structure
    laws += tuple(
        law_on(structure, load, path) for load in structure.line_loads if carries(structure, load, member)
    )
    if freedom.is_rotation or any(path.running(law).has(X) for law in laws):
        raise beyond_limit("along-bar-only-translations")
    first, last = (at_point(PointAction.along(end, freedom, ONE)) for end in (member.start, member.end))
    return total(product(first.name, 1 - X / path.length), product(last.name, X / path.length)), [first, last]


def _of_a_beam(
    solver: FrameSolver,
    path: Path,
    freedom: Freedom,
    state: Forces,
    at_point: Callable[[PointAction], Line],
) -> tuple[sp.Expr, list[Line]]:
    """By virtual work: a unit load at X, held at the member's first end."""
    work, start = solver.work, path.member.start
    unit = PointAction.along(start, freedom, ONE)

    def weight(component: Freedom, position: Vector, axes: tuple[Vector, ...]) -> sp.Expr:
        moment = cross(minus(path.position, position), unit.force) if unit.couple == NULL else unit.couple
        return work.tidy(
            dot(moment if component.is_rotation else unit.force, axes[component % 3]), path.piece
        )

    terms, uses = [], []
    for component in solver.frame.freedoms:
        if (share := weight(component, solver.frame.position(start), AXES)) != 0:
            hinged = (
                any(joint.point == start for joint in solver.frame.joints) or start in path.member.releases
            )
            member = path.name if hinged and component is Freedom.THETA else None
            uses.append(at_point(PointAction.along(start, component, ONE, member=member)))
            terms.append(product(uses[-1].name, share))
    dummy = path.dummy(work)
    for term in (term for term in solver.deformation.terms if term.along and term.along[0] is path):
        share = weight(term.along[1], at(path.position, dummy), tuple(at(axis, dummy) for axis in path.axes))  # type: ignore[index]
        if share == 0:
            continue
        force, lines = term.force(state)
        elastic = product(force and force.moved(dummy), term.lettered.xreplace({X: dummy}))
        strain = total(elastic, ZERO if state.number else term.free.xreplace({X: dummy}))
        if strain != 0:
            terms.append(sp.Integral(product(strain, share, path.speed), (dummy, path.piece.lower, X)))
            uses += [*lines, *term.letters]
    return total(*terms), uses
