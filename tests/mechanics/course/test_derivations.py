"""The derivations of the course: each passes the re-check, and ends on the formula of the textbooks."""

from dataclasses import replace
from functools import cache

import pytest
import sympy as sp

from rdm_symbolic.algebra.written import Partial, Sum, Written
from rdm_symbolic.derivation.recheck import recheck
from rdm_symbolic.derivation.steps import Kind
from rdm_symbolic.mechanics.course.derivations import catalogue
from rdm_symbolic.render import formats
from rdm_symbolic.render.options import Options

derive = cache(catalogue.derive)

# A prime is written `p`, and a partial derivative d(f, q).
KNOWN = [
    ("mohr-circles", "tau_max", "(sigma_1 - sigma_3)/2"),
    ("hooke-law", "lambda", "E*nu/((1 + nu)*(1 - 2*nu))"),
    ("hooke-law", "varepsilon_xx", "(sigma_xx - nu*(sigma_yy + sigma_zz))/E"),
    ("plane-sections", "gamma_y", "vp - theta_z"),
    ("plane-sections", "gamma_z", "wp + theta_y"),
    ("virtual-power", "M_z'", "-T_y"),
    ("virtual-power", "M_y'", "T_z"),
    ("virtual-power", "T_y'", "-q_y"),
    ("constitutive-law", "M_z", "E*I_z*chi_z"),
    ("constitutive-law", "M_t", "G*(I_y + I_z)*chi_x"),
    ("tension", "DeltaL", "N*L/(E*S)"),
    ("torsion", "tau_max", "16*M_t/(pi*D**3)"),
    ("navier", "sigma", "N/S - M_z*y/I_z + M_y*z/I_y"),
    ("jourawski", "tau_max", "3*T_y/(2*b*h)"),
    ("elastic-line", "q_y", "E*I_z*vpppp"),
    ("curved-beam", "R_O", "S/A"),
    ("curved-beam", "sigma", "M_z*(r - R_O)/(S*r*(R_G - R_O))"),
    ("strain-energy", "w_sigma", "(N**2/S + M_z**2/I_z + M_y**2/I_y)/(2*E)"),
    ("reciprocity", "c_21", "c_12"),
    ("menabrea", "F_2", "-c_12*F_1/c_22"),
    ("buckling-equation", "n", "sqrt(P/(E*I_z))"),
    ("euler-load", "P_cr", "pi**2*E*I_z/L**2"),
    ("effective-length", "sigma_cr", "pi**2*E/Symbol('lambda', positive=True)**2"),
    ("yield-criteria", "w_e", "sigma_e**2/(6*G)"),
    ("energy-theorem", "r", "(s - E*e)**2/(2*E)"),
    ("plastic-torque", "M_tL", "2*pi*R**3*tau_e/3"),
    ("plastic-moment", "M_L", "sigma_e*b*h**2/4"),
    (
        "cylindrical-operators",
        "(div tensor:sigma)_r",
        "d(sigma_rr, r) + d(sigma_rtheta, theta)/r + d(sigma_rz, z) + (sigma_rr - sigma_thetatheta)/r",
    ),
    (
        "cylindrical-operators",
        "(Delta vec:u)_r",
        "d(u_r, r, r) + d(u_r, r)/r + d(u_r, theta, theta)/r**2 + d(u_r, z, z) - (2*d(u_theta, theta) + u_r)/r**2",
    ),
    (
        "spherical-operators",
        "div vec:u",
        "d(u_r, r) + 2*u_r/r + (d(u_theta, theta) + (u_theta*cos(theta) + d(u_varphi, varphi))/sin(theta))/r",
    ),
]


class Symbols(dict):
    def __missing__(self, name):
        return (
            getattr(sp, name)
            if name in ("pi", "sqrt", "sin", "cos", "Symbol")
            else sp.Symbol(name, positive=True)
        )


def ordinary(expr):
    if expr.is_Symbol:
        return Symbols()[expr.name.replace("'", "p")]
    args = [ordinary(arg) for arg in expr.args]
    if isinstance(expr, Partial):
        return sp.Function("d")(*args)
    return expr.worked_out(*args) if isinstance(expr, Written) else expr.func(*args) if args else expr


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_every_line_holds(name):
    assert recheck(derive(name).whole) == []


@pytest.mark.parametrize(("name", "quantity", "formula"), KNOWN)
def test_the_result_is_the_known_one(name, quantity, formula):
    lines = [line for step in derive(name).shown.steps for line in step.lines if str(line.name) == quantity]
    known = eval(formula, {}, Symbols(d=sp.Function("d")))
    assert sp.cancel(ordinary(lines[-1].members[-1]) - known) == 0


@pytest.mark.parametrize(
    "name",
    ["small-strains", "plane-sections", "jourawski", "moment-areas", "curved-beam"],
)
def test_the_recheck_catches_a_spoilt_line(name):
    """On arbitrary functions and sections too, where it relies on the witnesses."""
    whole = derive(name).whole
    computed = [
        (step, line)
        for step in whole.steps[1:]
        for line in step.lines
        if line.name is not None and (len(line.members) > 1 or line.kind is not Kind.PREMISE)
    ]
    assert computed
    for step, line in computed:
        spoilt = replace(line, members=(*line.members[:-1], Sum(line.members[-1], sp.Rational(1, 1000))))
        lines = tuple(spoilt if one is line else one for one in step.lines)
        steps = [*whole.steps[: whole.steps.index(step)], replace(step, lines=lines)]
        assert spoilt in [fault.line for fault in recheck(replace(whole, steps=steps))]


@pytest.mark.parametrize("lang", ["fr", "en"])
def test_premises_are_marked_and_nothing_else_is(lang):
    options = Options(lang)
    for name in catalogue.NAMES:
        shown = derive(name).shown
        page = " ".join(formats.text(shown, options).split())
        premises = sum(bool(step.arguments.get("premise")) for step in shown.steps)
        assert page.count(options.wording["handout"]["premise"]) == premises, name
