"""Answers that are right given the student's own earlier wrong answers.

A route is the result in terms of the errors made earlier: a number for a value, a polynomial on each piece of a
function. It is derived once for a question, and each student's errors are then put into it.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.grading.comparison import Comparison
from rdm_symbolic.grading.evaluation import Point, total, value
from rdm_symbolic.grading.mistakes import UNSOLVABLE
from rdm_symbolic.grading.reference import Sample, along
from rdm_symbolic.grading.replay import Replay
from rdm_symbolic.grading.terms import Term, from_sympy
from rdm_symbolic.mechanics.beam_theory.loadings import FORCE_NAME
from rdm_symbolic.model.quantities import Reaction
from rdm_symbolic.model.structure import Freedom, Vector
from rdm_symbolic.solution import Result

_COEFFICIENTS = 5
_FORCES = {name: freedom for freedom, name in FORCE_NAME.items()}
Error = Callable[[Line], sp.Expr | None]


def _name(quantity: str, piece: int = 0, power: int = 0) -> str:
    return f"error {piece} {power} {quantity}"


def _symbol(quantity: str, piece: int = 0, power: int = 0) -> sp.Expr:
    return sp.Symbol(_name(quantity, piece, power), real=True)


def routes(result: Result, earlier: Mapping[str, Result]) -> tuple[Term, ...]:
    """By the derivation's own lines; and, as a student may choose, by the equilibrium of either side of a cut."""
    answer, problem, asked = result._answer, result._problem, result._question.queries[0].single
    errors: dict[sp.Expr, tuple[Line, sp.Expr]] = {}
    reactions: dict[Reaction, sp.Expr] = {}
    for quantity, other in earlier.items():
        powers = range(_COEFFICIENTS if other._answer.pieces else 1)
        for piece, line in enumerate(other._answer.lines if not other.expr.is_Matrix else ()):
            errors.setdefault(line.name, (line, sum(_symbol(quantity, piece, n) * X**n for n in powers)))
        if isinstance(reaction := other._question.queries[0].single, Reaction):
            reactions[reaction] = _symbol(quantity)
    found: list[sp.Expr] = []
    for side in (0, -1, 1) if reactions and problem.structure.straight else (0,):
        with suppress(*UNSOLVABLE):
            replay = Replay(problem, _errors(result, errors, reactions, side))
            formulas = [replay(line).value for line in answer.lines]
            bounded = [(f, piece.upper >= X) for f, piece in zip(formulas[:-1], answer.pieces, strict=False)]
            found.append(
                sp.Piecewise(*bounded, (formulas[-1], True), evaluate=False) if bounded else formulas[0]
            )
    if isinstance(asked, Reaction):
        position = problem.structure.point(asked.point).position
        found.append(answer.expr - _resultant(result, reactions, position, asked.freedom))
    terms = []
    for expr in dict.fromkeys(found):
        with suppress(*UNSOLVABLE):
            term = from_sympy(expr.xreplace(answer.running))
            terms += [term] * any(name.startswith("error ") for name in term.names)
    return tuple(terms)


def _errors(
    result: Result,
    errors: Mapping[sp.Expr, tuple[Line, sp.Expr]],
    reactions: Mapping[Reaction, sp.Expr],
    side: int,
) -> Error:
    """With a `side`, an internal force takes the errors of the reactions on that side of the cut."""
    problem = result._problem

    def error(line: Line) -> sp.Expr | None:
        name = line.name
        if name in errors:  # but an auxiliary problem may give the same name another value
            earlier, size = errors[name]
            return size if line.value.has(Named) or is_zero(line.value - earlier.value) else None
        if not (side and isinstance(name, Of) and name.function in _FORCES and name.piece and name.at == X):
            return None
        facts = problem.facts.assuming(*name.piece.bounds)
        beyond = {
            reaction: size
            for reaction, size in reactions.items()
            if facts.decide(problem.structure.point(reaction.point).x - X) == side
        }
        return side * _resultant(result, beyond, (X, ZERO, ZERO), _FORCES[name.function]).diff(X, name.order)

    return error


def _resultant(
    result: Result, reactions: Mapping[Reaction, sp.Expr], at: Vector, freedom: Freedom
) -> sp.Expr:
    """One component of the torsor of these reactions at a point."""
    torsor = sp.zeros(6, 1)
    for reaction, size in reactions.items():
        own = sp.Matrix([size if one is reaction.freedom else 0 for one in Freedom])
        arm = sp.Matrix(result._problem.structure.point(reaction.point).position) - sp.Matrix(at)
        torsor += own + sp.zeros(3, 1).col_join(arm.cross(own[:3, :]))
    return torsor[int(freedom)]


def followed(comparison: Comparison, ways: Sequence[Term], wrong: Mapping[str, Comparison]) -> list[str]:
    """The earlier quantities, among those answered `wrong`, from which this answer follows."""
    if not (ways and wrong and comparison.has_right_unit) or comparison.term.kind == "matrix":
        return []
    reference, given = comparison.reference, comparison.target.given
    is_valued = bool(reference.valued) and not comparison.reading.names & given
    draws = (reference.valued if is_valued else reference.free)[: 3 if reference.bounds else 6]
    for route in ways:
        zeros = {name: Decimal(0) for name in route.names if name.startswith("error ")}
        needed = {name.split(" ", 3)[3] for name in zeros}
        usable = [key for key, other in wrong.items() if key in needed and (is_valued or not other.is_valued)]
        for chosen in [*([key] for key in usable), *[usable] * (len(usable) > 1)]:
            tolerant = comparison.is_tolerant or any(wrong[key].is_tolerant for key in chosen)
            with suppress(ArithmeticError):
                samples: list[Sample] = []
                for draw in draws:
                    errors = {n: size for key in chosen for n, size in _measured(key, wrong[key], draw[0][0])}
                    samples += [(point, [value(route, {**point, **zeros, **errors})]) for point, _ in draw]
                    if not comparison.equals(comparison.term, samples, tolerant):
                        break
                else:
                    if _is_sound(comparison, route, zeros):
                        return chosen
    return []


def _is_sound(comparison: Comparison, route: Term, zeros: Point) -> bool:
    """With no error, a route must give the result."""
    samples = [({**point, **zeros}, theirs) for point, theirs in comparison.reference.free[0]]
    return route.shape == comparison.reference.formula.body.shape and comparison.equals(route, samples, False)


def _measured(quantity: str, answer: Comparison, point: Point) -> Iterator[tuple[str, Decimal]]:
    """The student's error on an earlier quantity, as the coefficients that routes use."""
    reference = answer.reference

    def error(place: Point) -> Decimal:
        return total([value(answer.term, place), -value(reference.formula.term, place)])

    if not reference.bounds:
        yield _name(quantity), error(point)
    for piece, ends in enumerate(reference.bounds):
        places = along(point, reference.running, *ends)
        fitted = _interpolated([place[reference.running] for place in places], list(map(error, places)))
        yield from ((_name(quantity, piece, power), size) for power, size in enumerate(fitted))


def _interpolated(xs: list[Decimal], ys: list[Decimal]) -> list[Decimal]:
    """The coefficients of the polynomial through these points, by Newton's divided differences."""
    for order in range(1, len(xs)):
        ys[order:] = [total([ys[n], -ys[n - 1]]) / (xs[n] - xs[n - order]) for n in range(order, len(xs))]
    coefficients: list[Decimal] = []
    for x, y in zip(xs[::-1], ys[::-1], strict=True):
        coefficients = [
            total([a, -x * b]) for a, b in zip([y, *coefficients], [*coefficients, Decimal(0)], strict=True)
        ]
    return coefficients
