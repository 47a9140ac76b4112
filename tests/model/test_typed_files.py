"""French keys, points with primes, loads by size or by abscissa, and the suggestions on a slip."""

import json
import math
import tomllib
from pathlib import Path

import pytest
from helpers import compile_latex
from jsonschema import Draft7Validator

import rdm_symbolic as rdm
from rdm_symbolic.cli import main
from rdm_symbolic.model.tables.toml_text import tables_of
from rdm_symbolic.resources import folder
from rdm_symbolic.verification.report import verify

JOIST = """
titre = "Solive"
Énoncé = "Une solive en console."
[points]
A = 0
B' = "3,7m"
C = "5 m"
[Appuis]
A = "articulation"
B’ = "appui simple"
[matériau]
E = "210GPa"
[section]
Iz = "1943cm4"
A = "28,5 cm2"
[[charges]]
sur = ["0,5m", "B'"]
qy = "-2,5 KN/ml"
[[charges]]
en = "1,2 m"
F = "1,5 t"
angle = "-60°"
[[questions]]
trouver = ["Ry(B')", "Rx(A)", "Mz(AB')", "v(C)", "theta(B')", "Ty(B'-)"]
methode = "méthode des forces"
barème = 3
"""
BEAM = {"points": {"A": 0, "B": "L"}, "supports": {"A": "pin", "B": "roller"}}


def refusal(**tables):
    with pytest.raises(rdm.InputError) as caught:
        rdm.solve(rdm.problem(**tables))
    return caught.value


def test_a_joist_as_a_teacher_types_it(tmp_path):
    problem = rdm.loads(JOIST)
    solution, force = rdm.solve(problem), 1500 * 9.81
    assert solution["Ry(B')"].value == pytest.approx((8000 * 2.1 + force * math.sin(math.pi / 3) * 1.2) / 3.7)
    assert solution["Rx(A)"].value == pytest.approx(-force / 2)
    report = verify(problem)
    assert (report.faults, report.unchecked, problem.statement) == ([], [], "Une solive en console.")
    assert "Y_{B'}" in solution.to_latex() and solution.to_pdf(engine="typst").startswith(b"%PDF")
    compile_latex(solution.to_latex(), tmp_path)


@pytest.mark.parametrize("names", [("a", "b", "c"), ("A", "A'", "A''"), ("b1", "B1", "b1'")])
def test_the_names_of_points_change_no_result(names):
    def problem(a, b, c):
        return rdm.problem(
            points={a: 0, b: "L", c: "3*L"},
            supports={a: "fixed", b: "roller", c: "roller"},
            loads=[{"on": a + c, "qy": "-q"}],
            questions=[{"find": [f"Ry({b})", f"Cz({a})", f"Mz({b}{c})", f"theta({b})", f"Ty({b}+)"]}],
        )

    mine, usual = rdm.solve(problem(*names)), rdm.solve(problem(*"ABC"))
    assert [mine[one].expr for one in mine] == [usual[one].expr for one in usual]
    assert verify(mine.problem).faults == [] and "<math" in mine.to_html()


def test_a_load_at_a_symbolic_abscissa():
    solution = rdm.solve(rdm.problem(**BEAM, loads=[{"at": "d", "Fy": "-P"}, {"at": "L", "Fy": "-Q"}]))
    assert str(solution["Ry(B)"].expr.expand()) == "Q + P*d/L"


@pytest.mark.parametrize(
    ("tables", "place", "words"),
    [
        ({"loads": [{"at": "2*L", "Fy": "-P"}]}, "loads[1].at", "beyond the ends"),
        ({"loads": [{"at": "L/2", "Fy": "P"}, {"at": "d", "Fy": "P"}]}, "loads[2].at", "which side of C"),
        ({"loads": [{"at": "Z", "Fy": "-P"}]}, "loads[1].at", "unknown point 'Z'"),
        ({"loads": [{"at": "B", "F": "P", "angle": 30}]}, "loads[1].angle", "degrees or in radians"),
        ({"loads": [{"at": "B", "F": "P"}]}, "loads[1]", "both F and angle"),
        ({"charges": [{"en": "B", "at": "B"}]}, "charges[1]", "'en' and 'at' are the same key"),
        ({"appuis": {}}, "", "'supports' and 'appuis' are the same key"),
        ({"charges": [{"sur": "AZ", "qy": 1}]}, "charges[1].sur", "unknown point"),
        ({"questions": [{"trouver": "v(B)", "méthode": "Ritter"}]}, "questions[1].méthode", "unknown method"),
    ],
)
def test_refusals_name_the_place_as_it_was_typed(tables, place, words):
    error = refusal(**BEAM, **tables)
    assert (error.place, words in error.cause) == (place, True), str(error)


@pytest.mark.parametrize(
    ("tables", "guess"),
    [
        ({"apuis": {}}, "appuis"),
        ({"materiaux": {}}, "matériau"),
        ({"questions": [{"find": "RA"}]}, "Ry(A)"),
        ({"questions": [{"find": "Y_B"}]}, "Ry(B)"),
        ({"dessin": {}}, None),
        ({"questions": [{"find": "v(B)", "method": "Ritter"}]}, None),
    ],
)
def test_a_suggestion_is_plausible_or_absent(tables, guess):
    mend = refusal(**BEAM, **tables).mend
    assert f"did you mean '{guess}'" in mend if guess else "did you mean" not in mend


def test_the_supports_of_a_shaft():
    tables = {"points": {"A": 0, "C": "L/2", "B": "L"}, "loads": [{"at": "C", "Fy": "-P", "Fz": "-Q"}]}
    solution = rdm.solve(rdm.problem(**tables, supports={"A": "rotule", "B": "linéaire annulaire"}))
    assert [str(solution[one].expr) for one in ("Ry(B)", "Rz(B)")] == ["P/2", "Q/2"]
    assert "mechanism" in refusal(**tables, supports={"A": "rotule", "B": "ponctuelle"}).cause


def test_an_outline_in_french(tmp_path):
    (tmp_path / "plan.toml").write_text(
        'titre = "TD 1"\nprésentation = "énoncés"\n[[éléments]]\nproblème = "beam-traction-bar"\ntexte = "À rendre."',
        "utf-8",
    )
    assert main(["handout", str(tmp_path / "plan.toml"), "-o", str(tmp_path / "td.md")]) == 0
    assert all(words in (tmp_path / "td.md").read_text("utf-8") for words in ("TD 1", "À rendre."))


def test_the_french_starter_is_in_french_and_fits_the_schema():
    text = (folder("templates") / "starter.fr.toml").read_text("utf-8")
    schema = json.loads((Path(__file__).parents[2] / "docs" / "problem.schema.json").read_text("utf-8"))
    assert (
        "appuis" in tomllib.loads(text) and list(Draft7Validator(schema).iter_errors(tables_of(text))) == []
    )
