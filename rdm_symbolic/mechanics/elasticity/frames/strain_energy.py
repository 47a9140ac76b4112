"""The strain energy of a frame, effect by effect."""

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.written import total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.energy.deformation import energy_of
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver

_SUBSCRIPTS = {"bending": "f", "shear": "T", "axial": "N", "torsion": "t", "springs": "r"}


def strain_energy(solver: FrameSolver, effect: str | None, method: str | None) -> Line:
    """The share of one effect, or with None their sum."""
    return solver.state.cached(("energy", effect), lambda: _derived(solver, effect, method))


def _derived(solver: FrameSolver, effect: str | None, method: str | None) -> Line:
    real = solver.settled(None if solver.is_begun else method)
    deformation = solver.deformation
    deformation.write(real)

    def share(of: str | None) -> tuple[sp.Expr, list[Line]]:
        return energy_of((term for term in deformation.terms if term.effect == of), real)

    effects = [name for name in deformation.effects if share(name)[0] != 0]
    if effect is None and len(effects) == 1:
        return strain_energy(solver, effects[0], method)
    name = Named("W" if effect is None or effects == [effect] else f"W_{_SUBSCRIPTS[effect]}", real=True)
    if effect is None and effects:
        shares = [strain_energy(solver, one, method) for one in effects]
        line = deformation.follow(name, total(*(one.name for one in shares)), shares, brief=True)
    else:
        law, uses = share(effect)
        line = deformation.follow(name, law, [*uses, *solver.vanished])
    solver.work.say(
        "strain-energy",
        line,
        which=effect,
        several=len(effects) > 1,
        counted=effect in deformation.effects,
        results_only=len(line.uses) > 12,
    )
    return line
