"""The least load over the places of the hinges that are free to lie anywhere in their spans."""

from collections.abc import Mapping

import sympy as sp

from rdm_symbolic.algebra.written import Partial, rewritten
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.plasticity.working.critical_forces import CriticalForces
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection


def least(
    critical: CriticalForces, formula: Line, sites: Mapping[sp.Expr, CriticalSection], unit: str
) -> Line:
    """`formula` is a written line in some distances; `sites` are where these end up."""
    work, places = critical.work, {distance: site.offset for distance, site in sites.items()}
    with work.only(formula.given):
        slopes = [
            work.line(
                Partial(formula.name, d),
                work.tidy(formula.value.diff(d)),
                kind=Kind.SUBSTITUTION,
                uses=[formula],
            )
            for d in places
        ]
    work.say("plastic-stationary", *slopes, load=formula.name, distances=list(places), detail=len(places) > 1)
    roots = [
        work.line(
            distance,
            Measured(work.tidy(places[distance]), sites[distance].path.piece.unit),
            kind=Kind.ROOT,
            law=(rewritten(slope.members[-1], {d: at for d, at in places.items() if d != distance}),),
        )
        for distance, slope in zip(places, slopes, strict=True)
    ]
    line = critical.evaluated(formula.name, formula.name, [formula, *roots], unit)
    work.say(
        "plastic-place", *roots, line, several=len(places) > 1, arc=any(s.path.turn for s in sites.values())
    )
    return line
