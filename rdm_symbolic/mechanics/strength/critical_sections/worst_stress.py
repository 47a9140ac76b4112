"""The worst stress, or rate of twist, over a structure."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.watching import offer
from rdm_symbolic.algebra.written import product, size, terms_of, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Of, Piece
from rdm_symbolic.derivation.notation import lettered
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.mechanics.results.application import applied_function
from rdm_symbolic.mechanics.results.extrema import Curve, extremum_name
from rdm_symbolic.mechanics.results.homogeneity import with_units
from rdm_symbolic.mechanics.results.zones import Zone, zones
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet, NeedsValues
from rdm_symbolic.mechanics.sections.geometry.cases import decided
from rdm_symbolic.mechanics.sections.geometry.notation import LETTERS
from rdm_symbolic.mechanics.sections.properties.moments import is_principal
from rdm_symbolic.mechanics.sections.stresses.jourawski import (
    SLIDING,
    TANGENTIAL,
    lines_up,
    shear_stresses,
    twisting,
)
from rdm_symbolic.mechanics.sections.stresses.navier import (
    NORMAL,
    Forces,
    Laws,
    extreme_stresses,
    navier,
    only,
)
from rdm_symbolic.mechanics.strength.criteria import equivalent_stress as criteria
from rdm_symbolic.mechanics.strength.criteria.candidates import over_the_depth, peak_together, plane_of
from rdm_symbolic.mechanics.strength.critical_sections.end_sections import CriticalSections
from rdm_symbolic.mechanics.strength.critical_sections.grouping import Grouping
from rdm_symbolic.mechanics.strength.critical_sections.stress_candidates import Contest
from rdm_symbolic.mechanics.strength.critical_sections.stretches import Intensity, is_tapered, labels_of
from rdm_symbolic.model.quantities import Field
from rdm_symbolic.model.structure import Freedom, Member
from rdm_symbolic.model.tables.section_checks import varies
from rdm_symbolic.model.vocabulary.sections import Strength

# Per quantity: the components that count, the name of the function and the extremum taken.
_KINDS = {
    "sigma_max": (tuple(NORMAL), "sigma", "max"),
    "sigma_min": (tuple(NORMAL), "sigma", "min"),
    "tau_max": (TANGENTIAL, "tau", "maxabs"),
    "twist_rate": ((Freedom.THETA_X,), "chi", "maxabs"),
    **dict.fromkeys(criteria.WEIGHT, ((*NORMAL, *TANGENTIAL), "sigma", "maxabs")),
}
_LONGEST_COMPARED = 220
Rule = Callable[[CalculationSheet, Forces], Laws]


def components(name: str, context: Context) -> list[Freedom]:
    structure = context.work.problem.structure
    is_truss = all(member.kind == "bar" for member in structure.members) and not structure.line_loads
    return [f for f in _KINDS[name][0] if f in structure.stressed and (f is Freedom.U or not is_truss)]


class Worst:
    """Over some of the members, or all."""

    def __init__(self, name: str, method: str | None, context: Context, members: Sequence[Member]) -> None:
        self.name, self.context, self.work = name, context, context.work
        self.unit = "rad/m" if name == "twist_rate" else "Pa"
        self.curves = {f: context.find(Field(f, True), method).curves for f in components(name, context)}
        found = list(zones(self.work.problem.structure, self.curves)) if self.curves else []
        self.zones = [zone for zone in found if zone.member in members and zone.member.kind != "rigid"]
        self.is_shaft = False  # if so, the function studied is the square of a moment
        self.is_whole = len(self.zones) == len(found)
        self._grouping = Grouping(self.curves, self.is_whole, context)
        self.acting = {freedom for zone in self.zones for freedom in zone.forces}

    def line(self) -> Line:
        name, (_, function, sense) = self.name, _KINDS[self.name]
        label = Named(
            self.work.unused(f"{function}_{sense[:3]}") if name not in criteria.WEIGHT else LETTERS[name]
        )
        if rigid := [member.name for member in self.work.problem.structure.members if member.kind == "rigid"]:
            self.work.say("section-rigid", names=rigid)
        if not self.acting:
            self.work.say("section-none", line := self.work.line(label, ZERO))
            return line
        if name == "tau_max" and not self._holds(lines_up):
            return self._in_sections(label)
        if name not in criteria.WEIGHT:
            rule = {"tau_max": shear_stresses, "twist_rate": self._twist}.get(name, extreme_stresses)
            return self._extreme(label, function, sense, rule)
        return self._equivalent(label)

    def normal_stresses(self, forces: Callable[[Line], sp.Expr]) -> list[tuple[sp.Expr, Piece]]:
        """On the extreme fibres of each zone, with these formulas for the internal forces."""
        lines = (curve.line for curves in self.curves.values() for curve in curves)
        if any(line.value == 0 and forces(line) != 0 for line in lines):
            raise ArithmeticError("a force that the zones leave out may not vanish")
        return [
            (self.context.properties.sheet(zone.member).resolved(law.xreplace(own)), zone.piece)
            for zone in self.zones
            for own in [{line.name: forces(line) for line in zone.forces.values()}]
            for law in self._laws(zone, extreme_stresses).values()
        ]

    def _holds(self, test: Callable[[CalculationSheet, Forces], bool]) -> bool:
        """In every zone."""

        def tested(zone: Zone, sheet: CalculationSheet) -> bool:
            return test(sheet, labels_of(zone))

        return all(
            decided(self.context.properties.sheet(zone.member), partial(tested, zone)).outcome
            for zone in self.zones
        )

    def _in_sections(self, label: sp.Expr) -> Line:
        sections = CriticalSections(self.name, self.zones, self.context)
        if sections.is_tapered:
            raise beyond_limit("stresses-greatest-different-points")
        return sections.at_the_ends(label) if sections.are_ends else sections.by_search(label)

    def _equivalent(self, label: sp.Expr) -> Line:
        work, name, counted = self.work, self.name, False
        work.say(
            "section-criterion",
            what=name,
            first=all(s.key != "section-criterion" for s in work.derivation.steps),
        )
        intensity = Intensity(self.zones, criteria.WEIGHT[name], self.context.properties)
        if self.acting & set(SLIDING):
            counted = "shear" in work.problem.structure.effects or intensity.shear_force_matters()
            work.say("section-shear-force", counted=counted)
        if self.is_whole and not any(map(is_tapered, self.zones)):
            offer(work.problem.values, Strength(name), partial(intensity.stress, sheared=counted))
        if not counted:
            self.zones = [
                replace(zone, forces=dict(only(zone.forces, *NORMAL, Freedom.THETA_X))) for zone in self.zones
            ]
            self.acting -= set(SLIDING)
        if self.acting <= set(NORMAL):
            peak = self._extreme(Named(extremum_name("sigma", "maxabs")), "sigma", "maxabs", extreme_stresses)
            with work.only(peak.given):
                line = work.line(label, peak.name, peak.members[-1], uses=[peak])
            work.say("section-equivalent", line, normal=True, tangential=False)
            return line
        sections = CriticalSections(name, self.zones, self.context)
        if sections.are_ends or not self._holds(
            lambda sheet, forces: peak_together(sheet, forces) and lines_up(sheet, forces)
        ):
            return self._in_sections(label)
        if counted and not sections.is_tapered:
            with suppress(NeedsValues):
                return CriticalSections(name, self.zones, self.context).by_search(label)
        if sections.is_one_shaft:
            return self._of_a_shaft(label, sections)
        square = self._extreme(Named("f_max"), "f", "max", partial(_squares, name))
        with work.only(square.given):
            root = work.tidy(_root(square.value))
            line = work.line(label, sp.sqrt(square.name), with_units(root, "Pa", work.problem), uses=[square])
        work.say("section-worst", line, what=name)
        return line

    def _of_a_shaft(self, label: sp.Expr, sections: CriticalSections) -> Line:
        work, sheet = self.work, self.context.properties.sheet(sections.zones[0].member)
        sections.introduce()
        if forces := self._grouping.at_the_only_peak(self.zones):
            uses, law = list(forces.values()), sections.ideal_square({f: forces[f].name for f in forces})
            with work.only(tuple(c for used in uses for c in used.given if not c.has(X))):
                moment = sheet.derive("M_eq", sp.sqrt(law), "N*m", also=uses)
                line = sheet.derive(label, product(moment.name, 1 / sheet("Wel")), "Pa", also=[moment])
            work.say("section-shaft-peak", moment, line, peak=uses[-1], force=uses[-1].name)
            return line
        self.is_shaft = True
        square = self._extreme(
            Named("f_max"), "f", "max", lambda _, forces: {"": sections.ideal_square(forces)}
        )
        with work.only(square.given):
            root = with_units(work.tidy(_root(square.value)), "N*m", work.problem)
            moment = work.line(sheet.name("M_eq"), sp.sqrt(square.name), root, uses=[square])
            line = sheet.derive(label, product(moment.name, 1 / sheet("Wel")), "Pa", also=[moment])
        work.say("section-worst", moment, line, what=self.name)
        return line

    def _twist(self, sheet: CalculationSheet, forces: Forces) -> Laws:
        return {"": product(forces[Freedom.THETA_X], 1 / sheet("J"), 1 / sheet("G"))}

    def _laws(self, zone: Zone, rule: Rule) -> Laws:
        structure = self.work.problem.structure
        is_stiff = zone.member.kind != "beam" or "torsion" not in structure.effects
        if not zone.forces or (self.name == "twist_rate" and is_stiff):
            return {"": ZERO}

        def derive(sheet: CalculationSheet) -> Laws:
            with sheet.inside():
                return rule(sheet, labels_of(zone))

        return self.context.properties.settle(zone.member, derive)

    def _extreme(self, label: sp.Expr, function: str, sense: str, rule: Rule) -> Line:
        work, peaks, sheet_of = self.work, self.context.peaks, self.context.properties.sheet
        laws = [(zone, self._laws(zone, rule)) for zone in self.zones]
        unit = ("kN^2*m^2" if self.is_shaft else "N^2/m^4") if function == "f" else self.unit
        contest = None
        arguments: dict[str, Any] = {
            "function": function,
            "acting": [freedom.internal_force for freedom in sorted(self.acting)],
            "shaft": self.is_shaft,
            "sheared": bool(self.acting & set(SLIDING)),
            "oblique": function == "sigma"
            and not all(is_principal(sheet_of(zone.member)) for zone in self.zones),
        }
        if function != "f" and not any(is_tapered(zone) or self._is_graded(zone) for zone in self.zones):
            with suppress(NoClosedForm, Undecided):
                contest = Contest(work, sense, self._grouping.contenders(laws, function, sense, unit))
            if contest:
                if not any(
                    step.key == "section-along" and step.arguments["function"] == function
                    for step in work.derivation.steps
                ):
                    work.say("section-along", uniform=True, **arguments)
                uses = [
                    line
                    for zone, formulas in laws
                    for line in (*zone.forces.values(), *sheet_of(zone.member).uses(*formulas.values()))
                ]
                return contest.line(label, laws, list(dict.fromkeys(uses)), unit)
        curves, is_announced = [], False
        for zone, formulas in laws:
            sheet, piece = sheet_of(zone.member), zone.piece
            key = (function, zone.start, zone.end, *zone.forces.values(), *formulas.values())
            if key not in sheet.along:
                if not is_announced:
                    work.say("section-along", uniform=False, **arguments)
                uses, is_announced = [*zone.forces.values(), *sheet.uses(*formulas.values())], True
                tag = "" if work.problem.structure.straight else zone.member.name
                sheet.along[key] = [
                    self._along(
                        work.function(lettered(f"{function}_{point}".rstrip("_"), tag), X, piece), law, uses
                    )
                    for point, law in formulas.items()
                ]
                bounds = (piece.lower, piece.upper, piece.coordinate)
                work.say("section-on-span", *sheet.along[key], name=zone.start + zone.end, bounds=bounds)
            curves += [Curve(line, piece, zone.start, zone.end) for line in sheet.along[key]]
        values = work.problem.values
        if any(size(c.line.value) > _LONGEST_COMPARED and c.line.value.has(*values) for c in curves):
            curves = [
                replace(c, line=applied_function(c.line, work), piece=c.piece.valued(values)) for c in curves
            ]
            work.say("section-along-numerically", *(curve.line for curve in curves))
        return peaks.find(label.name, sense, curves, unit)[0]

    def _along(self, name: Of, law: sp.Expr, uses: list[Line]) -> Line:
        """A sum of squares says more than its expansion."""
        if name.function[0] != "f":
            line = self.work.follow(name, law, uses, brief=True)
            if any(isinstance(used.name, Of) and isinstance(used.members[-1], Abridged) for used in uses):
                return replace(line, members=(Abridged(line.members[-1], law),))  # as its forces are
            return line
        terms = [self.work.tidy(self.work.resolve(term, uses), name.piece) for term in terms_of(law)]
        return self.work.line(name, law, total(*terms), uses=uses)

    def _is_graded(self, zone: Zone) -> bool:
        return self.name == "twist_rate" and varies(zone.member.material["G"])


def _root(square: sp.Expr) -> sp.Expr:
    if isinstance(square, sp.Piecewise):
        return sp.Piecewise(*((_root(piece.expr), piece.cond) for piece in square.args), evaluate=False)
    return sp.sqrt(cancel(square))


def _squares(name: str, sheet: CalculationSheet, forces: Forces) -> Laws:
    """σ² + k τ² on the extreme fibres; then, under keys that start with T, where a shear force does most."""
    tau, laws, seen = twisting(sheet, forces), {}, list[sp.Expr]()
    for key, sigma in extreme_stresses(sheet, forces).items():
        if not any(is_zero(sheet.resolved(sigma + other)) for other in seen):
            seen.append(sigma)
            laws[key] = criteria.squared(name, sigma, tau)
    if len(laws) == 1:
        laws = {"": laws.popitem()[1]}
    if not only(forces, *SLIDING):
        return laws
    if (shear := plane_of(sheet, forces)) is None:
        mean = navier(sheet, only(forces, Freedom.U), ZERO)
        pairs = [(mean, tau) for tau in shear_stresses(sheet, forces).values()]
    else:
        pairs = [
            (point.sigma, *point.shears)
            for point in over_the_depth(sheet, forces, shear)
            if any(point.shears)
        ]
    return laws | {f"T{rank}": criteria.squared(name, *pair) for rank, pair in enumerate(pairs, 1)}
