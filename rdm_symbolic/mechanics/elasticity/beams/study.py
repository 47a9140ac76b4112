"""One loading of a straight beam, worked on as the questions ask. Nothing is derived twice by the same method."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.beams.stiffnesses import introduce_properties, say_numeric_stiffnesses
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import has_idle_self_stress
from rdm_symbolic.mechanics.elasticity.elastic_line.method import BeamMethod, Need, beam_methods
from rdm_symbolic.mechanics.figures.sketch import free_body
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.beams.beam import Beam
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.beams.split import split
from rdm_symbolic.mechanics.statics.beams.state import Equilibrium, Statics
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.theory.loadings import BENDING_XY, Loading
from rdm_symbolic.model.quantities import Field, Reaction
from rdm_symbolic.model.structure import Freedom, Structure

_MOST_SPANS_IN_ONE_FORMULA = 12


def _named(method: str | None) -> BeamMethod | None:
    return beam_methods()[method] if method else None


class Study:
    """One loading of a beam. Building one refuses a mechanism or a misplaced joint, whatever is asked."""

    def __init__(self, structure: Structure, loading: Loading, properties: Properties) -> None:
        self.work, self.properties = properties.work, properties
        self._structure, self._loading = structure, loading
        self.is_limit = False
        self.is_loaded = loading.first in structure.stressed and self.beam.is_loaded
        if self.is_loaded and has_idle_self_stress(self.beam):
            self.is_limit = True
            del self.beam
        if self.is_loaded:
            self.beam.released  # noqa: B018
        elif loading is BENDING_XY:
            self.beam  # noqa: B018
        self._settled_by: dict[tuple[str, object], Statics] = {}
        self._forces_by: dict[str, Fields] = {}
        self._displacements_by: dict[str, Fields] = {}

    @cached_property
    def beam(self) -> Beam:
        return split(self._structure, self._loading, self.properties, self.is_limit)

    @cached_property
    def _start(self) -> Statics:
        return Statics.of(Equilibrium(self.beam, free_body))

    @cached_property
    def _statics(self) -> Statics:
        return self._start

    @property
    def plane(self) -> str:
        """Its axes, for the wording, if it is a bending and the beam may bend in both planes."""
        return (
            ", ".join(self._loading.key)
            if self._loading.rotation and Freedom.W in self._structure.stressed
            else ""
        )

    @property
    def degree(self) -> int:
        return len(self.beam.released.redundants)

    @property
    def known_forces(self) -> Fields | None:
        return self._statics.known_forces if self._statics.is_settled else None

    def serves(self, name: str, need: Need) -> bool:
        method = beam_methods().get(name)
        if method and method.is_of_statics:
            return need is Need.FORCES or (need is Need.REACTIONS and self.degree == 0)
        return method is not None and method.applies(self.beam)

    def release(self, chosen: Sequence[Reaction | Field]) -> None:
        """Take the user's redundants, for those that belong to this loading."""
        held = {Reaction(one.point, one.freedom) for one in self.beam.restraints} if chosen else set()
        if own := [one for one in chosen if one in held]:
            statics = Statics.of(self._start.equilibrium, Released(self.beam.frame, self.beam.loads, own))
            if statics.released != self._start.released:
                self._start = self._statics = statics

    def reactions(self, method: str | None) -> list[Line]:
        return self._settle(_named(method)).reactions

    def forces(self, name: str | None) -> Fields:
        method = _named(name)
        if method and Need.FORCES in method.finds and (method.is_of_statics or not self.degree):
            return self._forces_again(method)
        return self._settle(method).known_forces or self._forces_again(beam_methods()["sections"])

    def displacements(self, name: str | None) -> Fields:
        method = _named(name)
        if method is None and self._displacements_by:
            return list(self._displacements_by.values())[-1]
        if Need.DISPLACEMENTS not in method.finds if method else not self._statics.is_settled:
            self._settle(method)
            return self.displacements(None)
        method = method or self._usual(settled=True)
        if method.name not in self._displacements_by:
            self._deform(method, self._statics)
        return self._displacements_by[method.name]

    def _usual(self, settled: bool) -> BeamMethod:
        """The method of deformation that a teacher would pick; for an auxiliary problem, the shortest."""
        beam, methods = self.beam, beam_methods()
        if beam.loading.rotation is None:
            return methods["compatibility"]
        singularity = methods["singularity"]
        if self.work.in_aside and singularity.applies(beam):
            return singularity
        is_continuous = len({restraint.point for restraint in beam.restraints}) > 2
        if not settled and is_continuous and methods["three-moments"].applies(beam):
            return methods["three-moments"]
        uniform = len({span.flexibility[beam.loading.main] for span in beam.spans}) == 1
        several = (is_continuous or len(beam.spans) > 2) and len(beam.spans) <= _MOST_SPANS_IN_ONE_FORMULA
        return (
            singularity
            if several and uniform and singularity.applies(beam)
            else methods["double-integration"]
        )

    def _settle(self, method: BeamMethod | None) -> Statics:
        """The statics with the redundants known; they are found again if a question names another method."""
        if method is None or method.is_of_statics:
            method = None if self._statics.is_settled else self._usual(settled=False)
        if method is None or not self.degree:
            return self._statics
        if (method.name, self._start.released) not in self._settled_by:
            self._deform(method, self._start)
        self._statics = self._settled_by[method.name, self._start.released]
        return self._statics

    def _forces_again(self, method: BeamMethod) -> Fields:
        """The internal forces by this method, once the reactions are known."""
        statics = self._settle(None)
        if statics.known_forces:
            self._forces_by.setdefault(statics.known_forces.method, statics.known_forces)
        if method.name not in self._forces_by:
            blank = replace(statics, known_reactions=statics.reactions, known_forces=None)
            if method.is_of_statics:
                self._forces_by[method.name] = method.run(blank)[0].forces
            else:
                self._deform(method, blank)
                self._forces_by[method.name] = self._statics.forces
        self._statics.known_forces = self._forces_by[method.name]
        return self._forces_by[method.name]

    def _deform(self, method: BeamMethod, statics: Statics) -> None:
        if statics.is_settled:
            statics.known_reactions = statics.reactions  # written before the method's heading
        if not self.work.has_announced(method.name) or (self.plane and not self.work.in_aside):
            self.work.heading(
                "method",
                method=method.name,
                loading=self.beam.loading.key,
                redundants=not statics.is_settled,
                plane=self.plane,
            )
        self._introduce_properties()
        self._statics, displacements = method.run(statics)
        if displacements:
            self._displacements_by[method.name] = displacements
        if not statics.is_settled:
            self._settled_by[method.name, statics.released] = self._statics

    def _introduce_properties(self) -> None:
        introduce_properties(self.beam, self.properties)
        if not self._settled_by and not self._displacements_by:
            say_numeric_stiffnesses(self.beam, self.properties)
        if self.is_limit:
            self.work.say("vanishing-flexibility")
