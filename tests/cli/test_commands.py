import json
import os
import subprocess
import sys

import pytest

import rdm_symbolic as rdm
from rdm_symbolic.cli import main


@pytest.fixture
def starter(tmp_path):
    assert main(["new", str(tmp_path / "beam.toml")]) == 0
    return tmp_path / "beam.toml"


def test_json(starter, capsys):
    assert main(["solve", str(starter), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["format"] == 1
    assert printed["results"]["Ry(C)"] == {
        "expr": "P*a**2*(3*L - a)/(2*L**3)",
        "symbols": ["L", "P", "a"],
        "latex": r"\frac{Pa^{2}(3L - a)}{2L^{3}}",
        "value": 2214.84375,
        "unit": "N",
    }


def test_terminal(starter, capsys):
    assert main(["solve", str(starter), "--method", "moment-area"]) == 0
    assert "= Pa²(3L − a)/(2L³) ≈ 2,215 kN" in capsys.readouterr().out
    assert main(["solve", str(starter), "--detail", "full", "--lang", "en"]) == 0
    assert "Support conditions" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("ending", "start"),
    [("tex", b"\\documentclass"), ("pdf", b"%PDF"), ("html", b"<!DOCTYPE"), ("md", b"# ")],
)
def test_formats(starter, ending, start):
    output = starter.with_suffix("." + ending)
    assert main(["solve", str(starter), "-o", str(output)]) == 0
    assert output.read_bytes().startswith(start)


def test_a_failure_leaves_the_earlier_output(starter, capsys):
    output = starter.with_suffix(".tex")
    output.write_text("earlier")
    starter.write_text(
        starter.read_text("utf-8").replace('A = "encastrement"', 'A = { blocks = ["u"] }'), "utf-8"
    )
    assert main(["solve", str(starter), "-o", str(output)]) == 2
    assert f"{starter} : appuis : la structure est un mécanisme" in capsys.readouterr().err
    assert output.read_text() == "earlier"
    assert sorted(starter.parent.iterdir()) == [output, starter]


@pytest.mark.parametrize(
    "arguments", [["-o", "out.docx"], ["-o", "no/such/folder/out.tex"], ["--method", "magic"], ["--fragment"]]
)
def test_bad_arguments(starter, arguments, capsys):
    assert main(["solve", str(starter), *arguments]) == 2
    assert "Pour corriger" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ("P*a^2*(3*L - a)/(2*L^3)", 0),
        ("P*a/L", 1),
        ("2.215 kN", 0),
        ("2.214 kN", 1),
        ("2215 N", 0),
        ("2215 m", 1),
        ("P*(", 2),
    ],
)
def test_verify_compares_with_expected(starter, answer, status):
    head = starter.read_text("utf-8").partition("[[questions]]")
    values = "[values]" + head[2].partition("[valeurs]")[2].partition("[attendu]")[0]
    starter.write_text(
        f'{head[0]}[[questions]]\nfind = "Ry(A)"\n{values}[expected]\n"Ry(C)" = "{answer}"', "utf-8"
    )
    assert main(["verify", str(starter)]) == status


@pytest.mark.parametrize("lang", ["fr", "en"])
def test_new_writes_a_sound_file_and_overwrites_none(lang, tmp_path):
    path = str(tmp_path / "p.toml")
    assert [main(["new", path, "--lang", lang]), main(["verify", path]), main(["new", path])] == [0, 0, 2]


def test_list_names_problems_that_solve(capsys):
    assert main(["list"]) == 0
    assert main(["solve", capsys.readouterr().out.split()[0]]) == 0
    assert main(["solve", "beam-traction-baar"]) == 2
    assert "vouliez-vous dire 'beam-traction-bar'" in capsys.readouterr().err


def test_help_does_not_import_sympy():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "rdm_symbolic", "--help"], capture_output=True, text=True
    )
    assert "solve" in run.stdout and "sympy" not in run.stderr


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_the_terminal_survives_a_code_page_and_any_locale(encoding, tmp_path):
    text = 'title = "Flèche"\npoints = {A = 0, B = "L"}\nsupports = {A = "fixed"}\nloads = [{on = "AB", qy = "-γ"}]\n'
    (tmp_path / "p.toml").write_text(text + 'questions = [{find = "v(B)"}]', "utf-8")
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": encoding}
    command = [sys.executable, "-m", "rdm_symbolic", "solve", str(tmp_path / "p.toml")]
    run = subprocess.run(
        [*command, "--detail", "full"], env=os.environ | plain, capture_output=True, check=True
    )
    shown = run.stdout.decode(encoding)
    assert "-gamma L^4/(8EI)" in shown
    assert "\\" not in shown
    subprocess.run([*command, "-o", str(tmp_path / "p.tex")], env=os.environ | plain, check=True)
    assert (tmp_path / "p.tex").read_text("utf-8") == rdm.solve(rdm.load(tmp_path / "p.toml")).to_latex()
