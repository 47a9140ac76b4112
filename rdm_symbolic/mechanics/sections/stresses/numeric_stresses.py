"""The stresses of a section whose sizes are numbers, in floating point: what a search evaluates."""

import math
from bisect import bisect
from collections.abc import Callable, Collection
from functools import cache, partial

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.numeric import compiled, evaluate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.slices import slices_of
from rdm_symbolic.mechanics.sections.properties.moments import is_principal
from rdm_symbolic.mechanics.sections.stresses.jourawski import SLIDING, per_unit_force
from rdm_symbolic.mechanics.sections.stresses.navier import NORMAL, navier
from rdm_symbolic.mechanics.sections.stresses.stress_points import Face, StressPoint, faces_of
from rdm_symbolic.mechanics.sections.torsion.saint_venant import shear_in_rectangle
from rdm_symbolic.mechanics.sections.torsion.walls import is_round, theory_of
from rdm_symbolic.model.shapes.outlines import chords
from rdm_symbolic.model.shapes.tiles import Y, Z
from rdm_symbolic.model.structure import Freedom

_INSIDE = 1e-13
Influences = dict[Freedom, tuple[float, float, float]]  # σ, τy and τz under each unit force


@frozen
class Region:
    """Part of the section, swept by one or two parameters from 0 to 1, on a first grid of so many `steps`."""

    site: Callable[..., StressPoint]
    steps: tuple[int, ...]


def number(expr: sp.Expr) -> float:
    return float(evaluate(expr))


class NumericStresses:
    """The stress that each unit internal force makes at the points of a section."""

    def __init__(self, sheet: CalculationSheet, acting: Collection[Freedom]) -> None:
        self.sheet, self.acting = sheet, acting
        self._normal = {}
        for f in (f for f in NORMAL if f in acting):
            law = sheet.resolved(navier(sheet, {f: ONE}, Y, Z))
            self._normal[f] = [
                number(c) for c in (law.xreplace({Y: ZERO, Z: ZERO}), law.diff(Y), law.diff(Z))
            ]
        self._bands = {f: self._shear_by_band(f) for f in SLIDING if f in acting}
        self._torsion = 1 / number(sheet.value("Wt")) if Freedom.THETA_X in acting else 0.0
        self.regions = self._regions()

    def _shear_by_band(self, freedom: Freedom) -> list[tuple[float, float, Callable[[float], float]]]:
        sheet, slices = self.sheet, slices_of(self.sheet, freedom is Freedom.W)
        own, other = ("Iz", "Iy") if freedom is Freedom.V else ("Iy", "Iz")
        inertia = sheet.value(own) - (
            0 if is_principal(sheet) else sheet.value("Iyz") ** 2 / sheet.value(other)
        )
        ratios = [per_unit_force(sheet, slices, band) for band in slices.bands]
        return [
            (number(band.lower), number(band.upper), compiled((r if band.arcs else cancel(r)) / inertia, Y))
            for band, r in zip(slices.bands, ratios, strict=True)
        ]

    def _shear(self, freedom: Freedom, rank: int, level: float) -> float:
        lower, upper, function = self._bands[freedom][rank]
        margin = _INSIDE * (upper - lower)
        return function(min(max(level, lower + margin), upper - margin))

    def _band_at(self, freedom: Freedom, level: float) -> int:
        return bisect([upper for _, upper, _ in self._bands[freedom][:-1]], level)

    def influences(self, site: StressPoint) -> Influences:
        found = {
            f: (mean + up * site.y + across * site.z, 0.0, 0.0)
            for f, (mean, up, across) in self._normal.items()
        }
        if site.angle is not None:
            along = {Freedom.V: math.cos(site.angle), Freedom.W: -math.sin(site.angle)}
            found |= {f: (0.0, along[f] * self._shear(f, self._band_at(f, 0), 0), 0.0) for f in self._bands}
            return found | {Freedom.THETA_X: (0.0, -self._torsion, 0.0)}
        if Freedom.V in site.cuts:
            found[Freedom.V] = (0.0, self._shear(Freedom.V, site.cuts[Freedom.V], site.y), 0.0)
        if Freedom.W in site.cuts:
            found[Freedom.W] = (0.0, 0.0, self._shear(Freedom.W, site.cuts[Freedom.W], site.z))
        up, across = (self._torsion * site.twist.get(f, 0.0) for f in SLIDING)
        return found | {Freedom.THETA_X: (0.0, up, across)}

    def _regions(self) -> list[Region]:
        sheet = self.sheet
        if is_round(sheet):
            return [Region(partial(_on_the_edge, number(sheet.value("y_sup"))), (48,))]
        if (faces := faces_of(sheet, dict.fromkeys(self.acting, ONE))) is not None:
            return [Region(_along(face), (12,)) for face in faces]
        across = 20 if {Freedom.W, Freedom.THETA_X} & set(self.acting) else 1  # else the ends of a chord do
        regions, twist = [], self._twist()
        for rank, band in enumerate(slices_of(sheet).bands):
            lower, upper = number(band.lower), number(band.upper)
            for chord in range(len(chords(sheet.loops, (lower + upper) / 2))):
                regions.append(
                    Region(partial(self._on_a_chord, twist, rank, lower, upper, chord), (20, across))
                )
        return regions

    def _twist(self) -> Callable[[float, float], tuple[float, float]]:
        if Freedom.THETA_X not in self.acting:
            return lambda y, z: (0.0, 0.0)
        b, h = map(number, self.sheet.tiles[0].sizes)
        if theory_of(self.sheet) == "rectangle":
            return cache(partial(shear_in_rectangle, b, h))
        return lambda y, z: (
            -2 * z * min(b, h) / b**2,
            2 * y * min(b, h) / h**2,
        )  # the slopes of Prandtl's function

    def _on_a_chord(
        self,
        twist: Callable[[float, float], tuple[float, float]],
        rank: int,
        lower: float,
        upper: float,
        chord: int,
        up: float,
        across: float,
    ) -> StressPoint:
        y = lower + up * (upper - lower)
        found = chords(self.sheet.loops, lower + min(max(up, _INSIDE), 1 - _INSIDE) * (upper - lower))
        left, right = found[min(chord, len(found) - 1)]
        z = left + across * (right - left)
        inner = z + 1e-10 * (0.5 - across) * (right - left)
        cuts = {f: rank if f is Freedom.V else self._band_at(f, inner) for f in self._bands}
        return StressPoint(y, z, cuts, dict(zip(SLIDING, twist(y, z), strict=True)))


def _on_the_edge(radius: float, share: float) -> StressPoint:
    angle = math.pi * (1 - 2 * share)
    return StressPoint(radius * math.sin(angle), radius * math.cos(angle), angle=angle)


def _along(face: Face) -> Callable[[float], StressPoint]:
    lower, upper, across, twist = map(number, (face.lower, face.upper, face.across, face.twist))
    return lambda share: face.site(upper - share * (upper - lower), across, twist)
