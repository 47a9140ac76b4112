"""A student's working, one equality a line: the first line that does not follow."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from rdm_symbolic.algebra.parsing.grammar import LONGEST_TEXT
from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.diagnosis.notation import meaning, usual_names
from rdm_symbolic.grading.judging.causes import Finding
from rdm_symbolic.grading.judging.judge import Judgement, Rules
from rdm_symbolic.grading.judging.reference import Draws, along
from rdm_symbolic.grading.judging.target import Target
from rdm_symbolic.grading.parsing.phrases import equalities, typed_answer
from rdm_symbolic.grading.parsing.reading import Reading, read
from rdm_symbolic.grading.parsing.typography import Typed, Unreadable
from rdm_symbolic.grading.parsing.words import Vocabulary
from rdm_symbolic.grading.terms.equations import Constraints, Equality
from rdm_symbolic.grading.terms.evaluation import EXACT, Point, precise, values
from rdm_symbolic.grading.terms.tree import Term, from_sympy
from rdm_symbolic.model.problem import Problem

_MOST_LINES = 40
_MOST_EQUALITIES = 60
_MOST_NAMES = 16
_DRAWS = 2
_NUMBERING = re.compile(r"^\s*\(?\d\d?\)\s+(?=[^-+*/^=])|\s+\(\d\d?\)\s*$")
_ROWS = re.compile(r"\\begin\{(?:[pb]?matrix|d?cases|array)|^\s*(?:[^=\n]{1,12}= *)?(?:Matrix\(|[\[{][^=]*$)")
_STRETCH = re.compile(
    r"(?<![=-])[<>](?!=>).*[:,]|\b(?:si|if|pour|for)\b.*[<>≤≥∈]|[<≤].*[<≤]|\b(?:sinon|otherwise|entre)\b"
    r"|(?:\b[sS]ur|[tT]ron[cç]on) +\[?[A-Z0]|^ *[A-Z]{2} ?:"
)


def lines_of(answer: str) -> list[tuple[int, str]]:
    """The numbered lines of a working; one line if the breaks only lay out a matrix or cases."""
    if len(answer) > LONGEST_TEXT or not re.search("[\r\n]", answer.strip()):
        return [(1, answer)]
    is_in_stretches = all(_STRETCH.search(line) for line in answer.splitlines() if line.strip())
    if is_in_stretches or _ROWS.search(answer) or "=" not in answer:
        joined = re.sub(r"(?<=[^\s,;\[({])\s*[\r\n]\s*(?=[^\s\])}])", ";", answer.strip())
        return [(1, answer if "\\\\" in answer else joined)]
    lines = enumerate(answer.splitlines(), 1)
    return [
        (number, _NUMBERING.sub("", line).replace("&=", "=").removesuffix("\\\\"))
        for number, line in lines
        if line.strip()
    ]


@frozen
class _Line:
    """One line of a student's working, split at its equals signs."""

    number: int
    text: str
    sides: list[Reading]


def with_working(
    judgement: Judgement,
    lines: Sequence[tuple[int, str]],
    target: Target,
    problem: Problem | None,
    rules: Rules,
) -> Judgement:
    """The last line has been judged as the answer. This adds where the working first goes wrong."""
    vocabulary = replace(
        target.vocabulary,
        symbols=target.vocabulary.symbols | {"x"},
        idle=(target.vocabulary.idle | usual_names(problem))
        - target.vocabulary.symbols
        - {"Iy"},  # as in EIy''
        running=target.vocabulary.running or "x",
        shape=(),
        open_names=True,
    )
    with precise():
        readable, skipped = _read_lines(lines, vocabulary)
        fault = _first_fault(readable, target, problem, rules, judgement.status == "incorrect")
    if fault:
        return replace(
            judgement,
            line=fault.number,
            remark=Finding.of("working", line=str(fault.number), text=fault.text[:80]),
        )
    if skipped:
        return replace(
            judgement, remark=Finding.of("working", "working-unread", lines=", ".join(map(str, skipped)))
        )
    return judgement


def _read_lines(lines: Sequence[tuple[int, str]], vocabulary: Vocabulary) -> tuple[list[_Line], list[int]]:
    """The equalities, and the numbers of the lines that give none. A side that cannot be read is passed over."""
    readable, skipped, room = list[_Line](), list[int](), _MOST_EQUALITIES
    for number, text in lines[:_MOST_LINES]:
        count = len(readable)
        with suppress(Unreadable):
            for parts in equalities(typed_answer(text)):
                if (room := room - len(parts) + 1) < 0:
                    break
                continues = (len(parts) == 1 or not parts[0].text) and readable and number - 1 not in skipped
                sides = [side for part in parts if part.text for side in _side(part, vocabulary)]
                if sides and (len(sides) > 1 or continues or len(parts) == 1):
                    readable.append(
                        _Line(number, text.strip(), (readable[-1].sides[-1:] if continues else []) + sides)
                    )
        skipped += [number] if len(readable) == count else []
    return readable, skipped + [number for number, _ in lines[_MOST_LINES:]]


def _side(typed: Typed, vocabulary: Vocabulary) -> list[Reading]:
    with suppress(Unreadable):
        return [read(typed, vocabulary)]
    return []


def _first_fault(
    lines: list[_Line], target: Target, problem: Problem | None, rules: Rules, is_wrong: bool
) -> _Line | None:
    """If a wrong answer follows from its premises, the fault is the first line that the right answer contradicts."""
    symbols = target.vocabulary.symbols | target.vocabulary.idle | {"x"}
    names = sorted({name for line in lines for side in line.sides for name in side.names} - symbols)
    if len(names) > _MOST_NAMES:
        return None
    truths = {name: term for name in names if problem and (term := meaning(name, problem))}
    fault = _Checker(target, problem, rules, truths).first_fault(lines)
    subject = next(
        (line.sides[0].body.text for line in lines[::-1] if line.sides[0].body.text in names), None
    )
    if fault or not is_wrong or not subject or target.factor_of is not None:
        return fault
    return _Checker(target, problem, rules, truths | {subject: target.reference.formula.term}).first_fault(
        lines
    )


class _Checker:
    """A line may hold on any one stretch of the beam; one with numbers put in, for the problem's values only."""

    def __init__(
        self, target: Target, problem: Problem | None, rules: Rules, truths: Mapping[str, Term]
    ) -> None:
        self.target, self.rules, self.truths = target, rules, truths
        reference = target.reference
        self.bounds = list(reference.bounds)
        if problem and problem.structure.straight and not self.bounds:
            self.bounds = list(pairwise(from_sympy(point.x) for point in problem.structure.points))
        self.states = [(False, state) for state in self._states(reference.free)]
        self.states += [(True, state) for state in self._states(reference.valued)]

    def _states(self, draws: Draws) -> Iterator[list[Constraints]]:
        running = self.target.reference.running or "x"
        points = [draw[0][0] for draw in draws[:_DRAWS]]
        for ends in self.bounds if points else ():
            yield [
                Constraints([self._completed(p) for p in along(point, running, *ends)[1:4]])
                for point in points
            ]
        if points and not self.bounds:
            yield [
                Constraints(
                    [self._completed({**point, "x": point.get("x", Decimal(1)) * n / 3}) for n in (1, 2)]
                )
                for point in points
            ]

    def _completed(self, point: Point) -> Point:
        return {
            **point,
            **{name: found[0] for name, term in self.truths.items() if (found := values(term, point))},
        }

    def first_fault(self, lines: Sequence[_Line]) -> _Line | None:
        tolerance = EXACT
        for line in lines:
            for sides in pairwise(line.sides):
                if any(side.has_decimals or side.has_unit for side in sides):
                    tolerance = max(self.rules.tolerance, EXACT)
                is_bare = any(side.names <= {"x"} and not side.has_unit for side in sides)
                equality = Equality(
                    sides[0].term, sides[1].term, tolerance, is_bare and self.target.vocabulary.has_units
                )
                if not self._accepts(equality, any(map(self._has_values, sides))):
                    return line
        return None

    def _has_values(self, side: Reading) -> bool:
        """Whether numbers stand in it where the problem's symbols would."""
        has_number = any(term.kind in ("number", "rounded") and term.number for term in side.body.walk())
        return has_number and not side.names & self.target.given

    def _accepts(self, equality: Equality, has_values: bool) -> bool:
        accepted = False
        for rank, (is_valued, state) in enumerate(self.states):
            with suppress(ArithmeticError):
                grown = [found for constraints in state if (found := constraints.adding([equality]))]
                if len(grown) == len(state):
                    self.states[rank] = (is_valued, grown)
                    accepted = accepted or has_values or not is_valued
        return accepted
