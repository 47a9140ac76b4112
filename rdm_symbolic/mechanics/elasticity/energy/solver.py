"""A frame under one set of loads, worked on as the questions ask."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import at_the_limit
from rdm_symbolic.mechanics.elasticity.energy import displacements, redundants
from rdm_symbolic.mechanics.elasticity.energy.compatibility import Compatibility
from rdm_symbolic.mechanics.elasticity.energy.deformation import Deformation
from rdm_symbolic.mechanics.elasticity.energy.stiffnesses import Stiffnesses
from rdm_symbolic.mechanics.figures.frame_sketch import free_body, released_case
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.balance import in_units
from rdm_symbolic.mechanics.statics.frame import Frame, Loads, Push
from rdm_symbolic.mechanics.statics.local_equilibrium import LocalEquilibrium
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.state import Forces, Settled, State
from rdm_symbolic.model.quantities import Field, Reaction
from rdm_symbolic.model.structure import Freedom, Structure

_FOR_REDUNDANTS = ("menabrea", "fontviolant", "compatibility")
_DISPLACEMENTS: dict[str, Callable[["FrameSolver", Push, sp.Expr], Line]] = {
    "castigliano": displacements.by_castigliano,
    "menabrea": displacements.by_castigliano,
    "maxwell-betti": displacements.by_reciprocity,
}


class FrameSolver:
    """`freedoms` default to those that the loads stress. Building one refuses a mechanism, and writes nothing."""

    def __init__(
        self,
        structure: Structure,
        properties: Properties,
        freedoms: Iterable[Freedom] | None = None,
        chosen: Sequence[Reaction | Field] = (),
    ) -> None:
        self.work, self.properties = properties.work, properties
        self.frame = Frame(structure, structure.stressed if freedoms is None else freedoms, self.work)
        loads = self.frame.loads()
        self.released = Released(self.frame, loads, chosen)
        self.state = State(self.released, loads)
        self.stiffnesses = Stiffnesses(properties)
        self.numbers = count(1)
        self.vanished: list[Line] = []
        self._is_limit = self._is_isolated = False
        self._settled: dict[str, Settled] = {}
        self._motions: tuple[Compatibility, list[Line]] | None = None
        self._units: dict[Push, State] = {}
        self._displacements: dict[tuple[Push, sp.Expr], dict[str | None, Line]] = {}

    @cached_property
    def deformation(self) -> Deformation:
        deformation = Deformation(self.released, self.stiffnesses, self._is_limit)
        deformation.introduce()
        return deformation

    @property
    def is_begun(self) -> bool:
        return bool(self._settled)

    @cached_property
    def local(self) -> Forces:
        return LocalEquilibrium(self.state, self.settled(None))

    def settled(self, method: str | None) -> Settled:
        """The forces with the redundants known; found again if a question names another method for them."""
        is_open = bool(self.released.redundants)
        method = "menabrea" if method == "castigliano" else method or ""
        if self._settled and (not is_open or method not in _FOR_REDUNDANTS):
            return list(self._settled.values())[-1]
        if method not in _FOR_REDUNDANTS:
            method = (
                "fontviolant" if 1 < len(self.released.redundants) <= redundants.MOST_SHOWN else "menabrea"
            )
        if method not in self._settled:
            if is_open or self.frame.bars or len({hold.push.point for hold in self.released.holds}) > 1:
                self.isolate()
                self.state.solve()
            else:  # cuts taken from the free end need no reaction
                self.state.before_solving = self.isolate
            self._settled[method] = Settled(self.state, self._redundants(method) if is_open else [])
        return self._settled[method]

    def isolate(self) -> None:
        """The free body and its equilibrium, written once."""
        if self._is_isolated:
            return
        self._is_isolated = True
        work, released, frame = self.work, self.released, self.frame
        work.say(
            "frame-free-body",
            figure=free_body(released, self.state.applied) if work.draws else None,
            bars=bool(frame.bars),
            outward=frame.is_grid,
            cuts=list(dict.fromkeys(path.member.end for path, _ in frame.cuts.values())),
            cut_forces=list(frame.cuts),
            datums=list(dict.fromkeys(hold.push.point for hold in released.holds if hold.datum)),
        )
        if released.redundants:
            named = dict(zip(released.redundants, released.redundants, strict=True))
            figure = released_case(released, self.state.applied, named) if work.draws else None
            internal = [
                (release.value, self.state.label(release.path, release.freedom, ZERO, release.point))
                for release in released.releases
            ]
            work.say(
                "frame-released",
                figure=figure,
                drawn=work.draws,
                redundants=list(released.redundants),
                internal=internal,
            )
        if released.redundants or frame.bars:
            self.state.solve()

    def _redundants(self, method: str) -> list[Line]:
        work = self.work
        if not work.has_announced(method):
            work.heading("method", method=method, loading="", redundants=True)
        if not self._is_limit and redundants.has_idle_self_stress(self.state, self.deformation):
            self._is_limit = True
            del self.deformation
            work.say("vanishing-flexibility")
        self.deformation.write(self.state)
        if method == "compatibility":
            return self._by_compatibility()
        if method == "menabrea":
            equations = redundants.menabrea(self.state, self.deformation)
        else:
            equations = redundants.fontviolant(self.state, self.deformation, self.numbers)
        return self._solved(equations, self.released.redundants)

    def _solved(self, equations: list[Line], unknowns: Sequence[sp.Expr]) -> list[Line]:
        solved = [self._in_numbers(line) for line in self.work.solve(equations, unknowns)]
        self.work.say("solved", *solved, equations=equations)
        if not self._is_limit:
            return solved
        neglected = [
            effect
            for effect in self.deformation.effects
            if effect not in (*self.frame.structure.effects, "springs")
        ]
        *limits, vanished = at_the_limit(self.work, solved, (neglected or self.deformation.effects)[0])
        self.vanished = [vanished]
        return limits

    def _in_numbers(self, line: Line) -> Line:
        """A redundant that holds only letters for numbers is worked out at once, or they would fill every force."""
        work = self.work
        if line.name not in self.released.redundants or not work.problem.has_units:
            return line
        number = work.facts.unaliased(line.value)
        if number == line.value or not number.is_number:
            return in_units(line)
        return in_units(replace(line, members=(*line.members, work.tidy(number))))

    def _by_compatibility(self) -> list[Line]:
        motions = Compatibility(self.state, self.deformation)
        solved = self._solved(motions.equations(), [*self.released.redundants, *motions.unknowns])
        self._motions = motions, solved
        return [line for line in solved if line.name in self.released.redundants]

    def unit_state(self, probe: Push) -> State:
        """A unit push on the released structure, with the forces that the deformation needs."""
        if probe not in self._units:
            work, loads = self.work, Loads((probe,))
            state = self._units[probe] = State(self.released, loads, next(self.numbers))
            figure = released_case(self.released, loads) if work.draws else None
            work.say(
                "unit-load",
                figure=figure,
                number=state.number,
                at=probe.point,
                couple=any(probe.couple),
                hyperstatic=bool(self.released.redundants),
            )
            with work.aside():
                self.deformation.write(state)
                for spot in self.deformation.spots:
                    spot.line(state)
        return self._units[probe]

    def displacement(self, probe: Push, name: sp.Expr, method: str | None) -> Line:
        """The displacement on which a unit push works."""
        found = self._displacements.setdefault((probe, name), {})
        if method not in found and (method or not found):
            self.settled(None if self._settled else method)
            if method == "compatibility":
                found[method] = self._from_the_motions(probe, name)
            else:
                found[method] = _DISPLACEMENTS.get(method or "", displacements.by_unit_load)(
                    self, probe, name
                )
        return found.get(method) or next(iter(found.values()))

    def _from_the_motions(self, probe: Push, name: sp.Expr) -> Line:
        if self._motions is None:
            self._by_compatibility()
        assert self._motions
        motions, solved = self._motions
        line = self.work.follow(name, self.work.tidy(motions.under(probe)), solved)
        self.work.say("combination", line)
        return line

    def drift(self, probe: Push) -> sp.Expr:
        """What the free motions add to a displacement: the datums' reactions to a unit push, times their motions."""
        if not self.released.free_motions:
            return ZERO
        solved = self.released.eliminated(Loads((probe,))).solved
        datums = [hold.push.value for hold in self.released.holds if hold.datum]
        return sp.Add(
            *(
                solved[d].xreplace(dict.fromkeys(self.released.redundants, ZERO))
                * Named(f"free {d}", real=True)
                for d in datums
            )
        )
