"""Steps have goals and stable names, and can be written as JSON."""

import json

import pytest
from helpers import PROPPED, UNIFORM

import rdm_symbolic as rdm
from rdm_symbolic.derivation.serial import as_data


def steps(*questions, **tables):
    problem = rdm.problem(**PROPPED, loads=UNIFORM, questions=[{"find": one} for one in questions], **tables)
    return as_data(rdm.solve(problem)._derivation)


@pytest.mark.parametrize(
    "name", ["energy-four-effects", "plastic-two-spans-kinematic", "continuum-mohr-circles"]
)
def test_a_derivation_goes_through_json_whole(name):
    data = as_data(rdm.solve(rdm.load(name))._derivation)
    assert json.loads(json.dumps(data)) == data
    assert len({step["name"] for step in data}) == len(data)
    seen = set()
    for line in (line for step in data for line in step["lines"]):
        assert set(line["uses"]) <= seen
        seen.add(line["id"])


def test_a_step_tells_the_quantity_that_it_is_taken_for():
    data = steps(["Ry(B)", "theta(B)"])
    goals = {line["name"]: step["goal"] for step in data for line in step["lines"] if line["is_result"]}
    assert goals == {"Y_B": "Ry(B)", "theta(B)": "theta(B)"}
    (label,) = {json.dumps(line["label"]) for step in data for line in step["lines"] if line["name"] == "M_A"}
    assert json.loads(label) == {
        "nature": "reaction",
        "component": "theta",
        "place": "A",
        "part": "",
        "states": [],
        "unit": "N*m",
    }


def test_names_owe_nothing_to_the_values_or_to_later_questions():
    names = [step["name"] for step in steps("Ry(B)")]
    longer = [
        step["name"] for step in steps("Ry(B)", "theta(B)", values={"L": "2 m", "q": "3 kN/m"}, lang="en")
    ]
    assert "1/Ry(B)/equilibrium" in names and set(names) <= set(longer)
