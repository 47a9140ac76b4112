"""A judgement in words."""

import re
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

from rdm_symbolic.grading.judging.causes import Finding
from rdm_symbolic.grading.judging.judge import Judgement
from rdm_symbolic.render.options import Options


@dataclass(frozen=True)
class Verdict:
    """What `check` finds. It is true only if the answer is correct.

    `status` is "correct", "incorrect" or "unreadable". `cause` tells how an incorrect answer differs from the right
    one, and `mistake` which mistake of mechanics gives it, if one does. `read_as` is the answer as it was understood.
    `place` is the character, from 1, at which reading stopped; `line` the first of a working that does not follow.
    """

    status: str
    cause: str | None
    mistake: str | None
    read_as: str | None
    message: str
    place: int | None = None
    line: int | None = None

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __str__(self) -> str:
        return self.message

    def to_dict(self) -> dict[str, Any]:
        """What `rdm check --json` prints."""
        return {"format": 1, **asdict(self)}


@cache
def words(lang: str) -> dict[str, str]:
    return Options(lang).wording["grading"]


def sentence(finding: Finding, lang: str) -> str:
    details = dict(finding.details)
    for key in ("gap", "factor") if lang == "fr" else ():
        details[key] = re.sub(r"\.", ",", details.get(key, ""))
    return words(lang)[finding.key].format(**details)


def explanation(judgement: Judgement, lang: str) -> str:
    """A mistake of mechanics says more than "it differs", or than a wrong sign."""
    finding, mistake = judgement.finding, judgement.mistake
    is_covered = mistake and finding and finding.name in ("other", "sign", "rounding")
    findings = [None if is_covered else finding, mistake, judgement.remark]
    place = (
        [words(lang)["at-character"].format(place=judgement.place + 1)] if judgement.place is not None else []
    )
    return " ".join([*(sentence(one, lang) for one in findings if one), *place])


def verdict(judgement: Judgement, lang: str) -> Verdict:
    status, finding, mistake = judgement.status, judgement.finding, judgement.mistake
    read_as = judgement.reading.shown if judgement.reading else None
    cause = finding.name if finding and status == "incorrect" else None
    message = f"{words(lang)[status]} {explanation(judgement, lang)}".strip()
    if read_as:
        message += "\n" + words(lang)["read-as"].format(text=read_as)
    return Verdict(
        status,
        mistake.name if mistake and cause == "other" else cause,
        mistake.name if mistake else None,
        read_as,
        message,
        None if judgement.place is None else judgement.place + 1,
        judgement.line,
    )
