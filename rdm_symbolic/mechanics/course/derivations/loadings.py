"""Tension, torsion and bending, each from the equations of the beam."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, X
from rdm_symbolic.algebra.written import Partial, product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.course.derivations import pictures
from rdm_symbolic.mechanics.course.derivations.board import Board, along
from rdm_symbolic.mechanics.course.derivations.generic import Region, Y, Z, positive, signed
from rdm_symbolic.mechanics.course.derivations.notation import (
    FORCE,
    I_Z,
    LOAD,
    M_Y,
    M_Z,
    STRAIN,
    T_Y,
    E,
    G,
    J,
    L,
    N,
    bending_stress,
    recalled,
    stiffness,
)
from rdm_symbolic.mechanics.theory.equations import theory
from rdm_symbolic.model.structure import Freedom

SIGMA, TAU = signed("sigma tau")


def strain_of(board: Board, freedom: Freedom) -> Line:
    """The constitutive law, read backwards."""
    return board.line(STRAIN[freedom], FORCE[freedom] / stiffness(freedom))


def tension(board: Board) -> None:
    strain = strain_of(board, Freedom.U)
    board.say("tension-strain", strain)
    board.conclude("tension-stress", board.follow(SIGMA, E * strain.name, strain))
    board.conclude(
        "elongation", board.follow(signed("DeltaL")[0], sp.Integral(strain.name, (X, 0, L)), strain)
    )


def torsion(board: Board) -> None:
    rho, outer, inner = positive("rho D d")
    twist = strain_of(board, Freedom.THETA_X)
    board.say("torsion-rate", twist)
    stress = board.follow(TAU, G * twist.name * rho, twist)
    board.conclude("torsion-stress", stress, figure=pictures.twisted_disc())
    polar = board.follow(
        J, sp.Integral(2 * sp.pi * rho**3, (rho, inner / 2, outer / 2)), form=sp.factor_terms
    )
    board.say("polar-moment", polar)
    rim = [board.case(rho, outer / 2), board.case(inner, 0)]
    board.say("torsion-peak", board.follow(signed("tau_max")[0], TAU, stress, polar, *rim, brief=True))
    board.conclude(
        "twist", board.follow(signed("Deltatheta_x")[0], sp.Integral(twist.name, (X, 0, L)), twist)
    )


def navier(board: Board) -> None:
    stretch, about_y, about_z = strains = [
        strain_of(board, f) for f in (Freedom.U, Freedom.THETA_Y, Freedom.THETA)
    ]
    board.say("navier-strains", *strains)
    law = product(E, total(stretch.name, Z * about_y.name, -Y * about_z.name))
    stress = board.follow(SIGMA, law, *strains, form=along(N, M_Z, M_Y), brief=True)
    board.conclude("navier", stress, figure=pictures.linear_stress())
    neutral = board.equate(SIGMA, 0, stress, board.case(M_Y, 0), form=along(N, M_Z))
    board.say("neutral-axis", neutral, *board.solve([neutral], Y))


def jourawski(board: Board) -> None:
    (level,), (b, h, area, moment) = signed("y_0"), positive("b h A Q")
    board.any.functions("M_z", X)
    part = board.any.region(Region(sp.Symbol("A"), {ONE: area, Y: moment}, ((Y, level, h / 2),), b))
    stress = board.line(SIGMA, bending_stress())
    board.unseen(stress)
    pull = board.follow(signed("N_A")[0], part(SIGMA), stress)
    board.say("jourawski-part", board.line(moment, part(Y)), pull, figure=pictures.cut_slice())
    balance = board.equate(TAU * b, Partial(pull.name, X), pull)
    board.admit("jourawski-balance", balance)
    slope = board.line(board.any.primed(M_Z), recalled(theory().force_gradient[Freedom.THETA]))
    balance = board.equate(*balance.members, slope)
    (shear,) = board.solve([balance], TAU)
    board.say("jourawski", slope, balance, shear, boxed=[shear])

    sizes = [
        board.follow(moment, sp.Integral(b * Y, (Y, level, h / 2)), form=sp.factor_terms),
        board.follow(I_Z, sp.Integral(b * Y**2, (Y, -h / 2, h / 2))),
    ]
    parabola = board.follow(
        TAU, TAU, shear, *sizes, form=lambda e: sp.factor_terms(sp.together(e)), brief=True
    )
    peak = board.follow(signed("tau_max")[0], TAU, parabola, board.case(level, 0), brief=True)
    board.say("jourawski-rectangle", *sizes, parabola, peak)


def elastic_line(board: Board) -> None:
    (v,), (theta,) = board.any.functions("v", X, degree=5), signed("theta_z")
    board.any.primed(v)
    slide = board.line(STRAIN[Freedom.V], recalled(theory().strain[Freedom.V]))
    board.unseen(slide)
    no_slide = board.equate(slide.name, 0, slide)
    (rotation,) = board.solve([no_slide], theta)
    board.admit("no-shear", no_slide, rotation)
    moment = board.follow(M_Z, product(stiffness(Freedom.THETA), Partial(theta, X)), rotation, brief=True)
    board.conclude("elastic-line", moment)
    signs = [
        recalled(theory().force_gradient[f]).coeff(name)
        for f, name in ((Freedom.THETA, T_Y), (Freedom.V, LOAD[Freedom.V]))
    ]
    shear = board.follow(T_Y, product(signs[0], Partial(M_Z, X)), moment, brief=True)
    load = board.follow(LOAD[Freedom.V], product(signs[1], Partial(T_Y, X)), shear, brief=True)
    board.say("fourth-order", shear, load)
    board.say("end-conditions")
