"""From the structure of a straight beam to one Beam per loading."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.assembly import added, over
from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.rational import cancel, indeterminates
from rdm_symbolic.errors import InputError
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.beams.beam import VANISHING, Action, Beam, Hold, Joint, Span, Spread
from rdm_symbolic.mechanics.statics.names import reaction_symbol
from rdm_symbolic.mechanics.theory.equations import PROPERTY, WARMING, WARMING_GRADIENT, theory
from rdm_symbolic.mechanics.theory.loadings import BENDING_XY, EFFECT, Loading
from rdm_symbolic.model.structure import Freedom, LineLoad, Member, Point, Structure


def law_of(load: LineLoad, structure: Structure) -> sp.Expr:
    if len(load.law) == 1:
        return load.law[0]
    start, end = structure.point(load.start).x, structure.point(load.end).x
    return cancel(load.law[0] + (load.law[1] - load.law[0]) * (X - start) / (end - start))


def split(structure: Structure, loading: Loading, properties: Properties, limit: bool = False) -> Beam:
    """With `limit`, neglected flexibilities are kept as vanishing ones instead of zero."""
    hinges = _Hinges(structure, loading)
    actions = [
        Action(
            structure.point(load.point),
            load.freedom,
            load.value,
            hinges.side(load.point, load.freedom, load.side, load.place),
        )
        for load in structure.point_loads
        if load.freedom in loading.freedoms
    ]
    holds = [
        Hold(
            structure.point(support.point),
            held.freedom,
            reaction_symbol(properties.work, support.point, held.freedom),
            hinges.side(support.point, held.freedom, 0, f"supports.{support.point}"),
            held.stiffness,
            held.imposed,
        )
        for support in structure.supports
        for held in support.restraints
        if held.freedom in loading.freedoms
        and not (held.freedom is Freedom.THETA and support.point in hinges.loose)
    ]
    spreads = [
        Spread(structure.point(load.start), structure.point(load.end), law_of(load, structure))
        for load in structure.line_loads
        if load.component in loading.line_loads
    ]
    breaks = {item.point for item in (*actions, *holds)} | {joint.point for joint in hinges.joints}
    breaks |= {end for spread in spreads for end in (spread.start, spread.end)}
    spans = _spans(structure, loading, properties, breaks, limit)
    actions.sort(key=lambda action: structure.index[action.point.name])
    return Beam(loading, tuple(spans), tuple(actions), tuple(spreads), tuple(holds), tuple(hinges.joints))


class _Hinges:
    """The joints of a loading. A point is `loose` when no member turns with it."""

    def __init__(self, structure: Structure, loading: Loading) -> None:
        self.joints: list[Joint] = []
        self.loose: set[str] = set()
        self._sides: dict[str, int] = {}
        self._ends = {structure.points[0].name: 1, structure.points[-1].name: -1}
        if loading is not BENDING_XY:
            return
        for point in structure.points:
            name, stiffness = point.name, structure.joints.get(point.name)
            meeting = [member for member in structure.members if name in (member.start, member.end)]
            attached = [member for member in meeting if name not in member.releases and stiffness != 0]
            if not attached:
                self.loose.add(name)
            if name in self._ends:
                if stiffness:
                    raise InputError(
                        "an elastic joint links two members",
                        "at an end, give the support a kr",
                        f"joints.{name}",
                    )
            elif len(attached) < 2 or stiffness is not None:
                self.joints.append(Joint(point, ZERO if len(attached) < 2 else stiffness))
                self._sides[name] = 0 if len(attached) != 1 else 1 if attached[0].start == name else -1

    def side(self, point: str, freedom: Freedom, asked: int, place: str) -> int:
        """On which side of the point's joint a couple acts."""
        if asked and self._ends.get(point) == -asked:
            raise InputError(f"that side of {point} is outside the beam", f'write at = "{point}"', place)
        side = asked or (0 if point in self.loose else self._sides.get(point, -1))
        if freedom is Freedom.THETA and not side:
            choices = " or ".join(
                f'"{point}{s}"' for s, n in (("-", -1), ("+", 1)) if self._ends.get(point) != -n
            )
            mend = f"write at = {choices}" if place.startswith("loads") else "move the joint off the support"
            raise InputError(f"a couple at the joint {point} must act on one of its members", mend, place)
        return side or -1


def _spans(
    structure: Structure, loading: Loading, properties: Properties, breaks: set[Point], limit: bool
) -> list[Span]:
    spans: list[Span] = []
    heating = {
        symbol: [load for load in structure.line_loads if load.component == symbol.name]
        for symbol in (WARMING, WARMING_GRADIENT)
    }
    for rank, member in enumerate(structure.members):
        start, end = structure.points[rank : rank + 2]
        heat = {
            symbol: added([law_of(load, structure) for load in loads if _covers(load, rank, structure)])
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
            and start not in breaks
            and (spans[-1].flexibility, spans[-1].thermal) == (flexibility, thermal)
        ):
            spans[-1] = replace(spans[-1], end=end, members=(*spans[-1].members, member))
        else:
            spans.append(Span(len(spans), start, end, (member,), flexibility, thermal))
    return spans


def _covers(load: LineLoad, rank: int, structure: Structure) -> bool:
    return structure.index[load.start] <= rank < structure.index[load.end]


def _filled(
    formula: sp.Expr, member: Member, properties: Properties, heat: dict[sp.Expr, sp.Expr]
) -> sp.Expr:
    """A formula of the theory in the terms of one member."""
    held = indeterminates(formula)
    own = {symbol: properties.of(member, name) for name, symbol in PROPERTY.items() if symbol in held}
    return formula.xreplace(
        {symbol: value for symbol, value in (own | heat).items() if symbol in held and value != symbol}
    )


def counts(structure: Structure, member: Member, freedom: Freedom) -> bool:
    """Whether the member deforms under that component."""
    effect = EFFECT[freedom]
    return member.kind != "rigid" and (
        effect in structure.effects or (member.kind == "bar" and effect == "axial")
    )


def share_of(structure: Structure, member: Member, freedom: Freedom, limit: bool) -> sp.Expr:
    """The factor on its flexibility: 1, or where that is neglected 0 or a vanishing one."""
    if counts(structure, member, freedom):
        return ONE
    if not limit or EFFECT[freedom] == "shear":
        return ZERO
    others_neglected = not {"bending", "axial", "torsion"} <= structure.effects
    return VANISHING**2 if member.kind == "rigid" and others_neglected else VANISHING
