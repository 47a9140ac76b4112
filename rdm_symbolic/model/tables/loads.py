"""The [[loads]] tables."""

import re
from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.units import FORCE, LENGTH, NUMBER, TEMPERATURE
from rdm_symbolic.algebra.vectors import cross, dot, minus
from rdm_symbolic.errors import bad_input, unknown
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.structure import Freedom, LineLoad, Member, Point, PointLoad
from rdm_symbolic.model.tables.data import Data, as_text, typed_names
from rdm_symbolic.model.tables.points import pair_named, point_and_side
from rdm_symbolic.model.tables.table import Table

_AT_A_POINT = {freedom.load: freedom for freedom in Freedom}
_ALONG = dict.fromkeys(("qx", "qy", "qz", "qn"), FORCE / LENGTH) | {
    "mx": FORCE,
    "dT": TEMPERATURE,
    "dTdy": TEMPERATURE / LENGTH,
}
Ends = tuple[str, str]
_BY_SIZE = ("F", "angle")
KEYS = ("at", "on", "per", *_AT_A_POINT, *_BY_SIZE, *_ALONG)


def read_loads(
    tables: Sequence[Table], points: Sequence[Point], members: Sequence[Member], straight: bool, data: Data
) -> tuple[list[PointLoad], list[LineLoad]]:
    point_loads: list[PointLoad] = []
    line_loads: list[LineLoad] = []
    for table in tables:
        if ("at" in table) == ("on" in table):
            raise bad_input("load-either-point-member", table.place)
        own, other = ("at", "on") if "at" in table else ("on", "at")
        components = (*_AT_A_POINT, *_BY_SIZE) if own == "at" else (*_ALONG,)
        for key in table:
            if key != own and key not in components and not (key == "per" and own == "on"):
                raise bad_input(
                    "goes-not", table.at(key), key=key, other=other, own=own, components=", ".join(components)
                )
        if not any(key in table for key in components):
            raise bad_input("load-no-component", table.place, components=", ".join(components))
        if own == "at":
            point_loads += _point_loads(table, points, data)
        else:
            ends = pair_named(table.text("on"), points, table.at("on"))
            for pair in [ends] if straight else _in_line(ends, table, points, members, data):
                line_loads += _line_loads(table, pair, points, members, straight, data)
    return point_loads, line_loads


def _point_loads(table: Table, points: Sequence[Point], data: Data) -> list[PointLoad]:
    point, side = point_and_side(table.text("at"), points, table.at("at"))
    loads = [
        PointLoad(
            point, f, data.read(table[key], table.at(key), f.force_dimension, Role.LOAD), side, table.at(key)
        )
        for key, f in _AT_A_POINT.items()
        if key in table
    ]
    if any(key in table for key in _BY_SIZE):
        loads += [PointLoad(point, f, value, side, table.at("F")) for f, value in _resolved(table, data)]
    return [load for load in loads if load.value != 0]


def _resolved(table: Table, data: Data) -> list[tuple[Freedom, sp.Expr]]:
    """The components of a force given by its size and its angle, anticlockwise from x."""
    if not all(key in table for key in _BY_SIZE) or "Fx" in table or "Fy" in table:
        raise bad_input("size-needs-angle", table.place)
    size = data.read(table["F"], table.at("F"), FORCE, Role.LOAD)
    angle, text = data.read(table["angle"], table.at("angle"), NUMBER, Role.LENGTH), as_text(table["angle"])
    if angle != 0 and re.fullmatch(r"[-−+\d\s.,]+", text):
        raise bad_input("angle-needs-unit", table.at("angle"), text=text)
    return [(Freedom.U, size * sp.cos(angle)), (Freedom.V, size * sp.sin(angle))]


def _in_line(
    ends: Ends, table: Table, points: Sequence[Point], members: Sequence[Member], data: Data
) -> list[Ends]:
    """The straight members of a frame that run end to end from one point to the other; else those two points."""
    places = {point.name: point.position for point in points}
    links = [link for m in members for link in ((m.start, m.end), (m.end, m.start))]
    if ends in links:
        return [ends]
    direction = minus(places[ends[1]], places[ends[0]])
    straight = {frozenset((m.start, m.end)) for m in members if m.center is None}
    along = [
        (first, second)
        for first, second in links
        if frozenset((first, second)) in straight
        and all(map(is_zero, cross(step := minus(places[second], places[first]), direction)))
        and not dot(step, direction).is_negative
    ]
    run, here = list[Ends](), ends[0]
    while here != ends[1] and (
        onward := [link for link in along if link[0] == here and link[1] not in dict(run)]
    ):
        run.append(onward[0])
        here = onward[0][1]
    if here != ends[1]:
        return [ends]
    laws = [table[key] for key in _ALONG if key in table]
    running = data.names.symbol("s")
    if any(isinstance(raw, list | tuple) for raw in laws) or any(
        running in data.names.factors(name) for name in typed_names(laws)
    ):
        raise bad_input("load-varies-stands-one", table.at("on"), join=", ".join(map("".join, run)))
    return run


def _line_loads(
    table: Table, on: Ends, points: Sequence[Point], members: Sequence[Member], straight: bool, data: Data
) -> list[LineLoad]:
    start, end = on
    if straight:
        order = [point.name for point in points]
        backwards = order.index(start) > order.index(end)
    else:
        names = [member.name for member in members]
        backwards = end + start in names and start + end not in names
        if not backwards and start + end not in names:
            raise unknown("member", start + end, names, table.at("on"))
    projected = table.word("per", "length", ("length", "projection"), "length") == "projection"
    loads = []
    for key, dimension in _ALONG.items():
        if key not in table:
            continue
        raw, place = table[key], table.at(key)
        linear = isinstance(raw, list | tuple)
        if linear and len(raw) != 2:
            raise bad_input("linear-law-two-values", place)
        if backwards and key in ("qn", "dTdy"):
            raise bad_input("local-axes-run-along", place, end=end, start=start)
        if projected and straight and key == "qx":
            raise bad_input("straight-beam-no-length", place)
        role = Role.THERMAL if key.startswith("dT") else Role.LOAD
        law = tuple(
            data.read(value, place, dimension, role, not linear) for value in (raw if linear else [raw])
        )
        if any(value != 0 for value in law):
            ends = (end, start) if backwards else (start, end)
            loads.append(LineLoad(*ends, key, law[::-1] if backwards else law, projected))
    return loads
