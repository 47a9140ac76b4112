"""From the tables of a problem file to a Problem."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.dimensions import Inferred
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.parsing.loose_units import LooseUnits
from rdm_symbolic.algebra.parsing.names import Names
from rdm_symbolic.algebra.parsing.reading import Reader
from rdm_symbolic.errors import bad_input, located
from rdm_symbolic.model.geometry import with_sound_geometry
from rdm_symbolic.model.limits import check_degree, check_symbols
from rdm_symbolic.model.problem import LANGUAGES, Problem, Question, Subject
from rdm_symbolic.model.quantities import Field, Reaction
from rdm_symbolic.model.read_queries import read_query
from rdm_symbolic.model.spelling import Spelling
from rdm_symbolic.model.stiffnesses import completed
from rdm_symbolic.model.structure import NO_STRUCTURE, Structure
from rdm_symbolic.model.tables import loads as read_loads
from rdm_symbolic.model.tables import section as read_section
from rdm_symbolic.model.tables.abscissas import with_places_named
from rdm_symbolic.model.tables.continuum import read_continuum
from rdm_symbolic.model.tables.data import RESERVED, Data, as_text, typed_names, typed_texts
from rdm_symbolic.model.tables.lone_section import read_lone_section
from rdm_symbolic.model.tables.members import MATERIAL, read_members
from rdm_symbolic.model.tables.points import order_points, read_points
from rdm_symbolic.model.tables.supports import read_joints, read_supports
from rdm_symbolic.model.tables.table import Table, choice
from rdm_symbolic.model.tables.values import Assumptions, Values, blame

FORMAT = 1
EFFECTS = ("bending", "torsion", "axial", "shear")
_STRUCTURE = ("points", "members", "supports", "joints", "loads", "material", "section")
_CONTINUUM = ("stress", "strain", "displacement")
_TABLES = (*_STRUCTURE, "forces", *_CONTINUUM)
HEAD = ("format", "title", "statement", "lang", "assume", "signed", "effects")
_KEYS = (*HEAD, *_TABLES, "questions", "values", "variants", "expected")
_QUESTION_KEYS = ("find", "method", "text", "marks", "redundants", "require", "form")


def read_problem(spelling: Spelling, source: str = "") -> Problem:
    raw = spelling.tables
    with located(file=source):
        _check_format(raw.get("format", FORMAT))
        file = Table(raw, "", _KEYS)
        data = Data(_names(file), () if any(key in file for key in _CONTINUUM) else RESERVED)
        assumptions = Assumptions(file, data)
        subject, structure, facts = _subject(file, data, assumptions.facts())
        values = Values(file.table("values"), data)
        has_units = data.has_units or values.has_units or assumptions.has_units
        dimensions = (
            data.dimensions(strict=True) if has_units else Inferred(partial(data.dimensions, strict=False))
        )
        stiffnesses = values.stiffnesses(data, dimensions if has_units else None)
        given = completed(values.given(dimensions, has_units), stiffnesses, dimensions if has_units else None)
        if has_units:
            assumptions.check_dimensions(dimensions)
        problem = Problem(
            title=file.text("title", ""),
            statement=file.text("statement", ""),
            lang=file.word("lang", "language", LANGUAGES, "fr"),
            source=source,
            structure=structure,
            subject=subject,
            questions=(),
            given=given,
            expected=_expected(file.table("expected")),
            assumptions=assumptions.positive,
            facts=facts,
            names=data.names,
            roles=data.roles,
            dimensions=dimensions,
            has_units=has_units,
            spelling=spelling,
            data=(*data.found, *values.data(dimensions if has_units else None)),
            stiffnesses=stiffnesses,
            warnings=tuple(data.warnings),
        )
        assumptions.check_values(problem.values)
        _check_values(structure, facts, problem.values)
        if subject is not None:
            subject.check_values(facts, problem.values)
        if structure.members and not structure.straight:
            problem = with_sound_geometry(problem)
        questions = tuple(_question(table, problem) for table in file.tables("questions", _QUESTION_KEYS))
        return replace(problem, questions=questions)


def _check_format(version: Any) -> None:
    if isinstance(version, bool) or version != FORMAT:
        raise bad_input("format-not-known-release", "format", version=version, format=FORMAT)


def _names(file: Table) -> Names:
    keyword_tables = ("members", "supports", "joints")
    parts = [
        [value for value in file.table(key).raw.values() if not isinstance(value, str)]
        if key in keyword_tables
        else file.raw.get(key, [])
        for key in _TABLES
    ]
    signed = list(typed_names(file.texts("signed")))
    typed = [
        *typed_names(parts),
        *typed_names(file.texts("assume")),
        *signed,
        *typed_names(list(file.table("values"))),
    ]
    check_symbols(set(typed))
    defaults = [
        *MATERIAL,
        *("yzr" if any(key in file for key in _CONTINUUM) else ""),
        *read_section.default_names(file.table("section")),
    ]
    questions = listed if isinstance(listed := file.raw.get("questions"), list | tuple) else []
    units = LooseUnits(
        typed_texts([parts, file.texts("assume")]),
        [
            *(name for name in defaults if name not in typed),
            *signed,
            *typed_names(list(file.table("values"))),
        ],
        typed_texts([file.raw.get("values", []), file.raw.get("variants", [])]),
        typed_texts([one.get("require", []) for one in questions if isinstance(one, Mapping)]),
    )
    return Names(typed, defaults, signed, units)


def _subject(file: Table, data: Data, facts: Facts) -> tuple[Subject | None, Structure, Facts]:
    """A continuum, a lone section or a structure, and only the tables that go with it."""
    own: tuple[str, ...]
    if any(key in file for key in _CONTINUUM):
        own, read = (*_CONTINUUM, "material"), read_continuum
    elif "points" not in file and ("section" in file or "forces" in file):
        own, read = ("section", "forces", "material"), read_lone_section
    elif "forces" in file:
        raise bad_input("forces-lone-section", "forces")
    else:
        return None, *_structure(file, data, facts)
    for key in (key for key in _TABLES if key in file and key not in own):
        raise bad_input("no-place-kind-problem", key, key=key)
    subject, facts = read(file, data, facts)
    return subject, NO_STRUCTURE, facts


def _structure(file: Table, data: Data, facts: Facts) -> tuple[Structure, Facts]:
    points, straight = read_points(file.table("points"), data)
    tables, assumed = file.tables("loads"), list[tuple[str, str]]()
    if straight:
        points, assumed, facts = order_points(points, facts)
        tables, with_places = with_places_named(tables, points, facts, data)
        if len(with_places) > len(points):
            points, also_assumed, facts = order_points(with_places, facts)
            assumed += also_assumed
    members = read_members(file, points, straight, data)
    supports = read_supports(file.table("supports"), points, straight, data)
    joints = read_joints(file.table("joints"), points, data)
    tables = [Table(table.raw, table.place, read_loads.KEYS) for table in tables]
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
    check_degree(structure)
    for member in members:
        facts = read_section.sound(member.section, facts)
    return structure, facts


def _check_values(structure: Structure, facts: Facts, values: Mapping[sp.Expr, sp.Expr]) -> None:
    if not values:
        return
    for before, after in pairwise(structure.points if structure.straight else ()):
        gap = after.x - before.x
        if Facts().sign(gap.xreplace(values)) in (0, -1):
            raise bad_input(
                "values-contradict-order-points",
                blame(gap, values),
                before=before.name,
                x=before.x,
                after=after.name,
                other_x=after.x,
            )
    for member in structure.members:
        read_section.check_values(member.section, facts, values)
        nu = member.material["nu"].xreplace(values)
        if nu.is_number and not -1 < nu <= sp.S.Half:
            raise bad_input("poisson-ratio-lies-outside", "values.nu")


def _expected(table: Table) -> dict[str, str]:
    expected = {}
    for key in table:
        with located(table.at(key)):
            expected[key] = as_text(table[key])
    return expected


def _question(table: Table, problem: Problem) -> Question:
    if not table.texts("find"):
        raise bad_input("question-asks-nothing", table.place)
    with located(table.at("find")):
        queries = tuple(read_query(text, problem) for text in table.texts("find"))
    with located(table.at("redundants")):
        chosen = [read_query(text, problem).single for text in table.texts("redundants")]
        redundants = tuple(
            one for one in chosen if isinstance(one, Reaction) or (isinstance(one, Field) and one.is_force)
        )
        if len(set(redundants)) != len(chosen):
            raise bad_input("redundants-distinct-reactions-internal")
    with located(table.at("marks")):
        marks = Reader(problem.names).read(as_text(table["marks"])) if "marks" in table else None
        if marks is not None and not (marks.is_Rational and marks >= 0):
            raise bad_input("marks-number-zero-more")
    method = table.text("method", "").strip()
    return Question(
        queries,
        method or None,
        table.text("text", ""),
        marks,
        redundants,
        table.place,
        tuple(table.texts("require")),
        table.word("form", "form", ("any", "formula", "value"), "any"),
    )
