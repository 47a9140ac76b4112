"""What follows the results on a frame: the table of its bars, its diagrams, its deflected shape."""

from collections.abc import Sequence

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.elasticity.frames.deflected import deflected_lines
from rdm_symbolic.mechanics.elasticity.frames.values import paths_of
from rdm_symbolic.mechanics.figures import diagrams, frame_diagrams
from rdm_symbolic.mechanics.figures.drawing import Drawing
from rdm_symbolic.mechanics.statics.state import Forces, bar_table
from rdm_symbolic.mechanics.theory.loadings import FORCE_NAME, Loading, loading_name, loading_of
from rdm_symbolic.model.quantities import Field, Place
from rdm_symbolic.model.structure import Freedom

_MOST_MEMBERS_DRAWN = 60


class Illustrator:
    """The figures and tables of a frame."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self._drawn: set[object] = set()

    def _is_new(self, key: object) -> bool:
        is_new = key not in self._drawn
        self._drawn.add(key)
        return is_new

    def illustrate(self, solver: FrameSolver, found: list[tuple[Field, str | None]]) -> None:
        """A force has its diagram if it was asked for along a beam; on a straight beam, at a point too."""
        frame, work = solver.frame, self.work
        if len(frame.paths) > _MOST_MEMBERS_DRAWN:
            return
        found = [(field, method) for field, method in found if field.freedom in frame.freedoms]
        forces = [(field, method) for field, method in found if field.is_force]
        if (
            any(field.freedom is Freedom.U for field, _ in forces)
            and len(frame.bars) > 1
            and self._is_new("bars")
        ):
            solver.settled(None).write_unknowns(list(frame.bars.values()))
            work.say("frame-bars", table=bar_table(solver.settled(None)))
        if frame.structure.straight:
            for field, method in forces:
                if self._is_new(loading := loading_of(field.freedom)):
                    self._of_a_straight_beam(solver.forces(method), loading)
        else:
            along = {
                field.freedom: method
                for field, method in forces
                if not isinstance(field.where, Place)
                and set(paths_of(solver, field.where)) & set(frame.beams)
            }
            if freedoms := [freedom for freedom in sorted(along) if self._is_new(freedom)]:
                self._of_a_frame(solver.forces(along[freedoms[0]]), freedoms)
        # Reciprocity finds no real strain to draw.
        moves = any(not field.is_force and method != "maxwell-betti" for field, method in found)
        if moves and self._is_new("shape") and (lines := deflected_lines(solver)):
            figure = frame_diagrams.deflected_shape(frame, lines)
            if figure:
                work.say("deflected-shape", figure=figure, typical=Drawing(work).is_typical)

    def _written(self, forces: Forces, freedoms: Sequence[Freedom]) -> dict[Freedom, list[Line]]:
        """On each beam; and the name of its loading, if these are all its forces."""
        frame, work = forces.frame, self.work
        forces.write((path, freedom) for path in frame.beams for freedom in freedoms)
        lines = {freedom: [forces.force(path, freedom) for path in frame.beams] for freedom in freedoms}
        if set(freedoms) == set(frame.freedoms):
            named: dict[tuple[str, ...], list[str]] = {}
            for rank, path in enumerate(frame.beams):
                acting = {freedom for freedom in freedoms if lines[freedom][rank].value != 0}
                facts = work.facts.assuming(*path.piece.bounds)
                sign = facts.sign(lines[Freedom.U][rank].value) if Freedom.U in acting else None
                named.setdefault(tuple(loading_name(acting, sign)), []).append(path.name)
            work.say(
                "frame-loading-names",
                stretches=[{"names": names, "loading": key} for key, names in named.items()],
            )
        return lines

    def _of_a_straight_beam(self, forces: Forces, loading: Loading) -> None:
        work, lines = self.work, self._written(forces, loading.freedoms)
        figure, long_values = diagrams.force_diagrams(forces.frame.structure.points, lines, work)
        work.say("diagrams", figure=figure, typical=Drawing(work).is_typical, loading=loading.key)
        self._key_values(long_values)

    def _of_a_frame(self, forces: Forces, freedoms: Sequence[Freedom]) -> None:
        work, long_values = self.work, []
        for freedom, lines in self._written(forces, freedoms).items():
            if any(line.value != 0 for line in lines):
                figure, named_only = frame_diagrams.diagram(forces.frame, freedom, lines)
                work.say(
                    "frame-diagram",
                    figure=figure,
                    function=FORCE_NAME[freedom],
                    typical=Drawing(work).is_typical,
                )
                long_values += named_only
        self._key_values(long_values)

    def _key_values(self, lines: list[Line]) -> None:
        if lines:
            self.work.say("key-values", *lines, detail=True)
