"""Which quantities of a question its method finds. The others get the usual one."""

from collections.abc import Iterable, Sequence

from rdm_symbolic.errors import InputError, nearest
from rdm_symbolic.mechanics.beam_theory.loadings import BENDING_XY
from rdm_symbolic.mechanics.results.influence import need_of
from rdm_symbolic.mechanics.results.methods import METHODS, Need
from rdm_symbolic.mechanics.results.solver import BeamSolver
from rdm_symbolic.mechanics.results.strength import components
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Question
from rdm_symbolic.model.structure import Freedom


class MethodChoice:
    def __init__(self, solver: BeamSolver) -> None:
        self._solver = solver

    def of(self, quantity: q.Quantity, asked: str | None) -> str | None:
        return asked if asked and self.serves(asked, quantity) else None

    def serves(self, method: str, quantity: q.Quantity) -> bool:
        match quantity:
            case q.Extremum():
                return self.serves(method, quantity.of)
            case q.Influence():
                return self.serves(method, quantity.of)
            case q.Reaction() | q.Field():
                return self._solver.study(quantity.freedom).serves(method, need_of(quantity))
            case q.Deviation():
                return self._solver.studies[BENDING_XY].serves(method, Need.DISPLACEMENTS)
            case q.Strength():
                loaded = [f for f in components(quantity) if self._solver.study(f).is_loaded] or [Freedom.V]
                return any(self.serves(method, q.Field(f, True)) for f in loaded)
        return method in METHODS

    def applicable(self, questions: Iterable[Question]) -> list[str]:
        """The methods that find something of these questions, other than the degree, which takes none."""
        asked = [
            quantity
            for question in questions
            for query in question.queries
            for quantity in query.quantities.values()
        ]
        real = [quantity for quantity in asked if not isinstance(quantity, q.Degree)] or asked
        return [method for method in METHODS if any(self.serves(method, quantity) for quantity in real)]

    def check(self, method: str, questions: Sequence[Question], place: str) -> None:
        applicable = self.applicable(questions)
        if method in applicable:
            return
        texts = ", ".join(query.text for question in questions for query in question.queries)
        mend = f"use one of those that apply: {', '.join(applicable)}"
        if method in METHODS:
            raise InputError(f"the method '{method}' does not apply to {texts} on this beam", mend, place)
        guess = nearest(method, METHODS)
        raise InputError(
            f"unknown method '{method}'", f"did you mean '{guess}'? Else {mend}" if guess else mend, place
        )
