"""A feedback sheet for each student, and the class summary, as HTML."""

import re
import sys
from collections.abc import Iterator
from typing import Any

import jinja2
from markupsafe import Markup

from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.grading.class_files.sheets import folded
from rdm_symbolic.grading.judging.verdict import words
from rdm_symbolic.grading.marking.marks import Marks
from rdm_symbolic.grading.marking.summary import called, comment, number, outcome, overview, parts, printable
from rdm_symbolic.mechanics.results.application import with_values
from rdm_symbolic.render.formulas.boxes import Sign, row
from rdm_symbolic.render.formulas.dialects import latex
from rdm_symbolic.render.formulas.measures import told
from rdm_symbolic.render.formulas.printer import Printer
from rdm_symbolic.render.page import Page
from rdm_symbolic.render.spans import typed
from rdm_symbolic.render.writers import HtmlWriter
from rdm_symbolic.resources import folder
from rdm_symbolic.solution import Solution

_LONGEST_ANSWER = 2_000


def _page(name: str, marks: Marks, solution: Solution) -> tuple[jinja2.Template, dict[str, Any], HtmlWriter]:
    environment = jinja2.Environment(
        *("((*", "*))", "(((", ")))", "((=", "=))"),
        loader=jinja2.FileSystemLoader(folder("templates")),
        undefined=jinja2.StrictUndefined,
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    writer = HtmlWriter(Page(marks.lang, [], [], Printer(solution.problem, marks.lang)))
    title = Markup(writer.inline(typed(solution.problem.title)))
    return (
        environment.get_template(name),
        {"lang": marks.lang, "say": words(marks.lang), "title": title},
        writer,
    )


def summary_page(marks: Marks, solution: Solution) -> str:
    template, common, _ = _page("class-summary.html.j2", marks, solution)
    return template.render(
        common, heading=common["say"]["summary"], overview=overview(marks), parts=parts(marks)
    )


def feedback_sheets(marks: Marks, solution: Solution) -> Iterator[tuple[str, str]]:
    """The name of each file, which is safe whatever the student's own, and its content."""
    template, common, writer = _page("feedback.html.j2", marks, solution)
    is_individual = bool(solution.problem.tables.get("variants")) or any(s._own for s in marks.students)
    results = {
        key: Markup() if is_individual else _result(solution, key, writer, marks.lang) for key in marks.out_of
    }
    taken: set[str] = set()

    def out_of(mark: float, most: float) -> str:
        return f"{number(round(mark, 2), marks.lang)} / {number(round(most, 2), marks.lang)}"

    for student in marks.students:
        name = "-".join(re.findall(r"[^\W_]+", folded(student.name)))[:50] or "row"
        name = name.encode(sys.getfilesystemencoding(), "ignore").decode(sys.getfilesystemencoding()) or "row"
        while name in taken or re.fullmatch(r"row|con|prn|aux|nul|(com|lpt)\d", name):
            name += f"-{student.row}"
        taken.add(name)
        answers = [
            {
                "quantity": key,
                "answer": printable(student.answers[key], _LONGEST_ANSWER),
                "verdict": verdict,
                "is_blank": outcome(student, key) == "blank",
                "comment": comment(verdict),
                "result": _result(student._own(), key, writer, marks.lang) if student._own else results[key],
                "mark": out_of(student.marks[key], marks.out_of[key]),
            }
            for key, verdict in student.verdicts.items()
        ]
        total = out_of(student.total, sum(marks.out_of.values()))
        yield (
            f"{name}.html",
            template.render(common, heading=called(student, marks.lang), total=total, answers=answers),
        )


def _result(solution: Solution, quantity: str, writer: HtmlWriter, lang: str) -> Markup:
    """The formula, and its value if it has one."""
    answer, printer = solution[quantity]._answer, Printer(solution.problem, lang)
    valued = with_values(answer.expr, solution._work)
    boxes = [printer(answer.shown)]
    if not valued.is_number and (units := told(answer.written, answer.unit, answer.pieces, printer)).note:
        boxes = [units.link[1] if units.link else boxes[0], Sign.QUAD, units.note]
    if valued.is_number and solution.problem.has_units:
        measure = Measured(valued, answer.unit)
        sign = Sign.ALMOST if printer.is_rounded(measure) else Sign.EQUAL
        boxes = [printer(measure)] if answer.expr.is_number else [*boxes, sign, printer(measure)]
    return Markup(writer.tex(rf"\displaystyle {latex(row(*boxes))}"))
