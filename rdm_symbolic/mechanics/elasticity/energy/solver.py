"""A frame under one set of loads, worked on as the questions ask."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from typing import Any, cast

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen_unique
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import at_the_limit
from rdm_symbolic.mechanics.elasticity.energy.deformation import Deformation
from rdm_symbolic.mechanics.elasticity.energy.in_decimals import (
    InDecimals,
    has_numeric_form,
    is_too_long_exactly,
)
from rdm_symbolic.mechanics.elasticity.energy.stiffnesses import Stiffnesses
from rdm_symbolic.mechanics.figures.frame_sketch import free_body, released_case
from rdm_symbolic.mechanics.method import Method, methods_in
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.actions import Loads, PointAction
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.state import Forces, Settled, State
from rdm_symbolic.model.quantities import Field, Quantity, Reaction
from rdm_symbolic.model.structure import Freedom, Structure

MOST_SHOWN = 3  # redundants whose integrals are all written out


@frozen_unique
class Steps:
    """What a method for frames does in its own way. What it leaves out is done in the usual one.

    `redundants` gives their lines, `displacement` the line of that on which a unit action works, and `forces` the
    internal forces.
    """

    redundants: Callable[["FrameSolver"], list[Line]] | None = None
    displacement: Callable[["FrameSolver", PointAction, sp.Expr], Line] | None = None
    forces: Callable[["FrameSolver"], Forces] | None = None


@frozen_unique
class FrameMethod(Method[Callable[[Quantity, Structure, Callable[[], Released]], bool], Steps]):
    """A method for any structure.

    `applies` is given the quantity, the structure, and a way to its released frame.

    `redundants_by` names the method that finds the redundants for this one.
    """

    redundants_by: str = ""


def frame_methods() -> Mapping[str, FrameMethod]:
    return methods_in("elasticity.energy")


class FrameSolver:
    """The force method on one frame.

    `freedoms` default to those that the loads stress. Building one refuses a mechanism, and writes nothing.
    """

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
        self._settled: dict[str, Forces] = {}
        self.kept: dict[object, Any] = {}  # what a method has worked out, and may need again
        self._units: dict[PointAction, State] = {}
        self._displacements: dict[tuple[PointAction, sp.Expr], dict[str | None, Line]] = {}

    @cached_property
    def deformation(self) -> Deformation:
        """Asking for it writes the properties that it uses."""
        deformation = (
            Deformation(self.released, self.stiffnesses, True) if self._is_limit else self._flexibilities
        )
        deformation.introduce()
        return deformation

    @cached_property
    def _flexibilities(self) -> Deformation:
        return Deformation(self.released, self.stiffnesses)

    @property
    def is_begun(self) -> bool:
        return bool(self._settled)

    def forces(self, method: str | None) -> Forces:
        """The internal forces, with the redundants known."""
        own = method and frame_methods()[method].run.forces
        if own and own not in self.kept:
            self.kept[own] = own(self)
        return self.kept[own] if own else self.settled(method)

    def settled(self, name: str | None) -> Forces:
        """The forces by cuts, with the redundants known; found again if a question names another method for them."""
        if self.is_in_decimals:
            return self._in_decimals(name)
        methods, is_open = frame_methods(), bool(self.released.redundants)
        method = name and (methods[name].redundants_by or name)
        if not (method and methods[method].run.redundants):
            method = ""
        if self._settled and not (is_open and method):
            return list(self._settled.values())[-1]
        method = method or ("fontviolant" if 1 < len(self.released.redundants) <= MOST_SHOWN else "menabrea")
        if method not in self._settled:
            if (
                is_open
                or self.frame.bars
                or len({restraint.point for restraint in self.released.restraints}) > 1
            ):
                self.isolate()
                self.state.solve()
            else:  # cuts taken from the free end need no reaction
                self.state.before_solving = self.isolate
            self._settled[method] = Settled(self.state, self._redundants(method) if is_open else [])
        return self._settled[method]

    @cached_property
    def is_in_decimals(self) -> bool:
        """Whether it is solved in decimals, where all the methods come to the same arithmetic."""
        return is_too_long_exactly(self.released) and has_numeric_form(
            self._flexibilities, self.state.applied
        )

    def _in_decimals(self, method: str | None) -> InDecimals:
        if "" not in self._settled:
            self._draw_free_body()
            if self.released.redundants:
                self._flexibilities.introduce("section-letters")
            self._settled[""] = InDecimals(
                self._flexibilities, self.released, self.state.applied, self.stiffnesses, method
            )
        return cast(InDecimals, self._settled[""])

    def isolate(self) -> None:
        """The free body and its equilibrium, written once."""
        if not self._is_isolated:
            self._draw_free_body()
            self._is_isolated = True
            if self.released.redundants or self.frame.bars:
                self.state.solve()

    def _draw_free_body(self) -> None:
        work, released, frame = self.work, self.released, self.frame
        work.say(
            "frame-free-body",
            figure=free_body(released, self.state.applied) if work.draws else None,
            bars=bool(frame.bars),
            outward=frame.is_grid,
            cuts=list(dict.fromkeys(path.member.end for path, _ in frame.cuts.values())),
            cut_forces=list(frame.cuts),
            datums=list(
                dict.fromkeys(restraint.point for restraint in released.restraints if restraint.datum)
            ),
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

    def _redundants(self, method: str) -> list[Line]:
        work = self.work
        if not work.has_announced(method):
            work.heading("method", method=method, loading="", redundants=True)
        if not self._is_limit and self._has_idle_self_stress():
            self._is_limit = True
            del self.deformation
            work.say("vanishing-flexibility")
        self.deformation.write(self.state)
        find = frame_methods()[method].run.redundants
        assert find
        return find(self)

    def _has_idle_self_stress(self) -> bool:
        self.deformation.write(self.state)
        flexible = (term for term in self.deformation.terms if term.flexibility != 0)
        forces = (line.value if (line := term.line(self.state)) else term.unknown for term in flexible)
        return self.released.has_idle_self_stress(forces)

    def solved(self, equations: list[Line], unknowns: Sequence[sp.Expr]) -> list[Line]:
        """The unknowns of the equations of compatibility, at the limit where an effect had to be kept to find them."""
        solved = [self._in_numbers(line) for line in self.work.solve(equations, unknowns)]
        self.work.say("solved", *solved, equations=equations)
        if not self._is_limit:
            return solved
        *limits, vanished = at_the_limit(self.work, solved, self.deformation.neglected_effect)
        self.vanished = [vanished]
        return limits

    def _in_numbers(self, line: Line) -> Line:
        """A redundant that holds only letters for numbers is worked out at once, or they would fill every force."""
        work = self.work
        if line.name not in self.released.redundants or not work.problem.has_units:
            return line
        number = work.facts.unaliased(line.value)
        if number == line.value or not number.is_number:
            return work.in_units(line)
        return work.in_units(replace(line, members=(*line.members, work.tidy(number))))

    def unit_state(self, unit_action: PointAction) -> State:
        """A unit load on the released structure, with the forces that the deformation needs."""
        if unit_action not in self._units:
            work, loads = self.work, Loads((unit_action,))
            state = self._units[unit_action] = State(self.released, loads, next(self.numbers))
            figure = released_case(self.released, loads) if work.draws else None
            work.say(
                "unit-load",
                figure=figure,
                number=state.number,
                at=unit_action.point,
                couple=any(unit_action.couple),
                hyperstatic=bool(self.released.redundants),
            )
            with work.aside():
                self.deformation.write(state)
                for term in self.deformation.terms:
                    term.line(state)
        return self._units[unit_action]

    def displacement(self, unit_action: PointAction, name: sp.Expr, method: str | None) -> Line:
        """The displacement on which a unit load works."""
        found = self._displacements.setdefault((unit_action, name), {})
        if self.is_in_decimals and not found:
            forces = self._in_decimals(method)
            self._flexibilities.introduce("section-letters")
            found[method] = forces.displacement(unit_action, name)
        elif method not in found and (method or not found) and not self.is_in_decimals:
            self.settled(None if self._settled else method)
            methods = frame_methods()
            find = (
                methods[method or "fontviolant"].run.displacement or methods["fontviolant"].run.displacement
            )
            assert find
            found[method] = find(self, unit_action, name)
        return found.get(method) or next(iter(found.values()))
