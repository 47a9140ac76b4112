"""The opening of a solution on any structure, and its usual questions."""

from typing import Any

import sympy as sp

from rdm_symbolic.algebra.units import LENGTH
from rdm_symbolic.mechanics.elasticity.beams import statement as words
from rdm_symbolic.mechanics.figures.frame_sketch import whole_structure
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.deformability import share_of
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.theory.equations import PROPERTY, theory
from rdm_symbolic.mechanics.theory.loadings import EFFECT
from rdm_symbolic.model.structure import Freedom, Member
from rdm_symbolic.model.tables.members import MATERIAL

_MOST_POINTS_LISTED = 12


def state_the_problem(frame: Frame, properties: Properties) -> None:
    work, structure = frame.work, frame.structure
    if work.problem.statement:
        work.say("own-statement", text=work.problem.statement)
    else:
        count = 2 if structure.is_plane else 3
        work.say(
            "frame-statement",
            space=not structure.is_plane,
            straight=[m.name for m in structure.members if m.kind == "beam" and not m.center],
            bars=[m.name for m in structure.members if m.kind == "bar"],
            rigid=[m.name for m in structure.members if m.kind == "rigid"],
            arcs=[
                (p.name, words.measured(p.speed, LENGTH, work), work.tidy(p.piece.upper))
                for p in frame.paths.values()
                if p.turn
            ],
            places=[
                (point.name, [words.measured(c, LENGTH, work) for c in point.position[:count]])
                for point in structure.points
                if len(structure.points) <= _MOST_POINTS_LISTED
            ],
        )
        actions = words.supports_and_loads(structure, work)
        for load in (*actions["point_loads"], *actions["line_loads"]):  # global x is not a member's axis
            load["key"] = {"qx": "frame-qx", "Mx": "frame-Mx"}.get(load["key"], load["key"])
        for support in (one for one in actions["supports"] if one["kind"] == "stop"):
            support |= {"kind": "other", "also": support["blocks"]}
        work.say("statement", name="", **actions)
    alike: dict[str, list[Member]] = {}
    for member in structure.members:
        twins = (m for m in structure.members if (m.section, m.material) == (member.section, member.material))
        alike.setdefault(next(twins).name, []).append(member)
    described: list[dict[str, Any]] = [_described(group, frame) for group in alike.values()]
    words.describe_members(described, work)
    work.say("structure-figure", figure=whole_structure(frame))
    relevant = dict.fromkeys(
        EFFECT[freedom] for freedom in frame.freedoms if any(p.member.kind == "beam" for p in frame.beams)
    )
    words.state_the_hypotheses(
        work, list(relevant), _data(frame), local_axes=not structure.straight, beams=bool(frame.beams)
    )


def _described(group: list[Member], frame: Frame) -> dict[str, Any]:
    """A bar takes the second moment of [section] like any member, but has no use for it unless it may buckle."""
    described, questions = (
        words.member_group(group, frame.work) | {"kind": "beam"},
        frame.work.problem.questions,
    )
    asked = (one for question in questions for query in question.queries for one in query.quantities.values())
    if all(member.name in frame.bars for member in group) and all(one.chapter != "buckling" for one in asked):
        described["data"] = [datum for datum in described["data"] if datum[0] in ("S", *MATERIAL)]
    return described


def _data(frame: Frame) -> list[sp.Expr]:
    """With the stiffnesses that count, but not the numbers among them."""
    structure, given = frame.structure, []
    for path in frame.paths.values():
        member, own = path.member, {**path.member.section.properties, **path.member.material}
        freedoms = [Freedom.U] if path.name in frame.bars else frame.freedoms
        laws = sp.Tuple(
            *(theory().stiffness[f] for f in freedoms if share_of(structure, member, f, False) != 0)
        )
        counted = [key for key, symbol in PROPERTY.items() if laws.has(symbol)]
        given += [value for key, value in own.items() if key in counted or key not in member.defaulted]
    return [*words.data_of(structure), *(value for value in given if not value.is_number)]


def usual_questions(released: Released) -> list[list[str]]:
    frame, structure = released.frame, released.frame.structure
    reactions = [
        f"{freedom.reaction}({restraint.point})"
        for restraint in frame.restraints
        for freedom in frame.freedoms
        if (*restraint.force, *restraint.couple)[freedom] != 0
    ]
    forces = [f"N({name})" for name in frame.bars if Freedom.U in frame.freedoms]
    forces += [f"{freedom.internal_force}({path.name})" for path in frame.beams for freedom in frame.freedoms]
    worst = [f"maxabs({f.internal_force})" for f in frame.freedoms if f.is_rotation and frame.beams]
    loaded = [
        f"{load.freedom.displacement}({load.point})"
        for load in structure.point_loads
        if not load.freedom.is_rotation
    ]
    return [["degree", *dict.fromkeys(reactions)], forces + worst, list(dict.fromkeys(loaded))[:3]]
