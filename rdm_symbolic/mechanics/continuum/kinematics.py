"""What follows from a displacement: its gradient, the strains, the rotation, its divergence and its Laplacian."""

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.written import Partial, product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.continuum.basis import Basis
from rdm_symbolic.mechanics.continuum.board import GENERAL, HALF, SKEW, VECTOR, Board, Tensor, minus
from rdm_symbolic.model.continuum import SYMMETRIC


def gradient(board: Board, basis: Basis, u: Tensor) -> Tensor:
    found = board.tensor("H", GENERAL, lambda i, j: basis.slopes(u, [(1, (i,), j)]))
    return board.show(
        "continuum-gradient", found, fixed=basis.is_fixed, law=Partial(Named("u_i"), Named("x_j"))
    )


def small_strain(board: Board, h: Tensor) -> Tensor:
    def law(i: int, j: int) -> sp.Expr:
        return h(i, i) if i == j else product(HALF, total(h(i, j), h(j, i)))

    return board.show("continuum-small-strain", board.tensor("varepsilon", SYMMETRIC, law))


def rotation(board: Board, h: Tensor) -> Tensor:
    found = board.tensor("omega", SKEW, lambda i, j: product(HALF, minus(h(i, j), h(j, i))), "rad")
    return board.show("continuum-rotation", found)


def deformation_gradient(board: Board, h: Tensor) -> Tensor:
    found = board.tensor("F", GENERAL, lambda i, j: total(sp.Integer(i == j), h(i, j)))
    return board.show("continuum-transformation", found)


def green_strain(board: Board, h: Tensor) -> Tensor:
    def law(i: int, j: int) -> sp.Expr:
        linear = h(i, i) if i == j else product(HALF, total(h(i, j), h(j, i)))
        return total(linear, product(HALF, total(*(h(k, i) * h(k, j) for k in range(3)))))

    found = board.tensor("E", SYMMETRIC, law)
    return board.show("continuum-green", found, rigid=not any(found.matrix) and any(h.matrix))


def divergence(board: Board, tensor: Tensor) -> Line:
    """From the gradient, or from the small strain, which has the same trace."""
    line = board.derive(Named("div vec:u", real=True), total(*(tensor(i, i) for i in range(3))))
    board.work.say("continuum-divergence", line, of=tensor.whole.name)
    return line


def laplacian(board: Board, basis: Basis, h: Tensor) -> Tensor:
    lines = {
        index: board.derive(Named(f"(Delta vec:u)_{axis}", real=True), basis.divergence(h, *index), "m^-1")
        for index, axis in zip(VECTOR, board.subject.axes, strict=True)
    }
    return board.show("continuum-laplacian", board.assembled("u", lines, "m^-1", Named("Delta vec:u")))
