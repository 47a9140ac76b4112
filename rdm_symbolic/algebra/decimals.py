"""Linear algebra on decimals of 60 digits, for the systems of numbers whose exact solution would be too long.

A sum that cancels to 40 digits is zero. That tells the rank of a system, and keeps a zero by symmetry a true zero.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from decimal import Decimal, localcontext
from functools import lru_cache

import sympy as sp

from rdm_symbolic.algebra.assembly import added, multiplied
from rdm_symbolic.algebra.atoms import DIGITS, ONE, Approximate, X, mp
from rdm_symbolic.algebra.numeric import Evaluator, Value
from rdm_symbolic.budget import check_time

Form = dict[sp.Expr, Decimal]  # the weight of each unknown, or product of symbols; that of 1 is the constant
_CANCELLED = Decimal("1e-40")
_SOUND_PIVOT = Decimal("1e-3")  # of the largest in its column
_SHORT = 9  # a number with no more significant digits than this is written exactly


def in_decimals() -> AbstractContextManager[object]:
    """All that follows is to be called inside this."""
    return localcontext(prec=DIGITS)


def decimal(value: Value) -> Decimal:
    return Decimal(mp.nstr(value.number, DIGITS)) if value.sign() else Decimal(0)


@lru_cache(maxsize=20_000)
def number(expr: sp.Expr) -> Decimal:
    return Decimal(expr.p) / expr.q if expr.is_Rational else decimal(Evaluator({})(expr))


def by_symbols(expr: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """What multiplies each product of symbols: a number, or a function of `X`."""
    symbols = expr.free_symbols - {X}
    if not symbols:
        return {ONE: expr}
    found: dict[sp.Expr, list[sp.Expr]] = {}
    for term in (one for whole in sp.Add.make_args(expr) for one in sp.Add.make_args(_opened(whole))):
        weight, key = term.as_independent(*symbols, as_Add=False)
        found.setdefault(key, []).append(weight)
    return {key: added(weights) for key, weights in found.items()}


def _opened(term: sp.Expr) -> sp.Expr:
    return sp.expand_mul(term) if any(part.is_Add and part.free_symbols for part in term.args) else term


def form_of(expr: sp.Expr) -> Form:
    return {key: value for key, weight in by_symbols(expr).items() if (value := number(weight))}


def written(form: Form) -> sp.Expr:
    def one(weight: Decimal) -> sp.Expr:
        short = Decimal(f"{weight:.{_SHORT - 1}e}")
        is_short = abs(short - weight) <= _CANCELLED * abs(weight)
        return sp.Rational(*short.as_integer_ratio()) if is_short else Approximate(str(weight))

    return added([multiplied([one(weight), key]) for key, weight in form.items()])


def add_to(total: Form, form: Mapping[sp.Expr, Decimal], times: Decimal) -> None:
    for key, weight in form.items() if times else ():
        term = weight * times
        new = total.get(key, 0) + term
        if abs(new) > _CANCELLED * abs(term):
            total[key] = new
        else:
            total.pop(key, None)


def combined(terms: Iterable[tuple[Decimal, Form]]) -> Form:
    total: Form = {}
    for times, form in terms:
        add_to(total, form, times)
    return total


def filled(form: Form, values: Mapping[sp.Expr, Form]) -> Form:
    """With the unknowns that have a value replaced."""
    return combined((weight, values.get(key, {key: Decimal(1)})) for key, weight in form.items())


def solved(equations: Iterable[Form], unknowns: Sequence[sp.Expr]) -> tuple[dict[sp.Expr, Form], list[Form]]:
    """Each unknown that `equations = 0` fix, in terms of the later ones that they leave free; then what is left."""
    pending, values = [dict(row) for row in equations if row], dict[sp.Expr, Form]()
    for unknown in unknowns:
        check_time()
        holding = [row for row in pending if unknown in row]
        if not holding:
            continue
        least = _SOUND_PIVOT * max(abs(row[unknown]) for row in holding)
        pivot = min((row for row in holding if abs(row[unknown]) >= least), key=len)
        pending, lead = [row for row in pending if row is not pivot], pivot.pop(unknown)
        values[unknown] = {key: -weight / lead for key, weight in pivot.items()}
        for row in (row for row in holding if row is not pivot):
            add_to(row, values[unknown], row.pop(unknown))
    done: dict[sp.Expr, Form] = {}
    for unknown in reversed(values):
        done[unknown] = filled(values[unknown], done)
    return done, [row for row in pending if row]
