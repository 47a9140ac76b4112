"""Von Kármán's solution for a thin curved tube, whose section flattens."""

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.stresses import karman
from rdm_symbolic.mechanics.strength.method import (
    FIBRES,
    OF_THE_NORMAL_STRESS,
    SectionMethod,
    Stress,
    from_normal_stress,
)
from rdm_symbolic.model.tables.lone_section import LoneSection


def applies(section: LoneSection, quantity: Stress) -> bool:
    is_curved_tube = section.radius is not None and section.section.shape == "thin-tube"
    return is_curved_tube and quantity.name in (*OF_THE_NORMAL_STRESS, *FIBRES, "karman")


def run(sheet: CalculationSheet, quantity: Stress) -> Line:
    if quantity.name in OF_THE_NORMAL_STRESS:
        return from_normal_stress(sheet, quantity, karman.stress_at, karman.extreme_stress)
    return karman.fibre_stress(sheet, quantity.name) if quantity.name in FIBRES else sheet.line(quantity.name)


METHOD: SectionMethod = Method("karman", (), applies, run, own_hypotheses=True)
