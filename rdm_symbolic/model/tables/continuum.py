"""The tables of a continuum problem."""

import re
from itertools import product

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.units import LENGTH, NUMBER, STRESS, TEMPERATURE, Dimension
from rdm_symbolic.errors import bad_input
from rdm_symbolic.model.continuum import AXES, ELASTIC_CONSTANTS, Continuum
from rdm_symbolic.model.problem import Role, Subject
from rdm_symbolic.model.tables.data import Data
from rdm_symbolic.model.tables.members import MATERIAL
from rdm_symbolic.model.tables.table import Table

_FIELDS = {"stress": STRESS, "strain": NUMBER, "displacement": LENGTH}
_OTHER_CONSTANTS = ("alpha", "rho", "sigma_e", "tau_e")


def read_continuum(file: Table, data: Data, facts: Facts) -> tuple[Subject, Facts]:
    tables = {key: file.table(key) for key in _FIELDS if key in file}
    if "strain" in tables and len(tables) > 1:
        raise bad_input("strain-cannot-come-another", "strain")
    system = _system(list(tables.values()))
    data.running = axes = AXES[system]
    coordinates = tuple(
        data.read(axis, "coordinates", LENGTH if len(axis) == 1 else NUMBER, Role.LENGTH, varying=True)
        for axis in axes
    )
    warmed = [table for table in tables.values() if "dT" in table]
    if len(warmed) > 1:
        raise bad_input("dt-given-twice", warmed[1].at("dT"))
    law, material, stated = _material(file, system, bool(warmed), data)
    fields = {key: _field(table, system, _FIELDS[key], data) for key, table in tables.items()}
    warming = _datum(warmed[0], "dT", system, TEMPERATURE, Role.THERMAL, data) if warmed else ZERO
    angles = sp.Tuple(*fields.values()).atoms(sp.sin, sp.cos, sp.tan)
    if warmed and "alpha" not in stated and any(angle.has(material["alpha"]) for angle in angles):
        raise bad_input("alpha-both-angle-coefficient", warmed[0].at("dT"))
    typed = [str(raw) for table in (*tables.values(), file.table("material")) for raw in table.raw.values()]
    subject = Continuum(
        system,
        coordinates,
        fields.get("stress"),
        fields.get("strain"),
        fields.get("displacement"),
        warming,
        law,
        material,
        stated,
        in_decimals=data.has_units or any(re.search(r"\d[.,]\d|\d[eE]-\d", text) for text in typed),
    )
    subject.check_values(facts, {})
    return subject, _with_bounds(subject, facts)


def _system(tables: list[Table]) -> str:
    named = {t.word("coordinates", "system-of-coordinates", AXES) for t in tables if "coordinates" in t}
    if len(named) > 1:
        raise bad_input("two-fields-use-different", tables[1].at("coordinates"))
    return named.pop() if named else "cartesian"


def _datum(table: Table, key: str, system: str, dimension: Dimension, role: Role, data: Data) -> sp.Expr:
    value = data.read(table[key], table.at(key), dimension, role, varying=True)
    for name in sorted({symbol.name for symbol in value.free_symbols} & {"x", "y", "z"} - set(AXES[system])):
        raise bad_input(
            "no-coordinate", table.at(key), name=name, system=system, axes=", ".join(AXES[system])
        )
    return value


def _field(table: Table, system: str, dimension: Dimension, data: Data) -> sp.Expr:
    axes = AXES[system]
    if table.place == "displacement":
        keys = {axis: (i, 0) for i, axis in enumerate(axes)}
    else:
        keys = {axes[i] + axes[j]: (min(i, j), max(i, j)) for i, j in product(range(3), repeat=2)}
    found: dict[tuple[int, int], sp.Expr] = {}
    for key in Table(table.raw, table.place, [*keys, "coordinates", "dT"]):
        if key in keys:
            value = _datum(table, key, system, dimension, Role.LOAD, data)
            if not is_zero(found.setdefault(keys[key], value) - value):
                raise bad_input("tensor-not-symmetric", table.at(key))
    if table.place == "displacement":
        return sp.ImmutableMatrix([found.get((i, 0), ZERO) for i in range(3)])
    return sp.ImmutableMatrix(3, 3, lambda i, j: found.get((min(i, j), max(i, j)), ZERO))


def _material(
    file: Table, system: str, warmed: bool, data: Data
) -> tuple[str, dict[str, sp.Expr], frozenset[str]]:
    law = file.table("material").word("law", "law", ELASTIC_CONSTANTS, "isotropic")
    if (law, system) == ("transverse", "spherical"):
        raise bad_input("axis-transverse-material-no", "material.law")
    elastic = ELASTIC_CONSTANTS[law]
    table = file.table(
        "material", ["law", *elastic, *(["G"] if law == "isotropic" else []), *_OTHER_CONSTANTS]
    )

    def kind(key: str) -> tuple[Dimension, Role]:
        return MATERIAL[key.rstrip("123")], Role.THERMAL if key == "alpha" else Role.MATERIAL

    found = {key: _datum(table, key, system, *kind(key), data) for key in table if key != "law"}
    stated = frozenset(found)
    if "G" in found and found["G"].is_nonpositive:
        raise bad_input("not-positive-number-correct", "material.G")
    if "G" in found and "E" in found and "nu" not in found:
        found["nu"] = cancel(found["E"] / (2 * found["G"]) - 1)
    for key in (*elastic[::-1], "sigma_e", "tau_e", *(["alpha"] if warmed else [])):
        if key == "E" and "G" in found:
            found.setdefault("E", 2 * found["G"] * (1 + found["nu"]))
        elif key not in found:
            found[key] = data.default(key, *kind(key))
    return law, found, stated


def _with_bounds(subject: Continuum, facts: Facts) -> Facts:
    """The range of a colatitude, and that of Poisson's ratio."""
    bounds = [sp.pi - subject.coordinates[1]] if subject.system == "spherical" else []
    if subject.law == "isotropic":
        bounds += [1 + subject.material["nu"], 1 - 2 * subject.material["nu"]]
    return facts.assuming(*(bound for bound in bounds if not bound.is_number))
