"""A count of what is done, on the error stream, once a command proves long."""

import sys
import time

_QUIET_SECONDS = 2


class Progress:
    """One line on a terminal, a line every tenth elsewhere."""

    def __init__(self, what: str, total: int) -> None:
        self._what, self._total, self._done = what, total, 0
        self._start, self._is_open = time.monotonic(), False

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *failure: object) -> None:
        if self._is_open:
            print(file=sys.stderr)

    def advance(self) -> None:
        self._done += 1
        if time.monotonic() - self._start < _QUIET_SECONDS:
            return
        text = f"rdm: {self._done}/{self._total} {self._what}"
        if sys.stderr.isatty():
            self._is_open = True
            print(f"\r{text}", end="", file=sys.stderr, flush=True)
        elif 10 * self._done // self._total > 10 * (self._done - 1) // self._total:
            print(text, file=sys.stderr, flush=True)
