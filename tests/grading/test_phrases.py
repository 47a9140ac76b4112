"""Answers with the words that students put around them. The verdicts are model-labelled."""

from functools import cache

import pytest
from helpers import SIMPLE

import rdm_symbolic as rdm

BEAM = {
    **SIMPLE,
    "loads": [{"at": "B", "Fy": "-P"}],
    "values": {"L": "4 m", "a": "1 m", "P": "12 kN", "E": "210 GPa", "I": "1943 cm4"},
    "questions": [{"find": "Ry(A)"}],
}
FLEXIBILITY = "flexibility(v(B), theta(B))"
# By problem and quantity: the right answers, the wrong ones, and those left to the teacher.
ANSWERS = {
    ("beam", "Ry(A)"): (
        [
            *("A.N. : 9 kN", "R_A = P(L-a)/L, soit 9 kN", "R_A = P(L-a)/L ; AN : R_A = 9 kN", "R_A ~ 9 kN"),
            *("P(L-a)/L (9 kN)", "La réaction en A vaut environ 9 kN.", "R_A L = P(L-a) => R_A = 9 kN"),
            *(
                "Pb/L avec b = L - a",
                "P(L-a)/L avec P = 12 kN",
                "R_A (kN) = 9",
                "9 kN vers le haut",
                "9'000 N",
            ),
            *(
                "9 kilonewtons",
                "\\SI{9}{\\kilo\\newton}",
                "{P(L-a) \\over L}",
                "12x3/4 kN",
                "\\vec{R_A} = 9 kN",
            ),
        ],
        ["3 kN soit 9 kN", "R = 3 kN ; R = 9 kN", "Pb/L avec b = L + a", "R_A (N) = 9", "P(L-a)/L rad"],
        [
            *(
                "R = 3 kN ou R = 9 kN",
                "R_A = 3 kN ; R_C = 9 kN",
                "R_A = 3 kN R_C = 9 kN",
                "+-9 kN",
                "R² = 9 kN",
            ),
            *("9 kN vers le bas", "ce n'est pas : 9 kN", "R_A L = 9 kN", "Px(L-a)/L", "9, 0 kN"),
            "c avec c = c",
        ],
    ),
    ("beam", "Mz(B)"): (["9 kN.m"], ["PL = 9 kN.m"], []),
    ("beam", "theta(A)"): (["dv/dx(0) = -0,147°"], ["-0,257 %"], []),
    ("beam", "Mz"): (
        [
            "sur AB : M = P(L-a)x/L ; sur BC : M = Pa(L-x)/L",
            "Pour 0<x<a : M(x) = P(L-a)x/L\nPour a<x<L : M(x) = Pa(L-x)/L",
            "M = P(L-a)x/L pour x ∈ [0;a]\nM = Pa(L-x)/L pour x ∈ ]a;L]",
            "AB : M = 9x kN.m\nBC : M = 12-3x kN.m",
            "9x kN.m (0<x<a) ; 12-3x kN.m (a<x<L)",
            "9x kN.m si x < 1 m ; 12-3x kN.m sinon",
        ],
        ["BC : 9x kN.m ; AB : 12-3x kN.m", "sur AB : 9x kN.m", "9x kN.m pour 0<x<1 ; 12-3x N.m pour 1<x<4"],
        [],
    ),
    ("beam", "argmax(Mz)"): (["en B", "x = a"], ["C"], []),
    ("beam", "degree"): (["isostatique", "0 (isostatique)"], ["0 m"], ["pas isostatique"]),
    ("beam-degree-three", "degree"): (["hyperstatique de degré 3"], ["2,98", "isostatique"], []),
    ("continuum-compatible-field", "compatible"): (["Oui."], ["non", "incompatible"], []),
    ("plastic-two-spans-step-by-step", "hinges(F)"): (["D puis B", "x = L/2 ; x = L"], ["B puis D"], []),
    ("section-shaft-diameter", "least(D)"): (["D ≥ 81,4 mm", "81,4 mm < D", "Ø 82 mm"], ["D ≤ 81,4 mm"], []),
    ("section-shaft-diameter-formula", "least(D)"): (
        ["∜(32M/πGα_L)", "⁴√(32M/πGα_L)"],
        ["³√(32M/πGα_L)"],
        [],
    ),
    ("section-disc-properties", "Iz"): (["π/4 R⁴", "πD⁴/64 avec D = 2R"], ["π/2 R⁴"], []),
    ("buckling-two-columns-rear-single", "slenderness(P)"): (["λ = 144"], ["146"], []),
    ("buckling-fixed-free", "mode(P)"): (["A - A cos(πx/2L)"], ["A - cos(πx/2L)", "A sin(πx/2L)"], []),
    ("buckling-fixed-pinned", "characteristic(P)"): (
        ["tan(u) = u avec u = L√(P/EI)", "tg(wL) = wL où w² = P/EI", "A(sin(kL) - kL cos(kL)) = 0"],
        ["tan(kL) = kL avec k² = P/2EI"],
        [],
    ),
    ("energy-note-bending", FLEXIBILITY): (
        [
            "[S] = 1/EIz [l³/3, l²/2; l²/2, l]",
            "l³/3EIz  l²/2EIz\nl²/2EIz  l/EIz",
            "[l³/3EIz, l²/2EIz]\n[l²/2EIz, l/EIz]",
            "matrix([l^3/(3*E*Iz),l^2/(2*E*Iz)],[l^2/(2*E*Iz),l/(E*Iz)])",
        ],
        [],
        [],
    ),
}
CASES = [
    (*asked, answer, status)
    for asked, lists in ANSWERS.items()
    for status, answers in zip(("correct", "incorrect", "unreadable"), lists, strict=True)
    for answer in answers
]


@cache
def solution(name):
    return rdm.solve(rdm.problem(**BEAM) if name == "beam" else rdm.load(name))


@pytest.mark.parametrize(("name", "quantity", "answer", "status"), CASES)
def test_answers_in_a_sentence(name, quantity, answer, status):
    verdict = rdm.check(solution(name)[quantity], answer)
    assert verdict.status == status, verdict.message
