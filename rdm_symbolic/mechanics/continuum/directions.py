"""The principal directions: unit vectors whose first entry that is not zero is positive."""

from itertools import combinations

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.positivity import constant_sign
from rdm_symbolic.algebra.rational import cancel, factors, is_zero
from rdm_symbolic.algebra.written import is_negative, plain, product, size, times, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.continuum.board import Board, Tensor
from rdm_symbolic.mechanics.continuum.eigenvalues import Roots
from rdm_symbolic.mechanics.continuum.numeric_directions import in_decimals
from rdm_symbolic.mechanics.continuum.principal import Principal
from rdm_symbolic.mechanics.continuum.simplifying import neat, root_of, simplified

_AXES = sp.ImmutableMatrix(sp.eye(3))
_LONGEST_ENTRY = 12


def direction(board: Board, stress: Tensor, principal: Principal, rank: int) -> Line:
    work, roots, value = board.work, principal.roots, principal.lines[rank]
    place, conditions = _place(principal, rank)
    root, axis = roots.lines[place].value, roots.axes[place]
    twins = [n for n in range(3) if is_zero(roots.lines[n].value - root)]
    shifted, repeated = stress.matrix - root * _AXES, len(twins) > 1
    is_valued = stress.matrix.free_symbols <= set(work.problem.values)
    with work.assuming(*principal.given, *conditions):
        vector, is_for_the_values = None, False
        is_tied = is_valued and _ties(roots, root, work) > len(twins) and None in roots.axes
        if axis is None and not roots.ordered and not is_tied:
            shifted = shifted.applyfunc(lambda entry: plain(simplified(entry, work)))
            vector = _solution(shifted, roots.axes[2], twins.index(place), work)
        if axis is not None and not is_tied:
            how, members = "axis", [_AXES[:, axis]]
        elif vector is not None and not (is_valued and _is_zero_there(_leading(vector), work)):
            how, members = "system", _normalised(board, vector)
            if work.problem.has_units and not stress.matrix.free_symbols:  # no surds among measures
                how, members = "numbers", members[-1:]
        else:
            shifted, unit, repeated = in_decimals(
                stress.matrix, [line.value for line in principal.lines], rank, work
            )
            how, members = "numbers", [board.array(unit, "")]
            symbols = stress.matrix.free_symbols
            is_for_the_values = is_valued and len(symbols) > (0 if is_tied or not roots.ordered else 1)
        unit = plain(members[-1])
        rows = (total(*(product(shifted[i, j], unit[j]) for j in range(3))) for i in range(3))
        claims = (*rows, total(*(entry**2 for entry in unit), -ONE))
        line = work.line(
            Named(f"vec:N_{rank + 1}"),
            *members,
            kind=Kind.ROOT,
            uses=[board.whole(stress), value],
            law=claims,
            is_for_the_values=is_for_the_values,
        )
    names = {"stress": value.name, "direction": line.name}
    if how != "axis":
        is_plain = (
            is_valued
            if how == "numbers"
            else not shifted.free_symbols or max(map(size, shifted)) <= _LONGEST_ENTRY
        )
        shown = (
            board.array(shifted if how == "numbers" else neat(shifted, work), "Pa")
            if is_plain
            else _in_labels(stress, value)
        )
        work.say(
            "continuum-shifted",
            work.line(Named(f"tensor:sigma - {value.name.name} tensor:1"), shown),
            **names,
        )
    work.say("continuum-direction", line, how=how, repeated=repeated, conditions=conditions, **names)
    return line


def _place(principal: Principal, rank: int) -> tuple[int, tuple[sp.Expr, ...]]:
    """Which root has this rank, and on what further conditions that the values meet."""
    if len({order.ranks[rank] for order in principal.orders}) == 1:
        return principal.orders[0].ranks[rank], ()
    if (chosen := principal.at_the_values()) is None:
        raise Undecided(principal.orders[0].conditions[0])
    return chosen.ranks[rank], chosen.conditions


def _is_zero_there(expr: sp.Expr, work: Work) -> bool:
    return constant_sign(expr.xreplace(work.problem.values)) == 0


def _ties(roots: Roots, root: sp.Expr, work: Work) -> int:
    """How many roots the values make equal to this one."""
    return sum(_is_zero_there(line.value - root, work) for line in roots.lines)


def _in_labels(stress: Tensor, root: Line) -> sp.Expr:
    return sp.ImmutableMatrix(3, 3, lambda i, j: total(stress.matrix[i, j], -root.name if i == j else ZERO))


def _solution(shifted: sp.Expr, lone_axis: int | None, twin: int, work: Work) -> sp.Expr:
    """A vector normal to all the rows: the shortest of those whose first entry has a known sign."""
    rows = [shifted[i, :].T for i in range(3)]
    if lone_axis is not None:
        found = [row.cross(_AXES[:, lone_axis]) for row in rows]
    else:
        found = [first.cross(second) for first, second in combinations(rows, 2)]
    found = [vector.applyfunc(lambda entry: plain(simplified(entry, work))) for vector in found]
    if not any(map(any, found)):  # a double root: two directions are chosen in the plane normal to the rows
        normal = next(row for row in rows if any(row))
        first = next(vector for k in (2, 1) if any(vector := normal.cross(_AXES[:, k])))
        found = [normal.cross(first) if twin else first]
    reduced = (_reduced(vector) for vector in found if any(vector))
    return min(
        reduced, key=lambda vector: (work.facts.sign(_leading(vector)) is None, sum(map(size, vector)))
    )


def _reduced(vector: sp.Expr) -> sp.Expr:
    """Without the factors that all its entries share."""
    numbers, parts = zip(*(factors(entry) for entry in vector if not is_zero(entry)), strict=True)
    powers = [dict(found) for found in parts]
    common = sp.Mul(*(part ** min(found.get(part, 0) for found in powers) for part in set().union(*powers)))
    return (vector / (common * sp.gcd_list(numbers))).applyfunc(cancel)


def _leading(vector: sp.Expr) -> sp.Expr:
    return next(entry for entry in vector if entry != 0)


def _normalised(board: Board, vector: sp.Expr) -> list[sp.Expr]:
    """The vector over its length; then, if it is one of numbers, the quotient worked out."""
    work, lead, square = board.work, _leading(vector), vector.dot(vector)
    sign = work.facts.sign(lead)
    turned = neat(
        vector * sign if sign else vector.applyfunc(lambda e: abs(e) if e == lead else e * lead / abs(lead)),
        work,
    )
    if vector.free_symbols:
        sizes = (product(-1, entry) if is_negative(entry) else entry for entry in neat(vector, work))
        return [
            times(1 / min(root_of(square, work), sp.sqrt(total(*(e**2 for e in sizes))), key=size), turned)
        ]
    unit = plain(turned).applyfunc(
        lambda e: constant_sign(e) * sp.sqrt(sp.expand(sp.radsimp(cancel(e**2 / square))))
    )
    return [
        *([times(1 / root_of(square, work), turned)] if square != 1 else []),
        board.array(neat(unit, work), ""),
    ]
