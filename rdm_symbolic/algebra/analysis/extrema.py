"""The greatest value of a function given piece by piece, and the first place where it is reached."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import value_at
from rdm_symbolic.algebra.analysis.roots import NoClosedForm, zeros
from rdm_symbolic.algebra.assembly import derivative, minus, replaced
from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.facts import Along, Facts, Undecided
from rdm_symbolic.frozen import frozen

Contender = TypeVar("Contender")
SIGNS = {"max": (1,), "min": (-1,), "maxabs": (1, -1)}


@frozen
class Branch:
    """A smooth function of x on an interval. Branches may overlap. On a tie, the lowest `rank` comes first."""

    expr: sp.Expr
    lower: sp.Expr
    upper: sp.Expr
    rank: int = 0


@frozen
class Candidate:
    """A place where a function may be greatest: the end of a piece, or a zero of its derivative."""

    branch: int
    place: sp.Expr
    value: sp.Expr
    stationary: bool = False


@frozen
class Peak:
    """The greatest value of a function, and the candidates that it was compared with."""

    best: Candidate
    candidates: tuple[Candidate, ...]


def leaders(rivals: Iterable[Contender], beats: Callable[[Contender, Contender], bool]) -> list[Contender]:
    """Those that no other leader is proved to beat. Of two that beat each other, the first stays."""
    front: list[Contender] = []
    for rival in rivals:
        if not any(beats(leader, rival) for leader in front):
            front = [leader for leader in front if not beats(rival, leader)] + [rival]
    return front


def greatest(branches: Sequence[Branch], facts: Facts) -> Peak:
    """Raises Undecided or NoClosedForm when the facts do not settle it."""
    candidates: list[Candidate] = []
    beaten: list[sp.Expr] = []
    put_off: list[tuple[Branch, Exception]] = []
    for index, branch in enumerate(branches):
        inside = Along(facts, branch.lower, branch.upper)
        ends = [
            Candidate(index, end, value_at(branch.expr, X, end, inside))
            for end in (branch.lower, branch.upper)
        ]
        try:
            summits, losers = _study(branch, ends, facts)
        except (Undecided, NoClosedForm) as difficulty:
            put_off.append((branch, difficulty))
            summits, losers = [], []
        candidates += [ends[0], *summits, ends[1]]
        beaten += [loser.value for loser in losers]
    front = _unbeaten(candidates, beaten, [branch.rank for branch in branches], facts)
    for branch, doubt in put_off:
        inside = Along(facts, branch.lower, branch.upper)
        if not any(inside.sign(leader.value - branch.expr) == 1 for leader in front):
            raise doubt
    if len(front) > 1:
        facts.decide(front[0].value - front[1].value)
        facts.decide(front[0].place - front[1].place)
    return Peak(front[0], tuple(candidates))


def _study(branch: Branch, ends: list[Candidate], facts: Facts) -> tuple[list[Candidate], list[Candidate]]:
    """The stationary points that may be summits, and the ends that are known to lose."""
    inside = Along(facts, branch.lower, branch.upper)
    slope = derivative(branch.expr, X)
    trend = inside.sign(slope)
    if trend is not None:
        return [], [] if trend == 0 else [ends[0] if trend > 0 else ends[1]]
    bend = derivative(slope, X)
    if inside.sign(bend) == 1:
        return [], []
    places = zeros(slope, branch.lower, branch.upper, facts)
    bends = [None if branch.expr.has(sp.Abs) else _bend_at(bend, place, facts) for place in places]
    summits = [
        Candidate(ends[0].branch, place, value_at(branch.expr, X, place, facts), stationary=True)
        for place, sign in zip(places, bends, strict=True)
        if sign != 1
    ]
    return summits, [end for end, sign in zip(ends, bends[:1] + bends[-1:], strict=False) if sign == -1]


def _bend_at(bend: sp.Expr, place: sp.Expr, facts: Facts) -> int | None:
    try:
        value = replaced(bend, {X: place})
        return None if value.has(sp.nan, sp.zoo) else facts.sign(value)
    except ArithmeticError:
        return None


def _unbeaten(
    candidates: list[Candidate], beaten: list[sp.Expr], ranks: list[int], facts: Facts
) -> list[Candidate]:
    def beats(first: Candidate, second: Candidate) -> bool:
        sign = facts.sign(minus(first.value, second.value))
        later = ranks[second.branch] - ranks[first.branch] or facts.sign(minus(second.place, first.place))
        return sign == 1 or (sign == 0 and later is not None and later >= 0)

    front = leaders(candidates, beats)
    if len(front) == 1:
        return front
    return [leader for leader in front if not any(facts.sign(leader.value - value) == 0 for value in beaten)]
