"""Winkler's hyperbolic stress in a curved beam."""

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.stresses import winkler
from rdm_symbolic.mechanics.strength.method import (
    FIBRES,
    OF_THE_NORMAL_STRESS,
    SectionMethod,
    Stress,
    from_normal_stress,
)
from rdm_symbolic.model.tables.lone_section import LoneSection
from rdm_symbolic.model.vocabulary.sections import CURVED


def applies(section: LoneSection, quantity: Stress) -> bool:
    return (
        section.radius is not None
        and quantity.name in (*OF_THE_NORMAL_STRESS, *CURVED)
        and quantity.name != "karman"
    )


def run(sheet: CalculationSheet, quantity: Stress) -> Line:
    if quantity.name in OF_THE_NORMAL_STRESS:
        return from_normal_stress(sheet, quantity, winkler.stress_at, winkler.extreme_stress)
    if quantity.name in FIBRES:
        return winkler.fibre_stress(sheet, quantity.name)
    return winkler.curvature(sheet) if quantity.name == "curvature" else sheet.line(quantity.name)


METHOD: SectionMethod = Method("winkler", (), applies, run, own_hypotheses=True)
