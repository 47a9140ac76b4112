"""Euler's formula, with the effective length that the first root gives."""

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.buckling.critical.strut import Strut
from rdm_symbolic.mechanics.buckling.critical.study import Study
from rdm_symbolic.mechanics.chapter import Found
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.model.structure import Structure
from rdm_symbolic.model.vocabulary import buckling as b


def is_eulers(quantity: b.Buckling) -> bool:
    if isinstance(quantity, b.Critical):
        return quantity.rank == 1
    return isinstance(quantity, b.LengthFactor | b.Slenderness | b.CriticalStress)


def of_strut(strut: Strut, quantity: b.Buckling) -> Line:
    if isinstance(quantity, b.LengthFactor):
        return strut.factor
    return strut.slenderness if isinstance(quantity, b.Slenderness) else strut.stress


def applies(structure: Structure, quantity: b.Buckling) -> bool:
    return is_eulers(quantity) and any(member.kind != "rigid" for member in structure.members)


def run(study: Study, quantity: b.Buckling) -> Found:
    return Found(study.euler.load if isinstance(quantity, b.Critical) else of_strut(study.euler, quantity))


METHOD = Method("euler", (), applies, run)
