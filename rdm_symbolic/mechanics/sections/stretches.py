"""The zones of a structure as a search takes them, and whether their shear force can be neglected."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.results.zones import Zone
from rdm_symbolic.mechanics.sections.jourawski import SLIDING
from rdm_symbolic.mechanics.sections.navier import BENDING, Forces
from rdm_symbolic.mechanics.sections.properties import Properties
from rdm_symbolic.mechanics.sections.search import Loaded, worst_site
from rdm_symbolic.mechanics.sections.sheet import Sheet
from rdm_symbolic.model.section_checks import varies
from rdm_symbolic.model.structure import Freedom

_SECTIONS_OF_A_TAPER = 8
_NEGLIGIBLE = 0.01


def labels_of(zone: Zone) -> Forces:
    return {freedom: line.name for freedom, line in zone.forces.items()}


def is_tapered(zone: Zone) -> bool:
    section = zone.member.section
    return any(map(varies, (*section.lengths, *section.properties.values())))


def loaded(zone: Zone, sheet: Sheet, values: Mapping[sp.Expr, sp.Expr]) -> Loaded:
    forces = {f: sheet.work.facts.unaliased(line.value).xreplace(values) for f, line in zone.forces.items()}
    piece = zone.piece.valued(values)
    return Loaded(sheet, forces, piece.lower, piece.upper)


def shear_force_matters(zones: Sequence[Zone], weight: int, properties: Properties) -> bool:
    """For the values given. Beside torsion or a second moment it always adds a little, which does not count."""
    acting = {freedom for zone in zones for freedom in zone.forces}
    is_plane = any(acting <= {Freedom.U, *plane} for plane in zip(SLIDING, BENDING, strict=True))
    full = [one for zone in zones if zone.forces for one in _sampled(zone, properties)]
    data = [datum for one in full for datum in (*one.forces.values(), *one.sheet.section.lengths)]
    if sp.Tuple(*data).free_symbols - {X}:
        return False
    bare = [
        replace(one, forces={f: law for f, law in one.forces.items() if f not in SLIDING}) for one in full
    ]
    try:
        heights = [worst_site([one for one in some if one.forces], weight).height for some in (full, bare)]
    except RdmError:
        return False
    return heights[0] > heights[1] * (1 + (1e-9 if is_plane else _NEGLIGIBLE)) ** 2


def _sampled(zone: Zone, properties: Properties) -> list[Loaded]:
    """A taper as a few of its sections."""
    work = properties.work
    one = loaded(zone, properties.sheet(zone.member).valued, work.problem.values)
    if not is_tapered(zone):
        return [one]
    step, found = (one.upper - one.lower) / _SECTIONS_OF_A_TAPER, []
    for place in ({X: one.lower + n * step} for n in range(_SECTIONS_OF_A_TAPER + 1)):
        section = one.sheet.section.filled(place)
        if 0 not in section.sizes.values():
            forces = {f: value for f, law in one.forces.items() if (value := law.xreplace(place)) != 0}
            found += [Loaded(Sheet(work, section, {}, one.sheet.rules), forces)] * bool(forces)
    return found
