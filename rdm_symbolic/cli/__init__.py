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

from rdm_symbolic.cli.arguments import command_line
from rdm_symbolic.cli.complaints import language, language_of, warn
from rdm_symbolic.cli.french import argparse_in_french
from rdm_symbolic.cli.terminal import spell_what_cannot_be_shown
from rdm_symbolic.errors import RdmError, beyond_limit, gathered_warnings


def _shielded(argv: Sequence[str]) -> list[str]:
    """An answer such as -PL^3/3EI is no option: a space in front tells argparse so."""
    if list(argv[:1]) != ["check"]:
        return list(argv)
    is_help = len(argv) < 4
    return [
        f" {word}" if re.match(r"-(?!-[a-z]|-?$)", word) and not (is_help and word == "-h") else word
        for word in argv
    ]


def _parsed(words: list[str]) -> argparse.Namespace:
    chosen = re.search(r"(?:^| )--lang[ =](fr|en)\b", " ".join(words))
    if (chosen[1] if chosen else language_of(words[1:])) == "en":
        return command_line("en").parse_args(words)
    with argparse_in_french():
        return command_line("fr").parse_args(words)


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
    arguments = _parsed(_shielded(sys.argv[1:] if argv is None else argv))
    try:
        with gathered_warnings() as warnings:
            status = int(_imported(arguments.command).run(arguments))
        warn(warnings, language(arguments))
        return status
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
    print(f"rdm: {error.worded(language(arguments))}", file=sys.stderr)
    return error.exit_status
