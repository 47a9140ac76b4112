"""The quantities of a study, each found case by case and then gathered."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.cases import Case, piecewise
from rdm_symbolic.algebra.facts import Facts, Undecided
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.watching import sign_for
from rdm_symbolic.algebra.written import entries, plain
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.notation import Nature
from rdm_symbolic.derivation.steps import Line, measured
from rdm_symbolic.errors import RdmError, beyond_limit
from rdm_symbolic.mechanics.chapter import Found
from rdm_symbolic.mechanics.plasticity.branching import common
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import Hinge
from rdm_symbolic.mechanics.plasticity.states.gauge import Gauge
from rdm_symbolic.mechanics.plasticity.states.gauges import gauges
from rdm_symbolic.mechanics.plasticity.states.load_curve import load_curve
from rdm_symbolic.mechanics.plasticity.study import Reached, Study
from rdm_symbolic.mechanics.plasticity.yielding.refusals import Travels
from rdm_symbolic.mechanics.results.extrema import Curve
from rdm_symbolic.model.quantities import Field, Reaction
from rdm_symbolic.model.vocabulary.plasticity import InState

_TAGS = {"elastic_limit": "e", "first_hinge": "1", "collapse": "L"}


class Answers:
    """The results of one limit analysis."""

    def __init__(self, study: Study) -> None:
        self.study, self.work, self.readings = study, study.work, study.readings
        self._gauges: dict[object, list[Gauge]] = {}
        self._found: dict[object, list[Line]] = {}
        self._is_drawn = False

    def _reached(self, event: str, kinematic: bool) -> list[Case[Reached]]:
        return self.study.by_mechanisms() if kinematic else self.study.by_steps(event)

    def load(self, event: str, kinematic: bool) -> Line:
        cases = self._reached(event, kinematic)
        return self._gathered(
            (event, kinematic), cases, lambda reached: [reached.snapshot.load], silent=True
        )[0]

    def hinges(self) -> Line:
        return self._gathered(
            "hinges", self.study.by_steps("collapse"), lambda reached: [self._places(reached)]
        )[0]

    def _places(self, reached: Reached) -> Line:
        """Abscissas on a straight beam, else rows of coordinates. A member that yields whole counts by its middle."""
        work, structure, hinges = self.work, self.study.solver.frame.structure, _in_order(reached)
        rows = []
        for site in (hinge.site for hinge in hinges):
            piece = site.path.piece
            at = (piece.lower + piece.upper) / 2 if site.at is None else site.at
            count = 1 if structure.straight else 2 if structure.is_plane else 3
            rows.append([plain(work.tidy(part.xreplace({X: at}))) for part in site.path.position[:count]])
        line = work.line(
            Named("x_p" if structure.straight else "P_p"),
            sp.ImmutableMatrix(rows),
            uses=[reached.snapshot.load],
        )
        work.say(
            "plastic-hinges",
            line,
            names=[hinge.site.name for hinge in hinges],
            straight=structure.straight,
            whole=any(hinge.site.at is None for hinge in hinges),
        )
        return line

    def gauges(self, quantity: Reaction | Field, varies: bool) -> list[Gauge]:
        if (quantity, varies) not in self._gauges:
            with self.work.only(()):
                self._gauges[quantity, varies] = gauges(self.study.solver, quantity, varies)
        return self._gauges[quantity, varies]

    def state(self, quantity: InState, kinematic: bool) -> Found:
        """What the mechanism leaves open is found step by step."""
        if quantity.as_stress:
            return self._stresses(quantity, kinematic)
        event, readings = "collapse" if quantity.event == "residual" else quantity.event, self.readings
        cases, own = self._reached(event, kinematic), self.gauges(quantity.of, quantity.varies)
        if not all(readings.can_read(gauge, case.outcome.snapshot) for case in cases for gauge in own):
            if not kinematic:
                raise Travels("state")
            if "collapse" not in self.study.reached:
                self.work.say("plastic-needs-history")
            return self.state(quantity, kinematic=False)
        unit = "rad" if quantity.is_angle else quantity.dimension.si

        def read(reached: Reached) -> list[Line]:
            snapshot = reached.snapshot
            if quantity.event == "residual":
                return [readings.residual(gauge, snapshot, unit) for gauge in own]
            lines = [readings.at(gauge, snapshot, _TAGS[event], unit) for gauge in own]
            if new := self.study.critical.unwritten(lines):
                sources = [line for gauge in own for line in gauge.uses]
                self.work.say(
                    "plastic-reading",
                    *new,
                    load=snapshot.load.name,
                    sources=sources,
                    moves=bool(own[0].weight),
                    ranges=self.study.critical.ranges(new),
                )
            return lines

        lines = self._gathered((quantity, kinematic), cases, read)
        if not quantity.varies:
            return Found(lines[0], own[0].drift)
        paths = [gauge.path for gauge in own if gauge.path]
        return Found(
            [Curve(line, p.piece, p.member.start, p.member.end) for line, p in zip(lines, paths, strict=True)]
        )

    def _stresses(self, quantity: InState, kinematic: bool) -> Found:
        """Only under a normal force alone is the stress uniform over a section, yielded or not."""
        work, study, properties = self.work, self.study, self.study.solver.properties
        if not study.strengths.is_axial:
            raise beyond_limit("where-bent-twisted-section")
        forces = self.state(replace(quantity, as_stress=False), kinematic).curves
        key, paths = (quantity, kinematic), study.solver.frame.paths
        pairs = [(c, paths[c.start + c.end]) for c in forces if paths[c.start + c.end].member.kind != "rigid"]
        if key not in self._found:
            self._found[key] = lines = []
            for curve, path in pairs:
                area = path.running(properties.of(path.member, "S")).xreplace(study.values)
                name = work.function(
                    curve.label.label.but(nature=Nature.OTHER, letter="sigma"), X, curve.piece
                )
                with work.only(curve.line.given):
                    law = curve.label / Measured(work.tidy(area), "m^2")
                    lines.append(measured(work.follow(name, law, [curve.line], brief=True), "Pa"))
            work.say("plastic-stresses", *lines, ranges=study.critical.ranges(lines))
        return Found([replace(c, line=line) for (c, _), line in zip(pairs, self._found[key], strict=True)])

    def _gathered(
        self,
        key: object,
        cases: Sequence[Case[Reached]],
        read: Callable[[Reached], list[Line]],
        silent: bool = False,
    ) -> list[Line]:
        work = self.work
        if key not in self._found:
            found = []
            for number, case in enumerate(cases, 1):
                if len(cases) > 1 and not silent:
                    work.say("plastic-case", conditions=case.conditions, number=number)
                with work.assuming(*case.conditions):
                    found.append(read(case.outcome))
            self._found[key] = found[0]
            if len(cases) > 1:
                self._found[key] = [self._one(cases, lines) for lines in zip(*found, strict=True)]
                new = self.study.critical.unwritten(self._found[key])
                shared = common([case.conditions for case in cases], work.facts)
                work.say("plastic-gathered", *new, conditions=shared, ranges=self.study.critical.ranges(new))
        return self._found[key]

    def _one(self, cases: Sequence[Case[Reached]], lines: Sequence[Line]) -> Line:
        work, values = self.work, self.work.problem.values
        shared = common([case.conditions for case in cases], work.facts)
        first = entries(lines[0].value)
        is_same = all(
            len(own := entries(line.value)) == len(first)
            and all(is_zero(a - b) for a, b in zip(own, first, strict=True))
            for line in lines
        )
        if lines[0].value.is_Matrix and not is_same:
            for case, line in zip(cases, lines, strict=True):
                if all(sign_for(values, c, work.facts) in (0, 1) for c in case.conditions):
                    return line
            raise Undecided(next(c for c in cases[0].conditions if c not in shared))
        pieces = [
            ([c for c in when if c not in shared], value) for when, value in _merged(cases, lines, work.facts)
        ]
        with work.assuming(*shared):
            return work.line(
                lines[0].name, piecewise(pieces[:1] if is_same else pieces), uses=self.study.critical.marks
            )

    def illustrate(self, asked: Sequence[Field], unloads: bool) -> None:
        """The load-displacement curve, of a displacement that was asked for."""
        cases = self.study.reached.get("collapse", [])
        if self._is_drawn or not asked or len(cases) != 1:
            return
        reached, self._is_drawn = cases[0].outcome, True
        if not (reached.history and reached.history.mechanism and reached.steps):
            return
        with self.work.assuming(*cases[0].conditions):
            for field in asked:
                with suppress(RdmError):  # the next one may do without an assumption or a further point
                    (gauge,) = self.gauges(field, varies=False)
                    if gauge.drift == 0:
                        unit = "rad" if field.is_angle else "m"
                        return load_curve(
                            self.readings, gauge, unit, reached.steps, reached.snapshot, unloads
                        )


def _merged(
    cases: Sequence[Case[Reached]], lines: Sequence[Line], facts: Facts
) -> Iterator[tuple[tuple[sp.Expr, ...], sp.Expr]]:
    """Neighbours with one value are one piece, if what they share excludes the cases that follow."""
    for value, group in groupby(range(len(cases)), lambda n: lines[n].members[-1]):
        ranks = list(group)
        own = [cases[n].conditions for n in ranks]
        shared = common(own, facts)
        later = [facts.assuming(*case.conditions) for case in cases[ranks[-1] + 1 :]]
        is_one = all(any(other.sign(condition) == -1 for condition in shared) for other in later)
        yield from ((conditions, value) for conditions in ([shared] if is_one else own))


def _in_order(reached: Reached) -> list[Hinge]:
    """After a hinge has travelled, the order is known only if the mechanism lacks a single one."""
    assert reached.history
    formed = reached.history.formed
    if reached.history.mechanism:
        return formed
    final = list(reached.snapshot.hinges)
    moving = reached.history.stages[-1].event
    assert moving

    def became(hinge: Hinge) -> Hinge:
        site = hinge.site
        near = [
            other
            for other in final
            if other.site.is_inside
            and (
                other.site.path is site.path
                or site.name in (other.site.path.member.start, other.site.path.member.end)
            )
            and other.sign == hinge.sign
        ]
        return (
            near[0] if hinge not in final and near and (site.is_inside or hinge in moving.hinges) else hinge
        )

    ordered = [became(hinge) for hinge in formed]
    missing = [hinge for hinge in final if hinge not in ordered]
    if len(missing) != 1 or any(hinge not in final for hinge in ordered):
        raise Travels("order")
    return ordered + missing
