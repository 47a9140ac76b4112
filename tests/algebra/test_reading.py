import random

import pytest
import sympy as sp

from rdm_symbolic import InputError, LimitError, RdmError
from rdm_symbolic.algebra.dimensions import Dimensions, in_si
from rdm_symbolic.algebra.parsing.names import Names
from rdm_symbolic.algebra.parsing.reading import Reader

P, L, E, I, q, m, Iz, alpha, gamma = sp.symbols("P L E I q m Iz alpha gamma", positive=True)  # noqa: E741
x = sp.Symbol("x", real=True)


def read(text):
    return Reader(Names(["P", "L", "q", "Iz"], ["E", "I"])).read(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("PL^3/3EI", P * L**3 / (3 * E * I)),
        ("P*L^3/3*E", P * L**3 * E / 3),
        ("5/384 qL^4/EI", 5 * q * L**4 / (384 * E * I)),
        ("-q(L-x)^2/2", -q * (L - x) ** 2 / 2),
        ("sin(pi x/L)^2", sp.sin(sp.pi * x / L) ** 2),
        ("-L^2", -(L**2)),
        ("2^-1 L", L / 2),
        ("I_z + Iz", 2 * Iz),
        ("0.1 + 0,2", sp.Rational(3, 10)),
        ("2 L", 2 * L),
        ("2*m", 2 * m),
        ("α·L² − gamma", alpha * L**2 - gamma),
    ],
)
def test_formulas(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("-12 kN", -12000, "N"),
        ("1,5 m", sp.Rational(3, 2), "m"),
        ("1/2 m", sp.Rational(1, 2), "m"),
        ("1943 cm4", sp.Rational(1943, 10**8), "m^4"),
        ("5 kN*m", 5000, "N*m"),
        ("3 kN.m", 3000, "N*m"),
        ("2 N/mm²", 2 * 10**6, "Pa"),
        ("2,1*10^5 MPa", 21 * 10**10, "Pa"),
        ("2,1.10^5 MPa", 21 * 10**10, "Pa"),
        ("2.10⁵ MPa", 2 * 10**11, "Pa"),
        ("1600 bar", 16 * 10**7, "Pa"),
        ("1.2e-5 K^-1", sp.Rational(12, 10**6), "K^-1"),
        ("20 °C", 20, "K"),
        ("1 500 N", 1500, "N"),
        ("0.25 deg/m", sp.pi / 720, "m^-1"),
        ("7800 kg/m3", 7800, "kg/m^3"),
    ],
)
def test_measures(text, value, unit):
    assert (in_si(read(text)), Dimensions().of(read(text)).si) == (value, unit)


@pytest.mark.parametrize(
    "text", ["", "L^", "(L", "1/0", "sqrt(-1)", "12*kN", "L 2", "foo(L)", "L.real", "__import__('os')"]
)
def test_unreadable(text):
    with pytest.raises(InputError):
        read(text)


@pytest.mark.parametrize(
    "text", ["9^9^9^9", "(L^30)^30", "1e999999", "(" * 200 + "L" + ")" * 200, "L+" * 5000 + "L"]
)
def test_bounds(text):
    with pytest.raises(LimitError):
        read(text)


def test_a_name_that_may_be_a_product_or_a_symbol_is_refused():
    with pytest.raises(InputError, match="q_x"):
        Reader(Names(["q", "q_x"])).read("qx")


def test_any_text_gives_a_formula_or_our_own_error():
    chance, outcomes = random.Random(0), set()
    pieces = [*"()[]+-*/^,=< ", "L", "2", "0", "1.5", " m", "sin", "sqrt", "x", "pi", "B-", "²", "log", "e9"]
    for _ in range(1500):
        try:
            outcomes.add(isinstance(read("".join(chance.choices(pieces, k=chance.randint(1, 8)))), sp.Expr))
        except RdmError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_a_divisor_that_cancels_is_refused():
    with pytest.raises(InputError, match="not a finite real number"):
        read("P/((L + q)^2 - L^2 - 2 L q - q^2)")
