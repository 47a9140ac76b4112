"""`check`: one answer, against a result, an expression or a text."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any

import sympy as sp

from rdm_symbolic.errors import bad_input
from rdm_symbolic.grading.diagnosis.diagnose import diagnosed, is_open
from rdm_symbolic.grading.diagnosis.mistakes import mistaken_results
from rdm_symbolic.grading.diagnosis.routes import routes
from rdm_symbolic.grading.diagnosis.working import lines_of, with_working
from rdm_symbolic.grading.judging.bare_target import target_of_formula
from rdm_symbolic.grading.judging.judge import FORMS, Judgement, Rules, judge
from rdm_symbolic.grading.judging.target import Target, target_of_answer
from rdm_symbolic.grading.judging.verdict import Verdict, verdict
from rdm_symbolic.model.problem import LANGUAGES
from rdm_symbolic.model.tables.table import choice
from rdm_symbolic.solution import Result


def check(
    expected: Result | sp.Basic | str | float,
    answer: str,
    *,
    tolerance: float = 0.01,
    form: str | None = None,
    either_sign: Iterable[str] = (),
    earlier: Iterable[tuple[Result, str]] = (),
    lang: str | None = None,
) -> Verdict:
    """Judge a student's answer, or their working if it has several lines.

    `tolerance` is relative. `form` is "formula" or "value" to accept only that. `either_sign` lists "T" or "M" to
    accept the opposite convention. `earlier` pairs other results of the problem with the student's answers to them.
    """
    rules, text = checked_rules(tolerance, form, either_sign), _text(answer)
    lines = lines_of(text)
    problem = expected._problem if isinstance(expected, Result) else None
    lang = choice(lang or (problem.lang if problem else "fr"), "language", LANGUAGES, "lang")
    target = (
        target_of(expected)
        if isinstance(expected, Result)
        else target_of_formula(_formula(expected), lang == "en")
    )
    judgement = judge(target, lines[-1][1], rules)
    if isinstance(expected, Result) and is_open(judgement):
        judgement = _with_mistake(judgement, expected, rules, earlier)
    if len(lines) > 1:
        judgement = with_working(judgement, lines, target, problem, rules)
    return verdict(judgement, lang)


def checked_rules(tolerance: float, form: str | None, either_sign: Iterable[str]) -> Rules:
    if (
        isinstance(tolerance, bool)
        or not isinstance(tolerance, Real | Decimal)
        or not 0 <= float(tolerance) < 1
    ):
        raise bad_input("no-relative-tolerance", "tolerance", tolerance=tolerance)
    for letter in (letters := tuple(either_sign)):
        if letter not in ("T", "M"):
            raise bad_input("no-sign-convention-choose", "either_sign", letter=letter)
    return Rules(Decimal(str(float(tolerance))), form and choice(form, "form", FORMS, "form"), letters)


class _Same:
    """A result as a key that is equal only to itself: two questions may have one formula."""

    def __init__(self, result: Result) -> None:
        self.result = result

    def __hash__(self) -> int:
        return id(self.result)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.result is self.result


def target_of(result: Result) -> Target:
    return _target(_Same(result))


@lru_cache(maxsize=200)
def _target(key: _Same) -> Target:
    return target_of_answer(key.result._answer, key.result._question, key.result._problem)


def _with_mistake(
    judgement: Judgement, result: Result, rules: Rules, earlier: Iterable[tuple[Result, str]]
) -> Judgement:
    results, judged = {}, {}
    for pair in earlier.items() if isinstance(earlier, Mapping) else earlier:
        if not (isinstance(pair, tuple | list) and len(pair) == 2 and isinstance(pair[0], Result)):
            raise bad_input("earlier-holds-results-answers")
        other, text = pair
        if other._problem is not result._problem:
            raise bad_input("earlier-result-belongs-another")
        if (key := other._question.queries[0].text) != result._question.queries[0].text:
            results[key] = other
            judged[key] = (target_of(other), judge(target_of(other), lines_of(_text(text))[-1][1], rules))
    ways = routes(result, results) if any(is_open(other) for _, other in judged.values()) else ()
    others = mistaken_results(result._answer, result._question, result._problem)
    return diagnosed(judgement, target_of(result), rules, others, ways, judged)


def _text(answer: Any) -> str:
    if isinstance(answer, bool) or not isinstance(answer, str | Real | Decimal | sp.Basic | None):
        raise bad_input("answer-given-text")
    return "" if answer is None else str(answer)


def _formula(expected: Any) -> sp.Basic | str:
    if isinstance(expected, sp.MatrixBase):
        return sp.ImmutableMatrix(expected)
    if isinstance(expected, str | sp.Expr):
        return expected
    if isinstance(expected, bool) or not isinstance(expected, Real | Decimal):
        raise bad_input("what-expected-result-expression")
    return str(expected)
