"""A member sampled at Gauss's points: its centre line, its axes, its laws and its loads."""

from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from rdm_symbolic.crosscheck.numbers import Array, Numbers, Unchecked
from rdm_symbolic.crosscheck.section import NumericSection
from rdm_symbolic.model.structure import Freedom, LineLoad, Member, Structure

POINTS = 48
PLACES, WEIGHTS = legendre.leggauss(POINTS)  # between −1 and 1
TO_SERIES = np.linalg.inv(legendre.legvander(PLACES, POINTS - 1))
_FROM_THE_START = legendre.legvander(PLACES, POINTS) @ legendre.legint(TO_SERIES, lbnd=-1)
EFFECTS = ("axial", "shear", "shear", "torsion", "bending", "bending")
_STIFFNESSES = (("E", "S"), ("G", "Sy"), ("G", "Sy"), ("G", "J"), ("E", "Iy"), ("E", "I"))
_Z = np.array([0.0, 0.0, 1.0])


def value_at(samples: Array, share: Array) -> Array:
    """A sampled function at a share of the member's length."""
    return legendre.legval(2 * np.asarray(share) - 1, np.tensordot(TO_SERIES, samples, 1))


def roughness(samples: Array) -> float:
    """How much of a function its points fail to follow."""
    series = np.abs(np.tensordot(TO_SERIES, samples, 1))
    return float(series[-4:].max() / series.max()) if series.any() else 0.0


class SampledMember:
    """A member as arrays over its sample points.

    `along` is its running coordinate, from `first` to `last`. `axes[n]` has the local x, y and z in rows.
    """

    def __init__(self, structure: Structure, member: Member, numbers: Numbers) -> None:
        self.structure, self.member, self.numbers = structure, member, numbers
        self.start, self.end = (
            numbers.vector(structure.point(name).position) for name in (member.start, member.end)
        )
        self.shares, chord = (PLACES + 1) / 2, self.end - self.start
        if member.center:
            tangents = self._arc(numbers.vector(member.center))
        else:
            self.length = float(np.linalg.norm(chord))
            self.first = self.start[0] if structure.straight else 0.0
            self.last = self.first + self.length
            self.positions = self.start + np.outer(self.shares, chord)
            tangents = np.tile(chord / self.length, (POINTS, 1))
        across = np.cross(_Z, tangents)
        level = np.linalg.norm(across, axis=1)[:, None]
        across = across / level if level.min() > 1e-12 else np.tile([0.0, 1.0, 0.0], (POINTS, 1))
        self.axes = np.stack([tangents, across, np.cross(tangents, across)], axis=1)
        self.along = self.first + self.shares * (self.last - self.first)
        self.loads = [load for load in structure.line_loads if self._carries(load)]
        is_loaded = any(load.component != "dT" for load in self.loads)
        self.is_bar = member.kind == "bar" and not (structure.straight or member.center or is_loaded)
        self._sections: dict[float | None, NumericSection] = {}

    def _arc(self, centre: Array) -> Array:
        turn, spoke, last = -1 if self.member.clockwise else 1, self.start - centre, self.end - centre
        self.first, self.last = (
            0.0,
            float(np.arctan2(turn * np.cross(spoke, last)[2], spoke @ last) % (2 * np.pi)),
        )
        radius, angles = float(np.linalg.norm(spoke)), self.shares * self.last
        spokes = np.outer(np.cos(angles), spoke) + turn * np.outer(np.sin(angles), np.cross(_Z, spoke))
        self.length, self.positions = radius * self.last, centre + spokes
        return turn * np.cross(_Z, spokes) / radius

    def _carries(self, load: LineLoad) -> bool:
        index, member = self.structure.index, self.member
        if self.structure.straight:
            return index[load.start] <= index[member.start] < index[load.end]
        return (load.start, load.end) == (member.start, member.end)

    def share_at(self, along: float) -> float:
        return (along - self.first) / (self.last - self.first)

    def integral(self, samples: Array) -> Array:
        return np.tensordot(WEIGHTS, samples, 1) * self.length / 2

    def from_the_start(self, samples: Array) -> Array:
        return np.tensordot(_FROM_THE_START, samples, 1) * self.length / 2

    @cached_property
    def varies(self) -> bool:
        section = self.member.section
        data = (*section.lengths, *section.properties.values(), *self.member.material.values())
        return any(symbol.name in ("x", "s", "theta") for datum in data for symbol in datum.free_symbols)

    def section(self, share: float = 0.5) -> NumericSection:
        key = self.first + share * (self.last - self.first) if self.varies else None
        if key not in self._sections:
            self._sections[key] = NumericSection(self.member.section, self.member.material, self.numbers, key)
        return self._sections[key]

    def law(self, name: str) -> Array:
        """A property of the section or of the material."""
        if not self.varies:
            return np.full(POINTS, self.section()[name])
        return np.array([self.section(share)[name] for share in self.shares])

    def order(self, component: int) -> int | None:
        """0 where it deforms, 1 or 2 where it is stiff beside all that has a lower order, None where it never deforms."""
        effect, effects, kind = EFFECTS[component], self.structure.effects, self.member.kind
        if kind != "rigid" and (effect in effects or (kind == "bar" and effect == "axial")):
            return 0
        return None if effect == "shear" else 2 if kind == "rigid" else 1

    def flexibility(self, component: int) -> Array:
        modulus, factor = _STIFFNESSES[component]
        try:
            return 1 / (self.law(modulus) * self.law(factor))
        except Unchecked:
            if Freedom(component) in self.structure.stressed:
                raise
            return 1 / (self.law("E") * self.law("I"))  # nothing acts on it, so any will do

    def _intensity(self, load: LineLoad) -> Array:
        first, last = (self.numbers(law, self.along) + 0 * self.along for law in (load.law[0], load.law[-1]))
        if not self.structure.straight:
            return first + (last - first) * self.shares
        start, end = (self.numbers(self.structure.point(name).x) for name in (load.start, load.end))
        return first + (last - first) * (self.along - start) / (end - start)

    @cached_property
    def free_strains(self) -> Array:
        strains = np.zeros((POINTS, 6))
        for load in (load for load in self.loads if load.component.startswith("dT")):
            component, sign = (0, 1) if load.component == "dT" else (5, -1)
            strains[:, component] += sign * self.law("alpha") * self._intensity(load)
        return strains

    @cached_property
    def _density(self) -> Array:
        """The distributed force, and its moment about the first end with the distributed couple."""
        force, couple = np.zeros((POINTS, 3)), np.zeros((POINTS, 3))
        for load in (load for load in self.loads if not load.component.startswith("dT")):
            intensity = self._intensity(load)[:, None]
            if load.component == "mx":
                couple += intensity * self.axes[:, 0]
            elif load.component == "qn":
                force += intensity * self.axes[:, 1]
            else:
                axis = np.eye(3)["xyz".index(load.component[1])]
                seen = (
                    np.linalg.norm(np.cross(self.axes[:, 0], axis), axis=1)[:, None] if load.projected else 1
                )
                force += intensity * seen * axis
        return np.hstack([force, couple + np.cross(self.positions - self.start, force)])

    @property
    def total_load(self) -> Array:
        """As a force and a couple on the first end."""
        return self.integral(self._density)

    def _transfer(self, origin: Array) -> Array:
        """From a force and a couple at `origin` to the internal forces at each point."""
        transfer = np.zeros((POINTS, 6, 6))
        transfer[:, :3, :3] = transfer[:, 3:, 3:] = self.axes
        transfer[:, 3:, :3] = np.cross(self.axes, (origin - self.positions)[:, None, :])
        return transfer

    @cached_property
    def under_end_forces(self) -> Array:
        return self._transfer(self.end)

    @cached_property
    def under_own_loads(self) -> Array:
        """The internal forces as a cantilever from its first end."""
        beyond = self.total_load - self.from_the_start(self._density)
        return np.einsum("nij,nj->ni", self._transfer(self.start), beyond)
