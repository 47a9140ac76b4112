"""`rdm export`, read back by the rules of each importer."""

import base64
import re
import shutil
import subprocess
from decimal import Decimal
from xml.etree import ElementTree

import pytest
import sympy as sp
from banks import (
    BEAM,
    GAP,
    VARIANTS,
    by_hand,
    cloze_mark,
    exported,
    numerical_mark,
    questions,
    rdm_in,
    visible,
)
from helpers import needs_tex

from rdm_symbolic.export.amc import grid
from rdm_symbolic.export.blanks import Blank
from rdm_symbolic.export.maxima import maxima, safe_names

IN_UNITS_SHOWN = [9, 9, -2.25]  # kN, kN·m, mm
SYMBOLIC = BEAM.partition("[values]")[0]
AWKWARD = r"<b>x</b> & ]]> {1:SA:=a} [[input:ans1]] {@quit()@} {#1} "
AWKWARD += r"\(zz\) \input{z} 5% @@PLUGINFILE@@ ~_^ $[[a]] < {2:NM:=3}$"


def with_text(text):
    return f"title = '{text}'\nstatement = '{text}'\n" + BEAM.replace("marks = 2", f"text = '{text}'")


def test_cloze(tmp_path):
    (question,) = questions(exported(tmp_path, BEAM))
    text = question.findtext("questiontext/text")
    gaps = GAP.findall(text)
    assert [
        value * scale for value, scale in zip(by_hand(), (1e-3, 1e-3, 1e3), strict=True)
    ] == pytest.approx(IN_UNITS_SHOWN)
    assert [(weight, kind) for weight, kind, _ in gaps] == [(n, "NUMERICAL") for n in "334"]
    for (_, _, gap), value in zip(gaps, IN_UNITS_SHOWN, strict=True):
        assert [cloze_mark(gap, value * k) for k in (1, 1.009, 0.991, 1.011, -1, 1000)] == [
            100,
            100,
            100,
            0,
            0,
            0,
        ]
    assert re.findall(r"faux\.\} \\\(\\,\\mathrm\{(\w+)", text) == ["kN", "kN", "mm"]
    assert r"P = 12\,\mathrm{kN}" in text and r"\boxed" not in text and "$" not in text
    assert r"\boxed" in question.findtext("generalfeedback/text")


@pytest.mark.parametrize("kind", ["moodle", "moodle-numerical", "stack"])
def test_each_field_holds_its_own_figures(tmp_path, kind):
    for question in questions(exported(tmp_path, BEAM, "--format", kind)):
        for field in (question.find("questiontext"), question.find("generalfeedback")):
            shown = re.findall(r'src="@@PLUGINFILE@@/(.*?)"', field.findtext("text"))
            assert shown and shown == [file.get("name") for file in field.findall("file")]
            assert len(set(shown)) == len(shown) and not list(field.find("text"))
            for file in field.findall("file"):
                assert ElementTree.fromstring(base64.b64decode(file.text)).tag.endswith("svg")


def test_numerical(tmp_path):
    found = questions(
        exported(tmp_path, BEAM, "--format", "moodle-numerical", "--tolerance", "2%", "--lang", "en")
    )
    assert [float(question.findtext("defaultgrade")) for question in found] == [1.5, 1.5, 2]
    for question, value in zip(found, IN_UNITS_SHOWN, strict=True):
        assert [numerical_mark(question, value * k) for k in (1, 1.019, 1.021, -1)] == [100, 100, 0, 0]
        assert question.findtext("showunits") == "3" and question.find("units") is None
        assert "The tolerance is 2%" in question.findtext("questiontext/text")
    assert ["<h4>2." in question.findtext("generalfeedback/text") for question in found] == [
        False,
        False,
        True,
    ]


def test_without_values_the_coefficient_is_asked(tmp_path, capsys):
    text = SYMBOLIC.replace('"a"', '"L/2"').replace('"v(B)"', '["v(B)", "Ty", "Mz", "Mz(A)"]')
    gaps = GAP.findall(questions(exported(tmp_path, text))[0].findtext("questiontext/text"))
    values = (1 / 2, 1 / 4, -1 / 48, -1 / 2, 1 / 2, 0)
    assert [cloze_mark(gap, value) for (*_, gap), value in zip(gaps, values, strict=True)] == [100] * 6
    assert "Mz est omis" in capsys.readouterr().err


def test_a_matrix_is_asked_by_entry_and_a_bound_with_its_requirement(tmp_path):
    text = BEAM.replace(
        '"v(B)"', '["flexibility(v(B), theta(A))", "greatest(P)"]\nrequire = "Ry(A) <= 30 kN"'
    )
    asked = questions(exported(tmp_path, text))[0].findtext("questiontext/text")
    gaps = [gap for *_, gap in GAP.findall(asked)]
    assert len(gaps) == 6 and cloze_mark(gaps[2], 2.25e-3 / 12e3) == cloze_mark(gaps[5], 40) == 100
    assert r"Y_{A} \le 30\,\mathrm{kN}" in asked


def test_versions_share_a_category_and_follow_their_values(tmp_path):
    category, *versions = exported(tmp_path, BEAM + VARIANTS, "--count", "3")
    assert category.get("type") == "category" and len(versions) == 3
    for version in versions:
        text = version.findtext("questiontext/text").replace("{,}", ".")
        L, a, P = (float(re.search(rf"\\\({name} = ([\d.]+)\\,", text)[1]) for name in "LaP")
        assert cloze_mark(GAP.findall(text)[0][2], by_hand(L, a, P)[0]) == 100


def teacher_answers(question):
    return dict(re.findall(r"(rdmta\d+):(.*);", question.findtext("questionvariables/text")))


def test_stack(tmp_path):
    (question,) = questions(exported(tmp_path, SYMBOLIC.replace('"Mz(B)"', '"Mz"'), "--format", "stack"))
    text, answers = question.findtext("questiontext/text"), teacher_answers(question)
    point = {"L": 4, "a": 1, "P": 12e3, "E": 200e9, "I": 2e-5, "x": 1}
    found = [eval(formula.replace("^", "**"), point) for formula in answers.values()]
    assert found == pytest.approx([by_hand()[n] for n in (0, 1, 1, 2)])
    assert [float(tree.findtext("value")) for tree in question.findall("prt")] == [1.5, 0.75, 0.75, 2]
    assert (
        len(question.findtext("stackversion/text")) == 10 and question.findtext("variantsselectionseed") == ""
    )
    for entry, tree in zip(question.findall("input"), question.findall("prt"), strict=True):
        name = entry.findtext("name")
        for placeholder in (f"input:{name}", f"validation:{name}", f"feedback:{tree.findtext('name')}"):
            assert text.count(f"[[{placeholder}]]") == 1
        assert entry.findtext("forbidfloat") == "0" and entry.findtext("tans") in answers
        tags = ("answertest", "truescore", "falsescore", "truenextnode", "falsenextnode")
        assert [[node.findtext(tag) for tag in tags] for node in tree.findall("node")] == [
            ["AlgEquiv", "1", "0", "-1", "1"],
            ["AlgEquiv", "0", "0", "-1", "-1"],
        ]


def test_stack_asks_for_a_number_where_there_is_no_exact_formula(tmp_path):
    text = BEAM.replace("marks = 3", 'form = "value"').replace('"v(B)"', '["v(B)", "degree"]')
    (question,) = questions(exported(tmp_path, text, "--format", "stack"))
    nodes = [tree.find("node") for tree in question.findall("prt")]
    assert [(node.findtext("answertest"), node.findtext("testoptions")) for node in nodes] == [
        *[("NumRelative", "0.01")] * 2,
        *[("AlgEquiv", "")] * 2,
    ]
    assert teacher_answers(question)["rdmta1"] == "9"


SYMBOLS = sp.symbols("e e_0 i E I quit simp lambda sigma_e Iz rdmta1", positive=True)


def test_no_symbol_keeps_a_name_that_maxima_knows():
    names = {symbol.name: name for symbol, name in safe_names(SYMBOLS).items()}
    assert {old: new for old, new in names.items() if old != new} == {
        **{
            "e": "e_1",
            "i": "i_0",
            "quit": "quit_0",
            "simp": "simp_0",
            "lambda": "lambda_0",
            "rdmta1": "rdmta1_0",
        }
    }


@pytest.mark.skipif(not shutil.which("maxima"), reason="maxima is not on the PATH")
def test_maxima_reads_the_formulas_as_meant():
    e, *_ = SYMBOLS
    formula = (
        sp.pi * sp.exp(1) * sp.sqrt(sum(SYMBOLS)) / e ** sp.Rational(2, 3)
        - abs(1 - e) * sp.atan(e)
        + sp.exp(-e) / e**2
    )
    names, point = safe_names(SYMBOLS), {symbol: n + 2 for n, symbol in enumerate(SYMBOLS)}
    values = ",".join(f"{names[symbol]}={n}" for symbol, n in point.items())
    script = f'print("got",float(subst([{values}],{maxima(formula, names)})))$'
    run = subprocess.run(["maxima", "--very-quiet"], input=script, capture_output=True, text=True, timeout=60)
    assert float(run.stdout.split("got")[-1]) == pytest.approx(float(formula.subs(point)))


@pytest.mark.parametrize("kind", ["moodle", "moodle-numerical", "stack"])
def test_text_stays_text(tmp_path, kind):
    question = questions(exported(tmp_path, with_text(AWKWARD + "\uffff"), "--format", kind))[-1]
    text, feedback = question.findtext("questiontext/text"), question.findtext("generalfeedback/text")
    assert visible(text).count(AWKWARD.partition(" $")[0]) == 2
    assert len(GAP.findall(text)) == 3 * (kind == "moodle")
    assert text.count("[[") == 9 * (kind == "stack") and "[[" not in feedback
    for markup in (text, feedback):
        assert not re.search(r"<b>|\{@|\{#|\\\(zz|&#92;\(", markup)
        assert markup.count("@@PLUGINFILE@@") == markup.count("<img")
    assert "<" not in question.findtext("name/text")


@pytest.mark.parametrize(
    ("number", "value", "power", "digits", "decimals", "exact"),
    [
        ("12.5", "12.50", 0, 4, 2, 12),
        ("-0.123456", "-0.1235", 0, 5, 4, 12),
        ("9.9996", "10.00", 0, 4, 2, 10),
        ("9999.6", "1.000", 4, 4, 3, 10),
        ("1.875e-7", "1.875", -7, 4, 3, 18),
        ("0", "0.000", 0, 4, 3, 0),
    ],
)
def test_amc_grids(number, value, power, digits, decimals, exact):
    ticks = grid(Blank(None, None, None, number=Decimal(number)), 0.01)
    assert (str(ticks.value), ticks.blank.power, ticks.digits, ticks.decimals, ticks.exact) == (
        value,
        power,
        digits,
        decimals,
        exact,
    )


def amc_source(folder):
    (folder / "p.toml").write_text(with_text(AWKWARD) + VARIANTS, "utf-8")
    assert rdm_in(folder, "export", "p.toml", "p.toml", "-o", "amc.tex", "--count", "2") == 0
    return (folder / "amc.tex").read_text("utf-8")


def test_amc(tmp_path):
    source = amc_source(tmp_path)
    names = re.findall(r"\\begin\{questionmultx\}\{([\w-]+)\}", source)
    assert len(set(names)) == len(names) == source.count(r"\AMCnumericChoices") == 12
    assert re.findall(r"scoreexact=([\d.]+)", source)[:3] == ["1.5", "1.5", "1"]
    assert r"\input" not in source and r"5\%" in source and source.count(r"\insertgroup[1]") == 2


@needs_tex
def test_amc_compiles(tmp_path):
    if subprocess.run(["kpsewhich", "automultiplechoice.sty"], capture_output=True).returncode:
        pytest.skip("AMC's LaTeX package is not installed")
    amc_source(tmp_path)
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "amc.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=200).returncode == 0
    assert not re.search(r"Overfull|AMC:ERR", (tmp_path / "amc.log").read_text("latin-1"))


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        (SYMBOLIC, [], "give [values] to L, P, a"),
        (BEAM, ["--format", "amc"], "end the name in .tex"),
        (BEAM, ["--count", "2"], "no value varies"),
        (BEAM + VARIANTS, ["--count", "0"], "1 or more"),
        (BEAM, ["--tolerance", "5"], "below 50%"),
    ],
)
def test_refusals_leave_the_earlier_file(tmp_path, capsys, text, options, said):
    (tmp_path / "p.toml").write_text(text)
    (tmp_path / "bank.xml").write_text("earlier")
    assert rdm_in(tmp_path, "export", "p.toml", "-o", "bank.xml", "--lang=en", *options) == 2
    assert said in capsys.readouterr().err and (tmp_path / "bank.xml").read_text() == "earlier"
