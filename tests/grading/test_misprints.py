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


def test_the_radial_laplacian():
    problem = rdm.problem(
        displacement={"coordinates": "cylindrical", "r": "k*r^3"}, questions=[{"find": "laplacian(r)"}]
    )
    result = rdm.solve(problem)["laplacian(r)"]
    assert [bool(rdm.check(result, f"6kr + 3kr²/r {sign} kr³/r²")) for sign in "-+"] == [True, False]
