"""The chapters that work on a problem. Each is imported when it is first needed."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

from rdm_symbolic.mechanics.chapter import Chapter, Context
from rdm_symbolic.model.problem import Problem, Question


def opening_folders(problem: Problem) -> list[str]:
    if problem.subject is not None:
        return [problem.subject.chapter]
    structure = problem.structure
    folders = ["elasticity.beams", "elasticity.frames"] if structure.is_plain_beam else ["elasticity.frames"]
    if not problem.questions and all(member.section.shape for member in structure.members):
        folders.append("strength")
    return folders


class Contents:
    """The chapters that one problem has opened."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._opened: dict[str, list[Chapter]] = {}
        self._question: Question | None = None
        first, *self._waiting = opening_folders(context.work.problem)
        self._open(first)

    @property
    def chapters(self) -> list[Chapter]:
        """Those opened so far. Of those that know a quantity, the first finds it."""
        return [chapter for chapters in self._opened.values() for chapter in chapters]

    def open(self, folder: str = "") -> list[Chapter]:
        """All the chapters of the problem, and those of this folder."""
        for name in filter(None, (*self._waiting, folder)):
            self._open(name)
        return self.chapters

    def for_a_complete_study(self) -> list[Chapter]:
        """Beside the first chapter, only that of strength has questions of its own."""
        return self.open() if "strength" in self._waiting else self.chapters

    def first(
        self, folder: str, fits: Callable[[Chapter], bool], begun_first: bool = False
    ) -> Chapter | None:
        """More are opened only if none of those at hand fits."""
        at_hand = (lambda: self.chapters,) if not folder else ()
        for chapters in (*at_hand, partial(self.open, folder)):
            ranked = sorted(chapters(), key=lambda chapter: begun_first and not chapter.has_begun)
            if found := next(filter(fits, ranked), None):
                return found
        return None

    def _open(self, folder: str) -> None:
        if folder not in self._opened:
            self._opened[folder] = import_module(f"rdm_symbolic.mechanics.{folder}.chapter").chapters(
                self._context
            )
            for chapter in self._opened[folder] if self._question else ():
                chapter.begin(self._question)  # type: ignore[arg-type]

    def begin(self, question: Question) -> None:
        chapters, self._question = self.open() if question.redundants else self.chapters, question
        for chapter in chapters:
            chapter.begin(question)
