"""A continuum problem: a field of stress, strain or displacement, and its material."""

from collections.abc import Mapping

import sympy as sp

from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.errors import bad_input
from rdm_symbolic.frozen import frozen_unique
from rdm_symbolic.model.problem import Subject

AXES = {"cartesian": ("x", "y", "z"), "cylindrical": ("r", "theta", "z"), "spherical": ("r", "theta", "phi")}
SYMMETRIC = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2))
ELASTIC_CONSTANTS = {
    "isotropic": ("E", "nu"),
    "transverse": ("E1", "E3", "nu12", "nu13", "G13"),
    "orthotropic": ("E1", "E2", "E3", "nu12", "nu13", "nu23", "G12", "G13", "G23"),
}
_ALIKE_IN_THE_PLANE = {"E2": "E1", "nu23": "nu13", "G23": "G13"}
_SLACK_ON_G = sp.Rational(1, 20)  # tables round the three constants of a metal separately


@frozen_unique
class Continuum(Subject):
    """A body known by one field.

    Components are on the local orthonormal basis. `stated` lists the keys of `material` that the file gives.
    """

    system: str
    coordinates: tuple[sp.Expr, ...]
    stress: sp.ImmutableMatrix | None
    strain: sp.ImmutableMatrix | None
    displacement: sp.ImmutableMatrix | None
    warming: sp.Expr
    law: str
    material: Mapping[str, sp.Expr]
    stated: frozenset[str]
    in_decimals: bool
    chapter = "continuum"

    @property
    def axes(self) -> tuple[str, ...]:
        return AXES[self.system]

    @property
    def fields(self) -> list[sp.Expr]:
        return [field for field in (self.stress, self.strain, self.displacement) if field is not None]

    def key(self, name: str) -> str:
        """The key of `material` that holds an orthotropic constant."""
        return _ALIKE_IN_THE_PLANE.get(name, name) if self.law == "transverse" else name

    def check_values(self, facts: Facts, values: Mapping[sp.Expr, sp.Expr]) -> None:
        """With no values, checks the material as it is typed."""
        known = {key: value.xreplace(values) for key, value in self.material.items()}

        def place(*keys: str) -> str:
            valued = [f"values.{s}" for s in values if any(self.material[key].has(s) for key in keys)]
            return ", ".join(valued) or "material" + (f".{keys[0]}" if keys[0] in self.stated else "")

        for key, value in known.items():
            if value.has(sp.zoo, sp.nan) or (key[0] in "EGs" and facts.sign(value) in (0, -1)):
                raise bad_input("not-positive-number", place(key), key=key)
        if self.law == "isotropic":
            young, poisson = known["E"], known["nu"]
            if facts.sign(1 + poisson) in (0, -1) or facts.sign(1 - 2 * poisson) == -1:
                raise bad_input("poisson-ratio-lies-outside", place("nu"))
            excess = 2 * known["G"] * (1 + poisson) / young - 1 if "G" in known else sp.S.Zero
            if excess.is_number and abs(excess) > _SLACK_ON_G:
                raise bad_input("not-nu", place("G"))
            return
        e1, e2, e3, n12, n13, n23 = (known[self.key(key)] for key in ELASTIC_CONSTANTS["orthotropic"][:6])
        losses = (n12**2 * e2 / e1, n13**2 * e3 / e1, n23**2 * e3 / e2)
        minors = [*(1 - loss for loss in losses), 1 - sum(losses) - 2 * n12 * n13 * n23 * e3 / e1]
        if any(minor.is_number and minor < 0 for minor in minors):
            raise bad_input("poisson-ratios-moduli-give", place("nu12", "nu13"))
