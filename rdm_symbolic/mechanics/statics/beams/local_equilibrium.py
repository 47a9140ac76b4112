"""The internal forces from the differential equations of equilibrium, span after span."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.statics.beams.beam import DUMMY, Beam, Span
from rdm_symbolic.mechanics.statics.beams.fields import Fields, Key, describe
from rdm_symbolic.mechanics.theory.equations import FORCE, LOAD, theory
from rdm_symbolic.model.structure import Freedom

_LOAD_NAME = dict(zip(Freedom, ("q_x", "q_y", "q_z", "m_x", "", ""), strict=True))


def local_equilibrium(beam: Beam, reactions: Sequence[Line], work: Work) -> Fields:
    freedoms = beam.loading.freedoms
    laws = [work.equation(beam.force(f, None).derivative(), gradient(beam, f, None, X)) for f in freedoms]
    work.say("local-equations", *laws, loading=beam.loading.key)
    lines: dict[Key, Line] = {}
    for span in beam.spans:
        starts = {freedom: _after_jump(beam, freedom, span, lines, reactions, work) for freedom in freedoms}
        work.say("local-jump", *starts.values(), at=span.start.name, first=span.index == 0, detail=True)
        load = work.line(
            Of(_LOAD_NAME[freedoms[0]], X, span.piece), work.tidy(beam.intensity(span), span.piece)
        )
        source, found = load, [load]
        for freedom in freedoms:
            integral = sp.Integral(
                product(-1, gradient(beam, freedom, span, DUMMY)), (DUMMY, span.start.x, X)
            )
            law = total(starts[freedom].name, product(-1, integral))
            source = lines[freedom, span.index] = work.follow(
                beam.force(freedom, span), law, [starts[freedom], source]
            )
            found.append(source)
        work.say("local-span", *found, span=describe(span))
    return Fields.written(work, lines, "local-equilibrium")


def gradient(beam: Beam, freedom: Freedom, span: Span | None, at: sp.Expr) -> sp.Expr:
    """The theory's d/dx of an internal force, in labels."""
    first = beam.loading.first
    labels = dict.fromkeys(LOAD.values(), ZERO) | {FORCE[first]: beam.force(first, span, at)}
    labels[LOAD[first]] = Of(beam.tagged(_LOAD_NAME[first]), at, span.piece if span else None)
    return theory().force_gradient[freedom].xreplace(labels)


def _after_jump(
    beam: Beam, freedom: Freedom, span: Span, lines: dict[Key, Line], reactions: Sequence[Line], work: Work
) -> Line:
    """Across a point, an internal force drops by the action applied there."""
    point = span.start
    applied = [a.value for a in (*beam.holds, *beam.actions) if a.point == point and a.freedom is freedom]
    uses = [line for line in reactions if line.name in applied]
    before = []
    if span.index:
        before.append(beam.force(freedom, beam.spans[span.index - 1], point.x, point.name + "-"))
        uses.append(lines[freedom, span.index - 1])
    law = total(*before, *(product(-1, value) for value in applied))
    return work.follow(beam.force(freedom, span, point.x, point.name + "+"), law, uses)
