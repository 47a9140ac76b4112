"""The keys and the fine print of the problem file, on frames: one small structure each, worked by hand."""

from math import acos, cos, sin

import pytest
from helpers import AT_B, CANTILEVER, gives, refusal, same, solved
from scipy.integrate import quad

from rdm_symbolic.derivation.recheck import recheck

ELBOW = {
    "points": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"]},
    "members": {"AB": "beam", "BC": "beam"},
    "supports": {"A": "fixed"},
}
CRANK = ELBOW | {"points": {"A": [0, 0, 0], "B": ["a", 0, 0], "C": ["a", 0, "b"]}}
ARM = {"points": {"A": [0, 0], "B": ["L", 0]}, "members": {"AB": "beam"}, "supports": {"A": "fixed"}}
DOWN_AT_C = [{"at": "C", "Fy": "-P"}]

CASES = {
    "a member along z has the global y for its own": (
        CRANK | {"loads": DOWN_AT_C},
        {"Ty(BC, B)": "-P", "Mz(BC, B)": "-P*b", "Mt(AB, A)": "P*b", "Cx(A)": "-P*b", "Cy(A)": "0"},
    ),
    "a load across the plane bends about y and twists": (
        ELBOW | {"loads": [{"at": "C", "Fz": "P"}]},
        {
            "Rz(A)": "-P",
            "Cy(A)": "P*L",
            "w(C)": "P*(L^3 + h^3)/(3*E*Iy) + P*L^2*h/(G*J)",
            "theta_x(B)": "P*h^2/(2*E*Iy)",
        },
    ),
    "degree is that of space once something acts out of the plane": (
        ELBOW | {"supports": {"A": "fixed", "C": "pin"}, "loads": [{"at": "B", "Fz": "P"}]},
        {"degree": "3"},
    ),
    "a support may hold springs alone, each of which is a reaction and stores energy": (
        ELBOW | {"supports": {"A": {"kx": "k", "ky": "k", "kr": "c"}}, "loads": [{"at": "B", "Fx": "P"}]},
        {
            "degree": "0",
            "Rx(A)": "-P",
            "W(springs)": "P^2/(2*k) + P^2*h^2/(2*c)",
            "u(B)": "P/k + P*h^2/c + P*h^3/(3*E*I)",
        },
    ),
    "a spring along z": (
        ARM | {"supports": {"A": "fixed", "B": {"kz": "k"}}, "loads": [{"at": "B", "Fz": "P"}]},
        {"w(B)": "P/(k + 3*E*Iy/L^3)"},
    ),
    "an imposed displacement moves the foot of its spring": (
        ARM | {"supports": {"A": "fixed", "B": {"ky": "k", "v": "d"}}},
        {"Ry(B)": "d/(1/k + L^3/(3*E*I))"},
    ),
    "effects may omit bending": (
        ELBOW | {"effects": ["axial"], "loads": DOWN_AT_C},
        {"v(C)": "-P*h/(E*S)", "W(bending)": "0"},
    ),
    "theta is the rotation of the section, and Sy serves both directions": (
        ARM
        | {"effects": ["bending", "shear"], "section": {"Sy": "A_r"}}
        | {"loads": [{"at": "B", "Fy": "P", "Fz": "P"}]},
        {"theta(B)": "P*L^2/(2*E*I)", "w(B)": "P*L^3/(3*E*Iy) + P*L/(G*A_r)"},
    ),
    "thermal strain acts where its effect is neglected, and its curvature is -alpha dTdy": (
        ELBOW | {"loads": [{"on": "AB", "dT": "T"}, {"on": "BC", "dTdy": "g"}]},
        {"v(C)": "alpha*T*h - alpha*g*L^2/2"},
    ),
    "a rigid member is stiffer than a neglected effect": (
        {
            "points": {"A": [0, 0], "B": ["L", 0], "C": ["2*L", 0]},
            "members": {"AB": "rigid", "BC": "beam"},
            "supports": {"A": "pin", "C": "pin"},
            "loads": [{"at": "B", "Fx": "P"}],
        },
        {"Rx(A)": "-P", "Rx(C)": "0"},
    ),
    "a hinge frees the rotation about z only": (
        {
            "points": {"A": [0, 0], "B": ["L", 0], "C": ["2*L", 0]},
            "members": {"AB": "beam", "BC": "beam"},
            "joints": {"B": "hinge"},
            "supports": {"A": "fixed"},
            "loads": [{"at": "C", "Fz": "P"}],
        },
        {"Cy(A)": "2*P*L"},
    ),
    "on a plateau argmax is the smallest abscissa, and maxabs is positive": (
        ELBOW | {"loads": DOWN_AT_C},
        {"argmax(Mz(AB))": "0", "maxabs(Mz)": "P*L"},
    ),
    "flexibility and stiffness of one displacement are numbers": (
        ELBOW,
        {"flexibility(u(B))": "h^3/(3*E*I)", "stiffness(theta(B))": "E*I/h"},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_by_hand(name):
    tables, expected = CASES[name]
    solution = solved(*expected, **tables)
    assert [quantity for quantity, text in expected.items() if not same(solution, quantity, text)] == []


def test_an_infinite_limit_names_the_effect_to_add():
    walls = {"supports": {"A": "fixed", "B": "fixed"}, "loads": [{"on": "AB", "dT": "T"}]}
    assert "axial" in str(refusal("Rx(A)", **ARM | walls))


STAYED = {
    "points": {"A": [0, 0], "B": ["3 m", 0], "D": [0, "4 m"]},
    "members": {"AB": "beam", "BD": {"type": "bar", "S": "2 cm2"}},
    "supports": {"A": "fixed", "D": "pin"},
    "material": {"E": "200 GPa"},
    "section": {"I": "2000 cm4"},
    "loads": [{"at": "B", "Fy": "-10 kN"}],
}


def test_a_stay_and_a_beam_in_numbers_keep_their_stiffnesses_as_letters():
    """The two are springs side by side: 3EI/L³ = 444 444 N/m and ES sin²α/l = 5 120 000 N/m."""
    gives({"v(B)": "-1.79712 mm", "N(BD)": "11.5016 kN"}, **STAYED)
    page = solved("N(BD)", **STAYED).to_text(lang="en")
    assert "S_BD = 2 cm²" in page and "/(EI)" in page and "/(ES_BD)" in page
    assert "Diagram" not in page and "joint D" not in page


def test_derivatives_are_written_as_such_each_with_its_stretch():
    beam = CANTILEVER | {"points": {"A": 0, "B": "a", "C": "L"}, "loads": [*AT_B, {"at": "C", "Fy": "-F"}]}
    page = solved("v(C)", "theta(C)", method="castigliano", **beam).to_text(lang="en")
    assert "∂M_z/∂F = −(L − x)  on AB" in page and "∂M_z/∂F = −(L − x)  on BC" in page
    assert "fictitious couple Γ" in page  # C is a point


def test_each_stiffness_has_its_own_term():
    solution = solved("v(B)", method="castigliano", effects=["bending", "shear"], **CANTILEVER, loads=AT_B)
    assert solution["v(B)"].latex == r"-\frac{PL^{3}}{3EI} - \frac{PL}{GS}"


def test_a_stress_writes_the_forces_of_each_member_in_one_step():
    solution = solved(
        "von_mises",
        points={"A": [0, 0, 0], "B": ["L", 0, 0], "C": ["L", 0, "L"]},
        members={"AB": "beam", "BC": "beam"},
        supports={"A": "fixed"},
        section={"shape": "circle", "D": "D"},
        loads=[{"at": "C", "Fy": "-P"}],
    )
    cuts = [step for step in solution._work.derivation.steps if step.key == "frame-cut"]
    assert [step.arguments["span"]["name"] for step in cuts] == ["AB", "BC"]


def test_a_strut_under_a_beam_does_not_make_its_moment_jump():
    gives(
        {"Mz(B)": "-P*L", "N(DB)": "-2*sqrt(2)*P"},
        points={"A": [0, 0], "B": ["L", 0], "C": ["2*L", 0], "D": [0, "-L"]},
        members={"AB": "beam", "BC": "beam", "DB": "bar"},
        supports={"A": "pin", "D": "pin"},
        loads=[{"at": "C", "Fy": "-P"}],
    )


def test_a_warmed_arch_in_a_rolled_profile():
    """The thrust and the moment are those of the compatibility equation, integrated numerically."""
    angle, rigidity = acos(0.6), 210e9 * 25165.7e-8
    top = 2 * quad(lambda t: 5e4 * (8 - 10 * sin(t)) * (10 * cos(t) - 6) * 10, 0, angle)[0]
    thrust = (top + rigidity * 1.2e-5 * 30 * 16) / (
        2 * quad(lambda t: (10 * cos(t) - 6) ** 2 * 10, 0, angle)[0]
    )
    arc = {"center": [0, "-6 m"], "turn": "cw"}
    solution = solved(
        "Rx(A)",
        "Mz(C)",
        points={"A": ["-8 m", 0], "C": [0, "4 m"], "B": ["8 m", 0]},
        members={"AC": arc, "CB": arc},
        supports={"A": "pin", "B": "pin"},
        section={"profile": "HEB 300"},
        material={"E": "210 GPa", "alpha": "1.2e-5 K^-1"},
        loads=[{"at": "C", "Fy": "-100 kN"}, {"on": "AC", "dT": "30 K"}, {"on": "CB", "dT": "30 K"}],
    )
    assert [solution[one].value for one in solution] == pytest.approx([thrust, 4e5 - 4 * thrust], rel=1e-5)
    assert recheck(solution._work.derivation) == []
    assert solution.to_text().count("arccos") < 30
