"""The internal forces of a straight beam from its differential equations."""

from dataclasses import replace

from rdm_symbolic.mechanics.elasticity.elastic_line.method import BeamMethod, Need
from rdm_symbolic.mechanics.statics.beams.jumps import span_after_span
from rdm_symbolic.mechanics.statics.beams.state import Statics


def by_local_equilibrium(statics: Statics) -> tuple[Statics, None]:
    return replace(statics, known_forces=span_after_span(statics.beam, statics.reactions, statics.work)), None


METHOD = BeamMethod(
    "local-equilibrium", ("équilibre local",), lambda _: True, by_local_equilibrium, finds=(Need.FORCES,)
)
