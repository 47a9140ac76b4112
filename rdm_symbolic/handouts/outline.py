"""An outline file: the order of a handout. It names derivations and problems, and holds no result."""

import datetime
import os
from pathlib import Path
from typing import Any

from rdm_symbolic.errors import RdmError, bad_input, located
from rdm_symbolic.frozen import frozen
from rdm_symbolic.handouts.contents import LABELS, LAYOUTS
from rdm_symbolic.mechanics.course.derivations.catalogue import NAMES
from rdm_symbolic.model.files import tables_in
from rdm_symbolic.model.problem import LANGUAGES
from rdm_symbolic.model.spelling import Spelling, english_key
from rdm_symbolic.model.tables.table import Table
from rdm_symbolic.render.options import DETAILS

_KEYS = ("format", "title", "subtitle", "institution", "date", "lang", "layout", "label", "annex", "items")
_SUBJECTS = ("derivation", "problem", "outline")
_OF_A_PROBLEM = ("title", "layout", "detail")
_ITEM_KEYS = ("section", "text", *_SUBJECTS, *_OF_A_PROBLEM, "remark")


@frozen
class Words:
    """One text, or one for each language."""

    by_lang: dict[str, str]

    def only(self, lang: str) -> str:
        return self.by_lang.get(lang, "")

    def any(self, lang: str) -> str:
        """In the other language if need be: a text is never dropped."""
        return self.only(lang) or next(iter(self.by_lang.values()), "")


@frozen
class Entry:
    """One of [[items]]. `kind` is that of its subject, if it has one, and `name` names it."""

    place: str
    section: Words
    text: Words
    kind: str
    name: str
    title: Words
    layout: str
    brief: bool
    remark: Words


@frozen
class Outline:
    """An outline file as it was read: its title page, its options and its entries."""

    path: Path
    title: Words
    subtitle: Words
    institution: Words
    date: Words
    lang: str
    layout: str
    label: str
    annex: bool
    entries: tuple[Entry, ...]


def is_outline(path: Path) -> bool:
    """A file that cannot be read is left to the reader of problems, which says why."""
    if path.name == "outline.toml":
        return True
    try:
        return os.path.isfile(path) and any(english_key("", key) == "items" for key in tables_in(path))
    except RdmError:
        return False


def read_outline(path: Path) -> Outline:
    with located(file=str(path)), (spelling := Spelling(tables_in(path))).as_typed():
        raw = spelling.tables
        version = raw.get("format", 1)
        if version != 1 or isinstance(version, bool):
            raise bad_input("format-not-known-version", "format", version=version)
        table = Table(raw, "", _KEYS)
        entries = tuple(map(_entry, table.tables("items", _ITEM_KEYS)))
        if not entries:
            raise bad_input("outline-empty")
        if not isinstance(annex := raw.get("annex", False), bool):
            raise bad_input("true-false-expected", "annex")
        return Outline(
            path,
            _words(table, "title"),
            _words(table, "subtitle"),
            _words(table, "institution"),
            _words(table, "date"),
            _option(table, "lang", LANGUAGES),
            _option(table, "layout", LAYOUTS),
            _option(table, "label", LABELS),
            annex,
            entries,
        )


def _entry(table: Table) -> Entry:
    kinds = [key for key in _SUBJECTS if key in table]
    if len(kinds) > 1:
        raise bad_input("both-give-each-own", table.place, kinds=kinds[0], other_kinds=kinds[1])
    if not table.raw:
        raise bad_input("item-empty", table.place, subjects=", ".join(_SUBJECTS))
    kind = kinds[0] if kinds else ""
    for key in _OF_A_PROBLEM if kind != "problem" else ():
        if key in table:
            raise bad_input("goes-problem", table.at(key), key=key)
    name = table.word(kind, "derivation", NAMES) if kind == "derivation" else table.text(kind, "")
    if kind and not name.strip():
        raise bad_input("name-empty", table.at(kind))
    return Entry(
        table.place,
        _words(table, "section"),
        _words(table, "text"),
        kind,
        name,
        _words(table, "title"),
        _option(table, "layout", LAYOUTS),
        _option(table, "detail", DETAILS) == "brief",
        _words(table, "remark"),
    )


def _option(table: Table, key: str, known: tuple[str, ...]) -> str:
    return table.word(key, key, known) if key in table else ""


def _words(table: Table, key: str) -> Words:
    raw: Any = table.raw.get(key, {})
    if key == "date" and isinstance(raw, datetime.date):
        return Words({"fr": f"{raw:%d/%m/%Y}", "en": f"{raw:%Y-%m-%d}"})
    if not isinstance(raw, dict):
        return Words(dict.fromkeys(LANGUAGES, table.text(key)))
    texts = table.table(key, LANGUAGES)
    return Words({lang: texts.text(lang) for lang in texts})
