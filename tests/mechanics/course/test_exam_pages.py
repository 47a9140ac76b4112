"""Pages of problems that combine features: their working must stay short enough to redo."""

from helpers import same, solved

import rdm_symbolic as rdm
from rdm_symbolic.derivation.recheck import recheck


def lines(solution, key):
    assert recheck(solution._work.derivation) == []
    return [line for step in solution._work.derivation.steps if step.key == key for line in step.lines]


def test_a_heated_frame_in_numbers_has_numeric_coefficients():
    solution = solved(
        "Rx(C)",
        points={"A": [0, 0], "B": [0, "4 m"], "C": ["6 m", "4 m"]},
        members={"AB": {"I": "5000 cm4"}, "BC": {"I": "8000 cm4"}},
        supports={"A": "fixed", "C": "pin"},
        material={"E": "210 GPa", "alpha": "1.2e-5 K^-1"},
        loads=[{"on": "BC", "dT": "30 K", "qy": "-12 kN/m"}],
    )
    assert [line.value.is_number for line in lines(solution, "fontviolant-coefficients")] == [True] * 5


def test_a_round_grid_keeps_its_first_clamp_and_one_inertia():
    """By symmetry each leg takes P/2, and the corner's equilibrium shares PL/2 between EI and GJ = 4EI/5."""
    solution = solved(
        "Rz(C)",
        "Cx(C)",
        points={"A": [0, 0], "B": ["L", 0], "C": ["L", "L"]},
        members={"AB": "beam", "BC": "beam"},
        supports={"A": "fixed", "C": "fixed"},
        section={"shape": "circle", "D": "d"},
        material={"nu": 0.25},
        loads=[{"at": "B", "Fz": "-P"}],
    )
    found = {line.name.name: line.value for line in lines(solution, "solved")}
    assert list(found) == ["Z_C", "M_xC", "M_yC"]
    assert {str(symbol) for value in found.values() for symbol in value.free_symbols} == {"P", "L"}
    assert same(solution, "Rz(C)", "P/2") and same(solution, "Cx(C)", "-7*P*L/18")
    assert "normales au plan" in solution.to_text()


def test_a_pressure_and_snow_on_an_arc_need_no_integral():
    solution = solved(
        "Mz(AB)",
        points={"A": ["R", 0], "B": [0, "R"]},
        members={"AB": {"center": [0, 0]}},
        supports={"B": "fixed"},
        loads=[{"on": "AB", "qy": "-q", "per": "projection"}, {"on": "AB", "qn": "p"}],
    )
    assert same(solution, "Mz(AB)", "q*R**2*(1 - cos(theta))**2/2 + p*R**2*(1 - cos(theta))")
    assert r"\int_" not in solution.to_latex()


def test_a_trussed_beam_starts_with_its_joint():
    solution = solved(
        "N(AD)",
        points={"A": [0, 0], "C": ["4*a", 0], "B": ["8*a", 0], "D": ["4*a", "-3*a"]},
        members={"AC": "beam", "CB": "beam", "AD": "bar", "DB": "bar", "CD": "bar"},
        supports={"A": "pin", "B": "roller"},
        loads=[{"at": "C", "Fy": "-P"}],
    )
    steps = solution._work.derivation.steps
    assert [step.arguments["body"] for step in steps if step.key == "frame-equilibrium"] == ["whole", "joint"]


def test_a_stepped_beam_in_numbers_states_its_stiffnesses():
    solution = solved(
        "Mz(B)",
        points={"A": 0, "B": "4 m", "C": "9 m"},
        members={"AB": {"I": "2000 cm4"}, "BC": {"I": "3000 cm4"}},
        supports={"A": "pin", "B": "roller", "C": {"type": "roller", "kr": "900 kN*m/rad"}},
        material={"E": "200 GPa"},
        loads=[{"on": "AC", "qy": "-5 kN/m"}],
    )
    assert [line.value for line in lines(solution, "beam-stiffnesses")] == [4_000_000, 6_000_000]
    assert "On a span of length" in solution.to_text(lang="en")


def test_influence_lines_share_their_working():
    tables = {"points": {"A": 0, "B": "L"}, "supports": {"A": "fixed", "B": "roller"}}
    find = ["influence(Ry(B))", "influence(Cz(A))"]
    solution = rdm.solve(rdm.problem(**tables, questions=[{"find": find}]))
    assert same(solution, find[1], "x*(L - x)*(2*L - x)/(2*L**2)")
    assert len(lines(solution, "beam-influence-known")) == 1
