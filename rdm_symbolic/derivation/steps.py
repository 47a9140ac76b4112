"""The records of a derivation. They hold no prose and no LaTeX."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.scene import Scene
from rdm_symbolic.frozen import frozen, frozen_unique
from rdm_symbolic.model.problem import Problem


class Kind(Enum):
    """What a line claims, and so how it is checked again. In every kind, the members are equal to one another."""

    PREMISE = "premise"  # a definition or a law names the first member
    EQUATION = "equation"  # the last member is the other side; `law` is the same equation in labels
    SUBSTITUTION = "substitution"  # the lines used already define the name
    DERIVATIVE = "derivative"  # like a premise, and the first member is a derivative
    INTEGRAL = "integral"  # the value is a primitive of `law`
    SOLUTION = "solution"  # with its neighbours in the step, it satisfies the equations used
    ROOT = "root"  # all of `law` vanishes once the name has this value
    BOUND = "bound"  # none of `law` is negative once the name has this value
    EXTREMUM = "extremum"  # the value bounds the functions in `law`, and is reached
    PLACE = "place"  # the extremum in `law` is reached there
    RENAMING = "renaming"  # the value is `law[0]`, with x written for `law[1]`
    LIMIT = "limit"  # the value of the name as `law` tends to zero
    APPLICATION = "application"  # the members are equal for the problem's values


@frozen_unique
class Line:
    """One displayed formula, with the lines that it rests on.

    `scale · name = members[0] = members[1] = …`, wherever all of `given` is positive.
    """

    name: sp.Expr  # None for an equation
    members: Sequence[sp.Expr]
    kind: Kind = Kind.PREMISE
    uses: tuple["Line", ...] = ()
    scale: sp.Expr = ONE
    law: tuple[sp.Expr, ...] = ()
    given: tuple[sp.Expr, ...] = ()
    is_for_the_values: bool = False  # as an application is, whatever else it claims

    @cached_property
    def value(self) -> sp.Expr:
        """The value of the name, as an ordinary expression."""
        value = plain(self.members[-1])
        return value if self.scale is ONE else value / self.scale

    @cached_property
    def residual(self) -> sp.Expr:
        """What an equation sets to zero."""
        return plain(self.members[-2]) - plain(self.members[-1])


def ancestors(lines: Iterable[Line]) -> set[Line]:
    """These lines, and all those they rest on."""
    seen = set(pending := list(lines))
    while pending:
        pending = list({used for line in pending for used in line.uses} - seen)
        seen.update(pending)
    return seen


def defining(labels: set[sp.Expr], line: Line) -> dict[sp.Expr, Line]:
    """The nearest line of each name, among those that a line rests on."""
    found: dict[sp.Expr, Line] = {}
    pending, seen = list(line.uses), set(line.uses)
    for used in pending:
        if len(found) == len(labels):
            break
        if used.name in labels:
            found.setdefault(used.name, used)
        pending += [one for one in used.uses if one not in seen]
        seen.update(used.uses)
    return found


def rest_on_values(lines: Iterable[Line]) -> bool:
    return any(line.kind is Kind.APPLICATION or line.is_for_the_values for line in ancestors(lines))


def measured(line: Line, unit: str) -> Line:
    """The same, with its value printed in a unit if it is a number."""
    return replace(line, members=(*line.members[:-1], Measured(line.members[-1], unit)))


@frozen
class Table:
    """Formulas in rows under a row of labels. What it shows is checked by the lines that use it."""

    head: tuple[sp.Expr, ...]
    rows: tuple[tuple[sp.Expr, ...], ...]


@frozen_unique
class Step:
    """A sentence, by its wording key and arguments, then its lines and its figure.

    `level` is 1 for the heading of a question and 2 for a part of it; `detail` steps are left out of brief pages.
    `goal` is the quantity, as it was asked for, for the sake of which the step was taken.
    """

    key: str
    arguments: Mapping[str, Any] = field(default_factory=dict)
    lines: tuple[Line, ...] = ()
    figure: Scene | None = None
    detail: bool = False
    level: int = 0
    table: Table | None = None
    goal: str = ""


@dataclass(eq=False)
class Derivation:
    """The whole working of a problem.

    `results` gives the lines that answer a question, each with its SI unit; they are boxed on the page.
    """

    problem: Problem
    facts: Facts
    steps: list[Step] = field(default_factory=list)
    results: dict[Line, str] = field(default_factory=dict)

    def written_out(self) -> "Derivation":
        """Members and sketches are made when they are first read: this reads them all."""
        for step in self.steps:
            for part in (*(line.members for line in step.lines), step.figure.shapes if step.figure else ()):
                len(part)
        return self
