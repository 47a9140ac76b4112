"""What the JSON, the exit status and the Python API promise, on results of every kind."""

import json

import pytest
import sympy as sp

import rdm_symbolic as rdm
from rdm_symbolic.cli import main

COLUMN = """
points = { A = 0, B = "L/2", C = "L" }
supports = { A = "fixed", C = "roller" }
loads = [{ at = "B", Fy = "-F" }, { at = "C", Fx = "-P" }]
questions = [{ find = ["Mz", "critical(P)", "flexibility(v(B), theta(B))", "collapse(F)", "Ry(C) / F"] }]
values = { L = "2 m", E = "200 GPa", I = "100 cm4" }
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "p.toml").write_text(COLUMN, "utf-8")
    return str(tmp_path / "p.toml")


def test_the_json_reads_back_and_is_what_python_gives(path, capsys):
    assert main(["solve", path, "--json"]) == 0
    results, solution = json.loads(capsys.readouterr().out)["results"], rdm.solve(rdm.load(path))
    assert list(results) == ["Mz", "critical(P)", "flexibility(v(B), theta(B))", "collapse(F)", "Ry(C) / F"]
    for key, entry in results.items():
        result = solution[key]
        assert [entry[name] for name in ("latex", "value", "unit")] == [
            result.latex,
            result.value,
            result.unit,
        ]
        read = sp.sympify(entry["expr"], {symbol.name: symbol for symbol in result.expr.free_symbols})
        assert read == result.expr or float(read / result.expr) == pytest.approx(1, rel=1e-14)
        assert entry["symbols"] == sorted(symbol.name for symbol in result.expr.free_symbols)
    assert results["Mz"]["expr"].startswith("Piecewise")
    assert results["critical(P)"]["expr"].startswith("20.19072855642")
    assert results["flexibility(v(B), theta(B))"]["value"][0][0] == pytest.approx(7 * 8 / (768 * 2e5))
    assert (results["collapse(F)"]["value"], results["collapse(F)"]["unit"]) == (None, None)


def test_a_limit_exits_with_3_and_writes_nothing(path, tmp_path, capsys):
    (tmp_path / "p.toml").write_text(COLUMN.replace("critical(P)", "critical(P, 99)"), "utf-8")
    assert main(["solve", path, "-o", str(tmp_path / "p.html"), "--lang", "en"]) == 3
    assert "first 30" in capsys.readouterr().err and not (tmp_path / "p.html").exists()


@pytest.mark.parametrize(
    ("quantity", "answer", "status"),
    [("critical(P)", "20,19EI/L²", 0), ("critical(P)", "pi^2*E*I/L^2", 1), ("collapse(F)", "6 M_L/L", 0)],
)
def test_check_judges_limit_loads(path, quantity, answer, status, capsys):
    assert main(["check", path, quantity, answer, "--json"]) == status
    assert json.loads(capsys.readouterr().out)["status"] == ("incorrect" if status else "correct")


def test_python_asks_any_chapter_afterwards_and_displays_it():
    solution = rdm.solve(rdm.loads(COLUMN.replace('"Mz", "critical(P)", ', "")))
    factor = solution["length_factor(P)"]
    assert factor.value == pytest.approx(0.69916, abs=1e-5) and factor.latex in factor._repr_latex_()
    assert "<math" in solution._repr_html_() and solution.to_latex().startswith("\\documentclass")
    assert rdm.check(solution["first_hinge(F)"], "-16M_L/(3L)").cause == "sign"
    assert [rdm.check("12500 N*m", one).status for one in ("12,5 kN.m", "(")] == ["correct", "unreadable"]
