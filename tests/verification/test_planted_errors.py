"""An error of mechanics is planted in the solver, and `rdm verify` must find it with no expected value to go by."""

import inspect
import textwrap
from importlib import import_module
from operator import attrgetter

import pytest

import rdm_symbolic as rdm
from rdm_symbolic.cli import main
from rdm_symbolic.verification.report import verify

BEAM = {"points": {"A": 0, "B": "L"}, "loads": [{"on": "AB", "qy": "-q"}]}
PORTAL = {
    "points": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"], "D": ["L", 0]},
    "members": dict.fromkeys(("AB", "BC", "CD"), "beam"),
    "supports": {"A": "pin", "D": "roller"},
    "loads": [{"on": "BC", "qy": "-q"}],
}
TRUSS = {
    "points": {"A": [0, 0], "B": [4, 0], "C": [4, 3]},
    "members": {"AC": "bar", "BC": "bar"},
    "supports": {"A": "pin", "B": "pin"},
    "loads": [{"at": "C", "Fx": "P"}],
}
FAN = {
    "points": {"O": [0, 0]} | {f"A{n}": [n - 3.3, 2.1] for n in range(7)},
    "members": {f"A{n}O": "bar" for n in range(7)},
    "supports": {f"A{n}": "pin" for n in range(7)},
    "loads": [{"at": "O", "Fy": -10}],
}
CLAMPED = BEAM | {"supports": {"A": "fixed"}}
PROPPED = BEAM | {"supports": {"A": "fixed", "B": "roller"}}
TEE = {"section": {"shape": "T", "b": 100, "h": 120, "tw": 10, "tf": 20}}

# The function, what is replaced in it, the problem and the quantity.
PLANTED = {
    "flexibility": (
        "statics.beams.split:_spans",
        "share and over(",
        "share and 2 * over(",
        CLAMPED,
        "theta(B)",
    ),
    "lever arm": (
        "statics.resultants:_lumped",
        "(lower + upper) / 2",
        "(lower + upper) / 3",
        PORTAL,
        "Ry(D)",
    ),
    "Jourawski": (
        "sections.stresses.jourawski:jourawski",
        "product(force, moment,",
        "product(2, force, moment,",
        TEE | {"forces": {"Ty": "T"}},
        "tau(y=0)",
    ),
    "linear load": (
        "statics.paths:law_of",
        "(X - start)",
        "(end - X)",
        CLAMPED | {"loads": [{"on": "AB", "qy": [0, "-q"]}]},
        "Cz(A)",
    ),
    "bar's length": (
        "elasticity.energy.deformation:Deformation._over",
        "density * path.length",
        "density",
        TRUSS,
        "u(C)",
    ),
    "redundants in decimals": (
        "elasticity.energy.numeric_forces:NumericState._of_action",
        "[*force, ",
        "[*(one * (1 + (action.point == 'O' and action.value.is_number)) for one in force), ",
        FAN,
        "N(A0O)",
    ),
    "Saint-Venant's strips": ("sections.torsion.constants:torsion_constant", "ONE / 3", "ONE / 2", TEE, "J"),
    "rigidity in buckling": (
        "buckling.members.segments:_segment",
        "rigidity and path.running(rigidity)",
        "rigidity and 2 * path.running(rigidity)",
        PROPPED | {"loads": [{"at": "B", "Fx": "-P"}]},
        "critical(P)",
    ),
    "plastic moment": (
        "plasticity.yielding.strengths:Strengths._layout",
        "sp.Mul(*(properties",
        "sp.Mul(2, *(properties",
        PROPPED,
        "collapse(q)",
    ),
    "shear modulus": (
        "continuum.hooke:Hooke._compliance",
        "product(total(ONE, poisson), stress(i, j), 1 / young)",
        "product(2, total(ONE, poisson), stress(i, j), 1 / young)",
        {"stress": {"xy": "tau"}},
        "strain(xy)",
    ),
}


def plant(monkeypatch, where, old, new):
    module, name = where.split(":")
    function = attrgetter(name)(import_module(f"rdm_symbolic.mechanics.{module}"))
    source, scope = textwrap.dedent(inspect.getsource(function)), {}
    assert old in source
    exec(source.replace(old, new), function.__globals__, scope)
    monkeypatch.setattr(function, "__code__", scope[function.__name__].__code__)


@pytest.mark.parametrize("error", PLANTED)
def test_it_is_caught(error, monkeypatch):
    *change, tables, quantity = PLANTED[error]
    problem = rdm.problem(**tables, questions=[{"find": quantity}])
    sound = verify(problem)
    assert (sound.faults, sound.cross_checked) == ([], [quantity])
    plant(monkeypatch, *change)
    assert any(
        fault.startswith(quantity) and "independent solver" in fault for fault in verify(problem).faults
    )


def test_the_report_tells_what_was_not_compared(tmp_path, capsys):
    (tmp_path / "p.toml").write_text(
        'points = { A = 0, B = "L" }\nsupports = { A = "pin", B = "roller" }\nloads = [{ at = "B", Fx = "-P" }]\n'
        'questions = [{ find = ["critical(P)", "mode(P)"] }]'
    )
    report = verify(rdm.load(tmp_path / "p.toml"))
    assert report.lines > 0 and report.stated > 0
    assert main(["verify", str(tmp_path / "p.toml"), "--lang", "en"]) == 0
    counts = f"{report.lines} lines checked, {report.stated} only stated, 1 of 2 results cross-checked but not mode(P)"
    assert counts in capsys.readouterr().out
