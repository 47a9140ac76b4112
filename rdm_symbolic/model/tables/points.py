"""The [points] table, the order of the points of a straight beam, and names that refer to points."""

import re
from collections.abc import Sequence
from itertools import pairwise

from rdm_symbolic.algebra.assembly import minus
from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.parsing.parser import POINT_NAME
from rdm_symbolic.algebra.units import LENGTH
from rdm_symbolic.errors import bad_input, unknown
from rdm_symbolic.model.limits import check_points
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.spelling import with_primes
from rdm_symbolic.model.structure import Point
from rdm_symbolic.model.tables.data import Data
from rdm_symbolic.model.tables.table import Table


def read_points(table: Table, data: Data) -> tuple[list[Point], bool]:
    """The points as listed, and whether they make a straight beam."""
    if len(table.raw) < 2:
        raise bad_input("structure-needs-two-points", "points")
    check_points(len(table.raw))
    straight = not any(isinstance(table[name], list | tuple) for name in table)
    data.running = ("x",) if straight else ("s", "theta")
    points = []
    for name in table:
        place = table.at(name)
        if not re.fullmatch(POINT_NAME, name):
            raise bad_input("no-name-point", place, name=name)
        if straight:
            points.append(Point(name, (data.read(table[name], place, LENGTH, Role.LENGTH), ZERO, ZERO)))
        else:
            points.append(Point(name, data.vector(table[name], place)))
    return points, straight


def order_points(points: Sequence[Point], facts: Facts) -> tuple[list[Point], list[tuple[str, str]], Facts]:
    """The points from left to right, the neighbours whose order is assumed, and the facts with it."""
    left = sorted(points, key=lambda point: point.x) if all(p.x.is_number for p in points) else list(points)
    if all(facts.sign(minus(after.x, before.x)) == 1 for before, after in pairwise(left)):
        return left, [], facts
    ordered: list[Point] = []
    assumed = []
    while left:
        point = (
            left[0] if left[0].x.is_number and all(p.x.is_number for p in left) else _leftmost(left, facts)
        )
        left.remove(point)
        if ordered:
            before = ordered[-1]
            sign = facts.sign(minus(point.x, before.x))
            if sign == 0:
                raise bad_input("same-place", f"points.{point.name}", before=before.name, point=point.name)
            if sign == -1:
                raise bad_input("order-unclear", f"points.{point.name}", before=before.name, point=point.name)
            if sign is None:
                assumed.append((before.name, point.name))
                facts = facts.assuming(minus(point.x, before.x))
        ordered.append(point)
    return ordered, assumed, facts


def _leftmost(points: list[Point], facts: Facts) -> Point:
    """The first listed that no other is known to precede."""
    return next(p for p in points if not any(facts.sign(minus(p.x, other.x)) == 1 for other in points))


def point_named(name: str, points: Sequence[Point], place: str = "") -> str:
    known = [point.name for point in points]
    if (found := with_primes(name.strip())) not in known:
        raise unknown("point", name, known, place)
    return found


def point_and_side(text: str, points: Sequence[Point], place: str = "") -> tuple[str, int]:
    """`B`, or `B-` and `B+` for just before and just after it."""
    text = text.strip()
    side = {"-": -1, "−": -1, "+": 1}.get(text[-1:], 0)
    return point_named(text[:-1] if side else text, points, place), side


def pair_named(text: str, points: Sequence[Point], place: str = "") -> tuple[str, str]:
    match = re.fullmatch(f"({POINT_NAME})({POINT_NAME})", with_primes(text.strip()))
    if not match or match[1] == match[2]:
        example = points[0].name + points[1].name
        raise bad_input("names-no-member", place, text=text, example=example)
    return point_named(match[1], points, place), point_named(match[2], points, place)
