"""The principal axes of a section, and its radius of gyration."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.properties.moments import is_principal


def principal_moments(sheet: CalculationSheet) -> None:
    about_z, about_y = sheet("Iz"), sheet("Iy")
    if is_principal(sheet):
        lines = [
            sheet.largest(key, [about_z, about_y], "m^4", sense) for key, sense in (("I1", 1), ("I2", -1))
        ]
    else:
        mean, half = (product(ONE / 2, total(about_z, sign * about_y)) for sign in (1, -1))
        radius = sp.Pow(total(half**2, sheet("Iyz") ** 2), sp.S.Half)
        lines = [sheet.derive(key, total(mean, sign * radius)) for key, sign in (("I1", 1), ("I2", -1))]
    sheet.say("section-principal", *lines, aligned=is_principal(sheet))


def principal_angle(sheet: CalculationSheet) -> None:
    """About the axis at φ from z, I = Iz cos²φ + Iy sin²φ − 2 Iyz sin φ cos φ."""
    if is_principal(sheet):
        excess = sheet.work.facts.decide(sheet.value("Iz") - sheet.value("Iy"))
        line = sheet.derive("principal_angle", ZERO if excess >= 0 else sp.pi / 2)
        sheet.say("section-angle", line, aligned=True, excess=excess)
        return
    slope = product(total(sheet("Iz"), -sheet("I1")), 1 / sheet("Iyz"))
    line = sheet.derive("principal_angle", sp.atan(slope, evaluate=False))
    if sheet.work.problem.has_units and line.value.is_number:
        line = sheet.ending(Measured(line.value, "deg"), line.members[-1])
    sheet.say("section-angle", line, aligned=False)


def gyration_radius(sheet: CalculationSheet) -> None:
    law = sp.Pow(product(sheet("Iz"), 1 / sheet("S")), sp.S.Half, evaluate=False)
    sheet.say("section-gyration", sheet.derive("gyration_radius", law))
