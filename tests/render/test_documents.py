import os
import re
import shutil
import subprocess
import tomllib
from itertools import combinations
from xml.etree import ElementTree

import pytest
from helpers import AT_B, PROPPED, SIMPLE, UNIFORM, compile_latex, needs_poppler, needs_tex, pdf_text, solved

import rdm_symbolic as rdm
from rdm_symbolic.render.figures.placing import place
from rdm_symbolic.render.formulas.printer import Printer
from rdm_symbolic.resources import folder

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
ODD_TEXT = (
    r"""50 % & #1 _x_ {a} \input{nothing} <b>"b"</b> ~^ *a* #read("nothing") """
    + r"""σ ≤ ☃ $\input{nothing}$ $\frac{a}{\alpha}$"""
)


@pytest.fixture(scope="module")
def propped():
    return rdm.solve(rdm.problem(**PROPPED, loads=UNIFORM, values={"q": "12 kN/m", "L": "4 m"}))


@pytest.fixture(scope="module")
def crowded():
    """Long formulas, and most of what a figure can show."""
    return solved(
        *("Ry(D)", "Mz(BC)", "v(D)", "N(AB)", "theta_x(D)", "w(D)"),
        points={"A": 0, "B": "a", "C": "a + b", "D": "2*a + b"},
        supports={"A": {"type": "fixed", "kr": "c"}, "C": {"type": "roller", "v": "-d"}, "D": {"ky": "k"}},
        loads=[
            {"on": "AB", "qy": [0, "-q"], "qx": "p", "dT": "T"},
            {"at": "B", "Mz": "M", "Mx": "C", "Fz": "F"},
        ],
    )


@needs_tex
@pytest.mark.parametrize(("lang", "detail"), [("fr", "full"), ("en", "brief")])
def test_long_formulas_stay_out_of_the_margin(crowded, lang, detail, tmp_path):
    compile_latex(crowded.to_latex(lang=lang, detail=detail), tmp_path)


@needs_tex
def test_a_fragment_needs_only_amsmath_and_tikz(propped, tmp_path):
    preamble = (
        r"\documentclass[11pt,a4paper]{article}\usepackage{amsmath,tikz}\usepackage[margin=22mm]{geometry}"
    )
    compile_latex(
        preamble + "\\begin{document}\n" + propped.to_latex(fragment=True) + r"\end{document}", tmp_path
    )


def test_typst_needs_no_tex(crowded, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert crowded.to_pdf().startswith(b"%PDF")


@needs_poppler
@pytest.mark.parametrize("engine", [pytest.param("latex", marks=needs_tex), "typst"])
def test_users_text_stays_text_in_a_pdf(engine):
    text = pdf_text(
        solved("Ry(A)", **SIMPLE, loads=AT_B, title=ODD_TEXT, statement=ODD_TEXT).to_pdf(engine=engine)
    )
    text = text.replace("\n", "")
    assert text.count(r"\input{nothing}") == 4
    assert text.count("#read(") == 2


def test_users_text_stays_text_in_html_and_markdown():
    solution = solved("Ry(A)", **SIMPLE, loads=AT_B, title=ODD_TEXT, statement="<script>x</script> {{ 7*7 }}")
    for page in (solution.to_html(), solution.to_markdown()):
        assert "<b>" not in page and "<script>" not in page and "{{ 7" in page


def test_html_is_self_contained(propped):
    page = propped.to_html()
    assert re.findall(r"(?:src|href)=|url\(|<script|@import", page) == []
    drawings = re.findall(r"(?s)<svg.*?</svg>", page)
    assert len(drawings) == 4 and all(len(ElementTree.fromstring(drawing)) for drawing in drawings)
    assert propped._repr_html_() in page


@pytest.mark.skipif(not BROWSER, reason="no Chromium on the PATH")
def test_a_browser_lays_out_the_html(propped, tmp_path):
    probe = """<script>
      const bars = [...document.querySelectorAll('math[display] mfrac')];
      const stacked = bars.every(f => f.children[0].getBoundingClientRect().top < f.children[1].getBoundingClientRect().top);
      const boxed = getComputedStyle(document.querySelector('menclose')).borderTopStyle;
      document.title = [bars.length > 9, stacked, boxed, document.body.scrollWidth <= innerWidth].join();
    </script>"""
    (tmp_path / "page.html").write_text(propped.to_html() + probe, "utf-8")
    quiet = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"
    flags = [
        "--headless",
        *quiet.split(),
        "--disable-sync",
        f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom",
    ]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    run = subprocess.run(
        [BROWSER, *flags, (tmp_path / "page.html").as_uri()], capture_output=True, timeout=200
    )
    assert b"<title>true,true,solid,true</title>" in run.stdout


def test_markdown(propped):
    page = propped.to_markdown()
    assert page.count("$$") % 2 == 0 and r"\frac{3qL}{8}" in page
    assert page.count("![figure") == page.count("data:image/svg+xml") == 4


def test_no_label_covers_another(propped, crowded):
    for solution in (propped, crowded):
        printer = Printer(solution.problem, "fr")
        for scene in (step.figure for step in solution._work.derivation.steps if step.figure):
            for a, b in combinations(
                (label.extent for label in place(scene, printer, stacked=True).labels), 2
            ):
                assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_both_languages_have_the_same_wording_keys():
    def keys(lang):
        files = (
            tomllib.loads(path.read_text("utf-8"))
            for path in (folder("templates") / "wording").glob(f"{lang}*.toml")
        )
        return sorted((table, key) for file in files for table, entries in file.items() for key in entries)

    assert keys("fr") == keys("en") == sorted(set(keys("en")))


def test_a_teacher_overrides_a_template_and_a_sentence(propped, tmp_path):
    (tmp_path / "wording").mkdir()
    (tmp_path / "wording" / "fr.toml").write_text('[steps]\nhypotheses = "Comme en cours."')
    (tmp_path / "solution.tex.j2").write_text('% mine\n((* include "fragment.tex.j2" *))')
    page = propped.to_latex(templates=tmp_path)
    assert page.startswith("% mine") and "Comme en cours." in page and "Diagrammes" in page
    (tmp_path / "solution.tex.j2").write_text("((* if *))")
    with pytest.raises(rdm.InputError, match="line 1"):
        propped.to_latex(templates=tmp_path)


def test_asking_for_more_leaves_the_document_as_it_is(propped):
    before = propped.to_latex()
    assert propped["Mz(x=1 m)"].value == 0
    assert propped.to_latex() == before
