"""Matrices as they are printed."""

from collections.abc import Callable
from math import floor, log10

import sympy as sp

from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.written import size
from rdm_symbolic.render.formulas import numbers
from rdm_symbolic.render.formulas.boxes import Box, Grid, Script, Sign, Upright, row

_LONGEST_ENTRY = 11


def grid(matrix: sp.Expr, show: Callable[[sp.Expr], Box], pair: str = "()") -> Grid:
    return Grid(tuple(tuple(map(show, cells)) for cells in matrix.tolist()), pair=pair)


def is_in_decimals(matrix: sp.Expr, has_units: bool) -> bool:
    """A matrix of measures is, and one of bare numbers that are too long to be read."""
    if not (matrix.is_Matrix and all(entry.is_number for entry in matrix)):
        return False
    return has_units or any(size(e) > _LONGEST_ENTRY or (e.is_Rational and e.q >= 100) for e in matrix)


def in_decimals(matrix: sp.Expr, si: str, lang: str) -> Box:
    """The unit and the power of ten that suit the largest entry stand behind the bracket."""
    largest = max(abs(float(evaluate(entry))) for entry in matrix) or 1.0
    unit = numbers.unit_for(si, largest)
    largest /= float(unit.factor)
    power = 0 if 0.01 <= largest < 1e6 else 3 * floor(log10(largest) / 3)
    scaled = matrix / (sp.Integer(10) ** power * unit.factor)
    box: Box = grid(scaled, lambda entry: numbers.decimal(entry, lang, numbers.RESULT_DIGITS, 5))
    if power:
        box = row(box, Sign.TIMES, Script(Upright("10"), above=numbers.integer(power)))
    return numbers.with_unit(box, unit)
