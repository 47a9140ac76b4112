"""What the parts of the printer share: how this problem's numbers are written, and the way back to the whole."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.model.continuum import Continuum
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.render.formulas.boxes import Box
from rdm_symbolic.render.formulas.ordering import Ordering


class Printing(ABC):
    """The state of the printer, as sums, products and functions see it while their parts are printed."""

    def __init__(self, problem: Problem, lang: str) -> None:
        self.problem, self.lang = problem, lang
        self.order = Ordering(problem)
        self.plugging = False  # symbols are replaced by their values
        self.among_rough = False  # in a sum where one π or surd is a decimal, so are the others
        self.among_decimals = False  # in a sum that has a rounded coefficient, no fraction is kept
        self._printed: dict[object, Box] = {}
        self.running: sp.Expr = X  # what the page writes for x
        structure = problem.structure
        data = [c for point in structure.points for c in point.position] + [
            load.value for load in structure.point_loads
        ]
        data += [value for load in structure.line_loads for value in load.law]
        # With lengths and loads in letters, 9/128 comes from the equations, whatever the section measures.
        self.fractions = bool(data) and not any(d.is_Rational and d != 0 for d in data)
        data += [length for member in structure.members for length in member.section.sizes.values()]
        data += problem.subject.data if problem.subject else ()
        self.decimals = any(d.is_Rational and d != 0 and (problem.has_units or d.q > 1) for d in data)
        self.decimals |= isinstance(problem.subject, Continuum) and problem.subject.in_decimals

    @contextmanager
    def with_values(self, plugging: bool) -> Iterator[None]:
        saved, self.plugging = self.plugging, plugging
        try:
            yield
        finally:
            self.plugging = saved

    @abstractmethod
    def __call__(self, expr: sp.Basic) -> Box: ...

    @abstractmethod
    def small(self, expr: sp.Expr) -> Box: ...

    @abstractmethod
    def measured(self, value: sp.Expr, si: str) -> Box: ...

    @abstractmethod
    def plugged(self, expr: sp.Expr) -> Box: ...
