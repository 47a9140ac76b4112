"""The simplified method for a thin I section: the web is ignored, and each flange has one mean stress."""

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.slices import in_order
from rdm_symbolic.mechanics.sections.stresses.straight import forces_on
from rdm_symbolic.model.section import Section
from rdm_symbolic.model.shapes.tiles import Tile
from rdm_symbolic.model.structure import Freedom


def has_flanges(section: Section) -> bool:
    plates = [part for part in section.parts if part.section.shape == "rectangle" and not part.hole]
    stacked = len(plates) == len(section.parts) == len({part.at[1] for part in plates}) == 3
    return stacked or section.shape in ("I", "U", "profile")


def _flanges(sheet: CalculationSheet) -> tuple[Tile, Tile]:
    """The top one, then the bottom one."""
    plates = {tile.origin[1]: tile for tile in sheet.tiles if tile.kind == "rectangle"}
    order = [plates[level] for level in in_order(plates, sheet.work.facts)]
    if not is_zero(order[0].origin[0] - order[-1].origin[0]):
        raise bad_input("flanges-not-one-above")
    return order[-1], order[0]


def flange_force(sheet: CalculationSheet) -> Line:
    if found := sheet.find(sheet.name("flange_force")):
        return found
    (top, bottom), moment = _flanges(sheet), forces_on(sheet, Freedom.THETA).get(Freedom.THETA, ZERO)
    arm = sheet.derive("d", top.origin[1] - bottom.origin[1], "m")
    line = sheet.derive("flange_force", product(moment, 1 / arm.name))
    sheet.say("section-flanges", arm, line)
    return line


def flange_stress(sheet: CalculationSheet, key: str) -> Line:
    force, names = flange_force(sheet).name, [sheet.name(f"sigma_{rank}") for rank in (1, 2)]
    if not sheet.find(names[0]):
        axial = forces_on(sheet, Freedom.U).get(Freedom.U, ZERO)
        areas = [
            sheet.derive(f"S_{rank}", product(*map(sheet.length, flange.sizes)), "m^2")
            for rank, flange in enumerate(_flanges(sheet), 1)
        ]
        shared = product(axial, total(*(area.name for area in areas)) ** -1)
        stresses = [
            sheet.derive(name, total(shared, product(sign, force, 1 / area.name)), "Pa")
            for name, sign, area in zip(names, (-1, 1), areas, strict=True)
        ]
        sheet.say("section-flange-stresses", *areas, *stresses, axial=axial != 0)
    line = sheet.largest(key, names, "Pa", 1 if key == "sigma_max" else -1)
    sheet.say("section-extreme", line, what=key)
    return line
