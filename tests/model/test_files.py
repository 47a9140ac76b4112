"""Problem files: what they may look like, and what is said when they are wrong."""

import pytest
import sympy as sp
from helpers import AT_B, CANTILEVER, SIMPLE, refusal, same, solved

import rdm_symbolic as rdm

TEXT = """title = "Console à l'étude"
[points]
A = 0
B = "1,5 m"
[supports]
A = "Fixed"
[[loads]]
at = "B"
Fy = "-2 kN"
"""
LOADED = {**SIMPLE, "loads": AT_B}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_encodings(encoding, tmp_path):
    (tmp_path / "p.toml").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    problem = rdm.load(tmp_path / "p.toml")
    result = rdm.solve(problem)["Cz(A)"]
    assert (problem.title, result.expr, result.value, result.unit) == (
        "Console à l'étude",
        3000,
        3000.0,
        "N*m",
    )


def test_toml_floats_are_exact_and_bare_numbers_carry_no_unit():
    result = rdm.solve(rdm.loads(TEXT.replace('"1,5 m"', "0.1").replace('"-2 kN"', "-0.3")))["Cz(A)"]
    assert (result.expr, result.unit) == (sp.Rational(3, 100), None)


def test_sympy_values_in_code():
    length = sp.Symbol("L", positive=True)
    solution = solved("Cz(A)", points={"A": 0, "B": 2 * length}, supports={"A": "fixed"}, loads=AT_B)
    assert solution["Cz(A)"].expr == 2 * length * sp.Symbol("P", positive=True)


def test_usual_letters_are_plain_symbols():
    solution = solved("Ry(A)", **CANTILEVER, loads=[{"at": "B", "Fy": "-N - Q - W - lambda*gamma"}])
    assert solution.to_dict()["results"]["Ry(A)"]["symbols"] == ["N", "Q", "W", "gamma", "lambda"]


def test_points_are_sorted_where_their_order_is_proved():
    solution = solved("Ry(A)", **{**LOADED, "points": {"C": "L", "A": 0, "B": "L/3"}})
    assert same(solution, "Ry(A)", "2*P/3")
    assert "a < L" in str(solved("Ry(A)", **LOADED))


@pytest.mark.parametrize(
    ("change", "place", "words"),
    [
        ({"suports": {}}, "suports", "did you mean 'supports'"),
        ({"supports": {"A": "fixd"}}, "supports.A", "did you mean 'fixed'"),
        ({"supports": {"Z": "pin"}}, "supports.Z", "unknown point"),
        ({"loads": [{"at": "B", "fy": "-P"}]}, "loads[1].fy", "did you mean 'Fy'"),
        ({"loads": [{"at": "B", "qy": "-q"}]}, "loads[1].qy", "goes with 'on'"),
        ({"loads": [{"on": "AZ", "qy": "-q"}]}, "loads[1].on", "unknown point"),
        ({"loads": {"at": "B"}}, "loads", "double brackets"),
        ({"loads": [{"at": "B", "Fy": True}]}, "loads[1].Fy", "number or a formula"),
        ({"loads": [{"at": "B", "Fy": "-P*x"}]}, "loads[1].Fy", "running coordinate"),
        ({"loads": [{"on": "AB", "qy": "-q*s"}]}, "loads[1].qy", "reserved"),
        ({"points": {"A": 0, "B": "x", "C": "L"}}, "points.B", "running coordinate"),
        ({"points": {"A": 0, "B": "L", "C": "L"}}, "points.C", "same place"),
        ({"loads": [{"at": "B", "Fy": "3 m"}]}, "loads[1].Fy", "must be in N"),
        ({"points": {"A": 0, "B": 1, "C": "4 m"}}, "points.B", "no unit"),
        ({"values": {"L": "4 kN"}}, "values.L", "must be in m"),
        ({"values": {"L": "4 m", "P": 3}}, "values.P", "no unit"),
        ({"values": {"L": "4 m", "a": "5 m"}}, "values.L, values.a", "order of the points"),
        ({"values": {"L": 4, "a": 3}, "assume": ["a < L/2"]}, "values.L, values.a", "contradict assume"),
        ({"values": {"P": -1}}, "values.P", "signed"),
        ({"values": {"l": 4}}, "values.l", "did you mean 'L'"),
        ({"assume": ["a < 0"]}, "assume", "cannot hold"),
        ({"assume": ["a"]}, "assume", "no inequality"),
        ({"section": {"I": -1}}, "section.I", "not positive"),
        ({"section": {"shape": "tube", "D": 2, "d": 3}}, "section.d", "bore"),
        ({"material": {"nu": 0.7}}, "material.nu", "Poisson"),
        ({"effects": ["bendin"]}, "effects", "did you mean 'bending'"),
        ({"format": 2}, "format", "upgrade"),
    ],
)
def test_bad_data(change, place, words):
    error = refusal(**{**LOADED, **change})
    assert (error.exit_status, error.place) == (2, place)
    assert words in str(error)


@pytest.mark.parametrize(
    ("quantity", "words"),
    [
        ("Ryy(A)", "did you mean 'Ry'"),
        ("M(B)", "did you mean 'Mz'"),
        ("delta(B)", "did you mean 'v'"),
        ("limit(P)", "did you mean 'collapse'"),
        ("v(Z)", "unknown point"),
        ("Ry(B)", "no support at B"),
        ("Ty(B)", "Ty(B-) or Ty(B+)"),
        ("Ty(A-)", "outside"),
        ("v(x=2*L)", "outside"),
        ("Mz(CA)", "write AC"),
        ("max(Ry(A))", "varies"),
        ("L/2", "no quantity"),
        ("sigma_max", "shape"),
    ],
)
def test_bad_quantities(quantity, words):
    error = refusal(quantity, **LOADED)
    assert error.exit_status == 2
    assert words in str(error)


def test_a_default_symbol_that_is_also_a_length_is_refused_only_when_needed():
    tables = {"points": {"A": 0, "B": "I"}, "supports": {"A": "fixed"}, "loads": AT_B}
    assert same(solved("Cz(A)", **tables), "Cz(A)", "P*I")
    assert refusal("v(B)", **tables).place == "section.I"


def test_bad_toml_names_the_file_the_line_and_the_mend(tmp_path):
    (tmp_path / "p.toml").write_text("[points]\nA = 0\nB = L/2\n")
    with pytest.raises(rdm.InputError, match=r'(?s)p\.toml: line 3.*B = "L/2"'):
        rdm.load(tmp_path / "p.toml")


RAFTER = {
    "points": {"A": [0, 0], "B": ["a", "h"], "C": ["3a", "3h"], "D": ["3a", 0]},
    "members": {"AB": "beam", "CB": "beam", "CD": "beam"},
    "supports": {"A": "fixed"},
}


def test_a_constant_load_covers_members_in_line():
    whole, apart = (
        rdm.problem(**RAFTER, loads=[{"on": on, "qy": "-q"} for on in stretches]).structure.line_loads
        for stretches in (["AC"], ["AB", "CB"])
    )
    assert whole == apart


@pytest.mark.parametrize(
    ("on", "law", "words"),
    [("AC", [0, "q"], "AB, BC"), ("AC", "q s/a", "AB, BC"), ("AD", "q", "unknown member")],
)
def test_any_other_load_stands_on_one_member(on, law, words):
    with pytest.raises(rdm.InputError, match=words):
        rdm.problem(**RAFTER, loads=[{"on": on, "qy": law}])
