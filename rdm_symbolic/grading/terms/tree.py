"""An answer as a plain tree. SymPy never sees a student's text, so nothing in it is simplified or worked out."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate
from rdm_symbolic.algebra.units import NUMBER, Dimension
from rdm_symbolic.algebra.written import Bracket
from rdm_symbolic.errors import beyond_limit

FUNCTIONS = (
    *("sqrt", "cbrt", "exp", "log", "Abs", "Max", "Min", "sign"),
    *("sin", "cos", "tan", "cot", "asin", "acos", "atan", "atan2"),
    *("sinh", "cosh", "tanh", "coth", "asinh", "acosh", "atanh"),
)


class Term(NamedTuple):
    """The kinds, and what their `args` are:

    number, rounded (a decimal), name, pi, unit: none. sum, product: any. minus, inverse, and a function: its arguments.
    power, macaulay: a base and an exponent. cases: formulas and conditions in turn.
    less (two sides), all, any: a condition. matrix: its rows. row: its entries.
    """

    kind: str
    args: tuple["Term", ...] = ()
    text: str = ""
    number: Decimal = Decimal(0)
    dimension: Dimension = NUMBER

    def walk(self) -> Iterator["Term"]:
        pending = [self]
        while pending:
            yield (term := pending.pop())
            pending += term.args

    def replaced(self, meanings: Mapping[str, "Term"]) -> "Term":
        if self.kind == "name":
            return meanings.get(self.text, self)
        return self._replace(args=tuple(arg.replaced(meanings) for arg in self.args))

    @property
    def names(self) -> frozenset[str]:
        return frozenset(term.text for term in self.walk() if term.kind == "name")

    @property
    def entries(self) -> tuple["Term", ...]:
        """Those of a matrix, row by row; a scalar alone."""
        return tuple(cell for row in self.args for cell in row.args) if self.kind == "matrix" else (self,)

    @property
    def shape(self) -> tuple[int, ...]:
        """A vector may be written as a row or as a column."""
        sizes = (len(self.args), len(self.args[0].args)) if self.kind == "matrix" else ()
        return tuple(size for size in sizes if size > 1)


def integer(number: int) -> Term:
    return Term("number", (), str(number), Decimal(number))


def product(*factors: Term) -> Term:
    """A factor of a matrix goes into each entry."""
    if len(factors) == 1:
        return factors[0]
    matrices = [factor for factor in factors if factor.kind == "matrix"]
    if len(matrices) != 1:
        return Term("product", factors)
    rows = [
        Term(
            "row", tuple(product(*(cell if f.kind == "matrix" else f for f in factors)) for cell in row.args)
        )
        for row in matrices[0].args
    ]
    return Term("matrix", tuple(rows))


def negated(term: Term) -> Term:
    return product(integer(-1), term) if term.kind == "matrix" else Term("minus", (term,))


PI = Term("pi")
TRUE = Term("all")
_KINDS = {"Add": "sum", "Mul": "product", "Pow": "power", "And": "all", "Or": "any"}


def from_sympy(expr: sp.Basic) -> Term:
    kind = type(expr).__name__
    if getattr(expr, "is_Matrix", False):
        return Term("matrix", tuple(Term("row", tuple(map(from_sympy, row))) for row in expr.tolist()))
    if expr.is_Symbol:
        return Term("name", (), str(expr.name))
    if expr.is_Integer:
        return integer(int(expr))
    if expr.is_Rational:
        return Term("product", (integer(expr.p), Term("inverse", (integer(expr.q),))))
    if isinstance(expr, Approximate | sp.Float):
        digits = expr.digits if isinstance(expr, Approximate) else str(expr)
        return Term("rounded", (), f"{float(digits):.6g}", Decimal(digits))
    if expr is sp.pi:
        return PI
    if expr is sp.E:
        return Term("exp", (integer(1),))
    if expr is sp.true or expr is sp.false:
        return TRUE if expr else Term("any")
    if isinstance(expr, sp.Piecewise):
        return Term("cases", tuple(from_sympy(part) for piece in expr.args for part in piece.args))
    if isinstance(expr, sp.Lt | sp.Le | sp.Gt | sp.Ge):
        return Term("less", (from_sympy(expr.lts), from_sympy(expr.gts)), "≤" if "=" in expr.rel_op else "<")
    if isinstance(expr, Bracket | sp.SingularityFunction):
        return Term("macaulay", (from_sympy(expr.args[0] - expr.args[1]), from_sympy(expr.args[2])))
    if expr.is_Pow and expr.exp.is_Rational and expr.exp < 0:
        return Term("inverse", (from_sympy(expr.base**-expr.exp),))
    if expr.is_Pow and expr.exp == sp.S.Half:
        return Term("sqrt", (from_sympy(expr.base),))
    if kind in _KINDS or kind in FUNCTIONS:
        return Term(_KINDS.get(kind, kind), tuple(map(from_sympy, expr.args)))
    raise beyond_limit("answers-cannot-compared-result", kind=kind)
