"""Items laid out as one document, the long ones on every core."""

from collections.abc import Callable, Sequence
from functools import partial

from rdm_symbolic.handouts.contents import Item, Theory, Worked
from rdm_symbolic.handouts.cores import in_order
from rdm_symbolic.handouts.numbering import leave_titles_to_captions, number, separate
from rdm_symbolic.handouts.passages import Passage, written
from rdm_symbolic.render import formats
from rdm_symbolic.render.options import Options
from rdm_symbolic.solution import Solution

ENDINGS = (".pdf", ".tex", ".html", ".md")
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
        parts = _parts(items, markup, options, progress, jobs)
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


def _parts(
    items: Sequence[Item], markup: str, options: Options, progress: Progress, jobs: int | None
) -> list[list[Passage]]:
    long = long_items(items)
    job = partial(_written_at, [items[rank] for rank in long], markup, options)
    parts: dict[int, list[Passage]] = {}
    for rank, part in zip(long, in_order(job, len(long), jobs), strict=True):
        parts[rank] = part
        progress(len(parts), len(long))
    return [parts.get(rank) or written(item, markup, options) for rank, item in enumerate(items)]


def _written_at(items: Sequence[Item], markup: str, options: Options, rank: int) -> list[Passage]:
    return written(items[rank], markup, options)
