"""The opening of a solution: the statement written from the model, its figure and its hypotheses."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.assembly import minus
from rdm_symbolic.algebra.units import FORCE, LENGTH, MOMENT, TEMPERATURE, Dimension
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.elasticity.beams.solver import BeamSolver
from rdm_symbolic.mechanics.figures.sketch import support_kind, whole_beam
from rdm_symbolic.mechanics.theory.loadings import BENDING_XY, EFFECT
from rdm_symbolic.model.structure import LineLoad, Member, Structure, Support
from rdm_symbolic.model.tables.data import RESERVED
from rdm_symbolic.model.tables.members import MATERIAL
from rdm_symbolic.model.tables.section import PROPERTIES

_OUT_OF_PLANE = ("theta_x", "theta_y")
_BEYOND_ITS_KIND = dict.fromkeys(("pin", "roller", "stop"), _OUT_OF_PLANE) | {"other": ("w", *_OUT_OF_PLANE)}
_LINE_DIMENSIONS = {"mx": FORCE, "dT": TEMPERATURE, "dTdy": TEMPERATURE / LENGTH}


def state_the_problem(solver: BeamSolver) -> None:
    work, structure = solver.work, solver.structure
    problem, first, last = work.problem, structure.points[0], structure.points[-1]
    if problem.statement:
        work.say("own-statement", text=problem.statement)
    else:
        length = measured(minus(last.x, first.x), LENGTH, work)
        work.say(
            "statement", name=first.name + last.name, length=length, **supports_and_loads(structure, work)
        )
    runs = [list(run) for _, run in groupby(structure.members, lambda m: (m.kind, m.section, m.material))]
    describe_members([member_group(run, work) for run in runs], work, with_kinds=True)
    work.say("structure-figure", figure=work.sketched(partial(whole_beam, structure)))
    beams = [study.beam for study in solver.studies.values() if study.is_loaded]
    relevant = dict.fromkeys(
        EFFECT[f] for loading in [beam.loading for beam in beams] or [BENDING_XY] for f in loading.freedoms
    )
    laws = (
        law
        for beam in beams
        for span in beam.spans
        for law in (*span.flexibility.values(), *span.thermal.values())
    )
    symbols = [symbol for law in laws for symbol in work.facts.unaliased(law).free_symbols]
    if "buckling" in _chapters(
        work
    ):  # the rigidity counts even with no transverse load, and the area does not
        members = structure.members
        symbols = [s for s in symbols if all(s != member.section.properties.get("S") for member in members)]
        symbols += [v for m in members for v in (m.material["E"], m.section.properties.get("I")) if v]
    state_the_hypotheses(work, list(relevant), [*data_of(structure), *symbols])


def describe_members(described: list[dict[str, Any]], work: Work, with_kinds: bool = False) -> None:
    """What all the groups share is said once."""
    shared = [
        d for d in described[0]["data"] if len(described) > 1 and all(d in g["data"] for g in described)
    ]
    for group in described:
        group["data"] = [datum for datum in group["data"] if datum not in shared]
    if any(
        group["data"] or group["shape"] or (with_kinds and group["kind"] != "beam") for group in described
    ):
        work.say("members", members=described)
    if shared:
        work.say("members", members=[described[0] | {"shape": None, "kind": "beam", "data": shared}])


def _chapters(work: Work) -> set[str]:
    queries = (query for question in work.problem.questions for query in question.queries)
    return {one.chapter for query in queries for one in query.quantities.values()}


def supports_and_loads(structure: Structure, work: Work) -> dict[str, Any]:
    return {
        "supports": _supports(structure.supports, work),
        "hinges": [name for name, stiffness in structure.joints.items() if stiffness == 0],
        "elastic": [(name, measured(k, MOMENT, work)) for name, k in structure.joints.items() if k != 0],
        "releases": [
            (m.name, sorted(m.releases)) for m in structure.members if m.releases and m.kind != "bar"
        ],
        "point_loads": [
            {
                "point": load.point,
                "side": load.side,
                "key": load.freedom.load,
                "value": measured(load.value, load.freedom.force_dimension, work),
            }
            for load in structure.point_loads
        ],
        "line_loads": [_line_load(load, work) for load in structure.line_loads],
    }


def state_the_hypotheses(
    work: Work, relevant: list[str], data: list[sp.Expr], local_axes: bool = False, beams: bool = True
) -> None:
    """`relevant` are the effects that the loads bring into play."""
    problem, structure = work.problem, work.problem.structure
    held = set().union(*(datum.free_symbols for datum in set(data)))
    used = [symbol for symbol in sorted(problem.roles, key=problem.roles.__getitem__) if symbol in held]
    work.say(
        "hypotheses",
        neglected=[effect for effect in relevant if effect not in structure.effects],
        shear="shear" in relevant and "shear" in structure.effects,
        positive=[symbol for symbol in used if symbol.is_positive],
        signed=[symbol for symbol in used if not symbol.is_positive],
        assumptions=problem.assumptions,
        order=[(structure.point(a).x, structure.point(b).x) for a, b in structure.assumed_order],
        numbers=problem.has_units and any(datum.is_number and datum != 0 for datum in data),
        local_axes=local_axes,
        beams=beams,
        bars=any(member.kind == "bar" for member in structure.members),
        plastic="plasticity" in _chapters(work),
    )


def measured(value: sp.Expr, dimension: Dimension, work: Work) -> sp.Expr:
    return Measured(work.tidy(value), dimension.si)


def data_of(structure: Structure) -> list[sp.Expr]:
    data = [c for point in structure.points for c in point.position] + [
        load.value for load in structure.point_loads
    ]
    data += [value for load in structure.line_loads for value in load.law] + list(structure.joints.values())
    data += [
        v for s in structure.supports for held in s.restraints for v in (held.imposed, held.stiffness) if v
    ]
    data += [motion for support in structure.supports for motion in support.seat if motion]
    return data + [size for member in structure.members for size in member.section.sizes.values()]


def _supports(supports: Sequence[Support], work: Work) -> list[dict[str, Any]]:
    """Like supports are named together."""
    described: list[dict[str, Any]] = []
    for one in (_support(support, work) for support in supports):
        twin = next((other for other in described if {**other, "points": one["points"]} == one), None)
        if twin and not one["springs"] and not one["imposed"]:
            twin["points"] += one["points"]
        else:
            described.append(one)
    return described


def _support(support: Support, work: Work) -> dict[str, Any]:
    held = support.restraints
    blocks = [h.freedom.displacement for h in held if h.stiffness is None]
    return {
        "points": [support.point],
        "kind": "roller" if support.normal else support_kind(support),
        "blocks": blocks or support.normal,
        "normal": support.normal and [work.tidy(c) for c in support.normal[: 2 + bool(support.normal[2])]],
        "also": [name for name in blocks if name in _BEYOND_ITS_KIND.get(support_kind(support), ())],
        "springs": [
            (
                h.freedom.displacement,
                measured(h.stiffness, h.freedom.force_dimension / h.freedom.displacement_dimension, work),
            )
            for h in held
            if h.stiffness is not None
        ],
        "imposed": [
            (freedom.displacement, Measured(motion, freedom.displacement_dimension.si or "rad"))
            for freedom, motion in support.motions
        ],
    }


def _line_load(load: LineLoad, work: Work) -> dict[str, Any]:
    dimension = _LINE_DIMENSIONS.get(load.component, FORCE / LENGTH)
    return {
        "start": load.start,
        "end": load.end,
        "key": load.component,
        "projected": load.projected,
        "law": [measured(value, dimension, work) for value in load.law],
        "uniform": len(load.law) == 1
        and not any(symbol.name in RESERVED for symbol in load.law[0].free_symbols),
    }


def member_group(run: list[Member], work: Work) -> dict[str, Any]:
    member = run[0]
    own = {**member.section.properties, **member.material}
    if "nu" not in member.defaulted and own["G"] == own["E"] / (2 * (1 + own["nu"])):
        del own["G"]
    data = [
        (name, measured(value, (MATERIAL | PROPERTIES)[name], work))
        for name, value in own.items()
        if name not in member.defaulted
        and not (value.is_Symbol and len(work.problem.structure.members) == len(run))
    ]
    sizes = {name: Measured(work.tidy(value), "mm") for name, value in member.section.sizes.items()}
    return {
        "names": [member.start + run[-1].end]
        if work.problem.structure.is_plain_beam
        else [m.name for m in run],
        "kind": member.kind,
        "shape": member.section.shape,
        "profile": member.section.profile,
        "sizes": {} if member.section.profile else sizes,
        "data": data,
    }
