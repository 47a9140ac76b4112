"""From the tables of a problem file to a Problem."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.names import Names
from rdm_symbolic.algebra.reading import Reader
from rdm_symbolic.errors import InputError, LimitError, located
from rdm_symbolic.model import read_loads
from rdm_symbolic.model.data import Data, as_text, typed_names
from rdm_symbolic.model.problem import LANGUAGES, Problem, Question
from rdm_symbolic.model.quantities import Reaction
from rdm_symbolic.model.read_members import MATERIAL, PROPERTIES, SHAPES, read_members
from rdm_symbolic.model.read_points import order_points, read_points
from rdm_symbolic.model.read_queries import read_query
from rdm_symbolic.model.read_supports import read_joints, read_supports
from rdm_symbolic.model.read_values import Assumptions, Values, blame
from rdm_symbolic.model.structure import Structure
from rdm_symbolic.model.tables import Table, choice

FORMAT = 1
EFFECTS = ("bending", "torsion", "axial", "shear")
_STRUCTURE = ("points", "members", "supports", "joints", "loads", "material", "section")
_UNSUPPORTED = ("forces", "stress", "strain", "displacement")
_HEAD = ("format", "title", "statement", "lang", "assume", "signed", "effects")
_KEYS = (*_HEAD, *_STRUCTURE, "questions", "values", "expected", *_UNSUPPORTED)
_QUESTION_KEYS = ("find", "method", "text", "marks", "redundants", "require")


def read_problem(raw: Mapping[str, Any], source: str = "") -> Problem:
    with located(file=source):
        _check_format(raw.get("format", FORMAT))
        file = Table(raw, "", _KEYS)
        for key in _UNSUPPORTED:
            if key in file:
                raise LimitError(f"[{key}] problems are not supported", "describe a beam, with [points]", key)
        data = Data(_names(file))
        structure, assumptions, facts = _structure(file, data)
        values = Values(file.table("values"), data)
        has_units = data.has_units or values.has_units or assumptions.has_units
        dimensions = data.dimensions(strict=has_units)
        given = values.given(dimensions, strict=has_units)
        if has_units:
            assumptions.check_dimensions(dimensions)
        problem = Problem(
            title=file.text("title", ""),
            statement=file.text("statement", ""),
            lang=file.word("lang", "language", LANGUAGES, "fr"),
            source=source,
            structure=structure,
            questions=(),
            given=given,
            expected=_expected(file.table("expected")),
            assumptions=assumptions.positive,
            facts=facts,
            names=data.names,
            roles=data.roles,
            dimensions=dimensions,
            has_units=has_units,
        )
        assumptions.check_values(problem.values)
        _check_values(structure, facts, problem.values)
        questions = tuple(_question(table, problem) for table in file.tables("questions", _QUESTION_KEYS))
        return replace(problem, questions=questions)


def _check_format(version: Any) -> None:
    if isinstance(version, bool) or version != FORMAT:
        raise InputError(
            f"format {version} is not known to this release", f"write format = {FORMAT}, or upgrade", "format"
        )


def _names(file: Table) -> Names:
    keyword_tables = ("members", "supports", "joints")
    parts = [
        [value for value in file.table(key).raw.values() if not isinstance(value, str)]
        if key in keyword_tables
        else file.raw.get(key, [])
        for key in _STRUCTURE
    ]
    signed = list(typed_names(file.texts("signed")))
    typed = [
        *typed_names(parts),
        *typed_names(file.texts("assume")),
        *signed,
        *typed_names(list(file.table("values"))),
    ]
    shape = file.table("section").raw.get("shape")
    return Names(typed, [*MATERIAL, *PROPERTIES, *SHAPES.get(str(shape), ())], signed)


def _structure(file: Table, data: Data) -> tuple[Structure, Assumptions, Facts]:
    points, straight = read_points(file.table("points"), data)
    assumptions = Assumptions(file, data)
    facts, assumed = assumptions.facts(), []
    if straight:
        points, assumed, facts = order_points(points, facts)
    members = read_members(file, points, straight, data)
    supports = read_supports(file.table("supports"), points, straight, data)
    joints = read_joints(file.table("joints"), points, data)
    tables = file.tables("loads", read_loads.KEYS)
    point_loads, line_loads = read_loads.read_loads(tables, points, members, straight, data)
    effects = {choice(word, "effect", EFFECTS, "effects") for word in file.texts("effects")}
    if "effects" not in file:
        effects = {"bending", "torsion", "axial"} if straight else {"bending", "torsion"}
    structure = Structure(
        tuple(points),
        tuple(members),
        tuple(supports),
        joints,
        tuple(point_loads),
        tuple(line_loads),
        frozenset(effects),
        straight,
        tuple(assumed),
    )
    for member in members:
        if member.section.shape == "tube":
            wall = member.section.sizes["D"] - member.section.sizes["d"]
            if facts.sign(wall) in (0, -1):
                raise InputError("the bore is as wide as the tube, or wider", "give d < D", "section.d")
            facts = facts if wall.has(X) else facts.assuming(wall)
    return structure, assumptions, facts


def _check_values(structure: Structure, facts: Facts, values: Mapping[sp.Expr, sp.Expr]) -> None:
    if not values:
        return
    for before, after in pairwise(structure.points if structure.straight else ()):
        gap = after.x - before.x
        if Facts().sign(gap.xreplace(values)) in (0, -1):
            raise InputError(
                f"the values contradict the order of the points: {before.name} = {before.x} "
                f"must come before {after.name} = {after.x}",
                "correct the values, or list the points from left to right",
                blame(gap, values),
            )
    for member in structure.members:
        sizes = member.section.sizes
        if member.section.shape == "tube" and facts.sign(
            (wall := sizes["D"] - sizes["d"]).xreplace(values)
        ) in (0, -1):
            raise InputError("the bore is as wide as the tube, or wider", "give d < D", blame(wall, values))
        nu = member.material["nu"].xreplace(values)
        if nu.is_number and not -1 < nu <= sp.S.Half:
            raise InputError("Poisson's ratio lies outside (−1, 1/2]", "correct it", "values.nu")


def _expected(table: Table) -> dict[str, str]:
    expected = {}
    for key in table:
        with located(table.at(key)):
            expected[key] = as_text(table[key])
    return expected


def _question(table: Table, problem: Problem) -> Question:
    if not table.texts("find"):
        raise InputError("the question asks for nothing", 'add find = ["Ry(A)", "v(B)"]', table.place)
    with located(table.at("find")):
        queries = tuple(read_query(text, problem) for text in table.texts("find"))
    if "require" in table:
        raise LimitError("sizing is not supported", "remove require", table.at("require"))
    with located(table.at("redundants")):
        chosen = [read_query(text, problem).single for text in table.texts("redundants")]
        redundants = tuple(reaction for reaction in chosen if isinstance(reaction, Reaction))
        if len(set(redundants)) != len(chosen):
            raise InputError("redundants are distinct reactions", 'write redundants = ["Ry(C)"]')
    with located(table.at("marks")):
        marks = Reader(problem.names).read(as_text(table["marks"])) if "marks" in table else None
        if marks is not None and not (marks.is_Rational and marks >= 0):
            raise InputError("marks are a number, zero or more", "write marks = 2")
    method = table.text("method", "").strip().lower() or None
    return Question(queries, method, table.text("text", ""), marks, redundants, table.place)
