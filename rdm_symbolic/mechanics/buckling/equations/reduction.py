"""The homogeneous system brought down to a few unknowns, and its determinant.

A pivot is never something that can vanish, so no root is lost and none is brought in.
"""

from collections.abc import Sequence
from copy import copy
from functools import cache, reduce

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.long_calls import factors_of_polynomial, gcd
from rdm_symbolic.algebra.ratio import Polynomial, Ratio
from rdm_symbolic.algebra.rational import Field
from rdm_symbolic.algebra.written import size
from rdm_symbolic.mechanics.buckling.members.numerics import System
from rdm_symbolic.mechanics.buckling.members.waves import is_wave

_Row = dict[sp.Expr, Ratio]
_WIDEST = 64
_MOST_TRIED = 6


class Reduction:
    """A homogeneous system after its simple unknowns are eliminated.

    `solved` gives the eliminated unknowns in terms of the `left` ones, by the rows of rank `used`.
    """

    def __init__(self, system: System, load: sp.Expr, facts: Facts) -> None:
        self._field = field = Field([ZERO, load, *(weight for row in system.rows for weight in row.values())])
        self._waves = [rank for rank, generator in enumerate(field.generators) if is_wave(generator)]
        self._load, self._facts = field.generators.index(load), facts
        self._rows = {
            rank: self._primitive({name: field.normal(weight) for name, weight in row.items()})
            for rank, row in enumerate(system.rows)
        }
        self._solved: dict[sp.Expr, _Row] = {}
        self.left, self.used = list(system.unknowns), list[int]()
        while len(self.left) > 1 and (pivots := self._pivots()):
            (is_hard, *_), rank, name = min(pivots, key=lambda pivot: pivot[0])
            if is_hard and len(self.left) <= 3 and width(self.matrix) <= _WIDEST:
                break
            if is_hard and len(self.left) <= _MOST_TRIED:
                _, rank, name = min(pivots, key=lambda pivot: (self._terms_after(*pivot[1:]), pivot[0]))
            self._eliminate(rank, name)

    @property
    def matrix(self) -> list[list[sp.Expr]]:
        expression = self._field.expression
        return [[expression(row[n]) if n in row else ZERO for n in self.left] for row in self._rows.values()]

    @property
    def solved(self) -> dict[sp.Expr, sp.Expr]:
        expression = self._field.expression
        return {n: sp.Add(*(k * expression(w) for k, w in row.items())) for n, row in self._solved.items()}

    def _restraints(self, polynomial: Polynomial, ranks: Sequence[int]) -> bool:
        degrees = polynomial.degrees()
        return any(degrees[rank] > 0 for rank in ranks)

    def _is_safe(self, polynomial: Polynomial) -> bool:
        if self._restraints(polynomial, self._waves) or len(polynomial) > 12:
            return False
        return polynomial.is_constant() or bool(self._facts.sign(self._field.polynomial(polynomial)))

    def _primitive(self, row: _Row) -> _Row:
        """With no denominator, and no common factor that is known not to vanish."""
        field = self._field
        row = {name: entry for name, entry in row.items() if entry}
        one = field.context.constant(1)
        below = reduce(lambda a, b: a * (b / gcd(a, b)), (entry.bottom for entry in row.values()), one)
        tops = {name: entry.top * (below / entry.bottom) for name, entry in row.items()}
        common = reduce(gcd, tops.values(), one * 0)
        for factor, power in factors_of_polynomial(common)[1]:
            if self._is_safe(factor):
                tops = {name: top / factor**power for name, top in tops.items()}
        numbers = [number for top in tops.values() for number in top.coeffs()]
        unit = reduce(lambda a, b: a.gcd(b), numbers, one.leading_coefficient() * 0)
        unit = -unit if 2 * sum(number < 0 for number in numbers) > len(numbers) else unit
        return {name: Ratio(top / unit, one) for name, top in tops.items()}

    def _pivots(self) -> list[tuple[tuple[int, ...], int, sp.Expr]]:
        found: list[tuple[tuple[int, ...], int, sp.Expr]] = []
        for rank, row in self._rows.items():
            waves = sum(self._restraints(entry.top, self._waves) for entry in row.values())
            is_hard = bool(waves) or any(self._restraints(entry.top, [self._load]) for entry in row.values())
            for name in (name for name, entry in row.items() if self._is_safe(entry.top)):
                top, order = row[name].top, self.left.index(name)
                found.append(
                    ((is_hard, waves, len(row), len(top), int(top.total_degree()), order), rank, name)
                )
        return found

    def _terms_after(self, rank: int, name: sp.Expr) -> int:
        trial = copy(self)
        trial._rows, trial._solved, trial.left, trial.used = dict(self._rows), {}, list(self.left), []
        trial._eliminate(rank, name)
        return sum(
            len(entry.top) + entry.top.total_degree() for r in trial._rows.values() for entry in r.values()
        )

    def _eliminate(self, rank: int, name: sp.Expr) -> None:
        row = dict(self._rows.pop(rank))
        lead = row.pop(name)
        value = {other: self._field.simplest(-entry / lead) for other, entry in row.items()}
        for key, other in self._rows.items():
            if name in other:
                self._rows[key] = self._primitive(self._substituted(other, name, value))
        self._solved = {k: self._substituted(r, name, value) for k, r in self._solved.items()} | {name: value}
        self.left.remove(name)
        self.used.append(rank)

    def _substituted(self, row: _Row, name: sp.Expr, value: _Row) -> _Row:
        found = {other: entry for other, entry in row.items() if other != name}
        for other, entry in value.items() if name in row else ():
            term = row[name] * entry
            found[other] = self._field.simplest(found[other] + term if other in found else term)
        return {other: entry for other, entry in found.items() if entry}

    def determinant(self) -> tuple[Field, Ratio]:
        field, rows = self._field, list(self._rows.values())

        @cache
        def minor(names: tuple[sp.Expr, ...]) -> Ratio:
            found, row = field.ratio(sp.Integer(not names)), rows[-len(names)]
            for rank, name in enumerate(names):
                if name in row:
                    term = row[name] * minor(names[:rank] + names[rank + 1 :])
                    found = found - term if rank % 2 else found + term
            return field.simplest(found)

        return field, minor(tuple(self.left))


def width(matrix: Sequence[Sequence[sp.Expr]]) -> int:
    return sum(3 + max(map(size, column)) for column in zip(*matrix, strict=True))
