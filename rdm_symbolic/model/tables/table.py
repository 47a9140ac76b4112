"""Checked access to the tables of a problem file."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from rdm_symbolic.errors import bad_input, unknown
from rdm_symbolic.model.keywords import french_words, keyword
from rdm_symbolic.model.spelling import other_names

Entries = dict[str, tuple[Any, str]]  # by key: its raw value and its place


class Table:
    """A TOML table that knows where it stands in its file."""

    def __init__(self, raw: Any, place: str, keys: Collection[str] | None = None) -> None:
        if not isinstance(raw, Mapping):
            raise bad_input("table-expected", place)
        self.raw: Mapping[str, Any] = raw
        self.place = place
        for key in raw:
            if not isinstance(key, str):
                raise bad_input("key-no-text", place, key=repr(key))
            if keys is not None and key not in keys:
                raise unknown("key", key, keys, self.at(key), aliases=other_names(place, keys))

    def __contains__(self, key: str) -> bool:
        return key in self.raw

    def __iter__(self) -> Iterator[str]:
        return iter(self.raw)

    def __getitem__(self, key: str) -> Any:
        if key not in self.raw:
            raise bad_input("key-missing", self.place, key=key)
        return self.raw[key]

    @property
    def entries(self) -> Entries:
        return {key: (value, self.at(key)) for key, value in self.raw.items()}

    def at(self, key: str) -> str:
        return f"{self.place}.{key}" if self.place else key

    def table(self, key: str, keys: Collection[str] | None = None) -> "Table":
        return Table(self.raw.get(key, {}), self.at(key), keys)

    def tables(self, key: str, keys: Collection[str] | None = None) -> list["Table"]:
        entries = self.raw.get(key, [])
        if not isinstance(entries, list | tuple):
            raise bad_input("list-tables-expected", self.at(key), key=key)
        kept = ((rank, entry) for rank, entry in enumerate(entries, 1) if entry is not None)
        return [Table(entry, f"{self.at(key)}[{rank}]", keys) for rank, entry in kept]

    def text(self, key: str, default: str | None = None) -> str:
        value = self[key] if default is None else self.raw.get(key, default)
        if not isinstance(value, str):
            raise bad_input("text-expected", self.at(key), key=key)
        return value

    def texts(self, key: str) -> list[str]:
        """A list of strings; one string stands for a list of one."""
        value = self.raw.get(key, [])
        values = list(value) if isinstance(value, list | tuple) else [value]
        if not all(isinstance(entry, str) for entry in values):
            raise bad_input("list-texts-expected", self.at(key), key=key)
        return values

    def word(self, key: str, what: str, known: Collection[str], default: str | None = None) -> str:
        return choice(self.text(key, default), what, known, self.at(key))


def word_in(entries: Entries, key: str, what: str, known: Collection[str], default: str) -> str:
    raw, place = entries.get(key, (default, ""))
    return choice(str(raw), what, known, place)


def choice(word: str, what: str, known: Collection[str], place: str) -> str:
    if found := keyword(word, known):
        return found
    raise unknown(what, word, known, place, aliases=french_words(known))
