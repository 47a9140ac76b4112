"""`grade`: the marks of a class."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from numbers import Real

from rdm_symbolic.derivation.steps import ancestors
from rdm_symbolic.errors import bad_input, located, unknown
from rdm_symbolic.grading.checking import checked_rules, target_of
from rdm_symbolic.grading.class_files.columns import layout_of, questions_of
from rdm_symbolic.grading.class_files.papers import Paper, papers_of
from rdm_symbolic.grading.class_files.sheets import grids
from rdm_symbolic.grading.diagnosis.mistakes import MISTAKES, mistaken_results
from rdm_symbolic.grading.diagnosis.routes import routes
from rdm_symbolic.grading.diagnosis.working import lines_of, with_working
from rdm_symbolic.grading.judging.causes import CAUSES
from rdm_symbolic.grading.judging.judge import Judgement, Rules
from rdm_symbolic.grading.judging.verdict import Verdict, sentence, verdict
from rdm_symbolic.grading.marking.batches import Judged, Key, judged
from rdm_symbolic.grading.marking.individual import Own, judged_alone, own_solutions
from rdm_symbolic.handouts.cores import in_order
from rdm_symbolic.model.problem import LANGUAGES
from rdm_symbolic.model.tables.table import choice
from rdm_symbolic.solution import Solution


@dataclass(frozen=True)
class Student:
    """One row of the sheet. The mappings are keyed by quantity."""

    row: int
    name: str
    identity: tuple[str, ...]
    answers: Mapping[str, str]
    verdicts: Mapping[str, Verdict]
    marks: Mapping[str, float]
    total: float
    _own: Own | None = field(default=None, repr=False, compare=False)  # the results of an individual paper


@dataclass(frozen=True)
class Marks:
    """What `grade` returns. `identity` heads the students' own columns; `out_of` gives each quantity's marks."""

    identity: tuple[str, ...]
    out_of: Mapping[str, float]
    students: tuple[Student, ...] = field(repr=False)
    warnings: tuple[str, ...]
    lang: str


def grade(
    solution: Solution,
    sheet: str | os.PathLike[str],
    *,
    values: str | os.PathLike[str] | None = None,
    credit: Mapping[str, float] | None = None,
    tolerance: float = 0.01,
    form: str | None = None,
    either_sign: Iterable[str] = (),
    lang: str | None = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Marks:
    """Mark a class sheet. `credit` gives, by cause or mistake, the share of the mark that a wrong answer earns.

    `values` is the table of each student's own values, which `rdm variants` writes.
    Batches of students go to `executor`, by default every core, once the work proves long.
    `progress` is told how many are done, of how many.
    """
    if not isinstance(solution, Solution):
        raise bad_input("grade-takes-solution")
    rules, shares = checked_rules(tolerance, form, either_sign), _checked_credit(credit or {})
    lang = choice(lang or solution.problem.lang, "language", LANGUAGES, "lang")
    with located(file=os.fspath(sheet)):
        layout = layout_of(grids(sheet), solution)
    papers, warnings = papers_of(layout)
    report = progress or (lambda done, count: None)
    report(0, len(papers))
    weights = _weights(solution)
    out_of = {key: weights.get(key, 1.0) for column in layout.answers for key in column.quantities}
    quantities = _as_derived(solution, list(out_of))
    students = []
    if values is not None or solution.problem.tables.get("variants"):
        with located(file=os.fspath(sheet)):
            owns = own_solutions(solution, layout, papers, values, warnings)
        own_marks = in_order(partial(_judged_at, papers, owns, quantities, rules), len(papers))
        for paper, own, judgements in zip(papers, owns, own_marks, strict=True):
            students.append(replace(_student(paper, judgements, out_of, shares, lang), _own=own))
            report(len(students), len(papers))
    else:
        found = judged(
            _keys(solution, quantities), papers, rules, executor, lambda done: report(done, len(papers))
        )
        for paper, judgements in zip(papers, found, strict=True):
            students.append(
                _student(paper, _with_workings(paper, judgements, solution, rules), out_of, shares, lang)
            )
    identity = tuple(layout.header.cells[rank] for rank in layout.identity)
    return Marks(identity, out_of, tuple(students), tuple(sentence(one, lang) for one in warnings), lang)


def _checked_credit(credit: Mapping[str, float]) -> Mapping[str, float]:
    for name, share in credit.items():
        if name not in (*CAUSES, *MISTAKES):
            raise unknown("cause", name, (*CAUSES, *MISTAKES), "credit")
        if not isinstance(share, Real) or not 0 <= float(share) <= 1:
            raise bad_input("credit-give-share-mark", "credit", name=name, share=share)
    return credit


def _weights(solution: Solution) -> dict[str, float]:
    """A question's marks are shared equally among its quantities; without any, each is worth 1."""
    weights = dict.fromkeys(solution, 1.0)
    for question, keys in zip(solution.problem.questions, questions_of(solution), strict=False):
        if question.marks is not None:
            weights |= dict.fromkeys(keys, float(question.marks / len(keys)))
    return weights


def _as_derived(solution: Solution, quantities: list[str]) -> list[str]:
    """Question by question; within one, a result comes after those from which it is derived."""
    questions = questions_of(solution) if solution.problem.questions else []
    numbers = {key: number for number, keys in reversed(list(enumerate(questions))) for key in keys}

    def rank(key: str) -> tuple[int, int]:
        with located(key, solution.problem.source):
            lines = ancestors(solution[key]._answer.lines)
        return numbers.get(key, len(questions)), len({line.name for line in lines})

    return sorted(quantities, key=rank)


def _keys(solution: Solution, quantities: list[str]) -> dict[str, Key]:
    keys = {}
    for rank, quantity in enumerate(quantities):
        with located(quantity, solution.problem.source):
            result = solution[quantity]
            others = tuple(mistaken_results(result._answer, result._question, solution.problem))
            ways = routes(result, {key: solution[key] for key in quantities[:rank]})
            keys[quantity] = Key(target_of(result), others, ways)
    return keys


def _judged_at(
    papers: Sequence[Paper], owns: Sequence[Own | None], quantities: list[str], rules: Rules, rank: int
) -> Judged:
    own = find() if (find := owns[rank]) else None
    judgements = judged_alone(papers[rank], own, quantities, rules)
    return _with_workings(papers[rank], judgements, own, rules) if own else judgements


def _with_workings(paper: Paper, judgements: Judged, solution: Solution, rules: Rules) -> Judged:
    """Done here rather than in a batch, since a working may name any quantity of the problem."""
    for quantity, answer in paper.answers.items():
        if quantity not in paper.flags and len(lines := lines_of(answer)) > 1:
            target = target_of(solution[quantity])
            judgements[quantity] = with_working(judgements[quantity], lines, target, solution.problem, rules)
    return judgements


def _share(judgement: Judgement, credit: Mapping[str, float]) -> float:
    """The credit of the mistake if it has one, or else that of the cause."""
    if judgement.status != "incorrect":
        return float(judgement.status == "correct")
    names = [finding.name for finding in (judgement.mistake, judgement.finding) if finding]
    return next((float(credit[name]) for name in names if name in credit), 0.0)


def _student(
    paper: Paper, judgements: Judged, out_of: Mapping[str, float], credit: Mapping[str, float], lang: str
) -> Student:
    marks = {key: most * _share(judgements[key], credit) for key, most in out_of.items()}
    verdicts = {key: verdict(judgements[key], lang) for key in out_of}
    return Student(
        paper.row,
        paper.name,
        paper.identity,
        paper.answers | paper.typed,
        verdicts,
        marks,
        round(sum(marks.values()), 9),
    )
