"""Sizing: the least or the greatest value of a symbol under several requirements."""

from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.errors import InputError, located
from rdm_symbolic.mechanics.results.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.sections.bounding import Bounding, Criterion
from rdm_symbolic.model.problem import Question
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.model.read_requirements import Requirement, read_requirements
from rdm_symbolic.model.vocabulary.sections import Bound


class Sizing(Chapter):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._question = Question(())

    def knows(self, quantity: Quantity) -> bool:
        return isinstance(quantity, Bound)

    def serves(self, method: str, quantity: Quantity) -> bool:
        if not isinstance(quantity, Bound):
            return False
        asked = [
            one
            for q in self._asking(quantity)
            for r in self._requirements(q)
            for one in r.quantities.values()
        ]
        return any(self.context.serves(method, one) for one in asked)

    def begin(self, question: Question) -> None:
        self._question = question

    def _asking(self, bound: Bound) -> list[Question]:
        questions = self.work.problem.questions
        return [q for q in questions if any(bound in query.quantities.values() for query in q.queries)]

    def _requirements(self, question: Question) -> list[Requirement]:
        with located(f"{question.place}.require" if question.place else ""):
            found = read_requirements(question.require, self.work.problem)
            for requirement in found:
                if any(isinstance(one, Bound) or one.is_function for one in requirement.quantities.values()):
                    raise InputError(
                        f"'{requirement.text}' does not bound one value",
                        "bound a value at a point, or an extremum such as maxabs(v)",
                    )
        return found

    def find(self, quantity: Quantity, method: str | None) -> Found:
        assert isinstance(quantity, Bound)
        requirements = self._requirements(self._question)
        if not requirements:
            raise InputError(
                f"{quantity.sense}({quantity.symbol}) needs something to meet",
                'add to the question, say, require = ["sigma_max <= sigma_e"]',
            )
        criteria = [self._criterion(requirement, method) for requirement in requirements]
        with located(f"{self._question.place}.require" if self._question.place else ""):
            return Found(Bounding(quantity, criteria, self.context).line())

    def _criterion(self, requirement: Requirement, method: str | None) -> Criterion:
        lines = {
            symbol: self.context.find(one, method).line for symbol, one in requirement.quantities.items()
        }
        if any(line.value.is_Matrix for line in lines.values()):
            raise InputError(f"'{requirement.text}' bounds a matrix", "bound one value")
        names = {symbol: line.name for symbol, line in lines.items()}
        values = {symbol: self.work.facts.unaliased(line.value) for symbol, line in lines.items()}
        left, right = requirement.left, requirement.right
        return Criterion(
            requirement,
            (left.xreplace(names), Measured(right.xreplace(names), requirement.unit)),
            (left.xreplace(values), right.xreplace(values)),
            tuple(lines.values()),
        )
