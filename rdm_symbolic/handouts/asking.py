"""What a question asks for, in the names of its solution, when its file gives no text."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.notation import COURSE
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.vocabulary.buckling import Buckling, Characteristic, Critical
from rdm_symbolic.model.vocabulary.continuum import Local
from rdm_symbolic.model.vocabulary.energy import Energy, Flexibility
from rdm_symbolic.model.vocabulary.sections import PointStress


@frozen
class Wanted:
    """Names that are asked for alike. `kind` tells those that need words; `on` names stretches."""

    names: tuple[sp.Expr, ...]
    kind: str = ""
    on: tuple[str, ...] = ()
    normal: tuple[sp.Expr, ...] = ()
    sense: str = ""
    of: str = ""
    topic: str = ""
    about: tuple[sp.Expr, ...] = ()
    rank: int = 1
    across: bool = False
    trial: sp.Expr | None = None
    points: tuple[str, ...] = ()
    place: tuple[tuple[str, sp.Expr], ...] = ()


def wanted(problem: Problem, results: Sequence[tuple[q.Query, Answer]]) -> list[Wanted]:
    """A function once for all its stretches, then neighbours that differ by their names alone."""
    stretches: dict[Wanted, tuple[str, ...]] = {}
    for query, answer in results:
        one = _one(query, answer)
        stretches[one] = (*stretches.get(one, ()), *filter(None, [asked_on(problem, query, answer)]))
    found: list[Wanted] = []
    for one in (replace(one, on=on) for one, on in stretches.items()):
        if found and not one.kind and replace(found[-1], names=one.names) == one:
            one = replace(one, names=(*found.pop().names, *one.names))
        found.append(one)
    # A topic is named once.
    return [
        replace(one, topic="")
        if not one.kind and any(one.topic == other.topic for other in found[:rank])
        else one
        for rank, one in enumerate(found)
    ]


def asked_on(problem: Problem, query: q.Query, answer: Answer) -> str:
    """The stretch, unless there is no other or the name tells it, as N_AB does."""
    if not answer.pieces and answer.lines[0].name.is_Symbol and not isinstance(query.single, q.Extremum):
        return ""
    quantity = query.single.of if isinstance(query.single, q.Extremum) else query.single
    where = getattr(quantity, "where", None)
    return (
        where.start + where.end if isinstance(where, q.Stretch) and len(problem.structure.members) > 1 else ""
    )


def normal_of(query: q.Query) -> tuple[sp.Expr, ...]:
    return next(
        (one.normal for one in query.quantities.values() if isinstance(one, Local) and one.normal), ()
    )


def _one(query: q.Query, answer: Answer) -> Wanted:
    name = answer.lines[0].name
    if isinstance(name, Of) and name.at == X:
        name = Of(
            COURSE.spelled(name.label.but(part="", order="")), name.piece.coordinate if name.piece else X
        )
    match query.single:
        case q.Extremum(sense, of, True):
            return Wanted((name,), "place", sense=sense, of=of.name if isinstance(of, q.Field) else "")
        case q.Degree():
            return Wanted((name,), "degree")
        case q.Influence(of):
            return Wanted((name,), "influence", about=(_named(of),))
        case q.Deviation(point, tangent):
            return Wanted((name,), "deviation", points=(point.point or "", tangent.point or ""))
        case PointStress(_, y, z):
            name = Named(name.function) if isinstance(name, Of) and not name.point else name
            return Wanted(
                (name,), place=tuple((axis, at) for axis, at in (("y", y), ("z", z)) if at is not None)
            )
        case Characteristic(load, plane):
            return Wanted((name,), "characteristic", about=(load,), across=plane == "xz")
        case Buckling(_, plane, rank) as buckling:
            trial = buckling.trial if isinstance(buckling, Critical) else None
            return Wanted((name,), topic=buckling.topic, rank=rank, across=plane == "xz", trial=trial)
        case Local("compatible"):
            return Wanted((name,), "compatible")
        case Energy(effect) if effect:
            return Wanted((name,), "energy", of=effect)
        case Flexibility(fields) as matrix:
            return Wanted((name,), "matrix", topic=matrix.topic, about=tuple(map(_named, fields)))
    topic = query.single.topic if query.single and not normal_of(query) else ""
    is_evident = topic.removeprefix("extreme-") in ("forces", "displacements")
    return Wanted((name,), normal=normal_of(query), topic="" if is_evident else topic)


def _named(quantity: q.Reaction | q.Field) -> sp.Expr:
    if isinstance(quantity, q.Reaction):
        return Of(quantity.freedom.reaction, point=quantity.point)
    place = quantity.where
    assert isinstance(place, q.Place)
    if place.point:
        return Of(quantity.name, point=place.point + ("", "+", "-")[place.side])
    return Of(quantity.name, place.abscissa)
