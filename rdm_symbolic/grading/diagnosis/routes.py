"""A result in terms of the slips made earlier. It is derived once for a question, whatever the class."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import NamedTuple

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.diagnosis.carrying import Carrier
from rdm_symbolic.grading.diagnosis.earlier_errors import EarlierError
from rdm_symbolic.grading.diagnosis.laws import changes
from rdm_symbolic.grading.diagnosis.mistakes import UNSOLVABLE, solved
from rdm_symbolic.grading.terms.searches import Search
from rdm_symbolic.grading.terms.tree import Term, from_sympy
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.quantities import Extremum, Field, Quantity, Query, Reaction
from rdm_symbolic.model.read_requirements import read_requirements
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.vocabulary.plasticity import LimitLoad
from rdm_symbolic.model.vocabulary.sections import Bound, SectionProperty, Strength
from rdm_symbolic.solution import Result

_WORST, _MOST = sp.Dummy(real=True), sp.Dummy(real=True)
_YIELDS = (("sigma_max", "sigma_e"), ("sigma_min", "sigma_e"), ("tau_max", "tau_e"))


@frozen
class Route:
    """The `term` holds slips, and the names of the `searches`, each of which may use those before it.

    With a `bound`, a symbol and 1 for its least value or −1 for its greatest, the entries of the term are margins
    that must not be negative. `inferred` are the earlier quantities that are no step of this result's derivation.
    """

    term: Term
    searches: tuple[Search, ...] = ()
    bound: tuple[str, int] | None = None
    inferred: frozenset[str] = frozenset()

    @cached_property
    def earlier_errors(self) -> dict[str, list[EarlierError]]:
        """By quantity."""
        terms = (self.term, *(term for search in self.searches for term in search.terms))
        found: dict[str, list[EarlierError]] = {}
        for slip in filter(
            None, map(EarlierError.named, sorted({name for term in terms for name in term.names}))
        ):
            found.setdefault(slip.quantity, []).append(slip)
        return found


class _Limit(NamedTuple):
    """The `margins` hold a symbol for each of the `quantities`."""

    bound: tuple[str, int]
    margins: list[sp.Expr]
    quantities: dict[sp.Expr, Quantity]


def routes(result: Result, earlier: Mapping[str, Result]) -> tuple[Route, ...]:
    """By the derivation's own lines, from either side of a cut, and by the other `laws`."""
    problem, asked = result._problem, result._question.queries[0].single
    quantities = {key: other._question.queries[0].single for key, other in earlier.items()}
    has_sides = problem.structure.straight and any(isinstance(one, Reaction) for one in quantities.values())
    found: list[Route] = []
    limits: Sequence[_Limit | None] = _limits(result._question, problem)
    for side, limit in product((0, -1, 1) if has_sides else (0,), limits or [None]):
        for is_sought in (False, True):
            carrier = Carrier(problem, earlier, side, is_sought)
            with suppress(*UNSOLVABLE):
                found.append(_within(limit, problem, carrier) if limit else _along(result._answer, carrier))
            if not carrier.has_choice:
                break
    with suppress(*UNSOLVABLE):
        for change in changes(asked, quantities, problem):
            found.append(Route(from_sympy(result._answer.expr + change)))
    return tuple(route for route in dict.fromkeys(found) if route.earlier_errors)


def _along(answer: Answer, carrier: Carrier) -> Route:
    (formula,) = _carried([answer], carrier)
    return Route(from_sympy(formula.xreplace(answer.running)), carrier.searches, None, carrier.inferred)


def _within(limit: _Limit, problem: Problem, carrier: Carrier) -> Route:
    answers = [solved(problem, Question((Query("", s, {s: one}),))) for s, one in limit.quantities.items()]
    meanings = dict(zip(limit.quantities, _carried(list(filter(None, answers)), carrier), strict=True))
    column = sp.ImmutableMatrix([margin.xreplace(meanings) for margin in limit.margins])
    return Route(from_sympy(column), carrier.searches, limit.bound, carrier.inferred)


def _carried(answers: Sequence[Answer], carrier: Carrier) -> Iterator[sp.Expr]:
    lines = carrier.carried([line for answer in answers for line in answer.lines])
    for answer in answers:
        *formulas, last = (lines[line] for line in answer.lines)
        bounded = [(f, piece.upper >= X) for f, piece in zip(formulas, answer.pieces, strict=False)]
        yield sp.Piecewise(*bounded, (last, True), evaluate=False) if bounded else last


def _limits(question: Question, problem: Problem) -> list[_Limit]:
    """Those that may give a size, or the load at which the elastic solution ends."""
    asked = question.queries[0].single
    if isinstance(asked, Bound):
        required = read_requirements(question.require, problem)
        symbols = {quantity: sp.Dummy(real=True) for one in required for quantity in one.quantities.values()}
        margins = [
            one.sense * (one.right - one.left).xreplace({s: symbols[q] for s, q in one.quantities.items()})
            for one in required
        ]
        quantities = {symbol: quantity for quantity, symbol in symbols.items()}
        return [_Limit((asked.symbol.name, 1 if asked.sense == "least" else -1), margins, quantities)]
    if not isinstance(asked, LimitLoad) or asked.event == "collapse":
        return []
    bound = (asked.load.name, -1)
    if asked.event == "first_hinge":
        moment = Extremum("maxabs", Field(Freedom.THETA, True))
        return [_Limit(bound, [_MOST - _WORST], {_WORST: moment, _MOST: SectionProperty("M_L")})]
    material = problem.structure.members[0].material
    return [_Limit(bound, [material[most] - abs(_WORST)], {_WORST: Strength(name)}) for name, most in _YIELDS]
