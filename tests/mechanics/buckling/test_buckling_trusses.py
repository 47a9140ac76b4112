"""Trusses, bar by bar. Where it applies, `gives` compares this with the determinant of the whole truss."""

from math import pi

import pytest
from helpers import gives, refusal, solved

from rdm_symbolic.derivation.recheck import recheck


def two_bars(rise="4*a", half="3*a", **tables):
    return {
        "points": {"A": [0, 0], "B": [half, rise], "C": [f"2*{half}", 0]},
        "members": {"AB": "bar", "BC": "bar"},
        "supports": {"A": "pin", "C": "pin"},
        "loads": [{"at": "B", "Fy": "-P"}],
    } | tables


def test_each_bar_buckles_between_its_pins():
    expected = {"critical(P)": "8*pi^2*E*I/(125*a^2)", "length_factor(P)": "1"}
    report = gives(expected | {"slenderness(P)": "5*a*sqrt(S/I)"}, **two_bars())
    assert {"euler", "determinant"} <= set(report.methods)
    text = solved("critical(P)", **two_bars()).to_text(lang="en")
    assert "that of AB and BC" in " ".join(text.split()) and "Determinant" not in text


def test_the_most_compressed_bar_need_not_buckle_first():
    """The legs carry 4P/5 and 3P/5."""
    tables = two_bars(points={"A": [0, 0], "B": ["9*a", "12*a"], "C": ["25*a", 0]})
    gives({"critical(P)": "pi^2*E*I/(240*a^2)", "length_factor(P)": "2/sqrt(3)"}, **tables)


@pytest.mark.parametrize("other", [0.5, 3])
def test_the_first_bar_is_given_by_cases(other):
    solution = solved("critical(P)", **two_bars(members={"AB": "bar", "BC": {"type": "bar", "I": "I_2"}}))
    expr = solution["critical(P)"].expr
    found = expr.subs({symbol: other if symbol.name == "I_2" else 1 for symbol in expr.free_symbols})
    assert float(found) == pytest.approx(8 * pi**2 * min(other, 1) / 125)
    assert recheck(solution._work.derivation) == []


@pytest.mark.parametrize("inertia", [0.002, 0.02])
def test_the_joint_of_a_shallow_truss_may_give_way_first(inertia):
    """It does once the compression reaches ES tan²α."""
    tables = two_bars("1", "100", material={"E": 1}, section={"S": 0.1, "I": inertia})
    square = 100**2 + 1
    compression = min(pi**2 * inertia / square, 0.1 / 100**2)
    assert solved("critical(P)", **tables)["critical(P)"].value == pytest.approx(
        2 * compression / square**0.5
    )


def test_a_bar_in_space_buckles_about_its_weaker_axis():
    tripod = {
        "points": {"A": ["a", 0, 0], "B": ["-a", 0, "a"], "C": ["-a", 0, "-a"], "D": [0, "2*a", 0]},
        "members": dict.fromkeys(["AD", "BD", "CD"], "bar"),
        "supports": dict.fromkeys("ABC", "pin"),
        "section": {"shape": "rectangle", "b": "b", "h": "2*b"},
        "loads": [{"at": "D", "Fy": "-P"}],
    }
    gives({"N(AD)": "-sqrt(5)*P/4", "critical(P)": "4/sqrt(5)*pi^2*E*(b^4/6)/(5*a^2)"}, **tripod)
    assert "in a plane only" in refusal("mode(P)", **tripod).cause


def test_a_fixed_load_or_a_pull():
    loads = [{"at": "B", "Fy": "-P"}, {"at": "B", "Fy": "-Q"}]
    gives({"critical(P)": "8*pi^2*E*I/(125*a^2) - Q"}, **two_bars(loads=loads))
    assert (
        "nothing in compression" in refusal("critical(P)", **two_bars(loads=[{"at": "B", "Fy": "P"}])).cause
    )


@pytest.mark.parametrize(("inertia", "load"), [(1000, pi**2), (1, 3)])
def test_a_strut_buckles_alone_only_if_what_holds_it_is_stiff(inertia, load):
    """A cantilever of stiffness 3EI/L³ holds its top, through a bar that hardly stretches."""
    solution = solved(
        "critical(P)",
        points={"A": [0, 0], "B": [0, 1], "C": [1, 1], "D": [1, 0]},
        members={"AB": "bar", "BC": "bar", "DC": {"I": inertia}},
        supports={"A": "pin", "D": "fixed"},
        material={"E": 1},
        section={"S": 10**9, "I": 1},
        loads=[{"at": "B", "Fy": "-P"}],
    )
    assert solution["critical(P)"].value == pytest.approx(load)
    assert ("Determinant" in solution.to_text(lang="en")) == (inertia == 1)
    assert recheck(solution._work.derivation) == []
