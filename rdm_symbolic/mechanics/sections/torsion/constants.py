"""The torsion constant J, the modulus Wt = Mt/τ_max and the plastic torque, by the theory that suits the shape."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Approximate
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.properties.moments import lettered_tile
from rdm_symbolic.mechanics.sections.torsion.saint_venant import coefficients_for
from rdm_symbolic.mechanics.sections.torsion.walls import (
    excess_of_depth,
    radii_of,
    strips_of,
    theory_of,
    walls_of,
    worst_thickness,
)
from rdm_symbolic.model.shapes.tiles import ANGLE, RADIUS, Y, Z

_TURN = (ANGLE, 0, 2 * sp.pi)


def _enclosed(sheet: CalculationSheet) -> sp.Expr:
    if not sheet.find(name := sheet.name("A_m")):
        (width, _), _, (height, _), _ = walls_of(sheet)
        sheet.say(
            "section-cell", sheet.derive(name, product(sheet.length(width), sheet.length(height)), "m^2")
        )
    return name


def _sum(sheet: CalculationSheet, pairs: list[tuple[sp.Expr, sp.Expr]], power: int) -> sp.Expr:
    """Σ l t^power."""
    return total(
        *(
            product(pairs.count(p), sheet.length(p[0]), sheet.length(p[1]) ** power)
            for p in dict.fromkeys(pairs)
        )
    )


def sides(sheet: CalculationSheet) -> tuple[sp.Expr, sp.Expr]:
    """The long one and the short one, of a rectangle or an ellipse."""
    shown, upright = lettered_tile(sheet).sizes, excess_of_depth(sheet) >= 0
    return (shown[1], shown[0]) if upright else (shown[0], shown[1])


def _by_series(sheet: CalculationSheet, key: str, coefficient: str, power: int) -> None:
    b, h = sheet.tiles[0].sizes
    if not (ratio := cancel(h / b).xreplace(sheet.work.problem.values)).is_number:
        raise beyond_limit("torsion-rectangle-depends-ratio", sheet.section.place)
    (long, short), ratio = sides(sheet), max(ratio, 1 / ratio)
    factor = sheet.derive(coefficient, Approximate(coefficients_for(evaluate(ratio))[coefficient]))
    line = sheet.derive(key, product(factor.name, long, short**power))
    sheet.say("section-series", factor, line, what=key, ratio=ratio, from_values=cancel(h / b).free_symbols)


def _polar(sheet: CalculationSheet, power: int) -> sp.Expr:
    """∬ ρ^power dS over a round section."""
    if theory_of(sheet) == "round":
        return sp.Integral(RADIUS ** (power + 1), (RADIUS, *radii_of(sheet)), _TURN)
    r, e = lettered_tile(sheet).sizes
    return sp.Integral(r ** (power + 1) * e, _TURN)


def torsion_constant(sheet: CalculationSheet) -> None:
    theory = theory_of(sheet)
    if theory == "rectangle":
        _by_series(sheet, "J", "k_J", 3)
        return
    if theory in ("round", "ring"):
        law = _polar(sheet, 2)
    elif theory == "ellipse":
        b, h = lettered_tile(sheet).sizes
        level = (
            1 - (2 * Y / h) ** 2 - (2 * Z / b) ** 2
        )  # Prandtl's function is the multiple whose Laplacian is −2
        weight = sheet.tidy(-2 / (level.diff(Y, 2) + level.diff(Z, 2)))
        law = product(2, weight, sp.Integral((1 - RADIUS**2) * RADIUS * b * h / 4, (RADIUS, 0, 1), _TURN))
    elif theory == "closed":
        law = product(4, _enclosed(sheet) ** 2, _sum(sheet, walls_of(sheet), -1) ** -1)
    else:
        law = product(ONE / 3, _sum(sheet, strips_of(sheet), 3))
    sheet.say("section-torsion", sheet.derive("J", law), theory=theory, fillets=bool(sheet.section.profile))


def torsion_modulus(sheet: CalculationSheet) -> None:
    theory = theory_of(sheet)
    if theory == "rectangle":
        _by_series(sheet, "Wt", "k_tau", 2)
        return
    if theory in ("round", "ring"):
        law = product(
            sheet("J"), 1 / (radii_of(sheet)[1] if theory == "round" else lettered_tile(sheet).sizes[0])
        )
    elif theory == "ellipse":
        long, short = sides(sheet)
        law = product(sheet("J"), total(long**2, short**2), 1 / (long**2 * short))
    elif theory == "closed":
        law = product(2, _enclosed(sheet), sheet.length(worst_thickness(sheet)))
    else:
        law = product(sheet("J"), 1 / sheet.length(worst_thickness(sheet)))
    sheet.say("section-torsion-modulus", sheet.derive("Wt", law), theory=theory)


def elastic_torque(sheet: CalculationSheet) -> None:
    law = product(sheet("Wt"), sheet("tau_e"))
    sheet.say("section-yield-moment", sheet.derive("Mt_e", law), what="Mt_e")


def plastic_torque(sheet: CalculationSheet) -> None:
    """The shear stress is τ_e everywhere, and runs along curves parallel to the edge."""
    theory = theory_of(sheet)
    if theory in ("round", "ring"):
        law = _polar(sheet, 1)
    elif theory == "rectangle":
        sheet.work.facts.decide(sheet.tiles[0].sizes[0] - sheet.tiles[0].sizes[1])
        (long, short), depth = sides(sheet), sheet.work.unknown("n", "xi")
        law = product(2, sp.Integral(product(long - 2 * depth, short - 2 * depth), (depth, 0, short / 2)))
    elif theory == "closed":
        law = product(2, _enclosed(sheet), sheet.length(worst_thickness(sheet)))
    elif theory == "open":
        law = product(ONE / 2, _sum(sheet, strips_of(sheet), 2))
    else:
        raise beyond_limit("plastic-torque-ellipse-not", sheet.section.place)
    sheet.say("section-plastic-torque", sheet.derive("Mt_L", product(sheet("tau_e"), law)), theory=theory)
