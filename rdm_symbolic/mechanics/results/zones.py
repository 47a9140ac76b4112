"""The stretches of a structure on which the section and the formulas of the internal forces stay the same."""

from collections.abc import Iterator, Mapping
from itertools import groupby

from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.derivation.labels import Piece
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.results.extrema import Curve
from rdm_symbolic.model.structure import Freedom, Member, Structure


@frozen
class Zone:
    """A stretch of a member with one section and one formula for each internal force.

    `forces` leaves out those that vanish.
    """

    member: Member
    piece: Piece
    start: str
    end: str
    forces: dict[Freedom, Line]


def zones(structure: Structure, curves: Mapping[Freedom, list[Curve]]) -> Iterator[Zone]:
    """From the curves of each component over the whole structure. Off a straight beam, each member is a zone."""

    def covering(member: Member) -> list[Curve]:
        if not structure.straight:
            return [
                next(c for c in found if (c.start, c.end) == (member.start, member.end))
                for found in curves.values()
            ]
        rank = structure.index[member.start]
        return [next(c for c in found if rank < structure.index[c.end]) for found in curves.values()]

    for _, group in groupby(structure.members, lambda m: (m.kind, m.section, m.material, covering(m))):
        members = list(group)
        start, end, own = members[0].start, members[-1].end, covering(members[0])
        piece = (
            Piece(structure.point(start).x, structure.point(end).x)
            if structure.straight or not own
            else own[0].piece
        )
        forces = {
            f: curve.line for f, curve in zip(curves, own, strict=True) if not is_zero(curve.line.value)
        }
        yield Zone(members[0], piece, start, end, forces)
