"""Reactions, internal forces, displacements, their extrema and their influence lines."""

import re

from rdm_symbolic.algebra.units import LENGTH, NUMBER
from rdm_symbolic.errors import InputError, unknown
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.arguments import Arguments
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.structure import Freedom, Structure
from rdm_symbolic.model.tables.points import pair_named, point_and_side, point_named

_REACTIONS = {freedom.reaction: freedom for freedom in Freedom}
_FORCES = {freedom.internal_force: freedom for freedom in Freedom}
_DISPLACEMENTS = {freedom.displacement: freedom for freedom in Freedom} | {"theta_z": Freedom.THETA}
_EXTREMA = ("max", "min", "maxabs", "argmax", "argmin", "argmaxabs")


def names(problem: Problem) -> tuple[str, ...]:
    if problem.subject is not None:
        return ()
    return "degree", *_REACTIONS, *_FORCES, *_DISPLACEMENTS, *_EXTREMA, "deviation", "influence"


def read(name: str, arguments: Arguments) -> q.Quantity:
    structure = arguments.problem.structure
    if name in _FORCES or name in _DISPLACEMENTS:
        return q.Field((_FORCES | _DISPLACEMENTS)[name], name in _FORCES, _where(name, arguments))
    if name in _REACTIONS:
        point = point_named(arguments.words(1, f"{name}(A)")[0], structure.points)
        if structure.support(point) is None:
            held = ", ".join(support.point for support in structure.supports)
            raise InputError(f"there is no support at {point}", f"ask for a reaction at a support: {held}")
        return q.Reaction(point, _REACTIONS[name])
    if name in _EXTREMA:
        (of,) = arguments.quantities(f"{name}(Mz)")
        if not of.is_function:
            raise InputError(f"{name} needs a quantity that varies", f"write {name}(Mz) or {name}(v(AB))")
        stretch, on_an_arc = getattr(of, "where", None), False
        if name.startswith("arg") and not structure.straight:
            if not isinstance(stretch, q.Stretch):
                raise InputError(
                    "a place is measured along one member", f"write {name}(Mz({structure.members[0].name}))"
                )
            on_an_arc = structure.member(stretch.start + stretch.end).center is not None
        return q.Extremum(name.removeprefix("arg"), of, name.startswith("arg"), on_an_arc)
    if name == "influence":
        (of,) = arguments.quantities("influence(Ry(A))")
        if not isinstance(of, q.Reaction | q.Field) or of.is_function:
            raise InputError(
                "an influence line is that of one value", "write influence(Ry(A)) or influence(Mz(B))"
            )
        return q.Influence(of)
    if name == "deviation":
        places = [point_and_side(word, structure.points) for word in arguments.words(2, "deviation(B, A)")]
        return q.Deviation(*(q.Place(point, side=side) for point, side in places))
    arguments.words(0, name)
    return q.Degree()


def _where(name: str, arguments: Arguments) -> q.Stretch | q.Place | None:
    structure, nodes = arguments.problem.structure, list(arguments.nodes)
    if nodes in ([], ["x"]):
        return None
    if len(nodes) == 2 and not structure.straight and set(arguments.keywords) & {"s", "theta"}:
        member = structure.member(_member_named(str(nodes[0]), name, structure))
        key, dimension = ("s", LENGTH) if member.center is None else ("theta", NUMBER)
        if key not in arguments.keywords:
            raise InputError(
                f"the running coordinate of {member.name} is {key}", f"write {name}({member.name}, {key}=…)"
            )
        return q.Place(abscissa=arguments.datum(arguments.keywords[key], dimension), member=member.name)
    if len(nodes) == 1 and "x" in arguments.keywords:
        if not structure.straight:
            raise InputError("x is the abscissa of a straight beam only", f"write {name}(AB, s=…)")
        return q.Place(abscissa=arguments.datum(arguments.keywords["x"], LENGTH))
    words = arguments.words(
        min(len(nodes), 2), f"{name}(B), {name}(B-), {name}(AB), {name}(AB, B) or {name}(x=L/2)"
    )
    if len(words) == 1 and re.fullmatch(r"[A-Za-z]\d*[-+]?", words[0]):
        point, side = point_and_side(words[0], structure.points)
        return q.Place(point, side=side)
    start, end = pair_named(words[0], structure.points)
    if not structure.straight:
        member = structure.member(_member_named(words[0], name, structure))
        start, end = member.start, member.end
    if structure.straight and structure.index[start] > structure.index[end]:
        raise InputError("the members of a straight beam run along x", f"write {end}{start}")
    if len(words) == 1:
        return q.Stretch(start, end)
    if point_named(words[1], structure.points) not in (start, end):
        raise InputError(f"{words[1]} is no end of {words[0]}", f"use {start} or {end}")
    return q.Place(
        words[1], side=1 if words[1] == start else -1, member=None if structure.straight else start + end
    )


def _member_named(word: str, quantity: str, structure: Structure) -> str:
    """The force in a bar is the same from either end; anything else depends on the member's direction."""
    start, end = pair_named(word, structure.points)
    names = [member.name for member in structure.members]
    if start + end in names:
        return start + end
    if end + start not in names:
        raise unknown("member", word, names)
    if quantity != "N" or structure.member(end + start).kind != "bar":
        raise InputError(f"the member runs from {end} to {start}", f"write {end}{start}")
    return end + start
