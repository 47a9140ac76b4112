"""What the quantities that wrap another have in common."""

from rdm_symbolic.algebra.units import Dimension
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.quantities import Field, Quantity, Reaction


@frozen
class Wrapping(Quantity):
    """A displacement, an internal force or a reaction, under another theory or in another state."""

    of: Field | Reaction

    @property
    def is_function(self) -> bool:
        return self.of.is_function

    @property
    def where(self) -> object:
        return getattr(self.of, "where", None)

    @property
    def dimension(self) -> Dimension:
        return self.of.dimension

    @property
    def is_angle(self) -> bool:
        return self.of.is_angle
