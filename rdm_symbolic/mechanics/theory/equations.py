"""From plane sections and Hooke's law to the equations of a straight beam.

A section moves as a rigid body. That gives the strains at a point; the power of the stresses in them
defines the generalized strains and stresses; virtual power gives equilibrium; Hooke's law, integrated
over the section, gives the constitutive law and the energy.
"""

from collections.abc import Mapping
from functools import cache, cached_property

import sympy as sp

from rdm_symbolic.algebra.ratio import Polynomial, without
from rdm_symbolic.algebra.rational import Field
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


_FREE = {f: sp.Symbol(f"strain of {f.name}", real=True) for f in Freedom}


class Theory:
    """The equations of a straight beam.

    Each mapping has one entry per component of the torsor. All is linear algebra on polynomials.
    """

    def __init__(self) -> None:
        families = (DISPLACEMENT, GRADIENT, FORCE, LOAD, PROPERTY, _FREE)
        self._field = Field(
            [Y, Z, *STRESS, WARMING, WARMING_GRADIENT, *(s for one in families for s in one.values())]
        )
        of = self._of
        at_a_point = self._strains_at_a_point()
        self._strain = self._generalized_strains(at_a_point)
        in_generalized = [
            self._at(e, {GRADIENT[f]: of(GRADIENT[f]) - self._strain[f] + of(_FREE[f]) for f in Freedom})
            for e in at_a_point
        ]
        power = sum(of(stress) * e for stress, e in zip(STRESS, in_generalized, strict=True))
        self._density = {f: self._d(power, _FREE[f]) for f in Freedom}

        heat = of(PROPERTY["alpha"]) * (of(WARMING) + of(WARMING_GRADIENT) * of(Y))
        stretch, *slides = in_generalized
        self._elastic = (of(PROPERTY["E"]) * (stretch - heat), *(of(PROPERTY["G"]) * e for e in slides))
        hooke = dict(zip(STRESS, self._elastic, strict=True))
        resultant = {f: self._over_section(self._at(self._density[f], hooke), f) for f in Freedom}
        self._stiffness = {f: self._d(resultant[f], _FREE[f]) for f in Freedom}
        self._thermal = {f: of(_FREE[f]) - resultant[f] / self._stiffness[f] for f in Freedom}

    @cached_property
    def strain(self) -> BySide:
        """The generalized strain, in displacements and their gradients."""
        return self._written(self._strain)

    @cached_property
    def stress_density(self) -> BySide:
        """What is integrated over the section to give the generalized stress."""
        return self._written(self._density)

    @cached_property
    def force_gradient(self) -> BySide:
        """Local equilibrium, from virtual power integrated by parts: d/dx(∂P/∂d') = ∂P/∂d − load."""
        internal = sum(self._of(FORCE[f]) * self._strain[f] for f in Freedom)
        return self._written({f: self._d(internal, DISPLACEMENT[f]) - self._of(LOAD[f]) for f in Freedom})

    @cached_property
    def stiffness(self) -> BySide:
        """The generalized stress is this times the strain less the thermal strain."""
        return self._written(self._stiffness)

    @cached_property
    def thermal_strain(self) -> BySide:
        return self._written(self._thermal)

    @cached_property
    def normal_stress(self) -> sp.Expr:
        """Navier's formula."""
        strains = {_FREE[f]: FORCE[f] / self.stiffness[f] + self.thermal_strain[f] for f in Freedom}
        return sp.expand(self._field.polynomial(self._elastic[0]).xreplace(strains))

    @cached_property
    def energy_density(self) -> sp.Expr:
        return sum(FORCE[f] ** 2 / (2 * self.stiffness[f]) for f in Freedom)

    def _strains_at_a_point(self) -> tuple[Polynomial, ...]:
        """ε_xx, γ_xy and γ_xz of the field u + θ ∧ GM."""
        y, z, u, v, w, about_x, about_y, about_z = map(self._of, (Y, Z, *DISPLACEMENT.values()))
        moved = (u + about_y * z - about_z * y, v - about_x * z, w + about_x * y)
        along_x = [
            sum(self._d(one, DISPLACEMENT[f]) * self._of(GRADIENT[f]) for f in Freedom) for one in moved
        ]
        return along_x[0], along_x[1] + self._d(moved[0], Y), along_x[2] + self._d(moved[0], Z)

    def _generalized_strains(self, at_a_point: tuple[Polynomial, ...]) -> dict[Freedom, Polynomial]:
        """The strains on the centroid line, and how they vary across the section."""
        stretch, slide_y, slide_z = at_a_point
        twist = (self._d(slide_z, Y) - self._d(slide_y, Z)) / 2
        strains = (*map(self._on_axis, at_a_point), twist, self._d(stretch, Z), -self._d(stretch, Y))
        return dict(zip(Freedom, strains, strict=True))

    def _over_section(self, density: Polynomial, freedom: Freedom) -> Polynomial:
        """∬ density dS on central principal axes. Warping makes Sy and J replace the area and the polar moment."""
        of_y, of_z = (self._d(self._d(density, axis), axis) / 2 for axis in (Y, Z))
        if freedom is Freedom.THETA_X:
            return of_y * self._of(PROPERTY["J"])
        area, about_z, about_y = (
            self._of(PROPERTY[name])
            for name in ("Sy" if freedom in (Freedom.V, Freedom.W) else "S", "I", "Iy")
        )
        return self._on_axis(density) * area + of_y * about_z + of_z * about_y

    def _of(self, symbol: sp.Expr) -> Polynomial:
        return self._field.ratio(symbol).top

    def _d(self, polynomial: Polynomial, symbol: sp.Expr) -> Polynomial:
        return polynomial.derivative(self._field.index[symbol])

    def _at(self, linear: Polynomial, values: Mapping[sp.Expr, Polynomial]) -> Polynomial:
        return linear + sum(self._d(linear, s) * (value - self._of(s)) for s, value in values.items())

    def _on_axis(self, polynomial: Polynomial) -> Polynomial:
        return without(polynomial, (self._field.index[Y], self._field.index[Z]))

    def _written(self, polynomials: Mapping[Freedom, Polynomial]) -> BySide:
        return {f: self._field.polynomial(polynomial) for f, polynomial in polynomials.items()}


theory = cache(Theory)
