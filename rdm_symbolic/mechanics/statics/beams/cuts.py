"""The method of sections: the internal forces balance what acts on one side of a cut."""

from collections.abc import Sequence

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Span
from rdm_symbolic.mechanics.statics.beams.fields import Fields, Key, describe
from rdm_symbolic.mechanics.statics.resultants import Part


def cuts(beam: Beam, reactions: Sequence[Line], work: Work) -> Fields:
    work.say("cuts", loading=beam.loading.key, reactions=list(reactions), aside=work.in_aside)
    lines: dict[Key, Line] = {}
    looked_up = {line.name for line in reactions}
    for span in beam.spans:
        lines |= cut(beam, span, beam.simpler_part(span, looked_up), reactions, work)
    return Fields.written(work, lines, "sections")


def cut(beam: Beam, span: Span, part: Part, reactions: Sequence[Line], work: Work) -> dict[Key, Line]:
    uses = [line for line in reactions if line.name in part.symbols]
    lines = {
        (freedom, span.index): work.in_units(
            work.follow(beam.force(freedom, span), part.across(beam.path(span), freedom), uses)
        )
        for freedom in beam.loading.freedoms
    }
    carried = [action.value for action in part.actions]
    work.say(
        "cut",
        *lines.values(),
        span=describe(span),
        side=part.sign,
        carried=carried,
        spread=bool(part.stretches),
    )
    return lines
