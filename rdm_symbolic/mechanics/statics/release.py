"""The degree of a frame, the motions that it leaves free, and the redundants whose release makes it determinate."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.linear import Elimination, eliminate
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.errors import InputError
from rdm_symbolic.mechanics.statics.balance import Release, groups, worked_out
from rdm_symbolic.mechanics.statics.frame import Frame, Hold, Loads, Push
from rdm_symbolic.mechanics.statics.names import indexed, reaction_symbol
from rdm_symbolic.mechanics.theory.loadings import FORCE_NAME
from rdm_symbolic.model.quantities import Field, Place, Reaction
from rdm_symbolic.model.structure import Freedom

_MOVES = ("move along x", "move along y", "move along z", "turn about x", "turn about y", "turn about z")


class Released:
    """`unknowns` lists first those that statics is to give. Building one refuses a mechanism under `loads`."""

    def __init__(self, frame: Frame, loads: Loads, chosen: Sequence[Reaction | Field] = ()) -> None:
        self.frame, self.holds = frame, list(frame.holds)
        self.releases: list[Release] = []
        self.free_motions = self._steady(loads)
        wanted = [symbol for quantity in chosen if (symbol := self._symbol(quantity)) is not None]
        self.unknowns = [symbol for symbol in self._ranked() if symbol not in wanted] + wanted
        self.redundants = self.eliminated(Loads()).free
        if not wanted:
            usual = [*(hold.push.value for hold in self.holds), *frame.bars.values(), *frame.cuts]
            self.redundants = tuple(sorted(self.redundants, key=usual.index))
        if wanted and len(wanted) != len(self.redundants):
            raise InputError(
                f"{len(wanted)} redundants are given where {len(self.redundants)} are needed",
                f"give {len(self.redundants)}",
            )
        if any(symbol not in self.redundants for symbol in wanted):
            fixed = ", ".join(symbol.name for symbol in wanted if symbol not in self.redundants)
            raise InputError(
                f"releasing these redundants leaves a mechanism: equilibrium ties {fixed} to the others and the loads",
                "choose others, or remove redundants",
            )

    @property
    def restraints(self) -> list[Push]:
        return [*(hold.push for hold in self.holds), *self.frame.links]

    def shares(self, reaction: Reaction) -> dict[sp.Expr, sp.Expr]:
        """The unknowns of a support that have a part in one component of its reaction, and those parts."""
        here = (hold.push for hold in self.holds if hold.push.point == reaction.point and not hold.datum)
        return {p.value: share for p in here if (share := (*p.force, *p.couple)[reaction.freedom]) != 0}

    def _ranked(self) -> list[sp.Expr]:
        """A teacher keeps the first clamp or else the outer supports, and releases springs, bars and closed loops."""
        frame, rigid = self.frame, [hold for hold in self.holds if hold.stiffness is None]
        points = [hold.push.point for hold in rigid]
        clamps = [
            hold.push.point
            for hold in rigid
            if (hold.freedom is Freedom.THETA and points.count(hold.push.point) > 1)
            or (any(hold.push.couple) and points.count(hold.push.point) == len(frame.freedoms) > 1)
        ]
        kept = clamps[:1] or points[:1] + points[-1:]

        def rank(hold: Hold) -> tuple[bool, ...]:
            return (
                hold not in rigid,
                hold.push.point not in kept,
                any(hold.push.couple),
                hold.freedom is Freedom.U,
            )

        reactions = [hold.push.value for hold in sorted(self.holds, key=rank)]
        return [*reactions, *frame.bars.values(), *frame.cuts]

    def eliminated(self, loads: Loads, unknowns: Sequence[sp.Expr] | None = None) -> Elimination:
        frame = self.frame
        found = groups(
            frame, replace(loads, pushes=(*self.restraints, *loads.pushes)), self.releases, overall=False
        )
        sums = [worked_out(one, frame.work) for group in found for one in group.sums]
        return eliminate(sums, self.unknowns if unknowns is None else unknowns)

    def _steady(self, loads: Loads) -> bool:
        """A trial load on each freedom of each point tells which can move. Each free motion gets a datum."""
        frame = self.frame
        trials = {
            Named(f"trial {point.name} {freedom}", real=True): (point.name, freedom)
            for freedom in frame.freedoms
            for point in frame.structure.points
            if not freedom.is_rotation or frame.meeting(point.name)
        }
        pushes = (*loads.pushes, *(Push.along(*where, symbol) for symbol, where in trials.items()))
        leftovers = self.eliminated(replace(loads, pushes=pushes), self._ranked()).leftovers
        for leftover in leftovers:
            if not is_zero(frame.work.facts.unaliased(leftover.xreplace(dict.fromkeys(trials, ZERO)))):
                raise _mechanism([where for symbol, where in trials.items() if leftover.has(symbol)])
        for symbol in eliminate(leftovers, list(trials)).solved if leftovers else ():
            point, freedom = trials[symbol]
            reaction = reaction_symbol(frame.work, point, freedom)
            self.holds.append(Hold(Push.along(point, freedom, reaction), freedom, datum=True))
        return bool(leftovers)

    def _symbol(self, quantity: Reaction | Field) -> sp.Expr | None:
        frame = self.frame
        if quantity.freedom not in frame.freedoms:
            return None
        if isinstance(quantity, Reaction):
            held = [hold for hold in self.holds if hold.push.point == quantity.point and not hold.datum]
            for hold in (hold for hold in held if hold.freedom in (quantity.freedom, None)):
                return hold.push.value
            raise InputError(f"the support {quantity.point} has no such reaction", "choose another redundant")
        where = quantity.where
        if not isinstance(where, Place):
            name = where.start + where.end if where else ""
            if name in frame.bars and quantity.freedom is Freedom.U:
                return frame.bars[name]
            raise InputError(
                "a redundant is one value", "write the force in a bar, N(AB), or at a member's end, Mz(AB, B)"
            )
        paths = frame.ends_at(where)
        if not paths or where.point is None:
            raise InputError("an internal redundant is taken at the end of a beam", "write Mz(AB, B)")
        letter = FORCE_NAME[quantity.freedom]
        symbol = frame.work.unknown(indexed(letter, f"{where.point}'", ""))
        self.releases.append(Release(paths[0], where.point, quantity.freedom, symbol))
        return symbol


def _mechanism(moving: list[tuple[str, Freedom]]) -> InputError:
    shifts = [(point, freedom) for point, freedom in moving if not freedom.is_rotation] or moving
    by_freedom: dict[Freedom, list[str]] = {}
    for point, freedom in shifts:
        by_freedom.setdefault(freedom, []).append(point)
    what = "; ".join(f"{', '.join(points)} can {_MOVES[freedom]}" for freedom, points in by_freedom.items())
    return InputError(
        f"the structure is a mechanism: {what or 'a joint can turn'} with no deformation, and the loads drive that motion",
        "add a support or a member, or remove a hinge",
        "supports",
    )
