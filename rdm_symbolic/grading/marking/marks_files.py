"""The marks as CSV and as XLSX. No text of a student's can become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from rdm_symbolic.grading.judging.verdict import words
from rdm_symbolic.grading.marking.marks import Marks
from rdm_symbolic.grading.marking.summary import called, comment, number, outcome, overview, parts, printable

Cell = str | float
_LONGEST_CELL = 2_000


def _table(marks: Marks) -> list[list[Cell]]:
    identity = marks.identity or (words(marks.lang)["row"],)
    rows: list[list[Cell]] = [
        [*(s.identity or (str(s.row),)), *s.marks.values(), s.total] for s in marks.students
    ]
    return [[*identity, *marks.out_of, "Total"], *rows]


def as_csv(marks: Marks) -> bytes:
    """An apostrophe in front keeps as text what a spreadsheet would work out."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [
            re.sub(r"^(?=[-=+@])", "'", printable(cell, _LONGEST_CELL))
            if isinstance(cell, str)
            else number(cell)
            for cell in row
        ]
        for row in _table(marks)
    )
    return text.getvalue().encode()


def as_xlsx(marks: Marks) -> bytes:
    """The marks, then the summary, then every verdict."""
    import xlsxwriter

    say, content = words(marks.lang), io.BytesIO()
    summary: list[Sequence[Cell]] = [[overview(marks)]]
    heads = {0}
    for part in parts(marks):
        heads |= {len(summary) + 1, len(summary) + 1 + bool(part.head)}
        summary += [[], [part.title], *([part.head] if part.head else []), *part.rows]
    details: list[Sequence[Cell]] = [
        [*(say[key] for key in ("row", "student", "quantity", "answer", "reading", "mark", "comment")), ""]
    ]
    details += [
        [
            s.row,
            called(s, marks.lang),
            key,
            s.answers[key],
            v.read_as or "",
            s.marks[key],
            say["name-" + outcome(s, key)],
            comment(v),
        ]
        for s in marks.students
        for key, v in s.verdicts.items()
    ]
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        _fill(book.add_worksheet(say["marks"]), _table(marks), {0}, bold)
        _fill(book.add_worksheet(say["summary"]), summary, heads, bold)
        _fill(book.add_worksheet(say["details"]), details, {0}, bold)
    return content.getvalue()


def _fill(sheet: Any, rows: Iterable[Sequence[Cell]], heads: set[int], bold: Any) -> None:
    widths: dict[int, int] = {}
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            if isinstance(cell, str):
                sheet.write_string(
                    down, across, printable(cell, _LONGEST_CELL), bold if down in heads else None
                )
                widths[across] = max(widths.get(across, 8), min(len(cell), 40) if len(row) > 1 else 0)
            else:
                sheet.write_number(down, across, round(cell, 4))
    for across, width in widths.items():
        sheet.set_column(across, across, width + 2)
    sheet.freeze_panes(1, 0)
