"""Papers that each have their own values, which are read from the table that `rdm variants` wrote."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import count

import sympy as sp

from rdm_symbolic.errors import RdmError, bad_input, located
from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.checking import target_of
from rdm_symbolic.grading.class_files.columns import Layout
from rdm_symbolic.grading.class_files.papers import Paper, damage
from rdm_symbolic.grading.class_files.roster import Person, Roster, person, read_roster
from rdm_symbolic.grading.class_files.sheets import Row
from rdm_symbolic.grading.diagnosis.diagnose import is_open
from rdm_symbolic.grading.diagnosis.mistakes import MistakenResult, mistaken_results
from rdm_symbolic.grading.diagnosis.routes import routes
from rdm_symbolic.grading.judging.causes import Finding
from rdm_symbolic.grading.judging.judge import Judgement, Rules
from rdm_symbolic.grading.marking.batches import Judged, Key, in_turn
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.solution import Result, Solution
from rdm_symbolic.variants.choices import choices_of, symbol_named
from rdm_symbolic.variants.draws import revalued
from rdm_symbolic.variants.reuse import Cohort, Substituted

Path = str | os.PathLike[str]
Own = Callable[[], Substituted]  # worked out when it is first called, in whichever process


def own_solutions(
    solution: Solution, layout: Layout, papers: Sequence[Paper], values: Path | None, warnings: list[Finding]
) -> list[Own | None]:
    """One for each paper. That of a student whose values are not found is None, and is flagged."""
    roster = _roster(layout, values)
    with located(file="" if values is None else os.fspath(values)):
        columns = _columns(roster, solution)
        header = [layout.header.cells[rank] for rank in layout.identity]
        by_row = {one.row.number: one for one in roster.people}
        people = [
            by_row[paper.row]
            if values is None
            else roster.find(person(header, Row(paper.row, list(paper.identity))))
            for paper in papers
        ]
        if papers and not any(people):
            raise bad_input("none-sheet-students-table")
        problems = [_problem(one, columns, solution.problem) for one in people if one]
    for paper in (paper for paper, one in zip(papers, people, strict=True) if not one):
        warnings.append(Finding.of("no-values", student=paper.name, row=str(paper.row)))
        paper.flags.update(dict.fromkeys(paper.answers, Finding.of("unreadable", "values-unknown")))
    cohort, ranks = Cohort(problems), count()
    return [partial(cohort.solution, next(ranks)) if one else None for one in people]


def _roster(layout: Layout, values: Path | None) -> Roster:
    """Without a table, the sheet of answers is its own."""
    if values is not None:
        return read_roster(values)
    return Roster(layout.header.cells, [person(layout.header.cells, row) for row in layout.rows])


def _columns(roster: Roster, solution: Solution) -> dict[sp.Expr, int]:
    """The symbols that vary, and any other that has a column and is no result."""
    problem, columns = solution.problem, dict[sp.Expr, int]()
    varied = choices_of(problem)
    for rank, cell in enumerate(roster.header):
        with suppress(RdmError):
            symbol = symbol_named(cell, problem)
            if symbol in varied or (symbol in problem.given and cell not in solution._results):
                columns.setdefault(symbol, rank)
    if missing := [symbol.name for symbol in varied if symbol not in columns] or (
        ["any symbol"] if not columns else []
    ):
        raise bad_input("each-student-their-own", missing=", ".join(missing))
    return columns


def _problem(one: Person, columns: dict[sp.Expr, int], problem: Problem) -> Problem:
    texts = {
        symbol: "".join(one.row.cells[rank : rank + 1]).removeprefix("'") for symbol, rank in columns.items()
    }
    place = Phrase("row", number=one.row.number)
    for symbol, text in texts.items():
        if not text or damage(text):
            raise bad_input("no-value", place, text=text, symbol=symbol)
    try:
        return revalued(problem, texts)
    except RdmError as error:
        error.file, error.where = "", Phrase("pair", first=place, second=error.where)
        raise


@frozen
class OwnRivals:
    """Looked for only when an answer is wrong. The mistaken problems are solved once for the class."""

    result: Result
    solution: Substituted

    def __iter__(self) -> Iterator[MistakenResult]:
        result = self.result
        return mistaken_results(result._answer, result._question, result._problem, self.solution.general)


def judged_alone(paper: Paper, own: Substituted | None, quantities: list[str], rules: Rules) -> Judged:
    """What can only explain a wrong answer is not worked out for a paper that has none."""
    if own is None:
        return {quantity: Judgement("unreadable", paper.flags[quantity]) for quantity in quantities}
    keys = {quantity: Key(target_of(own[quantity]), (), ()) for quantity in quantities}
    (found,) = in_turn(keys, rules, [paper])
    wrong = [quantity for quantity in quantities if is_open(found[quantity])]
    for quantity in wrong:
        earlier = {key: own[key] for key in quantities[: quantities.index(quantity)]}
        ways = routes(own[quantity], earlier) if quantity != wrong[0] else ()
        keys[quantity] = Key(keys[quantity].target, OwnRivals(own[quantity], own), ways)
    return in_turn(keys, rules, [paper])[0] if wrong else found
