"""A rational function as a product of brackets. The choices are made on polynomials, and only the form kept is built."""

from functools import reduce
from itertools import combinations
from operator import mul

import flint
import sympy as sp

from rdm_symbolic.algebra.assembly import added, raised, to_rational
from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.facts import Signs
from rdm_symbolic.algebra.ratio import Polynomial, Ratio, in_powers
from rdm_symbolic.algebra.rational import Field, Parts, irreducible
from rdm_symbolic.algebra.written import number_size, product, size

_LONGEST_ORIENTED = 12
_FIRST = flint.fmpz(1)


class Factoring:
    """The ways to write one rational function in brackets."""

    def __init__(self, field: Field, signs: Signs) -> None:
        self._field, self._signs = field, signs
        self._x = field.index.get(X)
        self._functions_of_x = [g for g in field.generators if g.args and g.has(X)]
        self._factors: dict[Ratio, tuple[object, Parts]] = {}

    def _irreducible(self, ratio: Ratio) -> tuple[object, Parts]:
        if ratio not in self._factors:
            self._factors[ratio] = irreducible(ratio)
        return self._factors[ratio]

    def has_simple_bracket(self, ratio: Ratio) -> bool:
        return any(len(part) > 1 and power == 1 for part, power in self._irreducible(ratio)[1])

    def written(self, ratio: Ratio) -> sp.Expr:
        field = self._field
        if not ratio:
            return ZERO
        if len(ratio.top) == 1 == len(ratio.bottom) and field.is_inert:
            return field.expression(ratio)
        content, parts = self._irreducible(ratio)
        number = to_rational(content)
        if [power for _, power in parts] == [1] and number.q == 1 and self._is_number(parts[0][0]):
            return sp.expand(field.expression(ratio))
        if of_x := self._numeric_polynomial(parts):
            whole = field.ratio(number) * Ratio(of_x, field.one)
            return product(self.written(ratio / whole), field.polynomial(whole.top))
        parts, kept = self._with_sines(parts)
        for part, power in self._with_whole_binomials(parts):
            if len(part) > 1 and self._reads_backwards(part):
                part, number = -part, -number if power % 2 else number
            kept.append(raised(self._collected(part), power))
        return product(number, *kept)

    def _is_number(self, part: Polynomial) -> bool:
        return all(g.is_number for g in self._field.present(part))

    def _has_x(self, part: Polynomial) -> bool:
        return self._field.varies_in(part, (X, *self._functions_of_x))

    def _numeric_polynomial(self, parts: Parts) -> Polynomial | None:
        """The factors in x multiplied out, if their coefficients are numbers and one is a simple bracket."""
        of_x = [(part, power) for part, power in parts if self._has_x(part)]
        if any(len(part) > 1 and power == 1 for part, power in of_x) and all(
            power > 0 and all(g == X or g.is_number for g in self._field.present(part))
            for part, power in of_x
        ):
            return self._product([part**power for part, power in of_x])
        return None

    def _product(self, parts: list[Polynomial]) -> Polynomial:
        return self._field.simplest(Ratio(reduce(mul, parts), self._field.one)).top

    def _with_sines(self, parts: Parts) -> tuple[Parts, list[sp.Expr]]:
        """1 − cos² is sin²."""
        sines = []
        for cosine in (g for g in self._field.generators if isinstance(g, sp.cos)):
            pair = [self._field.ratio(cosine).top + shift for shift in (1, -1)]
            powers = [power for part, power in parts if part in pair]
            if len(powers) == 2 and powers[0] == powers[1]:
                parts = [(part, power) for part, power in parts if part not in pair]
                sines.append((-(sp.sin(cosine.args[0]) ** 2)) ** powers[0])
        return parts, sines

    def _with_whole_binomials(self, parts: Parts) -> Parts:
        """D⁴ − d⁴, L² − x² and a³ + b³ read better than their factors."""
        short = [(part, power) for part, power in parts if 1 < len(part) <= 3][:6]
        for group in (*combinations(short, 3), *combinations(short, 2)):
            lengths = sorted(len(part) for part, _ in group)
            if lengths in ([2, 2, 2], [2, 3], [2, 2]) and len({power for _, power in group}) == 1:
                whole = self._product([part for part, _ in group])
                if len(whole) == 2:
                    return [*(one for one in parts if one not in group), (whole, group[0][1])]
        return parts

    def _powers_of_x(self, part: Polynomial) -> list[Polynomial] | None:
        if self._x is None or self._field.varies_in(part, self._functions_of_x):
            return None
        return in_powers(part, self._x)

    def _reads_backwards(self, part: Polynomial) -> bool:
        sign = self._signs.sign_of(self._field, part) if len(part) <= _LONGEST_ORIENTED else None
        if sign is None and self._has_x(part):
            powers = self._powers_of_x(part)
            sign = self._signs.sign_of(self._field, powers[-1]) if powers else 1
        return 2 * sum(number < 0 for number in part.coeffs()) > len(part) if sign is None else sign < 0

    def _collected(self, part: Polynomial) -> sp.Expr:
        """A long bracket in powers of x, where that is shorter."""
        field, weights = self._field, self._powers_of_x(part) if len(part) > 4 else None
        if weights and len(weights) > 1:
            form = added(
                [
                    product(self.written(Ratio(weight, field.one)), raised(X, power) if power else ONE)
                    for power, weight in enumerate(weights)
                ]
            )
            if size(form) < self._size(part):
                return form
        return field.polynomial(part)

    def _size(self, part: Polynomial) -> int:
        """The `size` that it would have multiplied out."""
        columns = zip(self._field.generators, zip(*part.monoms(), strict=True), strict=False)
        letters = sum((size(g) + 1) * sum(map(bool, powers)) - powers.count(_FIRST) for g, powers in columns)
        return letters + sum(2 + number_size(int(number.p), int(number.q)) for number in part.coeffs())
