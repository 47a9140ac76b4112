"""Reactions, internal forces, displacements, their extrema and the energy, read from a response."""

from collections.abc import Iterator

import numpy as np
from numpy.polynomial import Legendre

from rdm_symbolic.crosscheck.member import EFFECTS, TO_SERIES, SampledMember, value_at
from rdm_symbolic.crosscheck.numbers import Array, Estimate, Unchecked
from rdm_symbolic.crosscheck.stiffness import Response
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.structure import Freedom


def _error(response: Response, freedom: Freedom, is_force: bool) -> float:
    size = response.assembly.size if freedom.is_rotation else 1
    return response.force_error * size if is_force else response.displacement_error / size


def _samples(response: Response, member: SampledMember, field: q.Field) -> Array:
    samples = (response.forces if field.is_force else response.displacements)[member.member.name][
        :, field.freedom
    ]
    if np.isnan(samples).any():
        raise Unchecked
    return samples


def covered(response: Response, where: q.Stretch | q.Place | None) -> list[SampledMember]:
    assembly = response.assembly
    members, index = list(assembly.members.values()), assembly.structure.index
    if not isinstance(where, q.Stretch):
        return members
    if assembly.structure.straight:
        return members[index[where.start] : index[where.end]]
    return [assembly.members[where.start + where.end]]


def located(
    response: Response, where: q.Stretch | q.Place | None, along: float | None
) -> tuple[SampledMember, float]:
    """A member, and a share of its length. `along` is where a function is taken."""
    assembly, members = response.assembly, covered(response, where)
    if isinstance(where, q.Place):
        members = [assembly.members[where.member]] if where.member else members
        if where.point:
            ends = [
                (one, share)
                for one in members
                for share in (0, 1)
                if where.point == (one.member.start, one.member.end)[share]
            ]
            fitting = [end for end in ends if where.side in (0, 1 - 2 * end[1])]
            return min(fitting, key=lambda end: end[0].is_bar)
        along = assembly.numbers(where.abscissa)
    if along is None:
        return members[0], 0.5
    member = min(members, key=lambda one: max(one.first - along, along - one.last))
    return member, member.share_at(along)


def field_value(response: Response, field: q.Field, along: float | None = None) -> Estimate:
    member, share = located(response, field.where, along)
    return Estimate(
        value_at(_samples(response, member, field), share), _error(response, field.freedom, field.is_force)
    )


def reaction(response: Response, wanted: q.Reaction) -> Estimate:
    """What balances the point, under its loads and the ends of its members."""
    assembly, total = response.assembly, 0.0
    for member in assembly.meeting(wanted.point):
        local = (
            response.forces[member.member.name][:, 3:]
            if wanted.freedom.is_rotation
            else response.forces[member.member.name][:, :3]
        )
        share = int(wanted.point == member.member.end)
        total += (2 * share - 1) * value_at(
            np.einsum("nc,nc->n", local, member.axes[:, :, wanted.freedom % 3]), share
        )
    for load in assembly.structure.point_loads:
        total -= (
            assembly.numbers(load.value)
            if (load.point, load.freedom) == (wanted.point, wanted.freedom)
            else 0
        )
    return Estimate(total, _error(response, wanted.freedom, True))


def _candidates(member: SampledMember, samples: Array) -> Iterator[tuple[float, float]]:
    series = TO_SERIES @ samples
    function = Legendre(series).trim(1e-11 * np.abs(series).max())
    roots: Array = function.deriv().roots()
    inside = [root.real for root in roots if abs(root.imag) < 1e-4 and abs(root.real) < 1]
    for place in (-1, *inside, 1):
        yield float(function(place)), member.first + (place + 1) / 2 * (member.last - member.first)


def extreme(
    wanted: q.Extremum, candidates: list[tuple[float, float]], error: float, claimed: float
) -> Estimate:
    """Of some values, each with its place. Rounding cannot settle a tie, so the place nearest to the claim is taken."""

    def height(value: float) -> float:
        return abs(value) if wanted.sense == "maxabs" else -value if wanted.sense == "min" else value

    best = max(height(value) for value, _ in candidates)
    if not wanted.place:
        return Estimate(-best if wanted.sense == "min" else best, error)
    places = [place for value, place in candidates if height(value) >= best - error - 1e-7 * abs(best)]
    span = float(np.ptp([place for _, place in candidates]))
    return Estimate(min(places, key=lambda place: abs(place - claimed)), 1e-4 * span)


def field_extreme(response: Response, wanted: q.Extremum, field: q.Field, claimed: float) -> Estimate:
    members = covered(response, field.where)
    candidates = [one for member in members for one in _candidates(member, _samples(response, member, field))]
    return extreme(wanted, candidates, _error(response, field.freedom, field.is_force), claimed)


def deviation(response: Response, wanted: q.Deviation) -> Estimate:
    assembly, (target, origin) = response.assembly, (wanted.point.point or "", wanted.tangent.point or "")
    arm = assembly.numbers(assembly.structure.point(target).x - assembly.structure.point(origin).x)
    heights = [field_value(response, q.Field(Freedom.V, False, q.Place(point))) for point in (target, origin)]
    member, share = located(response, q.Place(origin, side=wanted.tangent.side or int(np.sign(arm))), None)
    line = Legendre(TO_SERIES @ response.displacements[member.member.name][:, Freedom.V])
    slope = line.deriv()(2 * share - 1) * 2 / member.length
    return Estimate(heights[0].value - heights[1].value - slope * arm, 100 * heights[0].error)


def energy(response: Response, effect: str | None) -> Estimate:
    shares = {"springs": response.spring_energy, **dict.fromkeys(EFFECTS, 0.0)}
    for name, member in response.assembly.members.items():
        for freedom in (one for one in response.assembly.freedoms if member.order(one) == 0):
            force = response.forces[name][:, freedom]
            shares[EFFECTS[freedom]] += (
                member.integral(force**2 * member.flexibility(freedom)) / 2 if force.any() else 0
            )
    total = sum(shares.values())
    error = 1e-8 * total + 1e9 * response.force_error * response.displacement_error
    return Estimate(shares[effect] if effect else total, error)
