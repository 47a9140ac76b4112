"""The one printer: an expression as boxes, the way a teacher writes it."""

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate, X
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.units import Unit
from rdm_symbolic.algebra.written import (
    Product,
    Sum,
    Times,
    atoms_of,
    plain,
)
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.render.formulas import arithmetic, matrices, numbers, operators, rounding
from rdm_symbolic.render.formulas.boxes import Box, Letter, Script, Sign, Upright, flattened, row
from rdm_symbolic.render.formulas.naming import name_box, point_box
from rdm_symbolic.render.formulas.printing import Printing


class Printer(Printing):
    """Gives the boxes of any expression."""

    def __call__(self, expr: sp.Basic) -> Box:
        if expr.is_Matrix:
            return self._box(expr)
        numbering = self.decimals, self.fractions, self.among_decimals, self.among_rough
        key = expr, self.running, self.plugging, numbering
        if key not in self._printed:
            self._printed[key] = self._box(expr)
        return self._printed[key]

    def _box(self, expr: sp.Basic) -> Box:
        if isinstance(expr, sp.Transpose):
            return Script(self(expr.arg), above=Letter("T"))
        if expr.is_Matrix:
            return matrices.grid(expr, self)
        if expr is sp.oo:
            return Sign.INFINITY
        if isinstance(expr, Approximate) or expr.is_Float:
            return numbers.decimal(expr, self.lang, numbers.RESULT_DIGITS)
        if expr.is_Rational:
            return arithmetic.product_box(self, expr)
        if expr is sp.pi:
            return Letter("π")
        if expr is sp.E:
            return Upright("e")
        if expr in self.problem.stiffnesses and not self.plugging:
            return row(*map(self, self.problem.stiffnesses[expr]))
        if expr.is_Symbol:
            return (
                self.given(expr)
                if self.plugging and expr in self.problem.given
                else name_box(self._spelt(self.running if expr == X else expr))
            )
        if isinstance(expr, sp.Add | Sum):
            return arithmetic.sum_box(self, expr)
        if arithmetic.is_negative_integral(expr):
            return arithmetic.product_box(self, expr)
        if isinstance(expr, Times):
            return arithmetic.times_box(self, expr)
        if isinstance(expr, sp.Mul | Product) or (expr.is_Pow and expr.exp.could_extract_minus_sign()):
            return arithmetic.product_box(self, expr)
        return arithmetic.power_box(self, expr) if expr.is_Pow else operators.special_box(self, expr)

    def _spelt(self, symbol: sp.Expr) -> str:
        return str(symbol.name.replace("curl ", "rot ") if self.lang == "fr" else symbol.name)

    def on_stretch(self, name: str) -> Box:
        return row(Upright(operators.WORDS[self.lang][3], True), point_box(name))

    def small(self, expr: sp.Expr) -> Box:
        return flattened(self(expr))

    def measured(self, value: sp.Expr, si: str) -> Box:
        number = plain(value)
        if matrices.is_in_decimals(number, self.problem.has_units):
            return matrices.in_decimals(number, si if self.problem.has_units else "", self.lang)
        if not (self.problem.has_units and number.is_number):
            return self(value)
        if number == 0:
            return Upright("0")
        unit = self._unit(si, number)
        return numbers.with_unit(
            numbers.decimal(number / unit.factor, self.lang, numbers.RESULT_DIGITS, 5), unit
        )

    def _unit(self, si: str, number: sp.Expr) -> Unit:
        return numbers.unit_for(si, float(evaluate(number)), self.problem.is_customary)

    def is_rounded(self, expr: sp.Expr) -> bool:
        """Whether the last digit printed is not the last there is."""
        if isinstance(expr, Abridged):
            return self.is_rounded(expr.args[1])
        number = plain(expr)
        if isinstance(expr, Measured) and (
            (self.problem.has_units and number.is_number)
            or matrices.is_in_decimals(number, self.problem.has_units)
        ):
            values = list(number) if number.is_Matrix else [number]
            factor = self._unit(expr.unit, values[0]).factor  # a degree or a foot is no power of ten
            return any(numbers.exact_decimal(value / factor, 5) is None for value in values)
        products = atoms_of(expr, sp.Mul | Product) if self.problem.has_units else ()
        if any(rounding.rough_factors(self, one) for one in products if not isinstance(one, Times)):
            return True
        return bool(expr.has(Approximate)) or any(
            rounding.is_shortened(self, one) for one in expr.atoms(sp.Rational)
        )

    def given(self, symbol: sp.Expr) -> Box:
        """The value of a symbol, in the unit in which it was typed."""
        given = self.problem.given[symbol]
        return numbers.with_unit(numbers.decimal(given.amount, self.lang), given.unit)

    def in_decimals(self, expr: sp.Expr) -> Box:
        """A formula whose numbers come from measured values."""
        saved = self.decimals, self.fractions
        self.decimals, self.fractions = self.decimals or self.problem.has_units, False
        try:
            return self(expr)
        finally:
            self.decimals, self.fractions = saved

    def plugged(self, expr: sp.Expr) -> Box:
        with self.with_values(True):
            return self(expr)
