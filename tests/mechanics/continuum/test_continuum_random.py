"""Seeded random tensors and fields against mpmath's eigensolver and against Cartesian calculus."""

import random

import mpmath
import pytest
import sympy as sp
from helpers import solved

from rdm_symbolic.derivation.recheck import recheck

PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2))
XYZ = x, y, z = sp.symbols("x y z", real=True)
r, theta, phi = sp.symbols("r theta phi", positive=True)
SYSTEMS = {
    "cartesian": (XYZ, sp.Matrix(XYZ)),
    "cylindrical": ((r, theta, z), sp.Matrix([r * sp.cos(theta), r * sp.sin(theta), z])),
    "spherical": (
        (r, theta, phi),
        r * sp.Matrix([sp.sin(theta) * sp.cos(phi), sp.sin(theta) * sp.sin(phi), sp.cos(theta)]),
    ),
}
PRINCIPAL = ("sigma_1", "sigma_2", "sigma_3")


def table(matrix, axes=XYZ):
    return {f"{axes[i]}{axes[j]}": str(matrix[i, j]) for i, j in PAIRS}


def symmetric(draw):
    upper = {pair: draw() for pair in PAIRS}
    return sp.Matrix(3, 3, lambda i, j: upper[min(i, j), max(i, j)])


def eigenvalues(matrix):
    return sorted(map(float, mpmath.eigsy(mpmath.matrix(matrix.evalf(30).tolist()))[0]), reverse=True)


def flat(matrix):
    return [float(entry) for entry in sp.Matrix(matrix)]


def close(values):
    return pytest.approx(values, abs=1e-9)


@pytest.mark.parametrize("seed", range(25))
def test_principal_stresses_and_directions(seed):
    chance = random.Random(seed)
    largest = chance.choice([1, 2, 9])
    stress = symmetric(lambda: chance.randint(-largest, largest))
    directions = [f"direction({n})" for n in (1, 2, 3)]
    solution = solved(*PRINCIPAL, *directions, "tresca", "von_mises", "invariant(3)", stress=table(stress))
    first, second, third = expected = eigenvalues(stress)
    assert [solution[name].value for name in PRINCIPAL] == close(expected)
    assert solution["tresca"].value == close(first - third)
    assert solution["invariant(3)"].value == close(first * second * third)
    assert 2 * solution["von_mises"].value ** 2 == close(
        (first - second) ** 2 + (second - third) ** 2 + (first - third) ** 2
    )
    basis = sp.Matrix.hstack(*(sp.Matrix(solution[name].value) for name in directions))
    assert flat(basis.T * basis) == close(flat(sp.eye(3)))
    assert flat(basis.T * stress * basis) == close(flat(sp.diag(*expected)))
    assert all(next(entry for entry in basis[:, n] if abs(entry) > 1e-12) > 0 for n in range(3))
    assert recheck(solution._work.derivation) == []


@pytest.mark.parametrize("seed", range(20))
def test_symbolic_principal_stresses_are_in_order_everywhere(seed):
    chance = random.Random(seed)
    a, b, s = *sp.symbols("a b", positive=True), sp.Symbol("s", real=True)
    stress = symmetric(lambda: chance.choice([0, 0, 0, a, -a, b, 2 * b, s, a - b, a * y]))
    solution = solved(*PRINCIPAL, "tau_max", stress=table(stress), signed=["s"])
    for _ in range(8):
        point = {
            v: sp.Rational(chance.randint(1, 60), 10) * (1 if v.is_positive else chance.choice([1, -1]))
            for v in (a, b, s, y)
        }
        expected = eigenvalues(stress.xreplace(point))
        found = [float(solution[name].expr.xreplace(point)) for name in (*PRINCIPAL, "tau_max")]
        assert found == close([*expected, (expected[0] - expected[2]) / 2])
    assert recheck(solution._work.derivation) == []


def random_field(chance):
    """It vanishes at the origin, and so does its rotation."""
    quadratic = [
        sum(chance.randint(1, 3) * chance.choice(XYZ) * chance.choice(XYZ) for _ in range(2)) for _ in XYZ
    ]
    return sp.Matrix(quadratic) + sp.diag(1, 0, 2) * sp.Matrix(XYZ)


def frame(system):
    coordinates, position = SYSTEMS[system]
    columns = [position.diff(q) for q in coordinates]
    lengths = {"cartesian": (1, 1, 1), "cylindrical": (1, r, 1), "spherical": (1, r, r * sp.sin(theta))}[
        system
    ]
    basis = sp.Matrix.hstack(*(column / length for column, length in zip(columns, lengths, strict=True)))
    point = dict(zip(coordinates, (sp.Rational(13, 10), sp.Rational(7, 10), sp.Rational(2, 5)), strict=True))
    return coordinates, basis, dict(zip(XYZ, position, strict=True)), point


@pytest.mark.parametrize("system", SYSTEMS)
def test_operators_agree_with_cartesian_calculus(system):
    u, (axes, basis, moved, point) = random_field(random.Random(0)), frame(system)
    gradient = u.jacobian(XYZ)
    laplacian = sum((u.diff(q, 2) for q in XYZ), sp.zeros(3, 1))
    first, shear = 2, 3  # Lamé's constants of the material below
    expected = {
        "gradient": basis.T * gradient * basis,
        "green_strain": basis.T * (gradient + gradient.T + gradient.T * gradient) * basis / 2,
        "laplacian": basis.T * laplacian,
        "body_force": -basis.T
        * ((first + shear) * sp.Matrix([gradient.trace()]).jacobian(XYZ).T + shear * laplacian),
    }
    typed = {str(q): str(part) for q, part in zip(axes, basis.T * u.xreplace(moved), strict=True)}
    solution = solved(
        *expected, displacement=typed | {"coordinates": system}, material={"E": "36/5", "nu": "1/5"}
    )
    for name, value in expected.items():
        assert flat(solution[name].expr.xreplace(point)) == close(flat(value.xreplace(moved).xreplace(point)))


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_strain_integrates_back_to_its_displacement(system):
    u, (axes, basis, moved, point) = random_field(random.Random(5)), frame(system)
    strain = (basis.T * (u.jacobian(XYZ) + u.jacobian(XYZ).T) * basis / 2).xreplace(moved)
    solution = solved("displacement", strain=table(strain, axes) | {"coordinates": system})
    expected = (basis.T * u).xreplace(moved).xreplace(point)
    assert flat(solution["displacement"].expr.xreplace(point)) == close(flat(expected))
    spoilt = strain + sp.diag(0, 0, axes[0] ** 3)
    assert solved("compatible", strain=table(spoilt, axes) | {"coordinates": system})["compatible"].value == 0


@pytest.mark.parametrize(
    "material",
    [
        {"E": 200, "nu": -0.2},
        {"law": "transverse", "E1": 10, "E3": 140, "nu12": 0.4, "nu13": 0.02, "G13": 5},
        {
            "law": "orthotropic",
            "E1": 12,
            "E2": 3,
            "E3": 2,
            "nu12": 0.4,
            "nu13": 0.3,
            "nu23": 0.2,
            "G12": 1,
            "G13": 2,
            "G23": 3,
        },
    ],
)
def test_hooke_goes_both_ways(material):
    chance, material = random.Random(1), material | {"alpha": "1/100"}
    stress = symmetric(lambda: chance.randint(-9, 9))
    forth = solved("strain", "energy_density", stress=table(stress) | {"dT": 3}, material=material)
    back = solved(
        "stress", "energy_density", strain=table(forth["strain"].expr) | {"dT": 3}, material=material
    )
    assert back["stress"].expr == stress
    assert back["energy_density"].value == forth["energy_density"].value > 0
    assert recheck(back._work.derivation) == []


def test_piola_tensors_give_cauchy_back():
    chance = random.Random(3)
    stress, gradient = (
        symmetric(lambda: chance.randint(-9, 9)),
        sp.Matrix(3, 3, lambda *_: chance.randint(-3, 3)) / 10,
    )
    typed = dict(zip("xyz", map(str, gradient * sp.Matrix(XYZ)), strict=True))
    solution, f = solved("piola1", "piola2", stress=table(stress), displacement=typed), sp.eye(3) + gradient
    assert solution["piola1"].expr * f.T / f.det() == stress == f * solution["piola2"].expr * f.T / f.det()
