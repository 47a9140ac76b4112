"""Everything about one load in one plane. Each part is written when it is first needed, and once."""

from contextlib import suppress
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate, Named
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.tidy import factored
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.scene import Scene
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import LimitError
from rdm_symbolic.mechanics.buckling.critical.euler import Euler
from rdm_symbolic.mechanics.buckling.critical.figures import buckled_shape
from rdm_symbolic.mechanics.buckling.critical.graphs import graphical_solution
from rdm_symbolic.mechanics.buckling.critical.modes import Mode, crest_of
from rdm_symbolic.mechanics.buckling.critical.rayleigh import Rayleigh, pushes_of
from rdm_symbolic.mechanics.buckling.critical.roots import Roots
from rdm_symbolic.mechanics.buckling.equations.characteristic import Characteristic
from rdm_symbolic.mechanics.buckling.equations.stability import Stability
from rdm_symbolic.mechanics.buckling.equations.theory import write_equilibrium
from rdm_symbolic.mechanics.buckling.members.skeleton import Skeleton
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.mechanics.figures.drawing import Drawing


class Study:
    """The buckling analysis of a structure, for one load in one plane."""

    def __init__(self, context: Context, skeleton: Skeleton, load: sp.Expr) -> None:
        self.context, self.work = context, context.work
        self.stability = Stability(skeleton, load)
        self._modes: dict[int, Mode] = {}
        self._columns: dict[int, Line] = {}
        self._estimates: dict[sp.Expr | None, Rayleigh] = {}
        self._done: set[object] = set()

    def _is_new(self, key: object) -> bool:
        is_new = key not in self._done
        self._done.add(key)
        return is_new

    @cached_property
    def roots(self) -> Roots:
        stability = self.stability
        shape = self._shape(1, loaded=True) if self.work.is_illustrated else None
        write_equilibrium(stability.skeleton, shape)
        if stability.conditions or stability.regime[1:]:
            self.work.say("buckling-regime", conditions=[*stability.conditions, *stability.regime[1:]])
        stability.shapes.write()
        stability.equations.write()
        return Roots(Characteristic(stability))

    @cached_property
    def euler(self) -> Euler:
        return Euler(self.roots, self.context.properties)

    @cached_property
    def characteristic(self) -> Line:
        work, stability, equation = self.work, self.stability, self.roots.equation
        with work.assuming(*stability.conditions, *stability.regime[1:]):
            line = work.line(Of("f" + stability.skeleton.plane.tag, stability.load), equation.in_load())
        work.say("buckling-characteristic", line, load=stability.load)
        if self.roots.sweep:
            self.roots.sweep.write()
        return line

    def mode(self, rank: int) -> Mode:
        if rank not in self._modes:
            self._modes[rank] = Mode(self.roots, rank)
        return self._modes[rank]

    def mode_column(self, rank: int) -> Line:
        if rank not in self._columns:
            self._columns[rank] = self.mode(rank).column()
        return self._columns[rank]

    def bounded(self, trial: sp.Expr | None) -> Line:
        """The exact load, with Rayleigh's estimate written beside it."""
        if trial not in self._estimates:
            stability, actions = self.stability, pushes_of(self.stability)
            with self.work.assuming(*stability.conditions):
                self._estimates[trial] = Rayleigh(
                    stability.skeleton, stability.load, stability.point, actions, trial
                )
            self.work.say("buckling-exact")
            self._estimates[trial].compare(self.roots.load(1))
        return self.roots.load(1)

    def _shape(self, rank: int, loaded: bool = False) -> Scene | None:
        with suppress(LimitError):
            crest = crest_of(self.stability, self.stability.state(rank), rank)
            return buckled_shape(self.stability, rank, 1 if crest.height > 0 else -1, loaded)
        return None

    def draw_mode(self, rank: int) -> None:
        if self._is_new(("mode", rank)) and (figure := self._shape(rank)):
            typical = Drawing(self.work).is_typical and not self.work.problem.given
            self.work.say("buckling-mode-figure", figure=figure, rank=rank, typical=typical)

    def draw_root(self, rank: int) -> None:
        root, equation = self.roots.root(rank), self.roots.equation
        if (
            root.is_load
            or root.part is None
            or not root.line.value.has(Approximate)
            or not self._is_new(root.part)
        ):
            return
        sides = equation.tangent_form(root.part)
        sides = sides and (sides[0], factored(sides[1], equation.facts))
        name = Named(root.line.name.name)
        figure = graphical_solution(
            root.part, sides, equation.variable, name, float(evaluate(root.line.value))
        )
        self.work.say("buckling-graph", figure=figure, name=name, tangent=sides is not None)

    def draw_curve(self) -> None:
        if self.roots.sweep and self._is_new("curve"):
            self.roots.sweep.write()
            self.roots.sweep.draw()
