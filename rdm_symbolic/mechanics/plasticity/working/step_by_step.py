"""The step-by-step method: elastic until a section yields, then elastic again with that section at its limit."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import at_the_limit
from rdm_symbolic.mechanics.plasticity.mechanisms.events import Event
from rdm_symbolic.mechanics.plasticity.mechanisms.history import History, Stage
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import motions
from rdm_symbolic.mechanics.plasticity.mechanisms.snapshot import Snapshot
from rdm_symbolic.mechanics.plasticity.working import figures
from rdm_symbolic.mechanics.plasticity.working.critical_forces import CriticalForces, described, tagged
from rdm_symbolic.mechanics.plasticity.working.event_load import event_load
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection, Layout, Loading, Span
from rdm_symbolic.mechanics.statics.deformability import VANISHING


class StepByStep:
    """Writes the stages of a history, each once. With `first_fibre`, the limits are the elastic ones."""

    def __init__(self, critical: CriticalForces, layout: Layout, first_fibre: bool = False) -> None:
        self.critical, self.layout, self.work, self.first_fibre = critical, layout, critical.work, first_fibre
        self.snapshots: list[Snapshot] = []  # at the events of the growing load
        self.origin: dict[sp.Expr, sp.Expr] = {}  # the redundants and plastic deformations under no such load
        self._written = 0
        self._loading: Loading | None = None
        self._plastic: dict[CriticalSection, Line] = {}
        self._forces: list[Line] = []
        self._collapse: Snapshot | None = None

    def write(self, history: History) -> None:
        for stage in history.stages[self._written :]:
            self._written += 1
            self._stage(stage)

    def collapse(self, history: History) -> Snapshot:
        """The last event, once its hinges make a mechanism."""
        mechanism = history.mechanism
        assert mechanism
        if self._collapse is None:
            work, critical, last = self.work, self.critical, self.snapshots[-1]
            sites, redundants = self.layout.sites, self.layout.redundants
            is_single = len(motions([hinge.site for hinge in last.hinges], redundants)) == 1
            line = work.line(
                critical.load_name("L"),
                last.load.name,
                last.load.members[-1],
                kind=Kind.BOUND,
                uses=[last.load, *self._forces],
                law=critical.margins(self.layout, self._forces),
            )
            work.say(
                "plastic-collapse",
                line,
                figure=figures.mechanism(self.layout, mechanism)
                if is_single
                else figures.remaining(self.layout, last.hinges),
                **described(mechanism.placed if is_single else last.hinges),
                partial=is_single and len(mechanism.placed) <= len(sites) - len(motions(sites, redundants)),
            )
            self._collapse = replace(last, load=line)
        return self._collapse

    def _stage(self, stage: Stage) -> None:
        work, critical, loading, event = self.work, self.critical, stage.loading, stage.event
        is_new, self._loading = loading != self._loading, loading
        if is_new and loading.is_fixed:
            places: list[CriticalSection | Span] = [*self.layout.sites, *self.layout.spans]
            scaled = [line for where in places for line in critical.source(where, loading)]
            work.say(
                "plastic-fixed-loads",
                *critical.unwritten(scaled),
                ranges=critical.ranges(scaled),
                factor=loading.factor,
                load=loading.load,
            )
        work.say(
            "plastic-first-fibre" if self.first_fibre else "plastic-stage",
            figure=figures.remaining(self.layout, stage.active) if stage.active else None,
            number=self._written,
            load=loading.factor,
            after=self.snapshots[-1].load.name if self.snapshots else None,
            resumed=is_new and self._written > 1,
            carries=is_new and not loading.is_fixed and self.layout.has_fixed_loads,
            unloaded=described(stage.unloaded),
            amounts=[hinge.site.plastic for hinge in stage.active],
            **described(stage.active),
        )
        values = self._solved(stage) if self._plastic or loading.is_fixed else critical.elastic
        if is_new and not loading.is_fixed:
            known = (*self._plastic.values(), *values)
            self.origin = {line.name: line.value.xreplace({loading.load: ZERO}) for line in known}
        held = [hinge.site for hinge in stage.active]
        forces = [critical.force(site, loading, values) for site in self.layout.sites if site not in held]
        if new := critical.unwritten(forces):
            work.say("plastic-forces", *new, bars=self.layout.has_bars_only, others=bool(held))
        if event and event.travels:
            work.say(
                "plastic-travels",
                at=event.hinges[0].site.name,
                load=loading.factor,
                value=Measured(work.tidy(event.load), critical.unit(loading.factor)),
            )
        elif event:
            self._reach(stage, self._event(event, loading, values), values)
        else:
            self._keep(stage, values, {loading.factor: ONE}, "plastic-fixed-done")

    def _solved(self, stage: Stage) -> list[Line]:
        """The yield conditions, and compatibility with the plastic deformations."""
        work, critical, loading = self.work, self.critical, stage.loading
        sites = [hinge.site for hinge in stage.active]
        yields = [
            work.equate(critical.label(h.site), h.sign * h.site.limit, critical.source(h.site, loading))
            for h in stage.active
        ]
        if yields:
            work.say("plastic-yield-conditions", *yields)
        amounts = {site: line.members[-1] for site, line in self._plastic.items()} | {
            s: s.plastic for s in sites
        }
        gaps = [
            work.equation(
                total(
                    work.tidy(loading.of(equation.residual)),
                    *(
                        product(work.tidy(site.force.diff(redundant)), amount)
                        for site, amount in amounts.items()
                    ),
                ),
                ZERO,
            )
            for redundant, equation in zip(self.layout.redundants, critical.compatibility, strict=True)
        ]
        work.say(
            "plastic-compatibility",
            *gaps,
            sources=critical.compatibility,
            yielded=bool(amounts),
            bars=self.layout.has_bars_only,
        )
        shares = [
            work.equation(
                work.tidy(
                    sp.Add(
                        *(
                            w * (s.plastic - self._plastic[s].value)
                            for w, s in zip(motion, sites, strict=True)
                        )
                    )
                ),
                ZERO,
            )
            for motion in stage.idle
        ]
        if shares:
            work.say("plastic-idle", *shares)
        # Each such motion makes one yield condition follow from the others, though only to rounding if they hold decimals.
        spare = {max(n for n, amount in enumerate(motion) if amount != 0) for motion in stage.idle}
        solved = work.solve(
            [*(one for n, one in enumerate(yields) if n not in spare), *gaps, *shares],
            [*self.layout.redundants, *(site.plastic for site in sites)],
        )
        work.say("plastic-solved", *solved)
        if any(line.value.has(VANISHING) for line in solved):
            return at_the_limit(work, solved, "axial")[:-1]
        return solved

    def _event(self, event: Event, loading: Loading, values: Sequence[Line]) -> Line:
        critical, factor = self.critical, loading.factor
        tag = "e" if self.first_fibre else str(self._written)
        name = tagged(factor, tag, self.work) if loading.is_fixed else critical.load_name(tag)
        line = event_load(critical, self.layout, name, event, loading, values, self.first_fibre)
        if self.snapshots and not loading.is_fixed:
            before, law = self.snapshots[-1].load, total(name, -self.snapshots[-1].load.name)
            is_capital = len(factor.name) == 1 and factor.name.isupper()
            step = Named("Delta" + name.name, real=True) if is_capital else law
            self.work.say(
                "plastic-increment", critical.evaluated(step, law, [line, before], critical.unit(factor))
            )
        return line

    def _reach(self, stage: Stage, load: Line, values: Sequence[Line]) -> None:
        """The state at an event."""
        work, critical, layout, loading = self.work, self.critical, self.layout, stage.loading
        assert stage.event
        hinges = (*stage.active, *stage.event.hinges)
        if loading.is_fixed:
            self._keep(stage, values, {loading.factor: load.value}, "plastic-kept")
        else:
            now = work.line(loading.load, load.name, uses=[load])
            known = [
                critical.evaluated(line.name, line.name, [line, load, now], critical.unit(line.name))
                for line in values
                if line.name in layout.redundants
            ]
            lines = (load, now, *known)
            self._forces = critical.at_sites(layout, lines)
            work.say("plastic-state", *dict.fromkeys((now, *known, *self._forces)), redundants=bool(known))
            self._keep(stage, values, {loading.factor: load.value}, "plastic-kept", [load, now])
            self.snapshots.append(Snapshot(layout, load, lines, hinges, dict(self._plastic)))
            for key, figure in figures.diagrams(self.snapshots[-1]):
                work.say("plastic-diagram", figure=figure, function=key, load=load.name)
        for hinge in stage.event.hinges:
            self._plastic.setdefault(hinge.site, Line(hinge.site.plastic, (ZERO,)))

    def _keep(
        self,
        stage: Stage,
        values: Sequence[Line],
        end: dict[sp.Expr, sp.Expr],
        key: str,
        uses: Sequence[Line] = (),
    ) -> None:
        """The plastic deformations at the end of a stage."""
        work, kept = self.work, []
        for site in (hinge.site for hinge in stage.active):
            line = next(line for line in values if line.name == site.plastic)
            value = Measured(work.tidy(line.value.xreplace(end)), "rad" if site.freedom.is_rotation else "m")
            kind = Kind.SUBSTITUTION if uses else Kind.PREMISE
            self._plastic[site] = work.line(site.plastic, value, kind=kind, uses=[line, *uses])
            kept.append(self._plastic[site])
        if kept or key != "plastic-kept":
            work.say(key, *kept, factor=stage.loading.factor, several=len(kept) > 1, any=bool(kept))
