"""A section as its width b(y), and the integrals ∫ f(y) b(y) dy. With `swap`, z takes the place of y."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, cmp_to_key
from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import cancel, coefficients, is_zero
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.mechanics.sections.sheet import Sheet
from rdm_symbolic.model.tiles import ANGLE, Tile, Y, Z, edges


@dataclass(frozen=True)
class Strip:
    """Between two levels, a width that is linear in y; `middle` is the z of its centre."""

    lower: sp.Expr
    upper: sp.Expr
    weight: sp.Expr
    middle: sp.Expr

    @property
    def width(self) -> sp.Expr:
        return self.weight

    def value(self, density: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
        powers = enumerate(coefficients(density * self.weight, Y) or (), 1)
        return sp.Add(*(factor * (upper**n - lower**n) / n for n, factor in powers))


@dataclass(frozen=True)
class Arc(Strip):
    """The width is weight·√(radius² − (y − level)²), or for a thin wall weight·radius over that root."""

    level: sp.Expr
    radius: sp.Expr
    thin: bool = False

    @property
    def width(self) -> sp.Expr:
        root = sp.sqrt(self.radius**2 - (Y - self.level) ** 2)
        return self.weight * (self.radius / root if self.thin else root)

    def sine(self, y: sp.Expr) -> sp.Expr:
        return cancel((y - self.level) / self.radius)

    def value(self, density: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
        """For a density linear in y, through y = level + radius·sin φ."""
        mean, slope = density.xreplace({Y: self.level}), sp.diff(density, Y) * self.radius

        def primitive(sine: sp.Expr) -> sp.Expr:
            angle, cosine = sp.asin(sine), sp.sqrt(cancel(1 - sine**2))
            if self.thin:
                return self.radius * (mean * angle - slope * cosine)
            return self.radius**2 * (mean * (angle + sine * cosine) / 2 - slope * cosine**3 / 3)

        return self.weight * (primitive(self.sine(upper)) - primitive(self.sine(lower)))


@dataclass(frozen=True)
class Band:
    """Between two neighbouring levels."""

    lower: sp.Expr
    upper: sp.Expr
    strips: tuple[Strip, ...]

    @cached_property
    def straight(self) -> sp.Expr:
        return cancel(sp.Add(*(strip.width for strip in self.strips if not isinstance(strip, Arc))))

    @property
    def arcs(self) -> list[Arc]:
        return [strip for strip in self.strips if isinstance(strip, Arc)]

    @property
    def width(self) -> sp.Expr:
        return self.straight + sp.Add(*(arc.width for arc in self.arcs))

    @property
    def offset(self) -> sp.Expr:
        """∫ z dz across it."""
        return sp.Add(*(strip.width * strip.middle for strip in self.strips))

    def value(self, density: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
        """The density is linear in y, or it is z."""
        return sp.Add(*(s.value(density.xreplace({Z: s.middle}), lower, upper) for s in self.strips))


class Slices:
    """Levels run from the centroid."""

    def __init__(self, sheet: Sheet, swap: bool = False) -> None:
        self.sheet, self.facts, self.variable = sheet, sheet.work.facts, Z if swap else Y
        strips = [strip for tile in sheet.centred for strip in _strips(tile, swap, self.facts)]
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


def slices_of(sheet: Sheet, swap: bool = False) -> Slices:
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


def runs(bands: list[Band], with_middle: bool = False) -> list[Strip]:
    """The straight part of the width, then each arc, over as many bands as it stays the same."""
    found: list[Strip] = []
    for band in (band for band in bands if not is_zero(band.upper - band.lower)):
        straight = [strip for strip in band.strips if not isinstance(strip, Arc)]
        offset = cancel(sp.Add(*(strip.width * strip.middle for strip in straight))) if with_middle else ZERO
        own = [Strip(band.lower, band.upper, *((offset, ONE) if with_middle else (band.straight, ZERO)))]
        weights: dict[tuple[sp.Expr, sp.Expr, sp.Expr, bool], sp.Expr] = {}
        for arc in band.arcs:
            key = (arc.middle if with_middle else ZERO, arc.level, arc.radius, arc.thin)
            weights[key] = weights.get(key, ZERO) + arc.weight
        own += [Arc(band.lower, band.upper, weight, *key) for key, weight in weights.items()]
        for strip in (strip for strip in own if strip.weight != 0):
            same = vars(strip) | {"upper": strip.lower}
            rank = next((n for n, s in enumerate(found) if vars(s) == same | {"lower": s.lower}), None)
            if rank is None:
                found.append(strip)
            else:
                found[rank] = type(strip)(**vars(strip) | {"lower": found[rank].lower})
    return found


def _strips(tile: Tile, swap: bool, facts: Facts) -> list[Strip]:
    sense = -1 if swap else 1
    (z, y), strips = tile.origin[::sense], list[Strip]()
    if corners := [corner[::sense] for corner in tile.corners]:
        # Each edge bounds the strip between itself and the axis: added if it runs upwards, else taken away.
        for (a, p), (b, q) in edges(corners):
            if rise := facts.decide(q - p):
                edge = cancel(a + (Y - p) * (b - a) / (q - p))
                lower, upper = (p, q)[::rise]
                strips.append(Strip(lower, upper, sense * rise * tile.sign * edge, edge / 2))
        return strips
    if tile.kind == "fillet":  # they come in mirrored pairs, so the middle of the arc's width may stand at z
        (r,), (across, up) = tile.sizes, tile.turn[::sense]
        lower, upper = (y, y + up * r)[::up]
        square = Strip(lower, upper, tile.sign * r, z + across * r / 2)
        return [square, Arc(lower, upper, -tile.sign * ONE, z, y, r)]
    if tile.kind == "ring":
        r, e = tile.sizes
        return [Arc(y - r, y + r, 2 * tile.sign * e, z, y, r, thin=True)]
    assert tile.half_axes
    across, up = tile.half_axes[::sense]
    strips.append(Arc(y - up, y + up, cancel(2 * tile.sign * across / up), z, y, up))
    if tile.kind == "round" and (bore := tile.sizes[0]) != 0:
        strips.append(Arc(y - bore, y + bore, -2 * tile.sign * ONE, z, y, bore))
    return strips
