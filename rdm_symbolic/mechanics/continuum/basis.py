"""The local basis of a system of coordinates, and the derivatives of tensors that follow from how it turns."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named
from rdm_symbolic.algebra.written import Partial, plain, product, times, total
from rdm_symbolic.derivation.steps import Table
from rdm_symbolic.mechanics.continuum.board import Board, Index
from rdm_symbolic.mechanics.continuum.simplifying import root_of, simplified

Labels = Callable[..., sp.Expr]
Term = tuple[int, Index, int]  # a sign, a component, and the axis along which it is differentiated
_POSITIONS: dict[str, Callable[..., list[sp.Expr]]] = {
    "cylindrical": lambda r, t, z: [r * sp.cos(t), r * sp.sin(t), z],
    "spherical": lambda r, t, p: [r * sp.sin(t) * sp.cos(p), r * sp.sin(t) * sp.sin(p), r * sp.cos(t)],
}


class Basis:
    """It writes its working when a derivative first needs it."""

    def __init__(self, board: Board) -> None:
        self.board, self.coordinates = board, board.subject.coordinates
        self.is_fixed = board.subject.system not in _POSITIONS

    @property
    def lengths(self) -> list[sp.Expr]:
        """How far the point moves for a unit step of each coordinate."""
        return self._derived[0]

    def turning(self, vector: int, along: int, onto: int) -> sp.Expr:
        """The component `onto` of the derivative of a vector of the basis with respect to a coordinate."""
        return self._derived[1].get((vector, along, onto), ZERO)

    @cached_property
    def _derived(self) -> tuple[list[sp.Expr], dict[Index, sp.Expr]]:
        if self.is_fixed:
            return [ONE] * 3, {}
        work, subject = self.board.work, self.board.subject
        position, point = sp.ImmutableMatrix(_POSITIONS[subject.system](*self.coordinates)), Named("vec:p")
        names = [Named(f"vec:e_{axis}") for axis in subject.axes]
        tangents = [position.diff(q) for q in self.coordinates]
        lengths = [plain(root_of(tangent.dot(tangent), work)) for tangent in tangents]
        vectors = [tangent / length for tangent, length in zip(tangents, lengths, strict=True)]
        work.say("continuum-position", work.line(point, position), system=subject.system)
        work.say(
            "continuum-tangents",
            *(
                work.line(Partial(point, q), tangent, times(length, vector))
                for q, tangent, length, vector in zip(
                    self.coordinates, tangents, lengths, vectors, strict=True
                )
            ),
        )
        work.say(
            "continuum-basis",
            *(work.line(name, vector) for name, vector in zip(names, vectors, strict=True)),
            lengths=[(f"h_{axis}", length) for axis, length in zip(subject.axes, lengths, strict=True)],
        )
        turning: dict[Index, sp.Expr] = {
            (i, k, m): plain(simplified(vectors[i].diff(q).dot(vectors[m]), work))
            for i in range(3)
            for k, q in enumerate(self.coordinates)
            for m in range(3)
        }
        rows = tuple(
            (q, *(total(*(product(turning[i, k, m], names[m]) for m in range(3))) for i in range(3)))
            for k, q in enumerate(self.coordinates)
        )
        any_one = Named("q")
        work.say(
            "continuum-turning", table=Table((any_one, *(Partial(name, any_one) for name in names)), rows)
        )
        work.say("continuum-product-rule", slope=product(1 / Named("h_q"), Partial(Named("f"), any_one)))
        return lengths, turning

    def slopes(self, tensor: Labels, terms: Iterable[Term]) -> sp.Expr:
        """A signed sum of components of the gradient, in labels: the derivatives, then what the basis adds."""
        derivatives, weights = [], defaultdict[sp.Expr, sp.Expr](lambda: ZERO)
        for sign, index, along in terms:
            scale = sign / self.lengths[along]
            derivatives.append(product(scale, Partial(tensor(*index), self.coordinates[along])))
            for slot, onto in enumerate(index):
                for vector in range(3):
                    label = tensor(*index[:slot], vector, *index[slot + 1 :])
                    weights[label] += scale * self.turning(vector, along, onto)
        return total(*derivatives, *(product(weight, label) for label, weight in weights.items()))

    def divergence(self, tensor: Labels, row: int) -> sp.Expr:
        return self.slopes(tensor, ((1, (row, j), j) for j in range(3)))
