"""What a figure says is what the problem says."""

import sympy as sp
from helpers import AT_B, SIMPLE, solved


def equalities(solution, key):
    (figure,) = [step.figure for step in solution._derivation.steps if step.key == key]
    return {str(one.content.lhs): one.content.rhs for one in figure.labels if isinstance(one.content, sp.Eq)}


def test_the_zero_of_a_diagram_is_written_as_an_abscissa():
    tables = {"points": {"A": 0, "B": "L"}, "supports": {"A": "pin", "B": "roller"}}
    solution = solved("Ty", **tables, loads=[{"on": "AB", "qy": "-q"}])
    assert str(equalities(solution, "diagrams")["x"]) == "L/2"


def test_the_deflection_of_a_point_does_not_pass_for_the_largest():
    assert "v_B" in equalities(solved("v", **SIMPLE, loads=AT_B), "deflected-shape")


def test_an_arc_shows_its_running_angle():
    solution = solved(
        "degree",
        points={"A": ["R", 0], "B": [0, "R"]},
        members={"AB": {"center": [0, 0]}},
        supports={"A": "fixed"},
    )
    figure = next(step.figure for step in solution._derivation.steps if step.figure)
    assert "theta" in [str(label.content) for label in figure.labels]


def test_a_support_that_only_holds_the_rotation_is_not_said_to_hold_the_axis():
    supports = {"A": "fixed", "B": {"blocks": ["theta"]}}
    solution = solved("degree", points={"A": 0, "B": "L"}, supports=supports)
    assert "sliding along x and y" in " ".join(solution.to_text(lang="en").split())
