"""The exact places, near likely ones, at which a load is stationary."""

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical, square_root
from rdm_symbolic.algebra.analysis.roots import as_fraction, either_sign, low_degree_roots
from rdm_symbolic.algebra.assembly import derivative
from rdm_symbolic.algebra.atoms import Approximate, mp
from rdm_symbolic.algebra.numeric import NOISE, Evaluator, Real, evaluate
from rdm_symbolic.algebra.rational import cancel, coefficients, factors
from rdm_symbolic.mechanics.plasticity.yielding.harmonic import angles_of
from rdm_symbolic.mechanics.plasticity.yielding.refusals import NoFormula, Unproved
from rdm_symbolic.mechanics.plasticity.yielding.surds import rationalised
from rdm_symbolic.mechanics.plasticity.yielding.trial import Trial
from rdm_symbolic.mechanics.statics.paths import Path

Likely = dict[sp.Expr, tuple[Path, float]]  # for each distance, its member and a fraction of it
_NEAR = 2e-3
_STEP = mp.mpf(10) ** -25
_LARGEST_SURD = 10**4


def stationary(load: sp.Expr, likely: Likely, trial: Trial) -> dict[sp.Expr, sp.Expr]:
    slopes = {distance: _moving_factors(derivative(load, distance), likely, trial) for distance in likely}
    found = {distance: _by_radicals(parts, distance, likely, trial) for distance, parts in slopes.items()}
    if None in found.values():
        found = dict(_by_newton([sp.Mul(*parts) for parts in slopes.values()], likely, trial))
    for distance, place in found.items():
        if trial.facts.decide(place) <= 0 or trial.facts.decide(likely[distance][0].extent - place) <= 0:
            raise Unproved("place")
    return found


def _moving_factors(slope: sp.Expr, likely: Likely, trial: Trial) -> list[sp.Expr]:
    return [
        part for part, power in factors(trial.facts.unaliased(slope))[1] if power > 0 and part.has(*likely)
    ]


def _by_radicals(parts: list[sp.Expr], distance: sp.Expr, likely: Likely, trial: Trial) -> sp.Expr | None:
    length, fraction = likely[distance][0].extent, likely[distance][1]
    for part in parts:
        polynomial = coefficients(part, distance) or []
        if any(term.has(*likely) for term in polynomial):
            continue
        roots = low_degree_roots(
            polynomial,
            lambda square: either_sign(square_root(square, trial.facts)) if trial(square) > 0 else [],
        )
        for root in roots:
            if abs(trial(root / length) - fraction) < _NEAR:
                share = cancel(root / length)
                surds = [power.base for power in share.atoms(sp.Pow) if not power.exp.is_Integer]
                if share.is_number and any(not s.is_Integer or s > _LARGEST_SURD for s in surds):
                    return Approximate(evaluate(share)) * length
                return rationalised(root)
    return None


def _by_newton(slopes: list[sp.Expr], likely: Likely, trial: Trial) -> dict[sp.Expr, sp.Expr]:
    """As fractions of the lengths, which must then depend on no symbol."""
    scaled = {distance: distance * path.extent for distance, (path, _) in likely.items()}
    equations = [
        sp.Mul(*_moving_factors(canonical(slope.xreplace(scaled), trial.facts), likely, trial))
        for slope in slopes
    ]
    if (whole := sp.Tuple(*equations)).free_symbols - set(likely):
        raise NoFormula(whole.xreplace(dict.fromkeys(likely, sp.pi)))
    point = {distance: mp.mpf(fraction) for distance, (_, fraction) in likely.items()}

    def residuals(at: dict[sp.Expr, Real]) -> Real:
        here = Evaluator(at)
        return mp.matrix([here(equation).number for equation in equations])

    for _ in range(12):
        now = residuals(point)
        columns = [list((residuals(point | {d: point[d] + _STEP}) - now) / _STEP) for d in likely]
        try:
            step = mp.lu_solve(mp.matrix(columns).T, now)
        except ZeroDivisionError:
            break
        point = {distance: point[distance] - change for distance, change in zip(likely, step, strict=True)}
        if mp.norm(step) < NOISE:
            return {distance: _place(point[distance], path) for distance, (path, _) in likely.items()}
    raise Unproved("place")


def _place(fraction: Real, path: Path) -> sp.Expr:
    """Exact if it is a simple fraction of the member, or an angle whose tangent is simple."""
    if (share := as_fraction(fraction)) is not None:
        return share * path.extent
    if not (path.turn and path.extent.is_number):
        return Approximate(fraction) * path.extent
    angle = fraction * evaluate(path.extent)
    sine, cosine = mp.sin(angle), mp.cos(angle)
    tangent = sp.zoo if abs(cosine) < NOISE else as_fraction(sine / cosine)
    exact = angles_of(tangent) if tangent is not None else []
    return next((one for one in exact if abs(evaluate(one) - angle) < _NEAR), Approximate(angle))
