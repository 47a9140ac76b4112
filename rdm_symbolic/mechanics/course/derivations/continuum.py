"""Strains, equilibrium, Mohr's circles and Hooke's law in a continuum."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.written import Partial, product, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.steps import Kind
from rdm_symbolic.mechanics.course.derivations import pictures
from rdm_symbolic.mechanics.course.derivations.board import Board
from rdm_symbolic.mechanics.course.derivations.generic import Y, Z, positive, signed

AXES = (X, Y, Z)


def small_strains(board: Board) -> None:
    motion, (scale,) = board.any.functions("u_x u_y u_z", *AXES), positive("t")

    def green(i: int, j: int, size: sp.Expr) -> sp.Expr:
        def stretch(k: int, along: int) -> sp.Expr:
            return total(sp.S(int(k == along)), product(size, Partial(motion[k], AXES[along])))

        return product(
            sp.S.Half, total(*(product(stretch(k, i), stretch(k, j)) for k in range(3)), -sp.S(int(i == j)))
        )

    pairs = {"xx": (0, 0), "xy": (0, 1)}
    board.say(
        "green", *(board.follow(signed(f"E_{name}")[0], green(*pair, ONE)) for name, pair in pairs.items())
    )
    linear = []
    for name, pair in pairs.items():
        ratio = product(1 / scale, green(*pair, scale))
        value = board.any.named(sp.expand(board.any.worked_out(ratio)).xreplace({scale: ZERO}))
        label = Abridged(ratio, signed(f"varepsilon_{name}")[0])
        linear.append(board.line(label, value, kind=Kind.LIMIT, law=(scale,)))
    board.conclude("small-strains", *linear)


def compatibility(board: Board) -> None:
    u, v = board.any.functions("u_x u_y", X, Y, degree=4)
    values = Partial(u, X), Partial(v, Y), product(sp.S.Half, total(Partial(u, Y), Partial(v, X)))
    names = xx, yy, xy = signed("varepsilon_xx varepsilon_yy varepsilon_xy")
    strains = [board.line(name, value) for name, value in zip(names, values, strict=True)]
    board.say("plane-strains", *strains)
    terms = Partial(xx, Y, Y), Partial(yy, X, X), product(2, Partial(xy, X, Y))
    board.say("third-derivatives", *(board.follow(term, term, *strains, brief=True) for term in terms))
    left = total(*terms[:2])
    board.conclude("compatibility", board.line(left, left, terms[2], uses=strains))
    board.admit("compatibility-general")


def local_equilibrium(board: Board) -> None:
    stresses = board.any.functions("sigma_xx sigma_xy sigma_xz", *AXES)
    (speed,), (power, flux, force) = board.any.functions("w", *AXES), signed("p d f_x")
    board.admit("continuum-power")
    pairs = list(zip(stresses, AXES, strict=True))
    terms = [
        board.line(power, total(*(product(stress, Partial(speed, axis)) for stress, axis in pairs))),
        board.line(flux, total(*(Partial(stress * speed, axis) for stress, axis in pairs))),
    ]
    board.say("one-direction", *terms)
    law = total(flux, -power)
    divergence = board.any.named(sp.cancel(board.any.worked_out(board.work.resolve(law, terms) / speed)))
    board.say("continuum-by-parts", board.line(law, law, product(speed, divergence), uses=terms))
    board.conclude("continuum-equilibrium", board.work.equation(total(divergence, force), ZERO))
    board.say("traction")


def mohr_circles(board: Board) -> None:
    principal, squares = signed("sigma_1 sigma_2 sigma_3"), signed("n_1^2 n_2^2 n_3^2")
    normal, shear = signed("sigma_n tau")
    pairs = list(zip(principal, squares, strict=True))
    equations = [
        board.work.equation(total(*(product(stress**power, square) for stress, square in pairs)), other)
        for power, other in enumerate((ONE, normal, total(normal**2, shear**2)))
    ]
    board.say("facet", *equations)
    found = board.solve(equations, *squares)
    shown = []
    for line in found:
        above, below = sp.fraction(sp.cancel(line.value))
        sign = above.coeff(shear, 2)
        value = product(
            total(shear**2, sp.factor(sp.expand(above / sign - shear**2))), 1 / sp.factor(below / sign)
        )
        shown.append(board.work.line(line.name, value, kind=Kind.SOLUTION, uses=equations))
    board.say("facet-normal", *shown, equations=equations)
    # The numerator of n_2² is a quadratic in the normal stress: its square is completed.
    gap = sp.expand(sp.numer(sp.cancel(found[1].value)))
    gap = sp.expand(gap / gap.coeff(shear, 2))
    centre = board.line(signed("c")[0], sp.factor(-gap.coeff(normal, 1) / 2))
    (size,) = (
        base for base, _ in sp.factor_list(centre.value**2 - gap.xreplace({normal: ZERO, shear: ZERO}))[1]
    )
    radius = board.line(signed("R")[0], product(sp.S.Half, size))
    circle = total(total(normal, -centre.name) ** 2, shear**2, -(radius.name**2))
    product_form = total(shear**2, sp.factor(gap - shear**2))
    board.say(
        "great-circle", centre, radius, board.line(product_form, product_form, circle, uses=[centre, radius])
    )
    peak = board.line(signed("tau_max")[0], radius.name, radius.members[-1], uses=[radius])
    board.conclude("three-circles", peak, figure=pictures.three_circles())
