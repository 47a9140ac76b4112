"""Frames, trusses and arcs worked by hand, and the structures that are refused."""

from math import cos, pi

import pytest
from helpers import AT_B, CANTILEVER, PROPPED, SIMPLE, UNIFORM, gives, refusal, same, solved
from scipy.integrate import quad

import rdm_symbolic as rdm

ELBOW = {
    "points": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"]},
    "members": {"AB": "beam", "BC": "beam"},
    "supports": {"A": "fixed"},
    "loads": [{"at": "C", "Fy": "-P"}],
}
PORTAL = {
    "points": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"], "D": ["L", 0]},
    "members": {"AB": {"I": "I_1"}, "BC": {"I": "I_2"}, "CD": {"I": "I_1"}},
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"on": "BC", "qy": "-q"}],
}
QUADRANT = {
    "points": {"A": ["R", 0], "B": [0, "R"]},
    "members": {"AB": {"center": [0, 0]}},
    "supports": {"A": "fixed"},
}
RING = {
    "points": {"A": [0, "-R"], "C": ["R", 0], "B": [0, "R"], "D": ["-R", 0]},
    "members": {name: {"center": [0, 0]} for name in ("AC", "CB", "BD", "DA")},
    "supports": {"A": "pin"},
}
THREE_BARS = {
    "points": {"A": [0, 0], "B": ["-L*tan(alpha)", "L"], "C": [0, "L"], "D": ["L*tan(alpha)", "L"]},
    "members": {"AB": "bar", "AC": "bar", "AD": "bar"},
    "supports": {"B": "pin", "C": "pin", "D": "pin"},
    "loads": [{"at": "A", "Fy": "-P"}],
}


@pytest.mark.parametrize("method", ["castigliano", "fontviolant", "maxwell-betti"])
def test_elbow(method):
    gives({"v(C)": "-P*L^2*(L + 3*h)/(3*E*I)", "u(C)": "P*L*h^2/(2*E*I)"}, method, **ELBOW)


def test_each_share_of_the_energy():
    shares = {
        "W(bending)": "P^2*L^2*(L + 3*h)/(6*E*I)",
        "W(axial)": "P^2*h/(2*E*S)",
        "W(shear)": "P^2*L/(2*G*S)",
    }
    gives({**shares, "W": "+".join(shares.values())}, effects=["bending", "axial", "shear"], **ELBOW)


def test_a_symbol_shared_by_two_loads_is_differentiated_for_one():
    loads = [{"at": "B", "Fy": "-P"}, {"at": "C", "Fy": "-P"}]
    beam = {"points": {"A": 0, "B": "L", "C": "2*L"}, "supports": {"A": "fixed"}, "loads": loads}
    gives({"v(C)": "-7*P*L^3/(2*E*I)"}, "castigliano", **beam)


@pytest.mark.parametrize("method", ["menabrea", "fontviolant"])
def test_clamped_portal(method):
    corner = "q*L^3*I_1/(6*(2*L*I_1 + h*I_2))"
    gives({"Mz(B)": f"-{corner}", "Cz(A)": f"-{corner}/2", "Rx(A)": f"3*{corner}/(2*h)"}, method, **PORTAL)


def test_three_hinged_portal():
    points = {**PORTAL["points"], "K": ["L/2", "h"]}
    gives(
        {"degree": 0, "Rx(A)": "q*L^2/(8*h)", "Mz(BK, B)": "-q*L^2/8"},
        points=points,
        members=dict.fromkeys(["AB", "BK", "KC", "CD"], "beam"),
        supports={"A": "pin", "D": "pin"},
        joints={"K": "hinge"},
        loads=[{"on": "BK", "qy": "-q"}, {"on": "KC", "qy": "-q"}],
    )


def test_three_bars_at_a_symbolic_angle():
    gives({"N(AC)": "P/(1 + 2*cos(alpha)^3)", "v(A)": "-P*L/(E*S*(1 + 2*cos(alpha)^3))"}, **THREE_BARS)


def test_a_warmed_bar_between_two_others():
    warmed = {**THREE_BARS, "points": {"A": [0, 0], "B": ["-L", "L"], "C": [0, "L"], "D": ["L", "L"]}}
    gives({"N(AC)": "-E*S*alpha*T*(sqrt(2) - 1)"}, **{**warmed, "loads": [{"on": "AC", "dT": "T"}]})


def test_joints():
    bracket = {"points": {"A": [0, 0], "B": ["L", 0], "C": [0, "L"]}, "members": {"AB": "bar", "CB": "bar"}}
    gives(
        {"N(AB)": "-P", "N(CB)": "sqrt(2)*P"},
        "joints",
        **bracket,
        supports={"A": "pin", "C": "pin"},
        loads=AT_B,
    )


def test_a_rigid_beam_on_two_ties():
    gives(
        {"N(BD)": "2*P/5", "N(CF)": "4*P/5", "v(C)": "-4*P*h/(5*E*S)"},
        points={"A": [0, 0], "B": ["a", 0], "C": ["2*a", 0], "D": ["a", "h"], "F": ["2*a", "h"]},
        members={"AB": "rigid", "BC": "rigid", "BD": "bar", "CF": "bar"},
        supports={"A": "pin", "D": "pin", "F": "pin"},
        loads=[{"at": "C", "Fy": "-P"}],
    )


def test_inclined_roller():
    supports = {"A": "pin", "C": {"normal": [-1, 1]}}
    gives({"Rx(C)": "-P*a/L", "Ry(C)": "P*a/L"}, points=SIMPLE["points"], supports=supports, loads=AT_B)


def test_pinched_ring():
    expected = {"v(B)": "-P*R^3*(pi/4 - 2/pi)/(E*I)", "u(C) - u(D)": "P*R^3*(2/pi - 1/2)/(E*I)"}
    gives({**expected, "degree": 3, "maxabs(Mz)": "P*R/pi"}, **RING, loads=AT_B)


def test_ring_under_pressure():
    loads = [{"on": name, "qn": "-p"} for name in RING["members"]]
    solution = solved("N(CB)", "Mz(CB)", effects=["bending", "axial"], **RING, loads=loads)
    assert same(solution, "N(CB)", "p*R") and solution["Mz(CB)"].expr == 0


@pytest.mark.parametrize("method", ["sections", "local-equilibrium"])
def test_quadrant_under_its_weight(method):
    expected = {"N(AB)": "-q*R*(pi/2 - theta)*cos(theta)", "Mz(AB, A)": "q*R^2*(pi/2 - 1)"}
    gives(expected, method, **QUADRANT, loads=UNIFORM)


def test_quadrant_loaded_out_of_its_plane():
    expected = {"w(B)": "P*R^3*(pi/(4*E*I) + (3*pi/4 - 2)/(G*J))"}
    gives(expected, **QUADRANT, section={"Iy": "I"}, loads=[{"at": "B", "Fz": "P"}])


def test_two_hinged_arch_under_a_projected_load():
    arch = {"points": {"A": ["-R", 0], "B": ["R", 0]}, "members": {"AB": {"center": [0, 0], "turn": "cw"}}}
    loads = [{"on": "AB", "qy": "-q", "per": "projection"}]
    gives({"Rx(A)": "4*q*R/(3*pi)", "Ry(A)": "q*R"}, **arch, supports={"A": "pin", "B": "pin"}, loads=loads)


def test_stiffness_with_shear():
    phi, matrix = "12*E*I/(G*S*L^2)", "stiffness(v(B), theta(B))"
    k = f"E*I/(L^3*(1 + {phi}))"
    beam = {**CANTILEVER, "effects": ["bending", "shear"]}
    gives({matrix: f"Matrix([[12*{k}, -6*L*{k}], [-6*L*{k}, (4 + {phi})*L^2*{k}]])"}, **beam)
    assert r"\Phi" in solved(matrix, **beam).to_latex()


@pytest.mark.parametrize("redundant", ["Ry(B)", "Cz(A)", "Mz(AB, A)"])
def test_the_choice_of_redundant_changes_nothing(redundant):
    question = {"find": ["Ry(B)"], "method": "menabrea", "redundants": [redundant]}
    assert same(rdm.solve(rdm.problem(**PROPPED, loads=UNIFORM, questions=[question])), "Ry(B)", "3*q*L/8")


def test_redundants_that_leave_a_mechanism():
    question = {"find": ["Rx(A)"], "redundants": ["Rx(A)", "Rx(D)", "Cz(A)"]}
    with pytest.raises(rdm.InputError, match="leaves a mechanism"):
        rdm.solve(rdm.problem(**PORTAL, questions=[question]))


def test_an_integral_with_no_closed_form():
    tapered = {**QUADRANT, "loads": AT_B, "section": {"I": "I_0*(1 + k*theta^2)"}}
    assert "closed form" in refusal("v(B)", **tapered).cause
    solution = solved("v(B)", **tapered, values={"P": 1, "R": 1, "E": 1, "I_0": 1, "k": 1})
    assert solution["v(B)"].value == pytest.approx(-quad(lambda t: cos(t) ** 2 / (1 + t * t), 0, pi / 2)[0])
    assert "closed form" in solution.to_text(lang="en")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"supports": {"A": "pin"}}, "mechanism"),
        ({"joints": {"B": "hinge"}}, "mechanism"),
        ({"points": {**ELBOW["points"], "C": [0, "h"]}}, "same place"),
        ({"members": {"AB": "beam", "BC": {"center": [0, 0]}}}, "different distances"),
        (
            {
                "points": {**ELBOW["points"], "D": ["2*L", 0], "F": ["3*L", 0]},
                "members": {**ELBOW["members"], "DF": "beam"},
            },
            "connected",
        ),
    ],
)
def test_refusals(changes, cause):
    assert cause in refusal("Ry(A)", **{**ELBOW, **changes}).cause


def test_supplementary_arcs_add_up_to_a_half_turn():
    arc = {"center": [0, 0], "turn": "cw"}
    points = {"A": [-5, 0], "C": [-3, 4], "B": [5, 0]}
    tables = {"points": points, "members": {"AC": arc, "CB": arc}, "supports": {"A": "fixed"}}
    solution = solved("theta(B)", **tables, loads=[{"at": "B", "Mz": "M"}])
    assert str(solution["theta(B)"].expr) == "5*pi*M/(E*I)"
