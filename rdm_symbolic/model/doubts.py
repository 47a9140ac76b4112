"""Warnings: what is read as it is written, but is seldom meant."""

import re
from collections import Counter
from collections.abc import Iterator
from math import dist
from operator import or_

import sympy as sp

from rdm_symbolic.algebra.dimensions import in_si
from rdm_symbolic.algebra.parsing.loose_units import could_be_a_symbol, names_after_numbers
from rdm_symbolic.algebra.parsing.reading import FUNCTIONS
from rdm_symbolic.algebra.units import ALL_UNITS, LENGTH, MASS, STRESS, sensible_unit
from rdm_symbolic.errors import InputError, bad_input
from rdm_symbolic.model.problem import Datum, Problem, Role
from rdm_symbolic.model.quantities import Extremum, Field, Quantity
from rdm_symbolic.model.tables.data import RESERVED, typed_names, typed_texts

# The sign that groups thousands in each language, which the grammar takes for a decimal one.
_THOUSANDS = {
    "en": re.compile(r"(?<![\w.,])([1-9]\d{0,2}),(\d{3})(?![\d.,])"),
    "fr": re.compile(r"(?<![\w.,])([1-9]\d{0,2})\.(\d{3})(?![\d.,]|[eE][-+]?\d)"),
}
# In SI, and wide: from soft polymers to diamond, and from foams to osmium.
_REAL = {"E": (3e8, 1.3e12), "G": (1e8, 6e11), "rho": (10, 23_000)}
_SLENDERNESS = (0.5, 2e4)  # the structure's extent over the size of a section
_LONE_SIZES = (1e-5, 30)  # metres
_SMALL_DEFLECTION = 0.1


def doubts(problem: Problem) -> list[InputError]:
    found = [*problem.warnings]
    if problem.has_units:
        found += [*_strangers(problem), *_thousands(problem), *_unreal_data(problem)]
    else:
        found += _units_left_as_symbols(problem)
    return _of_the_file(problem, list({str(one): one for one in found}.values()))


def large_deflection(
    problem: Problem, text: str, quantity: Quantity | None, value: object
) -> list[InputError]:
    """The theory takes displacements for small."""
    if isinstance(quantity, Extremum) and not quantity.place:
        quantity = quantity.of
    is_translation = isinstance(quantity, Field) and not quantity.is_force and quantity.dimension == LENGTH
    if not (is_translation and problem.has_units and isinstance(value, float)):
        return []
    if not 0 < (extent := _extent(problem)) < abs(value) / _SMALL_DEFLECTION:
        return []
    shown = {"value": _shown(value, "m"), "extent": _shown(extent, "m")}
    return _of_the_file(problem, [bad_input("deflection-not-small", text, **shown)])


def _of_the_file(problem: Problem, warnings: list[InputError]) -> list[InputError]:
    for warning in warnings:
        warning.file, warning.where = problem.source, problem.spelling.place(warning.where)
    return warnings


def _strangers(problem: Problem) -> Iterator[InputError]:
    """A name that stands where a unit would, and that the file uses nowhere else."""
    others = {key: raw for key, raw in problem.tables.items() if key not in ("title", "statement")}
    uses = Counter(typed_names([others, list(problem.tables.get("values", ()))]))

    def in_unit_places(text: str) -> list[str]:
        """Before and after its loose units are read: KN, then M, in 12 KN/M."""
        readings = (Counter(names_after_numbers(one)) for one in (text, problem.names.units.respelled(text)))
        return list(or_(*readings).elements())

    after = Counter(name for text in typed_texts(others) for name in in_unit_places(text))
    for datum in problem.data:
        symbols = {symbol.name for symbol in datum.expr.free_symbols}
        for name in in_unit_places(datum.text):
            if name in (*FUNCTIONS, *RESERVED) or not (name in symbols or set(name) <= symbols):
                continue
            letters = [name] if name in symbols else list(name)
            if any(
                uses[one] <= after[one]
                and (uses[one] < 2 or not could_be_a_symbol(one))
                and not _is_default(one, problem)
                for one in letters
            ):
                key = "unit-of-another-dimension" if name in ALL_UNITS else "unit-or-symbol"
                yield bad_input(key, datum.place, name=name, text=datum.text, unit=datum.dimension.si or "1")


def _is_default(name: str, problem: Problem) -> bool:
    return name in ("E", "G", "S", "I", "J") or problem.names.symbol(name) in problem.given


def _units_left_as_symbols(problem: Problem) -> Iterator[InputError]:
    """4m, in a file that has no other sign of units."""
    for datum in problem.data:
        names = {symbol.name for symbol in datum.expr.free_symbols}
        if (name := next(iter(names), "")) in ("m", "N") and ALL_UNITS[name][1] == datum.dimension:
            is_alone = re.fullmatch(rf"[-+]?[\d.,]+{name}", datum.text.strip())
            if is_alone and all(
                name in names_after_numbers(one.text)
                for one in problem.data
                if one.expr.has(*datum.expr.free_symbols)
            ):
                yield bad_input("unit-or-symbol", datum.place, name=name, text=datum.text, unit=name)


def _thousands(problem: Problem) -> Iterator[InputError]:
    for datum in problem.data:
        if found := _THOUSANDS[problem.lang].search(datum.text):
            mark = "," if problem.lang == "fr" else "."
            yield bad_input(
                "thousands-or-decimals",
                datum.place,
                typed=found[0],
                small=f"{found[1]}{mark}{found[2]}".rstrip("0").rstrip(mark),
                large=found[1] + found[2],
            )


def _unreal_data(problem: Problem) -> Iterator[InputError]:
    """Each at its value in the file, or at that of the symbol that it defaults to."""
    extent = _extent(problem)
    for datum in problem.data:
        key, power = datum.key, datum.dimension.length
        if not (value := _number(datum, problem)):
            continue
        if key in _REAL and datum.dimension in (STRESS, MASS / LENGTH**3):
            if not _REAL[key][0] <= value <= _REAL[key][1]:
                kind = "density" if key == "rho" else "modulus"
                yield bad_input(f"unreal-{kind}", datum.place, value=_shown(value, datum.dimension.si))
        elif (
            key in ("S", "I", "Iy", "h", "D")
            and power > 0
            and datum.dimension == LENGTH**power
            and _is_of_a_section(datum, problem)
        ):
            low, high = (extent / _SLENDERNESS[1], extent / _SLENDERNESS[0]) if extent else _LONE_SIZES
            if not low <= abs(value) ** (1 / power) <= high:
                yield bad_input(
                    "unreal-section", datum.place, key=key, value=_shown(value, datum.dimension.si)
                )


def _is_of_a_section(datum: Datum, problem: Problem) -> bool:
    if not datum.place.startswith("values."):
        return datum.place.startswith(("section.", "members."))
    return problem.roles.get(problem.names.symbol(datum.key)) in (Role.SECTION, Role.SIZE)


def _number(datum: Datum, problem: Problem) -> float | None:
    value = in_si(datum.expr)
    if value.free_symbols and datum.place.startswith(("section.", "members.", "material.")):
        if value.is_Symbol and value.name == datum.key:  # its value has a warning of its own
            return None
        value = value.xreplace(problem.values)
    return float(value) if value.is_number else None


def _extent(problem: Problem) -> float:
    """The diagonal of the box that holds the points; 0 while they are symbols."""
    places = [sp.Tuple(*point.position).xreplace(problem.values) for point in problem.structure.points]
    if not places or any(place.free_symbols for place in places):
        return 0
    axes = list(zip(*(map(float, place) for place in places), strict=True))
    return dist(list(map(min, axes)), list(map(max, axes)))


def _shown(value: float, si: str) -> str:
    unit = sensible_unit(si, value)
    return f"{value / float(unit.factor):.4g} {unit}"
