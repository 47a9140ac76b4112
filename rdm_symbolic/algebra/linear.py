"""Sparse linear systems with symbolic coefficients."""

from collections.abc import Callable, Sequence

import sympy as sp

from rdm_symbolic.algebra import decimals
from rdm_symbolic.algebra.assembly import added, multiplied
from rdm_symbolic.algebra.atoms import ONE
from rdm_symbolic.algebra.ratio import MOST_TERMS, Ratio, TooLong, without
from rdm_symbolic.algebra.rational import Field, indeterminates, is_radical
from rdm_symbolic.budget import check_time
from rdm_symbolic.frozen import frozen

Row = dict[int, Ratio]
Simplifier = Callable[[Ratio], Ratio]
_CONSTANT = -1


@frozen
class Elimination:
    """A solved system: each unknown in terms of the free ones, and what is left that should be zero."""

    solved: dict[sp.Expr, sp.Expr]
    free: tuple[sp.Expr, ...]
    leftovers: tuple[sp.Expr, ...]


def eliminate(
    equations: Sequence[sp.Expr], unknowns: Sequence[sp.Expr], most_terms: int = MOST_TERMS
) -> Elimination:
    """Solve `equations = 0`. Where there is a choice, the unknowns listed last are the ones left free."""
    field = Field([*equations, *unknowns])
    columns = [field.index[unknown] for unknown in unknowns]
    pivots, pending = _reduced([field.normal(equation) for equation in equations], columns, field.simplest)
    if any(len(entry.top) > most_terms for row in pivots.values() for entry in row.values()):
        raise TooLong(most_terms)

    def written(row: Row) -> sp.Expr:
        return added(
            [
                multiplied([field.expression(e), ONE if i == _CONSTANT else unknowns[i]])
                for i, e in row.items()
            ]
        )

    return Elimination(
        {unknowns[column]: written(row) for column, row in pivots.items()},
        tuple(unknown for column, unknown in enumerate(unknowns) if column not in pivots),
        tuple(written(row) for row in pending if row),
    )


def simplest_first(equations: Sequence[sp.Expr], unknowns: Sequence[sp.Expr]) -> list[sp.Expr]:
    """The order in which to eliminate: an unknown whose weights are sums of surds would spread them everywhere."""
    field = Field([*equations, *unknowns])
    if not any(map(is_radical, field.generators)):
        return list(unknowns)
    tops = [field.normal(equation).top for equation in equations]
    return sorted(unknowns, key=lambda one: max(len(top.derivative(field.index[one])) for top in tops))


def left_free(equations: Sequence[sp.Expr], unknowns: Sequence[sp.Expr]) -> tuple[sp.Expr, ...]:
    """The unknowns that `eliminate` leaves free. Where the coefficients are surds, decimals tell that much sooner."""
    atoms = frozenset().union(*map(indeterminates, equations)) - set(unknowns)
    if not atoms or not all(atom.is_number for atom in atoms):
        return eliminate(equations, unknowns).free
    with decimals.in_decimals():
        values = decimals.solved(map(decimals.form_of, equations), unknowns)[0]
    return tuple(unknown for unknown in unknowns if unknown not in values)


def only_solution(residuals: Sequence[Ratio], variables: Sequence[int]) -> list[Ratio]:
    """The values of the variables for which all the residuals vanish. They must fix them all."""
    pivots, pending = _reduced(residuals, variables, lambda ratio: ratio)
    if len(pivots) < len(variables) or any(pending):
        raise ArithmeticError("the equations do not fix their unknowns")
    return [row.get(_CONSTANT) or residuals[0] - residuals[0] for row in pivots.values()]


def _reduced(
    residuals: Sequence[Ratio], variables: Sequence[int], simplest: Simplifier
) -> tuple[dict[int, Row], list[Row]]:
    """Each solved column in terms of the others, and the rows left over.

    Surds are free variables meanwhile, so that common factors cancel. `simplest` applies their relations to each pivot,
    which they could make zero, to what comes out, and to what has no sum below the bar and so nothing to cancel.
    """
    column_of = {variable: column for column, variable in enumerate(variables)}
    pending = [_row(residual, column_of) for residual in residuals if residual]
    pivots: dict[int, Row] = {}
    for column in range(len(variables)):
        check_time()
        holding = sorted(
            (row for row in pending if column in row), key=lambda row: (len(row), len(row[column].top))
        )
        while holding and not simplest(holding[0][column]):
            del holding.pop(0)[column]
        if not holding:
            continue
        chosen, *others = holding
        pending = [row for row in pending if row is not chosen]
        lead = -chosen.pop(column)
        pivots[column] = {index: entry / lead for index, entry in chosen.items()}
        for row in others:
            _substitute(simplest, row, column, pivots[column])
    for column in reversed(pivots):
        for row in pivots.values():
            _substitute(simplest, row, column, pivots[column])

    def reduced(row: Row) -> Row:
        return {index: value for index, entry in row.items() if (value := simplest(entry))}

    return {column: reduced(row) for column, row in pivots.items()}, list(map(reduced, pending))


def _row(residual: Ratio, column_of: dict[int, int]) -> Row:
    held = [variable for variable in residual.variables() if variable in column_of]
    parts = {column_of[variable]: residual.top.derivative(variable) for variable in held}
    if any(without(part, held) != part for part in parts.values()):
        raise ValueError("an equation is not linear")
    parts[_CONSTANT] = without(residual.top, held)
    return {column: Ratio.reduced(part, residual.bottom) for column, part in parts.items() if part}


def _substitute(simplest: Simplifier, row: Row, column: int, value: Row) -> None:
    weight = row.pop(column, None)
    if weight is None:
        return
    for index, entry in value.items():
        updated = row[index] + weight * entry if index in row else weight * entry
        updated = simplest(updated) if len(updated.bottom) == 1 else updated
        if updated:
            row[index] = updated
        else:
            del row[index]
