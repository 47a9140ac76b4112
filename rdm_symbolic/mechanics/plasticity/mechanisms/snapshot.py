"""The structure at one load."""

from dataclasses import field

import sympy as sp

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen_unique
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import Hinge
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection, Layout


@frozen_unique
class Snapshot:
    """The forces and plastic deformations at one load.

    `lines` give the load and the redundants their values; `load` is the one that names the first.

    `plastic` has the deformation of each hinge so far, or is None where statics alone gave the state. Then `forced`
    holds what the mechanism fixes: some redundants, in terms of the others.
    """

    layout: Layout
    load: Line
    lines: tuple[Line, ...]
    hinges: tuple[Hinge, ...]
    plastic: dict[CriticalSection, Line] | None = None
    forced: dict[sp.Expr, sp.Expr] = field(default_factory=dict)

    @property
    def values(self) -> dict[sp.Expr, sp.Expr]:
        redundants = {line.name: line.value for line in self.lines if line.name in self.layout.redundants}
        return redundants | {self.layout.growing.load: self.load.value}
