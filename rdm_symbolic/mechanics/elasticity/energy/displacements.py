"""The displacement of a point by the unit-load equation, Castigliano's theorem or Maxwell and Betti's."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.vectors import AXES, NULL, dot
from rdm_symbolic.algebra.written import Partial, product, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.energy.bresse import along_a_member
from rdm_symbolic.mechanics.elasticity.energy.deformation import work_of
from rdm_symbolic.mechanics.elasticity.energy.derived_states import Derivative, Slope
from rdm_symbolic.mechanics.figures.frame_sketch import released_case
from rdm_symbolic.mechanics.statics.frame import Push
from rdm_symbolic.mechanics.statics.names import indexed
from rdm_symbolic.mechanics.statics.state import Forces, State, bar_table
from rdm_symbolic.model.structure import Freedom

if TYPE_CHECKING:
    from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver

_MOST_TERMS_SHOWN = 10


def _concluded(
    solver: "FrameSolver",
    name: sp.Expr,
    virtual: Forces,
    key: str,
    factor: sp.Expr = ONE,
    **arguments: Any,
) -> Line:
    work, real, deformation = solver.work, solver.settled(None), solver.deformation
    deformation.write(real)
    law, uses = work_of(deformation.spots, virtual, real)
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


def by_unit_load(solver: "FrameSolver", probe: Push, name: sp.Expr) -> Line:
    solver.deformation.write(solver.settled(None))
    unit = solver.unit_state(probe)
    return _concluded(solver, name, unit, "unit-load-result", number=unit.number)


def by_castigliano(solver: "FrameSolver", probe: Push, name: sp.Expr) -> Line:
    """The redundants are held fixed while differentiating, since the energy is stationary in them."""
    work, released, deformation = solver.work, solver.released, solver.deformation
    deformation.write(solver.settled(None))
    real = _own_load(solver, probe)
    if real:
        state, (weight, force) = solver.state, real.value.as_coeff_Mul()
    else:
        letters = ("C", "Gamma", "C_0") if any(probe.couple) else ("Q", "F", "Q_0")
        weight, force = (
            ONE,
            work.unknown(*(one for one in letters if one not in solver.frame.structure.index)),
        )
        loads = replace(
            solver.state.applied, pushes=(*solver.state.applied.pushes, replace(probe, value=force))
        )
        state = State(released, loads)
    figure = (
        None
        if real or not work.draws
        else released_case(
            released, state.applied, dict(zip(released.redundants, released.redundants, strict=True))
        )
    )
    derivative = Partial(Named("W"), force)
    work.say(
        "castigliano",
        figure=figure,
        target=name,
        derivative=product(1 / weight, derivative),
        force=force,
        at=probe.point,
        fictitious=not real,
        couple=any(probe.couple),
        shared=not real and any(_is_along(push, probe) for push in solver.state.applied.pushes),
        hyperstatic=bool(released.redundants),
    )
    deformation.write(state)
    virtual = Slope(state, force)
    virtual.say("energy-derivatives", deformation.spots, force=force)
    return _concluded(
        solver, name, virtual, "castigliano-result", 1 / weight, force=force, fictitious=not real
    )


def _is_along(push: Push, probe: Push) -> bool:
    return replace(push, value=probe.value) == probe


def _own_load(solver: "FrameSolver", probe: Push) -> Push | None:
    """A load in the direction sought whose symbol occurs nowhere else, so that differentiating moves it alone."""
    loads, structure = solver.state.applied, solver.frame.structure
    for push in (push for push in loads.pushes if _is_along(push, probe)):
        symbol = push.value.as_coeff_Mul()[1]
        others = [other.value for other in loads.pushes if other is not push] + [
            d.law for d in loads.densities
        ]
        others += [component for point in structure.points for component in point.position]
        if symbol.is_Symbol and not sp.Tuple(*others).has(symbol):
            return push
    return None


def by_reciprocity(solver: "FrameSolver", probe: Push, name: sp.Expr) -> Line:
    """The work of the real loads, and of the redundants, on the displacements that a unit load causes."""
    work, released, real = solver.work, solver.released, solver.settled(None)
    work.say("maxwell-betti", target=name, hyperstatic=bool(released.redundants))
    unit = solver.unit_state(probe)
    loads, terms, uses = solver.state.applied, [], []
    for push in loads.pushes:
        uses.append(_under_the_unit(solver, unit, replace(push, value=ONE)))
        terms.append(product(push.value, uses[-1].name))
    for redundant in released.redundants:
        virtual = Derivative(solver.state, redundant, next(solver.numbers))
        solver.deformation.write(solver.state)
        virtual.say("energy-derivatives", solver.deformation.spots, force=redundant, detail=True)
        gap = solver.deformation.follow(
            Named(f"delta_{virtual.number},{unit.number}", real=True),
            *work_of(solver.deformation.spots, virtual, unit),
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
                        solver, path, freedom, unit, lambda push: _under_the_unit(solver, unit, push)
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


def _under_the_unit(solver: "FrameSolver", unit: Forces, probe: Push) -> Line:
    """A displacement of the released structure in a unit state."""

    def make() -> Line:
        freedom = Freedom(3 + AXES.index(probe.couple) if probe.force == NULL else AXES.index(probe.force))
        name = Of(
            indexed(freedom.displacement, unit.number) + f"^{probe.member}" * bool(probe.member),
            ZERO,
            point=probe.point,
        )
        virtual = solver.unit_state(probe)
        line = solver.deformation.follow(
            name,
            *work_of(solver.deformation.spots, virtual, unit),
        )
        solver.work.say("maxwell-betti-displacement", line, number=unit.number, at=probe.point)
        return line

    return unit.cached(probe, make)
