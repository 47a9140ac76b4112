"""Each shape as tiles, and what its sizes must satisfy."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.model.section import Section
from rdm_symbolic.model.shapes.tiles import Tile, centroid

_FLANGED = ("b", "h", "tw", "tf")
SHAPES = {
    "rectangle": ("b", "h"),
    "circle": ("D", "R"),
    "tube": ("D", "d"),
    "thin-tube": ("r", "e"),
    "box": ("b", "h", "e"),
    "I": _FLANGED,
    "T": _FLANGED,
    "U": _FLANGED,
    "L": ("b", "h", "e"),
    "triangle": ("b", "h"),
    "trapezoid": ("b_bottom", "b_top", "h"),
    "ellipse": ("b", "h"),
    "polygon": ("vertices",),
}


def tiles_of(section: Section) -> list[Tile]:
    """In the frame of the vertices or of the parts, or else from the bottom and −z edges."""
    b, h, e, tw, tf = (section.sizes.get(key, ZERO) for key in ("b", "h", "e", "tw", "tf"))
    sizes = section.sizes

    def plate(width: sp.Expr, height: sp.Expr, z: sp.Expr, y: sp.Expr, sign: int = 1) -> Tile:
        return Tile("rectangle", (width, height), (z, y), sign)

    match section.shape:
        case "rectangle" | "ellipse":
            return [Tile(section.shape, (b, h), (b / 2, h / 2))]
        case "circle" | "tube":
            outer = sizes["R"] if "R" in sizes else sizes["D"] / 2
            return [Tile("round", (sizes.get("d", ZERO) / 2, outer), (outer, outer))]
        case "thin-tube":
            return [Tile("ring", (sizes["r"], e), (sizes["r"], sizes["r"]))]
        case "triangle":
            return [Tile("trapezoid", (b, ZERO, h), (b / 2, ZERO))]
        case "trapezoid":  # z runs from its axis, as the wider base is not known yet
            return [Tile("trapezoid", (sizes["b_bottom"], sizes["b_top"], h))]
        case "polygon":
            return [Tile("polygon", (), vertices=section.vertices)]
        case "box":
            return [plate(b, h, b / 2, h / 2), plate(b - 2 * e, h - 2 * e, b / 2, h / 2, -1)]
        case "T":
            return [plate(b, tf, b / 2, h - tf / 2), plate(tw, h - tf, b / 2, (h - tf) / 2)]
        case "L":
            return [plate(e, h, e / 2, h / 2), plate(b - e, e, (b + e) / 2, e / 2)]
        case "I" | "U" | "profile":
            web = plate(tw, h - 2 * tf, tw / 2 if section.shape == "U" else b / 2, h / 2)
            r = sizes.get("fillet", ZERO)
            fillets = [
                Tile(
                    "fillet",
                    (r,),
                    (b / 2 - across * (tw / 2 + r), h / 2 + up * (h / 2 - tf - r)),
                    1,
                    (across, up),
                )
                for up in (1, -1)
                for across in (1, -1)
                if r != 0
            ]
            return [plate(b, tf, b / 2, h - tf / 2), web, plate(b, tf, b / 2, tf / 2), *fillets]
    placed = []
    for rank, part in enumerate(section.parts):
        own = tiles_of(part.section)
        z, y = centroid(own)
        placed += [
            replace(
                tile.moved(part.at[0] - z, part.at[1] - y),
                sign=-tile.sign if part.hole else tile.sign,
                part=rank,
            )
            for tile in own
        ]
    return placed


def proportions(section: Section) -> list[tuple[sp.Expr, str, str]]:
    """What must be positive, with the size at fault and the key of the refusal if it is not."""
    b, h, e, tw, tf = (section.sizes.get(key, ZERO) for key in ("b", "h", "e", "tw", "tf"))
    web = (b - tw, "tw", "web-too-wide")
    match section.shape:
        case "tube":
            wall = section.sizes["D"] - section.sizes["d"]
            return [(wall, "d", "bore-too-wide")]
        case "thin-tube":
            return [(2 * section.sizes["r"] - e, "e", "no-bore")]
        case "box":
            return [(side - 2 * e, "e", "no-hollow") for side in (b, h)]
        case "L":
            return [(side - e, "e", "leg-too-short") for side in (b, h)]
        case "T":
            return [web, (h - tf, "tf", "flange-leaves-no-web")]
        case "I" | "U":
            return [web, (h - 2 * tf, "tf", "flanges-leave-no-web")]
    return []
