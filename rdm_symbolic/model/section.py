"""A cross-section."""

from collections.abc import Mapping
from dataclasses import field

import sympy as sp

from rdm_symbolic.frozen import frozen

Coordinates = tuple[sp.Expr, sp.Expr]  # z, then y


@frozen
class Section:
    """The shape of a cross-section, or its properties.

    `properties` holds those that were given, or that default to a symbol because there is no shape.

    Besides the shapes of a problem file, `shape` may be "profile" or "parts".
    """

    properties: Mapping[str, sp.Expr]
    shape: str | None = None
    sizes: Mapping[str, sp.Expr] = field(default_factory=dict)
    vertices: tuple[Coordinates, ...] = ()
    parts: tuple["Part", ...] = ()
    profile: str = ""
    place: str = field(default="section", compare=False)

    @property
    def lengths(self) -> list[sp.Expr]:
        """Every datum of its geometry."""
        inner = [length for part in self.parts for length in (*part.section.lengths, *part.at)]
        return [*self.sizes.values(), *(c for vertex in self.vertices for c in vertex), *inner]

    @property
    def symbols(self) -> set[sp.Expr]:
        return set(sp.Tuple(*self.lengths).free_symbols)

    @property
    def is_partly_numeric(self) -> bool:
        return bool(self.symbols) and any(size.is_number for size in self.sizes.values())

    def filled(self, values: Mapping[sp.Expr, sp.Expr]) -> "Section":
        """The same, with some symbols replaced."""
        return Section(
            {name: value.xreplace(values) for name, value in self.properties.items()},
            self.shape,
            {name: value.xreplace(values) for name, value in self.sizes.items()},
            tuple((z.xreplace(values), y.xreplace(values)) for z, y in self.vertices),
            tuple(
                Part(p.section.filled(values), (p.at[0].xreplace(values), p.at[1].xreplace(values)), p.hole)
                for p in self.parts
            ),
            self.profile,
            self.place,
        )


@frozen
class Part:
    """One section within a composite. `at` is its own centroid."""

    section: Section
    at: Coordinates
    hole: bool = False
