"""A quantity as a law in the load, the redundants and the plastic deformations."""

from collections.abc import Callable

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen_unique
from rdm_symbolic.mechanics.frames.paths import Path
from rdm_symbolic.mechanics.plasticity.layout import Site


@frozen_unique
class Gauge:
    """`weight` is what a unit plastic deformation at a site adds; only displacements have one."""

    name: sp.Expr
    law: sp.Expr
    uses: tuple[Line, ...] = ()
    weight: Callable[[Site], sp.Expr] | None = None
    drift: sp.Expr = ZERO
    path: Path | None = None
