"""Euler's formula: the effective length, the radius of gyration, the slenderness and the critical stress."""

from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.cases import by_values, folded
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.written import plain, product, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line, measured
from rdm_symbolic.errors import LimitError
from rdm_symbolic.mechanics.buckling.roots import Roots
from rdm_symbolic.mechanics.buckling.segments import Segment
from rdm_symbolic.mechanics.buckling.shapes import root_of
from rdm_symbolic.mechanics.buckling.waves import decimal
from rdm_symbolic.mechanics.frames.paths import Path
from rdm_symbolic.mechanics.results.application import with_values
from rdm_symbolic.mechanics.sections.properties import Properties


class Euler:
    """Of the most compressed member that can bend; of two that are equally so, the less stiff, then the longer."""

    def __init__(self, roots: Roots, properties: Properties) -> None:
        self.roots, self.properties, self.work = roots, properties, roots.work
        self.stability, self.skeleton = roots.stability, roots.stability.skeleton
        self.root = roots.root(1)
        line, equation = self.root.line, roots.equation
        self._critical = (
            line.value if self.root.is_load else equation.load.xreplace({equation.variable: line.value})
        )
        with self.work.only(line.given):
            case = by_values(self._most_compressed, self.work.facts, roots.values)
        (self.segment, path), self._given = case.outcome, (*line.given, *case.conditions)
        self._conditions, self.member, structure = case.conditions, path.member, self.skeleton.structure
        self.length = structure.points[-1].x - structure.points[0].x if structure.straight else path.length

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

    def _name(self, *names: str) -> sp.Expr:
        return Named(self.work.unused(*names) + self.skeleton.plane.tag, positive=True)

    def _follow(self, name: sp.Expr, law: sp.Expr, *uses: Line) -> Line:
        work = self.work
        with work.only(self._given):
            value = work.tidy(work.resolve(law, uses))
            if not value.has(sp.Piecewise):
                value = under_one_root(value)
            return work.line(name, law, value, uses=uses)

    def _property(self, name: str) -> sp.Expr:
        self.properties.introduce([name], [self.member])
        return self.properties.of(self.member, name)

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
            line = self._follow(
                name, product(sp.pi / self.length, root_of(product(segment.rigidity, 1 / force))), load
            )
        is_uniform = len({(s.compression, s.rigidity) for s in self.skeleton.segments}) == 1
        work.say(
            "buckling-length-factor",
            line,
            length=Measured(work.tidy(self.length), "m"),
            straight=self.skeleton.structure.straight,
            member=""
            if is_uniform
            else segment.name
            if self.skeleton.structure.straight
            else self.member.name,
            conditions=self._conditions,
        )
        return line

    @cached_property
    def effective_length(self) -> Line:
        line = self._follow(
            self._name("L_f", "l_f"), product(self.factor.name, Measured(self.length, "m")), self.factor
        )
        self.work.say("buckling-effective-length", line := measured(line, "m"))
        return line

    @cached_property
    def load(self) -> Line:
        work, stability, segment, length = self.work, self.stability, self.segment, self.effective_length
        if stability.growth[segment] == 0:
            return self.roots.load(1)
        force = product(sp.pi**2, segment.rigidity, length.name**-2)
        law = product(1 / stability.growth[segment], total(force, -stability.steady(segment)))
        line = self._follow(stability.name(), law, length)
        work.say("buckling-euler", line, force=work.tidy(segment.compression), load=stability.load)
        return line

    @cached_property
    def slenderness(self) -> Line:
        length, inertia, area = (
            self.effective_length,
            self._property(self.skeleton.plane.inertia),
            self._property("S"),
        )
        radius = measured(self._follow(self._name("r", "i", "rho"), root_of(product(inertia / area))), "m")
        line = self._follow(self._name("lambda", "lambda_f"), length.name / radius.name, length, radius)
        self.work.say("buckling-slenderness", radius, line)
        return line

    @cached_property
    def stress(self) -> Line:
        slenderness, modulus = self.slenderness, self._property("E")
        law = product(sp.pi**2, modulus, slenderness.name**-2)
        line = self._follow(self.stability.name(stem="sigma"), law, slenderness)
        self.work.say("buckling-stress", line)
        return line

    def compare_with_yield(self) -> None:
        """Euler's load is reached only if the material is still elastic there."""
        work, stress = self.work, self.stress
        limit, modulus = self._property("sigma_e"), self._property("E")
        line = work.line(self._name("lambda_e"), product(sp.pi, root_of(product(modulus / limit))))
        margin = with_values(limit - stress.value, work)
        signs = {work.facts.sign(value) for value, _ in folded(margin)}
        work.say("buckling-yield", line, limit=limit, slenderness=self.slenderness.name)
        values = [with_values(one.value, work) for one in (self.slenderness, line)]
        if signs in ({1}, {-1}):
            numbers = [decimal(value) for value in values if value.is_number]
            names = self.slenderness.name, line.name
            work.say("buckling-yield-verdict", elastic=signs == {1}, numbers=numbers, names=names)


def under_one_root(expr: sp.Expr) -> sp.Expr:
    """2L√(S/I) rather than 2L√S/√I."""
    parts = sp.Mul.make_args(plain(expr))
    roots = [
        part
        for part in parts
        if part.is_Pow and part.exp.is_Rational and part.exp.q == 2 and not part.is_number
    ]
    if len(roots) < 2:
        return expr
    return product(*(part for part in parts if part not in roots), root_of(product(sp.Mul(*roots) ** 2)))
