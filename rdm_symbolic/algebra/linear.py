"""Sparse linear systems with symbolic coefficients."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from rdm_symbolic.algebra.rational import Field, Ratio

Row = dict[int, Ratio]
_CONSTANT = -1


@dataclass(frozen=True)
class Elimination:
    """Each solved unknown in terms of the free ones, and what is left over that should have been zero."""

    solved: dict[sp.Expr, sp.Expr]
    free: tuple[sp.Expr, ...]
    leftovers: tuple[sp.Expr, ...]


def eliminate(equations: Sequence[sp.Expr], unknowns: Sequence[sp.Expr]) -> Elimination:
    """Solve `equations = 0`. Where there is a choice, the unknowns listed last are the ones left free."""
    field = Field([*equations, *unknowns])
    pending = [row for equation in equations if (row := _row(field, equation, unknowns))]
    pivots: dict[int, Row] = {}
    for column in range(len(unknowns)):
        holding = [row for row in pending if column in row]
        if not holding:
            continue
        chosen = min(holding, key=lambda row: (len(row), len(row[column].top)))
        pending = [row for row in pending if row is not chosen]
        lead = chosen.pop(column)
        pivots[column] = {index: field.simplest(-entry / lead) for index, entry in chosen.items()}
        for row in pending:
            _substitute(field, row, column, pivots[column])
    for column in reversed(pivots):
        for row in pivots.values():
            _substitute(field, row, column, pivots[column])

    def written(row: Row) -> sp.Expr:
        return sp.Add(*(field.expression(e) * (1 if i == _CONSTANT else unknowns[i]) for i, e in row.items()))

    return Elimination(
        {unknowns[column]: written(row) for column, row in pivots.items()},
        tuple(unknown for column, unknown in enumerate(unknowns) if column not in pivots),
        tuple(written(row) for row in pending if row),
    )


def _row(field: Field, equation: sp.Expr, unknowns: Sequence[sp.Expr]) -> Row:
    ratio = field.normal(equation)
    symbols = equation.free_symbols
    columns = [column for column, unknown in enumerate(unknowns) if unknown in symbols]
    parts = field.split(ratio.top, [field.generators.index(unknowns[column]) for column in columns])
    if any(sum(powers) > 1 for powers in parts):
        raise ValueError(f"not linear: {equation}")
    return {
        columns[powers.index(1)] if any(powers) else _CONSTANT: Ratio.reduced(part, ratio.bottom)
        for powers, part in parts.items()
    }


def _substitute(field: Field, row: Row, column: int, value: Row) -> None:
    weight = row.pop(column, None)
    if weight is None:
        return
    for index, entry in value.items():
        updated = field.simplest(row[index] + weight * entry if index in row else weight * entry)
        if updated:
            row[index] = updated
        else:
            del row[index]
