"""Whether an answer equals a reference: exactly, within a tolerance, or up to a factor."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property

from rdm_symbolic.algebra.units import NUMBER
from rdm_symbolic.grading.judging.proportion import is_proportional
from rdm_symbolic.grading.judging.reference import Draws, Reference, Sample
from rdm_symbolic.grading.judging.target import Target
from rdm_symbolic.grading.parsing.reading import Reading
from rdm_symbolic.grading.terms.evaluation import EXACT, ZERO, Point, values
from rdm_symbolic.grading.terms.homogeneity import Mixed, dimension_of
from rdm_symbolic.grading.terms.tree import Term

_FEW_DRAWS = 8  # enough for rational functions; roots and cases may differ on part of the region only
_MOST_DECIMALS = 30


class Comparison:
    """One answer against one reference, which is the target's own unless another is given."""

    def __init__(
        self, reading: Reading, target: Target, tolerance: Decimal, reference: Reference | None = None
    ) -> None:
        self.reading, self.target, self.tolerance = reading, target, tolerance
        self.reference = reference = reference or target.reference
        self.symbols = reading.names - {target.vocabulary.running}
        self.is_valued = bool(
            reference.valued
            and target.factor_of is None
            and reference.formula.names & target.given
            and not any(part.names & target.given for part in _formulas(reading.body))
        )
        self.term = reading.body if self._unit_is_a_remark() else reading.term

    def _unit_is_a_remark(self) -> bool:
        """In `3qL/8 kN` the formula has the dimension by itself, and holds in any unit."""
        with suppress(Mixed):
            unit = self.reading.unit
            if unit and self.symbols and unit.dimension != NUMBER:
                return dimension_of(self.reading.body, self.target.dimensions) == unit.dimension
        return False

    @cached_property
    def is_measured(self) -> bool:
        """Whether its numbers stand for measures, and so may have been rounded."""
        is_rounded = self.term.kind == "number" and not self.reference.formula.names  # a slenderness of 144
        if self.target.vocabulary.has_units and (
            self.is_valued or is_rounded or not self.target.is_homogeneous
        ):
            return True
        return self.reading.has_unit and self.term is not self.reading.body

    @cached_property
    def is_tolerant(self) -> bool:
        if self.target.nature in ("degree", "compatible"):
            return False
        return self.reading.has_decimals or self.reference.formula.has_decimals or self.is_measured

    @cached_property
    def draws(self) -> Draws:
        draws = self.reference.valued if self.is_valued else self.reference.free
        unknown = (self.reading.names | self.reference.formula.names) - (
            self.target.given if self.is_valued else set()
        )
        if not unknown:
            return draws[:1]
        is_smooth = self.reading.is_smooth and self.reference.formula.is_smooth
        return draws[: _FEW_DRAWS // (2 if self.reference.bounds else 1)] if is_smooth else draws

    @cached_property
    def samples(self) -> list[Sample]:
        return [sample for draw in self.draws for sample in draw]

    @cached_property
    def probes(self) -> list[Sample]:
        """Fewer samples, which are enough to tell how a wrong answer differs."""
        is_smooth = self.reading.is_smooth and self.reference.formula.is_smooth
        return self.samples[:: max(1, len(self.samples) // (6 if is_smooth else 24))]

    @cached_property
    def found(self) -> list[list[Decimal] | None]:
        return [values(self.term, point) for point, _ in self.probes]

    @cached_property
    def pairs(self) -> list[tuple[Decimal, Decimal]]:
        """The answer's values and the reference's, where both have one."""
        return [
            pair
            for mine, (_, theirs) in zip(self.found, self.probes, strict=True)
            for pair in zip(mine or (), theirs, strict=False)
        ]

    @property
    def has_right_unit(self) -> bool:
        """A measure needs a unit, and any unit must give the dimension that is asked for."""
        reading, target, wanted = self.reading, self.target, self.target.vocabulary.dimension
        if self.term.kind == "matrix" and not reading.has_unit:  # the page prints it bare, in SI
            return True
        if wanted is None:
            return not reading.has_unit or target.vocabulary.has_units or self._dimension_is(NUMBER, True)
        if not reading.has_unit:
            if not target.vocabulary.has_units or not any(mine for mine, _ in self.pairs):
                return True
            if wanted == NUMBER and not self.symbols:
                is_exact = (
                    any(term.kind in ("pi", "unit") for term in self.term.walk()) or not reading.is_smooth
                )
                return not target.is_angle or is_exact or bool(reading.names)
            return bool(reading.names) and (not self.is_valued or self._dimension_is(wanted, False))
        if (unit := reading.unit) and unit.text == "%" and target.is_angle:
            return False
        if unit and unit.dimension != wanted and (not reading.names or unit.dimension == NUMBER):
            return False
        if self.term is reading.body and reading.unit:
            return reading.unit.dimension == wanted
        if not target.vocabulary.has_units and wanted != NUMBER:
            return False
        return (reading.unit is not None and reading.unit.dimension == wanted) or self._dimension_is(
            wanted, True
        )

    def _dimension_is(self, wanted: object, if_unknown: bool) -> bool:
        with suppress(Mixed):
            found = dimension_of(self.term, self.target.dimensions)
            return if_unknown if found is None else found == wanted
        return False

    @property
    def agrees(self) -> bool:
        return self.has_same_values and self.has_right_unit

    @cached_property
    def has_same_values(self) -> bool:
        if self.term.shape != self.reference.formula.body.shape:
            return False
        if self.target.factor_of is not None:
            tolerance = 2 * max(self.tolerance, EXACT) if self.is_tolerant else EXACT
            return is_proportional(
                self.term, self.reference, self.draws[:_FEW_DRAWS], self.target.factor_of, tolerance
            )
        return self.equals(self.term, self.samples, self.is_tolerant)

    def equals(self, term: Term, samples: Sequence[Sample], tolerant: bool) -> bool:
        """Where rounded terms nearly cancel, the rounding of each is allowed for, at a minority of points."""
        tolerance = self.tolerance + EXACT if tolerant else EXACT
        misses: list[tuple[Point, int, Decimal]] = []
        count = len(samples) * len(term.entries)
        for point, theirs in samples:
            if (mine := values(term, point)) is None:
                return False
            for rank, (a, b) in enumerate(zip(mine, theirs, strict=True)):
                if abs(a - b) > tolerance * abs(b):
                    misses.append((point, rank, abs(a - b)))
            if misses and (not tolerant or 2 * len(misses) > count):
                return False
        return bool(samples) and all(
            gap <= self._slack(term.entries[rank], point) for point, rank, gap in misses
        )

    def _slack(self, term: Term, point: Point) -> Decimal:
        """How far the last digits of its numbers could move the value."""
        here, slack = values(term, point), ZERO
        for _, moved in zip(range(_MOST_DECIMALS), self._nudged(term), strict=False):
            there = values(moved, point)
            slack += abs(there[0] - here[0]) if here and there else ZERO
        return slack

    def _nudged(self, term: Term) -> Iterator[Term]:
        if term.kind == "rounded" or (term.kind == "number" and self.is_measured and term.number >= 100):
            last = Decimal(1).scaleb(int(term.number.as_tuple().exponent))
            yield term._replace(number=term.number + min(last, self.tolerance * term.number))
        for rank, arg in enumerate(term.args):
            for moved in self._nudged(arg):
                yield term._replace(args=(*term.args[:rank], moved, *term.args[rank + 1 :]))


def _formulas(term: Term) -> tuple[Term, ...]:
    """Without the conditions of its cases."""
    return term.args[::2] if term.kind == "cases" else (term,)
