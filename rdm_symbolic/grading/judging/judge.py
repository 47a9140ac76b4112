"""One answer judged against its target."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.judging.causes import Finding, cause
from rdm_symbolic.grading.judging.claims import claims, strangers
from rdm_symbolic.grading.judging.comparison import Comparison
from rdm_symbolic.grading.judging.idioms import check_sense, stated_bound, stated_sense
from rdm_symbolic.grading.judging.target import Target
from rdm_symbolic.grading.parsing.measures import without_unit
from rdm_symbolic.grading.parsing.phrases import clauses, definitions, typed_answer
from rdm_symbolic.grading.parsing.reading import Reading
from rdm_symbolic.grading.parsing.typography import Typed, Unreadable
from rdm_symbolic.grading.terms.evaluation import precise, values
from rdm_symbolic.grading.terms.showing import shown_name
from rdm_symbolic.grading.terms.tree import Term

FORMS = ("any", "formula", "value")
# Other ways to read a text, which the rules do not take, each after the sentence that says so.
_DOUBTS = [
    ("denominator", re.compile(r"(/ ?\w+(?:\^\(?\d\)?)?) +(?=[^\W\d]|[(⟨√])"), r"\1*"),
    ("letter-x", re.compile(r"(?<=[\w)]) ?(?<!ma)(?<!ei)[xX] ?(?=[\w(√])(?!p)"), "*"),
    ("lost-ten", re.compile(r"(?<=\d)[.*x] ?10 ?(-?\d\d?)(?![\d.,])"), r"*10^\1"),
    ("split-number", re.compile(r"(?<=\d), (?=\d)"), ","),
    ("letter-v", re.compile(r"V(?=[\d(])"), "√"),
]
_AMPLITUDES = ("1.37", "0.61")


@frozen
class Rules:
    """How strictly answers are judged.

    `form` overrides the question's. `either_sign` holds "T" or "M" if the opposite convention is accepted.
    """

    tolerance: Decimal = Decimal("0.01")
    form: str | None = None
    either_sign: tuple[str, ...] = ()


@frozen
class Judgement:
    """The outcome for one answer.

    `finding` tells why it is incorrect or unreadable, `mistake` what the student did to get there.
    """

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
    """In `R = 3qL/8 = 15 kN` every formula and every measure must be right, and the name must not be another's."""
    try:
        with precise():
            typed, sense = stated_sense(typed_answer(answer), target)
            typed, bound = stated_bound(typed, target)
            judgement = _judged(claims(typed, target), target, rules, sense)
            if bound not in ("", target.nature):
                return Judgement(
                    "incorrect", Finding.of("other", f"bound-{target.nature}"), judgement.reading
                )
            if judgement.status == "incorrect":
                _refuse_doubts(typed, target, rules)
            elif judgement.status == "correct" and (name := _other_name(typed, target)):
                finding = Finding.of("unreadable", "other-name", name=name, asked=target.naming.text)
                return Judgement("unreadable", finding, judgement.reading)
            return judgement
    except Unreadable as error:
        return unreadable(error, answer)
    except ArithmeticError:
        return unreadable(Unreadable("not-finite"))


def _other_name(typed: Typed, target: Target) -> str:
    """In `R_A = R_B = qL/2`, one of the names is enough."""
    if "=" not in typed.text or not target.naming.nature:
        return ""
    found = clauses(definitions(typed)[0], target.vocabulary, False)
    labels = (without_unit(part.text)[0].strip() for parts in found for part in parts[:-1])
    names = [name for name in labels if target.naming.is_placed(name) and not target.vocabulary.has(name)]
    return names[0] if names and all(map(target.naming.denies, names)) else ""


def _refuse_doubts(typed: Typed, target: Target, rules: Rules) -> None:
    """`P/2 (L-x)` reads as P/(2(L−x)). If it would be right with the space as a product, the teacher decides."""
    for reason, pattern, new in _DOUBTS:
        match = pattern.search(typed.text)
        if not match or (reason == "letter-x" and "x" in target.vocabulary.symbols):
            continue
        try:
            other = _judged(claims(typed.sub(pattern, new), target), target, rules)
        except (Unreadable, ArithmeticError):
            continue
        if other.status == "correct":
            raise Unreadable(reason, typed.places[match.start()])


def _judged(readings: Sequence[Reading], target: Target, rules: Rules, sense: int = 0) -> Judgement:
    last = readings[-1]
    if _has_amplitude(last, target, rules):
        readings = readings[:-1]
    elif names := strangers(last, target):
        is_factor = last.body.kind == "product" and Term("name", (), names[0]) in last.body.args
        if is_factor and len(names) == 1 and target.factor_of is not None:
            return Judgement("incorrect", Finding.of("other", "not-proportional"), last)
        return Judgement("incorrect", _unknown_symbols(names, target), last)
    comparisons = [Comparison(one, target, rules.tolerance) for one in readings if not strangers(one, target)]
    for comparison in reversed(comparisons):
        if sense:
            check_sense(sense, comparison.found)
        if not comparison.agrees:
            return _wrong(comparison)
    form, formula = rules.form or target.form, target.reference.formula
    if formula.names & target.given and target.factor_of is None:
        has_value = any(comparison.is_valued for comparison in comparisons)
        has_formula = not all(comparison.is_valued for comparison in comparisons)
        if (form == "formula" and not has_formula) or (form == "value" and not has_value):
            return Judgement("incorrect", Finding.of("form", f"form-{form}"), last)
    return Judgement("correct", None, last)


def _has_amplitude(reading: Reading, target: Target, rules: Rules) -> bool:
    """Whether it has one name of the student's choice, and is right, up to a factor, whatever its value."""
    names = strangers(reading, target) if target.factor_of is not None else []
    if len(names) != 1:
        return False
    bodies = (reading.body.replaced({names[0]: Term("number", number=Decimal(n))}) for n in _AMPLITUDES)
    return all(Comparison(Reading.of(body, reading.unit), target, rules.tolerance).agrees for body in bodies)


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
