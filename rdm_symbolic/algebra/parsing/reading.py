"""From a syntax tree to a SymPy expression. Measures become SI numbers times marks of their dimension."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction

import sympy as sp

from rdm_symbolic.algebra.assembly import added, minus, multiplied, over, rational
from rdm_symbolic.algebra.dimensions import fitted, has_mass, in_si, marked
from rdm_symbolic.algebra.parsing.grammar import parse
from rdm_symbolic.algebra.parsing.names import Names
from rdm_symbolic.algebra.parsing.parser import AMOUNT_PATTERN, Node, Token, Tree
from rdm_symbolic.algebra.rational import indeterminates, is_zero
from rdm_symbolic.algebra.units import MOMENT, UNITS, Dimension, Unit
from rdm_symbolic.algebra.written import atoms_of
from rdm_symbolic.errors import InputError, bad_input, beyond_limit

LARGEST_EXPONENT = 40
_MOST_DIGITS = 100
FUNCTIONS: dict[str, Callable[[sp.Expr], sp.Expr]] = {
    name: getattr(sp, name)
    for name in (
        "sqrt",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
        "exp",
        "log",
        "Abs",
    )
} | {"arcsin": sp.asin, "arccos": sp.acos, "arctan": sp.atan, "ln": sp.log, "abs": sp.Abs}
_RELATIONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge}


def exact_number(text: str) -> sp.Rational:
    """A decimal as the fraction it is: 0.1 is 1/10."""
    if text.isdecimal() and len(text) <= _MOST_DIGITS:
        return rational(int(text))
    text = re.sub(r"[\s()]", "", text)
    text = re.sub(r"\*10(?:\^|\*\*)", "e", re.sub(r"^10(?:\^|\*\*)", "1e", text))
    digits, *powers = text.lower().split("e")
    if len(text) > _MOST_DIGITS or abs(sum(map(int, powers))) > _MOST_DIGITS:
        raise beyond_limit("number-more-digits", text=text[:20], most_digits=_MOST_DIGITS)
    return sp.Rational(Fraction(digits)) * sp.Integer(10) ** sum(map(int, powers))


def split_measure(token: str) -> tuple[sp.Rational, Unit]:
    amount = re.match(AMOUNT_PATTERN, token)
    assert amount
    return exact_number(amount[0]), Unit.read(token[amount.end() :])


def is_tree(node: Node, kind: str) -> bool:
    return isinstance(node, Tree) and node.data == kind


class Reader:
    """Reads expressions with the names of one file. Subclasses add calls of their own."""

    def __init__(self, names: Names) -> None:
        self.names = names

    def read(self, text: str, wanted: Dimension | None = None) -> sp.Expr:
        """A name that could be a unit is one if that gives the dimension `wanted`, or if it can be nothing else."""
        source, measured = self.respelled(text, wanted), None
        if source != text:
            with suppress(InputError):
                measured = self._read(source, text)
                fit = measured if wanted is None else fitted(measured, wanted)
                # Beside a symbol, the t of 2 t*a could be a mass, a weight or another symbol.
                if fit is not None and not (has_mass(fit) and in_si(fit).free_symbols):
                    return fit
        try:
            expr = self._read(text, text)
        except InputError:
            if measured is None:
                raise
            return measured
        return fit if wanted and has_mass(expr) and (fit := fitted(expr, wanted)) is not None else expr

    def respelled(self, text: str, wanted: Dimension | None = None) -> str:
        return self.names.units.respelled(text, is_torque=wanted == MOMENT)

    def _read(self, source: str, text: str) -> sp.Expr:
        try:
            expr = self.expression(parse(source))
            if any(
                power.base.is_Add and power.exp.is_negative and is_zero(power.base)
                for power in atoms_of(expr, sp.Pow)
            ):
                raise ZeroDivisionError
        except ZeroDivisionError:
            expr = sp.zoo
        if all(atom.is_Symbol for atom in indeterminates(expr)):
            return expr
        if expr.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I) or (
            not expr.is_Matrix and expr.is_extended_real is False
        ):
            raise bad_input("not-finite-real-number", text=text)
        return expr

    def comparisons(self, node: Node) -> list[tuple[sp.Expr, str, sp.Expr]]:
        """The links of a chain such as 0 < a < L."""
        if not (isinstance(node, Tree) and node.data == "relation"):
            raise bad_input("no-inequality")
        members = [self.expression(child) for child in node.children[::2]]
        return list(zip(members, map(str, node.children[1::2]), members[1:], strict=False))

    def is_call(self, name: str) -> bool:
        return name in FUNCTIONS

    def call(self, name: str, arguments: Sequence[Node]) -> sp.Expr:
        if len(arguments) != 1:
            raise bad_input("takes-one-argument", name=name)
        argument = self.expression(arguments[0])
        if argument.is_number and name in ("exp", "sinh", "cosh") and abs(argument) > 10 * _MOST_DIGITS:
            raise beyond_limit("too-large", name=name)
        return FUNCTIONS[name](argument)

    def name(self, name: str) -> list[sp.Expr]:
        return self.names.factors(name)

    def expression(self, node: Node) -> sp.Expr:
        if isinstance(node, Token):
            return self._token(node)
        children = node.children
        if node.data in ("sum", "term"):
            result = self.expression(children[0])
            for sign, child in zip(children[1::2], children[2::2], strict=True):
                other = self.expression(child)
                if node.data == "sum":
                    result = added([result, other]) if sign == "+" else minus(result, other)
                else:
                    result = multiplied([result, other]) if sign == "*" else over(result, other)
            return result
        if node.data == "signed":
            return multiplied([rational(-1 if children[0] == "-" else 1), self.expression(children[1])])
        if node.data in ("run", "power"):
            return self._run(children if node.data == "run" else [node])
        if node.data in ("group", "list") and len(children) == 1:
            return self.expression(children[0])
        raise bad_input("single-value-expected")

    def _token(self, token: Token) -> sp.Expr:
        if token.type == "NUMBER":
            return exact_number(token)
        if token.type == "MEASURE":
            amount, unit = split_measure(token)
            return marked(amount * unit.factor, unit.dimension)
        if token.type != "NAME":
            raise bad_input("stops-short", token=token)
        return self._run([token])

    def _run(self, items: Sequence[Node]) -> sp.Expr:
        """Things written side by side: a product, in which a function takes what follows it."""
        pairs = [tuple(i.children) if isinstance(i, Tree) and i.data == "power" else (i, None) for i in items]
        result = sp.S.One
        after_number = False
        while pairs:
            base, exponent = pairs.pop(0)
            is_name = isinstance(base, Token) and base.type == "NAME"
            is_number = isinstance(base, Token) and not is_name
            assert base is not None
            if is_number and result != 1:
                raise bad_input("number-follows-another-factor", base=base)
            grouped = bool(pairs) and pairs[0][0] is not None and is_tree(pairs[0][0], "group")
            if is_name and self.is_call(str(base)) and (grouped or (pairs and base in FUNCTIONS)):
                if exponent is not None:
                    raise bad_input("power-misplaced", base=base)
                argument, exponent = pairs.pop(0)
                assert argument is not None
                found = [
                    self.call(str(base), argument.children if isinstance(argument, Tree) else [argument])
                ]
            elif is_name:
                self._check_name(str(base), after_number, grouped)
                found = self.name(str(base))
            else:
                found = [self.expression(base)]
            if exponent is not None:
                found[-1] = _power(found[-1], self.expression(exponent))
            result = multiplied([result, multiplied(found)])
            after_number = is_number
        return result

    def _check_name(self, name: str, after_number: bool, before_bracket: bool) -> None:
        if name in FUNCTIONS:
            raise bad_input("function-no-argument", name=name)
        whole = len(self.names.factors(name)) == 1
        stem = name.rstrip("0123456789")
        like_unit = [unit for unit in UNITS if unit.lower() == stem.lower()] if len(stem) > 1 else []
        if like_unit and whole and (after_number or stem in UNITS):
            raise bad_input(
                "looks-like-unit-but", name=name, like_unit="kN" if stem == "mn" else like_unit[0]
            )
        if before_bracket and whole and re.fullmatch("[A-Za-z]{3,}", name) and not self.names.is_greek(name):
            raise bad_input("unknown-function", name=name, functions=", ".join(FUNCTIONS))


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    inner = max((abs(power.exp) for power in base.atoms(sp.Pow) if power.exp.is_Rational), default=1)
    digits = max((max(abs(n.p), n.q).bit_length() for n in base.atoms(sp.Rational)), default=0) // 3
    too_high = exponent.is_number and (
        abs(exponent) * inner > LARGEST_EXPONENT or abs(exponent) * digits > 400
    )
    if too_high:
        raise beyond_limit("power-beyond-limit", largest_exponent=LARGEST_EXPONENT)
    return base**exponent


def _items(node: Node) -> list[Node]:
    return node.children if isinstance(node, Tree) and node.data == "list" else [node]


class FormulaReader(Reader):
    """Also reads the Piecewise and Matrix forms that an author's answer may take."""

    def is_call(self, name: str) -> bool:
        return name in ("Piecewise", "Matrix") or super().is_call(name)

    def call(self, name: str, arguments: Sequence[Node]) -> sp.Expr:
        if name == "Piecewise":
            return sp.Piecewise(*map(self._piece, arguments))
        if name == "Matrix":
            rows = [
                [self.expression(entry) for entry in _items(one)]
                for node in arguments
                for one in _items(node)
            ]
            if len({len(one) for one in rows}) != 1:
                raise bad_input("rows-matrix-differ-length")
            return sp.ImmutableMatrix(rows)
        return super().call(name, arguments)

    def _piece(self, node: Node) -> tuple[sp.Expr, sp.Basic]:
        if not (isinstance(node, Tree) and node.data == "group" and len(node.children) == 2):
            raise bad_input("piece-formula-condition")
        formula, condition = node.children
        links = [] if condition == "True" else self.comparisons(condition)
        return self.expression(formula), sp.And(
            *(_RELATIONS[sign](left, right) for left, sign, right in links)
        )
