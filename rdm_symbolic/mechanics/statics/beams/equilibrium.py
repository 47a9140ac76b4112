"""The equilibrium of the whole beam, its degree of indeterminacy and the choice of the redundants."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property, partial

import sympy as sp

from rdm_symbolic.algebra.assembly import added
from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.written import factors_of, holds, plain, terms_of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import InputError
from rdm_symbolic.mechanics.figures.sketch import free_body
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Hold, Joint
from rdm_symbolic.mechanics.statics.beams.resultants import Part, simpler


class Equilibrium:
    """Each part is written when it is first needed, and once."""

    def __init__(self, beam: Beam, work: Work) -> None:
        self.beam, self.work = beam, work
        self._hinges = [joint for joint in beam.joints if joint.stiffness == 0]
        self._origin = self._ranked_holds[0].point if beam.holds else beam.nodes[0]
        self._written: dict[tuple[Hold, ...], list[Line]] = {}

    @cached_property
    def _ranked_holds(self) -> list[Hold]:
        """A teacher keeps a clamp, or else the outermost supports, and releases the springs and the rest."""
        beam = self.beam
        rigid = [hold for hold in beam.holds if hold.stiffness is None]
        counts = Counter(hold.point.name for hold in rigid)
        clamps = [hold.point for hold in rigid if counts[hold.point.name] == 2]
        outer = [hold.point for hold in rigid if hold.freedom is beam.loading.first]
        kept = clamps[:1] or outer[:1] + outer[-1:]
        return sorted(
            beam.holds, key=lambda h: (h.stiffness is not None, h.point not in kept, h.freedom.is_rotation)
        )

    def joint_moment(self, joint: Joint) -> sp.Expr:
        part = simpler((Part.of_joint(self.beam, joint, side) for side in (-1, 1)), set())
        return part.resultant(self.beam.loading.main, self.work)

    @cached_property
    def sums(self) -> list[sp.Expr]:
        """What equilibrium sets to zero."""
        whole = Part.whole(self.beam, self._origin.x)
        return [whole.resultant(f, self.work) for f in self.beam.loading.freedoms] + [
            self.joint_moment(joint) for joint in self._hinges
        ]

    @cached_property
    def homogeneous(self) -> list[sp.Expr]:
        """The same with no load: what a state of self-stress satisfies."""
        reactions = [hold.value for hold in self.beam.holds]
        return [without_loads(expr, reactions) for expr in self.sums]

    @cached_property
    def usual_redundants(self) -> tuple[Hold, ...]:
        return self.redundants()

    @property
    def degree(self) -> int:
        return len(self.usual_redundants)

    def redundants(self, chosen: Sequence[Hold] = ()) -> tuple[Hold, ...]:
        ranked = [hold for hold in self._ranked_holds if hold not in chosen] + list(chosen)
        free = eliminate(self.homogeneous, [hold.value for hold in ranked]).free
        if chosen and len(chosen) != len(free):
            raise InputError(
                f"{len(chosen)} redundants are given where the degree is {len(free)}", f"give {len(free)}"
            )
        if any(hold.value not in free for hold in chosen):
            raise InputError(
                "releasing these redundants leaves a mechanism", "choose others, or remove redundants"
            )
        return tuple(hold for hold in self.beam.holds if hold.value in free)

    @cached_property
    def equations(self) -> list[Line]:
        beam, work = self.beam, self.work
        lines = []
        for written in self.sums:
            value = work.follow(ZERO, written).members[-1] if holds(written, sp.Integral) else None
            lines.append(work.equation(*([written] if value is None else [written, value]), ZERO))
        if not work.in_aside:
            datums = [hold.point.name for hold in beam.holds if hold.datum]
            work.say(
                "free-body",
                figure=work.sketched(partial(free_body, beam)),
                loading=beam.loading.key,
                datums=datums,
            )
        work.say(
            "equilibrium",
            *lines,
            loading=beam.loading.key,
            origin=self._origin.name,
            hinges=[joint.point.name for joint in self._hinges],
            aside=work.in_aside,
        )
        return lines

    def reactions(self, redundants: tuple[Hold, ...] = ()) -> list[Line]:
        """The reactions that statics gives, in terms of the redundants."""
        if redundants not in self._written:
            equations = self.equations
            kept = [hold for hold in self.beam.holds if hold not in redundants]
            solved = self.work.solve(equations, [hold.value for hold in kept])
            lines = [
                self.work.with_unit(line, h.freedom.force_dimension)
                for h, line in zip(kept, solved, strict=True)
            ]
            self.work.say(
                "reactions-from-redundants" if redundants else "reactions-determinate",
                *lines,
                unknowns=len(self.beam.holds),
                equations=equations,
                redundants=[hold.value for hold in redundants],
                aside=self.work.in_aside,
            )
            self._written[redundants] = lines
        return self._written[redundants]


def without_loads(expr: sp.Expr, reactions: Sequence[sp.Expr]) -> sp.Expr:
    """The part of a resultant that is due to the reactions."""
    held = set(reactions)
    return added([plain(term) for term in terms_of(expr) if not held.isdisjoint(factors_of(term))])
