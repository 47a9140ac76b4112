"""From plane sections to the equilibrium and the constitutive law of a straight beam."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.written import Partial, plain, product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.course.derivations import pictures
from rdm_symbolic.mechanics.course.derivations.board import Board, along
from rdm_symbolic.mechanics.course.derivations.generic import Y, Z, signed
from rdm_symbolic.mechanics.course.derivations.notation import (
    FORCE,
    FORCES,
    LOAD,
    MOTION,
    MOTIONS,
    STRAIN,
    E,
    G,
    recalled,
)
from rdm_symbolic.mechanics.theory import equations as derived
from rdm_symbolic.model.structure import Freedom

_AT_A_POINT = signed("varepsilon_xx gamma_xy gamma_xz")
_STRESSES = "sigma_xx sigma_xy sigma_xz"
_IN_ORDER = along(*STRAIN.values())


def plane_sections(board: Board) -> None:
    board.any.functions(MOTIONS, X)
    field = [
        board.line(name, total(*terms)) for name, terms in zip(signed("U_x U_y U_z"), _rigid(), strict=True)
    ]
    board.admit("bernoulli", *field, figure=pictures.plane_section())
    across, *others = (line.name for line in field)
    laws = [
        Partial(across, X),
        *(total(Partial(u, X), Partial(across, q)) for u, q in zip(others, (Y, Z), strict=True)),
    ]
    form = along(*(board.any.primed(name) for name in MOTION.values()))
    strains = [
        board.follow(name, law, *field, form=form, brief=True)
        for name, law in zip(_AT_A_POINT, laws, strict=True)
    ]
    board.say("point-strains", *strains, field=field)

    stretch, slide_y, slide_z = _AT_A_POINT
    centroid = [board.case(Y, 0), board.case(Z, 0)]
    on_axis = [
        board.follow(STRAIN[f], strain, *strains, *centroid, brief=True)
        for f, strain in zip(Freedom, _AT_A_POINT, strict=False)
    ]
    board.conclude("axis-strains", *on_axis)
    slopes = {
        Freedom.THETA_X: product(sp.S.Half, total(Partial(slide_z, Y), -Partial(slide_y, Z))),
        Freedom.THETA_Y: Partial(stretch, Z),
        Freedom.THETA: -Partial(stretch, Y),
    }
    curvatures = [board.follow(STRAIN[f], law, *strains, brief=True) for f, law in slopes.items()]
    board.conclude("curvatures", *curvatures)
    gathered = [
        board.line(strain.name, strain.members[-1], form, uses=[*on_axis, *curvatures])
        for strain, form in zip(strains, _strains_at_a_point(), strict=True)
    ]
    board.say("six-strains", *gathered, figure=pictures.elementary_strains())


def virtual_power(board: Board) -> None:
    section, stresses = board.any.section(), board.any.functions(_STRESSES, Y, Z, degree=1)
    strains = _recall_strains(board)
    law = total(*(product(stress, strain) for stress, strain in zip(stresses, _AT_A_POINT, strict=True)))
    power = board.follow(signed("p")[0], law, *strains, form=_IN_ORDER, brief=True)
    board.admit("virtual-power")
    board.say("stress-power", *strains, power)
    forces = [
        board.line(FORCE[f], section(slope), section(board.value(slope, [power])), uses=[power])
        for f in Freedom
        for slope in [Partial(power.name, STRAIN[f])]
    ]
    board.conclude("generalized-stresses", *forces)

    board.any.functions(f"{MOTIONS} {FORCES}", X)
    slopes = [board.any.primed(name) for name in FORCE.values()]
    for name in MOTION.values():
        board.any.primed(name)
    generalized = [board.line(STRAIN[f], recalled(derived.theory().strain[f])) for f in Freedom]
    inner, outer, ends, rest = signed("p_int p_ext f r")
    loaded = [f for f in Freedom if recalled(derived.LOAD[f]) != 0]
    powers = [
        board.line(inner, total(*(FORCE[f] * STRAIN[f] for f in Freedom))),
        board.line(outer, total(*(LOAD[f] * MOTION[f] for f in loaded))),
        board.line(ends, total(*(FORCE[f] * MOTION[f] for f in Freedom))),
    ]
    board.say("powers", *generalized, *powers)
    law = total(outer, -inner, Partial(ends, X))
    balance = board.follow(rest, law, *generalized, *powers, form=along(*MOTION.values()), brief=True)
    board.say("by-parts", balance)
    equations = [board.work.equation(sp.expand(balance.value).coeff(name), ZERO) for name in MOTION.values()]
    board.unseen(*equations)
    board.conclude(
        "beam-equilibrium", *board.solve(equations, *slopes), balance=balance, figure=pictures.slice_of_beam()
    )


def constitutive_law(board: Board) -> None:
    section, strains = board.any.section(), _recall_strains(board)
    board.unseen(*strains)
    stresses = [
        board.line(name, modulus * strain.name, product(modulus, strain.members[-1]), uses=[strain])
        for name, modulus, strain in zip(signed(_STRESSES), (E, G, G), strains, strict=True)
    ]
    board.admit("beam-stresses", *stresses)
    names = dict(zip(derived.STRESS, signed(_STRESSES), strict=True))
    forces = [
        board.follow(
            FORCE[f], section(recalled(derived.theory().stress_density[f].xreplace(names))), *stresses
        )
        for f in Freedom
    ]
    board.conclude("constitutive-law", *forces, stresses=stresses)
    board.admit("warping")


def _rigid() -> list[list[sp.Expr]]:
    """The terms of each component of u + θ ∧ GM."""
    motions = list(MOTION.values())
    turn = sp.Matrix(motions[3:]).cross(sp.Matrix([0, Y, Z]))
    return [[motions[axis], *sp.ordered(sp.Add.make_args(turn[axis]))] for axis in range(3)]


def _strains_at_a_point() -> list[sp.Expr]:
    """Each is conjugate to a stress, so it is read from the densities of the generalized stresses."""
    power = sum(derived.theory().stress_density[f] * STRAIN[f] for f in Freedom)
    return [_IN_ORDER(recalled(plain(power).diff(stress))) for stress in derived.STRESS]


def _recall_strains(board: Board) -> list[Line]:
    return [board.line(name, value) for name, value in zip(_AT_A_POINT, _strains_at_a_point(), strict=True)]
