"""The stresses at one point of a section, and the faces of thin walls on which such points lie."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.errors import LimitError, beyond_limit
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.slices import slices_of
from rdm_symbolic.mechanics.sections.stresses.jourawski import SLIDING, jourawski, twisting
from rdm_symbolic.mechanics.sections.stresses.navier import Forces, navier, only
from rdm_symbolic.mechanics.sections.torsion.walls import plates_of, theory_of, worst_thickness
from rdm_symbolic.model.structure import Freedom


@frozen
class StressPoint:
    """A point, in floats or in exact lengths. On the edge of a round section, `angle` locates it.

    Along y (key V) and along z (key W): `cuts` gives the rank of the band in which Jourawski's formula is taken,
    and `twist` the stress of torsion over its greatest value.
    """

    y: Any
    z: Any
    cuts: Mapping[Freedom, int] = field(default_factory=dict)
    twist: Mapping[Freedom, Any] = field(default_factory=dict)
    angle: Any = None


@frozen
class Point:
    """The laws of σ and of the components of τ, with the coordinates of the point or the name of its fibre."""

    sigma: sp.Expr
    shears: tuple[sp.Expr, ...]
    y: sp.Expr | None = None
    z: sp.Expr | None = None
    fibre: str = ""


def stresses_at(sheet: CalculationSheet, forces: Forces, site: StressPoint) -> Point:
    sigma, torsion = (
        navier(sheet, forces, sheet.length(site.y), sheet.length(site.z)),
        twisting(sheet, forces),
    )
    if site.angle is not None:  # from +z towards +y, against a positive torque
        along = {Freedom.V: sp.cos(site.angle), Freedom.W: -sp.sin(site.angle)}
        terms = [
            product(jourawski(sheet, f, force, ZERO), along[f]) for f, force in only(forces, *SLIDING).items()
        ]
        return Point(sigma, (total(*terms, product(-1, torsion)),), site.y, site.z)
    shears = []
    for f, level in zip(SLIDING, (site.y, site.z), strict=True):
        sliding = jourawski(sheet, f, forces[f], level, site.cuts[f]) if f in site.cuts else ZERO
        shears.append(total(sliding, product(site.twist.get(f, ZERO), torsion)))
    return Point(sigma, tuple(shear for shear in shears if shear != 0), site.y, site.z)


@frozen
class Face:
    """One side of a thin wall that runs `along` y or z, within one band: the shear stress follows it."""

    along: Freedom
    across: sp.Expr
    lower: sp.Expr
    upper: sp.Expr
    cuts: Mapping[Freedom, int]
    twist: sp.Expr

    def site(self, level: Any, across: Any, twist: Any) -> StressPoint:
        y, z = (level, across) if self.along is Freedom.V else (across, level)
        return StressPoint(y, z, self.cuts, {self.along: twist})


def faces_of(sheet: CalculationSheet, forces: Forces) -> list[Face] | None:
    """None unless the section is made of thin walls that can carry these forces."""
    try:
        theory = theory_of(sheet)
    except LimitError:
        if Freedom.THETA_X in forces:
            raise
        return None
    if theory not in ("open", "closed"):
        return None
    plates, facts, faces = plates_of(sheet), sheet.work.facts, []
    if any(all(plate.upright != (f is Freedom.V) for plate in plates) for f in only(forces, *SLIDING)):
        if Freedom.THETA_X not in forces:
            return None
        raise beyond_limit("no-wall-section-runs")
    for plate in plates:
        along, turn = (Freedom.V, -1) if plate.upright else (Freedom.W, 1)
        spans: list[tuple[sp.Expr, sp.Expr, dict[Freedom, int]]] = [(plate.lower, plate.upper, {})]
        if along in forces:
            spans = [
                (band.lower, band.upper, {along: rank})
                for rank, band in enumerate(slices_of(sheet, not plate.upright).bands)
                if facts.decide(band.lower - plate.lower) >= 0 and facts.decide(plate.upper - band.upper) >= 0
            ]
        for side in (1, -1):
            twist = ZERO
            if Freedom.THETA_X in forces:  # it turns round the cell, or else round each strip
                ratio = cancel(plate.thickness / worst_thickness(sheet))
                twist = turn * (plate.side / ratio if theory == "closed" else side * ratio)
            across = cancel(plate.middle + side * plate.thickness / 2)
            faces += [Face(along, across, *span, twist) for span in spans[::-1]]
    return faces
