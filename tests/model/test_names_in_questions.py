"""A name in `find` or `require` means what the file gives under it."""

import pytest
from helpers import AT_B, CANTILEVER, gives, same

import rdm_symbolic as rdm
from rdm_symbolic.cli import main

PIN = {"section": {"shape": "circle", "D": "d"}, "forces": {"Ty": "20 kN", "Mz": "M"}}


def sized(find, *require, **tables):
    return rdm.solve(rdm.problem(**tables, questions=[{"find": find, "require": list(require)}]))


@pytest.mark.parametrize("requirement", ["Ty/S <= 90 MPa", "S >= T_y/(90 MPa)", "90 MPa*S >= Ty"])
def test_a_given_force_is_that_force_on_either_side(requirement):
    assert sized("least(d)", requirement, **PIN)["least(d)"].value == pytest.approx(0.0168209, rel=1e-5)


def test_data_of_the_section_and_the_material_are_read_in_find():
    section = {"shape": "rectangle", "b": "20 mm", "h": "60 mm"}
    expected = {"Mz*h/(2*I)": "125 MPa", "sigma_max/E": "0.000625"}
    gives(expected, section=section, forces={"Mz": "1.5 kN*m"}, material={"E": "200 GPa"})


def test_the_second_moment_of_a_shape_is_no_new_symbol():
    solution = sized(
        "least(h)", "maxabs(Mz)*h/(2*I) <= f", **CANTILEVER, loads=AT_B, section={"shape": "rectangle"}
    )
    assert same(solution, "least(h)", "sqrt(6*P*L/(b*f))")


def test_a_mistyped_quantity_is_no_product_of_new_symbols():
    with pytest.raises(rdm.InputError, match="unknown quantity 'Mf'") as caught:
        sized("least(h)", "Mf(A)/Wel <= f", **CANTILEVER, loads=AT_B, section={"shape": "rectangle"})
    assert "Mz" in caught.value.mend


def test_a_datum_that_differs_between_members_is_refused():
    tables = {"points": {"A": 0, "B": 1, "C": 2}, "supports": {"A": "fixed"}, "loads": AT_B}
    with pytest.raises(rdm.InputError, match="E differs from one member to another"):
        sized("v(B)*E", members={"AB": {"E": 1}}, material={"E": 2}, **tables)


ROLLER = """
points = { A = [0, 0], B = ["L", 0] }
members = { AB = "beam" }
effects = ["bending", "axial"]
supports = { A = "pin", B = { type = "roller", normal = [1, 1], v = "-d" } }
loads = [{ on = "AB", qy = "-q" }]
questions = [{ find = "v(B)" }]
"""


def test_a_roller_made_a_pin_keeps_its_meaning_and_gets_a_warning(tmp_path, capsys):
    solution = rdm.solve(rdm.loads('lang = "en"' + ROLLER))
    (warning,) = solution.warnings
    assert str(solution["v(B)"].expr) == "-d"
    assert "supports.B" in warning and "does not roll" in warning and "give u too" in warning
    assert solution.to_dict()["warnings"] == [warning] and "does not roll" not in solution.to_text()
    (tmp_path / "p.toml").write_text(ROLLER)
    assert main(["solve", str(tmp_path / "p.toml")]) == 0
    assert "avertissement" in capsys.readouterr().err


def test_a_support_that_blocks_one_direction_twice_is_refused():
    with pytest.raises(rdm.InputError, match="already blocks every direction of its normal"):
        rdm.solve(rdm.loads(ROLLER.replace('v = "-d"', 'blocks = ["u", "v"]')))
