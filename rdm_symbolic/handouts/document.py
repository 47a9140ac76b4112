"""Items laid out as one document, the long ones on every core."""

import os
import signal
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool

from rdm_symbolic.errors import LimitError
from rdm_symbolic.handouts.contents import Item, Theory, Worked
from rdm_symbolic.handouts.numbering import leave_titles_to_captions, number, separate
from rdm_symbolic.handouts.passages import Passage, written
from rdm_symbolic.render import formats
from rdm_symbolic.render.options import Options
from rdm_symbolic.solution import Solution

ENDINGS = (".pdf", ".tex", ".html", ".md")
_FEWEST_IN_PARALLEL = 4
Progress = Callable[[int, int], None]


def lay_out(
    items: Sequence[Item],
    ending: str,
    options: Options,
    engine: str = "auto",
    progress: Progress = lambda done, total: None,
    jobs: int | None = None,
) -> bytes:
    """The content of a file with one of `ENDINGS`. `progress` hears how many problems and derivations are done."""

    def source(markup: str) -> str:
        parts = _parts(items, markup, options, progress, jobs or usable_cores())
        separate(parts)
        passages = number(parts, markup)
        is_book = any(passage.kind in ("chapter", "annex") for passage in passages)
        if numbers_figures := is_book or any(isinstance(item, Theory) for item in items):
            leave_titles_to_captions(passages)
        return formats.filled(
            f"handout.{markup.split('.')[-1]}.j2",
            options,
            passages=passages,
            lang=options.lang,
            words=options.wording["handout"],
            is_book=is_book,
            numbers_figures=numbers_figures,
        )

    if ending != ".pdf":
        return source(ending[1:]).encode()
    return formats.typeset(
        lambda: source("tex"), lambda literal: source("literal.typ" if literal else "typ"), options, engine
    )


def long_items(items: Sequence[Item]) -> list[int]:
    """The ranks of those that are still to be derived."""
    return [
        rank
        for rank, item in enumerate(items)
        if isinstance(item, Theory) or (isinstance(item, Worked) and not isinstance(item.source, Solution))
    ]


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _parts(
    items: Sequence[Item], markup: str, options: Options, progress: Progress, jobs: int
) -> list[list[Passage]]:
    long = long_items(items)
    parts: dict[int, list[Passage]] = {}
    if jobs > 1 and len(long) >= _FEWEST_IN_PARALLEL:
        pool = ProcessPoolExecutor(min(jobs, len(long), 61), initializer=_leave_interrupts_to_the_parent)
        try:
            ranks: dict[Future[list[Passage]], int] = {
                pool.submit(written, items[rank], markup, options): rank for rank in long
            }
            for future in as_completed(ranks):
                parts[ranks[future]] = future.result()
                progress(len(parts), len(long))
        except BrokenProcessPool:
            raise LimitError(
                "a process of the build was stopped", "free some memory, or use --jobs 1"
            ) from None
        finally:
            pool.shutdown(cancel_futures=True)
    else:
        for rank in long:
            parts[rank] = written(items[rank], markup, options)
            progress(len(parts), len(long))
    return [parts.get(rank) or written(item, markup, options) for rank, item in enumerate(items)]


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
