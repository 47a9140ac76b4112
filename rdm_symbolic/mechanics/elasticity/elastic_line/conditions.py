"""The conditions that supports and joints set on the displacements, and their solution."""

from collections.abc import Callable, Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.rational import fraction
from rdm_symbolic.algebra.written import plain, product, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.statics.actions import Loads, Restraint
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Span
from rdm_symbolic.mechanics.statics.beams.state import Statics
from rdm_symbolic.mechanics.statics.deformability import VANISHING, infinite_reactions
from rdm_symbolic.mechanics.statics.frame import Joint
from rdm_symbolic.mechanics.statics.resultants import Part, joint_moment
from rdm_symbolic.mechanics.theory.loadings import EFFECT
from rdm_symbolic.model.structure import Freedom

Displacement = Callable[[Freedom, Span, sp.Expr], sp.Expr]  # a component on a span at an abscissa, in labels


def held_at(restraint: Restraint) -> sp.Expr:
    """Where a support leaves its point: a spring gives way by the reaction over its stiffness."""
    return total(
        restraint.imposed,
        ZERO if restraint.stiffness is None else product(-1, restraint.value, 1 / restraint.stiffness),
    )


def joint_opening(statics: Statics, joint: Joint) -> sp.Expr:
    """The jump of rotation across an elastic joint."""
    return product(joint_moment(statics.beam.frame, statics.beam.free_body, joint), 1 / joint.stiffness)


def support_conditions(
    statics: Statics, displacement: Displacement, uses: Callable[[Span], list[Line]]
) -> list[Line]:
    beam, conditions = statics.beam, []
    for restraint in statics.needed_restraints:
        span = beam.span_under(restraint)
        left = displacement(restraint.freedom, span, beam.x(restraint.point))
        conditions.append(
            statics.work.equate(left, held_at(restraint), uses(span), span.stiffness(beam.loading.main))
        )
    return conditions


def conclude(
    statics: Statics, equations: Sequence[Line], unknowns: Sequence[sp.Expr], key: str = "solved"
) -> list[Line]:
    """The unknowns, at the limit of infinite stiffness where an effect had to be kept to find them."""
    work, beam = statics.work, statics.beam
    solved = work.solve(equations, unknowns)
    work.say(key, *solved, equations=list(equations))
    if beam.tag or not beam.vanishes:
        return solved
    return at_the_limit(work, solved, EFFECT[beam.loading.main])


def at_the_limit(work: Work, solved: Sequence[Line], effect: str) -> list[Line]:
    """The same unknowns as the vanishing flexibility goes to zero, then the line that says so."""
    limits = {line.name: _limit(work, line, effect) for line in solved if line.value.has(VANISHING)}
    vanished = work.line(VANISHING, ZERO)
    work.say("limit", vanished, *limits.values())
    return [*(limits.get(line.name, line) for line in solved), vanished]


def _limit(work: Work, line: Line, effect: str) -> Line:
    above, below = (part.xreplace({VANISHING: ZERO}) for part in fraction(line.value))
    if below == 0:
        raise infinite_reactions(effect, work.problem.structure)
    return work.line(line.name, work.tidy(above / below), kind=Kind.LIMIT, uses=[line], law=(VANISHING,))


def has_idle_self_stress(beam: Beam) -> bool:
    """Whether some state of self-stress deforms nothing, so that compatibility cannot fix it."""
    if all(span.flexibility[beam.loading.main] != 0 for span in beam.spans):
        return False
    frame, released = beam.frame, beam.released
    unloaded = released.with_unknowns(Loads())
    deforming = [restraint.value for restraint in beam.restraints if restraint.stiffness is not None]
    deforming += [joint_moment(frame, unloaded, joint) for joint in beam.joints]
    for span, path in zip(beam.spans, frame.beams, strict=True):
        part = Part.of_cut(frame, unloaded, path, -1)
        deforming += [part.across(path, f) for f in beam.loading.freedoms if span.flexibility[f] != 0]
    return released.has_idle_self_stress(plain(force).xreplace(released.self_stress) for force in deforming)
