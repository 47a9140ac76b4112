"""The quick constructors and the polynomial shortcuts give what SymPy's own give."""

import random

import pytest
import sympy as sp

from rdm_symbolic.algebra import assembly
from rdm_symbolic.algebra.atoms import Approximate, Named, X, mp
from rdm_symbolic.algebra.facts import Along, Facts
from rdm_symbolic.algebra.rational import Field
from rdm_symbolic.algebra.tidy import tidy
from rdm_symbolic.algebra.written import Bracket, Sum, plain
from rdm_symbolic.derivation.labels import Of, Piece

a, b, L = sp.symbols("a b L", positive=True)
INERT = [a, b, L, X, Named("Y_A", real=True), sp.Dummy("t"), Of("M"), Of("M", a, Piece(a, L))]
OTHERS = [sp.pi, sp.sqrt(2), sp.sqrt(a), sp.sin(X), sp.exp(a), Bracket(X, a, 2), Sum(a, b), 1 + sp.sqrt(3)]


def formula(chance, depth, leaves):
    if depth == 0:
        number = sp.Rational(chance.randint(-3, 3), chance.randint(1, 3))
        return chance.choice([number, *chance.sample(leaves, 2)])
    parts = [formula(chance, chance.randrange(depth), leaves) for _ in range(chance.randint(2, 3))]
    power = parts[0] ** chance.choice([-2, -1, 2, 3]) if parts[0] != 0 else parts[1]
    return chance.choice([sp.Add(*parts), sp.Mul(*parts), power])


@pytest.mark.parametrize("leaves", [INERT[:4], INERT, INERT + OTHERS])
def test_sums_products_and_powers(leaves):
    chance = random.Random(len(leaves))
    for _ in range(300):
        parts = [formula(chance, chance.randint(0, 2), leaves) for _ in range(chance.randint(2, 4))]
        first, second, power = *parts[:2], chance.choice([-2, -1, 0, 2])
        assert assembly.added(parts) == sp.Add(*parts)
        assert assembly.multiplied(parts) == sp.Mul(*parts)
        assert assembly.minus(first, second) == first - second
        assert assembly.raised(first, power) == first**power
        if not first.has(Sum, Bracket):
            assert sp.cancel(assembly.derivative(first, X) - first.diff(X)) == 0
        assert assembly.replaced(first, {a: second}) == first.xreplace({a: second})


@pytest.mark.parametrize("leaves", [INERT, INERT[:3] + OTHERS[:4]])
def test_polynomials(leaves):
    chance = random.Random(1)
    for _ in range(100):
        factors = [
            sp.Add(*chance.sample([*leaves, -2 * a, sp.S.Half, 1], 3)) for _ in range(chance.randint(1, 3))
        ]
        field = Field(factors)
        assert field.expression(field.ratio(sp.Mul(*factors))) == sp.expand(sp.Mul(*factors))


def test_integrals_and_cases():
    assert assembly.integral(a * X, X, a, L) == sp.Integral(a * X, (X, a, L))
    assert assembly.by_stretches([X, a, L], X, [a, b]) == sp.Piecewise(
        (X, sp.Le(X, a)), (a, sp.Le(X, b)), (L, True), evaluate=False
    )


def test_a_sign_along_a_stretch_is_that_of_every_point():
    chance, facts, decided = random.Random(2), Facts().assuming(L - a), 0
    for _ in range(150):
        expr = sum(
            chance.randint(-3, 3) * chance.choice([a, L, X]) * chance.choice([a, L, X]) for _ in range(3)
        )
        field = Field([expr])
        if sign := Along(facts, a, L).sign_of(field, field.ratio(expr).top):
            decided += 1
            for _ in range(10):
                low, middle, high = sorted(chance.lognormvariate(0, 2) for _ in range(3))
                assert sign * expr.xreplace({a: low, X: middle, L: high}) > 0
    assert decided > 60


def test_an_unknown_may_stand_both_alone_and_under_a_root():
    y = Named("y", real=True)
    expr = y + y * sp.sqrt(a**2 - y**2) + sp.asin(y / a)
    assert sp.expand(plain(tidy(expr, Facts())) - expr) == 0


def test_approximate_terms_that_cancel_leave_the_rest():
    third, twice = Approximate(mp.mpf(1) / 3), Approximate(mp.mpf(2) / 3)
    assert tidy(L * (2 * third * X - twice * X), Facts()) == 0
    assert plain(tidy(L * (2 * third * X - twice * X + 5), Facts())) == 5 * L
