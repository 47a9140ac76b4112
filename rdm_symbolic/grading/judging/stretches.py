"""A function given stretch by stretch: `sur AB : M = Px ; pour x ∈ [a;L], M = Pa`."""

import re

from rdm_symbolic.grading.judging.target import Target
from rdm_symbolic.grading.parsing.phrases import cut_at, is_label, members, outermost
from rdm_symbolic.grading.parsing.reading import Reading, read
from rdm_symbolic.grading.parsing.typography import Typed, Unreadable
from rdm_symbolic.grading.terms.tree import TRUE, Term

_FOR = r"\b(?:[pP]our|[sS]i|[iI]f|[fF]or|avec|with|quand|lorsque)\b"
_ON = r"\b(?:[sS]ur|[oO]n|[dD]ans|in)\b"
_END = r"([^\[\];<>=:]{1,30}?)"
_INTERVAL = re.compile(
    rf"(?:{_FOR} *)?(?:\b\w+ *(?:∈|dans|in)|{_ON}) *[\[\]]{_END}(?:;|, |,(?=\D)){_END}[\[\]]"
)
_BETWEEN = re.compile(
    rf"(?:{_FOR} *)?(?:\b\w+ )?(?:entre|between) {_END} (?:et|and) {_END}(?= *(?:[:;]|, |$))"
)
_NAMED = re.compile(
    rf"(?:(?:{_ON} +)?(?:le )?[tT]ron[cç]on +|{_ON} +|(?:^|(?<=;)) ?(?=\S+ ?:))\[?([A-Z]\d*)([A-Z]\d*)\b\]?"
)
_BRACKETED = re.compile(rf" \((?:{_FOR})?([^()<>]*[<>][^()]*[<>][^()]*)\)(?= *(?:;|$))")
_ROW_END = re.compile(";")
_AFTER_CONDITION = re.compile(r":(?!=)|, ")
_BEFORE_CONDITION = re.compile(rf"(?:, *)?{_FOR}|, (?=[^,]*[<>][^,]*[<>])")
_OTHERWISE = re.compile(r",? *\b(?:sinon|otherwise|else)$")
_LEADING = re.compile(rf"^{_FOR}")
_MOST_ROWS = 16


def in_stretches(typed: Typed, target: Target) -> Reading | None:
    """None if the answer does not say where it holds. A unit that ends every row is that of the whole."""
    if not target.vocabulary.running or not re.search(
        r"[<>:∈]|sur |on |dans |in |entre |between ", typed.text
    ):
        return None
    rows = [_apart(row) for row in cut_at(_ROW_END, _with_inequalities(typed, target)) if row.text]
    if not rows or None in rows:
        return None
    if len(rows) > _MOST_ROWS:
        raise Unreadable("too-large")
    cases = [(_formula(row[0], target), _condition(row[1], target)) for row in rows if row]
    units = {formula.unit for formula, _ in cases if formula.unit or formula.body.text != "0"}
    unit = units.pop() if len(units) == 1 else None
    parts = (part for formula, when in cases for part in (formula.body if unit else formula.term, when))
    return Reading.of(Term("cases", tuple(parts)), unit)


def _with_inequalities(typed: Typed, target: Target) -> Typed:
    points = target.points

    def between(match: re.Match[str]) -> str:
        lower, upper = (points.get(end.strip(), end) for end in match.groups())
        return f" pour {lower} <= {target.vocabulary.running} <= {upper}"

    typed = typed.sub(_INTERVAL, between).sub(_BETWEEN, between).sub(_BRACKETED, r" pour \1")
    return typed.sub(_NAMED, lambda match: between(match) if set(match.groups()) <= set(points) else match[0])


def _apart(row: Typed) -> tuple[Typed, Typed] | None:
    """The formula, and its condition."""
    first = next(outermost(_AFTER_CONDITION, row), None)
    head = row.text[: first.start()] if first else ""
    if first and re.search("[<>]", head) and (_LEADING.match(head) or first[0] == ":"):
        return row[first.end() :].stripped(), row[: first.start()].sub(_LEADING, "")
    if last := _OTHERWISE.search(row.text):
        return row[: last.start()], row[:0]
    last = next(outermost(_BEFORE_CONDITION, row), None)
    if last and re.search("[<>]", row.text[last.end() :]):
        return row[: last.start()].stripped(), row[last.end() :]
    return None


def _formula(typed: Typed, target: Target) -> Reading:
    *names, formula = members(typed)
    for name in (name for name in names if name.text and not is_label(name, target.vocabulary)):
        raise Unreadable("left-side", name.places[0], text=name.text[:30])
    return read(formula, target.vocabulary)


def _condition(typed: Typed, target: Target) -> Term:
    """The grammar takes a comparison only in a case."""
    if not typed.text:
        return TRUE
    case = typed.sub(re.compile(".+"), r"0 pour \g<0> ; 0 sinon")
    return read(case, target.vocabulary).body.args[1]
