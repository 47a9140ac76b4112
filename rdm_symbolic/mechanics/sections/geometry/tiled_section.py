"""A section as tiles, and the way its lengths are written."""

from dataclasses import replace
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.watching import as_a_sample
from rdm_symbolic.algebra.written import total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.results.forms import compact
from rdm_symbolic.model.section import Coordinates, Section
from rdm_symbolic.model.shapes.outlines import Loop, loops_of
from rdm_symbolic.model.shapes.tiles import Tile, centroid, moments
from rdm_symbolic.model.shapes.tiling import tiles_of
from rdm_symbolic.model.tables.section_checks import Point, possible_points


class Geometry:
    """The shape of a section, as a sum of elementary figures."""

    def __init__(self, work: Work, section: Section) -> None:
        self.work, self.section = work, section

    @cached_property
    def tiles(self) -> list[Tile]:
        """Polygons run anticlockwise."""
        if self.section.shape is None:
            raise bad_input("depends-shape-section-not", "section")
        return [
            replace(tile, vertices=(tile.vertices[0], *tile.vertices[:0:-1]))
            if tile.vertices and self.work.facts.decide(moments(tile).area) < 0
            else tile
            for tile in tiles_of(self.section)
        ]

    @cached_property
    def centre(self) -> Coordinates:
        return centroid(self.tiles)

    @cached_property
    def centred(self) -> list[Tile]:
        """The tiles, with the centroid as origin."""
        return [tile.moved(-self.centre[0], -self.centre[1]) for tile in self.tiles]

    @cached_property
    def _point(self) -> Point:
        """One possible choice of its symbols: enough to tell what touches what."""
        points = possible_points(self.section, self.work.facts, as_a_sample(self.work.problem.values))
        return next(points, dict.fromkeys(self.section.symbols, 1))

    @cached_property
    def loops(self) -> list[Loop]:
        return loops_of(self.centred, self._point)

    def drawn(self, length: sp.Expr) -> float:
        """On the scale of `loops`."""
        return float(Evaluator(self._point)(length).number)

    def tidy(self, expr: sp.Expr) -> sp.Expr:
        return compact(expr, self.work)

    @cached_property
    def _multiples(self) -> dict[str, str]:
        """One unit for all its lengths, one for all its areas, and so on."""
        lengths = [length.xreplace(as_a_sample(self.work.problem.values)) for length in self.section.lengths]
        longest = max((abs(length) for length in lengths if length.is_number), default=0)
        if not 0 < longest < 2:
            return {}
        return {"m": "mm"} | {f"m^{n}": f"{'cm' if longest > 0.03 else 'mm'}^{n}" for n in (2, 3, 4, 8)}

    def measured(self, value: sp.Expr, unit: str = "m") -> sp.Expr:
        return Measured(value, self._multiples.get(unit, unit)) if unit and value != 0 else value

    def length(self, value: sp.Expr) -> sp.Expr:
        """Among measures, 80 mm − 2e is not factored."""
        number, rest = sp.expand(value).as_independent(*value.free_symbols, as_Add=True)
        if (
            self.work.problem.has_units
            and number != 0 != rest
            and rest.is_polynomial()
            and not rest.has(Named)
        ):
            return total(*(self.measured(number), rest)[:: 1 if number > 0 else -1])
        return self.measured(self.tidy(value))
