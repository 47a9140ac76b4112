"""What is said to the user outside a document: a key of `templates/messages/`, with its arguments."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from rdm_symbolic.resources import folder

_LONGEST_NUMBER = 10**7


class Phrase:
    """It is worded only when it is read, in the reader's language. An argument may be a phrase, or a list."""

    def __init__(self, key: str, /, **arguments: object) -> None:
        self.key, self.arguments = key, arguments

    def worded(self, lang: str) -> str:
        fillings = {name: _Filling(value, lang) for name, value in self.arguments.items()}
        return messages(lang)[self.key].format_map(fillings)

    def __str__(self) -> str:
        return self.worded("en")

    def __repr__(self) -> str:
        return repr(str(self))


Text = str | Phrase  # a plain string is the same in every language: a name, a path, a formula


def worded(text: object, lang: str) -> str:
    return text.worded(lang) if isinstance(text, Phrase) else str(text)


class _Filling:
    """A list is joined by commas, or as `{names:and}`, `{names:or}` or `{names:;}` says."""

    def __init__(self, value: object, lang: str) -> None:
        self._value, self._lang = value, lang

    def __format__(self, spec: str) -> str:
        if isinstance(self._value, list):
            separator = messages(self._lang)[f"join.{spec}"] if spec else ", "
            return separator.join(worded(one, self._lang) for one in self._value)
        return worded(_rounded(self._value), self._lang)


def _rounded(value: Any) -> object:
    """A formula with four digits for each of its long coefficients."""
    if not hasattr(value, "xreplace"):
        return value
    long = (
        one
        for one in value.atoms()
        if getattr(one, "is_Rational", False) and max(abs(one.p), one.q) > _LONGEST_NUMBER
    )
    return value.xreplace({one: one.evalf(4) for one in long})


@cache
def messages(lang: str) -> dict[str, str]:
    """By key; that of an entry in a table is `table.entry`."""
    import tomllib

    def flat(table: dict[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
        for key, entry in table.items():
            yield from flat(entry, f"{prefix}{key}.") if isinstance(entry, dict) else [(prefix + key, entry)]

    files = sorted((folder("templates") / "messages").glob(f"{lang}*.toml"))
    return {key: text for file in files for key, text in flat(tomllib.loads(file.read_text("utf-8")), "")}
