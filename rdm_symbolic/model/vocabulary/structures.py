"""Reactions, internal forces, displacements, their extrema and their influence lines."""

import re

from rdm_symbolic.algebra.units import LENGTH
from rdm_symbolic.errors import InputError
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.arguments import Arguments
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.read_points import pair_named, point_and_side, point_named
from rdm_symbolic.model.structure import Freedom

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
        return q.Extremum(name.removeprefix("arg"), of, name.startswith("arg"))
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
    if len(nodes) == 1 and "x" in arguments.keywords:
        return q.Place(abscissa=arguments.datum(arguments.keywords["x"], LENGTH))
    words = arguments.words(
        min(len(nodes), 2), f"{name}(B), {name}(B-), {name}(AB), {name}(AB, B) or {name}(x=L/2)"
    )
    if len(words) == 1 and re.fullmatch(r"[A-Za-z]\d*[-+]?", words[0]):
        point, side = point_and_side(words[0], structure.points)
        return q.Place(point, side=side)
    start, end = pair_named(words[0], structure.points)
    if structure.straight and structure.index[start] > structure.index[end]:
        raise InputError("the members of a straight beam run along x", f"write {end}{start}")
    if len(words) == 1:
        return q.Stretch(start, end)
    if point_named(words[1], structure.points) not in (start, end):
        raise InputError(f"{words[1]} is no end of {words[0]}", f"use {start} or {end}")
    return q.Place(words[1], side=1 if words[1] == start else -1)
