"""The redundants of a frame: by Ménabréa's theorem, or by the flexibility coefficients of Fontviolant's equation."""

from collections.abc import Iterator, Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.rational import collect, indeterminates
from rdm_symbolic.algebra.written import Partial, product, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.elasticity.energy.deformation import Deformation, work_of
from rdm_symbolic.mechanics.elasticity.energy.derived_states import Derivative, Slope, WithoutRedundants
from rdm_symbolic.mechanics.figures.frame_sketch import released_case
from rdm_symbolic.mechanics.statics.frame import Loads
from rdm_symbolic.mechanics.statics.state import State

MOST_SHOWN = 3  # redundants whose integrals are all written out
_MOST_TERMS_SHOWN = 8


def has_idle_self_stress(state: State, deformation: Deformation) -> bool:
    """Whether some values of the redundants deform nothing, so that compatibility cannot fix them."""
    redundants = state.released.redundants
    unstrained: list[sp.Expr] = []
    deformation.write(state)
    for spot in (spot for spot in deformation.spots if spot.flexibility != 0):
        line = spot.line(state)
        force = line.value if line else spot.unknown
        force = sp.Add(*(sp.diff(force, redundant) * redundant for redundant in redundants))
        unstrained += collect(force, [atom for atom in indeterminates(force) if atom.has(X)]).values()
    return bool(eliminate(unstrained, redundants).free)


def menabrea(state: State, deformation: Deformation) -> list[Line]:
    """The equations: the strain energy is stationary for each redundant."""
    work, redundants = state.work, state.released.redundants
    work.say(
        "menabrea", effects=deformation.effects, imposed=deformation.impositions, redundants=list(redundants)
    )
    equations = []
    for redundant in redundants:
        derivative = Slope(state, redundant)
        derivative.say("energy-derivatives", deformation.spots, force=redundant, detail=True)
        law, uses = work_of(deformation.spots, derivative, state)
        line = deformation.follow(
            Partial(Named("W"), redundant), law, uses, brief=len(redundants) > MOST_SHOWN
        )
        equations.append(Line(line.name, (*line.members, ZERO), Kind.EQUATION, line.uses, given=line.given))
        work.say(
            "menabrea-equation", equations[-1], integrals=law.has(sp.Integral), results_only=_is_long(law)
        )
    return equations


def fontviolant(state: State, deformation: Deformation, numbers: Iterator[int]) -> list[Line]:
    """The equations δ_i0 + Σ δ_ij X_j = 0."""
    work, released, spots = state.work, state.released, deformation.spots
    redundants = released.redundants
    work.say(
        "fontviolant", effects=deformation.effects, imposed=deformation.impositions, count=len(redundants)
    )
    zeros = [work.line(redundant, ZERO) for redundant in redundants]
    loaded = WithoutRedundants(state, zeros)
    figure = released_case(released, state.applied) if len(redundants) <= MOST_SHOWN and work.draws else None
    work.say("fontviolant-loads", *zeros, figure=figure)
    loaded.say("fontviolant-forces", spots, detail=True)
    units = [Derivative(state, redundant, next(numbers)) for redundant in redundants]
    for unit in units:
        drawn = released_case(released, Loads(), {unit.by: sp.S.One}) if figure else None
        work.say("fontviolant-unit", number=unit.number, force=unit.by, figure=drawn)
        unit.say("fontviolant-forces", spots, detail=True)
    return _system(work, units, loaded, deformation)


def _system(
    work: Work, units: Sequence[Derivative], loaded: WithoutRedundants, deformation: Deformation
) -> list[Line]:
    separator, short = "," * (units[-1].number > 9), len(units) > MOST_SHOWN
    coefficients: dict[tuple[int, int], Line] = {}
    long = short
    for i, unit in enumerate(units):
        for other in (*units[i:], loaded):
            law, uses = work_of(deformation.spots, unit, other, imposed=other is loaded)
            name = Named(f"delta_{unit.number}{separator}{other.number}", real=True)
            line = coefficients[unit.number, other.number] = deformation.follow(name, law, uses, brief=short)
            coefficients[other.number, unit.number] = line
            long |= _is_long(law)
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


def _is_long(law: sp.Expr) -> bool:
    return len(law.args) > _MOST_TERMS_SHOWN
