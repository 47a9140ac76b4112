"""The numbers of chapters, sections, problems, equations and figures, as LaTeX would give them; the breaks."""

from collections import Counter
from collections.abc import Sequence
from string import ascii_uppercase

from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.handouts.passages import REFERENCE, Passage

_REFERENCES = {
    "tex": r"\eqref{{eq-{key}}}",
    "html": '<a href="#eq-{key}">({number})</a>',
    "md": "({number})",
    "typ": '#"({number})";',
}


def number(parts: Sequence[list[Passage]], markup: str) -> list[Passage]:
    """Each part is one item, within which equations are cited. In a book, numbers start with the chapter's."""
    totals, counts, prefix = Counter[str](), Counter[str](), ""

    def following(kind: str) -> tuple[str, str]:
        counts[kind] += 1
        totals[kind] += 1
        return f"{prefix}{counts[kind]}", str(totals[kind])

    for part in parts:
        cited: dict[str, str] = {}
        for passage in part:
            if passage.kind == "front":
                counts.clear()
            elif passage.kind in ("chapter", "annex"):
                counts.clear()
                rank = following(passage.kind)[1]
                passage.number = rank if passage.kind == "chapter" else _letter(int(rank))
                passage.key, prefix = f"{passage.kind}-{rank}", f"{passage.number}."
            elif passage.kind in ("section", "problem"):
                passage.number, rank = following(passage.kind)
                passage.key = f"{passage.kind}-{rank}"
            elif passage.figure:
                passage.number, passage.key = following("sketch" if passage.is_compact else "figure")
                passage.key = ("s" if passage.is_compact else "") + passage.key
            for display in (display for display in passage.equations if display.number):
                own, (display.number, display.key) = display.number, following("equation")
                cited[own] = _REFERENCES[markup.split(".")[-1]].format(key=display.key, number=display.number)
        for passage in part:
            pieces = REFERENCE.split(passage.text)
            passage.text = "".join(cited[piece] if rank % 2 else piece for rank, piece in enumerate(pieces))
    return [passage for part in parts for passage in part]


def separate(parts: Sequence[list[Passage]]) -> None:
    """Prose that resumes after a problem, and its remarks, is marked off from it. A load case ends its page."""
    problem, firsts = None, [part[0] for part in parts if part]
    for rank, first in enumerate(firsts):
        if first.kind != "remark":
            first.starts_page = bool(problem and problem.is_compact) and first.kind in ("problem", "section")
            # The opening of an annex leaves no room for its first case.
            if [one.kind for one in firsts[max(rank - 2, 0) : rank + 1]] == ["annex", "text", "section"]:
                first.starts_page = any(one.is_compact for one in firsts[rank + 1 : rank + 2])
            first.follows_problem = bool(problem) and first.kind == "text"
            problem = first if first.kind == "problem" else None


def leave_titles_to_captions(passages: Sequence[Passage]) -> None:
    for passage in passages:
        if passage.figure and not (passage.text or passage.equations or passage.is_compact):
            passage.title = ""


def _letter(rank: int) -> str:
    if rank > len(ascii_uppercase):
        raise beyond_limit("book-annexes-most")
    return ascii_uppercase[rank - 1]
