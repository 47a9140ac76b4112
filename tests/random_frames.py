"""Seeded plane and space structures, as a problem of ours and as a model of PyNite's."""

import random
from itertools import combinations

import numpy as np
from Pynite import FEModel3D

import rdm_symbolic as rdm

E, G, AREA, POLAR = 1000, 400, 5, 3
MOTIONS = {"u": "DX", "v": "DY", "w": "DZ", "theta_x": "RX", "theta_y": "RY", "theta": "RZ"}
REACTIONS = {"Rx": "RxnFX", "Ry": "RxnFY", "Rz": "RxnFZ", "Cx": "RxnMX", "Cy": "RxnMY", "Cz": "RxnMZ"}
FORCES = {"Fx": "FX", "Fy": "FY", "Fz": "FZ", "Mx": "MX", "My": "MY", "Mz": "MZ"}
IN_PLANE = ("u", "v", "theta", "Rx", "Ry", "Cz", "Fx", "Fy", "Mz", "qx", "qy")


def sample(seed, space):
    """A tree of beams from the clamp A, with perhaps a loop, a tie, a hinge and further supports."""
    rng = random.Random(seed)
    grid = [(x, y, z) for x in (0, 3, 6) for y in (0, 4) for z in ((0, 4) if space else (0,))]
    points = dict(zip("ABCDF", rng.sample(grid, rng.randint(3, 4 if space else 5)), strict=False))
    names = list(points)
    members = {}
    for rank, name in enumerate(names[1:], 1):
        ends = rng.sample([rng.choice(names[:rank]), name], 2)
        members["".join(ends)] = {"I": (inertia := rng.randint(1, 3)), "Iy": inertia}
    spare = [a + b for a, b in combinations(names, 2) if a + b not in members and b + a not in members]
    if rng.random() < 0.6:
        closing = [{"type": "bar"}] + [{"I": 2, "Iy": 2}] * (not space)
        name = rng.choice(spare)
        members[name] = rng.choice(closing + [{"I": 2, "release": [name[0]]}] * (not space))
    others = ["pin", "roller", {"ky": 50}, {"v": -0.01}] + ["fixed", {"type": "pin", "kr": 300}] * (not space)
    supports = {"A": "fixed"} | {names[-1]: rng.choice(others)}

    def usable(keys):
        return [key for key in keys if space or key in IN_PLANE]

    loads = [{"at": name, rng.choice(usable(FORCES)): rng.randint(1, 9)} for name in rng.sample(names[1:], 2)]
    beam = rng.choice([name for name, member in members.items() if "I" in member])
    loads.append(
        {"on": beam, rng.choice(usable(["qx", "qy", "qz"])): [rng.randint(-4, 4), rng.randint(1, 4)]}
    )
    return {
        "effects": ["bending", "torsion", "axial"],
        "points": {name: list(at if space else at[:2]) for name, at in points.items()},
        "members": members,
        "supports": supports,
        "loads": loads,
        "material": {"E": E, "G": G},
        "section": {"S": AREA, "J": POLAR},
    }


def is_usable(tables):
    """PyNite joins a member to any point that lies on it, and we do not."""
    at = {name: np.array([*point, 0][:3]) for name, point in tables["points"].items()}
    size = np.linalg.norm
    through = any(
        abs(size(at[a] - at[c]) + size(at[c] - at[b]) - size(at[a] - at[b])) < 1e-9
        for a, b in tables["members"]
        for c in at
        if c not in (a, b)
    )
    return not through


def peer(tables):
    """The reactions at A and every displacement of B and C."""
    model, space = FEModel3D(), len(tables["points"]["A"]) == 3
    model.add_material("material", E, G, 0.25, 0)
    for name, point in tables["points"].items():
        model.add_node(name, *[*point, 0][:3])
    for name, member in tables["members"].items():
        model.add_section(name, AREA, member.get("I", 1), member.get("I", 1), POLAR)
        model.add_member(name, *name, "material", name)
        if member.get("type") == "bar":
            model.def_releases(name, Rxi=True, Ryi=True, Rzi=True, Ryj=True, Rzj=True)
        elif "release" in member:
            model.def_releases(name, Rzi=True)
    for name in tables["points"]:
        _support(model, name, tables["supports"].get(name, {}), space)
    for load in tables["loads"]:
        (_, where), (key, value) = load.items()
        if key in FORCES:
            model.add_node_load(where, FORCES[key], value)
        else:
            model.add_member_dist_load(where, "F" + key[1].upper(), *value)
    model.analyze_linear(sparse=False)
    wanted = [(key, "A", attribute) for key, attribute in REACTIONS.items()]
    wanted += [(key, point, attribute) for key, attribute in MOTIONS.items() for point in "BC"]
    released = {point for member in tables["members"].values() for point in member.get("release", ())}
    return {
        f"{key}({point})": float(getattr(model.nodes[point], attribute)["Combo 1"])
        for key, point, attribute in wanted
        if (space or key in IN_PLANE) and not (key == "theta" and point in released)
    }


def _support(model, name, support, space):
    table = {"type": support} if isinstance(support, str) else support
    blocked = {"fixed": list(MOTIONS), "pin": ["u", "v", "w"], "roller": ["v"]}.get(table.get("type"), [])
    model.def_support(
        name, *(key in blocked or key in table or not (space or key in IN_PLANE) for key in MOTIONS)
    )
    for key, freedom in (("ky", "DY"), ("kr", "RZ")):
        if key in table:
            model.def_support_spring(name, freedom, table[key])
    if "v" in table:
        model.def_node_disp(name, "DY", table["v"])


def problem(tables, find):
    return rdm.problem(**tables, questions=[{"find": list(find)}])
