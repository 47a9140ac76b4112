"""What a question is about, for its heading."""

from collections.abc import Sequence

from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Question


def topics(question: Question) -> list[str]:
    """Wording keys, in the order asked. The extrema of a function that is asked for go without saying."""
    found = list(
        dict.fromkeys(
            _topic(quantity) for query in question.queries for quantity in query.quantities.values()
        )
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


def _topic(quantity: q.Quantity) -> str:
    match quantity:
        case q.Extremum():
            return "extreme-" + _topic(quantity.of)
        case q.Field():
            return "forces" if quantity.is_force else "displacements"
        case q.Strength():
            return "twist" if quantity.is_angle else "stresses"
    return type(quantity).__name__.lower()
