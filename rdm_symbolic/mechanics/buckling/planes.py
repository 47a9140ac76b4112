"""The plane in which a structure bends. The plane xz of a column is studied as the plane xy of a turned one."""

from dataclasses import dataclass, replace

from rdm_symbolic.model.structure import Freedom, Structure


@dataclass(frozen=True)
class Plane:
    """`sense` is the sign that links its rotation to the slope of its deflection."""

    name: str
    deflection: Freedom
    rotation: Freedom
    sense: int
    inertia: str
    shear: str
    moment: str

    @property
    def tag(self) -> str:
        return "" if self.name == "xy" else "^xz"

    def seen(self, structure: Structure) -> Structure:
        """What acts in this plane, renamed as if it were xy. Hinges free the rotation about z only."""
        if self.name == "xy":
            return structure
        renamed = {Freedom.U: Freedom.U, self.deflection: Freedom.V, self.rotation: Freedom.THETA}
        sign = {f: self.sense if f.is_rotation else 1 for f in renamed}
        supports = [
            replace(
                support,
                restraints=tuple(
                    replace(held, freedom=renamed[held.freedom], imposed=sign[held.freedom] * held.imposed)
                    for held in support.restraints
                    if held.freedom in renamed
                ),
            )
            for support in structure.supports
        ]
        return replace(
            structure,
            members=tuple(
                m if m.kind == "bar" else replace(m, releases=frozenset()) for m in structure.members
            ),
            supports=tuple(support for support in supports if support.restraints),
            joints={},
            point_loads=tuple(
                replace(load, freedom=renamed[load.freedom], value=sign[load.freedom] * load.value)
                for load in structure.point_loads
                if load.freedom in renamed
            ),
            line_loads=tuple(
                replace(load, component=load.component.replace("qz", "qy"))
                for load in structure.line_loads
                if load.component in ("qx", "qz", "dT")
            ),
        )


PLANES = {
    "xy": Plane("xy", Freedom.V, Freedom.THETA, 1, "I", "T_y", "M_z"),
    "xz": Plane("xz", Freedom.W, Freedom.THETA_Y, -1, "Iy", "T_z", "M_y"),
}
