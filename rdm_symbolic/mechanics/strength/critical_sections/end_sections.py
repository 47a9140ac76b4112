"""The worst stress over a structure, taken in a few of its sections."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import value_at
from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.watching import Values
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.mechanics.results.homogeneity import with_units
from rdm_symbolic.mechanics.results.zones import Zone
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.cases import Outcome, decided
from rdm_symbolic.mechanics.sections.stresses.navier import Forces
from rdm_symbolic.mechanics.sections.torsion.walls import is_round
from rdm_symbolic.mechanics.strength.criteria import equivalent_stress as criteria
from rdm_symbolic.mechanics.strength.criteria.candidates import candidates
from rdm_symbolic.mechanics.strength.criteria.comparing import greatest
from rdm_symbolic.mechanics.strength.criteria.search import WorstPoint, is_linear, worst_site
from rdm_symbolic.mechanics.strength.critical_sections.stretches import is_tapered, labels_of, loaded
from rdm_symbolic.model.structure import Freedom


class CriticalSections:
    """The few sections in which a stress can be worst. `key` is a criterion, or "tau_max"."""

    def __init__(self, key: str, zones: Sequence[Zone], context: Context) -> None:
        self.key, self.work, self.properties = key, context.work, context.properties
        self.zones, self.weight = [zone for zone in zones if zone.forces], criteria.WEIGHT.get(key, 1)
        self.is_tapered, self._is_valued = any(map(is_tapered, self.zones)), False

    @cached_property
    def _reasons(self) -> set[str | None]:
        """Why a few points of each section are enough; None for a section where they are not."""

        def reason(zone: Zone, sheet: CalculationSheet) -> str | None:
            found = candidates(sheet, labels_of(zone), self.weight)
            return found and found[0]

        return {
            decided(self.properties.sheet(zone.member), partial(reason, zone)).outcome for zone in self.zones
        }

    @property
    def are_ends(self) -> bool:
        """Whether the worst is among a few points of the end sections."""
        laws = [line.value for zone in self.zones for line in zone.forces.values()]
        return all(map(is_linear, laws)) and not self.is_tapered and None not in self._reasons

    def at_the_ends(self, name: sp.Expr) -> Line:
        """Thin walls in several symbols are compared for the values, if there are some."""
        symbols = set().union(*(zone.member.section.symbols for zone in self.zones))
        self._is_valued = (
            bool(self._reasons & {"open", "closed"})
            and len(symbols) > 2
            and symbols <= set(self.work.problem.values)
        )
        lines, seen = [], set()
        self.introduce()
        self.work.say("section-ends", what=self.key)
        for zone in self.zones:
            piece = zone.piece.valued(self._given)
            for place, point in ((piece.lower, zone.start), (piece.upper, zone.end)):
                values = self._values(zone, place)
                if values and (mark := (self._sheet(zone), *values.items())) not in seen:
                    seen.add(mark)
                    lines += self._on(zone, partial(self._at_an_end, zone, place, point))
        return greatest(self._sheet(zone), name, self.key, list(dict.fromkeys(lines)))

    @property
    def _given(self) -> Values:
        return self.work.problem.values if self._is_valued else {}

    def _sheet(self, zone: Zone) -> CalculationSheet:
        sheet = self.properties.sheet(zone.member)
        return sheet.valued if self._is_valued else sheet

    def _on(self, zone: Zone, write: Callable[[CalculationSheet], Outcome]) -> Outcome:
        if not self._is_valued:
            return self.properties.settle(zone.member, write)
        self.properties.shown(zone.member).valued.state_values()
        return write(self._sheet(zone))

    def _prepare(self, zone: Zone, sheet: CalculationSheet) -> None:
        if self._is_shaft(zone, sheet):
            sheet("Wel")
        else:
            criteria.prepare(sheet, labels_of(zone))

    @property
    def is_one_shaft(self) -> bool:
        sheets = {self._sheet(zone) for zone in self.zones}
        return (
            len(sheets) == 1
            and not self.is_tapered
            and all(self._is_shaft(zone, *sheets) for zone in self.zones)
        )

    def introduce(self) -> None:
        """The properties of the sections, then the equivalent moment if it is to serve."""
        for zone in self.zones:
            self._on(zone, partial(self._prepare, zone))
        if any(self._is_shaft(zone, self._sheet(zone)) for zone in self.zones):
            self.work.say("section-ideal-moment", what=self.key)

    def ideal_square(self, forces: Forces) -> sp.Expr:
        """That of the equivalent moment."""
        shares = {f: sp.Rational(self.weight, 4) if f is Freedom.THETA_X else 1 for f in sorted(forces)[::-1]}
        return total(*(product(share, forces[f] ** 2) for f, share in shares.items()))

    def _is_shaft(self, zone: Zone, sheet: CalculationSheet) -> bool:
        """Round, and under moments alone."""
        is_derived = not {"I", "Iy", "J"} & set(sheet.section.properties)
        return (
            self.key in criteria.WEIGHT
            and is_derived
            and is_round(sheet)
            and all(f.is_rotation for f in zone.forces)
        )

    def _at_an_end(self, zone: Zone, place: sp.Expr, point: str, sheet: CalculationSheet) -> list[Line]:
        forces = self._forces(zone, place, point, sheet)
        if not self._is_shaft(zone, sheet):
            lines = criteria.at_candidates(sheet, self.key, forces)
            assert lines is not None
            return lines
        span = (zone.start + zone.end) * bool(sheet.member or not self.work.problem.structure.straight)
        tag = point + (f"^{span}" if span else "")
        while sheet.find(Named(f"M_eq,{tag}", real=True)):  # a point has a section on each side
            tag += "'"
        law = sp.sqrt(self.ideal_square(forces))
        if len(forces) == 1:
            ((freedom, force),) = forces.items()
            share = sp.sqrt(self.weight) / 2 if freedom is Freedom.THETA_X else 1
            law = product(share, sp.Abs(force, evaluate=False))
        moment = sheet.derive(Named(f"M_eq,{tag}", real=True), law, "N*m")
        stress = sheet.derive(
            Named(f"sigma_eq,{tag}", real=True), product(moment.name, 1 / sheet("Wel")), "Pa"
        )
        sheet.say("section-ideal-stress", moment, stress)
        return [stress]

    def _values(self, zone: Zone, place: sp.Expr) -> dict[Freedom, sp.Expr]:
        laws = loaded(zone, self._sheet(zone), self._given).forces
        found = {f: cancel(value_at(law, X, place, self.work.facts)) for f, law in laws.items()}
        return {f: value for f, value in found.items() if not is_zero(value)}

    def _forces(self, zone: Zone, place: sp.Expr, point: str, sheet: CalculationSheet) -> Forces:
        """Written on the sheet."""
        work, lines, at = self.work, {}, Measured(self.work.tidy(place), zone.piece.unit)
        kind = Kind.APPLICATION if sheet.origin else Kind.SUBSTITUTION
        letters = [line for line in self.properties.lines if line.name in work.facts.aliases]
        for f, value in self._values(zone, place).items():
            label, shown = (
                zone.forces[f].name.moved(at, point),
                with_units(sheet.tidy(value), f.force_dimension.si, work.problem),
            )
            lines[f] = work.line(label, shown, kind=kind, uses=[*letters, zone.forces[f]])
        sheet.lines += lines.values()
        where = {"name": point, "span": zone.start + zone.end, "variable": zone.piece.coordinate, "at": at}
        sheet.say("section-in-section", *lines.values(), **where)
        return {f: line.name for f, line in lines.items()}

    def by_search(self, name: sp.Expr) -> Line:
        """With the symbols if they only scale the stresses, or else with their values."""
        try:
            summit = self._summit()
        except (NoClosedForm, Undecided):
            self._is_valued = True
            summit = self._summit()
        zone = self.zones[summit.rank]
        sheet, piece = self._sheet(zone), zone.piece.valued(self._given)
        self._on(zone, partial(criteria.prepare, forces=labels_of(zone)))
        self.work.say("section-search-along")
        ends = {piece.lower: zone.start, piece.upper: zone.end}
        point = next((name for end, name in ends.items() if is_zero(end - summit.abscissa)), "")
        forces = self._forces(zone, summit.abscissa, point, sheet)
        site = replace(summit.site, cuts={f: rank for f, rank in summit.site.cuts.items() if f in forces})
        return greatest(sheet, name, self.key, [criteria.at_site(sheet, self.key, forces, site)])

    def _summit(self) -> WorstPoint:
        return worst_site([loaded(zone, self._sheet(zone), self._given) for zone in self.zones], self.weight)
