"""The limit analysis of a structure under one growing load, written as the questions ask."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate
from rdm_symbolic.algebra.cases import Case
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.plasticity.branching import cases_of
from rdm_symbolic.mechanics.plasticity.mechanisms.history import History, Progress
from rdm_symbolic.mechanics.plasticity.mechanisms.limit import Limit, limit_of
from rdm_symbolic.mechanics.plasticity.mechanisms.snapshot import Snapshot
from rdm_symbolic.mechanics.plasticity.states.readings import Readings
from rdm_symbolic.mechanics.plasticity.working.critical_forces import CriticalForces
from rdm_symbolic.mechanics.plasticity.working.kinematic import kinematic
from rdm_symbolic.mechanics.plasticity.working.step_by_step import StepByStep
from rdm_symbolic.mechanics.plasticity.yielding.layout import Layout
from rdm_symbolic.mechanics.plasticity.yielding.strengths import Strengths
from rdm_symbolic.mechanics.plasticity.yielding.surds import rationalised
from rdm_symbolic.mechanics.plasticity.yielding.trial import Trial

Outcome = TypeVar("Outcome")


@frozen
class Reached:
    """A state, and how the step-by-step method came to it, if it did."""

    snapshot: Snapshot
    history: History | None = None
    steps: StepByStep | None = None


class Study:
    """One limit analysis. With `values`, the solver's structure has them in place of its symbols."""

    def __init__(self, solver: FrameSolver, load: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> None:
        self.solver, self.work, self.load, self.values = solver, solver.work, load, values
        self.strengths = Strengths(solver, load, values)
        marks = [
            self.work.line(symbol, value, kind=Kind.APPLICATION) for symbol, value in list(values.items())[:1]
        ]
        if marks:
            self.work.say("plastic-values", symbols=list(values))
            self.work.say("plastic-silent", *marks, detail=True)
        self.critical = CriticalForces(solver, load, marks)
        self.readings = Readings(self.critical)
        self.reached: dict[str, list[Case[Reached]]] = {}
        self._steps: dict[object, StepByStep] = {}

    def trial(self) -> Trial:
        return Trial(self.work.facts, self.work.problem.roles, self.work.problem.values)

    def _cases(
        self, compute: Callable[[Trial], Outcome], write: Callable[[Outcome], Reached]
    ) -> list[Case[Reached]]:
        work, problem, found = self.work, self.work.problem, []
        positions = sp.Tuple(*(point.position for point in self.solver.frame.structure.points))
        angles = sp.ordered(
            {atom.args[0] for atom in positions.atoms(sp.sin, sp.cos, sp.tan) if atom.free_symbols}
        )
        known = work.facts.assuming(*(1 - wave(angle) for angle in angles for wave in (sp.sin, sp.cos)))
        cases = cases_of(
            lambda facts: compute(Trial(facts, problem.roles, problem.values)), known, problem.values
        )
        for number, case in enumerate(cases, 1):
            if len(cases) > 1:
                work.say("plastic-case", conditions=case.conditions, number=number)
            elif case.conditions:
                work.say("case", conditions=case.conditions, from_values=case.from_values)
            with work.assuming(*case.conditions):
                found.append(Case(case.conditions, write(case.outcome), case.from_values))
        return found

    def by_mechanisms(self) -> list[Case[Reached]]:
        if "kinematic" not in self.reached:
            layout = self.strengths.plastic
            self.reached["kinematic"] = self._cases(
                lambda trial: limit_of(layout, trial),
                lambda limit: Reached(kinematic(self.critical, layout, limit, self.trial())),
            )
        return self.reached["kinematic"]

    def by_steps(self, event: str) -> list[Case[Reached]]:
        if event not in self.reached:
            layout = self.strengths.elastic if event == "elastic_limit" else self.strengths.plastic
            gaps = [equation.residual for equation in self.critical.compatibility]
            self.critical.open(layout)

            def compute(trial: Trial) -> tuple[History, Limit | None]:
                history = Progress(layout, gaps, trial).history(first_only=event != "collapse")
                return history, limit_of(
                    layout, trial
                ) if event == "collapse" and not history.mechanism else None

            self.reached[event] = self._cases(compute, lambda outcome: self._written(event, layout, *outcome))
        return self.reached[event]

    def _written(self, event: str, layout: Layout, history: History, limit: Limit | None) -> Reached:
        work, critical = self.work, self.critical
        if (layout, work.given) not in self._steps:
            self._steps[layout, work.given] = StepByStep(
                critical, layout, event == "elastic_limit" and not self.strengths.is_axial
            )
        steps = self._steps[layout, work.given]
        steps.write(history)
        if event == "collapse":
            snapshot = kinematic(critical, layout, limit, self.trial()) if limit else steps.collapse(history)
            self._reserve(snapshot.load)
            return Reached(snapshot, history, steps)
        snapshot = steps.snapshots[0]
        if event == "elastic_limit" and not steps.first_fibre:
            line = work.line(
                critical.load_name("e"), snapshot.load.name, snapshot.load.members[-1], uses=[snapshot.load]
            )
            work.say("plastic-bar-limit", line)
            snapshot = replace(snapshot, load=line)
        return Reached(snapshot, history, steps)

    def _reserve(self, collapse: Line) -> None:
        """Over the first yield: of a fibre if that was asked for, else of a section."""
        work = self.work
        fibre = [
            c.outcome.snapshot
            for c in self.reached.get("elastic_limit", ())
            if set(c.conditions) <= set(work.given)
        ]
        steps = self._steps[self.strengths.plastic, work.given]
        if first := [*fibre, *steps.snapshots][:1]:
            load = first[0].load
            ratio = work.tidy(rationalised(work.facts.unaliased(collapse.value / load.value)))
            if ratio != 1 and load.value != 0 and (fibre or load.name == self.critical.load_name("1")):
                rounded = (
                    [Approximate(evaluate(ratio))]
                    if ratio.is_number and not ratio.has(Approximate) and not (100 * ratio).is_Integer
                    else []
                )
                letters = [line for line in self.solver.properties.lines if line.name in work.facts.aliases]
                line = work.line(
                    collapse.name / load.name,
                    ratio,
                    *rounded,
                    kind=Kind.SUBSTITUTION,
                    uses=[collapse, load, *letters],
                )
                percent = round(100 * float(evaluate(ratio)) - 100) if ratio.is_number else None
                work.say("plastic-reserve", line, percent=percent, fibre=bool(fibre))
