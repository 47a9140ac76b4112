"""The three ways to a Problem: a file, its text, or Python values."""

import codecs
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rdm_symbolic.budget import time_budget
from rdm_symbolic.errors import InputError, bad_input, beyond_limit, located, nearest
from rdm_symbolic.model.all_errors import further_errors
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.read_problem import HEAD, read_problem
from rdm_symbolic.model.spelling import Spelling, english_key
from rdm_symbolic.model.tables.toml_text import refuse_late_keys, tables_of
from rdm_symbolic.phrases import Phrase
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
    return _read(tables, "")


def tables_in(path: Path) -> dict[str, Any]:
    """The tables of any other TOML file, read as forgivingly."""
    return tables_of(_decode(_content(str(path))))


def _content(name: str) -> bytes:
    try:
        with (Path(name) if os.path.lexists(name) else bundled_problems().get(name, Path(name))).open(
            "rb"
        ) as file:
            content = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        guess = nearest(name, bundled_problems()) if not Path(name).suffix else None
        mend = Phrase("did-you-mean", guess=guess) if guess else Phrase("check-the-path")
        raise InputError(Phrase("no-such-file"), mend) from None
    except OSError as error:
        raise bad_input("cannot-read-give-readable", strerror=error.strerror) from None
    if len(content) > LARGEST_FILE:
        raise beyond_limit("file-larger-bytes", largest_file=LARGEST_FILE)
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
    raise bad_input("not-text-known-encoding")


def _from_text(text: str, source: str) -> Problem:
    with located(file=source):
        tables = tables_of(text)
        refuse_late_keys(text, lambda key: english_key("", key) in HEAD)
    return _read(tables, source)


def _read(tables: Mapping[str, Any], source: str) -> Problem:
    with located(file=source), time_budget(), (spelling := Spelling(tables)).as_typed():
        try:
            return read_problem(spelling, source)
        except InputError as error:
            error.others = further_errors(
                error, spelling.tables, lambda rest: read_problem(Spelling(rest), source)
            )
            raise
