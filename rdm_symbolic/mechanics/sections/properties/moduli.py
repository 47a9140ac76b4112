"""The extreme fibres, and the moments under which a section starts to yield and has wholly yielded."""

from collections.abc import Callable

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.rational import cancel, coefficients, is_zero
from rdm_symbolic.algebra.written import product, size, total
from rdm_symbolic.derivation.steps import Kind
from rdm_symbolic.mechanics.results.forms import greatest_of
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.levels import crossing, roots_between
from rdm_symbolic.mechanics.sections.geometry.slices import slices_of
from rdm_symbolic.mechanics.sections.properties.moments import is_principal, lettered
from rdm_symbolic.model.section import Coordinates
from rdm_symbolic.model.shapes.outlines import touches
from rdm_symbolic.model.shapes.tiles import Y
from rdm_symbolic.phrases import Phrase

_AXIS = Phrase("sought.plastic-axis")
_LONGEST_INLINE = 24


def corners(sheet: CalculationSheet) -> list[Coordinates]:
    """From the centroid: those of the tiles, less any that a hole has removed."""
    tiles = [tile for tile in sheet.centred if tile.sign > 0 or sheet.section.parts]
    if not any(part.hole for part in sheet.section.parts):
        return list(dict.fromkeys(corner for tile in tiles for corner in tile.corners))
    found = (corner for tile in tiles for corner in tile.corners)
    return [corner for corner in dict.fromkeys(found) if touches(sheet.loops, *map(sheet.drawn, corner))]


def fibres_rule(axis: str) -> Callable[[CalculationSheet], None]:
    def rule(sheet: CalculationSheet) -> None:
        n = "zy".index(axis)
        levels = [corner[n] for corner in corners(sheet)]
        for tile in sheet.centred:
            if tile.sign > 0 and (half := tile.half_axes):
                levels += [tile.origin[n] + half[n], tile.origin[n] - half[n]]
        levels, lines = list(dict.fromkeys(levels)), []
        for side, sense in (("sup", 1), ("inf", -1)):
            law = levels[greatest_of([sense * level for level in levels], sheet.work.facts)]
            if not any(is_zero(law + level) for level in levels) and not (
                n == 0 and sheet.section.shape == "trapezoid"
            ):
                edge = cancel(law + sheet.centre[n])
                law = total(_as_a_size(sheet, edge, axis, 1) or sheet.length(edge), -sheet(f"{axis}G"))
            else:
                law = _as_a_size(sheet, law, axis, sp.Rational(sense, 2)) or law
            lines.append((f"{axis}_{side}", law))
        sheet.say("section-fibres", *(sheet.derive(*line) for line in lines))

    return rule


def _as_a_size(sheet: CalculationSheet, level: sp.Expr, axis: str, share: sp.Expr) -> sp.Expr | None:
    """h/2 rather than 250 mm, once the sizes have their letters. `share` is of the whole depth or width."""
    if "section-sizes" not in sheet.keys:
        return None
    depths = {"h" if axis == "y" else "b": 1, "D": 1, "R": 2, "r": 2}
    for key, letter in lettered(sheet).items():
        if key in depths and is_zero(share * depths[key] * sheet.section.sizes[key] - level):
            return share * depths[key] * letter
    return None


def elastic_modulus(sheet: CalculationSheet) -> None:
    inertia, top, bottom = sheet("Iz"), sheet("y_sup"), sheet("y_inf")
    lines = []
    if not is_zero(sheet.value("y_sup") + sheet.value("y_inf")):
        lines.append(sheet.largest("v", [top, -bottom], "m"))
    lines.append(sheet.derive("Wel", product(inertia, 1 / (lines[0].name if lines else top))))
    sheet.say("section-elastic-modulus", *lines, held=not is_principal(sheet))


def plastic_axis(sheet: CalculationSheet) -> None:
    """It halves the area, since the two stress blocks have no resultant."""
    slices, facts = slices_of(sheet), sheet.work.facts
    if slices.is_symmetric:
        sheet.say("section-plastic-axis", sheet.derive("y_p", ZERO), symmetric=True)
        return
    area, name = sheet("S"), sheet.name("y_p")
    half = cancel(sp.Add(*(band.value(ONE, band.lower, band.upper) for band in slices.bands)) / 2)
    for band in slices.bands[::-1]:
        excess = slices.above(band, ONE) - half
        whole = sp.Add(*(b.value(ONE, b.lower, b.upper) for b in slices.bands[slices.bands.index(band) :]))
        if (sign := facts.decide(whole - half)) >= 0:
            break
    if sign == 0:
        level = band.lower
    elif band.arcs:
        level = crossing(excess, band.lower, band.upper, _AXIS)
    else:
        (level,) = roots_between(excess, band.lower, band.upper, facts, _AXIS)
    ends = sheet.level(band.lower), sheet.level(band.upper)
    line = sheet.derive(name, level, "m")
    higher = slices.integral(ONE, slices.pieces(level, 1))
    check = sheet.derive("S_sup", higher, "m^2", kind=Kind.ROOT, law=(total(sheet.name("S_sup"), -area / 2),))
    shown = _written_area(sheet, excess + half)
    sheet.say(
        "section-plastic-axis",
        symmetric=False,
        equation=shown and sp.Eq(shown.xreplace({Y: name}), area / 2, evaluate=False),
        lower=ends[0],
        upper=ends[1],
        numeric=bool(band.arcs and sign),
        level=name,
    )
    sheet.say("section-plastic-level", line, check)


def _written_area(sheet: CalculationSheet, area: sp.Expr) -> sp.Expr | None:
    """That above the level y, if it is short enough for a sentence."""
    if area.has(sp.pi, sp.asin) or size(cancel(area)) > _LONGEST_INLINE:
        return None
    powers = coefficients(area, Y) or []
    if not (sheet.work.problem.has_units and powers and all(weight.is_number for weight in powers)):
        return sheet.tidy(area)
    terms = enumerate(zip(powers, ("m^2", "m", ""), strict=False))
    return total(*(product(sheet.measured(weight, unit), Y**n) for n, (weight, unit) in terms))


def plastic_modulus(sheet: CalculationSheet) -> None:
    """The moment of the two blocks may be taken about any axis, so about the centroid's: twice that of one."""
    level, slices = sheet.value("y_p"), slices_of(sheet)
    law = product(2, slices.integral(Y, slices.pieces(level, 1)))
    sheet.say("section-plastic-modulus", sheet.derive("Wpl", law), held=not is_principal(sheet))


def shape_factor(sheet: CalculationSheet) -> None:
    elastic = sheet("Wel")
    sheet.say("section-shape-factor", sheet.derive("shape_factor", product(sheet("Wpl"), 1 / elastic)))


def moment_rule(key: str, modulus: str) -> Callable[[CalculationSheet], None]:
    def rule(sheet: CalculationSheet) -> None:
        law = product(sheet(modulus), sheet("sigma_e"))
        sheet.say("section-yield-moment", sheet.derive(key, law), what=key)

    return rule
