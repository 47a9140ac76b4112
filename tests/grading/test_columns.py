"""Results that are defined up to a factor."""

import pytest
from helpers import CANTILEVER, PROPPED, solved

import rdm_symbolic as rdm

THRUST = [{"at": "B", "Fx": "-P"}]
PINNED = {"points": {"A": 0, "B": "L"}, "supports": {"A": "pin", "B": "roller"}}


@pytest.mark.parametrize(
    ("column", "quantity", "right", "wrong"),
    [
        (
            PROPPED,
            "characteristic(P)",
            ["tan(kL) = kL", "tg(L√(P/EI)) - L√(P/EI)", "sin(ωL) - ωL cos(ωL) = 0", "ω(ωL cos ωL - sin ωL)"],
            ["tan(kL) = 2kL", "sin(kL) = 0", "sin(kL)(tan(kL) - kL)", "0 = 0"],
        ),
        (CANTILEVER, "characteristic(P)", ["cos kL = 0", "cotg(kL)"], ["sin(kL) = 0", "cos(2kL)", "1"]),
        (
            PINNED,
            "mode(P)",
            ["-3 sin(πx/L)", "v(x) = -A sin(πx/L)", "L sin(πx/L)"],
            ["sin(2πx/L)", "x sin(πx/L)", "x(L-x)", "0"],
        ),
        (PROPPED, "critical(P)", ["20,19EI/L²", "π²EI/(0,7L)²"], ["2π²EI/L²", "π²EI/L²"]),
    ],
)
def test_columns(column, quantity, right, wrong):
    result = solved(quantity, **column, loads=THRUST)[quantity]
    statuses = [rdm.check(result, text).status for text in right + wrong]
    assert statuses == ["correct"] * len(right) + ["incorrect"] * len(wrong)
