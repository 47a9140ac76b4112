"""A structure: a graph of straight or circular members, its supports and its loads. All data are in SI."""

from collections.abc import Mapping
from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from string import ascii_uppercase

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.units import FORCE, LENGTH, MOMENT, NUMBER, Dimension
from rdm_symbolic.algebra.vectors import NULL, Vector
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.section import Section


class Freedom(IntEnum):
    """The six components of a torsor, with the names that each takes in a problem file."""

    U = 0
    V = 1
    W = 2
    THETA_X = 3
    THETA_Y = 4
    THETA = 5

    @property
    def is_rotation(self) -> bool:
        return self >= Freedom.THETA_X

    @property
    def displacement(self) -> str:
        return self.name.lower()

    @property
    def load(self) -> str:
        return ("Fx", "Fy", "Fz", "Mx", "My", "Mz")[self]

    @property
    def reaction(self) -> str:
        return ("Rx", "Ry", "Rz", "Cx", "Cy", "Cz")[self]

    @property
    def internal_force(self) -> str:
        return ("N", "Ty", "Tz", "Mt", "My", "Mz")[self]

    @property
    def force_dimension(self) -> Dimension:
        return MOMENT if self.is_rotation else FORCE

    @property
    def displacement_dimension(self) -> Dimension:
        return NUMBER if self.is_rotation else LENGTH


IN_PLANE = (Freedom.U, Freedom.V, Freedom.THETA)
_DRIVEN = dict.fromkeys(("qy", "qn", "dTdy"), Freedom.V) | {
    "qx": Freedom.U,
    "dT": Freedom.U,
    "qz": Freedom.W,
    "mx": Freedom.THETA_X,
}


@frozen
class Point:
    """A named node."""

    name: str
    position: Vector

    @property
    def x(self) -> sp.Expr:
        return self.position[0]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Point) and self.name == other.name and self.position == other.position

    def __hash__(self) -> int:
        return hash(self.name)


@frozen
class Member:
    """A beam, a bar or a rigid link between two points.

    `defaulted` names the section and material keys that the file left to their default symbol.

    `releases` are the ends at which it is hinged; those of a bar are among them.
    """

    start: str
    end: str
    kind: str
    section: Section
    material: Mapping[str, sp.Expr]
    defaulted: frozenset[str] = frozenset()
    releases: frozenset[str] = frozenset()
    center: Vector | None = None
    clockwise: bool = False

    @property
    def name(self) -> str:
        return self.start + self.end


@frozen
class HeldFreedom:
    """One freedom held: rigidly, or by a spring. `imposed` is the motion of the support itself."""

    freedom: Freedom
    stiffness: sp.Expr | None = None
    imposed: sp.Expr = ZERO


@frozen
class Support:
    """The restraints at one point.

    `normal` is the direction blocked by a roller that is not along an axis, and `seat` the motion of its seat.
    """

    point: str
    restraints: tuple[HeldFreedom, ...]
    normal: Vector | None = None
    seat: Vector = NULL

    @property
    def motions(self) -> list[tuple[Freedom, sp.Expr]]:
        """Those that are imposed on it."""
        imposed = [
            *((held.freedom, held.imposed) for held in self.restraints),
            *zip(Freedom, self.seat, strict=False),
        ]
        return [(freedom, motion) for freedom, motion in imposed if motion != 0]

    def restraint(self, freedom: Freedom) -> HeldFreedom | None:
        return next((held for held in self.restraints if held.freedom == freedom), None)


@frozen
class PointLoad:
    """One component of a force or couple. `side` is −1 or +1 for just before or after the point's joint."""

    point: str
    freedom: Freedom
    value: sp.Expr
    side: int = 0
    place: str = ""


@frozen
class LineLoad:
    """One component of a distributed load.

    `law` is one expression of the running coordinate, or the two end values of a linear law.
    """

    start: str
    end: str
    component: str
    law: tuple[sp.Expr, ...]
    projected: bool = False


@frozen
class Structure:
    """The members, supports and loads of a problem.

    On a straight beam, points and members run in the order of x.

    `joints` gives the rotational stiffness of those that are not rigid: zero for a hinge. `assumed_order` lists the
    pairs of points whose order was taken from the file, not proved.
    """

    points: tuple[Point, ...]
    members: tuple[Member, ...]
    supports: tuple[Support, ...]
    joints: Mapping[str, sp.Expr]
    point_loads: tuple[PointLoad, ...]
    line_loads: tuple[LineLoad, ...]
    effects: frozenset[str]
    straight: bool
    assumed_order: tuple[tuple[str, str], ...] = ()

    @cached_property
    def index(self) -> dict[str, int]:
        return {point.name: rank for rank, point in enumerate(self.points)}

    @cached_property
    def is_plane(self) -> bool:
        vectors = [point.position for point in self.points] + [s.normal for s in self.supports if s.normal]
        return all(vector[2] == 0 for vector in vectors)

    @cached_property
    def stressed(self) -> frozenset[Freedom]:
        """The internal forces that the loads can give rise to."""
        driven = {load.freedom for load in self.point_loads} | {
            _DRIVEN[load.component] for load in self.line_loads
        }
        driven |= {freedom for support in self.supports for freedom, _ in support.motions}
        return self.coupled(driven)

    def coupled(self, driven: set[Freedom]) -> frozenset[Freedom]:
        """These components, and those that come with them."""
        if self.is_plain_beam:
            groups = [
                {Freedom.U},
                {Freedom.V, Freedom.THETA},
                {Freedom.W, Freedom.THETA_Y},
                {Freedom.THETA_X},
            ]
        elif self.is_plane:
            groups = [set(IN_PLANE), set(Freedom) - set(IN_PLANE)]
        elif self._is_level:
            upright = {Freedom.V, Freedom.THETA_X, Freedom.THETA}
            groups = [upright, set(Freedom) - upright]
        else:
            groups = [set(Freedom)]
        return frozenset(freedom for group in groups if group & driven for freedom in group)

    @property
    def _is_level(self) -> bool:
        """A grid or a crank in a plane y = constant, where every local y is vertical."""
        is_oblique = any(m.center for m in self.members) or any(s.normal for s in self.supports)
        return not is_oblique and len({point.position[1] for point in self.points}) == 1

    @property
    def is_plain_beam(self) -> bool:
        """A straight beam whose tension, torsion and bendings are independent."""
        return self.straight and not any(support.normal for support in self.supports)

    @property
    def has_imposed_strain(self) -> bool:
        moved = any(support.motions for support in self.supports)
        return moved or any(load.component.startswith("dT") for load in self.line_loads)

    def unloaded(self) -> "Structure":
        """Without loads, temperature or moved supports."""
        still = (
            replace(s, restraints=tuple(replace(r, imposed=ZERO) for r in s.restraints), seat=NULL)
            for s in self.supports
        )
        return replace(self, supports=tuple(still), point_loads=(), line_loads=())

    def with_point(self, rank: int, point: Point) -> "Structure":
        """A straight beam with one more point, inside the member of that rank."""
        member = self.members[rank]
        halves = (replace(member, end=point.name), replace(member, start=point.name))
        points = (*self.points[: rank + 1], point, *self.points[rank + 1 :])
        return replace(
            self, points=points, members=(*self.members[:rank], *halves, *self.members[rank + 1 :])
        )

    def free_name(self, *taken: str) -> str:
        names = (*"KQ", *ascii_uppercase[::-1], *(f"K{n}" for n in range(len(self.points) + 2)))
        return next(name for name in names if name not in self.index and name not in taken)

    def member(self, name: str) -> Member:
        return next(member for member in self.members if member.name == name)

    def point(self, name: str) -> Point:
        return self.points[self.index[name]]

    def support(self, name: str) -> Support | None:
        return next((support for support in self.supports if support.point == name), None)


NO_STRUCTURE = Structure((), (), (), {}, (), (), frozenset(), straight=False)
