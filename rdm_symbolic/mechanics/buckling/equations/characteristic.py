"""The characteristic equation, in a dimensionless variable and with a name for its one parameter."""

from collections.abc import Iterator, Mapping

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical
from rdm_symbolic.algebra.atoms import ONE, ZERO, Named
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Real, evaluate
from rdm_symbolic.algebra.rational import cancel, coefficients, collect, factors, indeterminates
from rdm_symbolic.algebra.tidy import factored
from rdm_symbolic.algebra.written import plain, product, size
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.buckling.equations.determinant import Factors, write_determinant
from rdm_symbolic.mechanics.buckling.equations.shapes import root_of
from rdm_symbolic.mechanics.buckling.equations.stability import Stability
from rdm_symbolic.mechanics.buckling.members.counting import Point
from rdm_symbolic.mechanics.buckling.members.segments import Segment
from rdm_symbolic.mechanics.buckling.members.waves import (
    arranged,
    decimal,
    is_unwieldy,
    reads_backwards,
    with_decimals,
)
from rdm_symbolic.model.problem import Role


@frozen
class Parameter:
    """The dimensionless group of data that an equation depends on.

    `line` defines `name` as a multiple of `symbol`; `factors` are those of the equation, in that name.
    """

    name: sp.Expr
    symbol: sp.Expr
    line: Line
    factors: Factors


def essential(parts: Factors, variable: sp.Expr, facts: Facts) -> Factors:
    """Factored again, without what cannot vanish."""
    found: dict[sp.Expr, int] = {}
    for whole, times in parts:
        whole = canonical(whole, facts)
        angles = {w.args[0] for w in whole.atoms(sp.Function) if w.has(variable)}
        ugly = {
            a: decimal(r) * variable for a in angles if (r := cancel(a / variable)).is_number and _is_ugly(r)
        }
        whole = whole.xreplace(
            {w: w.func(ugly[w.args[0]]) for w in whole.atoms(sp.Function) if w.args[0] in ugly}
        )
        for part, power in factors(whole)[1]:
            if power > 0 and part.has(variable) and (size(part) > 60 or not facts.sign(part)):
                part = with_decimals(-part if reads_backwards(part) else part)
                found[part] = found.get(part, 0) + power * times
    return sorted(found.items(), key=lambda item: size(item[0]))


def _is_ugly(ratio: sp.Expr) -> bool:
    return not ratio.is_Rational and is_unwieldy(ratio**2 * 100)


def symbols_of(parts: Factors) -> set[sp.Expr]:
    return {symbol for part, _ in parts for symbol in part.free_symbols}


class Characteristic:
    """The condition for a buckled shape to exist.

    `variable` is u = nl for the `unit` segment; for rigid bars, the load itself or a multiple of it.

    `load` is the load in terms of it, and `meaning` the converse. `factors` is None if they were not worked out.
    """

    def __init__(self, stability: Stability) -> None:
        self.stability, self.work = stability, stability.work
        self.unit = self._unit()
        self.variable = self.load = self.meaning = stability.load
        self.parameter: Parameter | None = None
        self.lines: list[Line] = []
        self._in_waves: Factors = []
        with stability.in_regime():
            found = write_determinant(stability)
        if self.unit:
            self._measure_by(self.unit)
        self.facts = self.work.facts.assuming(*stability.conditions, self.variable)
        self.factors = found and self._reduced(found)
        if self.factors and not self.unit:
            self._scale_polynomial(self.factors)
        if self.factors and self.variable != stability.load:
            self.parameter = next(self._parameters(self.factors), None)
        self._write()

    def _unit(self) -> Segment | None:
        stability = self.stability
        point = stability.at(stability.root(1))

        def weight(segment: Segment) -> tuple[float, ...]:
            data = segment.compression, -(segment.rigidity or ZERO), -segment.length
            return tuple(float(f"{float(evaluate(value, point)):.9g}") for value in data)

        bent = [
            s for s in stability.signs if s.rigidity is not None and evaluate(stability.growth[s], point) > 0
        ]
        return max((s for s in bent if stability.signs[s] > 0), key=weight, default=None)

    def _measure_by(self, unit: Segment) -> None:
        work, stability = self.work, self.stability
        names = ("u", "mu") if stability.skeleton.is_column else ("mu", "xi")
        self.variable = Named(work.unused(*names), positive=True)
        compression = self.variable**2 * unit.rigidity / unit.length**2
        self.load = (compression - stability.steady(unit)) / stability.growth[unit]
        self.meaning = product(unit.length, root_of(work.tidy(unit.compression / unit.rigidity)))

    def _reduced(self, parts: Factors) -> Factors:
        change = {self.stability.load: self.load}
        for name, square in self.stability.shapes.squares.items():
            number, rest = cancel(self._bare(square.xreplace(change))).as_independent(sp.Symbol, as_Add=False)
            is_ugly = (
                is_unwieldy(100 * number) and not sp.sqrt(number).is_Rational and decimal(number).evalf() > 0
            )
            change[name] = decimal(sp.sqrt(number)) * sp.sqrt(rest) if is_ugly else sp.sqrt(number * rest)
        found = []
        for part, power in parts:
            own = essential([(self._bare(part.xreplace(change)), power)], self.variable, self.facts)
            self._in_waves += [(part, power)] if own else []
            found += [(self._bare(factor), k) for factor, k in own]
        return essential(found, self.variable, self.facts)

    def _bare(self, expr: sp.Expr) -> sp.Expr:
        """Without the letters that stand for a number, or for symbols that are there too."""
        aliases = self.work.facts.aliases
        return expr.xreplace({k: v for k, v in aliases.items() if v.is_number or expr.has(*v.free_symbols)})

    def _scale_polynomial(self, parts: Factors) -> None:
        """Beyond the second degree, roots are numbers times a scale."""
        load, variable = self.stability.load, Named(self.work.unused("u", "mu"), positive=True)
        powers = max((coefficients(part, load) or [] for part, _ in parts), key=len)
        if len(powers) > 3 and powers[-2] != 0:
            scale = _without(powers[-2] / powers[-1], load)
            scaled = essential(
                [(p.xreplace({load: variable * scale}), k) for p, k in parts], variable, self.facts
            )
            if scale != 1 and symbols_of(scaled) == {variable}:
                self.variable, self.load, self.meaning = variable, variable * scale, load / scale
                self.factors = scaled

    def _parameters(self, parts: Factors) -> Iterator[Parameter]:
        work, variable, roles = self.work, self.variable, self.work.problem.roles
        symbols = symbols_of(parts) - {variable}
        own = self.load.free_symbols
        name = Named(work.unused("kappa", "beta"), positive=True)
        order = sorted(
            symbols & set(roles), key=lambda s: (roles[s] is not Role.SPRING, s in own, roles[s], s.name)
        )
        for symbol in (s for s in order if s.is_positive):
            series = (coefficients(part, symbol) or [] for part, _ in parts)
            weights = [_without(c[1] / c[0], variable) for c in series if len(c) > 1 and 0 not in c[:2]]
            for weight in (*weights, ONE, *(1 / other for other in sp.ordered(symbols - {symbol}))):
                if self.facts.sign(weight) != 1:
                    continue
                named = essential(
                    [(p.xreplace({symbol: name / weight}), k) for p, k in parts], variable, self.facts
                )
                if symbols_of(named) == {variable, name}:
                    if weight == 1:
                        yield Parameter(symbol, symbol, work.line(symbol, symbol), parts)
                    yield Parameter(name, symbol, work.line(name, work.tidy(symbol * weight)), named)

    def shown(self, parts: Factors, facts: Facts | None = None) -> sp.Expr:
        first = [self.parameter.name] if self.parameter else []
        forms = [(arranged(part, facts or self.facts, first), power) for part, power in parts]
        return product(*(form**power for form, power in forms)) if forms else ONE

    def _write(self) -> None:
        work, parameter, unit = self.work, self.parameter, self.unit
        with self.stability.in_regime():
            if self.variable != self.stability.load:
                wave = [product(self.stability.shapes.of[unit].wave, unit.length)] if unit else []
                self.lines = [work.line(self.variable, *wave, self.meaning, uses=self.stability.shapes.waves)]
                self.lines += [parameter.line] if parameter and parameter.name != parameter.symbol else []
                work.say("buckling-variable", *self.lines)
        if self.factors is None:
            work.say("buckling-unexpanded")
            return
        parts = parameter.factors if parameter else self.factors
        work.say("buckling-equation", work.equation(self.shown(parts), ZERO))
        tangents = [form for part, _ in parts if (form := self.tangent_form(part)) and size(form[1]) < 60]
        if tangents:
            lines = [work.equation(left, factored(right, self.facts)) for left, right in tangents]
            work.say("buckling-tangent", *lines, alone=len(parts) == 1, count=len(lines))

    def tangent_form(self, part: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
        """A sin w + B cos w = 0 as tan w = −B/A."""
        functions = [atom for atom in indeterminates(part) if atom.is_Function and atom.has(self.variable)]
        angle = functions[0].args[0] if functions else ZERO
        terms = collect(part, functions)
        if set(terms) != {sp.sin(angle), sp.cos(angle)}:
            return None
        return sp.tan(angle), -terms[sp.cos(angle)] / terms[sp.sin(angle)]

    def in_load(self) -> sp.Expr:
        """The left side of the equation, in the symbols of the problem."""
        if self.factors is None:
            raise beyond_limit("characteristic-determinant-structure-too", load=self.stability.load)
        forms = [arranged(self.facts.unaliased(part), self.facts) ** power for part, power in self._in_waves]
        return self.stability.shapes.without_waves(product(*forms))

    def number(self, load: Real, point: Point | None = None) -> Real:
        """The value of the variable under a load."""
        return evaluate(plain(self.meaning), self.stability.at(load, point))

    def valued(self, values: Mapping[sp.Expr, sp.Expr]) -> Factors:
        parts = [(self.facts.unaliased(part).xreplace(values), power) for part, power in self.factors or ()]
        return essential(parts, self.variable, self.facts)


def _without(expr: sp.Expr, variable: sp.Expr) -> sp.Expr:
    """The factors that are neither numbers nor functions of the variable."""
    return sp.Mul(*(part**k for part, k in factors(expr)[1] if not part.has(variable) and not part.is_number))
