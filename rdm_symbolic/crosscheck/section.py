"""The properties of a section, by quadrature over its outline."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import sympy as sp

from rdm_symbolic.crosscheck.numbers import Array, Numbers, Unchecked
from rdm_symbolic.crosscheck.outline import Outline, outline_of
from rdm_symbolic.model.section import Section

ROUND = ("circle", "tube", "thin-tube")
_ODD = np.arange(1, 400, 2)


class NumericSection:
    """One section of a member, `along` it, or a lone section. A property that the file gives replaces the one derived."""

    def __init__(
        self, section: Section, material: Mapping[str, sp.Expr], numbers: Numbers, along: float | None = None
    ) -> None:
        self.shape, self._section, self._numbers, self._along = section.shape, section, numbers, along
        self._given = {**material, **section.sizes, **section.properties}
        self._known: dict[str, float] = {}

    def __getitem__(self, name: str) -> float:
        name = {"Iz": "I"}.get(name, name)
        if name not in self._known:
            given = self._given.get(name)
            self._known[name] = float(
                self._derived(name) if given is None else self._numbers(given, self._along)
            )
        return self._known[name]

    @cached_property
    def _placed(self) -> Outline:
        if self.shape is None:
            raise Unchecked
        return outline_of(self._section, self._numbers, self._along)

    @cached_property
    def outline(self) -> Outline:
        """From the centroid."""
        return self._placed.moved(-self._placed.centroid)

    def _derived(self, name: str) -> float:
        match name:
            case "S":
                return self.outline.integral()
            case "Sy":
                return self["S"]
            case "zG" | "yG":
                return float(self._placed.centroid[int(name == "yG")])
            case "I":
                return self.outline.integral(np.square)
            case "Iy":
                return self.outline.integral(power=2)
            case "Iyz":
                return self.outline.integral(lambda y: y, power=1) if self.shape else 0.0
            case "I1" | "I2":
                return float(np.linalg.eigvalsh(self._inertia)[int(name == "I1")])
            case "principal_angle":
                (low, high), axes = np.linalg.eigh(self._inertia)
                if high - low < 1e-6 * high:
                    raise Unchecked
                return float(np.pi / 2 - (np.pi / 2 - np.arctan2(axes[1, 1], axes[0, 1]) + 1e-9) % np.pi)
            case "gyration_radius":
                return float(np.sqrt(self["I"] / self["S"]))
            case "Wel":
                return self["I"] / float(np.abs(self.outline.corners[:, 1]).max())
            case "Wpl":
                return self._plastic_modulus()
            case "shape_factor":
                return self["Wpl"] / self["Wel"]
            case "M_e" | "M_L":
                return self["sigma_e"] * self["Wel" if name == "M_e" else "Wpl"]
            case "J":
                return self._torsion[0]
            case "Wt":
                return self["J"] / self._torsion[1]
            case "Mt_e":
                return self["tau_e"] * self["Wt"]
            case "Mt_L":
                return self["tau_e"] * self._sand_heap()
        raise Unchecked

    @property
    def _inertia(self) -> Array:
        """The second moment about an axis (z, y) is this quadratic form."""
        return np.array([[self["I"], -self["Iyz"]], [-self["Iyz"], self["Iy"]]])

    def _plastic_modulus(self) -> float:
        from scipy.optimize import brentq

        outline, half = self.outline, self.outline.integral() / 2
        size = outline.size
        level = brentq(lambda y: outline.integral(above=y) - half, -size, size, xtol=1e-9 * size)
        return 2 * outline.integral(lambda y: y, above=level)

    @cached_property
    def _torsion(self) -> tuple[float, float]:
        """J, and the greatest shear stress for a unit Gθ′."""
        if self.shape in ROUND:
            return self.outline.integral(np.square) * 2, float(self.outline.corners.max())
        if self.shape in ("rectangle", "ellipse"):
            b, h = self["b"], self["h"]
            rim = np.hypot(*self.twisting(np.array([b / 2, 0]), np.array([0, h / 2])))
            if self.shape == "ellipse":
                return np.pi * (b * h) ** 3 / (16 * (b * b + h * h)), float(rim.max())
            m, n = np.meshgrid(_ODD, _ODD)  # the integral of Prandtl's function, as a double series of sines
            return float(
                np.sum(256 * b * h / (np.pi**6 * (m * n) ** 2 * ((m / b) ** 2 + (n / h) ** 2)))
            ), float(rim.max())
        if self.shape == "box":
            e, across, up = self["e"], self["b"] - self["e"], self["h"] - self["e"]
            return 2 * e * (across * up) ** 2 / (across + up), across * up / (across + up)
        strips = self._strips()
        return sum(length * t**3 / 3 for length, t in strips), max(t for _, t in strips)

    def _strips(self) -> list[tuple[float, float]]:
        if self.shape == "L":
            return [(self["b"] + self["h"] - self["e"], self["e"])]
        if self.shape not in ("I", "U", "T", "profile"):
            raise Unchecked
        flanges = 1 if self.shape == "T" else 2
        return [(flanges * self["b"], self["tf"]), (self["h"] - flanges * self["tf"], self["tw"])]

    def twisting(self, z: Array, y: Array) -> tuple[Array, Array]:
        """The shear stresses along y and z in a rectangle or an ellipse, for a unit Gθ′."""
        b, h = self["b"], self["h"]
        if self.shape == "ellipse":
            return -2 * z * h * h / (b * b + h * h), 2 * y * b * b / (b * b + h * h)
        thin, across, along, half = (b, z, y, h / 2) if b <= h else (h, y, z, b / 2)
        waves = _ODD[:, None] * np.pi / thin
        weights = 8 * thin / (np.pi * _ODD[:, None]) ** 2 * (-1.0) ** (_ODD[:, None] // 2)
        near, far = (
            np.exp(waves * (sign * along - half)) / (1 + np.exp(-2 * waves * half)) for sign in (1, -1)
        )
        lengthwise = 2 * across - np.sum(weights * np.sin(waves * across) * (near + far), axis=0)
        crosswise = np.sum(weights * np.cos(waves * across) * (near - far), axis=0)
        return (-lengthwise, crosswise) if b <= h else (-crosswise, lengthwise)

    def _sand_heap(self) -> float:
        """The plastic torque for a unit yield stress."""
        if self.shape in ROUND:  # ∬ ρ dS, from the mean of |y| over a turn
            return np.pi * self.outline.integral(lambda y: y, above=0.0)
        if self.shape == "box":
            return self["Wt"]
        if self.shape != "rectangle":
            raise Unchecked
        thin, long = sorted((self["b"], self["h"]))
        depths, weights = np.polynomial.legendre.leggauss(2)
        depths = (depths + 1) * thin / 4
        return float(weights @ ((thin - 2 * depths) * (long - 2 * depths)) * thin / 2)
