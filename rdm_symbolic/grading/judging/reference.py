"""A formula to compare answers with, and its values at random points of the region where it holds."""

import random
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.facts import Contradiction, Facts
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.parsing.reading import Reading
from rdm_symbolic.grading.terms.evaluation import Point, precise, value, values
from rdm_symbolic.grading.terms.tree import Term, from_sympy
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.model.problem import Problem

_DRAWS = 48
_DRAWS_OF_A_FUNCTION = 8
_SPREADS = (0.4, 1.3, 0.4, 2.2)  # wide enough to tell |3L − a| from 3L − a
_ALONG = tuple(map(Decimal, ("0.004", "0.23", "0.48", "0.79", "0.996")))

Sample = tuple[Point, list[Decimal]]
Draws = tuple[
    tuple[Sample, ...], ...
]  # for each draw of the symbols, one sample, or several along a function


@frozen
class Reference:
    """The right formula, sampled.

    `valued` draws keep the problem's values, if it has any. `bounds` are those of a function's pieces.
    """

    formula: Reading
    free: Draws
    valued: Draws = ()
    running: str = ""
    bounds: tuple[tuple[Term, Term], ...] = ()

    @staticmethod
    def of_answer(answer: Answer, problem: Problem) -> "Reference":
        running = answer.pieces[0].coordinate if answer.pieces else None
        expr = answer.expr.xreplace(answer.running)
        symbols = frozenset({*problem.roles, *problem.given, *expr.free_symbols} - {running})
        formula, name = Reading.of(from_sympy(expr)), running.name if running is not None else ""
        bounds = tuple((from_sympy(piece.lower), from_sympy(piece.upper)) for piece in answer.pieces)
        conditions = tuple(c for c in answer.conditions if c.free_symbols <= symbols)
        free = _sampled(formula.body, _allowed(problem.facts.assuming(*conditions), symbols), name, bounds)
        valued = _sampled(formula.body, _valued(problem, conditions, symbols), name, bounds)
        if not free:
            raise beyond_limit("no-values-symbols-found")
        return Reference(formula, free, valued, name, bounds)

    @staticmethod
    def of_formula(formula: Reading, signed: Iterable[str]) -> "Reference":
        """With no problem, all that is known is which symbols may be negative."""
        return Reference(formula, _sampled(formula.term, _any(formula.names, frozenset(signed))))


class _Wide(random.Random):
    """Draws from narrow and wide ranges in turn, whatever range is asked for."""

    spread = 0.0

    def lognormvariate(self, mu: float, sigma: float) -> float:
        return super().lognormvariate(mu, max(sigma, self.spread))


@lru_cache(maxsize=200)
def _any(names: frozenset[str], signed: frozenset[str]) -> list[Point]:
    chance = random.Random(0)

    def drawn(name: str, rank: int) -> Decimal:
        size = Decimal(f"{chance.lognormvariate(0, _SPREADS[rank % len(_SPREADS)]):.15g}")
        return size.copy_negate() if name in signed and chance.random() < 0.5 else size

    return [{name: drawn(name, rank) for name in sorted(names)} for rank in range(_DRAWS if names else 1)]


@lru_cache(maxsize=50)
def _allowed(facts: Facts, symbols: frozenset[sp.Expr]) -> list[Point]:
    chance, points = _Wide(0), list[Point]()
    for rank in range(_DRAWS if symbols else 1):
        chance.spread = _SPREADS[rank % len(_SPREADS)]
        if (point := facts.sample(symbols, chance)) is not None:
            points.append({symbol.name: Decimal(str(number)) for symbol, number in point.items()})
        elif rank > 2 and not points:
            break
    return points


def _valued(problem: Problem, conditions: Sequence[sp.Expr], symbols: frozenset[sp.Expr]) -> list[Point]:
    given: Mapping[sp.Expr, sp.Expr] = problem.values
    if not given:
        return []
    left = [expr.xreplace(given) for expr in (*problem.facts.positive, *conditions)]
    try:
        facts = _assuming(tuple(expr for expr in left if not expr.is_number and not expr.has(X)))
    except Contradiction:
        return []
    with precise():
        fixed = {symbol.name: value(from_sympy(number), {}) for symbol, number in given.items()}
        ties = {factor.name: from_sympy(tie) for factor, tie in problem.ties.items()}
        points = [{**point, **fixed} for point in _allowed(facts, symbols - set(given))]
        return [{**point, **{name: value(tie, point) for name, tie in ties.items()}} for point in points]


@lru_cache(maxsize=50)
def _assuming(positive: tuple[sp.Expr, ...]) -> Facts:
    return Facts().assuming(*positive)


def along(point: Point, running: str, lower: Term, upper: Term) -> list[Point]:
    start, end = value(lower, point), value(upper, point)
    return [{**point, running: start + share * (end - start)} for share in _ALONG]


def _sampled(
    term: Term, points: Sequence[Point], running: str = "", bounds: Sequence[tuple[Term, Term]] = ()
) -> Draws:
    draws = []
    with precise():
        for point in points[:_DRAWS_OF_A_FUNCTION] if bounds else points:
            places = [place for ends in bounds for place in along(point, running, *ends)] or [point]
            if samples := tuple((place, found) for place in places if (found := values(term, place))):
                draws.append(samples)
    return tuple(draws)
