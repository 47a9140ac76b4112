"""`rdm check`."""

import json
import sys
from argparse import Namespace

from rdm_symbolic.algebra.parsing.grammar import LONGEST_TEXT
from rdm_symbolic.cli.problems import solved
from rdm_symbolic.errors import located
from rdm_symbolic.grading.checking import check
from rdm_symbolic.grading.class_files.columns import asked_as
from rdm_symbolic.solution import Result


def run(arguments: Namespace) -> int:
    solution = solved(arguments.problem, arguments)

    def result(quantity: str) -> Result:
        with located(file=solution.problem.source):
            return solution[asked_as(solution, quantity.strip())]

    answer = arguments.answer
    if answer == "-":
        answer = sys.stdin.buffer.read(8 * LONGEST_TEXT).decode("utf-8-sig", "replace")
    verdict = check(
        result(arguments.quantity),
        answer.removeprefix(" ").encode(errors="replace").decode(),
        tolerance=arguments.tolerance,
        form=arguments.form,
        either_sign=arguments.either_sign,
        earlier=[(result(quantity), text) for quantity, text in arguments.earlier],
        lang=arguments.lang,
    )
    print(json.dumps(verdict.to_dict()) if arguments.json else verdict)
    return 0 if verdict else 1
