"""Clapeyron's three moments: the moments over the supports make the rotations of neighbouring bays match."""

from dataclasses import replace
from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.written import product, scaled, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.elasticity.elastic_line.bays import Bay, bay
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import conclude
from rdm_symbolic.mechanics.elasticity.elastic_line.method import BeamMethod, Need
from rdm_symbolic.mechanics.statics.actions import Restraint
from rdm_symbolic.mechanics.statics.beams.beam import Beam
from rdm_symbolic.mechanics.statics.beams.cuts import cut
from rdm_symbolic.mechanics.statics.beams.fields import Fields, Key, describe
from rdm_symbolic.mechanics.statics.beams.state import Statics


def applies(beam: Beam) -> bool:
    """A hyperstatic beam without joints, on two or more supports that do not give way under their reactions."""
    props = [restraint for restraint in beam.restraints if restraint.freedom is beam.loading.first]
    solid = all(restraint.stiffness is None and not restraint.datum for restraint in props)
    on_props = {restraint.point for restraint in beam.restraints} == {restraint.point for restraint in props}
    return (
        bool(beam.loading.rotation)
        and not beam.joints
        and solid
        and on_props
        and len(props) >= 2
        and len(beam.restraints) > 2
    )


@frozen
class _Support:
    """The moments just before and just after it, and its restraint on rotation if any."""

    point: str
    before: sp.Expr
    after: sp.Expr
    clamp: Restraint | None


def three_moments(statics: Statics) -> tuple[Statics, None]:
    beam, work = statics.beam, statics.work
    props = [restraint for restraint in beam.restraints if restraint.freedom is beam.loading.first]
    work.say(
        "three-moments",
        degree=len(statics.released),
        settles=any(restraint.imposed != 0 for restraint in props),
    )
    forces: dict[Key, Line] = {}
    for span in beam.spans:
        side = (
            -1
            if span.index < beam.rank(props[0].point)
            else 1
            if span.index >= beam.rank(props[-1].point)
            else 0
        )
        if side:
            forces |= cut(beam, span, beam.part(span, side), [], work)
    supports, unknowns, known = _supports(statics, props, forces)
    bays: list[Bay] = []
    for ends in pairwise(props):
        bays.append(bay(beam, *ends, bays, work))
    equations = _equations(statics, supports, bays, known)
    moments = [*known, *conclude(statics, equations, unknowns)]
    work.say("bay-forces")
    for one, (first, second) in zip(bays, pairwise(supports), strict=True):
        forces |= _forces(statics, one, first.after, second.before, moments)
    reactions = [_reaction(statics, restraint, forces) for restraint in beam.restraints]
    work.say("reactions-from-jumps", *reactions, clamps=any(support.clamp for support in supports))
    return replace(
        statics,
        is_settled=True,
        known_reactions=reactions,
        known_forces=Fields.written(work, forces, "three-moments"),
    ), None


def _supports(
    statics: Statics, props: list[Restraint], overhangs: dict[Key, Line]
) -> tuple[list[_Support], list[sp.Expr], list[Line]]:
    beam, work, main = statics.beam, statics.work, statics.beam.loading.main
    supports, unknowns, known, meanings = [], [], [], []
    clamps = {restraint.point: restraint for restraint in beam.restraints if restraint.freedom is main}

    def unknown(point: str, mark: str) -> sp.Expr:
        held = point in clamps
        primes = (
            "''" if mark == "+" else ("'" if held else "")
        )  # without a prime, it would be the support's couple
        unknowns.append(work.unknown(f"M{primes}_{point}", f"mu{primes}_{point}"))
        meanings.append((unknowns[-1], beam.force(main, None, beam.x(point), point + mark)))
        return unknowns[-1]

    def outside(point: str, side: int) -> sp.Expr:
        """The moment that an overhang brings to its support."""
        if point == beam.nodes[0 if side < 0 else -1].name:
            return ZERO
        span = beam.span_at(point, side)
        label = beam.force(main, span, beam.x(point), point + ("-" if side < 0 else "+"))
        known.append(work.substitute(label, [overhangs[main, span.index]]))
        return label

    for prop in props:
        point, couple = prop.point, total(*beam.applied(prop.point, main))
        clamp = clamps.get(point)
        if prop is props[0]:
            before = outside(point, -1)
            after = unknown(point, "+" if before != 0 else "") if clamp else total(before, scaled(-1, couple))
        elif prop is props[-1]:
            after = outside(point, 1)
            before = unknown(point, "-" if after != 0 else "") if clamp else total(after, couple)
        else:
            before = unknown(point, "-" if clamp or couple else "")
            after = unknown(point, "+") if clamp else total(before, scaled(-1, couple))
        supports.append(_Support(point, before, after, clamp))
    work.say("support-moments", *known, meanings=meanings, overhangs=bool(known))
    return supports, unknowns, known


def _equations(statics: Statics, supports: list[_Support], bays: list[Bay], known: list[Line]) -> list[Line]:
    beam, work = statics.beam, statics.work
    turned = [
        one.rotations(first.after, second.before)
        for one, (first, second) in zip(bays, pairwise(supports), strict=True)
    ]
    equations: list[Line] = []
    for n, support in enumerate(supports):
        sides = ([turned[n - 1][1]] if n > 0 else []) + ([turned[n][0]] if n < len(bays) else [])
        uses = [*known, *(line for one in bays[max(n - 1, 0) : n + 1] for line in one.lines)]
        if clamp := support.clamp:
            couple = total(
                support.before,
                scaled(-1, support.after),
                scaled(-1, total(*beam.applied(support.point, clamp.freedom))),
            )
            target = total(
                clamp.imposed, product(-1, couple, 1 / clamp.stiffness) if clamp.stiffness else ZERO
            )
            pairs = [(side, target) for side in sides]
        else:
            pairs = [(sides[0], sides[1])] if len(sides) == 2 else []
        lines = [work.equate(left, right, uses, 6 * beam.stiffness, gathered=True) for left, right in pairs]
        if lines:
            work.say(
                "three-moment-equation",
                *lines,
                at=support.point,
                clamped=bool(clamp),
                scale=6 * beam.stiffness,
                first=not equations,
            )
        equations += lines
    return equations


def _forces(
    statics: Statics, one: Bay, before: sp.Expr, after: sp.Expr, moments: list[Line]
) -> dict[Key, Line]:
    beam, work, loading = statics.beam, statics.work, statics.beam.loading
    falling, rising = one.shapes(X, work)
    lines: dict[Key, Line] = {}
    for span, own in zip(one.spans, one.alone.spans, strict=True):
        simple = one.moments[own.index : own.index + 1]
        law = total(*(line.name for line in simple), product(before, falling), product(after, rising))
        moment = work.follow(beam.force(loading.main, span), law, [*simple, *moments], brief=True)
        slope = product(-loading.sign, beam.force(loading.main, span).derivative())
        shear = work.follow(beam.force(loading.first, span), slope, [moment], brief=True)
        work.say("on-span", moment, shear, span=describe(span))
        lines |= {(loading.main, span.index): moment, (loading.first, span.index): shear}
    return lines


def _reaction(statics: Statics, restraint: Restraint, forces: dict[Key, Line]) -> Line:
    """What makes the internal force jump at the support, less the loads applied there."""
    beam, point = statics.beam, restraint.point
    terms, uses = [], []
    for side, mark, end in ((-1, "-", beam.nodes[0]), (1, "+", beam.nodes[-1])):
        if point != end.name:
            span = beam.span_at(point, side)
            terms.append(product(-side, beam.force(restraint.freedom, span, beam.x(point), point + mark)))
            uses.append(forces[restraint.freedom, span.index])
    law = total(*terms, scaled(-1, total(*beam.applied(point, restraint.freedom))))
    line = statics.work.follow(restraint.value, law, uses, brief=True)
    return statics.work.in_units(line)


METHOD = BeamMethod(
    "three-moments",
    ("trois moments", "Clapeyron"),
    applies,
    three_moments,
    finds=(Need.REACTIONS, Need.FORCES),
)
