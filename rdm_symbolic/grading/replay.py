"""A result derived again, along the lines it rests on, with errors added to earlier results."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.calculus import primitive
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.written import Bracket, plain
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.model.problem import Problem


def ancestors(lines: Iterable[Line]) -> set[Line]:
    """These lines, and all those they rest on."""
    seen = set(pending := list(lines))
    while pending:
        pending = list({used for line in pending for used in line.uses} - seen)
        seen.update(pending)
    return seen


def unknowns(expr: sp.Expr) -> list[sp.Expr]:
    """The reactions and constants still to be found. The letter of a section's property is none."""
    return list(sp.ordered(name for name in expr.atoms(Named) if not name.is_positive))


class Replay:
    """`error` gives what to add to a line's value, or None for a line that is to be derived again."""

    def __init__(self, problem: Problem, error: Callable[[Line], sp.Expr | None]) -> None:
        self._work, self._error = Work(problem), error
        self._done: dict[Line, Line] = {}

    def __call__(self, line: Line) -> Line:
        if line not in self._done:
            error = self._error(line) if line.name is not None and not unknowns(line.value) else None
            if error is not None:
                self._done[line] = _with_value(line, line.value + error)
            elif (uses := tuple(map(self, line.uses))) == line.uses:
                self._done[line] = line
            else:
                with self._work.only(line.given):
                    self._done[line] = self._again(line, uses)
        return self._done[line]

    def _again(self, line: Line, uses: tuple[Line, ...]) -> Line:
        work = self._work
        changed = [new.name for new, old in zip(uses, line.uses, strict=True) if new is not old]
        if line.kind is Kind.PREMISE and all(name is not None and line.value.has(name) for name in changed):
            return line  # it still holds their names, which later lines replace
        if line.kind in (Kind.PREMISE, Kind.DERIVATIVE, Kind.BOUND):
            return work.follow(line.name, line.members[0], uses, line.scale, brief=True)
        if line.kind is Kind.SUBSTITUTION:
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
        if line.kind is Kind.EXTREMUM:
            return _with_value(line, self._extremum(line, uses))
        raise LookupError(f"a line of kind {line.kind} is not derived again")

    def _primitive(self, term: sp.Expr) -> sp.Expr:
        for bracket in term.atoms(Bracket):
            _, start, power = bracket.args
            return term / bracket * Bracket(X, start, power + 1) / max(power + 1, 1)
        return primitive(term, X, self._work.facts)

    def _extremum(self, line: Line, uses: tuple[Line, ...]) -> sp.Expr:
        """At the same end of the same piece, or at the vertex of the new parabola."""
        for function, lower, upper in line.law[1:]:
            old, new = (plain(self._work.resolve(function, lines)) for lines in (line.uses, uses))
            places = [(lower, lower), (upper, upper)]
            if (curvature := cancel(old.diff(X, 2))) != 0 and not curvature.has(X):
                places.append(
                    tuple(-f.diff(X).subs(X, ZERO) / f.diff(X, 2).subs(X, ZERO) for f in (old, new))
                )
            for before, after in places:
                for sign in (1, -1):
                    if is_zero(sign * old.xreplace({X: before}) - line.value):
                        return sign * new.xreplace({X: after})
        raise LookupError("the extremum lies elsewhere")


def _with_value(line: Line, value: sp.Expr) -> Line:
    return replace(line, members=(value,), scale=ONE)
