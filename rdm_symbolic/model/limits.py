"""The sizes beyond which a problem is refused before any work is done."""

from collections.abc import Collection

from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.model.structure import IN_PLANE, Freedom, Structure

MOST_POINTS = 400
MOST_MEMBERS = 800
MOST_SYMBOLS = 100
HIGHEST_DEGREE = 200


def check_points(count: int) -> None:
    if count > MOST_POINTS:
        raise beyond_limit("more-points", "points", most_points=MOST_POINTS)


def check_members(count: int) -> None:
    if count > MOST_MEMBERS:
        raise beyond_limit("more-members", "members", most_members=MOST_MEMBERS)


def check_symbols(names: Collection[str]) -> None:
    if len(names) > MOST_SYMBOLS:
        raise beyond_limit("more-symbols", most_symbols=MOST_SYMBOLS)


def check_degree(structure: Structure) -> None:
    if (degree := least_degree(structure)) > HIGHEST_DEGREE:
        raise beyond_limit("degree-indeterminacy-more-above", degree=degree, highest_degree=HIGHEST_DEGREE)


def least_degree(structure: Structure) -> int:
    """Unknowns less equations. A free motion would make the degree higher."""
    freedoms = IN_PLANE if structure.is_plane and structure.stressed <= set(IN_PLANE) else tuple(Freedom)
    beams = [member for member in structure.members if member.kind != "bar"]
    hinged = {name for name, stiffness in structure.joints.items() if stiffness == 0}
    frees = [(end, end in hinged or end in beam.releases) for beam in beams for end in (beam.start, beam.end)]
    unknowns = (
        len(structure.members) + (len(freedoms) - 1) * len(beams) - sum(is_free for _, is_free in frees)
    )
    equations = 0
    restraints = {support.point: support for support in structure.supports}
    for point in structure.points:
        ends = [is_free for end, is_free in frees if end == point.name]
        own = [f for f in freedoms if not f.is_rotation or (not all(ends) if f is Freedom.THETA else ends)]
        equations += len(own)
        if support := restraints.get(point.name):
            unknowns += bool(support.normal) + sum(held.freedom in own for held in support.restraints)
    return unknowns - equations
