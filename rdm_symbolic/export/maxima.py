"""Formulas in Maxima's syntax, with names that mean nothing to Maxima or STACK."""

import re
from collections.abc import Iterable

import sympy as sp
from sympy.printing.str import StrPrinter

from rdm_symbolic.algebra.parsing.grammar import GREEK

_STEM = rf"(?:[A-Za-z]|{'|'.join(name for name in GREEK if name not in ('pi', 'gamma', 'lambda', 'beta', 'psi', 'zeta'))})"
_HARMLESS = re.compile(rf"(?!(?:e|i|In)$)(?:{_STEM}\d*(?:_[A-Za-z0-9]+)?|[A-Z][A-Za-z]\d*)")


def safe_names(symbols: Iterable[sp.Expr]) -> dict[sp.Expr, str]:
    """STACK takes `e` and `i` for constants, and a longer name may be one of Maxima's: those get an index."""
    ordered = sorted(symbols, key=str)
    taken, names = {symbol.name for symbol in ordered}, {}
    for symbol in ordered:
        name = symbol.name
        if not _HARMLESS.fullmatch(name):
            name = next(free for n in range(len(taken) + 1) if (free := f"{symbol.name}_{n}") not in taken)
        taken.add(name)
        names[symbol] = name
    return names


class _Printer(StrPrinter):
    """SymPy's text printer, with Maxima's names and operators."""

    def _print_Pi(self, expr: sp.Expr) -> str:
        return "%pi"

    def _print_Exp1(self, expr: sp.Expr) -> str:
        return "%e"

    def _print_Abs(self, expr: sp.Expr) -> str:
        return f"abs({self._print(expr.args[0])})"

    def _print_Max(self, expr: sp.Expr) -> str:
        return f"max({self.stringify(expr.args, ',')})"

    def _print_Min(self, expr: sp.Expr) -> str:
        return f"min({self.stringify(expr.args, ',')})"


def maxima(expr: sp.Expr, names: dict[sp.Expr, str]) -> str:
    renamed = expr.xreplace(
        {s: sp.Symbol(name, **s.assumptions0) for s, name in names.items() if name != s.name}
    )
    return str(_Printer().doprint(renamed)).replace("**", "^").replace(" ", "")
