"""`rdm verify`: every step checked again, the methods compared with one another and with `[expected]`."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.atoms import X, mp
from rdm_symbolic.algebra.dimensions import Mismatch, has_units, in_si
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, Real, evaluate, exactly
from rdm_symbolic.algebra.parsing.grammar import normalise
from rdm_symbolic.algebra.parsing.parser import AMOUNT_PATTERN
from rdm_symbolic.algebra.parsing.reading import FormulaReader, exact_number
from rdm_symbolic.algebra.units import UNIT_PATTERN, Unit
from rdm_symbolic.algebra.written import entries
from rdm_symbolic.derivation.recheck import recheck
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import LimitError, located
from rdm_symbolic.mechanics.course.answers import Answering
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.mechanics.course.derivations.catalogue import derive
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.stiffnesses import with_stiffnesses
from rdm_symbolic.solution import Solution, solve

_POINTS = 6
_MODELS = ("navier", "flanges", "winkler", "karman")  # each has its own hypotheses, and so its own result


@dataclass
class Report:
    lines: int = 0
    methods: list[str] = field(default_factory=list)
    expected: int = 0
    faults: list[str] = field(default_factory=list)
    premises: int | None = None  # the principles that a derivation of the theory admits


def verify(problem: Problem) -> Report:
    report, solution = Report(), solve(problem)
    _recheck(solution._work, "", report)
    with located(file=problem.source):
        for text, answer in problem.expected.items():
            with located(f'expected."{text}"'):
                if (fault := expectation_fault(problem, _reference(solution, text), answer)) is not None:
                    report.faults.append(f"{text}: {fault}")
            report.expected += 1
        if solution._extra:
            _recheck(solution._aside.work, "", report)
        _compare_methods(solution, report)
    return report


def verify_theory(name: str) -> Report:
    """A derivation of the course, by the name that an outline gives it."""
    derived = derive(name)
    steps = derived.whole.steps
    return Report(
        lines=sum(len(step.lines) for step in steps),
        faults=list(map(str, recheck(derived.whole))),
        premises=sum(bool(step.arguments.get("premise")) for step in steps),
    )


def _reference(solution: Solution, text: str) -> Answer:
    answer = solution[text]._answer
    return replace(answer, from_values=True) if solution._values else answer


def _recheck(work: Work, prefix: str, report: Report) -> None:
    report.lines += sum(len(step.lines) for step in work.derivation.steps)
    report.faults += [f"{prefix}{fault}" for fault in recheck(work.derivation)]


def _compare_methods(solution: Solution, report: Report) -> None:
    """Each method works on a blank blackboard, so that it borrows nothing from another."""
    problem = solution.problem
    for method in solution._aside.choice.applicable(solution._asked.values()):
        answering, compared = Answering(Work(solution._solved), False, solution._by_energy), False
        for key, question in solution._asked.items():
            is_another_model = method in _MODELS and method != question.method
            if is_another_model or method not in answering.choice.applicable([question]):
                continue
            try:
                (answer,) = answering.answer(replace(question, method=method, redundants=())).values()
            except (LimitError, Undecided, NoClosedForm):  # beyond this method, though not beyond another
                break
            reference, compared = solution[key]._answer, True
            if not agree(
                problem,
                replace(reference, from_values=reference.from_values or answer.from_values),
                answer.expr,
            ):
                report.faults.append(f"{key}: {method} gives {answer.expr}, against {reference.expr}")
        if compared:
            report.methods.append(method)
            _recheck(answering.work, f"{method}, ", report)


def agree(problem: Problem, answer: Answer, other: sp.Expr, tolerance: float = 1e-18) -> bool:
    """At random points where the answer holds: for a function, on each of its pieces."""
    mine, theirs = entries(answer.expr), entries(other.xreplace(dict.fromkeys(answer.running.values(), X)))
    if len(mine) != len(theirs):
        return False
    try:
        pairs = [
            (Evaluator(point)(a), Evaluator(point)(b))
            for point in _points(problem, answer, sp.Tuple(*mine, *theirs).free_symbols)
            for a, b in zip(mine, theirs, strict=True)
        ]
    except NotEvaluable:
        return False
    if answer.up_to_a_factor:
        return _proportional(problem, answer, mine[0], theirs[0], tolerance)
    return bool(pairs) and all(a.agrees(b, tolerance) for a, b in pairs)


def _proportional(problem: Problem, answer: Answer, mine: sp.Expr, theirs: sp.Expr, tolerance: float) -> bool:
    """Equal up to a factor that never vanishes: one that is a product of powers of the symbols."""
    for point in _points(problem, answer, sp.Tuple(mine, theirs).free_symbols):
        for symbol in mine.free_symbols | theirs.free_symbols:
            ratios = [
                Evaluator(point).at(mine / theirs, symbol, point[symbol] * 1.01**n).number for n in range(3)
            ]
            if not exactly(ratios[0] * ratios[2]).agrees(exactly(ratios[1] ** 2), max(tolerance, 1e-9)):
                return False
    return True


def _points(problem: Problem, answer: Answer, symbols: set[sp.Expr]) -> Iterator[dict[sp.Expr, Real]]:
    chance, values = random.Random(0), problem.values if answer.from_values else {}
    for piece in answer.pieces or [None]:
        facts = problem.facts.assuming(*answer.conditions, *(piece.bounds if piece else ()))
        for _ in range(_POINTS * (4 if answer.expr.has(sp.Piecewise) and not piece else 1)):
            if (point := facts.sample(symbols, chance)) is not None:
                point |= {symbol: evaluate(value) for symbol, value in values.items()}
                ties = problem.ties if values else {}
                point |= {
                    s: evaluate(tie, point) for s, tie in ties.items() if tie.free_symbols <= set(point)
                }
                if piece and values:
                    lower, upper = evaluate(piece.lower, point), evaluate(piece.upper, point)
                    point[X] = lower + (upper - lower) * chance.random()
                yield point


def expectation_fault(problem: Problem, answer: Answer, text: str) -> str | None:
    """A formula is compared as such. A number is compared with the numerical application, to its last digit."""
    read = FormulaReader(problem.names).read(text)
    expected = in_si(read)
    if has_units(read) and not read.is_Matrix and _wrong_unit(problem, read, answer):
        return f"expected {text}, whose unit is not that of the result ({answer.unit or 'none'})"
    slack = _slack(text)
    valued = replace(answer, from_values=True)
    if (
        expected.is_number
        and (found := with_stiffnesses(answer.expr, problem).xreplace(problem.values)).is_number
    ):
        mine, theirs = Evaluator({})(found), Evaluator({})(expected)
        relative = slack * abs(theirs.number) if theirs.number else mp.mpf(0)
        right = mine.agrees(theirs) or abs(mine.number - theirs.number) <= relative * (1 + 1e-9)
        return None if right else f"expected {text}, found {mp.nstr(mine.number, 10)} {answer.unit}".rstrip()
    tolerance = max(slack, 1e-18)
    if agree(problem, answer, expected, tolerance) or (
        (has_units(read) or not expected.free_symbols) and agree(problem, valued, expected, tolerance)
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
