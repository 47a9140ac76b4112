"""The properties of a section, its stresses, the worst over a structure, and sizing."""

import sympy as sp

from rdm_symbolic.algebra.units import FORCE, LENGTH, MASS, MOMENT, NUMBER, STRESS, Dimension
from rdm_symbolic.errors import bad_input, unknown
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.arguments import Arguments
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.model.tables.lone_section import LoneSection
from rdm_symbolic.phrases import Phrase

LIMITS = ("M_e", "M_L", "Mt_e", "Mt_L")
OF_SECTION = {
    "S": LENGTH**2,
    **dict.fromkeys(("yG", "zG", "gyration_radius"), LENGTH),
    **dict.fromkeys(("Iz", "Iy", "Iyz", "I1", "I2", "J"), LENGTH**4),
    **dict.fromkeys(("Wel", "Wpl"), LENGTH**3),
    **dict.fromkeys(("principal_angle", "shape_factor"), NUMBER),
    **dict.fromkeys(LIMITS, MOMENT),
}
_WORST = dict.fromkeys(("sigma_max", "sigma_min", "tau_max", "von_mises", "tresca"), STRESS) | {
    "twist_rate": LENGTH**-1
}
CURVED = {
    **dict.fromkeys(("neutral_radius", "neutral_offset"), LENGTH),
    **dict.fromkeys(("sigma_inner", "sigma_outer"), STRESS),
    "curvature": LENGTH**-1,
    "karman": NUMBER,
}
_OF_LONE_SECTION = CURVED | {"flange_force": FORCE}


@frozen
class SectionProperty(Quantity):
    """An area, a second moment or another property of a section. `member` is empty when there is one section."""

    name: str
    member: str = ""
    chapter = "strength"

    @property
    def topic(self) -> str:
        return "section-limits" if self.name in (*LIMITS, "Wpl", "shape_factor") else "section-properties"

    @property
    def dimension(self) -> Dimension:
        return OF_SECTION[self.name]

    @property
    def is_angle(self) -> bool:
        return self.name == "principal_angle"


@frozen
class Strength(Quantity):
    """What the internal forces give rise to: over a whole structure, or in a lone section."""

    name: str
    chapter = "strength"

    @property
    def topic(self) -> str:
        if self.name in CURVED and self.dimension != STRESS:
            return "section-curved"
        topics = {"twist_rate": "twist", "von_mises": "section-criteria", "tresca": "section-criteria"}
        return topics.get(self.name, "stresses")

    @property
    def dimension(self) -> Dimension:
        return (_WORST | _OF_LONE_SECTION)[self.name]

    @property
    def is_angle(self) -> bool:
        return self.name in ("twist_rate", "curvature")


@frozen
class PointStress(Quantity):
    """A stress at a point of a section.

    `sigma` or `tau`, with y and z from the centroid. None is a coordinate that was not given.
    """

    name: str
    y: sp.Expr | None
    z: sp.Expr | None
    chapter = "strength"
    topic = "stresses"
    dimension = STRESS


@frozen
class Mass(Quantity):
    """The mass of the structure."""

    chapter = "strength"
    topic = "section-mass"
    dimension = MASS


@frozen
class SafetyFactor(Quantity):
    """The yield stress over a stress."""

    of: Strength | PointStress
    chapter = "strength"
    topic = "section-safety"


@frozen
class Bound(Quantity):
    """The `least` or the `greatest` value of a symbol that the question's `require` allows."""

    sense: str
    symbol: sp.Expr
    of_dimension: Dimension
    chapter = "strength"
    topic = "section-sizing"

    @property
    def dimension(self) -> Dimension:
        return self.of_dimension


def names(problem: Problem) -> tuple[str, ...]:
    common = (*_WORST, "safety_factor", "least", "greatest")
    if isinstance(problem.subject, LoneSection):
        return (*OF_SECTION, *common, "sigma", "tau", *_OF_LONE_SECTION)
    if problem.subject is not None:
        return ("least", "greatest") if problem.subject.chapter == "continuum" else ()
    # With several sections, the I1 or the M_L that the file gives to some of them stays that symbol.
    first, *others = problem.structure.members
    several = any(other.section != first.section for other in others)
    own = (name for name in OF_SECTION if not (several and problem.names.symbol(name) in problem.roles))
    return (*common, "mass", *own)


def read(name: str, arguments: Arguments) -> Quantity:
    if name in OF_SECTION:
        return SectionProperty(name, _member(name, arguments))
    if name in ("sigma", "tau"):
        return _point_stress(name, arguments)
    if name in ("least", "greatest"):
        return _bound(name, arguments)
    if name == "safety_factor":
        (stress,) = arguments.quantities("safety_factor(von_mises)")
        if not isinstance(stress, Strength | PointStress) or stress.dimension != STRESS:
            raise bad_input("safety-factor-stress")
        return SafetyFactor(stress)
    arguments.words(0, name)
    return Mass() if name == "mass" else Strength(name)


def _member(name: str, arguments: Arguments) -> str:
    members = {member.name: member for member in arguments.problem.structure.members}
    if arguments.nodes and members:
        (word,) = arguments.words(1, Phrase("either", usages=[name, f"{name}({next(iter(members))})"]))
        if word not in members:
            raise unknown("member", word, members)
        return word
    arguments.words(0, name)
    limit = ("tau_e" if name.startswith("Mt") else "sigma_e") if name in LIMITS else ""
    kinds = [(member.section, member.material.get(limit)) for member in members.values()]
    if any(kind != kinds[0] for kind in kinds):
        raise bad_input("differs-one-member-write", name=name, members=next(iter(members)))
    return ""


def _point_stress(name: str, arguments: Arguments) -> PointStress:
    keys = set(arguments.keywords)
    fitting = [{"y"}, {"z"}, *([{"y", "z"}] if name == "sigma" else [])]
    if keys not in fitting or len(keys) != len(arguments.nodes):
        usage = ["sigma(y=h/2)", "sigma(y=h/2, z=b/2)"] if name == "sigma" else ["tau(y=0)"]
        raise bad_input("place-in-the-section", name=name, usage=usage)
    y, z = (arguments.datum(arguments.keywords[key], LENGTH) if key in keys else None for key in "yz")
    return PointStress(name, y, z)


def _bound(name: str, arguments: Arguments) -> Bound:
    problem, (word,) = arguments.problem, arguments.words(1, Phrase("usage.bound", name=name))
    symbol = problem.names.symbol(word)
    if symbol not in problem.roles:
        raise unknown("symbol", word, [known.name for known in problem.roles])
    return Bound(name, symbol, problem.dimensions.of(symbol) or NUMBER)
