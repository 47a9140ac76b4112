"""What a method for the stresses in a lone section is."""

from collections.abc import Callable

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.strength.criteria.equivalent_stress import WEIGHT, equivalent_stress
from rdm_symbolic.model.tables.lone_section import LoneSection
from rdm_symbolic.model.vocabulary.sections import PointStress, Strength

Stress = Strength | PointStress
SectionMethod = Method[Callable[[LoneSection, Stress], bool], Callable[[CalculationSheet, Stress], Line]]
EXTREMES = ("sigma_max", "sigma_min")
FIBRES = ("sigma_inner", "sigma_outer")
OF_THE_NORMAL_STRESS = ("sigma", *EXTREMES, *WEIGHT)


def from_normal_stress(
    sheet: CalculationSheet,
    quantity: Stress,
    at: Callable[[CalculationSheet, PointStress], Line],
    extreme: Callable[[CalculationSheet, str], Line],
) -> Line:
    """One of `OF_THE_NORMAL_STRESS`, from a theory's stress `at` a point and its `extreme` values."""
    if isinstance(quantity, PointStress):
        return at(sheet, quantity)
    if quantity.name in WEIGHT:
        return equivalent_stress(sheet, quantity.name, extreme)
    return extreme(sheet, quantity.name)
