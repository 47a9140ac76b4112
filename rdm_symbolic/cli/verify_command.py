"""`rdm verify`."""

import os
from argparse import Namespace
from collections.abc import Callable
from functools import partial

from rdm_symbolic.cli import complain
from rdm_symbolic.cli.complaints import warn
from rdm_symbolic.errors import RdmError
from rdm_symbolic.handouts.contents import Theory, Worked
from rdm_symbolic.handouts.sources import gather, is_collection
from rdm_symbolic.model.files import load
from rdm_symbolic.verification.report import Report, verify, verify_theory


def run(arguments: Namespace) -> int:
    """One bad file does not stop the others; the status is the worst met."""
    status, done = 0, set()
    for source in arguments.problems:
        try:
            checks = _checks(source)
        except RdmError as error:
            status, checks = max(status, complain(error, arguments)), {}
        for name, check in checks.items():
            if os.path.realpath(name) not in done:  # a glob over a chapter brings its outline in too
                done.add(os.path.realpath(name))
                try:
                    status = max(status, _print(name, check()))
                except RdmError as error:
                    status = max(status, complain(error, arguments))
    return status


def _checks(source: str) -> dict[str, Callable[[], Report]]:
    """By the name to print: a problem, or each problem and derivation of a folder or an outline."""
    checks: dict[str, Callable[[], Report]] = {}
    for item in gather([source], "en", "solutions") if is_collection(source) else [Worked(source)]:
        if isinstance(item, Theory):
            checks[f"derivation {item.name}"] = partial(verify_theory, item.name)
        elif isinstance(item, Worked) and isinstance(item.source, str):
            checks[item.source] = partial(_verify_file, item.source)
    return checks


def _verify_file(name: str) -> Report:
    problem = load(name)
    warn(problem.warnings, problem.lang)
    return verify(problem)


def _print(name: str, report: Report) -> int:
    counts = [f"{report.lines} lines checked", f"{report.stated} only stated"]
    if report.premises is not None:
        counts.append(f"premises: {report.premises}")
    else:
        results = len(report.cross_checked) + len(report.unchecked)
        left = f" but not {'; '.join(report.unchecked)}" if report.unchecked else ""
        counts.append(f"{len(report.cross_checked)} of {results} results cross-checked{left}")
        counts.append(f"{report.expected} expected values")
        counts += [f"methods: {', '.join(report.methods)}"] if report.methods else []
    print(f"{'WRONG' if report.faults else 'ok'}  {name}  ({', '.join(counts)})", flush=True)
    for fault in report.faults:
        print(f"  {fault}")
    return int(bool(report.faults))
