"""One answer judged against its target."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from rdm_symbolic.grading.causes import Finding, cause
from rdm_symbolic.grading.comparison import Comparison
from rdm_symbolic.grading.evaluation import precise, values
from rdm_symbolic.grading.reading import Reading, members, read
from rdm_symbolic.grading.showing import shown_name
from rdm_symbolic.grading.target import Target
from rdm_symbolic.grading.terms import Term, negated
from rdm_symbolic.grading.typography import Typed, Unreadable

FORMS = ("any", "formula", "value")
_LABEL = re.compile(
    r"\|? *(?!E *[ISA]|G *[JS])[^\W\d][\w' ]*+(?:\^?\(.{1,40}\))?'* *\|? *\w* *(?:\(.{1,20}\))?"
)
_LOOSE_FRACTION = re.compile(r"(/ ?\w+(?:\^\(?\d\)?)?) +(?=[^\W\d]|[(⟨√])")
_MOST_MEMBERS = 8


@dataclass(frozen=True)
class Rules:
    """`form` overrides the question's. `either_sign` holds "T" or "M" if the opposite convention is accepted."""

    tolerance: Decimal = Decimal("0.01")
    form: str | None = None
    either_sign: tuple[str, ...] = ()


@dataclass(frozen=True)
class Judgement:
    """`finding` tells why it is incorrect or unreadable, `mistake` what the student did to get there."""

    status: str
    finding: Finding | None = None
    reading: Reading | None = None
    place: int | None = None
    mistake: Finding | None = None
    line: int | None = None
    remark: Finding | None = None


def unreadable(error: Unreadable, answer: str = "") -> Judgement:
    details = dict(error.details)
    if error.reason == "unexpected" and error.place is not None:
        details["text"] = answer[error.place : error.place + 12]
    return Judgement("unreadable", Finding.of("unreadable", error.reason, **details), place=error.place)


def judge(target: Target, answer: str, rules: Rules) -> Judgement:
    """In `R = 3qL/8 = 15 kN` every formula and every measure must be right; the name is not looked at."""
    try:
        with precise():
            parts = members(answer)
            if not parts[-1].text:
                raise Unreadable("stops-short" if len(parts) > 1 else "blank")
            if len(parts) > _MOST_MEMBERS:
                raise Unreadable("too-large")
            if target.factor_of and len(parts) > 1:
                return _judged([_equation(parts, target)], target, rules)
            last = read(parts[-1], target.vocabulary)
            judgement = _judged([*_earlier_members(parts[:-1], target), last], target, rules)
            if judgement.status == "incorrect":
                _refuse_loose_fraction(parts[-1], target, rules)
            return judgement
    except Unreadable as error:
        return unreadable(error, answer)
    except ArithmeticError:
        return unreadable(Unreadable("not-finite"))


def _refuse_loose_fraction(typed: Typed, target: Target, rules: Rules) -> None:
    """`P/2 (L-x)` reads as P/(2(L−x)). If it would be right with the space as a product, the teacher decides."""
    if not (match := _LOOSE_FRACTION.search(typed.text)):
        return
    try:
        other = read(typed.sub(_LOOSE_FRACTION, r"\1*"), target.vocabulary)
    except Unreadable:
        return
    if _judged([other], target, rules).status == "correct":
        raise Unreadable("denominator", typed.places[match.start()])


def _equation(parts: Sequence[Typed], target: Target) -> Reading:
    """Its last two sides; but det(A) = … only names it."""
    right = read(parts[-1], target.vocabulary)
    if len(parts) == 2 and re.fullmatch(r"(?:d[eé]t|D|Delta|f|F)(?: *\(?\w+\)?)?", parts[0].text):
        return right
    return Reading.of(Term("sum", (read(parts[-2], target.vocabulary).term, negated(right.term))))


def _earlier_members(parts: Sequence[Typed], target: Target) -> list[Reading]:
    """Those that claim something: laws in other names, and arithmetic without units, are passed over."""
    readings = []
    for rank, part in enumerate(parts):
        if rank == 0 and (not part.text or _LABEL.fullmatch(part.text)):
            continue
        reading = None
        with suppress(Unreadable):
            reading = read(part, target.vocabulary)
        if reading and not _strangers(reading, target):
            readings += [reading] * bool(reading.names or reading.has_unit or not _has_values(target))
        elif rank == 0:
            raise Unreadable("left-side", part.places[0], text=part.text[:30])
    return readings


def _has_values(target: Target) -> bool:
    return target.vocabulary.has_units or bool(target.given)


def _strangers(reading: Reading, target: Target) -> list[str]:
    return sorted(reading.names - target.vocabulary.symbols - target.vocabulary.idle - set(target.shorthands))


def _judged(readings: Sequence[Reading], target: Target, rules: Rules) -> Judgement:
    if target.shorthands:
        readings = [
            Reading.of(reading.body.replaced(target.shorthands), reading.unit) for reading in readings
        ]
    last = readings[-1]
    if target.factor_of is not None:
        readings = [last := _with_amplitude(last, target)]
    if strangers := _strangers(last, target):
        return Judgement("incorrect", _unknown_symbols(strangers, target), last)
    comparisons = [Comparison(reading, target, rules.tolerance) for reading in readings]
    for comparison in reversed(comparisons):
        if not comparison.agrees:
            return _wrong(comparison)
    form, formula = rules.form or target.form, target.reference.formula
    if formula.names & target.given:
        has_value = any(comparison.is_valued for comparison in comparisons)
        has_formula = not all(comparison.is_valued for comparison in comparisons)
        if (form == "formula" and not has_formula) or (form == "value" and not has_value):
            return Judgement("incorrect", Finding.of("form", f"form-{form}"), last)
    return Judgement("correct", None, last)


def _with_amplitude(reading: Reading, target: Target) -> Reading:
    """A mode may have an amplitude with a name of the student's choice, as a factor of the whole."""
    body, strangers = reading.body, _strangers(reading, target)
    if body.kind == "minus":
        body = body.args[0]
    if len(strangers) != 1 or body.kind != "product":
        return reading
    rest = tuple(factor for factor in body.args if factor.text != strangers[0])
    return Reading.of(body._replace(args=rest), reading.unit)


def _unknown_symbols(names: list[str], target: Target) -> Finding:
    folded = {symbol.lower(): symbol for symbol in sorted(target.vocabulary.symbols)}
    if meant := folded.get(names[0].lower()):
        return Finding.of("unknown-symbol", "symbol-case", name=shown_name(names[0]), meant=shown_name(meant))
    return Finding.of("unknown-symbol", names=", ".join(map(shown_name, names[:5])))


def _wrong(comparison: Comparison) -> Judgement:
    reading, target = comparison.reading, comparison.target
    if not any(comparison.found):
        return replace(unreadable(Unreadable("not-finite")), reading=reading)
    mine, theirs = comparison.term.shape, target.vocabulary.shape
    if len(theirs) == 2 and mine == theirs[:1]:  # entries set apart by spaces were read as products
        return replace(unreadable(Unreadable("matrix")), reading=reading)
    unit = reading.unit
    if unit and not target.vocabulary.has_units and target.vocabulary.dimension in (None, unit.dimension):
        bare = Reading.of(reading.body)
        if (
            values(bare.body, comparison.samples[0][0])
            and Comparison(bare, target, comparison.tolerance).agrees
        ):
            return replace(unreadable(Unreadable("no-units", text=unit.text)), reading=reading)
    return Judgement("incorrect", cause(comparison), reading)
