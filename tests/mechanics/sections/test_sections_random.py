"""Seeded random sections against sectionproperties, and their stresses against the forces applied."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest
import shapely
from helpers import solved
from sectionproperties.analysis import Section
from sectionproperties.pre import Geometry

NAMES = ("S", "yG", "zG", "Iz", "Iy", "Iyz", "I1", "I2", "Wel", "Wpl")


def star(chance):
    count = chance.randint(4, 7)
    angles = [2 * math.pi * (n + chance.uniform(0, 0.6)) / count for n in range(count)]
    vertices = [
        [round(5 + r * math.cos(a)), round(r * math.sin(a) - 3)]
        for a in angles
        for r in [chance.uniform(8, 30)]
    ][:: chance.choice((1, -1))]
    return {"shape": "polygon", "vertices": vertices}, shapely.Polygon(vertices)


def built_up(chance):
    """A plate with a round hole, a rectangle on top and a triangular hole."""
    b, h, top, z, y = (chance.randint(*span) for span in ((30, 50), (40, 60), (6, 24), (-3, 3), (7, 11)))
    parts = [
        {"shape": "rectangle", "b": b, "h": h},
        {"shape": "rectangle", "b": top, "h": 8, "at": [z, h / 2 + 4]},
        {"shape": "circle", "R": 6, "at": [-z, y], "hole": True},
        {"shape": "triangle", "b": 10, "h": 9, "at": [z, -10], "hole": True},
    ]
    solid = shapely.box(-b / 2, -h / 2, b / 2, h / 2) | shapely.box(
        z - top / 2, h / 2, z + top / 2, h / 2 + 8
    )
    holes = shapely.Point(-z, y).buffer(6, 48) | shapely.Polygon([(z - 5, -13), (z + 5, -13), (z, -4)])
    return {"parts": parts}, solid - holes


SECTIONS = [star(random.Random(seed)) for seed in range(5)] + [built_up(random.Random(s)) for s in range(2)]


@pytest.mark.parametrize(("section", "outline"), SECTIONS)
def test_properties_agree_with_finite_elements(section, outline):
    peer = Section(Geometry(outline).create_mesh(0, coarse=True))
    peer.calculate_geometric_properties()
    peer.calculate_plastic_properties()
    expected = (peer.get_area(), *peer.get_c()[::-1], *peer.get_ic(), *peer.get_ip())
    expected += (min(peer.get_z()[:2]), peer.get_s()[0])
    solution = solved(*NAMES, section=section)
    tolerance = 2e-3 if "parts" in section else 1e-6  # the peer's circle is a polygon
    assert [solution[name].value for name in NAMES] == pytest.approx(expected, rel=tolerance, abs=1e-6)


@pytest.mark.parametrize(("section", "outline"), SECTIONS[:3])
def test_normal_stresses_integrate_back_to_the_forces(section, outline):
    forces = {"N": 700, "My": -2500, "Mz": 4000}
    solution = solved("sigma(y=u_1, z=u_2)", "sigma_max", "sigma_min", section=section, forces=forces)
    law = solution["sigma(y=u_1, z=u_2)"].expr
    u_1, u_2 = sorted(law.free_symbols, key=str)
    corners = np.array(section["vertices"]) - outline.centroid.coords[0]
    totals = np.zeros(3)
    for start, end in zip(corners, np.roll(corners, -1, 0), strict=True):
        area = (start[0] * end[1] - start[1] * end[0]) / 2
        for z, y in (start / 2, end / 2, (start + end) / 2):  # exact for a quadratic
            totals += area / 3 * float(law.subs({u_1: y, u_2: z})) * np.array([1, z, -y])
    assert totals * (1 if outline.exterior.is_ccw else -1) == pytest.approx(list(forces.values()))
    at_corners = [float(law.subs({u_1: y, u_2: z})) for z, y in corners]
    extremes = [solution[name].value for name in ("sigma_max", "sigma_min")]
    assert extremes == pytest.approx([max(at_corners), min(at_corners)])


def width(outline, y):
    return (outline & shapely.LineString([(-99, y), (99, y)])).length


@pytest.mark.parametrize(("section", "outline"), [SECTIONS[0], SECTIONS[3]])
def test_shear_stresses_integrate_back_to_the_force(section, outline):
    solution = solved("tau_max", section=section, forces={"Ty": 100})
    levels, middle = sorted({y for _, y in section["vertices"]}), outline.centroid.y
    total, greatest = 0, 0
    for lower, upper in pairwise(levels):
        for node, weight in zip(*np.polynomial.legendre.leggauss(2), strict=True):
            y = (lower + upper + node * (upper - lower)) / 2
            tau = solution[f"tau(y={y - middle:.12f})"].value
            total, greatest = (
                total + weight * (upper - lower) / 2 * tau * width(outline, y),
                max(greatest, tau),
            )
    assert total == pytest.approx(100)
    assert greatest <= solution["tau_max"].value < 1.5 * greatest


@pytest.mark.parametrize(
    ("section", "outline"),
    [
        (
            {"shape": "T", "b": 6, "h": 8, "tw": 2, "tf": 2},
            shapely.box(-3, 6, 3, 8) | shapely.box(-1, 0, 1, 6),
        ),
        ({"shape": "triangle", "b": 6, "h": 8}, shapely.Polygon([(-3, 0), (3, 0), (0, 8)])),
        (
            {"shape": "tube", "D": 8, "d": 4},
            shapely.Point(0, 4).buffer(4, 200) - shapely.Point(0, 4).buffer(2, 200),
        ),
    ],
)
def test_hyperbolic_stresses_integrate_back_to_the_forces(section, outline):
    law = solved("sigma(y=u)", section=section, forces={"N": 30, "Mz": -500, "radius": 9})["sigma(y=u)"].expr
    (u,), law = law.free_symbols, law.evalf()
    top, bottom = (np.array(part.as_poly(u).all_coeffs(), float) for part in law.as_numer_denom())
    levels = (np.arange(1600) + 0.5) / 200
    y, areas = levels - outline.centroid.y, np.array([width(outline, level) for level in levels]) / 200
    stress = np.polyval(top, y) / np.polyval(bottom, y)
    assert (stress @ areas, -(stress * y) @ areas) == pytest.approx((30, -500), rel=2e-3)
