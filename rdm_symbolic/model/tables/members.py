"""The [members], [section] and [material] tables."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.units import LENGTH, MASS, NUMBER, STRESS, TEMPERATURE
from rdm_symbolic.errors import bad_input
from rdm_symbolic.model.limits import check_members
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.structure import Member, Point
from rdm_symbolic.model.tables.data import Data
from rdm_symbolic.model.tables.points import pair_named, point_named
from rdm_symbolic.model.tables.section import SECTION_KEYS, inherited, read_section
from rdm_symbolic.model.tables.table import Entries, Table, word_in

MATERIAL = {
    "E": STRESS,
    "G": STRESS,
    "nu": NUMBER,
    "alpha": TEMPERATURE**-1,
    "rho": MASS / LENGTH**3,
    "sigma_e": STRESS,
    "tau_e": STRESS,
}
_MEMBER_KEYS = ("type", "release", "center", "turn", *SECTION_KEYS, *MATERIAL)
KINDS = ("beam", "bar", "rigid")


def read_members(file: Table, points: Sequence[Point], straight: bool, data: Data) -> list[Member]:
    common = file.table("section", SECTION_KEYS).entries | file.table("material", MATERIAL).entries
    listed = file.table("members")
    check_members(len(listed.raw))
    order = [point.name for point in points]
    own: dict[tuple[str, str], Entries] = {pair: {} for pair in pairwise(order)} if straight else {}
    releases: dict[tuple[str, str], set[str]] = {}
    for key in listed:
        place = listed.at(key)
        ends = pair_named(key, points, place)
        table = _table_of(listed[key], place)
        first, last = sorted(map(order.index, ends))
        pairs = list(pairwise(order[first : last + 1])) if straight else [ends]
        if not straight and ends[::-1] in own and "center" not in (*table, *own[ends[::-1]]):
            raise bad_input("same-member", place, key=key, ends=ends[1], other_ends=ends[0])
        for pair in pairs:
            entries = own.setdefault(pair, {})
            for name in (set(entries) & set(table.raw)) - {"release"}:
                raise bad_input("given-twice", place, name=name, pair="".join(pair), entries=entries[name][1])
            entries.update(table.entries)
        for name in _released(table, ends, points):
            releases.setdefault(pairs[0] if name in pairs[0] else pairs[-1], set()).add(name)
    if not own:
        raise bad_input("points-given-coordinates-need", "members")
    shared = _member(("", ""), common, {}, set(), data) if not all(own.values()) else None
    members = []
    for (start, end), entries in own.items():
        if straight and "center" in entries:
            raise bad_input("straight-beam-no-arc", entries["center"][1])
        if shared and not entries:
            members.append(Member(start, end, "beam", shared.section, shared.material, shared.defaulted))
        else:
            members.append(_member((start, end), common, entries, releases.get((start, end), set()), data))
    return members


def _released(table: Table, ends: tuple[str, str], points: Sequence[Point]) -> list[str]:
    names = [point_named(name, points, table.at("release")) for name in table.texts("release")]
    for name in names:
        if name not in ends:
            raise bad_input("no-end-member", table.at("release"), name=name, ends=ends[0], other_ends=ends[1])
    return list(ends) if table.word("type", "member-type", KINDS, "beam") == "bar" else names


def _member(ends: tuple[str, str], common: Entries, own: Entries, releases: set[str], data: Data) -> Member:
    common = inherited(common, own)
    if "nu" in own:
        common = {key: entry for key, entry in common.items() if key != "G"}
    entries = common | own
    section = read_section(entries, data)
    derived = {"G"} if "nu" in entries else set()
    return Member(
        *ends,
        kind=word_in(entries, "type", "member-type", KINDS, "beam"),
        section=section,
        material=read_material(entries, data),
        defaulted=frozenset({*MATERIAL, *section.properties} - set(entries) - derived),
        releases=frozenset(releases),
        center=data.vector(*entries["center"]) if "center" in entries else None,
        clockwise=word_in(entries, "turn", "sense", ("ccw", "cw"), "ccw") == "cw",
    )


def read_material(entries: Entries, data: Data) -> dict[str, sp.Expr]:
    material = {}
    for name, dimension in MATERIAL.items():
        role = Role.THERMAL if name == "alpha" else Role.MATERIAL
        if name == "G" and name not in entries and "nu" in entries:
            material[name] = sp.S.Zero  # it follows from nu, below
        elif name not in entries:
            material[name] = data.default(name, dimension, role)
        else:
            read = data.read if name in ("nu", "alpha") else data.positive
            material[name] = read(*entries[name], dimension, role, varying=True)
    if "nu" in entries:
        nu = material["nu"]
        if nu.is_number and not -1 < nu <= sp.S.Half:
            raise bad_input("poisson-ratio-lies-outside", entries["nu"][1])
        if "G" not in entries:
            material["G"] = material["E"] / (2 * (1 + nu))
    return material


def _table_of(entry: Any, place: str) -> Table:
    raw = {"type": entry} if isinstance(entry, str) else entry
    if key := next((key for key in ("section", "material", "kind") if key in Table(raw, place)), None):
        raise bad_input("unknown-key", f"{place}.{key}", key=key)
    return Table(raw, place, _MEMBER_KEYS)
