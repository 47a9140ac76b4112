"""`rdm grade`."""

from argparse import Namespace
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

from rdm_symbolic.cli.arguments import share
from rdm_symbolic.cli.destination import destination, inputs_of, writable
from rdm_symbolic.cli.output import write_whole
from rdm_symbolic.cli.problems import solved
from rdm_symbolic.errors import bad_input
from rdm_symbolic.grading.judging.verdict import words
from rdm_symbolic.grading.marking.feedback import feedback_sheets, summary_page
from rdm_symbolic.grading.marking.marks import Marks, grade
from rdm_symbolic.grading.marking.marks_files import as_csv, as_xlsx
from rdm_symbolic.grading.marking.summary import as_text
from rdm_symbolic.solution import Solution

_WRITERS = {".csv": as_csv, ".xlsx": as_xlsx}


def run(arguments: Namespace) -> int:
    output = destination(arguments.output, _WRITERS, arguments)
    summary = arguments.summary and destination(arguments.summary, (".html", ".txt"), arguments)
    solution = solved(arguments.problem, arguments)
    marks = _with_progress_bar(solution, arguments)
    if arguments.feedback:
        folder = Path(arguments.feedback)
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise bad_input("cannot-folder", str(folder), strerror=error.strerror) from None
        sheets = feedback_sheets(marks, solution)
        for path, page in [(writable(folder / name, inputs_of(arguments)), page) for name, page in sheets]:
            write_whole(path, page.encode())
    write_whole(output, _WRITERS[output.suffix.lower()](marks))
    if summary:
        is_html = summary.suffix.lower() == ".html"
        write_whole(summary, (summary_page(marks, solution) if is_html else as_text(marks) + "\n").encode())
    print(as_text(marks))
    return 0


def _credit(entries: list[str]) -> dict[str, float]:
    credit = {}
    for entry in entries:
        name, _, text = entry.partition("=")
        try:
            credit[name.strip()] = share(text)
        except ValueError:
            raise bad_input("cannot-read", "--credit", entry=entry) from None
    return credit


def _with_progress_bar(solution: Solution, arguments: Namespace) -> Marks:
    """It is drawn by this thread alone, since processes are started meanwhile."""
    lang = arguments.lang or solution.problem.lang
    columns = (TextColumn(words(lang)["progress"]), BarColumn(), MofNCompleteColumn())
    bar = Progress(
        *columns,
        console=Console(stderr=True),
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task = bar.add_task("")

    def advance(done: int, count: int) -> None:
        bar.update(task, completed=done, total=count, refresh=True)
        bar.start()

    try:
        return grade(
            solution,
            arguments.sheet,
            values=arguments.values,
            credit=_credit(arguments.credit),
            tolerance=arguments.tolerance,
            form=arguments.form,
            either_sign=arguments.either_sign,
            lang=lang,
            progress=advance,
        )
    finally:
        if bar.live.is_started:
            bar.stop()
