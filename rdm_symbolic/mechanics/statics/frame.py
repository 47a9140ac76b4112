"""A structure made ready for statics: bars replaced by their forces, closed loops cut open, supports by reactions.

What remains is a set of bodies, each a tree of members or a lone joint.
"""

from collections.abc import Iterable
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.vectors import AXES, NULL, Vector, stretched
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import InputError, LimitError
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.statics.names import indexed, reaction_symbol
from rdm_symbolic.mechanics.statics.paths import Density, Path, at, carries, density, path_of
from rdm_symbolic.mechanics.theory.loadings import FORCE_NAME
from rdm_symbolic.model.geometry import norm
from rdm_symbolic.model.quantities import Place
from rdm_symbolic.model.structure import IN_PLANE, Freedom, PointLoad, Structure


@frozen
class Push:
    """`value` times a force and a couple, at a point. With `member`, it acts on that member's end, past any hinge."""

    point: str
    value: sp.Expr
    force: Vector = NULL
    couple: Vector = NULL
    member: str | None = None

    @staticmethod
    def along(
        point: str,
        freedom: Freedom,
        value: sp.Expr,
        axes: tuple[Vector, ...] = AXES,
        member: str | None = None,
    ) -> "Push":
        direction = axes[freedom % 3]
        return Push(point, value, *((NULL, direction) if freedom.is_rotation else (direction, NULL)), member)


@frozen
class Hold:
    """A restraint; `freedom` is None along an inclined normal. A `datum` only fixes a motion that no load drives."""

    push: Push
    freedom: Freedom | None
    stiffness: sp.Expr | None = None
    imposed: sp.Expr = ZERO
    datum: bool = False


@frozen
class Joint:
    """The end of a member that is hinged (zero stiffness) or elastically joined to its point."""

    path: Path
    point: str
    stiffness: sp.Expr


@frozen
class Loads:
    pushes: tuple[Push, ...] = ()
    densities: tuple[Density, ...] = ()


@frozen
class Side:
    """Some nodes, and the members between them."""

    nodes: frozenset[str]
    members: frozenset[str]


class Frame:
    """`freedoms` are the components in play. The cut end of a loop is a node of its own, named like `C'AC`."""

    def __init__(self, structure: Structure, freedoms: Iterable[Freedom], work: Work) -> None:
        self.structure, self.work, self.freedoms = structure, work, tuple(sorted(freedoms))
        self.paths = {member.name: path_of(structure, member, work) for member in structure.members}
        self.bars = {
            name: work.unknown(f"N_{name}") for name, path in self.paths.items() if self._is_bar(path)
        }
        self.beams = [path for name, path in self.paths.items() if name not in self.bars]
        self.holds = self._holds()
        self.tips: dict[str, str] = {}
        self.links: list[Push] = []
        self.cuts: dict[sp.Expr, tuple[Path, Freedom]] = {}
        self._open()
        self.joints = self._joints()

    def _is_bar(self, path: Path) -> bool:
        """One that carries a load, or is curved, is a beam with a hinge at each end."""
        structure, member = self.structure, path.member
        loaded = any(
            carries(structure, load, member) and load.component != "dT" for load in structure.line_loads
        )
        if member.kind != "bar" or structure.straight:
            return False
        if (loaded or member.center) and not set(self.freedoms) <= set(IN_PLANE):
            raise LimitError(
                "in space a bar is straight and loaded at its ends",
                "make it a beam",
                f"members.{member.name}",
            )
        return not loaded and not member.center

    def _holds(self) -> list[Hold]:
        holds = []
        for support in self.structure.supports:
            if support.normal and set(self.freedoms) & {Freedom.U, Freedom.V}:
                direction = stretched(1 / norm(support.normal, self.work.facts), support.normal)
                holds.append(
                    Hold(Push(support.point, self.work.unknown(f"R_{support.point}"), direction), None)
                )
            turns = any(support.point in (path.member.start, path.member.end) for path in self.beams)
            for held in support.restraints:
                if held.freedom in self.freedoms and (turns or not held.freedom.is_rotation):
                    push = Push.along(
                        support.point, held.freedom, reaction_symbol(self.work, support.point, held.freedom)
                    )
                    holds.append(Hold(push, held.freedom, held.stiffness, held.imposed))
        return holds

    def _open(self) -> None:
        for name, force in self.bars.items():
            member, along = self.paths[name].member, self.paths[name].axes[0]
            self.links += [Push(member.start, force, along), Push(member.end, force, stretched(-1, along))]
        joined = {point.name: {point.name} for point in self.structure.points}
        for path in self.beams:
            start, end = path.member.start, path.member.end
            if joined[start] is not joined[end]:
                self.tips[path.name] = end
                joined |= dict.fromkeys(merged := joined[start] | joined[end], merged)
                continue
            self.tips[path.name] = f"{end}'{path.name}"
            axes = tuple(at(axis, path.piece.upper) for axis in path.axes)
            for freedom in self.freedoms:
                letter, number = (
                    FORCE_NAME[freedom],
                    len({cut.name for cut, _ in self.cuts.values()} | {path.name}),
                )
                force = self.work.unknown(indexed(letter, number, ""))
                self.cuts[force] = path, freedom
                self.links += [
                    Push.along(self.tips[path.name], freedom, force, axes),
                    Push.along(end, freedom, -force, axes),
                ]

    def _joints(self) -> list[Joint]:
        """Where every member is hinged, the last one's condition follows from the others unless a support turns there."""
        joints = []
        for point in self.structure.points if Freedom.THETA in self.freedoms else ():
            name, stiffness = point.name, self.structure.joints.get(point.name)
            meeting = self.meeting(name)
            hinged = [path for path in meeting if stiffness == 0 or name in path.member.releases]
            held = any(hold.push.point == name and hold.freedom is Freedom.THETA for hold in self.holds)
            joints += [
                Joint(path, name, ZERO)
                for path in (hinged[:-1] if hinged == meeting and not held else hinged)
            ]
            if stiffness and not hinged:
                if len(meeting) != 2 or held:
                    raise InputError(
                        "an elastic joint links two members and nothing else", "move it", f"joints.{name}"
                    )
                joints.append(Joint(meeting[0], name, stiffness))
        return joints

    @property
    def is_grid(self) -> bool:
        """Whether it lies in a plane, and only what acts out of that plane is in play."""
        in_play = set(self.freedoms)
        return not self.structure.straight and len(in_play) == 3 and Freedom.THETA_X in in_play

    def meeting(self, point: str) -> list[Path]:
        return [path for path in self.beams if point in (path.member.start, path.member.end)]

    def rigid_hold(self, point: str, freedom: Freedom) -> Hold | None:
        here = (hold for hold in self.holds if (hold.push.point, hold.freedom) == (point, freedom))
        return next((hold for hold in here if hold.stiffness is None), None)

    def position(self, node: str) -> Vector:
        return self.structure.point(node.partition("'")[0]).position

    def side(self, node: str, without: str = "") -> Side:
        """What is joined to a node, other than through one member."""
        nodes, members, pending = {node}, set(), [node]
        while pending:
            here = pending.pop()
            for path in self.beams:
                ends = {path.member.start, self.tips[path.name]}
                if here in ends and path.name != without:
                    members.add(path.name)
                    pending += ends - nodes
                    nodes |= ends
        return Side(frozenset(nodes), frozenset(members))

    @property
    def bodies(self) -> list[Side]:
        return list(dict.fromkeys(self.side(point.name) for point in self.structure.points))

    def loads(self) -> Loads:
        """Those of the structure."""
        structure = self.structure
        spread = [load for load in structure.line_loads if not load.component.startswith("dT")]
        return Loads(
            tuple(self.push(load) for load in structure.point_loads),
            tuple(
                density(structure, load, path, self.work)
                for load in spread
                for path in self.paths.values()
                if carries(structure, load, path.member)
            ),
        )

    def push(self, load: PointLoad) -> Push:
        push = Push.along(load.point, load.freedom, load.value)
        return replace(push, member=self.turning_member(load.point, load.freedom, load.side, load.place))

    def turning_member(self, point: str, freedom: Freedom, side: int, place: str) -> str | None:
        """The member on which a couple at a joint acts, or whose rotation there is meant."""
        meeting = self.meeting(point)
        if freedom.is_rotation and not meeting:
            raise InputError(
                f"only bars meet at {point}, which has no rotation",
                "use a force, or make a member a beam",
                place,
            )
        loose = point in self.structure.joints or all(point in path.member.releases for path in meeting)
        if freedom is not Freedom.THETA or not (side or loose):
            return None
        chosen = [p for p in meeting if not side or point == (p.member.end if side < 0 else p.member.start)]
        if len(chosen) != 1:
            raise InputError(
                f"the members at the joint {point} turn apart, so one must be named",
                f"write {point}- for the member that ends there, {point}+ for the one that starts there",
                place,
            )
        return chosen[0].name

    def ends_at(self, place: Place) -> list[Path]:
        """The members whose end a place at a point may mean: its beams, if it has any."""
        paths = [path for path in self.paths.values() if place.point in (path.member.start, path.member.end)]
        paths = self.meeting(place.point or "") or paths
        if place.member:
            return [self.paths[place.member]]
        return [
            p
            for p in paths
            if not place.side or place.point == (p.member.end if place.side < 0 else p.member.start)
        ]
