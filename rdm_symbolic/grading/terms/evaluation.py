"""The value of a term at a point, to 80 digits. Sizes are bounded, so no input takes long."""

import decimal
from collections.abc import Mapping
from contextlib import AbstractContextManager
from decimal import Decimal

import mpmath

from rdm_symbolic.grading.terms.tree import Term

Point = Mapping[str, Decimal]
ZERO, ONE = Decimal(0), Decimal(1)
EXACT = Decimal("1e-45")  # two exact formulas that agree this closely at random points are one

_DIGITS = 80
_CONTEXT = decimal.Context(prec=_DIGITS, Emax=999, Emin=-999)
_CONTEXT.traps[decimal.Underflow] = True
_NOISE = Decimal("1e-52")  # roots with no closed form are known to 55 digits
_LARGEST_ARGUMENT = 10**6
_mp = mpmath.mp.clone()
_mp.dps = _DIGITS
PI = Decimal(str(+_mp.pi))


class Undefined(ArithmeticError):
    """The term has no finite real value here."""


def precise() -> AbstractContextManager[decimal.Context]:
    """All arithmetic on values runs inside this. It belongs to the thread."""
    return decimal.localcontext(_CONTEXT)


def values(term: Term, point: Point) -> list[Decimal] | None:
    """One for each entry; None where it is undefined."""
    try:
        return [value(entry, point) for entry in term.entries]
    except ArithmeticError:
        return None


def value(term: Term, point: Point) -> Decimal:
    kind, args = term.kind, term.args
    if kind == "name":
        if term.text not in point:
            raise Undefined
        return point[term.text]
    if kind == "product":
        result = ONE
        for factor in args:
            result *= factor.number if factor.kind == "number" else value(factor, point)
        return result
    if kind in ("number", "rounded", "unit"):
        return term.number
    if kind == "inverse":
        return ONE / value(args[0], point)
    if kind == "minus":
        return -value(args[0], point)
    if kind == "pi":
        return PI
    if kind == "cases":
        for formula, condition in zip(args[::2], args[1::2], strict=True):
            if _holds(condition, point):
                return value(formula, point)
        raise Undefined
    numbers = [value(arg, point) for arg in args]
    if kind == "sum":
        return total(numbers)
    if kind == "power":
        return _power(*numbers)
    if kind == "macaulay":
        return _power(*numbers) if numbers[0] > 0 and numbers[1] >= 0 else ZERO
    return _function(kind, numbers)


def total(numbers: list[Decimal]) -> Decimal:
    """A sum, in which what a cancellation leaves of rounding errors is zero."""
    result = sum(numbers, ZERO)
    return result if result and abs(result) > _NOISE * max(map(abs, numbers)) else ZERO


def _holds(condition: Term, point: Point) -> bool:
    if condition.kind != "less":
        return (all if condition.kind == "all" else any)(_holds(part, point) for part in condition.args)
    gap = total([value(condition.args[1], point), -value(condition.args[0], point)])
    return gap > 0 or (gap == 0 and condition.text == "≤")


def _power(base: Decimal, exponent: Decimal) -> Decimal:
    if abs(exponent) > _LARGEST_ARGUMENT or (not base and exponent < 0):
        raise Undefined
    if exponent == exponent.to_integral_value():
        return base**exponent if exponent else ONE
    twice = 2 * exponent
    return base.sqrt() ** twice if twice % 2 in (1, -1) else base**exponent


def _function(name: str, numbers: list[Decimal]) -> Decimal:
    first = numbers[0]
    if name == "sqrt":
        return first.sqrt()
    if name in ("Abs", "Max", "Min", "sign"):
        return {"Abs": abs(first), "Max": max(numbers), "Min": min(numbers), "sign": first.compare(0)}[name]
    if name == "cbrt":
        return _power(abs(first), ONE / 3).copy_sign(first)
    if name in ("tan", "cot"):
        sine, cosine = _function("sin", numbers), _function("cos", numbers)
        return sine / cosine if name == "tan" else cosine / sine
    if name in ("matrix", "row") or (abs(first) > _LARGEST_ARGUMENT and name[0] not in "la"):
        raise Undefined
    found = getattr(_mp, name)(*(_mp.mpf(str(number)) for number in numbers))
    if not isinstance(found, _mp.mpf) or not _mp.isfinite(found):
        raise Undefined
    result = +Decimal(str(found))
    return ZERO if name in ("sin", "cos", "log") and abs(result) < _NOISE * min(abs(first), ONE) else result
