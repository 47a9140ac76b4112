"""Buckling as a chapter."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import sympy as sp

from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.watching import bind, offer
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import RdmError, beyond_limit
from rdm_symbolic.mechanics.buckling.critical.joints import truss_of
from rdm_symbolic.mechanics.buckling.critical.ritz import ritz
from rdm_symbolic.mechanics.buckling.critical.strut import Strut
from rdm_symbolic.mechanics.buckling.critical.study import Study
from rdm_symbolic.mechanics.buckling.critical.truss import Truss
from rdm_symbolic.mechanics.buckling.members.planes import PLANES, is_alike_in_both_planes, knows_both_planes
from rdm_symbolic.mechanics.buckling.members.segments import not_uniform
from rdm_symbolic.mechanics.buckling.members.skeleton import Skeleton
from rdm_symbolic.mechanics.buckling.members.trials import critical_load
from rdm_symbolic.mechanics.buckling.methods.euler import is_eulers, of_strut
from rdm_symbolic.mechanics.buckling.second_order.beam_columns import BeamColumns
from rdm_symbolic.mechanics.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.method import methods_in
from rdm_symbolic.mechanics.results.application import with_values
from rdm_symbolic.model.problem import Question
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.model.vocabulary import buckling as b
from rdm_symbolic.model.vocabulary.sections import Bound


class Buckling(Chapter):
    """The chapter of critical loads and second-order effects."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.structure = self.work.problem.structure
        self._studies: dict[tuple[sp.Expr, str], Study] = {}
        self._second = BeamColumns(context)
        self._skeletons: dict[str, Skeleton] = {}
        self._trusses: dict[sp.Expr, Truss | None] = {}
        self._found: dict[Quantity, Found] = {}
        self._compared: set[object] = set()
        self._varied: set[sp.Expr] = set()

    def knows(self, quantity: Quantity) -> bool:
        return isinstance(quantity, b.Buckling | b.SecondOrder | b.SecondOrderStress)

    def serves(self, method: str, quantity: Quantity) -> bool:
        own = methods_in("buckling").get(method)
        return bool(own and isinstance(quantity, b.Buckling) and own.applies(self.structure, quantity))

    def _truss(self, quantity: b.Buckling, method: str | None) -> Truss | None:
        """None unless the quantity is found bar by bar."""
        if method not in (None, "euler") or not is_eulers(quantity):
            return None
        if quantity.load not in self._trusses:
            self._trusses[quantity.load] = truss_of(self.context, quantity.load)
        return self._trusses[quantity.load]

    def _skeleton(self, quantity: b.Buckling) -> Skeleton:
        if quantity.plane not in self._skeletons:
            self._skeletons[quantity.plane] = Skeleton(self.context, PLANES[quantity.plane])
        return self._skeletons[quantity.plane]

    def _study(self, quantity: b.Buckling) -> Study:
        key = quantity.load, quantity.plane
        if key not in self._studies:
            skeleton = self._skeleton(quantity)
            if skeleton.varying:
                raise not_uniform(skeleton.varying.name)
            self._studies[key] = Study(self.context, skeleton, quantity.load)
        return self._studies[key]

    def begin(self, question: Question) -> None:
        asked = (one for query in question.queries for one in query.quantities.values())
        self._varied = {one.symbol for one in asked if isinstance(one, Bound)}

    def find(self, quantity: Quantity, method: str | None) -> Found:
        found = self._find(quantity, method)
        varied = self._varied & set(self.work.problem.given) - {getattr(quantity, "load", None)}
        if varied and isinstance(found.result, Line) and _holds_for_values_only(found.result):
            name = min(symbol.name for symbol in varied)
            raise beyond_limit("found-numerically-given-values", name=name)
        if self._varied and not isinstance(quantity, b.Buckling) and isinstance(found.result, Line):
            return Found(self._second.below_critical(found.result))
        return found

    def _find(self, quantity: Quantity, method: str | None) -> Found:
        if isinstance(quantity, b.SecondOrder | b.SecondOrderStress):
            return self._second.find(quantity)
        assert isinstance(quantity, b.Buckling)
        if truss := self._truss(quantity, method):
            return Found(
                truss.load if isinstance(quantity, b.Critical) else of_strut(truss.most_compressed, quantity)
            )
        if (
            isinstance(quantity, b.Critical)
            and method in (None, "rayleigh")
            and self._skeleton(quantity).varying
        ):
            if quantity not in self._found:
                self._found[quantity] = Found(ritz(self._skeleton(quantity), quantity))
            return self._found[quantity]
        self._offer(quantity)
        has_trial = isinstance(quantity, b.Critical) and quantity.trial is not None
        method = "rayleigh" if has_trial else method or "determinant"
        found: Found = methods_in("buckling")[method].run(self._study(quantity), quantity)
        return found

    def _offer(self, quantity: b.Buckling) -> None:
        values, skeleton = self.work.problem.values, self._skeleton(quantity)
        if isinstance(quantity, b.Critical):
            offer(values, quantity, partial(critical_load, skeleton, quantity.load, quantity.rank))
        elif is_eulers(quantity):
            offer(values, quantity, lambda own: self._study(quantity).euler.number(quantity, own))
        else:
            bind(values)  # the sample tells where a mode peaks, and which factors count

    def illustrate(self, found: Sequence[tuple[Quantity, str | None]]) -> None:
        for quantity, method in sorted(found, key=lambda one: getattr(one[0], "rank", 1)):
            if isinstance(quantity, b.SecondOrder):
                self._second.compare(quantity)
            elif isinstance(quantity, b.Characteristic):
                self._study(quantity).draw_curve()
            elif isinstance(quantity, b.Buckling) and self._truss(quantity, method):
                continue
            elif isinstance(quantity, b.Critical | b.Mode) and not self._skeleton(quantity).varying:
                study = self._study(quantity)
                if method != "rayleigh":
                    study.draw_root(quantity.rank)
                if isinstance(quantity, b.Mode) or quantity.rank > 1:
                    study.draw_mode(quantity.rank)
        for quantity, method in found:
            if isinstance(quantity, b.Buckling) and (
                method == "euler" or isinstance(quantity, b.CriticalStress)
            ):
                truss = self._truss(quantity, method)
                if strut := truss.first_to_buckle if truss else self._study(quantity).euler:
                    self._check_yield(strut, quantity)
                self._compare_planes(quantity)

    def _check_yield(self, strut: Strut, quantity: b.Buckling) -> None:
        member = strut.member
        is_known = "sigma_e" not in member.defaulted or member.material["sigma_e"] in self.work.problem.given
        if (is_known or isinstance(quantity, b.CriticalStress)) and strut not in self._compared:
            self._compared.add(strut)
            strut.compare_with_yield()

    def _compare_planes(self, quantity: b.Buckling) -> None:
        """The column buckles in the plane of the lower load, whichever was asked for."""
        work = self.work
        if not knows_both_planes(work.problem) or quantity.load in self._compared:
            return
        self._compared.add(quantity.load)
        if is_alike_in_both_planes(self.context.properties):
            work.say("buckling-same-plane")
            return
        other = replace(quantity, plane="xz" if quantity.plane == "xy" else "xy")
        loads = {quantity.plane: self._study(quantity).euler.load}
        if (other.load, other.plane) not in self._studies:
            work.say("buckling-other-plane", plane=other.plane)
        try:
            with work.aside():
                self._study(other).roots.root(1)
            loads[other.plane] = self._study(other).euler.load
        except RdmError:
            work.say("buckling-other-plane-open", plane=other.plane)
            return
        self._say_which_governs(loads["xy"], loads["xz"], quantity)

    def _say_which_governs(self, first: Line, second: Line, quantity: b.Buckling) -> None:
        work = self.work
        values = [with_values(line.value, work) for line in (first, second)]
        signs = {work.facts.sign(value) for value, _ in folded(values[1] - values[0])}
        dimension = work.problem.dimensions.of(quantity.load)
        work.say(
            "buckling-governing",
            sign=signs.pop() if len(signs) == 1 else None,
            loads=[Measured(work.tidy(value), dimension.si if dimension else "") for value in values],
        )


def _holds_for_values_only(line: Line) -> bool:
    return line.kind is Kind.APPLICATION or any(_holds_for_values_only(used) for used in line.uses)


def chapters(context: Context) -> list[Chapter]:
    return [Buckling(context)]
