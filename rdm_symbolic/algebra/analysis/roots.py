"""The zeros of a function strictly inside an interval."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cmp_to_key
from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical, square_root
from rdm_symbolic.algebra.atoms import DIGITS, ONE, Approximate, X, mp
from rdm_symbolic.algebra.facts import Along, Facts
from rdm_symbolic.algebra.numeric import NOISE, Evaluator, NotEvaluable, Real, Value, evaluate
from rdm_symbolic.algebra.rational import cancel, coefficients, collect, factors, indeterminates, is_zero
from rdm_symbolic.algebra.written import Product, Sum, size
from rdm_symbolic.errors import InputError, beyond_limit, refusal

_SCAN_STEPS = 240
_LONGEST_SURD = 22


class NoClosedForm(InputError):
    """A zero depends on several symbols and has no formula."""

    def __init__(self, equation: sp.Expr) -> None:
        self.symbols = equation.free_symbols - {X}
        names = ", ".join(sorted(symbol.name for symbol in self.symbols))
        super().__init__(*refusal("place-extremum-no-closed", names=names))


def zeros(expr: sp.Expr, lower: sp.Expr, upper: sp.Expr, facts: Facts) -> list[sp.Expr]:
    """In increasing order. Zeros of a transcendental function are those where it changes sign."""
    inside = Along(facts, lower, upper)
    found: list[sp.Expr] = []
    parts = _moving_factors(unaliased := facts.unaliased(expr))
    if unaliased != expr and len(lettered := _moving_factors(expr)) == len(parts):
        parts = lettered if all(map(_is_linear, lettered)) else parts  # such roots can keep E and I
    for part in parts:
        if _is_linear(part) or inside.sign(part) is None:
            found += _zeros_of_factor(part, lower, upper, facts)

    def compare(first: sp.Expr, second: sp.Expr) -> int:
        return facts.decide(first - second)

    return sorted(set(found), key=cmp_to_key(compare))


def _moving_factors(expr: sp.Expr) -> list[sp.Expr]:
    return [part for part, power in factors(expr)[1] if power > 0 and part.has(X)]


def _is_linear(part: sp.Expr) -> bool:
    return len(coefficients(part, X) or ()) == 2


def _zeros_of_factor(part: sp.Expr, lower: sp.Expr, upper: sp.Expr, facts: Facts) -> list[sp.Expr]:
    polynomial = coefficients(part, X)
    candidates = _by_radicals(polynomial, facts) if polynomial else None
    if candidates is not None:
        kept = [root for root in candidates if _is_inside(root, lower, upper, facts)]
        return [_readable(root) for root in kept]
    t = sp.Dummy("t", positive=True)
    reduced = canonical(part.xreplace({X: lower + t * (upper - lower)}), facts)
    moving = sp.Mul(*(factor for factor, power in factors(reduced)[1] if power > 0 and factor.has(t)))
    if moving.free_symbols - {t}:
        raise NoClosedForm(moving.xreplace({t: X}))
    return [lower + root * (upper - lower) for root in _numeric_zeros(moving, t)]


def _readable(root: sp.Expr) -> sp.Expr:
    """Surds of long numbers tell nothing that a decimal does not."""
    surds = [power.base for power in root.atoms(sp.Pow) if not power.exp.is_Integer]
    if root.is_number and any(
        size(surd) > _LONGEST_SURD or (surd.is_Integer and surd > 10**6) for surd in surds
    ):
        return Approximate(Evaluator({})(root).number)
    return root


def _is_inside(root: sp.Expr, lower: sp.Expr, upper: sp.Expr, facts: Facts) -> bool:
    gaps = (root - lower, upper - root)
    return all(facts.sign(gap) not in (0, -1) for gap in gaps) and all(facts.decide(gap) == 1 for gap in gaps)


def low_degree_roots(
    polynomial: Sequence[sp.Expr], square_roots: Callable[[sp.Expr], Iterable[sp.Expr]]
) -> list[sp.Expr]:
    """Those of a polynomial of degree 1 or 2, given from its constant up; of any other, none.

    `square_roots` gives those of the reduced discriminant, and so decides whether it has any.
    """
    if len(polynomial) == 2:
        return [cancel(-polynomial[0] / polynomial[1])]
    if len(polynomial) != 3:
        return []
    c, b, a = polynomial
    middle = cancel(-b / (2 * a))
    return [middle + offset for offset in square_roots(middle**2 - c / a)]


def either_sign(root: sp.Expr) -> list[sp.Expr]:
    return [-root, root]


def _by_radicals(polynomial: list[sp.Expr], facts: Facts) -> list[sp.Expr] | None:
    """The real roots of a linear, quadratic or (once shifted) biquadratic polynomial."""
    if len(polynomial) in (2, 3):
        return low_degree_roots(polynomial, lambda square: _square_roots(square, facts))
    if len(polynomial) == 5:
        middle = cancel(-polynomial[3] / (4 * polynomial[4]))
        shifted = coefficients(sp.Add(*(c * (X + middle) ** n for n, c in enumerate(polynomial))), X)
        if shifted and is_zero(shifted[1]):
            squares = _by_radicals(shifted[::2], facts) or []
            return [middle + offset for square in squares for offset in _square_roots(square, facts)]
    return None


def _square_roots(square: sp.Expr, facts: Facts) -> list[sp.Expr]:
    sign = facts.decide(square)
    if sign <= 0:
        return [sp.S.Zero] if sign == 0 else []
    return either_sign(square_root(square, facts))


def _numeric_zeros(expr: sp.Expr, t: sp.Expr) -> list[sp.Expr]:
    """Zeros in (0, 1) of a function of `t` alone."""
    polynomial = coefficients(expr, t)
    if polynomial and all(c.is_Rational for c in polynomial):
        exact = sp.Poly(polynomial[::-1], t).sqf_part()
        intervals = [bounds for bounds, _ in exact.intervals(inf=0, sup=1, eps=sp.Rational(1, 10**6))]
        expr = exact.as_expr()
    else:
        waves = [abs(sp.diff(wave.args[0], t)) for wave in expr.atoms(sp.sin, sp.cos)]
        steps = _SCAN_STEPS + 24 * int(max((wave for wave in waves if wave.is_number), default=0))
        margin = sp.Rational(1, 10**9)
        intervals = list(pairwise([margin, *(sp.Rational(n, steps) for n in range(1, steps)), ONE - margin]))
    function, found = _compiled(expr, t), []
    signs = {end: function(evaluate(end)).sign() for bounds in intervals for end in bounds}
    for start, end in intervals:
        if signs[end] == 0 and start != 0 and end < 1 - sp.Rational(1, 10**6):
            found.append(end)
        elif signs[start] * signs[end] < 0:
            root = _bisect(function, evaluate(start), evaluate(end), signs[start])
            found.append(as_fraction(root) or Approximate(root))
    return found


def as_fraction(number: Real) -> sp.Expr | None:
    """The simple fraction that it is, up to the noise."""
    guess = sp.Rational(Fraction(float(number)).limit_denominator(1000))
    return guess if abs(evaluate(guess) - number) < NOISE else None


def _compiled(expr: sp.Expr, t: sp.Expr) -> Callable[[Real], Value]:
    """With its constant coefficients worked out once."""
    groups = collect(expr, [atom for atom in indeterminates(expr) if atom.has(t)])
    folded = Sum(*(Product(Approximate(evaluate(weight)), term) for term, weight in groups.items()))
    evaluator = Evaluator({})

    def function(number: Real) -> Value:
        try:
            return evaluator.at(folded, t, number)
        except NotEvaluable:
            raise beyond_limit("function-singular-inside-stretch") from None

    return function


def _bisect(function: Callable[[Real], Value], start: Real, end: Real, before: int) -> Real:
    """False position is tried first: it takes a tenth of the steps."""
    with suppress(ZeroDivisionError):
        root = mp.findroot(
            lambda x: function(x).number, (start, end), solver="anderson", verify=False, maxsteps=20
        )
        if start < root < end and function(root - NOISE).number * function(root + NOISE).number < 0:
            return root
    for _ in range(3 * DIGITS):
        middle = (start + end) / 2
        start, end = (middle, end) if function(middle).number * before > 0 else (start, middle)
    return start
