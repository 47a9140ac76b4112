"""The method of joints. It is what equilibrium, body by body, comes to on a truss."""

from collections.abc import Callable

from rdm_symbolic.mechanics.elasticity.energy.displacements import applies_by_statics
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameMethod, Steps
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.model.quantities import Degree, Quantity
from rdm_symbolic.model.structure import Structure


def applies(quantity: Quantity, structure: Structure, released: Callable[[], Released]) -> bool:
    if isinstance(quantity, Degree):
        return not structure.is_plain_beam
    return applies_by_statics(quantity, structure, released) and not released().frame.beams


METHOD = FrameMethod("joints", ("nœuds", "méthode des nœuds"), applies, Steps())
