"""The keys that describe a cross-section, in [section] or in a member's table."""

from collections.abc import Mapping
from typing import Any

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.units import LENGTH, MOMENT
from rdm_symbolic.errors import InputError, bad_input, beyond_limit
from rdm_symbolic.model.keywords import keyword
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.section import Coordinates, Part, Section
from rdm_symbolic.model.shapes.profiles import PROFILES, profile_named
from rdm_symbolic.model.shapes.tiles import centroid
from rdm_symbolic.model.shapes.tiling import SHAPES, tiles_of
from rdm_symbolic.model.tables.data import Data, typed_names
from rdm_symbolic.model.tables.section_checks import check_values, refuse_flat, sound
from rdm_symbolic.model.tables.table import Entries, Table, word_in
from rdm_symbolic.phrases import Phrase

__all__ = [
    "PROPERTIES",
    "SECTION_KEYS",
    "SHAPES",
    "check_values",
    "default_names",
    "inherited",
    "read_section",
    "sound",
]

PROPERTIES = {
    "S": LENGTH**2,
    "I": LENGTH**4,
    "Iy": LENGTH**4,
    "J": LENGTH**4,
    "Sy": LENGTH**2,
    "M_L": MOMENT,
    "Mt_L": MOMENT,
}
_FORMS = ("shape", "profile", "parts")
_SIZES = tuple(dict.fromkeys(key for keys in SHAPES.values() for key in keys))
SECTION_KEYS = (*PROPERTIES, *_FORMS, *_SIZES)
_DEFAULT_SYMBOLS = {"tw": "t_w", "tf": "t_f"}
_MOST_PARTS = 24
_MOST_VERTICES = 60


def default_names(table: Table) -> list[str]:
    """The symbols that a [section] table brings in without writing them, and those that place its parts."""
    parts = table.raw.get("parts")
    tables = (
        [table.raw, *(p for p in parts if isinstance(p, Mapping))] if isinstance(parts, list) else [table.raw]
    )
    shapes = (keyword(str(one.get("shape")), SHAPES) for one in tables)
    sizes = [key for shape in shapes for key in SHAPES.get(shape or "", ()) if key != "vertices"]
    places = typed_names([one.get("at", []) for one in tables])
    return [*PROPERTIES, *(_DEFAULT_SYMBOLS.get(key, key) for key in sizes), *places]


def inherited(common: Entries, own: Entries) -> Entries:
    """What a member with keys of its own still takes from [section]."""
    if any(key in own and own[key][0] != common.get(key, (None,))[0] for key in _FORMS):
        common = {key: entry for key, entry in common.items() if key not in SECTION_KEYS}
    if "D" in own or "R" in own:
        common = {key: entry for key, entry in common.items() if key not in ("D", "R")}
    return common


def read_section(entries: Entries, data: Data) -> Section:
    form = _form(entries, data)
    properties = {}
    for name, dimension in PROPERTIES.items():
        if name in entries:
            properties[name] = data.positive(*entries[name], dimension, Role.SECTION, varying=True)
        elif form.shape is None and name != "Sy":
            properties[name] = data.default(name, dimension, Role.SECTION)
    return Section(properties, form.shape, form.sizes, form.vertices, form.parts, form.profile, form.place)


def _form(entries: Entries, data: Data) -> Section:
    """Its geometry alone."""
    forms = [key for key in _FORMS if key in entries]
    if len(forms) > 1:
        raise bad_input("both-given", entries[forms[1]][1], forms=forms[0], other_forms=forms[1])
    place = entries[forms[0]][1].rpartition(".")[0] if forms else "section"
    shape = word_in(entries, "shape", "shape", SHAPES, "") if "shape" in entries else None
    wanted: tuple[str, ...] = SHAPES[shape] if shape else ()
    for key in _SIZES:
        if key in entries and key not in wanted:
            taken = Phrase("either", usages=list(wanted)) if shape == "circle" else list(wanted)
            mend = (
                Phrase("size.of-the-shape", shape=shape, sizes=taken) if shape else Phrase("size.add-a-shape")
            )
            raise InputError(Phrase("size.of-no-shape", key=key), mend, entries[key][1])
    if "profile" in entries:
        raw, at = entries["profile"]
        name = profile_named(str(raw), at)
        nominal = {
            key: data.read(f"{size} mm", at, LENGTH, Role.SIZE) for key, size in PROFILES[name].items()
        }
        return Section({}, "profile", nominal, profile=name, place=place)
    if "parts" in entries:
        return Section({}, "parts", parts=_parts(*entries["parts"], data), place=place)
    if shape == "polygon":
        vertices = _vertices(*entries.get("vertices", (None, f"{place}.vertices")), data)
        return Section({}, shape, vertices=vertices, place=place)
    if shape == "circle":
        if "D" in entries and "R" in entries:
            raise bad_input("both-given-keep-one", entries["R"][1])
        wanted = ("R",) if "R" in entries else ("D",)
    sizes = {
        key: data.positive(
            *entries.get(key, (_DEFAULT_SYMBOLS.get(key, key), place)), LENGTH, Role.SIZE, varying=True
        )
        for key in wanted
    }
    return Section({}, shape, sizes, place=place)


def _spot(raw: Any, place: str, data: Data) -> Coordinates:
    if not isinstance(raw, list | tuple) or len(raw) != 2:
        raise bad_input("two-coordinates-expected", place)
    z, y = (data.read(entry, place, LENGTH, Role.SIZE, varying=True) for entry in raw)
    return z, y


def _vertices(raw: Any, place: str, data: Data) -> tuple[Coordinates, ...]:
    """A vertex written twice in a row, as the first often is at the end, counts once."""
    listed = [_spot(entry, place, data) for entry in raw] if isinstance(raw, list | tuple) else []
    if len(listed) > _MOST_VERTICES:
        raise beyond_limit("polygon-most-vertices", place, most_vertices=_MOST_VERTICES)
    following = [*listed[1:], *listed[:1]]
    kept = [
        a
        for a, b in zip(listed, following, strict=True)
        if not (is_zero(a[0] - b[0]) and is_zero(a[1] - b[1]))
    ]
    if len(kept) < 3:
        raise bad_input("polygon-needs-three-vertices", place)
    return tuple(kept)


def _parts(raw: Any, place: str, data: Data) -> tuple[Part, ...]:
    if not isinstance(raw, list | tuple) or not raw:
        raise bad_input("list-parts-expected", place)
    if len(raw) > _MOST_PARTS:
        raise beyond_limit("section-most-parts", place, most_parts=_MOST_PARTS)
    parts = []
    for rank, entry in enumerate(raw, 1):
        table = Table(entry, f"{place}[{rank}]", ("shape", "profile", "at", "hole", *_SIZES))
        if "shape" not in table and "profile" not in table:
            raise bad_input("part-no-shape", table.place)
        if not isinstance(hole := table.raw.get("hole", False), bool):
            raise bad_input("true-false-expected-write-hole", table.at("hole"))
        section = _form(table.entries, data)
        if section.vertices:
            refuse_flat(section)
        if "at" in table:
            at = _spot(table["at"], table.at("at"), data)
        else:  # a polygon stays where its vertices put it
            at = centroid(tiles_of(section)) if section.vertices else (ZERO, ZERO)
        parts.append(Part(section, at, hole))
    return tuple(parts)
