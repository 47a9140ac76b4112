"""A curved beam: sections stay plane, but fibres differ in length, so the stress is hyperbolic."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Approximate, mp
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import LimitError
from rdm_symbolic.mechanics.sections.navier import navier
from rdm_symbolic.mechanics.sections.sheet import NeedsValues, Sheet
from rdm_symbolic.mechanics.sections.slices import Arc, Strip, runs, slices_of
from rdm_symbolic.mechanics.sections.straight import forces_on, stress_by_height
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.tiles import Y
from rdm_symbolic.model.vocabulary.sections import PointStress

_FIBRES = {"sigma_inner": "y_sup", "sigma_outer": "y_inf"}


def _over_radius(strip: Strip, radius: sp.Expr) -> sp.Expr:
    """∫ b(y) dy/(R − y)."""
    if not isinstance(strip, Arc):  # b(y) = b(R) − b'·(R − y)
        ratio = sp.together(cancel((radius - strip.lower) / (radius - strip.upper)))
        logarithm = sp.log(ratio, evaluate=False)
        return strip.width.xreplace({Y: radius}) * logarithm - strip.width.diff(Y) * (
            strip.upper - strip.lower
        )
    if is_zero(
        strip.upper - strip.lower - 2 * strip.radius
    ):  # through y = level + radius·sin φ, then tan(φ/2)
        distance = cancel(radius - strip.level)
        root = sp.sqrt(cancel(distance**2 - strip.radius**2))
        return sp.pi * strip.weight * (strip.radius / root if strip.thin else distance - root)
    integral = sp.Integral(strip.width / (radius - Y), (Y, strip.lower, strip.upper))
    if integral.free_symbols:
        raise NeedsValues("the integral of dS/(R − y) over a fillet")
    return Approximate(mp.mpf(Evaluator({})(integral).number))


def neutral_radius(sheet: Sheet) -> None:
    slices = slices_of(sheet)
    if not all(is_zero(band.offset) for band in slices.bands):
        raise LimitError(
            "the section is not symmetric about the plane of the curved beam, which would twist",
            "use a section with a vertical axis of symmetry",
            "section",
        )
    area, radius, terms = sheet("S"), sheet("radius"), []
    for strip in runs(slices.bands):
        terms.append(slices.written(strip, 1 / total(radius, -Y)))
        sheet.integrals[terms[-1]] = _over_radius(strip, sheet.value("radius"))
    integral = sheet.derive("A", total(*terms), "m")
    line = sheet.derive("neutral_radius", product(area, 1 / integral.name))
    sheet.say("section-winkler")
    sheet.say("section-winkler-axis", integral, line, round=any(band.arcs for band in slices.bands))


def neutral_offset(sheet: Sheet) -> None:
    neutral = sheet("neutral_radius")
    line = sheet.derive("neutral_offset", total(sheet("radius"), -neutral))
    sheet.say("section-winkler-offset", line)


def curvature(sheet: Sheet) -> Line:
    moment = forces_on(sheet, Freedom.THETA).get(Freedom.THETA, ZERO)
    terms = [sheet(key) for key in ("neutral_offset", "neutral_radius", "S", "E")]
    line = sheet.derive("curvature", product(moment, 1 / sp.Mul(*terms)))
    sheet.say("section-winkler-rotation", line)
    return line


def hyperbola(sheet: Sheet, y: sp.Expr) -> sp.Expr:
    forces, offset = forces_on(sheet, Freedom.U, Freedom.THETA), sheet("neutral_offset")
    if "section-winkler-stress" not in sheet.keys:
        sheet.say("section-winkler-stress", axial=Freedom.U in forces)
    bending = product(total(y, -offset), 1 / (sheet("S") * offset), total(sheet("radius"), -y) ** -1)
    return total(
        product(forces.get(Freedom.U, ZERO), 1 / sheet("S")),
        product(-1, forces.get(Freedom.THETA, ZERO), bending),
    )


def stress_at(sheet: Sheet, point: PointStress) -> Line:
    return stress_by_height(sheet, point, hyperbola)


def fibre_stress(sheet: Sheet, key: str) -> Line:
    """With the straight beam's, for comparison."""
    if found := sheet.find(sheet.name(key)):
        return found
    forces, fibre = forces_on(sheet, Freedom.U, Freedom.THETA), sheet(_FIBRES[key])
    straight = navier(sheet, forces, fibre)
    line = sheet.derive(key, hyperbola(sheet, fibre))
    sheet.say("section-winkler-fibre", line, what=key)
    if Freedom.THETA in forces:
        lines = [sheet.derive(f"{line.name.name}^0", straight, "Pa")]
        ratio = ZERO if is_zero(lines[0].value) else cancel(line.value / lines[0].value)
        if ratio.is_number and ratio != 0:
            lines.append(sheet.derive(line.name / lines[0].name, Approximate(Evaluator({})(ratio).number)))
        sheet.say("section-winkler-straight", *lines, detail=True)
    return line


def extreme_stress(sheet: Sheet, key: str) -> Line:
    """The hyperbola is monotonic, and the offset is positive: the sign of the moment tells the fibre."""
    sign = sheet.work.facts.decide(sheet.data.get("Mz", ZERO))
    fibre = fibre_stress(sheet, "sigma_outer" if (sign > 0) == (key == "sigma_max") else "sigma_inner")
    line = sheet.derive(key, fibre.name)
    sheet.say("section-winkler-extreme", line, what=key)
    return line
