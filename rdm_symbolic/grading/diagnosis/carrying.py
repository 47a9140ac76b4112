"""Where, in the derivation of a result, the slip on each earlier result comes in."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.derivation.steps import Kind, Line, ancestors
from rdm_symbolic.grading.diagnosis.earlier_errors import COEFFICIENTS, EarlierError
from rdm_symbolic.grading.diagnosis.laws import across_the_cut
from rdm_symbolic.grading.diagnosis.mistakes import UNSOLVABLE
from rdm_symbolic.grading.diagnosis.replay import SOUGHT, Replay, unknowns
from rdm_symbolic.grading.terms.searches import Search
from rdm_symbolic.grading.terms.tree import from_sympy
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.solution import Result

_MOST_SHARED = 2


class Carrier:
    """A slip replaces the line that has its result's name. With a `side`, the internal forces take the slips of the
    reactions on that side of the cut.

    An earlier result that is no step of the derivation may still tell of one, and is then `inferred`: Mz(B) gives
    the extremum that equals it, and a length factor the root from which the critical load also comes.
    """

    def __init__(self, problem: Problem, earlier: Mapping[str, Result], side: int, is_sought: bool) -> None:
        self._problem, self._earlier, self._side = problem, earlier, side
        self._asked = {key: other._question.queries[0].single for key, other in earlier.items()}
        self._replaced: dict[sp.Expr, tuple[Line, sp.Expr]] = {}
        self._added: dict[Line, sp.Expr] = {}
        self._replay = Replay(problem, self._error, self._added, is_sought)
        self._letters: dict[sp.Expr, sp.Expr] = {}
        self.inferred: frozenset[str] = frozenset()
        for key, other in earlier.items():
            for piece, line in enumerate(other._answer.lines):
                self._replaced.setdefault(line.name, (line, _slip(key, other, piece)))

    @property
    def has_choice(self) -> bool:
        """Whether an extremum was kept in its place, where a student may have looked for it again."""
        return self._replay.has_kept_a_place

    @property
    def searches(self) -> tuple[Search, ...]:
        return tuple(
            Search(symbol.name, kind, tuple(from_sympy(self._spelled(expr)) for expr in exprs))
            for symbol, kind, exprs in self._replay.deferred
        )

    def carried(self, lines: Sequence[Line]) -> dict[Line, sp.Expr]:
        steps = ancestors(lines)
        named = {line.name: line for line in steps if line.name is not None and not unknowns(line.value)}
        letters = [line for name, line in named.items() if isinstance(name, Named) and name.is_positive]
        self._letters = {line.name: line.value for line in letters}
        for key, other in self._earlier.items():
            line = other._answer.lines[0]
            if not (other._answer.pieces or other.expr.is_Matrix or line.name in named):
                with suppress(*UNSOLVABLE):
                    if self._as_extremum(key, line, steps) or self._as_sibling(key, line, named):
                        self.inferred |= {key}
        found = {line: self._replay(line).value for line in lines}
        self._letters = {line.name: self._replay(line).value for line in letters}
        return found

    def _spelled(self, expr: sp.Expr) -> sp.Expr:
        """Without the letters that stand for the properties of a section."""
        for _ in self._letters:
            expr = expr.xreplace(self._letters) if expr.has(Named) else expr
        return expr

    def _error(self, line: Line) -> sp.Expr | None:
        if line.name in self._replaced:  # but an auxiliary problem may give the same name another value
            earlier, slip = self._replaced[line.name]
            return slip if line.value.has(Named) or _are_equal(line.value, earlier.value) else None
        return across_the_cut(line, self._side, self._asked, self._problem) if self._side else None

    def _add(self, line: Line, change: sp.Expr) -> bool:
        self._added[line] = self._added.get(line, ZERO) + change
        return True

    def _as_extremum(self, key: str, earlier: Line, steps: set[Line]) -> bool:
        sources = {line.name for line in ancestors([earlier])}
        found = [
            self._add(line, sign * EarlierError(key).symbol)
            for line in steps
            if line.kind is Kind.EXTREMUM
            and line.value != 0
            and any(use.name in sources for use in line.uses)
            for sign in (1, -1)
            if _are_equal(self._spelled(line.value), sign * earlier.value)
        ]
        return bool(found)

    def _as_sibling(self, key: str, earlier: Line, named: Mapping[sp.Expr, Line]) -> bool:
        """The step that both come from is given the value that explains the slip."""
        shared, pending, seen = list[Line](), [earlier], set[Line]()
        for line in pending:
            if line.name in named and _are_equal(line.value, named[line.name].value):
                shared.append(line)
            else:
                pending += [use for use in line.uses if use not in seen]
                seen.update(line.uses)
        if not 0 < len(shared) <= _MOST_SHARED or not all(map(_is_a_value, shared)):
            return False
        step = shared[0]
        replay = Replay(self._problem, lambda line: SOUGHT * step.value if line is step else None)
        effect = replay(earlier).value - earlier.value
        if replay.deferred or not effect.has(SOUGHT) or effect.has(Named):
            return False
        if not (slope := cancel(effect.diff(SOUGHT))).has(SOUGHT):
            share = self._replay.defer("formula", EarlierError(key).symbol / slope)
        else:
            law = effect.xreplace({SOUGHT: SOUGHT - 1}) - EarlierError(key).symbol
            share = self._replay.defer("root", law, ONE) - 1
        return self._add(named[step.name], share * step.value)


def _slip(key: str, result: Result, piece: int) -> sp.Expr:
    if result.expr.is_Matrix:
        return sp.ImmutableMatrix(
            *result.expr.shape, [EarlierError(key, n).symbol for n in range(len(result.expr))]
        )
    return sum(
        EarlierError(key, piece, n).symbol * X**n for n in range(COEFFICIENTS if result._answer.pieces else 1)
    )


def _is_a_value(line: Line) -> bool:
    return not (line.value.is_Matrix or line.value == 0 or line.value.has(X) or unknowns(line.value))


def _are_equal(one: sp.Expr, other: sp.Expr) -> bool:
    if one == other or one.is_Matrix or other.is_Matrix or sp.Tuple(one, other).has(sp.Piecewise):
        return bool(one == other)
    return is_zero(one - other)
