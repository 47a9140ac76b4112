"""Where the data are measures, a reader can tell the unit of every number."""

import pytest
import sympy as sp
from helpers import UNIFORM, compile_latex, needs_tex, solved

import rdm_symbolic as rdm
from rdm_symbolic.derivation.labels import Measured

BEAM = {
    "points": {"A": 0, "B": "2 m", "C": "5 m"},
    "supports": {"A": "pin", "C": "roller"},
    "loads": [{"at": "B", "Fy": "-10 kN"}, {"on": "AC", "qy": "-4 kN/m"}],
    "material": {"E": "210 GPa"},
    "section": {"I": "1943 cm4"},
}
PLATE = {
    "section": {
        "parts": [
            {"shape": "rectangle", "b": "100 mm", "h": "200 mm", "at": [0, 0]},
            {"shape": "circle", "D": "40 mm", "at": ["10 mm", "30 mm"], "hole": True},
        ]
    },
    "forces": {"N": "200 kN", "Mz": "60 kN*m"},
}


def text_of(solution):
    return " ".join(solution.to_text(lang="en").split())


@pytest.fixture(scope="module")
def beam():
    return solved("Ry(A)", "Ty(AB)", "Mz(AB)", "Mz", "v(BC)", **BEAM)


def test_a_function_has_its_unit_on_the_page_and_in_the_terminal(beam):
    for text in (text_of(beam), " ".join(beam._summary("en").split())):
        assert "(4x − 16) kN" in text and "(16x − 2x²) kN·m" in text and "(x in m)" in text
        assert "− 13.9287 x + 3.26773) mm" in text
    assert "(in N·m, x in m)" in beam._summary("en")  # the function in two pieces
    assert str(beam["Ty(AB)"].expr) == "4000*x - 16000"


def test_the_working_recalls_its_units_and_keeps_to_decimals(beam):
    text = text_of(beam)
    assert "(forces in N, lengths in m): Y_A + Y_C − 10 000" in text
    assert "−166.667 x⁴ + 2666.67 x³" in text


def test_only_a_formula_that_is_not_homogeneous_gets_a_note():
    tables = {"points": {"A": 0, "B": "L"}, "supports": {"A": "fixed"}}
    mixed = solved("Cz(A)", **tables, loads=[{"at": "B", "Fy": "-10 kN"}])
    assert "10 000 L  (in N·m, SI units)" in mixed._summary("en")
    literal = solved("Mz", **tables, loads=[{"at": "B", "Fy": "-P"}], values={"P": "2 kN", "L": "3 m"})
    assert "SI units" not in str(literal) + text_of(literal) and "forces in N" not in text_of(literal)
    assert "(2x − 6) kN·m (x in m)" in text_of(literal)


def test_an_angle_is_in_radians_along_an_arc():
    arc = solved(
        "Mz(AB)",
        points={"A": ["2 m", 0], "B": [0, "2 m"]},
        members={"AB": {"center": [0, 0]}},
        supports={"A": "fixed"},
        loads=[{"at": "B", "Fy": "-3 kN"}],
    )
    assert "(6 cos(θ)) kN·m  (θ in rad)" in arc._summary("en")


@needs_tex
def test_the_notes_stay_out_of_the_margin(beam, tmp_path):
    compile_latex(beam.to_latex(), tmp_path)


def test_navier_has_its_signs_in_front_and_the_neutral_axis_its_working():
    parts = [PLATE["section"]["parts"][0], PLATE["section"]["parts"][1] | {"at": [0, "50 mm"]}]
    text = text_of(solved("sigma_max", **PLATE | {"section": {"parts": parts}}))
    assert "10.67 MPa − 0.9495 MPa/mm × y" in text and "+ (−" not in text
    assert "y_n = NI_z/(SM_z) ≈" in text and "≈ 11.24 mm" in text


def test_a_hole_is_dimensioned():
    figure = next(step.figure for step in solved("S", **PLATE)._derivation.steps if step.figure)
    contents = [label.content for label in figure.labels]
    assert sorted(1000 * one.args[0] for one in contents if isinstance(one, Measured)) == [
        *(40, 60, 70, 100, 130, 200)
    ]
    assert [1000 * one.rhs.args[0] for one in contents if isinstance(one, sp.Eq)] == [40]


def test_the_json_tells_the_case_that_the_values_chose():
    tables = {
        "points": {"A": 0, "B": "a", "C": "L"},
        "supports": {"A": "pin", "C": "roller"},
        "loads": [{"at": "B", "Fy": "-P"}],
    }
    sprung = tables | {"supports": {"A": "fixed", "C": {"ky": "k"}}}
    values = {"L": 4, "a": 1, "P": 1, "E": 1, "I": 1, "k": "1/100"}
    results = solved("Ry(A)", "min(v)", **sprung, values=values).to_dict()["results"]
    assert "holds_if" not in results["Ry(A)"] and results["min(v)"]["holds_if"]
    for test in results["min(v)"]["holds_if"]:
        assert sp.sympify(test, {name: sp.Rational(value) for name, value in values.items()}) is sp.true
    tables["loads"] += [{"on": "AC", "qy": "-q"}]
    values = {"L": "4 m", "a": "1 m", "P": "1 kN", "q": "2 kN/m"}
    assert "Eq(L, 4)" in solved("min(v)", **tables, values=values).to_dict()["results"]["min(v)"]["holds_if"]


def test_a_root_takes_its_measure_inside():
    problem = rdm.load("section-overhang-radius")
    assert "(P/(1.257 × 10⁸ N/m³))^(1/3)" in text_of(rdm.solve(problem))


def test_a_sum_has_all_its_surds_as_decimals_or_none():
    tables = {"points": {"A": 0, "B": "1.2 m"}, "supports": {"A": "pin", "B": "roller"}}
    tables |= {"section": {"shape": "tube", "D": "40 mm", "d": "32 mm"}, "material": {"E": "210 GPa"}}
    tables |= {"loads": [{"at": "B", "Fx": "-P"}, *UNIFORM], "values": {"P": "40 kN", "q": "500 N/m"}}
    page = solved("second_order(max(Mz))", **tables).to_latex()
    assert r"447\,\mathrm{cos}(1{,}602x) - 312{,}1\,\mathrm{sin}(1{,}602x)" in page


def test_a_lever_arm_is_a_decimal():
    tables = {"points": {"A": 0, "B": "20 cm", "C": "50 cm"}, "supports": {"A": "pin", "C": "roller"}}
    assert r"0{,}5\,Y_{C} - " in solved("Ry(C)", **tables, loads=[{"at": "B", "Fy": "-3 kN"}]).to_latex()
