"""An extremum that has no formula, sought for each student on a function that is derived once."""

from dataclasses import dataclass, replace

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.results.answers import Answering
from rdm_symbolic.mechanics.results.conclusion import Answer
from rdm_symbolic.mechanics.results.peaks import Curve, Peaks
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.quantities import Extremum


@dataclass(frozen=True)
class Summit:
    """`like` is the answer found for some student."""

    asked: Extremum
    curves: list[Curve]
    facts: Facts
    like: Answer

    @staticmethod
    def of(question: Question, like: Answer, general: Answering) -> "Summit | None":
        """None unless the question is an extremum, of a function that holds whatever the values."""
        asked = question.queries[0].single
        if not isinstance(asked, Extremum):
            return None
        general._contents.begin(question)
        curves = general.find(asked.of, question.method).curves
        if any(not condition.has(X) for curve in curves for condition in curve.line.given):
            return None
        return Summit(asked, curves, general.work.derivation.facts, like)

    def answer(self, problem: Problem) -> Answer:
        work = Work(problem)
        work.derivation.facts = self.facts  # with the letters that stand for the properties of a section
        peaks = Peaks(work)
        curves = [peaks._with_values(curve) for curve in self.curves]
        line = peaks.find("peak", self.asked.sense, curves, self.like.unit)[self.asked.place]
        return replace(
            self.like,
            written=line.value,
            lines=(replace(line, name=self.like.lines[0].name),),
            conditions=tuple(condition for condition in line.given if not condition.has(X)),
        )
