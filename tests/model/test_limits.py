"""Past a stated limit, a refusal that says what to simplify."""

import pytest

import rdm_symbolic as rdm
from rdm_symbolic.model.limits import least_degree
from rdm_symbolic.resources import bundled_problems


def continuous(places):
    points = {f"A{n}": at for n, at in enumerate(places)}
    return {"points": points, "supports": dict.fromkeys(points, "roller")}


GRID = {f"A{n}": [n % 20, n // 20] for n in range(400)}
LINKS = {f"A{n}A{n + step}": "bar" for n in range(370) for step in (1, 20, 21)}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (continuous(range(401)), "400 points"),
        (continuous(range(300)), "degree of indeterminacy is 297 or more"),
        (continuous([f"L{n}" for n in range(101)]), "100 symbols"),
        ({"points": GRID, "members": LINKS}, "800 members"),
        (continuous([0, "(" * 50 + "L" + ")" * 50]), "nested too deeply"),
        (continuous([0, "L^41"]), "limit of 40"),
    ],
)
def test_a_problem_too_large_is_refused_as_it_is_read(tables, words):
    with pytest.raises(rdm.LimitError, match=words) as caught:
        rdm.problem(**tables)
    assert caught.value.mend


def test_formulas_that_swell_are_refused():
    tables = continuous(["+".join(["0", *(f"L{k}" for k in range(n))]) for n in range(13)])
    with pytest.raises(rdm.LimitError, match="20000 terms"):
        rdm.solve(rdm.problem(**tables, loads=[{"on": "A0A12", "qy": "-q"}]))


def test_the_count_of_unknowns_never_overstates_the_degree():
    exact = 0
    for name in (name for name in bundled_problems() if name.startswith(("beam", "energy"))):
        problem = rdm.load(name)
        if problem.subject is None:
            asked = {key: table for key, table in problem.tables.items() if key != "expected"}
            degree = rdm.solve(rdm.problem(**asked | {"questions": [{"find": "degree"}]}))["degree"].value
            assert least_degree(problem.structure) <= degree, name
            exact += least_degree(problem.structure) == degree
    assert exact > 40
