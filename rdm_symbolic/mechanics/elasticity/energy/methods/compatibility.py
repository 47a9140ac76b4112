"""Bars between joints and rigid bodies: their elongations must come from one set of displacements."""

from collections.abc import Callable

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.vectors import NULL, Vector, cross, dot, minus, plus
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.energy.deformation import Deformation
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameMethod, FrameSolver, Steps
from rdm_symbolic.mechanics.statics.actions import PointAction
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.state import State
from rdm_symbolic.model.quantities import Field, Quantity, Reaction
from rdm_symbolic.model.structure import Freedom, Structure


def applies(quantity: Quantity, structure: Structure, released: Callable[[], Released]) -> bool:
    if structure.is_plain_beam or not isinstance(quantity, Reaction | Field):
        return False
    frame = released().frame
    rigid = all(path.member.kind == "rigid" for path in frame.beams)
    return bool(frame.bars) and rigid and not frame.joints and not frame.cuts


class Compatibility:
    """The small motions of the joints and rigid bodies that bars link.

    Each body moves with its first point. `unknowns` are the components that no rigid support prescribes.
    """

    def __init__(self, state: State, deformation: Deformation) -> None:
        self.state, self.deformation, self.frame = state, deformation, state.frame
        self._motions: dict[str, tuple[str, list[sp.Expr]]] = {}
        self.unknowns: list[sp.Expr] = []
        self._prescribed: set[sp.Expr] = set()
        for body in self.frame.bodies:
            held = [
                restraint.point for restraint in state.released.restraints if restraint.point in body.nodes
            ]
            origin = held[0] if held else min(body.nodes)
            motion = [
                self._component(origin, f) if body.members or not f.is_rotation else ZERO for f in Freedom
            ]
            self._motions |= dict.fromkeys(body.nodes, (origin, motion))

    def _component(self, point: str, freedom: Freedom) -> sp.Expr:
        if freedom not in self.frame.freedoms:
            return ZERO
        for restraint in self.state.released.restraints:
            if (restraint.point, restraint.component, restraint.stiffness) == (point, freedom, None):
                self._prescribed.add(restraint.value)
                return restraint.imposed
        self.unknowns.append(self.frame.work.symbol(notation.displacement(freedom, point)))
        return self.unknowns[-1]

    def under(self, action: PointAction) -> sp.Expr:
        """The displacement on which a unit of this action works."""
        origin, motion = self._motions[action.point]
        shift: Vector = (motion[0], motion[1], motion[2])
        turn: Vector = (motion[3], motion[4], motion[5]) if any(motion[3:]) else NULL
        moved = plus(
            shift, cross(turn, minus(self.frame.position(action.point), self.frame.position(origin)))
        )
        return dot(moved, action.force) + dot(turn, action.couple)

    def equations(self) -> list[Line]:
        work, released, lines = self.frame.work, self.state.released, []
        flexibilities = {term.unknown: term for term in self.deformation.terms}
        for unknown in (unknown for unknown in released.unknowns if unknown not in self._prescribed):
            gap = -sp.Add(
                *(self.under(action) for action in released.unknown_actions if action.value == unknown)
            )
            term, line = flexibilities.get(unknown), self.state.unknown(unknown)
            change = total(product(unknown, term.flexibility), term.free) if term else ZERO
            lines.append(work.equate(work.tidy(gap), change, [line] if line else []))
        work.say("frame-compatibility", *lines, unknowns=self.unknowns)
        return lines


def _solved(solver: FrameSolver) -> tuple[Compatibility, list[Line]]:
    """The redundants and the motions, which come together."""
    if Compatibility not in solver.kept:
        motions = Compatibility(solver.state, solver.deformation)
        unknowns = [*solver.released.redundants, *motions.unknowns]
        solver.kept[Compatibility] = motions, solver.solved(motions.equations(), unknowns)
    return solver.kept[Compatibility]


def redundants(solver: FrameSolver) -> list[Line]:
    return [line for line in _solved(solver)[1] if line.name in solver.released.redundants]


def displacement(solver: FrameSolver, unit_action: PointAction, name: sp.Expr) -> Line:
    motions, solved = _solved(solver)
    line = solver.work.follow(name, solver.work.tidy(motions.under(unit_action)), solved)
    solver.work.say("combination", line)
    return line


METHOD = FrameMethod("compatibility", ("compatibilité",), applies, Steps(redundants, displacement))
