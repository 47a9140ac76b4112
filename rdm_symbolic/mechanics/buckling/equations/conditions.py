"""The boundary and continuity conditions, node by node."""

from collections.abc import Iterator

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.buckling.equations.shapes import Shapes
from rdm_symbolic.mechanics.buckling.members.segments import Pair
from rdm_symbolic.mechanics.buckling.members.skeleton import ALONG_X, ALONG_Y, End, Node, along
from rdm_symbolic.model.structure import Freedom

Condition = tuple[sp.Expr, sp.Expr]


def at_end(line: Line, end: End) -> Of:
    assert isinstance(line.name, Of)
    return line.name.moved(end.at, end.point)


class Conditions:
    """Unless the skeleton is loaded, they are homogeneous."""

    def __init__(self, shapes: Shapes) -> None:
        self.shapes, self.skeleton, self.work = shapes, shapes.skeleton, shapes.work
        self.at = {
            node: [self._equation(node, *sides) for sides in self._of(node)] for node in self.skeleton.nodes
        }

    @property
    def lines(self) -> list[Line]:
        return [line for lines in self.at.values() for line in lines]

    def write(self) -> None:
        for node, lines in self.at.items():
            blocked = sum(restraint.stiffness is None for restraint in node.restraints)
            self.work.say(
                "buckling-conditions",
                *lines,
                first=node is self.skeleton.nodes[0],
                frame=not self.skeleton.is_column,
                loaded=self.skeleton.is_loaded,
                at=node.name,
                inner=len(node.ends) > 1,
                blocked=blocked,
                spring=len(node.restraints) > blocked
                or bool(node.turn and node.turn.stiffness)
                or node.joint != 0,
                clamped=bool(node.turn and node.turn.stiffness is None),
                hinged=bool(node.loose) and node.joint == 0,
            )

    def _equation(self, node: Node, left: sp.Expr, right: sp.Expr) -> Line:
        uses = [line for end in node.ends for line in self.shapes.of[end.segment].lines]
        return self.work.equate(left, right, uses)

    def shift(self, end: End, direction: Pair) -> sp.Expr:
        """The displacement of an end along a direction."""
        shape, segment = self.shapes.of[end.segment], end.segment
        axial = ZERO
        if shape.axial:
            start, force = shape.axial
            strains = [force / segment.extension if segment.extension else ZERO, segment.dilation]
            axial = total(start, *(product(strain, segment.length) for strain in strains if end.side > 0))
        across = product(along(segment.normal, direction), at_end(shape.deflection, end))
        return total(across, product(along(segment.tangent, direction), axial))

    def pull(self, node: Node, direction: Pair) -> sp.Expr:
        """What the node exerts on the segments along a direction."""
        terms = []
        for end in sorted(node.ends, key=lambda end: -end.side):
            shape, segment = self.shapes.of[end.segment], end.segment
            terms.append(product(end.side, along(segment.normal, direction), at_end(shape.shear, end)))
            terms += [product(end.side, along(segment.tangent, direction), n) for n in shape.axial[1:]]
        return total(*terms)

    def twist(self, *ends: End) -> sp.Expr:
        """The couple that the node exerts on these ends."""
        sense = self.skeleton.plane.sense
        return total(
            *(sense * end.side * at_end(self.shapes.of[end.segment].moment, end) for end in ends[::-1])
        )

    def turn(self, end: End) -> sp.Expr:
        return at_end(self.shapes.of[end.segment].slope, end)

    def load(self, node: Node, freedom: Freedom, end: End | None = None) -> sp.Expr:
        """With `end`, the couple on that hinged end alone."""
        loads = self.skeleton.structure.point_loads if self.skeleton.is_loaded else ()
        return sp.Add(
            *(
                load.value
                for load in loads
                if (load.point, load.freedom) == (node.name, freedom)
                and (not freedom.is_rotation or _target(node, load.side) == end)
            )
        )

    def _of(self, node: Node) -> Iterator[Condition]:
        for left, right in (*self._translations(node), *self._rotations(node), *self._forces(node)):
            is_backwards = right == 0 and left.could_extract_minus_sign()
            yield (-left, right) if is_backwards else (left, right)

    def _translations(self, node: Node) -> Iterator[Condition]:
        first, *others = node.ends
        blocked = [restraint for restraint in node.restraints if restraint.stiffness is None]
        is_still = len(blocked) == 2 - self.skeleton.is_column
        for end in node.ends[::-1] if is_still else [first]:
            yield from ((self.shift(end, restraint.direction), restraint.imposed) for restraint in blocked)
        for end in () if is_still else others:
            for direction in (end.segment.normal, end.segment.tangent)[: 2 - self.skeleton.is_column]:
                yield self.shift(end, direction), self.shift(first, direction)

    def _forces(self, node: Node) -> Iterator[Condition]:
        blocked = [restraint.direction for restraint in node.restraints if restraint.stiffness is None]
        free = [ALONG_Y] if self.skeleton.is_column else [ALONG_X, ALONG_Y]
        if blocked:
            free = [(blocked[0][1], -blocked[0][0])] if len(blocked) < len(free) else []
        force = self.load(node, Freedom.U), self.load(node, Freedom.V)
        for direction in free:
            springs = [
                product(
                    -along(restraint.direction, direction),
                    restraint.stiffness,
                    total(self.shift(node.ends[0], restraint.direction), -restraint.imposed),
                )
                for restraint in node.restraints
                if restraint.stiffness is not None
            ]
            yield self.pull(node, direction), total(along(force, direction), *springs)

    def _rotations(self, node: Node) -> Iterator[Condition]:
        held = node.turn
        imposed = held.imposed if held and self.skeleton.is_loaded else ZERO
        if held and held.stiffness is None:
            yield from ((self.turn(end), imposed) for end in node.joined[::-1])
        elif node.joined:
            first, *others = node.joined
            yield from ((self.turn(end), self.turn(first)) for end in others)
            spring = product(-1, held.stiffness, total(self.turn(first), -imposed)) if held else ZERO
            yield self.twist(*node.joined), total(self.load(node, Freedom.THETA), spring)
        for rank, end in enumerate(node.loose):
            spring = product(node.joint, total(self.turn(node.loose[rank - 1]), -self.turn(end)))
            yield self.twist(end), total(self.load(node, Freedom.THETA, end), spring)


def _target(node: Node, side: int) -> End | None:
    """The loose end on which a couple acts, if it does not act on the node."""
    chosen = [end for end in node.loose if end.side == -side or not (side or node.joined)]
    return chosen[0] if chosen else None
