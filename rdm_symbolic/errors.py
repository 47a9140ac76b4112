"""The errors a user can meet. Each names the file, the place, the cause and the mend."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from rdm_symbolic.phrases import Phrase, Text, worded

_MOST_LISTED = 30


class RdmError(Exception):
    """A refusal, with what to do about it. It reads in English, and `worded` gives it in another language."""

    exit_status = 2

    def __init__(self, cause: Text, mend: Text = "", place: Text = "") -> None:
        super().__init__()
        self.why, self.how, self.where = cause, mend, place
        self.file = self.quantity = self.student = ""
        self.others: list[RdmError] = []  # further errors of the same file

    @property
    def cause(self) -> str:
        return str(self.why)

    @cause.setter
    def cause(self, cause: Text) -> None:
        self.why = cause

    @property
    def mend(self) -> str:
        return str(self.how)

    @mend.setter
    def mend(self, mend: Text) -> None:
        self.how = mend

    @property
    def place(self) -> str:
        return str(self.where)

    @place.setter
    def place(self, place: Text) -> None:
        self.where = place

    @property
    def args(self) -> tuple[str]:  # type: ignore[override]
        return (self.cause,)

    def __reduce__(self) -> tuple[Any, ...]:
        """A subclass has arguments of its own, so it travels to another process by what it holds."""
        return Exception.__new__, (type(self),), vars(self)

    def worded(self, lang: str) -> str:
        parts = (worded(part, lang) for part in (self.file, self.where, self.quantity, self.why))
        text = Phrase("colon").worded(lang).join(part for part in parts if part)
        if self.student:
            text = Phrase("with-values-of", text=text, student=self.student).worded(lang)
        if self.how:
            text = Phrase("to-mend", text=text, mend=self.how).worded(lang)
        return "\n".join([text, *(other.worded(lang) for other in self.others)])

    def __str__(self) -> str:
        return self.worded("en")

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.cause!r})"


class InputError(RdmError):
    """The problem, or what is asked of it, is wrong."""


class LimitError(RdmError):
    """The problem is sound but lies beyond a stated limit."""

    exit_status = 3


def refusal(key: str, /, **arguments: object) -> tuple[Phrase, Phrase]:
    """The cause and the mend that the messages hold under one key."""
    return Phrase(f"{key}.cause", **arguments), Phrase(f"{key}.mend", **arguments)


def bad_input(key: str, place: Text = "", /, **arguments: object) -> InputError:
    return InputError(*refusal(key, **arguments), place)


def beyond_limit(key: str, place: Text = "", /, **arguments: object) -> LimitError:
    return LimitError(*refusal(key, **arguments), place)


_gathered: ContextVar[list[RdmError] | None] = ContextVar("warnings", default=None)


@contextmanager
def gathered_warnings() -> Iterator[list[RdmError]]:
    """Those about an output, which otherwise go to Python's `warnings`."""
    found: list[RdmError] = []
    token = _gathered.set(found)
    try:
        yield found
    finally:
        _gathered.reset(token)


def warn_of(warning: RdmError) -> None:
    if (found := _gathered.get()) is None:
        warnings.warn(str(warning), stacklevel=2)
    elif str(warning) not in map(str, found):
        found.append(warning)


@contextmanager
def located(place: Text = "", file: str = "") -> Iterator[None]:
    """Give a place and a file to the errors raised inside that have none yet."""
    try:
        yield
    except RdmError as error:
        error.where = error.where or place
        error.file = error.file or file
        raise


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` is a slip for. Two short words that share a letter are not alike."""
    from difflib import get_close_matches

    def letters(name: str) -> list[str]:
        return sorted(name.lower()) if len(name) > 2 else [name.lower()]

    names = {name.lower(): name for name in reversed(list(known))}
    close = [one for one in names if one == word.lower()] or [
        one for one in names if letters(one) == letters(word)
    ]
    if len(word) > 2:
        close = close or get_close_matches(word.lower(), names, n=1, cutoff=0.74)
    if len(word) > 3:
        close = close or sorted((one for one in names if word.lower() in one), key=len)
    return names[close[0]] if close else None


def unknown(
    what: str | Phrase,
    word: str,
    known: Iterable[str],
    place: str = "",
    mend: Text = "",
    aliases: Iterable[str] = (),
) -> InputError:
    """The error for a word outside a closed list. `what` is the kind of word, by its key in the messages."""
    names = list(known)
    mend = mend or (
        Phrase("use-one-of", names=names) if len(names) <= _MOST_LISTED else Phrase("see-the-list")
    )
    if guess := nearest(word, [*names, *aliases]):
        mend = Phrase("did-you-mean-else", guess=guess, mend=mend)
    kind = Phrase("kind." + what) if isinstance(what, str) else what
    return InputError(Phrase("unknown-word", kind=kind, word=word), mend, place)
