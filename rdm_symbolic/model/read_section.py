"""The keys that describe a cross-section, in [section] or in a member's table."""

from collections.abc import Mapping

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.units import LENGTH, MOMENT
from rdm_symbolic.errors import InputError, LimitError
from rdm_symbolic.model.data import Data
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.read_values import blame
from rdm_symbolic.model.section import Section
from rdm_symbolic.model.tables import Entries, Table, word_in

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
SECTION_KEYS = (*PROPERTIES, "shape", "profile", "parts", *_SIZES)


def default_names(table: Table) -> list[str]:
    """The symbols that a [section] table brings in without writing them."""
    return [*PROPERTIES, *SHAPES.get(str(table.raw.get("shape")), ())]


def inherited(common: Entries, own: Entries) -> Entries:
    """What a member with keys of its own still takes from [section]."""
    if "shape" in own:
        same_shape = own["shape"][0] == common.get("shape", (None,))[0]
        common = (
            common if same_shape else {key: entry for key, entry in common.items() if key not in SECTION_KEYS}
        )
    if "D" in own or "R" in own:
        common = {key: entry for key, entry in common.items() if key not in ("D", "R")}
    return common


def read_section(entries: Entries, data: Data) -> Section:
    for key in ("profile", "parts"):
        if key in entries:
            raise _unsupported(f"a section given by {key}", entries[key][1])
    shape = word_in(entries, "shape", "shape", (*SHAPES, *_OTHER_SHAPES), "") if "shape" in entries else None
    if shape is not None and shape not in SHAPES:
        raise _unsupported(f"the shape '{shape}'", entries["shape"][1])
    wanted: tuple[str, ...] = SHAPES[shape] if shape else ()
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


def sound(section: Section, facts: Facts) -> Facts:
    """Refuse an impossible section; return the facts, with what a possible one implies."""
    if section.shape != "tube":
        return facts
    wall = section.sizes["D"] - section.sizes["d"]
    if facts.sign(wall) in (0, -1):
        raise InputError("the bore is as wide as the tube, or wider", "give d < D", "section.d")
    return facts if wall.has(X) else facts.assuming(wall)


def check_values(section: Section, facts: Facts, values: Mapping[sp.Expr, sp.Expr]) -> None:
    if section.shape == "tube":
        wall = section.sizes["D"] - section.sizes["d"]
        if facts.sign(wall.xreplace(values)) in (0, -1):
            raise InputError("the bore is as wide as the tube, or wider", "give d < D", blame(wall, values))
