"""Measures as people type them, and the warnings on those that are seldom meant."""

import random

import pytest

import rdm_symbolic as rdm
from rdm_symbolic.cli import main

LBF, FT, IN = 4.4482216152605, 0.3048, 0.0254


def cantilever(length="4 m", find="Ry(A)", load=None, **tables):
    load = load or {"at": "B", "Fy": "-1 kN"}
    return rdm.problem(
        points={"A": 0, "B": length},
        supports={"A": "fixed"},
        loads=[load],
        questions=[{"find": find}],
        **tables,
    )


def value(problem):
    solution = rdm.solve(problem)
    assert solution.warnings == []
    return solution[next(iter(solution))].value


@pytest.mark.parametrize(
    ("typed", "newtons"),
    [
        ("20kN", 2e4),
        ("20 KN", 2e4),
        ("350 DaN", 3500),
        ("1500N", 1500),
        ("2 t", 19620),
        ("2 tonnes", 19620),
        ("500 kg", 4905),
        ("100 kgf", 980.665),
        ("3 kip", 3000 * LBF),
        ("3/4 kips", 750 * LBF),
        ("40lbf", 40 * LBF),
        ("1,5 x 10^3 N", 1500),
        ("1,5x10^3N", 1500),
        ("1,500,000 N", 1.5e6),
        ("1,500.5 N", 1500.5),
        ("1.500,5 N", 1500.5),
        ("1.500.000 N", 1.5e6),
        ("2kN + 300N", 2300),
        ("2,5 kN/ml * 2m", 5000),
    ],
)
def test_forces(typed, newtons):
    assert value(cantilever(load={"at": "B", "Fy": typed})) == pytest.approx(-newtons)
    assert value(cantilever(load={"at": "B", "Fy": "P"}, values={"P": typed})) == pytest.approx(-newtons)


@pytest.mark.parametrize(
    ("typed", "si"),
    [
        ("2,5 kN/ml", 2500),
        ("2 t/m", 19620),
        ("3 kN.m-1", 3000),
        ("3 kN·m⁻¹", 3000),
        ("1.5 kip/ft", 1500 * LBF / FT),
    ],
)
def test_line_loads(typed, si):
    assert value(cantilever(load={"on": "AB", "qy": "-" + typed})) == pytest.approx(4 * si)


@pytest.mark.parametrize(
    ("modulus", "inertia", "rigidity"),
    [
        ("210GPa", "1943cm4", 210e9 * 1943e-8),
        ("210000 Mpa", "1943 CM4", 210e9 * 1943e-8),
        ("29000 ksi", "51 in4", 29e6 * LBF * 51 * IN**2),
        ("29e6 psi", "51 in^4", 29e6 * LBF * 51 * IN**2),
    ],
)
def test_stiffnesses(modulus, inertia, rigidity):
    problem = cantilever("4m", "v(B)", material={"E": modulus}, section={"I": inertia})
    assert value(problem) == pytest.approx(-1000 * 64 / (3 * rigidity))


@pytest.mark.parametrize(
    ("typed", "si"), [("12 mN", 12), ("3 kN-m", 3000), ("3 kip-ft", 3000 * LBF * FT), ("2 t.m", 19620)]
)
def test_couples(typed, si):
    assert value(cantilever(find="Cz(A)", load={"at": "B", "Mz": typed})) == pytest.approx(-si)


def test_units_of_one_letter_alone_make_a_file_with_units():
    assert rdm.solve(cantilever("4m", "Cz(A)", {"at": "B", "Fy": "-1500N"}))["Cz(A)"].unit == "N*m"


def test_questions_and_expected_values_take_them_too(tmp_path):
    assert value(cantilever(find="Mz(x=150cm)")) == -2500
    (tmp_path / "p.toml").write_text("""
        section = { shape = "circle", D = "d" }
        forces = { N = "2 t" }
        questions = [{ find = "least(d)", require = "sigma_max <= 20ksi" }]
        expected = { "least(d)" = "0.530in" }
    """)
    assert main(["verify", str(tmp_path / "p.toml")]) == 0


@pytest.mark.parametrize(
    ("tables", "expr"),
    [
        ({"section": {"shape": "rectangle", "b": "t", "h": "2 t"}}, "2*t**2"),
        ({"section": {"shape": "rectangle", "b": "30 mm", "h": "2 t"}}, "3*t/50"),
        ({"section": {"shape": "rectangle", "b": "3m", "h": "m"}}, "3*m**2"),
    ],
)
def test_a_symbol_spelled_like_a_unit_stays_one(tables, expr):
    assert str(rdm.solve(rdm.problem(**tables, questions=[{"find": "S"}]))["S"].expr) == expr


def test_a_load_of_twice_a_symbol_stays_one():
    assert value(cantilever(load={"at": "B", "Fy": "-2 t"}, values={"t": "3 kN"})) == 6000
    assert str(rdm.solve(cantilever("L", load={"at": "B", "Fy": "-2t"}))["Ry(A)"].expr) == "2*t"
    assert value(cantilever(find="2N(B)", load={"at": "B", "Fx": "1 kN"})) == 2000


def test_us_data_get_us_answers_and_are_marked_in_them():
    solution = rdm.solve(cantilever("10 ft", "Cz(A)", {"at": "B", "Fy": "-3 kip"}, lang="en"))
    assert "30 kip·ft" in str(solution) and solution["Cz(A)"].value == pytest.approx(3e4 * LBF * FT)
    assert [bool(rdm.check(solution["Cz(A)"], one)) for one in ("30 kip*ft", "360 kip.in", "30 kip*in")] == [
        1,
        1,
        0,
    ]


STEEL = {"material": {"E": "210 GPa"}, "section": {"I": "1943 cm4"}}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"load": {"on": "AB", "qy": "-2 kN/mq"}}, ["loads[1].qy", "'mq'", "symbol"]),
        ({"load": {"on": "AB", "qy": "-2 KN/M"}}, ["'M'", "symbol"]),
        ({"load": {"at": "B", "Fy": "-2 t*a"}}, ["'t'", "symbol"]),
        ({"load": {"at": "B", "Fy": "-2 T"}}, ["'T'", "symbol"]),
        ({"load": {"at": "B", "Fy": "-2 poids"}}, ["'poids'", "symbol"]),
        ({"load": {"at": "B", "Fy": "-2 ft"}}, ["'ft'", "does not measure N"]),
        ({"length": "4m", "load": {"at": "B", "Fy": "-P"}}, ["points.B", "'m'"]),
        ({"load": {"at": "B", "Fy": "-1,500 N"}}, ["1.5, not as 1500"]),
        ({"values": {"E": "210 MPa"}}, ["values.E", "modulus"]),
        ({"material": {"E": "210 Pa"}}, ["material.E", "modulus"]),
        ({"material": {"rho": "7.85 kg/m3"}}, ["density"]),
        ({"section": {"shape": "rectangle", "b": "100 mm", "h": "200 m"}}, ["h = 200 m"]),
        ({"section": {"I": "1943e-12 mm4"}}, ["section.I"]),
        ({"find": "v(B)", "load": {"at": "B", "Fy": "-100 kN"}, **STEEL}, ["v(B)", "a tenth"]),
    ],
)
def test_warnings(tables, words):
    solution = rdm.solve(cantilever(**tables, lang="en"))
    (warning,) = solution.to_dict()["warnings"]
    assert [word for word in words if word not in warning] == []
    assert "To mend" not in solution.to_text()


def test_a_french_file_is_warned_in_french_by_every_command(tmp_path, capsys):
    path = tmp_path / "p.toml"
    path.write_text(
        'points = { A = 0, B = "2 m" }\nappuis = { A = "encastré" }\ncharges = [{ en = "B", Fy = "-1.500 N" }]\n'
        'questions = [{ trouver = "Ry(A)" }]',
        "utf-8",
    )
    outputs = [["-o", str(tmp_path / name)] for name in ("s.md", "b.xml")]
    for words in (
        ["solve"],
        ["verify"],
        ["check", "Ry(A)", "1,5 N"],
        ["handout", *outputs[0]],
        ["export", *outputs[1]],
    ):
        assert main([words[0], str(path), *words[1:]]) == 0
        assert "charges[1].Fy : 1.500 est lu 1,5, et non 1500" in capsys.readouterr().err


def test_variants_are_drawn_in_the_unit_typed(tmp_path):
    (tmp_path / "p.toml").write_text("""
        points = { A = 0, B = "L" }
        supports = { A = "fixed" }
        loads = [{ at = "B", Fy = "-P" }]
        questions = [{ find = "Ry(A)" }]
        values = { L = "4m", P = "2 t" }
        variants = { P = { from = "3t", to = "3,5 t", step = "500kg" }, L = ["3m", "12ft"] }
    """)
    assert main(["variants", str(tmp_path / "p.toml"), "--count", "6", "-o", str(tmp_path / "c.md")]) == 0
    rows = (tmp_path / "c-values.csv").read_text("utf-8-sig").splitlines()[1:]
    assert all(
        ("3 t" in row and "29.43 kN" in row) or ("3.5 t" in row and "34.335 kN" in row) for row in rows
    )


PIECES = "0 1 2,5 1.500 10^3 1e3 9999 x m N kN ml t ft in psi KN L q pi ° °C µm"
PIECES += " ‹ › ' ′ ( ) [ ] , . / * ^ - + < = ² ⁻¹ é _ sqrt exp Ry A B"


def test_any_text_is_read_or_refused_by_name():
    chance, pieces = random.Random(16), [*PIECES.split(), " ", " ", " "]
    result = rdm.solve(cantilever())["Ry(A)"]
    outcomes = set()
    for rank in range(900):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 7)))
        tables = [{"load": {"at": "B", "Fy": text}}, {"values": {"P": text}}, {"find": text}][rank % 3]
        try:
            outcomes.add(type(cantilever(**tables)))
        except rdm.RdmError as error:
            outcomes.add(type(error))
            assert error.place and error.cause and error.mend, text
        assert rdm.check(result, text).status
    assert {rdm.Problem, rdm.InputError} <= outcomes
