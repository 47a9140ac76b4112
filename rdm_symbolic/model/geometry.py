"""The lengths and angles of a structure's members, and the checks that it hangs together."""

import random
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import square_root
from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.facts import Facts, Undecided
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.tidy import factored
from rdm_symbolic.algebra.vectors import Vector, cross, dot, minus
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.errors import bad_input, located
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.structure import Member, Structure


def norm(vector: Vector, facts: Facts) -> sp.Expr:
    """Raises Undecided where it would be an absolute value."""
    square = dot(vector, vector).replace(sp.tan, lambda angle: sp.sin(angle) / sp.cos(angle))
    number, rest = plain(factored(square, facts)).as_coeff_Mul()
    outside, inside = ONE, number
    for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(rest)):
        half = power // 2 if power.is_Integer else 0
        outside *= (facts.decide(base) * base if half % 2 else base) ** half
        inside *= base ** (power - 2 * half)
    return outside * square_root(inside, facts)


def chord(structure: Structure, member: Member) -> Vector:
    return minus(structure.point(member.end).position, structure.point(member.start).position)


def sweep(structure: Structure, member: Member, facts: Facts) -> tuple[sp.Expr, sp.Expr]:
    """The radius of an arc, and the angle that it sweeps."""
    assert member.center
    first, last = (
        minus(structure.point(name).position, member.center) for name in (member.start, member.end)
    )
    if not is_zero(first[2]) or not is_zero(last[2]):
        raise bad_input("arc-lies-plane-constant")
    if not is_zero(dot(first, first) - dot(last, last)):
        raise bad_input("different-distances-centre", start=member.start, end=member.end)
    square = dot(first, first)
    cosine = cancel(dot(first, last) / square)
    sine = cancel(cross(first, last)[2] / square) * (-1 if member.clockwise else 1)
    return norm(first, facts), _angle(cosine, sine, facts)


def _angle(cosine: sp.Expr, sine: sp.Expr, facts: Facts) -> sp.Expr:
    """In (0, 2π); written with the angles of the file where it is a sum of them."""
    named = list(sp.ordered({wave.args[0] for wave in sp.Tuple(cosine, sine).atoms(sp.sin, sp.cos)}))
    sums = [m * a + n * b for a in named for b in named for m in (1, -1, 2, -2) for n in (0, 1, -1)]
    point = facts.sample(sp.Tuple(cosine, sine).free_symbols, random.Random(0)) or {}
    for candidate in (angle + turn * sp.pi / 2 for angle in sums for turn in range(5)):
        gaps = (sp.cos(candidate) - cosine, sp.sin(candidate) - sine)
        matches = all(abs(evaluate(gap, point)) < 1e-30 for gap in gaps)
        if matches and facts.decide(candidate) == 1 == facts.decide(2 * sp.pi - candidate):
            return candidate
    # Supplementary arcs must share their arccosine, or their sum would not be seen to be π.
    angle = sp.pi - sp.acos(-cosine) if cosine.is_negative else sp.acos(cosine)
    return angle if facts.decide(sine) >= 0 else 2 * sp.pi - angle


def with_sound_geometry(problem: Problem) -> Problem:
    """A sign that a length depends on comes from the values, or from an angle being acute. The page states it."""
    structure = problem.structure
    _check_connected(structure)
    for member in structure.members:
        with located(f"members.{member.name}"):
            for values in ({}, problem.values):
                if all(is_zero(component.xreplace(values)) for component in chord(structure, member)):
                    raise bad_input("two-ends-same-place")
            while (doubt := _doubt(structure, member, problem.facts)) is not None:
                assumed = _settling(doubt, problem)
                problem = replace(
                    problem,
                    facts=problem.facts.assuming(assumed),
                    assumptions=(*problem.assumptions, assumed),
                )
    return problem


def _doubt(structure: Structure, member: Member, facts: Facts) -> Undecided | None:
    try:
        if member.center:
            sweep(structure, member, facts)
        else:
            x, y, z = chord(structure, member)
            norm((x, y, z), facts)
            norm((x, y, ZERO), facts)
            for load in structure.line_loads:
                if load.projected and load.start + load.end == member.name:
                    across = {"qx": (ZERO, y, z), "qy": (x, ZERO, z)}
                    norm(across.get(load.component, (x, y, ZERO)), facts)
    except Undecided as doubt:
        return doubt
    return None


def _settling(doubt: Undecided, problem: Problem) -> sp.Expr:
    valued = doubt.expr.xreplace(problem.values)
    waves = sp.Tuple(*(point.position for point in problem.structure.points)).atoms(sp.sin, sp.cos, sp.tan)
    for angle in sp.ordered(doubt.expr.free_symbols & sp.Tuple(*waves).free_symbols):
        acute = sp.pi / 2 - angle
        if problem.facts.sign(acute) is None and Facts().sign(acute.xreplace(problem.values)) in (None, 1):
            return acute
    if valued.is_number and valued != 0:
        return doubt.expr if evaluate(valued) > 0 else -doubt.expr
    raise doubt


def _check_connected(structure: Structure) -> None:
    reached, size = {structure.members[0].start}, 0
    while size < len(reached):
        size = len(reached)
        reached |= {end for m in structure.members if {m.start, m.end} & reached for end in (m.start, m.end)}
    if apart := [point.name for point in structure.points if point.name not in reached]:
        raise bad_input(
            "points-apart" if len(apart) > 1 else "point-apart",
            "members",
            points=apart,
            start=structure.members[0].start,
        )
