"""What statics knows of a beam: its reactions and internal forces, perhaps still in terms of redundants."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.written import holds
from rdm_symbolic.derivation.scene import Scene
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.statics.actions import Restraint
from rdm_symbolic.mechanics.statics.balance import groups
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Span
from rdm_symbolic.mechanics.statics.beams.cuts import cuts
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.model.structure import Freedom


class Equilibrium:
    """The equations of the whole beam and their solution, each written once. `draw` gives its free body."""

    def __init__(self, beam: Beam, draw: Callable[[Beam, Work], Scene] | None = None) -> None:
        self.beam, self.work, self._draw = beam, beam.frame.work, draw
        self._written: dict[tuple[Restraint, ...], list[Line]] = {}

    @cached_property
    def equations(self) -> list[Line]:
        beam, work = self.beam, self.work
        (whole,), lines = groups(beam.frame, beam.free_body), []
        for written in whole.sums:
            value = work.follow(ZERO, written).members[-1] if holds(written, sp.Integral) else None
            lines.append(work.equation(*([written] if value is None else [written, value]), ZERO))
        if self._draw and not work.in_aside:
            datums = [restraint.point for restraint in beam.restraints if restraint.datum]
            figure = work.sketched(partial(self._draw, beam))
            work.say("free-body", figure=figure, loading=beam.loading.key, datums=datums)
        work.say(
            "equilibrium",
            *lines,
            loading=beam.loading.key,
            origin=whole.arguments["origin"],
            hinges=whole.arguments["hinges"],
            aside=work.in_aside,
        )
        return lines

    def reactions(self, redundants: tuple[Restraint, ...]) -> list[Line]:
        """The reactions that statics gives, in terms of the redundants."""
        if redundants not in self._written:
            work, equations = self.work, self.equations
            kept = [restraint.value for restraint in self.beam.restraints if restraint not in redundants]
            self._written[redundants] = lines = [work.in_units(line) for line in work.solve(equations, kept)]
            work.say(
                "reactions-from-redundants" if redundants else "reactions-determinate",
                *lines,
                unknowns=len(self.beam.restraints),
                equations=equations,
                redundants=[restraint.value for restraint in redundants],
                aside=work.in_aside,
            )
        return self._written[redundants]


@dataclass
class Statics:
    """The reactions and internal forces of a beam.

    `released` are the restraints that a determinate beam would do without; `is_settled` once their values are
    known.
    """

    equilibrium: Equilibrium
    released: tuple[Restraint, ...]
    is_settled: bool
    known_reactions: list[Line] | None = None
    known_forces: Fields | None = None

    @staticmethod
    def of(equilibrium: Equilibrium, released: Released | None = None) -> "Statics":
        """Before any working, with the usual redundants unless they are `released` another way."""
        beam = equilibrium.beam
        redundants = set((released or beam.released).redundants)
        chosen = tuple(restraint for restraint in beam.restraints if restraint.value in redundants)
        return Statics(equilibrium, chosen, is_settled=not chosen)

    @property
    def beam(self) -> Beam:
        return self.equilibrium.beam

    @property
    def work(self) -> Work:
        return self.equilibrium.work

    @property
    def redundants(self) -> tuple[Restraint, ...]:
        return () if self.is_settled else self.released

    @property
    def needed_restraints(self) -> list[Restraint]:
        """Those whose conditions are still to be used: known redundants have already met theirs."""
        return [one for one in self.beam.restraints if not (self.is_settled and one in self.released)]

    @property
    def reactions(self) -> list[Line]:
        if self.known_reactions is None:
            self.known_reactions = self.equilibrium.reactions(self.redundants)
        return self.known_reactions

    @property
    def forces(self) -> Fields:
        if self.known_forces is None:
            self.known_forces = cuts(self.beam, self.reactions, self.work)
        return self.known_forces

    def given(self, solved: Sequence[Line]) -> "Statics":
        """The statics once the redundants have their values."""
        if self.is_settled:
            return self
        work, redundants = self.work, {restraint.value for restraint in self.released}
        values = [line for line in solved if line.name in redundants]
        others = [work.in_units(work.substitute(line.name, [line, *values])) for line in self.reactions]
        work.say("reactions-back", *others, sources=self.reactions, values=values)
        open_forces = self.known_forces

        def filled(freedom: Freedom, span: Span) -> Line:
            assert open_forces
            return work.substitute(self.beam.force(freedom, span), [open_forces.on(freedom, span), *values])

        forces = open_forces and Fields(work, "forces-back", filled, values=values).found_by(
            open_forces.method
        )
        return replace(self, is_settled=True, known_reactions=[*values, *others], known_forces=forces)
