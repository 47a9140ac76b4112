"""The values worth writing on a diagram."""

from contextlib import suppress
from functools import partial

import sympy as sp

from rdm_symbolic.algebra import assembly
from rdm_symbolic.algebra.analysis.calculus import value_at
from rdm_symbolic.algebra.analysis.roots import zeros
from rdm_symbolic.algebra.atoms import Approximate, X
from rdm_symbolic.algebra.cases import by_values
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.watching import as_a_sample
from rdm_symbolic.algebra.written import size
from rdm_symbolic.derivation.labels import Measured, Piece
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.figures.drawing import Drawing

LONGEST_LABEL = 22
_LONGEST_STUDIED = 250


def short_value(value: sp.Expr, unit: str, work: Work) -> sp.Expr | None:
    """A value short enough for a figure: its formula, else its number."""
    numeric = work.facts.unaliased(value)
    for form in (numeric if numeric.is_number else value, numeric.xreplace(as_a_sample(work.problem.values))):
        if form.is_number:
            exact = work.tidy(form)
            return Measured(exact if size(exact) <= LONGEST_LABEL / 2 else Approximate(evaluate(form)), unit)
        if size(form) < 10 * LONGEST_LABEL and size(work.tidy(form)) <= LONGEST_LABEL:
            return work.tidy(form)
    return None


def roots_on(
    drawing: Drawing, piece: Piece, formula: sp.Expr, derivative: int
) -> list[tuple[sp.Expr, sp.Expr]]:
    """Where a function, or its slope, vanishes in this drawing, with the function's value.

    As formulas if there are any, else as numbers if the values give them.
    """
    work = drawing.work
    for values in ({}, as_a_sample(work.problem.values)) if size(formula) <= _LONGEST_STUDIED else ():
        function, lower, upper = (expr.xreplace(values) for expr in (formula, piece.lower, piece.upper))
        with suppress(RdmError):
            search = partial(
                zeros, assembly.derivative(function, X) if derivative else function, lower, upper
            )
            places = by_values(search, work.facts, drawing.values).outcome
            return [(place, value_at(function, X, place, work.facts)) for place in places]
    return []
