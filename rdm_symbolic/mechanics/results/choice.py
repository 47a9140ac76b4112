"""Which chapter finds a quantity, and by which method. What a question's method cannot find gets the usual one."""

from collections.abc import Iterable, Sequence

from rdm_symbolic.errors import InputError, LimitError, nearest
from rdm_symbolic.mechanics.results.chapter import Chapter
from rdm_symbolic.mechanics.results.contents import Contents
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Question


class MethodChoice:
    def __init__(self, contents: Contents) -> None:
        self._contents = contents

    def of(self, quantity: q.Quantity, asked: str | None) -> tuple[Chapter, str | None]:
        chapters = self._contents.open(quantity.chapter)
        for chapter in chapters:
            if asked and chapter.serves(asked, quantity):
                return chapter, asked
        for chapter in sorted(chapters, key=lambda chapter: not chapter.has_begun):
            if chapter.knows(quantity):
                return chapter, None
        raise LimitError("this quantity is not available for this kind of problem", "remove it from find")

    def serves(self, method: str, quantity: q.Quantity) -> bool:
        inner = quantity.of if isinstance(quantity, q.Extremum) else quantity
        return any(chapter.serves(method, inner) for chapter in self._contents.open(inner.chapter))

    def applicable(self, questions: Iterable[Question]) -> list[str]:
        """The methods that find something of these questions, other than the degree, which takes none."""
        asked = [
            one for question in questions for query in question.queries for one in query.quantities.values()
        ]
        real = [quantity for quantity in asked if not isinstance(quantity, q.Degree)] or asked
        return [method for method in q.METHODS if any(self.serves(method, quantity) for quantity in real)]

    def check(self, method: str, questions: Sequence[Question], place: str) -> None:
        applicable = self.applicable(questions)
        if method in applicable:
            return
        texts = ", ".join(query.text for question in questions for query in question.queries)
        mend = f"use one of those that apply: {', '.join(applicable)}" if applicable else "remove method"
        if method in q.METHODS:
            raise InputError(f"the method '{method}' does not apply to {texts} in this problem", mend, place)
        guess = nearest(method, q.METHODS)
        raise InputError(
            f"unknown method '{method}'", f"did you mean '{guess}'? Else {mend}" if guess else mend, place
        )
