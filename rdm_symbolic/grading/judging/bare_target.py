"""The target of a formula or a measure that comes with no problem."""

import re
from contextlib import suppress
from functools import lru_cache

import sympy as sp

from rdm_symbolic.algebra.parsing.grammar import GREEK
from rdm_symbolic.algebra.units import Dimension
from rdm_symbolic.errors import bad_input
from rdm_symbolic.grading.judging.reference import Reference
from rdm_symbolic.grading.judging.target import Target
from rdm_symbolic.grading.parsing.measures import is_measure
from rdm_symbolic.grading.parsing.phrases import members, typed_answer
from rdm_symbolic.grading.parsing.reading import Reading, read
from rdm_symbolic.grading.parsing.typography import Unreadable
from rdm_symbolic.grading.parsing.words import CALLS, Vocabulary
from rdm_symbolic.grading.terms.evaluation import precise
from rdm_symbolic.grading.terms.homogeneity import Mixed, dimension_of, usual_dimensions
from rdm_symbolic.grading.terms.tree import from_sympy

_SIGNED = ("x", "y", "z")
_WHOLE = re.compile(
    rf"I[xyz]|M[tfyz]|T[yz]|S[yz]|dT|\w*[\d_]\w*|(?:{'|'.join(GREEK)})[A-Za-z]?|[A-Za-z](?:max|min|cr|adm)"
)
_PART = re.compile(rf"DeltaT|{'|'.join(sorted(GREEK, key=len, reverse=True))}|.")


@lru_cache(maxsize=500)
def target_of_formula(expected: sp.Basic | str, english: bool) -> Target:
    """With no problem, the symbols are those of the formula, with their usual dimensions."""
    if isinstance(expected, str):
        formula, signed = _read_expected(expected), set(_SIGNED)
    else:
        formula = Reading.of(from_sympy(expected))
        signed = {
            s.name for s in expected.free_symbols if not s.is_positive and (s.is_real or s.name in _SIGNED)
        }
    reference = Reference.of_formula(formula, signed)
    if not reference.free:
        raise bad_input("expected-answer-not-finite", expected=expected)
    has_units = any(term.kind == "unit" for term in formula.term.walk())
    with precise():
        dimensions, dimension = usual_dimensions(formula.term), None
        with suppress(Mixed):
            dimension = (
                dimension_of(formula.unit or formula.term, dimensions) if formula.names or has_units else None
            )
    running = "x" if "x" in formula.names else ""
    vocabulary = Vocabulary(
        formula.names, frozenset(), (), running, dimension, has_units, formula.body.shape, english
    )
    unit = formula.unit.text if formula.unit else ""
    return Target(reference, vocabulary, dimensions, bool(dimensions) and not has_units, unit)


def _read_expected(text: str) -> Reading:
    try:
        typed = members(typed_answer(text))[-1]
        words = (
            []
            if is_measure(typed.text)
            else re.findall(r"(?<![A-Za-z_])(?!(?<=\d)[eE][-+]?\d)[A-Za-z]\w*", typed.text)
        )
        names = {
            name
            for word in words
            if word not in CALLS and word != "True"
            for name in ([word] if _WHOLE.fullmatch(word) and not _is_product(word) else _PART.findall(word))
        }
        shape = (0,) if "[" in typed.text else ()
        vocabulary = Vocabulary(frozenset(names - {"pi"}), shape=shape)
        is_torque = is_measure(typed.text) and typed.text.endswith("mN")
        return read(typed, Vocabulary(frozenset(), dimension=Dimension(1, 1)) if is_torque else vocabulary)
    except Unreadable:
        raise bad_input("cannot-read-expected-answer", text=text[:60]) from None


def _is_product(word: str) -> bool:
    """πd is two names, where sigmae and DeltaT are one."""
    return word.startswith("pi") and "_" not in word
