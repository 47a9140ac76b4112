"""`rdm export`."""

import sys
from argparse import Namespace
from functools import cache

from rdm_symbolic.cli.complaints import language
from rdm_symbolic.cli.destination import destination
from rdm_symbolic.cli.output import write_whole
from rdm_symbolic.cli.problems import loaded
from rdm_symbolic.cli.progress import Progress
from rdm_symbolic.errors import bad_input
from rdm_symbolic.export.bank import Bank
from rdm_symbolic.handouts.cores import in_order
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.render.options import Options

_USUAL = {".xml": "moodle", ".tex": "amc"}


def run(arguments: Namespace) -> int:
    output = destination(arguments.output, _USUAL, arguments)
    ending = output.suffix.lower()
    kind = arguments.format or _USUAL[ending]
    if ending != (wanted := ".tex" if kind == "amc" else ".xml"):
        raise bad_input("format-written", str(output), kind=kind, wanted=wanted)
    problems = [loaded(name, arguments) for name in arguments.problems]
    varied = [problem for problem in problems if problem.tables.get("variants")]
    if arguments.count is not None and not varied:
        raise bad_input("no-value-varies", "--count")
    options = cache(
        lambda lang: Options.checked(arguments.lang or lang, arguments.detail, arguments.templates)
    )
    bank, written = Bank(kind, arguments.tolerance), []
    for problem in problems:
        bank.add(problem, options(problem.lang), arguments.count, arguments.seed)
    with Progress("problems", len(bank.versions)) as progress:
        for one in in_order(bank.written, len(bank.versions)):
            written.append(one)
            progress.advance()
    write_whole(output, bank.content(written))
    notes = {
        (version.problem.source, key): why
        for version, one in zip(bank.versions, written, strict=True)
        for key, why in one.left_out.items()
    }
    for (source, key), why in notes.items():
        note = Phrase("left-out", source=source, quantity=key, why=why)
        print(f"rdm: {note.worded(language(arguments))}", file=sys.stderr)
    return 0
