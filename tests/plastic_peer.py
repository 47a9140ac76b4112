"""A numerical peer for limit analysis, which shares nothing with the product: end forces of small elements.

The collapse load is a linear programme (the static theorem); the history is followed by closest-point projection.
"""

import numpy as np
from scipy.linalg import block_diag, null_space
from scipy.optimize import linprog, nnls

BLOCKED = {"fixed": (0, 1, 2), "pin": (0, 1), "roller": (1,)}
PARTS = 32


class Peer:
    """Of a problem's tables, with numbers only; a load is a number, or "number*F"."""

    def __init__(self, tables):
        self.nodes = {
            name: np.array(at if isinstance(at, list) else [at, 0], float)
            for name, at in tables["points"].items()
        }
        self.elements, self.loads = [], {}
        for name, member in tables["members"].items():
            spread = [load["qy"] for load in tables["loads"] if load.get("on") == name]
            count, (start, end) = PARTS if spread else 1, (self.nodes[point] for point in name)
            chain = [name[0], *((name, n) for n in range(1, count)), name[1]]
            self.nodes |= {node: start + (end - start) * n / count for n, node in enumerate(chain)}
            for pair in zip(chain, chain[1:], strict=False):  # noqa: RUF007
                self.elements.append((*pair, member))
                for node, value in ((node, value) for node in pair for value in spread):
                    self._add(node, 1, value, np.linalg.norm(end - start) / count / 2)
        for load in (load for load in tables["loads"] if "at" in load):
            for axis, key in enumerate(("Fx", "Fy", "Mz")):
                self._add(load["at"], axis, load.get(key, 0), 1)
        held = {(name, axis) for name, kind in tables["supports"].items() for axis in BLOCKED[kind]}
        self.free = [(node, axis) for node in self.nodes for axis in range(3) if (node, axis) not in held]
        self._assemble()

    def _add(self, node, axis, value, weight):
        parts = [0, float(value[:-2])] if isinstance(value, str) else [value, 0]
        self.loads[node, axis] = self.loads.get((node, axis), 0) + weight * np.array(parts, float)

    def _assemble(self):
        columns, blocks, self.limits, self.names = [], [], [], []
        for start, end, member in self.elements:
            span = self.nodes[end] - self.nodes[start]
            length, is_bar = np.linalg.norm(span), member.get("type") == "bar"
            c, s = span / length
            columns.append({(start, 0): -c, (start, 1): -s, (end, 0): c, (end, 1): s})
            blocks.append([[length / member["S"] if is_bar else 1e-8 * length]])
            self.limits.append(member["S"] if is_bar else np.inf)
            self.names.append(("N", start, end))
            for node, sign in () if is_bar else ((start, -1), (end, 1)):
                x, y = -s * sign / length, c * sign / length
                columns.append({(node, 2): sign, (start, 0): x, (start, 1): y, (end, 0): -x, (end, 1): -y})
                self.limits.append(member["M_L"])
                self.names.append(("Mz", start, end, node))
            blocks += [] if is_bar else [np.array([[2, 1], [1, 2]]) * length / (6 * member["I"])]
        self.balance = np.array([[column.get(key, 0) for column in columns] for key in self.free], float)
        self.fixed, self.growing = np.array([self.loads.get(key, np.zeros(2)) for key in self.free]).T
        self.flexibility, self.limits = block_diag(*blocks), np.array(self.limits, float)

    def limit(self, fixed, growing):
        """The greatest multiple of `growing` that can stand beside `fixed`."""
        bounds = [*((-limit, limit) for limit in self.limits), (0, None)]
        found = linprog(
            [*np.zeros(len(self.limits)), -1], A_eq=np.c_[self.balance, -growing], b_eq=fixed, bounds=bounds
        )
        return found.x[-1] if found.status == 0 else np.inf

    def follow(self, load, steps=300):
        """Forces and displacements just before that load, then after elastic unloading."""
        stresses, flexibility = null_space(self.balance), self.flexibility
        root = np.linalg.inv(np.linalg.cholesky(stresses.T @ flexibility @ stresses)) @ stresses.T
        carried = np.linalg.pinv(self.balance)
        finite = np.isfinite(self.limits)
        normals = np.r_[-root.T[finite], root.T[finite]]
        plastic = np.zeros(len(self.limits))

        def state(loads):
            forces = carried @ loads
            forces = forces - root.T @ (root @ (flexibility @ forces + plastic))
            return forces, carried.T @ (flexibility @ forces + plastic)

        path = [self.fixed * t for t in np.linspace(0, 1, steps)]
        for loads in (
            *path,
            *(self.fixed + self.growing * t for t in np.linspace(0, load * (1 - 1e-7), steps)),
        ):
            trial = state(loads)[0][finite]
            excess = np.r_[trial - self.limits[finite], -trial - self.limits[finite]]
            if excess.max() > 1e-11:
                weights = nnls(np.r_[normals.T, [excess]], [*np.zeros(len(root)), 1], maxiter=10_000)[0]
                pushed, pulled = np.split(weights / (1 - excess @ weights), 2)
                plastic[finite] += pushed - pulled
        return [
            dict(zip([*self.names, *self.free], np.r_[state(end)], strict=True))
            for end in (loads, self.fixed)
        ]
