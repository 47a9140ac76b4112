"""The blackboard of the theory: that of the problems, with arbitrary functions and sections."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.written import Partial, plain, product, rewritten, size, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Derivation, Kind, Line, Step
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.course.derivations.generic import Generic
from rdm_symbolic.model.problem import Problem

_LONGEST_INTERMEDIATE = 70
Form = Callable[[sp.Expr], sp.Expr]


class Board:
    """The blackboard of one proof."""

    def __init__(self, problem: Problem) -> None:
        self.work = Work(problem)
        self.any = Generic(problem.facts)
        self._spoken: list[Line] = []

    def say(self, key: str, *lines: Line, boxed: Iterable[Line] = (), **arguments: Any) -> None:
        self.work.say(f"theory-{key}", *lines, **arguments)
        self.work.derivation.results.update(dict.fromkeys(boxed, ""))

    def conclude(self, key: str, *lines: Line, **arguments: Any) -> None:
        self.say(key, *lines, boxed=lines, **arguments)

    def admit(self, key: str, *lines: Line, **arguments: Any) -> None:
        """A principle, stated without a computation. Its sentence says so."""
        self.say(key, *lines, premise=True, **arguments)

    def line(
        self, name: sp.Expr | None, *members: sp.Expr, uses: Iterable[Line] = (), **details: Any
    ) -> Line:
        return self.work.line(name, *members, uses=(*self.any.witnesses.values(), *uses), **details)

    def case(self, name: sp.Expr, value: Any) -> Line:
        """A value that the sentence gives."""
        self._spoken.append(Line(name, (sp.S(value),)))
        return self._spoken[-1]

    def unseen(self, *lines: Line) -> None:
        """Lines that the page has just shown in another form."""
        self._spoken += lines

    def value(self, law: sp.Expr, uses: Iterable[Line] = (), form: Form | None = None) -> sp.Expr:
        found = self.any.named(sp.expand(self.any.worked_out(self.work.resolve(law, uses))))
        return found if found.has(Partial) else (form or self.work.tidy)(found)

    def follow(
        self,
        name: sp.Expr,
        law: sp.Expr,
        *uses: Line,
        form: Form | None = None,
        brief: bool = False,
        knowing: Sequence[Line] = (),
    ) -> Line:
        """A law, the law with what the lines used say, and its value. `knowing` holds too, but is not put in."""
        filled, value = self.work.resolve(law, uses), self.value(law, uses, form)
        shown = filled.args[1] if isinstance(filled, Abridged) else filled
        is_long = brief or size(shown) > _LONGEST_INTERMEDIATE
        first = Abridged(law, name) if law.is_Symbol else _with_straight_d(law)  # a case of it goes unsaid
        members = [first, *([filled] if not is_long and filled != law else []), value]
        return self.line(
            name, *members, uses=(*knowing, *uses), kind=Kind.DERIVATIVE if law.has(Partial) else Kind.PREMISE
        )

    def equate(self, left: sp.Expr, right: Any, *uses: Line, form: Form | None = None) -> Line:
        sides = tuple(self.value(side, uses, form) for side in (left, sp.S(right)))
        return Line(
            None, sides, Kind.EQUATION, (*self.any.witnesses.values(), *uses), law=(left, sp.S(right))
        )

    def solve(self, equations: Sequence[Line], *unknowns: sp.Expr) -> list[Line]:
        return self.work.solve(equations, unknowns)

    def finished(self) -> Derivation:
        unseen = Step("theory-witnesses", lines=(*self.any.witnesses.values(), *self._spoken))
        self.work.derivation.steps.insert(0, unseen)
        return self.work.derivation


def along(*names: sp.Expr) -> Form:
    """The form in which each of these names stands once, behind its factor; the rest comes last."""

    def form(expr: sp.Expr) -> sp.Expr:
        expr = sp.expand(plain(expr))
        weights = {name: expr.coeff(name) for name in names}
        rest = sp.expand(expr - sum(weight * name for name, weight in weights.items()))
        return total(*(product(sp.factor(weight), name) for name, weight in weights.items()), sp.factor(rest))

    return form


def _with_straight_d(law: sp.Expr) -> sp.Expr:
    """In the theory of beams, a force depends on x alone."""
    slopes = {
        slope: Of(slope.args[0].name, order=1)
        for slope in law.atoms(Partial)
        if slope.args[1:] == (X,) and slope.args[0].is_Symbol and slope.args[0].name[0] in "NTMft"
    }
    return Abridged(law, rewritten(law, slopes)) if slopes else law
