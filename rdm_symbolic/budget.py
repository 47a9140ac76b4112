"""A limit on the processor time of one piece of work, so that nothing hangs. Other threads' work does not count."""

import math
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import TypeVar

from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.phrases import Phrase

USUAL = 60.0
VARIABLE = "RDM_TIME_LIMIT"
_TICK = 0.1
Outcome = TypeVar("Outcome")


class _Expired(BaseException):
    """No `except Exception` on the way may swallow it."""


class _Budget:
    """The time left to the thread that makes it. Any thread may ask."""

    def __init__(self, seconds: float) -> None:
        self._clock = _clock_of_this_thread()
        self.deadline = self._clock() + seconds

    @property
    def is_spent(self) -> bool:
        return self._clock() > self.deadline


_current: ContextVar[_Budget | None] = ContextVar("budget", default=None)


def _clock_of_this_thread() -> Callable[[], float]:
    """Where the system does not tell one thread's time to another, that of the process, at most the time elapsed."""
    try:
        clock = partial(time.clock_gettime, time.pthread_getcpuclockid(threading.get_ident()))
        clock()
    except (AttributeError, OSError):
        used, began = time.process_time(), time.monotonic()
        return lambda: min(time.process_time() - used, time.monotonic() - began)
    return clock


def _seconds(given: float | None) -> float:
    typed = (os.environ.get(VARIABLE) or USUAL) if given is None else given
    try:
        seconds = float(typed)
    except (TypeError, ValueError):
        seconds = math.nan
    if not seconds > 0:
        place = VARIABLE if given is None else Phrase("time-limit")
        raise bad_input("no-time-limit", place, typed=typed)
    return seconds


def check_time() -> None:
    """The working calls this at each line, which holds the limit where there is no thread, as in a browser."""
    if (budget := _current.get()) and budget.is_spent:
        raise _Expired


@contextmanager
def time_budget(given: float | None = None) -> Iterator[None]:
    seconds = _seconds(given)
    budget = _Budget(seconds)
    token = _current.set(budget)
    try:
        with _watched(budget):
            yield
    except _Expired:
        raise beyond_limit("work-takes-more", seconds=format(seconds, "g"), variable=VARIABLE) from None
    finally:
        _current.reset(token)


@contextmanager
def _watched(budget: _Budget) -> Iterator[None]:
    """A watching thread interrupts this one: unlike an alarm signal, that works on Windows and in any thread."""
    worker, done, lock = threading.get_ident(), threading.Event(), threading.Lock()

    def watch() -> None:
        while not done.wait(_TICK):
            with lock:
                if budget.is_spent and not done.is_set():
                    import ctypes

                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(worker), ctypes.py_object(_Expired)
                    )

    try:
        try:
            with suppress(RuntimeError):  # there are no threads
                threading.Thread(target=watch, daemon=True).start()
            yield
        finally:
            with lock:
                done.set()
    finally:
        done.set()  # the interruption may have come just above


def interruptible(call: Callable[[], Outcome]) -> Outcome:
    """The outcome of a call into compiled code, which no thread can interrupt.

    It runs in a copy of the process that is stopped when the time is spent, so its outcome must be fit for `pickle`.
    Where a process cannot copy itself, it runs here, and to its end.
    """
    budget = _current.get()
    if budget is None or budget.deadline == math.inf or not hasattr(os, "fork"):
        return call()
    import pickle
    import select
    import signal
    import warnings

    reading, writing = os.pipe()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about threads: the copy takes no lock
            child = os.fork()
    except OSError:
        child = -1
    if child == 0:
        try:
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(call(), pipe)
        finally:
            os._exit(0)
    os.close(writing)
    try:
        with os.fdopen(reading, "rb") as pipe:
            while not select.select([pipe], [], [], _TICK)[0]:
                budget.deadline -= _TICK
                check_time()
            content = pipe.read()
    finally:
        if child > 0:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    outcome: Outcome = pickle.loads(content) if content else call()  # which raises what the copy met
    return outcome
