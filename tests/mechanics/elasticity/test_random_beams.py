"""Seeded random beams: against PyCBA, and against properties that any solution has."""

import pytest
import random_beams

import rdm_symbolic as rdm
from rdm_symbolic.verification.report import verify

SAMPLES = {seed: random_beams.sample(seed) for seed in range(60)}
STABLE = [seed for seed, beam in SAMPLES.items() if random_beams.is_stable(beam)]
METHODS = ("double-integration", "singularity", "superposition", "moment-area", "three-moments")


@pytest.mark.parametrize("seed", STABLE)
def test_agrees_with_pycba(seed):
    """The tolerance is that of the peer's stand-ins for curved laws and elastic joints."""
    expected = random_beams.peer(SAMPLES[seed])
    problem = random_beams.problem(SAMPLES[seed], expected)
    try:
        solution = rdm.solve(problem, method=METHODS[seed % len(METHODS)])
    except rdm.InputError as error:
        assert "does not apply" in error.cause
        solution = rdm.solve(problem)
    assert {key: solution[key].value for key in expected} == pytest.approx(expected, rel=1e-3, abs=1e-4)


@pytest.mark.parametrize("seed", STABLE[:6])
def test_methods_agree_and_lines_hold(seed):
    assert verify(random_beams.problem(SAMPLES[seed], ["Mz(A)", "v(B)", "maxabs(Mz)"])).faults == []


@pytest.mark.parametrize("seed", STABLE[6:14])
def test_reciprocity(seed):
    tables = random_beams.tables(SAMPLES[seed])
    tables["supports"] = {
        name: {k: v for k, v in held.items() if k != "v"} for name, held in tables["supports"].items()
    }

    def under(load, quantity):
        return rdm.solve(rdm.problem(**{**tables, "loads": [load]}, questions=[{"find": quantity}]))[
            quantity
        ].value

    assert under({"at": "B", "Fy": 1}, "theta(A)") == pytest.approx(
        under({"at": "A", "Mz": 1}, "v(B)"), abs=1e-14
    )


def test_a_change_of_units_changes_nothing():
    def deflection(length, load, modulus, inertia):
        tables = {"points": {"A": 0, "B": length}, "supports": {"A": "fixed", "B": "roller"}}
        problem = rdm.problem(
            **tables, loads=[{"on": "AB", "qy": load}], material={"E": modulus}, section={"I": inertia}
        )
        return rdm.solve(problem)["min(v)"]

    metres, millimetres = (
        deflection("4 m", "-5 kN/m", "210 GPa", "2000 cm4"),
        deflection("4000 mm", "-5 N/mm", "210000 MPa", "2e7 mm4"),
    )
    assert (metres.expr, metres.unit) == (millimetres.expr, "m")
    assert deflection(4000, -5, 210000, 2e7).value == pytest.approx(1000 * metres.value)
