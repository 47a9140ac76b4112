"""Where measures and symbols are mixed, a formula is homogeneous only if its numbers keep their units."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

import sympy as sp

from rdm_symbolic.algebra.assembly import unchecked
from rdm_symbolic.algebra.atoms import ONE, Approximate, Named, X
from rdm_symbolic.algebra.cases import are_readable
from rdm_symbolic.algebra.dimensions import Mismatch
from rdm_symbolic.algebra.facts import sides
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.units import LENGTH, NUMBER, Dimension, Unit
from rdm_symbolic.algebra.written import (
    Sum,
    Times,
    factors_of,
    is_negative,
    is_numeric,
    plain,
    product,
    rewritten,
    total,
)
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.model.problem import Problem

_ACROSS = ("y", "z")  # the coordinates in a section


class Dimensioned(Abridged):
    """Arguments: a formula whose numbers are in SI, the homogeneous form that is printed for it, and its unit."""

    def __new__(cls, value: sp.Expr, shown: sp.Expr, unit: object) -> "Dimensioned":
        name = sp.core.symbol.Str(unit) if isinstance(unit, str) else unit
        return unchecked(cls, value, shown, name)

    @property
    def unit(self) -> str:
        return str(self.args[2].name)


class _Unknown(Exception):
    """A dimension that nothing tells, or that no listed unit has."""


def printed(expr: sp.Expr) -> sp.Expr:
    """With what the page shows in place of each abridged part."""
    while parts := expr.atoms(Abridged):
        expr = put(expr, {part: part.args[1] for part in parts})
    return expr


def put(expr: sp.Expr, replacements: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """As `rewritten`, and a root or a logarithm stays over all that it covered."""
    wrapped = {
        one: one.func(*(put(argument, replacements) for argument in one.args), evaluate=False)
        for one in expr.atoms(sp.Pow, sp.log, sp.Abs)
        if not (one.is_Pow and one.exp.is_Integer) and one.has(*replacements)
    }
    return rewritten(expr, {**wrapped, **replacements})


def with_units(value: sp.Expr, unit: str, problem: Problem, letters: Iterable[Line] = ()) -> sp.Expr:
    """A value as a line should end: a number with its unit, or a homogeneous formula."""
    if not problem.has_units or is_numeric(value):
        return Measured(value, unit)
    shown = Homogeneity(problem, letters).fitted(value, unit)
    return value if shown == value else Dimensioned(value, shown, unit)


def say_the_case(work: Work, conditions: Sequence[sp.Expr], from_values: bool) -> None:
    if from_values and not are_readable(conditions):
        work.say("case-of-the-values")
    else:
        work.say("case", conditions=inequalities(conditions, work.problem), from_values=from_values)


def inequalities(conditions: Sequence[sp.Expr], problem: Problem) -> list[sp.Expr]:
    """What is positive, with terms of one unit."""
    return [Homogeneity(problem).balanced(one) if problem.has_units else one for one in conditions]


class Homogeneity:
    """The dimensional check of a formula. `lines` tell the units of the labels."""

    def __init__(self, problem: Problem, lines: Iterable[Line] = ()) -> None:
        self._problem = problem
        self._ends = {line.name: line.members[-1] for line in lines}

    def holds(self, expr: sp.Expr, unit: str) -> bool | None:
        """Whether the formula has that unit as it stands. None if that cannot be told."""
        try:
            return self._of(expr) == Unit.read(unit).dimension
        except Mismatch:
            return False
        except _Unknown:
            return None

    def unit(self, expr: sp.Expr) -> str | None:
        """That of a homogeneous formula."""
        with suppress(_Unknown, Mismatch):
            return self._of(expr).si
        return None

    def fitted(self, expr: sp.Expr, unit: str) -> sp.Expr:
        """Each number takes the unit that it lacks. Where that cannot be told, the formula is left as it is."""
        if isinstance(expr, sp.Piecewise):
            pieces = [(self.fitted(piece.expr, unit), self._condition(piece.cond)) for piece in expr.args]
            is_same = pieces == [piece.args for piece in expr.args]
            return expr if is_same else sp.Piecewise(*pieces, evaluate=False)
        with suppress(_Unknown, Mismatch):
            return self._fit(expr, Unit.read(unit).dimension)
        return expr

    def balanced(self, expr: sp.Expr) -> sp.Expr:
        """A sum whose terms have one unit, whichever it is. It may have been divided by a positive number."""
        with suppress(_Unknown, Mismatch):
            fitted = self._fit_factor(expr)[1]
            if fitted.is_Add and fitted != expr:  # each sign where SymPy looks for it
                return sp.Add(*(-product(-1, t) if is_negative(t) else t for t in fitted.args))
        return expr

    def _condition(self, test: sp.Basic) -> sp.Basic:
        if isinstance(test, sp.And):
            return sp.And(*map(self._condition, test.args))
        if not isinstance(test, sp.Ge | sp.Le) or test.has(X):
            return test
        gap = plain(test.gts) - plain(test.lts)
        balanced = self.balanced(gap)
        return test if balanced == gap else sp.Ge(*sides(balanced), evaluate=False)

    def _of(self, expr: sp.Expr) -> Dimension:
        if type(expr) is Abridged:
            return self._of(expr.args[1])
        if isinstance(expr, Measured):
            return Unit.read(expr.unit).dimension
        if _is_bare(expr):
            return NUMBER
        if expr.is_Atom:
            return self._of_atom(expr)
        if isinstance(expr, sp.Add | Sum | sp.Abs | sp.Max):
            first, *others = set(map(self._of, expr.args))
            if others:
                raise Mismatch(None)
            return first
        if expr.is_Pow and expr.exp.is_Rational:
            return self._of(expr.base) ** Fraction(expr.exp.p, expr.exp.q)
        if (factors := factors_of(expr)) != [expr] or isinstance(expr, Times):
            found = NUMBER
            for factor in expr.args if factors == [expr] else factors:
                found *= self._of(factor)
            return found
        if not expr.is_Function or isinstance(expr, sp.Piecewise):
            raise _Unknown
        if any(self._of(argument) != NUMBER for argument in expr.args):
            raise Mismatch(None)
        return NUMBER

    def _of_atom(self, atom: sp.Expr) -> Dimension:
        end = self._ends.get(atom)
        if isinstance(end, Measured) or (
            end is not None and atom.is_positive and end != atom and end.free_symbols
        ):
            return self._of(end)
        if isinstance(atom, Named) and atom.name in _ACROSS:
            return LENGTH
        if isinstance(atom, Named | Of) or atom == X or (found := self._problem.dimensions.of(atom)) is None:
            raise _Unknown
        return found

    def _fit(self, expr: sp.Expr, wanted: Dimension | None) -> sp.Expr:
        with suppress(Mismatch):
            if expr == 0 or wanted in (self._of(expr), None):
                return expr
        if isinstance(expr, sp.Add | Sum):
            wanted = wanted or self._of(self._fit(_leading(expr), None))
            return (sp.Add if expr.is_Add else total)(*(self._fit(term, wanted) for term in expr.args))
        number, factors = _apart(expr)
        if len(factors) == 1 and wanted and factors[0].is_Pow and factors[0].exp.is_Rational:
            base, power = factors[0].args
            if power.q > 1 and not base.has(sp.Add, Sum):  # (P/k)^(1/3), with the whole number in k
                base, number = product(abs(number) ** (1 / power), base), 1 if evaluate(number) > 0 else -1
            if power.q > 1:
                inside = self._fit(base, wanted ** Fraction(power.q, power.p))
                return product(number, sp.Pow(inside, power, evaluate=False))
        parts = []
        for factor in factors:
            scale, part = self._fit_factor(factor)
            number *= scale
            parts.append(part)
        if wanted is None:
            return product(number, *parts)
        return product(_coefficient(number, wanted / self._of(product(*parts))), *parts)

    def _fit_factor(self, factor: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """A number, and the rest: 30R − 1 is 30 times R − 33.33 mm."""
        with suppress(Mismatch):
            self._of(factor)
            return ONE, factor
        if factor.is_Pow:
            scale, base = self._fit_factor(factor.base)
            return scale**factor.exp, sp.Pow(
                base, factor.exp, evaluate=False
            ) if factor.exp.q > 1 else base**factor.exp
        if isinstance(factor, sp.Add | Sum):
            scale = abs(_apart(_leading(factor))[0])
            terms = (product(1 / scale, term) for term in factor.args)
            return scale, self._fit((sp.Add if factor.is_Add else total)(*terms), None)
        if factor.is_Function:
            wanted = None if isinstance(factor, sp.Abs) else NUMBER
            return ONE, factor.func(*(self._fit(one, wanted) for one in factor.args), evaluate=False)
        if factors_of(factor) == [factor]:
            raise _Unknown
        return ONE, self._fit(factor, None)


def _is_bare(expr: sp.Expr) -> bool:
    return bool(expr.is_number) and not expr.has(Measured)


def _apart(term: sp.Expr) -> tuple[sp.Expr, list[sp.Expr]]:
    factors = factors_of(term)
    return sp.Mul(*filter(_is_bare, factors)), [factor for factor in factors if not _is_bare(factor)]


def _leading(terms: sp.Expr) -> sp.Expr:
    """That of the highest degree, in which the fewest measures were multiplied out."""

    def degree(term: sp.Expr) -> sp.Expr:
        powers = (factor.as_base_exp() for factor in _apart(term)[1])
        return sum(abs(power) for base, power in powers if not base.is_Function)

    return max(terms.args, key=degree)


def _coefficient(number: sp.Expr, dimension: Dimension) -> sp.Expr:
    """qL²/(2594 cm³) rather than 385.4 m⁻³ × qL²."""
    if dimension == NUMBER:
        return number
    side = -1 if next(power for power in dimension.powers if power) < 0 else 1
    dimension, value = dimension**side, evaluate(plain(number)) ** side
    if dimension.force == 2 and not any(power % 2 for power in dimension.powers):
        root = _coefficient(sp.sqrt(abs(number**side)), dimension ** Fraction(1, 2))
        return product(1 if value > 0 else -1, root ** (2 * side))
    if Unit.read(dimension.si).dimension != dimension:
        raise _Unknown
    exact = abs(number**side)
    is_short = exact.is_Rational and sp.Rational(f"{float(exact):.4e}") == exact
    return product(
        1 if value > 0 else -1, Measured(exact if is_short else Approximate(abs(value)), dimension.si) ** side
    )
