"""A compressed member: its effective length, radius of gyration, slenderness and critical stress."""

from dataclasses import replace
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.written import plain, product
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line, measured
from rdm_symbolic.mechanics.buckling.equations.shapes import root_of
from rdm_symbolic.mechanics.buckling.members.planes import Plane
from rdm_symbolic.mechanics.buckling.members.waves import decimal
from rdm_symbolic.mechanics.results.application import with_values
from rdm_symbolic.mechanics.results.homogeneity import Dimensioned
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.model.structure import Member


class Strut:
    """A member under its critical compression.

    `length` is what its length factor refers to, and `given` is positive wherever its results hold.
    """

    def __init__(
        self,
        properties: Properties,
        plane: Plane,
        member: Member,
        length: sp.Expr,
        given: tuple[sp.Expr, ...],
    ) -> None:
        self.properties, self.work, self.plane = properties, properties.work, plane
        self.member, self.length, self._given = member, length, given

    @cached_property
    def factor(self) -> Line:
        raise NotImplementedError

    def _factor_under(self, force: sp.Expr, rigidity: sp.Expr, load: Line) -> Line:
        """From the compression that it bears at the critical load."""
        law = product(sp.pi / self.length, root_of(product(self._shown(rigidity), 1 / force)))
        return self._follow(self._name("K", "K_f"), law, load)

    def _shown(self, rigidity: sp.Expr) -> sp.Expr:
        """As a measure, unless E and I are both letters."""
        number = self.work.facts.unaliased(rigidity)
        return Measured(number, "N*m^2") if number.is_number and len(rigidity.free_symbols) < 2 else rigidity

    def _name(self, *names: str) -> sp.Expr:
        return Named(self.work.unused(*names) + self.plane.tag, positive=True)

    def _follow(self, name: sp.Expr, law: sp.Expr, *uses: Line) -> Line:
        work = self.work
        with work.only(self._given):
            value = work.resolve(law, uses)
            number = work.facts.unaliased(plain(value))
            value = work.tidy(number if number.is_number else value)
            if not value.has(sp.Piecewise):
                value = under_one_root(value)
            return work.line(name, law, value, uses=uses)

    def _property(self, name: str) -> sp.Expr:
        self.properties.introduce([name], [self.member])
        return self.properties.of(self.member, name)

    @cached_property
    def effective_length(self) -> Line:
        line = self._follow(
            self._name("L_f", "l_f"), product(self.factor.name, Measured(self.length, "m")), self.factor
        )
        self.work.say("buckling-effective-length", line := measured(line, "m"))
        return line

    @cached_property
    def slenderness(self) -> Line:
        length, inertia, area = (
            self.effective_length,
            self._property(self.plane.inertia),
            self._property("S"),
        )
        law = root_of(product(Measured(inertia, "m^4"), 1 / Measured(area, "m^2")))
        radius = measured(self._follow(self._name("r", "i", "rho"), law), "m")
        line = self._follow(self._name("lambda", "lambda_f"), length.name / radius.name, length, radius)
        if radius.value.is_number and self.work.problem.has_units and not line.value.is_number:
            shown = product(length.value, 1 / radius.name)
            line = replace(line, members=(line.members[0], Dimensioned(line.members[-1], shown, "")))
        else:
            line = measured(line, "")
        self.work.say("buckling-slenderness", radius, line)
        return line

    @cached_property
    def stress(self) -> Line:
        slenderness, modulus = self.slenderness, self._property("E")
        law = product(sp.pi**2, Measured(modulus, "Pa"), slenderness.name**-2)
        line = self._follow(Named(f"sigma_cr{self.plane.tag}", real=True), law, slenderness)
        self.work.say("buckling-stress", line := measured(line, "Pa"))
        return line

    def compare_with_yield(self) -> None:
        """Euler's load is reached only if the material is still elastic there."""
        work, stress = self.work, self.stress
        limit, modulus = self._property("sigma_e"), self._property("E")
        ratio = product(Measured(modulus, "Pa"), 1 / Measured(limit, "Pa"))
        line = work.line(self._name("lambda_e"), product(sp.pi, root_of(ratio)))
        margin = with_values(limit - stress.value, work)
        signs = {work.facts.sign(value) for value, _ in folded(margin)}
        work.say("buckling-yield", line, limit=Measured(limit, "Pa"), slenderness=self.slenderness.name)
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
