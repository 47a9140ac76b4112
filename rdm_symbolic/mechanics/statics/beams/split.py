"""From the structure of a straight beam to one Beam per loading."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.assembly import added, over
from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.rational import indeterminates
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Span, Spread, of_spans
from rdm_symbolic.mechanics.statics.deformability import share_of
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.mechanics.statics.paths import carries, law_of
from rdm_symbolic.mechanics.theory.equations import PROPERTY, WARMING, WARMING_GRADIENT, theory
from rdm_symbolic.mechanics.theory.loadings import BENDING_XY, Loading
from rdm_symbolic.model.structure import Member, Structure


def split(structure: Structure, loading: Loading, properties: Properties, limit: bool = False) -> Beam:
    """With `limit`, neglected flexibilities are kept as vanishing ones instead of zero."""
    loads = [load for load in structure.point_loads if load.freedom in loading.freedoms]
    supports = [
        s for s in structure.supports if any(held.freedom in loading.freedoms for held in s.restraints)
    ]
    spreads = [
        Spread(structure.point(load.start), structure.point(load.end), law_of(load, structure))
        for load in structure.line_loads
        if load.component in loading.line_loads
    ]
    breaks = {*(load.point for load in loads), *(support.point for support in supports)}
    breaks |= {end.name for spread in spreads for end in (spread.start, spread.end)}
    if loading is BENDING_XY:
        breaks |= {*structure.joints, *(point for member in structure.members for point in member.releases)}
    spans = _spans(structure, loading, properties, breaks, limit)
    frame = Frame(of_spans(structure, spans, supports), loading.freedoms, properties.work)
    actions = [frame.action(load) for load in sorted(loads, key=lambda load: structure.index[load.point])]
    return Beam(loading, frame, tuple(spans), tuple(actions), tuple(spreads))


def _spans(
    structure: Structure, loading: Loading, properties: Properties, breaks: set[str], limit: bool
) -> list[Span]:
    spans: list[Span] = []
    heating = {
        symbol: [load for load in structure.line_loads if load.component == symbol.name]
        for symbol in (WARMING, WARMING_GRADIENT)
    }
    for rank, member in enumerate(structure.members):
        start, end = structure.points[rank : rank + 2]
        heat = {
            symbol: added([law_of(load, structure) for load in loads if carries(structure, load, member)])
            for symbol, loads in heating.items()
        }
        flexibility, thermal = {}, {}
        for freedom in loading.freedoms:
            share, strain = share_of(structure, member, freedom, limit), theory().thermal_strain[freedom]
            is_heated = any(heat.get(symbol, ZERO) is not ZERO for symbol in indeterminates(strain))
            flexibility[freedom] = share and over(
                share, _filled(theory().stiffness[freedom], member, properties, heat)
            )
            thermal[freedom] = _filled(strain, member, properties, heat) if is_heated else ZERO
        if (
            spans
            and start.name not in breaks
            and (spans[-1].flexibility, spans[-1].thermal) == (flexibility, thermal)
        ):
            spans[-1] = replace(spans[-1], end=end, members=(*spans[-1].members, member))
        else:
            spans.append(Span(len(spans), start, end, (member,), flexibility, thermal))
    return spans


def _filled(
    formula: sp.Expr, member: Member, properties: Properties, heat: dict[sp.Expr, sp.Expr]
) -> sp.Expr:
    """A formula of the theory in the terms of one member."""
    held = indeterminates(formula)
    own = {symbol: properties.of(member, name) for name, symbol in PROPERTY.items() if symbol in held}
    return formula.xreplace(
        {symbol: value for symbol, value in (own | heat).items() if symbol in held and value != symbol}
    )
