"""Follow-through in every chapter. Each second answer was worked out from the first, wrong one."""

from functools import cache

import pytest
from helpers import CANTILEVER, PROPPED, UNIFORM

import rdm_symbolic as rdm

FLEXIBILITY, STIFFNESS = "flexibility(v(B), theta(B))", "stiffness(v(B), theta(B))"
ROUND = {**CANTILEVER, "loads": [{"at": "B", "Fy": "-P"}], "section": {"shape": "circle", "D": "D"}}
VALUES = {"L": "2 m", "P": "5 kN", "E": "200 GPa"}
OWN = {
    "beam": {**PROPPED, "loads": UNIFORM, "questions": [{"find": "Ry(B)"}]},
    "deflection": {**ROUND, "questions": [{"find": "least(D)", "require": ["maxabs(v) <= L/100"]}]},
    "valued": {
        **ROUND,
        "values": VALUES,
        "questions": [{"find": "least(D)", "require": ["sigma_max <= 100 MPa", "maxabs(v) <= 1 m"]}],
    },
    "load": {
        **ROUND,
        "values": VALUES | {"D": "10 cm"},
        "questions": [{"find": "greatest(P)", "require": ["sigma_max <= 100 MPa"]}],
    },
    "yield": {**ROUND, "questions": [{"find": "elastic_limit(P)"}]},
}
CASES = [
    ("energy-note-bending", FLEXIBILITY, "[l³, l²; l², 2l]/EIz", STIFFNESS, "EIz*[2/l³, -1/l²; -1/l², 1/l]"),
    ("energy-note-bending", FLEXIBILITY, "[l³, l²; l², 2l]/EIz", "theta(B)", "(F2 l² + 2M2 l)/EIz"),
    ("energy-note-bending", "W", "(F2²l³ + F2 M2 l² + M2²l)/EIz", FLEXIBILITY, "[2l³, l²; l², 2l]/EIz"),
    ("energy-castigliano-cantilever", "W", "P²L³/3EI", "v(A)", "-2PL³/3EI"),
    ("section-overhang-radius", "sigma_max", "2Pa/πR³", "least(R)", "(2Pa/πσe)^(1/3)"),
    ("section-overhang-radius", "sigma_max", "Pa²/R⁴", "least(R)", "(Pa²/σe)^(1/4)"),
    ("section-overhang-radius", "Iz", "πR⁴/2", "least(R)", "(2Pa/πσe)^(1/3)"),
    ("section-overhang-radius", "Mz(A)", "-3Pa", "least(R)", "(12Pa/πσe)^(1/3)"),
    ("section-overhang-radius", "min(Mz)", "-3Pa", "sigma_max", "12Pa/πR³"),
    ("section-shaft-diameter-formula", "J", "πD⁴/64", "least(D)", "(64M/πGα_L)^(1/4)"),
    ("deflection", "v(B)", "-PL³/(ED⁴)", "least(D)", "(100PL²/E)^(1/4)"),
    ("deflection", "Mz", "-3P(L-x)", "least(D)", "(6400PL²/πE)^(1/4)"),
    ("valued", "Mz(A)", "-20 kN.m", "least(D)", "126,8 mm"),
    ("load", "sigma_max", "50 MPa", "greatest(P)", "10 kN"),
    ("yield", "sigma_max", "16PL/πD³", "elastic_limit(P)", "πD³σe/16L"),
    ("plastic-two-spans-step-by-step", "Mz(D)", "FL/4", "first_hinge(F)", "4M_L/L"),
    ("plastic-shape-factor-rectangle", "M_L", "bh²σe/2", "shape_factor", "3"),
    ("buckling-fixed-free", "length_factor(P)", "1/2", "critical(P)", "4π²EI/L²"),
    ("buckling-fixed-pinned", "critical(P)", "π²EI/9L²", "length_factor(P)", "3"),
    ("buckling-two-columns-rear-single", "slenderness(P)", "100", "critical(P)", "584 kN"),
    ("buckling-slenderness", "slenderness(P)", "L√(S/I)", "critical_stress(P)", "π²EI/(SL²)"),
    ("continuum-criteria-tension-shear", "stress(xy)", "2τ0", "sigma_1", "σ0/2 + √(σ0²/4 + 4τ0²)"),
    ("continuum-criteria-tension-shear", "sigma_1", "σ0", "tresca", "σ0/2 + √(σ0²/4 + τ0²)"),
    ("beam-formulary-simple-triangular", "Mz", "Wx(L²-4x²)/3L²", "argmax(Mz)", "L/√12"),
    ("beam-formulary-simple-triangular", "Mz", "Wx(L²-4x²)/3L²", "max(Mz)", "WL/(9√3)"),
    ("beam", "Ry(B)", "qL/4", "argmax(Mz)", "3L/4"),
    ("beam", "Mz", "qx²(L-x)/L", "max(Mz)", "4qL²/27"),
    ("energy-three-bar-truss", "N(AB)", "F/4", "N(AD)", "F/4"),
]


@cache
def solution(name):
    return rdm.solve(rdm.problem(**OWN[name]) if name in OWN else rdm.load(name))


@pytest.mark.parametrize(("name", "first", "slip", "second", "carried"), CASES)
def test_a_slip_is_carried_and_nothing_else_is(name, first, slip, second, carried):
    result, earlier = solution(name)[second], [(solution(name)[first], slip)]
    verdict = rdm.check(result, carried, earlier=earlier)
    assert (verdict.status, verdict.mistake) == ("incorrect", "follow-through")
    assert rdm.check(result, f"1,05*{carried}", earlier=earlier).mistake != "follow-through"
