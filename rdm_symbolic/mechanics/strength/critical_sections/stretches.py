"""The zones of a structure as a search takes them, and whether their shear force can be neglected."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from math import sqrt

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.watching import Values, consult
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.results.zones import Zone
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet, NeedsValues
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.sections.stresses.jourawski import SLIDING
from rdm_symbolic.mechanics.sections.stresses.navier import BENDING, Forces
from rdm_symbolic.mechanics.strength.criteria.search import Loaded, greatest_height
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.tables.section_checks import varies
from rdm_symbolic.phrases import Phrase

_SECTIONS_OF_A_TAPER = 8
_NEGLIGIBLE = 0.01


def labels_of(zone: Zone) -> Forces:
    return {freedom: line.name for freedom, line in zone.forces.items()}


def is_tapered(zone: Zone) -> bool:
    section = zone.member.section
    return any(map(varies, (*section.lengths, *section.properties.values())))


def loaded(zone: Zone, sheet: CalculationSheet, values: Mapping[sp.Expr, sp.Expr]) -> Loaded:
    forces = {f: sheet.work.facts.unaliased(line.value).xreplace(values) for f, line in zone.forces.items()}
    piece = zone.piece.valued(values)
    return Loaded(sheet, forces, piece.lower, piece.upper)


class Intensity:
    """The greatest equivalent stress over some zones, searched for in numbers."""

    def __init__(self, zones: Sequence[Zone], weight: int, properties: Properties) -> None:
        self._sheets = [(zone, properties.sheet(zone.member)) for zone in zones if zone.forces]
        self._weight, self._work = weight, properties.work
        self._height = lru_cache(maxsize=2)(self._searched)

    def shear_force_matters(self) -> bool:
        """For the values given. Beside torsion or a second moment it always adds a little, which does not count."""
        acting = {freedom for zone, _ in self._sheets for freedom in zone.forces}
        is_plane = any(acting <= {Freedom.U, *plane} for plane in zip(SLIDING, BENDING, strict=True))

        def matters(values: Values) -> bool:
            try:
                full, bare = (self.stress(values, sheared) for sheared in (True, False))
            except RdmError:
                return False
            return full > bare * (1 + (1e-9 if is_plane else _NEGLIGIBLE))

        laws = [(zone.member.name, line.value) for zone, _ in self._sheets for line in zone.forces.values()]
        return consult(self._work.problem.values, matters, ("shear", self._weight, *laws))

    def stress(self, values: Values, sheared: bool) -> float:
        return sqrt(self._height(tuple(values.items()), sheared))

    def _searched(self, pairs: tuple[tuple[sp.Expr, sp.Expr], ...], sheared: bool) -> float:
        values = dict(pairs)
        valued = {sheet: sheet.at(values) for sheet in {sheet for _, sheet in self._sheets}}
        parts = [one for zone, sheet in self._sheets for one in _sampled(zone, valued[sheet], values)]
        data = [datum for one in parts for datum in (*one.forces.values(), *one.sheet.section.lengths)]
        if symbols := sp.Tuple(*data).free_symbols - {X}:
            raise NeedsValues(Phrase("sought.worst-stress"), symbols)
        kept = [
            replace(one, forces={f: law for f, law in one.forces.items() if sheared or f not in SLIDING})
            for one in parts
        ]
        return greatest_height([one for one in kept if one.forces], self._weight)


def _sampled(zone: Zone, sheet: CalculationSheet, values: Values) -> list[Loaded]:
    """A taper as a few of its sections."""
    one = loaded(zone, sheet, values)
    if not is_tapered(zone):
        return [one]
    step, found = (one.upper - one.lower) / _SECTIONS_OF_A_TAPER, []
    for place in ({X: one.lower + n * step} for n in range(_SECTIONS_OF_A_TAPER + 1)):
        section = sheet.section.filled(place)
        if 0 not in section.sizes.values():
            forces = {f: value for f, law in one.forces.items() if (value := law.xreplace(place)) != 0}
            found += (
                [Loaded(CalculationSheet(sheet.work, section, {}, sheet.rules), forces)] if forces else []
            )
    return found
