"""Which results may be carried from one set of values to another.

Some derivations look at the values to choose a model, and take the usual one when there are none: whether the shear
force counts in an equivalent stress, which side of a twisted rectangle is the long one. Their formula does not say
when it holds. So the quantities that make no such choice are listed, and any other is derived for each student.
"""

from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.read_lone_section import LoneSection
from rdm_symbolic.model.read_requirements import read_requirements
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.vocabulary import buckling, continuum, energy, plasticity, sections

_ALWAYS = (
    *(q.Degree, q.Reaction, q.Field, q.Deviation, q.Influence),
    *(energy.Energy, energy.Flexibility, sections.Mass, sections.Bound),
    *(plasticity.LimitLoad, plasticity.Hinges, plasticity.InState),
)
_OF_A_COLUMN = (buckling.Critical, buckling.LengthFactor, buckling.Slenderness, buckling.CriticalStress)


def is_portable(question: Question, problem: Problem, is_slender: bool = False) -> bool:
    """A size is portable if all that it is required to bound is. In a slender beam the shear force does not count."""
    asked = [one for query in question.queries for one in query.quantities.values()]
    if any(isinstance(one, sections.Bound) for one in asked):
        required = read_requirements(question.require, problem)
        asked += [one for requirement in required for one in requirement.quantities.values()]
    return all(_is_portable(one, problem, is_slender) for one in asked)


def _is_portable(quantity: q.Quantity, problem: Problem, is_slender: bool) -> bool:
    match quantity:
        case q.Extremum() | sections.SafetyFactor():
            return _is_portable(quantity.of, problem, is_slender)
        case sections.SectionProperty(name=name):
            return name not in ("J", "Mt_e", "Mt_L")
        case sections.Strength(name=name):
            return name not in ("von_mises", "tresca") or is_slender or not _may_neglect_shear(problem)
        case continuum.Local(name=name):
            return name not in ("direction", "compatible", "displacement")
    return isinstance(quantity, _ALWAYS) or (
        isinstance(quantity, _OF_A_COLUMN) and problem.structure.straight
    )


def _may_neglect_shear(problem: Problem) -> bool:
    structure = problem.structure
    if isinstance(problem.subject, LoneSection):
        return False
    is_truss = all(member.kind == "bar" for member in structure.members) and not structure.line_loads
    is_sheared = not is_truss and not {Freedom.V, Freedom.W}.isdisjoint(structure.stressed)
    return is_sheared and "shear" not in structure.effects
