"""What a question is about, for its heading."""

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


def _topic(quantity: q.Quantity) -> str:
    match quantity:
        case q.Extremum():
            return "extreme-" + _topic(quantity.of)
        case q.Field():
            return "forces" if quantity.is_force else "displacements"
        case q.Strength():
            return "twist" if quantity.is_angle else "stresses"
    return type(quantity).__name__.lower()
