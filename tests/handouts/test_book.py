"""The bundled course. Its problems are verified and typeset one by one elsewhere."""

import re

import pytest
import sympy as sp
from helpers import compile_latex, needs_poppler, needs_tex, pdf_text

from rdm_symbolic.cli import main
from rdm_symbolic.handouts.contents import Front, Heading, Prose, Theory, Worked
from rdm_symbolic.handouts.document import lay_out
from rdm_symbolic.handouts.sources import gather
from rdm_symbolic.mechanics.course.derivations.catalogue import NAMES
from rdm_symbolic.render.options import Options
from rdm_symbolic.render.spans import Text, typed


def test_the_plan():
    items = gather(["course"], "en")
    kinds = [item.kind for item in items if isinstance(item, Heading) and item.kind != "section"]
    assert kinds == ["chapter"] * 8 + ["annex"] * 2
    assert sorted(item.name for item in items if isinstance(item, Theory)) == sorted(NAMES)
    problems = [item for item in items if isinstance(item, Worked)]
    assert len({item.source for item in problems}) == len(problems)
    assert [item.source for item in problems if not item.title] == []


def test_verify_takes_a_chapter_with_its_derivations_and_checks_nothing_twice(capsys):
    assert main(["verify", "2-beam-theory", "2-beam-theory", "--lang", "en"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines] == ["ok"] * 5
    assert "derivation plane-sections" in lines[0] and "premises: 1" in lines[0]
    assert "section-disc-properties" in lines[-1]


def test_verify_reports_a_derivation_that_does_not_hold(monkeypatch, capsys):
    def wrong(board):
        board.say("tension-stress", board.line(sp.Symbol("a"), sp.S.One, sp.S.Half))

    monkeypatch.setattr("rdm_symbolic.mechanics.course.derivations.beams.virtual_power", wrong)
    assert main(["verify", "2-beam-theory", "--lang", "en"]) == 1
    assert "WRONG  derivation virtual-power" in capsys.readouterr().out


def test_all_its_prose_is_in_both_languages_and_its_maths_is_maths():
    for french, english in zip(gather(["course"], "fr"), gather(["course"], "en"), strict=True):
        if isinstance(french, Prose):
            assert french.text != english.text
            spans = typed(french.text) + typed(english.text)
            assert not any("$" in span.text for span in spans if isinstance(span, Text))


def test_the_whole_course_is_one_latex_file_with_no_undefined_reference(tmp_path, capsys):
    assert main(["handout", "course", "-o", str(tmp_path / "course.tex")]) == 0
    source = (tmp_path / "course.tex").read_text("utf-8")
    labels = re.findall(r"\\label\{(.*?)\}", source)
    assert len(labels) == len(set(labels)) > 400
    assert set(re.findall(r"\\eqref\{(.*?)\}", source)) <= set(labels)
    assert source.count("\\chapter{") == 10 and not re.search(r"\\input|\\include|U\+E00", source)


@needs_tex
def test_the_theory_compiles_with_nothing_in_the_margin(tmp_path):
    items = [item for item in gather(["course"], "en") if not isinstance(item, Worked)]
    compile_latex(lay_out(items, ".tex", Options("en"), jobs=1).decode(), tmp_path)


@pytest.mark.parametrize(("ending", "start"), [(".pdf", b"%PDF"), (".html", b"<!DOCTYPE")])
def test_the_theory_converts(ending, start):
    items = [Front(), *map(Theory, NAMES)]
    assert lay_out(items, ending, Options("fr"), "typst", jobs=1).startswith(start)


@needs_tex
@needs_poppler
def test_the_longest_load_cases_each_keep_to_one_page(tmp_path):
    names = ["simple-uniform", "simple-partial-uniform", "propped-point-load"]
    items = gather([f"beam-formulary-{name}" for name in names], "fr", "formulary")
    compile_latex(lay_out(items, ".tex", Options("fr"), jobs=1).decode(), tmp_path)
    assert pdf_text((tmp_path / "page.pdf").read_bytes()).count("\f") == 3
