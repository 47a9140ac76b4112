"""Navier's formula: the normal stress of a straight beam."""

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.stresses import straight
from rdm_symbolic.mechanics.strength.method import (
    OF_THE_NORMAL_STRESS,
    SectionMethod,
    Stress,
    from_normal_stress,
)
from rdm_symbolic.model.tables.lone_section import LoneSection


def applies(section: LoneSection, quantity: Stress) -> bool:
    return quantity.name in OF_THE_NORMAL_STRESS


def run(sheet: CalculationSheet, quantity: Stress) -> Line:
    return from_normal_stress(sheet, quantity, straight.normal_stress_at, straight.extreme_normal_stress)


METHOD: SectionMethod = Method("navier", (), applies, run, own_hypotheses=True)
