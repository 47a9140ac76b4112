"""Pages whose section and material are measures, while the lengths and the loads are symbols."""

import random

import pytest
import sympy as sp
from helpers import PROPPED, UNIFORM, gives, solved

import rdm_symbolic as rdm
from rdm_symbolic.algebra.atoms import Approximate
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.written import plain, product, total
from rdm_symbolic.render.formulas.printer import Printer
from rdm_symbolic.render.formulas.rounding import rescaled

STEEL = {"material": {"E": "210 GPa", "sigma_e": "235 MPa"}}
ROLLED = STEEL | {"section": {"profile": "IPE 200"}}
GALLOWS = STEEL | {
    "points": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"]},
    "members": {"AB": {"type": "beam", "profile": "HEA 160"}, "BC": {"type": "beam", "profile": "IPE 200"}},
    "loads": [{"on": "BC", "qy": "-q"}],
    "values": {"L": "2 m", "h": "3 m", "q": "5 kN/m"},
}


def test_an_energy_integral_ends_in_its_stiffnesses():
    tables = GALLOWS | {"supports": {"A": "fixed"}}
    gives({"v(C)": "-19.53 mm"}, **tables)  # qL³h/2EI + qL⁴/8EI, with I = 1673 and 1943 cm⁴
    page = solved("v(C)", **tables).to_latex()
    assert r"\boxed{-\frac{qL^{3}h}{2EI_{AB}} - \frac{qL^{4}}{8EI_{BC}}}" in page


def test_a_bracket_of_decimals_opens_on_a_bare_symbol():
    page = solved("Ry(C)", **GALLOWS, supports={"A": "fixed", "C": "roller"}).to_latex()
    assert r"\frac{0{,}375qL(L + 4{,}646h)}{L + 3{,}485h}" in page  # 4 and 3 times 1943/1673


def test_rescaled_brackets_keep_their_value():
    draw, symbols = random.Random(0), sp.symbols("L h q", positive=True)
    show = Printer(rdm.problem(**GALLOWS, supports={"A": "fixed"}), "en")

    def term(symbol):
        return product(draw.choice([-1, 1, 3]), Approximate(draw.uniform(1, 9) * 1e-5), symbol)

    for _ in range(30):
        brackets = [total(*map(term, draw.sample(symbols, 2))) ** draw.choice([-2, -1, 1, 2]) for _ in "12"]
        expr, point = (
            product(term(symbols[2]), *brackets),
            {s: evaluate(sp.S(draw.randint(1, 9))) for s in symbols},
        )
        before, after = (float(evaluate(plain(one), point)) for one in (expr, rescaled(show, expr)))
        assert after == pytest.approx(before, rel=1e-10, abs=0)


@pytest.mark.parametrize("method", ["step-by-step", "kinematic"])
def test_a_limit_load_keeps_the_plastic_moment(method):
    tables = {"points": {"A": 0, "B": "L/2", "C": "L"}, "supports": {"A": "fixed", "C": "roller"}}
    tables |= ROLLED | {"loads": [{"at": "B", "Fy": "-F"}], "values": {"L": "5 m"}}
    gives({"collapse(F)": "62.2 kN"}, method, **tables)  # 6 × 220.6 cm³ × 235 MPa / 5 m
    assert r"\frac{6M_{L}}{L}" in solved("collapse(F)", method=method, **tables).to_latex()


def test_the_coefficients_of_the_equations_stay_fractions():
    page = solved("max(Mz)", "Ry(B)", "v(x=L/2)", **PROPPED, **ROLLED, loads=UNIFORM).to_latex()
    assert r"\frac{9qL^{2}}{128}" in page and r"\frac{3qL}{8}" in page and "0{,}375" not in page


def test_the_stiffness_keeps_its_letters_beside_a_spring_that_is_a_symbol():
    tables = PROPPED | ROLLED | {"supports": {"A": "fixed", "B": {"ky": "k"}}, "loads": UNIFORM}
    page = solved("Ry(B)", "max(Mz)", **tables).to_latex()
    assert r"Y_{B} = \frac{3qkL^{4}}{8(kL^{3} + 3EI)}" in page
    assert r"\frac{9qk^{2}L^{8}}{128(kL^{3} + 3EI)^{2}}" in page


def test_a_diagram_whose_end_value_cancels_in_decimals_is_drawn():
    tables = {"points": {"A": 0, "B": "L/2", "C": "L"}, "loads": [{"on": "AC", "qy": "-q"}]}
    supports = {"A": "pin", "B": {"ky": "400 kN/m"}, "C": "roller"}
    page = solved("max(Mz)", **tables, **ROLLED, supports=supports).to_latex()
    assert "Diagrammes de" in page and r"489{,}7" in page  # 48EI/k, in m³
