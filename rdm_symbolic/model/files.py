"""The three ways to a Problem: a file, its text, or Python values."""

import codecs
import os
import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from rdm_symbolic.errors import InputError, LimitError, located, nearest
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.read_problem import read_problem
from rdm_symbolic.resources import bundled_problems

LARGEST_FILE = 1_000_000


def load(path: str | os.PathLike[str]) -> Problem:
    """Read a problem file, or the bundled problem of that name."""
    name = os.fspath(path)
    with located(file=name):
        return _from_text(_decode(_content(name)), name)


def loads(text: str) -> Problem:
    """Read a problem from the text of a problem file."""
    return _from_text(text, "")


def problem(**tables: Any) -> Problem:
    """Build a problem in code. The arguments are the keys and tables of a problem file."""
    return read_problem(tables)


def _content(name: str) -> bytes:
    try:
        with (Path(name) if os.path.lexists(name) else bundled_problems().get(name, Path(name))).open(
            "rb"
        ) as file:
            content = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        guess = nearest(name, bundled_problems()) if not Path(name).suffix else None
        mend = f"did you mean '{guess}'?" if guess else "check the path, or see `rdm list`"
        raise InputError("there is no such file or bundled problem", mend) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", "give a readable problem file") from None
    if len(content) > LARGEST_FILE:
        raise LimitError(f"the file is larger than {LARGEST_FILE} bytes", "give a problem file")
    return content


def _decode(content: bytes) -> str:
    """UTF-16 where a mark says so, else UTF-8, else the Western Windows code page."""
    marked = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if marked else ("utf-8", "cp1252"):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError("this is not text in a known encoding", "save the problem as UTF-8")


def _from_text(text: str, source: str) -> Problem:
    text = re.sub("\r\n?", "\n", text.removeprefix("\ufeff"))
    with located(file=source):
        try:
            raw = tomllib.loads(text, parse_float=Decimal)
        except (ValueError, ArithmeticError, RecursionError) as error:
            raise _syntax_error(str(error), text) from None
    return read_problem(raw, source)


def _syntax_error(message: str, text: str) -> InputError:
    where = re.search(r" \(at line (\d+), column \d+\)", message)
    lines = text.split("\n")
    number = int(where[1]) if where else len(text.rstrip().split("\n"))
    line = lines[number - 1].strip()
    key, _, value = (part.strip() for part in line.partition("#")[0].partition("="))
    if "overwrite" in message or "twice" in message:
        mend = "keep one of the two; a repeated table such as [[loads]] takes double brackets"
    elif "\\" in value:
        mend = "put text that holds a backslash in single quotes"
    elif value and not set(value) & set("\"'[{"):
        mend = f'put the value in quotes: {key} = "{value}"'
    else:
        mend = "check the quotes, commas and brackets; formulas go in straight quotes"
    cause = message[: where.start()] if where else message
    return InputError(f"not valid TOML ({cause}) in `{line[:80]}`", mend, f"line {number}")
