"""Which chapter finds a quantity, and by which method. What a question's method cannot find gets the usual one."""

from collections.abc import Iterable, Sequence
from functools import partial

from rdm_symbolic.errors import InputError, LimitError, nearest
from rdm_symbolic.mechanics.chapter import Chapter
from rdm_symbolic.mechanics.course.contents import Contents
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Question


class MethodChoice:
    def __init__(self, contents: Contents) -> None:
        self._contents = contents

    def of(self, quantity: q.Quantity, asked: str | None) -> tuple[Chapter, str | None]:
        first = partial(self._contents.first, quantity.chapter)
        if asked and (chapter := first(lambda chapter: chapter.serves(asked, quantity))):
            return chapter, asked
        if chapter := first(lambda chapter: chapter.knows(quantity), begun_first=True):
            return chapter, None
        raise LimitError("this quantity is not available for this kind of problem", "remove it from find")

    def serves(self, method: str, quantity: q.Quantity) -> bool:
        inner = quantity.of if isinstance(quantity, q.Extremum) else quantity
        return self._contents.first(inner.chapter, lambda chapter: chapter.serves(method, inner)) is not None

    def applicable(self, questions: Iterable[Question], among: Iterable[str] = q.METHODS) -> list[str]:
        """The methods that find something of these questions, other than the degree, which takes none."""
        asked = [
            one for question in questions for query in question.queries for one in query.quantities.values()
        ]
        real = [quantity for quantity in asked if not isinstance(quantity, q.Degree)] or asked
        return [method for method in among if any(self.serves(method, quantity) for quantity in real)]

    def check(self, method: str, questions: Sequence[Question], place: str) -> None:
        if method in q.METHODS and self.applicable(questions, [method]):
            return
        applicable = self.applicable(questions)
        texts = ", ".join(query.text for question in questions for query in question.queries)
        mend = f"use one of those that apply: {', '.join(applicable)}" if applicable else "remove method"
        if method in q.METHODS:
            raise InputError(f"the method '{method}' does not apply to {texts} in this problem", mend, place)
        guess = nearest(method, q.METHODS)
        raise InputError(
            f"unknown method '{method}'", f"did you mean '{guess}'? Else {mend}" if guess else mend, place
        )
