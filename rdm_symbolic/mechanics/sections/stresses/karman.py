"""A thin curved tube, whose section flattens: von Kármán's solution, with one term for the ovalisation."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.written import Partial, product, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.properties.moments import lettered_tile
from rdm_symbolic.mechanics.sections.stresses.straight import forces_on, stress_by_height
from rdm_symbolic.model.shapes.tiles import ANGLE, integrated
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.vocabulary.sections import PointStress


def stiffness_ratio(sheet: CalculationSheet) -> None:
    """The energy, over that of a straight tube equally bent, is least for the real ovalisation β."""
    work, (r, e), radius = sheet.work, lettered_tile(sheet).sizes, sheet("radius")
    k = sheet.derive("k", product(r**2, 1 / (radius * e)))
    beta, sine, turn = sheet.name("beta"), sp.sin(ANGLE), (ANGLE, 0, 2 * sp.pi)
    stretching = sp.Integral(total(sine, -beta * sine**3) ** 2, turn)
    flattening = product(3 * beta**2 / (4 * k.name**2), sp.Integral(sp.cos(2 * ANGLE) ** 2, turn))
    law = product(1 / sp.pi, total(stretching, flattening))
    value = sp.expand(integrated(law))
    energy = work.line(sheet.name("U"), law, value, uses=[k])
    sheet.say("section-karman", k)
    sheet.say("section-karman-energy", energy)
    slope = (Partial(energy.name, beta), value.diff(beta), ZERO)
    stationary = Line(None, slope, Kind.EQUATION, (energy,), given=work.given)
    root = cancel(-slope[1].xreplace({beta: ZERO}) / slope[1].diff(beta))
    found = sheet.derive(beta, product(*_fraction(root)), kind=Kind.ROOT, law=(slope[1],))
    ratio = sheet.derive("karman", product(*_fraction(cancel(value.xreplace({beta: root})))))
    sheet.say("section-karman-minimum", stationary, found)
    sheet.say("section-karman-ratio", ratio)


def _fraction(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    top, bottom = sp.fraction(sp.together(expr))
    return top, total(*sp.Add.make_args(sp.expand(bottom))[::-1]) ** -1


def cubic(sheet: CalculationSheet, y: sp.Expr) -> sp.Expr:
    forces, ratio, r = (
        forces_on(sheet, Freedom.U, Freedom.THETA),
        sheet("karman"),
        lettered_tile(sheet).sizes[0],
    )
    inertia, mean = sheet("Iz"), product(forces[Freedom.U], 1 / sheet("S")) if Freedom.U in forces else ZERO
    if "section-karman-stress" not in sheet.keys:
        sheet.say("section-karman-stress", axial=Freedom.U in forces)
    relief = total(sp.S.One, product(-1, sheet.name("beta"), y**2, r**-2))
    return total(mean, product(-1, forces.get(Freedom.THETA, ZERO), y, 1 / (ratio * inertia), relief))


def stress_at(sheet: CalculationSheet, point: PointStress) -> Line:
    return stress_by_height(sheet, point, cubic)


def fibre_stress(sheet: CalculationSheet, key: str) -> Line:
    line = sheet.derive(key, cubic(sheet, sheet("y_sup" if key == "sigma_inner" else "y_inf")))
    sheet.say("section-winkler-fibre", line, what=key)
    return line


def extreme_stress(sheet: CalculationSheet, key: str) -> Line:
    """β stays below 6/5, so a stationary point, if it is on the wall, always beats the extreme fibre."""
    if found := sheet.find(sheet.name(key)):
        return found
    along, r, beta = cubic(sheet, X), lettered_tile(sheet).sizes[0], sheet.name("beta")
    is_inside = sheet.work.facts.decide(3 * sheet.resolved(beta) - 1) > 0
    if not sheet.find(level := sheet.name("y_m")):
        law = product(r, sp.Pow(product(3, beta), -sp.S.Half, evaluate=False)) if is_inside else r
        sheet.say("section-karman-peak", sheet.derive(level, law, "m"), inside=is_inside)
    sense = 1 if key == "sigma_max" else -1
    side = -sense * (sheet.work.facts.decide(sheet.data.get("Mz", ZERO)) or 1)
    claim = (sp.S(sense), sp.Tuple(along, -r, r))
    line = sheet.derive(key, cubic(sheet, side * level), kind=Kind.EXTREMUM, law=claim)
    sheet.say("section-karman-extreme", line, what=key, side=side)
    return line
