"""States read off another by linearity: its derivative for one force, or its value without the redundants."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.written import Partial
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.notation import Label
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.elasticity.energy.deformation import FlexibilityTerm
from rdm_symbolic.mechanics.statics.frame import Joint
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.mechanics.statics.state import Component, Forces
from rdm_symbolic.model.structure import Freedom


class Derived(Forces):
    """A state of forces that is a linear image of another. Its lines are written all at once, by `say`."""

    def __init__(self, source: Forces, number: int) -> None:
        super().__init__(source.released, number)
        self.source = source

    def transformed(self, name: sp.Expr, line: Line) -> Line:
        raise NotImplementedError

    def of_redundant(self, unknown: sp.Expr) -> sp.Expr:
        return ZERO

    def unknown(self, unknown: sp.Expr) -> Line:
        def make() -> Line:
            line, name = self.source.unknown(unknown), self.symbol(unknown)
            return self.transformed(name, line) if line else self.work.line(name, self.of_redundant(unknown))

        return self.cached(unknown, make)

    def derive(self, path: Path, freedom: Freedom) -> Line:
        return self.transformed(self.label(path, freedom), self.source.force(path, freedom))

    def joint(self, joint: Joint) -> Line:
        source = self.source.joint(joint)
        return self.cached(joint, lambda: self.transformed(self.symbol(source.name), source))

    def write(self, components: Iterable[Component]) -> None:
        """See `say`."""

    def say(self, key: str, flexibilities: Sequence[FlexibilityTerm], **arguments: Any) -> None:
        """Write those that do not vanish. On a straight beam they share their names, so each has its stretch."""
        found = {
            line: term
            for term in flexibilities
            if not term.is_of(self.variable) and (line := term.line(self))
        }
        lines = [line for line in found if line.value != 0 and self.work.step_of(line) is None]
        is_cut = self.frame.structure.straight and len(self.frame.paths) > 1
        ranges = {line: term.along[0].name for line, term in found.items() if is_cut and term.along}
        own = any(term.is_of(self.variable) for term in flexibilities)
        self.work.say(
            key, *lines, own=own, ranges=ranges, count=len(lines), partly=len(lines) < len(found), **arguments
        )


class Derivative(Derived):
    """∂/∂`force`: the state under a unit value of that force."""

    def __init__(self, source: Forces, force: sp.Expr, number: int) -> None:
        super().__init__(source, number)
        self.by = force

    def of_redundant(self, unknown: sp.Expr) -> sp.Expr:
        return ONE if unknown == self.by else ZERO

    def transformed(self, name: sp.Expr, line: Line) -> Line:
        value = self.work.tidy(sp.diff(line.value, self.by), name.piece if isinstance(name, Of) else None)
        return self.work.line(name, Partial(line.name, self.by), value, kind=Kind.DERIVATIVE, uses=[line])


class Slope(Derivative):
    """The same, under the names that Castigliano's theorem gives it: ∂M_z/∂P."""

    def __init__(self, source: Forces, force: sp.Expr) -> None:
        super().__init__(source, force, 1)
        self.variable = force

    def marked(self, label: Label) -> Label:
        return self.source.marked(label).but(by=self.by.name)

    def transformed(self, name: sp.Expr, line: Line) -> Line:
        found = super().transformed(name, line)
        return replace(found, members=(Abridged(found.members[0], name), *found.members[1:]))


class WithoutRedundants(Derived):
    """The released structure under the loads alone."""

    def __init__(self, source: Forces, zeros: Sequence[Line]) -> None:
        super().__init__(source, 0)
        self._zeros = list(zeros)

    def marked(self, label: Label) -> Label:
        return label.in_state(0)

    def transformed(self, name: sp.Expr, line: Line) -> Line:
        value = self.work.tidy(
            self.work.resolve(line.name, [line, *self._zeros]), getattr(name, "piece", None)
        )
        return self.work.line(
            name, value, kind=Kind.SUBSTITUTION, uses=[line, *self._zeros], law=(line.name,)
        )
