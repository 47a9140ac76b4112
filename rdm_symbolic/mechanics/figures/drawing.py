"""Numbers to draw with: the given values, and likely ones for the symbols that have none."""

import random
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise

import sympy as sp

from rdm_symbolic.algebra.assembly import derivative, replaced
from rdm_symbolic.algebra.atoms import ONE, X
from rdm_symbolic.algebra.facts import Contradiction, Facts
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, Real, evaluate
from rdm_symbolic.algebra.vectors import dot
from rdm_symbolic.algebra.watching import as_a_sample
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.model.geometry import chord
from rdm_symbolic.model.problem import Problem, Role

WIDTH = 10.0
_NARROWEST = 0.9
_LIKELY_ANGLE = sp.Rational(3, 5)
# In units of the beam's length, of a unit force and of a unit stiffness EI: what gives a lifelike deflected shape.
_LIKELY = {Role.SPRING: 30.0, Role.SETTLEMENT: 0.01, Role.THERMAL: 0.06}


class Drawing:
    """Abscissas are to scale, except that no member is drawn too short to be labelled."""

    def __init__(self, work: Work) -> None:
        self.work, self._positive = work, work.derivation.facts.positive
        self._traces: dict[tuple[sp.Expr, ...], list[tuple[float, float]]] = {}
        self._evaluators: dict[sp.Expr, tuple[Evaluator, sp.Expr]] = {}

    @cached_property
    def values(self) -> dict[sp.Expr, sp.Expr]:
        return _drawing_values(self.work.problem, self._positive)

    @cached_property
    def _numbers(self) -> dict[sp.Expr, Real]:
        return {symbol: evaluate(value) for symbol, value in self.values.items()}

    @cached_property
    def _stations(self) -> list[float]:
        return [float(self.number(point.x)) for point in self.work.problem.structure.points]

    @cached_property
    def _drawn(self) -> list[float]:
        total = self._stations[-1] - self._stations[0]
        narrowest = min(_NARROWEST, WIDTH / len(self._stations)) / WIDTH
        widths = [max((end - start) / total, narrowest) for start, end in pairwise(self._stations)]
        return [WIDTH * position / sum(widths) for position in accumulate(widths, initial=0.0)]

    @property
    def is_typical(self) -> bool:
        """Whether the look of a diagram depends on ratios of symbols that had to be chosen."""
        problem = self.work.problem
        unvalued = [role for symbol, role in problem.roles.items() if symbol not in problem.given]
        others = (Role.SPRING, Role.SETTLEMENT)
        return (
            unvalued.count(Role.LENGTH) > 1
            or unvalued.count(Role.LOAD) > 1
            or any(r in others for r in unvalued)
        )

    def number(self, expr: sp.Expr, x: Real | None = None) -> Real:
        if expr not in self._evaluators:
            plain = self.work.facts.unaliased(expr)
            self._evaluators[expr] = Evaluator(dict.fromkeys(plain.free_symbols, 1) | self._numbers), plain
        evaluator, plain = self._evaluators[expr]
        return (evaluator(plain) if x is None else evaluator.at(plain, X, x)).number

    def x(self, abscissa: sp.Expr) -> float:
        return self.placed(float(self.number(abscissa)))

    def placed(self, x: float) -> float:
        rank = max(n for n, station in enumerate(self._stations[:-1]) if n == 0 or station <= x)
        (start, end), (left, right) = self._stations[rank : rank + 2], self._drawn[rank : rank + 2]
        return left + (x - start) * (right - left) / (end - start)

    def trace(self, expr: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> list[tuple[float, float]]:
        """Points of a curve: drawn abscissas, true ordinates."""
        if (expr, lower, upper) not in self._traces:
            valued = replaced(self.work.facts.unaliased(expr), self.values) if expr.is_polynomial(X) else expr
            self._traces[expr, lower, upper] = self._trace(valued, lower, upper)
        return list(self._traces[expr, lower, upper])

    def _trace(self, expr: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> list[tuple[float, float]]:
        start, end = self.number(lower), self.number(upper)
        straight = expr.is_polynomial(X) and not derivative(derivative(expr, X), X)
        steps = 1 if straight else max(8, int(4 * (self.x(upper) - self.x(lower))))
        points = []
        for n in range(steps + 1):
            x = start + (end - start) * min(max(n / steps, 1e-12), 1 - 1e-12)
            try:
                points.append((self.placed(float(x)), float(self.number(expr, x))))
            except NotEvaluable:
                continue
        return points


@lru_cache(maxsize=8)
def _drawing_values(problem: Problem, positive: tuple[sp.Expr, ...]) -> dict[sp.Expr, sp.Expr]:
    values, structure = dict(as_a_sample(problem.values)), problem.structure
    positions = sp.Tuple(*(point.position for point in structure.points))
    angles = sp.Tuple(*positions.atoms(sp.sin, sp.cos, sp.tan)).free_symbols - set(values)
    facts = Facts()
    for tried in (values | dict.fromkeys(angles, _LIKELY_ANGLE), values):
        with suppress(Contradiction):  # the values may lie on the boundary of an assumption
            values, facts = tried, Facts().assuming(*(expr.xreplace(tried) for expr in positive))
            break
    bound = sp.Tuple(*facts.positive, positions).free_symbols - set(values)
    squares = [
        dot(span := chord(structure, member), span).xreplace(values) for member in structure.members
    ] or [ONE]
    chance = random.Random(1)
    samples = [
        sample for _ in range(12 if bound else 1) if (sample := facts.sample(bound, chance)) is not None
    ]

    def gaps(sample: dict[sp.Expr, Real]) -> list[Real]:
        return [evaluate(square, sample) ** 0.5 for square in squares]

    def evenness(sample: dict[sp.Expr, Real]) -> Real:
        """Best when the shortest member is about three quarters of the mean: readable, yet not symmetric.

        A frame is better wide than tall, which leaves room for labels inside it.
        """
        width, height = (
            max(along) - min(along)
            for axis in (0, 1)
            for along in [
                [evaluate(p.position[axis].xreplace(values), sample) for p in structure.points] or [0]
            ]
        )
        return -abs(min(gaps(sample)) * len(squares) / sum(gaps(sample)) - 0.75) - (height > width)

    best = max(samples, key=evenness, default=dict.fromkeys(bound, 1))
    length, numbers = (
        float((sum if structure.straight else max)(gaps(best))),
        {symbol: float(best[symbol]) for symbol in bound},
    )
    force = max((abs(float(v)) for s, v in values.items() if problem.roles.get(s) is Role.LOAD), default=1.0)
    for rank, (symbol, role) in enumerate(problem.roles.items()):
        dimension = problem.dimensions.of(symbol)
        natural = force ** float(dimension.force) * length ** float(dimension.length) if dimension else 1.0
        likely = {"nu": 0.3, "S": 300.0}.get(symbol.name, _LIKELY.get(role, 1.0))
        numbers.setdefault(symbol, natural * likely * (1 + 0.13 * (rank % 4)))
    found = {symbol: sp.Rational(Fraction(f"{number:.6g}")) for symbol, number in numbers.items()} | values
    return found | {factor: tie.xreplace(found) for factor, tie in problem.ties.items()}
