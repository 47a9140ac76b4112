"""The moment along an arc that carries no weight: a + b cos θ + c sin θ."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.rational import cancel, collect

_WAVES = (ONE, sp.cos(X), sp.sin(X))


def harmonic(force: sp.Expr) -> list[sp.Expr] | None:
    """a, b and c, if it has that form."""
    groups = collect(cancel(force), _WAVES[1:])
    if set(groups) - set(_WAVES) or any(weight.has(X) for weight in groups.values()):
        return None
    return [groups.get(wave, ZERO) for wave in _WAVES]


def angles_of(tangent: sp.Expr) -> list[sp.Expr]:
    """Those with this tangent, which may be infinite; all that lie in the first turn are among them."""
    first = sp.pi / 2 if tangent is sp.zoo else sp.atan(tangent)
    return [first + n * sp.pi for n in range(3)]
