"""The lines that both methods start from: the forces at the critical sections, with the redundants left open."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.written import plain, rewritten, size
from rdm_symbolic.derivation.labels import Labelled, Measured, Of
from rdm_symbolic.derivation.notation import indexed
from rdm_symbolic.derivation.steps import Kind, Line, measured
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import Hinge, Mechanism
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection, Layout, Loading, Span
from rdm_symbolic.mechanics.plasticity.yielding.surds import rationalised
from rdm_symbolic.model.structure import Freedom

_LONGEST_INTERMEDIATE = 70
_KINDS = {Freedom.U: "bar", Freedom.THETA_X: "shaft", Freedom.THETA: "hinge"}


def tagged(name: sp.Expr, tag: str, work: Work) -> sp.Expr:
    """The same name, in the state that has this mark."""
    if isinstance(name, Of | Labelled):
        return work.relabelled(name, name.label.in_state(tag))
    return Named(indexed(name.name, tag), real=True)


def described(hinges: Sequence[Hinge]) -> dict[str, Any]:
    """The arguments from which the wording names some hinges."""
    names: dict[str, list[str]] = {"hinge": [], "bar": [], "shaft": []}
    for site in (hinge.site for hinge in hinges):
        names["hinge" if site.at is not None else _KINDS[site.freedom]].append(site.name)
    return {kind: list(dict.fromkeys(own)) for kind, own in names.items()} | {"count": len(hinges)}


def _equations(values: Sequence[Line]) -> list[Line]:
    solved = [line.uses[0] if line.kind is Kind.LIMIT else line for line in values]
    return list(solved[0].uses) if solved else []


class CriticalForces:
    """The internal forces at the sections that may yield.

    `marks` are the lines of the values, where the whole analysis is made with them.
    """

    def __init__(self, solver: FrameSolver, load: sp.Expr, marks: Sequence[Line] = ()) -> None:
        self.solver, self.work, self.frame = solver, solver.work, solver.frame
        self.load, self.marks = load, list(marks)
        self.mechanisms: list[tuple[Mechanism, Line]] = []  # those whose work equation is written
        self._lines: dict[object, Line] = {}

    def load_name(self, tag: str) -> sp.Expr:
        """M_L and M_e belong to the section, so a couple M is M_u at collapse and M_el at first yield."""
        if self.load.name.startswith("M"):
            tag = {"L": "u", "e": "el"}.get(tag, tag)
        return Named(self.work.unused(indexed(self.load.name, tag)), positive=True)

    def unit(self, symbol: sp.Expr) -> str:
        """Of the load or of a redundant."""
        if symbol == self.load:
            dimension = self.work.problem.dimensions.of(symbol)
            return dimension.si if dimension else ""
        label = getattr(symbol, "label", None)
        return label.dimension.si if label and label.dimension else ""

    def label(self, where: CriticalSection | Span) -> sp.Expr:
        path = where.path
        if path.name in self.frame.bars:
            return self.frame.bars[path.name]
        function = self.solver.state.label(path, where.freedom)
        if isinstance(where, Span):
            return function
        side = "+-"[where.name == path.member.end] * (where.is_shared and self.frame.structure.straight)
        return function.moved(where.coordinate, where.name + side)

    def function(self, where: CriticalSection | Span) -> list[Line]:
        """The line of statics; none for the force in a bar that is a redundant."""
        state = self.solver.state
        with self.work.only(()):
            if where.path.name not in self.frame.bars:
                return [state.force(where.path, where.freedom)]
            line = state.unknown(self.frame.bars[where.path.name])
        return [line] if line else []

    def open(self, layout: Layout) -> None:
        """Write the statics, and the force at each critical section."""
        work, frame = self.work, self.frame
        with work.only(()):
            self.solver.isolate()
            self.solver.state.write(
                component for component in layout.limits if component[0].name not in frame.bars
            )
            new = [site for site in layout.sites if site.path.name not in frame.bars]
            new = [site for site in new if self.label(site) not in self._lines]
            lines = [work.substitute(self.label(site), self.function(site), show=False) for site in new]
            self._lines |= {line.name: line for line in lines}
            if lines:
                work.say(
                    "plastic-sections",
                    *lines,
                    spans=[span.path.name for span in layout.spans],
                    arcs=layout.has_arcs,
                    bent=any(site.freedom is Freedom.THETA for site in new),
                )

    def source(self, where: CriticalSection | Span, loading: Loading) -> list[Line]:
        """What defines its label."""
        label = self.label(where)
        lines = [self._lines[label]] if label in self._lines else self.function(where)
        if loading.is_fixed and lines:
            if (lines[0], loading) not in self._lines:
                with self.work.only(()):
                    line = self.work.line(lines[0].name, self.work.tidy(loading.of(lines[0].value)))
                self._lines[lines[0], loading] = line
            return [self._lines[lines[0], loading]]
        return lines

    def force(self, where: CriticalSection | Span, loading: Loading, values: Sequence[Line]) -> Line:
        """With the redundants replaced. It is not written yet, unless it was before."""
        label, source = self.label(where), self.source(where, loading)
        if own := [line for line in values if line.name == label]:
            return own[0]
        used = [line for line in values if source[0].value.has(line.name)]
        if not used and source[0].name == label:
            return source[0]
        if (key := (label, *source, *used)) not in self._lines:
            line = self.work.substitute(label, [*source, *used], show=False)
            self._lines[key] = measured(line, where.freedom.force_dimension.si)
        return self._lines[key]

    def ranges(self, lines: Sequence[Line]) -> dict[Line, str]:
        """The member on which each function holds, where its name does not tell."""
        paths = self.frame.paths
        names = {
            path.piece: name
            for name, path in paths.items()
            if self.frame.structure.straight and len(paths) > 1
        }
        functions = (line for line in lines if isinstance(line.name, Of) and line.name.at == X)
        return {line: names[line.name.piece] for line in functions if line.name.piece in names}

    def unwritten(self, lines: Sequence[Line]) -> list[Line]:
        return [line for line in dict.fromkeys(lines) if self.work.step_of(line) is None]

    def evaluated(
        self, name: sp.Expr, law: sp.Expr, uses: Sequence[Line], unit: str, show: bool = False
    ) -> Line:
        """A law in labels, in which a line among `uses` may give the load its value."""
        work = self.work
        filled = work.resolve(law, uses)
        for line in (line for line in uses if line.name == self.load):
            filled = rewritten(filled, {self.load: work.resolve(line.members[-1], uses)})
        value = work.tidy(
            rationalised(plain(filled)), name.piece if isinstance(name, Of) and name.at == X else None
        )
        shown = [filled] if show and size(value) + 3 < size(filled) <= _LONGEST_INTERMEDIATE else []
        if name == law:
            return work.line(name, *shown, Measured(value, unit), kind=Kind.SUBSTITUTION, uses=uses)
        return work.line(name, law, *shown, Measured(value, unit), uses=uses)

    def at_sites(self, layout: Layout, lines: Sequence[Line]) -> list[Line]:
        """The force at each site, where `lines` give the load and the redundants."""
        known = {line.name: line for line in lines}
        return [
            known.get(label)
            or self.evaluated(
                label, label, [*self.source(site, layout.growing), *lines], site.freedom.force_dimension.si
            )
            for site, label in zip(layout.sites, map(self.label, layout.sites), strict=True)
        ]

    def root(self, name: sp.Expr, equation: Line, unknown: sp.Expr) -> Line:
        """The value of the load that satisfies an equation, under a name of its own."""
        (solved,) = self.work.solve([equation], [unknown])
        law = (rewritten(equation.members[-2] - equation.members[-1], {unknown: name}),)
        value = Measured(self.work.tidy(rationalised(solved.value)), self.unit(unknown))
        return self.work.line(name, value, kind=Kind.ROOT, law=law, uses=self.marks)

    @cached_property
    def elastic(self) -> list[Line]:
        """The redundants while nothing yields."""
        with self.work.only(()):
            values = self.solver.settled(None).values
            # Matching elongations brings in unknown displacements; the steps need one equation for each redundant.
            return (
                values if len(_equations(values)) == len(values) else self.solver.settled("menabrea").values
            )

    @cached_property
    def compatibility(self) -> list[Line]:
        """The equations that gave them, one for each redundant."""
        return _equations(self.elastic)

    def margins(self, layout: Layout, lines: Sequence[Line]) -> tuple[sp.Expr, ...]:
        """What must not be negative, given the forces at the sites."""
        pairs = zip(layout.sites, lines, strict=True)
        return tuple(site.limit + sign * line.name for site, line in pairs for sign in (1, -1))
