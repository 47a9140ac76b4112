"""Seeded columns and portal frames, and their critical loads by finite elements."""

import random
from collections import defaultdict
from itertools import pairwise

import numpy as np
from scipy.linalg import eigh, null_space

_PARTS = 12


def column(seed):
    """Steps, springs, hinges, overhangs, rigid parts and several axial loads, some of which pull."""
    chance = random.Random(seed)
    names = "ABCD"[: chance.choice([2, 3, 3, 4])]
    places = np.cumsum([0, *(chance.randint(1, 4) for _ in names[1:])])
    supports = {"A": chance.choice(["fixed", {"type": "pin", "kr": chance.randint(1, 9)}])}
    for name in names[1:]:
        held = chance.choice(
            [None, "roller", {"ky": chance.randint(1, 9)}, {"kr": 2}, {"blocks": ["v", "theta"]}]
        )
        supports |= {name: held} if held else {}
    joints = {
        name: "hinge" if supports.get(names[-1]) == "roller" and name == "B" else {"kr": 3}
        for name in names[1:-1]
        if name not in supports and chance.random() < 0.6
    }
    members = {a + b: {"I": chance.randint(1, 4)} for a, b in pairwise(names)}
    if len(names) > 2 and chance.random() < 0.3:
        members[names[-2:]]["type"] = "rigid"
    loads = [{"at": name, "Fx": f"{chance.choice([-2, -1, 0, 1, 3])}*P"} for name in names[1:-1]]
    return {
        "points": {name: int(place) for name, place in zip(names, places, strict=True)},
        "members": members,
        "supports": supports,
        "joints": joints,
        "material": {"E": 2},
        "section": {"S": 50},
        "loads": [*loads, {"at": names[-1], "Fx": "-2*P"}],
    }


def portal(seed):
    """Free to sway, braced or on a spring, with unequal legs and loads."""
    chance = random.Random(seed)
    height, span, drop = chance.randint(3, 5), chance.randint(3, 7), chance.choice([0, 0, 1])
    supports = {name: chance.choice(["fixed", "pin", {"type": "pin", "kr": 4}]) for name in "AD"}
    supports |= chance.choice([{}, {}, {"C": {"blocks": ["u"]}}, {"B": {"kx": 1}}])
    members = {name: {"I": chance.randint(1, 4)} for name in ("AB", "BC", chance.choice(["CD", "DC"]))}
    members["BC"] |= chance.choice([{}, {}, {"release": ["C"]}])
    return {
        "effects": chance.choice([["bending"], ["bending"], ["bending", "axial"]]),
        "points": {"A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, drop]},
        "members": members,
        "supports": supports,
        "material": {"E": 2},
        "section": {"S": 50},
        "loads": [
            {"at": "B", "Fy": "-1*P", "Fx": f"{chance.choice([0, 0, 1])}*P"},
            {"at": "C", "Fy": f"{-chance.randint(1, 3)}*P"},
        ],
    }


class Mesh:
    """Cubic elements with the consistent geometric stiffness. Loads are multiples of P, and P is 1."""

    def __init__(self, tables, parts=_PARTS):
        self.tables, self.index = tables, defaultdict(lambda: len(self.index))
        self.elements, self.springs, self.ties = [], [], []
        for name, member in tables["members"].items():
            self._member(name, member, parts)
        for name, support in tables["supports"].items():
            self._support(name, support)
        size = len(self.index)
        self.stiffness, self.forces = np.zeros((size, size)), np.zeros(size)
        for stiffness, form in self.springs:
            self.stiffness += stiffness * np.outer(self._row(form), self._row(form))
        for dofs, turn, length, rigidity, _ in self.elements:
            bending = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
            self.stiffness[np.ix_(dofs, dofs)] += turn.T @ np.array(bending) @ turn * rigidity / length**3
        for load in tables["loads"]:
            for key, axis in (("Fx", "u"), ("Fy", "v")):
                self.forces[self.index[load["at"], axis]] += float(load.get(key, "0").removesuffix("*P"))
        self.constraints = np.array([self._row(form) for form in self.ties])
        self.basis = null_space(self.constraints)

    def _row(self, form):
        row = np.zeros(len(self.index))
        for dof, weight in form:
            row[dof] += weight
        return row

    def _member(self, name, member, parts):
        tables, index = self.tables, self.index
        start, end = (np.append(tables["points"][point], 0)[:2] for point in name)
        length, (c, s) = np.hypot(*(end - start)) / parts, (end - start) / np.hypot(*(end - start))
        nodes = [name[0], *((name, k) for k in range(1, parts)), name[1]]
        turns = [index[node, "theta"] for node in nodes]
        for k in (0, -1):
            joint = tables.get("joints", {}).get(name[k])
            if (joint and k == 0) or name[k] in member.get("release", ()):
                own = index[name, k, "theta"]
                self.springs += [(joint["kr"], [(own, 1), (turns[k], -1)])] if isinstance(joint, dict) else []
                turns[k] = own
        for k, (a, b) in enumerate(pairwise(nodes)):
            dofs = [index[a, "u"], index[a, "v"], turns[k], index[b, "u"], index[b, "v"], turns[k + 1]]
            turn = np.kron(np.eye(2), [[-s, c, 0], [0, 0, length]])
            stretch = list(zip(dofs, [-c, -s, 0, c, s, 0], strict=True))
            if "axial" in tables.get("effects", ["axial"]) and member.get("type") != "rigid":
                link = "spring", len(self.springs)
                self.springs.append((tables["material"]["E"] * tables["section"]["S"] / length, stretch))
            else:
                link = "tie", len(self.ties)
                self.ties.append(stretch)
            for weights in ([1, 1, -1, 0], [1, 0, -1, 1]) if member.get("type") == "rigid" else ():
                self.ties.append(list(zip(dofs, np.array(weights) @ turn, strict=True)))
            self.elements.append((dofs, turn, length, tables["material"]["E"] * member["I"], link))

    def _support(self, name, support):
        support = {"type": support} if isinstance(support, str) else support
        blocked = {"fixed": ["u", "v", "theta"], "pin": ["u", "v"], "roller": ["v"]}.get(
            support.get("type"), []
        )
        self.ties += [[(self.index[name, axis], 1)] for axis in (*blocked, *support.get("blocks", ()))]
        for key, axis in (("kx", "u"), ("ky", "v"), ("kr", "theta")):
            self.springs += [(support[key], [(self.index[name, axis], 1)])] if key in support else []

    def _solved(self, stiffness):
        return self.basis @ np.linalg.solve(self.basis.T @ stiffness @ self.basis, self.basis.T @ self.forces)

    def geometric(self):
        moved = self._solved(self.stiffness)
        tensions = np.linalg.lstsq(self.constraints.T, self.forces - self.stiffness @ moved, rcond=None)[0]
        found = np.zeros_like(self.stiffness)
        shape = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]])
        for dofs, turn, length, _, (kind, k) in self.elements:
            force = (
                tensions[k] if kind == "tie" else self.springs[k][0] * self._row(self.springs[k][1]) @ moved
            )
            found[np.ix_(dofs, dofs)] += turn.T @ shape @ turn * force / (30 * length)
        return found

    def critical_loads(self, count=3):
        basis = self.basis
        inverses = eigh(
            -basis.T @ self.geometric() @ basis, basis.T @ self.stiffness @ basis, eigvals_only=True
        )
        return [1 / value for value in inverses[::-1][:count] if value > 1e-9]

    def second_order(self, load, point, axis):
        return load * self._solved(self.stiffness + load * self.geometric())[self.index[point, axis]]
