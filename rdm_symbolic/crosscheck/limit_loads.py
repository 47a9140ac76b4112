"""Limit loads: the first yield from the elastic forces, and collapse as the greatest load with an admissible field."""

from collections.abc import Iterator

import numpy as np

from rdm_symbolic.crosscheck.member import SampledMember, value_at
from rdm_symbolic.crosscheck.numbers import Array, Unchecked
from rdm_symbolic.crosscheck.stiffness import Response
from rdm_symbolic.model.structure import Freedom

ERROR = 1e-4  # of a load, since the forces are bounded at stations only
_STATIONS = np.linspace(0, 1, 401)


def _limits(response: Response, is_elastic: bool) -> Iterator[tuple[SampledMember, Freedom, float]]:
    """What can yield, and under how much."""
    structure = response.assembly.structure
    main = Freedom.THETA
    if structure.is_plain_beam and structure.stressed <= {Freedom.U, Freedom.THETA_X}:
        main = max(structure.stressed)
    for member in (one for one in response.assembly.members.values() if one.member.kind != "rigid"):
        section = member.section()
        if member.member.kind == "bar" or main is Freedom.U:
            yield member, Freedom.U, section["S"] * section["sigma_e"]
        if not member.is_bar and main is not Freedom.U:
            yield (
                member,
                main,
                section[("M" if main is Freedom.THETA else "Mt") + ("_e" if is_elastic else "_L")],
            )


def first_yield(unloaded: Response, loaded: Response, is_elastic: bool) -> float:
    """The factor on what `loaded` has beyond `unloaded` at which a first section reaches its limit."""
    factors = [np.inf]
    for member, freedom, limit in _limits(loaded, is_elastic):
        fixed, whole = (
            value_at(one.forces[member.member.name][:, freedom], _STATIONS) for one in (unloaded, loaded)
        )
        rates = whole - fixed
        growing = rates != 0
        factors += list((np.sign(rates) * limit - fixed)[growing] / rates[growing])
    return float(min(factors))


def collapse(unloaded: Response, loaded: Response) -> float:
    """The same factor at collapse. The unknowns are that factor, then a state of self-stress."""
    from scipy.optimize import linprog

    assembly, typical = loaded.assembly, abs(first_yield(unloaded, loaded, False))
    if not 0 < typical < np.inf:
        raise Unchecked
    blocks = [assembly.deformations(member) for member in assembly.members.values()]
    starts = dict(zip(assembly.members, np.cumsum([1, *map(len, blocks)]), strict=False))
    equilibrium = np.vstack([np.zeros(assembly.count), *blocks, *(tie.row for tie in assembly.ties)]).T
    limits = list(_limits(loaded, False))
    force = float(
        np.median([limit / (assembly.size if freedom.is_rotation else 1) for _, freedom, limit in limits])
    )
    rows: list[Array] = []
    rooms: list[Array] = []
    for member, freedom, limit in limits:
        name = member.member.name
        stations = _STATIONS if member.loads or member.member.center else _STATIONS[[0, -1]]
        fixed, whole = (value_at(one.forces[name][:, freedom], stations) for one in (unloaded, loaded))
        unit = value_at((member.under_end_forces @ assembly.end_forces(member))[:, freedom], stations).T
        row = np.zeros((len(stations), equilibrium.shape[1]))
        row[:, 0], row[:, starts[name] : starts[name] + unit.shape[1]] = (
            (whole - fixed) * typical,
            unit * force,
        )
        rows += [row / limit, -row / limit]
        rooms += [1 - fixed / limit, 1 + fixed / limit]
    aim = -np.eye(1, equilibrium.shape[1])[0]
    found = linprog(
        aim, np.vstack(rows), np.concatenate(rooms), equilibrium, np.zeros(assembly.count), (None, None)
    )
    if not found.success:
        raise Unchecked
    return float(found.x[0] * typical)
