"""Beam-columns. The formulas are those of Timoshenko and Gere, chapter 1."""

from math import cos, pi, tan

import pytest
from helpers import CANTILEVER, gives, refusal, same, solved

import rdm_symbolic as rdm

PUSH = {"at": "B", "Fx": "-P"}
PINNED = {"points": {"A": 0, "B": "L"}, "supports": {"A": "pin", "B": "roller"}}
N = "sqrt(P/(E*I))"
STEEL = {"L": "2 m", "E": "210 GPa", "I": "171 cm4", "q": "2 kN/m"}


def test_a_load_at_midspan():
    tables = {"points": {"A": 0, "M": "L/2", "B": "L"}, "supports": PINNED["supports"]}
    expected = {
        "second_order(v(M))": f"-F*(tan({N}*L/2) - {N}*L/2)/(2*P*{N})",
        "second_order(Mz(M))": f"F*tan({N}*L/2)/(2*{N})",
        "second_order(Mz(AM))": f"F*sin({N}*x)/(2*{N}*cos({N}*L/2))",
        "second_order(theta(A))": f"-F*(1/cos({N}*L/2) - 1)/(2*P)",
        "second_order(Ty(M+))": "F/2",
        "second_order(Ry(A))": "F/2",
        "second_order(N(M))": "-P",
    }
    loads = [PUSH, {"at": "M", "Fy": "-F"}]
    gives(expected, loads=loads, **tables)
    assert "jumps" in refusal("second_order(Ty(M))", loads=loads, **tables).cause


def test_the_secant_formula_in_both_planes():
    loads = [PUSH, {"at": "B", "Mz": "P*e", "My": "C"}]
    expected = {
        "second_order(v(B))": f"e*(1/cos({N}*L) - 1)",
        "second_order(Cz(A))": f"-P*e/cos({N}*L)",
        "second_order(My(A))": "C/cos(L*sqrt(P/(E*Iy)))",
        "second_order(w(B))": "-C*(1/cos(L*sqrt(P/(E*Iy))) - 1)/P",
    }
    gives(expected, loads=loads, **CANTILEVER)


def test_tension_stiffens():
    loads = [{"at": "B", "Fx": "P"}, {"on": "AB", "qy": "-q"}]
    gives({"second_order(Mz(x=L/2))": f"q*E*I*(1 - 1/cosh({N}*L/2))/P"}, loads=loads, **PINNED)


def test_a_sine_load_is_amplified_by_the_critical_load():
    loads = [PUSH, {"on": "AB", "qy": "-q*sin(pi*x/L)"}]
    ratio = "second_order(v(x=L/2))/v(x=L/2)"
    assert same(solved(ratio, loads=loads, **PINNED), ratio, "1/(1 - P*L^2/(pi^2*E*I))")


def test_a_rigid_bar_on_a_spring():
    tables = {
        "points": PINNED["points"],
        "members": {"AB": "rigid"},
        "supports": {"A": "pin", "B": {"ky": "k"}},
    }
    gives({"second_order(v(B))": "F*L/(k*L - P)"}, loads=[PUSH, {"at": "B", "Fy": "F"}], **tables)


def test_without_compression_it_is_the_first_order():
    tables = {"points": {"A": 0, "B": "L", "C": "3*L"}, "joints": {"B": {"kr": "c"}}}
    tables |= {"supports": {"A": {"type": "fixed", "theta": "t"}, "C": {"type": "roller", "v": "d"}}}
    loads = [{"on": "AC", "qy": [0, "-q"]}, {"on": "BC", "dTdy": "g"}, {"at": "B-", "Mz": "C"}]
    gaps = [f"second_order({one}) - {one}" for one in ("v(B)", "theta(B+)", "Mz(A)")]
    solution = solved(*gaps, loads=loads, **tables)
    assert [solution[gap].expr for gap in gaps] == [0, 0, 0]


def test_the_amplification_is_shown_and_a_load_beyond_the_critical_one_refused():
    tables = PINNED | {"loads": [PUSH, {"on": "AB", "qy": "-q"}]}
    solution = solved("second_order(v(x=L/2))", values=STEEL | {"P": "443 kN"}, **tables)
    step = next(step for step in solution._work.derivation.steps if step.key == "buckling-amplification")
    assert float(step.lines[-1].value) == pytest.approx(2.0, abs=0.01)
    assert solution["second_order(max(Mz))"].value == pytest.approx(solution["second_order(Mz(x=L/2))"].value)
    assert "critical" in refusal("second_order(v(x=L/2))", values=STEEL | {"P": "900 kN"}, **tables).cause


def test_the_stress_of_the_secant_formula():
    loads = [PUSH, {"at": "B", "Mz": "P*e"}, {"at": "A", "Mz": "-P*e"}]
    values = {"L": "5 m", "P": "100 kN", "e": "40 mm", "b": "100 mm", "h": "80 mm", "E": "210 GPa"}
    angle = 2.5 * (1e5 / (210e9 * 0.1 * 0.08**3 / 12)) ** 0.5
    mean, bending = -1e5 / 0.008, 6 * 4000 / (0.1 * 0.08**2 * cos(angle))
    expected = {"second_order(sigma_min)": f"{mean - bending:.0f} Pa"}
    expected["second_order(sigma_max)"] = f"{mean + bending:.0f} Pa"
    gives(expected, loads=loads, section={"shape": "rectangle"}, values=values, **PINNED)


def test_an_extremum_covers_every_member_of_a_straight_run():
    """The point M cuts nothing, so it changes nothing."""

    def peak(points, beam):
        tables = {
            "points": {"A": [0, 0], "B": [0, 4], "C": [6, 4]} | points,
            "supports": {"A": "pin", "C": "pin"},
        }
        tables |= {
            "members": dict.fromkeys(["AB", *beam], "beam"),
            "material": {"E": 420},
            "section": {"I": 1},
        }
        loads = [{"at": "B", "Fy": -20}, *({"on": name, "qy": -1} for name in beam)]
        return solved("second_order(max(Mz))", loads=loads, **tables)["second_order(max(Mz))"].value

    assert peak({"M": [1, 4]}, ["BM", "MC"]) == pytest.approx(peak({}, ["BC"]))


def sized(find, require, **tables):
    problem = rdm.problem(**tables, questions=[{"find": find, "require": require}], material={"E": "210 GPa"})
    return rdm.solve(problem)[find].value


def test_a_sizing_keeps_to_stable_states():
    """Thinner rods, long past their critical load, also have a small deflection in the formula."""
    tables = {
        "points": {"A": 0, "B": "3 m"},
        "supports": {"A": "fixed"},
        "section": {"shape": "circle", "D": "D"},
    }
    asked = "least(D)", "Abs(second_order(v(B))) <= 30 mm"
    least = sized(*asked, loads=[PUSH | {"Fy": "500 N"}], values={"P": "20 kN"}, **tables)
    wave = (2e4 * 64 / (210e9 * pi * least**4)) ** 0.5
    assert 3 * wave < pi / 2 and 500 * (tan(3 * wave) - 3 * wave) / (2e4 * wave) == pytest.approx(0.03)
    with pytest.raises(rdm.LimitError, match="needs a load symbol"):
        sized(*asked, loads=[{"at": "B", "Fx": "-20 kN", "Fy": "500 N"}], **tables)


def test_the_greatest_load_of_the_secant_formula():
    tables = {"points": {"A": 0, "B": "5 m"}, "supports": PINNED["supports"], "section": {"I": "400 cm4"}}
    loads = [PUSH, {"at": "B", "Mz": "P*e"}, {"at": "A", "Mz": "-P*e"}]
    asked = "greatest(P)", "second_order(Mz(x=2.5 m)) <= 8 kN*m"
    load = sized(*asked, loads=loads, values={"e": "40 mm"}, **tables)
    angle = 2.5 * (load / 84e4) ** 0.5
    assert angle < pi / 2 and 0.04 * load / cos(angle) == pytest.approx(8000)


def test_values_that_cancel_a_normal_force_are_named_as_the_cause():
    tables = {"points": {"A": 0, "B": "L", "C": "2*L"}, "supports": {"A": "fixed"}}
    loads = [{"at": "B", "Fx": "Q"}, {"at": "C", "Fx": "-P", "Fy": "-P"}]
    values = {"L": 1, "E": 9, "I": 1, "P": 1, "Q": 1}
    assert "exactly zero" in refusal("second_order(v(C))", loads=loads, values=values, **tables).cause


@pytest.mark.parametrize("modulus", ["210 GPa", "E"])
def test_a_measured_stiffness_stays_inside_the_wave_number(modulus):
    tables = {"section": {"I": "171 cm4"}, "material": {"E": modulus}, **CANTILEVER}
    values = {"L": "2 m", "P": "50 kN", "F": "1 kN"}
    values |= {"E": "210 GPa"} if modulus == "E" else {}
    tables |= {"loads": [PUSH, {"at": "B", "Fy": "F"}], "values": values}
    wave = (50e3 / (210e9 * 171e-8)) ** 0.5
    gives({"second_order(Mz(A))": f"{1e3 * tan(2 * wave) / wave:.1f} N*m"}, **tables)
    page = solved("second_order(Mz(A))", **tables).to_latex()
    assert r"\boxed{\frac{F\,\mathrm{tan}(nL)}{n}}" in page
    assert r"0{,}3731\,\mathrm{m}^{-1}" in page
