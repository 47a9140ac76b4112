"""What a derivation takes from the values, recorded so that its result may serve other values.

A derivation that only `consults` the values that vary gives the same formula for all those that reply alike. Any other
reading of one of them binds it to them. Values that are not `Watched` pass through all this unchanged.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

import sympy as sp

from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Real
from rdm_symbolic.algebra.positivity import constant_sign
from rdm_symbolic.algebra.rational import cancel

Values = Mapping[sp.Expr, sp.Expr]
Reply = TypeVar("Reply")
Shortcut = Callable[[Values], Real]


@dataclass(eq=False)
class Watch:
    """Two questions that have the same key are the same, in any watch."""

    varied: frozenset[sp.Expr]
    is_bound: bool = False
    replies: dict[Hashable, tuple[Callable[[Values], object], object]] = field(default_factory=dict)
    shortcuts: dict[Hashable, Shortcut] = field(default_factory=dict)


class Watched(Mapping[sp.Expr, sp.Expr]):
    """A problem's values, which report each reading. To ask which symbols have a value is not to read one."""

    def __init__(self, values: Values, watch: Watch) -> None:
        self.plain, self.watch = values, watch

    def __getitem__(self, symbol: sp.Expr) -> sp.Expr:
        self.watch.is_bound |= symbol in self.watch.varied and symbol in self.plain
        return self.plain[symbol]

    def __contains__(self, symbol: object) -> bool:
        return symbol in self.plain

    def __iter__(self) -> Iterator[sp.Expr]:
        return iter(self.plain)

    def __len__(self) -> int:
        return len(self.plain)


def apart_from(values: Values, *symbols: sp.Expr) -> Values:
    kept = {symbol: value for symbol, value in as_a_sample(values).items() if symbol not in symbols}
    return Watched(kept, values.watch) if isinstance(values, Watched) else kept


def as_a_sample(values: Values) -> Values:
    """For what any admissible values would tell alike, or what only the page shows."""
    return values.plain if isinstance(values, Watched) else values


def bind(values: Values) -> None:
    """What follows holds for these values only, though they were taken as a sample."""
    if isinstance(values, Watched):
        values.watch.is_bound = True


def consult(values: Values, question: Callable[[Values], Reply], key: Hashable = None) -> Reply:
    """The question must take the values from its argument alone. It is put again to each other set of them."""
    if not isinstance(values, Watched):
        return question(values)
    watch, symbols = values.watch, frozenset(values)
    try:
        reply = question(values.plain)
    except Exception:
        watch.is_bound = True  # no reply stands for what follows
        raise
    watch.replies[key or question, symbols] = (lambda other: question({s: other[s] for s in symbols}), reply)
    return reply


def require(values: Values, check: Callable[[Values], object]) -> None:
    """These values have passed the check. Others must pass it too, without a refusal."""
    if isinstance(values, Watched):
        consult(values, partial(_passes, check))


def _passes(check: Callable[[Values], object], values: Values) -> bool:
    check(values)
    return True


def sign_for(values: Values, expr: sp.Expr, facts: Facts) -> int | None:
    """That of an expression, once the values are put in."""

    def sign(own: Values) -> int | None:
        valued = expr.xreplace(own)
        return constant_sign(valued) if valued.is_number else facts.sign(valued)

    return consult(values, sign, (expr, facts.positive))


def is_number_for(values: Values, expr: sp.Expr) -> bool:
    return consult(values, lambda own: bool(cancel(expr.xreplace(own)).is_number), ("number", expr))


def offer(values: Values, quantity: Hashable, shortcut: Shortcut) -> None:
    """A way to the quantity's number for other values, from what has been derived so far: of use if no formula comes."""
    if isinstance(values, Watched) and not values.watch.is_bound:
        values.watch.shortcuts[quantity] = shortcut
