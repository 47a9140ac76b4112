"""The results for each student's values, from derivations that are shared."""

import pytest
import sympy as sp
from banks import BEAM, VARIANTS, by_hand
from helpers import AT_B, SIMPLE

import rdm_symbolic as rdm
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.watching import Watch, Watched, apart_from, consult, offer, sign_for
from rdm_symbolic.mechanics.course.answers import Answering
from rdm_symbolic.variants.draws import Lottery
from rdm_symbolic.variants.precedents import Replies
from rdm_symbolic.variants.reuse import Cohort


def drawn(problem, count):
    lottery = Lottery(problem, "0")
    return [lottery.draw(str(number)).problem for number in range(count)]


def numbers(problem):
    return {symbol.name: float(value) for symbol, value in problem.values.items()}


def solutions(problems):
    return map(Cohort(problems).solution, range(len(problems)))


def posed(tables):
    tables = dict(tables)
    return rdm.problem(
        questions=[{"find": tables.pop("find"), "require": tables.pop("require", [])}], **tables
    )


@pytest.fixture
def derivations(monkeypatch):
    calls, answer = [], Answering.answer
    monkeypatch.setattr(
        Answering, "answer", lambda *given, **named: calls.append(1) or answer(*given, **named)
    )
    return calls


def test_a_watch_tells_a_question_from_a_reading():
    a, b, c = sp.symbols("a b c", positive=True)
    watch = Watch(frozenset([a, b]))
    values = apart_from(Watched({a: sp.S(1), b: sp.S(2), c: sp.S(3)}, watch), b)
    assert (sign_for(values, a - c, Facts()), a in values, (b + c).xreplace(values)) == (-1, True, b + 3)
    offer(values, "early", len)
    assert not watch.is_bound
    assert [Replies({a: sp.S(n), b: sp.S(9), c: sp.S(3)}).are_as_in(watch) for n in (2, 3, 4)] == [
        True,
        False,
        False,
    ]
    consult(values, lambda _: a.xreplace(values))
    offer(values, "late", len)
    assert watch.is_bound
    assert list(watch.shortcuts) == ["early"]


def test_the_number_of_derivations_does_not_grow_with_the_class(derivations):
    for solution in solutions(drawn(rdm.loads(BEAM + VARIANTS), 30)):
        expected = by_hand(*(numbers(solution.problem)[name] for name in "LaP"))
        assert [solution[key].value for key in solution] == pytest.approx(expected)
    assert len(derivations) == 2 + 3


def test_the_equivalent_stress_of_slender_beams_is_derived_once(derivations):
    tables = {"section": {"shape": "rectangle", "b": 0.1, "h": 0.2}, "values": {"L": 4, "a": 1, "P": 1}}
    ranges = {"a": {"from": 1, "to": 3}, "P": {"from": 1, "to": 9}}
    problem = rdm.problem(**SIMPLE, **tables, loads=AT_B, questions=[{"find": "von_mises"}], variants=ranges)
    for solution in solutions(drawn(problem, 30)):
        values = numbers(solution.problem)
        moment = values["P"] * values["a"] * (4 - values["a"]) / 4
        assert solution["von_mises"].value == pytest.approx(6 * moment / (0.1 * 0.2**2))
    assert len(derivations) < 4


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
    problems = list(dict.fromkeys(drawn(posed(DECIDED_BY_VALUES[name]), 14)))[:4]
    assert len(problems) > 2
    for solution in solutions(problems):
        fresh = rdm.solve(solution.problem)
        assert [solution[key].value for key in solution] == pytest.approx([fresh[key].value for key in fresh])
        assert None not in [fresh[key].value for key in fresh]


COLUMN = {"points": {"A": 0, "B": "a", "C": "L"}, "values": {"L": 4, "a": 1, "P": 0.1, "E": 1, "I": 1}}
COLUMN |= {"variants": {"a": [1.1, 1.5, 2.3, 2.9, 3.2], "L": [4, 5]}}
PORTAL = COLUMN | {
    "points": {"A": [0, 0], "B": [0, "a"], "C": ["L", "a"], "D": ["L", 0]},
    "members": {"AB": "beam", "BC": "beam", "CD": "beam"},
    "supports": {"A": "fixed", "D": "pin"},
}
OVERHANG = COLUMN | {
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"on": "AC", "qy": "-P/L"}, {"at": "C", "Fx": "-P"}],
}
SQUARE = {"section": {"shape": "rectangle", "b": 1, "h": 2}, "values": {"L": 4, "a": 1, "P": 0.05, "E": 1}}
WITH_NO_FORMULA = {
    "a frame buckles": PORTAL | {"loads": AT_B, "find": ["critical(P)/P", "length_factor(P)"]},
    "a column buckles": OVERHANG
    | SQUARE
    | {"loads": [{"at": "C", "Fx": "-P"}]}
    | {"find": ["critical(P, 2)", "slenderness(P)", "critical_stress(P)"]},
    "another load pulls": OVERHANG
    | {"loads": [{"at": "C", "Fx": "-P"}, {"at": "B", "Fx": "Q"}], "find": ["length_factor(P)"]}
    | {"values": COLUMN["values"] | {"Q": 0.05}},
    "a frame sways": PORTAL
    | {"loads": [{"at": "B", "Fx": "P", "Fy": "-P"}, {"at": "C", "Fy": "-P"}]}
    | {"find": ["second_order(u(B))", "second_order(maxabs(Mz))"]},
    "a stress at second order": PORTAL
    | SQUARE
    | {"loads": [{"at": "B", "Fx": "P", "Fy": "-P"}]}
    | {"find": ["second_order(sigma_min)"]},
    "a stress follows a formula": SQUARE
    | {"points": {"A": 0, "B": "L"}, "supports": {"A": "fixed"}, "variants": {"L": [2, 3, 3.5, 4, 4.5, 5]}}
    | {"loads": [{"at": "B", "Fx": "-P", "Fy": "P"}], "values": {"L": 4, "P": 0.05, "E": 1}}
    | {"find": ["second_order(v(B))", "second_order(sigma_min)"]},
    "a deflection peaks": COLUMN
    | {"points": {"A": 0, "B": "L", "C": "L + a"}, "supports": {"A": "pin", "B": "roller"}}
    | {"loads": [{"on": "AB", "qy": "-9*P/L"}, {"at": "C", "Fy": "-P"}], "find": ["min(v)", "argmin(v)"]},
    "the worst point is searched for": SIMPLE
    | SQUARE
    | {"loads": [{"on": "AB", "qy": "-P"}]}
    | {"effects": ["bending", "shear"], "find": ["tresca"], "variants": COLUMN["variants"]},
    "two requirements": DECIDED_BY_VALUES["the requirement that governs a size"]
    | {"variants": {"E": [0.1, 1, 30, 1000], "P": [1, 2]}},
}


@pytest.mark.parametrize("name", WITH_NO_FORMULA)
def test_a_result_with_no_formula_is_not_derived_for_each_key(name, derivations):
    problems = list(dict.fromkeys(drawn(posed(WITH_NO_FORMULA[name]), 20)))[:5]
    keys = [[solution.number(key)[0] for key in solution] for solution in solutions(problems)]
    assert len(problems) == 5
    cases = {"a column buckles": 2, "a deflection peaks": 2}.get(name, 1)
    assert len(derivations) <= 1 + len(keys[0]) * cases
    for problem, key in list(zip(problems, keys, strict=True))[3:]:
        fresh = rdm.solve(problem)
        assert key == pytest.approx([fresh[text].value for text in fresh], rel=1e-8)


def test_a_formula_does_not_serve_a_load_beyond_the_critical_one():
    loads = [{"at": "B", "Fx": "-P", "Fy": "-P"}]
    tables = {
        "points": {"A": 0, "B": "L"},
        "supports": {"A": "fixed"},
        "loads": loads,
        "find": ["second_order(v(B))"],
    }
    problems = [posed(tables | {"values": {"L": 1, "P": load, "E": 1, "I": 1}}) for load in (1, 2, 2.4, 2.5)]
    *stable, beyond = solutions(problems)
    assert [one.number("second_order(v(B))")[0] for one in stable] == pytest.approx(
        [float(1 - sp.tan(load**0.5) / load**0.5) for load in (1, 2, 2.4)]
    )
    with pytest.raises(rdm.InputError, match="beyond the first critical load"):
        beyond.number("second_order(v(B))")


def test_values_at_a_pole_of_a_condition_are_refused():
    parts = [{"shape": "rectangle", "b": "b", "h": "h"}]
    parts += [{"shape": "rectangle", "b": "c", "h": "d", "at": [0, "e"], "hole": True}]
    tables = {"section": {"parts": parts}, "forces": {"Ty": "T", "Mz": "M"}, "find": ["von_mises"]}
    values = {"b": 10, "h": 20, "d": 2, "e": 1, "T": 1, "M": 1}
    holed, severed = solutions([posed(tables | {"values": values | {"c": c}}) for c in (8, 10)])
    assert holed.number("von_mises")[0] > 0
    with pytest.raises(rdm.InputError, match="infinite for these values"):
        severed.number("von_mises")
