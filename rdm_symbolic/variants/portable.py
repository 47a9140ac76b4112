"""Which results may be carried from one set of values to another.

Some derivations look at the values to choose a model, and take the usual one when there are none: whether the shear
force counts in an equivalent stress, which root bounds a size. Their formula does not say when it holds. So the
quantities that make no such choice are listed, and any other is derived for each student.
"""

from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.vocabulary import buckling, continuum, energy, plasticity, sections

_ALWAYS = (
    *(q.Degree, q.Reaction, q.Field, q.Deviation, q.Influence),
    *(energy.Energy, energy.Flexibility, sections.Mass, plasticity.LimitLoad),
)
_OF_A_COLUMN = (buckling.Critical, buckling.LengthFactor, buckling.Slenderness, buckling.CriticalStress)


def is_portable(question: Question, problem: Problem) -> bool:
    return all(_is_portable(one, problem) for query in question.queries for one in query.quantities.values())


def _is_portable(quantity: q.Quantity, problem: Problem) -> bool:
    match quantity:
        case q.Extremum() | sections.SafetyFactor():
            return _is_portable(quantity.of, problem)
        case sections.SectionProperty(name=name):
            return name not in ("J", "Mt_e", "Mt_L")
        case sections.Strength(name=name):
            return name not in ("von_mises", "tresca")
        case continuum.Local(name=name):
            return name not in ("direction", "compatible", "displacement")
    return isinstance(quantity, _ALWAYS) or (
        isinstance(quantity, _OF_A_COLUMN) and problem.structure.straight
    )
