"""Lines computed on polynomials and written on demand, against the same lines worked out form by form."""

import pickle

import pytest

import rdm_symbolic as rdm
from rdm_symbolic.derivation.exact import Ring
from rdm_symbolic.derivation.scene import Sketched
from rdm_symbolic.resources import bundled_problems

SAMPLE = [name for name in sorted(bundled_problems()) if name.startswith(("beam", "energy"))][::6]


@pytest.mark.parametrize("name", SAMPLE)
def test_both_routes_write_the_same_page(name, monkeypatch):
    page = rdm.solve(rdm.load(name)).to_text()
    monkeypatch.setattr(Ring, "attempt", lambda *_: None)
    assert rdm.solve(rdm.load(name)).to_text() == page


def test_a_solution_travels_between_processes_with_its_page():
    solution = rdm.solve(rdm.load(SAMPLE[0]))
    assert pickle.loads(pickle.dumps(solution)).to_latex() == solution.to_latex()


def test_working_out_the_page_is_under_the_time_limit(monkeypatch):
    solution = rdm.solve(rdm.load("beam-two-spans-point-load"), time_limit=30)
    solution._time_limit = 0.05

    def endless(*_):
        while True:
            pass

    monkeypatch.setattr(Sketched, "__getattr__", endless)
    with pytest.raises(rdm.LimitError, match="takes more than"):
        solution.to_latex()
