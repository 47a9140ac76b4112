"""The continuum chapter, and the usual study of a problem that asks nothing."""

from collections.abc import Sequence
from functools import cached_property

from rdm_symbolic.algebra.written import entries, size
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.continuum.mohr import draw_circles
from rdm_symbolic.mechanics.continuum.study import Study
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.model.read_queries import read_query
from rdm_symbolic.model.vocabulary.continuum import Local

_ON_THE_CIRCLES = ("sigma_1", "sigma_2", "sigma_3", "tau_max", "tresca")
_LONGEST_UNASKED = 220


class ContinuumChapter(Chapter):
    """The chapter of stresses and strains at a point."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._facets_drawn: int | None = None

    @cached_property
    def _study(self) -> Study:
        return Study(self.work)

    def state_the_problem(self) -> None:
        _ = self._study

    def knows(self, quantity: Quantity) -> bool:
        return isinstance(quantity, Local)

    def find(self, quantity: Quantity, method: str | None) -> Found:
        assert isinstance(quantity, Local)
        return Found(self._study.find(quantity))

    def illustrate(self, found: Sequence[tuple[Quantity, str | None]]) -> None:
        """The circles go with the principal stresses, or with a facet in principal axes. New facets redraw them."""
        study = self._study
        names = {one.criterion or one.name for one, _ in found if isinstance(one, Local)}
        if self._facets_drawn is not None:
            is_due = self._facets_drawn < len(study.facets)
        else:
            is_due = not names.isdisjoint(_ON_THE_CIRCLES) or (
                study.facets != {} and study.tensor("stress").matrix.is_diagonal()
            )
        if not is_due:
            return
        self._facets_drawn = len(study.facets)
        draw_circles(study.board, study.principal, list(study.facets.values()))

    def usual_questions(self) -> list[list[str]]:
        """Tried first on a blackboard of their own, so as to ask only for what exists and can be read."""
        problem = self.work.problem
        trial = Study(Work(problem))

        def is_readable(text: str) -> bool:
            quantity = read_query(text, problem).single
            assert isinstance(quantity, Local)
            try:
                value = trial.find(quantity).value
            except RdmError:
                return False
            return (
                value.free_symbols <= set(problem.values)
                or max(map(size, entries(value))) <= _LONGEST_UNASKED
            )

        return [[text for text in part if is_readable(text)] for part in _candidates(trial)]


def _candidates(study: Study) -> list[list[str]]:
    subject, problem = study.board.subject, study.work.problem
    data = [*subject.fields, subject.warming]
    is_field = subject.system != "cartesian" or any(datum.has(*subject.coordinates) for datum in data)
    strength = subject.material["sigma_e"]
    factors = (
        ["safety_factor(tresca)", "safety_factor(von_mises)"]
        if "sigma_e" in subject.stated or strength in problem.values
        else []
    )
    state = [
        ["body_force"] if is_field else [],
        ["invariant(1)", "invariant(2)", "invariant(3)"] if not is_field else [],
        ["sigma_1", "sigma_2", "sigma_3", "tau_max"],
        ["direction(1)", "direction(2)", "direction(3)"] if not is_field else [],
        ["tresca", "von_mises", *factors],
    ]
    if subject.displacement is None:
        back = ["compatible", "displacement"] if is_field else []
        if subject.stress is None:
            return [back, ["stress", "energy_density"], *state]
        return [*state, ["strain", "energy_density"], back]
    motion = [["gradient", "strain", "rotation", "divergence"], ["green_strain"]]
    if subject.stress is None:
        return [*motion, ["stress", "energy_density"], state[0], ["von_mises", *factors[1:]]]
    return [*motion, ["piola1", "piola2"], *state[1:]]


def chapters(context: Context) -> list[Chapter]:
    return [ContinuumChapter(context)]
