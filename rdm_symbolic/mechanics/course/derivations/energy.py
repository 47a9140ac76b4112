"""The strain energy, and the theorems that follow from it."""

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.written import Partial, product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.course.derivations import pictures
from rdm_symbolic.mechanics.course.derivations.board import Board, along
from rdm_symbolic.mechanics.course.derivations.generic import positive, signed
from rdm_symbolic.mechanics.course.derivations.loadings import SIGMA, strain_of
from rdm_symbolic.mechanics.course.derivations.notation import (
    FORCE,
    M_Y,
    M_Z,
    STRAIN,
    E,
    L,
    N,
    recalled,
    stiffness,
)
from rdm_symbolic.mechanics.theory.equations import theory
from rdm_symbolic.model.structure import Freedom

F_1, F_2, U_1, U_2, W, DENSITY = signed("F_1 F_2 u_1 u_2 W w")
C_11, C_12, C_21, C_22, SHARE = positive("c_11 c_12 c_21 c_22 t")


def energy_theorem(board: Board) -> None:
    strain, stress, gap = signed("e s r")
    law = total(E * strain**2 / 2, stress**2 / (2 * E), -stress * strain)
    board.say("law-gap", board.follow(gap, law, form=sp.factor, brief=True))
    board.admit("energy-bounds")


def strain_energy(board: Board) -> None:
    force, displacement = signed("F u")
    board.admit("stored-work", board.follow(W, sp.Integral(force * displacement * SHARE, (SHARE, 0, 1))))
    section = board.any.section()
    stress = board.line(SIGMA, along(N, M_Z, M_Y)(recalled(theory().normal_stress)))
    board.unseen(stress)
    squares = along(*(name**2 for name in FORCE.values()))
    board.say(
        "normal-energy", board.follow(signed("w_sigma")[0], section(SIGMA**2 / (2 * E)), stress, form=squares)
    )
    strains = [strain_of(board, freedom) for freedom in Freedom]
    board.unseen(*strains)
    law = product(sp.S.Half, total(*(FORCE[f] * STRAIN[f] for f in Freedom)))
    board.conclude("energy-density", board.follow(DENSITY, law, *strains, form=squares, brief=True))
    board.say("whole-energy", board.line(W, sp.Integral(DENSITY, (X, 0, L))))


def reciprocity(board: Board) -> None:
    board.say("flexibilities", *_displacements(board, C_21), figure=pictures.two_forces())
    works = []
    for key, first, second, own, other, cross in (
        ("one-then-two", F_1, F_2, C_11, C_22, C_12),
        ("two-then-one", F_2, F_1, C_22, C_11, C_21),
    ):
        ramps = (
            sp.Integral(c * force**2 * SHARE, (SHARE, 0, 1)) for c, force in ((own, first), (other, second))
        )
        law = total(*ramps, first * cross * second)
        works.append(board.follow(signed(f"W_{cross.name[2:]}")[0], law, form=along(C_11, C_22, cross)))
        board.say(key, works[-1])
    same = board.equate(total(works[0].name, -works[1].name), 0, *works)
    (symmetry,) = board.solve([same], C_21)
    board.admit("path-free", same)
    board.conclude("maxwell-betti", symmetry)


def castigliano(board: Board) -> None:
    displacements, energy = _energy(board)
    board.say("quadratic-energy", *displacements, energy)
    slopes = [
        board.line(
            Partial(W, force),
            Partial(energy.members[-1], force),
            board.value(Partial(W, force), [energy], along(F_1, F_2)),
            line.name,
            uses=[line],
        )
        for force, line in zip((F_1, F_2), displacements, strict=True)
    ]
    board.conclude("castigliano", *slopes)
    board.admit("castigliano-general")


def menabrea(board: Board) -> None:
    displacements, energy = _energy(board)
    board.unseen(*displacements)
    board.say("redundant", energy)
    still = board.equate(Partial(W, F_2), 0, energy, form=along(F_1, F_2))
    board.say("menabrea", still, *board.solve([still], F_2), boxed=[still])
    curvature = Partial(W, F_2, F_2)
    board.say("least-work", board.follow(curvature, curvature, energy, brief=True))


def fontviolant(board: Board) -> None:
    real, unit, dummy, sought = signed("M m Q delta")
    moment = board.line(M_Z, total(real, dummy * unit))
    density = board.follow(
        DENSITY, M_Z**2 / (2 * stiffness(Freedom.THETA)), moment, form=sp.factor, brief=True
    )
    board.say("dummy-force", moment, density)
    law = Partial(DENSITY, dummy)
    slope = board.follow(law, law, density, form=sp.factor, brief=True)
    board.say("dummy-slope", slope)
    integrand = board.work.tidy(slope.value.xreplace({dummy: sp.S.Zero}))
    members = (sp.Integral(function, (X, 0, L)) for function in (slope.members[-1], integrand))
    board.conclude("fontviolant", board.line(sought, *members, uses=[board.case(dummy, 0)]))
    board.admit("fontviolant-general")


def _displacements(board: Board, cross: sp.Expr) -> list[Line]:
    return [board.line(U_1, total(C_11 * F_1, C_12 * F_2)), board.line(U_2, total(cross * F_1, C_22 * F_2))]


def _energy(board: Board) -> tuple[list[Line], Line]:
    displacements = _displacements(board, C_12)
    law = product(sp.S.Half, total(F_1 * U_1, F_2 * U_2))
    return displacements, board.follow(W, law, *displacements, form=along(C_11, C_12, C_22), brief=True)
