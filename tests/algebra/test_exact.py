import random

import pytest
import sympy as sp

from rdm_symbolic import LimitError
from rdm_symbolic.algebra.analysis.calculus import primitive
from rdm_symbolic.algebra.analysis.extrema import Branch, greatest
from rdm_symbolic.algebra.analysis.roots import zeros
from rdm_symbolic.algebra.atoms import Approximate, X
from rdm_symbolic.algebra.cases import by_cases
from rdm_symbolic.algebra.facts import Contradiction, Facts, Undecided
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.tidy import tidy
from rdm_symbolic.algebra.written import plain

a, b, k, L = sp.symbols("a b k L", positive=True)
M, u, v = sp.symbols("M u v", real=True)
ZERO, ONE = sp.S.Zero, sp.S.One


@pytest.mark.parametrize(
    ("known", "expr", "sign"),
    [
        ([], L - a, None),
        ([L - a], 3 * L - a, 1),
        ([L - a], L - 2 * a, None),
        ([L - a], a**2 - 2 * L * a - 2 * L**2, -1),
        ([], a**2 - a * b + b**2, 1),
        ([L - a, 2 * a - L], a**2 * (3 * L - a) - L**3, None),
        ([L - a - b], L - b, 1),
        ([1 - 2 * k], 1 - k - sp.sqrt((1 - k**2) / 3), 1),
        ([], M, None),
        ([M + a], M + 2 * a, 1),
        ([], sp.sqrt(8) - 2 * sp.sqrt(2), 0),
        ([b - a], sp.log(b / a), 1),
        ([L - a], sp.sin(sp.pi * a / L), 1),
        ([L - a], sp.cos(sp.pi * a / L), None),
    ],
)
def test_signs(known, expr, sign):
    assert Facts().assuming(*known).sign(expr) == sign


def test_a_proved_sign_is_never_contradicted_by_a_sample():
    chance, proved = random.Random(0), 0
    for _ in range(150):
        facts = Facts().assuming(L - a, a - b / chance.randint(1, 3))
        expr = sum(
            chance.randint(-2, 4) * chance.choice([a, b, L]) * chance.choice([a, b, L]) for _ in range(3)
        )
        if sign := facts.sign(expr):
            proved += 1
            for _ in range(30):
                point = {s: chance.lognormvariate(0, 2) for s in (a, b, L)}
                if all(evaluate(known, point) > 0 for known in facts.positive):
                    assert sign * evaluate(expr, point) > 0
    assert proved > 40


def test_contradiction():
    with pytest.raises(Contradiction):
        Facts().assuming(L - a, a - 2 * L)


def test_elimination_leaves_the_last_unknowns_free():
    found = eliminate([u + v - a, 2 * u + 2 * v - 2 * a], [u, v])
    assert (found.solved, found.free, found.leftovers) == ({u: a - v}, (v,), ())
    assert eliminate([u - a, u - b], [u]).leftovers


@pytest.mark.parametrize(
    "integrand",
    [
        (L - X) ** 3,
        X**2 * sp.sin(sp.pi * X / L),
        sp.sin(X / L) ** 2 * X,
        X * sp.exp(-X / L),
        X**3 / (2 * L - X) ** 3,
        X * sp.log(2 - X / L),
        X * sp.sqrt(L - X),
        X**2 / (L**2 + X**2),
        1 / ((X + L) * (X + 2 * L)),
    ],
)
def test_primitives_match_quadrature(integrand):
    found = primitive(integrand, X, Facts().within(X, ZERO, L))
    ends = [evaluate(found, {L: 3, X: end}) for end in (1, 2)]
    assert abs(ends[1] - ends[0] - evaluate(sp.Integral(integrand, (X, 1, 2)), {L: 3})) < 1e-18


def test_an_integral_with_no_closed_form_is_refused():
    with pytest.raises(LimitError, match="no closed form"):
        primitive(sp.sin(X) / (1 + X), X, Facts().within(X, ZERO, ONE))


def test_zeros():
    assert zeros(8 * X**2 - 15 * L * X + 6 * L**2, ZERO, L, Facts())[0].equals(L * (15 - sp.sqrt(33)) / 16)
    assert zeros(sp.cos(sp.pi * X / L), ZERO, L, Facts()) == [L / 2]
    (root,) = zeros(X**3 + X - 1, ZERO, ONE, Facts())
    assert abs(evaluate(root**3 + root - 1)) < 1e-40


def test_a_plateau_gives_its_first_abscissa():
    peak = greatest([Branch(X, ZERO, a), Branch(a, a, 2 * a), Branch(3 * a - X, 2 * a, 3 * a)], Facts())
    assert (peak.best.value, peak.best.place) == (a, a)


def test_an_open_comparison_gives_cases_or_is_refused():
    branches = [Branch(a, ZERO, ONE), Branch(b, ONE, 2 * ONE)]
    with pytest.raises(Undecided, match="assume"):
        greatest(branches, Facts())
    cases = by_cases(lambda facts: greatest(branches, facts).best.value, Facts(), {})
    assert {(case.conditions, case.outcome) for case in cases} == {((a - b,), a), ((b - a,), b)}


def test_sums_of_cubes_and_differences_of_fourth_powers_stay_whole():
    a, b = sp.symbols("a b", positive=True)
    for whole in (a**3 + b**3, a**4 - b**4):
        assert plain(tidy(a / whole, Facts().assuming(a - b))) == a / whole


def test_decimals_are_merged_to_one_for_each_power():
    first, second, third = (Approximate(evaluate(sp.sqrt(n))) for n in (2, 3, 5))
    found = plain(tidy((X + first) * (X + second) / third, Facts()))
    assert len(sp.Add.make_args(sp.expand(found))) == 3
    assert evaluate(found, {X: 1}) == pytest.approx((1 + 2**0.5) * (1 + 3**0.5) / 5**0.5)
    assert tidy(first**2 * X / 2, Facts()) == X
