"""Which chapter finds a quantity, and by which method. What a question's method cannot find gets the usual one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from rdm_symbolic.errors import InputError, beyond_limit, unknown
from rdm_symbolic.mechanics.chapter import Chapter
from rdm_symbolic.mechanics.course.contents import Contents
from rdm_symbolic.mechanics.method import Method, methods_in
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.keywords import folded
from rdm_symbolic.model.problem import Question
from rdm_symbolic.phrases import Phrase

_WITH_METHODS = ("elasticity.elastic_line", "elasticity.energy", "buckling", "plasticity", "strength")


def every_method(first: Iterable[str] = ()) -> Iterator[Method[Any, Any]]:
    """Each folder is imported only once it is reached. Two chapters may each have a method of one name."""
    for folder in dict.fromkeys([*(one for one in first if one in _WITH_METHODS), *_WITH_METHODS]):
        yield from methods_in(folder).values()


def method_names() -> list[str]:
    return list(dict.fromkeys(method.name for method in every_method()))


def _quantities(questions: Iterable[Question]) -> list[q.Quantity]:
    return [one for question in questions for query in question.queries for one in query.quantities.values()]


class MethodChoice:
    """The methods that the open chapters of a problem have for its quantities."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents

    def of(self, quantity: q.Quantity, asked: str | None) -> tuple[Chapter, str | None]:
        first = partial(self._contents.first, quantity.chapter)
        if asked and (chapter := first(lambda chapter: chapter.serves(asked, quantity))):
            return chapter, asked
        if chapter := first(lambda chapter: chapter.knows(quantity), begun_first=True):
            return chapter, None
        raise beyond_limit("quantity-not-available-kind")

    def serves(self, method: str, quantity: q.Quantity) -> bool:
        inner = quantity.of if isinstance(quantity, q.Extremum) else quantity
        return self._contents.first(inner.chapter, lambda chapter: chapter.serves(method, inner)) is not None

    def applicable(self, questions: Iterable[Question], among: Iterable[str] | None = None) -> list[str]:
        """The methods that find something of these questions, other than the degree, which takes none."""
        asked = _quantities(questions)
        real = [quantity for quantity in asked if not isinstance(quantity, q.Degree)] or asked
        names = method_names() if among is None else among
        return [method for method in names if any(self.serves(method, quantity) for quantity in real)]

    def assigned(
        self, questions: Sequence[Question], common: str | None
    ) -> tuple[str | None, list[Question]]:
        """With each method under its own name. A `common` one replaces theirs, and is left out where it does not apply."""
        if common:
            name = self._checked(common, questions, "method")
            return name, [
                replace(one, method=name if self.applicable([one], [name]) else None) for one in questions
            ]
        return None, [
            replace(one, method=self._checked(one.method, [one], f"{one.place}.method"))
            if one.method
            else one
            for one in questions
        ]

    def _checked(self, typed: str, questions: Sequence[Question], place: str) -> str:
        word, likely = folded(typed), (quantity.chapter for quantity in _quantities(questions))
        name = next(
            (one.name for one in every_method(likely) if word in map(folded, (one.name, *one.aliases))), None
        )
        if name and self.applicable(questions, [name]):
            return name
        applicable = self.applicable(questions)
        mend = Phrase("method.use", methods=applicable) if applicable else Phrase("method.remove")
        if name is None:
            raise unknown("method", typed, method_names(), place, mend)
        texts = [query.text for question in questions for query in question.queries]
        raise InputError(Phrase("method.does-not-apply", method=name, quantities=texts), mend, place)
