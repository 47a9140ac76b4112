"""The kinds of atom that formulas are made of, besides the user's own symbols."""

from typing import Any

import mpmath
import sympy as sp

DIGITS = 60
mp = mpmath.mp.clone()
mp.dps = DIGITS

X = sp.Symbol("x", real=True)
ZERO = sp.Integer(0)
ONE = sp.Integer(1)


class Named(sp.Symbol):
    """A name that the working brings in (a reaction, a constant). Never equal to a user's symbol."""

    __slots__ = ()


def is_unknown(atom: sp.Expr) -> bool:
    """Rather than the letter of a property, which is positive."""
    return isinstance(atom, Named) and not atom.is_positive


class Approximate(sp.AtomicExpr):
    """A real number with no closed form.

    Unlike a Float it never merges with its neighbours, so rounding cannot turn a tie into an inequality.
    """

    __slots__ = ("digits",)
    is_number = True
    is_real = True
    is_commutative = True
    digits: str

    def __new__(cls, value: Any) -> "Approximate":
        number = super().__new__(cls)
        number.digits = mp.nstr(mp.mpf(value), DIGITS - 5)
        return number

    def __getnewargs__(self) -> tuple[str]:
        return (self.digits,)

    def _hashable_content(self) -> tuple[str]:
        return (self.digits,)

    def _eval_evalf(self, precision: int) -> sp.Expr:
        return sp.Float(self.digits, precision=precision)

    def _sympystr(self, printer: Any) -> str:
        return str(mp.nstr(mp.mpf(self.digits), 20))


def with_decimals(expr: sp.Expr) -> sp.Expr:
    """The same in standard SymPy: approximate numbers become 20-digit Floats."""
    return expr.xreplace({number: sp.Float(number.digits, 20) for number in expr.atoms(Approximate)})
