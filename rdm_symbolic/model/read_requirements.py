"""The inequalities of a question's `require`."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

import sympy as sp

from rdm_symbolic.algebra.dimensions import Mismatch, fitted, has_mass, has_units, in_si, marked
from rdm_symbolic.algebra.parsing.grammar import parse
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.algebra.parsing.parser import Tree
from rdm_symbolic.algebra.units import NUMBER, UNIT_PATTERN, Unit
from rdm_symbolic.errors import InputError, bad_input, nearest
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.model.read_queries import QueryReader


@frozen
class Requirement:
    """One inequality to meet.

    `left` ≤ `right` if `sense` is 1, and ≥ if it is −1; in SI, with a symbol for each of the `quantities`.
    """

    text: str
    left: sp.Expr
    right: sp.Expr
    sense: int
    quantities: Mapping[sp.Expr, Quantity]
    unit: str
    source: str  # the text, with its units as the grammar spells them

    @property
    def typed_unit(self) -> str:
        """That in which the limit was written, if it is one measure."""
        typed = (match[0] for match in re.finditer(rf"(?<=\d)\s*{UNIT_PATTERN}", self.source))
        wanted = Unit.read(self.unit).dimension
        return next((text.strip() for text in typed if Unit.read(text).dimension == wanted), self.unit)


class _LimitReader(QueryReader):
    """The reader of a requirement's right side, where a name may be a new symbol such as sigma_adm."""

    on_the_right = False

    def _is_symbol(self, name: str) -> bool:
        is_quantity = spelling_key(name) in map(spelling_key, self.known)
        if not self.on_the_right:
            return not is_quantity
        symbol = self.names.symbol(name)
        return not is_quantity or symbol in self.problem.roles or symbol in self.problem.given


def read_requirements(texts: Iterable[str], problem: Problem) -> list[Requirement]:
    return [requirement for text in texts for requirement in _read(text, problem)]


def _read(text: str, problem: Problem) -> list[Requirement]:
    """A name after a number is a unit if the two sides then agree, and else a new symbol."""
    if problem.has_units and (source := _LimitReader(problem).respelled(text)) != text:
        try:
            return _links(text, source, problem)
        except InputError as error:
            with suppress(InputError):
                return _links(text, text, problem)
            raise error
    return _links(text, text, problem)


def _links(text: str, source: str, problem: Problem) -> list[Requirement]:
    reader, node, members = _LimitReader(problem), parse(source), []
    if not (isinstance(node, Tree) and node.data == "relation"):
        raise bad_input("no-inequality-write-one", text=text)
    for child in node.children[::2]:
        members.append(reader.expression(child))
        reader.on_the_right = bool(reader.found)
    found = []
    for left, sign, right in zip(members, map(str, node.children[1::2]), members[1:], strict=False):
        quantities = {symbol: one for one, symbol in reader.found.items() if (left - right).has(symbol)}
        if not quantities:
            guess = nearest(text.split("<")[0].split(">")[0].strip(), reader.known) or "sigma_max"
            raise bad_input("bounds-no-quantity", text=text, guess=guess)
        if (left - right).has(sp.zoo, sp.nan, sp.I):
            raise bad_input("compares-no-real-numbers", text=text)
        sense = 1 if "<" in sign else -1
        if not left.has(*quantities):
            left, right, sense = right, left, -sense
        if left in quantities and has_mass(right):
            right = fitted(right, quantities[left].dimension) or right
        unit = _unit(text, left, right, quantities, problem)
        found.append(Requirement(text, in_si(left), in_si(right), sense, quantities, unit, source))
    return found


def _unit(
    text: str, left: sp.Expr, right: sp.Expr, quantities: Mapping[sp.Expr, Quantity], problem: Problem
) -> str:
    if not problem.has_units and not has_units(left - right):
        return ""
    if not problem.has_units and _has_numbers(problem):
        raise bad_input("unit-file-whose-numbers", text=text)
    dimensions = problem.dimensions.copy()
    marks = {symbol: symbol * marked(sp.S.One, one.dimension) for symbol, one in quantities.items()}
    try:
        for symbol in quantities:
            dimensions.require(symbol, NUMBER)
        dimension = dimensions.of(left.xreplace(marks))
        dimensions.require_alike(left.xreplace(marks), right.xreplace(marks))
    except Mismatch:
        raise bad_input("compares-different-dimensions", text=text) from None
    unit = dimension.si if dimension else ""
    is_angle = all(one.is_angle for one in quantities.values())
    return {"": "rad", "m^-1": "rad/m"}.get(unit, unit) if is_angle else unit


def _has_numbers(problem: Problem) -> bool:
    structure = problem.structure
    data = [*problem.values.values(), *getattr(problem.subject, "data", ())]
    data += [c for point in structure.points for c in point.position] + [
        load.value for load in structure.point_loads
    ]
    data += [value for load in structure.line_loads for value in load.law]
    for member in structure.members:
        data += [*member.section.lengths, *member.section.properties.values(), member.material["E"]]
    return any(datum.is_number and datum != 0 for datum in data)
