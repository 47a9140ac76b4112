"""The questions asked of a problem that has none."""

from rdm_symbolic.mechanics.beam_theory.loadings import BENDING_XY
from rdm_symbolic.mechanics.results.solver import BeamSolver
from rdm_symbolic.model.problem import Question
from rdm_symbolic.model.read_queries import read_query


def complete_study(solver: BeamSolver) -> list[Question]:
    structure = solver.structure
    beams = [study.beam for study in solver.studies.values() if study.is_loaded] or [
        solver.studies[BENDING_XY].beam
    ]
    members = [member.name for member in structure.members]
    freedoms = [freedom for beam in beams for freedom in beam.loading.freedoms]
    reactions = [
        f"{hold.freedom.reaction}({hold.point.name})"
        for beam in beams
        for hold in beam.holds
        if not hold.datum
    ]
    forces = [f"{freedom.internal_force}({member})" for member in members for freedom in freedoms]
    worst = [
        f"{kind}({beam.loading.main.internal_force})"
        for beam in beams
        for kind in ("max", "argmax", "min", "argmin")
    ]
    worst += [f"maxabs({beam.loading.first.internal_force})" for beam in beams if beam.loading.rotation]
    displacements = [
        f"{f.displacement}({member})"
        for member in members
        for beam in beams
        for f in beam.loading.freedoms[::-1]
    ]
    displacements += [
        f"{kind}({beam.loading.first.displacement})" for beam in beams for kind in ("maxabs", "argmaxabs")
    ]
    parts = [["degree", *reactions], forces + worst, displacements]
    if all(member.section.shape for member in structure.members):
        parts.append(["sigma_max", "tau_max"])
    return [Question(tuple(read_query(text, solver.work.problem) for text in part)) for part in parts]
