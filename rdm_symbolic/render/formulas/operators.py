"""What is more than arithmetic, as boxes: functions, derivatives, integrals, relations, cases."""

from collections import Counter

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.written import (
    Between,
    Bracket,
    Partial,
    Product,
    Sum,
)
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured, Of, Plugged
from rdm_symbolic.render.formulas import matrices, numbers
from rdm_symbolic.render.formulas.arithmetic import factor_box
from rdm_symbolic.render.formulas.boxes import (
    Box,
    Cases,
    Fence,
    Fraction,
    Script,
    Sign,
    Upright,
    flattened,
    row,
)
from rdm_symbolic.render.formulas.naming import name_box, point_box
from rdm_symbolic.render.formulas.printing import Printing

_RELATIONS = {
    "==": Sign.EQUAL,
    "!=": Sign.UNEQUAL,
    "<": Sign.LESS,
    ">": Sign.GREATER,
    "<=": Sign.AT_MOST,
    ">=": Sign.AT_LEAST,
}
_FUNCTION_NAMES = {
    "log": "ln",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "Max": "max",
    "Min": "min",
}
WORDS = {"fr": ("si ", "sinon", " et ", "sur ", " ou "), "en": ("if ", "otherwise", " and ", "on ", " or ")}


def special_box(show: Printing, expr: sp.Basic) -> Box:
    match expr:
        case Of():
            return _label(show, expr)
        case Abridged():
            return show(expr.args[1])
        case Measured():
            return show.measured(expr.args[0], expr.unit)
        case Plugged():
            return show.plugged(expr.args[0])
        case Bracket(args=(variable, start, power)):
            return Script(
                Fence(flattened(show(Sum(variable, *_negated(start)))), "⟨⟩"),
                above=show.small(power),
            )
        case Between(args=(primitive, _, lower, upper)):
            return Script(Fence(show(primitive), "[]"), show.small(lower), show.small(upper))
        case Partial(args=(function, *symbols)):
            return _partial(show, function, symbols)
        case sp.Determinant(args=(matrix,)):
            return matrices.grid(matrix, show, "||")
        case sp.Sum(function=term, limits=((sp.Tuple(args=(index, first, last))),)):
            start = row(show(index), Sign.EQUAL, show.small(first))
            return row(Script(Sign.SUM, start, show.small(last)), factor_box(show, term))
        case sp.Integral():
            return _integral(show, expr)
        case sp.Piecewise():
            return Cases(tuple((show(piece.expr), _condition(show, piece.cond)) for piece in expr.args))
        case sp.Abs():
            return Fence(show(expr.args[0]), "||")
        case sp.Eq() if show(expr.lhs) == show(expr.rhs):
            return show(expr.lhs)
        case sp.core.relational.Relational() if expr.lhs == 0 != expr.rhs and expr.rel_op == ">=":
            return row(show(expr.rhs), Sign.AT_MOST, show(expr.lhs))
        case sp.core.relational.Relational():
            return row(show(expr.lhs), _RELATIONS[expr.rel_op], show(expr.rhs))
        case sp.And() | sp.Or():
            word = Upright(WORDS[show.lang][2 if isinstance(expr, sp.And) else 4], True)
            return row(*[box for arg in expr.args for box in (word, show(arg))][1:])
    name = type(expr).__name__
    if name == "log" and expr.args[0].is_Integer:
        return row(Upright("ln"), Sign.THIN, show(expr.args[0]))
    arguments = [box for arg in expr.args for box in (Sign.COMMA, Sign.THIN, show(arg))][2:]
    return row(Upright(_FUNCTION_NAMES.get(name, name)), Fence(row(*arguments)))


def _partial(show: Printing, function: sp.Expr, symbols: list[sp.Expr]) -> Box:
    order = len(symbols)
    mark = Script(Sign.PARTIAL, above=numbers.integer(order)) if order > 1 else Sign.PARTIAL
    with show.with_values(False):
        below = row(*(box for s, n in Counter(symbols).items() for box in (Sign.PARTIAL, show(s**n))))
        inner = show(function)
    if function.is_Atom and not function.is_number:
        return Fraction(row(mark, inner), below)
    return row(Fraction(mark, below), Fence(inner))


def _condition(show: Printing, condition: sp.Basic) -> Box:
    when, otherwise, *_ = WORDS[show.lang]
    return (
        Upright(otherwise, True)
        if condition == sp.true
        else row(Upright(when, True), flattened(show(condition)))
    )


def _label(show: Printing, label: Of) -> Box:
    at = label.piece.coordinate if label.piece and label.at == X else label.at
    if label.label.by:  # a derivative for a force is written without its place
        return name_box(label.function)
    argument = Fence(point_box(label.point) if label.point else show.small(at))
    if label.order and label.at == X and label.function[0] not in "vw":
        d: Box = Upright("d")
        variable = show(at)
        if label.order > 1:
            d, variable = (Script(box, above=show(sp.Integer(label.order))) for box in (d, variable))
        return Fraction(row(d, name_box(label.function)), row(Upright("d"), variable))
    return row(name_box(label.function, label.order), argument)


def _integral(show: Printing, integral: sp.Integral) -> Box:
    signs = [
        Script(Sign.INTEGRAL, *map(show.small, bounds)) if bounds else Sign.INTEGRAL
        for _, *bounds in integral.limits[::-1]
    ]
    elements = [box for variable, *_ in integral.limits for box in (Sign.THIN, Upright("d"), show(variable))]
    return row(*signs, *([] if integral.function == 1 else [factor_box(show, integral.function)]), *elements)


def _negated(start: sp.Expr) -> list[sp.Expr]:
    if start == 0:
        return []
    return [Product(sp.S.NegativeOne, start)] if start.is_Add else [-start]
