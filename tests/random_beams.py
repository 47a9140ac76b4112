"""Seeded random beams, and what PyCBA, an independent stiffness solver, finds for them."""

import math
import random
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pycba

import rdm_symbolic as rdm

NAMES = "ABCDFHK"
E, G, ALPHA = 200, 80, Fraction(1, 100)
JOINT_LENGTH = 2e-5  # PyCBA has no elastic joint: a very short, very soft member stands for it


@dataclass
class Sample:
    xs: list
    inertias: list  # one pair of end values for each member
    shear_area: int | None
    supports: dict  # rank: (vertical, rotation), each "block", a stiffness or None
    settlements: dict
    joints: dict  # rank: stiffness, zero for a hinge
    forces: dict
    couples: dict  # rank: (side, value)
    spreads: list = field(default_factory=list)  # (first rank, last rank, formula, function)
    gradients: dict = field(default_factory=dict)


def sample(seed):
    chance = random.Random(seed)

    def some(ranks, share, make):
        return {rank: make() for rank in ranks if chance.random() < share}

    def amount():
        return chance.choice([-1, 1]) * chance.randint(1, 20)

    count = chance.randint(2, 5)
    xs = [Fraction(0)]
    for _ in range(count - 1):
        xs.append(xs[-1] + Fraction(chance.randint(2, 8), 2))
    ranks, members = range(count), range(count - 1)
    stepped, tapered = chance.random() < 0.4, chance.random() < 0.15
    inertias = [(i := chance.randint(1, 4) if stepped else 2, i) for _ in members]
    if tapered:
        inertias[chance.choice(members)] = (3, 1)
    kinds = (
        [("block", None)] * 5
        + [("block", "block")] * 2
        + [(50, None), ("block", 300), (None, "block"), (90, 70)]
    )
    supports = some(ranks, 0.7, lambda: chance.choice(kinds))
    free_to_turn = [rank for rank in ranks[1:-1] if not supports.get(rank, (None, None))[1]]
    beam = Sample(
        xs,
        inertias,
        shear_area=chance.randint(2, 9) if chance.random() < 0.25 and not tapered else None,
        supports=supports,
        settlements=some(
            [r for r, (v, _) in supports.items() if v == "block"], 0.2, lambda: Fraction(amount(), 100)
        ),
        joints=some(free_to_turn, 0.3, lambda: chance.choice([0, 0, 150])),
        forces=some(ranks, 0.4, amount),
        couples=some(ranks, 0.25, lambda: (chance.choice("+-"), amount())),
        gradients=some(members, 0.15, amount),
    )
    if beam.shear_area:  # with shear, PyCBA lets a couple applied on a clamp bend the beam
        beam.couples = {}
    for _ in range(chance.randint(not beam.forces, 2)):
        first, last = sorted(chance.sample(ranks, 2))
        a, b, p, q = xs[first], xs[last], amount(), amount()
        laws = [
            (p, lambda x, p=p: p),
            ([p, q], lambda x, a=a, b=b, p=p, q=q: p + (q - p) * (x - a) / (b - a)),
            (f"{p}*x^2/9 + ({q})", lambda x, p=p, q=q: p * x**2 / 9 + q),
            (
                f"{p}*sin(pi*(x - {a})/({b - a}))",
                lambda x, a=a, b=b, p=p: p * math.sin(math.pi * (x - a) / (b - a)),
            ),
        ]
        beam.spreads.append((first, last, *chance.choice(laws[: 3 if tapered else 4])))
    return beam


def tables(beam):
    """The sample as the tables of a problem file."""
    supports = {}
    for rank, held in beam.supports.items():
        table = supports[NAMES[rank]] = {
            "blocks": [f for f, h in zip(("v", "theta"), held, strict=True) if h == "block"]
        }
        table |= {key: h for key, h in zip(("ky", "kr"), held, strict=True) if isinstance(h, int)}
        table |= {"v": beam.settlements[rank]} if rank in beam.settlements else {}
    loads = [{"at": NAMES[rank], "Fy": force} for rank, force in beam.forces.items()]
    loads += [{"at": NAMES[r] + side * (r in beam.joints), "Mz": c} for r, (side, c) in beam.couples.items()]
    loads += [{"on": NAMES[first] + NAMES[last], "qy": law} for first, last, law, _ in beam.spreads]
    loads += [{"on": NAMES[rank : rank + 2], "dTdy": gradient} for rank, gradient in beam.gradients.items()]
    members = {
        NAMES[rank : rank + 2]: {"I": f"{i} + ({j - i})*(x - {a})/({b - a})"}
        for rank, ((i, j), (a, b)) in enumerate(zip(beam.inertias, pairwise(beam.xs), strict=True))
    }
    return {
        "effects": ["bending", "shear"] if beam.shear_area else ["bending"],
        "points": dict(zip(NAMES, beam.xs, strict=False)),
        "members": members,
        "supports": supports,
        "joints": {NAMES[rank]: {"kr": k} if k else "hinge" for rank, k in beam.joints.items()},
        "loads": loads,
        "material": {"E": E, "G": G, "alpha": ALPHA},
        "section": {"Sy": beam.shear_area or 1},
    }


def is_stable(beam):
    """Whether no motion without deformation remains: the rank of the restraints on the rigid-body motions."""
    hinges = [float(beam.xs[rank]) for rank, k in beam.joints.items() if k == 0]
    rows = []
    for rank, (vertical, rotation) in beam.supports.items():
        x = float(beam.xs[rank])
        rows += [[1, x, *(max(x - h, 0) for h in hinges)]] * bool(vertical)
        rows += [[0, 1, *(float(x > h) for h in hinges)]] * bool(rotation)
    return bool(rows) and np.linalg.matrix_rank(np.array(rows)) == 2 + len(hinges)


def peer(beam):
    """Reactions and nodal displacements by PyCBA, keyed by quantity."""
    lengths, stiffnesses, kinds, loads, nodes, spans = [], [], [], [], [], []
    for rank, (a, b) in enumerate(pairwise(beam.xs)):
        if beam.joints.get(rank):
            lengths, stiffnesses, kinds = (
                [*lengths, JOINT_LENGTH],
                [*stiffnesses, beam.joints[rank] * JOINT_LENGTH],
                [*kinds, 1],
            )
        nodes.append(len(lengths) - bool(beam.joints.get(rank)))
        length, (i, j) = float(b - a), beam.inertias[rank]
        lengths.append(length)
        stiffnesses.append(
            float(E * i) if i == j else pycba.SectionEI([("linear", [0, length], [E * i, E * j])])
        )
        kinds.append(3 if beam.joints.get(rank) == 0 else 1)
        spans.append(len(lengths))
    nodes.append(len(lengths))

    def spot(rank, side):
        return (
            (spans[rank], 0.0)
            if rank == 0 or (side == "+" and rank < len(spans))
            else (spans[rank - 1], lengths[spans[rank - 1] - 1])
        )

    for rank, force in beam.forces.items():
        span, at = spot(rank, "-")
        loads.append([span, 2, -force, at])
    for rank, (side, couple) in beam.couples.items():
        span, at = spot(rank, side)
        loads.append([span, 4, couple, at])
    loads += [[spans[rank], 6, -float(ALPHA) * gradient] for rank, gradient in beam.gradients.items()]
    for first, last, law, function in beam.spreads:
        for rank in range(first, last):
            start, slices = float(beam.xs[rank]), 100 if isinstance(law, str) else 1
            step = lengths[spans[rank] - 1] / slices
            for n in range(slices):
                low, middle, high = (float(function(start + (n + t) * step)) for t in (0, 0.5, 1))
                bulge = 2 * (middle - (low + high) / 2) / 3  # gives the slice the area of its parabola
                loads.append([spans[rank], 5, -low - bulge, -high - bulge, n * step, step * (1 - 1e-12)])
    restraints, imposed = [0.0] * (2 * len(lengths) + 2), [None] * (2 * len(lengths) + 2)
    for rank, held in beam.supports.items():
        restraints[2 * nodes[rank] : 2 * nodes[rank] + 2] = [-1 if h == "block" else h or 0 for h in held]
        imposed[2 * nodes[rank]] = float(beam.settlements[rank]) if rank in beam.settlements else None
    shear = G * beam.shear_area if beam.shear_area else None
    analysis = pycba.BeamAnalysis(lengths, stiffnesses, restraints, loads, kinds, imposed, GAv=shear)
    analysis.analyze()
    moved, rigid = analysis.beam_results.D, iter(analysis.beam_results.R)
    found = {}
    for rank, node in enumerate(nodes):
        name = NAMES[rank]
        found[f"v({name})"], found[f"theta({name}{'-' * (rank in beam.joints)})"] = moved[
            2 * node : 2 * node + 2
        ]
        for offset, (key, held) in enumerate(zip(("Ry", "Cz"), beam.supports.get(rank, ()), strict=False)):
            if held:
                found[f"{key}({name})"] = next(rigid) if held == "block" else -held * moved[2 * node + offset]
    return found


def problem(beam, find):
    return rdm.problem(**tables(beam), questions=[{"find": list(find)}])
