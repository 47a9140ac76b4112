"""The direct stiffness method. What does not deform is a constraint, whose force is its multiplier."""

from dataclasses import dataclass

import numpy as np

from rdm_symbolic.crosscheck.assembly import Assembly
from rdm_symbolic.crosscheck.member import SampledMember, roughness
from rdm_symbolic.crosscheck.numbers import Array, Unchecked, null_space

_WORST_PRECISION = 1e-3


@dataclass(frozen=True)
class Response:
    """By member, at its points: the local internal forces, and the global displacements.

    The two errors are those of a force and of a translation. NaN stands for what is not known.
    """

    assembly: Assembly
    forces: dict[str, Array]
    displacements: dict[str, Array]
    force_error: float
    displacement_error: float
    spring_energy: float = 0.0
    degree: int = 0
    is_of_second_order: bool = False


def _flexibilities(member: SampledMember, freedoms: list[int], order: int) -> Array:
    """Of each component at each point; zero for those of another order."""
    found = np.zeros_like(member.under_own_loads)
    for component in (one for one in ([0] if member.is_bar else freedoms) if member.order(one) == order):
        found[:, component] = member.flexibility(component)
    return found


class _Element:
    """A member, with its end forces split into those that deform it (`soft`) and those that do not (`hard`)."""

    def __init__(self, assembly: Assembly, member: SampledMember) -> None:
        self.member, self._freedoms = member, list(map(int, assembly.freedoms))
        self.unit = member.under_end_forces @ assembly.end_forces(member)
        self.flexibilities = _flexibilities(member, self._freedoms, 0)
        pattern = (self.flexibilities != 0) / np.array([1, 1, 1, *[member.length**2] * 3])
        sizes, modes = np.linalg.eigh(self._matrix(pattern) / member.length)
        self.soft, self.hard = modes[:, sizes > 1e-13], modes[:, sizes <= 1e-13]
        self.stiffness = (
            self.soft
            @ np.linalg.inv(self.soft.T @ self._matrix(self.flexibilities) @ self.soft)
            @ self.soft.T
        )
        self.rows = assembly.deformations(member)
        self.initial = self._work(self.flexibilities * member.under_own_loads + member.free_strains)

    def _matrix(self, flexibilities: Array) -> Array:
        return self.member.integral(np.einsum("nci,nc,ncj->nij", self.unit, flexibilities, self.unit))

    def _work(self, strains: Array) -> Array:
        return self.member.integral(np.einsum("nci,nc->ni", self.unit, strains))

    def forces(self, ends: Array) -> Array:
        return self.unit @ ends + self.member.under_own_loads

    def neglected(self, order: int, ends: Array) -> tuple[Array, Array]:
        """The energy of a neglected effect, as a function of the hard forces: its matrix, and its slope now."""
        flexibilities = _flexibilities(self.member, self._freedoms, order)
        slope = self.hard.T @ self._work(flexibilities * self.forces(ends))
        return self.hard.T @ self._matrix(flexibilities) @ self.hard, slope


def respond(assembly: Assembly) -> Response:
    elements = [_Element(assembly, member) for member in assembly.members.values()]
    springs = [tie for tie in assembly.ties if tie.stiffness]
    rigid = [tie for tie in assembly.ties if not tie.stiffness]
    none, loads = np.zeros((0, assembly.count)), assembly.load_vector()
    constraints = np.vstack([none, *(one.hard.T @ one.rows for one in elements), *(tie.row for tie in rigid)])
    held_at = np.concatenate(
        [*(one.hard.T @ one.initial for one in elements), [tie.imposed for tie in rigid]]
    )
    every_row = np.vstack([none, *(one.rows for one in elements), *(tie.row for tie in assembly.ties)])
    free_motions = null_space(every_row)

    matrix, clamping = np.zeros((assembly.count,) * 2), np.zeros(assembly.count)
    for one in elements:
        own = np.flatnonzero(one.rows.any(axis=0))
        matrix[np.ix_(own, own)] += one.rows[:, own].T @ one.stiffness @ one.rows[:, own]
        clamping += one.rows.T @ one.stiffness @ one.initial
    for tie in springs:
        matrix += tie.stiffness * np.outer(tie.row, tie.row)
        clamping += tie.stiffness * tie.imposed * tie.row

    allowed = null_space(np.vstack([constraints, free_motions.T]))
    moved = np.linalg.lstsq(constraints, held_at, rcond=1e-10)[0]
    pushed = np.abs([loads, clamping, matrix @ moved]).max()
    stiffnesses, modes = np.linalg.eigh(allowed.T @ matrix @ allowed)
    if len(stiffnesses) and stiffnesses[0] <= 0:
        raise Unchecked
    moved = moved + allowed @ modes @ (
        modes.T @ allowed.T @ (loads + clamping - matrix @ moved) / stiffnesses
    )

    ends = [one.stiffness @ (one.rows @ moved - one.initial) for one in elements]
    multipliers = np.linalg.lstsq(constraints.T, loads + clamping - matrix @ moved, rcond=1e-10)[0]
    ends = _with_hard_forces(elements, ends, multipliers, null_space(constraints.T))
    forces = {one.member.member.name: one.forces(own) for one, own in zip(elements, ends, strict=True)}
    strains = [
        one.flexibilities * one.forces(own) + one.member.free_strains
        for one, own in zip(elements, ends, strict=True)
    ]
    shapes = {
        one.member.member.name: _displacements(assembly, one.member, moved, own)
        for one, own in zip(elements, strains, strict=True)
    }

    rough = max(
        roughness(law)
        for one in elements
        for law in (one.flexibilities, one.member.under_own_loads, one.member.free_strains)
    )
    precision = max(1e-9, 10 * rough, 1e-14 * stiffnesses[-1] / stiffnesses[0] if len(stiffnesses) else 0)
    if not precision < _WORST_PRECISION:
        raise Unchecked
    scale = np.array([1, 1, 1, *[assembly.size] * 3])
    force = max(
        pushed,
        1e-4 * (np.abs(matrix) @ np.abs(moved)).max(),
        *(np.abs(one / scale).max() for one in forces.values()),
    )
    shift = max(np.abs(one * scale).max() for one in shapes.values())
    noise = 1e-14 * force / stiffnesses[0] if len(stiffnesses) else 0
    return Response(
        assembly,
        forces,
        shapes,
        precision * force,
        precision * shift + noise,
        sum(tie.stiffness * (tie.row @ moved - tie.imposed) ** 2 / 2 for tie in springs),
        len(every_row) - (assembly.count - free_motions.shape[1]),
    )


def _with_hard_forces(
    elements: list[_Element], ends: list[Array], multipliers: Array, idle: Array
) -> list[Array]:
    """Where constraints are redundant, their forces make least the energy of each neglected effect in turn."""
    bounds = np.cumsum([0, *(one.hard.shape[1] for one in elements)])
    own = [slice(*bounds[n : n + 2]) for n in range(len(elements))]

    def plus(ends: list[Array], multipliers: Array) -> list[Array]:
        return [
            end + one.hard @ multipliers[part] for one, end, part in zip(elements, ends, own, strict=True)
        ]

    ends = plus(ends, multipliers)
    for order in (1, 2):
        matrix, slope = np.zeros((idle.shape[1],) * 2), np.zeros(idle.shape[1])
        largest = 0.0
        for one, end, part in zip(elements, ends, own, strict=True):
            if np.abs(idle[part]).max(initial=0) > 1e-9:
                block, gradient = one.neglected(order, end)
                matrix, slope = matrix + idle[part].T @ block @ idle[part], slope + idle[part].T @ gradient
                largest = max(largest, np.abs(block).max())
        sizes, modes = np.linalg.eigh(matrix)
        fixed = sizes > 1e-13 * largest
        ends = plus(ends, -idle @ modes[:, fixed] @ (modes[:, fixed].T @ slope / sizes[fixed]))
        idle = idle @ modes[:, ~fixed]
    return ends


def _displacements(assembly: Assembly, member: SampledMember, moved: Array, strains: Array) -> Array:
    """From the motion of its first end, and its strains since. A bar turns so as to reach its last end."""
    start, end = (
        assembly.motion(point, member.member.name) @ moved
        for point in (member.member.start, member.member.end)
    )
    stretch, bend = (np.einsum("nci,nc->ni", member.axes, part) for part in (strains[:, :3], strains[:, 3:]))
    if member.is_bar:
        start[3:] = np.cross(member.axes[0, 0], end[:3] - start[:3]) / member.length
    turns = start[3:] + member.from_the_start(bend)
    return np.hstack([start[:3] + member.from_the_start(stretch + np.cross(turns, member.axes[:, 0])), turns])
