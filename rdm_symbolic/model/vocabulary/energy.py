"""Strain energy, and flexibility and stiffness matrices."""

from rdm_symbolic.algebra.units import MOMENT, NUMBER, Dimension
from rdm_symbolic.errors import bad_input
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.arguments import Arguments
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Field, Place, Quantity
from rdm_symbolic.model.tables.table import choice
from rdm_symbolic.phrases import Phrase

_EFFECTS = ("bending", "torsion", "axial", "shear", "springs")


@frozen
class Energy(Quantity):
    """The strain energy, whole or of one effect."""

    effect: str | None
    chapter = "elasticity.frames"

    @property
    def dimension(self) -> Dimension:
        return MOMENT


@frozen
class Flexibility(Quantity):
    """The matrix that gives some displacements from the forces that work on them.

    With `inverse`, the stiffness. Where the entries differ in dimension, each is in SI and no unit is given.
    """

    of: tuple[Field, ...]
    inverse: bool
    chapter = "elasticity.frames"

    @property
    def topic(self) -> str:
        return "stiffness" if self.inverse else "flexibility"

    @property
    def dimension(self) -> Dimension:
        first, *others = {field.dimension / field.freedom.force_dimension for field in self.of}
        return NUMBER if others else first ** (-1 if self.inverse else 1)


def names(problem: Problem) -> tuple[str, ...]:
    return ("W", "flexibility", "stiffness") if problem.subject is None else ()


def read(name: str, arguments: Arguments) -> Quantity:
    if name == "W":
        return Energy(
            choice(
                arguments.words(1, Phrase("either", usages=["W", "W(bending)"]))[0], "effect", _EFFECTS, ""
            )
            if arguments.nodes
            else None
        )
    usage = f"{name}(v(B), theta(B))"
    found = arguments.quantities(usage, count=None)
    fields = [
        f
        for f in found
        if isinstance(f, Field) and not f.is_force and isinstance(f.where, Place) and f.where.point
    ]
    if len(set(fields)) != len(found):
        raise bad_input("distinct-displacements", name=name, usage=usage)
    return Flexibility(tuple(fields), name == "stiffness")
