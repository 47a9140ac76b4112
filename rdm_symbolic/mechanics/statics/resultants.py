"""The resultant force or moment of what acts on part of a structure, term by term as a student writes it."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra import assembly
from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.tidy import factored
from rdm_symbolic.algebra.vectors import AXES, NULL, Vector, cross, dot, mapped, minus, plus, stretched
from rdm_symbolic.algebra.written import product, times, total
from rdm_symbolic.derivation.labels import Piece
from rdm_symbolic.frozen import frozen, frozen_unique
from rdm_symbolic.mechanics.statics.actions import Loads, PointAction, Restraint
from rdm_symbolic.mechanics.statics.frame import Frame, Joint, Side
from rdm_symbolic.mechanics.statics.paths import Density, Path, at
from rdm_symbolic.model.structure import Freedom

Stretch = tuple[Density, sp.Expr, sp.Expr]  # a distributed load between two values of its member's coordinate


@frozen_unique
class Part:
    """The actions and distributed loads on one side of a cut: `sign` is +1 beyond it, and −1 before it."""

    frame: Frame
    actions: tuple[PointAction, ...]
    stretches: tuple[Stretch, ...]
    sign: int = 1

    @staticmethod
    def of_side(frame: Frame, loads: Loads, side: Side) -> "Part":
        actions = [
            a for a in loads.actions if (a.member in side.members if a.member else a.point in side.nodes)
        ]
        whole = [
            (d, d.path.piece.lower, d.path.piece.upper)
            for d in loads.densities
            if d.path.name in side.members
        ]
        return Part(frame, tuple(actions), tuple(whole))

    @staticmethod
    def of_cut(frame: Frame, loads: Loads, path: Path, sign: int, place: sp.Expr = X) -> "Part":
        """Beyond a section of a member (+1), or before it (−1)."""
        point = path.member.end if sign > 0 else path.member.start
        far = Part.of_side(frame, loads, frame.side(frame.tips[path.name] if sign > 0 else point, path.name))
        own = [action for action in loads.actions if action.member == path.name and action.point == point]
        bounds = (place, path.piece.upper) if sign > 0 else (path.piece.lower, place)
        partial = [(d, *bounds) for d in loads.densities if d.path is path and bounds[0] != bounds[1]]
        return Part(frame, (*far.actions, *own), (*far.stretches, *partial), sign)

    @staticmethod
    def of_joint(frame: Frame, loads: Loads, joint: Joint, sign: int) -> "Part":
        """Cut through the joint itself: a couple on the member's end stays with the member."""
        path, outwards = joint.path, 1 if joint.point == joint.path.member.end else -1
        own = [
            action for action in loads.actions if (action.member, action.point) == (path.name, joint.point)
        ]
        part = Part.of_cut(frame, loads, path, sign, path.coordinate_of(joint.point))
        kept = [one for one in part.actions if one not in own] if sign == outwards else [*part.actions, *own]
        return Part(frame, tuple(kept), part.stretches, sign)

    @cached_property
    def symbols(self) -> set[sp.Expr]:
        """Those of its actions, among which its unknowns."""
        return {symbol for action in self.actions for symbol in action.value.free_symbols}

    @cached_property
    def joined(self) -> list[Stretch]:
        """On a straight beam, a load that runs over several members is one load."""
        if not self.frame.structure.straight:
            return list(self.stretches)
        index, merged = self.frame.structure.index, list[Stretch]()
        ending: dict[tuple[object, ...], list[int]] = {}
        for load, lower, upper in sorted(self.stretches, key=lambda one: index[one[0].path.member.start]):
            kind = load.law, load.force, load.couple
            if before := ending.get((*kind, lower)):
                rank = before.pop()
                merged[rank] = load, merged[rank][1], upper
            else:
                rank = len(merged)
                merged.append((load, lower, upper))
            ending.setdefault((*kind, upper), []).append(rank)
        return merged

    def resultant(
        self, freedom: Freedom, about: Vector, axes: Sequence[Vector], piece: Piece | None = None
    ) -> sp.Expr:
        """The force, or the moment about a point, along one of three axes."""
        kind = _AlongX if self.frame.structure.straight else _Terms
        terms = kind(self.frame, self.sign, freedom.is_rotation, about, axes[freedom % 3], piece)
        return total(*map(terms.of_action, self.actions), *(terms.of_stretch(*one) for one in self.joined))

    def across(self, path: Path, freedom: Freedom) -> sp.Expr:
        """The internal force that balances it, in the running section of a member."""
        return self.resultant(freedom, path.position, path.axes, path.piece)


@frozen
class _Terms:
    """What each load adds to a force along `direction`, or to a moment about that axis through `about`."""

    frame: Frame
    sign: int
    is_moment: bool
    about: Vector
    direction: Vector
    piece: Piece | None

    def effect(self, force: Vector, couple: Vector, position: Vector) -> sp.Expr:
        effect = dot(couple if self.is_moment else force, self.direction)
        if self.is_moment and force != NULL:
            effect = assembly.added([effect, dot(cross(minus(position, self.about), force), self.direction)])
        return effect if self.sign > 0 else assembly.negated(effect)

    def of_action(self, action: PointAction) -> sp.Expr:
        weight = self.effect(action.force, action.couple, self.frame.position(action.point))
        weight = weight if _is_simple_number(weight) else self.frame.work.tidy(weight, self.piece)
        is_lever = self.is_moment and action.value.is_number and weight.is_number and weight.is_positive
        return times(action.value, weight) if is_lever else product(action.value, weight)

    def of_stretch(self, load: Density, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
        path, work = load.path, self.frame.work
        if lumped := _lumped(load, lower, upper):
            return product(load.law, work.tidy(self.effect(*lumped), self.piece))
        dummy = path.dummy(work)
        weight = cancel(
            path.speed * self.effect(*(at(v, dummy) for v in (load.force, load.couple, path.position)))
        )
        integrand = product(load.law.xreplace({X: dummy}), work.tidy(weight))
        return sp.Integral(integrand, (dummy, lower, upper)) if weight != 0 else ZERO


class _AlongX(_Terms):
    """The terms of a resultant on a straight beam: a moment is a force times its lever arm, with the sign in front."""

    def _turn(self, force: Vector) -> sp.Expr:
        """The moment of a force one unit further along x."""
        return dot(cross(AXES[0], force), self.direction)

    def of_action(self, action: PointAction) -> sp.Expr:
        if not self.is_moment or action.force == NULL:
            return super().of_action(action)
        return self._moment(self._turn(action.force), action.value, self.frame.position(action.point)[0])

    def of_stretch(self, load: Density, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
        work, here = self.frame.work, self.about[0]
        has_arm = self.is_moment and load.force != NULL
        share = self._turn(load.force) if has_arm else self.effect(load.force, load.couple, self.about)
        if share is ZERO:
            return ZERO
        if load.law.has(X):
            dummy = load.path.dummy(work)
            law = work.tidy(load.law).xreplace({X: dummy})
            integrand = product(law, share * self.sign * (dummy - here)) if has_arm else law
            return product(1 if has_arm else share, sp.Integral(integrand, (dummy, lower, upper)))
        width = assembly.minus(upper, lower)
        length = width if X in (lower, upper) else factored(width, work.facts)
        if not has_arm:
            return _lever(assembly.multiplied([share, load.law]), length)
        if here in (lower, upper):
            half_square = assembly.multiplied([sp.S.Half, assembly.raised(width, 2)])
            return product(share, self.sign if here == lower else -self.sign, load.law, half_square)
        middle = cancel(assembly.multiplied([sp.S.Half, assembly.added([lower, upper])]))
        return self._moment(share, product(load.law, length), middle)

    def _moment(self, turn: sp.Expr, force: sp.Expr, place: sp.Expr) -> sp.Expr:
        here = self.about[0]
        arm = assembly.minus(place, here) if self.sign > 0 else assembly.minus(here, place)
        if not arm.has(X) and self.frame.work.facts.sign(arm) == -1:
            arm, turn = assembly.negated(arm), assembly.negated(turn)
        return _lever(product(turn, force), arm)


def _is_simple_number(weight: sp.Expr) -> bool:
    """A fraction, or a fraction of the root of a whole number: it cannot be written better."""
    root = weight.as_coeff_Mul()[1]
    return root is ONE or (root.is_Pow and root.exp is sp.S.Half and root.base.is_Integer)


def _lever(force: sp.Expr, arm: sp.Expr) -> sp.Expr:
    return times(force, arm) if force.is_number and arm.is_number else product(force, arm)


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


def simpler(parts: Iterable[Part], looked_up: set[sp.Expr]) -> Part:
    """The side that needs no reaction from statics, or else the one with less to write.

    Of two alike, a beam is read from the left and a frame's member from its far end.
    """

    def effort(part: Part) -> tuple[bool, int, int]:
        needs_reactions = not part.symbols.isdisjoint(looked_up)
        if not part.frame.structure.straight:
            return needs_reactions, len(part.actions) + 2 * len(part.joined), -part.sign
        spread = sum(3 if load.law.has(X) else 1 for load, _, _ in part.joined)
        unknowns = sum(isinstance(action, Restraint) for action in part.actions)
        return needs_reactions, len(part.actions) + spread + unknowns, part.sign

    return min(parts, key=effort)


def simpler_side(frame: Frame, loads: Loads, path: Path, looked_up: set[sp.Expr], place: sp.Expr = X) -> Part:
    return simpler((Part.of_cut(frame, loads, path, sign, place) for sign in (1, -1)), looked_up)


def joint_moment(frame: Frame, loads: Loads, joint: Joint) -> sp.Expr:
    part = simpler((Part.of_joint(frame, loads, joint, sign) for sign in (1, -1)), set())
    return part.resultant(Freedom.THETA, frame.position(joint.point), AXES)
