"""The displacements of a whole frame in floating point, for its figure only.

Each beam's strains are summed along it; the motions of the points then follow from a small linear system.
"""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.vectors import AXES, Vector, cross, mapped, plus, stretched
from rdm_symbolic.mechanics.elasticity.energy.deformation import FlexibilityTerm
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.elasticity.frames.float_system import Row, solved
from rdm_symbolic.mechanics.figures.drawing import Drawing
from rdm_symbolic.mechanics.statics.deformability import VANISHING
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.model.structure import Freedom

Shape = list[tuple[Vector, Vector]]  # positions and displacements
_STEPS = 24


def _add(a: Vector, b: Vector, factor: float = 1.0) -> Vector:
    return plus(a, stretched(factor, b))


def deflected_lines(solver: FrameSolver) -> list[Shape]:
    return _Numbers(solver).shapes()


class _Numbers:
    """A solved frame at one sample of its symbols."""

    def __init__(self, solver: FrameSolver) -> None:
        self.solver, self.frame, self.drawing = solver, solver.frame, Drawing(solver.work)
        self.real = solver.settled(None)

    def _vector(self, vector: Vector, x: float | None = None) -> Vector:
        return mapped(lambda component: float(self.drawing.number(component, x)), vector)

    def _strain(self, term: FlexibilityTerm) -> sp.Expr:
        line = term.line(self.real) if term.flexibility != 0 else None
        return ((line.value if line else ZERO) * term.flexibility + term.free).xreplace({VANISHING: ZERO})

    def _bent(self, path: Path) -> tuple[Shape, Vector]:
        """With its first end clamped; also the rotation of its last end."""
        strains = {
            s.along[1]: self._strain(s)
            for s in self.solver.deformation.terms
            if s.along and s.along[0] is path
        }
        steps = _STEPS if len(self.frame.beams) <= _STEPS // 2 else _STEPS // 4
        lower, upper = (float(self.drawing.number(end)) for end in (path.piece.lower, path.piece.upper))
        step, length = (upper - lower) / steps, float(self.drawing.number(path.length)) / steps
        shape: Shape = [(self._vector(path.position, lower), (0, 0, 0))]
        turn: Vector = (0, 0, 0)
        axes = None if path.turn else [self._vector(axis) for axis in path.axes]
        for n in range(steps):
            (start, moved), end = shape[-1], self._vector(path.position, lower + (n + 1) * step)
            moved = _add(moved, cross(turn, _add(end, start, -1)))
            for x in (lower + (n + t) * step for t in (0.2113248654, 0.7886751346)):  # Gauss's two points
                arm = _add(end, self._vector(path.position, x), -1)
                for freedom, strain in strains.items():
                    amount, axis = (
                        float(self.drawing.number(strain, x)) * length / 2,
                        axes[freedom % 3] if axes else self._vector(path.axes[freedom % 3], x),
                    )
                    moved = _add(moved, cross(axis, arm) if freedom.is_rotation else axis, amount)
                    turn = _add(turn, axis, amount * freedom.is_rotation)
            shape.append((end, moved))
        return shape, turn

    def shapes(self) -> list[Shape]:
        frame, bent = self.frame, {path: self._bent(path) for path in self.frame.beams}
        rows = [row for path, found in bent.items() for row in self._rows(path, *found)]
        changes = {
            s.unknown: float(self.drawing.number(self._strain(s)))
            for s in self.solver.deformation.terms
            if s.unknown
        }
        for unknown in (
            *(restraint.value for restraint in self.solver.released.restraints),
            *frame.bars.values(),
        ):
            row: Row = {None: changes.get(unknown, 0.0)}
            for action in (
                action for action in self.solver.released.unknown_actions if action.value == unknown
            ):
                row |= {
                    (action.point, f): share
                    for f, share in enumerate((*self._vector(action.force), *self._vector(action.couple)))
                }
            rows.append(row)
        found = solved(rows)

        def motion(owner: object, first: int) -> Vector:
            return mapped(lambda n: found.get((owner, first + n), 0.0), (0, 1, 2))

        shapes = []
        for path in frame.paths.values():
            start, end = path.member.start, path.member.end
            if path not in bent:
                shapes.append(
                    [(self._vector(frame.position(point)), motion(point, 0)) for point in (start, end)]
                )
                continue
            origin, shift, turn = bent[path][0][0][0], motion(start, 0), motion(path, 3)
            shapes.append(
                [(p, _add(_add(d, shift), cross(turn, _add(p, origin, -1)))) for p, d in bent[path][0]]
            )
        return shapes

    def _rows(self, path: Path, shape: Shape, turn: Vector) -> list[Row]:
        """The member's own rotation at its first end is an unknown, tied to its points unless a joint is there."""
        start, end, span = path.member.start, path.member.end, _add(shape[-1][0], shape[0][0], -1)
        rows: list[Row] = []
        for n in range(3):
            lever = {(path, 3 + m): cross(self._vector(AXES[m]), span)[n] for m in range(3)}
            rows.append({(start, n): 1, (end, n): -1, None: shape[-1][1][n], **lever})
            for point, gained, sign in ((start, 0.0, -1), (end, turn[n], 1)):
                joint = (
                    next((j for j in self.frame.joints if (j.path, j.point) == (path, point)), None)
                    if n == 2
                    else None
                )
                if joint and joint.stiffness != 0:
                    gained += sign * float(
                        self.drawing.number(self.real.joint(joint).value / joint.stiffness)
                    )
                if not joint or joint.stiffness != 0:
                    rows.append({(path, 3 + n): 1, (point, 3 + n): -1, None: gained})
        return [*rows, *({(path, f): 1.0} for f in range(3, 6) if Freedom(f) not in self.frame.freedoms)]
