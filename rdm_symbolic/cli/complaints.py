"""The language of refusals, warnings and help."""

import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from rdm_symbolic.cli.destination import inputs_of
from rdm_symbolic.errors import RdmError
from rdm_symbolic.phrases import Phrase

_ENGLISH = re.compile(r"""(?im)^\W*lang(?:ue)?\s*=\W*(en|english|anglais)\b""")


def language(arguments: Namespace) -> str:
    return str(getattr(arguments, "lang", None) or language_of(inputs_of(arguments)[:1]))


def language_of(names: Iterable[str]) -> str:
    """That of the first file among them, looked for in its text since it may not be readable; else the system's."""
    for path in map(Path, names):
        with suppress(OSError, ValueError):
            if path.is_file():
                with path.open("rb") as file:
                    head = file.read(100_000).replace(b"\0", b"").decode("ascii", "ignore")
                return "en" if _ENGLISH.search(head) else "fr"
    locale = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
    return "en" if locale.startswith("en") else "fr"


def warn(warnings: Iterable[RdmError], lang: str) -> None:
    for warning in warnings:
        print(f"rdm: {Phrase('warning', text=warning.worded(lang)).worded(lang)}", file=sys.stderr)
