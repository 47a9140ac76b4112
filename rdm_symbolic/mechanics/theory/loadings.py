"""The four problems into which the equations of a straight beam uncouple."""

from functools import cached_property

from rdm_symbolic.algebra.written import weight_of
from rdm_symbolic.derivation.notation import COURSE
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.theory.equations import FORCE, theory
from rdm_symbolic.model.structure import Freedom

FORCE_NAME = dict(zip(Freedom, COURSE.forces, strict=True))
EFFECT = dict(zip(Freedom, ("axial", "shear", "shear", "torsion", "bending", "bending"), strict=True))


@frozen
class Loading:
    """Tension, torsion, or bending in one plane.

    `first` is the freedom that distributed loads act on; in bending, `rotation` goes with it.
    """

    key: str
    first: Freedom
    rotation: Freedom | None
    line_loads: tuple[str, ...]

    @property
    def freedoms(self) -> tuple[Freedom, ...]:
        return (self.first,) if self.rotation is None else (self.first, self.rotation)

    @property
    def main(self) -> Freedom:
        """The component whose stiffness rules the deformation."""
        return self.freedoms[-1]

    @cached_property
    def sign(self) -> int:
        """s in dM/dx = −s T and, without shear, v' = s θ."""
        return -int(weight_of(FORCE[self.first], theory().force_gradient[self.main])) or 1


AXIAL = Loading("axial", Freedom.U, None, ("qx",))
BENDING_XY = Loading("xy", Freedom.V, Freedom.THETA, ("qy", "qn"))
BENDING_XZ = Loading("xz", Freedom.W, Freedom.THETA_Y, ("qz",))
TORSION = Loading("torsion", Freedom.THETA_X, None, ("mx",))
LOADINGS = (AXIAL, BENDING_XY, BENDING_XZ, TORSION)


def loading_of(freedom: Freedom) -> Loading:
    return next(loading for loading in LOADINGS if freedom in loading.freedoms)


def loading_name(acting: set[Freedom], axial_sign: int | None) -> tuple[str, ...]:
    """The wording keys of the course's name for a state, from the internal forces that do not vanish."""
    moments = acting & {Freedom.THETA, Freedom.THETA_Y}
    shears = acting & {Freedom.V, Freedom.W}
    names = []
    if moments:
        kind = "compound" if Freedom.U in acting else "simple" if shears else "pure"
        names.append(f"{kind}-{'biaxial-' * (len(moments) == 2)}bending")
    elif Freedom.U in acting:
        names.append({1: "tension", -1: "compression"}.get(axial_sign or 0, "axial"))
    if Freedom.THETA_X in acting:
        names.append("torsion" if names else "pure-torsion")
    return tuple(names) or ("none",)
