"""The integral of dS/(R − y) over a section, strip by strip."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Approximate, Named
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.written import Between, plain, product, times, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet, NeedsValues
from rdm_symbolic.mechanics.sections.geometry.slices import slices_of
from rdm_symbolic.mechanics.sections.geometry.strips import Arc, Strip, runs
from rdm_symbolic.model.shapes.tiles import ANGLE, Y
from rdm_symbolic.phrases import Phrase

_CENTRE, _RADIUS = Named("c", positive=True), Named("rho", positive=True)


def over_the_radius(sheet: CalculationSheet) -> Line:
    slices, radius = slices_of(sheet), sheet("radius")
    strips, lines = runs(slices.bands), []
    whole = [s for s in strips if isinstance(s, Arc) and is_zero(s.upper - s.lower - 2 * s.radius)]
    circles = _round_a_circle(sheet, any(not arc.thin for arc in whole)) if whole else {}
    for rank, strip in enumerate(strips, 1):
        name, integral = (
            "A" if len(strips) == 1 else f"A_{rank}",
            slices.written(strip, 1 / total(radius, -Y)),
        )
        if not isinstance(strip, Arc):
            steps = _of_a_straight_strip(sheet, strip)
        elif strip in whole:
            sizes = {_CENTRE: total(radius, sheet.length(-strip.level)), _RADIUS: sheet.length(strip.radius)}
            weight = sheet.length(strip.weight) if strip.thin else sheet.tidy(strip.weight)
            steps = [
                product(weight, sizes[_RADIUS] if strip.thin else ONE, circles[strip.thin].xreplace(sizes))
            ]
        elif (numeric := sheet.resolved(integral)).free_symbols:
            raise NeedsValues(Phrase("sought.curved-integral"))
        else:
            steps = [Approximate(evaluate(numeric))]
        lines.append(sheet.derive(name, integral, "m", steps=steps))
    is_sloped = any(not isinstance(strip, Arc) and strip.width.has(Y) for strip in strips)
    is_numeric = any(isinstance(strip, Arc) and strip not in whole for strip in strips)
    if len(lines) > 1:
        lines.append(sheet.derive("A", total(*(line.name for line in lines)), "m"))
    sheet.say(
        "section-winkler-integral",
        *lines,
        several=len(strips) > 1,
        sloped=is_sloped,
        numeric=is_numeric,
        circles=bool(whole),
    )
    return lines[-1]


def _of_a_straight_strip(sheet: CalculationSheet, strip: Strip) -> list[sp.Expr]:
    """b(y) = b(R) − b′·(R − y)."""
    radius, slope = sheet.value("radius"), sheet.tidy(strip.width.diff(Y))
    width = sheet.length(strip.width.xreplace({Y: radius}))
    far, near, depth = (
        sheet.length(gap) for gap in (radius - strip.lower, radius - strip.upper, strip.upper - strip.lower)
    )
    is_measured = plain(far).is_number or far.has(Measured) or near.has(Measured)
    ratio = product(far, 1 / near) if is_measured else sheet.tidy(cancel(plain(far) / plain(near)))
    steps = [
        total(
            product(width, sp.log(ratio, evaluate=False)),
            product(-1, (times if isinstance(depth, Measured) else product)(slope, depth)),
        )
    ]
    if slope != 0:
        split = total(product(width, 1 / total(sheet("radius"), -Y)), product(-1, slope))
        steps.insert(0, sp.Integral(split, (Y, sheet.level(strip.lower), sheet.level(strip.upper))))
    return steps


def _round_a_circle(sheet: CalculationSheet, is_solid: bool) -> dict[bool, sp.Expr]:
    """For a radius ρ at the distance c from the centre of curvature: along a thin wall (True), and over a disc."""
    work, c, rho, half_turn = sheet.work, _CENTRE, _RADIUS, (ANGLE, -sp.pi / 2, sp.pi / 2)
    t, u, gap = Named("t", real=True), Named("u", real=True), total(c**2, -(rho**2))
    distance, root = total(c, -rho * sp.sin(ANGLE)), sp.sqrt(gap)
    primitive = product(2 / root, sp.atan(product(total(c * t, -rho), 1 / root), evaluate=False))
    with work.assuming(c - rho):
        wall = work.line(
            Named("K_1", positive=True),
            sp.Integral(1 / distance, half_turn),
            sp.Integral(2 / total(c * t**2, -2 * rho * t, c), (t, -1, 1)),
            Between(primitive, t, -ONE, ONE),
            sp.pi / root,  # the two tangents are inverse to each other
        )
        sheet.say("section-winkler-circle", wall)
        if not is_solid:
            return {True: wall.members[-1]}
        quotient = sp.Integral(total(c, rho * sp.sin(ANGLE)), half_turn)
        disc = work.line(
            Named("K_2", positive=True),
            sp.Integral(product(sp.sqrt(total(rho**2, -(u**2))), 1 / total(c, -u)), (u, -rho, rho)),
            sp.Integral(product(rho**2 * sp.cos(ANGLE) ** 2, 1 / distance), half_turn),
            total(quotient, product(-1, gap, wall.name)),
            product(sp.pi, total(c, -root)),
            uses=[wall],
        )
    sheet.say("section-winkler-disc", disc)
    return {True: wall.members[-1], False: disc.members[-1]}
