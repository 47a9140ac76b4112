"""The commands speak the user's language, lose no file, and keep a person's text as it is."""

import os
import shutil
import subprocess

import pytest

import rdm_symbolic as rdm
from rdm_symbolic.cli import main
from rdm_symbolic.cli.arguments import command_line
from rdm_symbolic.cli.french import HELP

PROBLEM = """
points = { A = 0, B = "L" }
supports = { A = "fixed" }
loads = [{ at = "B", Fy = "-P" }]
questions = [{ find = "Ry(A)" }]
values = { L = "2 m", P = "3 kN" }
variants = { P = { from = "1 kN", to = "9 kN" } }
"""


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.toml").write_text(PROBLEM)
    return tmp_path


def said(words, capsys):
    with pytest.raises(SystemExit):
        main(words)
    return "".join(capsys.readouterr())


def test_all_the_help_has_its_french(monkeypatch):
    texts = []
    monkeypatch.setattr("rdm_symbolic.cli.arguments.in_french", lambda text: texts.append(text) or text)
    command_line("fr")
    assert set(texts) - {"SOURCE", "TABLE"} == set(HELP)


def test_help_and_usage_follow_the_flag_the_file_and_the_system(here, capsys, monkeypatch):
    (here / "en.toml").write_text('lang = "en"' + PROBLEM)
    assert "note une classe" in said(["--help"], capsys) and "il manque : PROBLÈME" in said(["solve"], capsys)
    assert "unrecognized" in said(["solve", "en.toml", "--fast"], capsys)
    assert "are required" in said(["solve", "--lang", "en"], capsys)
    monkeypatch.setenv("LC_ALL", "en_GB.UTF-8")
    assert "mark a class" in said(["--help"], capsys) and "inconnus" in said(
        ["solve", "p.toml", "--fast"], capsys
    )
    assert main(["new"]) == 0 and "[supports]" in capsys.readouterr().out


def test_verify_reports_in_the_language_of_the_file(here, capsys):
    (here / "p.toml").write_text(PROBLEM + 'expected = { "Ry(A)" = "2*P" }')
    assert main(["verify", "p.toml"]) == 1
    report = capsys.readouterr().out
    assert report.startswith("FAUX") and "2*P est attendu, mais on trouve P" in report


@pytest.mark.parametrize(
    ("words", "victim"),
    [
        ("solve e.txt -o e.txt", "e.txt"),
        ("solve e.txt -o link.md", "e.txt"),
        ("handout e.md -o ./e.md", "e.md"),
        ("handout plan.toml -o e.md", "e.md"),
        ("export e.xml -o e.xml", "e.xml"),
        ("variants e.md --count 2 -o e.md", "e.md"),
        ("variants e.md --count 2 -o a.md --solutions e.md", "e.md"),
        ("variants p.toml e-values.csv -o e.html", "e-values.csv"),
        ("grade e.txt s.csv -o m.csv --summary e.txt", "e.txt"),
        ("grade p.toml s.csv -o s.csv", "s.csv"),
    ],
)
def test_no_output_lands_on_an_input(here, words, victim, capsys):
    for name in ("e.txt", "e.md", "e.xml"):
        (here / name).write_text(PROBLEM)
    for name in ("s.csv", "e-values.csv"):
        (here / name).write_text("Nom,Ry(A)\nAda,P\n")
    (here / "plan.toml").write_text('items = [{ problem = "e.md" }]')
    os.link(here / "e.txt", here / "link.md")
    before = (here / victim).read_bytes()
    assert main(words.split()) == 2
    assert "serait perdu" in capsys.readouterr().err and (here / victim).read_bytes() == before


def test_an_earlier_table_of_values_is_kept(here, capsys):
    tables = []
    for seed in "aabc":
        assert main(["variants", "p.toml", "--count", "3", "-o", "c.md", "--seed", seed]) == 0
        tables.append((here / "c-values.csv").read_bytes())
    assert [path.read_bytes() for path in sorted(here.glob("c-values-*.csv"))] == tables[1:3]
    assert "conservée sous le nom c-values-2.csv" in capsys.readouterr().err


def test_a_name_is_never_maths(here):
    (here / "class.csv").write_text("Nom\nAda $x$ B\n")
    assert main(["variants", "p.toml", "class.csv", "-o", "c.html"]) == 0
    assert "Ada $x$ B" in (here / "c.html").read_text("utf-8")


@pytest.mark.parametrize("output", ["c.tex", "c.pdf"])
def test_a_character_that_no_font_has_gets_a_warning(here, output, capsys):
    """U+2FFFD is assigned to nothing, so that the system's fonts do not matter."""
    (here / "class.csv").write_text("Nom\nLi \U0002fffd\n", "utf-8")
    assert main(["variants", "p.toml", "class.csv", "-o", output]) == 0
    assert capsys.readouterr().err.count("aucune police ne peut imprimer \U0002fffd") == 1


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not on the PATH")
def test_a_name_beyond_latex_is_set_by_typst(here, capsys):
    (here / "class.csv").write_text("Nom\nЖуков\n", "utf-8")
    assert main(["variants", "p.toml", "class.csv", "-o", "c.pdf"]) == 0
    assert "Жуков" in subprocess.check_output(["pdftotext", "c.pdf", "-"]).decode()
    assert "police" not in capsys.readouterr().err


def test_tags_in_an_answer_are_reported_as_typed(here):
    (here / "s.csv").write_text("Nom,Ry(A)\nAda,<i>P</i>\nBob,<p><i>P</i></p>\n")
    (here / "p.toml").write_text(PROBLEM.partition("variants")[0])
    students = rdm.grade(rdm.solve(rdm.load("p.toml")), "s.csv").students
    assert [(one.answers["Ry(A)"], one.total) for one in students] == [("<i>P</i>", 1), ("P", 1)]
