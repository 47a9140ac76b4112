"""Singularity functions, the moment-area theorems, and the beam of strong curvature."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, X
from rdm_symbolic.algebra.written import Between, Partial, product, times, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Table
from rdm_symbolic.mechanics.course.derivations import pictures
from rdm_symbolic.mechanics.course.derivations.board import Board
from rdm_symbolic.mechanics.course.derivations.generic import Region, positive, signed
from rdm_symbolic.mechanics.course.derivations.loadings import SIGMA
from rdm_symbolic.mechanics.course.derivations.notation import LOAD, M_Z, T_Y, E, N, S, recalled, stiffness
from rdm_symbolic.mechanics.elasticity.elastic_line import brackets
from rdm_symbolic.mechanics.theory.equations import theory
from rdm_symbolic.model.structure import Freedom


def singularity_functions(board: Board) -> None:
    """Each usual load, with the shear force and the moment that follow from local equilibrium."""
    work, (a, couple, force, level, slope) = board.work, positive("a C F q_0 k")
    rows = []
    for size, power in ((-couple, -2), (force, -1), (level, 0), (slope, 1)):
        terms = [brackets.Term(size, a, power)]
        row = [work.line(Of("q_y"), brackets.written(terms, work))]
        for name, freedom, cause in (("T_y", Freedom.V, LOAD[Freedom.V]), ("M_z", Freedom.THETA, T_Y)):
            sign = recalled(theory().force_gradient[freedom]).coeff(cause)
            terms = brackets.integrated(brackets.multiplied(terms, sign), work)
            value, law = brackets.written(terms, work), (sign * row[-1].name,)
            row.append(work.line(Of(name), value, kind=Kind.INTEGRAL, uses=row[-1:], law=law))
        board.unseen(*row)
        rows.append(tuple(line.members[-1] for line in row))
    board.say("brackets", table=Table((LOAD[Freedom.V], T_Y, M_Z), tuple(rows)))
    board.say("brackets-end")


def moment_areas(board: Board) -> None:
    (v,), (start, end) = board.any.functions("v", X, degree=4), signed("x_A x_B")
    slope, bend = board.any.primed(v), board.any.primed(v, 2)
    moment = board.line(M_Z, stiffness(Freedom.THETA) * bend)
    board.unseen(moment)
    curvature = bend * M_Z / moment.value

    def integral(function: sp.Expr) -> sp.Expr:
        return sp.Integral(function, (X, start, end))

    turn = total(*signed("theta_B"), -signed("theta_A")[0])
    members = Between(slope, X, start, end), integral(bend), integral(curvature)
    board.conclude("first-area", board.line(turn, *members, uses=[moment]))
    height = board.line(signed("f")[0], total(v, times(total(end, -X), slope)))
    rate = board.follow(
        signed("g")[0],
        Partial(height.name, X),
        height,
        form=lambda e: times(e.coeff(bend), bend),
        brief=True,
    )
    board.say("tangent", height, rate, figure=pictures.tangent_deviation())
    weighted = times(board.work.tidy(sp.expand(rate.value).coeff(bend)), curvature)
    members = Between(height.name, X, start, end), integral(rate.name), integral(weighted)
    board.conclude("second-area", board.line(signed("Delta_BA")[0], *members, uses=[moment, height, rate]))


def curved_beam(board: Board) -> None:
    r, neutral, central, inverse, a, b, h = positive("r R_O R_G A a b h")
    (opening,) = signed("omega")
    moments = {ONE: S, r: central * S, 1 / r: inverse}
    section = board.any.region(Region(sp.Symbol("S"), moments, ((r, a, a + h),), b))
    stress = board.line(SIGMA, product(E * opening / r, total(r, -neutral)))
    board.admit("curved-strain", stress, figure=pictures.curved_slice())
    force = board.follow(N, section(SIGMA), stress)
    board.say("curved-force", board.line(inverse, section(1 / r)), force)
    no_force = board.equate(N, 0, force)
    (radius,) = board.solve([no_force], neutral)
    board.say("curved-neutral", no_force, radius, boxed=[radius])
    by_radius = {inverse: inverse * radius.value / neutral}
    board.work.given = (central - neutral,)
    moment = board.follow(
        M_Z,
        section(product(SIGMA, total(r, -central))),
        stress,
        form=lambda expr: board.work.tidy(expr.xreplace(by_radius)),
        brief=True,
        knowing=[radius],
    )
    board.say("curved-moment", moment, radius=radius)
    law = board.work.equation(M_Z, moment.members[-1])
    board.unseen(law)
    (rate,) = board.solve([law], opening)
    winkler = board.follow(
        SIGMA,
        SIGMA,
        stress,
        rate,
        form=lambda e: product(board.work.tidy(e / (r - neutral)), total(r, -neutral)),
        brief=True,
    )
    board.say("winkler", rate, winkler, boxed=[winkler])
    board.say("curved-remark")
