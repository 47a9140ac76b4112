"""The arguments of a quantity, as its chapter's vocabulary reads them."""

from collections.abc import Callable, Sequence

import sympy as sp

from rdm_symbolic.algebra.dimensions import has_units, in_si
from rdm_symbolic.algebra.parsing.parser import Node, Token, Tree
from rdm_symbolic.algebra.parsing.reading import Reader
from rdm_symbolic.algebra.units import Dimension
from rdm_symbolic.errors import bad_input
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.model.spelling import with_primes
from rdm_symbolic.model.tables.data import RESERVED, require_dimension
from rdm_symbolic.phrases import Text


@frozen
class Arguments:
    """The text between a quantity's brackets, with readers for points, members and stretches.

    `usage` is an example of the right call, for the message when it is wrong.
    """

    problem: Problem
    nodes: Sequence[Node]
    quantity_of: Callable[[Node], Quantity | None]

    @property
    def positional(self) -> list[Node]:
        return [node for node in self.nodes if not _is_keyword(node)]

    @property
    def keywords(self) -> dict[str, Node]:
        return {
            str(node.children[0]): node.children[1]
            for node in self.nodes
            if isinstance(node, Tree) and _is_keyword(node)
        }

    def words(self, count: int, usage: Text) -> list[str]:
        if len(self.nodes) != count or not all(isinstance(node, Token) for node in self.nodes):
            raise bad_input("other-arguments", usage=usage)
        return [with_primes(str(node)) for node in self.nodes]

    def quantities(self, usage: Text, count: int | None = 1) -> list[Quantity]:
        """With `count` None, one or more."""
        found = [quantity for node in self.nodes if (quantity := self.quantity_of(node))]
        if not found or len(found) != len(self.nodes) or count not in (None, len(found)):
            raise bad_input("other-quantities", usage=usage)
        return found

    def datum(self, node: Node, dimension: Dimension) -> sp.Expr:
        """An expression in the problem's symbols, in SI."""
        problem = self.problem
        expr = Reader(problem.names).expression(node)
        if (expr.is_number and not expr.is_real) or expr.has(sp.zoo, sp.nan):
            raise bad_input("argument-not-finite-real")
        if any(symbol.name in RESERVED for symbol in expr.free_symbols):
            raise bad_input("argument-cannot-hold-coordinate")
        if problem.has_units:
            require_dimension(problem.dimensions.copy(), expr, dimension, str(in_si(expr)))
        elif has_units(expr):
            raise bad_input("argument-unit-file-without")
        return in_si(expr)


def _is_keyword(node: Node) -> bool:
    return isinstance(node, Tree) and node.data == "keyword"
