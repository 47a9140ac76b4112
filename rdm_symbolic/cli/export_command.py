"""`rdm export`."""

import sys
from argparse import Namespace
from functools import cache
from pathlib import Path

from rdm_symbolic.cli.output import write_whole
from rdm_symbolic.cli.progress import Progress
from rdm_symbolic.errors import InputError, unknown
from rdm_symbolic.export.bank import Bank
from rdm_symbolic.model.files import load
from rdm_symbolic.render.options import Options

_USUAL = {".xml": "moodle", ".tex": "amc"}


def run(arguments: Namespace) -> int:
    output = Path(arguments.output)
    if (ending := output.suffix.lower()) not in _USUAL:
        raise unknown("file ending", ending, _USUAL, str(output))
    kind = arguments.format or _USUAL[ending]
    if ending != (wanted := ".tex" if kind == "amc" else ".xml"):
        raise InputError(
            f"the {kind} format is written as {wanted}", f"end the name in {wanted}", str(output)
        )
    if not output.absolute().parent.is_dir():
        raise InputError("its folder does not exist", "create the folder first", str(output))
    problems = [load(name) for name in arguments.problems]
    varied = [problem for problem in problems if problem.tables.get("variants")]
    if arguments.count is not None and not varied:
        raise InputError(
            "no value varies", "add a [variants] table to a problem, or leave out --count", "--count"
        )
    options = cache(
        lambda lang: Options.checked(arguments.lang or lang, arguments.detail, arguments.templates)
    )
    bank, notes = Bank(kind, arguments.tolerance, options), dict[tuple[str, str], str]()
    with Progress("problems", len(problems) + len(varied) * ((arguments.count or 1) - 1)) as progress:
        for problem in problems:
            for exercise in bank.add(problem, arguments.count, arguments.seed):
                notes |= {(problem.source, key): why for key, why in exercise.left_out.items()}
                progress.advance()
    write_whole(output, bank.content())
    for (source, key), why in notes.items():
        print(f"rdm: {source}: {key} is left out: {why}", file=sys.stderr)
    return 0
