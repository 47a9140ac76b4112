"""The entries of `find`: quantities, and expressions of quantities."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

import sympy as sp
from lark import Token, Tree

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.dimensions import has_units, in_si
from rdm_symbolic.algebra.grammar import Node, names_in, parse
from rdm_symbolic.algebra.reading import FUNCTIONS, Reader
from rdm_symbolic.algebra.units import LENGTH
from rdm_symbolic.errors import InputError, LimitError, nearest, unknown
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.data import RESERVED, require_dimension
from rdm_symbolic.model.read_points import POINT_NAME, pair_named, point_and_side, point_named
from rdm_symbolic.model.structure import Freedom

if TYPE_CHECKING:
    from rdm_symbolic.model.problem import Problem

_REACTIONS = {freedom.reaction: freedom for freedom in Freedom}
_FIELDS = {f.internal_force: (f, True) for f in Freedom} | {f.displacement: (f, False) for f in Freedom}
_EXTREMA = ("max", "min", "maxabs", "argmax", "argmin", "argmaxabs")
_STRENGTH = ("sigma_max", "sigma_min", "tau_max", "twist_rate")
_KNOWN = ("degree", *_REACTIONS, *_FIELDS, *_EXTREMA, "deviation", "influence", *_STRENGTH)
_ALIASES = {"theta_z": "theta"}
_USUAL_SLIPS = {
    "M": "Mz",
    "Mf": "Mz",
    "T": "Ty",
    "V": "Ty",
    "R": "Ry",
    "Y": "Ry",
    "X": "Rx",
    "C": "Cz",
    "y": "v",
}
_UNSUPPORTED = re.compile(
    "W|flexibility|stiffness|von_mises|tresca|mass|safety_factor|least|greatest|critical(_stress)?|characteristic"
    "|mode|length_factor|slenderness|second_order|(at_)?(elastic_limit|first_hinge|collapse)|hinges|residual"
    "|[yz]G|Iyz|I[12]|principal_angle|Wel|Wpl|shape_factor|gyration_radius|Mt?_[eL]|sigma|tau|flange_force"
)


def read_query(text: str, problem: "Problem") -> q.Query:
    reader = _QueryReader(problem)
    expr = reader.read(text)
    if not reader.found or not expr.has(*reader.found.values()):
        guess = nearest(text, _KNOWN)
        if text.strip() in ("S", "I", "Iz", "Iy", "J"):
            raise _unsupported(text)
        raise InputError(
            f"'{text}' asks for no quantity", f"write one, such as {guess or 'Ry(A), Mz(AB) or v(B)'}"
        )
    if has_units(expr) and not problem.has_units:
        raise InputError(f"'{text}' has a unit, in a file without units", "remove the unit")
    return q.Query(text, expr, {symbol: quantity for quantity, symbol in reader.found.items()})


def _unsupported(name: str) -> LimitError:
    return LimitError(f"the quantity '{name}' is not supported", f"ask for one of: {', '.join(_KNOWN)}")


class _QueryReader(Reader):
    def __init__(self, problem: "Problem") -> None:
        super().__init__(problem.names)
        self.problem = problem
        self.points = problem.structure.points
        self.found: dict[q.Quantity, sp.Expr] = {}

    def is_call(self, name: str) -> bool:
        return name in FUNCTIONS or not self._is_symbol(name)

    def _is_symbol(self, name: str) -> bool:
        if name in _KNOWN or _UNSUPPORTED.fullmatch(name):
            return False
        return all(f.is_number or f in self.problem.roles for f in self.names.factors(name))

    def name(self, name: str) -> list[sp.Expr]:
        if name == "x" or self._is_symbol(name):
            return super().name(name)
        return [self.call(name, [])]

    def call(self, name: str, arguments: Sequence[Node]) -> sp.Expr:
        if name in FUNCTIONS:
            return super().call(name, arguments)
        quantity = self._quantity(name, arguments)
        return self.found.setdefault(quantity, Named(f"quantity{len(self.found)}", real=True))

    def _run(self, items: Sequence[Node]) -> sp.Expr:
        """M(B) is a mistyped quantity even in a file where M is a symbol."""
        if len(items) == 2 and isinstance(items[0], Token) and items[0].type == "NAME":
            inside = names_in(items[1])
            if inside and re.fullmatch(f"({POINT_NAME})+", inside[0]) and not self._is_symbol(inside[0]):
                name = str(items[0])
                if self._is_symbol(name) and inside[0] not in _KNOWN:
                    self._quantity(name, [])
        return super()._run(items)

    def _quantity(self, name: str, arguments: Sequence[Node]) -> q.Quantity:
        name = _ALIASES.get(name, name)
        name = next((known for known in _KNOWN if known.replace("_", "") == name.replace("_", "")), name)
        if name in _FIELDS:
            return q.Field(*_FIELDS[name], self._where(name, arguments))
        if name in _REACTIONS:
            (point,) = self._words(arguments, 1, f"{name}(A)")
            point = point_named(point, self.points)
            if self.problem.structure.support(point) is None:
                held = ", ".join(support.point for support in self.problem.structure.supports)
                raise InputError(
                    f"there is no support at {point}", f"ask for a reaction at a support: {held}"
                )
            return q.Reaction(point, _REACTIONS[name])
        if name in _EXTREMA:
            of = self._inner(arguments, f"{name}(Mz)")
            if not isinstance(of, q.Field | q.Influence) or isinstance(getattr(of, "where", None), q.Place):
                raise InputError(f"{name} needs a quantity that varies", f"write {name}(Mz) or {name}(v(AB))")
            return q.Extremum(name.removeprefix("arg"), of, name.startswith("arg"))
        if name == "influence":
            of = self._inner(arguments, "influence(Ry(A))")
            if isinstance(of, q.Reaction) or (isinstance(of, q.Field) and isinstance(of.where, q.Place)):
                return q.Influence(of)
            raise InputError(
                "an influence line is that of one value", "write influence(Ry(A)) or influence(Mz(B))"
            )
        if name == "deviation":
            places = [
                point_and_side(word, self.points) for word in self._words(arguments, 2, "deviation(B, A)")
            ]
            return q.Deviation(*(q.Place(point, side=side) for point, side in places))
        if name == "degree" or name in _STRENGTH:
            self._words(arguments, 0, name)
            return q.Degree() if name == "degree" else q.Strength(name)
        if _UNSUPPORTED.fullmatch(name):
            raise _unsupported(name)
        if name in _USUAL_SLIPS:
            raise InputError(f"unknown quantity '{name}'", f"did you mean '{_USUAL_SLIPS[name]}'?")
        raise unknown("quantity", name, _KNOWN)

    @staticmethod
    def _words(arguments: Sequence[Node], count: int, usage: str) -> list[str]:
        if len(arguments) != count or not all(isinstance(argument, Token) for argument in arguments):
            raise InputError("the arguments are not the ones expected", f"write {usage}")
        return [str(argument) for argument in arguments]

    def _inner(self, arguments: Sequence[Node], usage: str) -> q.Quantity:
        inner = _QueryReader(self.problem)
        expr = inner.expression(arguments[0]) if len(arguments) == 1 else None
        for quantity, symbol in inner.found.items():
            if symbol == expr:
                return quantity
        raise InputError("the argument must be one quantity", f"write {usage}")

    def _where(self, name: str, arguments: Sequence[Node]) -> q.Stretch | q.Place | None:
        if not arguments or list(arguments) == ["x"]:
            return None
        first = arguments[0]
        if (
            len(arguments) == 1
            and isinstance(first, Tree)
            and first.data == "keyword"
            and first.children[0] == "x"
        ):
            return q.Place(abscissa=self._abscissa(first.children[1]))
        usage = f"{name}(B), {name}(B-), {name}(AB), {name}(AB, B) or {name}(x=L/2)"
        words = self._words(arguments, min(len(arguments), 2), usage)
        if len(words) == 1 and re.fullmatch(r"[A-Za-z]\d*[-+]?", words[0]):
            point, side = point_and_side(words[0], self.points)
            return q.Place(point, side=side)
        start, end = pair_named(words[0], self.points)
        index = self.problem.structure.index
        if self.problem.structure.straight and index[start] > index[end]:
            raise InputError("the members of a straight beam run along x", f"write {end}{start}")
        if len(words) == 1:
            return q.Stretch(start, end)
        if point_named(words[1], self.points) not in (start, end):
            raise InputError(f"{words[1]} is no end of {words[0]}", f"use {start} or {end}")
        return q.Place(words[1], side=1 if words[1] == start else -1)

    def _abscissa(self, node: Node) -> sp.Expr:
        expr = Reader(self.names).expression(node)
        if not expr.is_real and expr.is_number or expr.has(sp.zoo, sp.nan):
            raise InputError("the abscissa is not a finite real number", "correct it")
        if any(symbol.name in RESERVED for symbol in expr.free_symbols):
            raise InputError("the abscissa cannot hold a running coordinate", "use another name, such as x_0")
        if self.problem.has_units:
            require_dimension(self.problem.dimensions.copy(), expr, LENGTH, str(in_si(expr)))
        elif has_units(expr):
            raise InputError(
                "the abscissa has a unit, in a file without units", "remove it, or give [values] units"
            )
        return in_si(expr)
