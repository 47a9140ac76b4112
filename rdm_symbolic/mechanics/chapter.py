"""What a chapter of the course offers, and what it may draw on."""

from collections.abc import Callable, Sequence
from dataclasses import field
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.results.extrema import Curve, Extrema
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.model.problem import Question
from rdm_symbolic.model.quantities import Quantity


@frozen
class Found:
    """The written line of a value, or those of a function; `drift` is what a motion that no load drives would add."""

    result: Line | list[Curve]
    drift: sp.Expr = ZERO

    @property
    def line(self) -> Line:
        assert isinstance(self.result, Line)
        return self.result

    @property
    def curves(self) -> list[Curve]:
        assert isinstance(self.result, list)
        return self.result


@frozen
class Context:
    """What the chapters of one problem share.

    `find` asks whichever chapter knows a quantity, by a method if that one `serves`; nothing is derived twice.
    """

    work: Work
    properties: Properties
    peaks: Extrema
    find: Callable[[Quantity, str | None], Found]
    serves: Callable[[str, Quantity], bool]
    solvers: dict[object, Any] = field(default_factory=dict)  # the elastic frames, which chapters share


class Chapter:
    """A folder of `mechanics` has a `chapter.py` whose `chapters(context)` returns its instances of this."""

    def __init__(self, context: Context) -> None:
        self.context, self.work = context, context.work
        self.has_begun = (
            False  # once true, it is preferred for what it knows, so that nothing is derived twice
        )

    def knows(self, quantity: Quantity) -> bool:
        """Whether it can find the quantity, by a method of its own choice."""
        raise NotImplementedError

    def serves(self, method: str, quantity: Quantity) -> bool:
        """Whether it can find the quantity by that method."""
        return False

    def find(self, quantity: Quantity, method: str | None) -> Found:
        """Write the working. The method is one that serves, or None."""
        raise NotImplementedError

    def begin(self, question: Question) -> None:
        """Called before the quantities of each question."""

    def illustrate(self, found: Sequence[tuple[Quantity, str | None]]) -> None:
        """Called after the results of a question, with what this chapter found for it."""

    def state_the_problem(self) -> None:
        """The first chapter of a problem writes its statement, its figure and its hypotheses."""

    def usual_questions(self) -> list[list[str]]:
        """What it asks of a problem that has no questions."""
        return []
