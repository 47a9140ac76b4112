"""Buckling as an eigenvalue problem, and second order as a correction, with one polynomial of high degree a member."""

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from rdm_symbolic.crosscheck.assembly import Assembly
from rdm_symbolic.crosscheck.member import PLACES, POINTS, TO_SERIES, WEIGHTS, SampledMember
from rdm_symbolic.crosscheck.numbers import Array, Unchecked, null_space
from rdm_symbolic.crosscheck.stiffness import Response
from rdm_symbolic.model.structure import Freedom

HIGHEST_RANK = 12
_HERMITE = [
    Polynomial(np.array(one) / 4) for one in ((2, -3, 0, 1), (1, -1, -1, 1), (2, 3, 0, -1), (-1, -1, 1, 1))
]


def _shapes(bubbles: int) -> Array:
    """The deflection, slope and curvature (in −1…1) of the four end motions, then of shapes that leave the ends still."""
    shapes = [*_HERMITE, *(Legendre.basis(n).integ(2, lbnd=-1) for n in range(2, 2 + bubbles))]
    return np.array([[shape.deriv(order)(PLACES) for shape in shapes] for order in range(3)]).transpose(
        0, 2, 1
    )


_MOST_RADIANS = 8  # of a member's wave, beyond which its polynomial no longer follows it


class Bending:
    """A structure that deflects along the local `axes` (1 for y, 2 for z) of its straight members."""

    def __init__(self, assembly: Assembly, axes: tuple[int, ...], rank: int = 1) -> None:
        members = list(assembly.members.values())
        if any(member.member.center for member in members) or rank > HIGHEST_RANK:
            raise Unchecked
        bubbles = min(POINTS - 10, (24 if len(members) < 8 else 12) + 2 * rank)
        self.assembly, shapes = assembly, _shapes(bubbles)
        self.count = assembly.count + len(members) * len(axes) * (bubbles + 2)
        self.stiffness, self._constraints = np.zeros((self.count, self.count)), [np.zeros(self.count)]
        self.deflections: dict[
            tuple[str, int], tuple[Array, Array]
        ] = {}  # the columns concerned, and their shapes
        for tie in assembly.ties:
            self._tie(self._widened(tie.row), tie.stiffness)
        spare = assembly.count
        for member in members:
            start, end = self.ends(member)
            length = member.integral(member.flexibility(0)) if member.order(0) == 0 else 0
            self._tie(member.axes[0, 0] @ (end[:3] - start[:3]), 1 / length if length else 0)
            for axis in axes:
                self._bend(member, axis, shapes, np.eye(bubbles + 2, self.count, spare))
                spare += bubbles + 2
        self.allowed = null_space(np.array(self._constraints))

    def _widened(self, rows: Array) -> Array:
        return np.concatenate([rows, np.zeros((*rows.shape[:-1], self.count - self.assembly.count))], axis=-1)

    def ends(self, member: SampledMember) -> list[Array]:
        points = member.member.start, member.member.end
        return [self._widened(self.assembly.motion(point, member.member.name)) for point in points]

    def _tie(self, row: Array, stiffness: float) -> None:
        if not stiffness:
            self._constraints.append(row)
        else:
            own = np.flatnonzero(row)
            self.stiffness[np.ix_(own, own)] += stiffness * np.outer(row[own], row[own])

    def _bend(self, member: SampledMember, axis: int, shapes: Array, own: Array) -> None:
        across, half = member.axes[0, axis], member.length / 2
        shifts = [across @ end[:3] for end in self.ends(member)]
        turns = [half * np.cross(member.axes[0, 0], across) @ end[3:] for end in self.ends(member)]
        turns = list(own[:2]) if member.is_bar else turns
        rows = np.vstack([shifts[0], turns[0], shifts[1], turns[1], own[2:]])
        columns = np.flatnonzero(rows.any(axis=0))
        local = (shapes / half ** np.arange(3)[:, None, None]) @ rows[:, columns]
        self.deflections[member.member.name, axis] = columns, local
        if member.member.kind == "rigid":
            self._constraints += [*(turn - (shifts[1] - shifts[0]) / 2 for turn in turns), *own[2:]]
        else:
            self.stiffness[np.ix_(columns, columns)] += _products(member, local[2], rigidity(member, axis))

    def geometric(self, normal_forces: dict[str, Array]) -> Array:
        matrix = np.zeros_like(self.stiffness)
        for (name, _), (columns, local) in self.deflections.items():
            matrix[np.ix_(columns, columns)] += _products(
                self.assembly.members[name], local[1], normal_forces[name]
            )
        return matrix

    def normalised(self, matrix: Array) -> Array:
        """A basis of the motions that it resists, on which it is the identity but for signs; and those signs."""
        reduced = self.allowed.T @ matrix @ self.allowed
        sizes, modes = np.linalg.eigh(reduced)
        kept = np.abs(sizes) > 1e-14 * np.abs(sizes).max(initial=0)
        return self.allowed @ modes[:, kept] / np.sqrt(np.abs(sizes[kept])), np.sign(sizes[kept])


def rigidity(member: SampledMember, axis: int) -> Array:
    """In space, a bar whose other second moment is not given has the same about every axis."""
    is_alike = member.is_bar and "Iy" in member.member.defaulted
    return member.law("E") * member.law("I" if axis == 1 or is_alike else "Iy")


def _products(member: SampledMember, shapes: Array, weights: Array) -> Array:
    return shapes.T @ (shapes * (weights * WEIGHTS * member.length / 2)[:, None])


def normal_forces(response: Response) -> dict[str, Array]:
    return {name: forces[:, 0] for name, forces in response.forces.items()}


def critical_factor(bending: Bending, fixed: dict[str, Array], growing: dict[str, Array], rank: int) -> float:
    """The factor on the `growing` normal forces at which the structure buckles for the `rank`-th time."""
    basis, signs = bending.normalised(bending.stiffness + bending.geometric(fixed))
    inverses = np.linalg.eigvalsh(-basis.T @ bending.geometric(growing) @ basis)[::-1]
    if (signs < 0).any() or len(inverses) < rank or inverses[rank - 1] <= 0:
        raise Unchecked
    return float(1 / inverses[rank - 1])


def at_second_order(first: Response) -> Response:
    """The normal forces of the first order, acting on its slopes, load the structure once more."""
    assembly, normal = first.assembly, normal_forces(first)
    if Freedom.W in assembly.freedoms:
        raise Unchecked
    for name, member in assembly.members.items():
        if member.member.kind == "beam":
            waves = member.length * np.sqrt(np.abs(normal[name] / rigidity(member, 1)).max())
            if waves > _MOST_RADIANS:
                raise Unchecked
    bending = Bending(assembly, (1,))
    loads = np.zeros(bending.count)
    for (name, _), (columns, local) in bending.deflections.items():
        slopes = first.displacements[name][:, Freedom.THETA]
        loads[columns] -= assembly.members[name].integral(local[1] * (normal[name] * slopes)[:, None])
    basis, signs = bending.normalised(bending.stiffness + bending.geometric(normal))
    moved = basis @ (signs * (basis.T @ loads))
    forces, displacements = {}, {}
    for (name, _), (columns, local) in bending.deflections.items():
        member, (deflection, slope, curvature) = assembly.members[name], local @ moved[columns]
        tangent, across = member.axes[0, :2]
        start, end = (tangent @ (rows[:3] @ moved) for rows in bending.ends(member))
        shifts = np.outer(start + (end - start) * member.shares, tangent) + np.outer(deflection, across)
        displacements[name] = first.displacements[name] + np.hstack([shifts, np.outer(slope, (0, 0, 1))])
        forces[name] = own = first.forces[name].copy()
        if member.member.kind == "rigid":
            own[:, [1, 5]] = np.nan
            continue
        own[:, 5] += rigidity(member, 1) * curvature
        gradient = Legendre(TO_SERIES @ own[:, 5]).deriv()(PLACES) * 2 / member.length
        own[:, 1] = normal[name] * displacements[name][:, 5] - gradient
    shift = max(np.abs(one[:, :3]).max() for one in displacements.values())
    force_error, error = 1e3 * first.force_error, 1e3 * first.displacement_error + 1e-7 * shift
    return Response(assembly, forces, displacements, force_error, error, is_of_second_order=True)
