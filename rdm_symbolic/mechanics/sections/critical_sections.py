"""The worst stress over a structure, taken in a few of its sections."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.calculus import value_at
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.roots import NoClosedForm
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.results.chapter import Context
from rdm_symbolic.mechanics.results.zones import Zone
from rdm_symbolic.mechanics.sections import criteria
from rdm_symbolic.mechanics.sections.candidates import candidates
from rdm_symbolic.mechanics.sections.cases import decided
from rdm_symbolic.mechanics.sections.jourawski import SLIDING
from rdm_symbolic.mechanics.sections.navier import Forces
from rdm_symbolic.mechanics.sections.search import Loaded, is_linear, worst_site
from rdm_symbolic.mechanics.sections.sheet import Sheet
from rdm_symbolic.mechanics.sections.walls import is_round
from rdm_symbolic.model.section_checks import varies
from rdm_symbolic.model.structure import Freedom

_SECTIONS_OF_A_TAPER = 8
_NEGLIGIBLE = 0.01


class CriticalSections:
    """`key` is a criterion, or "tau_max"."""

    def __init__(self, key: str, zones: Sequence[Zone], context: Context) -> None:
        self.key, self.work, self.properties = key, context.work, context.properties
        self.zones, self.weight = [zone for zone in zones if zone.forces], criteria.WEIGHT.get(key, 1)

    def is_tapered(self, zone: Zone) -> bool:
        section = zone.member.section
        return any(map(varies, (*section.lengths, *section.properties.values())))

    @property
    def are_ends(self) -> bool:
        """Whether the worst is among a few points of the end sections."""

        def has_candidates(zone: Zone) -> bool:
            forces = {freedom: line.name for freedom, line in zone.forces.items()}
            sheet = self.properties.sheet(zone.member)
            return decided(sheet, lambda one: candidates(one, forces, self.weight)).outcome is not None

        laws = [line.value for zone in self.zones for line in zone.forces.values()]
        return (
            all(map(is_linear, laws))
            and not any(map(self.is_tapered, self.zones))
            and all(map(has_candidates, self.zones))
        )

    def at_the_ends(self, name: sp.Expr) -> Line:
        lines, seen = [], set()
        for zone in self.zones:
            self.properties.settle(zone.member, partial(self._prepare, zone))
        self.work.say("section-ends", what=self.key)
        for zone in self.zones:
            for place, point in ((zone.piece.lower, zone.start), (zone.piece.upper, zone.end)):
                values = self._values(zone, place)
                sheet = self.properties.sheet(zone.member)
                if values and (mark := (sheet, *values.items())) not in seen:
                    seen.add(mark)
                    lines += self.properties.settle(zone.member, partial(self._at_an_end, zone, place, point))
        return criteria.greatest(sheet, name, self.key, list(dict.fromkeys(lines)))

    def _prepare(self, zone: Zone, sheet: Sheet) -> None:
        forces = {freedom: line.name for freedom, line in zone.forces.items()}
        if self._is_shaft(zone, sheet):
            sheet("Wel")
            if f"ideal {self.key}" not in sheet.keys:
                sheet.keys.append(f"ideal {self.key}")
                sheet.say("section-ideal-moment", what=self.key)
        else:
            criteria.prepare(sheet, forces)

    def _is_shaft(self, zone: Zone, sheet: Sheet) -> bool:
        """Round, and under moments alone."""
        is_derived = not {"I", "Iy", "J"} & set(sheet.section.properties)
        return (
            self.key in criteria.WEIGHT
            and is_derived
            and is_round(sheet)
            and all(f.is_rotation for f in zone.forces)
        )

    def _at_an_end(self, zone: Zone, place: sp.Expr, point: str, sheet: Sheet) -> list[Line]:
        forces = self._forces(zone, place, point, sheet)
        if not self._is_shaft(zone, sheet):
            lines = criteria.at_candidates(sheet, self.key, forces)
            assert lines is not None
            return lines
        shares = {f: sp.Rational(self.weight, 4) if f is Freedom.THETA_X else 1 for f in sorted(forces)[::-1]}
        law = sp.sqrt(total(*(product(share, forces[f] ** 2) for f, share in shares.items())))
        tag = point + "'" * sum(
            line.name.is_Symbol and line.name.name.rstrip("'") == f"M_eq,{point}" for line in sheet.lines
        )
        moment = sheet.derive(f"M_eq,{tag}", law, "N*m")
        stress = sheet.derive(f"sigma_eq,{tag}", product(moment.name, 1 / sheet("Wel")), "Pa")
        sheet.say("section-ideal-stress", moment, stress)
        return [stress]

    def _values(self, zone: Zone, place: sp.Expr, valued: bool = False) -> dict[Freedom, sp.Expr]:
        facts, values = self.work.facts, self.work.problem.values
        laws = {
            f: facts.unaliased(line.value).xreplace(values) if valued else line.value
            for f, line in zone.forces.items()
        }
        found = {f: cancel(value_at(law, X, place, facts)) for f, law in laws.items()}
        return {f: value for f, value in found.items() if not is_zero(value)}

    def _forces(self, zone: Zone, place: sp.Expr, point: str, sheet: Sheet) -> Forces:
        """Written on the sheet."""
        work, lines, at = self.work, {}, Measured(self.work.tidy(place), zone.piece.unit)
        kind = Kind.APPLICATION if sheet.origin else Kind.SUBSTITUTION
        for f, value in self._values(zone, place, sheet.origin is not None).items():
            label, shown = (
                zone.forces[f].name.moved(at, point),
                Measured(sheet.tidy(value), f.force_dimension.si),
            )
            lines[f] = work.line(label, shown, kind=kind, uses=[zone.forces[f]])
        sheet.lines += lines.values()
        where = {"name": point, "span": zone.start + zone.end, "variable": zone.piece.coordinate, "at": at}
        sheet.say("section-in-section", *lines.values(), **where)
        return {f: line.name for f, line in lines.items()}

    def by_search(self, name: sp.Expr) -> Line:
        """With the symbols if they only scale the stresses, or else with their values."""
        try:
            stretches = [self._loaded(zone, False) for zone in self.zones]
            summit = worst_site(stretches, self.weight)
        except (NoClosedForm, Undecided):
            stretches = [self._loaded(zone, True) for zone in self.zones]
            summit = worst_site(stretches, self.weight)
        zone, one = self.zones[summit.rank], stretches[summit.rank]
        self.properties.shown(zone.member)
        if one.sheet.origin:
            one.sheet.state_values()
        labels = {freedom: line.name for freedom, line in zone.forces.items()}
        criteria.prepare(one.sheet, labels)
        self.work.say("section-search-along")
        ends = {one.lower: zone.start, one.upper: zone.end}
        point = next((name for end, name in ends.items() if is_zero(end - summit.abscissa)), "")
        forces = self._forces(zone, summit.abscissa, point, one.sheet)
        site = replace(summit.site, cuts={f: rank for f, rank in summit.site.cuts.items() if f in forces})
        return criteria.greatest(
            one.sheet, name, self.key, [criteria.at_site(one.sheet, self.key, forces, site)]
        )

    def _loaded(self, zone: Zone, valued: bool) -> Loaded:
        sheet, values = self.properties.sheet(zone.member), self.work.problem.values if valued else {}
        forces = {
            f: self.work.facts.unaliased(line.value).xreplace(values) for f, line in zone.forces.items()
        }
        piece = zone.piece.valued(values)
        return Loaded(sheet.valued if valued else sheet, forces, piece.lower, piece.upper)

    def shear_force_matters(self) -> bool:
        """For the values given. Beside torsion or a second moment it always adds a little, which does not count."""
        acting = {freedom for zone in self.zones for freedom in zone.forces}
        is_plane = acting <= {Freedom.U, Freedom.V, Freedom.THETA} or acting <= {
            Freedom.U,
            Freedom.W,
            Freedom.THETA_Y,
        }
        try:
            full = [one for zone in self.zones for one in self._sampled(zone)]
            if any(law.free_symbols - {X} for one in full for law in one.forces.values()) or any(
                one.sheet.section.symbols for one in full
            ):
                return False
            bare = [
                replace(one, forces={f: law for f, law in one.forces.items() if f not in SLIDING})
                for one in full
            ]
            heights = [
                worst_site([one for one in some if one.forces], self.weight).height for some in (full, bare)
            ]
        except RdmError:
            return False
        return heights[0] > heights[1] * (1 + (1e-9 if is_plane else _NEGLIGIBLE)) ** 2

    def _sampled(self, zone: Zone) -> list[Loaded]:
        one = self._loaded(zone, True)
        if not self.is_tapered(zone) or one.sheet.section.symbols - {X}:
            return [one]
        places = (
            one.lower + (one.upper - one.lower) * n / _SECTIONS_OF_A_TAPER
            for n in range(_SECTIONS_OF_A_TAPER + 1)
        )
        return [
            Loaded(
                Sheet(self.work, one.sheet.section.filled({X: place}), {}, one.sheet.rules),
                {f: law.xreplace({X: place}) for f, law in one.forces.items()},
            )
            for place in places
            if all(
                self.work.facts.sign(size.xreplace({X: place})) == 1
                for size in one.sheet.section.sizes.values()
            )
        ]
