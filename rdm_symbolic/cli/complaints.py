"""A refusal in the user's language. The code words it in English, and a catalogue keyed by that text gives the French."""

import re
import tomllib
from argparse import Namespace
from contextlib import suppress
from functools import cache
from pathlib import Path

from rdm_symbolic.errors import RdmError
from rdm_symbolic.resources import folder

_ENGLISH = re.compile(r"""(?im)^\W*lang\s*=\W*(en|english|anglais)\b""")
_LONGEST = 3_000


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


def worded(error: RdmError, lang: str) -> str:
    if lang == "en":
        return str(error)
    place = re.sub(r"^line\b", "ligne", error.place)
    head = " : ".join(part for part in (error.file, place, error.quantity, in_french(error.cause)) if part)
    head += f" (avec les valeurs de {error.student})" * bool(error.student)
    own = f"{head}\n  Pour corriger : {in_french(error.mend)}" if error.mend else head
    return "\n".join([own, *(worded(other, lang) for other in error.others)])


class _Filling(str):
    def __format__(self, spec: str) -> str:
        return in_french(self) if spec == "t" else str(self)


def in_french(text: str) -> str:
    """Of the entries that fit, that with the most fixed text. What none fits stays as it is."""
    for english, french in catalogue().items() if len(text) < _LONGEST else ():
        pieces = english.split("{}")
        if all(piece in text for piece in pieces) and (
            found := re.fullmatch("(.*?)".join(map(re.escape, pieces)), text, re.DOTALL)
        ):
            return french.format(*map(_Filling, found.groups()))
    return text


@cache
def catalogue() -> dict[str, str]:
    files = sorted((folder("templates") / "messages").glob("fr*.toml"))
    entries = [entry for file in files for entry in tomllib.loads(file.read_text("utf-8")).items()]
    return dict(sorted(entries, key=lambda entry: -len(entry[0].replace("{}", ""))))
