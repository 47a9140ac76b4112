"""The sections of a structure: their properties, their worst stresses, its mass."""

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.written import product, times, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line, measured
from rdm_symbolic.mechanics.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.sections.geometry.cases import concluded
from rdm_symbolic.mechanics.sections.geometry.notation import UNITS
from rdm_symbolic.mechanics.statics.paths import path_of
from rdm_symbolic.mechanics.strength.critical_sections.worst_stress import Worst, components
from rdm_symbolic.model.quantities import Field, Quantity
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.tables.section_checks import varies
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
            line = concluded(self.context.properties.shown(member), lambda sheet: sheet.line(quantity.name))
        else:
            line = self._mass()
        self._found[quantity, method] = line
        return Found(line)

    def _mass(self) -> Line:
        work, structure, terms, uses = self.work, self.work.problem.structure, [], []
        lengths: dict[sp.Expr, list[sp.Expr]] = {}
        for member in structure.members:
            sheet, path = self.context.properties.shown(member), path_of(structure, member, work)
            rho = path.running(member.material["rho"])
            if varies(rho) or any(other.material["rho"] != rho for other in structure.members):
                density = product(sheet.measured(rho, UNITS["rho"]), sheet("S"))
            else:
                density = product(self.context.properties.sheet(structure.members[0])("rho"), sheet("S"))
                uses += self.context.properties.sheet(structure.members[0]).uses(density)
            uses += sheet.uses(density)
            if varies(sheet.resolved(density)):
                along = product(rho, sheet.value("S"), path.speed)
                terms.append(sp.Integral(along, (X, path.piece.lower, path.piece.upper)))
            else:
                lengths.setdefault(density, []).append(path.length)
        for density, own in lengths.items():
            terms.append(times(density, Measured(sheet.tidy(sp.Add(*own)), "m")))
        name, law, uses = work.unknown("m", "m_0"), total(*terms), list(dict.fromkeys(uses))
        if law.has(sp.Integral):
            line = measured(work.follow(name, law, uses), "kg")
        else:
            line = sheet.derive(name, law, "kg", also=[use for use in uses if use not in sheet.lines])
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
        return (
            [["sigma_max", *(["tau_max"] if is_plain and not twists else [])]] if None not in shapes else []
        )
