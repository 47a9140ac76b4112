import pytest
from helpers import AT_B, CANTILEVER, PROPPED, SIMPLE, UNIFORM, solved

import rdm_symbolic as rdm


@pytest.mark.parametrize(
    ("tables", "quantity", "latex"),
    [
        ({**SIMPLE, "loads": [{"on": "AC", "qy": "-q"}]}, "min(v)", r"-\frac{5qL^{4}}{384EI}"),
        (
            {**SIMPLE, "supports": {"A": "fixed", "C": "roller"}, "loads": AT_B},
            "Ry(C)",
            r"\frac{Pa^{2}(3L - a)}{2L^{3}}",
        ),
        ({**CANTILEVER, "loads": AT_B}, "Mz(AB)", "-P(L - x)"),
        ({**PROPPED, "loads": UNIFORM}, "Mz(AB)", r"\frac{q(L - x)(4x - L)}{8}"),
        ({**PROPPED, "supports": {"A": "fixed", "B": {"v": "-d"}}}, "Ry(B)", r"-\frac{3EId}{L^{3}}"),
        (
            {**CANTILEVER, "loads": AT_B, "effects": ["bending", "shear"]},
            "v(B)",
            r"-\frac{PL^{3}}{3EI} - \frac{PL}{GS}",
        ),
        (
            {**CANTILEVER, "loads": [{"at": "B", "Mx": "M_0"}], "section": {"shape": "circle"}},
            "tau_max",
            r"\frac{16M_{0}}{\pi D^{3}}",
        ),
        (
            {**SIMPLE, "points": {"A": 0, "B": 1, "C": 4}, "loads": [{"at": "B", "Fy": -16}]},
            "Mz(BC)",
            "16 - 4x",
        ),
    ],
)
def test_the_order_of_the_trade(tables, quantity, latex):
    assert solved(quantity, **tables)[quantity].latex == latex


def test_numbers_take_a_sensible_multiple_and_the_decimal_sign_of_the_language():
    solution = solved("Cz(A)", **CANTILEVER, loads=AT_B, values={"P": "12,5 kN", "L": "50 cm"})
    assert "12,5 kN × 50 cm = 6,25 kN·m" in solution.to_text()
    assert "6.25 kN·m" in solution.to_text(lang="en")


def test_data_in_letters_keep_an_exact_formula_beside_values():
    tube = {"shape": "tube", "D": "D", "d": "3D/4"}
    solution = rdm.solve(rdm.problem(section=tube, questions=[{"find": "Iz"}], values={"D": "40 mm"}))
    assert r"175\pi" in solution["Iz"].latex
