"""EI, ES and GJ given whole in [values]."""

import math

import pytest
from helpers import CANTILEVER, gives, refusal, solved

import rdm_symbolic as rdm
from rdm_symbolic.variants.draws import Lottery
from rdm_symbolic.variants.reuse import Cohort

BAR = CANTILEVER | {"loads": [{"at": "B", "Fy": "-P", "Fx": "P", "Mx": "C"}]}
VALUES = {"L": "2 m", "P": "3 kN", "C": "1 kN*m"}
EI = VALUES | {"EI": "4000 kN*m2"}


def test_each_stiffness_gives_its_number_and_the_formula_keeps_its_symbols():
    solution = solved("v(B)", "u(B)", "theta_x(B)", **BAR, values=EI | {"EA": "300 MN", "G*J": "500 kN*m2"})
    assert [solution[key].value for key in solution] == pytest.approx([-2e-3, 2e-5, 4e-3])
    assert solution.to_dict()["results"]["v(B)"]["symbols"] == ["E", "I", "L", "P"]
    text = " ".join(solution.to_text(lang="en").split())
    assert "EI = 4000 kN·m²" in text and "(3 × 4000 kN·m²) = −2 mm" in text


def test_what_needs_the_modulus_alone_gets_no_number():
    solution = solved("u(B)", "W", "v(B)", **BAR, values=EI | {"S": "10 cm2"})
    assert [solution[key].value for key in solution] == [None, None, pytest.approx(-2e-3)]
    assert not rdm.check(solution["u(B)"], "30 µm") and rdm.check(solution["u(B)"], "PL/ES")


def test_with_the_modulus_the_property_follows():
    solution = solved("v(B)", "u(B)", **BAR, values=EI | {"E": "200 GPa", "ES": "300 MN"})
    assert [solution[key].value for key in solution] == pytest.approx([-2e-3, 2e-5])


def test_a_value_may_be_a_formula_of_a_stiffness():
    tables = BAR | {"supports": {"A": "fixed", "B": {"ky": "k"}}}
    assert solved("Ry(B)", **tables, values=EI | {"k": "3*EI/L^3"})["Ry(B)"].value == pytest.approx(1500)


@pytest.mark.parametrize(
    ("answer", "is_right"),
    [("-2 mm", True), ("-PL^3/3EI = -2 mm", True), ("-P*L^3/(3*E*I)", True), ("-3 mm", False)],
)
def test_answers_are_marked(answer, is_right):
    assert bool(rdm.check(solved("v(B)", **BAR, values=EI)["v(B)"], answer)) == is_right


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"values": EI | {"E": "200 GPa", "I": "2000 cm4"}}, "and so have"),
        ({"values": VALUES | {"EI": "4000 kN*m"}}, "N*m^2"),
        ({"values": VALUES | {"PL": "6 kN*m"}}, "not one symbol"),
        ({"values": EI, "section": {"shape": "circle", "D": "d"}}, "not one symbol"),
        ({"values": VALUES | {"ES": "300 MN", "GS": "100 MN"}}, "both give"),
    ],
)
def test_refusals(tables, cause):
    assert cause in refusal(**BAR, **tables).cause


def test_every_line_holds_and_expected_values_are_compared():
    gives({"v(B)": "-2 mm", "theta(B)": "-P*L^2/(2*E*I)"}, **BAR, values=EI)
    sprung = {"points": {"A": 0, "B": "a", "C": "L"}, "supports": {"A": "fixed", "C": {"ky": "k"}}}
    values = {"L": "4 m", "a": "1,5 m", "P": "12 kN", "EI": "4000 kN*m2", "k": "3*EI/L^3"}
    gives({"min(v)": "-5,906 mm"}, **sprung, loads=[{"at": "B", "Fy": "-P"}], values=values)


@pytest.mark.parametrize("varied", [{"L": ["1 m", "3 m"]}, {"EI": ["1000 kN*m2", "2000 kN*m2"]}])
def test_variants(varied):
    lottery = Lottery(rdm.problem(**BAR, values=EI, variants=varied, questions=[{"find": "v(B)"}]), "")
    problems = [lottery.draw(str(n)).problem for n in range(6)]
    cohort, found = Cohort(problems), set()
    for rank, problem in enumerate(problems):
        own = {symbol.name: float(value) for symbol, value in problem.values.items()}
        found.add(value := cohort.solution(rank)["v(B)"].value)
        assert value == pytest.approx(-1000 * own["L"] ** 3 / own["EI"])
    assert len(found) == 2


def test_a_load_beyond_the_critical_one_is_seen_through_the_product():
    tables = CANTILEVER | {"loads": [{"at": "B", "Fx": "-P", "Fy": "-P"}]}
    tables |= {"questions": [{"find": "second_order(v(B))"}]}
    stable = rdm.solve(rdm.problem(**tables, values={"L": 1, "P": 3, "EI": 3}))
    assert stable["second_order(v(B))"].value == pytest.approx(1 - math.tan(1))
    with pytest.raises(rdm.InputError, match="beyond the first critical load"):
        rdm.solve(rdm.problem(**tables, values={"L": 1, "P": 8, "EI": 3}))


def test_a_root_that_depends_on_a_spring_needs_the_product_only():
    tables = CANTILEVER | {"supports": {"A": "fixed", "B": {"ky": "k"}}, "loads": [{"at": "B", "Fx": "-P"}]}
    tables |= {"questions": [{"find": "critical(P)"}]}
    whole, apart = (
        rdm.solve(rdm.problem(**tables, values={"L": 2, "k": 5} | values))["critical(P)"].value
        for values in ({"EI": 6}, {"E": 2, "I": 3})
    )
    assert whole == pytest.approx(apart)
