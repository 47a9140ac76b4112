"""Moodle's own question types. A unit is stated and a bare number asked for: Moodle reads `12,5 kN.m` as 125."""

from collections.abc import Iterator
from decimal import Decimal
from xml.etree.ElementTree import Element

from rdm_symbolic.export import fields
from rdm_symbolic.export.blanks import Blank
from rdm_symbolic.export.exercise import Exercise, whole_weights
from rdm_symbolic.export.fields import Field
from rdm_symbolic.render.spans import Text

Filed = tuple[tuple[str, ...], Element]  # a question, after the categories that hold its versions


def title_of(exercise: Exercise) -> str:
    return fields.plain_name(exercise.page, exercise.page.title)


def named(exercise: Exercise, *details: str) -> str:
    return " – ".join(filter(None, (title_of(exercise), *details, exercise.version)))


def cloze(exercise: Exercise, tolerance: float) -> Iterator[Filed]:
    """One question, with a gap for each blank."""
    blanks = exercise.blanks
    text = Field(exercise.page).add([*exercise.statement, *exercise.instructions(blanks, tolerance)])
    weights, wrong_sign = iter(whole_weights(blanks)), _in_a_gap(text.inline(exercise.say("bank-sign").text))
    for part in exercise.parts:
        text.add(part.text)
        for blank in part.blanks:
            margin = _margin(blank, tolerance)
            opposite = f"~%0%{-blank.number:f}:{margin}#{wrong_sign}" if blank.number else ""
            gap = f"{{{next(weights)}:NUMERICAL:={blank.number:f}:{margin}{opposite}}}"
            text.line(text.inline(exercise.before(blank)), gap, text.inline(exercise.after(blank)))
    question = fields.question("cloze", named(exercise))
    text.attach(question, "questiontext")
    Field(exercise.page).add(exercise.parts[-1].working).attach(question, "generalfeedback")
    yield (), question


def numerical(exercise: Exercise, tolerance: float) -> Iterator[Filed]:
    """One question for each blank. Its feedback gives away no later question."""
    for part in exercise.parts:
        for rank, blank in enumerate(part.blanks):
            key = fields.plain_name(exercise.page, [Text(blank.query.text)])[:40]
            alike = [n for n, other in enumerate(part.blanks) if other.query is blank.query]
            label = f"{part.number}. {key}" + (f" [{alike.index(rank) + 1}]" if len(alike) > 1 else "")
            question = fields.question("numerical", named(exercise, label))
            text = Field(exercise.page).add(
                [*exercise.statement, *exercise.instructions([blank], tolerance), *part.text]
            )
            text.line(text.inline(exercise.before(blank)), "…", text.inline(exercise.after(blank)))
            text.attach(question, "questiontext")
            Field(exercise.page).add(part.working).attach(question, "generalfeedback")
            fields.values(question, defaultgrade=f"{float(blank.marks):.7g}")
            margin = _margin(blank, tolerance)
            _answer(question, 100, f"{blank.number:f}", margin)
            if blank.number:
                sign = _answer(question, 0, f"{-blank.number:f}", margin)
                Field(exercise.page).add([exercise.say("bank-sign")]).attach(sign, "feedback")
            _answer(question, 0, "*", "0")
            fields.values(question, unitgradingtype=0, unitpenalty=0, showunits=3, unitsleft=0)
            yield (label,), question


def _answer(question: Element, percent: int, text: str, margin: str) -> Element:
    answer = fields.with_text(question, "answer", text, fraction=str(percent))
    fields.values(answer, tolerance=margin)
    return answer


def _margin(blank: Blank, tolerance: float) -> str:
    """Moodle's tolerances are absolute."""
    return f"{Decimal(f'{abs(blank.number) * Decimal(str(tolerance)):.6g}').normalize():f}"


def _in_a_gap(markup: str) -> str:
    return markup.replace("~", " ").replace("#", r"\#").replace("}", r"\}")
