"""Answers to the questions of a problem: values, functions, mistakes of mechanics, follow-through, workings."""

import pytest
from helpers import AT_B, CANTILEVER, PROPPED, SIMPLE, UNIFORM, solved

import rdm_symbolic as rdm

VALUES = {"L": "4 m", "a": "1 m", "P": "12 kN", "E": "210 GPa", "I": "1943 cm4"}


@pytest.fixture(scope="module")
def beam():
    return solved("Ry(A)", "Ry(C)", "Mz(AB)", "Mz(BC)", "v(B)", **SIMPLE, loads=AT_B, values=VALUES)


def outcome(result, answer, **options):
    verdict = rdm.check(result, answer, **options)
    return verdict.cause or verdict.status


@pytest.mark.parametrize(
    ("quantity", "answer", "expected"),
    [
        ("Ry(A)", "P(1-a/L)", "correct"),
        ("Ry(A)", "9 kN", "correct"),
        ("Ry(A)", "R_A = P(L-a)/L = 12*3/4 = 9 kN", "correct"),
        ("Ry(A)", "P(L-a)/L kN", "correct"),
        ("Ry(A)", "3P/4", "other"),
        ("Ry(A)", "9000", "unit"),
        ("Ry(A)", "P(L-a)/L = 8 kN", "other"),
        ("Ry(A)", "P(L-a)", "dimension"),
        ("Ry(A)", "P - Y_C", "unknown-symbol"),
        ("Ry(A)", "P", "missing-term"),
        ("Ry(C)", "Pa/L", "correct"),
        ("Mz(B)", "9000 mN", "correct"),
        ("Mz(B)", "Pa(L-a)/L", "correct"),
        ("Mz(BC)", "Pa(1 - x/L)", "correct"),
        ("Mz(BC)", "P(L-a)x/L - P<x-a>", "correct"),
        ("Mz(AB)", "P(L-a)x/L - P<x-a>", "correct"),
        ("Mz(AB)", "P(L-a)|x|/L", "correct"),
        ("Mz", "P(L-a)x/L - P⟨x-a⟩", "correct"),
        ("Mz", "P(L-a)x/L si 0 ≤ x ≤ a ; Pa(L-x)/L si a < x et x < L", "correct"),
        ("Mz", "P(L-a)x/L pour x < a\nPa(L-x)/L pour x > a", "correct"),
        ("Mz", "P(L-a)x/L si x < L/2 ; Pa(L-x)/L sinon", "other"),
        ("Mz", "P(L-a)x/L", "other"),
        ("Mz(BC)", "12 - 3x kN.m", "correct"),
        ("Mz(BC)", "12 - 3x N.m", "unit"),
        ("Mz(BC)", "12 - 3x", "unit"),
        ("v(B)", "-Pa²(L-a)²/(3EIz L)", "correct"),
        ("v(B)", "-2,2 mm", "correct"),
        ("theta(A)", "-0,147°", "correct"),
        ("Mz(A)", "0", "correct"),
        ("degree", "0", "correct"),
        ("degree", "1", "other"),
    ],
)
def test_verdicts(beam, quantity, answer, expected):
    assert outcome(beam[quantity], answer) == expected


def test_a_question_may_ask_for_one_form(beam):
    assert outcome(beam["Ry(A)"], "9 kN", form="formula") == "form"
    assert outcome(beam["Ry(A)"], "P(L-a)/L", form="value") == "form"
    assert outcome(beam["Ry(A)"], "P(L-a)/L = 9 kN", form="value") == "correct"
    problem = rdm.problem(
        **SIMPLE, loads=AT_B, values=VALUES, questions=[{"find": "Ry(C)", "form": "formula"}]
    )
    assert outcome(rdm.solve(problem)["Ry(C)"], "3 kN") == "form"


def test_partial_values_do_not_hide_a_wrong_dimension():
    solution = solved("Mz(B)", **SIMPLE, loads=AT_B, values={"L": "2 m", "a": "1 m"})
    assert outcome(solution["Mz(B)"], "P/2") == "dimension"
    assert outcome(solution["Mz(B)"], "0,5P m") == "correct"


def test_assumptions_count():
    free, bound = (solved("Ry(A)", **SIMPLE, loads=AT_B, assume=assume) for assume in ([], ["a < L/2"]))
    answer = "P/2 + P|L/2 - a|/L"
    assert (outcome(free["Ry(A)"], answer), outcome(bound["Ry(A)"], answer)) == ("other", "correct")
    assert outcome(free["Ry(A)"], "P|a-L|/L") == "correct"


TIP = [{"at": "B", "Fy": "-P"}]
SHAFT = {**CANTILEVER, "loads": [{"at": "B", "Mx": "C"}], "section": {"shape": "circle", "D": "D"}}


@pytest.mark.parametrize(
    ("tables", "quantity", "answer", "mistake"),
    [
        ({**CANTILEVER, "loads": TIP + UNIFORM}, "v(B)", "-PL^3/3EI", "forgotten-load"),
        ({**CANTILEVER, "loads": TIP + UNIFORM}, "Mz", "-q(L-x)^2/2", "forgotten-load"),
        ({**CANTILEVER, "loads": TIP + UNIFORM}, "v(B)", "-PL^3/2EI", None),
        ({**PROPPED, "loads": UNIFORM}, "Ry(B)", "qL/2", "clamp-as-pin"),
        (
            {**PROPPED, "loads": UNIFORM, "values": {"q": "2 kN/m", "L": "3 m"}},
            "Ry(B)",
            "3 kN",
            "clamp-as-pin",
        ),
        (
            {**CANTILEVER, "loads": TIP, "effects": ["bending", "shear"]},
            "v(B)",
            "-PL^3/3EI",
            "shear-neglected",
        ),
        ({"section": {"shape": "circle", "R": "R"}}, "Iz", "πR⁴/64", "diameter-for-radius"),
        (
            {"section": {"shape": "rectangle"}, "forces": {"N": "F", "Mz": "M"}},
            "sigma_max",
            "6M/bh²",
            "forgotten-load",
        ),
        (SHAFT, "tau_max", "2C/(πD³)", "diameter-for-radius"),
        (SHAFT, "theta_x(B)", "2CL/(πGD^4)", "diameter-for-radius"),
        ({**CANTILEVER, "loads": UNIFORM}, "Mz", "-qx²/2", "other-end"),
        ({**PROPPED, "loads": UNIFORM}, "argmax(Mz)", "3L/8", "other-end"),
        ({**CANTILEVER, "loads": TIP}, "Mz(x=L/4)", "-PL/4", "other-end"),
        ({**SIMPLE, "loads": AT_B}, "Mz(BC)", "Pa(L-a-x)/L", "other-origin"),
        ({**CANTILEVER, "loads": UNIFORM}, "Ty", "q(L-x)", "sign-convention"),
        ({**PROPPED, "loads": UNIFORM}, "max(Mz)", "qL²/8", "sign-convention"),
        ({**CANTILEVER, "loads": TIP}, "v(B)", "PL^3/3EI", None),
    ],
)
def test_mistakes_of_mechanics(tables, quantity, answer, mistake):
    verdict = rdm.check(solved(quantity, **tables)[quantity], answer)
    assert (verdict.status, verdict.mistake) == ("incorrect", mistake)


def test_a_teacher_may_accept_one_convention(beam):
    assert rdm.check(beam["Ty(AB)"], "P(L-a)/L", either_sign=["T"]).status == "correct"
    assert rdm.check(beam["Mz(B)"], "-9 kN.m", either_sign=["T"]).status == "incorrect"
    assert rdm.check(beam["Mz(B)"], "-9 kN.m", either_sign=["M"]).status == "correct"
    assert rdm.check(beam["Ry(A)"], "-9 kN", either_sign=["T", "M"]).status == "incorrect"


@pytest.mark.parametrize(
    ("earlier", "quantity", "answer", "follows"),
    [
        ({"Ry(A)": "P/3"}, "Mz(AB)", "Px/3", True),
        ({"Ry(A)": "P/3"}, "Mz(AB)", "Px/4", False),
        ({"Ry(A)": "P(L-a)/L"}, "Mz(AB)", "Px/3", False),
        ({"Ry(A)": "P/3"}, "Ry(C)", "2P/3", True),
        ({"Ry(A)": "P/3"}, "Mz(BC)", "Px/3 - P(x-a)", True),
        ({"Ry(A)": "P/3", "Ry(C)": "P/5"}, "Mz(BC)", "P(L-x)/5", True),
        ({"Ry(A)": "7 kN"}, "Mz(B)", "7 kN.m", True),
        ({"Ry(A)": "P/3"}, "Mz(B)", "4 kN.m", True),
        ({"Ry(A)": "7 kN"}, "Mz(B)", "7,5 kN.m", False),
        ({"Mz(AB)": "Px²/L"}, "Mz(x=a/2)", "Pa²/4L", True),
        ({"Ry(A)": "P/3"}, "max(Mz)", "Pa/3", True),
    ],
)
def test_follow_through(beam, earlier, quantity, answer, follows):
    verdict = rdm.check(beam[quantity], answer, earlier=[(beam[key], text) for key, text in earlier.items()])
    assert (verdict.status, verdict.mistake == "follow-through") == ("incorrect", follows)


@pytest.mark.parametrize(
    ("tables", "first", "second"),
    [
        ({**CANTILEVER, "loads": UNIFORM}, ("Mz", "-q(L-x)²"), ("v(B)", "-qL^4/4EI")),
        ({**CANTILEVER, "loads": TIP}, ("v", "-Px³/EI"), ("v(B)", "-PL³/EI")),
        ({**PROPPED, "loads": UNIFORM}, ("Ry(B)", "qL/4"), ("Cz(A)", "qL²/4")),
        ({**PROPPED, "loads": UNIFORM}, ("Ry(B)", "qL/4"), ("max(Mz)", "qL²/32")),
        (
            {**CANTILEVER, "loads": TIP, "section": {"shape": "rectangle", "b": "b", "h": "h"}},
            ("Mz", "-2P(L-x)"),
            ("sigma_max", "12PL/(bh²)"),
        ),
    ],
)
def test_follow_through_integrals_redundants_and_extrema(tables, first, second):
    solution = solved(first[0], second[0], **tables)
    verdict = rdm.check(solution[second[0]], second[1], earlier=[(solution[first[0]], first[1])])
    assert verdict.mistake == "follow-through"


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("beam-singularity-uniform", ("Cz(A)", "q(L²-a²)/2 + qL²"), ("theta(C)", "-q(L³-a³)/6EI - qL³/EI")),
        ("section-ch6-square-navier", ("Iz", "a⁴/3"), ("sigma_max", "3M/2a³")),
        ("energy-fontviolant-portal", ("Rx(B)", "qL"), ("Rx(C)", "-qL")),
        ("energy-six-bar-truss", ("N(BD)", "F"), ("N(BE)", "√2 F")),
    ],
)
def test_follow_through_in_other_chapters(name, first, second):
    solution = rdm.solve(rdm.load(name))
    verdict = rdm.check(solution[second[0]], second[1], earlier=[(solution[first[0]], first[1])])
    assert verdict.mistake == "follow-through"


@pytest.mark.parametrize(
    ("working", "status", "line"),
    [
        ("R_A + R_C = P\nR_C L = Pa\nR_C = Pa/L\nR_A = P - Pa/L\n= P(L-a)/L", "correct", None),
        ("RA + RC = P\nRC L = Pa\nRC = PL/a\nRA = P - PL/a", "incorrect", 3),
        ("R_A + R_C = P\n\nR_C L = P(L-a)\nR_A = Pa/L", "incorrect", 3),
        ("U + V = P\nV L = Pa\nU = P + Pa/L", "incorrect", 3),
        ("Ry(A) = P(L-a)/L\n= 12*(4-1)/4\n= 9 kN", "correct", None),
        ("Ry(A) = P(L-a)/L\n= 12*(4+1)/4\n= 15 kN", "incorrect", 2),
        ("1) R_A + R_C = P\n2) R_C L = Pa\n3) R_A = P - Pa/L", "correct", None),
        ("R_A + R_C = P (1)\nR_C L = Pa => R_C = PL/a (2)\nR_A = P - PL/a (3)", "incorrect", 2),
        ("ΣFy = 0 : R_A + R_C + P = 0\nR_A = -P - Pa/L", "incorrect", 1),
        ("R_A = P(L-a)/L\nA.N. : R_A = 8 kN", "incorrect", 2),
        ("R_C = ∂W/∂u = P/2\nR_A = P/2", "incorrect", 1),
        ("Ry(A) = P(L-a)/L\n= 3P/4\n= 9 kN", "correct", 2),
    ],
)
def test_the_first_line_that_does_not_follow(beam, working, status, line):
    verdict = rdm.check(beam["Ry(A)"], working)
    assert (verdict.status, verdict.line) == (status, line)


def test_a_working_by_double_integration():
    result = solved("v(B)", **CANTILEVER, loads=TIP)["v(B)"]
    lines = [
        "M(x) = -P(L-x)",
        "EI v''(x) = M(x)",
        "EI v'(x) = -PLx + Px²/2 + C1",
        "v'(0) = 0",
        "⇒ C1 = 0",
        "EI v(x) = -PLx²/2 + Px³/6",
        "v(L) = -PL³/3EI",
    ]
    verdict = rdm.check(result, "\n".join(lines))
    assert (verdict.status, verdict.line, verdict.message.count("\n")) == ("correct", None, 1)
    for number, slip in [(3, "EI v'(x) = -PLx + Px² + C1"), (5, "C1 = PL²"), (7, "v(L) = -PL³/6EI")]:
        assert rdm.check(result, "\n".join([*lines[: number - 1], slip, *lines[number:]])).line == number


def test_a_working_without_a_problem():
    assert rdm.check("P*L/4", "M = PL/2 - PL/4\n= 3PL/4").line == 2
    assert rdm.check("P*L/4", "M = PL/2 + PL/4\n= 3PL/4").line == 1
    assert "2." in rdm.check("P*L/4", "M = PL/2 - PL/4\nje simplifie\nM = PL/4").message


def test_a_mass_needs_its_own_unit():
    tables = {"section": {"S": "10 cm2"}, "material": {"rho": "7800 kg/m3"}, "values": {"L": "2 m"}}
    mass = solved("mass", **CANTILEVER, loads=TIP, **tables)["mass"]
    assert [outcome(mass, text) for text in ("15,6 kg", "15,6", "15,6 N")] == ["correct", "unit", "unit"]


@pytest.mark.parametrize(
    ("quantity", "answer", "expected"),
    [
        ("v(B)", "-FL^3/3EI", "correct"),
        ("v(B)", "v_B = -FL³/(3 E Iz) = -3,27 mm", "correct"),
        ("v(B)", "-5 kN × (2 m)^3/(3EI)", "correct"),
        ("v(B)", "FL^3/3EI", "sign"),
        ("v(B)", "-FL^3/48EI", "factor"),
        ("v(B)", "-FL^3/3ES", "unknown-symbol"),
        ("collapse(F)", "M_L/L", "correct"),
        ("collapse(F)", "W_pl σ_e/L", "correct"),
        ("collapse(F)", "2M_L/L", "factor"),
        ("collapse(F)", "F_L", "unknown-symbol"),
        ("Iz", "Iz", "unknown-symbol"),
        ("Iz", "I", "unknown-symbol"),
    ],
)
def test_a_formula_may_keep_the_letter_of_a_measure(rolled, quantity, answer, expected):
    assert outcome(rolled[quantity], answer) == expected


@pytest.fixture(scope="module")
def rolled():
    tables = {"section": {"profile": "IPE 200"}, "material": {"E": "210 GPa", "sigma_e": "235 MPa"}}
    tables |= {"loads": [{"at": "B", "Fy": "-F"}], "values": {"L": "2 m", "F": "5 kN"}}
    return solved("v(B)", "collapse(F)", "Iz", **CANTILEVER, **tables)
