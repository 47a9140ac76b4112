"""A long denominator that keeps coming back gets a name."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.written import rewritten, size
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.model.problem import Problem

_SHORTEST = 24
_LEAST_USES = 3


class Abridger:
    """The names given so far to the long denominators of a page."""

    def __init__(self, lines: Iterable[Line], problem: Problem) -> None:
        uses = Counter(group for line in lines for group in _denominators(_printed(line.members[-1])))
        taken = {symbol.name for symbol in problem.roles}
        names = (
            name
            for n in count(1)
            for name in (["Phi", "Psi", "Gamma"] if n == 1 else [f"Phi_{n}"])
            if name not in taken
        )
        self._names = {group: Named(next(names)) for group, n in uses.items() if n >= _LEAST_USES}
        self._defined: set[sp.Expr] = set()

    def __call__(self, expr: sp.Expr) -> sp.Expr:
        return rewritten(expr, self._names) if self._names else expr

    def new_names(self, lines: Iterable[Line]) -> list[tuple[sp.Expr, sp.Expr]]:
        """Those that these lines are the first to use, with what they stand for."""
        sums = (
            {group for line in lines for member in line.members for group in _printed(member).atoms(sp.Add)}
            if self._names
            else set()
        )
        new = [group for group in self._names if group in sums and group not in self._defined]
        self._defined.update(new)
        return [(self._names[group], group) for group in new]


def _printed(expr: sp.Expr) -> sp.Expr:
    return _printed(expr.args[1]) if isinstance(expr, Abridged) else expr


def _denominators(expr: sp.Expr) -> Iterator[sp.Expr]:
    for base in sp.ordered({power.base for power in expr.atoms(sp.Pow) if power.exp.is_negative}):
        if base.is_Add and size(base) >= _SHORTEST and not base.has(X) and not base.is_number:
            yield base
