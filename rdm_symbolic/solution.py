"""From a Problem to its Solution."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate, with_decimals
from rdm_symbolic.algebra.facts import sides
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.written import entries, holds, plain
from rdm_symbolic.budget import time_budget
from rdm_symbolic.derivation.steps import Derivation
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import InputError, bad_input, located
from rdm_symbolic.mechanics.course.answers import Answering
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.mechanics.results.application import with_values
from rdm_symbolic.model.doubts import doubts, large_deflection
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.read_queries import read_query
from rdm_symbolic.model.substitution import substituted
from rdm_symbolic.render import formats
from rdm_symbolic.render.options import Options
from rdm_symbolic.solving import Outcome, attempt, worked_through

Folder = str | os.PathLike[str] | None


@dataclass(frozen=True)
class Result:
    """One quantity. `value` is in SI, and None unless every symbol of `expr` has a value."""

    expr: sp.Expr
    value: float | list[list[float]] | None
    unit: str | None
    _answer: Answer = field(repr=False, compare=False)
    _problem: Problem = field(repr=False, compare=False)
    _question: Question = field(repr=False, compare=False)

    @cached_property
    def latex(self) -> str:
        return formats.formula_latex(self._answer.shown, self._problem)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex}$"


class Solution:
    """The results of a problem, by quantity, and its worked solution. Made by `solve`."""

    _time_limit: float | None = None

    def __init__(
        self, problem: Problem, method: str | None = None, by_energy: bool = False, valued: bool = False
    ) -> None:
        """Kept for the programs that build one themselves."""
        self._hold(attempt(problem, method, by_energy, valued))

    def _hold(self, outcome: Outcome) -> None:
        self.problem, self._work, self._solved = outcome.problem, outcome.work, outcome.work.problem
        self._method, self._by_energy = outcome.method, outcome.by_energy
        self._values, self._keys = outcome.values, outcome.keys
        self._asked = {key: question for key, (question, _) in outcome.answers.items()}
        self._results = {
            key: self._result(answer, question) for key, (question, answer) in outcome.answers.items()
        }
        self._extra: dict[str, Result] = {}

    def _result(self, answer: Answer, question: Question) -> Result:
        running = {x: name for x, name in answer.running.items() if name != x}
        expr = answer.expr.xreplace(running)
        expr = with_decimals(expr) if holds(expr, Approximate) else expr
        has_values = self._solved.given or self._work.facts.aliases
        valued = with_values(answer.expr, self._work) if has_values or expr.is_number else answer.expr
        if not all(entry.is_number for entry in entries(valued)):
            return Result(expr, None, None, answer, self.problem, question)
        value = (
            [list(map(_float, cells)) for cells in valued.tolist()] if valued.is_Matrix else _float(valued)
        )
        return Result(expr, value, answer.unit or None, answer, self.problem, question)

    @cached_property
    def _derivation(self) -> Derivation:
        """With all that only a page needs worked out, within the time limit."""
        with located(file=self.problem.source), time_budget(self._time_limit):
            return self._work.derivation.written_out()

    @cached_property
    def _aside(self) -> Answering:
        """Answers what the file does not ask, on a blackboard of its own: the documents stay as they are."""
        return Answering(Work(self._solved), False, self._by_energy)

    def __getitem__(self, quantity: str) -> Result:
        """Any quantity, whether the file asks for it or not."""
        if not isinstance(quantity, str):
            raise bad_input("quantity-given-text")
        if quantity not in self._results and quantity not in self._extra:
            with located(file=self.problem.source), time_budget(self._time_limit):
                question = Question(
                    (substituted(read_query(quantity, self.problem), self._values),), self._method
                )
                self._asked[quantity] = question
                self._extra[quantity] = self._result(self._aside.answer(question)[quantity], question)
        return self._results.get(quantity) or self._extra[quantity]

    def __iter__(self) -> Iterator[str]:
        """The quantities that the problem asks for."""
        return iter(self._results)

    @property
    def warnings(self) -> list[str]:
        """What was read as it is written but is seldom meant, in the problem's language."""
        return [one.worded(self.problem.lang) for one in (*doubts(self.problem), *self._doubts_on_results)]

    @property
    def _doubts_on_results(self) -> list[InputError]:
        return [
            warning
            for text, result in self._results.items()
            for warning in large_deflection(
                self.problem, text, result._question.queries[0].single, result.value
            )
        ][:1]

    def to_dict(self) -> dict[str, Any]:
        """What `rdm solve --json` prints."""
        return {
            "format": 1,
            "results": {
                text: {
                    "expr": sp.sstr(result.expr),
                    "symbols": sorted(symbol.name for symbol in result.expr.free_symbols),
                    "latex": result.latex,
                    "value": result.value,
                    "unit": result.unit,
                    **({"holds_if": tests} if (tests := _holds_if(result._answer, self.problem)) else {}),
                }
                for text, result in self._results.items()
            },
            **({"warnings": warnings} if (warnings := self.warnings) else {}),
        }

    def to_latex(
        self,
        *,
        lang: str | None = None,
        detail: str = "full",
        fragment: bool = False,
        templates: Folder = None,
    ) -> str:
        """A standalone document, or with `fragment` its body, for `\\input`."""
        return formats.latex(self._derivation, self._options(lang, detail, templates), fragment)

    def to_html(
        self,
        *,
        lang: str | None = None,
        detail: str = "full",
        fragment: bool = False,
        templates: Folder = None,
    ) -> str:
        return formats.html(self._derivation, self._options(lang, detail, templates), fragment)

    def to_markdown(self, *, lang: str | None = None, detail: str = "full", templates: Folder = None) -> str:
        return formats.markdown(self._derivation, self._options(lang, detail, templates))

    def to_text(self, *, lang: str | None = None, detail: str = "full", templates: Folder = None) -> str:
        """The working as plain text, without its figures."""
        return formats.text(self._derivation, self._options(lang, detail, templates))

    def to_pdf(
        self, *, lang: str | None = None, detail: str = "full", engine: str = "auto", templates: Folder = None
    ) -> bytes:
        """`engine` is "latex", "typst", or "auto" for LaTeX where it is installed."""
        return formats.pdf(self._derivation, self._options(lang, detail, templates), engine)

    def _options(self, lang: str | None, detail: str, templates: Folder) -> Options:
        return Options.checked(lang or self.problem.lang, detail, templates)

    def _summary(self, lang: str | None = None, templates: Folder = None) -> str:
        rows = [
            formats.Row(
                text,
                r._answer.written,
                with_values(r._answer.expr, self._work),
                r._answer.unit,
                r._answer.conditions,
                r._answer.from_values,
                r._answer.pieces,
            )
            for text, r in self._results.items()
        ]
        return formats.summary(self.problem, rows, self._options(lang, "full", templates))

    def __str__(self) -> str:
        return self._summary()

    def __repr__(self) -> str:
        return f"<Solution of {', '.join(self._results)}>"

    def _repr_html_(self) -> str:
        return self.to_html(fragment=True)


def _holds_if(answer: Answer, problem: Problem) -> list[str]:
    """The case that was chosen, or else the values for which alone it was worked out."""
    if answer.from_values:
        return [
            f"Eq({symbol}, {value})" for symbol, value in problem.values.items() if symbol in problem.roles
        ]
    return ["{} > {}".format(*sides(plain(condition))) for condition in answer.conditions]


def _float(number: sp.Expr) -> float:
    value = Evaluator({})(number)
    return float(value.number) if value.sign() else 0.0


def solve(problem: Problem, *, method: str | None = None, time_limit: float | None = None) -> Solution:
    """Solve a problem. `method` replaces that of every question to which it applies."""
    if not isinstance(problem, Problem):
        raise bad_input("solve-takes-problem")
    solution = Solution.__new__(Solution)
    solution._time_limit = time_limit
    with located(file=problem.source), time_budget(time_limit):
        solution._hold(worked_through(problem, method))
    return solution
