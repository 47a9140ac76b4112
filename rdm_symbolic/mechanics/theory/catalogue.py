"""The derivations, by the name that an outline gives them."""

from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module

from rdm_symbolic.derivation.steps import Derivation
from rdm_symbolic.mechanics.theory.board import Board
from rdm_symbolic.model.files import problem
from rdm_symbolic.model.problem import Problem

_BY_MODULE = {
    "continuum": ("small-strains", "local-equilibrium", "mohr-circles", "hooke-law"),
    "beams": ("plane-sections", "virtual-power", "constitutive-law"),
    "loadings": ("tension", "torsion", "navier", "jourawski", "elastic-line"),
    "bending": ("moment-areas", "curved-beam"),
    "energy": ("strain-energy", "reciprocity", "castigliano", "menabrea", "fontviolant"),
    "limits": ("buckling-equation", "euler-load", "plastic-torque", "plastic-moment"),
    "operators": ("cartesian-operators", "cylindrical-operators", "spherical-operators"),
}
_MODULE = {name: module for module, names in _BY_MODULE.items() for name in names}
NAMES = tuple(_MODULE)


@dataclass(frozen=True)
class Derived:
    """`whole` is what `recheck` takes. Its first step holds the witnesses, which the page leaves out."""

    whole: Derivation

    @property
    def shown(self) -> Derivation:
        return replace(self.whole, steps=self.whole.steps[1:])


@cache
def blank_problem() -> Problem:
    """A derivation belongs to a problem, from which the theory takes no datum."""
    return problem(points={"A": 0, "B": "L"}, supports={"A": "fixed"})


def derive(name: str) -> Derived:
    board = Board(blank_problem())
    getattr(import_module(f"{__package__}.{_MODULE[name]}"), name.replace("-", "_"))(board)
    return Derived(board.finished())
