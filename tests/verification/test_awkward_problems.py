"""Ordinary problems whose features seldom meet. Each has its right values, by every method."""

from pathlib import Path

import pytest
from random_features import sample

import rdm_symbolic as rdm
from rdm_symbolic.verification.report import verify

PROBLEMS = {path.stem: path for path in sorted(Path(__file__).with_name("problems").glob("*.toml"))}


@pytest.mark.parametrize("name", PROBLEMS)
def test_it_verifies_and_an_independent_solver_agrees(name):
    report = verify(rdm.load(PROBLEMS[name]))
    assert report.faults == report.unchecked == []
    assert report.cross_checked


@pytest.mark.parametrize("name", ["two-members-in-space", "skew-space-frame", "three-gable-bays"])
def test_a_few_square_roots_stay_exact(name):
    solution = rdm.solve(rdm.load(PROBLEMS[name]))
    assert "decimals" not in solution.to_text(lang="en")
    assert "sqrt" in str(solution["Ry(A0)" if "gable" in name else "Ry(A)"].expr)


def test_a_reaction_keeps_its_unit_beside_a_symbol_of_its_name():
    page = rdm.solve(rdm.load(PROBLEMS["symbol-named-like-a-reaction"])).to_text()
    assert "M′_A = 40 kN·m" in page.replace("'", "′").replace("M_A′", "M′_A")


@pytest.mark.parametrize("seed", range(24))
def test_features_combine(seed):
    """A structure is solved and right, or refused by a cause of its own."""
    try:
        report = verify(rdm.problem(**sample(seed)))
    except rdm.InputError as refusal:
        assert any(
            word in refusal.cause
            for word in ("mechanism", "infinite", "jumps", "joint", "not determined", "bar")
        )
    else:
        assert report.faults == report.unchecked == []
