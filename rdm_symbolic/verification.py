"""`rdm verify`: every step checked again, the methods compared with one another and with `[expected]`."""

import random
import re
from dataclasses import dataclass, field, replace

import sympy as sp

from rdm_symbolic.algebra.atoms import X, mp
from rdm_symbolic.algebra.dimensions import Mismatch, has_units, in_si
from rdm_symbolic.algebra.grammar import AMOUNT_PATTERN, normalise
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, evaluate
from rdm_symbolic.algebra.reading import FormulaReader, exact_number
from rdm_symbolic.algebra.units import UNIT_PATTERN, Unit
from rdm_symbolic.derivation.recheck import recheck
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import LimitError, located
from rdm_symbolic.mechanics.results.answers import Answer, Answering
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.read_queries import read_query
from rdm_symbolic.solution import Solution

_POINTS = 6


@dataclass
class Report:
    lines: int = 0
    methods: list[str] = field(default_factory=list)
    expected: int = 0
    faults: list[str] = field(default_factory=list)


def verify(problem: Problem) -> Report:
    report, solution = Report(), Solution(problem)
    _recheck(solution._work, "", report)
    with located(file=problem.source):
        for text, answer in problem.expected.items():
            with located(f'expected."{text}"'):
                if (fault := expectation_fault(problem, solution[text]._answer, answer)) is not None:
                    report.faults.append(f"{text}: {fault}")
            report.expected += 1
        if solution._extra:
            _recheck(solution._aside.work, "", report)
        _compare_methods(solution, report)
    return report


def _recheck(work: Work, prefix: str, report: Report) -> None:
    report.lines += sum(len(step.lines) for step in work.derivation.steps)
    report.faults += [f"{prefix}{fault}" for fault in recheck(work.derivation)]


def _compare_methods(solution: Solution, report: Report) -> None:
    """Each method works on a blank blackboard, so that it borrows nothing from another."""
    problem, texts = solution.problem, list(dict.fromkeys([*solution, *solution.problem.expected]))
    questions = [Question((read_query(text, problem),)) for text in texts]
    for method in solution._aside.choice.applicable(questions):
        answering = Answering(Work(problem), illustrated=False)
        served = [question for question in questions if method in answering.choice.applicable([question])]
        try:
            found = answering.answer(Question(tuple(q.queries[0] for q in served), method))
        except LimitError:
            continue
        report.methods.append(method)
        _recheck(answering.work, f"{method}, ", report)
        for text, answer in found.items():
            reference = solution[text]._answer
            if not agree(
                problem,
                replace(reference, from_values=reference.from_values or answer.from_values),
                answer.expr,
            ):
                report.faults.append(f"{text}: {method} gives {answer.expr}, against {reference.expr}")


def agree(problem: Problem, answer: Answer, other: sp.Expr, tolerance: float = 1e-18) -> bool:
    """At random points where the answer holds: for a function, on each of its pieces."""
    chance, symbols = random.Random(0), answer.expr.free_symbols | other.free_symbols
    values = problem.values if answer.from_values else {}
    for piece in answer.pieces or [None]:
        facts = problem.facts.assuming(*answer.conditions, *(piece.bounds if piece else ()))
        for _ in range(_POINTS * (4 if answer.expr.has(sp.Piecewise) and not piece else 1)):
            point = facts.sample(symbols, chance)
            if point is None:
                return False
            point |= {symbol: evaluate(value) for symbol, value in values.items()}
            if piece and values:
                lower, upper = evaluate(piece.lower, point), evaluate(piece.upper, point)
                point[X] = lower + (upper - lower) * chance.random()
            try:
                if not Evaluator(point)(answer.expr).agrees(Evaluator(point)(other), tolerance):
                    return False
            except NotEvaluable:
                return False
    return True


def expectation_fault(problem: Problem, answer: Answer, text: str) -> str | None:
    """A formula is compared as such. A number is compared with the numerical application, to its last digit."""
    read = FormulaReader(problem.names).read(text)
    expected = in_si(read)
    if has_units(read) and _wrong_unit(problem, read, answer):
        return f"expected {text}, whose unit is not that of the result ({answer.unit or 'none'})"
    slack = _slack(text)
    valued = replace(answer, from_values=True)
    if expected.is_number and (found := answer.expr.xreplace(problem.values)).is_number:
        mine, theirs = Evaluator({})(found), Evaluator({})(expected)
        relative = slack * abs(theirs.number) if theirs.number else mp.mpf(0)
        right = mine.agrees(theirs) or abs(mine.number - theirs.number) <= relative * (1 + 1e-9)
        return None if right else f"expected {text}, found {mp.nstr(mine.number, 10)} {answer.unit}".rstrip()
    tolerance = max(slack, 1e-18)
    if agree(problem, answer, expected, tolerance) or (
        has_units(read) and agree(problem, valued, expected, tolerance)
    ):
        return None
    return f"expected {text}, found {answer.expr}"


def _wrong_unit(problem: Problem, expected: sp.Expr, answer: Answer) -> bool:
    try:
        problem.dimensions.copy().require(expected, Unit.read(answer.unit).dimension)
    except Mismatch:
        return True
    return False


def _slack(text: str) -> float:
    """Half a unit of the last digit of the decimals, relative to them. A whole number with a unit is one too."""
    source, slack = normalise(text), 0.0
    for match in re.finditer(rf"(?<![\w.])(?<!\^)(?<!\*\*)({AMOUNT_PATTERN})(\s+[A-Za-zµ°])?", source):
        digits = re.match(r"\d*\.?\d*", match[1])[0]  # type: ignore[index]
        is_measure = match[2] and re.fullmatch(rf"[-+]?\s*{AMOUNT_PATTERN}\s+{UNIT_PATTERN}", source)
        if ("." in digits or is_measure) and (mantissa := float(exact_number(digits))):
            slack += 0.5 * 10.0 ** -len(digits.partition(".")[2]) / mantissa
    return slack
