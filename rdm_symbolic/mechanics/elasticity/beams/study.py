"""One loading of a straight beam, worked on as the questions ask. Nothing is derived twice by the same method."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.beams.methods import (
    BY_DEFORMATION,
    BY_STATICS,
    Need,
    serves,
    usual_deformation_method,
)
from rdm_symbolic.mechanics.elasticity.beams.stiffnesses import introduce_properties, say_numeric_stiffnesses
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import has_idle_self_stress
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.beams.beam import Beam
from rdm_symbolic.mechanics.statics.beams.equilibrium import Equilibrium
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.beams.motions import Motion, free_motion, steadied
from rdm_symbolic.mechanics.statics.beams.split import split
from rdm_symbolic.mechanics.statics.beams.state import Statics
from rdm_symbolic.mechanics.theory.loadings import BENDING_XY, Loading
from rdm_symbolic.model.quantities import Field, Reaction
from rdm_symbolic.model.structure import Freedom, Structure


class Study:
    def __init__(self, structure: Structure, loading: Loading, properties: Properties) -> None:
        self.work, self.properties = properties.work, properties
        self._structure, self._loading = structure, loading
        self.is_loaded = loading.first in structure.stressed and self._plain.is_loaded
        self.is_limit = self.is_loaded and has_idle_self_stress(
            self._plain, Equilibrium(self._plain, self.work)
        )
        if self.is_loaded or loading is BENDING_XY:
            self.beam  # noqa: B018 (a mechanism or a misplaced joint is refused whatever is asked)
        self._settled_by: dict[tuple[str, object], Statics] = {}
        self._forces_by: dict[str, Fields] = {}
        self._displacements_by: dict[str, Fields] = {}

    @cached_property
    def _plain(self) -> Beam:
        return split(self._structure, self._loading, self.properties)

    @cached_property
    def motion(self) -> Motion:
        limit = split(self._structure, self._loading, self.properties, limit=True) if self.is_limit else None
        return free_motion(limit or self._plain)

    @cached_property
    def beam(self) -> Beam:
        return steadied(self.motion.beam, self.motion, self.work) if self.is_loaded else self._plain

    @cached_property
    def _start(self) -> Statics:
        return Statics.of(self.beam, self.work)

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
        return self._start.equilibrium.degree

    @property
    def known_forces(self) -> Fields | None:
        return self._statics.known_forces if self._statics.is_settled else None

    def serves(self, method: str, need: Need) -> bool:
        return serves(method, self.beam, self.degree, need)

    def release(self, chosen: Sequence[Reaction | Field]) -> None:
        """Take the user's redundants, for those that belong to this loading."""
        holds = [h for h in self.beam.holds if Reaction(h.point.name, h.freedom) in chosen] if chosen else []
        if holds and (released := self._start.equilibrium.redundants(holds)) != self._start.released:
            self._start = self._statics = Statics(self._start.equilibrium, released, is_settled=False)

    def reactions(self, method: str | None) -> list[Line]:
        return self._settle(method).reactions

    def forces(self, method: str | None) -> Fields:
        if method and (method in BY_STATICS or (method == "singularity" and not self.degree)):
            return self._by_statics(method)
        statics = self._settle(method)
        return statics.known_forces or self._by_statics("sections")

    def displacements(self, method: str | None) -> Fields:
        if method is None and self._displacements_by:
            return list(self._displacements_by.values())[-1]
        if method == "three-moments" or (method is None and not self._statics.is_settled):
            self._settle(method)
            return self.displacements(None)
        method = method or usual_deformation_method(self.beam, True, self.work.in_aside)
        if method not in self._displacements_by:
            self._deform(method, self._statics)
        return self._displacements_by[method]

    def _settle(self, method: str | None) -> Statics:
        """Statics with known redundants; found again if a question names another method."""
        if not self.degree or (method not in BY_DEFORMATION and self._statics.is_settled):
            return self._statics
        method = (
            method
            if method and method in BY_DEFORMATION
            else usual_deformation_method(self.beam, False, self.work.in_aside)
        )
        if (method, self._start.released) not in self._settled_by:
            self._deform(method, self._start)
        self._statics = self._settled_by[method, self._start.released]
        return self._statics

    def _by_statics(self, method: str) -> Fields:
        statics = self._settle(None)
        if statics.known_forces:
            self._forces_by.setdefault(statics.known_forces.method, statics.known_forces)
        if method not in self._forces_by and method in BY_STATICS:
            self._forces_by[method] = BY_STATICS[method](self.beam, statics.reactions, self.work)
        elif method not in self._forces_by:
            self._deform(method, replace(statics, known_reactions=statics.reactions, known_forces=None))
            self._forces_by[method] = self._statics.forces
        self._statics.known_forces = self._forces_by[method]
        return self._forces_by[method]

    def _deform(self, method: str, statics: Statics) -> None:
        if statics.is_settled:
            statics.known_reactions = statics.reactions  # written before the method's heading
        if not self.work.has_announced(method) or (self.plane and not self.work.in_aside):
            self.work.heading(
                "method",
                method=method,
                loading=self.beam.loading.key,
                redundants=not statics.is_settled,
                plane=self.plane,
            )
        self._introduce_properties()
        self._statics, displacements = BY_DEFORMATION[method](statics)
        if displacements:
            self._displacements_by[method] = displacements
        if not statics.is_settled:
            self._settled_by[method, statics.released] = self._statics

    def _introduce_properties(self) -> None:
        introduce_properties(self.beam, self.properties)
        if not self._settled_by and not self._displacements_by:
            say_numeric_stiffnesses(self.beam, self.properties)
        if self.is_limit:
            self.work.say("vanishing-flexibility")
