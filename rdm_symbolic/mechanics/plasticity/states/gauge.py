"""A quantity as a law in the load, the redundants and the plastic deformations."""

from collections.abc import Callable

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen_unique
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection
from rdm_symbolic.mechanics.statics.paths import Path


@frozen_unique
class Gauge:
    """A quantity to be followed through the loading.

    `weight` is what a unit plastic deformation at a site adds; only displacements have one.
    """

    name: sp.Expr
    law: sp.Expr
    uses: tuple[Line, ...] = ()
    weight: Callable[[CriticalSection], sp.Expr] | None = None
    drift: sp.Expr = ZERO
    path: Path | None = None
