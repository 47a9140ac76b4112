"""Papers judged in batches, on every core or on the caller's executor."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial

from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.class_files.papers import Paper
from rdm_symbolic.grading.diagnosis.diagnose import diagnosed, is_open
from rdm_symbolic.grading.diagnosis.mistakes import MistakenResult
from rdm_symbolic.grading.diagnosis.routes import Route
from rdm_symbolic.grading.diagnosis.working import lines_of
from rdm_symbolic.grading.judging.causes import Finding
from rdm_symbolic.grading.judging.judge import Judgement, Rules, judge
from rdm_symbolic.grading.judging.target import Target
from rdm_symbolic.handouts.cores import in_order

_BATCH = 100
_OWN_BATCH = 10  # our own processes keep the keys, and what they have judged
Judged = dict[str, Judgement]
Seen = dict[tuple[str, str], Judgement]  # by quantity and answer


@frozen
class Key:
    """The marking key of one quantity."""

    target: Target
    mistaken_results: Iterable[MistakenResult]
    routes: tuple[Route, ...]


def judged(
    keys: Mapping[str, Key],
    papers: Sequence[Paper],
    rules: Rules,
    executor: Executor | None,
    advance: Callable[[int], None],
) -> list[Judged]:
    """In the order of the papers."""
    size = _BATCH if executor else _OWN_BATCH
    batches = [papers[start : start + size] for start in range(0, len(papers), size)]
    found: list[Judged] = []
    for batch in (
        executor.map(partial(in_turn, keys, rules), batches)
        if executor
        else in_order(partial(_batch, keys, rules, batches, {}), len(batches))
    ):
        found += batch
        advance(len(found))
    return found


def _batch(
    keys: Mapping[str, Key], rules: Rules, batches: Sequence[Sequence[Paper]], seen: Seen, rank: int
) -> list[Judged]:
    return in_turn(keys, rules, batches[rank], seen)


def in_turn(
    keys: Mapping[str, Key], rules: Rules, papers: Sequence[Paper], seen: Seen | None = None
) -> list[Judged]:
    known = {} if seen is None else seen

    def alone(quantity: str, answer: str) -> Judgement:
        if (quantity, answer) not in known:
            known[quantity, answer] = judge(keys[quantity].target, lines_of(answer)[-1][1], rules)
        return known[quantity, answer]

    def one(paper: Paper, quantity: str, done: Judged) -> Judgement:
        if quantity in paper.flags:
            return Judgement("unreadable", paper.flags[quantity])
        key, judgement = keys[quantity], alone(quantity, paper.answers[quantity])
        if not is_open(judgement):
            return judgement
        earlier = {name: (keys[name].target, other) for name, other in done.items()}
        return diagnosed(judgement, key.target, rules, key.mistaken_results, key.routes, earlier)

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
