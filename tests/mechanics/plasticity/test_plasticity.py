"""Limit analysis on problems solved by hand. `gives` also rechecks every line and compares the two methods."""

import pytest
from helpers import PROPPED, UNIFORM, compile_latex, gives, needs_tex, refusal, same, solved

import rdm_symbolic as rdm
from rdm_symbolic.derivation.recheck import recheck

CLAMPED = {"points": {"A": 0, "B": "L/2", "C": "L"}, "supports": {"A": "fixed", "C": "fixed"}}
TWO_SPANS = {"points": {"A": 0, "B": "L", "C": "2*L"}, "supports": {"A": "pin", "B": "roller", "C": "roller"}}
AT_B = [{"at": "B", "Fy": "-F"}]


def portal(height="L", feet="fixed", **tables):
    return {
        "points": {"A": [0, 0], "B": [0, height], "C": ["L", height], "D": ["2*L", height], "G": ["2*L", 0]},
        "members": dict.fromkeys(["AB", "BC", "CD", "DG"], "beam"),
        "supports": {"A": feet, "G": feet},
        "loads": [{"at": "B", "Fx": "F"}, {"at": "C", "Fy": "-F"}],
    } | tables


def test_a_hinge_inside_a_span_has_its_exact_place():
    expected = {
        "elastic_limit(q)": "4*b*h**2*sigma_e/(3*L**2)",
        "at_elastic_limit(Ry(B))": "b*h**2*sigma_e/(2*L)",
        "at_first_hinge(v(x=L/2))": "-L**2*sigma_e/(8*E*h)",
        "collapse(q)": "(3 + 2*sqrt(2))*b*h**2*sigma_e/(2*L**2)",
        "hinges(q)": "Matrix([0, (2 - sqrt(2))*L])",
        "at_collapse(max(Mz))": "b*h**2*sigma_e/4",
        "residual(Mz)": "(2*sqrt(2) - 1)*b*h**2*sigma_e*(L - x)/(16*L)",
    }
    report = gives(expected, **PROPPED, loads=UNIFORM, section={"shape": "rectangle", "b": "b", "h": "h"})
    assert report.methods == ["kinematic", "step-by-step"]


def test_a_triangular_load():
    """The free moment peaks at qL²/(9√3), which must be 2 M_L."""
    tables = {**PROPPED, "supports": {"A": "fixed", "B": "fixed"}, "loads": [{"on": "AB", "qy": [0, "-q"]}]}
    gives({"collapse(q)": "18*sqrt(3)*M_L/L**2", "hinges(q)": "Matrix([L, 0, L/sqrt(3)])"}, **tables)


def test_the_place_of_a_hinge_may_need_the_values():
    """The peer is a scan of the work equation over the place of the hinge."""
    values = {"L": "4 m", "p": "5 kN/m", "M_L": "50 kN*m"}
    loads = [{"on": "AB", "qy": [0, "-q"]}, {"on": "AB", "qy": "-p"}]
    assert "[values]" in refusal("collapse(q)", **PROPPED, loads=loads, assume=["p*L**2 < M_L"]).mend
    places = (n / 1000 for n in range(1, 4000))
    least = min((50 * (2 - x / 4) - 2.5 * x * (4 - x)) * 24 / (x * (16 - x**2)) for x in places)
    gives({"collapse(q)": f"{least:.3f} kN/m"}, **PROPPED, loads=loads, values=values)


def test_a_portal_fails_by_its_combined_mechanism():
    expected = {
        "collapse(F)": "3*M_L/L",
        "hinges(F)": "Matrix([[2*L, 0], [2*L, L], [L, L], [0, 0]])",
        "at_collapse(u(B))": "M_L*L**2/(3*E*I)",
        "at_collapse(Mz(AB, B))": "0",
    }
    gives(expected, **portal())
    text = solved("collapse(F)", **portal()).to_text(lang="en")
    assert all(kind in text for kind in ("(beam)", "(sway)", "(combined)", "Static check"))


@pytest.mark.parametrize(("height", "load"), [(0.25, 4), (1.4, 2.5), (4, 1)])
def test_the_governing_mechanism_is_given_by_cases(height, load):
    expr = solved("collapse(F)", **portal("h"))["collapse(F)"].expr
    values = {symbol: height if symbol.name == "h" else 1 for symbol in expr.free_symbols}
    assert float(expr.subs(values)) == pytest.approx(load)


@pytest.mark.parametrize(("overhang", "load"), [(0.2, 8 / 0.96**2), (0.5, 8), (2, 0.5)])
def test_cases_may_part_at_an_irrational_ratio(overhang, load):
    """The span fails under 8 M_L L²/(L² − a²)², the overhang under 2 M_L/a²."""
    tables = {"points": {"A": 0, "B": "L", "C": "L + a"}, "supports": {"A": "pin", "B": "roller"}}
    expr = solved("collapse(q)", **tables, loads=[{"on": "AC", "qy": "-q"}])["collapse(q)"].expr
    values = {symbol: overhang if symbol.name == "a" else 1 for symbol in expr.free_symbols}
    assert float(expr.subs(values)) == pytest.approx(load)


def test_too_many_cases_name_an_assumption():
    assert "assume" in refusal("hinges(F)", **portal("h")).mend


def test_the_weaker_member_hinges_at_a_joint():
    members = {"AB": {"M_L": "3*M_0"}, "BC": {"M_L": "M_0"}}
    gives({"collapse(F)": "12*M_0/L", "at_collapse(Mz(B))": "M_0"}, **CLAMPED, members=members, loads=AT_B)


def test_a_joint_mechanism():
    tables = {
        "points": {"A": [0, 0], "B": ["L", 0], "C": ["2*L", 0], "D": ["L", "-L"]},
        "members": dict.fromkeys(["AB", "BC", "DB"], "beam"),
        "supports": dict.fromkeys("ACD", "pin"),
        "loads": [{"at": "B", "Mz": "Q"}],
    }
    gives({"collapse(Q)": "3*M_L"}, **tables)
    assert "(joint)" in solved("collapse(Q)", **tables).to_text(lang="en")


def test_a_symmetric_portal_does_not_sway():
    loads = [{"on": "BC", "qy": "-q"}, {"on": "CD", "qy": "-q"}]
    gives({"collapse(q)": "4*M_L/L**2", "at_collapse(u(B))": "0"}, **portal(feet="pin", loads=loads))


def test_a_partial_mechanism_leaves_forces_to_the_history():
    tables = {
        "points": {"A": 0, "B": "L/2", "C": "L", "D": "2*L"},
        "supports": {"A": "pin", "C": "roller", "D": "fixed"},
        "loads": AT_B,
    }
    gives({"collapse(F)": "6*M_L/L", "at_collapse(Mz(D))": "M_L/2"}, "kinematic", **tables)


def test_rotations_on_each_side_of_a_hinge():
    """The moment runs from −M_L to M_L on each part, so each part has one slope at both its ends."""
    tables = {"points": {"A": 0, "B": "L", "C": "3*L"}, "supports": CLAMPED["supports"], "loads": AT_B}
    expected = {
        "at_collapse(v(B))": "-2*M_L*L**2/(3*E*I)",
        "at_collapse(theta(B+))": "0",
        "at_collapse(theta(B-))": "-M_L*L/(2*E*I)",
    }
    gives(expected, **tables)
    assert "theta(B-)" in refusal("at_collapse(theta(B))", **tables).mend


def test_a_travelling_hinge_is_reported():
    expected = {"first_hinge(q)": "512*M_L/(49*L**2)", "collapse(q)": "(6 + 4*sqrt(2))*M_L/L**2"}
    gives(expected | {"hinges(q)": "Matrix([(sqrt(2) - 1)*L, L])"}, **TWO_SPANS, loads=UNIFORM)
    assert "travels" in solved(*expected, **TWO_SPANS, loads=UNIFORM).to_text(lang="en")
    error = refusal("at_collapse(v(x=L/2))", **TWO_SPANS, loads=UNIFORM)
    assert isinstance(error, rdm.LimitError) and "travels" in error.cause


def test_fixed_loads_may_form_hinges_that_then_unload():
    """The ends hog under the fixed load; the growing one lifts the beam until they sag."""
    loads = [{"on": "AC", "qy": "-14*M_L/L**2"}, {"on": "AC", "qy": "q"}]
    gives({"collapse(q)": "30*M_L/L**2", "at_collapse(v(B))": "M_L*L**2/(12*E*I)"}, **CLAMPED, loads=loads)
    assert "elastic unloading in" in solved("hinges(q)", **CLAMPED, loads=loads).to_text(lang="en")
    assert "yields under its fixed loads" in refusal("first_hinge(q)", **CLAMPED, loads=loads).cause


def test_a_symbolic_fixed_load_gives_a_condition():
    solution = solved("collapse(F)", **CLAMPED, loads=[*AT_B, {"on": "AC", "qy": "-p"}])
    assert same(solution, "collapse(F)", "8*M_L/L - p*L/2")
    assert solution["collapse(F)"]._answer.conditions


def test_a_settlement_changes_the_first_hinge_but_not_the_collapse():
    supports = {"A": "fixed", "B": {"type": "roller", "v": "-M_L*L**2/(6*E*I)"}}
    expected = {"first_hinge(q)": "4*M_L/L**2", "collapse(q)": "(6 + 4*sqrt(2))*M_L/L**2"}
    gives(expected, points=PROPPED["points"], supports=supports, loads=UNIFORM)


def test_three_bars_at_any_angle():
    expected = {
        "elastic_limit(F)": "S*sigma_e*(1 + 2*cos(beta)**3)",
        "collapse(F)": "S*sigma_e*(1 + 2*cos(beta))",
        "at_collapse(v(A))": "-sigma_e*L/(E*cos(beta)**2)",
    }
    gives(
        expected,
        assume=["beta < pi/2"],
        points={"A": [0, 0], "B": ["-L*tan(beta)", "L"], "C": [0, "L"], "D": ["L*tan(beta)", "L"]},
        members=dict.fromkeys(["AB", "AC", "AD"], "bar"),
        supports=dict.fromkeys("BCD", "pin"),
        loads=[{"at": "A", "Fy": "-F"}],
    )


@pytest.mark.parametrize(
    "elastic", [{"method": "compatibility"}, {"method": "fontviolant", "redundants": ["N(AC)"]}]
)
def test_an_elastic_question_may_come_first(elastic):
    problem = rdm.problem(
        points={"A": [0, 0], "B": ["-L", "L"], "C": [0, "L"], "D": ["L", "L"]},
        members=dict.fromkeys(["AB", "AC", "AD"], "bar"),
        supports=dict.fromkeys("BCD", "pin"),
        loads=[{"at": "A", "Fy": "-F"}],
        questions=[
            {"find": "N(AC)", **elastic},
            {"find": "at_collapse(v(A))", "redundants": elastic.get("redundants", [])},
        ],
    )
    solution = rdm.solve(problem)
    assert same(solution, "at_collapse(v(A))", "-2*sigma_e*L/E")
    assert recheck(solution._work.derivation) == []


def test_a_rod_between_two_walls():
    expected = {
        "collapse(F)": "2*S*sigma_e",
        "residual(N(B-))": "-S*sigma_e/3",
        "residual(u(B))": "2*L*sigma_e/(3*E)",
    }
    gives(
        expected,
        points={"A": 0, "B": "L", "C": "3*L"},
        supports=CLAMPED["supports"],
        loads=[{"at": "B", "Fx": "F"}],
    )


def test_a_shaft_under_a_distributed_torque():
    gives({"collapse(m)": "2*Mt_L/L"}, **CLAMPED, loads=[{"on": "AC", "mx": "m"}])


def test_a_round_shaft_yields_at_tau_e():
    """The shorter part takes two thirds of the torque."""
    tables = {"points": {"A": 0, "B": "L", "C": "3*L"}, "supports": CLAMPED["supports"]}
    tables |= {"section": {"shape": "circle", "R": "R"}, "loads": [{"at": "B", "Mx": "C"}]}
    expected = {"elastic_limit(C)": "3*pi*R^3*tau_e/4", "first_hinge(C)": "pi*R^3*tau_e"}
    gives(expected | {"collapse(C)": "4*pi*R^3*tau_e/3", "residual(Mt(AB))": "-2*pi*R^3*tau_e/9"}, **tables)


def test_a_determinate_truss_in_numbers_needs_no_mechanism():
    tables = {
        "points": {"A": [0, 0], "B": [0, "1.5 m"], "C": ["2 m", "1.5 m"]},
        "members": {"AC": {"type": "bar", "S": "4 cm2"}, "BC": {"type": "bar", "S": "2 cm2"}},
        "supports": {"A": "pin", "B": "pin"},
        "material": {"sigma_e": "240 MPa"},
        "loads": [{"at": "C", "Fy": "-P"}],
    }
    gives({"collapse(P)": "36.00 kN"}, **tables)
    text = solved("collapse(P)", **tables).to_text(lang="en")
    assert "2 cm² × 240 MPa = 48 kN" in text and "Mechanism I" not in text


def test_the_growing_load_is_named_when_several_could_be():
    loads = [*AT_B, {"at": "B", "Fx": "H"}]
    assert "which load grows" in refusal("at_collapse(Ry(A))", **CLAMPED, loads=loads).cause
    assert same(solved("at_collapse(Ry(A), F)", **CLAMPED, loads=loads), "at_collapse(Ry(A), F)", "4*M_L/L")


@pytest.mark.parametrize("method", ["kinematic", "step-by-step"])
@pytest.mark.parametrize(
    ("loads", "cause"),
    [
        ([{"at": "A", "Fy": "-F"}], "never causes collapse"),
        ([*AT_B, {"on": "AC", "qy": "-17*M_L/L**2"}], "collapses under its fixed loads alone"),
        (
            [{"at": "B", "Fy": "F"}, {"on": "AC", "qy": "-17*M_L/L**2"}],
            "collapses under its fixed loads alone",
        ),
        ([{"at": "B", "Fy": "-F**2"}], "not proportional"),
        ([*AT_B, {"at": "B", "Mx": "F*L"}], "limit analysis covers"),
        ([{"at": "B", "Fy": "-P"}], "unknown load symbol"),
    ],
)
def test_refusals(method, loads, cause):
    assert cause in refusal("collapse(F)", method=method, **CLAMPED, loads=loads).cause


@needs_tex
@pytest.mark.parametrize("method", ["kinematic", "step-by-step"])
def test_a_portal_with_a_distributed_load_typesets(method, tmp_path):
    loads = [{"at": "B", "Fx": "q*L"}, {"on": "BC", "qy": "-q"}, {"on": "CD", "qy": "-q"}]
    solution = solved("collapse(q)", method=method, **portal(loads=loads))
    assert same(solution, "collapse(q)", "2*(7 + 2*sqrt(10))*M_L/(9*L**2)")
    compile_latex(solution.to_latex(), tmp_path)


def test_the_curve_comes_with_a_displacement_and_its_unloading_with_a_residual():
    beam = {
        "points": {"A": 0, "B": "L/2", "C": "L"},
        "supports": {"A": "fixed", "C": "roller"},
        "loads": [{"at": "B", "Fy": "-F"}],
    }
    alone, moved, unloaded = (
        solved("collapse(F)", *more, method="step-by-step", **beam).to_text(lang="en")
        for more in ([], ["at_collapse(v(B))"], ["residual(v(B))"])
    )
    assert "Load-displacement curve" not in alone
    assert "Load-displacement curve" in moved and "nloading" not in moved
    assert "unloading follows" in unloaded


def test_residual_stresses_in_bars():
    """Stiffnesses 2, 1, 3: unloading from 5Sσ/3 takes 10/11, 5/33 and −35/33 off the stresses 1, 1/3 and −1."""
    tables = {
        "points": {"A": 0, "B": "a", "C": "2*a", "D": "3*a"},
        "members": {"AB": {"S": "2*S"}, "CD": {"S": "3*S"}},
        "supports": {"A": "fixed", "D": "fixed"},
        "loads": [{"at": "B", "Fx": "F"}, {"at": "C", "Fx": "2*F"}],
    }
    expected = {
        "at_collapse(sigma_min)": "-sigma_e",
        "residual(sigma_max)": "2*sigma_e/11",
        "residual(sigma_min)": "2*sigma_e/33",
    }
    gives(expected, **tables)
    assert "no longer follows" in refusal("residual(sigma_max)", **PROPPED, loads=UNIFORM).cause


@pytest.mark.parametrize("state", ["at_elastic_limit", "at_first_hinge", "at_collapse", "residual"])
def test_an_extremum_asked_alone_has_its_page(state):
    tables = {"points": {"A": 0, "B": "L"}, "supports": {"A": "fixed"}, "loads": AT_B}
    solution = solved(f"{state}(min(Mz))", **tables, section={"shape": "rectangle"})
    assert "extrêmes" in solution.to_text() and "xtreme" in solution.to_text(lang="en")
