"""The simplified method for a thin I section, in which the flanges carry the whole moment."""

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.stresses import flanges
from rdm_symbolic.mechanics.strength.method import EXTREMES, SectionMethod, Stress
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.tables.lone_section import LoneSection


def applies(section: LoneSection, quantity: Stress) -> bool:
    is_in_plane = Freedom.THETA_Y not in section.forces
    return (
        quantity.name in ("flange_force", *EXTREMES) and is_in_plane and flanges.has_flanges(section.section)
    )


def run(sheet: CalculationSheet, quantity: Stress) -> Line:
    return (
        flanges.flange_stress(sheet, quantity.name)
        if quantity.name in EXTREMES
        else flanges.flange_force(sheet)
    )


METHOD: SectionMethod = Method("flanges", ("semelles", "membrures"), applies, run, own_hypotheses=True)
