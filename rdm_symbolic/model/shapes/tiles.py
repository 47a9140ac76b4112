"""The elementary figures that sections are made of, and their moments, each from its defining integral."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import primitive
from rdm_symbolic.algebra.atoms import ONE, ZERO, Named
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.written import plain, product, total
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.section import Coordinates

Y, Z, RADIUS, ANGLE = (Named(name, real=True) for name in ("y", "z", "rho", "varphi"))
# The sizes of each kind. Its origin is its centre; the middle of the base of a trapezoid; that of a fillet's arc.
SIZES = {
    "rectangle": ("b", "h"),
    "trapezoid": ("a", "b", "h"),  # bottom, top, height
    "round": ("r", "R"),  # inner and outer radii
    "ellipse": ("b", "h"),
    "ring": ("r", "e"),
    "fillet": ("r",),
    "polygon": (),
}


@frozen
class Tile:
    """An elementary figure, in place.

    `sign` is −1 for a hole; a fillet lies in the quadrant `turn`; `part` is its rank in a composite.
    """

    kind: str
    sizes: tuple[sp.Expr, ...]
    origin: Coordinates = (ZERO, ZERO)
    sign: int = 1
    turn: tuple[int, int] = (1, 1)
    vertices: tuple[Coordinates, ...] = ()
    part: int = 0

    def moved(self, z: sp.Expr, y: sp.Expr) -> "Tile":
        return replace(self, origin=(cancel(self.origin[0] + z), cancel(self.origin[1] + y)))

    @property
    def corners(self) -> list[Coordinates]:
        """In the section's frame; none if it has a curved edge."""
        local = list(self.vertices)
        if self.kind == "rectangle":
            b, h = self.sizes
            local = [(-b / 2, -h / 2), (b / 2, -h / 2), (b / 2, h / 2), (-b / 2, h / 2)]
        elif self.kind == "trapezoid":
            a, b, h = self.sizes
            local = list(dict.fromkeys([(-a / 2, ZERO), (a / 2, ZERO), (b / 2, h), (-b / 2, h)]))
        return [(cancel(self.origin[0] + z), cancel(self.origin[1] + y)) for z, y in local]

    @property
    def half_axes(self) -> Coordinates | None:
        """Along z and y, of the outline of a disc, a tube, a ring or an ellipse."""
        if self.kind == "ellipse":
            return self.sizes[0] / 2, self.sizes[1] / 2
        radius = {"round": -1, "ring": 0}.get(self.kind)
        return None if radius is None else (self.sizes[radius], self.sizes[radius])

    def integral(self, density: sp.Expr) -> sp.Expr:
        """∬ density dS about its origin, in the coordinates that suit it. The density is a monomial in y and z."""

        m, n = (int(sp.degree(density, variable)) for variable in (Z, Y))

        def across(lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
            return sp.Integral(Z**m, (Z, lower, upper)) if m else upper - lower

        def outwards(inner: sp.Expr, outer: sp.Expr) -> sp.Expr:
            return sp.Integral(RADIUS ** (m + n + 1), (RADIUS, inner, outer))

        def around(end: sp.Expr) -> sp.Expr:
            return sp.Integral(sp.cos(ANGLE) ** m * sp.sin(ANGLE) ** n, (ANGLE, 0, end))

        match self.kind, self.sizes:
            case "rectangle", (b, h):
                up = sp.Integral(Y**n, (Y, -h / 2, h / 2)) if n or not m else h
                return product(across(-b / 2, b / 2), up)
            case "trapezoid", (a, b, h):
                width = total(a, product(cancel(b - a), Y / h))
                return (
                    ZERO
                    if m % 2
                    else sp.Integral(product(Y**n, width ** (m + 1), ONE / ((m + 1) * 2**m)), (Y, 0, h))
                )
            case "round", (inner, outer):
                return product(outwards(inner, outer), around(2 * sp.pi))
            case "ellipse", (b, h):
                return product(
                    (b / 2) ** (m + 1) * (h / 2) ** (n + 1), outwards(ZERO, ONE), around(2 * sp.pi)
                )
            case "ring", (r, e):
                return product(e * r ** (m + n + 1), around(2 * sp.pi))
            case "fillet", (r,):
                square = product(across(ZERO, r), sp.Integral(Y**n, (Y, 0, r)))
                return total(square, product(-1, outwards(ZERO, r), around(sp.pi / 2)))
        return sp.Add(*(edge_term(density, *edge) for edge in edges(self.vertices)))


def edges(vertices: "tuple[Coordinates, ...] | list[Coordinates]") -> list[tuple[Coordinates, Coordinates]]:
    return list(zip(vertices, [*vertices[1:], vertices[0]], strict=True))


def edge_term(density: sp.Expr, start: Coordinates, end: Coordinates) -> sp.Expr:
    """The integral over the triangle that joins the origin to an edge, counted positive if anticlockwise."""
    ends = dict(zip(_ENDS, (*start, *end), strict=True))
    return (start[0] * end[1] - end[0] * start[1]) * over_unit_triangle(density).xreplace(ends)


_ENDS = tuple(Named(name, real=True) for name in ("z_i", "y_i", "z_j", "y_j"))


@lru_cache(maxsize=8)
def over_unit_triangle(density: sp.Expr) -> sp.Expr:
    """In z_i, y_i, z_j and y_j, for a unit Jacobian."""
    (z_i, y_i, z_j, y_j), u, v = _ENDS, sp.Dummy("u"), sp.Dummy("v")
    mapped = density.xreplace({Z: u * z_i + v * z_j, Y: u * y_i + v * y_j})
    return integrated(sp.Integral(mapped, (v, 0, 1 - u), (u, 0, 1)))


@lru_cache(maxsize=512)
def integrated(expr: sp.Expr) -> sp.Expr:
    """With each integral of a polynomial, or of sines and cosines, worked out."""
    values = {}
    for integral in expr.atoms(sp.Integral):
        value = plain(integral.function)
        for variable, lower, upper in integral.limits:
            found = primitive(value, variable, Facts())
            value = cancel(
                found.xreplace({variable: plain(upper)}) - found.xreplace({variable: plain(lower)})
            )
        values[integral] = value
    return plain(expr.xreplace(values))


class Moments(NamedTuple):
    """The area, the centroid, and ∬ y², ∬ z² and ∬ y z about that centroid."""

    area: sp.Expr
    z: sp.Expr
    y: sp.Expr
    about_z: sp.Expr
    about_y: sp.Expr
    product: sp.Expr


def generic(kind: str) -> Tile:
    """A tile whose sizes are the letters b_i, h_i…"""
    return Tile(kind, tuple(Named(f"{size}_i", positive=True) for size in SIZES[kind]))


@lru_cache(maxsize=512)
def moments(tile: Tile) -> Moments:
    """In the section's frame, as if it were no hole."""
    model = tile if tile.kind == "polygon" else generic(tile.kind)
    sizes = dict(zip(model.sizes, tile.sizes, strict=True))
    area, of_z, of_y, yy, zz, yz = (
        integrated(model.integral(density)).xreplace(sizes) for density in (ONE, Z, Y, Y**2, Z**2, Y * Z)
    )
    (across, up), z, y = tile.turn, of_z / area, of_y / area
    found = (
        area,
        tile.origin[0] + across * z,
        tile.origin[1] + up * y,
        yy - area * y**2,
        zz - area * z**2,
        across * up * (yz - area * y * z),
    )
    return Moments(*map(cancel, found))


def centroid(tiles: list[Tile]) -> Coordinates:
    weighted = [(tile.sign * moments(tile).area, moments(tile)) for tile in tiles]
    area = sp.Add(*(weight for weight, _ in weighted))
    return (
        cancel(sp.Add(*(weight * own.z for weight, own in weighted)) / area),
        cancel(sp.Add(*(weight * own.y for weight, own in weighted)) / area),
    )
