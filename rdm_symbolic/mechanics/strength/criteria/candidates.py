"""The few points of a section among which the worst is proved to be, for the loadings that allow it."""

from collections.abc import Callable
from functools import partial

import sympy as sp

from rdm_symbolic.algebra.analysis.extrema import leaders
from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.slices import slices_of
from rdm_symbolic.mechanics.sections.properties.moments import is_principal
from rdm_symbolic.mechanics.sections.stresses.jourawski import (
    SLIDING,
    critical_levels,
    is_along_long_side,
    jourawski,
    lines_up,
    peaks_at_the_centre,
    shear_stresses,
    twisting,
)
from rdm_symbolic.mechanics.sections.stresses.navier import (
    BENDING,
    NORMAL,
    Forces,
    extreme_stresses,
    navier,
    only,
)
from rdm_symbolic.mechanics.sections.stresses.stress_points import (
    Face,
    Point,
    StressPoint,
    faces_of,
    stresses_at,
)
from rdm_symbolic.mechanics.sections.torsion.walls import is_round, outer_walls_alike, theory_of
from rdm_symbolic.model.shapes.tiles import Y, Z
from rdm_symbolic.model.structure import Freedom

_PLANES = dict(zip(SLIDING, BENDING, strict=True))


def peak_together(sheet: CalculationSheet, forces: Forces) -> bool:
    """Whether the stress of torsion is at its greatest where that of bending is."""
    moments = list(only(forces, *BENDING))
    if Freedom.THETA_X not in forces or not moments or outer_walls_alike(sheet):
        return True
    side = Freedom.W if moments == [Freedom.THETA] else Freedom.V
    return (
        len(moments) == 1 and theory_of(sheet) in ("rectangle", "ellipse") and is_along_long_side(sheet, side)
    )


def plane_of(sheet: CalculationSheet, forces: Forces) -> Freedom | None:
    """The shear force, if the section is bent and sheared in one principal plane and not twisted."""
    fitting = (shear for shear, moment in _PLANES.items() if set(forces) <= {Freedom.U, shear, moment})
    return next(fitting, None) if is_principal(sheet) else None


def candidates(
    sheet: CalculationSheet, forces: Forces, weight: int
) -> tuple[str, Callable[[], list[Point]]] | None:
    """Why so few points are enough, and what works out their stresses. None if only a search can tell."""
    sliding, bending = only(forces, *SLIDING), only(forces, *BENDING)
    if not sliding and peak_together(sheet, forces):
        return "fibres", partial(_on_extreme_fibres, sheet, forces)
    if not bending and lines_up(sheet, forces):
        return "shear", partial(_where_shear_peaks, sheet, forces)
    plane = plane_of(sheet, only(forces, *NORMAL, *SLIDING))
    if plane is not None and sliding and Freedom.U not in forces:
        widths = (band.width for band in slices_of(sheet, plane is Freedom.W).bands)
        is_oval = is_round(sheet) or sheet.section.shape == "ellipse"
        if Freedom.THETA_X not in forces and (is_oval or not any(width.has(Y) for width in widths)):
            return "levels", partial(over_the_depth, sheet, forces, plane)
        if is_round(sheet):
            return "edge", partial(_on_a_round_edge, sheet, forces, plane, weight)
    faces = faces_of(sheet, forces)
    if faces is not None and all(_is_convex(sheet, forces, face) for face in faces):
        return theory_of(sheet), partial(_on_the_walls, sheet, forces, faces)
    return None


def _on_extreme_fibres(sheet: CalculationSheet, forces: Forces) -> list[Point]:
    laws, tau = extreme_stresses(sheet, forces), twisting(sheet, forces)
    points = [Point(sigma, (tau,) if tau != 0 else (), fibre=fibre) for fibre, sigma in laws.items()]
    return [points[rank] for rank in _unbeaten(sheet, points)]


def _where_shear_peaks(sheet: CalculationSheet, forces: Forces) -> list[Point]:
    mean = navier(sheet, forces, ZERO)
    points = [Point(mean, (tau,)) for tau in shear_stresses(sheet, forces).values()]
    return [points[rank] for rank in _unbeaten(sheet, points)]


def over_the_depth(sheet: CalculationSheet, forces: Forces, shear: Freedom) -> list[Point]:
    """Without N, σ² + k τ² is convex in y² where the width is constant, and along the edge of an oval."""
    slices = slices_of(sheet, shear is Freedom.W)
    inner = [ZERO] if is_round(sheet) else [level for level, _ in critical_levels(sheet, shear)]
    levels = list(dict.fromkeys([slices.upper, *inner[::-1], slices.lower]))
    if slices.is_symmetric and Freedom.U not in forces:
        levels = [level for level in levels if -level not in levels or sheet.work.facts.sign(level) != -1]
    points, sense = [], 1 if shear is Freedom.V else -1
    for level in levels:
        sigma = navier(sheet, forces, *(sheet.length(level), ZERO)[::sense])
        y, z = (level, None)[::sense]
        points.append(Point(sigma, (jourawski(sheet, shear, forces[shear], level),), y, z))
    return points


def _on_a_round_edge(sheet: CalculationSheet, forces: Forces, shear: Freedom, weight: int) -> list[Point]:
    """σ₀²(1 − c²) + k(τt + τ₀ c)² is a trinomial in c, the cosine of the angle from the neutral axis."""
    level, facts = sheet("y_sup" if shear is Freedom.V else "z_sup"), sheet.work.facts
    laws = {
        "sigma_f": navier(sheet, forces, *(level, ZERO)[:: 1 if shear is Freedom.V else -1]),
        "tau_T": jourawski(sheet, shear, forces[shear], ZERO),
        "tau_t": twisting(sheet, forces),
    }
    lines = [
        sheet.derive(name, product(facts.decide(sheet.resolved(law)), law), "Pa")
        for name, law in laws.items()
    ]
    bending, sliding, torsion = (line.name for line in lines)
    top, bottom = weight * sliding * torsion, total(bending**2, -weight * sliding**2)
    is_inside = facts.decide(sheet.resolved(bottom - top)) > 0
    cosine = sheet.derive("c", product(top, 1 / bottom) if is_inside else ONE)
    sheet.say("section-round-amplitudes", *lines)
    sheet.say("section-round-summit", cosine, weight=weight, inside=is_inside)
    sigma = product(bending, sp.sqrt(total(ONE, -(cosine.name**2)))) if is_inside else ZERO
    return [Point(sigma, (total(torsion, sliding * (cosine.name if is_inside else ONE)),))]


def _is_convex(sheet: CalculationSheet, forces: Forces, face: Face) -> bool:
    """Along a wall, σ is linear and Jourawski's τ is a parabola: σ² + k τ² must be convex in y, or in y²."""
    if not face.cuts:
        return True
    band = slices_of(sheet, face.along is Freedom.W).bands[face.cuts[face.along]]
    moment = _PLANES[face.along]
    if moment not in forces and peaks_at_the_centre(sheet, face.along):
        return True
    return (
        is_principal(sheet)
        and not band.arcs
        and (moment not in forces or set(only(forces, *NORMAL)) == {moment})
    )


def _on_the_walls(sheet: CalculationSheet, forces: Forces, faces: list[Face]) -> list[Point]:
    facts, sites = sheet.work.facts, list[StressPoint]()
    for face in faces:
        is_crossed = bool(face.cuts) and facts.decide(face.lower) < 0 < facts.decide(face.upper)
        sites += [
            face.site(level, face.across, face.twist)
            for level in (face.upper, *([ZERO] if is_crossed else []), face.lower)
        ]
    navier(sheet, forces, Y, Z)  # the properties are written for good, before the draft
    twisting(sheet, forces)
    with sheet.draft():
        kept = _unbeaten(sheet, [stresses_at(sheet, forces, site) for site in sites])
    return [stresses_at(sheet, forces, sites[rank]) for rank in kept]


def _unbeaten(sheet: CalculationSheet, points: list[Point]) -> list[int]:
    """The ranks of those that no other is proved to match both in |σ| and in |τ|."""
    facts = sheet.work.facts
    values = [(sheet.resolved(point.sigma), sheet.resolved(total(*point.shears))) for point in points]

    def covers(first: int, second: int) -> bool:
        return all(_is_at_least(a, b, facts) for a, b in zip(values[first], values[second], strict=True))

    return leaders(range(len(points)), covers)


def _is_at_least(first: sp.Expr, second: sp.Expr, facts: Facts) -> bool:
    """In size."""
    return second == 0 or facts.sign((first - second) * (first + second)) in (0, 1)
