"""A limit on the processor time of a piece of work, so that nothing hangs."""

import ctypes
import math
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from rdm_symbolic.errors import InputError, LimitError

USUAL = 60.0
VARIABLE = "RDM_TIME_LIMIT"
_TICK = 0.1


class _Expired(BaseException):
    """No `except Exception` on the way may swallow it."""


def _seconds(given: float | None) -> float:
    typed = (os.environ.get(VARIABLE) or USUAL) if given is None else given
    try:
        seconds = float(typed)
    except (TypeError, ValueError):
        seconds = math.nan
    if not seconds > 0:
        place = VARIABLE if given is None else "time limit"
        raise InputError(f"'{typed}' is no time limit", "give a number of seconds above zero, or inf", place)
    return seconds


@contextmanager
def time_budget(given: float | None = None) -> Iterator[None]:
    """A watching thread interrupts this one: unlike an alarm signal, that works on Windows and in any thread."""
    seconds, worker = _seconds(given), ctypes.c_ulong(threading.get_ident())
    deadline, done, lock = time.process_time() + seconds, threading.Event(), threading.Lock()

    def watch() -> None:
        while not done.wait(_TICK):
            with lock:
                if time.process_time() > deadline and not done.is_set():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(_Expired))

    watcher = threading.Thread(target=watch, daemon=True)
    try:
        try:
            watcher.start()
            yield
        finally:
            with lock:
                done.set()
            watcher.join()
    except _Expired:
        done.set()
        raise LimitError(
            f"the work takes more than {seconds:g} s",
            f"replace some symbols by numbers or by one another, or raise {VARIABLE}",
        ) from None
