"""The critical load against the one parameter of the characteristic equation: limits, switch of mode, curve."""

from functools import cached_property
from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Approximate, Named, mp
from rdm_symbolic.algebra.numeric import Real, evaluate
from rdm_symbolic.algebra.rational import coefficients
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.buckling.critical.closed_forms import closed_form, simple_fraction, vanishes
from rdm_symbolic.mechanics.buckling.critical.graphs import load_curve
from rdm_symbolic.mechanics.buckling.equations.characteristic import Characteristic, Parameter, essential
from rdm_symbolic.mechanics.buckling.equations.determinant import Factors
from rdm_symbolic.mechanics.buckling.members.counting import Counter, Point
from rdm_symbolic.mechanics.buckling.members.trials import with_letters
from rdm_symbolic.mechanics.buckling.members.waves import wave_factors
from rdm_symbolic.model.problem import Role

_GRID = [mp.mpf(10) ** (k / 3) * 1.013 for k in range(-9, 16)]
_STEPS = 28


@frozen
class Switch:
    """A value of the parameter at which the mode changes: two factors share the first root there."""

    parameter: sp.Expr
    root: sp.Expr
    parts: tuple[sp.Expr, sp.Expr]


class Sweep:
    """The first critical load over the range of a parameter."""

    def __init__(self, equation: Characteristic, parameter: Parameter) -> None:
        self.equation, self.parameter, self.stability = equation, parameter, equation.stability
        self.work, self.variable, self.name = equation.work, equation.variable, parameter.name
        self._is_written = False

    def _point(self, value: Real) -> Point:
        point, symbol = dict(self.stability.point), self.parameter.symbol
        point[symbol] *= value / evaluate(self.parameter.line.value, point)
        return with_letters(self.stability.skeleton, point)

    def _root(self, value: Real, digits: int, rank: int = 1) -> Real | None:
        """None where the parameter cannot have that value."""
        stability, point = self.stability, self._point(value)
        is_spring = self.work.problem.roles[self.parameter.symbol] is Role.SPRING
        known = [*(() if is_spring else self.work.derivation.facts.positive), *stability.conditions]
        if any(
            evaluate(condition, point) <= 0 for condition in known if condition.has(self.parameter.symbol)
        ):
            return None
        counter = Counter(stability.skeleton, point, stability.load)
        found = None if counter.below(mp.zero) else counter.bracket(rank, digits)
        point = {**point, stability.load: found[1] if found else 0}
        if not found or any(evaluate(condition, point) <= 0 for condition in stability.regime):
            return None
        return evaluate(plain(self.equation.meaning), point)

    def _limit(self, sense: int) -> tuple[Factors, sp.Expr | None, sp.Expr] | None:
        """The limiting equation, if there is one, its factor that vanishes, and the limit of the first root."""
        near, nearer = (self._root(mp.mpf(10) ** (sense * power), 11) for power in (18, 22))
        if near is None or nearer is None:
            return None
        series = [(coefficients(part, self.name), power) for part, power in self.parameter.factors]
        parts: Factors = []
        if all(powers for powers, _ in series):
            ends = [next(c for c in (powers or [])[::-sense] if c != 0) ** k for powers, k in series]
            rest, waving = wave_factors(sp.Mul(*ends))
            parts = essential([(rest, 1), *waving], self.variable, self.equation.facts)
        if abs(nearer - near) > near * 1e-5:
            return parts, None, sp.oo if nearer > near else ZERO
        for part, _ in parts:
            if vanishes(part, self.variable, nearer, {}, 1e-7):
                return parts, part, closed_form(part, self.variable, nearer, {}, self.equation.facts, 1e-7)
        turns = simple_fraction(nearer / mp.pi, 1e-8, 12)
        return [], None, Approximate(nearer) if turns is None else turns * sp.pi

    @cached_property
    def _limits(self) -> dict[int, tuple[Factors, sp.Expr | None, sp.Expr]]:
        return {sense: found for sense in (-1, 1) if (found := self._limit(sense))}

    @cached_property
    def _samples(self) -> list[tuple[Real, Real]]:
        return [(value, root) for value in _GRID if (root := self._root(value, 7)) is not None]

    @cached_property
    def switches(self) -> list[Switch]:
        owners = [
            [
                part
                for part, _ in self.parameter.factors
                if vanishes(part, self.variable, root, {self.name: k}, 1e-6)
            ]
            for k, root in self._samples
        ]
        clear = [(sample, own[0]) for sample, own in zip(self._samples, owners, strict=True) if len(own) == 1]
        found = [
            self._switch(a[0], b[0], first, last)
            for (a, first), (b, last) in pairwise(clear)
            if first != last
        ]
        return [switch for switch in found if switch]

    def _switch(self, lower: Real, upper: Real, first: sp.Expr, last: sp.Expr) -> Switch | None:
        variable, name, root = self.variable, self.name, mp.one
        for _ in range(12):
            middle = (lower + upper) / 2
            root = self._root(middle, 8)
            lower, upper = (
                (middle, upper) if vanishes(first, variable, root, {name: middle}, 1e-7) else (lower, middle)
            )
        try:
            root, value = mp.findroot(
                lambda u, k: [evaluate(part, {variable: u, name: k}) for part in (first, last)], (root, lower)
            )
        except (ValueError, ArithmeticError):
            return None
        exact, parameter = Approximate(root), Approximate(value)
        for steady, moving in ((first, last), (last, first)):
            if not steady.has(name):
                exact = closed_form(steady, variable, root, {}, self.equation.facts)
                linear = coefficients(moving.xreplace({variable: exact}), name) or []
                if len(linear) == 2 and not exact.has(Approximate):
                    parameter = self.work.tidy(-linear[0] / linear[1])
        if parameter.has(Approximate):
            parameter = simple_fraction(value) or Approximate(value)
        return Switch(parameter, exact, (first, last))

    def plateau(self, name: sp.Expr) -> Line | None:
        """A stiffer spring never lowers a critical load, so one that has reached its limit stays there."""
        work, symbol = self.work, self.parameter.symbol
        if work.problem.roles[symbol] is not Role.SPRING or 1 not in self._limits:
            return None
        if any(segment.compression.has(symbol) for segment in self.stability.skeleton.segments):
            return None
        _, part, limit = self._limits[1]
        if part is None or not any(
            vanishes(p, self.variable, evaluate(limit), {}) for p in self._steady_parts
        ):
            return None
        starts = [ZERO] if -1 in self._limits and self._limits[-1][2] == limit else []
        for switch in self.switches:
            starts += [plain(switch.parameter)] if abs(evaluate(switch.root / limit) - 1) < 1e-15 else []
        start = next((s for s in starts if work.facts.sign(self.parameter.line.value - s) in (0, 1)), None)
        if start is None:
            return None
        self.write()
        line = work.line(name, work.tidy(limit), kind=Kind.ROOT, law=(part.xreplace({self.variable: name}),))
        work.say("buckling-plateau", line, parameter=self.name, start=start)
        return line

    @property
    def _steady_parts(self) -> list[sp.Expr]:
        return [part for part, _ in self.parameter.factors if not part.has(self.name)]

    def write(self) -> None:
        if self._is_written:
            return
        self._is_written = True
        for sense in self._limits:
            self._write_limit(sense)
        for switch in self.switches:
            self._write_switch(switch)

    def _load_lines(self, root: Line) -> list[Line]:
        law = self.equation.load.xreplace({self.variable: root.name})
        if law.has(self.parameter.symbol):
            return []
        return [self.work.follow(self.stability.name(), self.work.tidy(law), [root], brief=True)]

    def _write_limit(self, sense: int) -> None:
        work, (parts, part, value) = self.work, self._limits[sense]
        name, details = (
            Named(f"{self.variable.name}_1", positive=True),
            {"name": self.name, "infinite": sense > 0},
        )
        equations = [work.equation(self.equation.shown(parts), ZERO)] if parts else []
        work.say("buckling-limit", *equations, has_equation=bool(parts), **details)
        if value in (ZERO, sp.oo):
            work.say("buckling-limit-extreme", vanishes=value == 0, variable=name, has_equation=bool(parts))
            return
        laws = () if part is None else (part.xreplace({self.variable: name}),)
        root = work.line(name, work.tidy(value), kind=Kind.ROOT, law=laws)
        work.say("buckling-limit-root", root, *self._load_lines(root), has_equation=bool(parts))

    def _write_switch(self, switch: Switch) -> None:
        work, parameter = self.work, self.parameter
        names = {self.variable: Named(f"{self.variable.name}_1", positive=True)}
        names[self.name] = Named(f"{self.name.name}_c", positive=True)
        root = work.line(names[self.variable], work.tidy(switch.root))
        laws = tuple(part.xreplace(names) for part in switch.parts)
        lines = [root, work.line(names[self.name], switch.parameter, kind=Kind.ROOT, uses=[root], law=laws)]
        if self.name != parameter.symbol:
            law = work.tidy(names[self.name] * parameter.symbol / parameter.line.value)
            lines.append(
                work.follow(Named(f"{parameter.symbol.name}_c", real=True), law, lines[1:], brief=True)
            )
        before, after = (self.equation.shown([(part, 1)]) for part in switch.parts)
        work.say("buckling-switch", *lines, name=self.name, before=before, after=after)

    def draw(self) -> None:
        if len(self._samples) < 3:
            return
        squares = [(float(k), float(root) ** 2) for k, root in self._samples]
        span = abs(squares[-1][1] - squares[0][1])
        marks = [(float(evaluate(plain(switch.parameter))), switch.parameter) for switch in self.switches]
        settled = next(k for k, square in squares if abs(squares[-1][1] - square) <= span * 0.12)
        is_bounded = 1 in self._limits and self._limits[1][2] not in (ZERO, sp.oo)
        last = (
            2.5 * marks[-1][0]
            if marks
            else max(settled, 1.0)
            if is_bounded
            else min(10.0, 2 * squares[-1][0])
        )
        stations = sorted(
            [last * max((k / _STEPS) ** 1.5, 1e-4) for k in range(_STEPS + 1)] + [k for k, _ in marks]
        )
        curves = [
            [(k, float(root) ** 2) for k in stations if (root := self._root(mp.mpf(k), 3, rank)) is not None]
            for rank in (1, 2)[: 1 + bool(marks)]
        ]
        levels = [
            self.work.tidy(limit[2] ** 2) for limit in self._limits.values() if limit[2] not in (ZERO, sp.oo)
        ]
        square = self.work.tidy(self.equation.meaning**2)
        figure = load_curve(
            curves, marks, levels, self.name, square.xreplace({self.stability.load: self.stability.name()})
        )
        self.work.say("buckling-curve", figure=figure, name=self.name, second=len(curves) > 1)
