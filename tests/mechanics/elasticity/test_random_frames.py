"""Seeded random frames, in the plane and in space: against PyNite, and against properties."""

import numpy as np
import pytest
import random_frames

import rdm_symbolic as rdm
from rdm_symbolic.verification.report import verify

SAMPLES = {
    f"{'space' if space else 'plane'}-{seed}": tables
    for space, count in ((False, 16), (True, 6))
    for seed in range(count)
    if random_frames.is_usable(tables := random_frames.sample(seed, space))
}
NAMES = list(SAMPLES)


@pytest.mark.parametrize("name", NAMES)
def test_agrees_with_pynite(name):
    expected = random_frames.peer(SAMPLES[name])
    method = ("castigliano", "fontviolant")[NAMES.index(name) % 2]
    solution = rdm.solve(random_frames.problem(SAMPLES[name], expected), method=method)
    assert {key: solution[key].value for key in expected} == pytest.approx(expected, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("name", NAMES[1:5])
def test_methods_agree_and_lines_hold(name):
    assert verify(random_frames.problem(SAMPLES[name], ["Cz(A)", "u(B)", "W"])).faults == []


@pytest.mark.parametrize("name", NAMES[2::4])
def test_flexibility_is_symmetric_and_is_what_unit_loads_give(name):
    """Each column comes from a problem of its own, so that symmetry is not built in."""
    tables = {**SAMPLES[name], "supports": {"A": "fixed"}}
    motions, loads = ["u(B)", "v(C)", "v(B)"], [("B", "Fx"), ("C", "Fy"), ("B", "Fy")]
    columns = []
    for point, key in loads:
        solution = rdm.solve(random_frames.problem({**tables, "loads": [{"at": point, key: 1}]}, motions))
        columns.append([solution[motion].value for motion in motions])
    matrix = f"flexibility({', '.join(motions)})"
    found = rdm.solve(random_frames.problem(tables, [matrix]))[matrix].value
    assert np.array(columns) == pytest.approx(np.array(columns).T, abs=1e-14)
    assert np.array(found) == pytest.approx(np.array(columns), abs=1e-14)
