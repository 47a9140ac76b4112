"""Sets of values at which critical loads are counted."""

import random

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, mp
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Real, evaluate
from rdm_symbolic.algebra.watching import Values, as_a_sample, require
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.buckling.members.counting import Counter, Point
from rdm_symbolic.mechanics.buckling.members.skeleton import Skeleton
from rdm_symbolic.mechanics.figures.drawing import Drawing
from rdm_symbolic.model.problem import Role

_SHORTCUT_DIGITS = 10
_STEADYING = {Role.LOAD: 0.25, Role.SETTLEMENT: 0.06, Role.THERMAL: 0.06, Role.MATERIAL: 2, Role.SPRING: 2}


def any_values(skeleton: Skeleton, facts: Facts, load: sp.Expr = ZERO, seed: int = 0) -> Point | None:
    """Random ones, at which the structure stands when `load` is zero; None if none are found."""
    point = facts.sample(skeleton.work.problem.roles, random.Random(seed))
    return point and _steadied(skeleton, point, load, set())


def given_values(skeleton: Skeleton, load: sp.Expr = ZERO) -> Point:
    """Those of the file, as a sample, once the structure is known to stand under them."""
    values = skeleton.work.problem.values
    point = standing(skeleton, as_a_sample(values), load)
    require(values, lambda own: standing(skeleton, own, load))
    return point


def standing(skeleton: Skeleton, values: Values, load: sp.Expr = ZERO) -> Point:
    """With likely values for the symbols that have none."""
    point = {symbol: evaluate(value) for symbol, value in Drawing(skeleton.work.at(values)).values.items()}
    if Counter(skeleton, point, load).is_mechanism:
        raise bad_input("structure-mechanism-plane-can", "supports", plane=skeleton.plane.name)
    tied = sp.Tuple(*skeleton.work.problem.ties.items()).free_symbols
    if steady := _steadied(skeleton, point, load, {*values, *tied}):
        return steady
    if load == 0:
        raise bad_input("loads-beyond-first-critical", "loads")
    raise bad_input("other-loads-buckle-structure", "loads", load=load)


def critical_load(skeleton: Skeleton, load: sp.Expr, rank: int, values: Values) -> Real:
    """By the count alone."""
    found = Counter(skeleton, standing(skeleton, values, load), load).bracket(rank, _SHORTCUT_DIGITS)
    if found is None:
        raise ArithmeticError("there are fewer critical loads")
    return found[1]


def _steadied(skeleton: Skeleton, point: Point, load: sp.Expr, fixed: set[sp.Expr]) -> Point | None:
    roles = skeleton.work.problem.roles
    for _ in range(40):
        if not Counter(skeleton, point, load).below(mp.zero):
            return with_letters(skeleton, point)
        point = {s: v if s in fixed else v * _STEADYING.get(roles.get(s), 1) for s, v in point.items()}  # type: ignore[arg-type]
    return None


def with_letters(skeleton: Skeleton, point: Point) -> dict[sp.Expr, Real]:
    return {**point, **{name: evaluate(value, point) for name, value in skeleton.work.facts.aliases.items()}}
