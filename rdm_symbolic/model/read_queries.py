"""The entries of `find`: quantities, and expressions of quantities."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.dimensions import has_units, marked
from rdm_symbolic.algebra.parsing.grammar import names_in
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.algebra.parsing.parser import Node, Token
from rdm_symbolic.algebra.parsing.reading import FUNCTIONS, Reader
from rdm_symbolic.algebra.units import LENGTH, Dimension
from rdm_symbolic.errors import InputError, bad_input, nearest, unknown
from rdm_symbolic.model import vocabulary
from rdm_symbolic.model.arguments import Arguments
from rdm_symbolic.model.continuum import Continuum
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Quantity, Query
from rdm_symbolic.model.tables.lone_section import LoneSection
from rdm_symbolic.model.tables.members import MATERIAL
from rdm_symbolic.model.tables.section import PROPERTIES
from rdm_symbolic.model.tables.section_checks import varies

_OTHER_NAMES = {  # those of other courses, whose nearest spelling here is often another quantity
    "Mz": "M Mf moment",
    "Mt": "Mx torque",
    "Ty": "T V Vy shear",
    "Tz": "Vz",
    "N": "Tx",
    "Rx": "X H Fx",
    "Ry": "R Y Fy reaction",
    "Cz": "C",
    "v": "y f delta deflection fleche",
    "theta": "phi omega rotation slope",
    "W": "U energy energie",
    "von_mises": "vm sigma_vm sigma_VM sigma_eq",
    "critical": "Pcr P_cr buckling flambement",
    "slenderness": "lambda elancement",
    "collapse": "limit limit_load ultimate ruine",
}
_USUAL_SLIPS = {slip: name for name, slips in _OTHER_NAMES.items() for slip in slips.split()}


@cache
def _vocabularies() -> list[ModuleType]:
    return [
        import_module(f"{vocabulary.__name__}.{module.name}") for module in iter_modules(vocabulary.__path__)
    ]


@lru_cache(maxsize=1)
def _quantities_of(problem: Problem) -> tuple[dict[str, ModuleType], dict[str, str]]:
    """The vocabulary that reads each name, and the names by their spelling."""
    known = {name: module for module in _vocabularies() for name in module.names(problem)}
    return known, {spelling_key(name): name for name in known}


# A normal has three components, so the commas of sigma_n(1,1,0) are no decimal signs.
_NORMAL = re.compile(r"(sigma_?n|tau_?n|stress_vector)\s*\(([^(),]*),([^(),]*),([^(),]*)\)")


def _data_of(problem: Problem) -> Iterator[dict[str, tuple[sp.Expr, Dimension]]]:
    """Of a lone section, or of each member: its data by their spelling, each with its dimension."""
    subject = problem.subject
    for holder in [subject] if isinstance(subject, LoneSection) else problem.structure.members:
        data = {name: (size, LENGTH) for name, size in holder.section.sizes.items()}
        data |= {name: (value, PROPERTIES[name]) for name, value in holder.section.properties.items()}
        data |= {name: (value, MATERIAL[name]) for name, value in holder.material.items()}
        data |= {
            f.internal_force: (value, f.force_dimension) for f, value in getattr(holder, "forces", {}).items()
        }
        yield {spelling_key(name): datum for name, datum in data.items()}
    if isinstance(subject, Continuum):
        yield {
            spelling_key(name): (value, MATERIAL[name])
            for name, value in subject.material.items()
            if name in MATERIAL
        }


def read_query(text: str, problem: Problem) -> Query:
    reader = QueryReader(problem)
    expr = reader.read(_NORMAL.sub(r"\1(\2, \3, \4)", text))
    if not reader.found or not expr.has(*reader.found.values()):
        guess = nearest(text, reader.known) or ", ".join(list(reader.known)[:3])
        raise bad_input("asks-no-quantity", text=text, guess=guess)
    if has_units(expr) and not problem.has_units:
        raise bad_input("unit-file-without-units", text=text)
    return Query(text, expr, {symbol: quantity for quantity, symbol in reader.found.items()})


class QueryReader(Reader):
    """A name is a quantity if it can be. `found` gives the symbol that stands for each one read."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.names)
        self.problem = problem
        self.known, self._spelled = _quantities_of(problem)
        self.found: dict[Quantity, sp.Expr] = {}

    def respelled(self, text: str, wanted: Dimension | None = None) -> str:
        return self.names.units.respelled(text, self.known)

    def is_call(self, name: str) -> bool:
        return name in FUNCTIONS or not (self._is_symbol(name) or self._datum(name) is not None)

    def _is_symbol(self, name: str) -> bool:
        if spelling_key(name) in self._spelled:
            return False
        return self._is_in_the_file(name)

    def _is_in_the_file(self, name: str) -> bool:
        problem = self.problem
        return all(
            one.is_number or one in problem.roles or one in problem.given for one in self.names.factors(name)
        )

    def _datum(self, name: str) -> sp.Expr | None:
        """What the file gives under that name in [forces], [section] or [material], unless it is also a symbol."""
        problem, key = self.problem, spelling_key(name)
        if key in self._spelled or self.names.symbol(name) in (*problem.roles, *problem.given):
            return None
        found = {datum for data in _data_of(problem) if (datum := data.get(key)) is not None}
        if len(found) > 1 or any(varies(value) for value, _ in found):
            raise bad_input("datum-differs", name=name)
        for value, dimension in found:
            return marked(value, dimension) if problem.has_units and value.is_number else value
        return None

    def name(self, name: str) -> list[sp.Expr]:
        if (datum := self._datum(name)) is not None:
            return [datum]
        if (
            name == "I"
            and "Iz" in self.known
            and self.names.symbol(name) not in (*self.problem.roles, *self.problem.given)
        ):
            return [self.call("Iz", [])]
        return super().name(name) if name == "x" or self._is_symbol(name) else [self.call(name, [])]

    def call(self, name: str, arguments: Sequence[Node]) -> sp.Expr:
        if name in FUNCTIONS:
            return super().call(name, arguments)
        if spelling_key(name) not in self._spelled:
            raise self._unknown(name)
        name = self._spelled[spelling_key(name)]
        quantity = self.known[name].read(name, Arguments(self.problem, arguments, self._quantity_of))
        return self.found.setdefault(quantity, Named(f"quantity{len(self.found)}", real=True))

    def _unknown(self, name: str) -> InputError:
        if _USUAL_SLIPS.get(name) in self.known:
            return bad_input("unknown-quantity", name=name, usual_slips=_USUAL_SLIPS[name])
        for point in (point.name for point in self.problem.structure.points):
            stem = name.removesuffix(point).rstrip("_")
            if stem != name and (meant := _USUAL_SLIPS.get(stem, stem)) in self.known:
                return bad_input("unknown-quantity", name=name, usual_slips=f"{meant}({point})")
        return unknown("quantity", name, self.known)

    def _run(self, items: Sequence[Node]) -> sp.Expr:
        """M(B) is a mistyped quantity even in a file where M is a symbol."""
        if (
            len(items) == 2
            and isinstance(name := items[0], Token)
            and name.type == "NAME"
            and self._is_symbol(name)
        ):
            inside = (names_in(items[1]) or [""])[0]
            if (
                re.fullmatch(r"(?:[A-Z]\d*)+", inside)
                and inside not in self.known
                and not self._is_in_the_file(inside)
            ):
                raise self._unknown(str(name))
        return super()._run(items)

    def _quantity_of(self, node: Node) -> Quantity | None:
        inner = QueryReader(self.problem)
        expr = inner.expression(node)
        return next((quantity for quantity, symbol in inner.found.items() if symbol == expr), None)
