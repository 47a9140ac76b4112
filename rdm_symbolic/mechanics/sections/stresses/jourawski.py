"""The shear stresses on a cut, in the labels of the internal forces."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.errors import InputError, bad_input
from rdm_symbolic.mechanics.results.forms import greatest_of
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.levels import roots_between, summit
from rdm_symbolic.mechanics.sections.geometry.slices import Slices, at_level, slices_of
from rdm_symbolic.mechanics.sections.geometry.strips import Band
from rdm_symbolic.mechanics.sections.properties.moments import is_principal
from rdm_symbolic.mechanics.sections.stresses.navier import Forces, Laws, determinant, only
from rdm_symbolic.mechanics.sections.torsion.walls import (
    excess_of_depth,
    is_round,
    outer_walls_alike,
    theory_of,
)
from rdm_symbolic.model.shapes.tiles import Y, Z
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.phrases import Phrase

SLIDING = (Freedom.V, Freedom.W)
TANGENTIAL = (*SLIDING, Freedom.THETA_X)


def peaks_at_the_centre(sheet: CalculationSheet, freedom: Freedom) -> bool:
    """Whether Q/b falls all the way from the centroid to the edge."""
    shape = sheet.section.shape
    return shape == "ellipse" or is_round(sheet) or (shape == "profile" and freedom is Freedom.V)


def introduce(sheet: CalculationSheet, forces: Forces) -> None:
    for freedom in (f for f in only(forces, *SLIDING) if f"jourawski {f}" not in sheet.keys):
        sheet("Iz" if freedom is Freedom.V else "Iy")
        sheet.keys.append(f"jourawski {freedom}")
        sheet.say(
            "section-jourawski", axis="y" if freedom is Freedom.V else "z", oblique=not is_principal(sheet)
        )


def jourawski(
    sheet: CalculationSheet, freedom: Freedom, force: sp.Expr, level: sp.Expr, band: int | None = None
) -> sp.Expr:
    """The mean over the width. Where the width jumps: in the band of that rank, or else on the narrow side."""
    swap = freedom is Freedom.W
    slices = slices_of(sheet, swap)
    if is_zero(level - slices.upper) or is_zero(level - slices.lower):
        return ZERO
    own, other = ("Iy", "Iz") if swap else ("Iz", "Iy")
    inertia, tag, at = (
        sheet(own),
        f"^{sheet.member}" if sheet.member else "",
        sheet.level(level, slices.variable.name),
    )
    widths = [at_level(one.width, level) for one in slices.at(level)]
    narrowest = widths[greatest_of([-one for one in widths], sheet.work.facts)]
    own_width = narrowest if band is None else at_level(slices.bands[band].width, level)
    is_wide = not is_zero(own_width - narrowest)
    letters = (
        sheet.work.unused("Q", "m") + ("_y" if swap else "_z"),
        ("h" if swap else "b") + ("'" if is_wide else ""),
        "Q'_" + "yz"[swap],
    )
    moment, width, across = (Of(letter + tag, at) for letter in letters)
    if not is_principal(sheet):
        determinant(sheet)
    if not sheet.find(width):
        beyond = slices.pieces(level, 1)
        if is_zero(narrowest):
            raise _gap(sheet)
        lines = [sheet.derive(moment, slices.integral(Y, beyond), "m^3")]
        if not is_principal(sheet):
            lines.append(sheet.derive(across, slices.integral(Z, beyond), "m^3"))
        lines.append(sheet.derive(width, own_width, "m"))
        jump = not is_wide and not is_zero(widths[0] - widths[-1])
        sheet.say(
            "section-first-moment", *lines, axis=slices.variable, level=at, jump=jump, oblique=len(lines) > 2
        )
    if is_principal(sheet):
        return product(force, moment, 1 / inertia, 1 / width)
    effective = total(product(sheet(other), moment), product(-1, sheet("Iyz"), across))
    return product(force, effective, 1 / determinant(sheet), 1 / width)


def _gap(sheet: CalculationSheet) -> InputError:
    return bad_input("section-no-width-some", sheet.section.place)


def per_unit_force(sheet: CalculationSheet, slices: Slices, band: Band) -> sp.Expr:
    """Q(y)/b(y) in a band; off the principal axes, what stands for it."""
    ends = [end for end in (band.lower, band.upper) if end not in (slices.lower, slices.upper)]
    if is_zero(band.width) or any(is_zero(at_level(band.width, end)) for end in ends):
        raise _gap(sheet)
    moment = slices.above(band, Y)
    if not is_principal(sheet):
        moment -= (
            slices.above(band, Z) * sheet.value("Iyz") / sheet.value("Iz" if slices.variable == Z else "Iy")
        )
    return moment / band.width


def critical_levels(sheet: CalculationSheet, freedom: Freedom) -> list[tuple[sp.Expr, sp.Expr]]:
    """Where Q/b is stationary or jumps, each with that ratio."""
    slices, facts, found = slices_of(sheet, freedom is Freedom.W), sheet.work.facts, []
    for band in slices.bands:
        ratio = per_unit_force(sheet, slices, band)
        ends = [end for end in (band.lower, band.upper) if end not in (slices.lower, slices.upper)]
        if not band.arcs:
            ratio, what = cancel(ratio), Phrase("sought.shear-level")
            inside = roots_between(cancel(ratio.diff(Y)), band.lower, band.upper, facts, what)
        elif peaks_at_the_centre(sheet, freedom):
            inside = [ZERO] if band in slices.at(ZERO) else []
        else:
            inside = [summit(ratio**2, band.lower, band.upper, Phrase("sought.shear-level"))]
            inside = [level for level in inside if level not in (slices.lower, slices.upper)]
        found += [(level, at_level(ratio, level)) for level in (*inside, *ends)]
    return found


def worst_level(sheet: CalculationSheet, freedom: Freedom) -> sp.Expr:
    axis, level, levels = Z if freedom is Freedom.W else Y, ZERO, [ZERO]
    if not peaks_at_the_centre(sheet, freedom):
        found = critical_levels(sheet, freedom)
        signs = (1,) if is_principal(sheet) else (1, -1)
        level = found[
            greatest_of([s * ratio for s in signs for _, ratio in found], sheet.work.facts) % len(found)
        ][0]
        levels = list(dict.fromkeys(one for one, _ in found))
    if (key := f"worst-{axis}-{sheet.work.given}") not in sheet.keys:
        sheet.keys.append(key)
        shown = [sheet.level(one, axis.name) for one in levels]
        sheet.say(
            "section-worst-level", axis=Named(axis.name), level=sheet.level(level, axis.name), levels=shown
        )
    return level


def lines_up(sheet: CalculationSheet, forces: Forces) -> bool:
    """Whether the shear stresses of all these forces are at their greatest at one point."""
    sliding = list(only(forces, *SLIDING))
    if not sliding or is_round(sheet):
        return True
    if Freedom.THETA_X not in forces:
        return len(sliding) == 1 or sheet.section.shape in ("rectangle", "ellipse")
    theory = theory_of(sheet)
    if len(sliding) > 1 or theory == "open":
        return False
    return outer_walls_alike(sheet) if theory == "closed" else is_along_long_side(sheet, sliding[0])


def greatest_shears(sheet: CalculationSheet, forces: Forces) -> tuple[sp.Expr, sp.Expr]:
    """That of the shear force and that of torsion, up to their signs, where they line up."""
    sliding = only(forces, *SLIDING)
    parts = [
        jourawski(sheet, freedom, force, worst_level(sheet, freedom)) for freedom, force in sliding.items()
    ]
    shear = sp.sqrt(total(*(part**2 for part in parts))) if len(parts) == 2 else total(*parts)
    return shear, twisting(sheet, forces)


def shear_stresses(sheet: CalculationSheet, forces: Forces) -> Laws:
    """At the two ends of the neutral axis, where they line up."""
    shear, twist = greatest_shears(sheet, forces)
    if shear == 0 or twist == 0:
        return {"": total(shear, twist)}
    return {"1": total(twist, shear), "2": total(twist, product(-1, shear))}


def twisting(sheet: CalculationSheet, forces: Forces) -> sp.Expr:
    return product(forces[Freedom.THETA_X], 1 / sheet("Wt")) if Freedom.THETA_X in forces else ZERO


def is_along_long_side(sheet: CalculationSheet, freedom: Freedom) -> bool:
    """Of a rectangle or an ellipse."""
    return excess_of_depth(sheet) * (1 if freedom is Freedom.V else -1) >= 0
