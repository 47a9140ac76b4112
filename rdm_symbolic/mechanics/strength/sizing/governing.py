"""Of the bounds that several requirements put on a symbol, the one that governs."""

import math
from collections.abc import Mapping

import sympy as sp

from rdm_symbolic.algebra.analysis.extrema import leaders
from rdm_symbolic.algebra.atoms import Approximate
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.positivity import constant_sign
from rdm_symbolic.algebra.rational import cancel, factors
from rdm_symbolic.mechanics.strength.sizing.thresholds import Root


def strictest(roots: Mapping[int, Root], sense: int, facts: Facts) -> dict[int, sp.Basic]:
    """The ranks of those that no other is proved to pass, each with the condition for it to pass the next."""

    def passes(first: int, second: int) -> bool:
        return _is_proved(*_sides(roots[first], roots[second], sense, facts), facts)

    front = leaders(roots, passes)
    return {
        rank: sp.And(
            *(sp.Ge(*_sides(roots[rank], roots[o], sense, facts), evaluate=False) for o in front[n + 1 :])
        )
        for n, rank in enumerate(front)
    }


def _sides(first: Root, second: Root, sense: int, facts: Facts) -> tuple[sp.Expr, sp.Expr]:
    """The first is the stricter where the first of these is the larger. Roots are raised away."""
    larger, smaller = (first, second)[::sense]
    if any(root.sign < 0 or facts.sign(root.base) != 1 for root in (first, second)):
        return larger.value, smaller.value
    order = math.lcm(first.order, second.order)
    number, parts = factors(larger.base ** (order // larger.order) / smaller.base ** (order // smaller.order))
    if not all(facts.sign(part) for part, _ in parts):
        return larger.value, smaller.value
    above, below = (
        [(facts.decide(part) * part) ** abs(power) for part, power in parts if power * side > 0]
        for side in (1, -1)
    )
    return sp.Mul(abs(number.p), *above), sp.Mul(number.q, *below)


def _is_proved(larger: sp.Expr, smaller: sp.Expr, facts: Facts) -> bool:
    """With decimals or long numbers in play, the proof is not looked for."""
    if (ratio := cancel(larger / smaller)).is_number and facts.sign(smaller) == 1:
        return constant_sign(ratio - 1) >= 0
    gap = larger - smaller
    is_plain = not gap.has(Approximate) and all(abs(n.p) * n.q < 10**4 for n in gap.atoms(sp.Rational))
    return is_plain and facts.sign(gap) in (0, 1)
