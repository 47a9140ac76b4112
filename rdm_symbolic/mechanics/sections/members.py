"""The sections of a structure: their properties, their worst stresses, its mass."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line, measured
from rdm_symbolic.mechanics.results.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.results.zones import zones
from rdm_symbolic.mechanics.sections.cases import concluded
from rdm_symbolic.mechanics.sections.strength import Worst, components
from rdm_symbolic.model.quantities import Field, Quantity
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.vocabulary.sections import Mass, SectionProperty, Strength


class SectionsOfMembers(Chapter):
    """It has no method of its own: the one asked for finds the internal forces."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._found: dict[tuple[Quantity, str | None], Line] = {}

    def knows(self, quantity: Quantity) -> bool:
        return isinstance(quantity, Strength | SectionProperty | Mass)

    def serves(self, method: str, quantity: Quantity) -> bool:
        if not isinstance(quantity, Strength):
            return False
        freedoms = components(quantity.name, self.context) or [Freedom.V]
        return any(self.context.serves(method, Field(freedom, True)) for freedom in freedoms)

    def find(self, quantity: Quantity, method: str | None) -> Found:
        earlier = [
            line for (other, by), line in self._found.items() if other == quantity and method in (None, by)
        ]
        if earlier:
            return Found(earlier[0])
        if isinstance(quantity, Strength):
            line = Worst(quantity.name, method, self.context, self.work.problem.structure.members).line()
        elif isinstance(quantity, SectionProperty):
            members = self.work.problem.structure.members
            member = next(member for member in members if quantity.member in ("", member.name))
            line = concluded(self.context.properties.sheet(member), lambda sheet: sheet.line(quantity.name))
        else:
            line = self._mass()
        self._found[quantity, method] = line
        return Found(line)

    def _mass(self) -> Line:
        work, structure, terms, uses = self.work, self.work.problem.structure, [], []
        for zone in zones(structure, {}):
            sheet, (lower, upper) = (
                self.context.properties.sheet(zone.member),
                (zone.piece.lower, zone.piece.upper),
            )
            density = product(sheet("rho"), sheet("S"))
            uses += sheet.uses(density)
            if sheet.resolved(density).has(X):
                terms.append(sp.Integral(density, (X, lower, upper)))
            else:
                terms.append(product(density, sheet.length(upper - lower)))
        line = measured(
            work.follow(work.unknown("m", "m_0"), total(*terms) or ZERO, dict.fromkeys(uses)), "kg"
        )
        work.say("section-mass", line)
        return line

    def usual_questions(self) -> list[list[str]]:
        shapes = {member.section.shape for member in self.work.problem.structure.members}
        stressed = self.work.problem.structure.stressed
        is_plain = (
            shapes <= {"circle", "tube", "thin-tube"}
            or len(stressed & {Freedom.V, Freedom.W, Freedom.THETA_X}) < 2
        )
        twists = Freedom.THETA_X in stressed and not shapes <= {"circle", "tube", "thin-tube", "box"}
        return [["sigma_max", *["tau_max"] * (is_plain and not twists)]] * (None not in shapes)
