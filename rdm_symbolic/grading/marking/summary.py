"""How the class did, and what is left for the teacher to decide."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import mean, median

from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.judging.verdict import Verdict, words
from rdm_symbolic.grading.marking.marks import Marks, Student

_COMMONEST = 3
_LONGEST_ANSWER = 200


@frozen
class Part:
    """One titled table of the summary."""

    title: str
    head: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]


def number(mark: float, lang: str = "en") -> str:
    text = f"{mark:.4f}" if lang == "en" else f"{mark:.2f}".replace(".", ",")
    return text.rstrip("0").rstrip(".,")


def printable(text: str, longest: int = _LONGEST_ANSWER) -> str:
    """A student's text, short and with no control character."""
    cut = text if len(text) <= longest else text[:longest] + "…"
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", cut)


def comment(verdict: Verdict) -> str:
    """The message without its first word and without the reading, which tables show beside it."""
    return printable(verdict.message.rsplit("\n", bool(verdict.read_as))[0].partition(" ")[2], 1000)


def called(student: Student, lang: str) -> str:
    return printable(student.name) or words(lang)["at-row"].format(row=student.row)


def overview(marks: Marks) -> str:
    totals = [student.total for student in marks.students] or [0.0]
    figures = {"mean": mean(totals), "median": median(totals), "lowest": min(totals), "highest": max(totals)}
    figures["most"] = sum(marks.out_of.values())
    shown = {name: number(round(figure, 2), marks.lang) for name, figure in figures.items()}
    return words(marks.lang)["overview"].format(count=len(marks.students), **shown)


def parts(marks: Marks) -> list[Part]:
    """Those that have something to say."""
    say = words(marks.lang)
    undecided = [
        (
            str(student.row),
            called(student, marks.lang),
            key,
            printable(student.answers[key]),
            comment(verdict),
        )
        for student in marks.students
        for key, verdict in student.verdicts.items()
        if verdict.status == "unreadable" and student.answers[key]
    ]
    found = [
        Part(
            say["summary"],
            (say["quantity"], say["right-answers"], say["commonest"]),
            [_of(marks, key) for key in marks.out_of],
        ),
        Part(
            say["to-decide"],
            tuple(say[key] for key in ("row", "student", "quantity", "answer", "comment")),
            undecided,
        ),
        Part(say["warnings"], (), [(printable(warning, 1000),) for warning in marks.warnings]),
    ]
    return [part for part in found if part.rows]


def _of(marks: Marks, quantity: str) -> tuple[str, ...]:
    say, kinds = words(marks.lang), Counter(outcome(student, quantity) for student in marks.students)
    right = kinds.pop("correct", 0)
    commonest = ", ".join(f"{say['name-' + kind]} ({count})" for kind, count in kinds.most_common(_COMMONEST))
    return quantity, f"{right}/{len(marks.students)}", commonest


def outcome(student: Student, quantity: str) -> str:
    verdict = student.verdicts[quantity]
    if verdict.status == "incorrect":
        return verdict.mistake or verdict.cause or "other"
    return verdict.status if student.answers[quantity] else "blank"


def as_text(marks: Marks) -> str:
    lines = [overview(marks)]
    for part in parts(marks):
        rows = [
            tuple(cell.replace("\n", " ") for cell in row)
            for row in (*([part.head] if part.head else []), *part.rows)
        ]
        room = [min(max(map(len, column)), 30) for column in zip(*rows, strict=True)]
        lines += ["", part.title, *("  " + "  ".join(map(str.ljust, row, room)).rstrip() for row in rows)]
    return "\n".join(lines)
