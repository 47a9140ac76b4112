"""Whether a strain comes from a displacement: Saint-Venant's six conditions."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named
from rdm_symbolic.algebra.rational import factors
from rdm_symbolic.algebra.watching import Values, apart_from, consult
from rdm_symbolic.algebra.written import Partial, product, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.continuum.basis import Basis
from rdm_symbolic.mechanics.continuum.board import GENERAL, Board, Tensor
from rdm_symbolic.mechanics.continuum.simplifying import simplified
from rdm_symbolic.model.continuum import SYMMETRIC

_NAME = Named("compatible", real=True)


def compatibility(board: Board, basis: Basis, strain: Tensor, is_from_displacement: bool) -> Line:
    """Its value is 1 or 0. Defects that vanish for the given values make it 1, for those values."""
    work = board.work
    if is_from_displacement or (basis.is_fixed and not strain.matrix.has(*basis.coordinates)):
        line = work.line(_NAME, ONE, uses=strain.lines.values())
        work.say("continuum-plainly-compatible", uniform=not is_from_displacement)
        work.say("continuum-unseen", line, unseen=True)
        return line
    defects = _in_a_fixed_basis(board, basis, strain) if basis.is_fixed else _by_curls(board, basis, strain)
    left = [line for line in defects if line.value != 0]

    def vanish(values: Values) -> bool:
        return all(simplified(line.value.xreplace(values), work) == 0 for line in left)

    if bool(left) and consult(apart_from(work.problem.values, *basis.coordinates), vanish):
        applied = [work.line(line.name, ZERO, kind=Kind.APPLICATION, uses=[line]) for line in left]
        work.say("continuum-defects-vanish", *applied)
        defects, left = applied, []

    def may_vanish(defect: Line) -> bool:
        """Everywhere, for particular values of the parameters."""
        parts = (part for part, power in factors(defect.value)[1] if power > 0)
        return any(
            work.facts.sign(part) is None and part.free_symbols - set(basis.coordinates) for part in parts
        )

    line = work.line(_NAME, ZERO if left else ONE, uses=defects)
    parameters = all(map(may_vanish, left))
    work.say("continuum-compatibility", failing=[defect.name for defect in left], parameters=parameters)
    work.say("continuum-unseen", line, unseen=True)
    return line


def _others(axis: int) -> tuple[int, int]:
    return (axis + 1) % 3, (axis + 2) % 3


def _in_a_fixed_basis(board: Board, basis: Basis, strain: Tensor) -> list[Line]:
    def law(row: int, column: int) -> sp.Expr:
        (i, k), (j, m) = _others(row), _others(column)
        weights: dict[sp.Expr, int] = {}
        for sign, index, along in (
            (1, (i, j), (k, m)),
            (1, (k, m), (i, j)),
            (-1, (i, m), (k, j)),
            (-1, (k, j), (i, m)),
        ):
            term = Partial(strain(*index), *(basis.coordinates[n] for n in sorted(along)))
            weights[term] = weights.get(term, 0) + sign
        return total(*(product(weight, term) for term, weight in weights.items()))

    lines = list(board.tensor("R", SYMMETRIC, law, "m^-2").lines.values())
    board.work.say("continuum-saint-venant", *sorted(lines, key=lambda line: len(line.members) == 1))
    return lines


def _by_curls(board: Board, basis: Basis, strain: Tensor) -> list[Line]:
    """The curl of the rows, then that of the columns."""

    def of_rows(i: int, j: int) -> sp.Expr:
        k, m = _others(j)
        return basis.slopes(strain, [(1, (i, m), k), (-1, (i, k), m)])

    curl = board.show("continuum-first-curl", board.tensor("A", GENERAL, of_rows, "m^-1"))

    def of_columns(i: int, j: int) -> sp.Expr:
        k, m = _others(i)
        return basis.slopes(curl, [(1, (m, j), k), (-1, (k, j), m)])

    lines = list(board.tensor("R", SYMMETRIC, of_columns, "m^-2").lines.values())
    board.work.say("continuum-second-curl", *sorted(lines, key=lambda line: len(line.members) == 1))
    return lines
