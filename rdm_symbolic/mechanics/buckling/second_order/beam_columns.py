"""The second-order quantities of a structure, each found once."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import sympy as sp

from rdm_symbolic.algebra.analysis.extrema import SIGNS
from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.numeric import Real
from rdm_symbolic.algebra.watching import Values, offer
from rdm_symbolic.derivation.labels import Piece
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.mechanics.buckling.members.planes import PLANES, Plane
from rdm_symbolic.mechanics.buckling.members.skeleton import Skeleton
from rdm_symbolic.mechanics.buckling.second_order.amplified import Amplified
from rdm_symbolic.mechanics.buckling.second_order.deformed_position import BeamColumn
from rdm_symbolic.mechanics.chapter import Context, Found
from rdm_symbolic.mechanics.results.numeric_extrema import extreme_number
from rdm_symbolic.mechanics.strength.critical_sections.worst_stress import Worst
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.quantities import Extremum, Field, Quantity
from rdm_symbolic.model.structure import IN_PLANE, Freedom
from rdm_symbolic.model.vocabulary.buckling import Critical, SecondOrder, SecondOrderStress


class BeamColumns:
    """The beam-columns of a structure, one for each plane of bending."""

    def __init__(self, context: Context) -> None:
        self.context, self.work, self.structure = context, context.work, context.work.problem.structure
        self._columns: dict[Plane, Amplified] = {}
        self._found: dict[Quantity, Found] = {}
        self._stresses: dict[str, Callable[[], list[tuple[sp.Expr, Piece]]]] = {}
        self._compared: set[Quantity] = set()

    def find(self, quantity: SecondOrder | SecondOrderStress) -> Found:
        if quantity not in self._found:
            self._found[quantity] = (
                Found(self._stress(quantity.name))
                if isinstance(quantity, SecondOrderStress)
                else self._field(quantity)
            )
        return self._found[quantity]

    def _plane_of(self, freedom: Freedom) -> Plane | None:
        """None for what compression does not amplify: the tension and the torsion of a straight beam."""
        if self.structure.is_plain_beam:
            return next((p for p in PLANES.values() if freedom in (p.deflection, p.rotation)), None)
        if freedom not in IN_PLANE:
            raise bad_input("frame-studied-second-order")
        return PLANES["xy"]

    def _field(self, quantity: SecondOrder) -> Found:
        plane = self._plane_of(quantity.of.freedom)
        if plane is None:
            found = self.context.find(quantity.of, None)
            self.work.say("buckling-unchanged")
            return found
        skeleton = None if plane in self._columns else Skeleton(self.context, plane, loaded=True)
        self._offer(quantity, plane)
        if skeleton:
            self._columns[plane] = Amplified(BeamColumn(skeleton))
        return self._columns[plane].find(quantity.of)

    def _offer(self, quantity: SecondOrder, plane: Plane) -> None:
        """The conditions are solved in numbers for other values. Deriving them may bind the watch, so this comes first."""

        def value(own: Values) -> Real:
            amplified = self._columns[plane]
            found = amplified.column.at(own)(amplified.formula(self._found[quantity].line))
            return found.number * abs(found.sign())

        def extreme(sense: str, own: Values) -> Real:
            amplified, curves = self._columns[plane], self._found[quantity].curves
            formulas = [(amplified.formula(curve.line), curve.piece) for curve in curves]
            return extreme_number(sense, formulas, amplified.column.at(own).point)

        def stress(sense: str, own: Values) -> Real:
            (amplified,) = self._columns.values()
            return extreme_number(sense, self._stresses[f"sigma_{sense}"](), amplified.column.at(own).point)

        values = self.work.problem.values
        if not quantity.is_function:
            offer(values, quantity, value)
            return
        for sense in SIGNS:
            offer(values, Extremum(sense, quantity), partial(extreme, sense))
        for sense in ("max", "min"):
            offer(values, SecondOrderStress(f"sigma_{sense}"), partial(stress, sense))

    def _stress(self, name: str) -> Line:
        """As at first order, from the internal forces of the second."""

        def amplified(force: Quantity, method: str | None) -> Found:
            assert isinstance(force, Field)
            is_amplified = self._plane_of(force.freedom) is not None
            return self.find(SecondOrder(force)) if is_amplified else self.context.find(force, None)

        work, context = self.work, replace(self.context, find=amplified)
        search = Worst(name, None, context, self.structure.members)
        self._stresses[name] = cache(
            lambda: search.normal_stresses(next(iter(self._columns.values())).formula)
        )
        worst = search.line()
        with work.only(worst.given):
            line = work.line(Named(f"{name}^II", real=True), worst.name, worst.members[-1], uses=[worst])
        work.say("buckling-second-stress", line)
        return line

    def below_critical(self, line: Line) -> Line:
        """The same, held to stable states: past them its formula takes every value again, and would mislead a sizing."""
        work = self.work
        for plane, amplified in self._columns.items():
            pressed = [shape.segment.compression for shape in amplified.column.shapes if shape.sign > 0]
            causes = (Role.LOAD, Role.THERMAL, Role.SETTLEMENT)
            loads = [
                s for s in sp.ordered(sp.Tuple(*pressed).free_symbols) if work.problem.roles.get(s) in causes
            ]
            if pressed and not loads:
                raise beyond_limit("sizing-second-order-must")
            for load in loads[:1]:
                critical = self.context.find(Critical(load, plane.name), None).line
                if critical.value.has(sp.Piecewise):
                    raise beyond_limit("mode-buckling-changes-data")
                with work.only((*line.given, *critical.given, work.facts.unaliased(critical.value) - load)):
                    line = work.line(line.name, line.members[-1], uses=[line])
                work.say("buckling-stable-range", line, stable=sp.Lt(load, critical.name, evaluate=False))
        return line

    def compare(self, quantity: SecondOrder) -> None:
        """With the first order."""
        plane = self._plane_of(quantity.of.freedom)
        if plane and not quantity.is_function and quantity not in self._compared:
            self._compared.add(quantity)
            self.work.say("buckling-first-order")
            with self.work.aside():
                first = self.context.find(quantity.of, None)
            self._columns[plane].compare(self._found[quantity].line, first.line)
