"""Bars between joints and rigid bodies: their elongations must come from one set of displacements."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.vectors import NULL, Vector, cross, dot, minus, plus
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.energy.deformation import Deformation
from rdm_symbolic.mechanics.statics.frame import Frame, Push
from rdm_symbolic.mechanics.statics.names import indexed
from rdm_symbolic.mechanics.statics.state import State
from rdm_symbolic.model.structure import Freedom


def applies(frame: Frame) -> bool:
    rigid = all(path.member.kind == "rigid" for path in frame.beams)
    return bool(frame.bars) and rigid and not frame.joints and not frame.cuts


class Compatibility:
    """Each body moves with its first point. `unknowns` are the components that no rigid support prescribes."""

    def __init__(self, state: State, deformation: Deformation) -> None:
        self.state, self.deformation, self.frame = state, deformation, state.frame
        self._motions: dict[str, tuple[str, list[sp.Expr]]] = {}
        self.unknowns: list[sp.Expr] = []
        self._prescribed: set[sp.Expr] = set()
        for body in self.frame.bodies:
            held = [hold.push.point for hold in state.released.holds if hold.push.point in body.nodes]
            origin = held[0] if held else min(body.nodes)
            motion = [
                self._component(origin, f) if body.members or not f.is_rotation else ZERO for f in Freedom
            ]
            self._motions |= dict.fromkeys(body.nodes, (origin, motion))

    def _component(self, point: str, freedom: Freedom) -> sp.Expr:
        if freedom not in self.frame.freedoms:
            return ZERO
        for hold in self.state.released.holds:
            if (hold.push.point, hold.freedom, hold.stiffness) == (point, freedom, None):
                self._prescribed.add(hold.push.value)
                return hold.imposed
        self.unknowns.append(self.frame.work.unknown(indexed(freedom.displacement, point, "")))
        return self.unknowns[-1]

    def under(self, push: Push) -> sp.Expr:
        """The displacement on which a unit of this push works."""
        origin, motion = self._motions[push.point]
        shift: Vector = (motion[0], motion[1], motion[2])
        turn: Vector = (motion[3], motion[4], motion[5]) if any(motion[3:]) else NULL
        moved = plus(shift, cross(turn, minus(self.frame.position(push.point), self.frame.position(origin))))
        return dot(moved, push.force) + dot(turn, push.couple)

    def equations(self) -> list[Line]:
        work, released, lines = self.frame.work, self.state.released, []
        spots = {spot.unknown: spot for spot in self.deformation.spots}
        for unknown in (unknown for unknown in released.unknowns if unknown not in self._prescribed):
            gap = -sp.Add(*(self.under(push) for push in released.restraints if push.value == unknown))
            spot, line = spots.get(unknown), self.state.unknown(unknown)
            change = total(product(unknown, spot.flexibility), spot.free) if spot else ZERO
            lines.append(work.equate(work.tidy(gap), change, [line] if line else []))
        work.say("frame-compatibility", *lines, unknowns=self.unknowns)
        return lines
