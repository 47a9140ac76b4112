"""A teacher's own sheets, keys and formularies, through the command."""

import re
import shutil
import subprocess

import pytest
from helpers import compile_latex, needs_poppler, needs_tex, pdf_text

import rdm_symbolic as rdm
from rdm_symbolic.cli import main
from rdm_symbolic.handouts.contents import Front, Worked
from rdm_symbolic.handouts.document import lay_out
from rdm_symbolic.render.options import Options

PROPPED = """
title = "Propped"
lang = "en"
points = { A = 0, B = "L" }
supports = { A = "fixed", B = "roller" }
loads = [{ on = "AB", qy = "-q" }]
values = { L = "4 m", q = "12 kN/m" }
questions = [{ find = "Ry(B)", marks = 1.5 }, { find = "max(Mz)", marks = 2, text = "How large is $M_z$ in the span?" }]
"""
CANTILEVER = """
title = "Cantilever"
points = { A = 0, B = "L" }
supports = { A = "fixed" }
loads = [{ at = "B", Fy = "-P" }]
questions = [{ find = "v(B)", method = "castigliano" }]
"""
OUTLINE = """
format = 1
title = { fr = "Partiel", en = "Midterm" }
institution = "Arts & Crafts, 100% #1_a \\\\input{x}"
date = 2027-03-12

[[items]]
section = "Beams"
text = "No calculator."
problem = "2-propped.toml"
remark = "Mind the sign."

[[items]]
section = "Theory"
derivation = "navier"

[[items]]
section = "Energy"
problem = "10-cantilever"
title.en = "Bracket"
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "td").mkdir()
    for name, text in (("2-propped", PROPPED), ("10-cantilever", CANTILEVER), ("plan", OUTLINE)):
        (tmp_path / "td" / f"{name}.toml").write_text(text, "utf-8")
    return tmp_path


def handout(*arguments, ending="md"):
    assert main(["handout", *arguments, "-o", f"out.{ending}"]) == 0
    with open(f"out.{ending}", "rb") as file:
        return file.read() if ending == "pdf" else file.read().decode().split("\n[figure-")[0]


def test_a_sheet_has_the_data_the_questions_and_the_marks_but_no_result():
    sheet = handout("td", "--statements", "--title", "Sheet 3", "--institution", "IUT", "--date", "May")
    for wanted in (
        "# Sheet 3",
        "IUT",
        "May",
        "(3.5 marks)",
        "(1.5 marks)",
        "Find $Y_{B}$",
        "How large",
        "kN",
    ):
        assert wanted in sheet
    assert (
        sheet.index("Exercise 1 – Propped")
        < sheet.index("Exercise 2 – Cantilever")
        < sheet.index("Castigliano")
    )
    assert "$$" not in sheet and "3qL" not in sheet


def test_a_key_has_the_results_alone():
    key = handout("td", "--answers")
    assert re.search(r"Y_\{B\} = \\frac\{3qL\}\{8\} = 18\\,\\mathrm\{kN\}", key)
    assert r"\frac{9qL^{2}}{128}" in key and r"-\frac{PL^{3}}{3EI}" in key
    assert r"\int" not in key and "![figure" not in key


def test_a_key_gives_a_quantity_and_its_multiple_each_its_own_number(folder):
    (folder / "twice.toml").write_text(PROPPED.replace('"Ry(B)"', '["Ry(B)", "2*Ry(B)"]'))
    key = handout("twice.toml", "--answers")
    assert r"Y_{B} = \frac{3qL}{8} = 18\," in key and r"2Y_{B} = \frac{3qL}{4} = 36\," in key


def test_a_key_defines_the_letters_that_its_results_keep(folder):
    column = CANTILEVER.replace('Fy = "-P"', 'Fx = "-P", Fy = "F"').replace("v(B)", "second_order(Mz(A))")
    column = (
        column.replace(', method = "castigliano"', "") + 'section.I = "171 cm4"\nmaterial.E = "210 GPa"\n'
    )
    (folder / "column.toml").write_text(column + 'values = { L = "2 m", P = "50 kN", F = "1 kN" }')
    result, letters = handout("column.toml", "--answers").split("\navec\n")
    assert r"\mathrm{tan}(nL)" in result
    assert r"n = \sqrt{\frac{P}{EI}} \approx 0{,}3731" in letters and "I = 171" in letters


def test_a_formulary_studies_the_whole_beam_whatever_the_file_asks():
    page = handout("td/10-cantilever.toml", "--formulary")
    assert page.startswith("# Formulaire") and page.count("![figure") == 1
    for wanted in ("M_{A} = PL", "T_{y}(x) = -P", "M_{z}(x) = -P(L - x)", r"\frac{PL^{3}}{3EI}"):
        assert wanted in page


def test_a_statement_says_where_and_under_what_conditions():
    names = ["continuum-facet-stress", "section-navier-biaxial-bending", "section-overhang-radius"]
    sheet = handout(*names, "--statements", "--lang", "en")
    assert "on the facet of normal ($1$, $1$, $0$)" in sheet
    assert "at $y = h/2$ and $z = b/2$" in sheet
    assert re.search(r"so that \$\\sigma.*\\le.*\\sigma ?_\{e\}\$", sheet)


def test_an_outline_serves_for_the_solutions_and_for_the_sheet():
    whole, sheet = handout("td/plan.toml"), handout("td/plan.toml", "--statements")
    for wanted in ("# Midterm", "2027-03-12", "No calculator.", "Exercise 2 – Bracket"):
        assert wanted in whole and wanted in sheet
    for wanted in ("Mind the sign.", "Navier", "Theory"):
        assert wanted in whole and wanted not in sheet
    assert "Exercice 2 – Cantilever" in handout("td/plan.toml", "--lang", "fr")


def test_equations_are_numbered_through_the_document_and_cited_rightly():
    page = handout("td/plan.toml", ending="html")
    numbers = re.findall(r'<span id="eq-(\d+)">\((\d+)\)', page)
    cited = re.findall(r'href="#eq-(\d+)">\((\d+)\)', page)
    assert [int(number) for _, number in numbers] == list(range(1, len(numbers) + 1))
    assert cited and set(cited) <= set(numbers)
    twice = handout("td/2-propped.toml", "td/2-propped.toml", ending="html").split("<h4")[1:]
    for part in twice:
        assert set(re.findall(r'href="#(eq-\d+)', part)) <= set(re.findall(r'id="(eq-\d+)', part))


def test_several_processes_write_what_one_does():
    sources = ["td/plan.toml", "beam-traction-bar", "td/10-cantilever.toml"]
    assert handout(*sources, "--jobs", "2", ending="tex") == handout(*sources, "--jobs", "1", ending="tex")


def works(program, folder):
    (folder / "try.tex").write_text(r"\documentclass{article}\begin{document}é\end{document}", "utf-8")
    command = [program, "-interaction=batchmode", "try.tex"]
    return shutil.which(program) and not subprocess.run(command, capture_output=True, timeout=200).returncode


@pytest.mark.parametrize("program", ["pdflatex", "xelatex", "lualatex"])
def test_the_latex_compiles(program, folder):
    if not works(program, folder):
        pytest.skip(f"{program} does not run here")
    compile_latex(handout("td/plan.toml", "--lang", "fr", ending="tex"), folder, program)


@needs_poppler
@pytest.mark.parametrize("engine", [pytest.param("latex", marks=needs_tex), "typst"])
def test_a_book_has_its_contents_and_the_same_numbers_on_every_route(engine, folder):
    (folder / "annex.toml").write_text(
        'title = "Cases"\nannex = true\nlayout = "formulary"\nitems = [{ problem = "td/10-cantilever" }]'
    )
    (folder / "book.toml").write_text(
        'lang = "en"\nitems = [{ outline = "td/plan.toml" }, { outline = "annex.toml" }]'
    )
    text = pdf_text(handout("book.toml", "--engine", engine, ending="pdf"))
    assert "Contents" in text and "??" not in text
    assert text.count("Exercise 1.2 – Bracket") == 2 == text.count("Case A.1")
    page = handout("book.toml")
    assert set(re.findall(r"\((1\.\d+)\)", text)) == set(re.findall(r"\\tag\{(.*?)\}", page))
    assert re.findall(r"Figure (1\.\d+)", text) == re.findall(r"\*Figure (1\.\d+)", page)


@needs_poppler
def test_a_pdf_without_tex_keeps_users_text_as_text(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("PATH", "")
        content = handout("td/plan.toml", "--statements", ending="pdf")
    assert r"Arts & Crafts, 100% #1_a \input{x}" in pdf_text(content)


def test_each_front_starts_a_paper_of_its_own():
    solution = rdm.solve(rdm.loads(PROPPED))
    items = [Front("Ada"), Worked(solution, "statements"), Front("Bob"), Worked(solution, "statements")]
    assert lay_out(items, ".md", Options("en")).decode().count("Exercise 1 ") == 2


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_failing_problem_is_named_and_the_earlier_output_is_kept(jobs, folder, capsys):
    (folder / "td" / "5-loose.toml").write_text(CANTILEVER.replace('"fixed"', '"roller"'))
    (folder / "out.tex").write_text("earlier")
    assert main(["handout", "td", "beam-traction-bar", "-o", "out.tex", "--jobs", jobs]) == 2
    assert "5-loose.toml" in capsys.readouterr().err
    assert (folder / "out.tex").read_text() == "earlier"


@pytest.mark.parametrize(
    ("outline", "words"),
    [
        ('items = [{ problem = "beam-tracton-bar" }]', ["items[1].problem", "beam-traction-bar"]),
        ('items = [{ derivation = "navie" }]', ["items[1].derivation", "navier"]),
        ('items = [{ derivation = "navier", problem = "a" }]', ["items[1]", "both"]),
        ('items = [{ problem = "td" }]', ['outline = "td"']),
        ('items = [{ outline = "bad.toml" }]', ["includes itself"]),
        ('items = [{ text = "a", result = "3qL/8" }]', ["items[1].result"]),
        ('items = [{ text = { de = "a" } }]', ["items[1].text.de"]),
        ('items = [{ text = "a", detail = "brief" }]', ["goes with a problem"]),
        ('format = 2\nitems = [{ text = "a" }]', ["format 2"]),
        ("items = []", ["empty"]),
        ("items = 3", ["[[items]]"]),
        ("[[items]]\ntext = a", ["line 2"]),
    ],
)
def test_a_bad_outline_is_refused_with_its_place(outline, words, folder, capsys):
    (folder / "bad.toml").write_text(outline)
    assert main(["handout", "bad.toml", "-o", "out.md", "--lang", "en"]) == 2
    complaint = capsys.readouterr().err
    assert all(word in complaint for word in ["bad.toml", "To mend", *words])
    assert not (folder / "out.md").exists()


@pytest.mark.parametrize(
    "arguments",
    [["nowhere", "-o", "a.md"], ["td", "-o", "a.docx"], ["td", "-o", "no/a.md"], [".", "-o", "a.md"]],
)
def test_bad_arguments(arguments, capsys):
    assert main(["handout", *arguments]) == 2
    assert "Pour corriger" in capsys.readouterr().err


def test_a_long_formula_of_a_formulary_builds_on_the_stretch_before():
    page = handout("beam-formulary-simple-partial-uniform", "--formulary", "--lang", "en")
    assert r"\frac{w(x - a)^{4}}{24EI}" in page and "missing extrema" not in page
    assert r"\frac{w(x - a)^{3}}{6EI}" in page.partition("where the rotation vanishes")[2]


def test_an_example_leaves_out_the_standing_hypotheses_but_not_its_own(folder):
    (folder / "plan.toml").write_text('label = "example"\nitems = [{ problem = "beam-ch6-example-14" }]')
    page = handout("plan.toml", "--lang", "en")
    assert "We assume $a < L$" in page and "linear elastic" not in page


def test_a_question_that_is_alone_has_no_number():
    assert "# Displacements and stresses" in handout("beam-traction-variable-section", "--lang", "en")
