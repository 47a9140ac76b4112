"""The collapse load between its two bounds: a mechanism, and forces in equilibrium that exceed no limit."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import field
from fractions import Fraction
from itertools import islice, product

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import Hinge, Mechanism, mechanism_of
from rdm_symbolic.mechanics.plasticity.yielding.admissible import is_admissible
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection, Layout, Loading, Span
from rdm_symbolic.mechanics.plasticity.yielding.refusals import FailsAlone, NeverYields, Unproved
from rdm_symbolic.mechanics.plasticity.yielding.search import Conditions
from rdm_symbolic.mechanics.plasticity.yielding.simplex import Infeasible
from rdm_symbolic.mechanics.plasticity.yielding.trial import Trial

_MOST_PLAIN_CHOICES = 4
_MOST_PROOFS = 6
_JUST_OVER = sp.Rational(1001, 1000)


@frozen
class Limit:
    """A collapse mechanism, with the safe forces that prove it.

    Where the mechanism leaves redundants open, the forces at some sites are `chosen`; `idle` ones yield nowhere.
    """

    mechanism: Mechanism
    chosen: tuple[tuple[CriticalSection, sp.Expr], ...]
    idle: tuple[sp.Expr, ...] = field(compare=False)


def conditions_of(layout: Layout, loading: Loading, trial: Trial) -> Conditions:
    places: list[CriticalSection | Span] = [*layout.sites, *layout.spans]
    forces = {where: loading.of(where.force) for where in places}
    return Conditions(forces, [*layout.redundants, loading.factor], trial)


def governing(layout: Layout, loading: Loading, trial: Trial) -> Mechanism | None:
    guesses = conditions_of(layout, loading, trial).greatest()
    return None if guesses is None else mechanism_of(guesses, layout, loading, trial)


def check_fixed_loads(layout: Layout, trial: Trial) -> None:
    """Refuse fixed loads that are a collapse load or more. Most often, some plain forces carry a little more than them."""
    if not layout.has_fixed_loads:
        return
    with suppress(Undecided, NoClosedForm, Unproved):
        _completed(layout, layout.fixed, (), _JUST_OVER, trial)
        return
    if mechanism := governing(layout, layout.fixed, trial):
        if trial.facts.decide(mechanism.load - 1) <= 0:
            raise FailsAlone(layout.growing.load)
        _completed(layout, layout.fixed, mechanism.placed, mechanism.load, trial)


def limit_of(layout: Layout, trial: Trial) -> Limit:
    check_fixed_loads(layout, trial)
    try:
        mechanism = governing(layout, layout.growing, trial)
    except Infeasible:
        raise FailsAlone(layout.growing.load) from None
    if mechanism is None:
        raise NeverYields(layout.growing.load, "collapse")
    if trial.facts.decide(mechanism.load) <= 0:
        raise FailsAlone(layout.growing.load)
    return Limit(mechanism, *_completed(layout, layout.growing, mechanism.placed, mechanism.load, trial))


def binding(hinges: Sequence[Hinge]) -> Sequence[Hinge]:
    """The work equation makes the yield condition of one hinge follow from the others."""
    spare = next((hinge for hinge in hinges if hinge.site.is_inside), hinges[-1] if hinges else None)
    return [hinge for hinge in hinges if hinge is not spare]


def _completed(
    layout: Layout, loading: Loading, hinges: Sequence[Hinge], load: sp.Expr, trial: Trial
) -> tuple[tuple[tuple[CriticalSection, sp.Expr], ...], tuple[sp.Expr, ...]]:
    """Forces at as many further sites as fix the redundants, proved admissible; and the redundants left over."""

    def force(where: CriticalSection | Span) -> sp.Expr:
        return loading.of(where.force).xreplace({loading.factor: load})

    equations = [force(hinge.site) - hinge.sign * hinge.site.limit for hinge in binding(hinges)]
    found = eliminate(equations, layout.redundants)
    shares: dict[CriticalSection, sp.Expr] = {}
    for site in layout.sites:
        if found.free and cancel(force(site).xreplace(found.solved)).has(*found.free):
            shares[site] = Named(f"share {len(shares)}", real=True)
            equations.append(force(site) - shares[site] * site.limit)
            found = eliminate(equations, layout.redundants)
    idle = dict.fromkeys(found.free, ZERO)
    values = {name: value.xreplace(idle) for name, value in found.solved.items()} | idle
    places: list[CriticalSection | Span] = [*layout.sites, *layout.spans]
    conditions = Conditions({w: force(w).xreplace(values) for w in places}, list(shares.values()), trial)
    doubt = None
    likely = (
        choice for choice in _choices(conditions, len(shares)) if conditions.allows(list(map(float, choice)))
    )
    for choice in islice(likely, _MOST_PROOFS):
        picked = dict(zip(shares.values(), choice, strict=True))
        state = {name: cancel(value.xreplace(picked)) for name, value in values.items()}
        try:
            if is_admissible(layout, loading, state | {loading.factor: load}, trial):
                return tuple((site, picked[share] * site.limit) for site, share in shares.items()), found.free
        except Undecided as undecided:
            doubt = doubt or undecided
    raise doubt or Unproved("admissible")


def _choices(conditions: Conditions, count: int) -> Iterator[tuple[sp.Expr, ...]]:
    """Shares of the limits, the plainest first."""
    plain = [ZERO, sp.S.NegativeOne, sp.S.One]
    yield from product(plain, repeat=count) if count <= _MOST_PLAIN_CHOICES else [(ZERO,) * count]
    if count and (centre := conditions.centre()):
        for denominator in (1, 2, 4, 10, 100, 1000, 10**6):
            yield tuple(sp.Rational(Fraction(share).limit_denominator(denominator)) for share in centre)
