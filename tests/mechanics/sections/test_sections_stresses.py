"""Stresses in a lone section and over a structure, and sizing."""

import math

import numpy as np
import pytest
from helpers import CANTILEVER, compile_latex, gives, needs_tex, refusal, same, solved

import rdm_symbolic as rdm
from rdm_symbolic.derivation.recheck import recheck

RECTANGLE, DISC = {"shape": "rectangle"}, {"shape": "circle"}
TIP = {**CANTILEVER, "loads": [{"at": "B", "Fy": "-P"}]}
CRANK = {
    "points": {"A": [0, 0, 0], "B": ["L", 0, 0], "C": ["L", 0, "a"]},
    "members": {"AB": "beam", "BC": "beam"},
    "supports": {"A": "fixed"},
    "section": DISC,
    "loads": [{"at": "C", "Fy": "-P"}],
}
TRUSS = {
    "points": {"A": [0, 0], "B": ["2*L", 0], "C": ["L", "L"]},
    "members": {"AB": {"type": "bar", "S": "2*S", "sigma_e": "sigma_e/4"}, "AC": "bar", "BC": "bar"},
    "supports": {"A": "pin", "B": "roller"},
    "loads": [{"at": "C", "Fy": "-P"}],
}


def checked(expected, require=(), **tables):
    """By the usual method only, with every line checked again."""
    solution = rdm.solve(
        rdm.problem(**tables, questions=[{"find": list(expected), "require": list(require)}])
    )
    assert recheck(solution._work.derivation) == []
    for quantity, answer in expected.items():
        if isinstance(answer, str):
            assert same(solution, quantity, answer), quantity
        else:
            assert solution[quantity].value == pytest.approx(answer, rel=1e-6), quantity
    return solution


@pytest.mark.parametrize(
    ("section", "forces", "expected"),
    [
        (DISC, {"Mz": "3*M", "My": "4*M", "N": "-F"}, {"sigma_min": "-160*M/(pi*D^3) - 4*F/(pi*D^2)"}),
        (
            DISC,
            {"Mz": "M", "Mt": "C"},
            {"tresca": "32*sqrt(M^2 + C^2)/(pi*D^3)", "twist_rate": "32*C/(pi*G*D^4)"},
        ),
        (DISC, {"N": "F", "Mt": "F*D"}, {"safety_factor(von_mises)": "sigma_e*pi*D^2/(28*F)"}),
        ({"shape": "ellipse"}, {"Mz": "M", "My": "C"}, {"sigma_max": "32*sqrt(M^2/h^2 + C^2/b^2)/(pi*b*h)"}),
        ({"shape": "ellipse", "h": "2*b"}, {"Mt": "-C"}, {"tau_max": "8*C/(pi*b^3)"}),
        ({"shape": "triangle"}, {"Ty": "-T"}, {"tau_max": "3*T/(b*h)", "tau(y=0)": "-8*T/(3*b*h)"}),
        ({"shape": "thin-tube"}, {"Ty": "T", "Mt": "C"}, {"tau_max": "T/(pi*r*e) + C/(2*pi*r^2*e)"}),
        ({"shape": "box"}, {"Mt": "C"}, {"tau_max": "C/(2*e*(b - e)*(h - e))"}),
        (RECTANGLE, {"Ty": "T"}, {"tau(y=c)": "3*T*(1 - 4*c^2/h^2)/(2*b*h)", "sigma_max": "0"}),
        (RECTANGLE, {"Ty": "3*T", "Tz": "4*T"}, {"tau_max": "15*T/(2*b*h)", "tau(z=0)": "6*T/(b*h)"}),
        (RECTANGLE, {"Ty": "T", "Mz": "T*h/10"}, {"tresca": "3*T/(b*h)"}),
        (RECTANGLE, {"Ty": "T", "Mz": "T*h"}, {"tresca": "6*T/(b*h)"}),
        ({"shape": "I"}, {"Mz": "M"}, {"flange_force": "M/(h - t_f)"}),
        ({"S": "S", "I": "I"}, {"N": "F", "Mz": "M"}, {"sigma(y=c)": "F/S - M*c/I"}),
        (
            RECTANGLE,
            {"Mz": "M", "radius": "h"},
            {
                "curvature": "M*log(3)/(E*b*h^3*(1 - 1/log(3)))",
                "sigma_min": "-M*(2/log(3) - 1)/(b*h^2*(1 - 1/log(3)))",
            },
        ),
    ],
)
def test_lone_sections(section, forces, expected):
    gives(expected, section=section, forces=forces)


def test_a_signed_moment_gives_both_cases():
    gives({"sigma_max": "6*Abs(M)/(b*h^2)"}, section=RECTANGLE, forces={"Mz": "M"}, signed=["M"])


def test_the_worst_point_may_be_neither_an_edge_nor_the_centre():
    y = np.linspace(-2, 2, 200_001)
    worst = np.sqrt((20 / 8 - 9 * y / (32 / 3)) ** 2 + 3 * (1.5 * 12 / 8 * (1 - y**2 / 4)) ** 2)
    assert 0 < worst.argmax() < 100_000
    forces, values = {"N": "F", "Mz": "M", "Ty": "T"}, {"b": 2, "h": 4, "F": 20, "M": 9, "T": 12}
    checked({"von_mises": worst.max()}, section=RECTANGLE, forces=forces, values=values)
    assert "[values]" in refusal("von_mises", section=RECTANGLE, forces=forces).mend


def test_six_forces_on_a_disc():
    angle, (area, inertia) = np.linspace(0, 2 * math.pi, 200_001), (math.pi, math.pi / 4)
    sigma = 2 / area + (2 * np.cos(angle) - 3 * np.sin(angle)) / inertia
    # Along the edge, from +z towards +y: a positive torque turns y towards z.
    tau = -4 / (2 * inertia) + 4 / (3 * area) * (5 * np.cos(angle) - 1 * np.sin(angle))
    expected = {name: np.sqrt(sigma**2 + k * tau**2).max() for name, k in (("von_mises", 3), ("tresca", 4))}
    forces = {"N": 2, "My": 2, "Mz": 3, "Mt": 4, "Ty": 5, "Tz": 1}
    checked(expected, section=DISC | {"R": 1}, forces=forces)


def test_a_curved_beam_becomes_straight_as_its_radius_grows():
    def inner(**forces):
        section = {"shape": "T", "b": 6, "h": 8, "tw": 2, "tf": 2}
        return solved("sigma_min", section=section, forces={"Mz": 1, **forces})["sigma_min"].value

    assert inner(radius=10) < inner(radius=100) < inner() == pytest.approx(inner(radius=10**6), 1e-5)


def test_two_theories_in_one_file_keep_their_own_stresses():
    questions = [{"find": "sigma_max", "method": "flanges"}, {"find": "2*sigma_max", "method": "navier"}]
    section = {"shape": "I", "b": 10, "h": 20, "tw": 0.5, "tf": 1}
    solution = rdm.solve(rdm.problem(section=section, forces={"Mz": 1}, questions=questions))
    assert (solution["sigma_max"].value, solution["2*sigma_max"].value) == pytest.approx((1 / 190, 60 / 6149))


@pytest.mark.parametrize(
    ("find", "section", "forces", "cause"),
    [
        ("sigma(y=h)", RECTANGLE, {"Mz": "M"}, "outside"),
        ("sigma(y=0, z=0)", {"shape": "tube", "D": "2*a", "d": "a"}, {"Mz": "M"}, "outside"),
        ("sigma", RECTANGLE, {"Mz": "M"}, "needs the place"),
        ("sigma_max", {"I": "I"}, {"Mz": "M"}, "shape"),
        ("sigma_inner", RECTANGLE, {"Mz": "M"}, "no meaning"),
        ("flange_force", RECTANGLE, {"Mz": "M"}, "no meaning"),
        ("neutral_radius", {"shape": "L"}, {"radius": "3*h"}, "not symmetric"),
        ("sigma_max", RECTANGLE, {"My": "M", "radius": "h"}, "N and Mz only"),
        ("tresca", RECTANGLE | {"h": "2*b"}, {"Mz": "M", "Mt": "C"}, "no closed form"),
        ("safety_factor(tau_max)", DISC, {"Mz": "M"}, "zero"),
        (
            "tau_max",
            {"parts": [RECTANGLE | {"at": [0, "h"]}, RECTANGLE | {"at": [0, "-h"]}]},
            {"Ty": 1},
            "no width",
        ),
    ],
)
def test_refusals(find, section, forces, cause):
    assert cause in refusal(find, section=section, forces=forces).cause


def test_an_unsymmetric_section_is_worst_under_either_sign_of_the_moment():
    beam = {"points": {"A": 0, "B": "2*L", "C": "3*L"}, "supports": {"A": "pin", "B": "roller"}}
    tee = {"shape": "T", "b": "5*e", "h": "6*e", "tw": "e", "tf": "e"}  # I = 100e⁴/3, fibres at 2e and −4e
    expected = {"sigma_max": "(9*q*L^2/32)*12/(100*e^3)", "sigma_min": "-(q*L^2/2)*12/(100*e^3)"}
    checked(expected, **beam, section=tee, loads=[{"on": "AC", "qy": "-q"}])


def test_a_tapered_beam_is_not_worst_at_its_clamp():
    checked(
        {"sigma_max": "3*P*L/(4*b*h^2)", "mass": "2*rho*b*h*L"},
        **TIP,
        section=RECTANGLE | {"h": "h*(3 - 2*x/L)"},
    )


def test_a_tapered_member_of_a_frame():
    frame = {
        "points": {"A": [0, 0], "B": [0, "L"], "C": ["L", "L"]},
        "members": {"AB": {"h": "4*h"}, "BC": {"h": "h*(3 - 2*s/L)"}},
        "supports": {"A": "fixed"},
        "loads": [{"at": "C", "Fy": "-P"}],
    }
    checked({"sigma_max": "3*P*L/(4*b*h^2)", "mass": "6*rho*b*h*L"}, **frame, section=RECTANGLE)


def test_a_crank():
    checked({"tresca": "32*P*sqrt(L^2 + a^2)/(pi*D^3)", "mass": "rho*pi*D^2*(L + a)/4"}, **CRANK)


def test_a_truss_of_two_materials():
    expected = {"sigma_max": "P/(4*S)", "von_mises": "P/(sqrt(2)*S)", "safety_factor(tresca)": "sigma_e*S/P"}
    checked(expected | {"mass": "rho*S*L*(4 + 2*sqrt(2))"}, **TRUSS)


def test_an_arc():
    arc = {"points": {"A": ["R", 0], "B": [0, "R"]}, "members": {"AB": {"center": [0, 0]}}}
    expected = {"sigma_min": "-32*P*R/(pi*D^3) - 4*P/(pi*D^2)", "mass": "rho*pi^2*R*D^2/8"}
    checked(expected, **{**TIP, **arc}, section=DISC)


def test_a_rigid_member_has_no_stress():
    hung = {
        "points": {"A": [0, 0], "B": ["L", 0], "C": ["2*L", 0], "D": ["L", "L"]},
        "members": {"AB": "rigid", "BC": "rigid", "BD": "bar"},
        "supports": {"A": "pin", "D": "pin"},
    }
    checked({"sigma_max": "2*P/S"}, **hung, loads=[{"at": "C", "Fy": "-P"}])


@pytest.mark.parametrize(("length", "expected"), [(10, 60), (0.1, 1.5 * math.sqrt(3))])
def test_the_shear_force_counts_where_the_values_make_it_govern(length, expected):
    checked({"von_mises": expected}, **TIP, section=RECTANGLE, values={"L": length, "b": 1, "h": 1, "P": 1})


@pytest.mark.parametrize(
    ("expected", "require", "tables"),
    [
        ({"greatest(P)": "sigma_adm*b*h^2/(6*L)"}, ["sigma_max <= sigma_adm"], {**TIP, "section": RECTANGLE}),
        ({"least(I)": "100*P*L^2/E"}, ["L/300 >= Abs(v(B))"], TIP),
        ({"greatest(P)": "3*E*I*f/L^3"}, ["-f <= v(B) <= f"], TIP),
        ({"least(S)": "2*P/sigma_e"}, ["safety_factor(tresca) >= 2"], TRUSS),
        ({"least(h)": "sqrt(6*M/(b*sigma_e))"}, ["Wel >= M/sigma_e"], {"section": RECTANGLE}),
        (
            {"greatest(C)": "sqrt((pi*D^3*sigma_e/32)^2 - M^2)"},
            ["tresca <= sigma_e"],
            {"section": DISC, "forces": {"Mz": "M", "Mt": "C"}, "assume": ["32*M < pi*D^3*sigma_e"]},
        ),
        (
            {"least(h)": "(F + sqrt(F^2 + 24*b*M*sigma_e))/(2*b*sigma_e)"},
            ["sigma_max <= sigma_e"],
            {"section": RECTANGLE, "forces": {"N": "F", "Mz": "M"}},
        ),
        (
            {"least(D)": max(np.roots([math.pi * 160e6, 0, -4 * 50e3, -32e3]).real)},
            ["sigma_max <= 160 MPa"],
            {"section": DISC, "forces": {"N": "F", "Mz": "M"}, "values": {"F": "50 kN", "M": "1 kN*m"}},
        ),
    ],
)
def test_sizing(expected, require, tables):
    checked(expected, require, **tables)


def at(result, **values):
    return float(result.expr.subs({symbol: values[symbol.name] for symbol in result.expr.free_symbols}))


def test_either_requirement_may_govern():
    question = {"find": "least(D)", "require": ["tau_max <= tau_e", "twist_rate <= k"]}
    bound = rdm.solve(rdm.problem(section=DISC, forces={"Mt": "C"}, questions=[question]))["least(D)"]
    for k in (0.01, 100):
        both = (16 / math.pi) ** (1 / 3), (32 / (math.pi * k)) ** (1 / 4)
        assert at(bound, C=1, G=1, tau_e=1, k=k) == pytest.approx(max(both))


def test_a_bound_follows_the_cases_of_its_stress():
    question = {"find": "least(D)", "require": ["sigma_max <= sigma_e"]}
    bound = rdm.solve(rdm.problem(**CRANK, questions=[question]))["least(D)"]
    for a in (1, 5):
        assert at(bound, P=1, sigma_e=1, L=2, a=a) == pytest.approx((32 * max(a, 2) / math.pi) ** (1 / 3))


def test_the_governing_requirement_is_named():
    values = {"L": "2 m", "P": "1 kN", "E": "10 GPa", "b": "50 mm"}
    require = ["sigma_max <= 20 MPa", "maxabs(v) <= L/300"]
    least = (4 * 1e3 * 2**3 * 300 / (10e9 * 0.05 * 2)) ** (1 / 3)
    solution = checked({"least(h)": least}, require, **TIP, section=RECTANGLE, values=values)
    assert "Requirement 2, on" in solution.to_text(lang="en") and solution["least(h)"].unit == "m"


@pytest.mark.parametrize(
    ("find", "require", "cause"),
    [
        ("least(d)", [], "needs something"),
        ("greatest(d)", ["tau_max <= 1 MPa"], "no value of d meets"),
        ("greatest(d)", ["tau_max <= 20 MPa", "S <= 1 cm2"], "no value of d meets"),
        ("least(d)", ["tau_max <= 120 MPa"], "no lower bound"),
        ("greatest(d)", ["tau_max <= 120 mm"], "different dimensions"),
        ("greatest(d)", ["tau_max <= 120"], "different dimensions"),
        ("greatest(d)", ["tau_max"], "no inequality"),
        ("greatest(d)", ["taumx <= 120 MPa"], "bounds no quantity"),
        ("greatest(d)", ["greatest(d) <= 1 m"], "one value"),
        ("greatest(E)", ["tau_max <= 120 MPa"], "no requirement depends"),
        ("greatest(k)", ["tau_max <= 120 MPa"], "unknown symbol"),
    ],
)
def test_sizing_refusals(find, require, cause):
    tables = {"section": {"shape": "tube", "D": "90 mm"}, "forces": {"Mt": "1500 N*m"}}
    with pytest.raises(rdm.InputError, match=cause):
        rdm.solve(rdm.problem(**tables, questions=[{"find": find, "require": require}]))


@needs_tex
def test_every_shape_has_a_complete_study_that_fits_the_page(tmp_path):
    shapes = ("thin-tube", "box", "I", "T", "U", "L", "triangle", "trapezoid", "ellipse", "tube")
    sections = [{"shape": shape} for shape in shapes] + [{"profile": "HEA 200"}]
    first, *others = (rdm.solve(rdm.problem(section=one, forces={"Mz": "M", "Ty": "T"})) for one in sections)
    body = "".join(solution.to_latex(fragment=True) for solution in others)
    compile_latex(first.to_latex().replace("\\end{document}", body + "\\end{document}"), tmp_path)
    assert all("Iz" in list(solution) and "<math" in solution.to_html(lang="en") for solution in others)


def test_a_rectangle_in_torsion_is_not_sized_by_one_side():
    question = {"find": "least(b)", "require": ["tau_max <= 1"]}
    problem = rdm.problem(section=RECTANGLE, forces={"Mt": 1}, values={"b": 1, "h": 2}, questions=[question])
    with pytest.raises(rdm.LimitError, match="one value of b"):
        rdm.solve(problem)
