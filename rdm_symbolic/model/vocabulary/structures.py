"""Reactions, internal forces, displacements, their extrema and their influence lines."""

import re

from rdm_symbolic.algebra.parsing.parser import POINT_NAME
from rdm_symbolic.algebra.units import LENGTH, NUMBER
from rdm_symbolic.errors import bad_input, unknown
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.arguments import Arguments
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.structure import Freedom, Structure
from rdm_symbolic.model.tables.points import pair_named, point_and_side, point_named
from rdm_symbolic.phrases import Phrase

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
            raise bad_input("no-support", point=point, held=held)
        return q.Reaction(point, _REACTIONS[name])
    if name in _EXTREMA:
        (of,) = arguments.quantities(f"{name}(Mz)")
        if not of.is_function:
            raise bad_input("needs-quantity-varies", name=name)
        stretch, on_an_arc = getattr(of, "where", None), False
        if name.startswith("arg") and not structure.straight:
            if not isinstance(stretch, q.Stretch):
                raise bad_input("place-measured-along-one", name=name, other_name=structure.members[0].name)
            on_an_arc = structure.member(stretch.start + stretch.end).center is not None
        return q.Extremum(name.removeprefix("arg"), of, name.startswith("arg"), on_an_arc)
    if name == "influence":
        (of,) = arguments.quantities("influence(Ry(A))")
        if not isinstance(of, q.Reaction | q.Field) or of.is_function:
            raise bad_input("influence-line-one-value")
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
            raise bad_input("running-coordinate", member=member.name, key=key, name=name)
        return q.Place(abscissa=arguments.datum(arguments.keywords[key], dimension), member=member.name)
    if len(nodes) == 1 and "x" in arguments.keywords:
        if not structure.straight:
            raise bad_input("abscissa-straight-beam-only", name=name)
        return q.Place(abscissa=arguments.datum(arguments.keywords["x"], LENGTH))
    words = arguments.words(min(len(nodes), 2), Phrase("usage.field", name=name))
    if len(words) == 1 and re.fullmatch(rf"{POINT_NAME}[-+]?", words[0]):
        point, side = point_and_side(words[0], structure.points)
        return q.Place(point, side=side)
    start, end = pair_named(words[0], structure.points)
    if not structure.straight:
        member = structure.member(_member_named(words[0], name, structure))
        start, end = member.start, member.end
    if structure.straight and structure.index[start] > structure.index[end]:
        raise bad_input("members-straight-beam-run", end=end, start=start)
    if len(words) == 1:
        return q.Stretch(start, end)
    if point_named(words[1], structure.points) not in (start, end):
        raise bad_input("no-end", words=words[1], other_words=words[0], start=start, end=end)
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
        raise bad_input("member-runs", end=end, start=start)
    return end + start
