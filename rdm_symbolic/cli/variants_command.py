"""`rdm variants`."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from rdm_symbolic.cli.destination import destination, inputs_of, name_to_keep, writable
from rdm_symbolic.cli.output import write_whole
from rdm_symbolic.cli.problems import loaded
from rdm_symbolic.cli.progress import Progress
from rdm_symbolic.errors import RdmError, bad_input
from rdm_symbolic.grading.class_files.roster import Person, Roster, person, read_roster
from rdm_symbolic.grading.class_files.sheets import Row
from rdm_symbolic.grading.judging.verdict import sentence
from rdm_symbolic.handouts.contents import Front, Item, Worked
from rdm_symbolic.handouts.cores import in_order
from rdm_symbolic.handouts.document import ENDINGS, lay_out
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.render.options import Options
from rdm_symbolic.render.spans import as_plain
from rdm_symbolic.solution import Solution
from rdm_symbolic.variants.draws import Lottery, numbered
from rdm_symbolic.variants.record import record, results
from rdm_symbolic.variants.reuse import Cohort

Solved = TypeVar("Solved")


def run(arguments: Namespace) -> int:
    output = destination(arguments.output, ENDINGS, arguments)
    worked = arguments.solutions and destination(arguments.solutions, ENDINGS, arguments)
    table = writable(output.with_name(f"{output.stem}-values.csv"), inputs_of(arguments))
    if (arguments.students is None) == (arguments.count is None):
        raise bad_input("class-list-count-needed")
    if worked and worked.resolve() == output.resolve():
        raise bad_input("solutions-would-replace-papers", str(worked))
    problem = loaded(arguments.problem, arguments)
    options = Options.checked(arguments.lang or problem.lang, arguments.detail, arguments.templates)
    words, lottery = options.wording["papers"], Lottery(problem, arguments.seed)
    roster = (
        _anonymous(arguments.count, words["paper"])
        if arguments.students is None
        else read_roster(arguments.students)
    )
    people = roster.people
    variants = [lottery.draw(one.identifier) for one in people]
    problems = [variant.problem for variant in variants]
    for warning in roster.warnings:
        print(f"rdm: {arguments.students}: {sentence(warning, options.lang)}", file=sys.stderr)

    def document(path: Path, layout: str, solved: Sequence[Solution | Problem]) -> bytes:
        items: list[Item] = []
        for one, solution in zip(people, solved, strict=True):
            label = one.label if arguments.students else f"{words['paper']} {one.label}"
            title = words[layout] if arguments.title is None else arguments.title
            items += [
                Front(title, arguments.institution, arguments.date, as_plain(label)),
                Worked(solution, layout),
            ]
        with Progress(layout, len(people)) as progress:
            return lay_out(
                items, path.suffix.lower(), options, arguments.engine, lambda *_: progress.advance()
            )

    cohort, ranks = Cohort(problems), range(len(people))
    statements = _each(people, map(cohort.statement, ranks), "papers")
    found = _each(people, in_order(partial(results, cohort), len(people)), "results")
    identities = [["".join(one.row.cells[rank : rank + 1]) for rank in roster.identity] for one in people]
    contents = {
        output: document(output, "statements", statements),
        table: record(
            [roster.header[rank] for rank in roster.identity],
            list(zip(identities, variants, found, strict=True)),
        ),
    }
    if worked:
        contents[worked] = document(worked, "solutions", problems)
    _keep_earlier(table, contents[table], options.lang)
    for path, content in contents.items():
        write_whole(path, content)
    print(words["done"].format(count=len(people), distinct=len(set(problems)), papers=output, table=table))
    return 0


def _keep_earlier(table: Path, content: bytes, lang: str) -> None:
    """It is the only key to papers that may have been handed out."""
    try:
        earlier = table.read_bytes()
    except FileNotFoundError:
        return
    except OSError as error:
        raise bad_input("cannot-be-written", str(table), reason=error.strerror) from None
    if earlier != content:
        write_whole(kept := name_to_keep(table), earlier)
        print(f"rdm: {Phrase('earlier-table-kept', kept=kept).worded(lang)}", file=sys.stderr)


def _anonymous(count: int, header: str) -> Roster:
    return Roster([header], [person(["ID"], Row(int(number), [number])) for number in numbered(count)])


def _each(people: list[Person], solved: Iterable[Solved], what: str) -> list[Solved]:
    """A refusal names the student whose values it is about."""
    found: list[Solved] = []
    with Progress(what, len(people)) as progress:
        try:
            for solution in solved:
                found.append(solution)
                progress.advance()
        except RdmError as error:
            error.student = people[len(found)].label
            raise
    return found
