"""The quantities that the bundled problems miss, the pages, and the refusals."""

import pytest
import sympy as sp
from helpers import compile_latex, gives, needs_poppler, needs_tex, pdf_text, refusal, solved

import rdm_symbolic as rdm
from rdm_symbolic.verification.report import verify

STEEL = {"E": "210 GPa", "nu": 0.3, "sigma_e": "235 MPa"}
TRIAXIAL = {"xx": "120 MPa", "yy": "-40 MPa", "zz": "30 MPa", "xy": "50 MPa", "yz": "20 MPa", "xz": "-10 MPa"}
PLANE = {"xx": "a", "yy": "b", "xy": "t"}
PLANE_VALUES = {"a": "80 MPa", "b": "20 MPa", "t": "45 MPa"}
GENERAL = {**PLANE, "zz": "c", "yz": "p", "xz": "q"}
THICK_TUBE = {"coordinates": "cylindrical", "rr": "A - B/r^2", "thetatheta": "A + B/r^2"}
STUDIES = {
    "triaxial": {"stress": TRIAXIAL, "material": STEEL},
    "plane": {"stress": PLANE, "values": PLANE_VALUES | {"sigma_e": "100 MPa"}},
    "general": {
        "stress": GENERAL,
        "questions": [{"find": ["sigma_2", "safety_factor(tresca)", "tau_n(1, 1, 1)"]}],
    },
    "bending": {"stress": {"xx": "-M*y/I"}},
    "tube": {"stress": THICK_TUBE},
    "gauges": {
        "strain": {"xx": 0.001, "xy": 0.0003, "dT": "30 K"},
        "material": STEEL | {"alpha": "1.2e-5 K^-1"},
    },
    "wood": {"strain": {"xx": "e", "xy": "g"}, "material": {"law": "transverse"}},
    "finite": {"stress": {"xx": "s", "xy": "t"}, "displacement": {"x": "a*x + gamma*y"}},
    "sphere": {"displacement": {"coordinates": "spherical", "r": "a*r^2*cos(theta)"}},
}


def test_piola_kirchhoff_under_a_stretch_and_a_shear():
    gives(
        {"piola1(xx)": "(1 + b)*s", "piola2(xx)": "(1 + b)*s/(1 + a)", "deformation_gradient(yy)": "1 + b"},
        stress={"xx": "s"},
        displacement={"x": "a*x", "y": "b*y"},
    )
    gives(
        {"piola1(xy)": "p", "piola1(yx)": "p", "piola1(xx)": "-g*p"},
        stress={"xy": "p"},
        displacement={"x": "g*y"},
    )


def test_operators_of_a_displacement():
    expected = {"gradient(xy)": "2*a*y", "gradient(yx)": "0", "rotation(yx)": "-a*y", "rotation(zz)": "0"}
    gives(expected | {"divergence": "b", "laplacian(x)": "2*a"}, displacement={"x": "a*y^2", "z": "b*z"})


def test_a_thick_tube_is_integrated_around_its_bore():
    gives(
        {
            "compatible": "1",
            "displacement(r)": "((1 - nu)*A*r + (1 + nu)*B/r)/E",
            "displacement(z)": "-2*nu*A*z/E",
        },
        stress=THICK_TUBE,
    )


def test_kirsch_field_is_balanced_and_compatible():
    stress = {
        "coordinates": "cylindrical",
        "rr": "p*(1 - a^2/r^2 + (1 - 4*a^2/r^2 + 3*a^4/r^4)*cos(2*theta))",
        "thetatheta": "p*(1 + a^2/r^2 - (1 + 3*a^4/r^4)*cos(2*theta))",
        "rtheta": "-p*(1 + 2*a^2/r^2 - 3*a^4/r^4)*sin(2*theta)",
        "zz": "2*nu*p*(1 - 2*a^2/r^2*cos(2*theta))",
    }
    gives({"body_force(r)": "0", "body_force(theta)": "0", "compatible": "1"}, stress=stress)
    gives({"compatible": "0"}, stress=stress | {"zz": 0})


def test_warming_is_compatible_only_if_it_is_linear():
    gives({"compatible": "1", "displacement(x)": "alpha*k*x*y", "energy_density": "0"}, stress={"dT": "k*y"})
    gives({"compatible": "0"}, stress={"dT": "k*y^2"})


def test_the_values_may_make_a_field_compatible():
    strain = {"xx": "a*y^2", "xy": "c*x*y"}
    assert solved("compatible", strain=strain).to_dict()["results"]["compatible"]["value"] == 0
    assert solved("compatible", strain=strain, values={"a": 2, "c": 2})["compatible"].value == 1
    assert solved("compatible", strain=strain, values={"a": 2, "c": 3})["compatible"].value == 0


def test_an_open_order_is_given_as_cases():
    gives(
        {
            "sigma_1": "(Abs(k*y) + k*y)/2",
            "sigma_2": "0",
            "sigma_3": "(k*y - Abs(k*y))/2",
            "tresca": "k*Abs(y)",
        },
        stress={"xx": "k*y"},
    )
    assert "assume" in refusal("direction(1)", stress={"xx": "a", "yy": "b"}).mend


def test_the_values_settle_a_long_list_of_cases():
    solution = solved(
        "sigma_1", "direction(3)", stress={"xx": "a", "yy": "b", "zz": "c"}, values={"a": 3, "b": 5, "c": 1}
    )
    assert (solution["sigma_1"].value, solution["direction(3)"].value) == (5, [[0], [0], [1]])
    assert "ne vaut que dans ce cas" in solution.to_text()


def test_an_irreducible_cubic_stays_real():
    expr = solved("sigma_2", stress=GENERAL)["sigma_2"].expr
    assert expr.has(sp.acos) and not expr.has(sp.I)
    assert all(power.exp.q < 3 for power in expr.atoms(sp.Pow))


@pytest.mark.parametrize(
    "tables",
    [
        {"stress": dict.fromkeys(("xy", "yz", "xz"), "sqrt(2)")},
        {"stress": GENERAL, "values": {"a": 1, "b": 1, "c": 1, "t": 2, "p": 2, "q": 2}},
        {"stress": PLANE, "signed": ["t"], "values": {"a": 1, "b": 3, "t": 0}},
        {"stress": {"xy": "t"}, "signed": ["t"], "values": {"t": 0}},
    ],
)
def test_directions_where_the_general_formula_breaks_down(tables):
    solution = solved("direction(1)", "direction(2)", "direction(3)", "stress", **tables)
    basis = sp.Matrix.hstack(*(sp.Matrix(solution[f"direction({n})"].value) for n in (1, 2, 3)))
    diagonal = sp.diag(*(solution[f"sigma_{n}"].value for n in (1, 2, 3)))
    assert (basis * diagonal * basis.T - sp.Matrix(solution["stress"].value)).norm() < 1e-12
    assert (basis.T * basis - sp.eye(3)).norm() < 1e-12
    assert verify(solution.problem).faults == []


def test_a_strain_with_a_pole_is_integrated_on_the_side_of_the_origin():
    solution = solved("displacement(z)", strain={"zz": "c/(z + L)"}, values={"c": 2, "L": 1, "z": 3})
    assert solution["displacement(z)"].value == pytest.approx(2 * float(sp.log(4)))
    assert verify(solution.problem).faults == []


def test_a_field_at_a_point():
    values = {"k": "2 MPa/m2", "x": "2 m", "y": "-0.5 m"}
    solution = solved("sigma_3", "body_force(x)", stress={"xx": "k*xy"}, values=values)
    assert (solution["sigma_3"].value, solution["sigma_3"].unit) == (-2e6, "Pa")
    assert (solution["body_force(x)"].value, solution["body_force(x)"].unit) == (1e6, "N/m^3")


def test_facets():
    gives(
        {
            "sigma_n(1,1,0)": "(a + b)/2 + t",
            "sigma_n(cos(theta), sin(theta), 0)": "a*cos(theta)^2 + b*sin(theta)^2 + t*sin(2*theta)",
        }
        | {"tau_n(2, 2, 0)": "Abs(a - b)/2", "stress_vector(0, -3, 0)": "Matrix([-t, -b, 0])"},
        stress=PLANE,
    )


def test_formulas_keep_the_form_of_the_course():
    turning = rdm.solve(rdm.load("continuum-mohr-rotating-facet"))["tau_n(cos(beta), 0, sin(beta))"]
    assert turning.latex == r"(a - c)\,\mathrm{cos}(\beta)\,\mathrm{sin}(\beta)"
    assert solved("strain(xx)", stress=PLANE)["strain(xx)"].latex == r"\frac{a - \nu b}{E}"
    assert "(a - b)^{2}" in solved("sigma_1", stress=PLANE)["sigma_1"].latex


def test_the_shear_modulus_may_replace_a_constant():
    gives({"stress(xy)": "2*G*g"}, strain={"xy": "g"}, material={"G": "G"})
    gives({"strain(yy)": "-(E/(2*G) - 1)*s/E"}, stress={"xx": "s"}, material={"E": "E", "G": "G"})


@pytest.mark.parametrize(
    ("strength", "factor", "verdict"),
    [("300 MPa", 1.5, "stays elastic."), ("200 MPa", 1, "just reached"), ("100 MPa", 0.5, "is not met")],
)
def test_verdicts(strength, factor, verdict):
    solution = solved("safety_factor(tresca)", stress={"xy": "100 MPa"}, material={"sigma_e": strength})
    assert solution["safety_factor(tresca)"].value == factor
    assert verdict in " ".join(solution.to_text(lang="en").split())


def test_the_usual_study_leaves_out_what_does_not_exist():
    assert {"body_force", "tresca", "displacement"} <= set(rdm.solve(rdm.problem(stress={"xx": "k*y"})))
    asked = set(rdm.solve(rdm.problem(strain={"xz": "k*y^2"})))
    assert "compatible" in asked and "displacement" not in asked


@pytest.mark.parametrize("name", STUDIES)
def test_studies_hold_line_by_line(name):
    report = verify(rdm.problem(**STUDIES[name]))
    assert report.faults == [] and report.lines > 10


@needs_tex
def test_studies_compile(tmp_path):
    first, *others = solutions = [rdm.solve(rdm.problem(**tables)) for tables in STUDIES.values()]
    body = "".join("\\clearpage\n" + solution.to_latex(fragment=True) for solution in others)
    compile_latex(first.to_latex().replace("\\end{document}", body + "\\end{document}"), tmp_path)
    assert all("<math" in solution.to_html(lang="en") for solution in solutions)
    assert "<svg" in first.to_html()


@needs_poppler
def test_typst():
    assert "Tricercle de Mohr" in pdf_text(rdm.solve(rdm.problem(**STUDIES["tube"])).to_pdf(engine="typst"))


@pytest.mark.parametrize(
    ("find", "tables", "cause"),
    [
        ("tresca", {"stress": PLANE, "material": {"nu": 0.6}}, "outside (−1, 1/2]"),
        ("tresca", {"stress": PLANE, "material": {"nu": -1}}, "outside (−1, 1/2]"),
        ("tresca", {"stress": PLANE, "values": {"nu": 0.7}}, "outside (−1, 1/2]"),
        ("tresca", {"stress": PLANE, "assume": ["nu > 1/2"]}, "outside (−1, 1/2]"),
        ("tresca", {"stress": PLANE, "material": {"E": -3}}, "not a positive"),
        ("tresca", {"stress": PLANE, "material": {"E": 210, "nu": 0.3, "G": 40}}, "G is not"),
        ("tresca", {"stress": PLANE, "material": {"law": "orthotropic", "E": 1}}, "unknown key"),
        (
            "tresca",
            {"stress": PLANE, "material": {"law": "transverse", "E1": 1, "E3": 14, "nu12": 0.3, "nu13": 0.3}},
            "negative strain energy",
        ),
        ("tresca", {"stress": {"xy": "a", "yx": "b"}}, "not symmetric"),
        ("tresca", {"stress": {"rr": "a"}}, "unknown key"),
        ("tresca", {"stress": {"coordinates": "cylindrical", "rr": "k*x"}}, "no cylindrical coordinate"),
        ("tresca", {"stress": {"xx": "3 m"}}, "wrong dimension"),
        ("tresca", {"stress": PLANE, "strain": PLANE}, "another field"),
        ("tresca", {"stress": {"xx": "p*cos(alpha)", "dT": "T"}}, "both an angle"),
        ("stress(xx)", {"strain": PLANE, "material": {"nu": 0.5}}, "incompressible"),
        ("stress(xx)", {"strain": PLANE, "values": {"nu": 0.5}}, "incompressible"),
        ("stress(rr)", {"stress": PLANE}, "unknown argument"),
        ("direction(4)", {"stress": PLANE}, "unknown argument"),
        ("direction(1)", {"stress": GENERAL}, "no readable formula"),
        ("sigma_n(0, 0, 0)", {"stress": PLANE}, "is zero"),
        ("sigma_n(1, 0)", {"stress": PLANE}, "three components"),
        ("lame_mu", {"stress": PLANE, "material": {"law": "transverse"}}, "only an isotropic"),
        ("displacement(x)", {"strain": {"xx": "k*y^2"}}, "not compatible"),
        ("displacement(x)", {"strain": {"xx": "k/x^2"}}, "singular"),
        ("strain(xx)", {"displacement": {"x": "k*Abs(x)"}}, "kink"),
        ("piola1(xx)", {"stress": PLANE}, "need Cauchy's stress and the displacement"),
        ("piola1(xx)", {"stress": PLANE, "displacement": {"x": "-2*x"}}, "det F"),
        ("safety_factor(tresca)", {"stress": {"xx": "p", "yy": "p", "zz": "p"}}, "sets no limit"),
        ("safety_factor(tau_max)", {"stress": PLANE}, "needs a criterion"),
    ],
)
def test_refusals(find, tables, cause):
    error = refusal(find, **tables)
    assert cause in error.cause and error.place
