"""What students write for some kinds of result only: `D ≥ 82 mm`, `isostatique`, `D puis B`, `(traction)`."""

import re
from decimal import Decimal

from rdm_symbolic.grading.judging.target import Target
from rdm_symbolic.grading.parsing.typography import Typed, Unreadable

_REWRITTEN = {
    "degree": [
        (r"^(?:[\w' ]*\b)?(?:isostatique|determinate)$", "0"),
        (r"(?<=\b0) *[,(:]? *(?:isostatique|determinate)\)?$", ""),
        (r"(?<=[1-9]) *[,(:]? *(?:(?:fois )?hyperstatique|indeterminate)\)?$", ""),
        (r"^(?:[\w' ]*(?:hyperstatique|indeterminate) )?(?:de |d'|of )?(?:degr[ée]e?|ordre) (?=\d+$)", ""),
    ],
    "compatible": [
        (r"^(?:oui|yes|vrai|true)(?:,? compatible)?$|^compatible$", "1"),
        (r"^(?:(?:non|no|faux|false),? )?(?:(?:non|pas|not) |in)compatible$|^(?:non|no|faux|false)$", "0"),
    ],
    "place": [(r"(?:^|(?<= ))(?:en|at) ", ""), (r",? (?:puis|et|then|and) ", ";"), (r"\bx\w? ?= ?", "")],
}
_IDIOMS = {
    nature: [(re.compile(pattern, re.I), new) for pattern, new in pairs]
    for nature, pairs in _REWRITTEN.items()
}
_BOUND = re.compile(r"([^<>]*)([<>])=?([^<>]*)")
_SYMBOL = re.compile(r" *(?:[^\W\d]\w*)? *")
_SENSES = {
    "axial": ("traction|tension", "compression"),
    "vertical": ("vers le haut|upwards?|↑", "vers le bas|downwards?|↓"),
    "horizontal": ("vers la droite|to the right", "vers la gauche|to the left"),
}
_SENSE = {
    nature: re.compile(rf"(?:,? +| *\()(?:en |in )?(?:({plus})|{minus})\)?$", re.I)
    for nature, (plus, minus) in _SENSES.items()
}


def without_idioms(typed: Typed, target: Target) -> Typed:
    if not re.search(r"\b(?:pas|non|not)\b", typed.text) or target.nature == "compatible":
        for pattern, new in _IDIOMS.get(target.nature, ()):
            typed = typed.sub(pattern, new)
    return typed


def stated_bound(typed: Typed, target: Target) -> tuple[Typed, str]:
    """A bound may be given as an inequality. This is it as an equality, and whether it is a least or a greatest."""
    match = _BOUND.fullmatch(typed.text) if target.nature in ("least", "greatest") else None
    if not match or "=>" in typed.text:
        return typed, ""
    is_turned = not _SYMBOL.fullmatch(match[1]) and bool(_SYMBOL.fullmatch(match[3]))
    equality = typed[: match.end(1)].stripped() if is_turned else typed.sub(re.compile("[<>]=?"), "=")
    return equality, "least" if (match[2] == ">") != is_turned else "greatest"


def stated_sense(typed: Typed, target: Target) -> tuple[Typed, int]:
    """The answer without a last word that tells its sense, and the sign that this word gives; or else 0."""
    match = _SENSE[target.nature].search(typed.text) if target.nature in _SENSE else None
    return (typed[: match.start()], 1 if match[1] else -1) if match else (typed, 0)


def check_sense(sign: int, found: list[list[Decimal] | None]) -> None:
    """`3 mm vers le bas` is a size where a component is asked for: the teacher decides."""
    if sign and any(numbers and sign * numbers[0] < 0 for numbers in found):
        raise Unreadable("sense")
