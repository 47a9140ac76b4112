"""What a method for straight beams is."""

from collections.abc import Callable, Mapping
from enum import Enum

from rdm_symbolic.frozen import frozen_unique
from rdm_symbolic.mechanics.method import Method, methods_in
from rdm_symbolic.mechanics.statics.beams.beam import Beam
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.beams.state import Statics


class Need(Enum):
    """What is asked of one loading of a beam."""

    REACTIONS = "reactions"
    FORCES = "forces"
    DISPLACEMENTS = "displacements"


@frozen_unique
class BeamMethod(Method[Callable[[Beam], bool], Callable[[Statics], tuple[Statics, Fields | None]]]):
    """A method for straight beams.

    `run` takes what statics knows of the beam, and gives it back completed, with the displacements if it has them.

    `finds` is what it finds in its own way: the rest of what is asked follows by the usual methods.
    """

    finds: tuple[Need, ...] = (Need.REACTIONS, Need.DISPLACEMENTS)

    @property
    def is_of_statics(self) -> bool:
        """Whether it knows nothing of deformation, and so cannot find a redundant."""
        return self.finds == (Need.FORCES,)


def beam_methods() -> Mapping[str, BeamMethod]:
    return methods_in("elasticity.elastic_line")
