"""What a stress field exerts: on a volume, on a facet, and on the facets of the reference configuration."""

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.written import plain, product, times, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import bad_input
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.continuum.basis import Basis
from rdm_symbolic.mechanics.continuum.board import VECTOR, Board, Index, Tensor, minus
from rdm_symbolic.mechanics.continuum.simplifying import root_of, simplified


def body_force(board: Board, basis: Basis, stress: Tensor) -> Tensor:
    found = board.tensor("f", VECTOR, lambda i: product(-1, basis.divergence(stress, i)), "N/m^3")
    board.show("continuum-equilibrium", found)
    if not any(found.matrix):
        board.work.say("continuum-self-balanced")
    return found


@frozen
class Facet:
    """A cut through a point, known by its normal."""

    vector: Line
    normal_stress: Line
    shear_stress: Line


def facet(board: Board, stress: Tensor, direction: tuple[sp.Expr, ...], rank: int) -> Facet:
    """`rank` tells the facets of one problem apart."""
    work, mark = board.work, f"n{rank + 1}" if rank else "n"
    given = sp.ImmutableMatrix(direction)
    length = plain(root_of(given.dot(given), work))
    normal, suffix = (
        (given / length).applyfunc(lambda entry: simplified(entry, work)),
        f"_{rank + 1}" if rank else "",
    )
    unit = work.line(Named(f"vec:n{suffix}"), times(1 / length, given), normal)
    traction = (stress.matrix * plain(normal)).applyfunc(lambda entry: simplified(entry, work))
    vector = work.line(
        Named(f"vec:T{suffix}"),
        times(stress.whole.members[-1], normal),
        board.array(traction, "Pa"),
        uses=[*stress.lines.values(), unit],
    )
    work.say("continuum-facet", unit, vector, normal=unit.name, traction=vector.name)
    parts = [board.measured(entry, "Pa") for entry in traction]
    projection = total(*(product(part, n) for part, n in zip(parts, normal, strict=True)))
    along = work.line(
        board.label(f"sigma_{mark}"),
        projection,
        board.measured(simplified(projection, work), "Pa"),
        uses=[vector],
    )
    square = minus(total(*(part**2 for part in parts)), board.keep(along).name ** 2)
    law = sp.sqrt(square) if any(traction) else sp.S.Zero
    crossed = plain(traction).cross(plain(normal))  # the same square, in a form that factors
    across = board.derive(board.label(f"tau_{mark}"), law, "Pa", root_of(crossed.dot(crossed), work))
    work.say("continuum-facet-parts", along, across)
    return Facet(vector, along, across)


class Piola:
    """Both Piola-Kirchhoff tensors. A component is read off its matrix when it is asked for."""

    def __init__(self, board: Board, stress: Tensor, transformation: Tensor) -> None:
        self.board, work, f = board, board.work, transformation
        cofactors = (minus(f(1, j) * f(2, k), f(1, k) * f(2, j)) for j, k in ((1, 2), (2, 0), (0, 1)))
        law = total(*(product(f(0, i), cofactor) for i, cofactor in enumerate(cofactors)))
        jacobian = board.derive(board.label("J"), law)
        if work.facts.sign(jacobian.value.xreplace(work.problem.values)) in (0, -1):
            raise bad_input("displacement-crushes-material-turns", "displacement")
        inverse = self._tidy(f.matrix.adjugate(method="berkowitz") / jacobian.value)
        inverted = work.line(
            Named("tensor:F^-1"),
            board.array(inverse, ""),
            kind=Kind.ROOT,
            uses=[board.whole(f), jacobian],
            law=tuple(
                total(*(product(f.matrix[i, k], inverse[k, j]) for k in range(3)), -sp.Integer(i == j))
                for i in range(3)
                for j in range(3)
            ),
        )
        work.say("continuum-jacobian", jacobian, inverted)
        law = times(jacobian.members[-1], stress.whole.members[-1], board.array(inverse.T, ""))
        first = work.line(
            Named("tensor:Pi"), law, board.array(self._tidy(law), "Pa"), uses=[board.whole(stress), inverted]
        )
        work.say("continuum-piola1", first)
        self._inverted, self._wholes = inverted, {"Pi": first}
        self._components: dict[tuple[str, Index], Line] = {}

    def _tidy(self, matrix: sp.Expr) -> sp.Expr:
        return plain(matrix).applyfunc(lambda entry: simplified(entry, self.board.work))

    def line(self, stem: str, index: Index) -> Line:
        board, work = self.board, self.board.work
        if stem not in self._wholes:
            uses = [self._inverted, self._wholes["Pi"]]
            law = times(*(line.members[-1] for line in uses))
            self._wholes[stem] = work.line(
                Named("tensor:S"), law, board.array(self._tidy(law), "Pa"), uses=uses
            )
            work.say("continuum-piola2", self._wholes[stem])
        whole = self._wholes[stem]
        if index and (stem, index) not in self._components:
            value = board.measured(simplified(whole.value[index], work), "Pa")
            self._components[stem, index] = work.line(board.component(stem, index), value, uses=[whole])
            work.say("continuum-read-off", self._components[stem, index])
        return self._components[stem, index] if index else whole
