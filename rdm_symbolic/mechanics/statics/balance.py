"""The equations of equilibrium of a frame, in the groups in which a student would write them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import definite
from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.linear import left_free
from rdm_symbolic.algebra.vectors import AXES
from rdm_symbolic.algebra.written import atoms_of, holds, plain, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.statics.actions import Link, Loads
from rdm_symbolic.mechanics.statics.frame import Frame, Side
from rdm_symbolic.mechanics.statics.paths import Path, at
from rdm_symbolic.mechanics.statics.resultants import Part, joint_moment, simpler_side
from rdm_symbolic.model.structure import Freedom


@frozen
class Group:
    """Sums that vanish, and the arguments of the sentence that introduces them."""

    sums: tuple[sp.Expr, ...]
    arguments: Mapping[str, Any]

    @cached_property
    def symbols(self) -> set[sp.Expr]:
        return {symbol for one in self.sums for symbol in one.free_symbols}


@frozen
class Release:
    """An internal force at a member's end, which `value` stands for."""

    path: Path
    point: str
    freedom: Freedom
    value: sp.Expr


def equation_count(frame: Frame) -> int:
    """As many as are independent in a frame that cannot move."""
    translations = sum(not freedom.is_rotation for freedom in frame.freedoms)
    of_bodies = sum(len(frame.freedoms) if body.members else translations for body in frame.bodies)
    return of_bodies + sum(joint.stiffness == 0 for joint in frame.joints)


def groups(frame: Frame, loads: Loads, releases: Sequence[Release] = (), overall: bool = True) -> list[Group]:
    """`loads` holds the unknowns too. With several bodies, the whole structure comes first if `overall`."""
    held = {restraint.point for restraint in frame.restraints}
    # Beside beams, a joint where only bars meet has the simplest equations.
    bodies = sorted(frame.bodies, key=lambda body: bool(frame.beams and (body.members or body.nodes & held)))
    found = [_of_body(frame, loads, body, releases, whole=len(bodies) == 1) for body in bodies]
    if len(bodies) > 1 and overall:
        everything = Side(
            *(frozenset().union(*sets) for sets in zip(*((b.nodes, b.members) for b in bodies), strict=True))
        )
        sums, origin = _sums(frame, loads, everything)
        found.insert(0, Group(sums, {"body": "whole", "origin": origin, "hinges": [], "released": []}))
    return found


def _outer(loads: Loads, body: Side) -> Loads:
    """Without the bars and the cuts that have both their ends on the body, whose forces cancel."""
    outer = (one for one in loads.actions if not (isinstance(one, Link) and one.other_end in body.nodes))
    return Loads(tuple(outer), loads.densities)


def _sums(frame: Frame, loads: Loads, body: Side) -> tuple[tuple[sp.Expr, ...], str]:
    held = [one.point for one in frame.restraints if one.point in body.nodes]
    origin = (
        Counter(held).most_common(1)[0][0]
        if held
        else next(p.name for p in frame.structure.points if p.name in body.nodes)
    )
    part = Part.of_side(frame, _outer(loads, body), body)
    sums = (part.resultant(freedom, frame.position(origin), AXES) for freedom in frame.freedoms)
    return tuple(one for one in sums if one != 0), origin


def _of_body(frame: Frame, loads: Loads, body: Side, releases: Sequence[Release], whole: bool) -> Group:
    sums, origin = _sums(frame, loads, body)
    hinges = [joint for joint in frame.joints if joint.stiffness == 0 and joint.path.name in body.members]
    own = [release for release in releases if release.path.name in body.members]
    further = [joint_moment(frame, loads, joint) for joint in hinges]
    for release in own:
        path, place = release.path, release.path.coordinate_of(release.point)
        part = simpler_side(frame, loads, path, set(), place)
        force = part.resultant(
            release.freedom, frame.position(release.point), [at(axis, place) for axis in path.axes]
        )
        further.append(total(force, -release.value))
    points = [point.name for point in frame.structure.points if point.name in body.nodes]
    arguments = {
        "body": "whole" if whole else "part" if body.members else "joint",
        "origin": origin,
        "points": points,
        "hinges": list(dict.fromkeys(joint.point for joint in hinges)),
        "released": [release.point for release in own],
    }
    return Group((*sums, *(one for one in further if one != 0)), arguments)


def worked_out(written: sp.Expr, work: Work) -> sp.Expr:
    return plain(
        written.xreplace({one: definite(one, work.facts) for one in atoms_of(written, sp.Integral)})
        if holds(written, sp.Integral)
        else written
    )


class InTurn:
    """Groups of equations, solved one after the other.

    Each time, the first group that fixes all the unknowns that it holds; when none does, all the rest at once.
    """

    def __init__(
        self, pending: list[Group], unknowns: Sequence[sp.Expr], work: Work, **arguments: Any
    ) -> None:
        self._pending, self._left, self.work, self._arguments = (
            pending,
            {one: n for n, one in enumerate(unknowns)},
            work,
            arguments,
        )
        self._known: list[Line] = []

    def until(self, needed: Sequence[sp.Expr]) -> list[Line]:
        """All that is known once these are."""
        while any(unknown in self._left for unknown in needed):
            self._solve(self._next())
        return self._known

    def _open_in(self, *groups: Group) -> list[sp.Expr]:
        held = {symbol for group in groups for symbol in group.symbols if symbol in self._left}
        return sorted(held, key=self._left.__getitem__)

    def _next(self) -> list[Group]:
        pending = self._pending = [group for group in self._pending if self._open_in(group)]
        fixing = (group for group in pending if _fixes(group, self._open_in(group)))
        ready = next(fixing, None)
        if ready and self._known and ready.arguments["body"] == "whole":  # once begun, a joint is simpler
            ready = next(fixing, ready)
        if ready:
            return [ready]
        return pending[1:] if len(pending) > 1 and pending[0].arguments["body"] == "whole" else pending

    def _solve(self, turn: list[Group]) -> None:
        work, sought, equations = self.work, self._open_in(*turn), []
        for group in turn:
            lines = [_equation(one, self._known, work) for one in group.sums if one.has(*sought)]
            work.say("frame-equilibrium", *lines, **group.arguments, **self._arguments)
            equations += lines
        self._known += (solved := [work.in_units(line) for line in work.solve(equations, sought)])
        work.say("frame-solved", *solved, implied=len(turn) == 1)
        for unknown in sought:
            del self._left[unknown]


def _fixes(group: Group, unknowns: list[sp.Expr]) -> bool:
    if len(unknowns) > len(group.sums):
        return False
    sums = [plain(one.xreplace(dict.fromkeys(one.atoms(sp.Integral), ZERO))) for one in group.sums]
    return not left_free(sums, unknowns)


def _equation(written: sp.Expr, known: list[Line], work: Work) -> Line:
    held = written.free_symbols
    uses = tuple(line for line in known if line.name in held)
    filled = (
        [work.tidy(worked_out(work.resolve(written, uses), work))] if uses or written.has(sp.Integral) else []
    )
    return Line(None, (written, *filled, ZERO), Kind.EQUATION, uses, given=work.given)
