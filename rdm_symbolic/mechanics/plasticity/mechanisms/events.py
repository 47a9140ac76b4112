"""The next thing to happen as the load grows: sections that yield, or a hinge that starts to travel."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical, value_at
from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import Hinge
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection, Layout, Loading, Span
from rdm_symbolic.mechanics.plasticity.yielding.stationary import stationary
from rdm_symbolic.mechanics.plasticity.yielding.surds import rationalised
from rdm_symbolic.mechanics.plasticity.yielding.trial import TOLERANCE, Trial, troughs

_DISTANCE = Named("distance", positive=True)
_SAME_PLACE = 1e-3


@frozen
class Event:
    """A load at which new sections yield. With `travels`, the peak of the force leaves a hinge that had formed."""

    load: sp.Expr
    hinges: tuple[Hinge, ...]
    travels: bool = False


@frozen
class _Likely:
    """A section that may be the next to yield, and the load at which it would."""

    load: float
    where: CriticalSection | Span
    sign: int
    margin: sp.Expr  # what vanishes there
    fraction: float = 0.0
    travels: bool = False


class Outlook:
    """The structure between two events.

    `values` gives the redundants in terms of the load while the `active` hinges yield, from the load `start` on.
    """

    def __init__(
        self,
        layout: Layout,
        loading: Loading,
        values: Mapping[sp.Expr, sp.Expr],
        active: Sequence[Hinge],
        start: sp.Expr,
        trial: Trial,
    ) -> None:
        self.layout, self.loading, self.values, self.trial = layout, loading, values, trial
        self.active, self.start, self.factor = active, start, loading.factor

    def force(self, where: CriticalSection | Span) -> sp.Expr:
        return cancel(self.loading.of(where.force).xreplace(self.values))

    def next_event(self, taken: Sequence[str], before: float = inf) -> Event | None:
        """`taken` are the names of the hinges so far. That it comes first is for the caller to prove."""
        likely = sorted(self._likely(), key=lambda one: (one.load, one.travels))
        if not likely or likely[0].load > before * (1 + TOLERANCE):
            return None
        first = [one for one in likely if one.load <= likely[0].load + 1e-8 * abs(likely[0].load)]
        rank = {path: n for n, path in enumerate(self.layout.frame.paths.values())}
        yielding = sorted((one for one in first if not one.travels), key=lambda one: rank[one.where.path])
        found: list[tuple[sp.Expr, Hinge]] = []
        for one in yielding or first[:1]:
            found.append(self._exact(one, [*taken, *(hinge.site.name for _, hinge in found)]))
        load = min((load for load, _ in found), key=self.trial)
        hinges = tuple(hinge for own, hinge in found if self.trial.facts.sign(own - load) == 0)
        return Event(load, hinges, not yielding)

    def _root(self, margin: sp.Expr) -> sp.Expr:
        return cancel(-margin.xreplace({self.factor: ZERO}) / margin.diff(self.factor))

    def _exact(self, likely: _Likely, taken: Sequence[str]) -> tuple[sp.Expr, Hinge]:
        where, facts, load = likely.where, self.trial.facts, self._root(likely.margin)
        if isinstance(where, CriticalSection):
            return load, Hinge(where, likely.sign)
        load = load.xreplace({X: where.path.piece.lower + _DISTANCE})
        place = stationary(load, {_DISTANCE: (where.path, likely.fraction)}, self.trial)
        site = where.site(place[_DISTANCE], self.layout.frame.structure.free_name(*taken), facts)
        return rationalised(canonical(load.xreplace(place), facts)), Hinge(site, likely.sign)

    def _likely(self) -> Iterator[_Likely]:
        for site in self.layout.sites:
            force = self.force(site)
            if rate := self.trial(force.diff(self.factor)):
                sign = 1 if rate > 0 else -1
                margin = site.limit - sign * force
                yield _Likely(self.trial(self._root(margin)), site, sign, margin)
        for span in self.layout.spans:
            force = self.force(span)
            for sign in (1, -1):
                yield from self._inside(span, sign, span.limit - sign * force)
            yield from self._departures(span, force)

    def _inside(self, span: Span, sign: int, margin: sp.Expr) -> Iterator[_Likely]:
        trial, path = self.trial, span.path
        room = trial.profile(margin.xreplace({self.factor: ZERO}), path)
        rate = trial.profile(-margin.diff(self.factor), path)
        noise = 1e-7 * max(abs(rate(t)) for t in (0.1, 0.4, 0.7, 0.9))

        def load(t: float) -> float:
            return room(t) / rate(t) if rate(t) > noise else inf

        held = [
            trial(site.offset / path.extent)
            for site in (hinge.site for hinge in self.active)
            if site.is_inside and site.path is path
        ]
        for t in troughs(load):
            is_smooth = rate(t) > 100 * noise and all(abs(t - other) > _SAME_PLACE for other in held)
            if is_smooth and load(t) > trial(self.start):
                yield _Likely(load(t), span, sign, margin, t)

    def _departures(self, span: Span, force: sp.Expr) -> Iterator[_Likely]:
        """Beside a section that stays at its limit, the force must not rise."""
        trial, path = self.trial, span.path
        for hinge in self.active:
            site = hinge.site
            if site.is_inside and site.path is path:
                sides = [(site.at, 1), (site.at, -1)]
            else:
                ends = ((path.member.start, 1), (path.member.end, -1))
                sides = [(path.coordinate_of(end), way) for end, way in ends if end == site.name]
            for at, way in sides:
                value = cancel(value_at(force, X, at, trial.facts))
                if trial(value.diff(self.factor)):
                    continue
                value = value.xreplace({self.factor: ZERO})
                if trial.facts.sign(value**2 - span.limit**2) == 0:
                    sign = 1 if trial(value) > 0 else -1
                    margin = cancel(-way * sign * value_at(force.diff(X), X, at, trial.facts))
                    if trial(margin.diff(self.factor)) < 0:
                        yield _Likely(trial(self._root(margin)), site, hinge.sign, margin, travels=True)
