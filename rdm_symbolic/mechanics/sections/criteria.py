"""Tresca's and von Mises's equivalent stresses, √(σ² + k τ²), at the worst point of a section."""

from collections.abc import Callable

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import LimitError
from rdm_symbolic.mechanics.sections.forms import greatest_of
from rdm_symbolic.mechanics.sections.jourawski import (
    TANGENTIAL,
    critical_levels,
    is_along_long_side,
    jourawski,
    per_unit_force,
    twisting,
)
from rdm_symbolic.mechanics.sections.levels import summit
from rdm_symbolic.mechanics.sections.moments import is_principal
from rdm_symbolic.mechanics.sections.navier import NORMAL, Forces, navier, only
from rdm_symbolic.mechanics.sections.sheet import Sheet
from rdm_symbolic.mechanics.sections.slices import Slices, at_level
from rdm_symbolic.mechanics.sections.straight import forces_on, greatest_shear_stress
from rdm_symbolic.mechanics.sections.walls import outer_walls_alike, theory_of
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.tiles import Y

# With σ and τ alone, the principal stresses are σ/2 ± √(σ²/4 + τ²) and 0.
WEIGHT = {"tresca": 4, "von_mises": 3}
_PLANES = {Freedom.V: Freedom.THETA, Freedom.W: Freedom.THETA_Y}
_WORST_POINT = "the point where the equivalent stress is greatest"


def squared(key: str, sigma: sp.Expr, tau: sp.Expr) -> sp.Expr:
    return total(sigma**2, product(WEIGHT[key], tau**2))


def on_extreme_fibres(sheet: Sheet, forces: Forces) -> sp.Expr:
    """The torsion stress that goes with the greatest normal stress, where the two are greatest together."""
    moments = list(only(forces, *_PLANES.values()))
    if Freedom.THETA_X in forces and moments and not outer_walls_alike(sheet):
        side = Freedom.W if moments == [Freedom.THETA] else Freedom.V
        if (
            len(moments) > 1
            or theory_of(sheet) not in ("rectangle", "ellipse")
            or not is_along_long_side(sheet, side)
        ):
            raise LimitError(
                "on this section, bending and torsion are greatest at different points and are not combined",
                "ask for sigma_max and tau_max; sqrt(sigma_max^2 + 3*tau_max^2) is on the safe side",
            )
    return twisting(sheet, forces)


def plane_of(sheet: Sheet, forces: Forces) -> Freedom | None:
    """The shear force, if the section is bent and sheared in one principal plane and not twisted."""
    fitting = (shear for shear, moment in _PLANES.items() if set(forces) <= {Freedom.U, shear, moment})
    return next(fitting, None) if is_principal(sheet) else None


def at_a_level(sheet: Sheet, forces: Forces, shear: Freedom, level: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    spot = (sheet.length(level), ZERO)[:: 1 if shear is Freedom.V else -1]
    return navier(sheet, forces, *spot), jourawski(sheet, shear, forces[shear], level)


def equivalent_stress(sheet: Sheet, key: str, extreme: Callable[[Sheet, str], Line]) -> Line:
    """`extreme` writes sigma_max or sigma_min."""
    forces = forces_on(sheet, *NORMAL, *TANGENTIAL)
    sliding, bending = only(forces, *_PLANES), only(forces, *_PLANES.values())
    if sliding and bending:
        shear = plane_of(sheet, forces)
        is_round = sheet.section.shape in ("circle", "tube", "thin-tube")
        if is_round and (shear is None or Freedom.U in forces):
            return _round_the_edge(sheet, key, forces)
        if shear is None:
            raise LimitError(
                "unless the section is round, a shear force is combined with bending only in one principal plane, "
                "and without torsion",
                "leave out Ty and Tz, whose stress vanishes on the extreme fibres, and ask for tau_max apart",
            )
        return _over_the_depth(sheet, key, forces, shear)
    sigma = tau = ZERO
    if only(forces, *NORMAL):
        greatest, least = (extreme(sheet, name).name for name in ("sigma_max", "sigma_min"))
        sigma = [greatest, -least][
            greatest_of([sheet.resolved(greatest), -sheet.resolved(least)], sheet.work.facts)
        ]
    if only(forces, *TANGENTIAL):
        on_extreme_fibres(sheet, forces)
        tau = greatest_shear_stress(sheet).name
    law = (
        sigma if tau == 0 else sp.sqrt(WEIGHT[key]) * tau if sigma == 0 else sp.sqrt(squared(key, sigma, tau))
    )
    line = sheet.derive(key, law)
    sheet.say("section-criterion", what=key)
    sheet.say("section-equivalent", line, normal=sigma != 0, tangential=tau != 0)
    return line


def _over_the_depth(sheet: Sheet, key: str, forces: Forces, shear: Freedom) -> Line:
    """With a constant width and no N, σ² + k τ² is convex in y²: its greatest value is at one of a few levels."""
    slices = Slices(sheet, shear is Freedom.W)
    is_searched = False
    is_convex = Freedom.U not in forces and not any(band.width.has(Y) for band in slices.bands)
    if Freedom.U not in forces and sheet.section.shape in ("circle", "tube", "thin-tube", "ellipse"):
        levels = [slices.upper, ZERO]  # along the edge, σ² and τ² are both linear in y²
    elif is_convex:
        levels = [slices.upper, *(level for level, _ in critical_levels(sheet, shear)), slices.lower]
    else:
        sigma = sheet.resolved(navier(sheet, forces, *(Y, ZERO)[:: 1 if shear is Freedom.V else -1]))
        scale = sheet.resolved(forces[shear] / sheet("Iz" if shear is Freedom.V else "Iy"))
        found = []
        for band in slices.bands[::-1]:
            square = sigma**2 + WEIGHT[key] * (scale * per_unit_force(sheet, slices, band)) ** 2
            level = summit(square, band.lower, band.upper, _WORST_POINT)
            found.append(
                (level, at_level(sigma**2 if level in (slices.lower, slices.upper) else square, level))
            )
        # Mirrored summits differ by rounding only: the upper one is kept.
        heights = [height * (1 - sp.Rational(rank, 10**20)) for rank, (_, height) in enumerate(found)]
        levels, is_searched = [found[greatest_of(heights, sheet.work.facts)][0]], True
    levels = list(dict.fromkeys(levels))
    if slices.is_symmetric:
        levels = [level for level in levels if -level not in levels or sheet.work.facts.sign(level) != -1]
    sheet.say("section-criterion", what=key)
    names, squares = [], []
    for rank, level in enumerate(levels, 1):
        laws = at_a_level(sheet, forces, shear, level)
        lines = [
            sheet.derive(f"{name}_P{rank}", law, "Pa")
            for name, law in zip(("sigma", "tau"), laws, strict=True)
        ]
        square = squared(key, *(line.name if line.value != 0 else ZERO for line in lines))
        lines.append(sheet.derive(f"sigma_eq,P{rank}", sp.sqrt(square), "Pa"))
        sheet.say(
            "section-critical-level",
            *lines,
            axis=slices.variable,
            level=sheet.length(level),
            searched=is_searched,
        )
        names.append(lines[-1].name)
        squares.append(sheet.resolved(square))
    line = sheet.derive(key, names[greatest_of(squares, sheet.work.facts)])
    sheet.say("section-extreme" if len(names) > 1 else "section-root", line, what=key)
    return line


def _round_the_edge(sheet: Sheet, key: str, forces: Forces) -> Line:
    """On the edge of a round section every shear stress is along the edge, so they add up."""
    radius, angle = sheet("y_sup"), sheet.name("varphi")
    sigma = navier(sheet, forces, radius * sp.sin(angle), radius * sp.cos(angle))
    along = {Freedom.V: sp.cos(angle), Freedom.W: -sp.sin(angle)}
    sliding = [
        product(jourawski(sheet, f, force, ZERO), along[f]) for f, force in only(forces, *along).items()
    ]
    tau = total(product(-1, twisting(sheet, forces)), *sliding)
    square = sheet.resolved(squared(key, sigma, tau).xreplace({angle: Y}))
    halves = [summit(square, start, start + sp.pi, _WORST_POINT) for start in (-sp.pi, ZERO)]
    worst = halves[greatest_of([at_level(square, half) for half in halves], sheet.work.facts)]
    lines = [
        sheet.derive(angle, worst, "rad"),
        sheet.derive("sigma_P", sigma, "Pa"),
        sheet.derive("tau_P", tau, "Pa"),
    ]
    line = sheet.derive(key, sp.sqrt(squared(key, lines[1].name, lines[2].name)))
    sheet.say("section-criterion", what=key)
    sheet.say("section-round-edge", *lines, line)
    return line
