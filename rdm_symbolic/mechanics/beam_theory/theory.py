"""From plane sections and Hooke's law to the equations of a straight beam.

A section moves as a rigid body. That gives the strains at a point; the power of the stresses in them
defines the generalized strains and stresses; virtual power gives equilibrium; Hooke's law, integrated
over the section, gives the constitutive law and the energy.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import sympy as sp

from rdm_symbolic.model.structure import Freedom

Y, Z = sp.symbols("y z", real=True)
DISPLACEMENT = {f: sp.Symbol(f.displacement, real=True) for f in Freedom}
GRADIENT = {f: sp.Symbol(f.displacement + "'", real=True) for f in Freedom}
FORCE = {f: sp.Symbol(f.internal_force, real=True) for f in Freedom}
LOAD = {
    f: sp.Symbol(name, real=True)
    for f, name in zip(Freedom, ("qx", "qy", "qz", "mx", "my", "mz"), strict=True)
}
STRESS = sp.symbols("sigma_xx sigma_xy sigma_xz", real=True)
PROPERTY = {name: sp.Symbol(name, positive=True) for name in ("E", "G", "S", "Sy", "I", "Iy", "J", "alpha")}
WARMING, WARMING_GRADIENT = sp.symbols("dT dTdy", real=True)

BySide = Mapping[Freedom, sp.Expr]


@dataclass(frozen=True)
class Theory:
    """Each mapping has one entry per component of the torsor."""

    strain: BySide  # generalized strain, in displacements and their gradients
    stress_density: BySide  # what is integrated over the section to give the generalized stress
    force_gradient: BySide  # local equilibrium: d/dx of the generalized stress
    stiffness: BySide  # generalized stress = stiffness × (strain − thermal strain)
    thermal_strain: BySide
    normal_stress: sp.Expr  # Navier's formula
    energy_density: sp.Expr


@cache
def theory() -> Theory:
    at_a_point = _strains_at_a_point()
    strain = _generalized_strains(at_a_point)
    free = {f: sp.Dummy(f.name) for f in Freedom}
    in_generalized = [
        e.xreplace({GRADIENT[f]: GRADIENT[f] - strain[f] + free[f] for f in Freedom}) for e in at_a_point
    ]
    power = sp.Add(*(stress * e for stress, e in zip(STRESS, in_generalized, strict=True)))
    density = {f: power.diff(free[f]) for f in Freedom}

    # Virtual power, integrated by parts: d/dx(∂P/∂d') = ∂P/∂d − load.
    internal = sp.Add(*(FORCE[f] * strain[f] for f in Freedom))
    force_gradient = {f: internal.diff(DISPLACEMENT[f]) - LOAD[f] for f in Freedom}

    heat = PROPERTY["alpha"] * (WARMING + WARMING_GRADIENT * Y)
    elastic = (PROPERTY["E"] * (in_generalized[0] - heat), *(PROPERTY["G"] * e for e in in_generalized[1:]))
    hooke = dict(zip(STRESS, elastic, strict=True))
    resultant = {f: _over_section(density[f].xreplace(hooke), f) for f in Freedom}
    stiffness = {f: resultant[f].diff(free[f]) for f in Freedom}
    thermal = {f: sp.expand(free[f] - resultant[f] / stiffness[f]) for f in Freedom}
    normal = sp.expand(elastic[0].xreplace({free[f]: FORCE[f] / stiffness[f] + thermal[f] for f in Freedom}))
    energy = sum(FORCE[f] ** 2 / (2 * stiffness[f]) for f in Freedom)
    return Theory(strain, density, force_gradient, stiffness, thermal, normal, energy)


def _strains_at_a_point() -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """ε_xx, γ_xy and γ_xz of the field u + θ ∧ GM."""
    u, v, w, about_x, about_y, about_z = DISPLACEMENT.values()
    field = (u + about_y * Z - about_z * Y, v - about_x * Z, w + about_x * Y)

    def along_x(component: sp.Expr) -> sp.Expr:
        return component.xreplace({DISPLACEMENT[f]: GRADIENT[f] for f in Freedom})

    return along_x(field[0]), along_x(field[1]) + field[0].diff(Y), along_x(field[2]) + field[0].diff(Z)


def _generalized_strains(at_a_point: tuple[sp.Expr, sp.Expr, sp.Expr]) -> dict[Freedom, sp.Expr]:
    """The strains on the centroid line, and how they vary across the section."""
    stretch, slide_y, slide_z = at_a_point
    on_axis = [e.xreplace({Y: sp.S.Zero, Z: sp.S.Zero}) for e in at_a_point]
    twist = (slide_z.diff(Y) - slide_y.diff(Z)) / 2
    return dict(zip(Freedom, (*on_axis, twist, stretch.diff(Z), -stretch.diff(Y)), strict=True))


def _over_section(density: sp.Expr, freedom: Freedom) -> sp.Expr:
    """∬ density dS on central principal axes. Warping makes Sy and J replace the area and the polar moment."""
    expanded = sp.expand(density)
    of_y, of_z = expanded.coeff(Y, 2), expanded.coeff(Z, 2)
    if freedom is Freedom.THETA_X:
        return of_y * PROPERTY["J"]
    area = PROPERTY["Sy" if freedom in (Freedom.V, Freedom.W) else "S"]
    return (
        expanded.xreplace({Y: sp.S.Zero, Z: sp.S.Zero}) * area + of_y * PROPERTY["I"] + of_z * PROPERTY["Iy"]
    )
