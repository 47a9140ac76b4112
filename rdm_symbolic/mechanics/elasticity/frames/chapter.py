"""Any structure as a chapter: statics and the energy methods."""

from collections.abc import Sequence
from dataclasses import replace

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver, frame_methods
from rdm_symbolic.mechanics.elasticity.frames import values
from rdm_symbolic.mechanics.elasticity.frames.illustration import Illustrator
from rdm_symbolic.mechanics.elasticity.frames.matrices import Matrices
from rdm_symbolic.mechanics.elasticity.frames.statement import state_the_problem, usual_questions
from rdm_symbolic.mechanics.elasticity.frames.strain_energy import strain_energy
from rdm_symbolic.mechanics.statics.degree import degree
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Question
from rdm_symbolic.model.structure import Point, Structure
from rdm_symbolic.model.vocabulary.energy import Energy, Flexibility

_QUANTITIES = (q.Degree, q.Reaction, q.Field, Energy, Flexibility)


class Structures(Chapter):
    """The chapter of frames, trusses and arcs."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.structure = self.work.problem.structure
        self.is_first = not self.structure.is_plain_beam
        self._solvers: dict[object, FrameSolver] = context.solvers
        self._chosen: tuple[q.Reaction | q.Field, ...] = ()
        self._asked: list[q.Quantity | None] = []
        self._named: list[q.Quantity] = []
        self._matrices: dict[object, Matrices] = {}
        self._lines: dict[object, Line] = {}
        self._illustrator = Illustrator(self.work)
        if self.is_first:
            self.solver  # noqa: B018 (a mechanism is refused whatever is asked)

    @property
    def solver(self) -> FrameSolver:
        return self._solver(self.structure, None)

    def _solver(self, structure: Structure, key: object) -> FrameSolver:
        if (key, self._chosen) not in self._solvers:
            self._solvers[key, self._chosen] = FrameSolver(
                structure, self.context.properties, chosen=self._chosen
            )
        return self._solvers[key, self._chosen]

    def begin(self, question: Question) -> None:
        self._asked = [query.single for query in question.queries]
        named = (one for query in question.queries for one in query.quantities.values())
        self._named = [one.of if isinstance(one, q.Extremum) else one for one in named]
        if question.redundants and (
            self.is_first
            or any(self.serves(question.method or "", one) for one in self._named)
            or any(isinstance(one, q.Field) for one in question.redundants)
        ):
            self._chosen = question.redundants
            self.has_begun = self.solver is not None

    def knows(self, quantity: q.Quantity) -> bool:
        if isinstance(quantity, q.Field) and not self.is_first:
            return self._is_placed(quantity) if not quantity.is_function else quantity.is_force
        return isinstance(quantity, q.Reaction | q.Field | Energy | Flexibility) or (
            self.is_first and isinstance(quantity, q.Degree)
        )

    def _is_placed(self, field: q.Field) -> bool:
        """Whether its abscissa is known to be one point, or between two."""
        abscissa = getattr(field.where, "abscissa", None)
        if abscissa is None or not self.structure.straight:
            return True
        signs = [self.work.facts.sign(abscissa - point.x) for point in self.structure.points]
        return None not in signs and signs[0] != -1 and signs[-1] != 1

    def serves(self, method: str, quantity: q.Quantity) -> bool:
        if method not in frame_methods() or not isinstance(quantity, _QUANTITIES):
            return False
        if isinstance(quantity, q.Field) and not self._is_placed(quantity):
            return False
        return frame_methods()[method].applies(quantity, self.structure, lambda: self.solver.released)

    def find(self, quantity: q.Quantity, method: str | None) -> Found:
        if isinstance(quantity, q.Degree):
            return Found(degree(self.structure, self.work))
        if isinstance(quantity, Flexibility):
            return Found(self._matrix(quantity, method))
        self.has_begun = True
        if isinstance(quantity, Energy):
            return Found(strain_energy(self.solver, quantity.effect, method))
        if isinstance(quantity, q.Reaction):
            return Found(values.reaction(self.solver, quantity, method))
        assert isinstance(quantity, q.Field)
        if quantity.is_function:
            if quantity.where is None and quantity in self._asked and not self.structure.straight:
                example = self.structure.members[0].name
                raise bad_input("formula-each-member", quantity=quantity.name, example=example)
            if (
                self.work.in_aside
                and not method
                and (found := values.by_statics_alone(self.solver, quantity))
            ):
                return found
            self._write_together(quantity, method)
            return values.curves(self.solver, quantity, method, as_curves=quantity not in self._asked)
        solver, field = self._with_its_point(quantity)
        return values.value(solver, field, method)

    def _write_together(self, field: q.Field, method: str | None) -> None:
        """The internal forces of one question, member by member. One that it does not name is for a stress: all come."""
        solver, frame = self.solver, self.solver.frame
        asked = [
            f
            for f in (*self._asked, field)
            if isinstance(f, q.Field) and f.is_force and not isinstance(f.where, q.Place)
        ]
        components = {(path, f.freedom) for f in asked for path in values.paths_of(solver, f.where)}  # type: ignore[arg-type]
        if field not in self._named and not (field.where or self.work.in_aside or self.structure.straight):
            components |= {(path, freedom) for path in frame.beams for freedom in frame.freedoms}
        if field.is_force and field.freedom in frame.freedoms:
            ordered = [(path, f) for path in frame.beams for f in frame.freedoms if (path, f) in components]
            solver.forces(method).write(ordered)

    def _with_its_point(self, field: q.Field) -> tuple[FrameSolver, q.Field]:
        """On a straight beam, a place between two points is reached along its member, or made a point."""
        place, structure = field.where, self.structure
        assert isinstance(place, q.Place)
        if place.abscissa is None or place.member:
            return self.solver, field
        signs = [self.work.facts.decide(place.abscissa - point.x) for point in structure.points]
        if 0 in signs:
            return self.solver, replace(field, where=q.Place(structure.points[signs.index(0)].name))
        rank = signs.index(-1) - 1
        if field.is_force:
            return self.solver, replace(field, where=replace(place, member=structure.members[rank].name))
        point = Point(structure.free_name(), (place.abscissa, ZERO, ZERO))
        if (place.abscissa, self._chosen) not in self._solvers:
            self.work.say("frame-new-point", name=point.name, at=place.abscissa)
        return self._solver(structure.with_point(rank, point), place.abscissa), replace(
            field, where=q.Place(point.name)
        )

    def _matrix(self, quantity: Flexibility, method: str | None) -> Line:
        if quantity.of not in self._matrices:
            self._matrices[quantity.of] = Matrices(
                self.structure, quantity.of, self.context.properties, method
            )
        matrices = self._matrices[quantity.of]
        if quantity.inverse and quantity not in self._lines:
            self._lines[quantity] = matrices.stiffness()
        return self._lines.get(quantity) or matrices.flexibility

    def illustrate(self, found: Sequence[tuple[q.Quantity, str | None]]) -> None:
        fields = [(field, method) for field, method in found if isinstance(field, q.Field)]
        if fields and self.solver.is_begun:
            self._illustrator.illustrate(self.solver, fields)

    def state_the_problem(self) -> None:
        state_the_problem(self.solver.frame, self.context.properties)

    def usual_questions(self) -> list[list[str]]:
        return usual_questions(self.solver.released) if self.is_first else []


def chapters(context: Context) -> list[Chapter]:
    return [Structures(context)]
