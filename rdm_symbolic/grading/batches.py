"""Papers judged in batches, on an executor."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cache, partial

from rdm_symbolic.grading.causes import Finding
from rdm_symbolic.grading.diagnosis import diagnosed, is_open
from rdm_symbolic.grading.judging import Judgement, Rules, judge
from rdm_symbolic.grading.mistakes import Rival
from rdm_symbolic.grading.papers import Paper
from rdm_symbolic.grading.routes import Route
from rdm_symbolic.grading.target import Target
from rdm_symbolic.grading.working import lines_of

_BATCH = 100
Judged = dict[str, Judgement]


@dataclass(frozen=True)
class Key:
    """The marking key of one quantity."""

    target: Target
    rivals: Iterable[Rival]
    routes: tuple[Route, ...]


def judged(
    keys: Mapping[str, Key],
    papers: Sequence[Paper],
    rules: Rules,
    executor: Executor | None,
    advance: Callable[[int], None],
) -> list[Judged]:
    """In the order of the papers. A single batch is not worth starting processes for."""
    batches = [papers[start : start + _BATCH] for start in range(0, len(papers), _BATCH)]
    found: list[Judged] = []
    with ProcessPoolExecutor() if executor is None and len(batches) > 1 else nullcontext(executor) as pool:
        for batch in (pool.map if pool else map)(partial(in_turn, keys, rules), batches):
            found += batch
            advance(len(found))
    return found


def in_turn(keys: Mapping[str, Key], rules: Rules, papers: Sequence[Paper]) -> list[Judged]:
    @cache
    def alone(quantity: str, answer: str) -> Judgement:
        return judge(keys[quantity].target, lines_of(answer)[-1][1], rules)

    def one(paper: Paper, quantity: str, done: Judged) -> Judgement:
        if quantity in paper.flags:
            return Judgement("unreadable", paper.flags[quantity])
        key, judgement = keys[quantity], alone(quantity, paper.answers[quantity])
        if not is_open(judgement):
            return judgement
        earlier = {name: (keys[name].target, other) for name, other in done.items()}
        return diagnosed(judgement, key.target, rules, key.rivals, key.routes, earlier)

    found = []
    for paper in papers:
        done: Judged = {}
        for quantity in keys:
            try:
                done[quantity] = one(paper, quantity, done)
            except Exception:  # whatever is in one cell, the teacher gets the others, and is told of this one
                done[quantity] = Judgement("unreadable", Finding.of("unreadable", "failure"))
        found.append(done)
    return found
