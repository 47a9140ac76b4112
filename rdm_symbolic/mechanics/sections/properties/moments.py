"""Area, centroid and second moments: by integration, by the triangles of a polygon, or by Huygens' table."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import product, size, times, total
from rdm_symbolic.derivation.steps import Table
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.notation import LETTERS, UNITS
from rdm_symbolic.model.shapes.tiles import (
    Tile,
    Y,
    Z,
    centroid,
    edge_term,
    edges,
    generic,
    integrated,
    moments,
    over_unit_triangle,
)
from rdm_symbolic.model.shapes.tiling import tiles_of

DENSITY = {"S": ONE, "yG": Y, "zG": Z, "Iz": Y**2, "Iy": Z**2, "Iyz": Y * Z}
_MIRRORED_IN_Y = ("rectangle", "circle", "tube", "thin-tube", "box", "I", "profile", "ellipse")
_SYMMETRIC = {"yG": (*_MIRRORED_IN_Y, "U"), "zG": (*_MIRRORED_IN_Y, "T", "triangle", "trapezoid")}
_ARMS = {"Iz": ("yG", "yG"), "Iy": ("zG", "zG"), "Iyz": ("yG", "zG")}
_RANK = Named("i")


def moment_rule(key: str) -> Callable[[CalculationSheet], None]:
    def rule(sheet: CalculationSheet) -> None:
        shape, (tile, *others) = sheet.section.shape, sheet.tiles
        if key == "zG" and shape == "trapezoid":
            line = sheet.largest(key, [sheet.tidy(base / 2) for base in tile.sizes[:2]], "m")
            sheet.say("section-symmetry", line, what=key)
            return
        with sheet.in_any_case():
            if shape in _SYMMETRIC.get(key, ()):
                sheet.say("section-symmetry", sheet.derive(key, sheet.centre[key == "yG"]), what=key)
            elif key == "Iyz" and any(shape in shapes for shapes in _SYMMETRIC.values()):
                sheet.say("section-symmetry", sheet.derive(key, ZERO), what=key)
            elif others or shape == "parts":
                _by_parts(sheet, key)
            elif tile.vertices:
                _by_triangles(sheet, key)
            else:
                _by_integration(sheet, key)

    return rule


def is_principal(sheet: CalculationSheet) -> bool:
    """Whether y and z are its principal axes. Nothing is written."""
    if sheet.section.shape is None:
        return True
    own = [(tile.sign, moments(tile)) for tile in sheet.centred]
    return is_zero(sp.Add(*(sign * (one.product + one.area * one.y * one.z) for sign, one in own)))


def lettered(sheet: CalculationSheet) -> dict[str, sp.Expr]:
    """Its sizes, with a letter for each that is a number, so that formulas come before figures."""
    sizes, fresh = dict(sheet.section.sizes), []
    for key, value in sheet.section.sizes.items():
        if value.is_number:
            letter = {"tw": "t_w", "tf": "t_f", "b_bottom": "b_inf", "b_top": "b_sup"}.get(key, key)
            typed = sheet.origin.section.sizes[key] if sheet.origin else value
            sizes[key] = Named((typed if typed.is_Symbol else sheet.name(letter)).name, positive=True)
            with sheet.in_any_case():
                fresh += [] if sheet.find(sizes[key]) else [sheet.derive(sizes[key], value, "m")]
    if fresh:
        sheet.say("section-sizes", *fresh)
    return sizes


def lettered_tile(sheet: CalculationSheet) -> Tile:
    if sheet.section.shape == "parts":
        return sheet.tiles[0]
    return tiles_of(replace(sheet.section, sizes=lettered(sheet)))[0]


def _about_centroid(sheet: CalculationSheet, key: str, about_origin: sp.Expr) -> sp.Expr:
    if key in ("yG", "zG"):
        return product(1 / sheet("S"), about_origin)
    if key == "S":
        return about_origin
    return total(about_origin, product(-1, sheet("S"), *map(sheet, _ARMS[key])))


def _by_integration(sheet: CalculationSheet, key: str) -> None:
    tile = lettered_tile(sheet)
    law, is_shifted = tile.integral(DENSITY[key]), tile.kind == "trapezoid" and key in ("yG", "Iz")
    line = sheet.derive(key, _about_centroid(sheet, key, law) if is_shifted else law)
    sheet.say("section-integral", line, what=key, kind=tile.kind, shifted=is_shifted)


def _by_triangles(sheet: CalculationSheet, key: str) -> None:
    sides, unit = edges(sheet.tiles[0].vertices), {"yG": "m^3", "zG": "m^3"}.get(key, UNITS[key])
    terms = [sheet.measured(sheet.tidy(edge_term(DENSITY[key], *side)), unit) for side in sides]
    law = _about_centroid(sheet, key, total(*terms))
    ranks, table = range(1, len(sides) + 1), None
    if key == "S":
        head = (_RANK, Named("z_i"), Named("y_i"), Named("Delta_i"))
        rows = [
            (
                sp.S(n),
                *map(sheet.length, side[0]),
                sheet.measured(sheet.tidy(2 * edge_term(ONE, *side)), unit),
            )
            for n, side in zip(ranks, sides, strict=True)
        ]
        table = Table(head, tuple(rows))
    term = product(
        Named("Delta_i", positive=True), sheet.work.tidy(_positive(over_unit_triangle(DENSITY[key])))
    )
    sheet.say("section-triangles", sheet.derive(key, law), table=table, what=key, term=term)


def _positive(expr: sp.Expr) -> sp.Expr:
    """For printing: `tidy` would give each letter of either sign a term of its own."""
    return expr.xreplace({symbol: Named(symbol.name, positive=True) for symbol in expr.free_symbols})


def _by_parts(sheet: CalculationSheet, key: str) -> None:
    tiles = (
        tiles_of(replace(sheet.section, sizes=lettered(sheet)))
        if sheet.section.is_partly_numeric
        else sheet.tiles
    )
    centre = centroid(tiles)
    if key == "S":
        _say_own(sheet, key)
    elif key in _ARMS:
        for needed in ("S", *_ARMS[key]):
            sheet(needed)
        _say_own(sheet, key)
    else:
        sheet("S")
    plates, rows, terms = all(tile.kind == "rectangle" for tile in sheet.tiles), [], []

    def cell(value: sp.Expr, unit: str) -> sp.Expr:
        return sheet.measured(sheet.tidy(value), unit)

    for rank, tile in enumerate(tiles, 1):
        own, row = moments(tile.moved(-centre[0], -centre[1])), {}
        area = row["S_i"] = cell(tile.sign * own.area, "m^2")
        if key == "S":
            row = dict(zip(("b_i", "h_i"), map(sheet.length, tile.sizes * plates), strict=False)) | row
            terms.append(area)
        elif key in ("yG", "zG"):
            row[f"{key[0]}_i"] = sheet.length(getattr(moments(tile), key[0]))
            terms.append(times(area, row[f"{key[0]}_i"]))
        else:
            arms = [getattr(own, arm[0]) for arm in _ARMS[key]]
            shown = [sheet.level(arm, name[0]) for name, arm in zip(_ARMS[key], arms, strict=True)]
            row |= {f"d_{name[0]}i": arm for name, arm in zip(_ARMS[key], shown, strict=True)}
            proper = tile.sign * {"Iz": own.about_z, "Iy": own.about_y, "Iyz": own.product}[key]
            row[f"{LETTERS[key]}i"] = cell(proper, "m^4")
            row["H_i"] = cell(proper + tile.sign * own.area * arms[0] * arms[1], "m^4")
            if size(apart := total(cell(proper, "m^4"), product(area, *shown))) < size(row["H_i"]):
                row["H_i"] = apart
            terms.append(row["H_i"])
        rows.append({"i": sp.S(rank), **row})
    law = total(*(times(sp.S(count), term) for term, count in Counter(terms).items()))
    if key in ("yG", "zG"):
        law = product(
            (sheet("S") if sheet.section.is_partly_numeric else sheet.line("S").members[-1]) ** -1, law
        )
    line = sheet.derive(key, law)
    head = [
        name
        for name in rows[0]
        if name != "H_i" or not any(row[name].has(sheet.name("yG"), sheet.name("zG")) for row in rows)
    ]
    table = Table(tuple(map(Named, head)), tuple(tuple(row[name] for name in head) for row in rows))
    sheet.say("section-table", line, table=table, what=key)


def _say_own(sheet: CalculationSheet, key: str) -> None:
    """The moment of each kind of tile about its own centroid, in letters."""
    if key == "S":
        holes = any(tile.sign < 0 for tile in sheet.tiles)
        sheet.say(
            "section-split",
            count=len(sheet.tiles),
            holes=holes,
            profile=sheet.section.profile,
            form=sheet.section.shape,
        )
    else:
        sheet.say("section-huygens", what=key)
    kinds = dict.fromkeys((tile.kind, tuple(size == 0 for size in tile.sizes)) for tile in sheet.tiles)
    for kind, vanishing in kinds:
        if kind == "polygon":
            sheet.say("section-own", kind=kind, what=key)
            continue
        sizes = tuple(
            ZERO if zero else size for size, zero in zip(generic(kind).sizes, vanishing, strict=True)
        )
        tile = Tile(kind, sizes)
        law, own = tile.integral(DENSITY[key]), moments(tile)
        if key == "Iyz" and own.product == 0:
            continue
        if key in _ARMS:
            first, second = (getattr(own, arm[0]) for arm in _ARMS[key])
            arms = [sheet.tidy(first) ** 2] if first == second else [sheet.tidy(first), sheet.tidy(second)]
            law = total(law, product(-1, times(sheet.tidy(own.area), *arms)))
        name = Named("S_i" if key == "S" else f"{LETTERS[key]}i")
        lines = [sheet.work.line(name, law, sheet.tidy(integrated(law)))]
        if key == "S" and own.y != 0:
            law = product(1 / name, tile.integral(Y))
            lines.append(sheet.work.line(Named("c_i"), law, sheet.tidy(own.y), uses=lines))
        solid = kind == "round" and vanishing[0]
        sheet.say("section-own", *lines, kind="disc" if solid else kind, what=key, detail=True)
