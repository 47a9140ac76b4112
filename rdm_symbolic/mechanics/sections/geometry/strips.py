"""A tile as strips whose width is a function of y, and the bands that they make."""

from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import cancel, coefficients, is_zero
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.shapes.tiles import Tile, Y, Z, edges


@frozen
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


@frozen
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


@frozen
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


def strips_in(tile: Tile, swap: bool, facts: Facts) -> list[Strip]:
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
