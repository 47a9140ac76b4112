"""A plane structure as segments that meet at nodes."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.vectors import dot
from rdm_symbolic.algebra.watching import is_number_for
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import bad_input
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.buckling.members.planes import Plane
from rdm_symbolic.mechanics.buckling.members.segments import (
    Pair,
    Segment,
    refuse_what_is_not_covered,
    segments_of,
)
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.model.geometry import norm
from rdm_symbolic.model.structure import Freedom, HeldFreedom, Support
from rdm_symbolic.model.vocabulary.buckling import column_axis

ALONG_X, ALONG_Y = (ONE, ZERO), (ZERO, ONE)


@frozen
class End:
    """One end of a segment. `side` is −1 where the segment starts and +1 where it ends."""

    segment: Segment
    side: int

    @property
    def point(self) -> str:
        return self.segment.start if self.side < 0 else self.segment.end

    @property
    def at(self) -> sp.Expr:
        return self.segment.piece.lower if self.side < 0 else self.segment.piece.upper


@frozen
class NodeRestraint:
    """A translation that is blocked, or held by a spring."""

    direction: Pair
    stiffness: sp.Expr | None = None
    imposed: sp.Expr = ZERO


@frozen
class Node:
    """The `joined` ends turn with the node; the `loose` ones are hinged, or linked by a spring of stiffness `joint`."""

    name: str
    joined: tuple[End, ...]
    loose: tuple[End, ...]
    joint: sp.Expr
    restraints: tuple[NodeRestraint, ...]
    turn: HeldFreedom | None

    @property
    def ends(self) -> tuple[End, ...]:
        return *self.joined, *self.loose


def along(first: Pair, second: Pair) -> sp.Expr:
    return cancel(first[0] * second[0] + first[1] * second[1])


class Skeleton:
    """A column is taken on its own axes, and nothing moves along it; `across` is its global transverse freedom.

    `datums` are the translations that no support prevents.
    """

    def __init__(self, context: Context, plane: Plane, loaded: bool = False) -> None:
        self.work: Work = context.work
        self.properties = context.properties
        self.plane, self.is_loaded = plane, loaded
        refuse_what_is_not_covered(self.work.problem.structure)
        self.structure = plane.seen(self.work.problem.structure)
        axis = column_axis(self.work.problem) if self.structure.straight or not loaded else None
        self.is_column, self.across = axis is not None, Freedom.U if axis is Freedom.V else Freedom.V
        self.segments = segments_of(self.structure, plane, context, loaded, self.is_column)
        self.has_slender_bars = not loaded and self._is_truss_of_unknown_slenderness()
        if self.has_slender_bars:
            self.segments = [replace(segment, extension=None) for segment in self.segments]
        ends = [End(segment, side) for side in (-1, 1) for segment in self.segments]
        self.nodes = [
            self._node(point.name, own)
            for point in self.structure.points
            if (own := [end for end in ends if end.point == point.name])
        ]
        self.datums: list[str] = []
        for name, direction in {"x": ALONG_X, "y": ALONG_Y}.items():
            held = any(
                along(restraint.direction, direction) != 0
                for node in self.nodes
                for restraint in node.restraints
            )
            if not held and not (self.is_column and name == "x"):
                self.datums.append(name)
                self.nodes[0] = replace(
                    self.nodes[0], restraints=(*self.nodes[0].restraints, NodeRestraint(direction))
                )

    def _is_truss_of_unknown_slenderness(self) -> bool:
        """Its nodes would give way at stresses of the order of E: long after a bar has buckled."""
        values, facts = self.work.problem.values, self.work.facts
        ratios = [
            facts.unaliased(s.extension * s.length**2 / s.rigidity)
            for s in self.segments
            if s.member.kind == "bar" and s.extension is not None
        ]
        return len(ratios) == len(self.segments) and not all(is_number_for(values, ratio) for ratio in ratios)

    def _node(self, name: str, ends: list[End]) -> Node:
        joint, support = self.structure.joints.get(name), self.structure.support(name)
        loose = [end for end in ends if joint is not None or end.segment.is_released(name)]
        joined = [end for end in ends if end not in loose]
        turn = support.restraint(Freedom.THETA) if support else None
        elastic = joint and not any(end.segment.is_released(name) for end in ends)
        if elastic and (len(ends) != 2 or turn):
            raise bad_input("elastic-joint-links-two", f"joints.{name}")
        restraints = self._restraints(support) if support else ()
        return Node(
            name,
            tuple(joined),
            tuple(loose),
            joint if elastic else ZERO,
            restraints,
            turn if joined else None,
        )

    def _restraints(self, support: Support) -> tuple[NodeRestraint, ...]:
        directions = {self.across: ALONG_Y} if self.is_column else {Freedom.U: ALONG_X, Freedom.V: ALONG_Y}
        restraints = [
            NodeRestraint(directions[held.freedom], held.stiffness, held.imposed if self.is_loaded else ZERO)
            for held in support.restraints
            if held.freedom in directions
        ]
        if support.normal:
            length = norm(support.normal, self.work.facts)
            seat = dot(support.normal, support.seat) / length if self.is_loaded else ZERO
            restraints.append(
                NodeRestraint((support.normal[0] / length, support.normal[1] / length), None, seat)
            )
        return tuple(restraints)

    @property
    def varying(self) -> Segment | None:
        return next((segment for segment in self.segments if segment.varying), None)

    @property
    def stressed(self) -> list[Segment]:
        return [segment for segment in self.segments if not is_zero(segment.compression)]

    def ratios(self, unit: Segment) -> list[sp.Expr]:
        """Its data, the loads apart, made dimensionless with the length and the rigidity of one segment."""
        length, rigidity = unit.length, unit.rigidity
        found = [value for s in self.segments for value in (s.length / length, *s.tangent)]
        found += [s.rigidity / rigidity for s in self.segments if s.rigidity is not None]
        found += [s.extension * length**2 / rigidity for s in self.segments if s.extension is not None]
        for node in self.nodes:
            found += [c for restraint in node.restraints for c in restraint.direction]
            found += [
                restraint.stiffness * length**3 / rigidity
                for restraint in node.restraints
                if restraint.stiffness
            ]
            found += [k * length / rigidity for k in (node.joint, node.turn and node.turn.stiffness) if k]
        return found
