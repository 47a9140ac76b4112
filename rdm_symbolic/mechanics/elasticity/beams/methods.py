"""The methods for a straight beam: what each finds, where it applies, and which one a teacher would pick."""

from collections.abc import Callable
from enum import Enum

from rdm_symbolic.mechanics.elasticity.elastic_line.methods import singularity, three_moments
from rdm_symbolic.mechanics.elasticity.elastic_line.methods.compatibility import compatibility
from rdm_symbolic.mechanics.elasticity.elastic_line.methods.double_integration import double_integration
from rdm_symbolic.mechanics.elasticity.elastic_line.methods.moment_area import moment_area
from rdm_symbolic.mechanics.elasticity.elastic_line.methods.superposition import superposition
from rdm_symbolic.mechanics.statics.beams.beam import Beam
from rdm_symbolic.mechanics.statics.beams.cuts import cuts
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.beams.local_equilibrium import local_equilibrium
from rdm_symbolic.mechanics.statics.beams.state import ForceMethod, Statics


class Need(Enum):
    REACTIONS = "reactions"
    FORCES = "forces"
    DISPLACEMENTS = "displacements"


BY_STATICS: dict[str, ForceMethod] = {"sections": cuts, "local-equilibrium": local_equilibrium}
BY_DEFORMATION: dict[str, Callable[[Statics], tuple[Statics, Fields | None]]] = {
    "double-integration": double_integration,
    "singularity": singularity.singularity,
    "superposition": superposition,
    "moment-area": moment_area,
    "three-moments": three_moments.three_moments,
    "compatibility": compatibility,
}
METHODS = (*BY_STATICS, *BY_DEFORMATION)


def serves(method: str, beam: Beam, degree: int, need: Need) -> bool:
    if method in BY_STATICS:
        return need is Need.FORCES or (need is Need.REACTIONS and degree == 0)
    bends = beam.loading.rotation is not None
    return {
        "double-integration": True,
        "singularity": singularity.applies(beam),
        "superposition": True,
        "moment-area": bends,
        "three-moments": three_moments.applies(beam),
        "compatibility": not bends,
    }.get(method, False)


def usual_deformation_method(beam: Beam, settled: bool, concise: bool = False) -> str:
    if beam.loading.rotation is None:
        return "compatibility"
    if concise and singularity.applies(beam):
        return "singularity"
    is_continuous = len({hold.point for hold in beam.holds}) > 2
    if not settled and three_moments.applies(beam) and is_continuous:
        return "three-moments"
    uniform = len({span.flexibility[beam.loading.main] for span in beam.spans}) == 1
    several = (is_continuous or len(beam.spans) > 2) and len(beam.spans) <= 12
    return "singularity" if several and uniform and singularity.applies(beam) else "double-integration"
