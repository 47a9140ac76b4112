"""The forms that identities between sines, cosines and exponentials give to one field."""

import random
from collections.abc import Iterator

import sympy as sp
from sympy.simplify.fu import TR8

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable
from rdm_symbolic.algebra.rational import collect, factors, fraction, indeterminates
from rdm_symbolic.algebra.written import rewritten, size

_LONGEST_REWRITTEN = 1_500
_LONGEST_LINEARISED = 200
_ZERO_TESTS = 4


class Sines:
    """A symbol of the same sign for each sine of an expression. The exact algebra writes sin² as 1 − cos²; behind
    these symbols a formula keeps the form it has."""

    def __init__(self, expr: sp.Expr, facts: Facts) -> None:
        self.stand_ins, self._back = {}, {}
        for rank, sine in enumerate(sp.ordered(expr.atoms(sp.sin))):
            sign = facts.sign(sine)
            symbol = (
                sp.Symbol(f"sine {rank}", positive=True) if sign else sp.Symbol(f"sine {rank}", real=True)
            )
            self.stand_ins[sine], self._back[symbol] = (sign or 1) * symbol, (sign or 1) * sine

    def hidden(self, expr: sp.Expr) -> sp.Expr:
        return expr.xreplace(self.stand_ins)

    def restored(self, expr: sp.Expr) -> sp.Expr:
        return rewritten(expr, self._back)


def forms(expr: sp.Expr, facts: Facts) -> Iterator[sp.Expr]:
    """The first is the expression as it came, or zero."""
    functions = [atom for atom in indeterminates(expr) if atom.args and not atom.is_Pow]
    has_exponents = any(not power.exp.is_number for power in expr.atoms(sp.Pow))
    expr = sp.expand_power_exp(expr) if has_exponents else expr
    if (functions or has_exponents) and _vanishes(expr, facts):
        yield ZERO
        return
    yield expr
    if not expr.has(sp.sin, sp.cos, sp.tan) or expr.has(sp.acos) or size(expr) > _LONGEST_REWRITTEN:
        return
    expr = expr.replace(sp.tan, lambda angle: sp.sin(angle) / sp.cos(angle))
    for start in dict.fromkeys([expr, sp.expand_trig(expr)]):
        angles = list(sp.ordered({wave.args[0] for wave in start.atoms(sp.sin, sp.cos)}))
        sines = {sp.sin(angle): sp.Symbol(f"sine {rank}", real=True) for rank, angle in enumerate(angles)}
        top, bottom = fraction(start.xreplace(sines))
        pairs = [(sines[sp.sin(angle)], sp.cos(angle)) for angle in angles]
        for squares in (pairs, [pair[::-1] for pair in pairs]):
            reduced = _without_squares(top, squares) / _without_squares(bottom, squares)
            yield _paired(reduced, squares).xreplace({symbol: sine for sine, symbol in sines.items()})
    if size(expr) < _LONGEST_LINEARISED and any(wave.args[0].is_Mul for wave in expr.atoms(sp.sin, sp.cos)):
        top, bottom = fraction(expr)
        yield TR8(top) / bottom  # a field given with cos 2θ keeps its multiple angles


def _vanishes(expr: sp.Expr, facts: Facts) -> bool:
    """An analytic function that is zero to 40 digits at random points is zero, whatever identity makes it so."""
    if expr.has(sp.Abs, sp.Piecewise, sp.asin, sp.acos, sp.atan) or any(
        not (power.exp.is_Integer or power.base.is_positive) for power in expr.atoms(sp.Pow)
    ):
        return False
    chance = random.Random(0)
    try:
        points = (facts.sample(expr.free_symbols, chance) for _ in range(_ZERO_TESTS))
        return all(point is not None and _is_cancellation(expr, Evaluator(point)) for point in points)
    except NotEvaluable:
        return False


def _is_cancellation(expr: sp.Expr, evaluator: Evaluator) -> bool:
    """Zero, and not merely small because one of its functions is."""
    return evaluator(expr).sign() == 0 and all(evaluator(f).sign() for f in expr.atoms(sp.Function))


def _without_squares(polynomial: sp.Expr, pairs: list[tuple[sp.Expr, sp.Expr]]) -> sp.Expr:
    """In each pair, the square of the first is written as 1 less that of the second."""
    for dropped, kept in pairs:
        terms = []
        for monomial, weight in collect(polynomial, [dropped]).items():
            squares, odd = divmod(0 if monomial == 1 else int(monomial.as_base_exp()[1]), 2)
            terms.append(weight * dropped**odd * (1 - kept**2) ** squares)
        polynomial = sp.Add(*terms)
    return polynomial


def _paired(expr: sp.Expr, pairs: list[tuple[sp.Expr, sp.Expr]]) -> sp.Expr:
    """With that square put back where it is a factor of the whole."""
    number, parts = factors(expr)
    powers = dict(parts)
    for dropped, kept in pairs:
        below, above = powers.get(kept - 1, 0), powers.get(kept + 1, 0)
        if below * above > 0:
            common = min(below, above, key=abs)
            powers[kept - 1], powers[kept + 1] = below - common, above - common
            number *= (-(dropped**2)) ** common
    return sp.Mul(number, *(part**power for part, power in powers.items()))
