"""Limit analysis of arches and rings, against hand results. `gives` also rechecks every line."""

from helpers import gives, refusal, same, solved

ARCH = {
    "points": {"A": ["-R", 0], "C": [0, "R"], "B": ["R", 0]},
    "members": {"AC": {"center": [0, 0], "turn": "cw"}, "BC": {"center": [0, 0]}},
    "supports": {"A": "pin", "B": "pin"},
}
AT_THE_CROWN = [{"at": "C", "Fy": "-P"}]


def on_both(**load):
    return [{"on": name, **load} for name in ARCH["members"]]


def test_a_two_hinged_arch_yields_at_its_crown_then_at_its_haunches():
    """With p = PR/2: p − HR = M_L at the crown, and √(p² + H²R²) − p = M_L where tan θ = HR/p."""
    expected = {
        "first_hinge(P)": "2*pi*M_L/((pi - 2)*R)",
        "collapse(P)": "8*M_L/R",
        "hinges(P)": "Matrix([[0, R], [-4*R/5, 3*R/5], [4*R/5, 3*R/5]])",
        "residual(Rx(A))": "(3 - 8/pi)*M_L/R",
    }
    assert gives(expected, **ARCH, loads=AT_THE_CROWN).methods == ["kinematic", "step-by-step"]


def test_a_ring_of_two_arcs_finds_the_hinges_on_its_sides():
    ring = {
        "points": {"B": [0, "R"], "D": [0, "-R"]},
        "members": {"BD": {"center": [0, 0]}, "DB": {"center": [0, 0]}},
        "supports": {"D": "fixed"},
    }
    expected = {
        "first_hinge(P)": "pi*M_L/R",
        "collapse(P)": "4*M_L/R",
        "at_collapse(v(B))": "(pi - 2)*M_L*R**2/(E*I)",
    }
    solution = solved(*expected, **ring, loads=[{"at": "B", "Fy": "P"}])
    assert all(same(solution, *pair) for pair in expected.items())


def test_two_free_hinges_on_arcs_are_placed_before_the_work_equation():
    """M = M_L − HR sin θ + (qR²/2) sin²θ is M_L at the crown and −M_L at 30°."""
    tables = ARCH | {"supports": {"A": "fixed", "B": "fixed"}, "loads": on_both(qy="-q", per="projection")}
    solution = solved("collapse(q)", **tables)
    assert str(solution["collapse(q)"].expr) == "16*M_L/R**2"
    assert "cherchées numériquement" in solution.to_text()
    assert r"\varphi_{Q}" not in solution.to_latex()


def test_symmetric_hinges_at_decimal_places_form_together():
    """Under its weight, M/qR² = (π/2)(1 − cos θ) + θ cos θ − (3/2) sin θ, whose least value is −0.091718."""
    solution = solved(
        "first_hinge(q)", "collapse(q)", **ARCH, loads=on_both(qy="-q"), values={"R": 1, "M_L": 1}
    )
    assert abs(solution["first_hinge(q)"].value * 0.091718 - 1) < 1e-4
    assert solution["collapse(q)"].value > solution["first_hinge(q)"].value


def test_what_an_arch_cannot_tell():
    pressure = [{"on": "AC", "qn": "-p"}, {"on": "BC", "qn": "p"}]
    assert "never causes collapse" in refusal("collapse(p)", **ARCH, loads=pressure).cause
    assert "at the points" in refusal("at_first_hinge(v(AC, theta=1))", **ARCH, loads=AT_THE_CROWN).cause
