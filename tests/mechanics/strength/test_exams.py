"""Exam problems on sections and continua, with answers worked out apart from the package (model-labelled)."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import rdm_symbolic as rdm
from rdm_symbolic.derivation.recheck import recheck

PI = math.pi


def hook():
    """A tee 60 × 80 mm, its flange on the inner side."""
    parts, area = ((0, 0.06, 0.015), (0.06, 0.08, 0.06)), 21e-4
    middle = sum(b * (top**2 - bottom**2) / 2 for bottom, top, b in parts) / area
    neutral = area / sum(quad(lambda y, b=b: b / (0.08 + middle - y), *ends)[0] for *ends, b in parts)
    inner, offset = middle, 0.08 - neutral
    return {
        "neutral_radius": neutral,
        "neutral_offset": offset,
        "sigma_max": 20e3 / area + 1600 * (neutral - inner) / (area * offset * inner),
        "curvature": -1600 / (200e9 * area * offset * neutral),
    }


def angle():
    """An angle 60 × 100 × 10 mm under Mz = 1 kN·m."""
    about_z, about_y, mixed = 151.25e-8, 41.25e-8, -45e-8
    corners = [(0, 0), (60, 0), (60, 10), (10, 100), (0, 100)]
    stresses = [-(about_y * (y - 35) - mixed * (z - 15)) / (about_z * about_y - mixed**2) for z, y in corners]
    return {
        "I1": np.linalg.eigvalsh([[about_z, mixed], [mixed, about_y]])[1],
        "principal_angle": math.atan(90 / 110) / 2,
        "gyration_radius": math.sqrt(about_z / 15e-4),
        "sigma_max": max(stresses),
        "sigma_min": min(stresses),
    }


def triaxial():
    stress = np.array([[80, 30, 10], [30, -20, 25], [10, 25, 40]]) * 1e6
    roots, normal = np.linalg.eigvalsh(stress), np.array([1, 2, 2]) / 3
    return {
        "sigma_2": roots[1],
        "invariant(3)": np.linalg.det(stress),
        "tau_n(1, 2, 2)": np.linalg.norm(np.cross(stress @ normal, normal)),
        "safety_factor(tresca)": 235e6 / (roots[2] - roots[0]),
        "energy_density": (1.3 * (stress**2).sum() - 0.3 * stress.trace() ** 2) / 420e9,
    }


def box_inertia(e):
    return (0.08 * 0.12**3 - (0.08 - 2 * e) * (0.12 - 2 * e) ** 3) / 12


EXAMS = {
    "hook": (
        """section = { shape = "T", b = "60 mm", h = "80 mm", tw = "15 mm", tf = "20 mm" }
        forces = { N = "20 kN", Mz = "-1.6 kN*m", radius = "80 mm" }
        material = { E = "200 GPa" }""",
        hook(),
    ),
    "curved tube": (
        """section = { shape = "tube", D = "60 mm", d = "40 mm" }
        forces = { Mz = "500 N*m", radius = "50 mm" }""",
        {"neutral_radius": (math.sqrt(0.05**2 - 0.02**2) + math.sqrt(0.05**2 - 0.03**2)) / 2},
    ),
    "elbow": (
        """section = { shape = "thin-tube", r = "50 mm", e = "5 mm" }
        forces = { Mz = "2 kN*m", radius = "250 mm" }""",
        {
            "karman": 16 / 52,
            "sigma_max": 2e3 * 0.05 * 52 / 16 / (PI * 0.05**3 * 0.005) * 2 / 3 * (26 / 72) ** 0.5,
        },
    ),
    "angle": (
        """section = { shape = "L", b = "60 mm", h = "100 mm", e = "10 mm" }
        forces = { Mz = "1 kN*m" }""",
        angle(),
    ),
    "girder": (
        """section = { parts = [
            { shape = "rectangle", b = "200 mm", h = "20 mm", at = [0, "420 mm"] },
            { shape = "rectangle", b = "10 mm", h = "400 mm", at = [0, "210 mm"] },
            { shape = "rectangle", b = "100 mm", h = "20 mm" }] }
        forces = { Mz = "210 kN*m" }
        material = { sigma_e = "235 MPa", tau_e = "130 MPa" }""",
        {
            "yG": 0.252,
            "flange_force": 500e3,
            "M_L": 235 * (4000 * 110 + 1000 * 50 + 3000 * 150 + 2000 * 310) / 1e3,
            "Mt_e": 130 * (300 * 20**3 + 400 * 10**3) / 3 / 20 / 1e3,
        },
    ),
    "caisson": (
        """section = { shape = "box", b = "100 mm", h = "200 mm", e = "10 mm" }
        forces = { Ty = "120 kN", Mt = "17.1 kN*m" }
        material = { G = "80 GPa" }""",
        {
            "tau(y=0)": 120e3 * 176e-6 / (27.78666667e-6 * 0.02),
            "tau_max": 120e3 * 176e-6 / (27.78666667e-6 * 0.02) + 50e6,
            "twist_rate": 17.1e3 * 56 / (80e9 * 4 * 0.0171**2),
        },
    ),
    "shaft": (
        """points = { A = 0, B = "1,2 m" }
        supports = { A = "fixed" }
        loads = [{ at = "B", Fy = "-2 kN", Mx = "800 N*m" }]
        section = { shape = "circle", D = "d" }
        material = { G = "80 GPa" }
        require = ["tresca <= 160 MPa", "twist_rate <= 2 deg/m"]""",
        {"least(d)": (32 * math.hypot(2400, 800) / (PI * 160e6)) ** (1 / 3)},
    ),
    "stepped shaft": (
        """points = { A = 0, B = "0.3 m", C = "0.8 m" }
        members = { AB = { D = "50 mm" }, BC = { D = "40 mm" } }
        supports = { A = "fixed" }
        loads = [{ at = "C", Fy = "-600 N", Fz = "800 N", Mx = "400 N*m" }]
        section = { shape = "circle" }
        material = { rho = "7800 kg/m3" }""",
        {
            "von_mises": 32 * math.sqrt(500**2 + 0.75 * 400**2) / (PI * 0.04**3),
            "mass": 7800 * PI * (0.3 * 0.05**2 + 0.5 * 0.04**2) / 4,
        },
    ),
    "wall thickness": (
        """points = { A = 0, B = "3 m" }
        supports = { A = "pin", B = "roller" }
        loads = [{ on = "AB", qy = "-8 kN/m" }]
        section = { shape = "box", b = "80 mm", h = "120 mm", e = "e" }
        material = { E = "210 GPa" }
        require = ["sigma_max <= 160 MPa", "maxabs(v) <= 10 mm"]""",
        {
            "least(e)": brentq(
                lambda e: 5 * 8e3 * 81 / (384 * 210e9 * box_inertia(e)) - 0.01, 1e-3, 0.02, xtol=1e-14
            )
        },
    ),
    "joist": (
        """points = { A = 0, B = "5 m" }
        supports = { A = "fixed", B = "roller" }
        loads = [{ on = "AB", qy = "-q" }]
        section = { shape = "rectangle", b = "100 mm", h = "250 mm" }
        require = ["sigma_max <= 12 MPa", "tau_max <= 0.6 MPa"]""",
        {"greatest(q)": 0.6e6 * 0.025 / 1.5 / (5 * 5 / 8)},
    ),
    "triaxial": (
        """stress = { xx = "80 MPa", yy = "-20 MPa", zz = "40 MPa", xy = "30 MPa", yz = "25 MPa", xz = "10 MPa" }
        material = { E = "210 GPa", nu = 0.3, sigma_e = "235 MPa" }""",
        triaxial(),
    ),
    "warmed gauge": (
        """strain = { xx = 8e-4, yy = 2e-4, xy = 1e-4, dT = "20 °C" }
        material = { E = "200 GPa", nu = 0.25, alpha = "1e-5 K^-1" }""",
        {
            "lame_lambda": 80e9,
            "lame_mu": 80e9,
            "stress(xx)": 128e6,
            "stress(zz)": 0,
            "tau_max": (48 + 16 * 10**0.5 + 32) / 2 * 1e6,
        },
    ),
    "stretch and shear": (
        """stress = { xx = "p", yy = "2*p" }
        displacement = { x = "x + y/2" }
        values = { p = 6 }""",
        {
            "piola1(xy)": 0,
            "piola1(yx)": -6,
            "piola2(xx)": 4.5,
            "green_strain(xy)": 0.5,
            "gradient(xy)": 0.5,
            "rotation(xy)": 0.25,
        },
    ),
    "sphere": (
        """displacement = { coordinates = "spherical", r = "k*r^2" }
        values = { k = 3, r = 2 }""",
        {"divergence": 24, "laplacian(r)": 12, "strain(phiphi)": 6, "compatible": 1},
    ),
}


def text_of(name):
    tables, _, require = EXAMS[name][0].partition("require =")
    return f"{tables}\n[[questions]]\nfind = {list(EXAMS[name][1])}\n" + f"require = {require}" * bool(
        require
    )


@pytest.mark.parametrize("name", EXAMS)
def test_exam(name):
    solution = rdm.solve(rdm.loads(text_of(name)))
    assert {key: solution[key].value for key in EXAMS[name][1]} == pytest.approx(EXAMS[name][1], 1e-8)
    assert recheck(solution._work.derivation) == []
    assert all("<math" in solution.to_html(lang=lang) for lang in ("fr", "en"))


def test_a_limit_keeps_the_unit_it_was_typed_in_and_a_shaft_has_its_equivalent_moment():
    page = rdm.solve(rdm.loads(text_of("shaft"))).to_text(lang="en")
    assert "2°/m" in page and "Equivalent moment" in page and "falls when" in page


def test_a_verdict_on_compatibility_is_in_words():
    solution = rdm.solve(rdm.problem(strain={"xx": "k*y^2"}, questions=[{"find": "compatible"}]))
    page = solution.to_latex(lang="en")
    assert (
        solution["compatible"].expr == 0
        and "are not compatible: no" in page
        and "mathrm{compatible}" not in page
    )
    assert page.count("ky^{2}") == 1


@pytest.mark.parametrize(("at", "is_assumed"), [("(h + a)/2", False), ("c", True)])
def test_a_fit_that_is_not_proved_is_stated(at, is_assumed):
    parts = [{"shape": "rectangle"}, {"shape": "circle", "D": "a", "at": ["e", at]}]
    page = rdm.solve(rdm.problem(section={"parts": parts}, questions=[{"find": "S"}])).to_text(lang="en")
    assert ("overlap" in page) == is_assumed


def test_a_stress_found_for_one_value_of_a_symbol_does_not_size_it():
    tables = {
        "section": {"shape": "rectangle", "b": 1, "h": 2},
        "forces": {"Mz": "M", "Mt": 1},
        "values": {"M": 1},
    }
    question = {"find": "greatest(M)", "require": ["tresca <= 5", "sigma_max <= 100"]}
    with pytest.raises(rdm.LimitError, match="one value of M"):
        rdm.solve(rdm.problem(**tables, questions=[question]))
