"""`rdm verify`."""

from argparse import Namespace
from pathlib import Path

from rdm_symbolic.cli import complain
from rdm_symbolic.errors import RdmError
from rdm_symbolic.model.files import load
from rdm_symbolic.resources import OUTLINE
from rdm_symbolic.verification import verify


def run(arguments: Namespace) -> int:
    """One bad file does not stop the others; the status is the worst met."""
    status = 0
    for name in arguments.problems:
        if Path(name).name == OUTLINE:  # a glob over a chapter brings it in
            print(f"skipped  {name}  (an outline)")
            continue
        try:
            report = verify(load(name))
        except RdmError as error:
            status = max(status, complain(error, arguments))
            continue
        counts = f"{report.lines} lines checked, {report.expected} expected values, methods: {', '.join(report.methods)}"
        print(f"{'WRONG' if report.faults else 'ok'}  {name}  ({counts})")
        for fault in report.faults:
            print(f"  {fault}")
        status = max(status, int(bool(report.faults)))
    return status
