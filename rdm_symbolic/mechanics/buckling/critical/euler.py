"""Euler's formula, with the length factor that the first root of the characteristic equation gives."""

from functools import cached_property, partial

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Approximate
from rdm_symbolic.algebra.cases import by_values
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Real, evaluate
from rdm_symbolic.algebra.watching import Values, apart_from, sign_for
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.mechanics.buckling.critical.roots import Roots
from rdm_symbolic.mechanics.buckling.critical.strut import Strut
from rdm_symbolic.mechanics.buckling.members.segments import Segment
from rdm_symbolic.mechanics.buckling.members.trials import critical_load
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.model.vocabulary.buckling import Buckling, LengthFactor, Slenderness


class Euler(Strut):
    """Euler's load of the most compressed member that can bend; of two equally so, the less stiff, then the longer."""

    def __init__(self, roots: Roots, properties: Properties) -> None:
        self.roots, self.work = roots, roots.work
        self.stability, self.skeleton = roots.stability, roots.stability.skeleton
        self.root = roots.root(1)
        line, equation = self.root.line, roots.equation
        critical = (
            line.value if self.root.is_load else equation.load.xreplace({equation.variable: line.value})
        )
        with self.work.only(line.given):
            case = by_values(
                partial(self._most_compressed, critical, roots.values), self.work.facts, roots.values
            )
        (self.segment, path), self._conditions = case.outcome, case.conditions
        self._is_straight = self.skeleton.structure.straight or self.skeleton.is_column
        length = sp.Add(*(s.length for s in self.skeleton.segments)) if self._is_straight else path.length
        super().__init__(
            properties, self.skeleton.plane, path.member, length, (*line.given, *case.conditions)
        )

    def _most_compressed(self, critical: sp.Expr, values: Values, facts: Facts) -> tuple[Segment, Path]:
        stability = self.stability
        bent = [s for s, sign in stability.signs.items() if sign > 0 and s.rigidity is not None]
        if not bent:
            raise beyond_limit("no-compressed-member-can", load=stability.load)
        best, *others = [
            (s, path) for s in bent for path, _ in s.parts[: 1 if self.skeleton.structure.straight else None]
        ]
        for segment, path in others:
            excess = segment.compression - best[0].compression
            sign = facts.assuming(stability.load).sign(excess)
            if sign is None:
                sign = facts.decide(excess.xreplace({stability.load: critical}))
            for gap in ((best[0].rigidity or ZERO) - segment.rigidity, path.length - best[1].length):
                sign = sign or facts.sign(gap) or sign_for(values, facts.unaliased(gap), facts) or 0
            best = (segment, path) if sign > 0 else best
        return best

    def number(self, quantity: Buckling, values: Values) -> Real:
        """Its length factor, slenderness or stress, for other values that leave the same member the most compressed."""
        stability, facts, of = self.stability, self.work.facts, partial(self.properties.of, self.member)
        critical = Approximate(critical_load(self.skeleton, stability.load, 1, values))
        own = apart_from(values, stability.load)
        segment, path = by_values(partial(self._most_compressed, critical, own), facts, own).outcome
        point = {**own, stability.load: critical}
        is_alike = all(evaluate(facts.unaliased(one).xreplace(point)) > 0 for one in stability.regime)
        if not is_alike or segment is not self.segment or path.member is not self.member:
            raise ArithmeticError("another member may be the most compressed")
        law = sp.pi * sp.sqrt(segment.rigidity / segment.compression)
        if isinstance(quantity, LengthFactor):
            law /= self.length
        else:
            law *= sp.sqrt(of("S") / of(self.plane.inertia))
            law = law if isinstance(quantity, Slenderness) else sp.pi**2 * of("E") / law**2
        return evaluate(facts.unaliased(law).xreplace(point))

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
