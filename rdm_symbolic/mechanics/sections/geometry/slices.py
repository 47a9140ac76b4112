"""A section as its width b(y), and the integrals ∫ f(y) b(y) dy. With `swap`, z takes the place of y."""

from collections.abc import Iterable
from functools import cmp_to_key
from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import cancel, coefficients, is_zero
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.strips import Arc, Band, Strip, runs, strips_in
from rdm_symbolic.model.shapes.tiles import ANGLE, Y, Z


class Slices:
    """Levels run from the centroid."""

    def __init__(self, sheet: CalculationSheet, swap: bool = False) -> None:
        self.sheet, self.facts, self.variable = sheet, sheet.work.facts, Z if swap else Y
        strips = [strip for tile in sheet.centred for strip in strips_in(tile, swap, self.facts)]
        levels = {cancel(level) for strip in strips for level in (strip.lower, strip.upper)}
        order = in_order(levels, self.facts)
        self.bands = [
            Band(
                lower,
                upper,
                tuple(s for s in strips if self._at_most(s.lower, lower) and self._at_most(upper, s.upper)),
            )
            for lower, upper in pairwise(order)
            if not is_zero(upper - lower)
        ]
        while is_zero(self.bands[-1].width):  # a hole has taken the whole edge
            self.bands.pop()
        while is_zero(self.bands[0].width):
            self.bands.pop(0)
        self.lower, self.upper = self.bands[0].lower, self.bands[-1].upper

    @property
    def levels(self) -> list[sp.Expr]:
        return [self.lower, *(band.upper for band in self.bands)]

    @property
    def is_symmetric(self) -> bool:
        return all(
            is_zero(a.lower + b.upper) and is_zero(at_level(a.width, Y) - at_level(b.width, -Y))
            for a, b in zip(self.bands, self.bands[::-1], strict=True)
        )

    def _at_most(self, first: sp.Expr, second: sp.Expr) -> bool:
        return self.facts.decide(second - first) >= 0

    def at(self, level: sp.Expr) -> list[Band]:
        """The band that holds a level, or the two that meet there. It is taken to be in the section."""
        return [
            band
            for band in self.bands
            if not (self.facts.sign(level - band.lower) == -1 or self.facts.sign(band.upper - level) == -1)
            and (band is self.bands[0] or self._at_most(band.lower, level))
            and (band is self.bands[-1] or self._at_most(level, band.upper))
        ]

    def above(self, band: Band, density: sp.Expr) -> sp.Expr:
        """∬ density dS above the level y, which is in this band."""
        higher = self.bands[self.bands.index(band) + 1 :]
        return band.value(density, Y, band.upper) + sp.Add(
            *(b.value(density, b.lower, b.upper) for b in higher)
        )

    def pieces(self, level: sp.Expr, side: int) -> list[Band]:
        """The bands above a level (`side` 1) or below it (−1), cut there."""
        cut = self.at(level)[-1 if side > 0 else 0]
        rank = self.bands.index(cut)
        if side > 0:
            return [Band(level, cut.upper, cut.strips), *self.bands[rank + 1 :]]
        return [*self.bands[:rank], Band(cut.lower, level, cut.strips)]

    def integral(self, density: sp.Expr, bands: list[Band]) -> sp.Expr:
        """Written out, one integral for each run of like widths. The sheet is told their values."""
        terms = []
        for strip in runs(bands, density == Z):
            weight = strip.middle if density == Z else density
            written = self.written(strip, weight, is_length=density != Z)
            self.sheet.integrals[written] = strip.value(weight, strip.lower, strip.upper)
            terms.append(written)
        return total(*terms)

    def written(self, strip: Strip, density: sp.Expr, is_length: bool = True) -> sp.Expr:
        sheet = self.sheet
        if isinstance(strip, Arc) and strip.thin:
            along = density.xreplace({Y: strip.level + strip.radius * sp.sin(ANGLE)})
            ends = (sp.asin(strip.sine(end)) for end in (strip.lower, strip.upper))
            return sp.Integral(product(strip.weight * strip.radius, along), (ANGLE, *ends))
        if isinstance(strip, Arc):
            squares = sheet.length(strip.radius) ** 2, total(Y, sheet.length(-strip.level)) ** 2
            width = product(strip.weight, sp.sqrt(total(squares[0], product(-1, squares[1]))))
        elif not is_length:
            width = sheet.tidy(strip.width)
        else:
            mean, slope = (*(coefficients(strip.width, Y) or ()), ZERO, ZERO)[:2]
            width = total(sheet.length(mean), product(sheet.tidy(slope), Y))
        integrand = product(width, density).xreplace({Y: self.variable})
        return sp.Integral(
            integrand,
            (self.variable, *(sheet.level(end, self.variable.name) for end in (strip.lower, strip.upper))),
        )


def slices_of(sheet: CalculationSheet, swap: bool = False) -> Slices:
    """Made once for each case."""
    if (key := (swap, sheet.work.facts)) not in sheet.slices:
        sheet.slices[key] = Slices(sheet, swap)
    found: Slices = sheet.slices[key]
    return found


def at_level(expr: sp.Expr, level: sp.Expr) -> sp.Expr:
    """With the roots that vanish there, and the arcsines of 1, seen for what they are."""
    value = expr.xreplace({Y: level})
    value = value.replace(
        lambda part: part.is_Pow and part.base.is_Add, lambda part: cancel(part.base) ** part.exp
    )
    return value.replace(sp.asin, lambda sine: sp.asin(cancel(sine)))


def in_order(levels: Iterable[sp.Expr], facts: Facts) -> list[sp.Expr]:
    def compare(first: sp.Expr, second: sp.Expr) -> int:
        return facts.decide(first - second)

    return sorted(sp.ordered(levels), key=cmp_to_key(compare))
