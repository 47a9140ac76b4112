"""The places where a structure can yield, with their forces in terms of the loads and the redundants."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import value_at
from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.tidy import merged
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.statics.actions import Loads
from rdm_symbolic.mechanics.statics.balance import worked_out
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.state import State
from rdm_symbolic.model.structure import IN_PLANE, Freedom

Component = tuple[Path, Freedom]
_DEFORMATION = {Freedom.U: "delta", Freedom.THETA_X: "varphi", Freedom.THETA: "theta"}


@frozen
class CriticalSection:
    """A section at the coordinate `at` or, where that is None, a whole member under a constant force."""

    path: Path
    freedom: Freedom
    force: sp.Expr
    limit: sp.Expr
    name: str
    at: sp.Expr | None = None
    is_shared: bool = False  # other sites have the same point

    @property
    def is_inside(self) -> bool:
        return self.at is not None and self.name not in (self.path.member.start, self.path.member.end)

    @property
    def coordinate(self) -> sp.Expr:
        """Where its force is read."""
        return self.path.piece.lower if self.at is None else self.at

    @property
    def offset(self) -> sp.Expr:
        """How far it is from the start of its member."""
        return self.coordinate - self.path.piece.lower

    @property
    def index(self) -> str:
        return f"{self.name},{self.path.name}" if self.is_shared else self.name

    @property
    def plastic(self) -> sp.Expr:
        """Its plastic rotation or elongation, which has the sign of its force."""
        return Named(f"{_DEFORMATION[self.freedom]}_{self.index}^p", real=True)


@frozen
class Span:
    """A member along which the force is not linear, so that it may peak between the ends."""

    path: Path
    freedom: Freedom
    force: sp.Expr
    limit: sp.Expr

    def site(self, distance: sp.Expr, name: str, facts: Facts) -> CriticalSection:
        at = self.path.piece.lower + distance
        force = cancel(value_at(self.force, X, at, facts))
        return CriticalSection(
            self.path, self.freedom, merged(force) if self.path.turn else force, self.limit, name, at
        )


@frozen
class Loading:
    """What grows: the symbol `load`; or, where `factor` differs from it, the fixed loads times that factor."""

    load: sp.Expr
    factor: sp.Expr
    redundants: tuple[sp.Expr, ...]

    @property
    def is_fixed(self) -> bool:
        return self.factor != self.load

    def fixed_part(self, expr: sp.Expr) -> sp.Expr:
        return cancel(expr.xreplace(dict.fromkeys((self.load, *self.redundants), ZERO)))

    def of(self, expr: sp.Expr) -> sp.Expr:
        """A force, or a gap at a redundant, under this loading."""
        if not self.is_fixed:
            return expr
        return cancel(expr.xreplace({self.load: ZERO}) + (self.factor - 1) * self.fixed_part(expr))


def forces_under(released: Released, loads: Loads, components: Sequence[Component]) -> list[sp.Expr]:
    """By statics, with the redundants left open. Nothing is written."""
    frame, state, solved = released.frame, State(released, loads), released.eliminated(loads).solved
    found = []
    for path, freedom in components:
        if path.name in frame.bars:
            force = frame.bars[path.name]
        else:
            with frame.work.assuming(*path.piece.bounds):
                law = state.part(path).across(path, freedom)
                force = worked_out(law, frame.work)
        found.append(cancel(force.xreplace(solved)))
    return found


def yielding_components(frame: Frame) -> list[Component]:
    """Bars yield under N, beams under Mz. A straight member that is only twisted or stretched yields under that."""
    structure, freedoms = frame.structure, set(frame.freedoms)
    if structure.is_plain_beam and freedoms <= {Freedom.U, Freedom.THETA_X}:
        main = max(freedoms, default=Freedom.U)
    elif not frame.beams or (structure.is_plane and freedoms <= set(IN_PLANE)):
        main = Freedom.THETA
    else:
        raise beyond_limit("limit-analysis-covers-bars")
    found = []
    for path in (path for path in frame.paths.values() if path.member.kind != "rigid"):
        own = {main} if path.name not in frame.bars else set()
        own |= {Freedom.U} if path.member.kind == "bar" else set()
        found += [(path, freedom) for freedom in sorted(own & freedoms)]
    return found


class Layout:
    """The yield sites of a structure. `limits` gives the force at which each component yields."""

    def __init__(self, solver: FrameSolver, load: sp.Expr, limits: dict[Component, sp.Expr]) -> None:
        self.solver, self.frame, self.limits = solver, solver.frame, limits
        self.redundants = solver.released.redundants
        self.growing = Loading(load, load, self.redundants)
        self.fixed = Loading(load, Named(solver.work.unused("mu", "eta"), positive=True), self.redundants)
        self.forces = dict(
            zip(limits, forces_under(solver.released, solver.state.applied, list(limits)), strict=True)
        )
        if any(cancel(force.diff(load)).has(load) for force in self.forces.values()):
            raise bad_input("loads-not-proportional", load=load)
        self.spans = [
            Span(*component, force, limits[component])
            for component, force in self.forces.items()
            if not is_zero(force.diff(X, 2))
        ]
        self.sites = self._distinct(list(self._ends()))

    @property
    def has_fixed_loads(self) -> bool:
        return any(self.growing.fixed_part(force) != 0 for force in self.forces.values())

    @property
    def has_bars_only(self) -> bool:
        """Among what can yield."""
        return all(path.name in self.frame.bars for path, _ in self.limits)

    @property
    def has_arcs(self) -> bool:
        return any(path.turn for path in self.frame.beams)

    def along(self, freedom: Freedom) -> list[sp.Expr]:
        """A force on each beam, the rigid ones included."""
        missing = [(path, freedom) for path in self.frame.beams if (path, freedom) not in self.forces]
        more = forces_under(self.solver.released, self.solver.state.applied, missing) if missing else []
        forces = self.forces | dict(zip(missing, more, strict=True))
        return [forces[path, freedom] for path in self.frame.beams]

    def distance(self, path: Path, name: str) -> sp.Expr:
        """From the start of a member to a hinge inside it: on an arc, an angle."""
        is_abscissa = self.frame.structure.straight and path.piece.lower == 0
        letter = "varphi" if path.turn else "x" if is_abscissa else "s"
        return Named(self.solver.work.unused(f"{letter}_{name}"), positive=True)

    def _ends(self) -> Iterator[CriticalSection]:
        facts = self.solver.work.facts
        for (path, freedom), force in self.forces.items():
            limit = self.limits[path, freedom]
            if freedom is not Freedom.THETA and not force.has(X):
                yield CriticalSection(path, freedom, force, limit, path.name)
                continue
            for point in (path.member.start, path.member.end):
                at = path.coordinate_of(point)
                yield CriticalSection(path, freedom, cancel(value_at(force, X, at, facts)), limit, point, at)

    def _distinct(self, sites: list[CriticalSection]) -> list[CriticalSection]:
        """Of two ends that meet and carry the same force, the weaker is the one that yields."""
        facts, kept = self.solver.work.facts, [site for site in sites if site.force != 0]
        for point in self.frame.structure.points:
            here = [site for site in kept if site.name == point.name]
            if len(here) == 2 and is_zero(here[0].force ** 2 - here[1].force ** 2):
                sign = facts.sign(here[0].limit - here[1].limit)
                if sign is not None:
                    kept.remove(here[0] if sign > 0 else here[1])
        names = [site.name for site in kept]
        return [replace(site, is_shared=names.count(site.name) > 1) for site in kept]
