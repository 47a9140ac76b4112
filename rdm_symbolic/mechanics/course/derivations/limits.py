"""Where the linear theory ends: buckling, and the yielding of a section."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.written import Partial, plain, product, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.course.derivations import pictures
from rdm_symbolic.mechanics.course.derivations.board import Board, along
from rdm_symbolic.mechanics.course.derivations.generic import Y, positive, signed
from rdm_symbolic.mechanics.course.derivations.notation import I_Z, M_T, M_Z, L, S, stiffness
from rdm_symbolic.model.structure import Freedom

P, C_1, C_2, C_3, C_4 = signed("P c_1 c_2 c_3 c_4")
(WAVE,) = positive("n")
RIGIDITY = stiffness(Freedom.THETA)


def buckling_equation(board: Board) -> None:
    (v,), (couple, reaction, rest) = board.any.functions("v", X, degree=5), signed("M_0 R r")
    moment = board.line(M_Z, total(couple, reaction * X, -P * v))
    board.admit("deformed-equilibrium", moment, figure=pictures.bent_column())
    bend = board.any.primed(v, 2)
    balance = board.equate(RIGIDITY * bend, M_Z, moment, form=along(couple, reaction, v))
    board.say("bent-line", balance)
    twice = board.value(Partial(total(RIGIDITY * bend, -M_Z), X, X), [moment], along(RIGIDITY, P))
    board.conclude("buckling-equation", board.work.equation(twice, ZERO))

    shape = board.line(signed("f")[0], total(C_1, C_2 * X, C_3 * sp.sin(WAVE * X), C_4 * sp.cos(WAVE * X)))
    bent = board.follow(signed("g")[0], Partial(shape.name, X, X), shape, form=sp.factor, brief=True)
    slopes = {board.any.primed(v, 4): Partial(bent.name, X, X), bend: bent.name}
    law = total(*(product(sp.expand(plain(twice)).coeff(name), slope) for name, slope in slopes.items()))
    residual = board.follow(rest, law, bent, form=sp.factor, brief=True)
    board.say("buckled-shape", shape, bent, residual)
    (factor,) = (part for part in sp.Mul.make_args(residual.value) if part.has(P))
    root = sp.sqrt(-factor.coeff(WAVE, 0) / factor.coeff(WAVE, 2), evaluate=False)
    board.conclude("pulsation", board.line(WAVE, root, kind=Kind.ROOT, law=(residual.members[-1],)))


def euler_load(board: Board) -> None:
    _pinned_column(board)


def _pinned_column(board: Board) -> Line:
    work, (order,) = board.work, positive("k")
    shape = work.line(Of("v"), total(C_3 * sp.sin(WAVE * X), C_4 * sp.cos(WAVE * X)))
    board.say("pinned-shape", shape)
    foot = work.equate(Of("v", ZERO), ZERO, [shape])
    (cosine,) = work.solve([foot], [C_4])
    head = board.equate(Of("v", L), 0, shape, board.case(C_4, cosine.value))
    board.say("pinned-ends", foot, head)
    pulsation = board.line(
        WAVE, order * sp.pi / L, kind=Kind.ROOT, law=(head.members[0],), uses=[board.case(order, 3)]
    )
    loads = board.follow(signed("P_k")[0], RIGIDITY * WAVE**2, pulsation, brief=True)
    board.say("bifurcation", pulsation, loads)
    first = board.follow(signed("P_cr")[0], loads.name, loads, board.case(order, 1), brief=True)
    board.conclude("euler-load", first)
    return first


def effective_length(board: Board) -> None:
    factor, slenderness, radius = positive("K lambda r")
    euler = _pinned_column(Board(board.work.problem))
    general = board.line(euler.name, euler.value.xreplace({L: factor * L}))
    board.say("effective-length", general)
    names = [board.case(I_Z, S * radius**2), board.case(L, slenderness * radius / factor)]
    board.conclude(
        "slenderness", board.follow(signed("sigma_cr")[0], general.name / S, general, *names, brief=True)
    )
    board.say("euler-limit")


def plastic_material(board: Board) -> None:
    limit, young = positive("sigma_e E")
    (strain,) = signed("varepsilon_e")
    reached = board.work.equation(young * strain, limit)
    board.unseen(reached)
    board.admit("perfect-plasticity", *board.solve([reached], strain), figure=pictures.tensile_curve())


def plastic_torque(board: Board) -> None:
    limit, rho, core, radius = positive("tau_e rho e R")
    ring = 2 * sp.pi * rho**2
    law = total(
        sp.Integral(ring * limit * rho / core, (rho, 0, core)), sp.Integral(ring * limit, (rho, core, radius))
    )
    _yielding(board, "torque", M_T, law, core, radius, signed("M_te M_tL"))


def plastic_moment(board: Board) -> None:
    limit, core, b, h = positive("sigma_e e b h")
    strip = 2 * b * Y
    law = total(
        sp.Integral(strip * limit * Y / core, (Y, 0, core)), sp.Integral(strip * limit, (Y, core, h / 2))
    )
    board.say("yield-spreads", figure=pictures.yielding())
    _yielding(board, "moment", M_Z, law, core, h / 2, signed("M_e M_L"))
    board.admit("plastic-hinge")


def _yielding(
    board: Board, key: str, name: sp.Expr, law: sp.Expr, core: sp.Expr, edge: sp.Expr, limits: list[sp.Expr]
) -> None:
    """The elastic core shrinks from the whole section to nothing."""
    with board.work.assuming(edge - core):
        partly = board.follow(name, law)
    board.say(f"core-{key}", partly)
    bounds = [
        board.follow(limit, name, partly, board.case(core, size), brief=True)
        for limit, size in zip(limits, (edge, ZERO), strict=True)
    ]
    board.conclude(f"limit-{key}", *bounds)
    ratio = limits[1] / limits[0]
    board.say(f"reserve-{key}", board.follow(ratio, ratio, *bounds, brief=True))
