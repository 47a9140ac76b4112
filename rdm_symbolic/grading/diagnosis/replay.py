"""A result derived again, along the lines it rests on, with errors added to earlier results."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import primitive
from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.written import Bracket, plain
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.grading.terms.searches import VARIABLE
from rdm_symbolic.model.problem import Problem

SOUGHT = sp.Symbol(VARIABLE, real=True)


def unknowns(expr: sp.Expr) -> list[sp.Expr]:
    """The reactions and constants still to be found. The letter of a section's property is none."""
    return list(sp.ordered(name for name in expr.atoms(Named) if not name.is_positive))


class Replay:
    """A derivation run again with a student's errors in it.

    `error` gives what to add to a line's value, or None for a line that is to be derived again.

    What is `added` to a line comes on top of either. A root or an extremum that has to be looked for again is
    `deferred`: a symbol stands for it. Unless `is_sought`, an extremum at an end or at a vertex stays there.
    """

    def __init__(
        self,
        problem: Problem,
        error: Callable[[Line], sp.Expr | None],
        added: Mapping[Line, sp.Expr] | None = None,
        is_sought: bool = False,
    ) -> None:
        self._work, self._error, self._is_sought = Work(problem), error, is_sought
        self._added = {} if added is None else added
        self._done: dict[Line, Line] = {}
        self.deferred: list[tuple[sp.Expr, str, tuple[sp.Expr, ...]]] = []
        self.has_kept_a_place = False

    def __call__(self, line: Line) -> Line:
        if line not in self._done:
            error = self._error(line) if line.name is not None and not unknowns(line.value) else None
            if error is not None:
                new = _with_value(line, line.value + error)
            elif (uses := tuple(map(self, line.uses))) == line.uses:
                new = line
            else:
                with self._work.only(line.given):
                    new = self._again(line, uses)
            self._done[line] = _with_value(new, new.value + self._added[line]) if line in self._added else new
        return self._done[line]

    def defer(self, kind: str, *exprs: sp.Expr) -> sp.Expr:
        """The symbol for a `Search`."""
        self.deferred.append((sp.Symbol(f"found|{len(self.deferred)}", real=True), kind, exprs))
        return self.deferred[-1][0]

    def _again(self, line: Line, uses: tuple[Line, ...]) -> Line:
        work = self._work
        changed = [new.name for new, old in zip(uses, line.uses, strict=True) if new is not old]
        if line.kind is Kind.PREMISE and all(name is not None and line.value.has(name) for name in changed):
            return line  # it still holds their names, which later lines replace
        has_formula = any(name is not None and line.members[0].has(name) for name in changed)
        if line.kind in (Kind.PREMISE, Kind.DERIVATIVE, Kind.BOUND) or (
            line.name is not None and has_formula
        ):
            return work.follow(line.name, line.members[0], uses, line.scale, brief=True)
        if line.kind in (Kind.SUBSTITUTION, Kind.APPLICATION):
            return work.substitute(line.name, uses, show=False)
        if line.kind is Kind.EQUATION:
            left, right = line.law or (line.members[0], line.members[-1])
            return work.equate(left, right, uses, line.scale)
        if line.kind is Kind.INTEGRAL:
            change = plain(work.resolve(line.law[0], uses)) - plain(work.resolve(line.law[0], line.uses))
            terms = sp.Add.make_args(sp.expand_mul(change))
            return _with_value(line, line.value + sum(map(self._primitive, terms)) / line.scale)
        if line.kind is Kind.SOLUTION:
            residuals, kept = [use.residual for use in uses if use.name is None], unknowns(line.value)
            others = [name for name in unknowns(sp.Tuple(*residuals)) if name not in (line.name, *kept)]
            return _with_value(line, eliminate(residuals, [line.name, *others, *kept]).solved[line.name])
        if line.kind is Kind.LIMIT:
            return _with_value(line, cancel(uses[0].value).xreplace({line.law[0]: ZERO}))
        if line.kind in (Kind.EXTREMUM, Kind.PLACE):
            return _with_value(line, self._extremum(line, uses))
        if line.kind is Kind.ROOT:
            return _with_value(line, self._root(line, uses))
        raise LookupError(f"a line of kind {line.kind} is not derived again")

    def _root(self, line: Line, uses: tuple[Line, ...]) -> sp.Expr:
        """The inverse of a matrix; or the nearest root of the first law that has changed."""
        if line.value.is_Matrix:
            (matrix,) = (use.value for use in uses)
            entries = sp.Matrix(*matrix.shape, lambda i, j: sp.Dummy())
            meanings = {one: self.defer("formula", old) for one, old in zip(entries, matrix, strict=True)}
            inverse = entries.adjugate("berkowitz") / entries.det("berkowitz")
            return sp.ImmutableMatrix(inverse).xreplace(meanings)
        if line.value.has(X):
            raise LookupError("the root is a function")
        for law in (law.xreplace({line.name: SOUGHT}) for law in line.law):
            old, new = (plain(self._work.resolve(law, lines)) for lines in (line.uses, uses))
            if new != old:
                return self.defer("root", new, line.value)
        return line.value

    def _primitive(self, term: sp.Expr) -> sp.Expr:
        for bracket in term.atoms(Bracket):
            _, start, power = bracket.args
            return term / bracket * Bracket(X, start, power + 1) / max(power + 1, 1)
        return primitive(term, X, self._work.facts)

    def _extremum(self, line: Line, uses: tuple[Line, ...]) -> sp.Expr:
        peak = line if line.kind is Kind.EXTREMUM else line.uses[-1]
        branches = [
            (*(plain(self._work.resolve(function, lines)) for lines in (line.uses, uses)), lower, upper)
            for function, lower, upper in line.law[1:]
        ]
        for old, new, lower, upper in () if self._is_sought else branches:
            places = [(lower, lower), (upper, upper)]
            if (curvature := cancel(old.diff(X, 2))) != 0 and not curvature.has(X):
                places.append(
                    tuple(-f.diff(X).subs(X, ZERO) / f.diff(X, 2).subs(X, ZERO) for f in (old, new))
                )
            for before, after in () if peak.value.has(sp.Piecewise) else places:
                if is_zero(old.xreplace({X: before}) - peak.value):
                    self.has_kept_a_place = True
                    return new.xreplace({X: after}) if line is peak else after
        sign = peak.law[0]
        exprs = (e for _, new, *ends in branches for e in (sign * new.xreplace({X: SOUGHT}), *ends))
        return sign * self.defer("peak", *exprs) if line is peak else self.defer("place", *exprs)


def _with_value(line: Line, value: sp.Expr) -> Line:
    return replace(line, members=(value,), scale=ONE)
