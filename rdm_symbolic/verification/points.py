"""Random values of the symbols at which a result holds, and whether two formulas agree there."""

import random
from collections.abc import Iterator

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, Real, evaluate, exactly
from rdm_symbolic.algebra.written import entries
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.model.problem import Problem

_POINTS = 6


def agree(problem: Problem, answer: Answer, other: sp.Expr, tolerance: float = 1e-18) -> bool:
    """At random points where the answer holds: for a function, on each of its pieces."""
    mine, theirs = entries(answer.expr), entries(other.xreplace(dict.fromkeys(answer.running.values(), X)))
    if len(mine) != len(theirs):
        return False
    try:
        pairs = [
            (Evaluator(point)(a), Evaluator(point)(b))
            for point in _points(problem, answer, sp.Tuple(*mine, *theirs).free_symbols)
            for a, b in zip(mine, theirs, strict=True)
        ]
    except NotEvaluable:
        return False
    if answer.up_to_a_factor:
        return _proportional(problem, answer, mine[0], theirs[0], tolerance)
    return bool(pairs) and all(a.agrees(b, tolerance) for a, b in pairs)


def _proportional(problem: Problem, answer: Answer, mine: sp.Expr, theirs: sp.Expr, tolerance: float) -> bool:
    """Equal up to a factor that never vanishes: one that is a product of powers of the symbols."""
    for point in _points(problem, answer, sp.Tuple(mine, theirs).free_symbols):
        for symbol in mine.free_symbols | theirs.free_symbols:
            ratios = [
                Evaluator(point).at(mine / theirs, symbol, point[symbol] * 1.01**n).number for n in range(3)
            ]
            if not exactly(ratios[0] * ratios[2]).agrees(exactly(ratios[1] ** 2), max(tolerance, 1e-9)):
                return False
    return True


def _points(problem: Problem, answer: Answer, symbols: set[sp.Expr]) -> Iterator[dict[sp.Expr, Real]]:
    chance, values = random.Random(0), problem.values if answer.from_values else {}
    for piece in answer.pieces or [None]:
        facts = problem.facts.assuming(*answer.conditions, *(piece.bounds if piece else ()))
        for _ in range(_POINTS * (4 if answer.expr.has(sp.Piecewise) and not piece else 1)):
            if (point := facts.sample(symbols, chance)) is not None:
                point |= {symbol: evaluate(value) for symbol, value in values.items()}
                ties = problem.ties if values else {}
                point |= {
                    s: evaluate(tie, point) for s, tie in ties.items() if tie.free_symbols <= set(point)
                }
                if piece and values:
                    lower, upper = evaluate(piece.lower, point), evaluate(piece.upper, point)
                    point[X] = lower + (upper - lower) * chance.random()
                yield point
