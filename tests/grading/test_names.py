"""The name left of the equals sign."""

import pytest
from helpers import PROPPED, UNIFORM, solved

import rdm_symbolic as rdm


@pytest.fixture(scope="module")
def solution():
    return solved("Ry(A)", "Cz(A)", "theta(B)", "max(Mz)", **PROPPED, loads=UNIFORM)


@pytest.mark.parametrize(
    ("quantity", "answer", "status"),
    [
        *(
            ("Ry(A)", f"{name} = 5qL/8", "correct")
            for name in ("R_A", "Y_A", "RA", "A_y", "R_{Ay}", "R", "V_1")
        ),
        ("Ry(A)", "Ry(A) = qL - R_B = 5qL/8", "correct"),
        ("Ry(A)", "R_B = 3qL/8 => R_A = 5qL/8", "correct"),
        ("Cz(A)", "M_A = qL^2/8", "correct"),
        ("max(Mz)", "M_B = 9qL^2/128", "correct"),
        *(("Ry(A)", f"{name} = 5qL/8", "unreadable") for name in ("R_B", "RB", "Ry(B)", "R_{B,y}", "M_A")),
        ("theta(B)", "v_B = qL^3/48EI", "unreadable"),
        ("theta(B)", "θ_A = qL^3/48EI", "unreadable"),
        ("Ry(A)", "R_B = 3qL/8", "incorrect"),
    ],
)
def test_a_right_value_under_another_name_is_left_to_the_teacher(solution, quantity, answer, status):
    verdict = rdm.check(solution[quantity], answer, lang="en")
    assert verdict.status == status
    assert ("names another quantity" in verdict.message) == (status == "unreadable")


def test_one_value_may_be_given_for_two_names():
    solution = solved("Ry(A)", "Ry(B)", **PROPPED | {"supports": {"A": "pin", "B": "roller"}}, loads=UNIFORM)
    assert all(rdm.check(solution[key], "R_A = R_B = qL/2") for key in solution)
