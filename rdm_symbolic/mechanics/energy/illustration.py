"""What follows the results on a frame: the table of its bars, its diagrams, its deflected shape."""

from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.beam_theory.loadings import FORCE_NAME, loading_name, loading_of
from rdm_symbolic.mechanics.energy.deflected import deflected_lines
from rdm_symbolic.mechanics.energy.solver import FrameSolver
from rdm_symbolic.mechanics.energy.values import forces_by
from rdm_symbolic.mechanics.figures import diagrams, frame_diagrams
from rdm_symbolic.mechanics.figures.drawing import Drawing
from rdm_symbolic.mechanics.frames.state import Forces, bar_table
from rdm_symbolic.model.quantities import Field
from rdm_symbolic.model.structure import Freedom

_MOST_MEMBERS_DRAWN = 60


class Illustrator:
    def __init__(self, work: Work) -> None:
        self.work = work
        self._drawn: set[object] = set()

    def _is_new(self, key: object) -> bool:
        is_new = key not in self._drawn
        self._drawn.add(key)
        return is_new

    def illustrate(self, solver: FrameSolver, field: Field, method: str | None) -> None:
        frame, work = solver.frame, self.work
        if field.freedom not in frame.freedoms or len(frame.paths) > _MOST_MEMBERS_DRAWN:
            return
        if field.is_force and self._is_new(
            loading_of(field.freedom) if frame.structure.straight else "forces"
        ):
            forces = forces_by(solver, method)
            if frame.bars:
                solver.settled(None).write_unknowns(list(frame.bars.values()))
                work.say("frame-bars", table=bar_table(forces))
            if frame.beams:
                self._diagrams(forces, field)
        elif field.is_force or method == "maxwell-betti":  # reciprocity finds no real strain to draw
            return
        elif self._is_new("shape") and (lines := deflected_lines(solver)):
            figure = frame_diagrams.deflected_shape(frame, lines)
            if figure:
                work.say("deflected-shape", figure=figure, typical=Drawing(work).is_typical)

    def _diagrams(self, forces: Forces, field: Field) -> None:
        frame, work, structure = forces.frame, self.work, forces.frame.structure
        freedoms = loading_of(field.freedom).freedoms if structure.straight else frame.freedoms
        forces.write((path, freedom) for path in frame.beams for freedom in freedoms)
        lines = {freedom: [forces.force(path, freedom) for path in frame.beams] for freedom in freedoms}
        if set(freedoms) == set(frame.freedoms):
            named = []
            for rank, path in enumerate(frame.beams):
                acting = {freedom for freedom in freedoms if lines[freedom][rank].value != 0}
                sign = (
                    work.facts.assuming(*path.piece.bounds).sign(lines[Freedom.U][rank].value)
                    if Freedom.U in acting
                    else None
                )
                named.append({"name": path.name, "loading": loading_name(acting, sign)})
            work.say("frame-loading-names", stretches=named)
        typical = Drawing(work).is_typical
        if structure.straight:
            figure, long_values = diagrams.force_diagrams(structure.points, lines, work)
            work.say("diagrams", figure=figure, typical=typical, loading=loading_of(field.freedom).key)
        else:
            long_values = []
            for freedom in (f for f in freedoms if any(line.value != 0 for line in lines[f])):
                figure, named_only = frame_diagrams.diagram(frame, freedom, lines[freedom])
                work.say("frame-diagram", figure=figure, function=FORCE_NAME[freedom], typical=typical)
                long_values += named_only
        if long_values:
            work.say("key-values", *long_values, detail=True)
