"""Jourawski's formula: the mean shear stress across the width."""

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.stresses import straight
from rdm_symbolic.mechanics.strength.criteria.equivalent_stress import WEIGHT, greatest_shear_stress
from rdm_symbolic.mechanics.strength.method import (
    SectionMethod,
    Stress,
    from_normal_stress,
)
from rdm_symbolic.model.tables.lone_section import LoneSection


def applies(section: LoneSection, quantity: Stress) -> bool:
    return quantity.name in ("tau", "tau_max", *WEIGHT)


def run(sheet: CalculationSheet, quantity: Stress) -> Line:
    if quantity.name == "tau_max":
        return greatest_shear_stress(sheet)
    return from_normal_stress(sheet, quantity, straight.shear_stress_at, straight.extreme_normal_stress)


METHOD: SectionMethod = Method("jourawski", (), applies, run)
