"""What a question is about, for its heading."""

from collections.abc import Sequence

from rdm_symbolic.model.problem import Question


def topics(question: Question) -> list[str]:
    """Wording keys, in the order asked. The extrema of a function that is asked for go without saying."""
    found = list(
        dict.fromkeys(quantity.topic for query in question.queries for quantity in query.quantities.values())
    )
    return [
        topic
        for topic in found
        if topic.removeprefix("extreme-") == topic or topic.removeprefix("extreme-") not in found
    ]


def named_method(question: Question, earlier: Sequence[Question]) -> str | None:
    """Extrema of functions that an earlier question's method has found owe nothing more to it."""
    only_extrema = all(topic.startswith("extreme-") for topic in topics(question))
    return (
        None if only_extrema and question.method in (other.method for other in earlier) else question.method
    )
