"""The [supports] and [joints] tables."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.units import MOMENT, NUMBER
from rdm_symbolic.algebra.vectors import NULL
from rdm_symbolic.errors import bad_input
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.structure import Freedom, HeldFreedom, Point, Support
from rdm_symbolic.model.tables.data import Data
from rdm_symbolic.model.tables.points import point_named
from rdm_symbolic.model.tables.table import Table, choice

_TRANSLATIONS = {Freedom.U, Freedom.V, Freedom.W}
_BLOCKED = {
    "fixed": set(Freedom),
    "pin": _TRANSLATIONS,
    "roller": {Freedom.V},
    "sleeve": {Freedom.V, Freedom.W},
    "contact": {Freedom.V},
    "guided": set(Freedom) - {Freedom.V, Freedom.W},
}
_SPRINGS = {"kx": Freedom.U, "ky": Freedom.V, "kz": Freedom.W, "kr": Freedom.THETA}
_FREEDOMS = {freedom.displacement: freedom for freedom in Freedom}
_KEYS = ("type", "blocks", "normal", *_SPRINGS, *_FREEDOMS)


def read_supports(listed: Table, points: Sequence[Point], straight: bool, data: Data) -> list[Support]:
    supports = {}
    for name in listed:
        place, raw = listed.at(name), listed[name]
        point_named(name, points, place)
        if isinstance(raw, str):
            raw = {"type": choice(raw, "support-type", _BLOCKED, place)}
        supports[name] = _support(name, Table(raw, place, _KEYS), straight, data)
    return [supports[point.name] for point in points if point.name in supports]


def _support(name: str, table: Table, straight: bool, data: Data) -> Support:
    kind = table.word("type", "support-type", _BLOCKED) if "type" in table else None
    blocked = set(_BLOCKED[kind]) if kind else set()
    normal = None
    if "normal" in table:
        if kind not in (None, "roller"):
            raise bad_input("only-roller-normal", table.at("normal"))
        normal = data.vector(table["normal"], table.at("normal"), NUMBER)
        axes = [Freedom(axis) for axis, component in enumerate(normal) if component != 0]
        if not axes:
            raise bad_input("normal-zero", table.at("normal"))
        kind, (blocked, normal) = "roller", (set(axes), None) if len(axes) == 1 else (set(), normal)
    if kind == "roller" and straight:
        blocked.add(Freedom.W)
    blocked |= {
        _FREEDOMS[choice(word, "freedom", _FREEDOMS, table.at("blocks"))] for word in table.texts("blocks")
    }
    springs = {
        freedom: data.positive(
            table[key], table.at(key), freedom.force_dimension / freedom.displacement_dimension, Role.SPRING
        )
        for key, freedom in _SPRINGS.items()
        if key in table and table[key] != 0
    }
    imposed = {
        freedom: data.read(table[key], table.at(key), freedom.displacement_dimension, Role.SETTLEMENT)
        for key, freedom in _FREEDOMS.items()
        if key in table
    }
    seat = NULL
    if normal:
        across = [Freedom(axis) for axis, component in enumerate(normal) if component != 0]
        moved = [freedom for freedom in across if freedom in imposed and freedom not in springs]
        if moved == across:
            u, v, w = (
                imposed.pop(freedom) if freedom in across else ZERO for freedom in sorted(_TRANSLATIONS)
            )
            seat = u, v, w
        elif moved:
            keys, missing = (
                [f.displacement for f in across if (f in moved) == given] for given in (True, False)
            )
            data.warnings.append(bad_input("roller-made-a-pin", table.place, keys=keys, missing=missing))
    if not table.raw:
        raise bad_input("support-holds-nothing", table.place)
    held = sorted(blocked | set(springs) | set(imposed))
    return Support(
        name, tuple(HeldFreedom(f, springs.get(f), imposed.get(f, ZERO)) for f in held), normal, seat
    )


def read_joints(listed: Table, points: Sequence[Point], data: Data) -> dict[str, sp.Expr]:
    joints = {}
    for name in listed:
        place, raw = listed.at(name), listed[name]
        point_named(name, points, place)
        if isinstance(raw, str):
            if choice(raw, "joint-type", ("hinge", "rigid"), place) == "hinge":
                joints[name] = ZERO
        else:
            stiffness = Table(raw, place, ("kr",))["kr"]
            joints[name] = (
                ZERO if stiffness == 0 else data.positive(stiffness, f"{place}.kr", MOMENT, Role.SPRING)
            )
    return joints
