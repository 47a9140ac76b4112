"""Pages on strength and sizing: homogeneous formulas, and the route that is taken by hand (model-labelled answers)."""

import math
import random

import pytest
import sympy as sp

import rdm_symbolic as rdm
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.units import Unit
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.derivation.labels import Measured, Plugged
from rdm_symbolic.derivation.recheck import recheck
from rdm_symbolic.mechanics.results.homogeneity import printed
from tests.helpers import CANTILEVER, UNIFORM

PI = math.pi
SIMPLE = {"points": {"A": 0, "B": "L"}, "supports": {"A": "pin", "B": "roller"}, "loads": UNIFORM}
TEE = {"shape": "T", "b": "100 mm", "h": "120 mm", "tw": "10 mm", "tf": "12 mm"}
CRANK = {
    "points": {"A": [0, 0, 0], "B": ["a", 0, 0], "C": ["a", 0, "b"]},
    "members": {"AB": "beam", "BC": "beam"},
    "supports": {"A": "fixed"},
}


def sized(find, *require):
    return {"find": find, "require": list(require)}


EXAMS = {
    "tube": (
        CRANK
        | {
            "loads": [{"at": "C", "Fy": "-F"}],
            "section": {"shape": "tube", "D": "D", "d": "3D/4"},
            "questions": [sized("least(D)", "von_mises <= 160 MPa")],
            "values": {"a": "800 mm", "b": "500 mm", "F": "2 kN"},
        },
        {"least(D)": (32 * math.sqrt(1600**2 + 0.75e6) / (PI * (1 - 0.75**4) * 160e6)) ** (1 / 3)},
    ),
    "numeric crank": (
        CRANK
        | {
            "points": {"A": [0, 0, 0], "B": ["0.4 m", 0, 0], "C": ["0.4 m", 0, "0.2 m"]},
            "loads": [{"at": "C", "Fy": "-800 N"}],
            "section": {"shape": "circle", "D": "d"},
            "questions": [{"find": "tresca"}, sized("least(d)", "tresca <= 120 MPa")],
        },
        {"least(d)": (32 * math.hypot(320, 160) / (PI * 120e6)) ** (1 / 3)},
    ),
    "joist": (
        SIMPLE
        | {
            "section": {"shape": "rectangle", "b": "60 mm", "h": "180 mm"},
            "material": {"E": "11 GPa", "sigma_e": "24 MPa"},
            "questions": [
                {"find": ["sigma_max", "safety_factor(sigma_max)"]},
                sized("greatest(q)", "sigma_max <= sigma_e/2", "maxabs(v) <= L/300"),
            ],
            "values": {"L": "4 m", "q": "1 kN/m"},
        },
        {"sigma_max": 2000 / 324e-6, "greatest(q)": 384 * 11e9 * 2916e-8 / (1500 * 64)},
    ),
    "eccentric load": (
        {
            "section": {"shape": "rectangle", "b": "300 mm", "h": "500 mm"},
            "forces": {"N": "-P", "Mz": "P*e"},
            "questions": [{"find": "sigma_min"}, sized("greatest(P)", "sigma_min >= -15 MPa")],
            "values": {"P": "900 kN", "e": "60 mm"},
        },
        {"sigma_min": -6e6 * 1.72, "greatest(P)": 15e6 * 0.15 / 1.72},
    ),
    "hook": (
        {
            "section": {"shape": "rectangle", "b": "40 mm", "h": "80 mm"},
            "forces": {"N": "F", "Mz": "-F*R", "radius": "R"},
            "questions": [{"find": ["neutral_radius", "sigma_inner"]}],
            "values": {"F": "40 kN", "R": "80 mm"},
        },
        {"neutral_radius": 0.08 / math.log(3)},
    ),
    "hollow shaft": (
        {
            "section": {"shape": "tube", "D": "60 mm", "d": "d"},
            "forces": {"Mt": "1.5 kN*m", "Mz": "M"},
            "questions": [{"find": "tresca"}, sized("greatest(d)", "tresca <= 120 MPa")],
            "values": {"M": "1 kN*m"},
        },
        {"greatest(d)": (0.06**4 - 32 * 0.06 * math.hypot(1500, 1000) / (PI * 120e6)) ** 0.25},
    ),
    "loaded shaft": (
        SIMPLE
        | {
            "points": {"A": 0, "B": "1 m"},
            "loads": [*UNIFORM, {"at": "A", "Mx": "-200 N*m"}, {"at": "B", "Mx": "200 N*m"}],
            "section": {"shape": "circle", "D": "D"},
            "questions": [{"find": "tresca"}, sized("least(D)", "tresca <= 100 MPa")],
            "values": {"q": "2 kN/m"},
        },
        {"least(D)": (32 * math.hypot(250, 200) / (PI * 100e6)) ** (1 / 3)},
    ),
    "vessel": (
        {
            "stress": {"xx": "p*R/(2e)", "yy": "p*R/e"},
            "material": {"E": "210 GPa", "nu": 0.3},
            "questions": [{"find": "strain(yy)"}, sized("least(e)", "von_mises <= 150 MPa")],
            "values": {"p": "20 bar", "R": "500 mm", "e": "8 mm"},
        },
        {"strain(yy)": 125e6 * 0.85 / 210e9, "least(e)": math.sqrt(3) * 1e6 / 300e6},
    ),
}


def in_other_units(form, known, problem, point, scales):
    """The printed formula, read with each measure and each symbol converted as its unit says."""

    def factor(dimension):
        return sp.Mul(*(scale ** sp.S(power) for scale, power in zip(scales, dimension.powers, strict=True)))

    form = printed(form.args[0] if isinstance(form, Plugged) else form)
    measures = {one: one.args[0] * factor(Unit.read(one.unit).dimension) for one in form.atoms(Measured)}
    form = plain(form.xreplace(measures))
    labels = {
        name: sp.Float(in_other_units(line.members[-1], known, problem, point, scales), 30)
        for name, line in known.items()
        if form.has(name) and name not in point
    }
    symbols = {one: point[one] * factor(problem.dimensions.of(one)) for one in form.free_symbols & set(point)}
    return float(evaluate(form.xreplace(labels | symbols)))


@pytest.mark.parametrize("name", EXAMS)
def test_results_and_their_applications_hold_in_any_units(name):
    tables, expected = EXAMS[name]
    solution = rdm.solve(rdm.problem(**tables))
    derivation, problem = solution._derivation, solution.problem
    assert {key: solution[key].value for key in expected} == pytest.approx(expected, rel=1e-9)
    assert recheck(derivation) == []
    point = dict.fromkeys(problem.roles, sp.Rational(1, 30)) | dict(problem.values)
    known, units = {}, {line.name: unit for line, unit in derivation.results.items()}
    for step in derivation.steps:
        for line in step.lines:
            if line in derivation.results or (step.key == "application" and line.name in units):
                force, length, *_ = Unit.read(units[line.name]).dimension.powers
                value = float(evaluate(line.value.xreplace(point))) * 3**force * 7**length
                for member in line.members if step.key == "application" else line.members[-1:]:
                    found = in_other_units(member, known, problem, point, (3, 7, 1, 1))
                    assert found == pytest.approx(value, rel=1e-9), (line.name, member)
            known.setdefault(line.name, line)


def test_a_bound_is_boxed_in_its_limit_for_the_case_that_the_values_choose():
    solution = rdm.solve(rdm.problem(**EXAMS["tube"][0]))
    page = solution.to_latex().partition("On note cette limite")[2]
    assert "cases" not in page
    assert "adm" in page.partition("boxed")[2].partition("Application")[0]
    assert "160" in page.partition("Application")[2]
    assert {symbol.name for symbol in solution["least(D)"].expr.free_symbols} == {"F", "a", "b"}
    assert "|M_z^BC(B)|" in solution.to_text()


def test_a_boxed_stress_holds_no_internal_force():
    derivation = rdm.solve(rdm.problem(**EXAMS["numeric crank"][0]))._derivation
    tresca = next(iter(derivation.results))
    assert {symbol.name for symbol in printed(tresca.members[-1]).free_symbols} == {"d"}


def test_a_tee_is_checked_under_the_greatest_and_the_least_moment():
    beam = {"points": {"A": 0, "B": "3 m", "C": "4 m"}, "supports": {"A": "pin", "B": "roller"}}
    tables = {"loads": [{"on": "AC", "qy": "-5 kN/m"}], "questions": [{"find": ["sigma_max", "sigma_min"]}]}
    solution = rdm.solve(rdm.problem(**beam, **tables, section=TEE))
    below = (1200 * 114 + 1080 * 54) / 2280
    inertia = 14400 + 1200 * (114 - below) ** 2 + 1049760 + 1080 * (54 - below) ** 2
    assert solution["sigma_max"].value == pytest.approx(40e3 / 9 * below / inertia * 1e9)
    assert solution["sigma_min"].value == pytest.approx(-2500 * below / inertia * 1e9)
    keys = [step.key for step in solution._derivation.steps]
    assert keys.count("section-at-peak") == 2
    assert "section-on-span" not in keys


@pytest.mark.parametrize("seed", range(8))
def test_the_extreme_stresses_of_a_frame_bound_those_of_every_section(seed):
    """Against Navier's formula on a grid. The rafter AB has a normal force that varies."""
    chance = random.Random(seed)
    q1, q2, push = (chance.choice([-7, -4, 3, 6]) for _ in range(3))
    solution = rdm.solve(
        rdm.problem(
            points={"A": [0, 0], "B": ["4 m", "3 m"], "C": ["6 m", "3 m"]},
            members={"AB": TEE, "BC": chance.choice([TEE, {"shape": "circle", "D": "70 mm"}])},
            supports={"A": "pin", "C": "roller"},
            loads=[
                {"on": "AB", "qy": f"{q1} kN/m"},
                {"on": "BC", "qy": f"{q2} kN/m"},
                {"at": "C", "Fx": f"{push} kN"},
            ],
            questions=[{"find": ["sigma_max", "sigma_min"]}],
        )
    )
    stresses = []
    for member, length in (("AB", 5), ("BC", 2)):
        area, inertia, below = (solution[f"{name}({member})"].value for name in ("S", "Iz", "yG"))
        fibres = (-below, (0.12 if below > 0.04 else 0.07) - below)
        laws = [solution[f"{name}({member})"].expr for name in ("N", "Mz")]
        forces = sp.lambdify(list(sp.Tuple(*laws).free_symbols), laws, "math")
        for normal, moment in (forces(length * n / 1000) for n in range(1001)):
            stresses += [normal / area - moment * y / inertia for y in fibres]
    assert solution["sigma_max"].value == pytest.approx(max(stresses), rel=1e-5)
    assert solution["sigma_min"].value == pytest.approx(min(stresses), rel=1e-5)
    assert "section-on-span" not in [step.key for step in solution._derivation.steps]
    assert "atteinte sur" in solution.to_text()
    assert seed > 1 or recheck(solution._derivation) == []


def test_only_the_profile_that_is_asked_about_shows_its_working():
    frame = CRANK | {"points": {"A": [0, 0], "B": [0, "3 m"], "C": ["2 m", "3 m"]}}
    frame["members"] = {"AB": {"profile": "HEB 160"}, "BC": {"profile": "IPE 270"}}
    questions = [{"find": ["Iz(AB)", "sigma_max"]}]
    page = rdm.solve(rdm.problem(**frame, loads=[{"at": "C", "Fy": "-5 kN"}], questions=questions)).to_text()
    assert "découpe le profilé HEB 160" in page
    assert "découpe le profilé IPE 270" not in page


def test_a_limit_cannot_be_a_constant_that_differs_between_members():
    beam = CANTILEVER | {"points": {"A": 0, "B": "1 m", "C": "2 m"}, "loads": [{"at": "C", "Fy": "-P"}]}
    members = {"AB": TEE | {"sigma_e": "235 MPa"}, "BC": TEE | {"sigma_e": "355 MPa"}}
    problem = rdm.problem(**beam, members=members, questions=[sized("greatest(P)", "sigma_max <= sigma_e")])
    with pytest.raises(rdm.InputError, match="differs from one member to another"):
        rdm.solve(problem)


def test_a_component_that_repeats_another_is_not_worked_out_again():
    solution = rdm.solve(rdm.problem(strain={"dT": "T"}, questions=[{"find": "stress(zz)"}]))
    assert "σ_zz = σ_xx" in solution.to_text().partition("De même")[2]
    assert recheck(solution._derivation) == []


def test_stresses_that_only_the_values_can_rank_are_compared_in_numbers():
    jib = {
        "points": {"A": [0, 0], "B": ["a", 0], "C": ["L", 0], "D": [0, "h"]},
        "members": {"AB": {"profile": "IPE 160"}, "BC": {"profile": "IPE 160"}}
        | {"DB": {"type": "bar", "shape": "circle", "D": "20 mm"}},
        "supports": {"A": "pin", "D": "pin"},
        "loads": [{"on": "AC", "qy": "-q"}, {"at": "C", "Fy": "-P"}],
        "values": {"a": "2 m", "L": "3 m", "h": "1,5 m", "q": "2 kN/m", "P": "8 kN", "sigma_e": "235 MPa"},
    }
    solution = rdm.solve(rdm.problem(**jib, questions=[{"find": ["safety_factor(von_mises)"]}]))
    stress = 22e3 / 20.09e-4 + 9e3 * 0.08 / 869.3e-8
    assert solution["safety_factor(von_mises)"].value == pytest.approx(235e6 / stress, rel=1e-4)
    page = " ".join(solution.to_text().split())
    assert "87,54 MPa" in page.partition("qui tranchent")[0]
    assert "235 MPa/93,78 MPa" in page.replace("(", "").replace(")", "")
    assert "(pour les valeurs données)" in str(solution)
