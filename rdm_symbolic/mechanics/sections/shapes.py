"""The properties of a shape, each from its defining integral."""

from collections.abc import Mapping
from functools import cache

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, mp
from rdm_symbolic.algebra.calculus import primitive
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Real
from rdm_symbolic.model.section import Section

Y, Z, RADIUS, ANGLE = (Named(name, real=True) for name in ("y", "z", "r", "varphi"))
_DENSITY = {"S": sp.S.One, "I": Y**2, "Iy": Z**2, "J": Y**2 + Z**2}


def radii(section: Section) -> tuple[sp.Expr, sp.Expr]:
    """Inner and outer, of a disc or a tube."""
    sizes = section.sizes
    return sizes.get("d", ZERO) / 2, sizes["R"] if "R" in sizes else sizes["D"] / 2


def defining_integral(section: Section, name: str) -> sp.Expr:
    """∬ dS, ∬ y² dS, ∬ z² dS or ∬ (y² + z²) dS, in the coordinates that suit the shape."""
    if section.shape == "rectangle":
        b, h = section.sizes["b"], section.sizes["h"]
        return sp.Integral(_DENSITY[name], (Z, -b / 2, b / 2), (Y, -h / 2, h / 2))
    polar = {Y: RADIUS * sp.sin(ANGLE), Z: RADIUS * sp.cos(ANGLE)}
    density = RADIUS**2 if name == "J" else _DENSITY[name].xreplace(polar)
    return sp.Integral(density * RADIUS, (RADIUS, *radii(section)), (ANGLE, 0, 2 * sp.pi))


@cache
def integrated(integral: sp.Expr) -> sp.Expr:
    value = integral.function
    for variable, lower, upper in integral.limits:
        found = primitive(value, variable, Facts())
        value = found.xreplace({variable: upper}) - found.xreplace({variable: lower})
    return value


def saint_venant(ratio: Real) -> Mapping[str, Real]:
    """For a rectangle a × t with a/t = ratio ≥ 1: J = stiffness·a·t³ and τ_max = Mt/(stress·a·t²)."""
    odd = range(1, 61, 2)
    # Σ tanh(nπr/2)/n⁵ converges slowly; its distance from Σ 1/n⁵ = 31ζ(5)/32 converges at once.
    series = 31 * mp.zeta(5) / 32 - mp.fsum((1 - mp.tanh(n * mp.pi * ratio / 2)) / n**5 for n in odd)
    stiffness = (1 - 192 / (mp.pi**5 * ratio) * series) / 3
    slope = 1 - 8 / mp.pi**2 * mp.fsum(1 / (n**2 * mp.cosh(n * mp.pi * ratio / 2)) for n in odd)
    return {"stiffness": stiffness, "stress": stiffness / slope}
