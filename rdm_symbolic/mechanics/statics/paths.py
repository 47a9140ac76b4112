"""The centre line of a member, its local axes and its distributed loads, as functions of `X`."""

from functools import cached_property, lru_cache

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.vectors import AXES, NULL, Vector, cross, mapped, minus, plus, stretched
from rdm_symbolic.derivation.labels import Piece
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.frozen import frozen, frozen_unique
from rdm_symbolic.model.geometry import chord, norm, sweep
from rdm_symbolic.model.structure import LineLoad, Member, Structure


@frozen_unique
class Path:
    """One member, as a curve.

    `X` is x on a straight beam, s on another straight member, θ on an arc; ds = `speed` dX.

    `turn` is +1 on an anticlockwise arc, −1 on a clockwise one, 0 on a straight member. Statics reads only
    `position`, `axes` and `speed`, which may be any functions of `X`.
    """

    member: Member
    piece: Piece
    position: Vector
    axes: tuple[Vector, Vector, Vector]
    speed: sp.Expr = ONE
    turn: int = 0

    @cached_property
    def name(self) -> str:
        return self.member.name

    @property
    def extent(self) -> sp.Expr:
        """Of `X`: a length, or the angle of an arc."""
        return self.piece.upper - self.piece.lower

    @property
    def length(self) -> sp.Expr:
        return self.speed * self.extent

    def dummy(self, work: Work) -> sp.Expr:
        """The variable of an integral along it that ends at `X`."""
        names = ("varphi", "psi") if self.turn else ("s",) if self.piece.coordinate == X else ("t", "xi")
        return sp.Symbol(work.unused(*names), real=True)

    def coordinate_of(self, point: str) -> sp.Expr:
        return self.piece.lower if point == self.member.start else self.piece.upper

    def running(self, expr: sp.Expr) -> sp.Expr:
        """A law of the file, in `X`."""
        for symbol in expr.free_symbols:
            if symbol.name in ("s", "theta") and symbol != self.piece.coordinate:
                raise bad_input(
                    "running-coordinate-not",
                    f"members.{self.name}",
                    name=self.name,
                    coordinate=self.piece.coordinate,
                    symbol=symbol,
                )
        return expr.xreplace({self.piece.coordinate: X})


def at(vector: Vector, place: sp.Expr) -> Vector:
    return mapped(lambda component: sp.expand_trig(component.xreplace({X: place})), vector)


def path_of(structure: Structure, member: Member, work: Work) -> Path:
    start, end, facts = structure.point(member.start), structure.point(member.end), work.facts
    if structure.straight:
        return Path(member, Piece(start.x, end.x), (X, ZERO, ZERO), AXES)
    if member.center:
        radius, angle = sweep(structure, member, facts)
        turn, first = -1 if member.clockwise else 1, minus(start.position, member.center)
        spoke = plus(stretched(sp.cos(X), first), stretched(turn * sp.sin(X), cross(AXES[2], first)))
        tangent = mapped(lambda component: cancel(sp.diff(component, X) / radius), spoke)
        piece = Piece(ZERO, angle, work.problem.names.symbol("theta"))
        return Path(
            member,
            piece,
            plus(member.center, spoke),
            (tangent, cross(AXES[2], tangent), AXES[2]),
            radius,
            turn,
        )
    length, axes = _local_axes(chord(structure, member), facts)
    piece = Piece(ZERO, length, work.problem.names.symbol("s"))
    return Path(member, piece, plus(start.position, stretched(X, axes[0])), axes)


@lru_cache(maxsize=2_000)
def _local_axes(span: Vector, facts: Facts) -> tuple[sp.Expr, tuple[Vector, Vector, Vector]]:
    """The length of a straight member, and its axes. Each figure asks for them again."""
    length, level = norm(span, facts), norm((span[0], span[1], ZERO), facts)
    along = mapped(cancel, stretched(1 / length, span))
    across = mapped(cancel, stretched(1 / level, cross(AXES[2], span))) if level != 0 else AXES[1]
    return length, (along, across, mapped(cancel, cross(along, across)))


@frozen
class Density:
    """A distributed load: `law` times a force and a couple per unit of length."""

    path: Path
    law: sp.Expr
    force: Vector
    couple: Vector = NULL
    projected: bool = False


def carries(structure: Structure, load: LineLoad, member: Member) -> bool:
    if structure.straight:
        return structure.index[load.start] <= structure.index[member.start] < structure.index[load.end]
    return (load.start, load.end) == (member.start, member.end)


def law_of(load: LineLoad, structure: Structure) -> sp.Expr:
    if len(load.law) == 1:
        return load.law[0]
    start, end = structure.point(load.start).x, structure.point(load.end).x
    return cancel(load.law[0] + (load.law[1] - load.law[0]) * (X - start) / (end - start))


def law_on(structure: Structure, load: LineLoad, path: Path) -> sp.Expr:
    if structure.straight:
        return law_of(load, structure)
    if len(load.law) == 1:
        return path.running(load.law[0])
    return load.law[0] + (load.law[1] - load.law[0]) * X / path.piece.upper


def density(structure: Structure, load: LineLoad, path: Path, work: Work) -> Density:
    law = law_on(structure, load, path)
    if load.component == "mx":
        return Density(path, law, NULL, path.axes[0])
    if load.component == "qn":
        return Density(path, law, path.axes[1])
    axis = "xyz".index(load.component[1])
    share = _projection(structure, path, axis, work) if load.projected else ONE
    return Density(path, law, stretched(share, AXES[axis]), projected=share != 1)


def _projection(structure: Structure, path: Path, axis: int, work: Work) -> sp.Expr:
    """The length seen along an axis, per unit length of the member."""
    tangent, member, facts = path.axes[0], path.member, work.facts
    if not member.center:
        x, y, z = (ZERO if n == axis else component for n, component in enumerate(chord(structure, member)))
        return cancel(norm((x, y, z), facts) / path.length)
    if axis == 2:
        return ONE
    heights = [
        structure.point(end).position[axis] - member.center[axis] for end in (member.start, member.end)
    ]
    if facts.decide(heights[0]) * facts.decide(heights[1]) < 0 or facts.decide(sp.pi - path.piece.upper) < 0:
        raise beyond_limit("seen-along-load-arc", "loads", path=path.name)
    return facts.decide(chord(structure, member)[1 - axis]) * tangent[1 - axis]
