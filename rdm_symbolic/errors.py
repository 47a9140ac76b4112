"""The errors a user can meet. Each names the file, the place, the cause and the mend."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class RdmError(Exception):
    """A refusal, with what to do about it."""

    exit_status = 2

    def __init__(self, cause: str, mend: str = "", place: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.mend = mend
        self.place = place
        self.file = self.quantity = self.student = ""
        self.others: list[RdmError] = []  # further errors of the same file

    def __str__(self) -> str:
        head = ": ".join(part for part in (self.file, self.place, self.quantity, self.cause) if part)
        head += f" (with the values of {self.student})" * bool(self.student)
        own = f"{head}\n  To mend: {self.mend}" if self.mend else head
        return "\n".join([own, *map(str, self.others)])


class InputError(RdmError):
    """The problem, or what is asked of it, is wrong."""


class LimitError(RdmError):
    """The problem is sound but lies beyond a stated limit."""

    exit_status = 3


@contextmanager
def located(place: str = "", file: str = "") -> Iterator[None]:
    """Give a place and a file to the errors raised inside that have none yet."""
    try:
        yield
    except RdmError as error:
        error.place = error.place or place
        error.file = error.file or file
        raise


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` most likely stands for."""
    names = list(known)
    same_letters = [name for name in names if name.lower() == word.lower()]
    close = same_letters or get_close_matches(word, names, n=1, cutoff=0.5)
    return close[0] if close else None


def unknown(what: str, word: str, known: Iterable[str], place: str = "") -> InputError:
    """The error for a word outside a closed list."""
    names = list(known)
    guess = nearest(word, names)
    mend = f"use one of: {', '.join(names)}" if len(names) <= 30 else "see the manual for the list"
    return InputError(
        f"unknown {what} '{word}'", f"did you mean '{guess}'? Else {mend}" if guess else mend, place
    )
