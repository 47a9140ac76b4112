"""Expressions kept as they are written on the page: in order, and not worked out."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

import sympy as sp
from sympy.functions.elementary.piecewise import ExprCondPair

from rdm_symbolic.algebra.assembly import (
    Opaque,
    added,
    derivative,
    minus,
    multiplied,
    raised,
    rational,
    unchecked,
)
from rdm_symbolic.algebra.atoms import ONE, ZERO


class Written(Opaque):
    """A form that SymPy leaves alone. `plain` gives what it stands for."""

    def worked_out(self, *args: sp.Expr) -> sp.Expr:
        raise NotImplementedError

    def _sympystr(self, printer: Any) -> str:
        return f"({printer.doprint(plain(self))})"


class Sum(Written):
    """Terms in the order given."""

    def worked_out(self, *args: sp.Expr) -> sp.Expr:
        return added(args)


class Product(Written):
    """Factors over one fraction bar, with no number spread over a bracket."""

    def worked_out(self, *args: sp.Expr) -> sp.Expr:
        return multiplied(args)


class Times(Product):
    """Factors in the order given, with a sign between them."""


class Between(Written):
    """[F(x)] between two bounds. Arguments: F, x, lower, upper."""

    def worked_out(self, *args: sp.Expr) -> sp.Expr:
        primitive, variable, lower, upper = args
        return primitive.xreplace({variable: upper}) - primitive.xreplace({variable: lower})


class Partial(Written):
    """∂f/∂a, or ∂²f/∂a∂b. Arguments: f, then the symbols."""

    def worked_out(self, *args: sp.Expr) -> sp.Expr:
        return reduce(derivative, args)


class Bracket(Opaque):
    """The singularity function ⟨x − a⟩ⁿ. Arguments: x, a, n."""

    def __new__(cls, *args: Any) -> "Bracket":
        return super().__new__(cls, *map(_expression, args))

    def opened(self) -> sp.Expr:
        """What it equals to the right of a."""
        variable, start, power = self.args
        return raised(minus(variable, start), power.p) if power.p >= 0 else ZERO


def _expression(value: Any) -> sp.Expr:
    return value if isinstance(value, sp.Basic) else rational(value) if type(value) is int else sp.S(value)


def total(*terms: sp.Expr) -> sp.Expr:
    """An ordered sum, without its zeros."""
    flat = [part for term in terms for part in terms_of(term) if part is not ZERO]
    return Sum(*flat) if len(flat) > 1 else flat[0] if flat else ZERO


def product(*factors: Any) -> sp.Expr:
    """A product in which sums keep their brackets."""
    counted: dict[sp.Expr, int] = {}
    others = []
    for factor in map(_expression, factors):
        if factor.is_Matrix:
            return times(*map(_expression, factors))
        for part in factor.args if type(factor) is Product else (factor,):
            if part.is_Add or isinstance(part, Written):
                counted[part] = counted.get(part, 0) + 1
            else:
                others.append(part)
    sums = [part for part, count in counted.items() if count == 1]
    rest = multiplied([*others, *(raised(part, count) for part, count in counted.items() if count > 1)])
    if rest is ZERO or not sums:
        return rest
    kept = sums if rest is ONE else [rest, *sums]
    return Product(*kept) if len(kept) > 1 else kept[0]


def times(*factors: sp.Expr) -> sp.Expr:
    """A product that shows each of its factors."""
    kept = [factor for factor in factors if factor != 1]
    return ZERO if ZERO in kept else Times(*kept) if len(kept) > 1 else kept[0] if kept else ONE


def terms_of(expr: sp.Expr) -> tuple[sp.Expr, ...]:
    return tuple(expr.args) if isinstance(expr, Sum) else (expr,)


def factors_of(expr: sp.Expr) -> list[sp.Expr]:
    if type(expr) is Product or expr.is_Mul:
        return [factor for arg in expr.args for factor in factors_of(arg)]
    return [expr]


def weight_of(name: sp.Expr, linear: sp.Expr) -> sp.Expr:
    """What multiplies a name in a sum, written or not, whose terms hold it as a factor or not at all."""
    products = [factors_of(term) for term in (linear.args if linear.is_Add else terms_of(linear))]
    return added([multiplied([plain(f) for f in parts if f != name]) for parts in products if name in parts])


def is_negative(term: sp.Expr) -> bool:
    """Whether it is written with a minus sign."""
    return (
        sum(
            bool(factor.p < 0 if factor.is_Rational else factor.is_Number and factor < 0)
            for factor in factors_of(term)
        )
        % 2
        == 1
    )


def scaled(factor: Any, expr: sp.Expr) -> sp.Expr:
    """Each term of an ordered sum times a factor."""
    return total(*(product(factor, term) for term in terms_of(expr)))


def plain(expr: sp.Expr) -> sp.Expr:
    """The ordinary SymPy expression behind a written one."""
    if not expr.args or (expr.is_Add and not holds(expr, Written)):
        return expr
    args = [plain(arg) for arg in expr.args]
    if isinstance(expr, Written):
        return expr.worked_out(*args)
    return expr if all(new is old for new, old in zip(args, expr.args, strict=True)) else _rebuilt(expr, args)


def _rebuilt(expr: sp.Expr, args: list[sp.Expr]) -> sp.Expr:
    if expr.is_Add or expr.is_Mul:
        return added(args) if expr.is_Add else multiplied(args)
    if isinstance(expr, sp.Piecewise):
        is_sound = all(new.cond is old.cond for new, old in zip(args, expr.args, strict=True))
        return unchecked(sp.Piecewise, *args) if is_sound else sp.Piecewise(*args, evaluate=False)
    if isinstance(expr, ExprCondPair) and args[1] is expr.cond:
        return unchecked(ExprCondPair, *args)
    return expr.func(*args)


def holds(expr: sp.Expr, kind: type) -> bool:
    """As `expr.has(kind)`, in a third of the time."""
    pending = [expr]
    for node in pending:
        if isinstance(node, kind):
            return True
        pending += node._args
    return False


def atoms_of(expr: sp.Expr, kind: Any) -> set[sp.Expr]:
    """As `expr.atoms(kind)`."""
    nodes = [expr]
    for node in nodes:
        nodes += node.args
    return {node for node in nodes if isinstance(node, kind)}


def entries(expr: sp.Expr) -> list[sp.Expr]:
    """Those of a matrix, row by row; a scalar alone."""
    if expr.is_Matrix:
        return list(expr)
    holds_one = isinstance(expr, Written) and any(node.is_Matrix for node in sp.preorder_traversal(expr))
    return list(plain(expr)) if holds_one and plain(expr).is_Matrix else [expr]


def is_numeric(expr: sp.Expr) -> bool:
    """A number, or a matrix of numbers."""
    return all(entry.is_number for entry in entries(plain(expr)))


def number_size(top: int, bottom: int) -> int:
    return (abs(top) != 1) + (top.bit_length() + bottom.bit_length()) // 5


def size(expr: sp.Expr) -> int:
    """Roughly how many characters the formula takes."""
    if expr.is_Rational:
        return number_size(expr.p, expr.q)
    if not expr.args:
        return 1
    if expr.is_Pow and expr.exp.is_Integer:
        return size(expr.base) + (abs(expr.exp.p) != 1)
    inside = sum(map(size, expr.args))
    if isinstance(expr, sp.Add | Sum):
        return inside + 2 * len(expr.args)
    return inside if isinstance(expr, sp.Mul | Product) else inside + 3


def rewritten(expr: sp.Expr, replacements: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """A substitution that keeps the order and the brackets, and drops the terms that vanish."""
    if expr in replacements:
        return replacements[expr]
    if not expr.args or not replacements:
        return expr
    args = [rewritten(arg, replacements) for arg in expr.args]
    if all(new is old for new, old in zip(args, expr.args, strict=True)):
        return expr
    if isinstance(expr, sp.Integral) and args[0] == 0:
        return ZERO
    if isinstance(expr, Sum):
        return total(*args)
    if isinstance(expr, Times):
        return times(*args)
    if isinstance(expr, Product | sp.Mul):
        return product(*args)
    return _rebuilt(expr, args)
