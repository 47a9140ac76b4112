"""The language of refusals and warnings."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from rdm_symbolic.errors import RdmError
from rdm_symbolic.phrases import Phrase

_ENGLISH = re.compile(r"""(?im)^\W*lang\s*=\W*(en|english|anglais)\b""")


def language(arguments: Namespace) -> str:
    """`--lang`, or else that of the first file named, which is looked for in its text since it may not be readable."""
    if chosen := getattr(arguments, "lang", None):
        return str(chosen)
    named = [
        vars(arguments).get("problem"),
        *vars(arguments).get("problems", ()),
        *vars(arguments).get("sources", ()),
    ]
    path = Path(next(filter(None, named), ""))
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(100_000).replace(b"\0", b"").decode("ascii", "ignore")
            return "en" if _ENGLISH.search(head) else "fr"
    return "fr"


def warn(warnings: Iterable[RdmError], lang: str) -> None:
    for warning in warnings:
        print(f"rdm: {Phrase('warning', text=warning.worded(lang)).worded(lang)}", file=sys.stderr)
