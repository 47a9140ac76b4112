"""A curved beam: sections stay plane, but fibres differ in length, so the stress is hyperbolic."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Approximate, Named
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.slices import slices_of
from rdm_symbolic.mechanics.sections.geometry.strips import runs
from rdm_symbolic.mechanics.sections.properties.curved_integrals import over_the_radius
from rdm_symbolic.mechanics.sections.stresses.navier import Forces, navier
from rdm_symbolic.mechanics.sections.stresses.straight import forces_on, stress_by_height
from rdm_symbolic.model.shapes.tiles import Y
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.vocabulary.sections import PointStress

_FIBRES = {"sigma_inner": "y_sup", "sigma_outer": "y_inf"}


def neutral_radius(sheet: CalculationSheet) -> None:
    slices = slices_of(sheet)
    if not all(is_zero(band.offset) for band in slices.bands):
        raise beyond_limit("section-not-symmetric-about", "section")
    area = sheet("S")
    if not slices.is_symmetric:
        sheet("y_sup")
    sheet.say("section-winkler")
    integral = over_the_radius(sheet)
    sheet.say("section-winkler-axis", sheet.derive("neutral_radius", product(area, 1 / integral.name)))


def neutral_offset(sheet: CalculationSheet) -> None:
    neutral = sheet("neutral_radius")
    line = sheet.derive("neutral_offset", total(sheet("radius"), -neutral), kept=[sheet.name("A")])
    sheet.say("section-winkler-offset", line)


def curvature(sheet: CalculationSheet) -> Line:
    moment = forces_on(sheet, Freedom.THETA).get(Freedom.THETA, ZERO)
    terms = [sheet(key) for key in ("neutral_offset", "neutral_radius", "S", "E")]
    line = sheet.derive("curvature", product(moment, 1 / sp.Mul(*terms)), kept=terms[:2])
    sheet.say("section-winkler-rotation", line)
    return line


def hyperbola(sheet: CalculationSheet, y: sp.Expr) -> sp.Expr:
    forces, offset = forces_on(sheet, Freedom.U, Freedom.THETA), sheet("neutral_offset")
    if "section-winkler-stress" not in sheet.keys:
        sheet.say("section-winkler-stress", axial=Freedom.U in forces)
    bending = product(total(y, -offset), 1 / (sheet("S") * offset), total(sheet("radius"), -y) ** -1)
    return total(
        product(forces.get(Freedom.U, ZERO), 1 / sheet("S")),
        product(-1, forces.get(Freedom.THETA, ZERO), bending),
    )


def stress_at(sheet: CalculationSheet, point: PointStress) -> Line:
    return stress_by_height(sheet, point, hyperbola, [sheet("neutral_offset")])


def fibre_stress(sheet: CalculationSheet, key: str) -> Line:
    """With the straight beam's, for comparison."""
    if found := sheet.find(sheet.name(key)):
        return found
    forces, fibre = forces_on(sheet, Freedom.U, Freedom.THETA), sheet(_FIBRES[key])
    line = sheet.derive(key, hyperbola(sheet, fibre), kept=[sheet("neutral_offset")])
    sheet.say("section-winkler-fibre", line, what=key)
    if Freedom.THETA in forces:
        straight = navier(sheet, forces, fibre)
        if "section-winkler-limit" not in sheet.keys:
            _as_the_radius_grows(sheet, forces)
        lines = [sheet.derive(f"{line.name.name}^0", straight, "Pa")]
        ratio = ZERO if is_zero(lines[0].value) else cancel(line.value / lines[0].value)
        if ratio.is_number and ratio != 0:
            lines.append(sheet.derive(line.name / lines[0].name, Approximate(Evaluator({})(ratio).number)))
        sheet.say("section-winkler-straight", *lines, what=key, detail=True)
    return line


def _as_the_radius_grows(sheet: CalculationSheet, forces: Forces) -> None:
    """1/(R − y) = 1/R + y/R² + y²/(R²(R − y)), and y has no integral: the hyperbola in a form that has a limit."""
    work, slices, radius, area = sheet.work, slices_of(sheet), sheet("radius"), sheet("S")
    inertia, offset, integral = sheet.name("I_c"), sheet("neutral_offset"), sheet.name("A")
    nearness = total(ONE, -Y / radius)
    weighted = total(*(slices.written(strip, product(Y**2, 1 / nearness)) for strip in runs(slices.bands)))
    forms = (weighted, product(radius**2, total(radius * integral, -area)))
    curved = work.line(inertia, *forms, uses=sheet.uses(*forms))
    known = [*sheet.uses(radius, area, integral), curved]
    shift = product(radius * inertia, 1 / total(area * radius**2, inertia))
    shifted = work.line(offset, total(radius, -area / integral), shift, uses=known)
    sheet.say("section-winkler-expansion", curved, shifted, detail=True)
    mean, moment = product(forces.get(Freedom.U, ZERO), 1 / area), forces[Freedom.THETA]
    law = hyperbola(sheet, Y)
    rewritten = total(mean, moment / (area * radius), product(-1, moment * Y / inertia, 1 / nearness))
    stress = work.line(sheet.name("sigma"), law, rewritten, uses=[*sheet.uses(law), *known])
    sheet.say("section-winkler-rewritten", stress, detail=True)
    forms = (total(*(slices.written(strip, Y**2) for strip in runs(slices.bands))), sheet("Iz"))
    limits = [
        work.line(Named(f"{inertia.name}^0", real=True), *forms, uses=sheet.uses(*forms)),
        work.line(sheet.name("sigma^0"), navier(sheet, forces, Y)),
    ]
    sheet.say("section-winkler-limit", *limits, detail=True)


def extreme_stress(sheet: CalculationSheet, key: str) -> Line:
    """The hyperbola is monotonic, and the offset is positive: the sign of the moment tells the fibre."""
    sign = sheet.work.facts.decide(sheet.data.get("Mz", ZERO))
    fibre = fibre_stress(sheet, "sigma_outer" if (sign > 0) == (key == "sigma_max") else "sigma_inner")
    line = sheet.derive(key, fibre.name)
    sheet.say("section-winkler-extreme", line, what=key)
    return line
