"""Critical loads and modes from the determinant of the boundary conditions."""

from rdm_symbolic.mechanics.buckling.critical.study import Study
from rdm_symbolic.mechanics.buckling.methods.euler import of_strut
from rdm_symbolic.mechanics.chapter import Found
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.model.structure import Structure
from rdm_symbolic.model.vocabulary import buckling as b


def applies(structure: Structure, quantity: b.Buckling) -> bool:
    return structure.is_plane


def run(study: Study, quantity: b.Buckling) -> Found:
    match quantity:
        case b.Critical():
            return Found(study.roots.load(quantity.rank))
        case b.Characteristic():
            return Found(study.characteristic)
        case b.Mode() if quantity.is_function:
            curves = study.mode(quantity.rank).curves
            return Found([curve for curve in curves if quantity.member in (None, curve.start + curve.end)])
        case b.Mode():
            return Found(study.mode_column(quantity.rank))
    return Found(of_strut(study.euler, quantity))


METHOD = Method("determinant", (), applies, run)
