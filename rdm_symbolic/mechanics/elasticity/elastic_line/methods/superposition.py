"""Superposition: each load, and each redundant, alone on the beam made determinate; then their sum."""

from dataclasses import replace
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.written import total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import conclude, held_at
from rdm_symbolic.mechanics.elasticity.elastic_line.method import BeamMethod
from rdm_symbolic.mechanics.elasticity.elastic_line.methods import singularity
from rdm_symbolic.mechanics.elasticity.elastic_line.methods.double_integration import double_integration
from rdm_symbolic.mechanics.figures.sketch import load_case
from rdm_symbolic.mechanics.statics.actions import PointAction
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Span
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.beams.state import Equilibrium, Statics
from rdm_symbolic.model.structure import Freedom

_NUMERALS = (
    (100, "C"),
    (90, "XC"),
    (50, "L"),
    (40, "XL"),
    (10, "X"),
    (9, "IX"),
    (5, "V"),
    (4, "IV"),
    (1, "I"),
)


def superposition(statics: Statics) -> tuple[Statics, Fields]:
    beam, work = statics.beam, statics.work
    reactions = statics.reactions
    cases = _cases(statics)
    work.say(
        "superposition", redundants=[restraint.value for restraint in statics.released], count=len(cases)
    )
    summed = _Sum(statics)
    for cause, case in cases:
        work.say("load-case", figure=load_case(case, work), tag=case.tag[1:], cause=cause)
        with work.aside():
            method = singularity.singularity if singularity.applies(case) else double_integration
            summed.cases.append((case, method(Statics.of(Equilibrium(case)))[1]))
        for restraint in statics.redundants:
            summed.share(
                case, restraint.freedom, beam.span_under(restraint), beam.x(restraint.point), restraint.point
            )
    summed.values = list(reactions)
    if statics.redundants:
        conditions = []
        for restraint in statics.redundants:
            shares = summed.shares(
                restraint.freedom, beam.span_under(restraint), beam.x(restraint.point), restraint.point
            )
            conditions.append(
                work.equate(total(*(share.name for share in shares)), held_at(restraint), shares)
            )
        work.say("superposed-conditions", *conditions)
        summed.values = conclude(statics, conditions, [restraint.value for restraint in statics.redundants])
    return statics.given(summed.values), summed


class _Sum(Fields):
    """Fields that are the sum of the elementary cases'."""

    def __init__(self, statics: Statics) -> None:
        super().__init__(statics.work, "superposed-field", self._field)
        self.beam = statics.beam
        self.cases: list[tuple[Beam, Fields]] = []
        self.values: list[Line] = []
        self._shares: dict[Of, Line] = {}

    def _paired(self, freedom: Freedom, span: Span) -> list[Line]:
        return [fields.peek(freedom, case.spans[span.index]) for case, fields in self.cases]

    def _field(self, freedom: Freedom, span: Span) -> Line:
        shares = self._paired(freedom, span)
        for (case, fields), _ in zip(self.cases, shares, strict=True):
            fields.write([freedom], [case.spans[span.index]], detail=True)
        law = total(*(share.name for share in shares))
        return self.work.follow(
            self.beam.displacement(freedom, span), law, [*shares, *self.values], brief=True
        )

    def drawn(self, freedom: Freedom, span: Span) -> Line:
        added = sp.Add(*(share.value for share in self._paired(freedom, span)))
        return self.work.follow(self.beam.displacement(freedom, span), added, self.values)

    def share(self, case: Beam, freedom: Freedom, span: Span, at: sp.Expr, point: str) -> Line:
        label = case.displacement(freedom, span, at, point)
        if label not in self._shares:
            fields = next(fields for other, fields in self.cases if other is case)
            fields.write([freedom], [case.spans[span.index]], detail=True)
            self._shares[label] = fields.at(label, freedom, case.spans[span.index])
        return self._shares[label]

    def shares(self, freedom: Freedom, span: Span, at: sp.Expr, point: str) -> list[Line]:
        return [self.share(case, freedom, span, at, point) for case, _ in self.cases]

    def at(self, label: Of, freedom: Freedom, span: Span) -> Line:
        shares = self.shares(freedom, span, label.at, label.point)
        line = self.work.follow(label, total(*(share.name for share in shares)), [*shares, *self.values])
        self.work.say("superposed-value", line)
        return line


def _cases(statics: Statics) -> list[tuple[str, Beam]]:
    """Each with the wording of its cause."""
    beam = statics.beam
    kept = [restraint for restraint in beam.restraints if restraint not in statics.released]
    still = [replace(restraint, imposed=ZERO) for restraint in kept]
    cold = tuple(replace(span, thermal=dict.fromkeys(span.thermal, ZERO)) for span in beam.spans)
    causes: list[tuple[str, dict[str, Any]]] = [("spread", {"spreads": [spread]}) for spread in beam.spreads]
    causes += [("action", {"actions": [action]}) for action in beam.actions]
    if beam.is_heated:
        causes.append(("heat", {"spans": beam.spans}))
    if kept != still:
        causes.append(("settlement", {"restraints": kept}))
    for one in statics.released:
        causes.append(("redundant", {"actions": [PointAction(one.point, one.value, one.force, one.couple)]}))
    unloaded: dict[str, Any] = {"restraints": still, "spans": cold}
    return [
        (cause, beam.auxiliary("#" + _numeral(rank), **unloaded | change))
        for rank, (cause, change) in enumerate(causes, 1)
    ]


def _numeral(number: int) -> str:
    text = ""
    for worth, letters in _NUMERALS:
        text, number = text + letters * (number // worth), number % worth
    return text


METHOD = BeamMethod("superposition", (), lambda _: True, superposition)
