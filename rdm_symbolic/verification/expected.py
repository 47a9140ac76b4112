"""A result against the user's own answer in `[expected]`."""

import re
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import mp
from rdm_symbolic.algebra.dimensions import Mismatch, has_units, in_si
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.parsing.grammar import normalise
from rdm_symbolic.algebra.parsing.parser import AMOUNT_PATTERN
from rdm_symbolic.algebra.parsing.reading import FormulaReader, exact_number
from rdm_symbolic.algebra.units import UNIT_PATTERN, Unit
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.stiffnesses import with_stiffnesses
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.verification.points import agree


def expectation_fault(problem: Problem, answer: Answer, text: str) -> Phrase | None:
    """A formula is compared as such. A number is compared with the numerical application, to its last digit."""
    reader = FormulaReader(problem.names)
    read = reader.read(text, Unit.read(answer.unit).dimension if problem.has_units else None)
    expected = in_si(read)
    if has_units(read) and not read.is_Matrix and _wrong_unit(problem, read, answer):
        return Phrase("verify.other-unit", text=text, unit=answer.unit or "1")
    slack = _slack(reader.respelled(text))
    valued = replace(answer, from_values=True)
    if (
        expected.is_number
        and (found := with_stiffnesses(answer.expr, problem).xreplace(problem.values)).is_number
    ):
        mine, theirs = Evaluator({})(found), Evaluator({})(expected)
        relative = slack * abs(theirs.number) if theirs.number else mp.mpf(0)
        right = mine.agrees(theirs) or abs(mine.number - theirs.number) <= relative * (1 + 1e-9)
        shown = f"{mp.nstr(mine.number, 10)} {answer.unit}".rstrip()
        return None if right else Phrase("verify.unexpected", text=text, found=shown)
    tolerance = max(slack, 1e-18)
    if agree(problem, answer, expected, tolerance) or (
        (has_units(read) or not expected.free_symbols) and agree(problem, valued, expected, tolerance)
    ):
        return None
    return Phrase("verify.unexpected", text=text, found=answer.expr)


def _wrong_unit(problem: Problem, expected: sp.Expr, answer: Answer) -> bool:
    try:
        problem.dimensions.copy().require(expected, Unit.read(answer.unit).dimension)
    except Mismatch:
        return True
    return False


def _slack(text: str) -> float:
    """Half a unit of the last digit of the decimals, relative to them. A whole number with a unit is one too."""
    source, slack = normalise(text), 0.0
    for match in re.finditer(rf"(?<![\w.])(?<!\^)(?<!\*\*)({AMOUNT_PATTERN})(\s+[A-Za-zµ°‹])?", source):
        digits = re.match(r"\d*\.?\d*", match[1])[0]  # type: ignore[index]
        is_measure = match[2] and re.fullmatch(rf"[-+]?\s*{AMOUNT_PATTERN}\s+{UNIT_PATTERN}", source)
        if ("." in digits or is_measure) and (mantissa := float(exact_number(digits))):
            slack += 0.5 * 10.0 ** -len(digits.partition(".")[2]) / mantissa
    return slack
