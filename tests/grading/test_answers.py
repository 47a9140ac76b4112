"""Answers against a bare formula or measure. answers.jsonl was written for this project and is model-labelled."""

import json
import random
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import sympy as sp

import rdm_symbolic as rdm

ROWS = [
    json.loads(line) for line in (Path(__file__).parent / "answers.jsonl").read_text("utf-8").splitlines()
]
TIP, SPAN = "P*L**3/(3*E*I)", "5*q*L**4/(384*E*I)"
MATRIX = "Matrix([[L**3/(3*E*I), L**2/(2*E*I)], [L**2/(2*E*I), L/(E*I)]])"


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["id"])
def test_labelled_answers(row):
    verdict = rdm.check(f"{row['reference']} {row['unit'] or ''}", row["answer"])
    assert (verdict.status, verdict.cause) == (row["verdict"], row["cause"])
    assert verdict.status == "unreadable" or verdict.read_as in verdict.message


RIGHT = {
    TIP: [
        *("$\\frac13\\,\\frac{P L^{3}}{E I}$", "⅓ PL³/EI", "1/3 PL^3/EI", "𝑃𝐿³/3𝐸𝐼", "P x L^3 / (3 x E x I)"),
        *("v(B) = PL^3/3EI.", "f ≈ 0.3333*P*L**3/E/I", "\\boxed{\\tfrac{1}{3}\\cdot PL^3(EI)^{-1}}"),
        *("PL³(3EI)⁻¹", "P·L·L·L ÷ (3EI)", "{PL^3}/{3EI}", "[PL^3]/[3EI]", "PL^3/3EI (m)", "Pℓ³/3EI"),
        *("|v|max = PL^3/3EI", "= PL^3/3EI", "δ = PL³/3EI = 2PL³/6EI", "3,33.10^-1 PL^3/EI", "+PL^3/(3.E.I)"),
    ],
    SPAN: ["5/384 qL^4/EI", "\\dfrac{5qL^4}{384EI}", "qL⁴/76,8EI", "0,013 qL^4/EI", "5qL^4/(384 E I)"],
    "F/(2+sqrt(2))": ["F/(2+√2)", "F(1-√2/2)", "F(2 - racine(2))/2", "0,293F", "F-F/\\sqrt2", "F(1-cos 45°)"],
    "3*P*a/16": ["3Pa/16", "3 Pa/16", "3/16 Pa", "0.1875 Pa"],
    "P*tan(alpha)": ["P tg α", "P.tg(alpha)", "P\\tan\\alpha", "P sinα/cosα", "P/cotg(α)", "P tan(Alpha)"],
    "sigma*cos(theta)**2": ["σcos²θ", "\\sigma\\cos^2(\\vartheta)", "sigma cos(thêta)^2", "σ(1+cos 2θ)/2"],
    "epsilon_0*phi": ["ε₀φ", "\\varepsilon_0\\varphi", "ϵ0 ϕ", "\\epsilon_{0} \\phi"],
    "M_t*L/(G*I_0)": ["MtL/GI0", "M_tL/(GI_0)", "Mₜ L/(G I₀)", "\\frac{M_{\\mathrm{t}}L}{GI_{0}}"],
    "P*exp(-x/L)": ["Pe^(-x/L)", "P\\mathrm{e}^{-x/L}", "P/exp(x/L)"],
    "Piecewise((0, x < a), (P*(x-a)**2, True))": [
        *(
            "P⟨x-a⟩^2",
            "P<x-a>²",
            "P\\langle x-a\\rangle^{2}",
            "0 si x < a ; P(x-a)² sinon",
            "P max(0, x-a)^2",
        ),
        "\\begin{cases} 0 & \\text{if } x \\le a \\\\ P(x-a)^2 & \\text{otherwise} \\end{cases}",
    ],
    "Abs(L-a)": ["|a-L|", "\\left|L-a\\right|", "sqrt((L-a)^2)", "abs(a-L)"],
    "(16*M/(pi*tau))**(1/3)": ["\\sqrt[3]{\\frac{16M}{\\pi\\tau}}", "∛(16M/πτ)", "1,72 (M/τ)^(1/3)"],
    "L/3 - a/7": ["0,333L - 0,143a"],
    MATRIX: [
        *("1/EI * [L³/3, L²/2; L²/2, L]", "[[L^3/3EI,L^2/2EI],[L^2/2EI,L/EI]]", "(L³/3, L²/2 ; L²/2, L)/EI"),
        "\\frac{L}{6EI}\\begin{pmatrix}2L^2 & 3L\\\\3L & 6\\end{pmatrix}",
        "[0,333L³, 0,5L²; 0,5L², L]/EI",
        "[L³/3EI L²/2EI; L²/2EI L/EI]",
    ],
    "Matrix([[1], [0], [2]])": ["(1,0,2)", "[1; 0; 2]", "[1, 0, 2]", "(1,0 ; 0 ; 2,0)"],
    "210 GPa": [
        "2,1.10^5 MPa",
        "2.1x10^5 N/mm2",
        "2,1×10⁵ N·mm⁻²",
        "210 000 MPa",
        "2.1e11 Pa",
        "2100000 bar",
    ],
    "80 GPa": ["8.10^4 MPa", "8 10^4 MPa", "8\\cdot10^{4}\\,\\mathrm{MPa}", "\\SI{80}{GPa}", "80,000.0 MPa"],
    "12500 N*m": ["12,5 kN.m", "12.5kNm", "12500 mN", "1250 m.daN", "12,5 kN m", "25/2 kN·m", "12,5 [kN.m]"],
    "1943 cm4": ["1943 cm⁴", "1,943.10^7 mm4", "19.43e-6 m^4", "1943\\,\\text{cm}^4"],
    "1500 N": ["1 kN + 500 N", "3*4/8 kN", "1500 newtons", "R = 3*4/8 = 1,5 kN", "1\\,500\\ \\mathrm{N}"],
    "0.5236 rad": ["30°", "30 degrés", "30^\\circ", "π/6", "pi/6 rad"],
    "156 MPa": ["156\\frac{N}{mm^2}", "156 N/(mm.mm)", "156 N / mm ²", "156*N/mm^2", "156. MPa"],
    "E*alpha*DeltaT": ["E α Δ T", "E*alpha*dT"],
    "L/3": ["0.33 L"],
    "0.005 N": ["5 mN"],
    "0 N": ["0", "0 kN"],
    "0": ["0", "0,0", "sin(pi)"],
}
WRONG = [
    (TIP, "33333333333333333333PL^3/(100000000000000000000EI)", "factor"),
    (SPAN, "5qL^4/385EI", "factor"),
    (SPAN, "5/384qL^4/EI", "dimension"),
    (TIP, "pL^3/3EI", "unknown-symbol"),
    (TIP, "FL^3/3EI", "unknown-symbol"),
    (TIP, "PL^3/3EJ", "unknown-symbol"),
    (TIP, "PL^3/3EI + L", "extra-term"),
    (TIP, "PL^3/2EI = PL^3/3EI", "factor"),
    (TIP, "PL^3/3EI kN", "unit"),
    (TIP, "0", "other"),
    ("Abs(3*L-a)", "3L-a", "other"),
    ("x", "sqrt(x^2)", "other"),
    ("Piecewise((0, x < a), (P*(x-a)**2, True))", "P(x-a)^2", "other"),
    ("L/3 - a/7", "0,333L - 0,15a", "rounding"),
    ("12500 N*m", "12500", "unit"),
    ("12500 N*m", "12,5", "unit"),
    ("12500 N*m", "12,5 kN/m", "unit"),
    ("12500 N*m", "12,5 kN", "unit"),
    ("12500 N*m", "17 kN.m", "other"),
    ("1500 N", "1500 mN", "unit"),
    ("1500 N", "1,500 N", "unit"),
    ("1500 N", "2 kN = 1500 N", "factor"),
    ("1000/3", "333", "rounding"),
    (MATRIX, "[L³/3, -L²/2; -L²/2, L]/EI", "other"),
    (MATRIX, "-[L³/3, L²/2; L²/2, L]/EI", "sign"),
    (MATRIX, "L/EI", "other"),
]
UNREADABLE = [
    (TIP, "PL3/3EI", 1),
    (TIP, "P L 3", 5),
    (TIP, "PL^3/3EI)", 9),
    (TIP, "\\frac{PL^3}{3EI} \\oops", 18),
    (TIP, "±PL^3/3EI", 1),
    (TIP, "-v = PL^3/3EI", 1),
    (TIP, "EI v = PL^3/3EI", 1),
    (TIP, "PL^3/3EI ou PL^3/2EI", None),
    *[(TIP, text, None) for text in ("", " ", "(PL^3/3EI", "1/0", "P/(L-L)", "v =", "rien", "P < L", "1½")],
    ("q*x + q_x", "2qx", 2),
    ("sqrt(E*I)", "√EI", 1),
    ("P*(L-x)/2", "P/2 (L-x)", 2),
    ("sin(theta/2)", "sin θ/2", 1),
    ("log(b/a)", "ln b/a", 1),
    ("1500 N", "1,5 KN", 5),
    ("1500 N", "1.500.000 mN", 6),
    ("12", "12 kN", None),
    (MATRIX, "[L³/3EI L²/2 EI; L²/2EI L/EI]", None),
]


@pytest.mark.parametrize(
    ("expected", "answer"), [(key, text) for key, texts in RIGHT.items() for text in texts]
)
def test_notations(expected, answer):
    verdict = rdm.check(expected, answer)
    assert (verdict.status, verdict.cause) == ("correct", None), verdict.message


@pytest.mark.parametrize(("expected", "answer", "cause"), WRONG)
def test_causes(expected, answer, cause):
    verdict = rdm.check(expected, answer)
    assert (verdict.status, verdict.cause, bool(verdict)) == ("incorrect", cause, False), verdict.message


@pytest.mark.parametrize(("expected", "answer", "place"), UNREADABLE)
def test_nothing_is_guessed(expected, answer, place):
    verdict = rdm.check(expected, answer)
    assert (verdict.status, verdict.cause) == ("unreadable", None), verdict.message
    assert place in (None, verdict.place)


def test_the_reading_is_shown_in_either_language():
    assert rdm.check(TIP, "P*L^3/3*E*I").read_as == "(P·L³/3)·E·I"
    assert str(rdm.check(TIP, "PL^3/48EI", lang="en")) == (
        "Incorrect. The answer is 1/16 times the result: check the coefficient.\nRead as: P·L³/(48·E·I)"
    )
    assert "signe" in rdm.check(TIP, "-PL^3/3EI").message
    assert rdm.check("1500 N", "1,500 N", lang="en").status == "unreadable"


def test_the_tolerance_is_settable_and_leaves_exact_answers_exact():
    assert rdm.check("156.25 MPa", "160 MPa", tolerance=0.03)
    assert not rdm.check("156.25 MPa", "156 MPa", tolerance=0.001)
    assert not rdm.check(SPAN, "5qL^4/385EI", tolerance=0.1)


def test_what_may_be_expected():
    force, length = sp.symbols("F_1 L")
    assert rdm.check(force * length / 4, "F₁L/4")
    assert rdm.check(sp.Matrix([force, 0]), "(F1 ; 0)")
    assert rdm.check(0.25, "1/4")
    assert rdm.check("PL^3/3EI", TIP)
    for call in (
        lambda: rdm.check("L^", "L"),
        lambda: rdm.check([], "L"),
        lambda: rdm.check("L", "L", tolerance=5),
    ):
        with pytest.raises(rdm.InputError):
            call()


HOSTILE = [
    *("9^9^9^9", "L^L^L^L^9^9^9", "1e999999", "9" * 1500, "exp(exp(exp(exp(exp(9)))))", "(L+P)^999999999"),
    *(
        "(" * 900 + "L" + ")" * 900,
        "{" * 900 + "L" + "}" * 900,
        "-" * 1500 + "L",
        "\\frac" * 390,
        "√" * 1500 + "2",
    ),
    *(
        "__import__('os').system('true')",
        "lambda: 0",
        "L.__class__",
        "L+" * 500_000,
        "a" * 1990,
        "L^" * 900 + "L",
    ),
    *("sin " * 400 + "L", "|" * 1900, "v" + " " * 1900 + "! = L", "1 " * 990, "\\" * 1999, "\0", "\ud800"),
    "+".join(["(L/P)^1,37"] * 170),
    "U=" * 900 + "U\nU =",
    *("L = 1\n" * 200_000, "1 " + "m " * 900 + "!", "1 " + "mu m " * 380 + "!", "<" * 1900, "L" + "²" * 1900),
]


@pytest.mark.parametrize("answer", HOSTILE, ids=range(len(HOSTILE)))
def test_hostile_answers_are_refused_at_once_on_any_thread(answer):
    def timed():
        start = time.thread_time()
        return rdm.check(TIP, answer).status, time.thread_time() - start

    assert rdm.check(TIP, TIP)
    with ThreadPoolExecutor(1) as pool:
        status, seconds = pool.submit(timed).result(timeout=60)
    assert status == "unreadable"
    assert seconds < 1


def test_any_text_gets_a_verdict_and_no_noise_is_accepted():
    chance, statuses = random.Random(0), set()
    pieces = [
        *"()[]{}+-*/^,;=<>|&_.' \n",
        *"PLEIx20√²°⟨⟩",
        "1,5",
        " kN",
        " m",
        "sin",
        "max",
        " si ",
        " sinon",
        *(" et ", " avec ", " soit ", ":", "x<1"),
        "pi",
    ]
    pieces += [
        "\\frac",
        "\\sqrt",
        "\\\\",
        "\\begin{cases}",
        "\\end{cases}",
        "Matrix",
        "Piecewise",
        "e9",
        "True",
    ]
    for _ in range(6000):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 9)))
        statuses.add(rdm.check(chance.choice([TIP, "1234 N", MATRIX]), text).status)
    assert statuses == {"incorrect", "unreadable"}
