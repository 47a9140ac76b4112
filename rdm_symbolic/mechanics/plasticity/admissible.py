"""The proof that no force exceeds its limit anywhere."""

from collections.abc import Mapping

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.extrema import Branch, greatest
from rdm_symbolic.algebra.rational import cancel, coefficients
from rdm_symbolic.mechanics.plasticity.layout import Layout, Loading, Span
from rdm_symbolic.mechanics.plasticity.trial import Trial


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
    polynomial = coefficients(force, X)
    if polynomial is None or len(polynomial) > 3:
        peak = greatest([Branch(facts.unaliased(force), piece.lower, piece.upper)], facts)
        return facts.decide(span.limit - peak.best.value) >= 0
    if len(polynomial) < 3 or facts.sign(polynomial[2]) == 0:
        return True
    constant, slope, bend = polynomial
    # Any one of these is enough: it is convex, its summit is low, or its summit lies beyond an end.
    reasons = [
        bend,
        4 * bend * (constant - span.limit) - slope**2,
        -slope - 2 * bend * piece.lower,
        slope + 2 * bend * piece.upper,
    ]
    likely = [reason for reason in reasons if trial(reason) >= 0]
    if any(facts.sign(reason) in (0, 1) for reason in likely):
        return True
    return any(facts.decide(reason) >= 0 for reason in likely or reasons)
