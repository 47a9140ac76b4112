"""A frame or a truss of numbers is never refused for its size."""

import pytest
import sympy as sp
from helpers import compile_latex, needs_tex
from random_features import sample

import rdm_symbolic as rdm
from benchmarks.random_structures import structure
from rdm_symbolic.verification.report import verify

# Two levels of bars on four feet, the classic tower of 25.
TOWER = {
    "points": {
        **{"A1": [-0.95, 5.08, 0], "A2": [0.95, 5.08, 0]},
        **{
            f"B{n}": [0.95 * x, 2.54, 0.95 * z]
            for n, (x, z) in enumerate([(-1, 1), (1, 1), (1, -1), (-1, -1)], 1)
        },
        **{
            f"C{n}": [2.54 * x, 0, 2.54 * z]
            for n, (x, z) in enumerate([(-1, 1), (1, 1), (1, -1), (-1, -1)], 1)
        },
    },
    "members": dict.fromkeys(
        [
            "A1A2",
            "A1B2",
            "A2B1",
            "A1B3",
            "A2B4",
            "A2B2",
            "A2B3",
            "A1B1",
            "A1B4",
            "B1B4",
            "B2B3",
            "B1B2",
            "B3B4",
            "B1C4",
            "B4C1",
            "B2C3",
            "B3C2",
            "B2C1",
            "B1C2",
            "B3C4",
            "B4C3",
            "B4C4",
            "B1C1",
            "B2C2",
            "B3C3",
        ],
        "bar",
    ),
    "supports": {f"C{n}": "pin" for n in range(1, 5)},
    "loads": [{"at": "A1", "Fy": "-P"}, {"at": "A2", "Fy": "-P"}],
}


@pytest.fixture
def in_decimals(monkeypatch):
    monkeypatch.setattr("rdm_symbolic.mechanics.elasticity.energy.in_decimals._MOST_INTEGRALS", -1)


@pytest.mark.parametrize("seed", [*range(10, 22), 31, 32])
def test_a_random_structure_agrees_with_the_stiffness_method(seed):
    report = verify(rdm.problem(**structure(seed)))
    assert report.faults == report.unchecked == []


def test_symbols_that_only_scale_it_are_kept_and_a_zero_by_symmetry_is_zero():
    problem = rdm.problem(**TOWER, questions=[{"find": ["degree", "N(A1B1)", "v(A1)", "w(A1)"]}])
    solution = rdm.solve(problem)
    assert (solution["degree"].expr, solution["w(A1)"].expr) == (7, 0)
    number, symbols = solution["v(A1)"].expr.as_coeff_Mul()
    assert isinstance(number, sp.Float) and str(symbols) == "P/(E*S)"
    assert "decimals of 60 digits" in " ".join(solution.to_text(lang="en").split())
    assert verify(problem).faults == []


@pytest.mark.parametrize(
    "method", ["castigliano", "menabrea", "fontviolant", "maxwell-betti", "compatibility"]
)
def test_no_method_refuses_it(method):
    problem = rdm.problem(**TOWER, questions=[{"find": "v(A1)"}])
    assert rdm.solve(problem, method=method)["v(A1)"].expr == rdm.solve(problem)["v(A1)"].expr


@pytest.mark.parametrize("seed", range(100, 130))
def test_every_feature_has_its_exact_value_in_decimals(seed, request):
    """Springs, settlements, heat, arcs and rigid members; and the same refusals."""

    def outcome():
        try:
            solution = rdm.solve(rdm.problem(**sample(seed)))
        except rdm.RdmError as refusal:
            return refusal.cause
        point = {
            symbol: 1 + len(symbol.name) / 7 for key in solution for symbol in solution[key].expr.free_symbols
        }
        return [float(solution[key].expr.xreplace(point)) for key in solution]

    exact = outcome()
    request.getfixturevalue("in_decimals")
    assert outcome() == (exact if isinstance(exact, str) else pytest.approx(exact, rel=1e-9, abs=1e-12))


@needs_tex
def test_its_page_compiles(tmp_path):
    compile_latex(rdm.solve(rdm.problem(**structure(12))).to_latex(), tmp_path)
