"""A LaTeX source for Auto Multiple Choice, in which each number is ticked digit by digit."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from rdm_symbolic.export.blanks import Blank
from rdm_symbolic.export.exercise import Exercise
from rdm_symbolic.frozen import frozen
from rdm_symbolic.render import formats
from rdm_symbolic.render.options import Options
from rdm_symbolic.render.writers import LatexWriter

_SIGNIFICANT = 4
_POWERS_TICKED = range(-1, _SIGNIFICANT)


@frozen
class Grid:
    """The boxes in which a student ticks one number.

    `digits` counts the decimals too. `exact` is the tolerance, in units of the last digit.
    """

    blank: Blank
    value: Decimal
    digits: int
    decimals: int
    exact: int


def grid(blank: Blank, tolerance: float) -> Grid:
    """Four significant digits, since AMC drops those that do not fit. A far power of ten is printed, not ticked."""
    power = _rounded(blank.number).adjusted() if blank.number else 0
    if power not in _POWERS_TICKED:
        blank, power = replace(blank, number=blank.number.scaleb(-power), power=power), 0
    decimals = _SIGNIFICANT - 1 - power
    value = _rounded(blank.number).quantize(Decimal(1).scaleb(-decimals))
    exact = int(abs(value).scaleb(decimals) * Decimal(str(tolerance)))
    return Grid(blank, value, max(_SIGNIFICANT, decimals + 1), decimals, exact)


def _rounded(number: Decimal) -> Decimal:
    return number.quantize(Decimal(1).scaleb(number.adjusted() + 1 - _SIGNIFICANT), ROUND_HALF_UP)


class Element(NamedTuple):
    """The LaTeX of one version of the problem that `group` names, and that of the caption of the name box."""

    group: str
    source: str
    name_box: str


def element(exercise: Exercise, number: int, tolerance: float, options: Options) -> Element:
    group, write = f"p{number}", LatexWriter(exercise.page)
    source = formats.filled(
        "amc-element.tex.j2",
        options,
        lang=options.lang,
        group=group,
        exercise=exercise,
        write=write,
        grid=lambda blank: grid(blank, tolerance),
        tolerance=tolerance,
    )
    return Element(group, source.strip(), write.inline(exercise.say("bank-name").text))


def source(elements: Sequence[Element], options: Options) -> bytes:
    """Each copy takes one version of each problem."""
    groups = Counter(one.group for one in elements)
    return formats.filled("amc.tex.j2", options, lang=options.lang, elements=elements, groups=groups).encode()
