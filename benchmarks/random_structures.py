"""Seeded ordinary frames and trusses, in the plane and in space: decimal coordinates, measures, skew members."""

import math
import random
from typing import Any

Tables = dict[str, Any]
KINDS = ("plane frame", "plane truss", "space frame", "space truss")


def structure(seed: int, most_members: int = 100, highest_degree: int = 30) -> Tables:
    """The kind goes round with the seed. Small ones are the commonest, as in a course; one in ten is near the limits."""
    chance = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]
    in_space, is_truss = kind.startswith("space"), kind.endswith("truss")
    is_large = chance.random() < 0.1
    size = (
        chance.uniform(0.7, 1) * most_members
        if is_large
        else math.exp(chance.uniform(0.7, math.log(most_members / 2)))
    )
    degree = highest_degree if is_large else chance.randint(0, min(highest_degree, int(2 * size)))
    build = _truss if is_truss else _frame
    tables = build(chance, 3 if in_space else 2, int(size), degree)
    names, axes = list(tables["points"]), "xyz"[: 2 + in_space]
    free = [name for name in names if name not in tables["supports"]] or names
    tables["loads"] += [
        {
            "at": chance.choice(free),
            f"F{chance.choice(axes)}": f"{chance.choice((-1, 1)) * chance.randint(5, 400) / 10} kN",
        }
        for _ in range(chance.randint(1, 4))
    ]
    member, support = chance.choice(list(tables["members"])), next(iter(tables["supports"]))
    find = ["degree", *(f"R{axis}({support})" for axis in axes), f"u({free[-1]})", f"v({free[0]})"]
    find += [f"N({member})"] if is_truss else [f"Mz({member})"]
    tables["points"] = {name: [f"{one:.2f} m" for one in at] for name, at in tables["points"].items()}
    section = {"S": "53.8 cm2", "I": "8356 cm4", "Iy": "604 cm4", "J": "1520 cm4"}
    return tables | {
        "material": {"E": "210 GPa", "nu": 0.3},
        "section": section,
        "questions": [{"find": find}],
    }


def _place(chance: random.Random, points: dict[str, list[float]], dimension: int, anchors: int) -> list[str]:
    """Add a point near the others, and give its nearest neighbours: as many as hold it firmly."""
    while True:
        start = points[chance.choice(list(points)[-6:])]
        at = [round(one + chance.uniform(-2.5, 3.5), 1) for one in start]
        near = sorted(points, key=lambda name: math.dist(points[name], at))
        arms = [[a - b for a, b in zip(points[name], at, strict=True)] for name in near[:anchors]]
        if math.dist(points[near[0]], at) > 1.2 and (anchors < dimension or _spread(arms) > 0.3):
            points[f"P{len(points)}"] = at
            return near


def _spread(arms: list[list[float]]) -> float:
    """The area or the volume on their unit vectors."""
    (a, b, *rest), size = arms, math.prod(math.hypot(*arm) for arm in arms)
    if not rest:
        return abs(a[0] * b[1] - a[1] * b[0]) / size
    return abs(sum(rest[0][n] * (a[n - 2] * b[n - 1] - a[n - 1] * b[n - 2]) for n in range(3))) / size


def _truss(chance: random.Random, dimension: int, size: int, degree: int) -> Tables:
    feet = [[0.0, 0.0, 0.0], [3.7, 0.0, 0.4], [1.3, 0.2, 2.9]]
    points = {f"P{rank}": feet[rank][:dimension] for rank in range(dimension)}
    supports: Tables = dict.fromkeys(points, "pin")
    members: Tables = {}
    spare: list[str] = []
    degree = min(degree, size // 3)
    while len(members) + dimension <= max(size - degree, dimension):
        near = _place(chance, points, dimension, dimension)
        bars = [name + f"P{len(points) - 1}" for name in near[: dimension + 2]]
        members |= dict.fromkeys(bars[:dimension], "bar")
        spare += bars[dimension:]
    for name in chance.sample(spare, min(degree, len(spare))):
        members[name] = {"type": "bar", "S": f"{chance.randint(40, 300) / 10} cm2"}
    loads = [{"on": chance.choice(list(members)), "dT": "35 K"}] if chance.random() < 0.2 else []
    material = {"alpha": "1.2e-5 K^-1"}
    for load in loads:
        own = members[load["on"]]
        members[load["on"]] = (own if isinstance(own, dict) else {"type": own}) | material
    return {"points": points, "members": members, "supports": supports, "loads": loads}


def _frame(chance: random.Random, dimension: int, size: int, degree: int) -> Tables:
    points = {"P0": [0.0] * dimension}
    supports: Tables = {"P0": "fixed"}
    members: Tables = {}
    spare: list[str] = []
    per_loop = 3 * dimension - 3
    while len(members) < max(size - degree // per_loop, 2):
        near = _place(chance, points, dimension, 1)
        own = [name + f"P{len(points) - 1}" for name in near[:3]]
        members[own[0]] = "beam" if chance.random() < 0.7 else {"I": f"{chance.randint(2000, 20000)} cm4"}
        spare += own[1:]
    beams = list(members)
    costs = {"fixed": per_loop, "loop": per_loop, "pin": dimension, "tie": 1, "roller": 1, "spring": 1}
    for _ in range(40):
        kind, point = chance.choice(list(costs)), chance.choice(list(points))
        if costs[kind] > degree:
            continue
        if kind in ("loop", "tie") and spare and len(members) < size:
            members[spare.pop(chance.randrange(len(spare)))] = "beam" if kind == "loop" else "bar"
        elif kind not in ("loop", "tie") and point not in supports:
            supports[point] = {"ky": "4500 kN/m"} if kind == "spring" else kind
        else:
            continue
        degree -= costs[kind]
    loaded = chance.sample(beams, chance.randint(1, max(1, len(beams) // 2)))
    loads = [{"on": name, "qy": f"{-chance.randint(10, 200) / 10} kN/m"} for name in loaded]
    effects = ["bending", "torsion", *chance.choice(([], ["axial"]))]
    return {"points": points, "members": members, "supports": supports, "loads": loads, "effects": effects}
