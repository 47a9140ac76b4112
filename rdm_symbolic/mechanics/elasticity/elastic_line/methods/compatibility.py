"""Bars and shafts: the elongations, or the twists, must add up to what the supports allow."""

from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.elastic_line.accumulation import Station, Stretch, between, direction
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import conclude, held_at
from rdm_symbolic.mechanics.elasticity.elastic_line.method import BeamMethod
from rdm_symbolic.mechanics.statics.actions import Restraint
from rdm_symbolic.mechanics.statics.beams.beam import Span
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.beams.state import Statics
from rdm_symbolic.model.structure import Freedom


def compatibility(statics: Statics) -> tuple[Statics, Fields]:
    beam, work = statics.beam, statics.work
    changes = _Changes(statics)
    if statics.redundants:
        conditions = []
        for first, second in pairwise(
            sorted(beam.restraints, key=lambda restraint: beam.rank(restraint.point))
        ):
            added, uses = changes.added(changes.station(first), changes.station(second))
            allowed = total(held_at(second), product(-1, held_at(first)))
            conditions.append(work.equate(added, allowed, [*uses, *statics.reactions]))
        work.say("compatibility", *conditions, loading=beam.loading.key)
        changes.known += conclude(statics, conditions, [restraint.value for restraint in statics.redundants])
    return statics.given(changes.known), changes


class _Changes(Fields):
    """The change of length, or of angle, over each span."""

    def __init__(self, statics: Statics) -> None:
        super().__init__(statics.work, "rod-field", self._field, loading=statics.beam.loading.key)
        self.beam, self.forces = statics.beam, statics.forces
        self.known = list(statics.reactions)
        self._changes: dict[Span, Line] = {}

    def station(self, restraint: Restraint) -> Station:
        return Station(self.beam.span_at(restraint.point, -1), self.beam.x(restraint.point))

    def added(self, origin: Station, target: Station) -> tuple[sp.Expr, list[Line]]:
        terms, uses, freedom = [], [], self.beam.loading.first
        for stretch in between(self.beam, origin, target, self.work.facts):
            span = stretch.span
            if stretch == Stretch(span, span.start.x, span.end.x):
                uses.append(self._change(stretch))
                terms.append(uses[-1].name)
            else:
                uses.append(self.forces.on(freedom, span))
                terms.append(stretch.integral(self.beam, freedom))
        return total(*(product(direction(origin, target, self.work.facts), term) for term in terms)), uses

    def _change(self, stretch: Stretch) -> Line:
        span, freedom, work = stretch.span, self.beam.loading.first, self.work
        if span not in self._changes:
            name = work.unknown(f"{'Deltatheta' if freedom.is_rotation else 'DeltaL'}_{span.name}")
            source = self.forces.on(freedom, span)
            line = work.follow(name, stretch.integral(self.beam, freedom), [source, *self.known])
            work.say(
                "rod-change",
                line,
                loading=self.beam.loading.key,
                span=span.name,
                source=source,
                first=not self._changes,
                heated=self.beam.is_heated,
            )
            self._changes[span] = line
        return self._changes[span]

    def _from_nearest_support(self, name: Of, span: Span) -> Line:
        beam = self.beam
        restraint = min(
            beam.restraints, key=lambda restraint: abs(beam.rank(restraint.point) - span.index - 0.4)
        )
        added, uses = self.added(self.station(restraint), Station(span, name.at))
        return self.work.follow(name, total(held_at(restraint), added), [*uses, *self.known])

    def _field(self, freedom: Freedom, span: Span) -> Line:
        return self._from_nearest_support(self.beam.displacement(freedom, span, X), span)

    def drawn(self, freedom: Freedom, span: Span) -> None:
        return None

    def at(self, label: Of, freedom: Freedom, span: Span) -> Line:
        line = self._from_nearest_support(label, span)
        self.work.say("rod-value", line, loading=self.beam.loading.key)
        return line


METHOD = BeamMethod(
    "compatibility", ("compatibilité",), lambda beam: beam.loading.rotation is None, compatibility
)
