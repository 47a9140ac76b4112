"""Critical loads, modes and Euler's quantities. References are Timoshenko and Gere's equations, solved here anew."""

from math import cos, pi, sin, sqrt, tan

import pytest
import sympy as sp
from helpers import CANTILEVER, PROPPED, gives, refusal, same, solved
from scipy.optimize import brentq
from scipy.special import jv

import rdm_symbolic as rdm
from rdm_symbolic.derivation.recheck import recheck

PUSH = [{"at": "B", "Fx": "-P"}]
PUSH_C = [{"at": "C", "Fx": "-P"}]
PINNED = {"points": {"A": 0, "B": "L"}, "supports": {"A": "pin", "B": "roller"}}
THREE = {"A": 0, "B": "L", "C": "2*L"}
UNIT = {"material": {"E": 1}, "section": {"I": 1}}
STEEL = {"L": "2 m", "E": "210 GPa", "I": "171 cm4"}
SQUARE = {
    "points": {"A": [0, 0], "B": [0, "h"], "C": ["h", "h"], "D": ["h", 0]},
    "members": {"AB": "beam", "BC": "beam", "DC": "beam"},
    "loads": [{"at": "B", "Fy": "-P"}, {"at": "C", "Fy": "-P"}],
}


def on_a_spring(stiffness):
    return {"points": THREE, "supports": {"A": "pin", "B": {"ky": stiffness}, "C": "roller"}, "loads": PUSH_C}


def checked(*find, **tables):
    solution = solved(*find, **tables)
    assert recheck(solution._work.derivation) == []
    return solution


def number(solution, quantity, **values):
    expr = solution[quantity].expr
    return float(expr.subs({symbol: values.get(symbol.name, 1) for symbol in expr.free_symbols}))


def steps(solution, key):
    return [step for step in solution._work.derivation.steps if step.key == key]


def test_stepped_cantilever():
    tables = {"points": THREE, "supports": {"A": "fixed"}, "members": {"AB": {"I": "2*I"}}}
    root = brentq(lambda n: tan(n) * tan(n / sqrt(2)) - sqrt(2), 0.1, 1.5)
    assert number(checked("critical(P)", **tables, loads=PUSH_C), "critical(P)") == pytest.approx(root**2)


def test_sway_and_braced_portals():
    fixed = {"A": "fixed", "D": "fixed"}
    sway = brentq(lambda u: tan(u) + u / 6, 1.6, 3.1)
    braced = brentq(lambda u: u * sin(u) + (u * u + 4) * cos(u) - 4, 4, 6)
    free = checked("critical(P)", "length_factor(P)", "mode(P)", "mode(P, BC)", supports=fixed, **SQUARE)
    assert number(free, "critical(P)") == pytest.approx(sway**2)
    assert free["length_factor(P)"].value == pytest.approx(pi / sway)
    assert free["mode(P)"].expr.shape == (3, 1)
    assert number(free, "mode(P, AB)", s=1) == pytest.approx(1)
    held = solved("critical(P)", supports=fixed | {"C": {"blocks": ["u"]}}, **SQUARE)
    assert number(held, "critical(P)") == pytest.approx(braced**2)


@pytest.mark.parametrize("stiffness", ["2*pi**2", "19.739208802178", "19.739208802179"])
def test_double_and_close_roots_are_each_counted(stiffness):
    solution = checked(
        "critical(P)", "critical(P, 2)", "critical(P, 3)", **on_a_spring(f"{stiffness}*E*I/L^3")
    )
    first, second, third = (number(solution, quantity) for quantity in solution)
    assert first <= second and (first, second) == pytest.approx((pi**2, pi**2), rel=1e-12)
    assert third > 2 * pi**2


def test_a_double_root_has_two_modes():
    solution = checked("mode(P)", "mode(P, 2)", **on_a_spring("2*pi**2*E*I/L^3"))
    first, second = ([number(solution, mode, x=x) for x in (0.5, 1.5)] for mode in solution)
    assert abs(first[0] * second[1] - first[1] * second[0]) > 0.1


def test_no_false_root_between_those_of_a_clamped_column():
    tables = {"points": {"A": 0, "B": "L"}, "supports": {"A": "fixed", "B": {"blocks": ["v", "theta"]}}}
    expected = {"critical(P, 2)": "80.76291422570652*E*I/L^2", "critical(P, 3)": "16*pi^2*E*I/L^2"}
    gives(expected | {"mode(P)": "sin(pi*x/L)^2"}, loads=PUSH, **tables)


def test_rigid_bars():
    links = {
        "points": THREE | {"D": "3*L"},
        "members": {"AD": "rigid"},
        "joints": {"B": "hinge", "C": "hinge"},
    }
    links |= {"supports": {"A": "pin", "B": {"ky": "k"}, "C": {"ky": "k"}, "D": "roller"}}
    links |= {"loads": [{"at": "D", "Fx": "-P"}]}
    gives(
        {"critical(P)": "k*L/3", "critical(P, 2)": "k*L", "characteristic(P)": "(3*P - k*L)*(P - k*L)"},
        **links,
    )
    assert "only 2 critical loads" in refusal("critical(P, 3)", **links).cause
    assert isinstance(refusal("length_factor(P)", **links), rdm.LimitError)


def test_the_governing_mode_is_given_by_cases():
    tables = {"points": {"A": 0, "B": "L"}, "supports": {"A": "pin", "B": {"ky": "k"}}, "loads": PUSH}
    solution = checked("critical(P)", **tables)
    assert [number(solution, "critical(P)", k=k) for k in (3, 30)] == pytest.approx([3, pi**2])
    assert same(solved("critical(P)", assume=["k < E*I/L^3"], **tables), "critical(P)", "k*L")


def test_other_loads_stay_as_they_are():
    gives({"critical(P)": "pi^2*E*I/L^2 - Q"}, loads=[*PUSH, {"at": "B", "Fx": "-Q"}], **PINNED)
    gives({"critical(P)": "pi^2*E*I/L^2 + Q"}, loads=[*PUSH, {"at": "B", "Fx": "Q"}], **PINNED)


def test_an_unloaded_end_and_a_warmed_bar():
    short = {"points": {"A": 0, "B": "a", "C": "L"}, "supports": {"A": "fixed"}, "loads": PUSH}
    gives({"critical(P)": "pi^2*E*I/(4*a^2)", "length_factor(P)": "2*a/L"}, **short)
    held = {"points": {"A": 0, "B": "L"}, "supports": {"A": "pin", "B": "pin"}}
    gives({"critical(T)": "pi^2*I/(alpha*S*L^2)"}, loads=[{"on": "AB", "dT": "T"}], **held)


def test_a_symbolic_spring_has_its_limits_its_switch_and_its_curve():
    solution = checked("characteristic(P)", **on_a_spring("k"))
    limits = [step.lines[0].value for step in steps(solution, "buckling-limit-root")]
    (switch,) = steps(solution, "buckling-switch")
    assert limits == [sp.pi / 2, sp.pi]
    assert [line.value for line in switch.lines[:2]] == [sp.pi, 2 * sp.pi**2]
    assert steps(solution, "buckling-curve")[0].figure.shapes
    assert number(solution, "characteristic(P)", k=16, P=8.58595587110628) == pytest.approx(0, abs=1e-10)


def test_a_stiffness_ratio_is_the_one_parameter_of_a_portal():
    tables = SQUARE | {"members": {"AB": {"I": "I_1"}, "BC": {"I": "I_2"}, "DC": {"I": "I_1"}}}
    solution = checked("characteristic(P)", supports={"A": "fixed", "D": "fixed"}, **tables)
    assert [step.lines[0].value for step in steps(solution, "buckling-limit-root")] == [sp.pi / 2, sp.pi]


def test_a_root_without_closed_form_needs_values_or_an_assumption():
    assert "characteristic(P)" in refusal("critical(P)", **on_a_spring("k")).mend
    assert same(
        checked("critical(P)", assume=["k > 20*E*I/L^3"], **on_a_spring("k")), "critical(P)", "pi^2*E*I/L^2"
    )
    refusal("critical(P)", assume=["k > 19*E*I/L^3"], **on_a_spring("k"))
    solution = checked("critical(P)", "mode(P)", values=STEEL | {"k": "718.2 kN/m"}, **on_a_spring("k"))
    assert solution["critical(P)"].value == pytest.approx(8.58595587110628 * 359100 / 4)
    assert solution["critical(P)"]._answer.from_values
    assert number(solution, "mode(P)", x=1) == pytest.approx(1)


def test_the_other_plane_has_its_own_supports_and_inertia():
    tables = {"points": {"A": 0, "B": "L"}, "supports": {"A": "fixed", "B": {"blocks": ["v"]}}, "loads": PUSH}
    expected = {"critical(P, plane=xz)": "pi^2*E*Iy/(4*L^2)", "mode(P, plane=xz)": "1 - cos(pi*x/(2*L))"}
    gives(expected | {"length_factor(P, plane=xz)": "2"}, **tables)


@pytest.mark.parametrize(
    ("length", "verdict"), [("3 m", "indeed elastic"), ("1 m", "yields before it buckles")]
)
def test_euler_compares_with_yield_and_with_the_other_plane(length, verdict):
    values = {"L": length, "b": "40 mm", "h": "60 mm", "E": "210 GPa", "sigma_e": "235 MPa"}
    section = {"shape": "rectangle", "b": "b", "h": "h"}
    solution = checked(
        "critical_stress(P)", method="euler", section=section, values=values, loads=PUSH, **PINNED
    )
    assert same(solution, "critical_stress(P)", "pi^2*E*h^2/(12*L^2)")
    assert verdict in " ".join(solution.to_text(lang="en").split())
    assert steps(solution, "buckling-governing")[0].arguments["sign"] == -1


@pytest.mark.parametrize(
    ("tables", "find", "estimate"),
    [
        (PINNED, "critical(P)", 168 / 17),
        (PROPPED, "critical(P)", 21),
        (CANTILEVER, "critical(P, trial=x^2)", 3),
    ],
)
def test_rayleigh_bounds_the_boxed_load(tables, find, estimate):
    solution = checked(find, method="rayleigh", loads=PUSH, values={"L": 1}, **tables, **UNIT)
    bound = steps(solution, "buckling-estimate")[0].lines[0].value
    assert float(solution._work.facts.unaliased(bound).subs(solution.problem.values)) == pytest.approx(
        estimate
    )
    assert estimate / 1.25 < solution[find].value < estimate


def test_a_column_under_its_own_weight_and_a_tapered_one():
    """Greenhill's load is 9/4 of the square of the first zero of the Bessel function of order −1/3."""
    weight = CANTILEVER | {"loads": [{"on": "AB", "qx": "-q"}]}
    solution = checked("critical(q)", **weight)
    greenhill = 9 / 4 * brentq(lambda z: jv(-1 / 3, z), 1, 3, xtol=1e-15) ** 2
    assert number(solution, "critical(q)", L=2) == pytest.approx(greenhill / 8, rel=1e-13)
    assert "varies along AB" in refusal("mode(q)", **weight).cause
    tapered = solved("critical(P)", section={"I": "I_0*(1 + x/L)^4"}, loads=PUSH, **PINNED)
    assert number(tapered, "critical(P)") == pytest.approx(4 * pi**2, rel=1e-14)


UPRIGHT = {"points": {"A": [0, 0], "B": [0, "L"]}, "members": {"AB": "beam"}, "supports": {"A": "fixed"}}


def test_an_upright_column_has_its_other_plane_its_weight_and_its_taper():
    tables = UPRIGHT | {"loads": [{"at": "B", "Fy": "-P"}]}
    propped = tables | {"supports": {"A": "fixed", "B": {"blocks": ["w"]}}}
    expected = {"slenderness(P)": "2*L*sqrt(S/I)", "critical(P, plane=yz)": "20.19073*E*Iy/L^2"}
    gives(expected | {"critical(P, plane=xz)": "20.19073*E*Iy/L^2"}, **propped)
    gives({"critical(q)": "7.837347*E*I/L^3"}, loads=[{"on": "AB", "qy": "-q"}], **UPRIGHT)
    pinned = tables | {"supports": {"A": "pin", "B": {"blocks": ["u"]}}}
    tapered = solved("critical(P)", section={"I": "I_0*(1 + s/L)^4"}, **pinned)
    assert number(tapered, "critical(P)") == pytest.approx(4 * pi**2, rel=1e-14)
    assert (
        "Ménabréa"
        not in solved("critical(P)", **tables | {"supports": pinned["supports"] | {"A": "fixed"}}).to_text()
    )


def test_a_round_column_is_not_studied_twice():
    tables = {"method": "euler", "section": {"shape": "circle", "D": "D"}, "loads": PUSH}
    assert steps(solved("critical(P)", **tables, **PINNED), "buckling-same-plane")
    held = {"points": PINNED["points"], "supports": {"A": "fixed", "B": {"blocks": ["v"]}}}
    assert steps(solved("critical(P)", **tables, **held), "buckling-governing")[0].arguments["sign"] == -1


def test_sizing_never_varies_a_symbol_that_a_root_was_found_for():
    tables = CANTILEVER | {"loads": PUSH, "section": {"shape": "circle", "D": "D"}}
    tables |= {"questions": [{"find": "least(D)", "require": ["critical(P) >= 100 kN"]}]}
    values = {"L": "2 m", "E": "210 GPa", "D": "3 cm"}
    least = rdm.solve(rdm.problem(**tables, values=values))["least(D)"].value
    assert pi**3 * 210e9 * least**4 / (64 * 16) == pytest.approx(1e5)
    tables["supports"] = {"A": {"type": "pin", "kr": "500 kN*m"}}
    with pytest.raises(rdm.LimitError, match="D cannot be varied"):
        rdm.solve(rdm.problem(**tables, values=values))


ARC = {
    "points": {"A": ["R", 0], "B": [0, "R"]},
    "members": {"AB": {"center": [0, 0]}},
    "supports": {"A": "fixed"},
}


@pytest.mark.parametrize(
    ("find", "tables", "status", "cause"),
    [
        ("critical(P)", PINNED | {"loads": [{"at": "B", "Fx": "P"}]}, 2, "nothing in compression"),
        ("critical(P)", CANTILEVER | {"loads": [{"at": "B", "Fy": "-P"}]}, 2, "nothing in compression"),
        ("critical(P)", PINNED | {"supports": {"A": "pin"}}, 2, "mechanism"),
        (
            "critical(P)",
            SQUARE | {"supports": {"A": "pin", "D": "pin"}, "joints": {"B": "hinge", "C": "hinge"}},
            2,
            "mechanism",
        ),
        ("critical(Q)", PINNED, 2, "in no load"),
        ("critical(L)", PINNED, 2, "in no load"),
        ("critical", PINNED, 2, "symbol of a load"),
        ("critical(P, 0)", PINNED, 2, "arguments"),
        ("critical(P, 1.5)", PINNED, 2, "arguments"),
        ("critical(P, 99)", PINNED, 3, "first 30"),
        ("critical(P, plane=yz)", PINNED, 2, "unknown plane"),
        ("critical(P, trial=x)", PINNED, 2, "not zero at B"),
        ("critical(P)", PINNED | {"members": {"AB": "rigid"}}, 2, "nothing buckles"),
        ("critical(P)", PINNED | {"effects": ["bending", "shear"]}, 3, "shear"),
        ("critical(P)", PINNED | {"loads": [{"at": "B", "Fx": "-P^2"}]}, 3, "not linear"),
        ("critical(P)", ARC, 3, "arc"),
        (
            "critical(P)",
            PINNED | {"loads": [*PUSH, {"at": "B", "Fx": "-900 kN"}], "values": STEEL},
            2,
            "even without",
        ),
    ],
)
def test_refusals(find, tables, status, cause):
    error = refusal(find, **{"loads": PUSH} | tables)
    assert error.exit_status == status and cause in error.cause
