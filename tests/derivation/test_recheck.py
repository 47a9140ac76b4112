"""A line of each kind is corrupted, and the re-check must find that very line."""

from dataclasses import replace
from functools import cache

import pytest
import sympy as sp
from helpers import AT_B, PROPPED, SIMPLE, UNIFORM, solved

from rdm_symbolic.algebra.written import Bracket, Product, Sum, plain
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.recheck import recheck
from rdm_symbolic.derivation.steps import Kind


@cache
def derivations():
    clamped = {
        **SIMPLE,
        "supports": {"A": "fixed", "C": "fixed"},
        "members": {"BC": "rigid"},
        "effects": ["bending"],
    }
    solutions = [
        solved("theta(AB)", "max(Mz)", "argmax(Mz)", **PROPPED, loads=UNIFORM, values={"q": 2, "L": 3}),
        solved("Rx(A)", **clamped, loads=[{"at": "B", "Fx": "F"}]),
        solved("influence(Ry(A))", **SIMPLE),
        solved("v(B)", method="singularity", **SIMPLE, loads=AT_B),
    ]
    return [solution._work.derivation for solution in solutions]


def faults_with(derivation, rank, old, new):
    """The steps up to the corrupted one."""
    step = derivation.steps[rank]
    lines = tuple(new if line is old else line for line in step.lines)
    return recheck(replace(derivation, steps=[*derivation.steps[:rank], replace(step, lines=lines)]))


def test_sound_derivations_pass():
    assert [recheck(derivation) for derivation in derivations()] == [[]] * 4


BEAM_KINDS = "premise equation substitution derivative integral solution root extremum place renaming limit application"


@pytest.mark.parametrize("kind", [Kind(name) for name in BEAM_KINDS.split()])
def test_a_corrupted_line_is_caught(kind):
    derivation, rank, line = next(
        (derivation, rank, line)
        for derivation in derivations()
        for rank, step in enumerate(derivation.steps)
        for line in step.lines
        if line.kind is kind
        and plain(line.members[0]) != 0
        and (kind is not Kind.PREMISE or len(line.members) > 1)
        and (kind is not Kind.EQUATION or (line.law and len(line.members[0].args) > 1))
    )
    slipped = [Product(sp.Rational(1001, 1000), member) for member in line.members]
    chained = kind in (Kind.PREMISE, Kind.DERIVATIVE)  # their claim is that the members are equal
    corrupted = replace(line, members=(*line.members[:-1], slipped[-1]) if chained else tuple(slipped))
    assert corrupted in [fault.line for fault in faults_with(derivation, rank, line, corrupted)]


def test_a_wrong_jump_in_a_singular_integral_is_caught():
    derivation = derivations()[3]
    rank, step = next((n, step) for n, step in enumerate(derivation.steps) if step.key == "singular-forces")
    shear = step.lines[0]
    jump = next(bracket for bracket in shear.value.atoms(Bracket) if bracket.args[1] != 0)
    corrupted = replace(shear, members=(Sum(shear.members[-1], jump),))
    assert faults_with(derivation, rank, shear, corrupted)[0].line is corrupted


def test_a_line_that_is_used_but_not_written_is_caught():
    derivation = derivations()[0]
    steps = [step for step in derivation.steps if step.key != "equilibrium"]
    assert "not on the page" in recheck(replace(derivation, steps=steps))[0].reason


def test_a_form_that_is_only_printed_is_checked_too():
    tables = {"section": {"shape": "circle", "D": "4 cm"}, "loads": [{"at": "B", "Fx": "-P"}]}
    derivation = solved("slenderness(P)", **PROPPED, **tables)._work.derivation
    rank, step = next(one for one in enumerate(derivation.steps) if one[1].key == "buckling-slenderness")
    line = step.lines[-1]
    value, shown = line.members[-1].args[:2]
    wrong = replace(line, members=(*line.members[:-1], Abridged(value, 2 * shown)))
    assert recheck(derivation) == []
    assert [fault.line for fault in faults_with(derivation, rank, line, wrong)] == [wrong]
