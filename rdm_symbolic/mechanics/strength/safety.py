"""The safety factor: the yield stress over a stress."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.cases import by_values, folded
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import product, size
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.mechanics.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.results.forms import greatest_of
from rdm_symbolic.mechanics.results.homogeneity import Dimensioned, printed
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.strength.critical_sections.worst_stress import Worst
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.model.tables.section_checks import varies
from rdm_symbolic.model.vocabulary.sections import SafetyFactor

_LONGEST_SHOWN = 36


class Safety(Chapter):
    """The chapter of safety factors. `alone` is the sheet of a lone section."""

    def __init__(self, context: Context, alone: CalculationSheet | None) -> None:
        super().__init__(context)
        self._alone = alone

    def knows(self, quantity: Quantity) -> bool:
        return isinstance(quantity, SafetyFactor)

    def serves(self, method: str, quantity: Quantity) -> bool:
        return isinstance(quantity, SafetyFactor) and self.context.serves(method, quantity.of)

    def find(self, quantity: Quantity, method: str | None) -> Found:
        assert isinstance(quantity, SafetyFactor)
        context, work = self.context, self.work
        key = "tau_e" if quantity.of.name.startswith("tau") else "sigma_e"
        members = {member.material[key]: member for member in work.problem.structure.members}
        if any(map(varies, members)):
            raise beyond_limit("varies-along-member", key=key)
        sheets = (
            [self._alone]
            if self._alone
            else [context.properties.sheet(member) for member in members.values()]
        )
        lines = []
        for sheet in sheets:
            if len(sheets) == 1:
                stress = context.find(quantity.of, method).line
            else:
                alike = [m for m in work.problem.structure.members if m.material[key] == sheet.data[key]]
                stress = Worst(quantity.of.name, method, context, alike).line()
            if not is_zero(stress.value):
                lines.append(self._ratio(sheet, key, stress, len(sheets) == 1))
        if not lines:
            raise bad_input("stress-zero-safety-factor")
        if len(sheets) == 1:
            return Found(lines[0])
        inverses = [-work.facts.unaliased(line.value) for line in lines]
        case = by_values(lambda facts: greatest_of(inverses, facts), work.facts, work.problem.values)
        with work.assuming(*case.conditions, *(condition for line in lines for condition in line.given)):
            least = work.follow(work.unknown("n", "n_s"), lines[case.outcome].name, lines)
        work.say("section-safety", least, several=True)
        return Found(least)

    def _ratio(self, sheet: CalculationSheet, key: str, stress: Line, is_alone: bool) -> Line:
        work, limit = self.work, sheet(key)
        with work.only(stress.given):
            signs = {work.facts.sign(value) for value, _ in folded(stress.value)}
            magnitude = (
                stress.name
                if signs == {1}
                else -stress.name
                if signs == {-1}
                else sp.Abs(stress.name, evaluate=False)
            )
            name = work.unknown("n", "n_0") if is_alone else "n"
            law = product(limit, 1 / magnitude)
            line = sheet.derive(name, law, also=[stress])
            if size(printed(line.members[-1])) > _LONGEST_SHOWN and not line.value.has(sp.Piecewise):
                line = sheet.lines[-1] = replace(line, members=(Dimensioned(line.value, law, ""),))
        work.say("section-safety", line, several=False)
        return line
