"""A root that the count has located, written exactly where that can be done."""

from fractions import Fraction

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import square_root
from rdm_symbolic.algebra.analysis.roots import either_sign, low_degree_roots
from rdm_symbolic.algebra.atoms import ONE, Approximate, mp
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator, Real, Value, evaluate, exactly
from rdm_symbolic.algebra.rational import cancel, coefficients
from rdm_symbolic.mechanics.buckling.equations.characteristic import essential, symbols_of
from rdm_symbolic.mechanics.buckling.members.counting import Point
from rdm_symbolic.mechanics.buckling.members.waves import is_unwieldy


def simple_fraction(number: Real, tolerance: float = 1e-21, largest: int = 360) -> sp.Expr | None:
    found = Fraction(float(number)).limit_denominator(largest)
    close = abs(mp.mpf(found.numerator) / found.denominator - number) <= tolerance * abs(number)
    return sp.Rational(found) if close else None


def recognised(number: Real) -> sp.Expr:
    """A simple fraction, or one of π, if it is that to 21 digits."""
    for unit in (ONE, sp.pi):
        if (found := simple_fraction(number / evaluate(unit))) is not None:
            return found * unit
    return Approximate(number)


def vanishes(part: sp.Expr, variable: sp.Expr, number: Real, point: Point, slack: float = 1e-20) -> bool:
    values = [Evaluator(point).at(part, variable, number * (1 + k * mp.mpf(slack))) for k in (-1, 1)]
    return values[0].number * values[1].number <= 0 or values[0].agrees(Value(0, 0), slack**2)


def polished(part: sp.Expr, variable: sp.Expr, number: Real, point: Point, slack: float = 1e-20) -> Real:
    """By Newton's method, which may not take it further than it was uncertain."""
    evaluator, found, step = Evaluator(point), number, number * mp.mpf(10) ** -30
    for _ in range(4):
        here, there = (evaluator.at(part, variable, found + k * step).number for k in (0, 1))
        found -= here * step / (there - here) if there != here else 0
    return found if abs(found - number) <= slack * number else number


def by_radicals(part: sp.Expr, variable: sp.Expr, facts: Facts) -> list[sp.Expr] | None:
    """The roots, of either sign, of a polynomial of degree 1 or 2."""
    powers = coefficients(part, variable)
    if powers is None or len(powers) > 3:
        return None
    return low_degree_roots(powers, lambda square: either_sign(square_root(square, facts)))


def rates(part: sp.Expr, variable: sp.Expr) -> list[sp.Expr]:
    """Those of the angles that are proportional to the variable."""
    angles = sp.ordered({w.args[0] for w in part.atoms(sp.sin, sp.cos) if w.has(variable)})
    return [rate for angle in angles if not (rate := cancel(angle / variable)).has(variable)]


def own_rate(part: sp.Expr, variable: sp.Expr, facts: Facts) -> sp.Expr | None:
    """What the variable must be multiplied by for the factor to hold no other symbol."""
    for rate in (ONE, *rates(part, variable)):
        if symbols_of(essential([(part.xreplace({variable: variable / rate}), 1)], variable, facts)) == {
            variable
        }:
            return rate
    return None


def closed_form(
    part: sp.Expr, variable: sp.Expr, number: Real, point: Point, facts: Facts, slack: float = 1e-20
) -> sp.Expr:
    """Of a root of a factor that has an `own_rate`."""
    number = polished(part, variable, number, point, slack)
    squared = part.xreplace({variable: sp.sqrt(variable)})
    roots = by_radicals(part, variable, facts) or [
        sp.sqrt(r) for r in by_radicals(squared, variable, facts) or ()
    ]
    for root in roots:
        is_neat = root.is_Rational or (root.is_real and not is_unwieldy(root**2))
        if is_neat and exactly(evaluate(root, point)).agrees(exactly(number), slack):
            return root
    rate = own_rate(part, variable, facts)
    assert rate is not None
    for other in rates(part, variable):
        turns = simple_fraction(number * evaluate(other, point) / mp.pi, largest=24)
        if turns is not None and not other.has(Approximate) and cancel(other / rate).is_number:
            return turns * sp.pi / other
    return Approximate(number * evaluate(rate, point)) / rate
