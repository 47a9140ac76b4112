"""The [members], [section] and [material] tables."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.units import LENGTH, MASS, MOMENT, NUMBER, STRESS, TEMPERATURE
from rdm_symbolic.errors import InputError, LimitError
from rdm_symbolic.model.data import Data
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.read_points import pair_named, point_named
from rdm_symbolic.model.structure import Member, Point, Section
from rdm_symbolic.model.tables import Table, choice

MATERIAL = {
    "E": STRESS,
    "G": STRESS,
    "nu": NUMBER,
    "alpha": TEMPERATURE**-1,
    "rho": MASS / LENGTH**3,
    "sigma_e": STRESS,
    "tau_e": STRESS,
}
PROPERTIES = {
    "S": LENGTH**2,
    "I": LENGTH**4,
    "Iy": LENGTH**4,
    "J": LENGTH**4,
    "Sy": LENGTH**2,
    "M_L": MOMENT,
    "Mt_L": MOMENT,
}
SHAPES = {"rectangle": ("b", "h"), "circle": ("D", "R"), "tube": ("D", "d")}
_OTHER_SHAPES = ("thin-tube", "box", "I", "T", "U", "L", "triangle", "trapezoid", "ellipse", "polygon")
_SIZES = ("b", "h", "D", "R", "d", "r", "e", "tw", "tf", "b_bottom", "b_top", "vertices")
_SECTION_KEYS = (*PROPERTIES, "shape", "profile", "parts", *_SIZES)
_MEMBER_KEYS = ("type", "release", "center", "turn", *_SECTION_KEYS, *MATERIAL)
KINDS = ("beam", "bar", "rigid")

Entries = dict[str, tuple[Any, str]]  # key: its raw value and its place


def read_members(file: Table, points: Sequence[Point], straight: bool, data: Data) -> list[Member]:
    common = _entries(file.table("section", _SECTION_KEYS)) | _entries(file.table("material", MATERIAL))
    listed = file.table("members")
    order = [point.name for point in points]
    own: dict[tuple[str, str], Entries] = {pair: {} for pair in pairwise(order)} if straight else {}
    releases: dict[tuple[str, str], set[str]] = {}
    for key in listed:
        place = listed.at(key)
        ends = pair_named(key, points, place)
        table = Table(
            {"type": listed[key]} if isinstance(listed[key], str) else listed[key], place, _MEMBER_KEYS
        )
        first, last = sorted(map(order.index, ends))
        pairs = list(pairwise(order[first : last + 1])) if straight else [ends]
        if not straight and ends[::-1] in own:
            raise InputError(f"{key} and {ends[1]}{ends[0]} are the same member", "keep one", place)
        for pair in pairs:
            entries = own.setdefault(pair, {})
            for name in (set(entries) & set(table.raw)) - {"release"}:
                raise InputError(
                    f"{name} is given twice on {''.join(pair)}", f"remove {entries[name][1]}", place
                )
            entries.update(_entries(table))
        for name in _released(table, ends, points):
            releases.setdefault(pairs[0] if name in pairs[0] else pairs[-1], set()).add(name)
    if not own:
        raise InputError(
            "points given by coordinates need members", 'add [members] with AB = "beam"', "members"
        )
    shared = _member(("", ""), common, {}, set(), data) if not all(own.values()) else None
    members = []
    for (start, end), entries in own.items():
        if straight and "center" in entries:
            raise InputError("a straight beam has no arc", "give the points as [x, y]", entries["center"][1])
        if shared and not entries:
            members.append(Member(start, end, "beam", shared.section, shared.material, shared.defaulted))
        else:
            members.append(_member((start, end), common, entries, releases.get((start, end), set()), data))
    return members


def _entries(table: Table) -> Entries:
    return {key: (table[key], table.at(key)) for key in table}


def _released(table: Table, ends: tuple[str, str], points: Sequence[Point]) -> list[str]:
    names = [point_named(name, points, table.at("release")) for name in table.texts("release")]
    for name in names:
        if name not in ends:
            raise InputError(
                f"{name} is no end of this member", f"use {ends[0]} or {ends[1]}", table.at("release")
            )
    return list(ends) if table.word("type", "member type", KINDS, "beam") == "bar" else names


def _word(entries: Entries, key: str, what: str, known: Sequence[str], default: str) -> str:
    raw, place = entries.get(key, (default, ""))
    return choice(str(raw), what, known, place)


def _member(ends: tuple[str, str], common: Entries, own: Entries, releases: set[str], data: Data) -> Member:
    if "shape" in own:
        same_shape = own["shape"][0] == common.get("shape", (None,))[0]
        common = (
            common
            if same_shape
            else {key: entry for key, entry in common.items() if key not in _SECTION_KEYS}
        )
    if "D" in own or "R" in own:
        common = {key: entry for key, entry in common.items() if key not in ("D", "R")}
    if "nu" in own:
        common = {key: entry for key, entry in common.items() if key != "G"}
    entries = common | own
    section = _section(entries, data)
    derived = {"G"} if "nu" in entries else set()
    return Member(
        *ends,
        kind=_word(entries, "type", "member type", KINDS, "beam"),
        section=section,
        material=_material(entries, data),
        defaulted=frozenset({*MATERIAL, *section.properties} - set(entries) - derived),
        releases=frozenset(releases),
        center=data.vector(*entries["center"]) if "center" in entries else None,
        clockwise=_word(entries, "turn", "sense", ("ccw", "cw"), "ccw") == "cw",
    )


def _material(entries: Entries, data: Data) -> dict[str, sp.Expr]:
    material = {}
    for name, dimension in MATERIAL.items():
        role = Role.THERMAL if name == "alpha" else Role.MATERIAL
        if name not in entries:
            material[name] = data.default(name, dimension, role)
        else:
            read = data.read if name in ("nu", "alpha") else data.positive
            material[name] = read(*entries[name], dimension, role, varying=True)
    if "nu" in entries:
        nu = material["nu"]
        if nu.is_number and not -1 < nu <= sp.S.Half:
            raise InputError("Poisson's ratio lies outside (−1, 1/2]", "correct it", entries["nu"][1])
        if "G" not in entries:
            material["G"] = material["E"] / (2 * (1 + nu))
    return material


def _section(entries: Entries, data: Data) -> Section:
    for key in ("profile", "parts"):
        if key in entries:
            raise _unsupported(f"a section given by {key}", entries[key][1])
    shape = _word(entries, "shape", "shape", (*SHAPES, *_OTHER_SHAPES), "") if "shape" in entries else None
    if shape is not None and shape not in SHAPES:
        raise _unsupported(f"the shape '{shape}'", entries["shape"][1])
    wanted = SHAPES[shape] if shape else ()
    for key in _SIZES:
        if key in entries and key not in wanted:
            mend = f"a {shape} takes {' and '.join(wanted)}" if shape else 'add shape = "…"'
            raise InputError(f"the size {key} belongs to no shape here", mend, entries[key][1])
    if shape == "circle":
        if "D" in entries and "R" in entries:
            raise InputError("both D and R are given", "keep one", entries["R"][1])
        wanted = ("R",) if "R" in entries else ("D",)
    sizes = {
        key: data.positive(*entries.get(key, (key, "section")), LENGTH, Role.SIZE, varying=True)
        for key in wanted
    }
    properties = {}
    for name, dimension in PROPERTIES.items():
        if name in entries:
            properties[name] = data.positive(*entries[name], dimension, Role.SECTION, varying=True)
        elif shape is None and name != "Sy":
            properties[name] = data.default(name, dimension, Role.SECTION)
    return Section(properties, shape, sizes)


def _unsupported(what: str, place: str) -> LimitError:
    return LimitError(
        f"{what} is not supported", f"give S, I, Iy and J, or a shape among {', '.join(SHAPES)}", place
    )
