"""Arbitrary functions and arbitrary sections.

The algebra treats them as unknown. For the re-check each has a witness: a polynomial with random coefficients, or a
rectangle of random sizes, on which every line is evaluated by finite differences and quadrature.
"""

from collections.abc import Mapping
from itertools import combinations_with_replacement

import sympy as sp
from sympy.core.function import AppliedUndef

from rdm_symbolic.algebra.analysis.calculus import definite
from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.written import Partial, Written, product, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen

Y, Z = Named("y", real=True), Named("z", real=True)


def signed(names: str) -> list[sp.Expr]:
    return [Named(name, real=True) for name in names.split()]


def positive(names: str) -> list[sp.Expr]:
    return [Named(name, positive=True) for name in names.split()]


@frozen
class Region:
    """An arbitrary section, with a definite one as its witness for the re-check.

    `moments` gives the integral of each monomial; `limits` and `width` are those of the witness.
    """

    element: sp.Symbol
    moments: Mapping[sp.Expr, sp.Expr]
    limits: tuple[tuple[sp.Expr, sp.Expr, sp.Expr], ...]
    width: sp.Expr = ONE

    def __call__(self, density: sp.Expr) -> sp.Expr:
        return Abridged(
            sp.Integral(product(self.width, density), *self.limits),
            sp.Integral(density, (self.element, self.element)),
        )

    def integral(self, density: sp.Expr) -> sp.Expr:
        variables = [variable for variable, _, _ in self.limits]
        terms = (
            term.as_independent(*variables, as_Add=False) for term in sp.Add.make_args(sp.expand(density))
        )
        return sp.Add(*(weight * self.moments[monomial] for weight, monomial in terms))


class Generic:
    """The arbitrary functions and sections of one proof, and their witnesses."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.witnesses: dict[sp.Expr, Line] = {}
        self._functions: dict[sp.Expr, sp.Expr] = {}
        self._regions: dict[sp.Expr, Region] = {}

    def functions(self, names: str, *variables: sp.Expr, degree: int = 2) -> list[sp.Expr]:
        monomials = [sp.Mul(*chosen) for chosen in combinations_with_replacement((ONE, *variables), degree)]
        for name in signed(names):
            self._functions[name] = sp.Function(name.name)(*variables)
            polynomial = sp.Add(*(sp.Symbol(f"{name}#{n}") * term for n, term in enumerate(monomials)))
            self.witnesses[name] = Line(name, (polynomial,))
        return signed(names)

    def primed(self, name: sp.Expr, order: int = 1) -> sp.Expr:
        """A derivative of a function of x alone."""
        (primed,) = signed(name.name + "'" * order)
        self._functions[primed] = self._functions[name].diff(X, order)
        self.witnesses.setdefault(primed, Line(primed, (self.witnesses[name].value.diff(X, order),)))
        return primed

    def region(self, region: Region) -> Region:
        """Each moment that is not zero brings in one new name, to which the witness gives its value."""
        self._regions[region.element] = region
        for monomial, moment in region.moments.items():
            for name in moment.free_symbols - set(self.witnesses):
                value = self._integrated(region.width * monomial, region.limits)
                self.witnesses[name] = Line(name, (value * name / moment,))
        return region

    def section(self) -> Region:
        """In its central principal axes."""
        b, h, area, about_z, about_y = positive("b h S I_z I_y")
        moments = {ONE: area, Y**2: about_z, Z**2: about_y, Y: ZERO, Z: ZERO, Y * Z: ZERO}
        return self.region(Region(sp.Symbol("S"), moments, ((Z, -b / 2, b / 2), (Y, -h / 2, h / 2))))

    def worked_out(self, expr: sp.Expr) -> sp.Expr:
        """In SymPy's terms, with the derivatives and the integrals done."""
        if isinstance(expr, Abridged):
            value, shown = expr.args
            if isinstance(shown, sp.Integral) and shown.limits[0][0] in self._regions:
                return self._regions[shown.limits[0][0]].integral(self.worked_out(shown.function))
            return self.worked_out(value)
        if isinstance(expr, sp.Integral):
            return self._integrated(self.worked_out(expr.function), expr.limits)
        if not expr.args:
            return self._functions.get(expr, expr)
        args = [self.worked_out(arg) for arg in expr.args]
        return expr.worked_out(*args) if isinstance(expr, Written) else expr.func(*args)

    def _integrated(self, function: sp.Expr, limits: tuple[tuple[sp.Expr, sp.Expr, sp.Expr], ...]) -> sp.Expr:
        for limit in limits:
            function = definite(sp.Integral(sp.expand(function), limit), self.facts)
        return function

    def named(self, expr: sp.Expr) -> sp.Expr:
        """Back in the names of the page. Partial derivatives come first, the highest ahead."""
        names = {function: signed(function.name)[0] for function in expr.atoms(AppliedUndef)}
        for slope in expr.atoms(sp.Derivative):
            variables, name = slope.variables, names[slope.expr]
            is_plain = slope.expr.args == (X,)
            names[slope] = self.primed(name, len(variables)) if is_plain else Partial(name, *variables)
        if not any(isinstance(name, Partial) for name in names.values()):
            return expr.xreplace(names)
        terms = sorted(sp.Add.make_args(sp.expand(expr)), key=_rank)
        return total(*(product(*sp.Mul.make_args(term.xreplace(names))) for term in terms))


def _rank(term: sp.Expr) -> tuple[object, ...]:
    slopes = list(sp.ordered(term.atoms(sp.Derivative)))
    axes = ("r", "theta", "varphi", "x", "y", "z")
    return (
        bool(term.as_numer_denom()[0].atoms(sp.Pow)) or len(slopes) > 1,
        -max((len(slope.variables) for slope in slopes), default=0),
        [[axes.index(variable.name) for variable in slope.variables] for slope in slopes],
        sp.default_sort_key(term),
    )
