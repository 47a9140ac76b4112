"""A cross-section."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp


@dataclass(frozen=True)
class Section:
    """`properties` holds those that were given, or that default to a symbol because there is no shape."""

    properties: Mapping[str, sp.Expr]
    shape: str | None = None
    sizes: Mapping[str, sp.Expr] = field(default_factory=dict)
