"""The `rdm` command. Each subcommand imports what it needs, so that `--help` is quick."""

import argparse
import atexit
import gc
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from rdm_symbolic.cli.terminal import spell_what_cannot_be_shown
from rdm_symbolic.errors import RdmError, beyond_limit


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rdm",
        description="Worked solutions in strength of materials, derived symbolically.",
        epilog="Exit status: 0 done, 1 an answer or a verification is wrong, 2 bad input, 3 beyond a limit.",
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    solve = commands.add_parser("solve", help="write the worked solution of a problem", allow_abbrev=False)
    solve.add_argument("problem", metavar="PROBLEM", help="a problem file, or the name of a bundled problem")
    solve.add_argument("-o", "--output", metavar="FILE", help="ends in .pdf, .tex, .html, .md, .txt or .json")
    solve.add_argument(
        "--lang", choices=("fr", "en"), help="the language of the document (default: the file's)"
    )
    solve.add_argument("--method", metavar="M", help="the method for every question to which it applies")
    solve.add_argument(
        "--detail", choices=("full", "brief"), help="how much working to show, in the terminal too"
    )
    solve.add_argument(
        "--time-limit", type=float, metavar="S", help="seconds of processor time (default: 60)"
    )
    solve.add_argument("--json", action="store_true", help="print the results as JSON")
    solve.add_argument("--fragment", action="store_true", help="the body alone of a .tex or .html document")
    solve.add_argument("--templates", metavar="DIR", help="a folder whose templates replace the bundled ones")
    solve.add_argument(
        "--engine", choices=("auto", "latex", "typst"), default="auto", help="what makes the PDF"
    )

    verify = commands.add_parser("verify", help="check every step, every method and [expected]")
    verify.add_argument(
        "problems", metavar="PROBLEM", nargs="+", help="a problem, a folder, an outline, a chapter or course"
    )
    verify.add_argument("--lang", choices=("fr", "en"), help="the language of refusals (default: the file's)")

    _add_check(commands.add_parser("check", help="judge one answer, or a working", allow_abbrev=False))
    _add_grade(commands.add_parser("grade", help="mark a class", allow_abbrev=False))

    _add_handout(
        commands.add_parser("handout", help="lay out a sheet, its key or the course", allow_abbrev=False)
    )
    _add_variants(commands.add_parser("variants", help="write a paper for each student", allow_abbrev=False))
    _add_export(
        commands.add_parser("export", help="write a bank for Moodle, STACK or AMC", allow_abbrev=False)
    )

    commands.add_parser("list", help="list the bundled problems")

    new = commands.add_parser("new", help="write a commented starter file")
    new.add_argument("file", metavar="FILE", nargs="?", help="where to write it (default: the terminal)")
    new.add_argument("-o", "--output", metavar="FILE", help="the same as FILE")
    new.add_argument("--lang", choices=("fr", "en"), default="fr", help="the language of its comments")
    return parser


def _add_check(check: argparse.ArgumentParser) -> None:
    check.add_argument("problem", metavar="PROBLEM")
    check.add_argument("quantity", metavar="QUANTITY", help='such as "v(B)"')
    check.add_argument("answer", metavar="ANSWER", help="as the student wrote it; - reads standard input")
    check.add_argument("--json", action="store_true", help="print the verdict as JSON")
    check.add_argument(
        "--earlier",
        nargs=2,
        action="append",
        default=[],
        metavar=("QUANTITY", "ANSWER"),
        help="an earlier answer of the same student, for follow-through (repeatable)",
    )
    _add_rules(check)


def _add_grade(grade: argparse.ArgumentParser) -> None:
    grade.add_argument("problem", metavar="PROBLEM")
    grade.add_argument("sheet", metavar="SHEET", help="CSV, XLSX or ODS, or Moodle's export of the responses")
    grade.add_argument("-o", "--output", metavar="MARKS", required=True, help="ends in .csv or .xlsx")
    grade.add_argument(
        "--values", metavar="TABLE", help="each student's values, as `rdm variants` wrote them"
    )
    grade.add_argument("--feedback", metavar="DIR", help="write a sheet for each student there")
    grade.add_argument("--summary", metavar="FILE", help="also write the class summary, as .html or .txt")
    grade.add_argument(
        "--credit",
        action="append",
        default=[],
        metavar="CAUSE=SHARE",
        help="partial credit, such as sign=0.5 or follow-through=1 (repeatable; default: none)",
    )
    _add_rules(grade)


def _add_handout(handout: argparse.ArgumentParser) -> None:
    handout.add_argument(
        "sources",
        metavar="SOURCE",
        nargs="+",
        help="a problem, a folder, an outline, a bundled chapter, or course",
    )
    handout.add_argument(
        "-o", "--output", metavar="FILE", required=True, help="ends in .pdf, .tex, .html or .md"
    )
    layouts = handout.add_mutually_exclusive_group()
    for name, meaning in (
        ("statements", "an exercise sheet, with the marks"),
        ("answers", "the results alone"),
        ("solutions", "the worked solutions (the default, unless an outline chooses)"),
        ("formulary", "for each load case a sketch, the results and the diagrams"),
    ):
        layouts.add_argument(f"--{name}", dest="layout", action="store_const", const=name, help=meaning)
    for name in ("title", "institution", "date"):
        handout.add_argument(f"--{name}", metavar="TEXT", help="for the head of the document")
    handout.add_argument("--lang", choices=("fr", "en"), help="default: that of the first source")
    handout.add_argument(
        "--detail", choices=("full", "brief"), default="full", help="how much working to show"
    )
    handout.add_argument(
        "--templates", metavar="DIR", help="a folder whose templates replace the bundled ones"
    )
    handout.add_argument(
        "--engine", choices=("auto", "latex", "typst"), default="auto", help="what makes the PDF"
    )
    handout.add_argument(
        "--jobs", type=int, metavar="N", help="how many processes (default: one for each core)"
    )


def _add_variants(variants: argparse.ArgumentParser) -> None:
    variants.add_argument("problem", metavar="PROBLEM", help="a problem file with a [variants] table")
    variants.add_argument("students", metavar="CLASS", nargs="?", help="the class list, as CSV, XLSX or ODS")
    variants.add_argument(
        "-o", "--output", metavar="FILE", required=True, help="ends in .pdf, .tex, .html or .md"
    )
    variants.add_argument("--count", metavar="N", type=int, help="numbered papers, instead of a class list")
    variants.add_argument("--solutions", metavar="FILE", help="also write each student's worked solution")
    variants.add_argument("--title", help="the heading of each paper")
    variants.add_argument("--institution", default="")
    variants.add_argument("--date", default="")
    variants.add_argument(
        "--engine", choices=("auto", "latex", "typst"), default="auto", help="what makes the PDF"
    )
    _add_drawing(variants)


def _add_export(export: argparse.ArgumentParser) -> None:
    export.add_argument("problems", metavar="PROBLEM", nargs="+")
    export.add_argument(
        "-o", "--output", metavar="FILE", required=True, help="ends in .xml, or in .tex for AMC"
    )
    export.add_argument(
        "--format",
        choices=("moodle", "moodle-numerical", "stack", "amc"),
        help="moodle is one cloze question a problem (default: moodle for .xml, amc for .tex)",
    )
    export.add_argument(
        "--tolerance", type=share, default=0.01, help="for numbers: 0.02 or 2%% (default: 1%%)"
    )
    export.add_argument(
        "--count", metavar="N", type=int, help="versions to draw of a problem with [variants]"
    )
    _add_drawing(export)


def _add_drawing(command: argparse.ArgumentParser) -> None:
    command.add_argument("--seed", default="0", help="any text; another seed draws other values (default: 0)")
    command.add_argument("--lang", choices=("fr", "en"), help="the language (default: the file's)")
    command.add_argument(
        "--detail", choices=("full", "brief"), default="full", help="how much working to show"
    )
    command.add_argument(
        "--templates", metavar="DIR", help="a folder whose templates replace the bundled ones"
    )


def _add_rules(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--tolerance", type=share, default=0.01, help="for decimals and measures: 0.02 or 2%% (default: 1%%)"
    )
    command.add_argument(
        "--form", choices=("any", "formula", "value"), help="accept only that form of answer"
    )
    command.add_argument(
        "--either-sign",
        choices=("T", "M"),
        action="append",
        default=[],
        help="accept the opposite sign convention for shear forces or for bending moments (repeatable)",
    )
    command.add_argument(
        "--lang", choices=("fr", "en"), help="the language of the comments (default: the file's)"
    )


def share(text: str) -> float:
    return float(text.replace(",", ".").rstrip("% ")) / (100 if "%" in text else 1)


def _shielded(argv: Sequence[str]) -> list[str]:
    """An answer such as -PL^3/3EI is no option: a space in front tells argparse so."""
    if list(argv[:1]) != ["check"]:
        return list(argv)
    is_help = len(argv) < 4
    return [
        f" {word}" if re.match(r"-(?!-[a-z]|-?$)", word) and not (is_help and word == "-h") else word
        for word in argv
    ]


def _imported(command: str) -> ModuleType:
    """What imports build lasts as long as the process: searching it for garbage would take a fifth of a short run."""
    name = f"{__name__}.{command}_command"
    if name in sys.modules or not gc.isenabled():
        return import_module(name)
    atexit.register(gc.freeze)  # nor is it worth searching at the end
    gc.disable()
    try:
        return import_module(name)
    finally:
        gc.freeze()
        gc.enable()


def main(argv: Sequence[str] | None = None) -> int:
    spell_what_cannot_be_shown()
    arguments = _parser().parse_args(_shielded(sys.argv[1:] if argv is None else argv))
    try:
        return int(_imported(arguments.command).run(arguments))
    except RdmError as error:
        return complain(error, arguments)
    except (RecursionError, MemoryError):
        return complain(beyond_limit("formulas-grow-too-large"), arguments)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        return complain(
            beyond_limit("our-own-fault", kind=type(error).__name__, detail=str(error)[:200]), arguments
        )


def complain(error: RdmError, arguments: argparse.Namespace) -> int:
    from rdm_symbolic.cli.complaints import language

    print(f"rdm: {error.worded(language(arguments))}", file=sys.stderr)
    return error.exit_status
