"""The plane in which a structure bends. The plane xz of a column is studied as the plane xy of a turned one."""

from dataclasses import replace

from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.structure import IN_PLANE, Freedom, Member, Structure
from rdm_symbolic.model.vocabulary.buckling import column_axis


@frozen
class Plane:
    """A plane of bending, with the names of its components.

    `sense` is the sign that links its rotation to the slope of its deflection.
    """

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
        """What acts in this plane of a column's own axes, renamed as if it were xy. Hinges turn about z only."""
        if self.name == "xy":
            return structure
        renamed = {Freedom.U: Freedom.U, self.deflection: Freedom.V, self.rotation: Freedom.THETA}
        if is_zero(structure.points[0].x - structure.points[-1].x):  # upright
            renamed = {Freedom.V: Freedom.V, self.deflection: Freedom.U, Freedom.THETA_X: Freedom.THETA}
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


def knows_second_inertia(member: Member, problem: Problem) -> bool:
    is_typed = bool(member.section.shape) or "Iy" not in member.defaulted
    return is_typed or member.section.properties["Iy"] in problem.given


def knows_both_planes(problem: Problem) -> bool:
    """Of a column. The supports of an upright one may have been written for its plane alone."""
    structure, axis = problem.structure, column_axis(problem)
    across = Freedom.U if axis is Freedom.V else Freedom.V
    held = [support for support in structure.supports if support.restraint(across)]
    if axis is None or not (structure.straight or all(support.restraint(Freedom.W) for support in held)):
        return False
    return all(knows_second_inertia(m, problem) for m in structure.members if m.kind != "rigid")


def is_alike_in_both_planes(properties: Properties) -> bool:
    """A column with the same second moments, joints and supports in both."""
    work, structure = properties.work, properties.work.problem.structure
    turned = PLANES["xz"].seen(structure)

    def traits(one: Structure) -> object:
        held = {(s.point, r.freedom, r.stiffness) for s in one.supports for r in s.restraints}
        return (
            {entry for entry in held if entry[1] in IN_PLANE},
            [m.releases for m in one.members],
            dict(one.joints),
        )

    gaps = (properties.of(m, "I") - properties.of(m, "Iy") for m in structure.members if m.kind != "rigid")
    return traits(structure) == traits(turned) and all(is_zero(work.facts.unaliased(gap)) for gap in gaps)
