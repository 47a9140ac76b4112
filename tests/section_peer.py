"""The worst stress of a section by brute force: a mesh of squares, and finite differences for torsion."""

from functools import cache

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

WEIGHT = {"tresca": 4, "von_mises": 3, "tau_max": 1}


def worst(name, sigma, tau_y, tau_z=0):
    return np.sqrt((name != "tau_max") * sigma**2 + WEIGHT[name] * (tau_y**2 + tau_z**2)).max()


def round_section(name, outer, inner, N=0, Ty=0, Tz=0, Mt=0, My=0, Mz=0):
    angle, inertia = np.linspace(0, 2 * np.pi, 20_001), np.pi * (outer**4 - inner**4) / 4
    sigma = N / (np.pi * (outer**2 - inner**2)) + outer * (My * np.cos(angle) - Mz * np.sin(angle)) / inertia
    mean = (outer**3 - inner**3) / (3 * inertia * (outer - inner))
    return worst(name, sigma, mean * (Ty * np.cos(angle) - Tz * np.sin(angle)) - Mt * outer / (2 * inertia))


@cache
def _unit_torsion(b, h, step):
    rows, columns = round(h / step) - 1, round(b / step) - 1
    second = [sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], (n, n)) for n in (columns, rows)]
    prandtl = spsolve(sparse.kronsum(*second).tocsc() / step**2, np.full(rows * columns, -2.0))
    prandtl = np.pad(prandtl.reshape(rows, columns), 1)
    by_y, by_z = np.gradient(prandtl / (2 * prandtl.sum() * step**2), step, edge_order=2)
    return by_z, -by_y


def rectangle(name, b, h, N=0, Ty=0, Tz=0, Mt=0, My=0, Mz=0):
    step = min(b, h) / 80
    z, y = np.meshgrid(*(np.linspace(-side / 2, side / 2, round(side / step) + 1) for side in (b, h)))
    up, across = _unit_torsion(b, h, step)
    sigma = (N - 12 * Mz * y / h**2 + 12 * My * z / b**2) / (b * h)
    tau_y, tau_z = 1.5 * Ty * (1 - 4 * y**2 / h**2) / (b * h), 1.5 * Tz * (1 - 4 * z**2 / b**2) / (b * h)
    return worst(name, sigma, tau_y + Mt * up, tau_z + Mt * across)


def thin_walls(name, walls, closed, N=0, Ty=0, Tz=0, Mt=0, My=0, Mz=0, step=0.02):
    """`walls` are (left, bottom, right, top); those of a cell overlap at its corners."""
    walls = np.array(walls, float)
    (left, bottom), (right, top) = walls[:, :2].min(0), walls[:, 2:].max(0)
    z, y = np.meshgrid(np.arange(left + step / 2, right, step), np.arange(bottom + step / 2, top, step))
    solid = np.any([(z > a) & (y > p) & (z < b) & (y < q) for a, p, b, q in walls], axis=0) * step**2
    area = solid.sum()
    middle = np.array([(solid * z).sum(), (solid * y).sum()]) / area
    z, y, walls = z - middle[0], y - middle[1], walls - np.tile(middle, 2)
    inertia = np.array([[(solid * p * q).sum() for p in (y, z)] for q in (y, z)])
    slopes, sizes, found = np.linalg.solve(inertia, [-Mz, My]), walls[:, 2:] - walls[:, :2], []
    for wall, size in zip(walls, sizes, strict=True):
        n, thickness = int(size[1] > size[0]), size.min()
        rates = np.linalg.solve(inertia, [Ty, 0] if n else [0, Tz])
        layers, widths = ((solid * (rates[0] * y + rates[1] * z)).sum(n), solid.sum(n) / step)
        beyond, levels = np.cumsum(layers[::-1])[::-1], y[:, 0] if n else z[0]
        own = (levels > wall[n]) & (levels < wall[n + 2])
        for end in (0, 1):
            shear, along = ((beyond - end * layers) / widths)[own], levels[own] + (end - 0.5) * step
            for face, across in ((-1, wall[1 - n]), (1, wall[3 - n])):
                if closed:
                    cell = np.prod(np.ptp((walls[:, :2] + walls[:, 2:]) / 2, axis=0))
                    twist = np.sign(across) * Mt / (2 * cell * thickness)
                else:
                    twist = face * 3 * Mt * thickness / (sizes.max(1) * sizes.min(1) ** 3).sum()
                sigma = N / area + slopes[1 - n] * along + slopes[n] * across
                found.append(worst(name, sigma, shear + (-1) ** n * twist))
    return max(found)
