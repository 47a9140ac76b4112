"""`rdm verify`."""

import os
from argparse import Namespace
from collections.abc import Callable
from functools import partial

from rdm_symbolic.cli import complain
from rdm_symbolic.cli.complaints import language
from rdm_symbolic.cli.problems import solved
from rdm_symbolic.errors import RdmError
from rdm_symbolic.handouts.contents import Theory, Worked
from rdm_symbolic.handouts.sources import gather, is_collection
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.verification.report import Report, check, verify_theory


def run(arguments: Namespace) -> int:
    """One bad file does not stop the others; the status is the worst met."""
    status, done = 0, set()
    for source in arguments.problems:
        try:
            checks = _checks(source, arguments)
        except RdmError as error:
            status, checks = max(status, complain(error, arguments)), {}
        for name, verify in checks.items():
            if os.path.realpath(name) not in done:  # a glob over a chapter brings its outline in too
                done.add(os.path.realpath(name))
                try:
                    status = max(status, _print(name, verify(), language(arguments)))
                except RdmError as error:
                    status = max(status, complain(error, arguments))
    return status


def _checks(source: str, arguments: Namespace) -> dict[str, Callable[[], Report]]:
    """By the name to print: a problem, or each problem and derivation of a folder or an outline."""
    checks: dict[str, Callable[[], Report]] = {}
    for item in gather([source], "en", "solutions") if is_collection(source) else [Worked(source)]:
        if isinstance(item, Theory):
            checks[f"derivation {item.name}"] = partial(verify_theory, item.name)
        elif isinstance(item, Worked) and isinstance(item.source, str):
            checks[item.source] = partial(_verify_file, item.source, arguments)
    return checks


def _verify_file(name: str, arguments: Namespace) -> Report:
    return check(solved(name, arguments))


def _print(name: str, report: Report, lang: str) -> int:
    counts = [Phrase("verify.lines", checked=report.lines, stated=report.stated)]
    if report.premises is not None:
        counts.append(Phrase("verify.premises", count=report.premises))
    else:
        done, left = len(report.cross_checked), report.unchecked
        counts.append(
            Phrase("verify.some" if left else "verify.all", done=done, count=done + len(left), left=left)
        )
        counts.append(Phrase("verify.expected", count=report.expected))
        counts += [Phrase("verify.methods", methods=report.methods)] if report.methods else []
    print(
        Phrase("verify.wrong" if report.faults else "verify.ok", name=name, counts=counts).worded(lang),
        flush=True,
    )
    for fault in report.found:
        print(f"  {fault.worded(lang)}")
    return int(bool(report.faults))
