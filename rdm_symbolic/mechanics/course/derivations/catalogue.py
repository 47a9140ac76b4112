"""The derivations, by the name that an outline gives them."""

import re
from dataclasses import replace
from functools import cache
from importlib import import_module

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.derivation.steps import Derivation
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.course.derivations.board import Board
from rdm_symbolic.model.files import problem
from rdm_symbolic.model.problem import Problem, Role

_BY_MODULE = {
    "continuum": ("small-strains", "compatibility", "local-equilibrium", "mohr-circles"),
    "materials": ("hooke-law", "yield-criteria", "thermoelasticity"),
    "beams": ("plane-sections", "virtual-power", "constitutive-law"),
    "loadings": ("tension", "torsion", "navier", "jourawski", "elastic-line"),
    "bending": ("singularity-functions", "moment-areas", "curved-beam"),
    "energy": ("energy-theorem", "strain-energy", "reciprocity", "castigliano", "menabrea", "fontviolant"),
    "limits": (
        "buckling-equation",
        "euler-load",
        "effective-length",
        "plastic-material",
        "plastic-torque",
        "plastic-moment",
    ),
    "operators": ("cartesian-operators", "cylindrical-operators", "spherical-operators"),
}
_MODULE = {name: module for module, names in _BY_MODULE.items() for name in names}
NAMES = tuple(_MODULE)
# Roles serve here only to order factors: coefficients, then forces, stiffnesses, motions.
_PLACES = {
    r"c_\d+|nu|k|alpha": Role.LOAD,
    r"F_\d|sigma_([xyz]{2}|\d)": Role.SPRING,
    "lambda|mu": Role.MATERIAL,
    r"([uvw](_\d)?|(theta|varepsilon|gamma|chi)_[\w^]+|DeltaT|omega|g|n_\d\^2)'*": Role.SIZE,
    "L|t|e|y_0": Role.SETTLEMENT,
}


@frozen
class Derived:
    """One proof of the course.

    `whole` is what `recheck` takes. Its first step holds the witnesses, which the page leaves out.
    """

    whole: Derivation

    @property
    def shown(self) -> Derivation:
        steps = self.whole.steps[1:]
        written = (m for step in steps for line in step.lines for m in (*line.members, *line.law))
        roles = {
            name: role
            for name in sp.Tuple(*written).atoms(Named)
            for pattern, role in _PLACES.items()
            if re.fullmatch(pattern, name.name)
        }
        return replace(self.whole, steps=steps, problem=replace(self.whole.problem, roles=roles))


@cache
def blank_problem() -> Problem:
    """A derivation belongs to a problem, from which the theory takes no datum."""
    return problem(points={"A": 0, "B": "L"}, supports={"A": "fixed"})


def derive(name: str) -> Derived:
    board = Board(blank_problem())
    getattr(import_module(f"{__package__}.{_MODULE[name]}"), name.replace("-", "_"))(board)
    return Derived(board.finished())
