"""The worst point under several forces at once, against brute force and finite elements."""

import random
from functools import partial

import numpy as np
import pytest
import section_peer as peer
import shapely
from helpers import CANTILEVER, refusal, same, solved
from sectionproperties.analysis import Section
from sectionproperties.pre import Geometry

import rdm_symbolic as rdm
from rdm_symbolic.derivation.recheck import recheck

FLANGED = {"b": 6, "h": 10, "tw": 0.6, "tf": 1}


def walls(*boxes, closed=False):
    return partial(peer.thin_walls, walls=boxes, closed=closed)


SECTIONS = {
    "deep": ({"shape": "rectangle", "b": 4, "h": 10}, partial(peer.rectangle, b=4, h=10)),
    "wide": ({"shape": "rectangle", "b": 8, "h": 5}, partial(peer.rectangle, b=8, h=5)),
    "disc": ({"shape": "circle", "R": 3}, partial(peer.round_section, outer=3, inner=0)),
    "tube": ({"shape": "tube", "D": 8, "d": 6}, partial(peer.round_section, outer=4, inner=3)),
    "box": (
        {"shape": "box", "b": 6, "h": 10, "e": 1},
        walls((0, 0, 6, 1), (0, 9, 6, 10), (0, 0, 1, 10), (5, 0, 6, 10), closed=True),
    ),
    "I": ({"shape": "I", **FLANGED}, walls((0, 0, 6, 1), (0, 9, 6, 10), (2.7, 1, 3.3, 9))),
    "T": ({"shape": "T", **FLANGED}, walls((0, 9, 6, 10), (2.7, 0, 3.3, 9))),
    "U": ({"shape": "U", **FLANGED}, walls((0, 0, 6, 1), (0, 9, 6, 10), (0, 1, 0.6, 9))),
    "L": ({"shape": "L", "b": 6, "h": 10, "e": 1}, walls((0, 0, 1, 10), (1, 0, 6, 1))),
}
SIZES = {"N": 100, "Ty": 60, "Tz": 60, "Mt": 60, "My": 100, "Mz": 200}


def loads(keys, seed):
    chance = random.Random(f"{keys} {seed}")
    return {key: chance.choice((1, -1)) * chance.randint(SIZES[key] // 4, SIZES[key]) for key in keys}


def checked(*find, **tables):
    solution = solved(*find, **tables)
    assert recheck(solution._work.derivation) == []
    return solution


@pytest.mark.parametrize(
    ("shape", "keys"),
    [
        *((shape, "N Ty Tz Mt My Mz") for shape in ("deep", "tube", "box", "I", "L")),
        *(
            ("deep", "Mt Mz"),
            ("wide", "Ty Mt"),
            ("wide", "Ty Tz My"),
            ("disc", "Ty Mt Mz"),
            ("box", "Ty Mt Mz"),
        ),
        *(("I", "Ty Mt Mz"), ("T", "N Mt My Mz"), ("U", "Ty Tz")),
    ],
)
def test_lone_sections_against_brute_force(shape, keys):
    (section, brute_force), forces = SECTIONS[shape], loads(keys.split(), shape)
    solution = checked("tau_max", "von_mises", section=section, forces=forces)
    for name in ("tau_max", "von_mises"):
        assert solution[name].value == pytest.approx(brute_force(name, **forces), 2e-3)


@pytest.mark.parametrize(
    ("section", "outline"),
    [
        ({"shape": "rectangle", "b": 2, "h": 5}, shapely.box(-1, -2.5, 1, 2.5)),
        (
            {"shape": "ellipse", "b": 2, "h": 4},
            shapely.affinity.scale(shapely.Point(0, 0).buffer(1, 16), 1, 2),
        ),
    ],
)
def test_bending_and_torsion_against_finite_elements(section, outline):
    mesh = Section(Geometry(outline).create_mesh(0.04))
    mesh.calculate_geometric_properties()
    mesh.calculate_warping_properties()
    expected = mesh.calculate_stress(n=3, mxx=8, myy=1, mzz=7).get_stress()[0]["sig_vm"].max()
    found = solved("von_mises", section=section, forces={"N": 3, "Mz": 8, "My": 1, "Mt": 7})["von_mises"]
    assert found.value == pytest.approx(expected, 1e-2)


def test_shear_with_oblique_bending_on_a_triangle():
    y = np.linspace(-2, 4, 60_001)
    sigma, tau = abs(-6 * y / 24) + 2 * (4 - y) / 3 / 8, 5 * (4 - y) * (y + 2) / 72
    found = checked(
        "tresca", section={"shape": "triangle", "b": 4, "h": 6}, forces={"Mz": 6, "My": 2, "Ty": 5}
    )
    assert found["tresca"].value == pytest.approx(peer.worst("tresca", sigma, tau))


def test_a_profile_sheared_across_its_web_is_worst_in_its_flanges():
    flanges_alone = 1.5 * 1e3 / (2 * 0.1 * 0.0085)
    found = solved("tau_max", section={"profile": "IPE 200"}, forces={"Tz": "1 kN"})["tau_max"]
    assert 0.9 * flanges_alone < found.value < flanges_alone


def test_symbols_that_only_scale_the_stresses_stay_in_the_result():
    tables = {"section": {"shape": "rectangle", "h": "5*b/2"}, "forces": {"Mz": "2*C", "Mt": "C"}}
    found = checked("tresca", **tables)["tresca"].expr
    values = {symbol: {"b": 4, "C": 7}[symbol.name] for symbol in found.free_symbols}
    assert len(values) == 2 and float(found.subs(values)) == pytest.approx(
        peer.rectangle("tresca", 4, 10, Mz=14, Mt=7), 1e-3
    )


def test_a_sheared_shaft_has_a_formula_on_either_side_of_its_threshold():
    found = checked(
        "tresca", section={"shape": "circle", "R": "R"}, forces={"Mz": "M", "Mt": "C", "Ty": "T"}
    )["tresca"].expr
    for moment in (1, 30):
        values = {symbol: {"R": 1, "M": moment, "C": 2, "T": 3}[symbol.name] for symbol in found.free_symbols}
        assert float(found.subs(values)) == pytest.approx(
            peer.round_section("tresca", 1, 0, Mz=moment, Mt=2, Ty=3)
        )


def test_a_thick_web_is_worse_than_the_flanges_in_torsion():
    section = {"shape": "I", "b": "10*e", "h": "22*e", "tw": "2*e", "tf": "e"}  # J = 60e⁴, Iz = 3540e⁴
    solution = checked("tresca", section=section, forces={"Mz": "M", "Mt": "M"})
    assert same(solution, "tresca", "sqrt((30/10620)^2 + 4*(2/60)^2)*M/e^3")


@pytest.mark.parametrize(("shape", "effects"), [("deep", []), ("box", ["shear"]), ("T", [])])
def test_the_worst_over_a_beam_is_that_of_its_worst_section(shape, effects):
    section, brute_force = SECTIONS[shape]
    beam = {"points": {"A": 0, "B": 200}, "supports": {"A": {"blocks": ["u", "v", "theta_x"]}, "B": "roller"}}
    applied = [{"on": "AB", "qy": -1, "mx": 5}]
    solution = checked(
        "von_mises",
        "tau_max",
        **beam,
        section=section,
        loads=applied,
        effects=["bending", "torsion", *effects],
    )
    brute_force = partial(brute_force, step=0.1) if shape != "deep" else brute_force

    def at(name, x, sheared):
        return brute_force(name, Mz=x * (200 - x) / 2, Mt=5 * (200 - x), Ty=(x - 100) * sheared)

    assert solution["tau_max"].value == pytest.approx(at("tau_max", 0, True), 2e-3)
    greatest = max(at("von_mises", x, bool(effects)) for x in range(0, 101, 4))
    assert solution["von_mises"].value == pytest.approx(greatest, 2e-3)


def test_a_bar_of_fixed_proportions_is_sized_in_bending_and_torsion():
    question = {"find": "least(b)", "require": ["von_mises <= 160 MPa"]}
    beam = {
        **CANTILEVER,
        "loads": [{"at": "B", "Fy": "-P", "Mx": "C"}],
        "values": {"L": "1 m", "P": "2 kN", "C": "1 kN*m"},
    }
    problem = rdm.problem(**beam, section={"shape": "rectangle", "h": "2*b"}, questions=[question])
    least = (peer.rectangle("von_mises", 1, 2, Mz=2000, Mt=1000) / 160e6) ** (1 / 3)
    assert rdm.solve(problem)["least(b)"].value == pytest.approx(least, 1e-3)


def test_a_taper_whose_stresses_peak_apart_is_refused():
    section = {"shape": "I", "b": 6, "h": "20 - x", "tw": 2, "tf": 1}
    beam = {"points": {"A": 0, "B": 9}, "supports": {"A": "fixed"}, "loads": [{"at": "B", "Fy": -1, "Mx": 1}]}
    assert "varies" in refusal("tresca", **beam, section=section).cause


def test_points_that_cannot_be_ranked_are_all_kept():
    section, brute_force = SECTIONS["box"]
    found = checked("tresca", section=section, forces={"Mz": "M", "Ty": "T", "Mt": "C"})["tresca"].expr
    for forces in ({"M": 90, "T": 1, "C": 5}, {"M": 90, "T": 30, "C": 40}, {"M": 1, "T": 30, "C": 5}):
        value = float(found.subs({symbol: forces[symbol.name] for symbol in found.free_symbols}))
        assert value == pytest.approx(
            brute_force("tresca", Mz=forces["M"], Ty=forces["T"], Mt=forces["C"], step=0.1), 2e-3
        )


def test_a_size_that_moves_the_worst_point_is_not_bounded():
    tables = {"section": {"shape": "rectangle", "h": "2*b"}, "forces": {"N": 1, "Mz": 1, "Mt": 1}}
    with pytest.raises(rdm.LimitError, match="moves with b"):
        rdm.solve(rdm.problem(**tables, questions=[{"find": "least(b)", "require": ["tresca <= 1"]}]))


def test_a_criterion_follows_a_greatest_shear_that_is_left_open():
    section, brute_force = SECTIONS["I"]
    found = checked("von_mises", section=section, forces={"Ty": "T", "Tz": "U", "Mt": "C"})["von_mises"].expr
    value = float(found.subs(dict.fromkeys(found.free_symbols, 5)))
    assert value == pytest.approx(brute_force("von_mises", Ty=5, Tz=5, Mt=5, step=0.1), 2e-3)
