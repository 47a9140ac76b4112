"""The one printer: an expression as boxes, the way a teacher writes it."""

from collections import Counter

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate, X
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.written import (
    Between,
    Bracket,
    Partial,
    Product,
    Sum,
    Times,
    factors_of,
    is_negative,
    plain,
    product,
)
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured, Of, Plugged
from rdm_symbolic.model.continuum import Continuum
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.render import matrices, numbers
from rdm_symbolic.render.boxes import (
    Accent,
    Box,
    Cases,
    Fence,
    Fraction,
    Grid,
    Letter,
    Root,
    Script,
    Sign,
    Upright,
    flattened,
    is_sum,
    is_tall,
    parts,
    row,
)
from rdm_symbolic.render.naming import name_box, point_box
from rdm_symbolic.render.ordering import Ordering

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
_WORDS = {"fr": ("si ", "sinon", " et ", "sur ", " ou "), "en": ("if ", "otherwise", " and ", "on ", " or ")}
_LONGEST_FRACTION = 10**13


class Printer:
    def __init__(self, problem: Problem, lang: str) -> None:
        self.problem, self.lang = problem, lang
        self._order = Ordering(problem)
        self._plugging = False
        self.running: sp.Expr = X  # what the page writes for x
        structure = problem.structure
        data = [c for point in structure.points for c in point.position] + [
            load.value for load in structure.point_loads
        ]
        data += [value for load in structure.line_loads for value in load.law]
        data += [length for member in structure.members for length in member.section.sizes.values()]
        data += problem.subject.data if problem.subject else ()
        self.decimals = any(d.is_Rational and d != 0 and (problem.has_units or d.q > 1) for d in data)
        self.decimals |= isinstance(problem.subject, Continuum) and problem.subject.in_decimals

    def __call__(self, expr: sp.Basic) -> Box:
        if isinstance(expr, sp.Transpose):
            return Script(self(expr.arg), above=Letter("T"))
        if expr.is_Matrix:
            return matrices.grid(expr, self)
        if expr is sp.oo:
            return Sign.INFINITY
        if isinstance(expr, Approximate) or expr.is_Float:
            return numbers.decimal(expr, self.lang, numbers.RESULT_DIGITS)
        if expr.is_Rational:
            return self._product(expr)
        if expr is sp.pi:
            return Letter("π")
        if expr is sp.E:
            return Upright("e")
        if expr.is_Symbol:
            return (
                self.given(expr)
                if self._plugging and expr in self.problem.given
                else name_box((self.running if expr == X else expr).name)
            )
        if isinstance(expr, sp.Add | Sum):
            return self._sum(expr)
        if _is_negative_integral(expr):
            return self._product(expr)
        if isinstance(expr, Times):
            return self._times(expr)
        if isinstance(expr, sp.Mul | Product) or (expr.is_Pow and expr.exp.could_extract_minus_sign()):
            return self._product(expr)
        return self._power(expr) if expr.is_Pow else self._special(expr)

    def _special(self, expr: sp.Basic) -> Box:
        match expr:
            case Of():
                return self._label(expr)
            case Abridged():
                return self(expr.args[1])
            case Measured():
                return self.measured(expr.args[0], expr.unit)
            case Plugged():
                return self.plugged(expr.args[0])
            case Bracket(args=(variable, start, power)):
                return Script(
                    Fence(flattened(self(Sum(variable, *self._negated(start)))), "⟨⟩"),
                    above=self._small(power),
                )
            case Between(args=(primitive, _, lower, upper)):
                return Script(Fence(self(primitive), "[]"), self._small(lower), self._small(upper))
            case Partial(args=(function, *symbols)):
                return self._partial(function, symbols)
            case sp.Determinant(args=(matrix,)):
                return matrices.grid(matrix, self, "||")
            case sp.Sum(function=term, limits=((sp.Tuple(args=(index, first, last))),)):
                start = row(self(index), Sign.EQUAL, self._small(first))
                return row(Script(Sign.SUM, start, self._small(last)), self._factor(term))
            case sp.Integral():
                return self._integral(expr)
            case sp.Piecewise():
                return Cases(tuple((self(piece.expr), self.condition(piece.cond)) for piece in expr.args))
            case sp.Abs():
                return Fence(self(expr.args[0]), "||")
            case sp.Eq() if self(expr.lhs) == self(expr.rhs):
                return self(expr.lhs)
            case sp.core.relational.Relational() if expr.lhs == 0 != expr.rhs and expr.rel_op == ">=":
                return row(self(expr.rhs), Sign.AT_MOST, self(expr.lhs))
            case sp.core.relational.Relational():
                return row(self(expr.lhs), _RELATIONS[expr.rel_op], self(expr.rhs))
            case sp.And() | sp.Or():
                word = Upright(_WORDS[self.lang][2 if isinstance(expr, sp.And) else 4], True)
                return row(*[box for arg in expr.args for box in (word, self(arg))][1:])
        name = type(expr).__name__
        if name == "log" and expr.args[0].is_Integer:
            return row(Upright("ln"), Sign.THIN, self(expr.args[0]))
        arguments = [box for arg in expr.args for box in (Sign.COMMA, Sign.THIN, self(arg))][2:]
        return row(Upright(_FUNCTION_NAMES.get(name, name)), Fence(row(*arguments)))

    def _partial(self, function: sp.Expr, symbols: list[sp.Expr]) -> Box:
        order = len(symbols)
        mark = Script(Sign.PARTIAL, above=numbers.integer(order)) if order > 1 else Sign.PARTIAL
        saved, self._plugging = self._plugging, False
        below = row(*(box for s, n in Counter(symbols).items() for box in (Sign.PARTIAL, self(s**n))))
        inner, self._plugging = self(function), saved
        if function.is_Atom and not function.is_number:
            return Fraction(row(mark, inner), below)
        return row(Fraction(mark, below), Fence(inner))

    def condition(self, condition: sp.Basic) -> Box:
        when, otherwise, *_ = _WORDS[self.lang]
        return (
            Upright(otherwise, True)
            if condition == sp.true
            else row(Upright(when, True), flattened(self(condition)))
        )

    def on_stretch(self, name: str) -> Box:
        return row(Upright(_WORDS[self.lang][3], True), point_box(name))

    def _negated(self, start: sp.Expr) -> list[sp.Expr]:
        if start == 0:
            return []
        return [Product(sp.S.NegativeOne, start)] if start.is_Add else [-start]

    def _small(self, expr: sp.Expr) -> Box:
        return flattened(self(expr))

    def measured(self, value: sp.Expr, si: str) -> Box:
        number = plain(value)
        if matrices.is_in_decimals(number, self.problem.has_units):
            return matrices.in_decimals(number, si if self.problem.has_units else "", self.lang)
        if not (self.problem.has_units and number.is_number):
            return self(value)
        if number == 0:
            return Upright("0")
        unit = numbers.unit_for(si, float(evaluate(number)))
        return numbers.with_unit(
            numbers.decimal(number / unit.factor, self.lang, numbers.RESULT_DIGITS, 5), unit
        )

    def is_rounded(self, expr: sp.Expr) -> bool:
        """Whether the last digit printed is not the last there is."""
        number = plain(expr)
        if isinstance(expr, Measured) and (
            (self.problem.has_units and number.is_number)
            or matrices.is_in_decimals(number, self.problem.has_units)
        ):
            values = list(number) if number.is_Matrix else [number]
            return any(numbers.exact_decimal(value, 5) is None for value in values)
        return bool(expr.has(Approximate)) or any(map(self._is_shortened, expr.atoms(sp.Rational)))

    def given(self, symbol: sp.Expr) -> Box:
        """The value of a symbol, in the unit in which it was typed."""
        given = self.problem.given[symbol]
        return numbers.with_unit(numbers.decimal(given.amount, self.lang), given.unit)

    def in_decimals(self, expr: sp.Expr) -> Box:
        """A formula whose numbers come from measured values."""
        saved, self.decimals = self.decimals, self.decimals or self.problem.has_units
        try:
            return self(expr)
        finally:
            self.decimals = saved

    def plugged(self, expr: sp.Expr) -> Box:
        self._plugging = True
        try:
            return self(expr)
        finally:
            self._plugging = False

    def _label(self, label: Of) -> Box:
        at = label.piece.coordinate if label.piece and label.at == X else label.at
        argument = Fence(point_box(label.point) if label.point else self._small(at))
        if label.order and label.at == X and label.function[0] not in "vw":
            d: Box = Upright("d")
            variable = self(label.piece.coordinate if label.piece else X)
            if label.order > 1:
                d, variable = (Script(box, above=self(sp.Integer(label.order))) for box in (d, variable))
            return Fraction(row(d, name_box(label.function)), row(Upright("d"), variable))
        return row(name_box(label.function, label.order), argument)

    def _sum(self, expr: sp.Expr) -> Box:
        items: list[Box] = []
        for term in self._order.terms(expr):
            first, *rest = parts(self(term))
            if items:
                items += [Sign.MINUS] if first is Sign.NEGATIVE else [Sign.PLUS, first]
            else:
                items.append(first)
            items += rest
        return row(*items)

    def _times(self, expr: sp.Expr) -> Box:
        first, *others = map(self, expr.args)
        items = [Fence(first) if is_sum(first) else first]
        for box in others:
            items += [
                Sign.THIN if _is_array(box) else Sign.TIMES,
                Fence(box) if is_sum(box) or parts(box)[0] is Sign.NEGATIVE else box,
            ]
        return row(*items)

    def _is_shortened(self, number: sp.Rational) -> bool:
        """Among measured data, a fraction is kept only while it reads at a glance."""
        plain_enough = number.q <= 384 and len(str(abs(number.p)).rstrip("0")) <= 2
        long = abs(number.p) * number.q > _LONGEST_FRACTION or (self.decimals and not plain_enough)
        return long and numbers.exact_decimal(number) is None

    def _coefficient(self, number: sp.Rational, alone: bool) -> tuple[Box | None, Box | None]:
        """What a positive number puts above the bar and below it."""
        simple = not alone and number.p < 10 and number.q <= 384 and (number.p == 1 or number.q % 3 == 0)
        as_decimal = self.decimals and not simple and numbers.exact_decimal(number) is not None
        if as_decimal or self._is_shortened(number) or abs(number.p) * number.q > _LONGEST_FRACTION:
            return (numbers.decimal(number, self.lang) if alone or number != 1 else None), None
        top = numbers.integer(number.p) if number.p != 1 or alone else None
        return top, numbers.integer(number.q) if number.q != 1 else None

    def _product(self, expr: sp.Expr) -> Box:
        factors = [part for factor in factors_of(expr) for part in _inverted(factor)]
        number = sp.Mul(*(factor for factor in factors if factor.is_Rational))
        others = _under_one_root([factor for factor in factors if not factor.is_Rational])
        below = [f.base**-f.exp for f in others if f.is_Pow and f.exp.could_extract_minus_sign()]
        above = [f for f in others if not (f.is_Pow and f.exp.could_extract_minus_sign())]
        if rough := [factor for factor in above if isinstance(factor, Approximate)]:
            scale, number = rough[0] * abs(number), sp.sign(number * rough[0].evalf())
            above = [Approximate(abs(evaluate(scale))), *(f for f in above if f is not rough[0])]
        lead, trail = self._coefficient(abs(number), alone=not others)
        upper = [(f, self._factor(f)) for f in sorted(above, key=self._order.factor_key)]
        lower = [(f, self._factor(f)) for f in sorted(below, key=self._order.factor_key)]
        sign = [Sign.NEGATIVE] * bool(number < 0)
        if not lower and trail is None:
            return row(*sign, self._juxtaposed(lead, upper, bare=not sign))
        beside = [(f, box) for f, box in upper if is_tall(box) or isinstance(f, Bracket)]
        upper = [entry for entry in upper if entry not in beside]
        fraction = Fraction(self._juxtaposed(lead, upper), self._juxtaposed(trail, lower))
        return row(*sign, self._juxtaposed(fraction, beside))

    def _juxtaposed(self, lead: Box | None, factors: list[tuple[sp.Expr, Box]], bare: bool = True) -> Box:
        if lead is None and len(factors) == 1 and bare and isinstance(factors[0][0], sp.Add | Sum):
            return self(factors[0][0])
        items = [] if lead is None else [lead]
        previous: sp.Expr | None = None
        for factor, box in factors:
            start = parts(box)[0]
            start = start.base if isinstance(start, Script) else start
            is_digit = isinstance(start, Upright) and start.text[0].isdigit()
            if items and (
                is_digit
                or self._plugging
                or isinstance(previous, Measured)
                or isinstance(factor, Measured)
                or (len(items) == 1 and Sign.TIMES in parts(items[0]) and isinstance(start, Fence))
            ):
                items.append(Sign.TIMES)
            elif items and (
                isinstance(start, Upright)
                or (previous is None and isinstance(lead, Upright) and not lead.text.isdigit())
                or isinstance(factor, Of)
                or isinstance(previous, Of | sp.log)
                or isinstance(parts(items[-1])[-1], Root)
            ):
                items.append(Sign.THIN)
            items.append(box)
            previous = factor
        return row(*items) if items else Upright("1")

    def _factor(self, factor: sp.Expr) -> Box:
        box = self(factor)
        return Fence(box) if is_sum(box) or parts(box)[0] is Sign.NEGATIVE else box

    def _power(self, expr: sp.Expr) -> Box:
        base = self(expr.base)
        if expr.exp == sp.S.Half:
            return Root(base)
        exponent = (
            self._small(expr.exp)
            if not expr.exp.is_Rational or expr.exp.q == 1
            else row(numbers.integer(expr.exp.p), Sign.SLASH, numbers.integer(expr.exp.q))
        )
        if isinstance(base, Script) and base.above is None and expr.base.is_Symbol:
            return Script(base.base, base.below, exponent)
        if expr.base.is_Function and isinstance(parts(base)[0], Upright) and expr.exp.is_Integer:
            return row(Script(parts(base)[0], above=exponent), *parts(base)[1:])
        bare = (
            isinstance(base, Letter | Fence)
            or (isinstance(base, Upright) and not self._plugging)
            or isinstance(expr.base, Of)
        )
        *head, last = parts(base) if bare else (Fence(base),)
        return row(*head, Script(last, above=exponent))

    def _integral(self, integral: sp.Integral) -> Box:
        signs = [
            Script(Sign.INTEGRAL, *map(self._small, bounds)) if bounds else Sign.INTEGRAL
            for _, *bounds in integral.limits[::-1]
        ]
        elements = [
            box for variable, *_ in integral.limits for box in (Sign.THIN, Upright("d"), self(variable))
        ]
        return row(*signs, *([] if integral.function == 1 else [self._factor(integral.function)]), *elements)


def _is_array(box: Box) -> bool:
    return isinstance(box.base if isinstance(box, Script) else box, Grid | Accent)


def _is_negative_integral(expr: sp.Basic) -> bool:
    return isinstance(expr, sp.Integral) and is_negative(expr.function)


def _under_one_root(factors: list[sp.Expr]) -> list[sp.Expr]:
    roots = [f for f in factors if f.is_Pow and f.exp.is_Rational and f.exp.q == 2 and f.exp > 0]
    if len(roots) < 2:
        return factors
    outside = [root.base ** (root.exp - sp.S.Half) for root in roots if root.exp > 1]
    merged = sp.Pow(product(*(root.base for root in roots)), sp.S.Half, evaluate=False)
    return [*(factor for factor in factors if factor not in roots), *outside, merged]


def _inverted(factor: sp.Expr) -> list[sp.Expr]:
    """The inverse of a written product is the product of the inverses; a minus sign leaves its integral."""
    if _is_negative_integral(factor):
        return [sp.S.NegativeOne, sp.Integral(product(-1, factor.function), *factor.limits)]
    if factor.is_Pow and factor.exp.is_Integer and type(factor.base) is Product:
        return [part for inner in factors_of(factor.base) for part in _inverted(inner**factor.exp)]
    return [factor]
