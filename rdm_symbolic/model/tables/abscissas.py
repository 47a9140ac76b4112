"""Loads placed by an abscissa on a straight beam. Each new place becomes a point, under the next free letter."""

import re
from collections.abc import Sequence
from itertools import count
from string import ascii_uppercase
from typing import Any

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.units import LENGTH
from rdm_symbolic.errors import bad_input
from rdm_symbolic.model.limits import check_points
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.spelling import with_primes
from rdm_symbolic.model.structure import Point
from rdm_symbolic.model.tables.data import Data
from rdm_symbolic.model.tables.table import Table


def with_places_named(
    loads: Sequence[Table], ordered: Sequence[Point], facts: Facts, data: Data
) -> tuple[list[Table], list[Point]]:
    """The same loads, each at or between named points, and all the points from left to right."""
    points, named = list(ordered), []
    for table in loads:
        raw = dict(table.raw)
        if "at" in raw and _is_abscissa(raw["at"], points, data):
            raw["at"] = _name(raw["at"], table.at("at"), points, facts, data)
        if isinstance(ends := raw.get("on"), list | tuple) and len(ends) == 2:
            raw["on"] = "".join(
                _name(end, table.at("on"), points, facts, data) if _is_abscissa(end, points, data) else end
                for end in ends
            )
        named.append(Table(raw, table.place))
    return named, points


def _is_abscissa(raw: Any, points: Sequence[Point], data: Data) -> bool:
    """A lone name is a point, rightly typed or not, unless it is a symbol's: b may be a slip for B, but not d."""
    if not isinstance(raw, str) or not (
        lone := re.fullmatch(r"\s*([A-Za-z]\w*′*)?\s*[-−+]?\s*", with_primes(raw))
    ):
        return True
    name, names = lone[1] or "", [point.name for point in points]
    if not name or name in names:
        return False
    is_known = name in data.names.units.symbols
    return data.names.symbol(name) in data.roles or (
        name[0].islower() and (is_known or name.upper() not in names)
    )


def _name(raw: Any, place: str, points: list[Point], facts: Facts, data: Data) -> str:
    x = data.read(raw, place, LENGTH, Role.LENGTH)
    signs = [facts.sign(x - point.x) for point in points]
    if 0 in signs:
        return points[signs.index(0)].name
    if signs[0] == -1 or signs[-1] == 1:
        raise bad_input("abscissa-off-the-beam", place, text=raw, first=points[0].name, last=points[-1].name)
    signs[0], signs[-1] = 1, -1  # a load is on its beam, which the page says if it is not proved
    rank = signs.index(-1)
    if signs[rank - 1] is None:
        raise bad_input("abscissa-unplaced", place, text=raw, point=points[rank - 1].name)
    check_points(len(points) + 1)
    taken = (
        {point.name.rstrip("′").upper() for point in points}
        | {symbol.name for symbol in data.roles}
        | {*"GIJ"}
    )
    names = (f"{letter}{n or ''}" for n in count() for letter in ascii_uppercase)
    points.insert(rank, Point(next(name for name in names if name not in taken), (x, ZERO, ZERO)))
    return points[rank].name
