"""What can be asked of a problem."""

from collections.abc import Mapping

import sympy as sp

from rdm_symbolic.algebra.units import LENGTH, NUMBER, Dimension
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.structure import Freedom


class Quantity:
    """Base of the records of every chapter. `chapter` names the folder of `mechanics` that must be opened for it."""

    chapter = ""

    @property
    def is_function(self) -> bool:
        """Whether it varies along the members, and so is found as curves."""
        return False

    @property
    def topic(self) -> str:
        """The key, in the wording's [topic] table, of what a heading calls it."""
        return type(self).__name__.lower()

    @property
    def up_to_a_factor(self) -> bool:
        return False

    @property
    def dimension(self) -> Dimension:
        return NUMBER

    @property
    def is_angle(self) -> bool:
        return False


@frozen
class Degree(Quantity):
    """The degree of static indeterminacy."""


@frozen
class Reaction(Quantity):
    """One component of a support's action."""

    point: str
    freedom: Freedom

    @property
    def dimension(self) -> Dimension:
        return self.freedom.force_dimension


@frozen
class Stretch:
    """The part of a structure between two points."""

    start: str
    end: str


@frozen
class Place:
    """A point or an abscissa; `side` is −1 just before it, +1 just after it, 0 if it does not matter.

    `member` is the one along which it is reached, where that was said.
    """

    point: str | None = None
    abscissa: sp.Expr | None = None
    side: int = 0
    member: str | None = None


@frozen
class Field(Quantity):
    """An internal force or a displacement: everywhere, along a stretch, or at a place."""

    freedom: Freedom
    is_force: bool
    where: Stretch | Place | None = None

    @property
    def topic(self) -> str:
        return "forces" if self.is_force else "displacements"

    @property
    def is_function(self) -> bool:
        return not isinstance(self.where, Place)

    @property
    def name(self) -> str:
        return self.freedom.internal_force if self.is_force else self.freedom.displacement

    @property
    def dimension(self) -> Dimension:
        return self.freedom.force_dimension if self.is_force else self.freedom.displacement_dimension

    @property
    def is_angle(self) -> bool:
        return self.freedom.is_rotation and not self.is_force


@frozen
class Deviation(Quantity):
    """How far `point` lies above the tangent at `tangent`."""

    point: Place
    tangent: Place

    @property
    def dimension(self) -> Dimension:
        return LENGTH


@frozen
class Influence(Quantity):
    """The value of a quantity under a unit downward force at x."""

    of: Reaction | Field

    @property
    def is_function(self) -> bool:
        return True

    @property
    def dimension(self) -> Dimension:
        return self.of.dimension / Freedom.V.force_dimension


@frozen
class Extremum(Quantity):
    """An extreme value of a function along the structure.

    `sense` is "max", "min" or "maxabs"; with `place`, the abscissa is wanted rather than the value.
    """

    sense: str
    of: Quantity
    place: bool = False
    on_an_arc: bool = False

    @property
    def topic(self) -> str:
        return "extreme-" + self.of.topic

    @property
    def dimension(self) -> Dimension:
        return (NUMBER if self.on_an_arc else LENGTH) if self.place else self.of.dimension

    @property
    def is_angle(self) -> bool:
        return self.on_an_arc if self.place else self.of.is_angle


@frozen
class Query:
    """One entry of `find`: an expression in which a symbol stands for each quantity."""

    text: str
    expr: sp.Expr
    quantities: Mapping[sp.Expr, Quantity]

    @property
    def single(self) -> Quantity | None:
        return self.quantities.get(self.expr)
