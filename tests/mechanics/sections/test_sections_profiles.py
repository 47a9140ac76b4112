"""Every rolled profile against the published tables."""

import pytest
import sympy as sp
from helpers import CANTILEVER, solved

from rdm_symbolic.derivation.recheck import recheck
from rdm_symbolic.model.section import Section
from rdm_symbolic.model.shapes.profiles import KEYS, PROFILES
from rdm_symbolic.model.shapes.tiles import moments
from rdm_symbolic.model.shapes.tiling import tiles_of

# S in cm², Iz and Iy in cm⁴, Wel and Wpl in cm³: the catalogue values of the EN 10365 sections, to four digits,
# as listed by Paulo Cachim in eurocodepy 2027.0.12.
TABLE = """
    IPE 80 7.64 80.14 8.489 20.03 23.22, IPE 100 10.32 171 15.92 34.2 39.41,
    IPE 120 13.21 317.8 27.67 52.96 60.73, IPE 140 16.43 541.2 44.92 77.32 88.34,
    IPE 160 20.09 869.3 68.31 108.7 123.9, IPE 180 23.95 1317 100.9 146.3 166.4,
    IPE 200 28.48 1943 142.4 194.3 220.6, IPE 220 33.37 2772 204.9 252 285.4,
    IPE 240 39.12 3892 283.6 324.3 366.6, IPE 270 45.95 5790 419.9 428.9 484,
    IPE 300 53.81 8356 603.8 557.1 628.4, IPE 330 62.61 11770 788.1 713.1 804.3,
    IPE 360 72.73 16270 1043 903.6 1019, IPE 400 84.46 23130 1318 1156 1307,
    IPE 450 98.82 33740 1676 1500 1702, IPE 500 115.52 48200 2142 1928 2194,
    IPE 550 134.42 67120 2668 2441 2787, IPE 600 155.98 92080 3387 3069 3512,
    HEA 100 21.24 349.2 133.8 72.76 83.01, HEA 120 25.34 606.2 230.9 106.3 119.5,
    HEA 140 31.42 1033 389.3 155.4 173.5, HEA 160 38.77 1673 615.6 220.1 245.1,
    HEA 180 45.25 2510 924.6 293.6 324.9, HEA 200 53.83 3692 1336 388.6 429.5,
    HEA 220 64.34 5410 1955 515.2 568.5, HEA 240 76.84 7763 2769 675.1 744.6,
    HEA 260 86.82 10450 3668 836.4 919.8, HEA 280 97.26 13670 4763 1013 1112,
    HEA 300 112.53 18260 6310 1260 1383, HEA 320 124.37 22930 6985 1479 1628,
    HEA 340 133.47 27690 7436 1678 1850, HEA 360 142.76 33090 7887 1891 2088,
    HEA 400 158.98 45070 8564 2311 2562, HEA 450 178.03 63720 9465 2896 3216,
    HEA 500 197.54 86970 10370 3550 3949, HEA 550 211.76 111900 10820 4146 4622,
    HEA 600 226.46 141200 11270 4787 5350, HEA 650 241.64 175200 11720 5474 6136,
    HEA 700 260.48 215300 12180 6241 7032, HEA 800 285.83 303400 12640 7682 8699,
    HEA 900 320.53 422100 13550 9485 10810, HEA 1000 346.85 553800 14000 11190 12820,
    HEB 100 26.04 449.5 167.3 89.91 104.2, HEB 120 34.01 864.4 317.5 144.1 165.2,
    HEB 140 42.96 1509 549.7 215.6 245.4, HEB 160 54.25 2492 889.2 311.5 354,
    HEB 180 65.25 3831 1363 425.7 481.4, HEB 200 78.08 5696 2003 569.6 642.5,
    HEB 220 91.04 8091 2843 735.5 827, HEB 240 105.99 11260 3923 938.3 1053,
    HEB 260 118.44 14920 5135 1148 1283, HEB 280 131.36 19270 6595 1376 1534,
    HEB 300 149.08 25170 8563 1678 1869, HEB 320 161.34 30820 9239 1926 2149,
    HEB 340 170.9 36660 9690 2156 2408, HEB 360 180.63 43190 10140 2400 2683,
    HEB 400 197.78 57680 10820 2884 3232, HEB 450 217.98 79890 11720 3551 3982,
    HEB 500 238.64 107200 12620 4287 4815, HEB 550 254.06 136700 13080 4971 5591,
    HEB 600 269.96 171000 13530 5701 6425, HEB 650 286.34 210600 13980 6480 7320,
    HEB 700 306.38 256900 14440 7340 8327, HEB 800 334.18 359100 14900 8977 10230,
    HEB 900 371.28 494100 15820 10980 12580, HEB 1000 400.05 644700 16280 12890 14860
"""
PUBLISHED = {f"{a} {b}": list(map(float, row)) for a, b, *row in map(str.split, TABLE.split(","))}
SCALES = {"S": 1e4, "Iz": 1e8, "Iy": 1e8, "Wel": 1e6, "Wpl": 1e6}


def in_centimetres(values):
    return pytest.approx([float(v) * scale for v, scale in zip(values, SCALES.values(), strict=True)], 5e-4)


def test_the_tiles_of_every_profile_give_its_published_properties():
    sizes = {key: sp.Symbol(key, positive=True) for key in KEYS}
    tiles, middle = [moments(tile) for tile in tiles_of(Section({}, "profile", sizes))], sizes["h"] / 2
    about_z = sum(tile.about_z + tile.area * (tile.y - middle) ** 2 for tile in tiles)
    about_y = sum(tile.about_y + tile.area * (tile.z - sizes["b"] / 2) ** 2 for tile in tiles)
    web = tiles[1].area * (middle - sizes["tf"]) / 2
    plastic = web + sum(tile.area * abs(tile.y - middle) for tile in tiles)
    formulas = (sum(tile.area for tile in tiles), about_z, about_y, about_z / middle, plastic)
    properties = sp.lambdify(list(sizes.values()), formulas, "math")
    assert set(PUBLISHED) == set(PROFILES)
    for name, published in PUBLISHED.items():
        assert published == in_centimetres(properties(*(float(PROFILES[name][k]) / 1000 for k in KEYS))), name


@pytest.mark.parametrize(
    ("typed", "name"),
    [("IPE 80", "IPE 80"), ("ipe600", "IPE 600"), ("hea100", "HEA 100"), ("HE 1000 B", "HEB 1000")],
)
def test_the_working_gives_the_published_properties(typed, name):
    solution = solved(*SCALES, section={"profile": typed})
    assert PUBLISHED[name] == in_centimetres(solution[key].value for key in SCALES)


def test_a_beam_only_quotes_its_profile_unless_asked_about_it():
    beam = {**CANTILEVER, "loads": [{"at": "B", "Fy": "-P"}], "section": {"profile": "HEA 200"}}
    quoted, studied = solved("sigma_max", "v(B)", **beam), solved("v(B)", "Iz", **beam)
    assert recheck(quoted._work.derivation) == [] and quoted["v(B)"].expr == studied["v(B)"].expr
    assert ["Huygens" in one.to_text(lang="en") for one in (quoted, studied)] == [False, True]
