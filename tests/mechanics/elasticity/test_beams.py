"""Straight beams against results worked out by hand. `gives` also compares all the methods and re-checks each line."""

import pytest
from helpers import AT_B, CANTILEVER, PROPPED, SIMPLE, UNIFORM, gives, refusal, same, solved

import rdm_symbolic as rdm
from rdm_symbolic.verification.report import verify

HALVES = {"A": 0, "B": "L/2", "C": "L"}
TWO_SPANS = {"points": {"A": 0, "B": "L", "C": "2*L"}, "supports": {"A": "pin", "B": "roller", "C": "roller"}}
CLAMPED = {"points": SIMPLE["points"], "supports": {"A": "fixed", "C": "fixed"}}


def test_load_at_a_symbolic_place():
    gives(
        {"Ry(A)": "P*(L-a)/L", "Ry(C)": "P*a/L", "Rx(C)": "0", "Mz(BC, B)": "P*a*(L-a)/L"},
        **SIMPLE,
        loads=AT_B,
    )


def test_a_prop_that_settles():
    supports = {"A": "fixed", "B": {"type": "roller", "v": "-d"}}
    gives({"Ry(B)": "-3*E*I*d/L^3", "v(B)": "-d"}, points=PROPPED["points"], supports=supports)


def test_stepped_propped_cantilever():
    tables = {"points": {"A": 0, "B": 1, "C": 2}, "supports": {"A": "fixed", "C": "roller"}}
    report = gives({"Ry(C)": "17/24"}, **tables, members={"AB": {"I": "2*I"}}, loads=[{"on": "AC", "qy": -1}])
    assert {"double-integration", "singularity", "superposition", "moment-area", "three-moments"} <= set(
        report.methods
    )


def test_clamped_beam_with_a_hinge():
    gives(
        {"v(B)": "-45/512", "theta(B+) - theta(B-)": "3/64", "degree": "2"},
        points={"A": 0, "B": 5, "C": 10},
        supports={"A": "fixed", "C": "fixed"},
        joints={"B": "hinge"},
        loads=[{"on": "AC", "qy": -9}],
        material={"E": 8000},
        section={"I": 1},
    )


def test_mechanisms_are_refused_with_what_moves():
    assert "mechanism: B can move along y" in str(refusal(**SIMPLE, joints={"B": "hinge"}, loads=AT_B))
    rollers = {**SIMPLE, "supports": {"A": "roller", "C": "roller"}}
    assert "slide along x" in str(refusal(**rollers, loads=[{"at": "B", "Fx": "F"}]))
    assert "spin about x" in str(refusal(**SIMPLE, loads=[{"at": "B", "Mx": "M"}]))


def test_a_motion_that_no_load_drives():
    shaft = {**SIMPLE, "loads": [{"at": "A", "Mx": "-M"}, {"at": "B", "Mx": "M"}]}
    gives({"Mt(AB)": "M", "theta_x(C) - theta_x(A)": "M*a/(G*J)", "degree": "0"}, **shaft)
    assert "not determined" in str(refusal("theta_x(B)", **shaft))


def test_springs():
    supports = {"A": "fixed", "B": {"ky": "k"}}
    gives(
        {"Ry(B)": "3*q*k*L^4/(8*(3*E*I + k*L^3))", "degree": "1"},
        points=PROPPED["points"],
        supports=supports,
        loads=UNIFORM,
    )
    supports = {"A": {"type": "pin", "kr": "c"}}
    gives({"v(B)": "-P*L^3/(3*E*I) - P*L^2/c"}, points=PROPPED["points"], supports=supports, loads=AT_B)
    supports = {"A": {"kx": "k", "u": "d"}}
    gives(
        {"u(B)": "d + F/k + F*L/(E*S)"},
        points=PROPPED["points"],
        supports=supports,
        loads=[{"at": "B", "Fx": "F"}],
    )


def test_guided_end():
    supports = {"A": "fixed", "B": "guided"}
    gives(
        {"v(B)": "-P*L^3/(12*E*I)", "Cz(B)": "P*L/2"}, points=PROPPED["points"], supports=supports, loads=AT_B
    )


def test_elastic_joint():
    tables = {"points": HALVES, "supports": {"A": "fixed"}, "joints": {"B": {"kr": "k"}}}
    gives({"v(C)": "-P*L^3/(3*E*I) - P*L^2/(4*k)"}, **tables, loads=[{"at": "C", "Fy": "-P"}])


def test_a_couple_beside_a_hinge():
    tables = {"points": HALVES, "supports": {"A": "fixed", "C": "roller"}}
    hinged = {**tables, "joints": {"B": "hinge"}}
    gives({"Ry(C)": "0", "Mz(B-)": "M"}, **hinged, loads=[{"at": "B-", "Mz": "M"}])
    gives({"Ry(C)": "-2*M/L", "Mz(B+)": "-M"}, **hinged, loads=[{"at": "B+", "Mz": "M"}])
    gives({"Ry(C)": "-2*M/L"}, **tables, members={"AB": {"release": ["B"]}}, loads=[{"at": "B", "Mz": "M"}])
    assert '"B-" or "B+"' in str(refusal(**hinged, loads=[{"at": "B", "Mz": "M"}]))


def test_actions_on_supports():
    gives(
        {"Mz(B-)": "M/2", "Mz(B+)": "-M/2", "Ry(B)": "P"},
        **TWO_SPANS,
        loads=[{"at": "B", "Mz": "M", "Fy": "-P"}],
    )


def test_shear_deformation():
    expected = {
        "v(B)": "-P*L^3/(3*E*I) - P*L/(G*S)",
        "theta(B)": "-P*L^2/(2*E*I)",
        "deviation(B, A)": "-P*L^3/(3*E*I)",
    }
    gives(expected, **CANTILEVER, loads=AT_B, effects=["bending", "shear"])
    expected = {"Ry(B)": "q*L*(L^2/(8*E*I) + 1/(2*G*A))/(L^2/(3*E*I) + 1/(G*A))"}
    gives(expected, **PROPPED, loads=UNIFORM, effects=["bending", "shear"], section={"Sy": "A"})
    gives({"v(B)": "-P*L/(G*S)"}, **CANTILEVER, loads=AT_B, effects=["shear"])


def test_sinusoidal_load():
    expected = {"Ry(A)": "q*L/pi", "max(Mz)": "q*L^2/pi^2", "min(v)": "-q*L^4/(pi^4*E*I)", "argmin(v)": "L/2"}
    gives(
        expected,
        points=PROPPED["points"],
        supports={"A": "pin", "B": "roller"},
        loads=[{"on": "AB", "qy": "-q*sin(pi*x/L)"}],
    )


def test_varying_stiffness():
    gives({"v(B)": "-P*L^3*(log(2) - 1/2)/(E*I_0)"}, **CANTILEVER, loads=AT_B, section={"I": "I_0*(2 - x/L)"})
    gives({"v(B)": "-P*L^3/(2*E*I_0)"}, **CANTILEVER, loads=AT_B, section={"I": "I_0*(1 - x/L)"})


def test_temperature():
    heat = [{"on": "AC", "dT": "T", "dTdy": "g"}]
    gives({"N(AB)": "-E*S*alpha*T", "Mz(AC)": "E*I*alpha*g", "v(B)": "0"}, **CLAMPED, loads=heat)
    gives(
        {"u(B)": "alpha*T*L", "v(B)": "-alpha*g*L^2/2"},
        **CANTILEVER,
        loads=[{**heat[0], "on": "AB"}],
        effects=[],
    )


def test_a_neglected_effect_gives_the_limit_or_a_refusal():
    pushed = [{"at": "B", "Fx": "F"}]
    gives({"Rx(A)": "-F*(L-a)/L", "u(B)": "0"}, **CLAMPED, loads=pushed, effects=["bending"])
    gives({"Rx(C)": "-F"}, **CLAMPED, loads=pushed, effects=["bending"], members={"BC": "rigid"})
    assert 'add "axial"' in str(
        refusal("Rx(A)", **CLAMPED, loads=[{"on": "AC", "dT": "T"}], effects=["bending"])
    )


def test_bars_always_stretch():
    tables = {
        "points": SIMPLE["points"],
        "supports": {"A": "pin", "C": "pin"},
        "members": {"AB": "bar", "BC": "bar"},
    }
    gives(
        {"u(B)": "F*a*(L-a)/(E*S*L)", "degree": "1"},
        **tables,
        loads=[{"at": "B", "Fx": "F"}],
        effects=["bending"],
    )


def test_bending_about_y():
    expected = {
        "Rz(B)": "3*q*L/8",
        "Cy(A)": "-q*L^2/8",
        "My(A)": "q*L^2/8",
        "theta_y(B)": "-q*L^3/(48*E*Iy)",
        "degree": "2",
    }
    gives(
        expected | {"Tz(A)": "-5*q*L/8", "w(x=L/2)": "-q*L^4/(192*E*Iy)"},
        **PROPPED,
        loads=[{"on": "AB", "qz": "-q"}],
    )


def test_three_moments_with_an_overhang_and_a_settlement():
    points, supports = {**TWO_SPANS["points"], "D": "3*L"}, {**TWO_SPANS["supports"], "B": {"v": "-d"}}
    gives(
        {"Mz(B)": "P*L/4 + 3*E*I*d/L^2"},
        "three-moments",
        points=points,
        supports=supports,
        loads=[{"at": "D", "Fy": "-P"}],
    )


def test_extrema_in_cases():
    gives({"maxabs(Ty)": "Piecewise((P*(L-a)/L, a < L/2), (P*a/L, True))"}, **SIMPLE, loads=AT_B)
    gives({"Mz(x=L/2)": "Piecewise((P*a/2, a < L/2), (P*(L-a)/2, True))"}, **SIMPLE, loads=AT_B)
    assert solved("argmin(v)", **SIMPLE, loads=AT_B, values={"L": 4, "a": 1})[
        "argmin(v)"
    ].value == pytest.approx(4 - 5**0.5)


def test_an_extremum_without_a_formula_needs_values():
    tables = {
        **SIMPLE,
        "points": {"A": 0, "C": "L"},
        "loads": [{"on": "AC", "qy": "-q"}, {"at": "C", "Mz": "M"}],
    }
    assert "[values]" in str(refusal("min(v)", **tables))
    solution = solved("argmin(v)", **tables, values={"L": 1, "q": 24, "M": 1})
    place = solution["argmin(v)"].value
    assert -4 * place**3 + 6.5 * place**2 - 7 / 6 == pytest.approx(0, abs=1e-13)
    assert len(solution.to_dict()["results"]["argmin(v)"]["expr"]) > 16


def test_an_inequality_that_cannot_be_decided_names_the_assumption():
    points = {"A": 0, "B": 1, "C": 2, "D": 3, "F": 4, "H": 5}
    loads = [{"at": point, "Fx": f"P_{n}"} for n, point in enumerate("BCDFH")]
    error = refusal(
        "max(N)", points=points, supports={"A": "fixed"}, loads=loads, signed=[f"P_{n}" for n in range(5)]
    )
    assert error.exit_status == 2 and "assume = [" in error.mend


def test_influence_lines():
    gives(
        {"influence(Ry(A))": "1 - x/L", "influence(Ty(B+))": "Piecewise((x/L, x < a), (x/L - 1, True))"},
        **SIMPLE,
    )
    gives({"min(influence(Cz(A)))": "0", "influence(v(B))": "-x^2*(3*L - x)/(6*E*I)"}, **CANTILEVER)


def test_an_influence_line_is_the_shape_under_a_unit_settlement():
    """Müller-Breslau's principle."""
    line = solved("influence(Ry(B))", **TWO_SPANS, loads=AT_B)
    lifted = solved("v(AC)", points=TWO_SPANS["points"], supports={**TWO_SPANS["supports"], "B": {"v": 1}})
    assert line["influence(Ry(B))"].expr == lifted["v(AC)"].expr


@pytest.mark.parametrize(
    ("section", "load", "expected"),
    [
        ({"shape": "rectangle"}, {"Fy": "-P"}, {"sigma_max": "6*P*L/(b*h^2)", "tau_max": "3*P/(2*b*h)"}),
        (
            {"shape": "rectangle"},
            {"Fy": "P", "Fz": "Q", "Fx": "F"},
            {"sigma_max": "(F + 6*P*L/h + 6*Q*L/b)/(b*h)"},
        ),
        (
            {"shape": "circle"},
            {"Fy": "3*P", "Fz": "4*P"},
            {"sigma_min": "-160*P*L/(pi*D^3)", "tau_max": "80*P/(3*pi*D^2)"},
        ),
        ({"shape": "circle", "R": "R"}, {"Fy": "P", "Mx": "M"}, {"tau_max": "2*M/(pi*R^3) + 4*P/(3*pi*R^2)"}),
        (
            {"shape": "tube"},
            {"Mx": "-M"},
            {"tau_max": "16*M*D/(pi*(D^4 - d^4))", "twist_rate": "32*M/(pi*G*(D^4 - d^4))"},
        ),
        # Timoshenko and Goodier's coefficients for sides in the ratio 2.
        (
            {"shape": "rectangle", "h": "2*b"},
            {"Mx": "M"},
            {"tau_max": "M/(0.246*2*b^3)", "twist_rate": "M/(0.229*2*G*b^4)"},
        ),
    ],
)
def test_stresses(section, load, expected):
    gives(expected, **CANTILEVER, section=section, loads=[{"at": "B", **load}])


def test_the_users_redundants():
    def page(redundants):
        question = {"find": "Ry(B)", "redundants": redundants}
        return rdm.solve(rdm.problem(**PROPPED, loads=UNIFORM, questions=[question]))

    assert same(page(["Cz(A)"]), "Ry(B)", "3*q*L/8")
    assert "We keep M_A as the redundant" in page(["Cz(A)"]).to_text(lang="en")
    with pytest.raises(rdm.InputError, match="degree is 1"):
        page(["Cz(A)", "Ry(B)"])


@pytest.mark.parametrize(
    ("method", "quantity"), [("three-moments", "v(B)"), ("sections", "v(B)"), ("moment-area", "u(B)")]
)
def test_a_method_that_does_not_apply_is_refused_with_those_that_do(method, quantity):
    assert "double-integration" in refusal(quantity, method=method, **CANTILEVER, loads=AT_B).mend


@pytest.mark.parametrize(
    ("method", "own"),
    [
        ("sections", "We cut the beam"),
        ("local-equilibrium", "dT_y/dx = −q_y(x)"),
        ("double-integration", "Continuity"),
        ("singularity", "⟨x − L⟩"),
        ("superposition", "Problem II"),
        ("moment-area", "Moment-area theorems"),
        ("three-moments", "Three-moment equations"),
    ],
)
def test_each_method_shows_its_own_working(method, own):
    assert own in " ".join(
        solved("Mz(B)", method=method, **TWO_SPANS, loads=UNIFORM).to_text(lang="en").split()
    )


def test_the_complete_study_names_the_loadings():
    points, loads = {"A": 0, "B": "a", "C": "2*a", "D": "3*a"}, [*AT_B, {"at": "C", "Fy": "-P"}]
    solution = rdm.solve(rdm.problem(points=points, supports={"A": "pin", "D": "roller"}, loads=loads))
    assert {"degree", "Ry(A)", "Mz(BC)", "max(Mz)", "v(CD)"} <= set(solution)
    assert same(solution, "argmax(Mz)", "a")
    assert "on BC, pure bending" in " ".join(solution.to_text(lang="en").split())


def test_a_combination_with_values():
    gives({"v(B)/L": "-P*L^2/(3*E*I)"}, **CANTILEVER, loads=AT_B, values={"P": 1, "L": 2, "E": 3, "I": 4})


def continuous(ends, loads, **tables):
    points = {f"A{n}": at for n, at in enumerate(["0", *ends])}
    supports = dict.fromkeys(points, "roller") | {"A0": "pin"} | tables.pop("supports", {})
    find = [*(f"Ry({name})" for name in points), "v"]
    return rdm.problem(points=points, supports=supports, loads=loads, questions=[{"find": find}], **tables)


@pytest.mark.parametrize(
    "problem",
    [
        continuous(["L", "2L", "3L"], [{"on": "A0A3", "qy": "-q"}]),
        continuous(["L", "2L", "2L + a", "3L + a"], [{"on": "A0A1", "qy": "-q"}, {"on": "A3A4", "qy": "-q"}]),
        continuous(["L", "2L"], [{"on": "A0A2", "qy": [0, "-q"]}], supports={"A1": {"v": "-d"}}),
        continuous(
            ["L", "2L"],
            [{"on": "A0A2", "qy": "-q"}],
            supports={"A1": {"ky": "k"}},
            members={"A0A1": {"I": "2I"}},
        ),
    ],
)
def test_like_spans_and_span_by_span_integration_agree_with_the_other_methods(problem):
    report = verify(problem)
    assert not report.faults
    by_spans = rdm.solve(
        rdm.problem(
            **{
                **problem.tables,
                "questions": [
                    {"find": "Ry(A1)", "method": "singularity"},
                    {"find": "v", "method": "double-integration"},
                ],
            }
        )
    )
    assert "fixent ses deux constantes" in by_spans.to_text()
    assert not verify(by_spans.problem).faults


def test_a_like_span_is_not_worked_out_again():
    text = " ".join(rdm.solve(continuous(["L", "2L", "3L"], [{"on": "A0A3", "qy": "-q"}])).to_text().split())
    assert text.count("les mêmes charges que la travée 1") == 2
    assert text.count("coefficients de souplesse") == 1


def test_a_spring_along_z_shares_the_load_with_the_cantilever():
    gives(
        {"w(B)": "P L^3/(3 E Iy + k L^3)", "Rz(B)": "-k P L^3/(3 E Iy + k L^3)"},
        points=CANTILEVER["points"],
        supports={"A": "fixed", "B": {"kz": "k"}},
        loads=[{"at": "B", "Fz": "P"}],
    )


def test_hyperbolic_laws():
    gives(
        {"Ry(A)": "q L (cosh(1) - 1) + P tanh(1)", "Cz(A)": "q L^2 (cosh(1) - sinh(1)) + P L tanh(1)"},
        **CANTILEVER,
        loads=[{"on": "AB", "qy": "-q sinh(x/L)"}, {"at": "B", "Fy": "-P tanh(1)"}],
    )


def test_a_case_that_values_in_si_chose_is_checked_again():
    gives(
        {"maxabs(Mz)": "1.531 kN*m"},
        points={"A": 0, "B": "2 m", "C": "3 m"},
        supports={"A": "pin", "B": "roller"},
        loads=[{"on": "AB", "qy": "q"}, {"on": "BC", "qy": "2 kN/m"}],
        values={"q": "4 kN/m"},
    )
