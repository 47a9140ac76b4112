"""A derivation being written: its steps so far, what is assumed for now, and the names still free."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from copy import copy
from functools import partial
from typing import Any, Self

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.algebra.watching import Values
from rdm_symbolic.derivation.labels import Labelled, Of, Piece
from rdm_symbolic.derivation.notation import COURSE, Label
from rdm_symbolic.derivation.scene import Scene, Sketched
from rdm_symbolic.derivation.steps import Derivation, Line, Step, Table
from rdm_symbolic.model.problem import Problem


class Record:
    """The steps written so far on one problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.derivation = Derivation(problem, problem.facts)
        self.given: tuple[sp.Expr, ...] = ()
        self.in_aside, self.is_illustrated = False, True
        self.notation = COURSE
        self._goal = ""
        self._symbols: dict[str, Labelled] = {}
        self._has_quadrature = False
        self._step_of: dict[Line, int] = {}
        defaults = set.intersection(
            *[set(member.defaulted) for member in problem.structure.members] or [set()]
        )
        self._taken = {spelling_key(symbol.name) for symbol in problem.roles if symbol.name not in defaults}

    @property
    def facts(self) -> Facts:
        return self.derivation.facts.assuming(*self.given)

    @property
    def draws(self) -> bool:
        return self.is_illustrated and not self.in_aside

    def assuming(self, *positive: sp.Expr) -> AbstractContextManager[None]:
        return self.only((*self.given, *positive))

    @contextmanager
    def only(self, given: tuple[sp.Expr, ...]) -> Iterator[None]:
        saved, self.given = self.given, given
        try:
            yield
        finally:
            self.given = saved

    @contextmanager
    def aside(self) -> Iterator[None]:
        """An auxiliary problem: its steps are details."""
        saved, self.in_aside = self.in_aside, True
        try:
            yield
        finally:
            self.in_aside = saved

    @contextmanager
    def pursuing(self, goal: str) -> Iterator[None]:
        """The steps taken meanwhile are for the sake of this quantity."""
        saved, self._goal = self._goal, goal
        try:
            yield
        finally:
            self._goal = saved

    def unused(self, *names: str) -> str:
        """The first of these names that the user has not taken, primed if need be."""
        return next((name for name in names if spelling_key(name) not in self._taken), names[0] + "'")

    def unknown(self, *names: str) -> sp.Expr:
        return Named(self.unused(*names), real=True)

    def symbol(self, label: Label) -> Labelled:
        """The name of a value, in this notation. It is primed if the user has taken it."""
        if label.key not in self._symbols:
            is_taken = spelling_key(self.notation.spelled(label)) in self._taken
            own = label.but(spare=True) if is_taken else label
            self._symbols[label.key] = Labelled(self.notation.spelled(own), own)
        return self._symbols[label.key]

    def function(
        self, label: Label, at: sp.Expr = X, piece: Piece | None = None, order: int = 0, point: str = ""
    ) -> Of:
        """The name of a function along the members, in this notation."""
        return Of(self.notation.spelled(label), at, piece, order, point, label)

    def relabelled(self, name: sp.Expr, label: Label) -> sp.Expr:
        """The same function at the same place, or the same kind of value, under another label."""
        if isinstance(name, Of):
            return self.function(label, name.at, name.piece, name.order, name.point)
        return self.symbol(label)

    def bare(self, name: Of) -> str:
        """How a function is spelled without the mark of its member."""
        return self.notation.spelled(name.label.but(part="", order=""))

    def say(
        self,
        key: str,
        *lines: Line,
        figure: Scene | None = None,
        detail: bool = False,
        table: Table | None = None,
        **arguments: Any,
    ) -> None:
        self._step_of.update(dict.fromkeys(lines, len(self.derivation.steps)))
        self.derivation.steps.append(
            Step(key, arguments, lines, figure, detail or self.in_aside, table=table, goal=self._goal)
        )
        if self._has_quadrature and lines:
            self._has_quadrature = False
            self.say("quadrature")

    def heading(self, key: str, level: int = 2, **arguments: Any) -> None:
        self.derivation.steps.append(Step(key, arguments, detail=self.in_aside, level=level, goal=self._goal))

    @property
    def last_step(self) -> Step:
        """On a blank board, one that says nothing."""
        return self.derivation.steps[-1] if self.derivation.steps else Step("")

    def has_announced(self, method: str) -> bool:
        """Whether the question's heading, with no other since, has named this method. An aside has no headings."""
        last = next((step for step in self.derivation.steps[::-1] if step.level), None)
        return self.in_aside or (last is not None and last.level == 1 and last.arguments["method"] == method)

    def sketched(self, draw: Callable[[Self], Scene]) -> Scene:
        """A figure that is drawn, with what is known now, once a page needs it. `draw` must write no step."""
        then = copy(self)
        then.derivation = Derivation(self.problem, self.derivation.facts)
        return Sketched(partial(draw, then))

    def at(self, values: Values) -> Self:
        """A blank one, with what is known now, for other values."""
        other = type(self)(self.problem.at(values))
        other.derivation.facts, other.given = self.derivation.facts, self.given
        return other

    def step_of(self, line: Line) -> int | None:
        """The rank of the step that holds a line, once it is written."""
        return self._step_of.get(line)
