"""A structure made ready for statics: bars replaced by their forces, closed loops cut open, supports by reactions.

What remains is a set of bodies, each a tree of members or a lone joint.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.vectors import Vector, dot, stretched
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.statics.actions import Link, Loads, PointAction, Restraint
from rdm_symbolic.mechanics.statics.paths import Path, at, carries, density, path_of
from rdm_symbolic.model.geometry import norm
from rdm_symbolic.model.quantities import Place
from rdm_symbolic.model.structure import IN_PLANE, Freedom, PointLoad, Structure


@frozen
class Joint:
    """The end of a member that is hinged (zero stiffness) or elastically joined to its point."""

    path: Path
    point: str
    stiffness: sp.Expr


@frozen
class Side:
    """Some nodes, and the members between them."""

    nodes: frozenset[str]
    members: frozenset[str]


class Frame:
    """The members, joints and restraints of a structure, as a tree.

    `freedoms` are the components in play. The cut end of a loop is a node of its own, named like `C'AC`.

    `links` are the actions of the bars and of the cuts, in opposite pairs. `tag` marks the reactions of an
    auxiliary problem.
    """

    def __init__(self, structure: Structure, freedoms: Iterable[Freedom], work: Work, tag: str = "") -> None:
        self.structure, self.work, self.freedoms, self.tag = structure, work, tuple(sorted(freedoms)), tag
        self.paths = {member.name: path_of(structure, member, work) for member in structure.members}
        self.bars = {
            name: work.symbol(notation.force(Freedom.U, name))
            for name, path in self.paths.items()
            if self._is_bar(path)
        }
        self.beams = [path for name, path in self.paths.items() if name not in self.bars]
        self._meeting: dict[str, list[Path]] = {point.name: [] for point in structure.points}
        for path in self.beams:
            self._meeting[path.member.start].append(path)
            self._meeting[path.member.end].append(path)
        self.restraints = self._restraints()
        self.tips: dict[str, str] = {}
        self.links: list[Link] = []
        self.cuts: dict[sp.Expr, tuple[Path, Freedom]] = {}
        self._open()
        self.joints = self._joints()

    def _is_bar(self, path: Path) -> bool:
        """One that carries a load, or is curved, is a beam with a hinge at each end."""
        structure, member = self.structure, path.member
        if member.kind != "bar" or structure.straight:
            return False
        loaded = any(
            carries(structure, load, member) and load.component != "dT" for load in structure.line_loads
        )
        if (loaded or member.center) and not set(self.freedoms) <= set(IN_PLANE):
            raise beyond_limit("space-bar-straight-loaded", f"members.{member.name}")
        return not loaded and not member.center

    def reaction(self, point: str, freedom: Freedom | None) -> sp.Expr:
        return self.work.symbol(notation.reaction(freedom, point, self.tag))

    def _restraints(self) -> list[Restraint]:
        """A support holds no rotation where no member turns with its point."""
        restraints = []
        for support in self.structure.supports:
            point = support.point
            if support.normal and set(self.freedoms) & {Freedom.U, Freedom.V}:
                direction = stretched(1 / norm(support.normal, self.work.facts), support.normal)
                seat = dot(direction, support.seat)
                restraints.append(Restraint(point, self.reaction(point, None), direction, imposed=seat))
            for held in (held for held in support.restraints if held.freedom in self.freedoms):
                turning = self._unhinged(point) if held.freedom is Freedom.THETA else self.meeting(point)
                if turning or not held.freedom.is_rotation:
                    value = self.reaction(point, held.freedom)
                    restraints.append(
                        Restraint.along(
                            point, held.freedom, value, stiffness=held.stiffness, imposed=held.imposed
                        )
                    )
        return restraints

    def _unhinged(self, point: str) -> list[Path]:
        is_hinge = self.structure.joints.get(point) is ZERO
        return [path for path in self.meeting(point) if not is_hinge and point not in path.member.releases]

    def _open(self) -> None:
        for name, force in self.bars.items():
            member, along = self.paths[name].member, self.paths[name].axes[0]
            backwards = stretched(-ONE, along)
            self.links += [
                Link(member.start, force, along, other_end=member.end),
                Link(member.end, force, backwards, other_end=member.start),
            ]
        joined = {point.name: {point.name} for point in self.structure.points}
        for path in self.beams:
            start, end = path.member.start, path.member.end
            if joined[start] is not joined[end]:
                self.tips[path.name] = end
                fewer, more = sorted((joined[start], joined[end]), key=len)
                more |= fewer
                joined |= dict.fromkeys(fewer, more)
                continue
            self.tips[path.name] = f"{end}'{path.name}"
            axes = tuple(at(axis, path.piece.upper) for axis in path.axes)
            number = len(self.cuts) // len(self.freedoms) + 1 if self.freedoms else 0
            for freedom in self.freedoms:
                force = self.work.symbol(notation.force(freedom, str(number)))
                self.cuts[force] = path, freedom
                self.links += [
                    Link.along(self.tips[path.name], freedom, force, axes, other_end=end),
                    Link.along(end, freedom, -force, axes, other_end=self.tips[path.name]),
                ]

    def _joints(self) -> list[Joint]:
        """Where every member is hinged, the last one's condition follows from the others."""
        joints = []
        for point in self.structure.points if Freedom.THETA in self.freedoms else ():
            name, stiffness = point.name, self.structure.joints.get(point.name)
            meeting, unhinged = self.meeting(name), self._unhinged(name)
            hinged = [path for path in meeting if path not in unhinged]
            joints += [Joint(path, name, ZERO) for path in (hinged if unhinged else hinged[:-1])]
            if stiffness and not hinged:
                held = any((one.point, one.component) == (name, Freedom.THETA) for one in self.restraints)
                if len(meeting) != 2 or held:
                    raise bad_input("elastic-joint-links-two-members", f"joints.{name}")
                joints.append(Joint(meeting[0], name, stiffness))
        return joints

    @property
    def is_grid(self) -> bool:
        """Whether it lies in a plane, and only what acts out of that plane is in play."""
        in_play = set(self.freedoms)
        return not self.structure.straight and len(in_play) == 3 and Freedom.THETA_X in in_play

    def part_name(self, path: Path) -> str:
        """The mark on a function along a member, where its running coordinate does not tell the member."""
        return path.name if not self.structure.straight and len(self.paths) > 1 else ""

    def meeting(self, point: str) -> list[Path]:
        """The beams that end at a point."""
        return self._meeting.get(point, [])

    def rigid_restraint(self, point: str, freedom: Freedom) -> Restraint | None:
        here = (one for one in self.restraints if (one.point, one.component) == (point, freedom))
        return next((one for one in here if one.stiffness is None), None)

    def position(self, node: str) -> Vector:
        return self.structure.point(node.partition("'")[0]).position

    @cached_property
    def _neighbours(self) -> dict[str, list[tuple[str, str]]]:
        """From each node, the members that leave it and the nodes that they reach."""
        found: dict[str, list[tuple[str, str]]] = {}
        for name, tip in self.tips.items():
            start = self.paths[name].member.start
            found.setdefault(start, []).append((name, tip))
            found.setdefault(tip, []).append((name, start))
        return found

    def side(self, node: str, without: str = "") -> Side:
        """What is joined to a node, other than through one member."""
        nodes, members = [node], {without}
        for here in nodes:
            for name, there in self._neighbours.get(here, ()):
                if name not in members:
                    members.add(name)
                    nodes.append(there)
        return Side(frozenset(nodes), frozenset(members - {without}))

    @cached_property
    def bodies(self) -> list[Side]:
        found: list[Side] = []
        for point in self.structure.points:
            if not any(point.name in body.nodes for body in found):
                found.append(self.side(point.name))
        return found

    def loads(self) -> Loads:
        """Those of the structure."""
        structure = self.structure
        spread = [load for load in structure.line_loads if not load.component.startswith("dT")]
        return Loads(
            tuple(self.action(load) for load in structure.point_loads),
            tuple(
                density(structure, load, path, self.work)
                for load in spread
                for path in self._carrying(load.start, load.end)
            ),
        )

    def _carrying(self, start: str, end: str) -> list[Path]:
        index = self.structure.index
        return self.beams[index[start] : index[end]] if self.structure.straight else [self.paths[start + end]]

    def action(self, load: PointLoad) -> PointAction:
        action = PointAction.along(load.point, load.freedom, load.value)
        member = self.turning_member(load.point, load.freedom, load.side, load.place)
        return replace(action, member=member) if member else action

    def turning_member(self, point: str, freedom: Freedom, side: int, place: str) -> str | None:
        """The member on which a couple at a joint acts, or whose rotation there is meant."""
        meeting = self.meeting(point)
        if freedom.is_rotation and not meeting:
            raise bad_input("only-bars-meet-no", place, point=point)
        chosen = [p for p in meeting if not side or point == (p.member.end if side < 0 else p.member.start)]
        if self.structure.straight and not chosen:
            raise bad_input("side-outside-beam-write", place, point=point)
        loose = point in self.structure.joints or not self._unhinged(point)
        if freedom is not Freedom.THETA or not (side or loose):
            return None
        if len(chosen) != 1:
            raise bad_input("members-joint-turn-apart", place, point=point)
        return chosen[0].name

    def ends_at(self, place: Place) -> list[Path]:
        """The members whose end a place at a point may mean: its beams, if it has any."""
        if place.member:
            return [self.paths[place.member]]
        paths = self.meeting(place.point or "") or [
            path for path in self.paths.values() if place.point in (path.member.start, path.member.end)
        ]
        return [
            p
            for p in paths
            if not place.side or place.point == (p.member.end if place.side < 0 else p.member.start)
        ]
