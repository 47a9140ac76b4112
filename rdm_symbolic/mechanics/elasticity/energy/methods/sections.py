"""The method of sections on a frame. It is the usual way to the internal forces."""

from collections.abc import Callable

from rdm_symbolic.mechanics.elasticity.energy.displacements import applies_by_statics
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameMethod, Steps
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.model.quantities import Degree, Quantity
from rdm_symbolic.model.structure import Structure


def applies(quantity: Quantity, structure: Structure, released: Callable[[], Released]) -> bool:
    return isinstance(quantity, Degree) or applies_by_statics(quantity, structure, released)


METHOD = FrameMethod("sections", ("coupure", "coupures", "méthode des coupures"), applies, Steps())
