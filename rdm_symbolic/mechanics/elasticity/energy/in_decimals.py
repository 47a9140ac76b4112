"""A frame whose exact solution would be too long to find or to read, solved by the force method in decimals."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from math import comb
from typing import Any

import sympy as sp

from rdm_symbolic.algebra import decimals
from rdm_symbolic.algebra.atoms import ONE, X
from rdm_symbolic.algebra.decimals import Form, add_to, by_symbols, combined, filled, in_decimals, written
from rdm_symbolic.algebra.rational import collect, indeterminates, is_radical
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.mechanics.elasticity.energy.deformation import Deformation, FlexibilityTerm
from rdm_symbolic.mechanics.elasticity.energy.numeric_forces import NumericState, Sample, samples_of
from rdm_symbolic.mechanics.elasticity.energy.stiffnesses import Stiffnesses
from rdm_symbolic.mechanics.statics.actions import Loads, PointAction
from rdm_symbolic.mechanics.statics.balance import worked_out
from rdm_symbolic.mechanics.statics.deformability import VANISHING, infinite_reactions
from rdm_symbolic.mechanics.statics.frame import Joint
from rdm_symbolic.mechanics.statics.paths import Path, at
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.resultants import Part
from rdm_symbolic.mechanics.statics.state import Forces, describe
from rdm_symbolic.model.structure import Freedom

_MOST_INTEGRALS = 600
_MOST_ROOTS_MET = 800
_MOST_TERMS_IN_ROOTS = 35
_MOST_EQUATIONS_SHOWN = 6


def is_too_long_exactly(released: Released) -> bool:
    """Whether a frame of numbers has too many integrals, or too many different roots in them.

    The determinant of r equations in k roots grows like a polynomial of degree r in k variables. The bounds are those
    past which an exact solution takes over two seconds.
    """
    frame, degree = released.frame, len(released.redundants)
    geometry = sp.Tuple(
        *(one for path in frame.paths.values() for one in (path.length, *path.position, *path.axes[1])),
        *(one for restraint in frame.restraints for one in restraint.force),
    )
    if geometry.free_symbols - {X}:
        return False
    roots = sum(
        atom.is_number for atom in {*filter(is_radical, geometry.atoms(sp.Pow)), *geometry.atoms(sp.Function)}
    )
    integrals = (len(frame.bars) + len(frame.beams) * (len(frame.freedoms) * 2 // 3)) * (degree + 1)
    return (
        integrals > _MOST_INTEGRALS
        or integrals * roots > _MOST_ROOTS_MET
        or comb(degree + roots, roots) > _MOST_TERMS_IN_ROOTS
    )


def _order(key: sp.Expr) -> int:
    return int(key.as_coeff_exponent(VANISHING)[1])


def _in_numbers(deformation: Deformation) -> list[FlexibilityTerm]:
    unaliased = deformation.frame.work.facts.unaliased
    return [
        replace(one, flexibility=unaliased(one.flexibility), free=unaliased(one.free))
        for one in deformation.terms
    ]


def _scales(terms: Iterable[FlexibilityTerm]) -> list[sp.Expr] | None:
    """The symbols that all the flexibilities share, such as 1/EI; then those of the vanishing ones, order by order.

    None if two of one order have different symbols, since the redundants then depend on their ratio.
    """
    keys = sorted(
        {key for term in terms if term.flexibility != 0 for key in by_symbols(term.flexibility)}, key=_order
    )
    return keys if len({*map(_order, keys)}) == len(keys) and not any(key.has(X) for key in keys) else None


def has_numeric_form(deformation: Deformation, loads: Loads) -> bool:
    """Whether its symbols only scale the stiffnesses and the loads."""
    terms = _in_numbers(deformation)
    laws = [*(term.free for term in terms), *(load.law for load in loads.densities)]
    return _scales(terms) is not None and not any(key.has(X) for law in laws for key in by_symbols(law))


class InDecimals(Forces):
    """The forces once the redundants are known. Building one solves the frame, and writes its equations."""

    def __init__(
        self,
        deformation: Deformation,
        released: Released,
        loads: Loads,
        stiffnesses: Stiffnesses,
        method: str | None,
    ) -> None:
        super().__init__(released)
        with in_decimals():
            self._state = NumericState(released, loads)
            self._samples = list(samples_of(_in_numbers(deformation), loads)) if released.redundants else None
            self._loads, self._deformation = loads, deformation
            values, equations, is_limit = self._redundants(stiffnesses)
            self._state.settle(values)
            self._say(equations, is_limit, method)

    def _compatibility(self, samples: Sequence[Sample], scale: sp.Expr) -> dict[sp.Expr, Form]:
        """For each redundant, the work of its unit state on the strains of one order, over `scale`."""
        rows: dict[sp.Expr, Form] = {redundant: {} for redundant in self.released.redundants}
        for sample in samples:
            free = {key / scale: weight for key, weight in sample.free.items() if not _order(scale)}
            if scale in sample.flexibility or free:
                force = self._state.force(sample)
                strain = combined([(sample.flexibility.get(scale, Decimal(0)), force), (Decimal(1), free)])
                for redundant in (key for key in force if key in rows):
                    add_to(rows[redundant], strain, force[redundant])
        return rows

    def _redundants(self, stiffnesses: Stiffnesses) -> tuple[dict[sp.Expr, Form], list[Form], bool]:
        """Those that deform nothing which counts are fixed by the neglected effects, as these tend to zero."""
        redundants = self.released.redundants
        if not self._samples and not redundants:
            return {}, [], False
        scale = (_scales(_in_numbers(self._deformation)) or [ONE])[0]
        equations = list(self._compatibility(self._samples or (), scale).values())
        values, leftovers = decimals.solved(equations, redundants)
        if len(values) == len(redundants):
            return values, equations, False
        limit = Deformation(self.released, stiffnesses, limit=True)
        if leftovers:
            raise infinite_reactions(limit.neglected_effect, self.frame.structure)
        terms = _in_numbers(limit)
        if (scales := _scales(terms)) is None:
            raise beyond_limit("reactions-depend-ratio-stiffnesses")
        samples = list(samples_of(terms, self._loads))
        for scale in filter(_order, scales):
            rows, free = self._compatibility(samples, scale), [one for one in redundants if one not in values]
            along = [
                combined(
                    [
                        (Decimal(1), rows[one]),
                        *((form.get(one, Decimal(0)), rows[name]) for name, form in values.items()),
                    ]
                )
                for one in free
            ]
            found = decimals.solved((filled(row, values) for row in along), free)[0]
            values = {name: filled(form, found) for name, form in values.items()} | found
        return values, equations, True

    def _say(self, equations: list[Form], is_limit: bool, method: str | None) -> None:
        work, redundants = self.work, self.released.redundants
        work.say("in-decimals", count=len(redundants), limit=is_limit, named=bool(method))
        shown = [
            work.equation(
                total(*(product(written({ONE: row[one]}), one) for one in redundants if one in row)),
                written({key: -weight for key, weight in row.items() if key not in redundants}),
            )
            for row in equations
            if row and len(redundants) <= _MOST_EQUATIONS_SHOWN
        ]
        if shown:
            work.say("fontviolant-equations", *shown)
        kind = Kind.SOLUTION if shown else Kind.PREMISE
        self.values = [self._value(one, kind=kind, uses=shown) for one in redundants]
        if redundants:
            work.say("in-decimals-solved", *self.values)

    def _value(self, unknown: sp.Expr, **details: Any) -> Line:
        def make() -> Line:
            with in_decimals():
                value = written(self._state.unknowns[unknown])
            return self.work.in_units(self.work.line(unknown, value, **details))

        return self.cached(unknown, make)

    def write_unknowns(self, unknowns: Sequence[sp.Expr]) -> None:
        if new := [line for line in map(self._value, unknowns) if self.work.step_of(line) is None]:
            self.work.say("in-decimals-equilibrium", *new)

    def unknown(self, unknown: sp.Expr) -> Line:
        self.write_unknowns([unknown])
        return self._value(unknown)

    def derive(self, path: Path, freedom: Freedom) -> Line:
        end, axes = path.member.end, tuple(at(axis, path.piece.upper) for axis in path.axes)
        with in_decimals():
            ends = {one: written(self._state.at_the_end(path, one)) for one in self.frame.freedoms}
        actions = tuple(PointAction.along(end, one, value, axes) for one, value in ends.items() if value != 0)
        law = Part(self.frame, actions, self._state.own_loads(path).stretches).across(path, freedom)
        with self.work.assuming(*path.piece.bounds):
            value = worked_out(law, self.work)
        return self.work.line(self.label(path, freedom), by_powers_in_decimals(value))

    def derive_joint(self, joint: Joint, name: sp.Expr) -> Line:
        with in_decimals():
            return self.work.line(name, written(self._state.joint_moment(joint)))

    def announce(self, path: Path, lines: list[Line]) -> None:
        self.work.say("in-decimals-member", *lines, span=describe(path), end=path.member.end)

    def displacement(self, unit_action: PointAction, name: sp.Expr) -> Line:
        """By the work of a unit load on the released frame."""
        with in_decimals():
            if self._samples is None:
                self._samples = list(samples_of(_in_numbers(self._deformation), self._loads))
            unit, moved = NumericState(self.released, Loads((unit_action,))), Form()
            unit.settle(dict.fromkeys(self.released.redundants, Form()))
            for sample in self._samples:
                if weight := unit.force(sample).get(ONE):
                    add_to(moved, sample.free, weight)
                    for scale, flexibility in sample.flexibility.items():
                        force = self._state.force(sample)
                        add_to(moved, {key * scale: one for key, one in force.items()}, weight * flexibility)
            line = self.work.in_units(self.work.line(name, written(moved)))
        self.work.say("in-decimals-displacement", line, at=unit_action.point, couple=any(unit_action.couple))
        return line


def by_powers_in_decimals(expr: sp.Expr) -> sp.Expr:
    """With one decimal for each power or function of the coordinate, and each symbol."""
    atoms = [atom for atom in indeterminates(expr) if not atom.is_number]
    with in_decimals():
        terms = [(key, decimals.form_of(weight)) for key, weight in collect(expr, sp.ordered(atoms)).items()]
        return total(*(product(written(form), key) for key, form in terms if form))
