"""Euler's formula, with the length factor that the first root of the characteristic equation gives."""

from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.cases import by_values
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import LimitError
from rdm_symbolic.mechanics.buckling.roots import Roots
from rdm_symbolic.mechanics.buckling.segments import Segment
from rdm_symbolic.mechanics.buckling.strut import Strut
from rdm_symbolic.mechanics.frames.paths import Path
from rdm_symbolic.mechanics.sections.properties import Properties


class Euler(Strut):
    """Of the most compressed member that can bend; of two that are equally so, the less stiff, then the longer."""

    def __init__(self, roots: Roots, properties: Properties) -> None:
        self.roots, self.work = roots, roots.work
        self.stability, self.skeleton = roots.stability, roots.stability.skeleton
        self.root = roots.root(1)
        line, equation = self.root.line, roots.equation
        self._critical = (
            line.value if self.root.is_load else equation.load.xreplace({equation.variable: line.value})
        )
        with self.work.only(line.given):
            case = by_values(self._most_compressed, self.work.facts, roots.values)
        (self.segment, path), self._conditions = case.outcome, case.conditions
        self._is_straight = self.skeleton.structure.straight or self.skeleton.is_column
        length = sp.Add(*(s.length for s in self.skeleton.segments)) if self._is_straight else path.length
        super().__init__(
            properties, self.skeleton.plane, path.member, length, (*line.given, *case.conditions)
        )

    def _most_compressed(self, facts: Facts) -> tuple[Segment, Path]:
        stability = self.stability
        bent = [s for s, sign in stability.signs.items() if sign > 0 and s.rigidity is not None]
        if not bent:
            raise LimitError(
                "no compressed member can bend, so there is no effective length",
                f"ask for critical({stability.load}) by the determinant",
            )
        best, *others = [
            (s, path) for s in bent for path, _ in s.parts[: 1 if self.skeleton.structure.straight else None]
        ]
        for segment, path in others:
            excess = segment.compression - best[0].compression
            sign = facts.assuming(stability.load).sign(excess)
            if sign is None:
                sign = facts.decide(excess.xreplace({stability.load: self._critical}))
            for gap in ((best[0].rigidity or ZERO) - segment.rigidity, path.length - best[1].length):
                sign = (
                    sign
                    or facts.sign(gap)
                    or facts.sign(facts.unaliased(gap).xreplace(self.roots.values))
                    or 0
                )
            best = (segment, path) if sign > 0 else best
        return best

    @cached_property
    def factor(self) -> Line:
        work, segment, root, name = self.work, self.segment, self.root, self._name("K", "K_f")
        if not root.is_load and segment is self.roots.equation.unit:
            line = self._follow(
                name, work.tidy(sp.pi * segment.length / (root.line.name * self.length)), root.line
            )
        else:
            load = self.roots.load(1)
            force = work.tidy(segment.compression.xreplace({self.stability.load: load.name}))
            line = self._factor_under(force, segment.rigidity, load)
        is_uniform = len({(s.compression, s.rigidity) for s in self.skeleton.segments}) == 1
        work.say(
            "buckling-length-factor",
            line,
            length=Measured(work.tidy(self.length), "m"),
            straight=self._is_straight,
            member=""
            if is_uniform
            else segment.name
            if self.skeleton.structure.straight
            else self.member.name,
            conditions=self._conditions,
        )
        return line

    @cached_property
    def load(self) -> Line:
        work, stability, segment, length = self.work, self.stability, self.segment, self.effective_length
        if stability.growth[segment] == 0:
            return self.roots.load(1)
        force = product(sp.pi**2, self._shown(segment.rigidity), length.name**-2)
        law = product(1 / stability.growth[segment], total(force, -stability.steady(segment)))
        line = self._follow(stability.name(), law, length)
        work.say("buckling-euler", line, force=work.tidy(segment.compression), load=stability.load)
        return line
