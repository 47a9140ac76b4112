"""The tables of a lone section."""

from collections.abc import Mapping

import sympy as sp

from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.units import LENGTH
from rdm_symbolic.errors import bad_input
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.problem import Role, Subject
from rdm_symbolic.model.section import Section
from rdm_symbolic.model.shapes.tiles import centroid
from rdm_symbolic.model.shapes.tiling import tiles_of
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.tables.data import Data
from rdm_symbolic.model.tables.members import MATERIAL, read_material
from rdm_symbolic.model.tables.section import SECTION_KEYS, read_section
from rdm_symbolic.model.tables.section_checks import check_values, sound
from rdm_symbolic.model.tables.table import Table
from rdm_symbolic.model.tables.values import blame


@frozen
class LoneSection(Subject):
    """A section under given internal forces, without a structure.

    `forces` leaves out those that vanish; `given` names the properties and constants that the file gives.
    """

    section: Section
    material: Mapping[str, sp.Expr]
    forces: Mapping[Freedom, sp.Expr]
    radius: sp.Expr | None
    given: tuple[str, ...] = ()
    data: tuple[sp.Expr, ...] = ()
    chapter = "strength"

    @property
    def clearances(self) -> list[sp.Expr]:
        """From the top of each tile to the centre of curvature."""
        if self.radius is None:
            return []
        tiles = tiles_of(self.section)
        tops = [y for tile in tiles if tile.sign > 0 for _, y in tile.corners]
        tops += [tile.origin[1] + half[1] for tile in tiles if tile.sign > 0 and (half := tile.half_axes)]
        middle = centroid(tiles)[1]
        return [self.radius + middle - top for top in dict.fromkeys(tops)]

    def check_values(self, facts: Facts, values: Mapping[sp.Expr, sp.Expr]) -> None:
        check_values(self.section, facts, values)
        for gap in self.clearances:
            if facts.sign(gap.xreplace(values)) in (0, -1):
                raise bad_input("centre-inside", blame(gap, values))
        nu = self.material["nu"].xreplace(values)
        if nu.is_number and not -1 < nu <= sp.S.Half:
            raise bad_input("poisson-ratio-lies-outside", "values.nu")


def read_lone_section(file: Table, data: Data, facts: Facts) -> tuple[Subject, Facts]:
    entries = file.table("section", SECTION_KEYS).entries
    constants = file.table("material", MATERIAL).entries
    section = read_section(entries, data)
    table = file.table("forces", (*(freedom.internal_force for freedom in Freedom), "radius"))
    forces = {
        freedom: data.read(*table.entries[freedom.internal_force], freedom.force_dimension, Role.LOAD)
        for freedom in Freedom
        if freedom.internal_force in table
    }
    radius = data.positive(*table.entries["radius"], LENGTH, Role.LENGTH) if "radius" in table else None
    if radius is not None and section.shape is None:
        raise bad_input("curved-beam-needs-shape", "section")
    subject = LoneSection(
        section,
        read_material(constants, data),
        {freedom: value for freedom, value in forces.items() if value != 0},
        radius,
        (*(name for name in section.properties if name in entries), *constants),
        (*section.lengths, *forces.values(), *([radius] if radius else [])),
    )
    facts = sound(section, facts)
    gaps = subject.clearances
    if any(facts.sign(gap) in (0, -1) for gap in gaps):
        raise bad_input("centre-inside", "forces.radius")
    least = [gap for gap in gaps if not any(facts.sign(gap - other) == 1 for other in gaps)]
    return subject, facts.assuming(*least)
