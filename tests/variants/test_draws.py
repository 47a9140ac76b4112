"""The values drawn, and the results that follow from them."""

import hashlib

import pytest
from banks import BEAM, VARIANTS, by_hand
from helpers import AT_B, SIMPLE

import rdm_symbolic as rdm
from rdm_symbolic.mechanics.results.answers import Answering
from rdm_symbolic.variants.choices import choices_of
from rdm_symbolic.variants.draws import Lottery
from rdm_symbolic.variants.reuse import Cohort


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


def solutions(problems):
    return map(Cohort(problems).solution, range(len(problems)))


def test_the_number_of_derivations_does_not_grow_with_the_class(monkeypatch):
    variants, calls, answer = drawn(rdm.loads(BEAM + VARIANTS), 30), [], Answering.answer
    monkeypatch.setattr(
        Answering, "answer", lambda *given, **named: calls.append(1) or answer(*given, **named)
    )
    for variant, solution in zip(variants, solutions([variant.problem for variant in variants]), strict=True):
        expected = by_hand(*(numbers(variant)[name] for name in "LaP"))
        assert [solution[key].value for key in solution] == pytest.approx(expected)
    assert len(calls) == 2 + 3


def test_the_equivalent_stress_of_slender_beams_is_derived_once(monkeypatch):
    tables = {"section": {"shape": "rectangle", "b": 0.1, "h": 0.2}, "values": {"L": 4, "a": 1, "P": 1}}
    ranges = {"a": {"from": 1, "to": 3}, "P": {"from": 1, "to": 9}}
    problem = rdm.problem(**SIMPLE, **tables, loads=AT_B, questions=[{"find": "von_mises"}], variants=ranges)
    variants, calls, answer = drawn(problem, 30), [], Answering.answer
    monkeypatch.setattr(
        Answering, "answer", lambda *given, **named: calls.append(1) or answer(*given, **named)
    )
    for solution in solutions([variant.problem for variant in variants]):
        values = {symbol.name: float(value) for symbol, value in solution.problem.values.items()}
        moment = values["P"] * values["a"] * (4 - values["a"]) / 4
        assert solution["von_mises"].value == pytest.approx(6 * moment / (0.1 * 0.2**2))
    assert len(calls) < 12


DECIDED_BY_VALUES = {
    "the side of the largest deflection": SIMPLE
    | {"loads": AT_B, "find": ["argmin(v)", "maxabs(Ty)", "Ty(x=1.7)"], "variants": {"a": [1, 2, 3]}}
    | {"values": {"L": 4, "a": 1, "P": 1, "E": 1, "I": 1}},
    "many cases, and a root with no formula": {
        "points": {"A": 0, "B": "a", "C": "L", "D": "L + b"},
        "supports": {"A": "pin", "C": "roller"},
        "loads": [{"on": "AC", "qy": "-q"}, {"at": "D", "Fy": "-P"}],
        "find": ["maxabs(Mz)", "max(Mz)", "min(v)"],
        "values": {"L": 4, "a": 1, "b": 1, "P": 1, "q": 1, "E": 1, "I": 1},
        "variants": {"P": [0.2, 1, 3, 12], "b": [0.5, 1]},
    },
    "the long side of a twisted rectangle": {
        "section": {"shape": "rectangle", "b": "b", "h": "h"},
        "forces": {"Mt": "C"},
        "find": ["J", "tau_max", "I1"],
        "values": {"b": 2, "h": 3, "C": 1},
        "variants": {"h": [1, 2, 3, 5]},
    },
    "whether the shear force counts": SIMPLE
    | {"loads": AT_B, "section": {"shape": "rectangle", "b": 1, "h": "h"}, "find": ["von_mises"]}
    | {"values": {"L": 4, "a": 1, "h": 1, "P": 1}, "variants": {"h": [0.2, 0.5, 30]}},
    "the requirement that governs a size": SIMPLE
    | {"loads": AT_B, "section": {"shape": "circle", "D": "D"}, "find": ["least(D)"]}
    | {"require": ["sigma_max <= 1", "-v(B) <= 1"], "values": {"L": 4, "a": 1, "P": 1, "E": 1}}
    | {"variants": {"E": [0.1, 1, 30, 1000]}},
    "the order of the hinges": {
        "points": {"A": 0, "B": "a", "C": "L"},
        "supports": {"A": "fixed", "C": "roller"},
        "loads": AT_B,
        "find": ["collapse(P)", "at_first_hinge(Mz(B))", "at_collapse(v(B))"],
        "values": {"L": 4, "a": 1, "M_L": 1, "E": 1, "I": 1},
        "variants": {"a": [1, 2, 3, 3.5]},
    },
    "the order of the principal stresses": {
        "stress": {"xx": "p", "yy": "-q", "zz": "k", "xy": "t"},
        "find": ["sigma_1", "tresca"],
        "values": {"p": 2, "q": 3, "k": 1, "t": 1},
        "variants": {"k": [1, 9], "p": [1, 5]},
    },
    "the side to which a bar leans": {
        "points": {"A": [0, 0], "B": ["b - c", 0], "C": [0, "h"]},
        "members": {"AB": "bar", "BC": "bar"},
        "supports": {"A": "pin", "C": "pin"},
        "loads": AT_B,
        "find": ["N(AB)", "v(B)"],
        "values": {"b": 3, "c": 2, "h": 1, "P": 1, "E": 1, "S": 1},
        "variants": {"b": [1, 2, 3, 4]},
    },
}


@pytest.mark.parametrize("name", DECIDED_BY_VALUES)
def test_what_the_values_decide_is_decided_again(name):
    tables = dict(DECIDED_BY_VALUES[name])
    problem = rdm.problem(
        questions=[{"find": tables.pop("find"), "require": tables.pop("require", [])}], **tables
    )
    problems = list(dict.fromkeys(variant.problem for variant in drawn(problem, 14)))[:4]
    assert len(problems) > 2
    for solution in solutions(problems):
        fresh = rdm.solve(solution.problem)
        assert [solution[key].value for key in solution] == pytest.approx([fresh[key].value for key in fresh])
        assert None not in [fresh[key].value for key in fresh]
