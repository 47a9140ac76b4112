"""Where on a straight beam a quantity is asked for."""

import sympy as sp

from rdm_symbolic.algebra.cases import Case, by_cases
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.watching import sign_for
from rdm_symbolic.derivation.labels import Piece
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Span
from rdm_symbolic.model.quantities import Field, Place, Stretch
from rdm_symbolic.model.structure import Point, Structure


def covered(beam: Beam, structure: Structure, stretch: Stretch | None) -> list[tuple[Span, Piece, str, str]]:
    """The spans that a stretch overlaps, each with the part concerned and the points at its ends."""
    index, points = structure.index, structure.points
    low, high = (index[stretch.start], index[stretch.end]) if stretch else (0, len(points) - 1)
    found = []
    for span in beam.spans:
        start, end = points[max(low, index[span.start.name])], points[min(high, index[span.end.name])]
        if index[start.name] < index[end.name]:
            found.append((span, Piece(start.x, end.x), start.name, end.name))
    return found


def on_the_beam(abscissa: sp.Expr, structure: Structure, work: Work) -> list[sp.Expr]:
    """What must be assumed, beyond what is known, for the abscissa to lie on the beam."""
    first, last = structure.points[0].x, structure.points[-1].x
    gaps = (abscissa - first, last - abscissa)
    if any(-1 in (work.facts.sign(gap), sign_for(work.problem.values, gap, work.facts)) for gap in gaps):
        raise bad_input("lies-outside-beam", abscissa=abscissa, first=first, last=last)
    return [gap for gap in gaps if work.facts.sign(gap) is None]


def locate(place: Place, structure: Structure, work: Work) -> list[Case[tuple[int, Point | None]]]:
    """The rank of the member that holds the place, and the point that it is, if any."""
    if place.point is not None:
        return [Case((), (structure.index[place.point], structure.point(place.point)))]

    def find(facts: Facts) -> tuple[int, Point | None]:
        signs = [facts.sign(place.abscissa - point.x) for point in structure.points]
        if 0 in signs:
            return signs.index(0), structure.points[signs.index(0)]
        beyond = (n for n, point in enumerate(structure.points) if facts.decide(place.abscissa - point.x) < 0)
        return next(beyond) - 1, None

    return by_cases(find, work.facts, work.problem.values)


def sides(
    beam: Beam, structure: Structure, field: Field, rank: int, point: Point | None
) -> list[tuple[Span, str]]:
    """The spans from which to take the value, each with its mark: two where the quantity may jump."""
    assert isinstance(field.where, Place)
    side = field.where.side
    if point is None or point not in beam.nodes:
        return [(next(span for span in beam.spans if rank < structure.index[span.end.name]), "")]
    if side and point == beam.nodes[0 if side < 0 else -1]:
        raise bad_input("side-outside-beam", point=point.name, field=field.name)
    if side:
        return [(beam.span_at(point.name, side), "-" if side < 0 else "+")]
    if field.is_force:
        may_jump = bool(beam.acting(point.name, field.freedom))
    else:
        may_jump = field.freedom is beam.loading.rotation and any(
            joint.point == point.name for joint in beam.joints
        )
    if may_jump and point not in (beam.nodes[0], beam.nodes[-1]):
        return [(beam.span_at(point.name, -1), "-"), (beam.span_at(point.name, 1), "+")]
    return [(beam.span_at(point.name, -1), "")]
