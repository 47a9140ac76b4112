"""From a quantity to the solver that estimates it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np
import sympy as sp

from rdm_symbolic.crosscheck import limit_loads, readings, stability, strength
from rdm_symbolic.crosscheck.assembly import Assembly
from rdm_symbolic.crosscheck.continuum import NumericContinuum
from rdm_symbolic.crosscheck.member import SampledMember
from rdm_symbolic.crosscheck.numbers import Array, Estimate, Numbers, Unchecked, greatest
from rdm_symbolic.crosscheck.section import NumericSection
from rdm_symbolic.crosscheck.stiffness import Response, respond
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.continuum import Continuum
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.read_requirements import Requirement, read_requirements
from rdm_symbolic.model.structure import Freedom, Point, PointLoad, Structure
from rdm_symbolic.model.tables.lone_section import LoneSection
from rdm_symbolic.model.vocabulary import buckling, plasticity, sections
from rdm_symbolic.model.vocabulary.continuum import Local
from rdm_symbolic.model.vocabulary.energy import Energy, Flexibility

PRECISION = 1e-5  # of any result, beside its own error: a circle is a polygon here
_AROUND_A_BOUND = 1.05


class Estimator:
    """A problem at one set of numbers.

    A result's `claimed` value only chooses among places that tie, and tells where to look for a bound.
    """

    def __init__(self, problem: Problem, values: Mapping[sp.Expr, float]) -> None:
        self.problem, self.structure, self.numbers = problem, problem.structure, Numbers(values)
        self._others: dict[tuple[sp.Expr, float], Estimator] = {}

    def formula(
        self,
        expr: sp.Expr,
        quantities: Mapping[sp.Expr, q.Quantity],
        question: Question,
        along: float | None = None,
        claimed: float = np.nan,
    ) -> Estimate:
        """An expression in which a symbol stands for each quantity. A function is taken `along` its members."""
        with np.errstate(all="ignore"):
            is_alone = expr in quantities
            try:
                found = {
                    s: self._of(one, question, along, claimed if is_alone else np.nan)
                    for s, one in quantities.items()
                }
            except (np.linalg.LinAlgError, ZeroDivisionError, OverflowError):
                raise Unchecked from None
            values = {symbol: np.asarray(one.value, float) for symbol, one in found.items()}
            value, error = self.numbers.given(values)(expr, along), 0.0
            for symbol, one in found.items():
                shifted = values[symbol] + one.error + PRECISION * np.abs(values[symbol])
                error += np.abs(self.numbers.given(values | {symbol: shifted})(expr, along) - value)
        if not np.isfinite([value, error]).all():
            raise Unchecked
        return Estimate(value, error)

    def _at(self, symbol: sp.Expr, value: float) -> "Estimator":
        if (symbol, value) not in self._others:
            self._others[symbol, value] = Estimator(self.problem, self.numbers.values | {symbol: value})
        return self._others[symbol, value]

    @cached_property
    def response(self) -> Response:
        return respond(Assembly(self.structure, self.numbers))

    @cached_property
    def _second_order(self) -> Response:
        return stability.at_second_order(self.response)

    def _of(self, wanted: q.Quantity, question: Question, along: float | None, claimed: float) -> Estimate:
        subject, numbers = self.problem.subject, self.numbers
        match wanted:
            case sections.Bound():
                return self._bound(wanted, question, claimed)
            case Local() if isinstance(subject, Continuum):
                return NumericContinuum(subject, numbers).estimate(wanted)
            case _ if isinstance(subject, LoneSection):
                return self._of_lone_section(subject, wanted, question.method)
            case q.Degree():
                return Estimate(self.response.degree)
            case q.Reaction() | q.Field():
                return _read(self.response, wanted, along)
            case q.Extremum():
                return self._extreme(wanted, question, claimed)
            case q.Deviation():
                return readings.deviation(self.response, wanted)
            case q.Influence() if along is not None:
                return self._influence(wanted.of, along)
            case Energy():
                return readings.energy(self.response, wanted.effect)
            case Flexibility():
                return self._flexibility(wanted)
            case buckling.SecondOrder() | plasticity.InState():
                response, scaled = self._state(wanted, question)
                return scaled(_read(response, wanted.of, along))
            case buckling.SecondOrderStress():
                return strength.worst(self._second_order, sections.Strength(wanted.name))
            case (
                buckling.Critical()
                | buckling.LengthFactor()
                | buckling.Slenderness()
                | buckling.CriticalStress()
            ):
                return self._of_buckling(wanted)
            case plasticity.LimitLoad():
                load = self._limit_load(wanted.event, wanted.load)
                return Estimate(load, limit_loads.ERROR * abs(load))
        return self._of_members(wanted)

    def _of_lone_section(self, subject: LoneSection, wanted: q.Quantity, method: str | None) -> Estimate:
        section = NumericSection(subject.section, subject.material, self.numbers)
        if isinstance(wanted, sections.SectionProperty):
            return strength.of_property(section, wanted)
        if isinstance(wanted, sections.SafetyFactor):
            stress = strength.of_lone_section(subject, self.numbers, wanted.of, method)
            return _over(strength.limit_of(section, wanted.of), stress)
        assert isinstance(wanted, sections.Strength | sections.PointStress)
        return strength.of_lone_section(subject, self.numbers, wanted, method)

    def _of_members(self, wanted: q.Quantity) -> Estimate:
        structure = self.structure
        match wanted:
            case sections.SectionProperty():
                model = structure.member(wanted.member) if wanted.member else structure.members[0]
                if not (member := SampledMember(structure, model, self.numbers)).varies:
                    return strength.of_property(member.section(), wanted)
            case sections.Mass():
                members = (SampledMember(structure, one, self.numbers) for one in structure.members)
                return Estimate(sum(one.integral(one.law("rho") * one.law("S")) for one in members))
            case sections.Strength():
                return strength.worst(self.response, wanted)
            case sections.SafetyFactor(of=sections.Strength() as stress):
                return _over(1.0, strength.worst(self.response, stress, over_limit=True))
        raise Unchecked

    def _extreme(self, wanted: q.Extremum, question: Question, claimed: float) -> Estimate:
        of = wanted.of
        if wanted.place and np.isnan(claimed):
            raise Unchecked
        if isinstance(of, q.Field):
            return readings.field_extreme(self.response, wanted, of, claimed)
        if isinstance(of, buckling.SecondOrder | plasticity.InState) and isinstance(of.of, q.Field):
            response, scaled = self._state(of, question)
            found = readings.field_extreme(response, wanted, of.of, claimed)
            return found if wanted.place else scaled(found)
        if not isinstance(of, q.Influence) or wanted.place:
            raise Unchecked
        first, last = (self.numbers(self.structure.points[rank].x) for rank in (0, -1))
        is_smooth = isinstance(of.of, q.Reaction) or not of.of.is_force
        signs = {"max": (1,), "min": (-1,), "maxabs": (1, -1)}[wanted.sense]
        if not is_smooth:
            raise Unchecked
        best = max(
            greatest(lambda t, sign=sign: sign * self._influence(of.of, first + t * (last - first)).value, 49)  # type: ignore[misc]
            for sign in signs
        )
        return Estimate(best * signs[0], 1e-4 * abs(best) + self._influence(of.of, (first + last) / 2).error)

    def _under(self, structure: Structure, *loads: PointLoad) -> Response:
        return respond(Assembly(replace(structure.unloaded(), point_loads=loads), self.numbers))

    def _influence(self, wanted: q.Reaction | q.Field, along: float) -> Estimate:
        structure = self.structure
        places = np.array([self.numbers(point.x) for point in structure.points])
        rank = int(np.abs(places - along).argmin())
        point = structure.points[rank]
        if abs(places[rank] - along) > 1e-3 * np.ptp(places):
            point = Point(structure.free_name(), (sp.Float(along), sp.S.Zero, sp.S.Zero))
            rank = int(np.searchsorted(places, along)) - 1
            structure = structure.with_point(rank, point)
            before, after = structure.members[rank : rank + 2]
            halves = (
                replace(before, releases=before.releases - {after.end}),
                replace(after, releases=after.releases - {before.start}),
            )
            structure = replace(
                structure, members=(*structure.members[:rank], *halves, *structure.members[rank + 2 :])
            )
        found = _read(self._under(structure, PointLoad(point.name, Freedom.V, -sp.S.One)), wanted, None)
        if point in self.structure.points and along != self.numbers(point.x):
            return Estimate(found.value, np.inf)  # too near a point to make a member of the gap
        return found

    def _flexibility(self, wanted: Flexibility) -> Estimate:
        columns = []
        for field in wanted.of:
            assert isinstance(field.where, q.Place)
            load = PointLoad(field.where.point or "", field.freedom, sp.S.One, field.where.side)
            columns.append(
                [readings.field_value(self._under(self.structure, load), other) for other in wanted.of]
            )
        matrix, errors = np.array(columns, float).T
        if wanted.inverse:
            matrix = np.linalg.inv(matrix)
            errors = np.abs(matrix) @ errors @ np.abs(matrix)
        return Estimate(matrix, errors)

    def _linear(self, load: sp.Expr) -> tuple[Response, Response, float]:
        """With none of a load and with a typical amount of it; then that amount. It must act linearly."""
        amount = abs(self.numbers.values[load])
        none, once, twice = (self._at(load, n * amount).response for n in range(3))
        bend = max(
            np.abs(twice.forces[name] - 2 * once.forces[name] + none.forces[name]).max()
            for name in none.forces
        )
        if bend > 1e3 * twice.force_error * max(1, twice.assembly.size):
            raise Unchecked
        return none, once, amount

    def _of_buckling(self, wanted: buckling.Buckling) -> Estimate:
        none, once, amount = self._linear(wanted.load)
        axes = (1, 2) if not self.structure.is_plane else (1,) if wanted.plane == "xy" else (2,)
        bending = stability.Bending(
            Assembly(self.structure, self.numbers, in_space=axes != (1,)), axes, wanted.rank
        )
        fixed = stability.normal_forces(none)
        growing = {name: force - fixed[name] for name, force in stability.normal_forces(once).items()}
        factor = stability.critical_factor(bending, fixed, growing, wanted.rank)
        if isinstance(wanted, buckling.Critical):
            return Estimate(factor * amount)
        members = [one for one in bending.assembly.members.values() if one.member.kind != "rigid"]
        pushes = {one: -(fixed[one.member.name] + factor * growing[one.member.name]).min() for one in members}
        axis = {one: min(axes, key=lambda axis: stability.rigidity(one, axis)[0]) for one in members}
        strut = min(
            (one for one in members if pushes[one] > (1 - 1e-7) * max(pushes.values())),
            key=lambda one: (stability.rigidity(one, axis[one])[0], -one.length),
        )
        rigidity = stability.rigidity(strut, axis[strut])[0]
        effective = np.pi * np.sqrt(rigidity / pushes[strut])
        if isinstance(wanted, buckling.LengthFactor):
            if buckling.column_axis(self.problem) is None:
                return Estimate(effective / strut.length)
            return Estimate(effective / sum(one.length for one in bending.assembly.members.values()))
        area = strut.section()["S"]
        if isinstance(wanted, buckling.CriticalStress):
            return Estimate(pushes[strut] / area)
        return Estimate(effective / np.sqrt(rigidity / (strut.section()["E"] * area)))

    def _limit_load(self, event: str, load: sp.Expr) -> float:
        none, once, amount = self._linear(load)
        if event == "collapse":
            return amount * limit_loads.collapse(none, once)
        return amount * limit_loads.first_yield(none, once, event == "elastic_limit")

    def _state(
        self, wanted: buckling.SecondOrder | plasticity.InState, question: Question
    ) -> tuple[Response, Callable[[Estimate], Estimate]]:
        """The response that a quantity is read from, and what then becomes of its error."""
        if isinstance(wanted, buckling.SecondOrder):
            if not self.structure.straight and (
                isinstance(wanted.of, q.Reaction)
                or wanted.of == replace(wanted.of, freedom=Freedom.U, is_force=True)
            ):
                raise Unchecked  # in a frame they need the change of the normal forces
            return self._second_order, lambda found: found
        loads = [wanted.load] if wanted.load else plasticity.load_symbols(self.structure)
        if wanted.event not in ("elastic_limit", "first_hinge") or wanted.as_stress or len(loads) != 1:
            raise Unchecked
        response = self._at(loads[0], self._limit_load(wanted.event, loads[0])).response
        return response, lambda found: Estimate(
            found.value, 1e3 * found.error + limit_loads.ERROR * abs(found.value)
        )

    def _bound(self, wanted: sections.Bound, question: Question, claimed: float) -> Estimate:
        """The value at which the last requirement that bounds the symbol from that side comes to hold."""
        if not claimed > 0:
            raise Unchecked
        outside, inside = (
            claimed * _AROUND_A_BOUND**n for n in ((-1, 1) if wanted.sense == "least" else (1, -1))
        )
        found = []
        for requirement in read_requirements(question.require, self.problem):
            before, here, after = (
                self._at(wanted.symbol, one)._margin(requirement, question)
                for one in (outside, claimed, inside)
            )
            if (slope := (after.value - before.value) / (inside - outside)) and after.value > before.value:
                found.append(Estimate(claimed - here.value / slope, abs(here.error / slope)))
        if not found:
            raise Unchecked
        return (max if wanted.sense == "least" else min)(found, key=lambda one: one.value)

    def _margin(self, requirement: Requirement, question: Question) -> Estimate:
        return self.formula(
            requirement.sense * (requirement.right - requirement.left), requirement.quantities, question
        )


def _read(response: Response, wanted: q.Reaction | q.Field, along: float | None) -> Estimate:
    if isinstance(wanted, q.Reaction):
        return readings.reaction(response, wanted)
    return readings.field_value(response, wanted, along)


def _over(limit: Array, stress: Estimate) -> Estimate:
    least = abs(stress.value) - stress.error
    return Estimate(
        limit / abs(stress.value), limit * stress.error / (abs(stress.value) * least) if least > 0 else np.inf
    )
