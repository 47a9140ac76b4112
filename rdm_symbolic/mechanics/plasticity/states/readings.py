"""What a gauge reads at an event, or after unloading."""

from contextlib import suppress

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.written import plain, product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.plasticity.mechanisms.snapshot import Snapshot
from rdm_symbolic.mechanics.plasticity.states.gauge import Gauge
from rdm_symbolic.mechanics.plasticity.working.critical_forces import CriticalForces, tagged
from rdm_symbolic.mechanics.plasticity.yielding.admissible import is_admissible
from rdm_symbolic.mechanics.plasticity.yielding.trial import Trial


class Readings:
    """The values of gauges along one loading history."""

    def __init__(self, critical: CriticalForces) -> None:
        self.critical, self.work = critical, critical.work
        self._unloaded: set[Snapshot] = set()
        self._lines: dict[object, Line] = {}

    def formula(self, gauge: Gauge) -> sp.Expr:
        """In the load and the redundants, without the plastic deformations."""
        return plain(self.work.resolve(gauge.law, gauge.uses))

    def can_read(self, gauge: Gauge, snapshot: Snapshot) -> bool:
        """A state found by statics alone tells the forces that its mechanism fixes, and no displacement."""
        if snapshot.plastic is not None:
            return True
        value = cancel(self.formula(gauge).xreplace(snapshot.forced))
        return gauge.weight is None and not value.free_symbols & set(snapshot.layout.redundants)

    def at(self, gauge: Gauge, snapshot: Snapshot, tag: str, unit: str) -> Line:
        """The line is not written yet, unless it was before."""
        if (key := (gauge, snapshot.lines, tag)) not in self._lines:
            turned = {
                s: line for s, line in (snapshot.plastic or {}).items() if line.value != 0 and gauge.weight
            }
            shares = (product(self.work.tidy(gauge.weight(s)), s.plastic) for s in turned if gauge.weight)
            uses = [*gauge.uses, *snapshot.lines, *turned.values()]
            law = total(gauge.law, *shares)
            self._lines[key] = self.critical.evaluated(
                tagged(gauge.name, tag, self.work), law, uses, unit, show=True
            )
        return self._lines[key]

    def residual(self, gauge: Gauge, snapshot: Snapshot, unit: str) -> Line:
        """The value at collapse, less the elastic response to the collapse load."""
        work, critical, load = self.work, self.critical, snapshot.load
        if (gauge, snapshot) not in self._lines:
            elastic, loaded = critical.elastic, self.at(gauge, snapshot, "L", unit)
            self._unload(snapshot)
            if critical.unwritten([loaded]):
                work.say(
                    "plastic-reading",
                    loaded,
                    load=load.name,
                    sources=gauge.uses,
                    moves=bool(gauge.weight),
                    ranges=critical.ranges([loaded]),
                )
            formula = self.formula(gauge).xreplace({line.name: line.value for line in elastic})
            rate = formula.diff(critical.load)
            back = work.follow(
                tagged(gauge.name, "d", work), product(work.tidy(rate), load.name), [load], brief=True
            )
            law = total(loaded.name, -back.name)
            self._lines[gauge, snapshot] = critical.evaluated(
                tagged(gauge.name, "r", work), law, [loaded, back], unit, show=True
            )
            work.say(
                "plastic-residual",
                back,
                self._lines[gauge, snapshot],
                load=load.name,
                back=back.name,
                ranges=critical.ranges([self._lines[gauge, snapshot]]),
            )
        return self._lines[gauge, snapshot]

    def _unload(self, snapshot: Snapshot) -> None:
        """Unloading is taken as elastic; the page says whether it can be."""
        if snapshot in self._unloaded:
            return
        self._unloaded.add(snapshot)
        layout, problem, holds = snapshot.layout, self.work.problem, None
        if snapshot.plastic is not None or len(snapshot.forced) == len(layout.redundants):
            with suppress(RdmError):
                trial = Trial(self.work.facts, problem.roles, problem.values)
                holds = is_admissible(layout, layout.growing, self._left(snapshot), trial)
        self.work.say("plastic-unloading", load=self.critical.load, holds=holds, fixed=layout.has_fixed_loads)

    def _left(self, snapshot: Snapshot) -> dict[sp.Expr, sp.Expr]:
        """The redundants and the load, once it is taken off."""
        values, load = snapshot.values, self.critical.load
        left = {
            line.name: values[line.name] - line.value.diff(load) * values[load]
            for line in self.critical.elastic
        }
        return {name: cancel(value) for name, value in left.items()} | {load: ZERO}
