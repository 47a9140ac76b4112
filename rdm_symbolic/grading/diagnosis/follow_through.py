"""Answers that are right given the student's own earlier wrong answers: their slips are put into each route."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial

from rdm_symbolic.grading.diagnosis.earlier_errors import measured
from rdm_symbolic.grading.diagnosis.routes import Route
from rdm_symbolic.grading.judging.comparison import Comparison
from rdm_symbolic.grading.judging.reference import Sample
from rdm_symbolic.grading.terms.evaluation import EXACT, ZERO, Point, Undefined, value
from rdm_symbolic.grading.terms.searches import root_near
from rdm_symbolic.grading.terms.tree import Term

Wrong = Mapping[str, Comparison]


def followed(comparison: Comparison, routes: Sequence[Route], wrong: Wrong) -> list[str]:
    """The earlier quantities, among those answered `wrong`, from which this answer follows."""
    reference, given = comparison.reference, comparison.target.given
    if not (routes and wrong and comparison.has_right_unit):
        return []
    is_valued = bool(reference.valued) and not comparison.reading.names & given
    draws = (reference.valued if is_valued else reference.free)[: 3 if reference.bounds else 6]
    for route in routes:
        usable = [
            key
            for key, other in wrong.items()
            if key in route.earlier_errors and (is_valued or not other.is_valued)
        ]
        steps = [key for key in usable if key not in route.inferred]
        for chosen in filter(None, dict.fromkeys(map(tuple, [*([key] for key in usable), steps, usable]))):
            tolerant = comparison.is_tolerant or any(wrong[key].is_tolerant for key in chosen)
            with suppress(ArithmeticError):
                samples: list[Sample] = []
                for draw in draws:
                    samples += _by(route, {key: wrong[key] for key in chosen}, draw)
                    if not comparison.equals(comparison.term, samples, tolerant):
                        break
                else:
                    if _is_sound(route, draws[0]):
                        return list(chosen)
    return []


def _is_sound(route: Route, draw: Sequence[Sample]) -> bool:
    """With no slip, a route must give the result."""
    return all(
        len(mine) == len(theirs)
        and all(abs(a - b) <= EXACT * abs(b) for a, b in zip(mine, theirs, strict=True))
        for (_, mine), (_, theirs) in zip(_by(route, {}, draw), draw, strict=True)
    )


def _by(route: Route, wrong: Wrong, draw: Sequence[Sample]) -> list[Sample]:
    """What the route gives at the points of one draw."""
    anchor, (right, *_) = draw[0]
    if route.bound:
        return [(anchor, [_bound(route, *route.bound, wrong, anchor, right)])]
    known = _known(route, wrong, anchor, anchor)
    return [(point, [value(one, {**known, **point}) for one in route.term.entries]) for point, _ in draw]


def _known(route: Route, wrong: Wrong, point: Point, anchor: Point) -> Point:
    known = {
        **point,
        **{slip.name: ZERO for earlier_errors in route.earlier_errors.values() for slip in earlier_errors},
    }
    for key, answer in wrong.items():
        known.update(measured(route.earlier_errors[key], answer, point, anchor))
    for search in route.searches:
        known[search.name] = search.found(known)
    return known


def _bound(route: Route, symbol: str, sense: int, wrong: Wrong, point: Point, guess: Decimal) -> Decimal:
    """The strictest of the values at which a margin vanishes. The slips are formulas of the symbol too."""

    def margin(term: Term, size: Decimal) -> Decimal:
        return value(term, _known(route, wrong, {**point, symbol: size}, point))

    roots = []
    for term in route.term.entries:
        with suppress(Undefined):
            root = root_near(partial(margin, term), guess)
            roots += [root] if margin(term, root + sense * abs(root) / 1000) > 0 else []
    if not roots:
        raise Undefined
    return max(roots) if sense > 0 else min(roots)
