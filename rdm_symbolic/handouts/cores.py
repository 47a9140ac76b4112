"""Jobs done in order, on every core once they prove long."""

import os
import signal
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import TypeVar

Done = TypeVar("Done")
_WORTH_SECONDS = 2.0
_FIRST = 2  # jobs done before any is timed: they fill the caches, which forked processes inherit
_job: Callable[[int], object]


def in_order(job: Callable[[int], Done], count: int, cores: int | None = None) -> Iterator[Done]:
    """`job` of each rank. It must pickle, and never give None.

    A job that fails in another process is done again in this one, where its error is raised as it is.
    """
    cores = cores or _usable_cores()
    rank, spent = 0, 0.0
    while rank < count and (
        cores < 2 or spent * (count - rank - 1) <= _WORTH_SECONDS * max(rank - _FIRST, 1)
    ):
        start = time.monotonic()
        yield job(rank)
        spent += (time.monotonic() - start) * (rank >= _FIRST)
        rank += 1
    if rank < count:
        pool = ProcessPoolExecutor(min(cores, count - rank, 61), initializer=_adopt, initargs=(job,))
        try:
            with suppress(BrokenProcessPool):
                for found in pool.map(_attempt, range(rank, count)):
                    yield job(rank) if found is None else found  # type: ignore[misc]
                    rank += 1
        finally:
            pool.shutdown(cancel_futures=True)
    yield from map(job, range(rank, count))


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _adopt(job: Callable[[int], object]) -> None:
    global _job
    _job = job
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers it


def _attempt(rank: int) -> object:
    with suppress(Exception):
        return _job(rank)
    return None
