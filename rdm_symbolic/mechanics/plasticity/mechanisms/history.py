"""The order of events from no load to collapse: which hinges form, which keep turning, which unload."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from itertools import chain, combinations, islice
from math import inf

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.rational import cancel, fraction
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.plasticity.mechanisms.events import Event, Outlook
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import Hinge, Mechanism, mechanism_of, motions
from rdm_symbolic.mechanics.plasticity.yielding.admissible import is_admissible
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection, Layout, Loading
from rdm_symbolic.mechanics.plasticity.yielding.refusals import FailsAlone, NeverYields, Unproved, YieldsAlone
from rdm_symbolic.mechanics.plasticity.yielding.search import Conditions, Guess
from rdm_symbolic.mechanics.plasticity.yielding.simplex import maximise_last
from rdm_symbolic.mechanics.plasticity.yielding.trial import Trial
from rdm_symbolic.mechanics.statics.deformability import VANISHING

_MOST_STAGES = 60
_MOST_SUBSETS = 600


@frozen
class Stage:
    """The load grows while the `active` hinges yield, up to `event`; without one, until the fixed loads are all on.

    `idle` are motions of those hinges that no load drives: none is added, as with a vanishing hardening.
    """

    loading: Loading
    active: tuple[Hinge, ...]
    unloaded: tuple[Hinge, ...]
    event: Event | None
    idle: tuple[tuple[sp.Expr, ...], ...] = field(compare=False)


@frozen
class History:
    """It has no `mechanism` if it stops at the first event, or where a hinge travels."""

    stages: tuple[Stage, ...]
    mechanism: Mechanism | None = None

    @property
    def formed(self) -> list[Hinge]:
        events = (stage.event for stage in self.stages if stage.event and not stage.event.travels)
        return list({hinge.site: hinge for event in events for hinge in event.hinges}.values())


class Progress:
    """The elastic-plastic response to a growing load.

    `gaps` are the derivatives of the strain energy by the redundants, which elasticity sets to zero.
    """

    def __init__(self, layout: Layout, gaps: Sequence[sp.Expr], trial: Trial) -> None:
        self.layout, self.gaps, self.trial, self.facts = layout, gaps, trial, trial.facts
        self.plastic: dict[CriticalSection, sp.Expr] = {}
        self.at_limit: list[Hinge] = []
        self.stages: list[Stage] = []

    def history(self, first_only: bool) -> History:
        layout, load = self.layout, self.layout.growing.load
        is_loaded = layout.has_fixed_loads or any(layout.growing.fixed_part(gap) != 0 for gap in self.gaps)
        loading, start = layout.fixed if is_loaded else layout.growing, ZERO
        while len(self.stages) < _MOST_STAGES:
            if mechanism := self._mechanism(loading):
                if loading.is_fixed:
                    raise FailsAlone(load)
                return History(tuple(self.stages), mechanism)
            stage, values = self._flow(loading, start)
            event = self._advance(stage, values, start)
            self.stages += [replace(stage, event=event)] if event or self.stages else []
            if event is None and not loading.is_fixed:
                raise NeverYields(load, "yielding" if first_only else "collapse")
            if event and first_only and loading.is_fixed:
                raise YieldsAlone(load)
            if event and (first_only or event.travels):
                return History(tuple(self.stages))
            loading, start = (loading, event.load) if event else (layout.growing, ZERO)
        raise Unproved("events", count=_MOST_STAGES)

    def _advance(self, stage: Stage, values: Mapping[sp.Expr, sp.Expr], start: sp.Expr) -> Event | None:
        """To the next event. The forces are admissible at both ends of the stage, hence all through it."""
        loading, facts = stage.loading, self.facts
        outlook = Outlook(self.layout, loading, values, stage.active, start, self.trial)
        event = outlook.next_event([site.name for site in self.plastic], 1.0 if loading.is_fixed else inf)
        if event and loading.is_fixed and facts.decide(event.load - 1) > 0:
            event = None
        if event is None and not loading.is_fixed:
            return None
        end = {loading.factor: event.load if event else ONE}
        state = {name: cancel(value.xreplace(end)) for name, value in values.items()} | end
        if facts.decide(end[loading.factor] - start) < 0 or not is_admissible(
            self.layout, loading, state, self.trial
        ):
            raise Unproved("order")
        new = event.hinges if event and not event.travels else ()
        self.plastic |= {hinge.site: state[hinge.site.plastic] for hinge in stage.active}
        self.plastic |= {hinge.site: self.plastic.get(hinge.site, ZERO) for hinge in new}
        self.at_limit = [
            hinge
            for hinge in dict.fromkeys((*self.at_limit, *new))
            if facts.sign(loading.of(hinge.site.force).xreplace(state) - hinge.sign * hinge.site.limit) == 0
        ]
        return event

    def _mechanism(self, loading: Loading) -> Mechanism | None:
        """One that the load drives, and whose hinges all turn with their moments."""
        forces = {hinge.site: loading.of(hinge.site.force) for hinge in self.at_limit}
        conditions = Conditions(dict(forces.items()), [*self.layout.redundants, loading.factor], self.trial)
        guesses = [Guess(hinge.site, hinge.sign) for hinge in self.at_limit]
        optimum = maximise_last([conditions.row(guess)[:-1] for guess in guesses], [1.0] * len(guesses))
        if optimum is None:
            return None
        return mechanism_of([guesses[rank] for rank in optimum.weights], self.layout, loading, self.trial)

    def _flow(self, loading: Loading, start: sp.Expr) -> tuple[Stage, dict[sp.Expr, sp.Expr]]:
        """The hinges that go on yielding: each turns with its moment, and the others move away from their limits."""
        limited, factor = self.at_limit, loading.factor
        subsets = chain.from_iterable(combinations(limited, n) for n in range(len(limited), -1, -1))
        for active in islice(subsets, _MOST_SUBSETS):
            idle = motions([hinge.site for hinge in active], self.layout.redundants)
            if (values := self._solved(active, idle, loading)) is None:
                continue
            others = [hinge for hinge in limited if hinge not in active]
            rates = [hinge.sign * values[hinge.site.plastic].diff(factor) for hinge in active]
            eases = [-h.sign * loading.of(h.site.force).xreplace(values).diff(factor) for h in others]
            if all(self.trial(rate) >= 0 for rate in rates + eases) and all(
                self.facts.decide(rate) >= 0 for rate in rates + eases
            ):
                return Stage(loading, active, tuple(others), None, tuple(map(tuple, idle))), values
        raise Unproved("turning")

    def _solved(
        self, active: Sequence[Hinge], idle: list[list[sp.Expr]], loading: Loading
    ) -> dict[sp.Expr, sp.Expr] | None:
        redundants, sites = self.layout.redundants, [hinge.site for hinge in active]
        amounts = self.plastic | {site: site.plastic for site in sites}
        equations = [loading.of(hinge.site.force) - hinge.sign * hinge.site.limit for hinge in active]
        equations += [
            loading.of(gap)
            + sp.Add(*(amount * site.force.diff(redundant) for site, amount in amounts.items()))
            for redundant, gap in zip(redundants, self.gaps, strict=True)
        ]
        equations += [
            sp.Add(*(w * (site.plastic - self.plastic[site]) for w, site in zip(motion, sites, strict=True)))
            for motion in idle
        ]
        found = eliminate(equations, [*redundants, *(site.plastic for site in sites)])
        if found.free or any(self.facts.sign(left) != 0 for left in found.leftovers):
            return None
        return {name: _stiff(value) for name, value in found.solved.items()}


def _stiff(value: sp.Expr) -> sp.Expr:
    """As the neglected flexibilities vanish."""
    if not value.has(VANISHING):
        return value
    above, below = (part.xreplace({VANISHING: ZERO}) for part in fraction(value))
    if below == 0:
        raise Unproved("effect")
    return cancel(above / below)
