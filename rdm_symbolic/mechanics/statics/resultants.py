"""The resultant force or moment of what acts on part of a frame, term by term."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.vectors import NULL, Vector, cross, dot, mapped, minus, plus, stretched
from rdm_symbolic.algebra.written import product, times, total
from rdm_symbolic.derivation.labels import Piece
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.statics.frame import Frame, Joint, Loads, Push, Side
from rdm_symbolic.mechanics.statics.paths import Density, Path, at
from rdm_symbolic.model.structure import Freedom


@frozen
class Part:
    """`stretches` are distributed loads between two values of their member's coordinate. `sign` is −1 before a cut."""

    frame: Frame
    pushes: tuple[Push, ...]
    stretches: tuple[tuple[Density, sp.Expr, sp.Expr], ...]
    sign: int = 1

    @staticmethod
    def of_side(frame: Frame, loads: Loads, side: Side) -> "Part":
        pushes = [
            p for p in loads.pushes if (p.member in side.members if p.member else p.point in side.nodes)
        ]
        whole = [
            (d, d.path.piece.lower, d.path.piece.upper)
            for d in loads.densities
            if d.path.name in side.members
        ]
        return Part(frame, tuple(pushes), tuple(whole))

    @staticmethod
    def of_cut(frame: Frame, loads: Loads, path: Path, sign: int, place: sp.Expr = X) -> "Part":
        """Beyond a section of a member (+1), or before it (−1)."""
        point = path.member.end if sign > 0 else path.member.start
        far = Part.of_side(frame, loads, frame.side(frame.tips[path.name] if sign > 0 else point, path.name))
        own = [push for push in loads.pushes if (push.member, push.point) == (path.name, point)]
        bounds = (place, path.piece.upper) if sign > 0 else (path.piece.lower, place)
        partial = [(d, *bounds) for d in loads.densities if d.path is path and bounds[0] != bounds[1]]
        return Part(frame, (*far.pushes, *own), (*far.stretches, *partial), sign)

    @staticmethod
    def of_joint(frame: Frame, loads: Loads, joint: Joint, sign: int) -> "Part":
        """Cut through the joint itself: a couple on the member's end stays with the member."""
        path, outwards = joint.path, 1 if joint.point == joint.path.member.end else -1
        own = [push for push in loads.pushes if (push.member, push.point) == (path.name, joint.point)]
        part = Part.of_cut(frame, loads, path, sign, path.coordinate_of(joint.point))
        pushes = (
            [push for push in part.pushes if push not in own] if sign == outwards else [*part.pushes, *own]
        )
        return Part(frame, tuple(pushes), part.stretches, sign)

    @property
    def symbols(self) -> set[sp.Expr]:
        return {symbol for push in self.pushes for symbol in push.value.free_symbols}

    def joined(self) -> list[tuple[Density, sp.Expr, sp.Expr]]:
        """On a straight beam, a load that runs over several members is one load."""
        merged: list[tuple[Density, sp.Expr, sp.Expr]] = []
        for load, lower, upper in self.stretches:
            for other in list(merged) if self.frame.structure.straight else ():
                is_same = replace(other[0], path=load.path) == load
                if is_same and (other[2] == lower or other[1] == upper):
                    merged.remove(other)
                    lower, upper = (other[1], upper) if other[2] == lower else (lower, other[2])
            merged.append((load, lower, upper))
        return merged

    def resultant(
        self, freedom: Freedom, about: Vector, axes: Sequence[Vector], piece: Piece | None = None
    ) -> sp.Expr:
        """The force, or the moment about a point, along one of three axes."""
        work, direction = self.frame.work, axes[freedom % 3]

        def effect(force: Vector, couple: Vector, position: Vector) -> sp.Expr:
            if not freedom.is_rotation:
                return self.sign * dot(force, direction)
            return self.sign * (dot(couple, direction) + dot(cross(minus(position, about), force), direction))

        terms = []
        for push in self.pushes:
            weight = work.tidy(effect(push.force, push.couple, self.frame.position(push.point)), piece)
            is_lever = (
                push.value.is_number and weight.is_number and weight.is_positive and freedom.is_rotation
            )
            terms.append(times(push.value, weight) if is_lever else product(push.value, weight))
        for load, lower, upper in self.joined():
            path = load.path
            if lumped := _lumped(load, lower, upper):
                terms.append(product(load.law, work.tidy(effect(*lumped), piece)))
                continue
            dummy = path.dummy(work)
            weight = cancel(
                path.speed * effect(*(at(v, dummy) for v in (load.force, load.couple, path.position)))
            )
            if weight != 0:
                terms.append(
                    sp.Integral(
                        product(load.law.xreplace({X: dummy}), work.tidy(weight)), (dummy, lower, upper)
                    )
                )
        return total(*terms)


def _lumped(load: Density, lower: sp.Expr, upper: sp.Expr) -> tuple[Vector, Vector, Vector] | None:
    """The force and the couple of a uniform load, for a unit value, and where they act.

    On an arc, a pressure or a load per unit of projection acts as it would on the chord.
    """
    path = load.path
    if load.law.has(X) or (path.turn and not (load.projected or load.force == path.axes[1])):
        return None
    if not path.turn:
        middle = at(path.position, (lower + upper) / 2)
        return stretched(upper - lower, load.force), stretched(upper - lower, load.couple), middle
    primitive = mapped(lambda part: -path.speed * part.diff(X), load.force)
    middle = stretched(sp.S.Half, plus(at(path.position, lower), at(path.position, upper)))
    return minus(at(primitive, upper), at(primitive, lower)), NULL, middle


def simpler(parts: Sequence[Part], looked_up: set[sp.Expr]) -> Part:
    """The side that needs no reaction from statics, or else the one with fewer terms; a distributed load is two."""
    return min(
        parts,
        key=lambda part: (
            bool(part.symbols & looked_up),
            len(part.pushes) + 2 * len(part.joined()),
            -part.sign,
        ),
    )
