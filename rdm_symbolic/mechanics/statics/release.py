"""The degree of a frame, the motions that it leaves free, and the redundants whose release makes it determinate."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.linear import Elimination, eliminate, left_free
from rdm_symbolic.algebra.rational import collect, indeterminates, is_zero
from rdm_symbolic.algebra.vectors import NULL
from rdm_symbolic.derivation import notation
from rdm_symbolic.errors import InputError, bad_input
from rdm_symbolic.mechanics.statics.actions import Loads, PointAction, Restraint
from rdm_symbolic.mechanics.statics.balance import Release, equation_count, groups, worked_out
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.model.quantities import Field, Place, Reaction
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.phrases import Phrase


class Released:
    """A frame made determinate. Building one refuses a mechanism that `loads` drive, and writes nothing.

    `restraints` are the frame's, then a datum for each free motion. `unknowns` lists first those that statics gives.
    """

    def __init__(self, frame: Frame, loads: Loads, chosen: Sequence[Reaction | Field] = ()) -> None:
        self.frame, self.restraints = frame, list(frame.restraints)
        _refuse_repeated(frame)
        self.releases: list[Release] = []
        self.unknowns = self._ranked()
        self.redundants = left_free(self.sums(Loads()), self.unknowns)
        self.free_motions = len(self.unknowns) - len(self.redundants) < equation_count(frame)
        if self.free_motions:
            self._steady(loads)
        wanted = [symbol for quantity in chosen if (symbol := self._symbol(quantity)) is not None]
        if self.free_motions or wanted:
            self.unknowns = [symbol for symbol in self._ranked() if symbol not in wanted] + wanted
            self.redundants = left_free(self.sums(Loads()), self.unknowns)
        if not wanted:
            usual = [*(restraint.value for restraint in self.restraints), *frame.bars.values(), *frame.cuts]
            self.redundants = tuple(filter(set(self.redundants).__contains__, usual))
        if wanted and len(wanted) != len(self.redundants):
            raise bad_input(
                "redundants-given-where-degree", count=len(wanted), other_count=len(self.redundants)
            )
        if any(symbol not in self.redundants for symbol in wanted):
            fixed = ", ".join(symbol.name for symbol in wanted if symbol not in self.redundants)
            raise bad_input("releasing-redundants-leaves-mechanism", fixed=fixed)

    @property
    def unknown_actions(self) -> list[PointAction]:
        """Of the supports, the bars and the cuts."""
        return [*self.restraints, *self.frame.links]

    def with_unknowns(self, loads: Loads) -> Loads:
        """All that acts on the free body."""
        return Loads((*self.unknown_actions, *loads.actions), loads.densities)

    def shares(self, reaction: Reaction) -> dict[sp.Expr, sp.Expr]:
        """The unknowns of a support that have a part in one component of its reaction, and those parts."""
        here = (one for one in self.restraints if one.point == reaction.point and not one.datum)
        return {
            one.value: share for one in here if (share := (*one.force, *one.couple)[reaction.freedom]) != 0
        }

    def _ranked(self) -> list[sp.Expr]:
        """A teacher keeps the first clamp or else the outer supports, and releases springs, bars and closed loops."""
        frame, rigid = self.frame, [one for one in self.restraints if one.stiffness is None]
        points = [one.point for one in rigid]
        counts = Counter(points)
        clamps = [
            one.point
            for one in rigid
            if (one.component is Freedom.THETA and counts[one.point] > 1)
            or (any(one.couple) and counts[one.point] == len(frame.freedoms) > 1)
        ]
        kept = clamps[:1] or points[:1] + points[-1:]

        def rank(one: Restraint) -> tuple[bool, ...]:
            return (
                one.stiffness is not None,
                one.point not in kept,
                any(one.couple),
                one.component is Freedom.U,
            )

        reactions = [one.value for one in sorted(self.restraints, key=rank)]
        return [*reactions, *frame.bars.values(), *frame.cuts]

    def sums(self, loads: Loads) -> list[sp.Expr]:
        """What equilibrium sets to zero, body by body."""
        found = groups(self.frame, self.with_unknowns(loads), self.releases, overall=False)
        return [worked_out(one, self.frame.work) for group in found for one in group.sums]

    def eliminated(self, loads: Loads) -> Elimination:
        return eliminate(self.sums(loads), self.unknowns)

    @cached_property
    def self_stress(self) -> dict[sp.Expr, sp.Expr]:
        """The other unknowns under the redundants alone."""
        return self.eliminated(Loads()).solved

    def _steady(self, loads: Loads) -> None:
        """A trial load on each freedom of each point tells which can move. Each free motion gets a datum."""
        frame = self.frame
        trials = {
            Named(f"trial {point.name} {freedom}", real=True): (point.name, freedom)
            for freedom in frame.freedoms
            for point in frame.structure.points
            if not freedom.is_rotation or frame.meeting(point.name)
        }
        actions = (*loads.actions, *(PointAction.along(*where, symbol) for symbol, where in trials.items()))
        leftovers = self.eliminated(replace(loads, actions=actions)).leftovers
        for leftover in leftovers:
            if not is_zero(frame.work.facts.unaliased(leftover.xreplace(dict.fromkeys(trials, ZERO)))):
                raise _mechanism(frame, [where for symbol, where in trials.items() if leftover.has(symbol)])
        for symbol in eliminate(leftovers, list(trials)).solved:
            point, freedom = trials[symbol]
            self.restraints.append(
                Restraint.along(point, freedom, frame.reaction(point, freedom), datum=True)
            )

    def drift(self, numeric: PointAction) -> sp.Expr:
        """What the free motions add to a displacement: the datums' reactions to a unit load, times their motions."""
        if not self.free_motions:
            return ZERO
        solved, zeros = self.eliminated(Loads((numeric,))).solved, dict.fromkeys(self.redundants, ZERO)
        datums = [one.value for one in self.restraints if one.datum]
        return sp.Add(
            *(solved[datum].xreplace(zeros) * Named(f"free {datum}", real=True) for datum in datums)
        )

    def has_idle_self_stress(self, deforming: Iterable[sp.Expr]) -> bool:
        """Whether some values of the redundants cancel all these forces, so that compatibility cannot fix them."""
        unstrained: list[sp.Expr] = []
        for force in deforming:
            own = force - force.xreplace(dict.fromkeys(self.redundants, ZERO))
            unstrained += collect(own, [atom for atom in indeterminates(own) if atom.has(X)]).values()
        return bool(left_free(unstrained, self.redundants))

    def _symbol(self, quantity: Reaction | Field) -> sp.Expr | None:
        frame = self.frame
        if quantity.freedom not in frame.freedoms:
            return None
        if isinstance(quantity, Reaction):
            held = [one for one in self.restraints if one.point == quantity.point and not one.datum]
            for restraint in (one for one in held if one.component in (quantity.freedom, None)):
                return restraint.value
            raise bad_input("support-no-such-reaction", point=quantity.point)
        where = quantity.where
        if not isinstance(where, Place):
            name = where.start + where.end if where else ""
            if name in frame.bars and quantity.freedom is Freedom.U:
                return frame.bars[name]
            raise bad_input("redundant-one-value")
        paths = frame.ends_at(where)
        if not paths or where.point is None or paths[0].name in frame.bars:
            raise bad_input("internal-redundant-taken-end")
        is_second = any((one.point, one.freedom) == (where.point, quantity.freedom) for one in self.releases)
        symbol = frame.work.symbol(
            notation.force(quantity.freedom, f"{where.point}'", paths[0].name * is_second)
        )
        self.releases.append(Release(paths[0], where.point, quantity.freedom, symbol))
        return symbol


def _refuse_repeated(frame: Frame) -> None:
    """Two rigid restraints in one direction share a load in no determined way, whatever the members do."""
    for support in (support for support in frame.structure.supports if support.normal):
        rigid = [one for one in frame.restraints if one.point == support.point and one.stiffness is None]
        sums = [sp.Add(*(one.value * one.force[axis] for one in rigid)) for axis in range(3)]
        if left_free(sums, [one.value for one in rigid if one.force != NULL]):
            raise bad_input("support-already-blocks-every", f"supports.{support.point}")


def _mechanism(frame: Frame, moving: list[tuple[str, Freedom]]) -> InputError:
    by_freedom: dict[Freedom, list[str]] = {}
    for point, freedom in [one for one in moving if not one[1].is_rotation] or moving:
        by_freedom.setdefault(freedom, []).append(point)
    structure = frame.structure
    verbs = {Freedom.U: "slide", Freedom.THETA_X: "spin"} if structure.straight else {}
    whole = "mechanism.beam" if structure.straight else "mechanism.some"
    motions = [
        Phrase(
            whole if len(points) == len(structure.points) else "mechanism.some",
            points=points,
            motion=Phrase(f"motion.{verbs.get(freedom, freedom.displacement)}"),
        )
        for freedom, points in by_freedom.items()
    ]
    along = next(iter(by_freedom), Freedom.V).displacement if frame.structure.straight else ""
    mend = Phrase(f"mechanism.hold-{along}" if along in ("u", "v", "w", "theta_x") else "mechanism.hold")
    return InputError(
        Phrase("mechanism.cause", motions=motions or [Phrase("mechanism.joint")]), mend, "supports"
    )
