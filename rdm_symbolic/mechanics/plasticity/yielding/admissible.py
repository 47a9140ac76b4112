"""The proof that no force exceeds its limit anywhere."""

from collections.abc import Mapping

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import square_root, value_at
from rdm_symbolic.algebra.analysis.extrema import Branch, greatest
from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.rational import cancel, coefficients, indeterminates, is_radical
from rdm_symbolic.mechanics.plasticity.yielding.harmonic import harmonic
from rdm_symbolic.mechanics.plasticity.yielding.layout import Layout, Loading, Span
from rdm_symbolic.mechanics.plasticity.yielding.trial import Trial

Reason = tuple[sp.Expr, ...]  # it holds if none of these is negative


def is_admissible(layout: Layout, loading: Loading, values: Mapping[sp.Expr, sp.Expr], trial: Trial) -> bool:
    """`values` are those of the redundants and the load. Raises Undecided where the facts do not tell."""
    facts = trial.facts
    for site in layout.sites:
        force = loading.of(site.force).xreplace(values)
        likely = -1 if trial(force) < 0 else 1
        if any(facts.decide(site.limit - sign * force) < 0 for sign in (likely, -likely)):
            return False
    return all(
        _stays_below(span, cancel(sign * loading.of(span.force).xreplace(values)), trial)
        for span in layout.spans
        for sign in (1, -1)
    )


def _stays_below(span: Span, force: sp.Expr, trial: Trial) -> bool:
    """Its ends are known to."""
    facts, piece = trial.facts, span.path.piece
    if span.path.turn and (wave := harmonic(force)):
        reasons = _for_a_wave(span, force, wave, trial)
    elif (polynomial := coefficients(force, X)) is None or len(polynomial) > 3:
        peak = greatest([Branch(facts.unaliased(force), piece.lower, piece.upper)], facts)
        return facts.decide(span.limit - peak.best.value) >= 0
    elif len(polynomial) < 3 or facts.sign(polynomial[2]) == 0:
        return True
    else:
        reasons = _for_a_parabola(span, force, polynomial, trial)
    likely = [reason for reason in reasons if all(trial(part) >= 0 for part in reason)]
    if any(all(facts.sign(part) in (0, 1) for part in reason) for reason in likely):
        return True
    return any(all(facts.decide(part) >= 0 for part in reason) for reason in likely or reasons)


def _for_a_wave(span: Span, force: sp.Expr, wave: list[sp.Expr], trial: Trial) -> list[Reason]:
    """Its crest is low, or lies off the arc."""
    (mean, cosine, sine), facts, sweep = wave, trial.facts, span.path.extent
    room, falls, rises = span.limit - mean, -sine, value_at(force.diff(X), X, sweep, facts)
    off: list[Reason] = [(falls,), (rises,)] if facts.decide(sp.pi - sweep) >= 0 else [(falls, rises)]
    return [*off, (room, cancel(room**2 - cosine**2 - sine**2))]


def _for_a_parabola(span: Span, force: sp.Expr, polynomial: list[sp.Expr], trial: Trial) -> list[Reason]:
    facts, piece = trial.facts, span.path.piece
    constant, slope, bend = polynomial
    # Any one of these is enough: it is convex, its summit is low, or its summit lies beyond an end.
    reasons = [
        bend,
        4 * bend * (constant - span.limit) - slope**2,
        -slope - 2 * bend * piece.lower,
        slope + 2 * bend * piece.upper,
    ]
    # So is this one, which is also needed; but it is short only where its root is.
    rooms = [span.limit - force.xreplace({X: end}) for end in (piece.lower, piece.upper)]
    root = square_root(facts.unaliased(rooms[0] * rooms[1]), facts)
    if trial(bend) < 0 and all(atom.is_number for atom in indeterminates(root) if is_radical(atom)):
        reasons.insert(0, rooms[0] + rooms[1] + 2 * root + bend * span.path.length**2)
    return [(reason,) for reason in reasons]
