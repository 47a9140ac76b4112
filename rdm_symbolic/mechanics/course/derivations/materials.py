"""Hooke's law, its limit, and warming."""

from itertools import combinations

import sympy as sp

from rdm_symbolic.algebra.written import plain, product, total
from rdm_symbolic.mechanics.course.derivations.board import Board, along
from rdm_symbolic.mechanics.course.derivations.generic import positive, signed


def hooke_law(board: Board) -> None:
    first, second, young, poisson = positive("lambda mu E nu")
    strains, stresses = (
        signed(" ".join(f"{name}_{axis * 2}" for axis in "xyz")) for name in ("varepsilon", "sigma")
    )
    law = [
        board.line(stress, total(product(first, total(*strains)), 2 * second * strain))
        for stress, strain in zip(stresses, strains, strict=True)
    ]
    board.admit(
        "isotropy", law[0], board.line(signed("sigma_xy")[0], 2 * second * signed("varepsilon_xy")[0])
    )
    board.unseen(*law[1:])
    board.work.given = (1 - 2 * poisson,)
    narrowing = [board.case(strain, -poisson * strains[0]) for strain in strains[1:]]
    test = [
        board.equate(
            stress,
            wanted,
            *law,
            *narrowing,
            form=lambda e: product(along(first, second)(e / strains[0]), strains[0]),
        )
        for stress, wanted in zip(stresses, (young * strains[0], 0), strict=False)
    ]
    board.say("tensile-test", *test)
    moduli = board.solve(test, first, second)
    board.conclude("lame", *moduli, test=test)
    equations = [board.work.equation(line.name, board.value(line.members[-1], moduli)) for line in law]
    board.unseen(*equations)
    board.say("compliance", *board.solve(equations, *strains))


def yield_criteria(board: Board) -> None:
    principal, (mean, distortion, mises) = signed("sigma_1 sigma_2 sigma_3"), signed("p w_d sigma_VM")
    limit, shear = positive("sigma_e G")
    board.admit("tresca", board.line(signed("sigma_T")[0], total(principal[0], -principal[2])))

    average = board.line(mean, product(sp.Rational(1, 3), total(*principal)))
    law = product(1 / (4 * shear), total(*(total(stress, -mean) ** 2 for stress in principal)))
    gaps = total(*(total(a, -b) ** 2 for a, b in combinations(principal, 2)))
    weight = sp.cancel(board.value(law, [average], sp.expand) / plain(gaps))
    energy = board.line(distortion, law, product(weight, gaps), uses=[average])
    board.say("distortion", average, energy)

    tensile = [board.case(stress, value) for stress, value in zip(principal, (limit, 0, 0), strict=True)]
    reached = board.follow(signed("w_e")[0], distortion, energy, average, *tensile, brief=True)
    root = sp.sqrt(product(weight * limit**2 / reached.value, gaps), evaluate=False)
    equivalent = board.line(
        mises,
        product(limit, sp.sqrt(distortion / reached.name)),
        root,
        uses=[energy, average, board.case(reached.name, reached.value)],
    )
    board.admit("mises", reached, equivalent, boxed=[equivalent])


def thermoelasticity(board: Board) -> None:
    first, second, alpha = positive("lambda mu alpha")
    (warming,), strains = signed("DeltaT"), signed("varepsilon_xx varepsilon_yy varepsilon_zz")
    elastic = [
        board.line(signed(f"{strain.name}^e")[0], total(strain, -alpha * warming)) for strain in strains
    ]
    board.admit("expansion", *elastic)
    law = total(product(first, total(*(line.name for line in elastic))), 2 * second * elastic[0].name)

    def form(expr: sp.Expr) -> sp.Expr:
        return total(
            along(first, second)(expr.coeff(warming, 0)), along(warming)(expr.coeff(warming) * warming)
        )

    board.conclude(
        "thermal-stress", board.follow(signed("sigma_xx")[0], law, *elastic, form=form, brief=True)
    )
