"""Laws by which a student may use an earlier result, whether or not the derivation does.

Each gives the change of a result in terms of the slips made earlier.
"""

from collections.abc import Iterator, Mapping

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.grading.diagnosis.earlier_errors import EarlierError
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Field, Place, Quantity, Reaction
from rdm_symbolic.model.structure import Freedom, Vector
from rdm_symbolic.model.vocabulary.energy import Energy, Flexibility

Asked = Mapping[str, Quantity | None]
_FORCES = {notation.force(freedom): freedom for freedom in Freedom}


def changes(asked: Quantity | None, earlier: Asked, problem: Problem) -> Iterator[sp.Expr]:
    """By the equilibrium of the whole, by Castigliano's theorem, or by the flexibility matrix."""
    if isinstance(asked, Reaction):
        yield -_resultant(earlier, problem.structure.point(asked.point).position, asked.freedom, problem)
    for key, other in earlier.items():
        if isinstance(other, Energy) and other.effect is None:
            yield from _by_energy(asked, key, problem)
        if isinstance(other, Flexibility) and not other.inverse and asked in other.of:
            first = other.of.index(asked) * len(other.of)
            yield sum(
                EarlierError(key, first + n).symbol * _load(one, problem) for n, one in enumerate(other.of)
            )


def across_the_cut(line: Line, side: int, earlier: Asked, problem: Problem) -> sp.Expr | None:
    """The change of an internal force of a straight beam, from the reactions on one side; None for another line."""
    name = line.name
    if not (isinstance(name, Of) and name.label in _FORCES and name.piece and name.at == X):
        return None
    facts = problem.facts.assuming(*name.piece.bounds)
    beyond = {
        key: one
        for key, one in earlier.items()
        if isinstance(one, Reaction) and facts.decide(problem.structure.point(one.point).x - X) == side
    }
    return side * _resultant(beyond, (X, ZERO, ZERO), _FORCES[name.label], problem).diff(X, name.order)


def _resultant(earlier: Asked, at: Vector, freedom: Freedom, problem: Problem) -> sp.Expr:
    """One component, at a point, of the torsor of the slips on the reactions."""
    torsor = sp.zeros(6, 1)
    for key, reaction in earlier.items():
        if isinstance(reaction, Reaction):
            own = sp.Matrix([EarlierError(key).symbol if one is reaction.freedom else 0 for one in Freedom])
            arm = sp.Matrix(problem.structure.point(reaction.point).position) - sp.Matrix(at)
            torsor += own + sp.zeros(3, 1).col_join(arm.cross(own[:3, :]))
    return torsor[int(freedom)]


def _load(field: Quantity | None, problem: Problem) -> sp.Expr:
    """That which works on a displacement."""
    if not (isinstance(field, Field) and not field.is_force and isinstance(field.where, Place)):
        return ZERO
    loads = problem.structure.point_loads
    return sp.Add(
        *(one.value for one in loads if (one.point, one.freedom) == (field.where.point, field.freedom))
    )


def _by_energy(asked: Quantity | None, key: str, problem: Problem) -> Iterator[sp.Expr]:
    """Each load must be a multiple of a symbol that no other load holds."""
    fields = asked.of if isinstance(asked, Flexibility) and not asked.inverse else (asked,)
    loads = [_load(field, problem).as_coeff_Mul() for field in fields]
    structure = problem.structure
    data = [
        *(one.value for one in structure.point_loads),
        *(sp.Tuple(*one.law) for one in structure.line_loads),
    ]
    if not all(symbol.is_Symbol and sum(one.has(symbol) for one in data) == 1 for _, symbol in loads):
        return
    if not isinstance(asked, Flexibility):
        yield EarlierError(key, by=(loads[0][1].name,)).symbol / loads[0][0]
        return
    rows = [[EarlierError(key, by=(p.name, q.name)).symbol / (a * b) for b, q in loads] for a, p in loads]
    yield sp.ImmutableMatrix(rows) if len(rows) > 1 else rows[0][0]
