"""The zones of a structure, in groups over which a stress is extreme in one section."""

from collections.abc import Mapping, Sequence

from rdm_symbolic.algebra.analysis.extrema import SIGNS
from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.mechanics.results.extrema import Curve
from rdm_symbolic.mechanics.results.zones import Zone
from rdm_symbolic.mechanics.sections.stresses.navier import Laws
from rdm_symbolic.mechanics.strength.critical_sections.peak_stresses import PeakStresses, leading_force
from rdm_symbolic.mechanics.strength.critical_sections.section_stresses import SectionStresses
from rdm_symbolic.mechanics.strength.critical_sections.stress_candidates import StressCandidate, nothing
from rdm_symbolic.model.structure import Freedom


class Grouping:
    """The zones of a structure, sorted by what makes their stress vary.

    `curves` are the internal forces over the whole structure; `is_whole` tells that no zone is left out.
    """

    def __init__(self, curves: Mapping[Freedom, list[Curve]], is_whole: bool, context: Context) -> None:
        self.curves, self.is_whole, self.context, self.work = curves, is_whole, context, context.work

    def at_the_only_peak(self, zones: Sequence[Zone]) -> dict[Freedom, Line]:
        """Where one internal force is greatest, if it is the only one that varies over the whole structure."""
        first = zones[0]
        varying = [
            f
            for f in {f for zone in zones for f in zone.forces}
            if any(f not in z.forces or z.forces[f].value.has(X) for z in zones)
            or len({z.forces[f].value for z in zones}) > 1
        ]
        if len(varying) != 1 or not self.is_whole:
            return {}
        try:
            self.context.peaks.cases("maxabs", self.curves[varying[0]])
        except (NoClosedForm, Undecided):
            return {}
        stresses = PeakStresses([first], {}, varying[0], self.curves[varying[0]], "", self.context)
        return stresses.lines_at("maxabs")[0]

    def contenders(
        self, laws: Sequence[tuple[Zone, Laws]], function: str, sense: str, unit: str
    ) -> list[StressCandidate]:
        """Zones that differ by one internal force only are taken together."""
        groups: dict[object, list[tuple[Zone, Laws]]] = {}
        idle = [zone for zone, formulas in laws if not any(formulas.values())]
        for zone, formulas in (entry for entry in laws if entry[0] not in idle):
            lead = leading_force(zone, formulas)
            others = [(f, line.value) for f, line in zone.forces.items() if f is not lead]
            key = (
                (lead, self.context.properties.sheet(zone.member), *others)
                if lead is not None
                else len(groups)
            )
            groups.setdefault(key, []).append((zone, formulas))
        contenders = []
        for (zone, formulas), *alike in groups.values():
            if (lead := leading_force(zone, formulas)) is None:
                contenders += SectionStresses(zone, formulas, self.context).contenders(function, sense, unit)
                continue
            own = [zone, *(other for other, _ in alike)]
            is_alone = len(groups) == 1 and self.is_whole and not any(one.forces for one in idle)
            if is_alone and (len(zone.forces) == 1 or not idle):
                curves, span, idle = self.curves[lead], "", []
            else:
                curves = [Curve(one.forces[lead], one.piece, one.start, one.end) for one in own]
                span = _span(own)
            contenders += PeakStresses(own, formulas, lead, curves, span, self.context).contenders(
                function, sense, unit
            )
        is_settled = any(
            self.work.facts.sign(SIGNS[sense][0] * contender.value) in (0, 1) for contender in contenders
        )
        if idle and not (contenders and (is_settled or sense == "maxabs")):
            contenders.append(nothing(self.work, function, idle[0]))
        return contenders


def _span(zones: Sequence[Zone]) -> str:
    return ",".join(zone.start + zone.end for zone in zones)
