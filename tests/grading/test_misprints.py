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
    ("buckling-exam-rigid-support", "critical(F, 2)", "20.1907 EI/l²", "4π²EI/l²"),
    ("buckling-exam-spring-24", "critical(F)", "9.8696 EI/l²", "5.4285 EI/l²"),
    ("buckling-exam-no-spring", "critical(F)", "(π/2)²EI/l²", "(3π/2)²EI/l²"),
    (
        "buckling-exam-spring-symbolic",
        "characteristic(F)",
        "s(2Fωc + k(s - ωlc)) = 0 avec s = sin(ωl) et c = cos(ωl)",
        "s(2Fωc + ks) = 0 avec s = sin(ωl) et c = cos(ωl)",
    ),
    ("buckling-pinned-pinned", "critical(P)", "π²EI₃/L²", "π²EI₃/I₂²"),
    (
        "buckling-two-columns-lateral-single",
        "critical(P)",
        "π²·200·10⁹·4,88·10⁻⁶/4² N",
        "π²·20010⁹·4,8810⁻⁶/4² N",
    ),
    ("section-ch6-curved-rectangle-slender", "sigma_inner", "-1,071·6M/bh²", "-1,03·6M/bh²"),
    ("curved-disc", "sigma_inner", "-1,081·4M/πr³", "-1,03·4M/πr³"),
    (
        "section-ch6-karman-inner-peak",
        "sigma_max",
        "2Mr/(3[13πr³e/22]√(3β)) avec β = 6/11",
        "2Mr/(3[1]√(3β)) avec β = 6/11",
    ),
    ("section-shaft-polar-moment", "least(J)", "I₁ ≥ 43·10⁵ mm⁴", "I₁ < 43·10⁵ mm⁴"),
    ("section-navier-plane-bending", "sigma(y=h/2)", "-M(h/2)/(bh³/12)", "-M(h/2)/(hb³/12)"),
    ("section-overhang-radius", "least(R)", "∛(4|-Pa|/πσe)", "∛(4(-Pa)/πσe)"),
    ("beam-ch6-two-planes", "v(AB)", "M_z x²/2EI_z", "M_z x²/2EI_y"),
    ("beam-ch6-example-15", "Mz", "Fx/2 - F⟨x - L/2⟩", "Fx/2 - F⟨x - 1/2⟩"),
    ("beam-double-integration-quarter-load", "Mz(BD)", "16 - 4X pour 1 < x < 4", "16 - 4X pour 1 < x < 2"),
    ("beam-two-spans-hinged", "Ry(B)", "+3F/2", "-3F/2"),
    ("beam-two-spans-hinged", "Ry(C)", "-F/2", "+F/2"),
    ("energy-ch6-two-planes", "W", "L M_z²/2EI_z + L M_y²/2EI_y", "L M_z²/2EI_y + L M_y²/2EI_y"),
    ("energy-maxwell-betti-cantilever", "v(A)", "-Q(L-a)²(2L+a)/(6EI)", "-Q(L-a)²(2L+a)/(6FI)"),
    ("energy-fontviolant-cantilever-uniform", "W", "(q²L⁵/20)/2EI", "(qL⁵/20)/2EI"),
    ("energy-fontviolant-portal", "Mz(BA)", "-Rs avec R = qL²/(4h(4k+3))", "Rs avec R = qL²/(4h(4k+3))"),
    ("plastic-clamped-uniform-step-by-step", "at_collapse(Mz(C))", "-M_L", "+M_L"),
    ("plastic-shape-factor-rectangle", "M_L", "σe b(h²/8 + h²/8)", "-σe b(h²/8 - h²/8)"),
    ("plastic-torsion-disc", "Mt_L", "2πR³τe/3", "2πR³σe/3"),
    ("continuum-ch6-bending-strain", "strain(yy)", "νMy/EIz", "vMy/EIz"),
    ("continuum-hooke-strain-to-stress", "lame_mu", "E/(2(1 + ν))", "E/(2(I + ν))"),
    ("continuum-thermal-blocked", "stress(xx)", "-αKT avec K = E/(1-2ν)", "-αK avec K = E/(1-2ν)"),
    ("continuum-transverse-isotropy", "strain(xz)", "t/2G₁₃", "0"),
    ("continuum-green-simple-shear", "green_strain(xy)", "½γ", "½(γ + γ)"),
    ("continuum-green-simple-shear", "green_strain(yy)", "½γ²", "0"),
    ("continuum-green-simple-shear", "rotation(xy)", "½(γ - 0)", "½(γ·0)"),
    ("unordered", "tresca", "max(|a-b|, |a-c|, |b-c|)", "max(|a-b|, |a-c|, |a-c|)"),
    ("plane-sections", "stress(xx)", "E(a + χ₂z - χ₃y)", "E(a + χ₂z - Eχ₃y)"),
    ("plane-bending", "stress(xx)", "-Eχ₃y", "-Eχ₂z"),
    ("sheared", "piola1(xx)", "s - tγ", "s"),
    ("sheared", "piola2(xy)", "t", "t + γs"),
    ("sheared", "strain(xy)", "γ/2", "0"),
    ("shear-stress", "body_force(x)", "-k", "0"),
    ("parabolic", "laplacian(x)", "2k", "0"),
    ("cylindrical", "laplacian(r)", "6kr + 3kr²/r - kr³/r²", "6kr + 3kr²/r + kr³/r²"),
    ("cylindrical", "laplacian(theta)", "3a", "0"),
    ("cylindrical", "laplacian(z)", "4b", "3a"),
    ("spherical", "gradient(rphi)", "-k/r", "k/r"),
]
OWN = {
    "curved-disc": {"section": {"shape": "circle", "R": "r"}, "forces": {"Mz": "M", "radius": "10*r"}},
    "unordered": {"stress": {"xx": "a", "yy": "b", "zz": "c"}, "assume": ["c < a", "a < b"]},
    "plane-sections": {"strain": {"xx": "a + chi_2*z - chi_3*y"}, "material": {"nu": 0}},
    "plane-bending": {"strain": {"xx": "-chi_3*y"}, "material": {"nu": 0}},
    "sheared": {"stress": {"xx": "s", "xy": "t"}, "displacement": {"x": "gamma*y"}},
    "shear-stress": {"stress": {"xy": "k*y"}},
    "parabolic": {"displacement": {"x": "k*y^2"}},
    "cylindrical": {
        "displacement": {"coordinates": "cylindrical", "r": "k*r^3", "theta": "a*r^2", "z": "b*r^2"}
    },
    "spherical": {"displacement": {"coordinates": "spherical", "phi": "k"}},
}


@cache
def solution(name):
    if name not in OWN:
        return rdm.solve(rdm.load(name))
    find = list(dict.fromkeys(case[1] for case in CASES if case[0] == name))
    return rdm.solve(rdm.problem(**OWN[name], questions=[{"find": find}]))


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
        ("buckling-two-columns-rear-single", "slenderness(P)", "143.653", "143,6"),
        ("energy-note-ipe100-bending", "v(B)", "0.97466 mm", "0.974 mm"),
    ],
)
def test_slips_of_less_than_one_percent_need_a_finer_tolerance(name, quantity, right, printed):
    result = solution(name)[quantity]
    assert rdm.check(result, printed)
    assert [rdm.check(result, text, tolerance=1e-4).cause for text in (right, printed)] == [None, "rounding"]


def test_a_power_of_ten_that_lost_its_exponent_is_left_to_the_teacher():
    result = solution("section-shaft-polar-moment")["least(J)"]
    verdicts = [rdm.check(result, f"1,5·10⁶/({modulus}·4,363·10⁻⁶) mm⁴") for modulus in ("8·10⁴", "8.104")]
    assert [verdict.status for verdict in verdicts] == ["correct", "unreadable"]
