"""The principal directions: unit vectors whose first entry that is not zero is positive."""

import random
from collections.abc import Iterator
from itertools import combinations

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Approximate, Named
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.numeric import Evaluator, Real, evaluate
from rdm_symbolic.algebra.positivity import constant_sign
from rdm_symbolic.algebra.rational import cancel, factors, is_zero
from rdm_symbolic.algebra.written import plain, product, size, times, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import LimitError
from rdm_symbolic.mechanics.continuum.board import Board, Tensor
from rdm_symbolic.mechanics.continuum.principal import Principal
from rdm_symbolic.mechanics.continuum.simplifying import neat, root_of, simplified

_AXES = sp.ImmutableMatrix(sp.eye(3))
_LONGEST_ENTRY = 12


def direction(board: Board, stress: Tensor, principal: Principal, rank: int) -> Line:
    work, roots = board.work, principal.roots
    order, given = principal.orders[0], principal.given
    if len({other.ranks[rank] for other in principal.orders}) > 1:
        if (chosen := principal.at_the_values()) is None:
            raise Undecided(order.conditions[0])
        order, given = chosen, chosen.conditions
    place, name = order.ranks[rank], Named(f"vec:N_{rank + 1}")
    root, axis = roots.lines[place].value, roots.axes[place]
    twins = [n for n in range(3) if is_zero(roots.lines[n].value - root)]
    shifted = stress.matrix - root * _AXES
    how, system = "axis", []
    with work.assuming(*given):
        if axis is not None:
            members = [_AXES[:, axis]]
        elif roots.ordered:
            how, shifted = "numbers", _in_numbers(board, stress.matrix, shifted)
            is_valued = stress.matrix.free_symbols <= set(work.problem.values)
            system = [board.array(shifted, "Pa") if is_valued else _in_labels(stress, principal.lines[rank])]
            members = [_normalised_numbers(next(_crossed(shifted)))]
        else:
            how, shifted = "system", shifted.applyfunc(lambda entry: plain(simplified(entry, work)))
            is_short = not shifted.free_symbols or max(map(size, shifted)) <= _LONGEST_ENTRY
            system = [
                board.array(neat(shifted, work), "Pa")
                if is_short
                else _in_labels(stress, principal.lines[rank])
            ]
            members = _normalised(board, _solutions(board, shifted, roots.axes, twins.index(place)))
        vector = plain(members[-1])
        rows = (total(*(product(shifted[i, j], vector[j]) for j in range(3))) for i in range(3))
        claims = (*rows, total(*(entry**2 for entry in vector), -ONE))
        line = work.line(
            name, *members, kind=Kind.ROOT, uses=[stress.whole, principal.lines[rank]], law=claims
        )
    value = principal.lines[rank].name
    if system:
        matrix = Named(f"tensor:sigma - {value.name} tensor:1")
        work.say("continuum-shifted", work.line(matrix, *system), stress=value, direction=name)
    work.say(
        "continuum-direction",
        line,
        how=how,
        stress=value,
        direction=name,
        repeated=len(twins) > 1,
        conditions=given if given != principal.given else (),
    )
    return line


def _in_labels(stress: Tensor, root: Line) -> sp.Expr:
    return sp.ImmutableMatrix(3, 3, lambda i, j: total(stress.matrix[i, j], -root.name if i == j else ZERO))


def _crossed(matrix: sp.Expr) -> Iterator[sp.Expr]:
    """The cross products of two rows of a matrix of numbers, but those that vanish."""
    crosses = (matrix[i, :].cross(matrix[j, :]).T for i, j in combinations(range(3), 2))
    return (cross for cross in crosses if any(Evaluator({})(entry).sign() for entry in cross))


def _solutions(board: Board, shifted: sp.Expr, axes: tuple[int | None, ...], twin: int) -> list[sp.Expr]:
    """Vectors normal to all the rows, each along the direction wanted."""
    rows = [shifted[i, :].T for i in range(3)]
    if (lone := axes[2]) is not None:
        found = [row.cross(_AXES[:, lone]) for row in rows]
    else:
        found = [first.cross(second) for first, second in combinations(rows, 2)]
    found = [vector.applyfunc(lambda entry: plain(simplified(entry, board.work))) for vector in found]
    if not any(
        map(any, found)
    ):  # a double root: its plane is normal to the rows, and two directions are chosen in it
        normal = next(row for row in rows if any(row))
        first = next(vector for k in (2, 1) if any(vector := normal.cross(_AXES[:, k])))
        found = [normal.cross(first) if twin else first]
    return [_reduced(vector) for vector in found if any(vector)]


def _reduced(vector: sp.Expr) -> sp.Expr:
    """Without the factors that all its entries share."""
    numbers, parts = zip(*(factors(entry) for entry in vector if not is_zero(entry)), strict=True)
    powers = [dict(found) for found in parts]
    common = sp.Mul(*(part ** min(found.get(part, 0) for found in powers) for part in set().union(*powers)))
    return (vector / (common * sp.gcd_list(numbers))).applyfunc(cancel)


def _leading(vector: sp.Expr) -> sp.Expr:
    return next(entry for entry in vector if entry != 0)


def _normalised(board: Board, solutions: list[sp.Expr]) -> list[sp.Expr]:
    """The shortest of those whose first entry has a known sign, over its length."""
    work = board.work
    vector = min(solutions, key=lambda v: (work.facts.sign(_leading(v)) is None, sum(map(size, v))))
    lead = _leading(vector)
    sign = work.facts.sign(lead)
    vector = neat(vector * (sign or lead / sp.Abs(lead)), work)
    parts, square = list(plain(vector)), plain(vector).dot(plain(vector))
    if all(part.is_number for part in parts):
        unit = [
            constant_sign(part) * sp.sqrt(sp.expand(sp.radsimp(cancel(part**2 / square)))) for part in parts
        ]
        return [times(1 / root_of(square, work), vector)] * (square != 1) + [
            board.array(neat(sp.ImmutableMatrix(unit), work), "")
        ]
    length = min(root_of(square, work), sp.sqrt(total(*(entry**2 for entry in vector))), key=size)
    return [times(1 / length, vector)]


def _in_numbers(board: Board, stress: sp.Expr, shifted: sp.Expr) -> sp.Expr:
    """The directions of a tensor of numbers times a factor of known sign do not depend on that factor."""
    work, scale = board.work, _leading(stress)
    point: dict[sp.Expr, Real] | None
    if stress.free_symbols <= set(work.problem.values):
        point = {symbol: evaluate(value) for symbol, value in work.problem.values.items()}
    elif work.facts.sign(scale) and all(cancel(entry / scale).is_number for entry in stress):
        point = work.facts.sample(stress.free_symbols, random.Random(0))
    else:
        raise LimitError(
            "the principal directions of this tensor have no readable formula",
            f"give [values] to {', '.join(sorted(map(str, stress.free_symbols - set(work.problem.values))))}",
        )
    return shifted.applyfunc(lambda entry: Approximate(evaluate(entry, point)) if entry != 0 else ZERO)


def _normalised_numbers(vector: sp.Expr) -> sp.Expr:
    values = [Evaluator({})(entry) for entry in vector]
    length = sum(value.number**2 for value in values) ** 0.5 * next(v.sign() for v in values if v.sign())
    return sp.ImmutableMatrix([Approximate(v.number / length) if v.sign() else ZERO for v in values])
