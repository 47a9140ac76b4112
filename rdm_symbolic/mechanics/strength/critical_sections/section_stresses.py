"""Where several internal forces vary, stresses are compared at the ends and where their derivative vanishes."""

from functools import partial

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import value_at
from rdm_symbolic.algebra.analysis.extrema import SIGNS, Branch, Candidate, greatest
from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.cases import by_cases
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.rational import is_radical, is_zero
from rdm_symbolic.algebra.written import rewritten
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.mechanics.results.forms import unbeaten
from rdm_symbolic.mechanics.results.homogeneity import say_the_case, with_units
from rdm_symbolic.mechanics.results.zones import Zone
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import NeedsValues
from rdm_symbolic.mechanics.sections.stresses.navier import BENDING, Laws
from rdm_symbolic.mechanics.strength.critical_sections.stress_candidates import StressCandidate
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.phrases import Phrase


class SectionStresses:
    """The stresses along one zone, as functions of its abscissa."""

    def __init__(self, zone: Zone, laws: Laws, context: Context) -> None:
        self.zone, self.laws, self.work, self.peaks = zone, laws, context.work, context.peaks
        self._has_begun = False
        self._letters = context.properties.lines
        self.sheet, self.span = context.properties.sheet(zone.member), zone.start + zone.end

    def contenders(self, function: str, sense: str, unit: str) -> list[StressCandidate]:
        """In each section, the fibres that no other is proved to pass. Raises Undecided or NoClosedForm."""
        work, piece, way = self.work, self.zone.piece, SIGNS[sense][0]
        values = {line.name: line.value for line in self.zone.forces.values()}
        keys = [(fibre, sign) for fibre in self.laws for sign in SIGNS[sense]]
        branches = [
            Branch(sign * self.sheet.resolved(self.laws[fibre]).xreplace(values), piece.lower, piece.upper)
            for fibre, sign in keys
        ]
        case, *others = by_cases(partial(greatest, branches), work.facts, work.problem.values)
        if others:
            raise Undecided(case.conditions[0])
        facts, every = work.facts.assuming(*case.conditions), case.outcome.candidates
        kept = []
        for end in (piece.lower, piece.upper):
            there = [one for one in every if one.place == end and not one.stationary]
            kept += [there[rank] for rank in unbeaten([one.value for one in there], facts)]
        kept += [one for one in every if one.stationary]
        kept = [one for one in kept if one.value == case.outcome.best.value or self._is_bent(one.place)]
        is_linear = not any(is_radical(power) for law in self.laws.values() for power in law.atoms(sp.Pow))
        if any(one.stationary for one in kept) and not is_linear:
            raise NeedsValues(Phrase("sought.worst-section"))
        found = []
        for one in kept:
            fibre, sign = keys[one.branch]
            write = partial(self._write, one, fibre, function, unit, case.conditions)
            found.append(StressCandidate(way * one.value, write, self.span, case.conditions, sign * way))
        return found

    def _is_bent(self, place: sp.Expr) -> bool:
        """A section without a moment is examined only if it is the worst."""
        moments = [line.value for freedom, line in self.zone.forces.items() if freedom in BENDING]
        return not moments or not all(is_zero(value_at(law, X, place, self.work.facts)) for law in moments)

    def _write(
        self,
        at: Candidate,
        fibre: str,
        function: str,
        unit: str,
        conditions: tuple[sp.Expr, ...],
        name: sp.Expr | None,
    ) -> Line:
        work, zone, known = self.work, self.zone, self.sheet.along
        point = "" if at.stationary else zone.start if at.place == zone.piece.lower else zone.end
        section = (at.place, conditions, *zone.forces.values())
        if (key := (function, fibre, *section)) in known and not name:
            return known[key][0]
        if conditions and not self._has_begun:
            say_the_case(work, conditions, True)
        self._has_begun = True
        with work.assuming(*conditions):
            if is_new := section not in known:
                root = [self._root(at, fibre)] if at.stationary else []
                known[section] = [self._force(f, at.place, point, root) for f in zone.forces]
                work.say("section-forces-in", *known[section], name=point, span=self.span)
            forces = known[section]
            labels = {
                source.name: line.name if line.value != 0 else ZERO
                for source, line in zip(zone.forces.values(), forces, strict=True)
            }
            law = rewritten(self.laws[fibre], labels)
            stem = f"{function}_{fibre}".rstrip("_") + f"^{self.span}"
            label = name or Of(stem, forces[0].name.at, point=point)
            known[key] = [self.sheet.derive(label, law, unit, also=forces)]
        work.say(
            "section-stress-in", *known[key], name=point, span=self.span, forces=[] if is_new else forces
        )
        return known[key][0]

    def _root(self, at: Candidate, fibre: str) -> Line:
        work, piece, sources = self.work, self.zone.piece, list(self.zone.forces.values())
        if is_new := (key := ("slopes", work.given, *sources)) not in self.sheet.along:
            self.sheet.along[key] = [
                work.substitute(line.name.derivative(), [line], show=False) for line in sources
            ]
        slopes = self.sheet.along[key]
        labels = {
            line.name: ZERO if is_zero(slope.value) else slope.name
            for line, slope in zip(sources, slopes, strict=True)
        }
        law, name = rewritten(self.laws[fibre], labels), self.peaks.abscissa(piece)
        root = work.line(
            name,
            with_units(work.tidy(at.place), piece.unit, work.problem),
            kind=Kind.ROOT,
            uses=[*self.sheet.uses(law), *(slope for slope in slopes if slope.name in labels.values())],
            law=(rewritten(law, {slope.name: slope.name.moved(name) for slope in slopes}),),
        )
        shown = [slope for slope in slopes if slope.name in labels.values()]
        if is_new:
            work.say("section-slopes", *shown, span=self.span)
        earlier = shown * (not is_new)
        work.say(
            "section-stationary", work.equation(law, ZERO), root, fibre=fibre, span=self.span, slopes=earlier
        )
        return root

    def _force(self, freedom: Freedom, place: sp.Expr, point: str, root: list[Line]) -> Line:
        work, source = self.work, self.zone.forces[freedom]
        label = source.name.moved(root[0].name if root else place, point)
        value = work.tidy(value_at(source.value, X, place, work.facts))
        shown = with_units(value, freedom.force_dimension.si, work.problem, self._letters)
        return work.line(label, shown, kind=Kind.SUBSTITUTION, uses=[source, *root])
