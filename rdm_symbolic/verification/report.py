"""All the checks of one problem, and an account of what they were."""

from dataclasses import dataclass, field, replace

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.written import size
from rdm_symbolic.budget import time_budget
from rdm_symbolic.crosscheck.numbers import Unchecked
from rdm_symbolic.derivation.recheck import is_only_stated, recheck
from rdm_symbolic.derivation.steps import Derivation
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import LimitError, located
from rdm_symbolic.mechanics.course.answers import Answering
from rdm_symbolic.mechanics.course.choice import every_method
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.mechanics.course.derivations.catalogue import derive
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.solution import Solution, solve
from rdm_symbolic.verification.by_other_solvers import CrossCheck
from rdm_symbolic.verification.expected import expectation_fault
from rdm_symbolic.verification.points import agree

# Characters of working. Beyond this, only what no other solver gives is solved by every method.
_LONGEST_COMPARED = 2_500


@dataclass
class Report:
    """What `rdm verify` did and found.

    `lines` were computed again. `stated` lines are laws or data, which hold nothing to compare.

    `cross_checked` are the results that an independent solver gave too, and `unchecked` those that none can give.
    """

    lines: int = 0
    stated: int = 0
    cross_checked: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    expected: int = 0
    found: list[Phrase] = field(default_factory=list)
    premises: int | None = None  # the principles that a derivation of the theory admits

    @property
    def faults(self) -> list[str]:
        """Those `found`, in English."""
        return list(map(str, self.found))

    def add_fault(self, subject: str, fault: Phrase) -> None:
        self.found.append(Phrase("verify.about", subject=subject, fault=fault))


def verify(problem: Problem) -> Report:
    return check(solve(problem))


def check(solution: Solution) -> Report:
    report, problem = Report(), solution.problem
    with located(file=problem.source):
        _recheck(solution._derivation, "", report)
        for text, answer in problem.expected.items():
            with located(f'expected."{text}"'):
                if (fault := expectation_fault(problem, _reference(solution, text), answer)) is not None:
                    report.add_fault(text, fault)
            report.expected += 1
        if solution._extra:
            _recheck(solution._aside.work.derivation, "", report)
        cross_check(solution, report)
        is_in_decimals = any(step.key == "in-decimals" for step in solution._derivation.steps)
        if not is_in_decimals and (report.unchecked or _length(solution._derivation) <= _LONGEST_COMPARED):
            _compare_methods(solution, report)
    return report


def cross_check(solution: Solution, report: Report) -> None:
    other = CrossCheck(solution.problem)
    for key, question in solution._asked.items():
        try:
            fault = other.fault(question, _reference(solution, key))
        except Unchecked:
            report.unchecked.append(key)
        else:
            report.cross_checked.append(key)
            if fault:
                report.add_fault(key, fault)


def verify_theory(name: str) -> Report:
    """A derivation of the course, by the name that an outline gives it."""
    whole = derive(name).whole
    report = Report(premises=sum(bool(step.arguments.get("premise")) for step in whole.steps))
    _recheck(whole, "", report)
    return report


def _reference(solution: Solution, text: str) -> Answer:
    answer = solution[text]._answer
    return replace(answer, from_values=True) if solution._values else answer


def _length(derivation: Derivation) -> int:
    """Of its results, weighted by the different roots in them, whose products multiply the work."""
    values = [line.members[-1] for step in derivation.steps for line in step.lines]
    surds = {power for value in values for power in value.atoms(sp.Pow) if power.is_number}
    return sum(map(size, values)) * (1 + len(surds) // 2)


def _recheck(derivation: Derivation, method: str, report: Report) -> None:
    lines = [line for step in derivation.steps for line in step.lines]
    stated = sum(map(is_only_stated, lines))
    report.lines, report.stated = report.lines + len(lines) - stated, report.stated + stated
    faults = [fault.phrase for fault in recheck(derivation)]
    report.found += [Phrase("pair", first=method, second=one) for one in faults] if method else faults


def _compare_methods(solution: Solution, report: Report) -> None:
    """Each method works on a blank blackboard, so that it borrows nothing from another."""
    problem, models = solution.problem, {method.name for method in every_method() if method.own_hypotheses}
    for method in solution._aside.choice.applicable(solution._asked.values()):
        answering, compared = Answering(Work(solution._solved), False, solution._by_energy), False
        for key, question in solution._asked.items():
            is_another_model = method in models and method != question.method
            if is_another_model or method not in answering.choice.applicable([question]):
                continue
            try:
                with time_budget():
                    (answer,) = answering.answer(replace(question, method=method, redundants=())).values()
            except (LimitError, Undecided, NoClosedForm):  # beyond this method, though not beyond another
                break
            reference, compared = solution[key]._answer, True
            if not agree(
                problem,
                replace(reference, from_values=reference.from_values or answer.from_values),
                answer.expr,
            ):
                report.add_fault(
                    key,
                    Phrase("verify.other-method", method=method, found=answer.expr, reference=reference.expr),
                )
        if compared:
            report.methods.append(method)
            _recheck(answering.work.derivation, method, report)
