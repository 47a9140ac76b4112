"""Where the section is constant and one internal force varies, stresses are extreme where that force is."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import sympy as sp

from rdm_symbolic.algebra.analysis.extrema import SIGNS
from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import plain, product, rewritten
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.mechanics.results.extrema import Curve, extremum_name
from rdm_symbolic.mechanics.results.homogeneity import with_units
from rdm_symbolic.mechanics.results.zones import Zone
from rdm_symbolic.mechanics.sections.stresses.navier import BENDING, Laws
from rdm_symbolic.mechanics.strength.critical_sections.stress_candidates import StressCandidate
from rdm_symbolic.mechanics.theory.loadings import FORCE_NAME
from rdm_symbolic.model.structure import Freedom


def leading_force(zone: Zone, laws: Laws) -> Freedom | None:
    """The only one that varies, or if none does, a moment; None if several do, or the stress is not linear in it."""
    varying = [freedom for freedom, line in zone.forces.items() if line.value.has(X)]
    lead = max(varying or zone.forces)
    stand_in = sp.Dummy()
    slopes = (plain(law).xreplace({zone.forces[lead].name: stand_in}).diff(stand_in) for law in laws.values())
    return lead if len(varying) < 2 and not any(slope.has(stand_in) for slope in slopes) else None


@frozen
class _Option:
    """The stress on a fibre, times a sign, where the leading force has its `peak`; it is then taken times `factor`."""

    fibre: str
    sign: int
    peak: str
    factor: int = 1


class PeakStresses:
    """The stresses where the one varying internal force peaks.

    `zones` have one section, and the same internal forces but for `lead`. `span` names them, unless they are all.
    """

    def __init__(
        self,
        zones: Sequence[Zone],
        laws: Laws,
        lead: Freedom,
        curves: Sequence[Curve],
        span: str,
        context: Context,
    ) -> None:
        self.laws, self.lead, self.curves, self.span = laws, lead, curves, span
        self.work, self.peaks, self.forces = context.work, context.peaks, zones[0].forces
        self.sheet = context.properties.sheet(zones[0].member)
        self._tag, self._letters = f"^{span}" if span else "", context.properties.lines
        self.is_constant = len({curve.line.value for curve in curves}) == 1 and not curves[0].line.value.has(
            X
        )

    def contenders(self, function: str, sense: str, unit: str) -> list[StressCandidate]:
        """Raises Undecided or NoClosedForm if an extremum of the force has no single formula."""
        found, options = [], self._options(sense)
        # With nothing to be compared to or added to, the extremum may have cases, or rest on the values.
        if len(options) == len(self.forces) == 1 and not self.span:
            write = partial(self._write, options[0], function, sense, unit)
            return [StressCandidate(ZERO, write, sign=options[0].sign)]
        for option in options:
            peak, conditions = self._peak_value(option.peak)
            write = partial(self._write, option, function, sense, unit)
            value = option.sign * self._value(option.fibre, option.factor * peak)
            found.append(StressCandidate(value, write, self.span, conditions, option.sign))
        return found

    def _value(self, fibre: str, force: sp.Expr) -> sp.Expr:
        values = {line.name: force if f is self.lead else line.value for f, line in self.forces.items()}
        return self.sheet.resolved(self.laws[fibre]).xreplace(values)

    def _peak_value(self, peak: str) -> tuple[sp.Expr, tuple[sp.Expr, ...]]:
        if self.is_constant:
            return self.curves[0].line.value, ()
        first, *others = self.peaks.cases(peak, self.curves)
        if others:
            raise Undecided(first.conditions[0])
        return first.outcome.best.value * SIGNS[peak][0], first.conditions

    def _options(self, sense: str) -> list[_Option]:
        facts, way = self.work.facts, SIGNS[sense][0]
        signs = SIGNS[sense] if sense == "maxabs" else (1,)
        # What is to be made greatest, as a value at the origin and a slope.
        lines: dict[tuple[str, int], tuple[sp.Expr, sp.Expr]] = {}
        for fibre in self.laws:
            rest = self._value(fibre, ZERO)
            lines |= {(fibre, s): (way * s * rest, way * s * (self._value(fibre, ONE) - rest)) for s in signs}
        if self.is_constant:
            force = self.curves[0].line.value
            lines = {key: (rest + slope * force, ZERO) for key, (rest, slope) in lines.items()}
        kept = list(_unbeaten(lines, self.work))
        if self.is_constant:
            return [_Option(*key, "") for key in kept]
        rising = {key: facts.decide(lines[key][1]) >= 0 for key in kept}
        if len(kept) == 2:
            (rest, slope), (other, opposite) = (lines[key] for key in kept)
            if is_zero(rest - other) and is_zero(slope + opposite):
                key = min(kept, key=lambda key: (key[0] == "inf", -key[1]))
                return [_Option(*key, "maxabs", 1 if rising[key] else -1)]
        options = [_Option(*key, "max" if rising[key] else "min") for key in kept]
        if self.lead in BENDING and sense != "maxabs" and set(self.laws) == {"sup", "inf"}:
            # A moment that keeps its sign does most, to either fibre, where it is greatest in size.
            useful = [
                o
                for o in options
                if facts.sign(SIGNS[o.peak][0] * self._peak_value(o.peak)[0]) not in (0, -1)
            ]
            options = useful or options
        return sorted(options, key=lambda option: option.peak)

    def _write(self, option: _Option, function: str, sense: str, unit: str, name: sp.Expr | None) -> Line:
        """Under a moment of known sign, both extreme fibres are worked out at once."""
        work, sheet, side = self.work, self.sheet, {"max": "+", "min": "-"}.get(option.peak, "")
        forces, fresh = self.lines_at(option.peak)
        peak = None if self.is_constant else forces[self.lead]
        labels = {
            self.forces[f].name: product(option.factor if f is self.lead else 1, line.name)
            for f, line in forces.items()
        }
        has_both = option.peak != "maxabs" and not name and set(self.laws) == {"sup", "inf"}
        lines, uses, marks = {}, list(forces.values()), self.span + side
        for fibre in self.laws if has_both else [option.fibre]:
            index = fibre
            if option.peak == "maxabs":
                index = "max" if option.sign * SIGNS[sense][0] > 0 else "min"
            label = name or Named(
                f"{function}_{index}".rstrip("_") + (f"^{marks}" if marks else ""), real=True
            )
            if (key := (label, *uses)) not in sheet.along:
                with work.only(tuple(c for line in uses for c in line.given if not c.has(X))):
                    law = rewritten(self.laws[fibre], labels)
                    sheet.along[key] = [sheet.derive(label, law, unit, also=uses)]
            lines[fibre] = sheet.along[key][0]
        if new := [line for line in lines.values() if work.step_of(line) is None]:
            span = self.span * (not fresh)
            work.say(
                "section-at-peak",
                *new,
                peak=peak,
                force=peak and peak.name,
                both=has_both,
                span=span,
                follows=fresh,
            )
        return lines[option.fibre]

    def lines_at(self, peak: str) -> tuple[dict[Freedom, Line], bool]:
        """The internal forces where the leading one has that peak, and whether constant ones were just written."""
        forces = {f: self._constant(f) for f in self.forces if self.is_constant or f is not self.lead}
        if fresh := [line for line in forces.values() if self.work.step_of(line) is None]:
            self.work.say("section-constant-forces", *fresh, span=self.span)
        return forces | ({} if self.is_constant else {self.lead: self._peak(peak)}), bool(fresh)

    def _peak(self, sense: str) -> Line:
        force, unit = FORCE_NAME[self.lead], self.lead.force_dimension.si
        name = (
            extremum_name(force + self._tag, sense)
            if sense == "maxabs"
            else extremum_name(force, sense) + self._tag
        )
        return self.peaks.find(name, sense, self.curves, unit, self.span)[0]

    def _constant(self, freedom: Freedom) -> Line:
        source, work, tag = self.forces[freedom], self.work, self._tag
        if (key := (source, tag)) not in self.sheet.along:
            value = with_units(
                work.tidy(source.value), freedom.force_dimension.si, work.problem, self._letters
            )
            name = Named(work.unused(FORCE_NAME[freedom]) + tag, real=True)
            with work.only(source.given):
                line = work.line(name, value, kind=Kind.SUBSTITUTION, uses=[source], law=(source.name,))
            self.sheet.along[key] = [line]
        return self.sheet.along[key][0]


def _unbeaten(
    lines: Mapping[tuple[str, int], tuple[sp.Expr, sp.Expr]], work: Work
) -> Iterator[tuple[str, int]]:
    """Of the straight lines of one slope, the highest."""
    keys = list(lines)
    for rank, key in enumerate(keys):
        rest, slope = lines[key]
        gaps = [
            (n, work.facts.sign(lines[other][0] - rest))
            for n, other in enumerate(keys)
            if n != rank and is_zero(lines[other][1] - slope)
        ]
        if not any(gap == 1 or (gap == 0 and n < rank) for n, gap in gaps):
            yield key
