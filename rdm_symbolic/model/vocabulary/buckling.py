"""Critical loads, modes, slenderness and second-order effects."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.dimensions import in_si
from rdm_symbolic.algebra.parsing.parser import Token
from rdm_symbolic.algebra.parsing.reading import Reader
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.units import FORCE, STRESS, Dimension
from rdm_symbolic.errors import InputError, bad_input, beyond_limit, unknown
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.arguments import Arguments
from rdm_symbolic.model.geometry import chord
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Extremum, Field, Quantity, Reaction
from rdm_symbolic.model.structure import Freedom, Structure
from rdm_symbolic.model.tables.data import RESERVED
from rdm_symbolic.model.tables.table import choice
from rdm_symbolic.model.vocabulary.sections import Strength
from rdm_symbolic.model.wrapping import Wrapping
from rdm_symbolic.phrases import Phrase

HIGHEST_RANK = 30


@frozen
class Buckling(Quantity):
    """Something of the `rank`-th way in which the structure buckles in `plane` as the symbol `load` grows."""

    load: sp.Expr
    plane: str = "xy"
    rank: int = 1
    chapter = "buckling"

    @property
    def topic(self) -> str:
        return "buckling-" + type(self).__name__.lower()


@frozen
class Critical(Buckling):
    """A critical load. `trial` is the user's own shape for Rayleigh's estimate."""

    measure: Dimension = FORCE
    trial: sp.Expr | None = None

    @property
    def dimension(self) -> Dimension:
        return self.measure


@frozen
class Characteristic(Buckling):
    """The equation whose roots are the critical loads."""

    @property
    def up_to_a_factor(self) -> bool:
        return True


@frozen
class Mode(Buckling):
    """That of a frame is a column, with one entry for each member, unless `member` names one."""

    member: str | None = None
    straight: bool = True

    @property
    def is_function(self) -> bool:
        return self.straight or self.member is not None


@frozen
class LengthFactor(Buckling):
    """The buckling length over the length of the member."""


@frozen
class Slenderness(Buckling):
    """The buckling length over the radius of gyration."""


@frozen
class CriticalStress(Buckling):
    """The normal stress under the critical load."""

    @property
    def dimension(self) -> Dimension:
        return STRESS


@frozen
class SecondOrder(Wrapping):
    """A quantity with equilibrium written in the deformed position."""

    chapter = "buckling"
    topic = "second-order"


@frozen
class SecondOrderStress(Quantity):
    """A stress under the second-order forces. `name` is that of an extreme normal stress."""

    name: str
    chapter = "buckling"
    topic = "second-order"
    dimension = STRESS


_OF_A_LOAD = {
    "characteristic": Characteristic,
    "length_factor": LengthFactor,
    "slenderness": Slenderness,
    "critical_stress": CriticalStress,
}


def column_axis(problem: Problem) -> Freedom | None:
    """The axis of a straight beam, or of members that follow one another along x or along y."""
    structure = problem.structure
    if structure.straight:
        return Freedom.U if structure.is_plain_beam else None
    members = structure.members
    starts, ends = {member.start for member in members}, {member.end for member in members}
    is_chain = len(starts) == len(ends) == len(members) == len(structure.points) - 1
    is_oblique = any(member.center for member in members) or any(s.normal for s in structure.supports)
    if not is_chain or is_oblique or not structure.is_plane:
        return None
    spans = [chord(structure, member) for member in members]
    for axis in (Freedom.U, Freedom.V):
        if all(is_zero(span[1 - axis]) for span in spans):
            return axis if {problem.facts.sign(span[axis]) for span in spans} in ({1}, {-1}) else None
    return None


def names(problem: Problem) -> tuple[str, ...]:
    return ("critical", "mode", *_OF_A_LOAD, "second_order") if problem.subject is None else ()


def read(name: str, arguments: Arguments) -> Quantity:
    if name == "second_order":
        return _second_order(arguments)
    problem, keywords = arguments.problem, arguments.keywords
    load = _load(name, arguments)
    extra = [str(node) for node in arguments.positional[1:]]
    for key in keywords:
        choice(key, "argument", ("plane", "trial")[: 1 + (name == "critical")], "")
    axis = column_axis(problem)
    planes = ("xy", "xz", "yz")[: 2 + (axis is Freedom.V)]  # an upright column's own xz is the global yz
    plane = choice(str(keywords.get("plane", "xy")), "plane", planes, "").replace("yz", "xz")
    if plane == "xz" and axis is None:
        raise beyond_limit("only-straight-column-can")
    rank = extra.pop(0) if extra and extra[0].isdigit() and name in ("critical", "mode") else "1"
    member = extra.pop(0) if extra and name == "mode" and not problem.structure.straight else None
    if extra or not rank.strip("0"):
        usage = f"{name}({load})" if name in _OF_A_LOAD else Phrase("usage.rank", name=name, load=load)
        raise bad_input("other-arguments", usage=usage)
    if len(rank) > 3 or int(rank) > HIGHEST_RANK:
        raise beyond_limit("only-first-critical-loads", highest_rank=HIGHEST_RANK)
    if name == "critical":
        measure = problem.dimensions.of(load) or FORCE
        return Critical(load, plane, int(rank), measure, _trial(arguments, int(rank)))
    if name == "mode":
        members = [one.name for one in problem.structure.members]
        if len(members) == 1 and not problem.structure.straight:
            member = member or members[0]
        if member is not None and member not in members:
            raise unknown("member", member, members)
        return Mode(load, plane, int(rank), member, problem.structure.straight)
    return _OF_A_LOAD[name](load, plane)


def _load_symbols(structure: Structure) -> list[sp.Expr]:
    data = [load.value for load in structure.point_loads]
    data += [value for load in structure.line_loads for value in load.law]
    data += [motion for support in structure.supports for _, motion in support.motions]
    return [symbol for symbol in sp.ordered(sp.Tuple(*data).free_symbols) if symbol.name not in RESERVED]


def _load(name: str, arguments: Arguments) -> sp.Expr:
    known = _load_symbols(arguments.problem.structure)
    mend = Phrase("load.name-one", name=name, load=known[0]) if known else Phrase("load.write-one", name=name)
    node = next(iter(arguments.positional), None)
    if not isinstance(node, Token) or node.type != "NAME":
        raise InputError(Phrase("load.expected", name=name), mend)
    symbol = arguments.problem.names.factors(str(node))
    if len(symbol) != 1 or symbol[0] not in known:
        raise InputError(Phrase("load.absent", symbol=node), mend)
    return symbol[0]


def _trial(arguments: Arguments, rank: int) -> sp.Expr | None:
    problem = arguments.problem
    if "trial" not in arguments.keywords:
        return None
    if rank > 1 or not problem.structure.straight:
        raise bad_input("trial-shape-serves-first")
    shape = in_si(Reader(problem.names).expression(arguments.keywords["trial"]))
    if not shape.has(X) or shape.free_symbols - {X, *problem.roles} or shape.has(sp.zoo, sp.nan, sp.Abs):
        raise bad_input("trial-shape-smooth-formula")
    return shape


def _second_order(arguments: Arguments) -> Quantity:
    (of,) = arguments.quantities("second_order(v(B))")
    if isinstance(of, Extremum) and isinstance(of.of, Field):
        return replace(of, of=SecondOrder(of.of))
    if isinstance(of, Strength) and of.name in ("sigma_max", "sigma_min"):
        return SecondOrderStress(of.name)
    if not isinstance(of, Field | Reaction):
        raise bad_input("second-order-takes-displacement")
    structure = arguments.problem.structure
    if isinstance(of, Field) and of.where is None and not structure.straight:
        raise bad_input("formula-each-member-write-second", of=of.name, name=structure.members[0].name)
    return SecondOrder(of)
