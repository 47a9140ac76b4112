"""Saint-Venant's series for the torsion of a rectangle."""

import math
from collections.abc import Mapping
from functools import lru_cache

from rdm_symbolic.algebra.atoms import mp
from rdm_symbolic.algebra.numeric import Real

_MOST_TERMS = 4_000


def coefficients_for(ratio: Real) -> Mapping[str, Real]:
    """For a rectangle a × t with a/t = ratio ≥ 1: J = k_J·a·t³ and τ_max = Mt/(k_tau·a·t²)."""
    odd = range(1, 61, 2)
    # Σ tanh(nπr/2)/n⁵ converges slowly; its distance from Σ 1/n⁵ = 31ζ(5)/32 converges at once.
    series = 31 * mp.zeta(5) / 32 - mp.fsum((1 - mp.tanh(n * mp.pi * ratio / 2)) / n**5 for n in odd)
    stiffness = (1 - 192 / (mp.pi**5 * ratio) * series) / 3
    slope = 1 - 8 / mp.pi**2 * mp.fsum(1 / (n**2 * mp.cosh(n * mp.pi * ratio / 2)) for n in odd)
    return {"k_J": stiffness, "k_tau": stiffness / slope}


def shear_in_rectangle(b: float, h: float, y: float, z: float) -> tuple[float, float]:
    """Along y and along z, over the greatest, for a positive torque."""
    room_up, room_across = (h / 2 - abs(y)) / b, (b / 2 - abs(z)) / h
    if max(room_up, room_across) < 1e-9:  # a corner
        return 0.0, 0.0
    if room_up > room_across:  # of the two ways to expand, the one that converges faster here
        by_y, by_z = _slopes(h, b, y, z)
    else:
        by_z, by_y = _slopes(b, h, z, y)
    return by_z / _steepest(b, h), -by_y / _steepest(b, h)


@lru_cache(maxsize=8)
def _steepest(b: float, h: float) -> float:
    return -_slopes(max(b, h), min(b, h), 0, min(b, h) / 2)[1]


def _slopes(a: float, t: float, p: float, q: float) -> tuple[float, float]:
    """Of t²/4 − q² − (8t²/π³) Σ ±cos(nπq/t) cosh(nπp/t)/(n³ cosh(nπa/2t)), for |p| < a/2 and |q| ≤ t/2."""
    by_p, by_q = 0.0, -2 * q
    for n in range(1, 2 * _MOST_TERMS, 2):
        rate = n * math.pi / t
        rising, falling = math.exp(rate * (p - a / 2)), math.exp(-rate * (p + a / 2))
        weight = (-1) ** (n // 2) * 8 * t / (math.pi * n) ** 2 / (1 + math.exp(-rate * a))
        by_p -= weight * math.cos(rate * q) * (rising - falling)
        by_q += weight * math.sin(rate * q) * (rising + falling)
        if rising + falling < 1e-16 * n * n:
            break
    return by_p, by_q
