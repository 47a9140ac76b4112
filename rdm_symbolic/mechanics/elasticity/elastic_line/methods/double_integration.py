"""Double integration: the elastic line span by span, with constants fixed by supports and continuity."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.facts import Along
from rdm_symbolic.algebra.rational import coefficients
from rdm_symbolic.algebra.tidy import by_powers
from rdm_symbolic.algebra.written import factors_of, plain, product, scaled, terms_of, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import (
    conclude,
    held_at,
    joint_opening,
    support_conditions,
)
from rdm_symbolic.mechanics.elasticity.elastic_line.equations import (
    Unknowns,
    constant_names,
    slope_per_rotation,
    strain,
)
from rdm_symbolic.mechanics.elasticity.elastic_line.method import BeamMethod
from rdm_symbolic.mechanics.statics.actions import Restraint
from rdm_symbolic.mechanics.statics.beams.beam import Span
from rdm_symbolic.mechanics.statics.beams.fields import Fields, describe
from rdm_symbolic.mechanics.statics.beams.state import Statics


def double_integration(statics: Statics) -> tuple[Statics, Fields]:
    beam, work, forces = statics.beam, statics.work, statics.forces
    needed = beam.loading.freedoms if beam.shears else [beam.loading.main]
    forces.write(needed, beam.spans)
    unknowns = Unknowns(beam, numbered=len(beam.spans) > 1)
    count = len(beam.loading.freedoms)
    constants = constant_names(beam, len(beam.spans) * count, work)
    work.say(
        "elastic-line",
        loading=beam.loading.key,
        shears=beam.shears,
        heated=beam.is_heated,
        aside=work.in_aside,
    )
    props = {
        restraint.point: restraint for restraint in beam.restraints if restraint.freedom is beam.loading.first
    }
    is_by_span = (
        bool(statics.is_settled and beam.loading.rotation)
        and 2 < len(props) == len(beam.nodes)
        and not beam.vanishes
    )
    lines, solved = {}, {}
    for span in beam.spans:
        own = constants[span.index * count : (span.index + 1) * count]
        lines[span] = _integrate(unknowns, span, [forces.on(f, span) for f in needed], iter(own), work)
        if is_by_span:
            solved[span] = _between_props(statics, unknowns, span, props, lines[span], own)
    together = [] if is_by_span else _all_together(statics, unknowns, lines, constants)
    displacements = Fields(
        work,
        "displacements-back",
        lambda f, span: unknowns.final(f, span, [*lines[span], *solved.get(span, together)], work),
        values=together,
    )
    return statics.given(together), displacements


def _between_props(
    statics: Statics,
    unknowns: Unknowns,
    span: Span,
    props: dict[str, Restraint],
    lines: list[Line],
    constants: list[sp.Expr],
) -> list[Line]:
    """Once the reactions are known, its own two supports fix the constants of a span."""
    work, loading = statics.work, statics.beam.loading
    restraints = [props[span.start.name], props[span.end.name]]
    uses = [*lines, *(statics.reactions if any(restraint.stiffness for restraint in restraints) else ())]
    conditions = [
        work.equate(
            unknowns.displacement(loading.first, span, statics.beam.x(restraint.point)),
            held_at(restraint),
            uses,
            span.stiffness(loading.main),
        )
        for restraint in restraints
    ]
    work.say("span-conditions", *conditions)
    return conclude(statics, conditions, constants)


def _all_together(
    statics: Statics, unknowns: Unknowns, lines: dict[Span, list[Line]], constants: list[sp.Expr]
) -> list[Line]:
    beam, work = statics.beam, statics.work
    conditions = support_conditions(
        statics, unknowns.displacement, lambda span: [*lines[span], *statics.reactions]
    )
    work.say(
        "support-conditions",
        *conditions,
        springs=any(restraint.stiffness for restraint in statics.needed_restraints),
    )
    if continuity := _continuity(statics, unknowns, lines):
        hinges = [joint.point for joint in beam.joints if joint.stiffness == 0]
        elastic = [joint.point for joint in beam.joints if joint.stiffness != 0]
        work.say(
            "continuity", *continuity, bending=bool(beam.loading.rotation), hinges=hinges, elastic=elastic
        )
    sought = [*(restraint.value for restraint in statics.redundants), *constants]
    return conclude(statics, [*conditions, *continuity], sought)


def _integrate(
    unknowns: Unknowns, span: Span, forces: list[Line], constants: Iterator[sp.Expr], work: Work
) -> list[Line]:
    beam, loading = unknowns.beam, unknowns.beam.loading
    scale = span.stiffness(loading.main)
    highest = unknowns.highest(span)
    lines = [
        _ready(
            highest,
            span,
            scaled(product(scale, unknowns.sign), strain(beam, loading.main, span)),
            forces,
            scale,
            work,
        )
    ]
    lines.append(work.integrate(highest.derivative(-1), lines[-1], next(constants)))
    if beam.shears:
        turning = product(scale * slope_per_rotation(beam), highest.derivative(-1))
        law = total(turning, scaled(scale, strain(beam, loading.first, span)))
        lines.append(
            _ready(unknowns.function(loading.first, span, 1), span, law, [lines[-1], *forces], scale, work)
        )
    if loading.rotation:
        lines.append(work.integrate(unknowns.function(loading.first, span), lines[-1], next(constants)))
    work.say("integration", *lines, span=describe(span), forces=forces, single=len(beam.spans) == 1)
    return lines


def _ready(name: Of, span: Span, law: sp.Expr, uses: list[Line], scale: sp.Expr, work: Work) -> Line:
    """A derivative, written in the form in which it is integrated."""
    line = work.follow(name, law, uses, scale, brief=True)
    for form in (scaled(1, work.resolve(law, uses)), line.members[-1]):
        if all(map(_is_one_power, terms_of(form))):
            return replace(line, members=(law, form))
    return replace(
        line, members=(law, by_powers(line.members[-1], Along(work.facts, span.start.x, span.end.x)))
    )


def _is_one_power(term: sp.Expr) -> bool:
    """Whether it is a constant times xⁿ, (L − x)ⁿ or (x − a)ⁿ."""
    moving = [plain(factor) for factor in factors_of(term) if factor.has(X)]
    if len(moving) != 1:
        return not moving
    return (coefficients(moving[0].as_base_exp()[0], X) or [])[1:] in ([1], [-1])


def _continuity(statics: Statics, unknowns: Unknowns, lines: dict[Span, list[Line]]) -> list[Line]:
    beam, conditions = statics.beam, []
    joints = {joint.point: joint for joint in beam.joints}
    for before, after in pairwise(beam.spans):
        joint = joints.get(after.start.name)
        for freedom in beam.loading.freedoms:
            left, right = (unknowns.displacement(freedom, span, after.start.x) for span in (before, after))
            if joint and freedom is beam.loading.rotation:
                if joint.stiffness == 0:
                    continue
                left = total(left, joint_opening(statics, joint))
            uses = [*lines[before], *lines[after], *statics.reactions]
            conditions.append(statics.work.equate(left, right, uses, before.stiffness(beam.loading.main)))
    return conditions


METHOD = BeamMethod("double-integration", (), lambda _: True, double_integration)
