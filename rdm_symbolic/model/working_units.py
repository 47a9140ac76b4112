"""The units in which a person would work a problem, chosen from its data."""

from collections.abc import Iterable, Mapping

import sympy as sp

from rdm_symbolic.algebra.units import UnitSystem
from rdm_symbolic.model.structure import Structure

_LONGEST_PART = 1.5  # metres: what is shorter is a machine part, drawn in millimetres
_LEAST_IN_KILONEWTONS = 1000


def working_units(structure: Structure, values: Mapping[sp.Expr, sp.Expr]) -> UnitSystem:
    """kN and m for a building's structure; N and mm for a machine part, a lone section or a state of stress."""

    def sizes(data: Iterable[sp.Expr]) -> list[float]:
        return [float(value) for datum in data if (value := datum.xreplace(values)).is_number]

    extents = [sizes(point.position[axis] for point in structure.points) for axis in range(3)]
    span = max((max(one) - min(one) for one in extents if one), default=0)
    if not structure.points or 0 < span < _LONGEST_PART:
        return UnitSystem("N", "mm")
    loads = sizes(load.value for load in structure.point_loads)
    spread = (law for load in structure.line_loads if not load.component.startswith("dT") for law in load.law)
    loads += [size * (span or 1) for size in sizes(spread)]
    return UnitSystem("N" if 0 < max(map(abs, loads), default=0) < _LEAST_IN_KILONEWTONS else "kN", "m")
