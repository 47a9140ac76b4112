"""Castigliano's theorem: a displacement is the derivative of the strain energy for the load that works on it."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Named
from rdm_symbolic.algebra.written import Partial, product
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.energy.derived_states import Slope
from rdm_symbolic.mechanics.elasticity.energy.displacements import applies_anywhere, virtual_work
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameMethod, FrameSolver, Steps
from rdm_symbolic.mechanics.figures.frame_sketch import released_case
from rdm_symbolic.mechanics.statics.actions import PointAction
from rdm_symbolic.mechanics.statics.state import State


def by_castigliano(solver: FrameSolver, unit_action: PointAction, name: sp.Expr) -> Line:
    """The redundants are held fixed while differentiating, since the energy is stationary in them."""
    work, released, deformation = solver.work, solver.released, solver.deformation
    deformation.write(solver.settled(None))
    real = _own_load(solver, unit_action)
    if real:
        state, (weight, force) = solver.state, real.value.as_coeff_Mul()
    else:
        letters = ("C", "Gamma", "C_0") if any(unit_action.couple) else ("Q", "F", "Q_0")
        weight, force = (
            ONE,
            work.unknown(*(one for one in letters if one not in solver.frame.structure.index)),
        )
        loads = replace(
            solver.state.applied, actions=(*solver.state.applied.actions, replace(unit_action, value=force))
        )
        state = State(released, loads)
    figure = (
        None
        if real or not work.draws
        else released_case(
            released, state.applied, dict(zip(released.redundants, released.redundants, strict=True))
        )
    )
    derivative = Partial(Named("W"), force)
    work.say(
        "castigliano",
        figure=figure,
        target=name,
        derivative=product(1 / weight, derivative),
        force=force,
        at=unit_action.point,
        fictitious=not real,
        couple=any(unit_action.couple),
        shared=not real and any(_is_along(action, unit_action) for action in solver.state.applied.actions),
        hyperstatic=bool(released.redundants),
    )
    deformation.write(state)
    virtual = Slope(state, force)
    virtual.say("energy-derivatives", deformation.terms, force=force)
    return virtual_work(
        solver, name, virtual, "castigliano-result", 1 / weight, force=force, fictitious=not real
    )


def _is_along(action: PointAction, unit_action: PointAction) -> bool:
    return replace(action, value=unit_action.value) == unit_action


def _own_load(solver: FrameSolver, unit_action: PointAction) -> PointAction | None:
    """A load in the direction sought whose symbol occurs nowhere else, so that differentiating moves it alone."""
    loads, structure = solver.state.applied, solver.frame.structure
    for action in (action for action in loads.actions if _is_along(action, unit_action)):
        symbol = action.value.as_coeff_Mul()[1]
        others = [other.value for other in loads.actions if other is not action] + [
            d.law for d in loads.densities
        ]
        others += [component for point in structure.points for component in point.position]
        if symbol.is_Symbol and not sp.Tuple(*others).has(symbol):
            return action
    return None


METHOD = FrameMethod(
    "castigliano", (), applies_anywhere, Steps(displacement=by_castigliano), redundants_by="menabrea"
)
