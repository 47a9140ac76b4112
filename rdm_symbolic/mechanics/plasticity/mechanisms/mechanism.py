"""A mechanism: rotations of its hinges on which no self-stress works, and the load that its work equation gives."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical
from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.tidy import merged
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection, Layout, Loading, Span
from rdm_symbolic.mechanics.plasticity.yielding.refusals import Unproved
from rdm_symbolic.mechanics.plasticity.yielding.search import Guess
from rdm_symbolic.mechanics.plasticity.yielding.stationary import Likely, stationary
from rdm_symbolic.mechanics.plasticity.yielding.surds import rationalised
from rdm_symbolic.mechanics.plasticity.yielding.trial import Trial
from rdm_symbolic.model.structure import Freedom


@frozen
class Hinge:
    """A site that yields, and the sign of its force."""

    site: CriticalSection
    sign: int


@frozen
class Mechanism:
    """Hinges inside spans stand at symbolic distances, whose best values are `places`; `placed` has them there.

    One that `is_unwieldy` has them there from the start, and no `places`.
    """

    hinges: tuple[Hinge, ...]
    rotations: tuple[sp.Expr, ...]
    places: dict[sp.Expr, sp.Expr]
    placed: tuple[Hinge, ...]
    load: sp.Expr


def motions(sites: Sequence[CriticalSection], redundants: Sequence[sp.Expr]) -> list[list[sp.Expr]]:
    """A basis of the plastic deformations that need no elastic one."""
    amounts = [Named(f"motion {rank}", real=True) for rank in range(len(sites))]
    work = sp.Add(*(amount * site.force for amount, site in zip(amounts, sites, strict=True)))
    found = eliminate([work.diff(redundant) for redundant in redundants], amounts)
    return [
        [cancel(found.solved.get(amount, amount).diff(free)) for amount in amounts] for free in found.free
    ]


def is_unwieldy(guesses: Sequence[Guess]) -> bool:
    """With two free hinges, one of them on an arc, the work equation in their places fills pages."""
    free = [guess.where for guess in guesses if isinstance(guess.where, Span)]
    return len(free) > 1 and any(span.path.turn for span in free)


def mechanism_of(guesses: Sequence[Guess], layout: Layout, loading: Loading, trial: Trial) -> Mechanism:
    facts, structure = trial.facts, layout.frame.structure
    rank = {path: n for n, path in enumerate(layout.frame.paths.values())}

    def order(guess: Guess) -> tuple[int, float]:
        where = guess.where
        if isinstance(where, Span) or where.at is None:
            return rank[where.path], guess.fraction
        return rank[where.path], trial(where.offset / where.path.extent)

    guesses = sorted(guesses, key=order)
    hinges: list[Hinge] = []
    likely: Likely = {}
    distances: dict[int, sp.Expr] = {}
    for n, guess in enumerate(guesses):
        site = guess.where
        if isinstance(site, Span):
            name = structure.free_name(*(hinge.site.name for hinge in hinges))
            distances[n] = layout.distance(site.path, name)
            likely[distances[n]] = site.path, guess.fraction
            site = site.site(distances[n], name, facts)
        hinges.append(Hinge(site, guess.sign))
    basis = motions([hinge.site for hinge in hinges], layout.redundants)
    if len(basis) != 1:
        raise Unproved("special")
    about = {d: path.extent * sp.Rational(round(t * 10**6), 10**6) for d, (path, t) in likely.items()}
    turning = [n for n, hinge in enumerate(hinges) if hinge.site.freedom is Freedom.THETA] or range(
        len(hinges)
    )
    least = min(turning, key=lambda n: float(f"{abs(trial(basis[0][n].xreplace(about))):.6g}") * (not likely))
    rotations = [cancel(hinges[least].sign * amount / basis[0][least]) for amount in basis[0]]
    balance = sp.Add(
        *(
            rotation * (loading.of(hinge.site.force) - hinge.sign * hinge.site.limit)
            for hinge, rotation in zip(hinges, rotations, strict=True)
        )
    ).xreplace(dict.fromkeys(layout.redundants, ZERO))
    driving = balance.diff(loading.factor)
    load = cancel(-balance.xreplace({loading.factor: ZERO}) / driving)
    places = stationary(load, likely, trial) if likely else {}
    positive = [driving, *(hinge.sign * rotation for hinge, rotation in zip(hinges, rotations, strict=True))]
    if any(facts.decide(canonical(expr.xreplace(places), facts)) <= 0 for expr in positive):
        raise Unproved("senses")
    placed = [
        Hinge(guess.where.site(places[distances[n]], hinge.site.name, facts), hinge.sign)
        if isinstance(guess.where, Span)
        else hinge
        for n, (guess, hinge) in enumerate(zip(guesses, hinges, strict=True))
    ]
    best = canonical(load.xreplace(places), facts)
    best = rationalised(merged(best) if layout.has_arcs else best)
    if is_unwieldy(guesses):
        amounts = (rationalised(merged(canonical(one.xreplace(places), facts))) for one in rotations)
        return Mechanism(tuple(placed), tuple(amounts), {}, tuple(placed), best)
    return Mechanism(tuple(hinges), tuple(rotations), places, tuple(placed), best)
