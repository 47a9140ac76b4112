"""The normal stress of a straight beam, in the labels of the internal forces."""

from collections.abc import Mapping

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Table
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.properties.moduli import corners
from rdm_symbolic.mechanics.sections.properties.moments import is_principal
from rdm_symbolic.mechanics.theory import equations as beam_theory
from rdm_symbolic.model.section import Coordinates
from rdm_symbolic.model.structure import Freedom

Forces = Mapping[Freedom, sp.Expr]  # the labels of the components that do not vanish
Laws = dict[str, sp.Expr]  # by the subscript of the point of the section
NORMAL = {Freedom.U: "S", Freedom.THETA: "Iz", Freedom.THETA_Y: "Iy"}
BENDING = (Freedom.THETA, Freedom.THETA_Y)


def only(forces: Forces, *freedoms: Freedom) -> Forces:
    return {freedom: forces[freedom] for freedom in freedoms if freedom in forces}


def coefficients_of(sheet: CalculationSheet, forces: Forces) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """σ at the centroid, then its slopes along y and z."""
    terms = dict.fromkeys(NORMAL, ZERO)
    for freedom, force in only(forces, *NORMAL).items():
        weight = beam_theory.theory().normal_stress.coeff(beam_theory.FORCE[freedom])
        sign = weight.xreplace(dict.fromkeys(weight.free_symbols, ONE))
        terms[freedom] = product(sign, force, 1 / sheet(NORMAL[freedom]))
    mean, along_y, along_z = terms.values()
    if (along_y != 0 or along_z != 0) and not is_principal(sheet):
        about_z, about_y = (forces.get(freedom, ZERO) for freedom in (Freedom.THETA, Freedom.THETA_Y))
        inverse = 1 / determinant(sheet)
        along_y = product(-1, total(product(about_z, sheet("Iy")), product(about_y, sheet("Iyz"))), inverse)
        along_z = product(total(product(about_y, sheet("Iz")), product(about_z, sheet("Iyz"))), inverse)
    return mean, along_y, along_z


def determinant(sheet: CalculationSheet) -> sp.Expr:
    if not sheet.find(name := sheet.name("Delta")):
        law = total(product(sheet("Iz"), sheet("Iy")), -(sheet("Iyz") ** 2))
        with sheet.in_any_case():
            sheet.say("section-determinant", sheet.derive(name, law, "m^8"))
    return name


def navier(sheet: CalculationSheet, forces: Forces, y: sp.Expr, z: sp.Expr = ZERO) -> sp.Expr:
    mean, along_y, along_z = coefficients_of(sheet, forces)
    return total(mean, product(along_y, y), product(along_z, z))


def extreme_stresses(sheet: CalculationSheet, forces: Forces) -> Laws:
    """At every point where it may be greatest or least."""
    mean, along_y, along_z = coefficients_of(sheet, forces)
    if along_y == 0 and along_z == 0:
        return {"": mean}
    if along_y == 0 or along_z == 0:
        axis, slope = ("y", along_y) if along_z == 0 else ("z", along_z)
        return {side: total(mean, product(slope, sheet(f"{axis}_{side}"))) for side in ("sup", "inf")}
    points = _outermost(sheet)
    laws = {
        f"P{rank}": navier(sheet, forces, sheet.length(y), sheet.length(z))
        for rank, (z, y) in enumerate(points, 1)
    }
    sheet.corners = {f"P{rank}": point for rank, point in enumerate(points, 1)}
    if points and "section-corners" not in sheet.keys:
        rows = tuple(
            (Named(f"P_{n}"), sheet.length(y), sheet.length(z)) for n, (z, y) in enumerate(points, 1)
        )
        sheet.say("section-corners", table=Table((Named("P"), Named("y"), Named("z")), rows))
    ovals = [(tile.origin, half) for tile in sheet.centred if tile.sign > 0 and (half := tile.half_axes)]
    for rank, ((z, y), (across, up)) in enumerate(ovals, 1):
        centre, squares = navier(sheet, forces, sheet.length(y), sheet.length(z)), []
        if across == up and is_principal(sheet) and is_zero(sheet.value("Iz") - sheet.value("Iy")):
            squares = [force**2 for force in only(forces, Freedom.THETA_Y, Freedom.THETA).values()]
            reach = product(sheet.length(up), 1 / sheet("Iz"), sp.sqrt(total(*squares)))
        else:
            squares = [
                product(slope, sheet.length(half)) ** 2 for slope, half in ((along_y, up), (along_z, across))
            ]
            reach = sp.sqrt(total(*squares))
        tag = str(rank) * (len(ovals) > 1)
        laws |= {f"{tag}+": total(centre, reach), f"{tag}-": total(centre, product(-1, reach))}
    return laws


def _outermost(sheet: CalculationSheet) -> list[Coordinates]:
    """The corners, less those that another is proved to pass in each of the four diagonal directions."""
    points, sign = corners(sheet), sheet.work.facts.sign

    def is_passed(point: Coordinates, across: int, up: int) -> bool:
        return any(
            sign(across * (z - point[0])) in (0, 1) and sign(up * (y - point[1])) in (0, 1)
            for z, y in points
            if (z, y) != point
        )

    return [p for p in points if not all(is_passed(p, across, up) for across in (1, -1) for up in (1, -1))]
