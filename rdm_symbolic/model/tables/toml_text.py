"""From the text of a file to its TOML tables, forgiving what a word processor does and explaining the rest."""

import re
import tomllib
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from rdm_symbolic.errors import InputError, bad_input
from rdm_symbolic.phrases import Phrase

_TOKEN = re.compile(
    r"""(?P<comment>\#.*)
    |(?P<primed>(?<![\w'"])(?:[A-Za-z]\d*['’′]*)?[A-Za-z]\d*['’′]+(?:[A-Za-z]\d*)?(?=[^\S\n]*=))
    |(?P<literal>'''(?s:.*?)'{3,5}|'[^'\n]*')
    |(?P<basic>\"\"\"(?s:\\.|[^\\])*?"{3,5}|"(?:\\.|[^"\\\n])*")
    |(?:["“”„«](?P<double>[^"\n]*?)["“”»]|['‘’](?P<single>[^\n]*?)['‘’])(?=[^\S\n]*(?:[,=\]}\#]|$))
    |(?P<key>(?<![\w-])(?=[\w-]*[^\W\x00-\x7f])[\w-]++(?=[^\S\n]*(?:=|\.\w|\]\]?[^\S\n]*(?:\#|$))))
    |(?P<space>[\u00a0\u2007\u2009\u202f])
    |(?P<minus>[−–])""",
    re.VERBOSE | re.MULTILINE,
)
# TOML reads \theta as a tab and "heta". Within maths that is never meant; outside, only \n and \t may be.
_SWALLOWED = re.compile(r"\\\\|(\\[bfrtn][A-Za-z]+)")
_ITEM = re.compile(
    r"""("[^"]*"|(?:=|\[|,(?![^,=\]]*=))\s*)  # a string, or what comes before a value
    ((?<!")[^\s,=\[\]{}"](?:[^,=\[\]{}"]|,(?=\d))*?(?=\s*(?:[\]}]|,(?!\d)))|)""",
    re.VERBOSE,
)
_MATHS = re.compile(r"\$[^$]+\$")


def tables_of(text: str) -> dict[str, Any]:
    text = _TOKEN.sub(_plain, re.sub("\r\n?", "\n", text.removeprefix("\ufeff")))
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise _syntax_error(str(error), text) from None


def _plain(token: re.Match[str]) -> str:
    """Only what stands outside strings and comments changes, and there TOML would refuse it."""
    kind = token.lastgroup or ""
    if kind == "basic":
        _refuse_swallowed_commands(token)
    if kind in ("key", "primed"):  # TOML's bare keys have neither accents nor primes
        return '"' + re.sub("[’′]", "'", token[0]) + '"'
    if kind in ("double", "single"):
        return '"' + token[kind].strip().replace("\\", "\\\\").replace('"', '\\"') + '"'
    return {"space": " ", "minus": "-"}.get(kind, token[0])


def _refuse_swallowed_commands(token: re.Match[str]) -> None:
    maths = [found.span() for found in _MATHS.finditer(token[0])]
    for found in _SWALLOWED.finditer(token[0]):
        if found[1] and (found[1][1] in "bf" or any(start < found.start() < end for start, end in maths)):
            line = token.string.count("\n", 0, token.start() + found.start()) + 1
            raise bad_input("between-double-quotes-toml", Phrase("line", number=line), found=found[1])


def _syntax_error(message: str, text: str) -> InputError:
    where = re.search(r" \(at line (\d+), column (\d+)\)", message)
    lines = text.split("\n")
    number = int(where[1]) if where else len(text.rstrip().split("\n"))
    line = lines[number - 1].strip()
    mended = _with_quotes(line.partition("#")[0].strip())
    if "overwrite" in message or "twice" in message:
        mend = Phrase("toml.repeated")
    elif "\\" in line:
        mend = Phrase("toml.backslash")
    elif mended:
        mend = Phrase("toml.quote", mended=mended)
    else:
        mend = Phrase("toml.check")
    cause = message[: where.start()] if where else message
    return InputError(
        Phrase("toml.invalid", cause=cause, line=line[:80]), mend, Phrase("line", number=number)
    )


def _with_quotes(line: str) -> str | None:
    """The line with its bare formulas and decimal commas quoted, if that makes it TOML."""

    def quoted(found: re.Match[str]) -> str:
        bare = found[2]
        return found[1] + (bare if not bare or _is_toml(f"a = {bare}") else f'"{bare.strip()}"')

    key, _, value = line.partition("=")
    is_nested = set(value) & set("\"'[{")
    mended = _ITEM.sub(quoted, line[:200]) if is_nested else f'{key.strip()} = "{value.strip()}"'
    return mended if value.strip() and _is_toml(mended) else None


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def refuse_late_keys(text: str, is_top_level: Callable[[str], bool]) -> None:
    """TOML gives a key to the table above it, where a top-level one is lost."""
    table = ""
    bare = _TOKEN.sub(
        lambda token: token["key"] or " " + "\n" * token[0].count("\n"), re.sub("\r\n?", "\n", text)
    )
    for number, line in enumerate(bare.split("\n"), 1):
        if header := re.fullmatch(r"\s*\[\[?\s*([^\W\d][\w.]*)\s*\]\]?\s*", line):
            table = header[1]
        elif table and is_top_level(key := line.partition("=")[0].strip()):
            raise bad_input("stands-after-toml-puts", Phrase("line", number=number), key=key, table=table)
