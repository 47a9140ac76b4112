"""From a wrong answer to what the student did."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from rdm_symbolic.grading.diagnosis.follow_through import followed
from rdm_symbolic.grading.diagnosis.mistakes import MistakenResult
from rdm_symbolic.grading.diagnosis.routes import Route
from rdm_symbolic.grading.judging.causes import Finding
from rdm_symbolic.grading.judging.comparison import Comparison
from rdm_symbolic.grading.judging.judge import Judgement, Rules
from rdm_symbolic.grading.judging.target import Target
from rdm_symbolic.grading.terms.evaluation import precise

Earlier = Mapping[str, tuple[Target, Judgement]]


def is_open(judgement: Judgement) -> bool:
    """Whether it is a wrong value, which some mistake of mechanics might give."""
    finding = judgement.finding
    return (
        judgement.status == "incorrect"
        and finding is not None
        and finding.name not in ("unknown-symbol", "form")
        and not finding.key.startswith("bound-")
        and finding.key not in ("unit-missing", "unit-wrong", "unit-unwanted", "dimension-mixed", "shape")
    )


def diagnosed(
    judgement: Judgement,
    target: Target,
    rules: Rules,
    mistaken_results: Iterable[MistakenResult],
    routes: Sequence[Route] = (),
    earlier: Earlier | None = None,
) -> Judgement:
    """A convention that the teacher accepts comes first, then follow-through, then the mistaken problems."""
    reading = judgement.reading
    if reading is None or not is_open(judgement):
        return judgement
    with precise(), suppress(ArithmeticError):
        wrong = {
            key: Comparison(other.reading, its_target, rules.tolerance)
            for key, (its_target, other) in (earlier or {}).items()
            if other.reading and is_open(other)
        }
        sources = followed(Comparison(reading, target, rules.tolerance), routes, wrong)
        for mistaken in mistaken_results:
            is_accepted = dict(mistaken.mistake.details).get("letter") in rules.either_sign
            if sources and not is_accepted:
                break
            if Comparison(reading, target, rules.tolerance, mistaken.reference).agrees:
                return (
                    _accepted(judgement, target, rules, mistaken)
                    if is_accepted
                    else replace(judgement, mistake=mistaken.mistake)
                )
        if sources:
            return replace(judgement, mistake=Finding.of("follow-through", quantities=", ".join(sources)))
    return judgement


def _accepted(judgement: Judgement, target: Target, rules: Rules, mistaken: MistakenResult) -> Judgement:
    assert judgement.reading
    is_valued = Comparison(judgement.reading, target, rules.tolerance).is_valued
    form, has_choice = rules.form or target.form, target.reference.formula.names & target.given
    if has_choice and form == ("formula" if is_valued else "value"):
        return replace(judgement, finding=Finding.of("form", f"form-{form}"))
    return replace(
        judgement, status="correct", finding=None, mistake=mistaken.mistake._replace(key="sign-accepted")
    )
