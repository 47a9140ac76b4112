"""What acts on a frame: loads at points and along members, and the reactions of its restraints."""

from functools import cached_property
from typing import Any, Self

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.vectors import AXES, NULL, Vector
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.statics.paths import Density
from rdm_symbolic.model.structure import Freedom


@frozen
class PointAction:
    """A force and a couple at a point, both times `value`. With `member`, it acts on that member's end, past any
    hinge.
    """

    point: str
    value: sp.Expr
    force: Vector = NULL
    couple: Vector = NULL
    member: str | None = None

    @classmethod
    def along(
        cls, point: str, freedom: Freedom, value: sp.Expr, axes: tuple[Vector, ...] = AXES, **others: Any
    ) -> Self:
        direction = axes[freedom % 3]
        return cls(point, value, *((NULL, direction) if freedom.is_rotation else (direction, NULL)), **others)

    @cached_property
    def component(self) -> Freedom | None:
        """None unless it is along a global axis."""
        if self.force in AXES:
            return Freedom(AXES.index(self.force))
        return Freedom(3 + AXES.index(self.couple)) if self.couple in AXES else None

    @property
    def freedom(self) -> Freedom:
        """The component of one that is known to be along a global axis, as all are on a plain beam."""
        assert self.component is not None
        return self.component


@frozen
class Restraint(PointAction):
    """One direction held, rigidly or by a spring; `value` is its reaction, and `imposed` the motion of its seat.

    A `datum` is no support: it only fixes a motion that no load drives.
    """

    stiffness: sp.Expr | None = None
    imposed: sp.Expr = ZERO
    datum: bool = False


@frozen
class Link(PointAction):
    """What a bar, or the other lip of a cut, exerts on a node. The opposite action is at `other_end`."""

    other_end: str = ""


@frozen
class Loads:
    """One set of loads. A frame and its release know of none, so that they serve for any number of sets."""

    actions: tuple[PointAction, ...] = ()
    densities: tuple[Density, ...] = ()
