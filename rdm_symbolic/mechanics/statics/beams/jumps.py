"""Local equilibrium along a straight beam: each span starts from the one before, less what acts between them."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Span
from rdm_symbolic.mechanics.statics.beams.fields import Fields, Key, describe
from rdm_symbolic.mechanics.statics.local_equilibrium import gradient, integral_from
from rdm_symbolic.model.structure import Freedom

_LOAD_LETTERS = ("q_x", "q_y", "q_z", "m_x")


def load_label(beam: Beam, span: Span | None) -> Of:
    label = notation.lettered(_LOAD_LETTERS[beam.loading.first], beam.tag)
    return beam.frame.work.function(label, X, span.piece if span else None)


def slope_of(beam: Beam, freedom: Freedom, span: Span | None) -> sp.Expr:
    """The derivative of an internal force on a span, or anywhere, in labels."""
    load = load_label(beam, span) if freedom is beam.loading.first else ZERO
    return gradient(beam.frame.beams[0], freedom, lambda component: beam.force(component, span), load)


def span_after_span(beam: Beam, reactions: Sequence[Line], work: Work) -> Fields:
    freedoms = beam.loading.freedoms
    laws = [work.equation(beam.force(f, None).derivative(), slope_of(beam, f, None)) for f in freedoms]
    work.say("local-equations", *laws, loading=beam.loading.key)
    lines: dict[Key, Line] = {}
    for span in beam.spans:
        starts = {freedom: _after_jump(beam, freedom, span, lines, reactions, work) for freedom in freedoms}
        work.say("local-jump", *starts.values(), at=span.start.name, first=span.index == 0, detail=True)
        found = [work.line(load_label(beam, span), work.tidy(beam.intensity(span), span.piece))]
        for freedom, start in starts.items():
            change = integral_from(start.name, beam.path(span), slope_of(beam, freedom, span), work)
            found.append(
                work.follow(beam.force(freedom, span), total(start.name, change), [start, found[-1]])
            )
            lines[freedom, span.index] = found[-1]
        work.say("local-span", *found, span=describe(span))
    return Fields.written(work, lines, "local-equilibrium")


def _after_jump(
    beam: Beam, freedom: Freedom, span: Span, lines: dict[Key, Line], reactions: Sequence[Line], work: Work
) -> Line:
    """Across a point, an internal force drops by the action applied there."""
    point, acting = span.start, beam.acting(span.start.name, freedom)
    uses = [line for line in reactions if line.name in acting]
    before = []
    if span.index:
        before.append(beam.force(freedom, beam.spans[span.index - 1], point.x, point.name + "-"))
        uses.append(lines[freedom, span.index - 1])
    law = total(*before, *(product(-1, value) for value in acting))
    return work.follow(beam.force(freedom, span, point.x, point.name + "+"), law, uses)
