"""What an answer says the result is: in `R = 3qL/8 = 15 kN`, a formula and a measure."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from rdm_symbolic.algebra.parsing.grammar import LONGEST_TEXT
from rdm_symbolic.grading.judging.idioms import without_idioms
from rdm_symbolic.grading.judging.stretches import in_stretches
from rdm_symbolic.grading.judging.target import Target
from rdm_symbolic.grading.parsing.measures import is_measure, unit_term, without_unit
from rdm_symbolic.grading.parsing.phrases import clauses, definitions, is_label, members, outermost
from rdm_symbolic.grading.parsing.reading import Reading, read
from rdm_symbolic.grading.parsing.typography import Typed, Unreadable
from rdm_symbolic.grading.terms.homogeneity import Mixed, dimension_of
from rdm_symbolic.grading.terms.tree import Term, negated

_MOST_MEMBERS = 8
_MOST_DEFINITIONS = 4
_ALTERNATIVE = re.compile(r";|, |\b(?:ou|or|et|and)\b")
_VALUE_IN_BRACKETS = re.compile(r" \(=? ?([^()]+)\)$")
_HAS_CASES = re.compile(r"\b(?:si|if|pour|for)\b")


def claims(typed: Typed, target: Target) -> list[Reading]:
    """The last is the answer proper. Names that the student defines, and usual shorthands, are replaced."""
    typed, defined = definitions(typed)
    if defined:
        target = _defining(defined, target)
    typed = without_idioms(typed, target)
    readings = [pieces] if (pieces := in_stretches(typed, target)) else _stated(typed, target)
    if not target.shorthands:
        return readings
    return [Reading.of(_replaced(one.body, target), one.unit) for one in readings]


def strangers(reading: Reading, target: Target) -> list[str]:
    return sorted(reading.names - target.vocabulary.symbols - target.vocabulary.idle - set(target.shorthands))


def _defining(defined: Sequence[tuple[str, bool, Typed]], target: Target) -> Target:
    """A symbol of the problem keeps its meaning. A definition may use the others, in either order."""
    if len(defined) > _MOST_DEFINITIONS:
        raise Unreadable("too-large")
    own = [entry for entry in defined if not target.vocabulary.is_symbol(entry[0])]
    vocabulary = replace(target.vocabulary, symbols=target.vocabulary.symbols | {name for name, *_ in own})
    target, meanings = replace(target, vocabulary=vocabulary), dict(target.shorthands)
    for name, is_squared, formula in own:
        term = read(members(formula)[0], replace(vocabulary, shape=(), dimension=None)).term
        meanings[name] = Term("sqrt", (term,)) if is_squared else term
    for name in list(meanings):
        one = replace(target, shorthands={name: meanings[name]})
        if name in meanings[name].names:
            raise Unreadable("definition", text=name)
        meanings = {key: _replaced(term, one) for key, term in meanings.items()}
    return replace(target, shorthands=meanings)


def _replaced(term: Term, target: Target) -> Term:
    sizes = {name: len(list(meaning.walk())) for name, meaning in target.shorthands.items()}
    if sum(sizes.get(part.text, 0) for part in term.walk()) > LONGEST_TEXT // 5:
        raise Unreadable("too-large")
    return term.replaced(target.shorthands)


def _stated(typed: Typed, target: Target) -> list[Reading]:
    vocabulary = target.vocabulary
    if (match := _VALUE_IN_BRACKETS.search(typed.text)) and _is_result(match[1], target):
        typed = typed.sub(_VALUE_IN_BRACKETS, r" = \1")
    found = clauses(typed, vocabulary, bool(vocabulary.shape or _HAS_CASES.search(typed.text)))
    if not found or not found[-1][-1].text:
        raise Unreadable("stops-short" if typed.text else "blank")
    if sum(map(len, found)) > _MOST_MEMBERS:
        raise Unreadable("too-large")
    if target.factor_of and len(found[-1]) > 1:
        return [_equation(parts, target) for parts in found if len(parts) > 1]
    if len(labels := {parts[0].text for parts in found if len(parts) > 1}) > 1:
        raise Unreadable("several", text=", ".join(sorted(labels))[:40])
    return [reading for parts in found for reading in _chain(parts, target)]


def _is_result(text: str, target: Target) -> bool:
    """Whether it is a measure of the dimension that is asked for."""
    with suppress(Unreadable):
        unit = is_measure(text) and read(Typed(text, range(len(text))), target.vocabulary).unit
        return bool(unit and unit.dimension == target.vocabulary.dimension)
    return False


def _equation(parts: Sequence[Typed], target: Target) -> Reading:
    """Its last two sides; but det(A) = … only names it."""
    right = read(parts[-1], target.vocabulary)
    if len(parts) == 2 and re.fullmatch(r"(?:d[eé]t|D|Delta|f|F)(?: *\(?\w+\)?)?", parts[0].text):
        return right
    return Reading.of(Term("sum", (read(parts[-2], target.vocabulary).term, negated(right.term))))


def _chain(parts: Sequence[Typed], target: Target) -> list[Reading]:
    """The members that claim something: laws in other names, and arithmetic without units, are passed over."""
    last, readings = read(parts[-1], target.vocabulary), []
    has_values = target.vocabulary.has_units or bool(target.given)
    for rank, part in enumerate(parts[:-1]):
        reading = None
        with suppress(Unreadable):
            reading = read(part, target.vocabulary)
        reading = None if reading is None or strangers(reading, target) else reading
        if rank == 0 and (not part.text or is_label(part, target.vocabulary)):
            last = _in_unit_of(part, last, target)
            readings += [reading] if reading and _is_formula(reading, target) else []
        elif reading:
            readings += [reading] if reading.names or reading.has_unit or not has_values else []
        elif rank == 0:
            raise Unreadable("left-side", part.places[0], text=part.text[:30])
        elif any(outermost(_ALTERNATIVE, part)) or is_measure(re.sub(r"[ /]+\w+$", "", part.text)):
            raise Unreadable("several", part.places[0], text=part.text[:40])
    return [*readings, last]


def _is_formula(label: Reading, target: Target) -> bool:
    """In `PL = 10 kN.m` for a moment, what looks like a name is a product of the problem's symbols."""
    with suppress(Mixed):
        found = dimension_of(label.term, target.dimensions) if len(label.names) > 1 else None
        return found is not None and found == target.vocabulary.dimension and label.is_smooth
    return False


def _in_unit_of(label: Typed, reading: Reading, target: Target) -> Reading:
    """`R_A (kN) = 15`."""
    _, text = without_unit(label.text)
    unit = unit_term(text) if text and not (reading.names or reading.has_unit) else None
    return (
        Reading.of(reading.body, unit) if unit and unit.dimension == target.vocabulary.dimension else reading
    )
