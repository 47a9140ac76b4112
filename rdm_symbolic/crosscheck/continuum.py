"""Stresses and strains at a point, by finite differences in Cartesian axes and by matrix algebra."""

from collections.abc import Callable
from functools import partial

import numpy as np

from rdm_symbolic.crosscheck.numbers import Array, Estimate, Numbers, Unchecked
from rdm_symbolic.model.continuum import SYMMETRIC, Continuum
from rdm_symbolic.model.vocabulary.continuum import Local

TensorField = Callable[[Array], Array]  # from the coordinates to components on the local basis
_STEP = 2e-3
_IDENTITY = np.eye(3)


class NumericContinuum:
    """A continuum, near the point whose coordinates are among the numbers."""

    def __init__(self, continuum: Continuum, numbers: Numbers) -> None:
        self.continuum, self.numbers = continuum, numbers
        self.point = numbers.vector(continuum.coordinates)
        self._steps = _STEP * np.where(self.point, np.abs(self.point), 1)
        self._noise = 0.0  # the largest of the quotients that a derivative was taken from

    def _given(self, field: object, point: Array) -> Array:
        numbers = self.numbers.given(dict(zip(self.continuum.coordinates, point, strict=True)))
        return np.vectorize(numbers, otypes=[float])(np.array(field, object)).squeeze()

    def _frame(self, point: Array) -> tuple[Array, Array]:
        """The local basis in rows, and the length of a unit step of each coordinate."""
        r, (cos, cos_phi), (sin, sin_phi) = point[0], np.cos(point[1:]), np.sin(point[1:])
        if self.continuum.system == "cylindrical":
            return np.array([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1)]), np.array([1, r, 1])
        if self.continuum.system == "spherical":
            rows = [
                (sin * cos_phi, sin * sin_phi, cos),
                (cos * cos_phi, cos * sin_phi, -sin),
                (-sin_phi, cos_phi, 0),
            ]
            return np.array(rows), np.array([1, r, r * sin])
        return _IDENTITY, np.ones(3)

    def gradient(self, field: TensorField, point: Array) -> Array:
        """Of a vector or a tensor. The last index is that of the derivative."""
        basis, lengths = self._frame(point)

        def on_this_basis(elsewhere: Array) -> Array:
            turn, value = basis @ self._frame(elsewhere)[0].T, field(elsewhere)
            return turn @ value if value.ndim == 1 else turn @ value @ turn.T

        slopes = []
        for step, length in zip(np.diag(self._steps), self._steps * lengths, strict=True):
            near, far = (on_this_basis(point + n * step) - on_this_basis(point - n * step) for n in (1, 2))
            slopes.append((8 * near - far) / (12 * length))
        if point is self.point:
            self._noise = max(self._noise, np.abs(field(point)).max() / np.abs(self._steps * lengths).min())
        return np.stack(slopes, axis=-1)

    def displacement_gradient(self, point: Array) -> Array:
        if self.continuum.displacement is None:
            raise Unchecked
        return self.gradient(partial(self._given, self.continuum.displacement), point)

    def _constant(self, name: str, point: Array) -> float:
        return float(self._given(self.continuum.material[self.continuum.key(name)], point))

    def _compliance(self, point: Array) -> Array:
        """From the stresses to the tensor strains, both in the order of `SYMMETRIC`."""
        of = partial(self._constant, point=point)
        if self.continuum.law == "isotropic":
            moduli, ratios, shears = [of("E")] * 3, [of("nu")] * 3, [of("E") / (2 + 2 * of("nu"))] * 3
        else:
            moduli, ratios = [of(f"E{n}") for n in "123"], [of(f"nu{pair}") for pair in ("12", "23", "13")]
            is_transverse = self.continuum.law == "transverse"
            shears = [moduli[0] / (2 + 2 * ratios[0]) if is_transverse else of("G12"), of("G23"), of("G13")]
        matrix = np.diag(1 / np.array([*moduli, *(2 * shear for shear in shears)]))
        for (i, j), ratio in zip(SYMMETRIC[3:], ratios, strict=True):
            matrix[i, j] = matrix[j, i] = -ratio / moduli[i]
        return matrix

    def _thermal(self, point: Array) -> Array:
        warming = self._given(self.continuum.warming, point)
        return warming * self._constant("alpha", point) * _IDENTITY if warming else 0 * _IDENTITY

    def strain(self, point: Array) -> Array:
        if self.continuum.strain is not None:
            return self._given(self.continuum.strain, point)
        if self.continuum.displacement is not None:
            return ((gradient := self.displacement_gradient(point)) + gradient.T) / 2
        return _applied(self._compliance(point), self.stress(point)) + self._thermal(point)

    def stress(self, point: Array) -> Array:
        if self.continuum.stress is not None:
            return self._given(self.continuum.stress, point)
        return _applied(np.linalg.inv(self._compliance(point)), self.strain(point) - self._thermal(point))

    def estimate(self, wanted: Local) -> Estimate:
        whole = np.asarray(self._value(wanted), float)
        has_index = wanted.index and wanted.name not in ("invariant", "direction")
        size = np.abs(self.stress(self.point)).max() if whole.ndim == 0 and wanted.dimension.force else 0
        size = (
            size ** (wanted.index[0] + 1)
            if wanted.name == "invariant"
            else size * (wanted.name != "energy_density")
        )
        error = 1e-7 * max(np.abs(whole).max(), size) + 1e-9 * self._noise
        return Estimate(whole[wanted.index] if has_index else whole, error)

    def _value(self, wanted: Local) -> Array:
        point, name = self.point, wanted.name
        match name:
            case "stress" | "strain":
                return getattr(self, name)(point)
            case "displacement" if self.continuum.displacement is not None:
                return self._given(self.continuum.displacement, point)
            case "body_force":
                return -np.einsum("ijj", self.gradient(self.stress, point))
            case "laplacian":
                return np.einsum("ijj", self.gradient(self.displacement_gradient, point))
            case "divergence":
                return np.trace(self.strain(point))
            case "gradient" | "deformation_gradient" | "rotation" | "green_strain" | "piola1" | "piola2":
                return self._of_the_transformation(name)
            case "lame_lambda" | "lame_mu":
                stiffness = np.linalg.inv(self._compliance(point))
                return stiffness[0, 1] if name == "lame_lambda" else stiffness[3, 3] / 2
            case "energy_density":
                return np.sum(self.stress(point) * (self.strain(point) - self._thermal(point))) / 2
            case "safety_factor":
                return self._constant("sigma_e", point) / self._value(Local(wanted.criterion))
            case "stress_vector" | "sigma_n" | "tau_n":
                normal = self.numbers.vector(wanted.normal) / np.linalg.norm(
                    self.numbers.vector(wanted.normal)
                )
                vector = self.stress(point) @ normal
                parts = {"sigma_n": vector @ normal, "tau_n": np.linalg.norm(np.cross(vector, normal))}
                return parts.get(name, vector)
            case "displacement" | "compatible":
                raise Unchecked
        return self._principal(wanted)

    def _of_the_transformation(self, name: str) -> Array:
        gradient = self.displacement_gradient(self.point)
        whole = _IDENTITY + gradient
        if name.startswith("piola"):
            first = np.linalg.det(whole) * self.stress(self.point) @ np.linalg.inv(whole).T
            return first if name == "piola1" else np.linalg.solve(whole, first)
        green, rotation = (gradient + gradient.T + gradient.T @ gradient) / 2, (gradient - gradient.T) / 2
        return {"gradient": gradient, "rotation": rotation, "green_strain": green}.get(name, whole)

    def _principal(self, wanted: Local) -> Array:
        values, directions = np.linalg.eigh(self.stress(self.point))
        low, middle, high = values
        if wanted.name == "direction":
            direction, gaps = directions[:, 2 - wanted.index[0]], np.abs(values - values[2 - wanted.index[0]])
            if np.sort(gaps)[1] <= 1e-4 * np.abs(values).max():
                raise Unchecked  # any of a plane will do
            return direction * np.sign(direction[np.abs(direction) > 1e-7][0])
        if wanted.name == "invariant":
            return np.poly(-values)[wanted.index[0] + 1]
        mises = np.sqrt(((high - middle) ** 2 + (middle - low) ** 2 + (high - low) ** 2) / 2)
        found = {"sigma_1": high, "sigma_2": middle, "sigma_3": low, "tresca": high - low, "von_mises": mises}
        return found.get(wanted.name, (high - low) / 2)


def _applied(matrix: Array, tensor: Array) -> Array:
    rows, columns = np.array(SYMMETRIC).T
    found = np.zeros((3, 3))
    found[rows, columns] = found[columns, rows] = matrix @ tensor[rows, columns]
    return found
