"""The derived theory against the conventions of the manual."""

import sympy as sp

from rdm_symbolic.mechanics.theory import equations as t
from rdm_symbolic.mechanics.theory.loadings import BENDING_XY, BENDING_XZ

u, v, w, rx, ry, rz = t.DISPLACEMENT.values()
du, dv, dw, drx, dry, drz = t.GRADIENT.values()
N, Ty, Tz, Mt, My, Mz = t.FORCE.values()
qx, qy, qz, mx, my, mz = t.LOAD.values()
E, G, S, Sy, Iz, Iy, J, alpha = t.PROPERTY.values()


def test_generalized_strains():
    assert list(t.theory().strain.values()) == [du, dv - rz, dw + ry, drx, dry, drz]


def test_generalized_stresses():
    xx, xy, xz = t.STRESS
    assert list(t.theory().stress_density.values()) == [xx, xy, xz, t.Y * xz - t.Z * xy, t.Z * xx, -t.Y * xx]


def test_local_equilibrium():
    assert list(t.theory().force_gradient.values()) == [-qx, -qy, -qz, -mx, Tz - my, -Ty - mz]
    assert (BENDING_XY.sign, BENDING_XZ.sign) == (1, -1)


def test_constitutive_law():
    assert list(t.theory().stiffness.values()) == [E * S, G * Sy, G * Sy, G * J, E * Iy, E * Iz]
    assert list(t.theory().thermal_strain.values()) == [
        alpha * t.WARMING,
        0,
        0,
        0,
        0,
        -alpha * t.WARMING_GRADIENT,
    ]
    assert t.theory().normal_stress == N / S - Mz * t.Y / Iz + My * t.Z / Iy


def test_energy_density():
    twice = (
        N**2 / (E * S) + (Ty**2 + Tz**2) / (G * Sy) + Mt**2 / (G * J) + My**2 / (E * Iy) + Mz**2 / (E * Iz)
    )
    assert sp.expand(2 * t.theory().energy_density - twice) == 0
