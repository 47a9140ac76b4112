"""Rayleigh's upper bound of the first critical load, then the exact load."""

from rdm_symbolic.mechanics.buckling.critical.study import Study
from rdm_symbolic.mechanics.chapter import Found
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.model.structure import Structure
from rdm_symbolic.model.vocabulary import buckling as b


def applies(structure: Structure, quantity: b.Buckling) -> bool:
    return structure.is_plane and isinstance(quantity, b.Critical) and quantity.rank == 1


def run(study: Study, quantity: b.Critical) -> Found:
    return Found(study.bounded(quantity.trial))


METHOD = Method("rayleigh", (), applies, run)
