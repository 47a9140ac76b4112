"""The dimension of a term, from those of its symbols: their roles in a problem, or else their usual names."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product

from rdm_symbolic.algebra.parsing.grammar import GREEK
from rdm_symbolic.algebra.units import FORCE, LENGTH, MASS, MOMENT, NUMBER, STRESS, TEMPERATURE, Dimension
from rdm_symbolic.grading.terms.evaluation import values
from rdm_symbolic.grading.terms.tree import Term

_USUAL: list[tuple[str, tuple[Dimension, ...]]] = [
    ("P F N V X Y Z H", (FORCE,)),
    ("Q T W", (FORCE, MOMENT, LENGTH**3)),
    ("M C Gamma", (MOMENT,)),
    ("L l a b c d D e h r s t u v x y z f delta Delta", (LENGTH,)),
    ("R", (LENGTH, FORCE)),
    ("q p w", (FORCE / LENGTH, STRESS, LENGTH)),
    ("E G sigma tau", (STRESS,)),
    ("lambda mu", (STRESS, NUMBER)),
    ("I J", (LENGTH**4,)),
    ("S A", (LENGTH**2,)),
    ("k K", (FORCE / LENGTH, MOMENT, LENGTH**-1, NUMBER)),
    ("omega", (FORCE / LENGTH, LENGTH**-1, Dimension(time=-1))),
    ("alpha", (TEMPERATURE**-1, NUMBER)),
    ("theta phi psi beta gamma nu epsilon n", (NUMBER,)),
    ("DeltaT dT", (TEMPERATURE,)),
    ("rho", (MASS / LENGTH**3, LENGTH)),
    ("m", (MASS, FORCE)),
    ("g", (LENGTH * Dimension(time=-2),)),
]
_BY_STEM = {stem: dimensions for stems, dimensions in _USUAL for stem in stems.split()}
_STEM = re.compile("|".join(["DeltaT", "dT", *sorted(GREEK, key=len, reverse=True), "."]))
_MOST_TRIES = 300


class Mixed(Exception):
    """Terms of different dimensions are added, or a function is taken of a dimensioned number."""


def dimension_of(term: Term, symbols: Mapping[str, Dimension]) -> Dimension | None:
    """None if it holds a symbol whose dimension is not known, or is a bare zero."""
    kind = term.kind
    if kind == "name":
        return symbols.get(term.text)
    if not term.args:
        return None if kind == "number" and not term.number else term.dimension
    found = [dimension_of(arg, symbols) for arg in (term.args[::2] if kind == "cases" else term.args)]
    known = [dimension for dimension in found if dimension is not None]
    if kind in ("matrix", "row"):
        return known[0] if len(set(known)) == 1 else None
    if kind in ("sum", "minus", "Abs", "Max", "Min", "cases", "atan2", "sign"):
        if len(set(known)) > 1:
            raise Mixed
        return NUMBER if kind in ("atan2", "sign") else known[0] if known else None
    if len(known) < len(found):
        return None
    if kind == "product":
        return Dimension(*map(sum, zip(*(dimension.powers for dimension in known), strict=True)))
    if kind in ("inverse", "sqrt", "cbrt"):
        return known[0] ** (-1 if kind == "inverse" else Fraction(1, 2 if kind == "sqrt" else 3))
    if kind in ("power", "macaulay") and (exponent := values(term.args[1], {})):
        power = exponent[0]
        return known[0] ** (int(power) if power == int(power) else Fraction(power).limit_denominator(100))
    if kind != "log" and set(known) != {NUMBER}:  # ln b − ln a is sound
        raise Mixed
    return NUMBER


def usual_dimensions(term: Term) -> dict[str, Dimension]:
    """The first usual meanings of its symbols that make the term homogeneous; none if there are none."""
    for symbols in _meanings(sorted(term.names)):
        with suppress(Mixed):
            dimension_of(term, symbols)
            return symbols
    return {}


def _meanings(names: Iterable[str]) -> Iterator[dict[str, Dimension]]:
    options = {name: _BY_STEM.get(_STEM.findall(name)[0]) for name in names}
    known = {name: dimensions for name, dimensions in options.items() if dimensions}
    for chosen in islice(product(*known.values()), _MOST_TRIES):
        yield dict(zip(known, chosen, strict=True))
