"""Bertrand de Fontviolant's equation: flexibility coefficients and displacements, by the work of unit loads."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.elasticity.energy.deformation import Deformation, work_of
from rdm_symbolic.mechanics.elasticity.energy.derived_states import Derivative, WithoutRedundants
from rdm_symbolic.mechanics.elasticity.energy.displacements import applies_anywhere, is_long, virtual_work
from rdm_symbolic.mechanics.elasticity.energy.solver import MOST_SHOWN, FrameMethod, FrameSolver, Steps
from rdm_symbolic.mechanics.figures.frame_sketch import released_case
from rdm_symbolic.mechanics.statics.actions import Loads, PointAction


def fontviolant(solver: FrameSolver) -> list[Line]:
    """The redundants, from δ_i0 + Σ δ_ij X_j = 0."""
    state, deformation = solver.state, solver.deformation
    work, released, flexibilities = state.work, state.released, deformation.terms
    redundants = released.redundants
    work.say(
        "fontviolant", effects=deformation.effects, imposed=deformation.impositions, count=len(redundants)
    )
    zeros = [work.line(redundant, ZERO) for redundant in redundants]
    loaded = WithoutRedundants(state, zeros)
    figure = released_case(released, state.applied) if len(redundants) <= MOST_SHOWN and work.draws else None
    work.say("fontviolant-loads", *zeros, figure=figure)
    loaded.say("fontviolant-forces", flexibilities, detail=True)
    units = [Derivative(state, redundant, next(solver.numbers)) for redundant in redundants]
    for unit in units:
        drawn = released_case(released, Loads(), {unit.by: sp.S.One}) if figure else None
        work.say("fontviolant-unit", number=unit.number, force=unit.by, figure=drawn)
        unit.say("fontviolant-forces", flexibilities, detail=True)
    return solver.solved(_system(work, units, loaded, deformation), redundants)


def _system(
    work: Work, units: Sequence[Derivative], loaded: WithoutRedundants, deformation: Deformation
) -> list[Line]:
    separator, short = "," if units[-1].number > 9 else "", len(units) > MOST_SHOWN
    coefficients: dict[tuple[int, int], Line] = {}
    long = short
    for i, unit in enumerate(units):
        for other in (*units[i:], loaded):
            law, uses = work_of(deformation.terms, unit, other, imposed=other is loaded)
            name = Named(f"delta_{unit.number}{separator}{other.number}", real=True)
            line = coefficients[unit.number, other.number] = deformation.follow(name, law, uses, brief=short)
            coefficients[other.number, unit.number] = line
            long |= is_long(law)
    work.say("fontviolant-coefficients", *dict.fromkeys(coefficients.values()), results_only=long)
    equations = []
    for unit in units:
        row = [coefficients[unit.number, other.number] for other in (*units, loaded)]
        law = total(
            *(product(line.name, other.by) for line, other in zip(row, units, strict=False)), row[-1].name
        )
        equations.append(work.equate(law, ZERO, row, gathered=True))
    work.say("fontviolant-equations", *equations)
    return equations


def by_unit_load(solver: FrameSolver, unit_action: PointAction, name: sp.Expr) -> Line:
    solver.deformation.write(solver.settled(None))
    unit = solver.unit_state(unit_action)
    return virtual_work(solver, name, unit, "unit-load-result", number=unit.number)


METHOD = FrameMethod(
    "fontviolant",
    (
        "Bertrand de Fontviolant",
        "charge unitaire",
        "charge unité",
        "méthode des forces",
        "force method",
        "unit load",
    ),
    applies_anywhere,
    Steps(redundants=fontviolant, displacement=by_unit_load),
)
