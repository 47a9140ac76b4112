"""Section properties, plastic moments and torsion, and the sections that are refused."""

import math

import pytest
from helpers import CANTILEVER, gives, refusal, same, solved

import rdm_symbolic as rdm

ANGLE = {"shape": "L", "b": 6, "h": 10, "e": 1}


def plate(b, h, z=0, y=0, **more):
    return {"shape": "rectangle", "b": b, "h": h, "at": [z, y], **more}


# The formulas of any handbook.
@pytest.mark.parametrize(
    ("section", "expected"),
    [
        ({"shape": "rectangle"}, {"yG": "h/2", "zG": "b/2", "Iy": "h*b^3/12", "Iyz": "0"}),
        ({"shape": "rectangle", "h": "3*b"}, {"Mt_L": "tau_e*b^2*(9*b - b)/6", "principal_angle": "0"}),
        ({"shape": "rectangle", "b": "3*h"}, {"I1": "27*h^4/12", "I2": "h^4/4", "principal_angle": "pi/2"}),
        ({"shape": "tube"}, {"Wpl": "(D^3 - d^3)/6", "Mt_L": "pi*tau_e*(D^3 - d^3)/12"}),
        (
            {"shape": "thin-tube"},
            {"S": "2*pi*r*e", "J": "2*pi*r^3*e", "shape_factor": "4/pi", "Mt_L": "2*pi*r^2*e*tau_e"},
        ),
        (
            {"shape": "box"},
            {
                "Iz": "(b*h^3 - (b - 2*e)*(h - 2*e)^3)/12",
                "Wpl": "(b*h^2 - (b - 2*e)*(h - 2*e)^2)/4",
                "J": "2*e*(b - e)^2*(h - e)^2/(b + h - 2*e)",
                "Mt_e": "2*e*(b - e)*(h - e)*tau_e",
            },
        ),
        (
            {"shape": "I"},
            {"Iz": "(b*h^3 - (b - t_w)*(h - 2*t_f)^3)/12", "J": "(2*b*t_f^3 + (h - 2*t_f)*t_w^3)/3"},
        ),
        ({"shape": "U", "b": 4, "h": 10, "tw": 1, "tf": 1}, {"zG": "5/4", "yG": "5", "Iy": "61/3"}),
        (
            {"shape": "triangle"},
            {
                "yG": "h/3",
                "Iz": "b*h^3/36",
                "Iy": "h*b^3/48",
                "Wel": "b*h^2/24",
                "Wpl": "b*h^2*(2 - sqrt(2))/6",
            },
        ),
        (
            {"shape": "trapezoid", "b_bottom": "a", "b_top": "b"},
            {"Iz": "h^3*(a^2 + 4*a*b + b^2)/(36*(a + b))", "zG": "(a + b + Abs(a - b))/4"},
        ),
        (
            {"shape": "ellipse"},
            {"Iz": "pi*b*h^3/64", "Wpl": "b*h^2/6", "J": "pi*b^3*h^3/(16*(b^2 + h^2))"},
        ),
        (
            {"shape": "polygon", "vertices": [[0, 0], [0, "h"], ["b", 0], [0, 0]]},
            {"S": "b*h/2", "zG": "b/3", "Iyz": "-b^2*h^2/72"},
        ),
        (
            {"parts": [plate("b", "h"), {"shape": "circle", "D": "d", "hole": True}]},
            {"Iz": "b*h^3/12 - pi*d^4/64", "Wpl": "b*h^2/4 - d^3/6"},
        ),
        (
            {"parts": [{"shape": "circle", "R": 2}, {"shape": "circle", "R": 1, "hole": True}]},
            {"J": "15*pi/2", "Mt_e": "15*pi*tau_e/4"},
        ),
        ({"parts": [plate(10, 6), plate(8, 3, 0, "1/2", hole=True)]}, {"J": "4*40.5^2/(9 + 9/2 + 9)"}),
        ({"parts": [plate(10, 1, 0, "9/2"), plate(1, 8)]}, {"J": "6", "Mt_L": "9*tau_e"}),
        ({"S": "A", "I": "I_0"}, {"gyration_radius": "sqrt(I_0/A)"}),
    ],
)
def test_properties(section, expected):
    gives(expected, section=section)


def test_the_plastic_axis_of_a_tee_is_in_the_flange_or_in_the_web():
    solution = solved("Wpl", section={"shape": "T"})
    found = solution["Wpl"].expr
    for b in (4, 20):  # against a sum over thin layers
        sizes = {"b": b, "h": 10, "t_w": 1, "t_f": 1}
        width = [b if n >= 9000 else 1 for n in range(10_000)]
        half, run = sum(width) / 2, 0
        axis = next(n for n, w in enumerate(width) if (run := run + w) >= half)
        plastic = sum(w * abs(n - axis) for n, w in enumerate(width)) / 1e6
        assert float(found.subs({s: sizes[s.name] for s in found.free_symbols})) == pytest.approx(
            plastic, 1e-3
        )


def test_the_principal_angle_leads_to_the_axis_of_the_greater_moment():
    names = ("Iz", "Iy", "Iyz", "I1", "I2", "principal_angle")
    solution = solved(*names, section=ANGLE)
    about_z, about_y, mixed, first, second, angle = (solution[name].value for name in names)
    turned = about_z * math.cos(angle) ** 2 + about_y * math.sin(angle) ** 2 - mixed * math.sin(2 * angle)
    assert (mixed, turned, first + second) == pytest.approx((-45, first, about_z + about_y))
    assert first > second and 0 < angle < math.pi / 4


def test_a_hole_may_take_a_corner_away():
    notched = {"parts": [plate(6, 10, 3, 5), plate(5, 9, "7/2", "11/2", hole=True)]}
    names, forces = ("Iyz", "Wel", "Wpl", "sigma_max", "sigma_min", "tau_max"), {"Mz": 3, "My": -1, "Ty": 2}
    first, second = (solved(*names, section=one, forces=forces) for one in (notched, ANGLE))
    assert [first[name].expr for name in names] == [second[name].expr for name in names]


def test_a_structure_has_the_properties_of_its_section():
    loads = [{"at": "B", "Fy": "-P"}]
    section = {"shape": "triangle"}
    gives({"v(B)": "-12*P*L^3/(E*b*h^3)", "Wel": "b*h^2/24"}, **CANTILEVER, loads=loads, section=section)


def test_with_several_sections_the_member_is_named():
    beam = {
        "points": {"A": 0, "B": "L", "C": "2*L"},
        "supports": {"A": "fixed"},
        "section": {"shape": "circle"},
        "members": {"BC": {"shape": "rectangle"}},
    }
    assert same(solved("Iz(BC)", **beam), "Iz(BC)", "b*h^3/12")
    assert "Iz(AB)" in refusal("Iz", **beam).mend


def test_a_beam_that_would_leave_its_plane_is_refused():
    beam = {**CANTILEVER, "loads": [{"at": "B", "Fy": "-P"}]}
    assert isinstance(refusal("v(B)", **beam, section=ANGLE), rdm.LimitError)
    assert same(solved("v(B)", **beam, section=ANGLE | {"I": "I"}), "v(B)", "-P*L^3/(3*E*I)")


def test_what_a_hole_implies_is_stated():
    section = {"parts": [plate("b", "h"), {"shape": "circle", "D": "d", "hole": True}]}
    assert "d < h" in solved("S", section=section).to_text(lang="en")


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"section": {"shape": "tube", "D": 2, "d": 3}}, "bore"),
        ({"section": {"shape": "tube"}, "values": {"D": 2, "d": 3}}, "bore"),
        ({"section": {"shape": "box", "b": 2, "h": 5, "e": 1}}, "no hollow"),
        ({"section": {"shape": "I", "tf": "h"}}, "no web"),
        ({"section": {"shape": "polygon", "vertices": [[0, 0], [3, 2], [3, 0], [0, 1]]}}, "crosses"),
        ({"section": {"shape": "polygon", "vertices": [[0, 0], ["a", "a"], ["a", 0], [0, "a"]]}}, "crosses"),
        ({"section": {"shape": "polygon", "vertices": [[0, 0], [1, 1]]}}, "three vertices"),
        ({"section": {"shape": "polygon"}}, "three vertices"),
        ({"section": {"parts": [plate(2, 2), plate(2, 2, 1, 1)]}}, "parts 1 and 2 overlap"),
        ({"section": {"parts": [plate("b", "h"), plate("b", "h", 0, "h/2")]}}, "overlap"),
        ({"section": {"parts": [plate(2, 2), plate(1, 1, 1, 0, hole=True)]}}, "not wholly inside"),
        ({"section": {"parts": [plate(9, 9), plate(2, 2, hole=True), plate(2, 2, 1, hole=True)]}}, "2 and 3"),
        ({"section": {"parts": [plate(2, 2), plate(2, 2, hole=True)]}}, "no material"),
        ({"section": {"parts": [plate(2, 2), plate("a", 1, hole=True)]}, "values": {"a": 3}}, "inside"),
        ({"section": {"parts": [plate(2, 2, hole="yes")]}}, "true or false"),
        ({"section": {"parts": []}}, "list of parts"),
        ({"section": {"profile": "IPE 110"}}, "unknown profile"),
        ({"section": {"profile": "IPE 100", "shape": "I"}}, "both"),
        ({"section": {"shape": "circle", "r": 1}}, "no shape here"),
        ({"section": {"shape": "circle", "R": "r"}, "forces": {"radius": "r/2"}}, "centre of curvature"),
        ({"section": {"shape": "triangle"}, "forces": {"radius": "R"}, "values": {"R": 1, "h": 2}}, "centre"),
        ({"section": {"shape": "circle"}, "material": {"nu": 0.6}}, "Poisson"),
    ],
)
def test_impossible_sections(tables, cause):
    error = refusal("S", **tables)
    assert isinstance(error, rdm.InputError) and cause in error.cause and error.place


@pytest.mark.parametrize(
    "section",
    [
        {"shape": "triangle"},
        {"shape": "rectangle"},
        {"parts": [plate(10, 1, 0, 5), plate(10, 1, 0, -5), plate(1, 9, 4), plate(1, 9, -4)]},
        {"parts": [plate(4, 4), plate(4, 4, 4)]},
    ],
)
def test_the_polar_moment_is_never_passed_off_as_j(section):
    assert isinstance(refusal("J", section=section), rdm.LimitError)


def test_values_do_not_leak_into_the_other_case():
    found = solved("Mt_L", section={"shape": "rectangle"}, values={"b": 1, "h": 2})["Mt_L"].expr
    wide = {"b": 3, "h": 1, "tau_e": 6}
    assert found.subs({symbol: wide[symbol.name] for symbol in found.free_symbols}) == 8


def test_a_plastic_axis_through_a_round_hole():
    def holed(unit):
        hole = {"shape": "circle", "R": unit, "at": [0, f"{unit}/2"], "hole": True}
        return solved("Wpl", section={"parts": [plate(f"4*{unit}", f"4*{unit}"), hole]})["Wpl"].expr

    levels = [(n + 0.5) / 1000 - 2 for n in range(4000)]
    areas = [(4 - 2 * math.sqrt(max(1 - (y - 0.5) ** 2, 0))) / 1000 for y in levels]
    least = min(
        sum(a * abs(y - axis / 100) for y, a in zip(levels, areas, strict=True)) for axis in range(-50, 0)
    )
    scaled = holed("a")
    assert float(holed(1)) == pytest.approx(least, 1e-4)
    assert float(scaled.subs(dict.fromkeys(scaled.free_symbols, 2))) == pytest.approx(8 * least, 1e-4)
