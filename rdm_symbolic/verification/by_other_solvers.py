"""Each result against the floating-point solvers of `crosscheck`, which share no code with the working."""

import random
from collections.abc import Iterator, Mapping

import numpy as np
import sympy as sp

from rdm_symbolic.algebra.atoms import X, mp
from rdm_symbolic.algebra.dimensions import in_si
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, Real, evaluate
from rdm_symbolic.algebra.written import entries, plain
from rdm_symbolic.crosscheck.estimates import Estimator
from rdm_symbolic.crosscheck.numbers import Unchecked
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.model.problem import Problem, Question, Role
from rdm_symbolic.phrases import Phrase

_SHARES = (0.23, 0.71)  # of a piece, at which a function is compared
_MOST_PIECES = 12
# Beside measures in SI, a symbol is drawn around these, or floating point could not hold both.
_TYPICAL = {Role.SPRING: 1e6, Role.THERMAL: 1e-2, Role.SETTLEMENT: 1e-3}
_TYPICAL_STRESS, _TYPICAL_SIZE, _TYPICAL_FORCE = 1e10, 0.05, 1e5
Point = dict[sp.Expr, Real]


class CrossCheck:
    """At the file's values, and at random ones where a result is a formula that holds for others too."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._estimators: dict[frozenset[tuple[sp.Expr, Real]], Estimator] = {}

    def fault(self, question: Question, answer: Answer) -> Phrase | None:
        """What differs, if anything does. Raises Unchecked if nothing could be compared."""
        try:
            return self._fault(question, answer, 1)
        except Unchecked:  # random loads may lie far beyond buckling, unless the material is stiffer
            if answer.from_values:
                raise
            return self._fault(question, answer, _TYPICAL_SIZE**-4)

    def _fault(self, question: Question, answer: Answer, stiffening: float) -> Phrase | None:
        (query,), is_compared = question.queries, False
        for point in self._points(answer, stiffening) if not answer.up_to_a_factor else ():
            estimator = self._estimators.setdefault(
                frozenset(point.items()),
                Estimator(self.problem, {symbol: float(one) for symbol, one in point.items()}),
            )
            for along in self._abscissas(answer, point):
                try:
                    evaluator = Evaluator(point if along is None else point | {X: along})
                    claimed = np.array([float(evaluator(entry).number) for entry in entries(answer.expr)])
                    value, error = estimator.formula(
                        in_si(query.expr), query.quantities, question, along and float(along), claimed[0]
                    )
                except (Unchecked, NotEvaluable):
                    continue
                is_compared, value = True, np.ravel(value)
                if value.shape != claimed.shape or (np.abs(claimed - value) > np.ravel(error)).any():
                    place = point if along is None else point | {X: along}
                    where = [
                        f"{s} = {float(place[s]):.6g}"
                        for s in sp.ordered(answer.expr.free_symbols)
                        if s in place
                    ]
                    at = f" ({', '.join(where)})" if where else ""
                    return Phrase("verify.other-solver", claimed=_shown(claimed), found=_shown(value) + at)
        if not is_compared:
            raise Unchecked
        return None

    def _abscissas(self, answer: Answer, point: Point) -> list[Real | None]:
        pieces = answer.pieces[:: 1 + len(answer.pieces) // _MOST_PIECES]
        ends = [(evaluate(piece.lower, point), evaluate(piece.upper, point)) for piece in pieces]
        return [lower + share * (upper - lower) for lower, upper in ends for share in _SHARES] or [None]

    def _points(self, answer: Answer, stiffening: float) -> Iterator[Point]:
        problem, values = self.problem, dict(self.problem.values)
        symbols = {*problem.roles, *problem.given, *getattr(problem.subject, "coordinates", ())}
        symbols |= answer.expr.free_symbols - {X} if answer.pieces else answer.expr.free_symbols
        conditions = [*problem.facts.positive, *map(plain, answer.conditions)]
        choices: list[Mapping[sp.Expr, sp.Expr]] = [values] if values else []
        if not answer.from_values:
            choices += [{}] * (3 if answer.expr.has(sp.Piecewise) and not answer.pieces else 1)
        for seed, fixed in enumerate(choices):
            ties = problem.ties if fixed else {}
            try:
                valued = [one.xreplace(ties).xreplace(fixed) for one in conditions]
                facts = Facts().assuming(*(one for one in valued if one != 0))
            except RdmError:  # the values lie outside the case that this result is for
                continue
            if (point := facts.sample(symbols, random.Random(seed))) is not None:
                bound = sp.Tuple(*valued).free_symbols
                point = {s: one if s in bound else one * self._typical(s) for s, one in point.items()}
                point |= {s: one * stiffening for s, one in point.items() if s.name == "E" and s not in bound}
                point |= {symbol: evaluate(value) for symbol, value in fixed.items()}
                yield point | {symbol: evaluate(tie, point) for symbol, tie in ties.items()}

    def _typical(self, symbol: sp.Expr) -> Real:
        role = self.problem.roles.get(symbol)
        if symbol.name.startswith("nu") and role is Role.MATERIAL:
            return mp.mpf(0.15)
        is_scaled = self.problem.has_units or role in (Role.SECTION, Role.SIZE)  # a member is slender
        dimension = self.problem.dimensions.of(symbol) if is_scaled else None
        if dimension is None or role is None:
            return mp.one
        if role is Role.LOAD and self.problem.units:
            return evaluate(self.problem.units.unit(dimension).factor)
        if role is Role.MATERIAL:
            return (
                mp.mpf(_TYPICAL_STRESS if symbol.name[0] in "EG" else _TYPICAL_STRESS / 100)
                ** dimension.force
            )
        if role in (Role.SECTION, Role.SIZE):
            strength = _TYPICAL_FORCE if self.problem.has_units else 1
            return mp.mpf(strength if dimension.force else _TYPICAL_SIZE**dimension.length)
        return mp.mpf(_TYPICAL.get(role, 1))


def _shown(values: np.ndarray) -> str:
    text = ", ".join(f"{value:.8g}" for value in values)
    return text if len(values) == 1 else f"[{text}]"
