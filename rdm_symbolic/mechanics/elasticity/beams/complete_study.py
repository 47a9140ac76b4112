"""The questions asked of a problem that has none."""

from rdm_symbolic.mechanics.elasticity.beams.solver import BeamSolver
from rdm_symbolic.mechanics.theory.loadings import BENDING_XY


def complete_study(solver: BeamSolver) -> list[list[str]]:
    structure = solver.structure
    beams = [study.beam for study in solver.studies.values() if study.is_loaded] or [
        solver.studies[BENDING_XY].beam
    ]
    members = [member.name for member in structure.members]
    freedoms = [freedom for beam in beams for freedom in beam.loading.freedoms]
    reactions = [
        f"{restraint.freedom.reaction}({restraint.point})"
        for beam in beams
        for restraint in beam.restraints
        if not restraint.datum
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
    return [["degree", *reactions], forces + worst, displacements]
