"""What statics knows of a beam: its reactions and internal forces, perhaps still in terms of redundants."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Hold, Span
from rdm_symbolic.mechanics.statics.beams.cuts import cuts
from rdm_symbolic.mechanics.statics.beams.equilibrium import Equilibrium
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.model.structure import Freedom

ForceMethod = Callable[[Beam, Sequence[Line], Work], Fields]


@dataclass
class Statics:
    """`released` are the holds that a determinate beam would do without; `is_settled` once their values are known."""

    equilibrium: Equilibrium
    released: tuple[Hold, ...]
    is_settled: bool
    force_method: ForceMethod = cuts
    known_reactions: list[Line] | None = None
    known_forces: Fields | None = None

    @staticmethod
    def of(beam: Beam, work: Work) -> "Statics":
        equilibrium = Equilibrium(beam, work)
        return Statics(equilibrium, equilibrium.usual_redundants, is_settled=not equilibrium.degree)

    @property
    def beam(self) -> Beam:
        return self.equilibrium.beam

    @property
    def work(self) -> Work:
        return self.equilibrium.work

    @property
    def redundants(self) -> tuple[Hold, ...]:
        return () if self.is_settled else self.released

    @property
    def needed_holds(self) -> list[Hold]:
        """Those whose conditions are still to be used: known redundants have already met theirs."""
        return [hold for hold in self.beam.holds if not (self.is_settled and hold in self.released)]

    @property
    def reactions(self) -> list[Line]:
        if self.known_reactions is None:
            self.known_reactions = self.equilibrium.reactions(self.redundants)
        return self.known_reactions

    @property
    def forces(self) -> Fields:
        if self.known_forces is None:
            self.known_forces = self.force_method(self.beam, self.reactions, self.work)
        return self.known_forces

    def given(self, solved: Sequence[Line]) -> "Statics":
        """The statics once the redundants have their values."""
        if self.is_settled:
            return self
        values = [line for line in solved if line.name in {hold.value for hold in self.released}]
        units = {hold.value: hold.freedom.force_dimension for hold in self.beam.holds}
        others = [
            self.work.with_unit(self.work.substitute(line.name, [line, *values]), units[line.name])
            for line in self.reactions
        ]
        self.work.say("reactions-back", *others, sources=self.reactions, values=values)
        open_forces = self.known_forces

        def filled(freedom: Freedom, span: Span) -> Line:
            assert open_forces
            return self.work.substitute(
                self.beam.force(freedom, span), [open_forces.on(freedom, span), *values]
            )

        forces = (
            Fields(self.work, "forces-back", filled, values=values).found_by(open_forces.method)
            if open_forces
            else None
        )
        return replace(self, is_settled=True, known_reactions=[*values, *others], known_forces=forces)
