"""What a student is asked to type: each result as one or several blanks."""

from collections.abc import Iterator
from dataclasses import field, replace
from decimal import Decimal

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Approximate, X, mp
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.units import Unit
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.derivation.labels import Of, Piece
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.mechanics.results.application import with_values
from rdm_symbolic.model.quantities import Query
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.render.formulas.numbers import unit_for
from rdm_symbolic.solution import Result, Solution

_DIGITS = 10


@frozen
class Blank:
    """A `formula`, or a `number` that multiplies 10^`power`, `factor` and `unit`. `entry` is its place in a matrix."""

    query: Query
    name: sp.Expr
    formula: sp.Expr | None
    marks: sp.Expr = ONE
    number: Decimal = Decimal(0)
    unit: Unit = field(default_factory=Unit)
    factor: sp.Expr = ONE
    power: int = 0
    entry: tuple[int, ...] = ()
    piece: Piece | None = None
    conditions: tuple[sp.Expr, ...] = ()


class Unfit(Exception):
    """A result that this kind of question cannot ask for. Its text says why."""


def blanks_of(result: Result, solution: Solution, formulas: bool) -> list[Blank]:
    """With `formulas`, one is asked for wherever it can be compared exactly."""
    if result._answer.up_to_a_factor:
        raise Unfit(Phrase("unfit.up-to-a-factor"))
    return [_filled(part, result, solution, formulas) for part in _parts(result)]


def _parts(result: Result) -> Iterator[Blank]:
    answer = result._answer
    whole = Blank(
        result._question.queries[0], _name(answer.lines[0], answer), answer.expr, conditions=answer.conditions
    )
    if answer.expr.is_Matrix:
        rows, columns = answer.expr.shape
        is_symmetric = rows == columns and answer.expr.is_symmetric(simplify=False)
        for i in range(rows):
            for j in range(i if is_symmetric else 0, columns):
                yield replace(whole, formula=answer.expr[i, j], entry=(i + 1, j + 1)[: 1 + (columns > 1)])
    elif len(answer.pieces) > 1 and answer.expr.is_Piecewise:
        for line, piece in zip(answer.lines, answer.pieces, strict=True):
            yield replace(whole, name=_name(line, answer), formula=plain(line.members[-1]), piece=piece)
    else:
        yield whole


def _name(line: Line, answer: Answer) -> sp.Expr:
    name = line.name
    return name.moved(answer.running[X]) if isinstance(name, Of) and name.at == X and answer.pieces else name


def _filled(part: Blank, result: Result, solution: Solution, formulas: bool) -> Blank:
    answer, form, problem = result._answer, result._question.form, solution.problem
    assert part.formula is not None
    valued = with_values(part.formula, solution._work)
    is_exact = not (part.formula.has(Approximate, sp.Float, sp.Piecewise, sp.Sum) or answer.from_values)
    by_formula = replace(part, formula=part.formula.xreplace(answer.running))
    if formulas and form != "value" and is_exact and not part.formula.is_number:
        return by_formula
    if valued.is_number and (form != "formula" or part.formula.is_number):
        unit = unit_for(answer.unit, float(_decimal(valued)), problem.is_customary) if answer.unit else Unit()
        return replace(part, formula=None, number=_decimal(valued / unit.factor), unit=unit, conditions=())
    if not (form == "value" or answer.from_values or part.formula.has(sp.Piecewise)):
        number, factor = sp.factor_terms(part.formula).as_independent(
            *part.formula.free_symbols, as_Add=False
        )
        if not factor.has(sp.Add, sp.Function):
            return replace(part, formula=None, number=_decimal(number), factor=factor)
    missing = sorted(symbol.name for symbol in valued.free_symbols if symbol in problem.roles)
    if formulas and not is_exact:
        raise Unfit(Phrase("unfit.inexact", symbols=missing or Phrase("each-symbol")))
    if answer.pieces or form == "formula":
        raise Unfit(Phrase("unfit.formula"))
    raise Unfit(Phrase("unfit.no-value", symbols=missing))


def _decimal(number: sp.Expr) -> Decimal:
    value = Evaluator({})(number)
    return Decimal(mp.nstr(value.number, _DIGITS)).normalize() if value.sign() else Decimal(0)
