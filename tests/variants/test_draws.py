"""The values drawn, and the results that follow from them."""

import hashlib

import pytest
from banks import BEAM, VARIANTS

import rdm_symbolic as rdm
from rdm_symbolic.variants.choices import choices_of
from rdm_symbolic.variants.draws import Lottery


def drawn(problem, count, seed="0"):
    lottery = Lottery(problem, seed)
    return [lottery.draw(str(number)) for number in range(count)]


def numbers(variant):
    return {symbol.name: float(value) for symbol, value in variant.problem.values.items()}


@pytest.mark.parametrize(
    ("entry", "first", "second", "last"),
    [
        ('P = { from = "8 kN", to = "20 kN" }', "8 kN", "9 kN", "20 kN"),
        ('P = { from = "8,3 kN", to = "11700 N" }', "8.4 kN", "8.6 kN", "11.6 kN"),
        ('I = { from = "1000 cm4", to = "3000 cm4" }', "1000 cm^4", "1200 cm^4", "3000 cm^4"),
        ('a = { from = "0.1 m", to = "0.75 m", step = "10 cm" }', "0.1 m", "0.2 m", "0.7 m"),
    ],
)
def test_ranges_are_round(entry, first, second, last):
    (options,) = choices_of(rdm.loads(f"{BEAM}[variants]\n{entry}")).values()
    assert (options[0], options[1], options[options.size - 1]) == (first, second, last)


def test_the_draw_never_changes():
    """Papers have been handed out: these values are a promise."""
    lottery = Lottery(rdm.loads(BEAM + VARIANTS), "2027")
    assert list(lottery.draw("21004567").texts.values()) == ["3 m", "2 m", "17 kN"]
    assert list(lottery.draw("dupont helene").texts.values()) == ["4 m", "0.5 m", "14 kN"]
    assert lottery.draw(" DUPONT  Hélène") is lottery.draw("dupont helene")
    assert lottery.draw("0021004567") is lottery.draw("21004567")


def test_the_draw_is_the_one_in_the_manual():
    (variant,) = drawn(rdm.loads(BEAM + '[variants]\nP = { from = "8 kN", to = "20 kN" }'), 1, "exam")
    assert numbers(variant)["P"] == 1000 * (8 + int(hashlib.sha256(b"exam\n0\nP\n0").hexdigest(), 16) % 13)


def test_assume_and_the_order_of_points_hold():
    for head, share in (("", 1), ('assume = ["a < L/2"]\n', 0.5)):
        values = [numbers(variant) for variant in drawn(rdm.loads(head + BEAM + VARIANTS), 30)]
        assert share - 0.2 < max(v["a"] / v["L"] for v in values) < share
        assert {v["L"] for v in values} == {3, 4, 5}


def test_formulas_of_values_follow():
    text = BEAM.replace('a = "1 m"', 'a = "L/4"') + '[variants]\nL = ["3 m", "5 m"]'
    assert {(v["L"], v["a"]) for v in map(numbers, drawn(rdm.loads(text), 8))} == {(3, 0.75), (5, 1.25)}
    text = BEAM + '[variants]\nL = ["2*a", "3*a"]'
    assert {numbers(variant)["L"] for variant in drawn(rdm.loads(text), 8)} == {2, 3}


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        ("", "no value varies"),
        ('Q = ["1 kN"]', "variants.Q: 'Q' is no symbol"),
        ('L = "4 m"', "a list of values or a range"),
        ("L = []", "a list of values or a range"),
        ('L = ["4 m", "5 kN"]', "variants.L: '5 kN' is in N"),
        ('L = ["4 m", 5]', "variants.L: '5' has no unit"),
        ('L = ["4 m", "4 +"]', "variants.L"),
        ('P = { from = "-1 kN", to = "5 kN" }', "positive symbol"),
        ('P = { from = "5 kN", to = "1 kN" }', "not above"),
        ('P = { from = "1 kN", to = 5 }', "variants.P.to"),
        ('P = { from = "1 kN" }', "'to' is missing"),
        ('P = { min = "1 kN", max = "5 kN" }', "unknown key"),
        ('P = { from = "1 kN", to = "5 kN", step = "0 kN" }', "step does not fit"),
        ('P = { from = "1 kN", to = "5 kN", step = "1e-9 kN" }', "more than 7 digits"),
        ('a = ["4 m", "5 m"]', "no allowed values were found for '0'.*order of the points"),
    ],
)
def test_refusals(entry, said):
    with pytest.raises(rdm.InputError, match=said):
        drawn(rdm.loads(f"{BEAM}[variants]\n{entry}"), 1)
