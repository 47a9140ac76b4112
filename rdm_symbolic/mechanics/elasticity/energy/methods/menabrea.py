"""Ménabréa's theorem: the strain energy is stationary for each redundant."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.written import Partial
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.elasticity.energy.deformation import work_of
from rdm_symbolic.mechanics.elasticity.energy.derived_states import Slope
from rdm_symbolic.mechanics.elasticity.energy.displacements import applies_anywhere, is_long
from rdm_symbolic.mechanics.elasticity.energy.methods.castigliano import by_castigliano
from rdm_symbolic.mechanics.elasticity.energy.solver import MOST_SHOWN, FrameMethod, FrameSolver, Steps


def menabrea(solver: FrameSolver) -> list[Line]:
    state, deformation = solver.state, solver.deformation
    work, redundants = state.work, state.released.redundants
    work.say(
        "menabrea", effects=deformation.effects, imposed=deformation.impositions, redundants=list(redundants)
    )
    equations = []
    for redundant in redundants:
        derivative = Slope(state, redundant)
        derivative.say("energy-derivatives", deformation.terms, force=redundant, detail=True)
        law, uses = work_of(deformation.terms, derivative, state)
        line = deformation.follow(
            Partial(Named("W"), redundant), law, uses, brief=len(redundants) > MOST_SHOWN
        )
        equations.append(Line(line.name, (*line.members, ZERO), Kind.EQUATION, line.uses, given=line.given))
        work.say(
            "menabrea-equation", equations[-1], integrals=law.has(sp.Integral), results_only=is_long(law)
        )
    return solver.solved(equations, redundants)


METHOD = FrameMethod(
    "menabrea", (), applies_anywhere, Steps(redundants=menabrea, displacement=by_castigliano)
)
