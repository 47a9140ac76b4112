"""The forces at which the members yield, and the layouts that they give."""

from collections.abc import Mapping
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.written import times
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.plasticity.yielding.layout import Layout, yielding_components
from rdm_symbolic.model.structure import Freedom

_PLASTIC = {Freedom.U: ("S", "sigma_e"), Freedom.THETA_X: ("Mt_L",), Freedom.THETA: ("M_L",)}
_ELASTIC = {Freedom.U: ("S", "sigma_e"), Freedom.THETA_X: ("Mt_e",), Freedom.THETA: ("M_e",)}


class Strengths:
    """The elastic and plastic resistances of the members.

    With `values`, the solver's structure has them in place of its symbols.
    """

    def __init__(self, solver: FrameSolver, load: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> None:
        self.solver, self.work, self.load, self.values = solver, solver.work, load, values
        self.components = yielding_components(solver.frame)
        self.is_axial = all(freedom is Freedom.U for _, freedom in self.components)
        self._is_opened = False

    @cached_property
    def plastic(self) -> Layout:
        return self._layout(_PLASTIC)

    @cached_property
    def elastic(self) -> Layout:
        """A bar yields all at once."""
        return self.plastic if self.is_axial else self._layout(_ELASTIC)

    def _layout(self, names: Mapping[Freedom, tuple[str, ...]]) -> Layout:
        work, properties, structure = self.work, self.solver.properties, self.work.problem.structure
        if not self._is_opened:
            self._is_opened = True
            freedoms = {freedom for _, freedom in self.components}
            work.say(
                "plastic-model",
                bars=Freedom.U in freedoms,
                shafts=Freedom.THETA_X in freedoms,
                beams=Freedom.THETA in freedoms,
            )
        limits = {}
        for path, freedom in self.components:
            member = structure.member(path.name)
            limits[path, freedom] = path.running(
                sp.Mul(*(properties.of(member, name) for name in names[freedom]))
            )
            if limits[path, freedom].has(X):
                raise beyond_limit("strength-varies-along", path=path.name)
        # Beside numbers, a letter for a number would hide what can be compared with what.
        numbers = {key: work.facts.unaliased(limit).xreplace(self.values) for key, limit in limits.items()}
        is_numeric = self.values or (
            all(limit.is_number for limit in numbers.values()) and not self._is_literal(set(limits.values()))
        )
        for path, freedom in self.components:
            member = structure.member(path.name)
            typed = (*member.section.properties, *member.material) if is_numeric else ()
            properties.introduce([name for name in names[freedom] if name not in typed], [member])
        if is_numeric and names is _PLASTIC:
            self._say_bar_limits()
        return Layout(self.solver, self.load, numbers if is_numeric else limits)

    def _is_literal(self, limits: set[sp.Expr]) -> bool:
        """Where one limit is all that there is to compare, and a length is a symbol: P = 4M_L/L."""
        structure = self.work.problem.structure
        loads = [one.value for one in structure.point_loads]
        loads += [end for one in structure.line_loads for end in one.law]
        return (
            len(limits) == 1
            and all(load.xreplace({self.load: 0}) == 0 for load in loads)
            and not structure.has_imposed_strain
            and bool(sp.Tuple(*(point.position for point in structure.points)).free_symbols)
        )

    def _say_bar_limits(self) -> None:
        """Where the working has numbers in place of S σ_e."""
        work, alike = self.work, dict[tuple[sp.Expr, ...], list[str]]()
        for path in (path for path, freedom in self.components if freedom is Freedom.U):
            own = (self.solver.properties.of(path.member, name) for name in _PLASTIC[Freedom.U])
            alike.setdefault(tuple(work.facts.unaliased(v).xreplace(self.values) for v in own), []).append(
                path.name
            )
        for (area, stress), names in alike.items():
            name = Named("N_L" + (f"^{names[0]}" if len(alike) > 1 else ""), positive=True)
            law = times(Measured(area, "m^2"), Measured(stress, "Pa"))
            line = work.line(name, law, Measured(work.tidy(area * stress), "N"))
            work.say("plastic-bar-strength", line, names=names if len(alike) > 1 else [])
