"""Displacements reached from an origin by adding up what each stretch contributes."""

from collections.abc import Iterator

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import product
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.elasticity.elastic_line.equations import strain
from rdm_symbolic.mechanics.statics.beams.beam import DUMMY, Beam, Span
from rdm_symbolic.model.structure import Freedom


@frozen
class Station:
    """An abscissa, and the span that tells on which side of a joint it is."""

    span: Span
    at: sp.Expr


@frozen
class Stretch:
    """A part of a span, between two abscissas."""

    span: Span
    lower: sp.Expr
    upper: sp.Expr

    @property
    def is_open(self) -> bool:
        """Whether one end is the running abscissa."""
        return X in (self.lower, self.upper)

    def integral(self, beam: Beam, freedom: Freedom, weight: sp.Expr = sp.S.One) -> sp.Expr:
        """Of the strain times a weight, which is written in the dummy variable."""
        variable = DUMMY if self.is_open or weight.has(X) else X
        density = strain(beam, freedom, self.span, variable)
        if density == 0:
            return density
        return sp.Integral(
            product(weight.xreplace({DUMMY: variable}), density), (variable, self.lower, self.upper)
        )


def direction(origin: Station, target: Station, facts: Facts) -> int:
    """+1 if the target lies beyond the origin, −1 if before it."""
    if target.span.index != origin.span.index:
        return 1 if target.span.index > origin.span.index else -1
    if origin.at in (origin.span.start.x, origin.span.end.x):
        return 1 if origin.at == origin.span.start.x else -1
    return facts.decide(target.at - origin.at) or 1


def between(beam: Beam, origin: Station, target: Station, facts: Facts) -> Iterator[Stretch]:
    """From left to right."""
    left, right = (origin, target)[:: direction(origin, target, facts)]
    for span in beam.spans[left.span.index : right.span.index + 1]:
        lower = left.at if span.index == left.span.index else span.start.x
        upper = right.at if span.index == right.span.index else span.end.x
        if not is_zero(upper - lower):
            yield Stretch(span, lower, upper)
