"""The differential operators in three systems of coordinates, from the position of a point alone.

They are computed in the local basis, from how it turns. The re-check takes the other road: it differentiates the
Cartesian components numerically.
"""

from collections.abc import Callable, Sequence
from itertools import product as tuples

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Named, X
from rdm_symbolic.algebra.written import Partial, Product, Sum, product, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.steps import Line, Table
from rdm_symbolic.mechanics.course.derivations.board import Board
from rdm_symbolic.mechanics.course.derivations.generic import Y, Z, signed

Tensor = dict[tuple[int, ...], sp.Expr]
Gradient = Callable[[Tensor], Tensor]
R, THETA, PHI = signed("r theta varphi")
_THREE = range(3)


def cartesian_operators(board: Board) -> None:
    _operators(board, "cartesian", (X, Y, Z), [X, Y, Z])


def cylindrical_operators(board: Board) -> None:
    _operators(board, "cylindrical", (R, THETA, Z), [R * sp.cos(THETA), R * sp.sin(THETA), Z])


def spherical_operators(board: Board) -> None:
    ring = R * sp.sin(THETA)
    _operators(
        board, "spherical", (R, THETA, PHI), [ring * sp.cos(PHI), ring * sp.sin(PHI), R * sp.cos(THETA)]
    )


class _Basis:
    """The local basis of a system of coordinates, and how it turns from point to point."""

    def __init__(self, coordinates: Sequence[sp.Expr], position: sp.ImmutableMatrix) -> None:
        self.coordinates = coordinates
        tangents = [position.diff(q) for q in coordinates]
        self.lengths = [
            sp.powdenest(sp.sqrt(self._reduced(t.dot(t))), force=True).replace(sp.Abs, sp.Id)
            for t in tangents
        ]
        self.vectors = [tangent / length for tangent, length in zip(tangents, self.lengths, strict=True)]
        self.turning = {
            (i, k, m): self._reduced(self.vectors[i].diff(coordinates[k]).dot(self.vectors[m]))
            for i, k, m in tuples(_THREE, repeat=3)
        }

    def _reduced(self, expr: sp.Expr) -> sp.Expr:
        for angle in (PHI, THETA):
            expr = sp.expand(sp.expand(expr).subs(sp.cos(angle) ** 2, 1 - sp.sin(angle) ** 2))
        return expr

    def gradient(self, tensor: Tensor) -> Tensor:
        """In the local basis; the last index is that of the derivative."""
        return {
            (*index, k): (
                value.diff(q)
                + sum(
                    tensor[(*index[:slot], m, *index[slot + 1 :])] * self.turning[m, k, onto]
                    for slot, onto in enumerate(index)
                    for m in _THREE
                )
            )
            / self.lengths[k]
            for index, value in tensor.items()
            for k, q in enumerate(self.coordinates)
        }

    def fixed_gradient(self, tensor: Tensor) -> Tensor:
        """Of Cartesian components, left for the re-check to work out."""
        return {
            (*index, axis): total(
                *(
                    Product(self.vectors[k][axis] / self.lengths[k], Partial(value, q))
                    for k, q in enumerate(self.coordinates)
                    if self.vectors[k][axis] != 0
                )
            )
            for index, value in tensor.items()
            for axis in _THREE
        }

    def changed(self, tensor: Tensor, to_local: bool) -> Tensor:
        def weight(new: tuple[int, ...], old: tuple[int, ...]) -> sp.Expr:
            pairs = zip(*((new, old) if to_local else (old, new)), strict=True)
            return sp.Mul(*(self.vectors[local][axis] for local, axis in pairs))

        return {
            new: total(
                *(Product(weight(new, old), value) for old, value in tensor.items() if weight(new, old) != 0)
            )
            for new in tensor
        }


def _trace(tensor: Tensor) -> Tensor:
    """On the last two indices."""
    return {index[:-2]: Sum(*(tensor[(*index[:-2], k, k)] for k in _THREE)) for index in tensor}


def _curl(tensor: Tensor) -> Tensor:
    return {
        (i,): Sum(tensor[(i + 2) % 3, (i + 1) % 3], Product(-ONE, tensor[(i + 1) % 3, (i + 2) % 3]))
        for i in _THREE
    }


def _operators(board: Board, system: str, coordinates: Sequence[sp.Expr], place: list[sp.Expr]) -> None:
    position, axes = sp.ImmutableMatrix(place), [q.name for q in coordinates]
    basis, vectors = _Basis(coordinates, position), [Named(f"vec:e_{axis}") for axis in axes]
    board.say("position", board.line(Named("vec:p"), position), system=system)
    if any(value != 0 for value in basis.turning.values()):
        board.say(
            "basis",
            *(board.line(name, vector) for name, vector in zip(vectors, basis.vectors, strict=True)),
            lengths=[(f"h_{axis}", length) for axis, length in zip(axes, basis.lengths, strict=True)],
        )
        rows = tuple(
            (q, *(total(*(product(basis.turning[i, k, m], vectors[m]) for m in _THREE)) for i in _THREE))
            for k, q in enumerate(coordinates)
        )
        board.say(
            "turning", table=Table((Named("q"), *(Partial(name, Named("q")) for name in vectors)), rows)
        )

    def field(stem: str, order: int) -> Tensor:
        names = {
            i: "_".join([stem, "".join(axes[k] for k in sorted(i))]).rstrip("_")
            for i in tuples(_THREE, repeat=order)
        }
        return {index: board.any.functions(name, *coordinates)[0] for index, name in names.items()}

    def lines(name: str, tensor: Tensor, operator: Callable[[Gradient, Tensor], Tensor]) -> list[Line]:
        local = operator(
            basis.gradient, {index: board.any.worked_out(value) for index, value in tensor.items()}
        )
        checks = basis.changed(operator(basis.fixed_gradient, basis.changed(tensor, False)), True)
        found = []
        for index, value in local.items():
            label = Named(f"({name})_{''.join(axes[k] for k in index)}" if index else name)
            shown = board.any.named(_gathered(board.any.worked_out(value)))
            found.append(board.line(label, Abridged(checks[index], label), shown))
        return found

    scalar, vector, stress = field("f", 0), field("u", 1), field("sigma", 2)
    board.say("scalar-gradient", *lines("grad f", scalar, lambda grad, f: grad(f)))
    board.say("scalar-laplacian", *lines("Delta f", scalar, lambda grad, f: _trace(grad(grad(f)))))
    board.say("vector-gradient", *lines("grad vec:u", vector, lambda grad, u: grad(u)))
    board.say("divergence", *lines("div vec:u", vector, lambda grad, u: _trace(grad(u))))
    board.say("curl", *lines("curl vec:u", vector, lambda grad, u: _curl(grad(u))))
    board.say("vector-laplacian", *lines("Delta vec:u", vector, lambda grad, u: _trace(grad(grad(u)))))
    board.say("tensor-divergence", *lines("div tensor:sigma", stress, lambda grad, s: _trace(grad(s))))


def _gathered(expr: sp.Expr) -> sp.Expr:
    """With 1 + cos²θ/sin²θ made one term."""
    return sp.expand(sp.expand(expr).subs(sp.cos(THETA) ** 2, 1 - sp.sin(THETA) ** 2))
