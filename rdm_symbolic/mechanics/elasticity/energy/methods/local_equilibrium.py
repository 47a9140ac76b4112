"""The internal forces of a frame from the differential equations of its members."""

from collections.abc import Callable

from rdm_symbolic.mechanics.elasticity.energy.displacements import applies_by_statics
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameMethod, FrameSolver, Steps
from rdm_symbolic.mechanics.statics.local_equilibrium import LocalEquilibrium
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.state import Forces
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.model.structure import Structure


def applies(quantity: Quantity, structure: Structure, released: Callable[[], Released]) -> bool:
    return applies_by_statics(quantity, structure, released) and bool(released().frame.beams)


def by_local_equilibrium(solver: FrameSolver) -> Forces:
    return LocalEquilibrium(solver.state, solver.settled(None))


METHOD = FrameMethod("local-equilibrium", ("équilibre local",), applies, Steps(forces=by_local_equilibrium))
