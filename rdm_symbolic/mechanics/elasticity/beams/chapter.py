"""Straight beams as a chapter."""

from collections.abc import Sequence

from rdm_symbolic.mechanics.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.elasticity.beams.complete_study import complete_study
from rdm_symbolic.mechanics.elasticity.beams.illustration import Illustrator
from rdm_symbolic.mechanics.elasticity.beams.influence import influence, need_of
from rdm_symbolic.mechanics.elasticity.beams.solver import BeamSolver
from rdm_symbolic.mechanics.elasticity.beams.statement import state_the_problem
from rdm_symbolic.mechanics.elasticity.elastic_line.method import Need, beam_methods
from rdm_symbolic.mechanics.results.extrema import Curve
from rdm_symbolic.mechanics.theory.loadings import BENDING_XY
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Question


class StraightBeams(Chapter):
    """The chapter of the internal forces and the elastic line of a straight beam."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.solver = BeamSolver(self.work.problem.structure, context.properties)
        self._illustrator = Illustrator(self.solver)
        self._influences: dict[tuple[q.Influence, str | None], list[Curve]] = {}
        self._under_a_unit: dict[object, BeamSolver] = {}
        self._shapes_asked: list[q.Field] = []

    def knows(self, quantity: q.Quantity) -> bool:
        return isinstance(quantity, q.Degree | q.Reaction | q.Field | q.Deviation | q.Influence)

    def serves(self, method: str, quantity: q.Quantity) -> bool:
        match quantity:
            case q.Influence():
                return self.serves(method, quantity.of)
            case q.Reaction() | q.Field():
                return self.solver.study(quantity.freedom).serves(method, need_of(quantity))
            case q.Deviation():
                return self.solver.studies[BENDING_XY].serves(method, Need.DISPLACEMENTS)
        return isinstance(quantity, q.Degree) and method in beam_methods()

    def begin(self, question: Question) -> None:
        for study in self.solver.studies.values():
            study.release(question.redundants)
        asked = (query.single for query in question.queries)
        self._shapes_asked = [
            f for f in asked if isinstance(f, q.Field) and not f.is_force and not isinstance(f.where, q.Place)
        ]

    def find(self, quantity: q.Quantity, method: str | None) -> Found:
        solver = self.solver
        self.has_begun |= not isinstance(quantity, q.Degree | q.Influence)
        match quantity:
            case q.Reaction():
                return Found(solver.reaction(quantity, method))
            case q.Field(where=q.Place()):
                return solver.value(quantity, method)
            case q.Deviation():
                return solver.deviation(quantity, method)
            case q.Field():
                if quantity in self._shapes_asked:
                    solver.write_together(
                        [(f, method) for f in self._shapes_asked if not method or self.serves(method, f)]
                    )
                return Found(solver.curves(quantity, method), solver.drift(quantity))
            case q.Influence():
                if (quantity, method) not in self._influences:
                    self._influences[quantity, method] = influence(
                        quantity, solver, method, self._under_a_unit
                    )
                return Found(self._influences[quantity, method])
        return Found(solver.degree())

    def illustrate(self, found: Sequence[tuple[q.Quantity, str | None]]) -> None:
        self._illustrator.illustrate(
            [(field, method) for field, method in found if isinstance(field, q.Field)]
        )

    def state_the_problem(self) -> None:
        state_the_problem(self.solver)

    def usual_questions(self) -> list[list[str]]:
        return complete_study(self.solver)


def chapters(context: Context) -> list[Chapter]:
    return [StraightBeams(context)]
