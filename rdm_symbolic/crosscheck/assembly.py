"""The degrees of freedom of a structure, and what ties them: members, supports and elastic joints."""

from typing import NamedTuple

import numpy as np

from rdm_symbolic.crosscheck.member import SampledMember
from rdm_symbolic.crosscheck.numbers import Array, Numbers
from rdm_symbolic.model.structure import IN_PLANE, Freedom, Structure

_OUT_OF_PLANE_LOADS = ("qz", "mx")


class Tie(NamedTuple):
    """A support or a joint: `row` × the displacements is held at `imposed`, by a spring, or rigidly if `stiffness` is 0."""

    row: Array
    stiffness: float = 0.0
    imposed: float = 0.0


def is_in_plane(structure: Structure) -> bool:
    driven = {load.freedom for load in structure.point_loads}
    driven |= {freedom for support in structure.supports for freedom, _ in support.motions}
    is_twisted = any(load.component in _OUT_OF_PLANE_LOADS for load in structure.line_loads)
    return structure.is_plane and driven <= set(IN_PLANE) and not is_twisted


class Assembly:
    """A hinged end has a rotation about z of its own. Rotations are multiplied by `size`, so that all are lengths."""

    def __init__(self, structure: Structure, numbers: Numbers, in_space: bool = False) -> None:
        self.structure, self.numbers = structure, numbers
        self.freedoms = list(IN_PLANE if is_in_plane(structure) and not in_space else Freedom)
        self.members = {
            member.name: SampledMember(structure, member, numbers) for member in structure.members
        }
        self.size = float(np.mean([member.length for member in self.members.values()]))
        self._columns: dict[tuple[str, str, Freedom], int] = {}
        self._hinged: set[tuple[str, str]] = set()
        elastic: list[tuple[str, str, float]] = []
        for point in (point.name for point in structure.points):
            beams, joint = [one for one in self.meeting(point) if not one.is_bar], structure.joints.get(point)
            hinged = [one for one in beams if joint == 0 or point in one.member.releases]
            if joint and not hinged and beams:
                hinged = beams[:1]
                elastic.append((point, beams[0].member.name, numbers(joint)))
            self._hinged |= {(point, one.member.name) for one in hinged}
            own = [(point, "", freedom) for freedom in self.freedoms if beams or not freedom.is_rotation]
            for key in (*own, *((point, one.member.name, Freedom.THETA) for one in hinged)):
                self._columns[key] = len(self._columns)
        self.count = len(self._columns)
        self.ties = [
            self._tie(self.motion(point, member)[5] - self.motion(point)[5], stiffness, 0.0, self.size)
            for point, member, stiffness in elastic
        ]
        self._supports()

    def meeting(self, point: str) -> list[SampledMember]:
        return [one for one in self.members.values() if point in (one.member.start, one.member.end)]

    def motion(self, point: str, member: str = "") -> Array:
        """From the displacements to the six components at a point, or at the end of a member there."""
        rows = np.zeros((6, self.count))
        for freedom in self.freedoms:
            is_own = freedom is Freedom.THETA and (point, member) in self._hinged
            if (column := self._columns.get((point, member if is_own else "", freedom))) is not None:
                rows[freedom, column] = 1 / self.size if freedom.is_rotation else 1
        return rows

    @staticmethod
    def _tie(row: Array, stiffness: float, imposed: float, scale: float) -> Tie:
        return Tie(row * scale, stiffness / scale**2, imposed * scale)

    def _supports(self) -> None:
        numbers = self.numbers
        for support in self.structure.supports:
            motion = self.motion(support.point)
            if support.normal:
                normal = numbers.vector(support.normal) / np.linalg.norm(numbers.vector(support.normal))
                self.ties.append(Tie(normal @ motion[:3], 0.0, normal @ numbers.vector(support.seat)))
            for held in (held for held in support.restraints if motion[held.freedom].any()):
                stiffness = 0.0 if held.stiffness is None else numbers(held.stiffness)
                scale = self.size if held.freedom.is_rotation else 1
                self.ties.append(self._tie(motion[held.freedom], stiffness, numbers(held.imposed), scale))

    def end_forces(self, member: SampledMember) -> Array:
        """In columns, the forces and couples at its last end that a member can carry, each of the size of a force."""
        if member.is_bar:
            return np.concatenate([member.axes[0, 0], np.zeros(3)])[:, None]
        return np.diag([1, 1, 1, *[member.length] * 3])[:, self.freedoms]

    def deformations(self, member: SampledMember) -> Array:
        """From the displacements to those on which its end forces work."""
        start, end = (
            self.motion(point, member.member.name) for point in (member.member.start, member.member.end)
        )
        relative = end - start
        if not member.is_bar:
            relative[:3] -= np.cross(start[3:].T, member.end - member.start).T
        return self.end_forces(member).T @ relative

    def load_vector(self) -> Array:
        loads = np.zeros(self.count)
        for member in (member for member in self.members.values() if member.loads):
            loads += member.total_load @ self.motion(member.member.start, member.member.name)
        for load in self.structure.point_loads:
            loads += (
                self.numbers(load.value)
                * self.motion(load.point, self.turning(load.point, load.side))[load.freedom]
            )
        return loads

    def turning(self, point: str, side: int) -> str:
        """The member that a couple acts on: the one on that side, or the only one. Otherwise none, but the point."""
        beams = [one.member for one in self.meeting(point) if not one.is_bar]
        chosen = [one.name for one in beams if not side or point == (one.end if side < 0 else one.start)]
        return chosen[0] if len(chosen) == 1 else ""
