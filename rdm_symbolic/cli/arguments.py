"""The commands and their flags. `say` gives each text in the user's language."""

import argparse
from collections.abc import Callable

from rdm_symbolic.cli.french import in_french

Say = Callable[[str], str]


def command_line(lang: str = "fr") -> argparse.ArgumentParser:
    say: Say = in_french if lang == "fr" else str
    parser = argparse.ArgumentParser(
        prog="rdm",
        description=say("Worked solutions in strength of materials, derived symbolically."),
        epilog=say(
            "Exit status: 0 done, 1 an answer or a verification is wrong, 2 bad input, 3 beyond a limit."
        ),
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(dest="command", metavar=say("COMMAND"), required=True)

    solve = commands.add_parser(
        "solve", help=say("write the worked solution of a problem"), allow_abbrev=False
    )
    solve.add_argument(
        "problem", metavar=say("PROBLEM"), help=say("a problem file, or the name of a bundled problem")
    )
    solve.add_argument(
        "-o", "--output", metavar=say("FILE"), help=say("ends in .pdf, .tex, .html, .md, .txt or .json")
    )
    solve.add_argument(
        "--lang", choices=("fr", "en"), help=say("the language of the document (default: the file's)")
    )
    solve.add_argument("--method", metavar="M", help=say("the method for every question to which it applies"))
    solve.add_argument(
        "--detail", choices=("full", "brief"), help=say("how much working to show, in the terminal too")
    )
    solve.add_argument(
        "--time-limit", type=float, metavar="S", help=say("seconds of processor time (default: 60)")
    )
    solve.add_argument("--json", action="store_true", help=say("print the results as JSON"))
    solve.add_argument(
        "--fragment", action="store_true", help=say("the body alone of a .tex or .html document")
    )
    solve.add_argument(
        "--templates", metavar=say("DIR"), help=say("a folder whose templates replace the bundled ones")
    )
    solve.add_argument(
        "--engine", choices=("auto", "latex", "typst"), default="auto", help=say("what makes the PDF")
    )

    verify = commands.add_parser("verify", help=say("check every step, every method and [expected]"))
    verify.add_argument(
        "problems",
        metavar=say("PROBLEM"),
        nargs="+",
        help=say("a problem, a folder, an outline, a chapter or course"),
    )
    verify.add_argument(
        "--lang", choices=("fr", "en"), help=say("the language of the report (default: the file's)")
    )

    _add_check(
        commands.add_parser("check", help=say("judge one answer, or a working"), allow_abbrev=False), say
    )
    _add_grade(commands.add_parser("grade", help=say("mark a class"), allow_abbrev=False), say)

    _add_handout(
        commands.add_parser(
            "handout", help=say("lay out a sheet, its key or the course"), allow_abbrev=False
        ),
        say,
    )
    _add_variants(
        commands.add_parser("variants", help=say("write a paper for each student"), allow_abbrev=False), say
    )
    _add_export(
        commands.add_parser("export", help=say("write a bank for Moodle, STACK or AMC"), allow_abbrev=False),
        say,
    )

    commands.add_parser("list", help=say("list the bundled problems"))

    new = commands.add_parser("new", help=say("write a commented starter file"))
    new.add_argument(
        "file", metavar=say("FILE"), nargs="?", help=say("where to write it (default: the terminal)")
    )
    new.add_argument("-o", "--output", metavar=say("FILE"), help=say("the same as FILE"))
    new.add_argument(
        "--lang", choices=("fr", "en"), default=lang, help=say("the language of its keys and comments")
    )
    return parser


def _add_check(check: argparse.ArgumentParser, say: Say) -> None:
    check.add_argument("problem", metavar=say("PROBLEM"))
    check.add_argument("quantity", metavar=say("QUANTITY"), help=say('such as "v(B)"'))
    check.add_argument(
        "answer", metavar=say("ANSWER"), help=say("as the student wrote it; - reads standard input")
    )
    check.add_argument("--json", action="store_true", help=say("print the verdict as JSON"))
    check.add_argument(
        "--earlier",
        nargs=2,
        action="append",
        default=[],
        metavar=(say("QUANTITY"), say("ANSWER")),
        help=say("an earlier answer of the same student, for follow-through (repeatable)"),
    )
    _add_rules(check, say)


def _add_grade(grade: argparse.ArgumentParser, say: Say) -> None:
    grade.add_argument("problem", metavar=say("PROBLEM"))
    grade.add_argument(
        "sheet", metavar=say("SHEET"), help=say("CSV, XLSX or ODS, or Moodle's export of the responses")
    )
    grade.add_argument(
        "-o", "--output", metavar=say("MARKS"), required=True, help=say("ends in .csv or .xlsx")
    )
    grade.add_argument(
        "--values", metavar=say("TABLE"), help=say("each student's values, as `rdm variants` wrote them")
    )
    grade.add_argument("--feedback", metavar=say("DIR"), help=say("write a sheet for each student there"))
    grade.add_argument(
        "--summary", metavar=say("FILE"), help=say("also write the class summary, as .html or .txt")
    )
    grade.add_argument(
        "--credit",
        action="append",
        default=[],
        metavar=say("CAUSE=SHARE"),
        help=say("partial credit, such as sign=0.5 or follow-through=1 (repeatable; default: none)"),
    )
    _add_rules(grade, say)


def _add_handout(handout: argparse.ArgumentParser, say: Say) -> None:
    handout.add_argument(
        "sources",
        metavar=say("SOURCE"),
        nargs="+",
        help=say("a problem, a folder, an outline, a bundled chapter, or course"),
    )
    handout.add_argument(
        "-o", "--output", metavar=say("FILE"), required=True, help=say("ends in .pdf, .tex, .html or .md")
    )
    layouts = handout.add_mutually_exclusive_group()
    for name, meaning in (
        ("statements", "an exercise sheet, with the marks"),
        ("answers", "the results alone"),
        ("solutions", "the worked solutions (the default, unless an outline chooses)"),
        ("formulary", "for each load case a sketch, the results and the diagrams"),
    ):
        layouts.add_argument(f"--{name}", dest="layout", action="store_const", const=name, help=say(meaning))
    for name in ("title", "institution", "date"):
        handout.add_argument(f"--{name}", metavar=say("TEXT"), help=say("for the head of the document"))
    handout.add_argument("--lang", choices=("fr", "en"), help=say("default: that of the first source"))
    handout.add_argument(
        "--detail", choices=("full", "brief"), default="full", help=say("how much working to show")
    )
    handout.add_argument(
        "--templates", metavar=say("DIR"), help=say("a folder whose templates replace the bundled ones")
    )
    handout.add_argument(
        "--engine", choices=("auto", "latex", "typst"), default="auto", help=say("what makes the PDF")
    )
    handout.add_argument(
        "--jobs", type=int, metavar="N", help=say("how many processes (default: one for each core)")
    )


def _add_variants(variants: argparse.ArgumentParser, say: Say) -> None:
    variants.add_argument(
        "problem", metavar=say("PROBLEM"), help=say("a problem file with a [variants] table")
    )
    variants.add_argument(
        "students", metavar=say("CLASS"), nargs="?", help=say("the class list, as CSV, XLSX or ODS")
    )
    variants.add_argument(
        "-o", "--output", metavar=say("FILE"), required=True, help=say("ends in .pdf, .tex, .html or .md")
    )
    variants.add_argument(
        "--count", metavar="N", type=int, help=say("numbered papers, instead of a class list")
    )
    variants.add_argument(
        "--solutions", metavar=say("FILE"), help=say("also write each student's worked solution")
    )
    variants.add_argument("--title", help=say("the heading of each paper"))
    variants.add_argument("--institution", default="")
    variants.add_argument("--date", default="")
    variants.add_argument(
        "--engine", choices=("auto", "latex", "typst"), default="auto", help=say("what makes the PDF")
    )
    _add_drawing(variants, say)


def _add_export(export: argparse.ArgumentParser, say: Say) -> None:
    export.add_argument("problems", metavar=say("PROBLEM"), nargs="+")
    export.add_argument(
        "-o", "--output", metavar=say("FILE"), required=True, help=say("ends in .xml, or in .tex for AMC")
    )
    export.add_argument(
        "--format",
        choices=("moodle", "moodle-numerical", "stack", "amc"),
        help=say("moodle is one cloze question a problem (default: moodle for .xml, amc for .tex)"),
    )
    export.add_argument(
        "--tolerance", type=share, default=0.01, help=say("for numbers: 0.02 or 2%% (default: 1%%)")
    )
    export.add_argument(
        "--count", metavar="N", type=int, help=say("versions to draw of a problem with [variants]")
    )
    _add_drawing(export, say)


def _add_drawing(command: argparse.ArgumentParser, say: Say) -> None:
    command.add_argument(
        "--seed", default="0", help=say("any text; another seed draws other values (default: 0)")
    )
    command.add_argument("--lang", choices=("fr", "en"), help=say("the language (default: the file's)"))
    command.add_argument(
        "--detail", choices=("full", "brief"), default="full", help=say("how much working to show")
    )
    command.add_argument(
        "--templates", metavar=say("DIR"), help=say("a folder whose templates replace the bundled ones")
    )


def _add_rules(command: argparse.ArgumentParser, say: Say) -> None:
    command.add_argument(
        "--tolerance",
        type=share,
        default=0.01,
        help=say("for decimals and measures: 0.02 or 2%% (default: 1%%)"),
    )
    command.add_argument(
        "--form", choices=("any", "formula", "value"), help=say("accept only that form of answer")
    )
    command.add_argument(
        "--either-sign",
        choices=("T", "M"),
        action="append",
        default=[],
        help=say("accept the opposite sign convention for shear forces or for bending moments (repeatable)"),
    )
    command.add_argument(
        "--lang", choices=("fr", "en"), help=say("the language of the comments (default: the file's)")
    )


def share(text: str) -> float:
    return float(text.replace(",", ".").rstrip("% ")) / (100 if "%" in text else 1)
