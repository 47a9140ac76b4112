"""The chapters that work on a problem. Each is imported when it is first needed."""

from importlib import import_module

from rdm_symbolic.mechanics.results.chapter import Chapter, Context
from rdm_symbolic.model.problem import Problem, Question


def opening_folders(problem: Problem) -> list[str]:
    if problem.subject is not None:
        return [problem.subject.chapter]
    return [*["beams"] * problem.structure.is_plain_beam, "energy", *["sections"] * (not problem.questions)]


class Contents:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._opened: dict[str, list[Chapter]] = {}
        self._question: Question | None = None
        for folder in opening_folders(context.work.problem):
            self.open(folder)

    @property
    def chapters(self) -> list[Chapter]:
        """Of those that know a quantity, the first finds it."""
        return [chapter for chapters in self._opened.values() for chapter in chapters]

    def open(self, folder: str) -> list[Chapter]:
        """All the chapters, those of this folder among them."""
        if folder and folder not in self._opened:
            self._opened[folder] = import_module(f"rdm_symbolic.mechanics.{folder}.chapter").chapters(
                self._context
            )
            for chapter in self._opened[folder] if self._question else ():
                chapter.begin(self._question)  # type: ignore[arg-type]
        return self.chapters

    def begin(self, question: Question) -> None:
        self._question = question
        for chapter in self.chapters:
            chapter.begin(question)
