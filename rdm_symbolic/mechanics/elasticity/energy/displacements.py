"""What the energy methods share: where they apply, and the virtual work that gives a displacement."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE
from rdm_symbolic.algebra.written import product
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.energy.deformation import work_of
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.state import Forces, bar_table
from rdm_symbolic.model.quantities import Degree, Field, Quantity, Reaction
from rdm_symbolic.model.structure import Structure

_MOST_TERMS_SHOWN = 10
_MOST_INTEGRALS_SHOWN = 8


def virtual_work(
    solver: FrameSolver,
    name: sp.Expr,
    virtual: Forces,
    key: str,
    factor: sp.Expr = ONE,
    **arguments: Any,
) -> Line:
    """The work of virtual forces on the real strains, written under this wording key."""
    work, real, deformation = solver.work, solver.settled(None), solver.deformation
    deformation.write(real)
    law, uses = work_of(deformation.terms, virtual, real)
    line = deformation.follow(name, product(factor, law), [*uses, *solver.vanished])
    table = bar_table(real, virtual) if len(solver.frame.bars) > 2 else None
    long = len(law.args) > _MOST_TERMS_SHOWN
    work.say(
        key,
        line,
        table=table,
        results_only=long,
        effects=deformation.effects,
        imposed=deformation.impositions,
        integrals=law.has(sp.Integral),
        **arguments,
    )
    return line


def is_long(law: sp.Expr) -> bool:
    """Whether an equation of compatibility has too many integrals to show."""
    return len(law.args) > _MOST_INTEGRALS_SHOWN


def applies_anywhere(quantity: Quantity, structure: Structure, released: Callable[[], Released]) -> bool:
    return not isinstance(quantity, Degree) or not structure.is_plain_beam


def applies_by_statics(quantity: Quantity, structure: Structure, released: Callable[[], Released]) -> bool:
    """To internal forces, and to the reactions of a determinate frame. A plain beam has methods of its own."""
    if structure.is_plain_beam:
        return False
    if isinstance(quantity, Reaction):
        return not released().redundants
    return isinstance(quantity, Field) and quantity.is_force
