"""Formulas that the printed course gets wrong: the corrected one is accepted, and the printed one is not."""

from functools import cache

import pytest

import rdm_symbolic as rdm

CASES = [
    ("beam-ch6-example-14", "v(CA)", "-Fa(L-x)(a²+x²-2Lx)/(6 E Iz L)", "-F(L-x)(a²+x²-2Lx)/(6 E Iz L)"),
    ("beam-formulary-cantilever-triangular", "min(Mz)", "-WL/3", "-wL/3"),
    ("beam-formulary-fixed-fixed-uniform", "Mz(A)", "-wL²/12", "wL²/12"),
    ("beam-formulary-propped-point-load-shear", "maxabs(Ty)", "71P/125", "54P/125"),
    (
        "beam-double-integration-quarter-load",
        "v(BD)",
        "(-2(X-4)³/3 + 10X - 40)/EI₃",
        "(-2(X-4)³ + 10X - 40)/EI₃",
    ),
    ("beam-double-integration-quarter-load", "v(AB)", "(2X³ - 14X)/EI₃", "2X³ - 14X"),
    ("energy-note-ipe100-shear", "v(B)", "0.0344 mm", "0.0358 mm"),
    (
        "section-ch6-karman-edge-peak",
        "sigma_max",
        "M r (1-12/58)/(49/58 πr³e)",
        "2Mr/(3·(49/58)πr³e·√(3·12/58))",
    ),
    ("continuum-mohr-circles", "invariant(2)", "½[(a+b+c)² - (a²+b²+c²)]", "½[(a+b+c)² - (a+b+c)²]"),
    ("continuum-mohr-circles", "tau_max", "(a - c)/2", "(a + c)/2"),
    (
        "continuum-hooke-stress-to-strain",
        "strain(xx)",
        "-(ν/E)(a+b+c) + ((1+ν)/E)a",
        "(ν/E)(a+b+c) + ((1+ν)/E)a",
    ),
    ("continuum-orthotropic", "strain(xz)", "t/2G₁₃", "t/2G₂₃"),
    (
        "continuum-energy-from-stress",
        "energy_density",
        "(a²+b²+c²)/2E - (ν/E)(ab+bc+ac) + (1+ν)(p²+q²+t²)/E",
        "(a²+b²+c²)/2E - (ν/E)(p²+q²+t²) + (1+ν)(p²+q²+t²)/E",
    ),
    ("beam-formulary-cantilever-tip-load", "W", "½ P · PL³/3EI", "P · PL³/3EI"),
    ("plastic-two-spans-step-by-step", "collapse(F)", "6M_L/L", "6M_L/I"),
    ("plastic-two-spans-step-by-step", "at_collapse(v(D))", "-5M_L L²/(24EI₃)", "+5M_L L²/(24EI₃)"),
    ("plastic-three-bar-truss", "at_collapse(v(A))", "-2σ_e L/E", "-2σ_e L/F"),
    (
        "buckling-exam-spring-4",
        "characteristic(F)",
        "sin(ωl)(2(ωl)³cos(ωl) + 4(sin(ωl) - ωl cos(ωl))) = 0",
        "sin(ωl)(2(ωl)³cos(ωl) + 4 sin(ωl)) = 0",
    ),
    ("buckling-exam-spring-4", "critical(F)", "4.0700 EI/l²", "3.4907 EI/l²"),
    ("buckling-exam-spring-16", "critical(F)", "8.5860 EI/l²", "4.8804 EI/l²"),
    ("buckling-exam-spring-switch", "critical(F)", "π²EI/l²", "5.1575 EI/l²"),
    ("buckling-exam-spring-100", "critical(F)", "9.8696 EI/l²", "7.5523 EI/l²"),
    ("buckling-exam-rigid-support", "characteristic(F)", "sin(ωl)(sin(ωl) - ωl cos(ωl)) = 0", "sin(ωl) = 0"),
]


@cache
def solution(name):
    return rdm.solve(rdm.load(name))


@pytest.mark.parametrize(
    ("name", "quantity", "right", "printed"), CASES, ids=[f"{c[0]}:{c[1]}" for c in CASES]
)
def test_misprints(name, quantity, right, printed):
    result = solution(name)[quantity]
    assert [rdm.check(result, text).status for text in (right, printed)] == ["correct", "incorrect"]


@pytest.mark.parametrize(
    ("name", "quantity", "right", "printed"),
    [
        ("energy-note-ipe100", "v(B)", "1.0091 mm", "1.0098 mm"),
        ("buckling-two-columns-rear-single", "critical(P)", "283 134 N", "283 343 N"),
        ("buckling-two-columns-rear-total", "critical(P)", "566,27 kN", "566,5 kN"),
    ],
)
def test_slips_of_less_than_one_percent_need_a_finer_tolerance(name, quantity, right, printed):
    result = solution(name)[quantity]
    assert [rdm.check(result, text, tolerance=1e-4).cause for text in (right, printed)] == [None, "rounding"]


def test_the_radial_laplacian():
    problem = rdm.problem(
        displacement={"coordinates": "cylindrical", "r": "k*r^3"}, questions=[{"find": "laplacian(r)"}]
    )
    result = rdm.solve(problem)["laplacian(r)"]
    assert [bool(rdm.check(result, f"6kr + 3kr²/r {sign} kr³/r²")) for sign in "-+"] == [True, False]
