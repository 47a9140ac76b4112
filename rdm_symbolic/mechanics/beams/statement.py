"""The opening of a solution: the statement written from the model, its figure and its hypotheses."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.units import FORCE, LENGTH, MOMENT, TEMPERATURE, Dimension
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.beam_theory.loadings import BENDING_XY, EFFECT
from rdm_symbolic.mechanics.beams.solver import BeamSolver
from rdm_symbolic.mechanics.figures.sketch import support_kind, whole_beam
from rdm_symbolic.model.read_members import MATERIAL
from rdm_symbolic.model.read_section import PROPERTIES
from rdm_symbolic.model.structure import LineLoad, Member, Support

_OUT_OF_PLANE = ("theta_x", "theta_y")
_BEYOND_ITS_KIND = dict.fromkeys(("pin", "roller", "stop"), _OUT_OF_PLANE) | {"other": ("w", *_OUT_OF_PLANE)}
_LINE_DIMENSIONS = {"mx": FORCE, "dT": TEMPERATURE, "dTdy": TEMPERATURE / LENGTH}


def state_the_problem(solver: BeamSolver) -> None:
    work, structure = solver.work, solver.structure
    problem, first, last = work.problem, structure.points[0], structure.points[-1]

    def measured(value: sp.Expr, dimension: Dimension) -> sp.Expr:
        return _measured(value, dimension, work)

    if problem.statement:
        work.say("own-statement", text=problem.statement)
    else:
        work.say(
            "statement",
            name=first.name + last.name,
            length=measured(last.x - first.x, LENGTH),
            supports=_supports(structure.supports, work),
            hinges=[name for name, stiffness in structure.joints.items() if stiffness == 0],
            elastic=[(name, measured(k, MOMENT)) for name, k in structure.joints.items() if k != 0],
            releases=[
                (m.name, sorted(m.releases)) for m in structure.members if m.releases and m.kind != "bar"
            ],
            point_loads=[
                {
                    "point": load.point,
                    "side": load.side,
                    "key": load.freedom.load,
                    "value": measured(load.value, load.freedom.force_dimension),
                }
                for load in structure.point_loads
            ],
            line_loads=[_line_load(load, work) for load in structure.line_loads],
        )
    runs = [list(run) for _, run in groupby(structure.members, lambda m: (m.kind, m.section, m.material))]
    described = [_member(run, work) for run in runs]
    if any(member["data"] or member["shape"] or member["kind"] != "beam" for member in described):
        work.say("members", members=described)
    work.say("structure-figure", figure=whole_beam(structure, work))
    loaded = [study.beam.loading for study in solver.studies.values() if study.is_loaded] or [BENDING_XY]
    relevant = dict.fromkeys(EFFECT[freedom] for loading in loaded for freedom in loading.freedoms)
    used = sp.Tuple(*_data(solver)).free_symbols - {X}
    work.say(
        "hypotheses",
        neglected=[effect for effect in relevant if effect not in structure.effects],
        shear="shear" in relevant and "shear" in structure.effects,
        positive=[
            symbol
            for symbol in sorted(problem.roles, key=problem.roles.__getitem__)
            if symbol in used and symbol.is_positive
        ],
        signed=[symbol for symbol in problem.roles if symbol in used and not symbol.is_positive],
        assumptions=problem.assumptions,
        order=[(structure.point(a).x, structure.point(b).x) for a, b in structure.assumed_order],
        numbers=problem.has_units and any(datum.is_number and datum != 0 for datum in _data(solver)),
    )


def _measured(value: sp.Expr, dimension: Dimension, work: Work) -> sp.Expr:
    return Measured(work.tidy(value), dimension.si)


def _data(solver: BeamSolver) -> list[sp.Expr]:
    structure = solver.structure
    data = [point.x for point in structure.points] + [load.value for load in structure.point_loads]
    data += [value for load in structure.line_loads for value in load.law] + list(structure.joints.values())
    data += [
        v for s in structure.supports for held in s.restraints for v in (held.imposed, held.stiffness) if v
    ]
    for study in (study for study in solver.studies.values() if study.is_loaded):
        laws = (e for span in study.beam.spans for e in (*span.flexibility.values(), *span.thermal.values()))
        data += [symbol for law in laws for symbol in solver.work.facts.unaliased(law).free_symbols]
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
        "kind": support_kind(support),
        "blocks": blocks,
        "also": [name for name in blocks if name in _BEYOND_ITS_KIND.get(support_kind(support), ())],
        "springs": [
            (
                h.freedom.displacement,
                _measured(h.stiffness, h.freedom.force_dimension / h.freedom.displacement_dimension, work),
            )
            for h in held
            if h.stiffness is not None
        ],
        "imposed": [
            (h.freedom.displacement, Measured(h.imposed, h.freedom.displacement_dimension.si or "rad"))
            for h in held
            if h.imposed != 0
        ],
    }


def _line_load(load: LineLoad, work: Work) -> dict[str, Any]:
    dimension = _LINE_DIMENSIONS.get(load.component, FORCE / LENGTH)
    return {
        "start": load.start,
        "end": load.end,
        "key": load.component,
        "law": [_measured(value, dimension, work) for value in load.law],
        "uniform": len(load.law) == 1 and not load.law[0].has(X),
    }


def _member(run: list[Member], work: Work) -> dict[str, Any]:
    member = run[0]
    own = {**member.section.properties, **member.material}
    if "nu" not in member.defaulted and own["G"] == own["E"] / (2 * (1 + own["nu"])):
        del own["G"]
    data = [
        (name, _measured(value, (MATERIAL | PROPERTIES)[name], work))
        for name, value in own.items()
        if name not in member.defaulted
        and not (value.is_Symbol and len(work.problem.structure.members) == len(run))
    ]
    sizes = {name: _measured(value, LENGTH, work) for name, value in member.section.sizes.items()}
    return {
        "name": member.start + run[-1].end,
        "kind": member.kind,
        "shape": member.section.shape,
        "sizes": sizes,
        "data": data,
    }
