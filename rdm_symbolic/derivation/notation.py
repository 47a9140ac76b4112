"""What a name on the page means, as a record, and the notation that spells it."""

from dataclasses import field
from enum import Enum
from functools import cached_property
from typing import Any

from rdm_symbolic.algebra.units import FORCE, Dimension
from rdm_symbolic.frozen import frozen, frozen_unique
from rdm_symbolic.model.structure import Freedom


class Nature(Enum):
    """The kind of thing that a label names."""

    REACTION = "reaction"
    FORCE = "force"  # an internal force
    DISPLACEMENT = "displacement"
    OTHER = "other"


@frozen
class Label:
    """What a name stands for. The working reads its meaning here, and never from its spelling.

    `component` is None for the reaction of an inclined roller. `place` is a point, a bar or the number of a cut or a span.
    `part` is the member, bay or load case that it belongs to, and `states` are the marks of the states that it is taken
    in. In a unit state a force is one per unit load, and with `by` it is the derivative for that force.
    `order` is I or II where the theories of the first and second order stand side by side.
    `letter` takes the place of the notation's own, and `spare` asks for a spelling that the user has not taken.
    """

    nature: Nature
    component: Freedom | None = None
    place: str = ""
    part: str = ""
    states: tuple[str, ...] = ()
    is_unit: bool = False
    by: str = ""
    order: str = ""
    letter: str = ""
    spare: bool = False

    @cached_property
    def key(self) -> str:
        """Equal for equal labels, and fit for SymPy to sort."""
        marks = (
            self.place,
            self.part,
            self.states,
            self.is_unit,
            self.by,
            self.order,
            self.letter,
            self.spare,
        )
        return f"{self.nature.value} {self.component} {marks}"

    @property
    def dimension(self) -> Dimension | None:
        """None where it is not known here, as for a force per unit load."""
        if self.nature is Nature.OTHER or self.is_unit or self.by:
            return None
        if self.component is None:
            return FORCE
        is_force = self.nature is not Nature.DISPLACEMENT
        return self.component.force_dimension if is_force else self.component.displacement_dimension

    def but(self, **changes: Any) -> "Label":
        return Label(**{name: value for name, value in vars(self).items() if name != "key"} | changes)

    def in_state(self, mark: object) -> "Label":
        return self.but(states=(*self.states, str(mark)))


def force(component: Freedom, place: str = "", part: str = "") -> Label:
    return Label(Nature.FORCE, component, place, part)


def displacement(component: Freedom, place: str = "", part: str = "") -> Label:
    return Label(Nature.DISPLACEMENT, component, place, part)


def reaction(component: Freedom | None, point: str, part: str = "") -> Label:
    return Label(Nature.REACTION, component, point, part)


def lettered(letter: str, part: str = "") -> Label:
    """The label of something that every notation calls by this letter."""
    return Label(Nature.OTHER, part=part, letter=letter)


def indexed(name: str, index: object, separator: str = ",") -> str:
    """`separator` comes between two indices. A superscript stays last."""
    stem, mark, above = name.partition("^")
    return f"{stem}{separator if '_' in stem else '_'}{index}{mark}{above}"


@frozen_unique
class Notation:
    """The letter of each component, in the order of `Freedom`. Pages, figures and marking all take them from here."""

    forces: tuple[str, ...]
    displacements: tuple[str, ...]
    reactions: tuple[str, ...]
    _spelled: dict[str, str] = field(default_factory=dict)

    def spelled(self, label: Label) -> str:
        if label.key not in self._spelled:
            name = self._letter(label)
            name = name[0].lower() + name[1:] if label.is_unit else name
            name = indexed(name, label.place, "") if label.place else name
            name += "'" * label.spare
            for state in label.states:
                name = indexed(name, state)
            above = ",".join(filter(None, (label.part, label.order)))
            self._spelled[label.key] = name + (above and f"^{above}") + (label.by and f"/{label.by}")
        return self._spelled[label.key]

    def _letter(self, label: Label) -> str:
        if label.letter or label.component is None:
            return label.letter or "R"
        letters = {Nature.FORCE: self.forces, Nature.REACTION: self.reactions}.get(
            label.nature, self.displacements
        )
        return letters[label.component]


COURSE = Notation(
    forces=("N", "T_y", "T_z", "M_t", "M_y", "M_z"),
    displacements=("u", "v", "w", "theta_x", "theta_y", "theta"),
    reactions=("X", "Y", "Z", "M_x", "M_y", "M"),
)
