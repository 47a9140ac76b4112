"""From the conditions to the factors of their determinant, on the page."""

from itertools import permutations

import sympy as sp
from sympy.combinatorics import Permutation

from rdm_symbolic.algebra.atoms import ZERO, Approximate, Named
from rdm_symbolic.algebra.rational import factors
from rdm_symbolic.algebra.tidy import factored
from rdm_symbolic.algebra.written import Product, Sum, product, size, total
from rdm_symbolic.derivation.steps import Kind
from rdm_symbolic.errors import LimitError
from rdm_symbolic.mechanics.buckling.equations.reduction import Reduction, width
from rdm_symbolic.mechanics.buckling.equations.stability import Stability
from rdm_symbolic.mechanics.buckling.members.waves import arranged, families, wave_factors, with_neat_angles

Factors = list[tuple[sp.Expr, int]]
_MOST_ANGLES = 5
_MOST_UNKNOWNS = 44
_HIGHEST_ORDER = 8
_MOST_TERMS = 250
_WIDEST_SHOWN = 74
_LONGEST_SHOWN = 700


def write_determinant(stability: Stability) -> Factors | None:
    """Its factors that may vanish; None if it is too large to be expanded."""
    work, system = stability.work, stability.system
    angles = {one for row in system.rows for weight in row.values() for one in families(weight)}
    work.say("buckling-system", count=len(system.rows), idle=system.idle)
    is_rough = any(segment.force.has(Approximate) for segment in stability.skeleton.segments)
    if len(angles) > (2 if is_rough else _MOST_ANGLES) or len(system.unknowns) > _MOST_UNKNOWNS:
        return None
    try:
        reduction = Reduction(system, stability.load, work.facts)
        if len(reduction.left) > _HIGHEST_ORDER:
            return None
        field, determinant = reduction.determinant()
        if len(determinant.top) > _MOST_TERMS:
            return None
        rest, waving = wave_factors(field.expression(determinant))
    except LimitError:
        return None
    _write_elimination(stability, reduction)
    shown = product(factored(rest, work.facts), *(arranged(f, work.facts) ** power for f, power in waving))
    name, matrix = Named(work.unused("Delta", "Delta_0"), real=True), reduction.matrix
    laws = (Sum(name, -_by_permutations(matrix)),) if len(matrix) <= 5 else ()
    line = work.line(name, shown, kind=Kind.ROOT, law=laws)
    if size(shown) < _LONGEST_SHOWN / 3:
        work.say("buckling-determinant", line, order=len(matrix))
    return [*((f, power) for f, power in factors(rest)[1] if power > 0), *waving]


def _by_permutations(matrix: list[list[sp.Expr]]) -> sp.Expr:
    """Leibniz's formula, not worked out: what the factored determinant is checked against."""
    return Sum(
        *(
            Product(
                sp.Integer(Permutation(order).signature()),
                *(r[k] for r, k in zip(matrix, order, strict=True)),
            )
            for order in permutations(range(len(matrix)))
        )
    )


def _write_elimination(stability: Stability, reduction: Reduction) -> None:
    work, system, facts = stability.work, stability.system, stability.work.facts
    uses = [stability.equations.lines[system.kept[rank]] for rank in reduction.used]
    solved = reduction.solved | system.still
    if sum(map(size, solved.values())) < _LONGEST_SHOWN:
        lines = [
            work.line(name, with_neat_angles(work.tidy(solved[name]), facts), kind=Kind.SOLUTION, uses=uses)
            for name in stability.shapes.unknowns
            if name in solved
        ]
        work.say("buckling-eliminated", *lines, left=reduction.left, shown=True, detail=True)
    else:
        work.say("buckling-eliminated", left=reduction.left, shown=False)
    matrix = [[arranged(entry, facts) for entry in row] for row in reduction.matrix]
    if len(matrix) > 1 and width(matrix) <= _WIDEST_SHOWN:
        line = work.equation(sp.Determinant(sp.ImmutableMatrix(matrix)), ZERO)
        work.say("buckling-matrix", line, left=reduction.left)
    else:
        sides = [total(*map(product, reduction.left, row)) for row in matrix]
        work.say("buckling-remaining", *(work.equation(side, ZERO) for side in sides), count=len(sides))
