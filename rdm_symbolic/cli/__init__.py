"""The `rdm` command. Each subcommand imports what it needs, so that `--help` is quick."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from rdm_symbolic.errors import LimitError, RdmError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rdm",
        description="Worked solutions in strength of materials, derived symbolically.",
        epilog="Exit status: 0 done, 1 a verification failed, 2 bad input, 3 beyond a limit.",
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
    solve.add_argument("--json", action="store_true", help="print the results as JSON")
    solve.add_argument("--fragment", action="store_true", help="the body alone of a .tex or .html document")
    solve.add_argument("--templates", metavar="DIR", help="a folder whose templates replace the bundled ones")
    solve.add_argument(
        "--engine", choices=("auto", "latex", "typst"), default="auto", help="what makes the PDF"
    )

    verify = commands.add_parser("verify", help="check every step, every method and [expected]")
    verify.add_argument("problems", metavar="PROBLEM", nargs="+")

    commands.add_parser("list", help="list the bundled problems")

    new = commands.add_parser("new", help="write a commented starter file")
    new.add_argument("file", metavar="FILE", nargs="?", help="where to write it (default: the terminal)")
    new.add_argument("-o", "--output", metavar="FILE", help="the same as FILE")
    new.add_argument("--lang", choices=("fr", "en"), default="fr", help="the language of its comments")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        return int(import_module(f"{__name__}.{arguments.command}_command").run(arguments))
    except RdmError as error:
        return complain(error)
    except (RecursionError, MemoryError):
        return complain(LimitError("the formulas grow too large", "replace some symbols by numbers"))
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def complain(error: RdmError) -> int:
    print(f"rdm: {error}", file=sys.stderr)
    return error.exit_status
