"""Limit loads, plastic hinges, and the state of a structure at those loads or after unloading."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.units import LENGTH, NUMBER, STRESS, Dimension
from rdm_symbolic.errors import bad_input, unknown
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.arguments import Arguments
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Extremum, Field, Quantity, Reaction, Stretch
from rdm_symbolic.model.structure import Freedom, Structure
from rdm_symbolic.model.vocabulary.sections import Strength
from rdm_symbolic.model.wrapping import Wrapping
from rdm_symbolic.phrases import Phrase

EVENTS = ("elastic_limit", "first_hinge", "collapse")
_STATES = {f"at_{event}": event for event in EVENTS} | {"residual": "residual"}


@frozen
class LimitLoad(Quantity):
    """The value of the symbol `load` at one of the `EVENTS`."""

    event: str
    load: sp.Expr
    of_dimension: Dimension
    chapter = "plasticity"

    @property
    def topic(self) -> str:
        return f"plastic-{self.event}"

    @property
    def dimension(self) -> Dimension:
        return self.of_dimension


@frozen
class Hinges(Quantity):
    """The places that have yielded at a load."""

    load: sp.Expr
    chapter = "plasticity"
    topic = "plastic-hinges"

    @property
    def dimension(self) -> Dimension:
        return LENGTH


@frozen
class InState(Wrapping):
    """A quantity at one of the `EVENTS`, or "residual". Without `load`, the problem tells which one grows.

    With `as_stress`, it is the normal force over the area.
    """

    event: str
    load: sp.Expr | None
    varies: bool
    as_stress: bool = False
    chapter = "plasticity"

    @property
    def topic(self) -> str:
        return f"plastic-state-{self.event}"

    @property
    def is_function(self) -> bool:
        return self.varies

    @property
    def dimension(self) -> Dimension:
        return STRESS if self.as_stress else self.of.dimension


Plastic = LimitLoad | Hinges | InState


def names(problem: Problem) -> tuple[str, ...]:
    return (*EVENTS, "hinges", *_STATES) if problem.subject is None else ()


def load_symbols(structure: Structure) -> list[sp.Expr]:
    """The symbols that loads hold, other than those of the geometry and the running coordinate."""
    amounts = [load.value for load in structure.point_loads]
    amounts += [term for load in structure.line_loads for term in load.law]
    amounts += [motion for support in structure.supports for _, motion in support.motions]
    fixed = [point.position for point in structure.points]
    for member in structure.members:
        fixed += [tuple(member.section.properties.values()), tuple(member.section.sizes.values())]
        fixed += [tuple(member.material.values())]
    found = sp.Tuple(*amounts).free_symbols - sp.Tuple(*fixed).free_symbols
    return [symbol for symbol in sp.ordered(found) if symbol.name not in ("x", "s", "theta")]


def read(name: str, arguments: Arguments) -> Quantity:
    if name in _STATES:
        return _in_state(name, arguments)
    load = _load(name, arguments)
    if name == "hinges":
        return Hinges(load)
    return LimitLoad(name, load, arguments.problem.dimensions.of(load) or NUMBER)


def _load(name: str, arguments: Arguments) -> sp.Expr:
    problem = arguments.problem
    known = load_symbols(problem.structure)
    if not known:
        raise bad_input("needs-load-grows-symbol", name=name)
    (word,) = arguments.words(1, Phrase("usage.growing-load", name=name, load=known[0]))
    if (symbol := problem.names.symbol(word)) not in known:
        raise unknown("load-symbol", word, [one.name for one in known])
    return symbol


def _in_state(name: str, arguments: Arguments) -> Quantity:
    """An extremum is taken outside: at_collapse(max(Mz)) is max(at_collapse(Mz))."""
    nodes, structure = arguments.nodes, arguments.problem.structure
    load = _load(name, replace(arguments, nodes=nodes[1:])) if len(nodes) == 2 else None
    (asked,) = replace(arguments, nodes=nodes[:1] if load else nodes).quantities(f"{name}(v(B))")
    if isinstance(asked, Strength) and asked.name in ("sigma_max", "sigma_min"):
        stress = InState(Field(Freedom.U, True), _STATES[name], load, varies=True, as_stress=True)
        return Extremum(asked.name.removeprefix("sigma_"), stress)
    of = asked.of if isinstance(asked, Extremum) else asked
    if not isinstance(of, Reaction | Field):
        raise bad_input("takes-reaction-internal-force", name=name)
    if isinstance(asked, Extremum):
        return replace(asked, of=InState(of, _STATES[name], load, varies=True))
    return InState(of, _STATES[name], load, varies=of.is_function and not _is_bar_force(of, structure))


def _is_bar_force(of: Reaction | Field, structure: Structure) -> bool:
    if not isinstance(of, Field) or not isinstance(of.where, Stretch) or structure.straight:
        return False
    member = structure.member(of.where.start + of.where.end)
    loaded = any(
        load.start + load.end == member.name and load.component != "dT" for load in structure.line_loads
    )
    return of.is_force and of.freedom is Freedom.U and member.kind == "bar" and not loaded
