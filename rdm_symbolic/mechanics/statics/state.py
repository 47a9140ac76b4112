"""One state of a released frame: its reactions and internal forces under some loads, each written when needed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.notation import Label
from rdm_symbolic.derivation.steps import Line, Table
from rdm_symbolic.mechanics.statics.actions import Loads
from rdm_symbolic.mechanics.statics.balance import InTurn, groups
from rdm_symbolic.mechanics.statics.frame import Frame, Joint
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.resultants import Part, joint_moment, simpler_side
from rdm_symbolic.model.structure import Freedom

Component = tuple[Path, Freedom]


def describe(path: Path) -> dict[str, Any]:
    piece = path.piece
    return {"name": path.name, "lower": piece.lower, "upper": piece.upper, "variable": piece.coordinate}


class Forces:
    """What every state offers. With a `number`, it is a unit state, whose letters are small and indexed."""

    variable: sp.Expr | None = None  # the force for which it is a derivative, if it is named as one

    def __init__(self, released: Released, number: int = 0) -> None:
        self.released, self.number = released, number
        self.frame: Frame = released.frame
        self.work = self.frame.work
        self.values: list[Line] = []  # of the redundants, once they are known
        self._lines: dict[object, Line] = {}

    def marked(self, label: Label) -> Label:
        """The label of a force, as it is in this state."""
        return label.but(is_unit=True).in_state(self.number) if self.number else label

    def symbol(self, unknown: sp.Expr) -> sp.Expr:
        return self.work.symbol(self.marked(unknown.label))

    def label(self, path: Path, freedom: Freedom, at: sp.Expr = X, point: str = "") -> Of:
        label = self.marked(notation.force(freedom, part=self.frame.part_name(path)))
        return self.work.function(label, at, path.piece, point=point)

    def unknown(self, unknown: sp.Expr) -> Line | None:
        """The written line of a reaction, a bar force or a force at a cut; None for a redundant still open."""
        raise NotImplementedError

    def write_unknowns(self, unknowns: Sequence[sp.Expr]) -> None:
        """Those that a question asks for together."""
        for unknown in unknowns:
            self.unknown(unknown)

    def derive(self, path: Path, freedom: Freedom) -> Line:
        raise NotImplementedError

    def derive_joint(self, joint: Joint, name: sp.Expr) -> Line:
        raise NotImplementedError

    def announce(self, path: Path, lines: list[Line]) -> None:
        raise NotImplementedError

    def cached(self, key: object, make: Callable[[], Line]) -> Line:
        if key not in self._lines:
            self._lines[key] = make()
        return self._lines[key]

    def peek(self, path: Path, freedom: Freedom) -> Line:
        return self.cached((path, freedom), lambda: self.derive(path, freedom))

    def write(self, components: Iterable[Component]) -> None:
        """Member by member."""
        wanted = list(components)
        for path in dict.fromkeys(path for path, _ in wanted):
            lines = [self.peek(path, freedom) for other, freedom in wanted if other is path]
            if new := [line for line in lines if self.work.step_of(line) is None]:
                self.announce(path, new)

    def force(self, path: Path, freedom: Freedom) -> Line:
        self.write([(path, freedom)])
        return self.peek(path, freedom)

    def joint(self, joint: Joint) -> Line:
        """The moment that an elastic joint carries."""
        name = self.symbol(self.work.symbol(notation.force(Freedom.THETA, joint.point).but(letter="M_j")))
        line = self.cached(joint, lambda: self.derive_joint(joint, name))
        if self.work.step_of(line) is None:
            self.work.say("frame-joint-moment", line, at=joint.point)
        return line


class State(Forces):
    """By equilibrium and cuts. A unit state has no redundants: they are zero in it."""

    def __init__(self, released: Released, loads: Loads, number: int = 0) -> None:
        super().__init__(released, number)
        self.applied = loads
        self._basic = [self.symbol(u) for u in released.unknowns if u not in released.redundants]
        self._renamed = {
            u: ZERO if u in released.redundants else self.symbol(u) for u in released.unknowns if number
        }
        restraints = (
            replace(action, value=action.value.xreplace(self._renamed)) for action in released.unknown_actions
        )
        self.loads = replace(
            loads, actions=(*(action for action in restraints if action.value != 0), *loads.actions)
        )
        self._parts: dict[Path, Part] = {}
        self.before_solving: Callable[[], None] = lambda: None

    @cached_property
    def _turns(self) -> InTurn:
        released = self.released
        releases = [
            replace(release, value=release.value.xreplace(self._renamed)) for release in released.releases
        ]
        moments = any(freedom.is_rotation for freedom in self.frame.freedoms)
        return InTurn(groups(self.frame, self.loads, releases), self._basic, self.work, moments=moments)

    def solve(self, *wanted: sp.Expr) -> list[Line]:
        """The equilibrium, as far as these unknowns. By default all but the reactions that only hold bars."""
        self.before_solving()
        idle = [self.symbol(h.value) for h in self.released.restraints if not self.frame.meeting(h.point)]
        return self._turns.until(wanted or [unknown for unknown in self._basic if unknown not in idle])

    def unknown(self, unknown: sp.Expr) -> Line | None:
        name = self.symbol(unknown)
        return next(line for line in self.solve(name) if line.name == name) if name in self._basic else None

    def part(self, path: Path) -> Part:
        if path not in self._parts:
            self._parts[path] = simpler_side(self.frame, self.loads, path, set(self._basic))
        return self._parts[path]

    def values_in(self, expr: sp.Expr) -> list[Line]:
        """The equilibrium is written only once something needs it."""
        wanted = [unknown for unknown in self._basic if expr.has(unknown)]
        return [line for line in self.solve(*wanted) if line.name in wanted] if wanted else []

    def derive(self, path: Path, freedom: Freedom) -> Line:
        law = self.part(path).across(path, freedom)
        return self.work.follow(self.label(path, freedom), law, self.values_in(law))

    def derive_joint(self, joint: Joint, name: sp.Expr) -> Line:
        law = joint_moment(self.frame, self.loads, joint)
        return self.work.follow(name, law, self.values_in(law))

    def write(self, components: Iterable[Component]) -> None:
        """Off a straight beam, the members on which nothing acts come last, together."""
        wanted = list(components)
        paths = dict.fromkeys(path for path, _ in wanted)
        idle = [
            p
            for p in paths
            if not (self.frame.structure.straight or self.part(p).actions or self.part(p).stretches)
        ]
        super().write(one for one in wanted if one[0] not in idle)
        new = {
            one: self.peek(*one)
            for one in wanted
            if one[0] in idle and self.work.step_of(self.peek(*one)) is None
        }
        if new:
            self.work.say(
                "frame-idle", *new.values(), names=list(dict.fromkeys(path.name for path, _ in new))
            )

    def announce(self, path: Path, lines: list[Line]) -> None:
        part = self.part(path)
        towards = path.member.end if part.sign > 0 else path.member.start
        arguments: dict[str, Any] = {
            "span": describe(path),
            "towards": towards,
            "beyond": part.sign > 0,
            "arc": bool(path.turn),
        }
        self.work.say(
            "frame-cut", *lines, start=path.member.start, straight=self.frame.structure.straight, **arguments
        )


class Settled(Forces):
    """A state once the redundants have their `values`."""

    def __init__(self, state: Forces, values: Sequence[Line]) -> None:
        super().__init__(state.released)
        self.state, self.values = state, list(values)

    def _filled(self, line: Line) -> Line:
        used = [value for value in self.values if line.value.has(value.name)]
        return self.work.substitute(line.name, [line, *used]) if used else line

    def _in_units(self, line: Line) -> Line:
        filled = self._filled(line)
        return line if filled is line else self.work.in_units(filled)

    def unknown(self, unknown: sp.Expr) -> Line | None:
        if unknown in self.released.redundants:
            return next(line for line in self.values if line.name == unknown)
        self.write_unknowns([unknown])
        return self._lines[unknown]

    def write_unknowns(self, unknowns: Sequence[sp.Expr]) -> None:
        sources = [(u, line) for u in unknowns if u not in self._lines and (line := self.state.unknown(u))]
        self._lines |= {unknown: self._in_units(line) for unknown, line in sources}
        if new := [line for u, _ in sources if self.work.step_of(line := self._lines[u]) is None]:
            self.work.say("frame-back", *new, sources=[line for _, line in sources], values=self.values)

    def derive(self, path: Path, freedom: Freedom) -> Line:
        return self._filled(self.state.force(path, freedom))

    def derive_joint(self, joint: Joint, name: sp.Expr) -> Line:
        return self._filled(self.state.joint(joint))

    def write(self, components: Iterable[Component]) -> None:
        wanted = list(components)
        self.state.write(wanted)
        super().write(wanted)

    def announce(self, path: Path, lines: list[Line]) -> None:
        self.work.say("frame-forces-back", *lines, span=describe(path), values=self.values)


def bar_table(forces: Forces, *others: Forces) -> Table:
    """The length of each bar, and its force in each state."""
    frame, work = forces.frame, forces.work

    def force(state: Forces, unknown: sp.Expr) -> sp.Expr:
        line = state.unknown(unknown)
        if state.number:
            return line.members[-1] if line else ZERO
        return Measured(line.members[-1], "N") if line else unknown

    any_bar = work.symbol(notation.force(Freedom.U, "i"))
    head = (Named("i"), Named("L_i"), any_bar, *(other.symbol(any_bar) for other in others))
    rows = [
        (
            Named(f"@{name}"),
            Measured(work.tidy(frame.paths[name].length), "m"),
            *(force(s, unknown) for s in (forces, *others)),
        )
        for name, unknown in frame.bars.items()
    ]
    return Table(head, tuple(rows))
