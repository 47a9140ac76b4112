"""Maxwell and Betti's theorem of reciprocity."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.vectors import AXES, dot
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.energy.bresse import along_a_member
from rdm_symbolic.mechanics.elasticity.energy.deformation import work_of
from rdm_symbolic.mechanics.elasticity.energy.derived_states import Derivative
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameMethod, FrameSolver, Steps
from rdm_symbolic.mechanics.statics.actions import PointAction
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.state import Forces
from rdm_symbolic.model.quantities import Degree, Field, Quantity
from rdm_symbolic.model.structure import Structure


def by_reciprocity(solver: FrameSolver, unit_action: PointAction, name: sp.Expr) -> Line:
    """The work of the real loads, and of the redundants, on the displacements that a unit load causes."""
    work, released, real = solver.work, solver.released, solver.settled(None)
    work.say("maxwell-betti", target=name, hyperstatic=bool(released.redundants))
    unit = solver.unit_state(unit_action)
    loads, terms, uses = solver.state.applied, [], []
    for action in loads.actions:
        uses.append(_under_the_unit(solver, unit, replace(action, value=ONE)))
        terms.append(product(action.value, uses[-1].name))
    for redundant in released.redundants:
        virtual = Derivative(solver.state, redundant, next(solver.numbers))
        solver.deformation.write(solver.state)
        virtual.say("energy-derivatives", solver.deformation.terms, force=redundant, detail=True)
        gap = solver.deformation.follow(
            Named(f"delta_{virtual.number},{unit.number}", real=True),
            *work_of(solver.deformation.terms, virtual, unit),
        )
        work.say("maxwell-betti-gap", gap, force=redundant)
        uses += [gap, *real.values]
        terms.append(product(redundant, gap.name))
    for load in loads.densities:
        path, variable, density = load.path, load.path.piece.coordinate, []
        for freedom in solver.frame.freedoms:
            weight = load.law * dot(load.couple if freedom.is_rotation else load.force, AXES[freedom % 3])
            if weight != 0:
                uses.append(
                    along_a_member(
                        solver, path, freedom, unit, lambda action: _under_the_unit(solver, unit, action)
                    )
                )
                density.append(
                    product(
                        work.tidy(weight, path.piece).xreplace({X: variable}), uses[-1].name.moved(variable)
                    )
                )
        terms.append(
            sp.Integral(product(total(*density), path.speed), (variable, path.piece.lower, path.piece.upper))
        )
    line = work.follow(name, total(*terms), [*uses, *solver.vanished])
    work.say("maxwell-betti-result", line)
    return line


def _under_the_unit(solver: FrameSolver, unit: Forces, unit_action: PointAction) -> Line:
    """A displacement of the released structure in a unit state."""

    def make() -> Line:
        label = notation.displacement(unit_action.freedom, part=unit_action.member or "").in_state(
            unit.number
        )
        name = solver.work.function(label, ZERO, point=unit_action.point)
        virtual = solver.unit_state(unit_action)
        line = solver.deformation.follow(
            name,
            *work_of(solver.deformation.terms, virtual, unit),
        )
        solver.work.say("maxwell-betti-displacement", line, number=unit.number, at=unit_action.point)
        return line

    return unit.cached(unit_action, make)


def applies(quantity: Quantity, structure: Structure, released: Callable[[], Released]) -> bool:
    if isinstance(quantity, Field):
        return not (quantity.is_force or quantity.is_function or structure.has_imposed_strain)
    return isinstance(quantity, Degree) and not structure.is_plain_beam


METHOD = FrameMethod("maxwell-betti", (), applies, Steps(displacement=by_reciprocity))
