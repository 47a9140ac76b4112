"""The stresses in a section, on a cloud of its points. `forces` are N, Ty, Tz, Mt, My and Mz."""

from functools import cached_property

import numpy as np

from rdm_symbolic.crosscheck.numbers import Array, Unchecked
from rdm_symbolic.crosscheck.outline import Outline
from rdm_symbolic.crosscheck.section import ROUND, NumericSection

SHEAR_WEIGHT = {"von_mises": 3, "tresca": 4}
CLOUD_ERROR = 1e-3  # of a greatest value that lies between its points
_LEVELS = 121
_GRID = 61


class Stresses:
    """The stress field of one section under one set of internal forces.

    With a `radius`, the normal stress is that of a curved beam.
    """

    def __init__(self, section: NumericSection, radius: float = 0.0) -> None:
        self.section, self._radius = section, radius
        self._clouds: dict[object, tuple[Array, ...]] = {}

    @cached_property
    def neutral_offset(self) -> float:
        radius, outline = self._radius, self.section.outline
        plain, squared = (outline.integral(lambda y, n=n: y**n / (radius - y), order=40) for n in (0, 2))  # type: ignore[misc]
        return squared / (radius * plain)

    def normal(self, forces: Array, z: Array, y: Array) -> Array:
        section, mean = self.section, forces[0] / self.section["S"] if forces[0] else 0.0
        if self._radius:
            offset = self.neutral_offset
            return mean - forces[5] * (y - offset) / (section["S"] * offset * (self._radius - y))
        if not forces[4:].any():
            return mean + 0 * y
        per_y, per_z = self._bending @ (-forces[5], forces[4])
        return mean + per_y * y + per_z * z

    @cached_property
    def _bending(self) -> Array:
        section = self.section
        return np.linalg.inv([[section["I"], section["Iyz"]], [section["Iyz"], section["Iy"]]])

    def mean_shear(self, axis: int, level: float) -> float:
        """Jourawski's, for a unit force along y (axis 0) or z (axis 1). At a step, on its narrow side."""
        outline = self._outlines[axis]
        gap = 1e-9 * outline.size
        widths = [width for side in (-1, 1) if (width := outline.width(level + side * gap)) > 1e3 * gap]
        statics = outline.integral(lambda y: y, above=level), outline.integral(power=1, above=level)
        return float(self._bending[axis, :: 1 - 2 * axis] @ statics / min(widths)) if widths else 0.0

    @cached_property
    def _outlines(self) -> tuple[Outline, Outline]:
        return self.section.outline, self.section.outline.turned()

    def extreme(self, name: str, forces: Array) -> float:
        """`sigma_max`, `sigma_min`, `tau_max`, `von_mises`, `tresca` or `twist_rate`."""
        section = self.section
        if name == "twist_rate":
            return abs(forces[3]) / (section["G"] * section["J"]) if forces[3] else 0.0
        if name.startswith("sigma") or not forces[1:4].any():
            z, y = section.outline.corners.T if forces[4:].any() else (np.zeros(1), np.zeros(1))
            sigma = self.normal(forces, z, y)
            extremes = {"sigma_max": sigma.max(), "sigma_min": sigma.min(), "tau_max": 0.0}
            return float(extremes.get(name, np.abs(sigma).max()))
        z, y, tau = self._shear(forces, with_normal=name != "tau_max" and bool(forces[[0, 4, 5]].any()))
        if name == "tau_max":
            return float(np.abs(tau).max())
        return float(np.sqrt(self.normal(forces, z, y) ** 2 + SHEAR_WEIGHT[name] * tau**2).max())

    def _shear(self, forces: Array, with_normal: bool) -> tuple[Array, Array, Array]:
        """Points, and the size of the shear stress at each."""
        section, (along_y, along_z, torque) = self.section, forces[1:4]
        twist = torque / section["J"] if torque and section.shape in ("rectangle", "ellipse") else 0.0
        if section.shape in ROUND:
            z, y = section.outline.corners.T
            across = (along_z * y - along_y * z) / np.hypot(y, z) * self._on_the_axis
            return z, y, across + (torque / section["Wt"] if torque else 0)
        if section.shape in ("rectangle", "ellipse"):
            z, y, mean_y, mean_z, twist_y, twist_z = self._grid
            return z, y, np.hypot(along_y * mean_y + twist * twist_y, along_z * mean_z + twist * twist_z)
        if torque and not (along_y or along_z) and (section.shape in ("box", "L") or not with_normal):
            z, y = section.outline.corners.T
            return z, y, np.full(len(z), torque / section["Wt"])
        if torque or (along_y and along_z):
            raise Unchecked  # the stresses are then taken wall by wall
        axis = int(bool(along_z))
        across, levels, means = self._levels(axis)
        return *((levels, across) if axis else (across, levels)), means * (along_y or along_z)

    @cached_property
    def _on_the_axis(self) -> float:
        return self.mean_shear(0, 0.0)

    @cached_property
    def _grid(self) -> tuple[Array, ...]:
        section, steps = self.section, np.linspace(-0.5, 0.5, _GRID)
        z, y = (one.ravel() for one in np.meshgrid(steps, steps))
        if section.shape == "ellipse":
            z, y = (z + 0.5) / 2 * np.cos(2 * np.pi * y), (z + 0.5) / 2 * np.sin(2 * np.pi * y)
        z, y, fine = z * section["b"], y * section["h"], np.linspace(-0.5, 0.5, _LEVELS)
        means = [
            np.interp(at, fine * size, [self.mean_shear(axis, level * size) for level in fine])
            for axis, (at, size) in enumerate(((y, section["h"]), (z, section["b"])))
        ]
        return z, y, *means, *section.twisting(z, y)

    def _levels(self, axis: int) -> tuple[Array, ...]:
        """The two ends of the material at many levels, those of the corners among them, with Jourawski's mean there."""
        if axis not in self._clouds:
            outline = self._outlines[axis]
            heights, gap = outline.starts[:, 1], 1e-8 * outline.size
            is_long = np.hypot(*(outline.ends - outline.starts).T) > 1e-2 * outline.size
            steps = np.concatenate([heights[is_long], outline.ends[is_long, 1], [0.0]])
            spread = np.linspace(heights.min() + gap, heights.max() - gap, _LEVELS)
            levels = np.unique(np.concatenate([spread, steps - gap, steps + gap]))
            means = ((level, self.mean_shear(axis, level)) for level in levels)
            rows = [(across, level, mean) for level, mean in means for across in outline.edges_at(level)]
            self._clouds[axis] = tuple(np.array(rows).T)
        return self._clouds[axis]
