"""The method of sections on a straight beam."""

from dataclasses import replace

from rdm_symbolic.mechanics.elasticity.elastic_line.method import BeamMethod, Need
from rdm_symbolic.mechanics.statics.beams.cuts import cuts
from rdm_symbolic.mechanics.statics.beams.state import Statics


def by_cuts(statics: Statics) -> tuple[Statics, None]:
    return replace(statics, known_forces=cuts(statics.beam, statics.reactions, statics.work)), None


METHOD = BeamMethod(
    "sections", ("coupure", "coupures", "méthode des coupures"), lambda _: True, by_cuts, finds=(Need.FORCES,)
)
