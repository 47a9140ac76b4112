"""A mode or a characteristic equation, compared up to a factor."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from rdm_symbolic.grading.judging.reference import Draws, Reference
from rdm_symbolic.grading.terms.evaluation import values
from rdm_symbolic.grading.terms.tree import Term, product

_STEP = Decimal("1.37")


def is_proportional(
    term: Term, reference: Reference, draws: Draws, loads: Sequence[str], tolerance: Decimal
) -> bool:
    """`loads` is empty for a mode."""
    return any(_is_multiple(form, reference, draws, loads, tolerance) for form in _without_tangents(term))


def _is_multiple(
    term: Term, reference: Reference, draws: Draws, loads: Sequence[str], tolerance: Decimal
) -> bool:
    """The factor never vanishes: it is constant along a mode, and a power of the load in an equation."""
    for draw in draws:
        if not loads:
            points = [point for point, _ in draw]
            if not reference.bounds:  # the mode of a frame, with a function for each member
                points += [
                    {**p, **{s: p[s] / _STEP**n for s in "sx" if s in p}} for p in points for n in (1, 3)
                ]
            mine, theirs = (
                [number for point in points for number in values(one, point) or ()]
                for one in (term, reference.formula.term)
            )
            if len(mine) != len(theirs) or not _are_multiples(mine, theirs, tolerance):
                return False
        for load in loads:
            points = [{**draw[0][0], load: draw[0][0][load] * _STEP**n} for n in range(3)]
            pairs = [(values(term, p), values(reference.formula.term, p)) for p in points]
            ratios = [a[0] / b[0] for a, b in pairs if a and b and a[0] and b[0]]
            if len(ratios) < 3 or ratios[0] * ratios[1] < 0:
                return False
            if abs(ratios[0] * ratios[2] - ratios[1] ** 2) > tolerance * ratios[1] ** 2:
                return False
    return True


def _are_multiples(mine: Sequence[Decimal], theirs: Sequence[Decimal], tolerance: Decimal) -> bool:
    top = max(range(len(theirs)), key=lambda rank: abs(theirs[rank]))
    if not (peak := mine[top]) or not theirs[top]:
        return False
    return all(abs(a / peak - b / theirs[top]) <= tolerance for a, b in zip(mine, theirs, strict=True))


def _without_tangents(term: Term) -> Iterator[Term]:
    """tan u = u has the roots of sin u = u cos u."""
    yield term
    below = {
        Term("cos" if t.kind == "tan" else "sin", t.args) for t in term.walk() if t.kind in ("tan", "cot")
    }
    if below:
        yield product(term, *below)
