"""How far a mechanism moves the points and the loads: the work that its hinges' forces do, by virtual work."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import value_at
from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.vectors import Vector
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import Hinge
from rdm_symbolic.mechanics.plasticity.yielding.layout import Component, Layout, forces_under
from rdm_symbolic.mechanics.statics.actions import Loads, PointAction
from rdm_symbolic.model.structure import Freedom


def _trial(*key: object) -> sp.Expr:
    return Named(f"trial {key}", real=True)


@lru_cache(maxsize=4)
def _forces(layout: Layout) -> dict[Component, sp.Expr]:
    """Under a trial force on each point, and under a trial multiple of each load."""
    frame, applied = layout.frame, layout.solver.state.applied
    actions = [
        PointAction.along(point.name, freedom, _trial(point.name, freedom))
        for point in frame.structure.points
        for freedom in frame.freedoms
        if not freedom.is_rotation
    ]
    actions += [replace(action, value=_trial("push", n)) for n, action in enumerate(applied.actions)]
    densities = [
        replace(load, law=_trial("density", n) * (load.law if load.law.has(X) else ONE))
        for n, load in enumerate(applied.densities)
    ]
    found = forces_under(layout.solver.released, Loads(tuple(actions), tuple(densities)), list(layout.limits))
    return dict(zip(layout.limits, found, strict=True))


@lru_cache(maxsize=1024)
def _share(layout: Layout, component: Component, trial: sp.Expr) -> sp.Expr:
    return _forces(layout)[component].diff(trial)


class VirtualMotion:
    """The motion of one mechanism."""

    def __init__(self, layout: Layout, hinges: Sequence[Hinge], rotations: Sequence[sp.Expr]) -> None:
        self.layout, self._turns = layout, list(zip((hinge.site for hinge in hinges), rotations, strict=True))

    def _under(self, *key: object) -> sp.Expr:
        """How far one trial load moves."""
        facts, moved = self.layout.solver.work.facts, ZERO
        for site, rotation in self._turns:
            share = _share(self.layout, (site.path, site.freedom), _trial(*key))
            moved += rotation * value_at(share, X, site.coordinate, facts)
        return moved

    def of_point(self, name: str) -> Vector:
        x, y, z = (self._under(name, Freedom(axis)) for axis in range(3))
        return x, y, z

    def of_loads(self) -> list[tuple[sp.Expr, sp.Expr]]:
        """Each load with its displacement, or with the area that it sweeps. One that varies comes with its work."""
        applied = self.layout.solver.state.applied
        pushed = [(action.value, self._under("push", n)) for n, action in enumerate(applied.actions)]
        swept: dict[sp.Expr, sp.Expr] = {}
        for n, load in enumerate(applied.densities):
            amount = ONE if load.law.has(X) else load.law
            swept[amount] = swept.get(amount, ZERO) + self._under("density", n)
        return [(amount, cancel(moved)) for amount, moved in (*pushed, *swept.items())]
