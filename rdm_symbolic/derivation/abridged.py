"""A value too long to be read, which the page writes with the names of its parts."""

import sympy as sp

from rdm_symbolic.algebra.assembly import unchecked
from rdm_symbolic.derivation.labels import Measured


class Abridged(Measured):
    """Arguments: the value, and what is printed for it. As with a unit, only the page sees the second."""

    def __new__(cls, value: sp.Expr, shown: sp.Expr) -> "Abridged":
        return unchecked(cls, value, shown)
