"""A section on its own, under the internal forces of [forces]."""

from collections.abc import Callable, Sequence
from functools import partial

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import InputError, beyond_limit
from rdm_symbolic.mechanics.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.method import methods_in
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.cases import concluded
from rdm_symbolic.mechanics.sections.geometry.statement import state_the_section
from rdm_symbolic.mechanics.sections.properties.moments import is_principal
from rdm_symbolic.mechanics.sections.rules import RULES
from rdm_symbolic.mechanics.sections.stresses import karman, straight, winkler
from rdm_symbolic.mechanics.sections.stresses.figures import (
    draw_normal_stress,
    draw_points,
    draw_shear_stress,
)
from rdm_symbolic.mechanics.sections.stresses.jourawski import TANGENTIAL
from rdm_symbolic.mechanics.sections.stresses.navier import NORMAL
from rdm_symbolic.mechanics.strength.criteria.equivalent_stress import (
    WEIGHT,
)
from rdm_symbolic.mechanics.strength.method import EXTREMES
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.tables.lone_section import LoneSection
from rdm_symbolic.model.vocabulary.sections import PointStress, SectionProperty, Strength
from rdm_symbolic.phrases import Phrase

_RULES = RULES | {
    "neutral_radius": winkler.neutral_radius,
    "neutral_offset": winkler.neutral_offset,
    "karman": karman.stiffness_ratio,
}
_USUAL = ("karman", "winkler", "navier", "jourawski", "flanges")


class SectionAlone(Chapter):
    """The chapter of a section without a structure."""

    def __init__(self, context: Context, subject: LoneSection) -> None:
        super().__init__(context)
        self.subject = subject
        self._data = {**subject.material, **{f.internal_force: value for f, value in subject.forces.items()}}
        self._data |= {} if subject.radius is None else {"radius": subject.radius}
        self.sheet = CalculationSheet(self.work, subject.section, self._data, _RULES)
        self._found: dict[tuple[Quantity, str], Line] = {}
        self._drawn: set[str] = set()
        self._last = ""

    def knows(self, quantity: Quantity) -> bool:
        return isinstance(quantity, SectionProperty | Strength | PointStress)

    def serves(self, method: str, quantity: Quantity) -> bool:
        own = methods_in("strength").get(method)
        return bool(
            own and isinstance(quantity, Strength | PointStress) and own.applies(self.subject, quantity)
        )

    def find(self, quantity: Quantity, method: str | None) -> Found:
        assert isinstance(quantity, SectionProperty | Strength | PointStress)
        method = "" if isinstance(quantity, SectionProperty) else self._method(quantity, method)
        if (quantity, method) not in self._found:
            if method and method != "jourawski":
                self._forget_other_theory(method)
            self._found[quantity, method] = concluded(self.sheet, self._derivation(quantity, method))
        return Found(self._found[quantity, method])

    def _forget_other_theory(self, method: str) -> None:
        """Its stresses have the same names as those to come."""
        for sheet in (self.sheet, self.sheet.valued) if self._last not in ("", method) else ():
            sheet.lines[:] = [
                line
                for line in sheet.lines
                if not str(line.name).startswith("sigma") or str(line.name) == "sigma_e"
            ]
        self._last = method

    def _method(self, quantity: Strength | PointStress, asked: str | None) -> str:
        if quantity.name == "twist_rate":
            return ""
        asked = None if asked == "jourawski" else asked
        method = asked or next((method for method in _USUAL if self.serves(method, quantity)), None)
        if method is None:
            lacking = quantity.name if quantity.name in ("flange_force", "karman") else "radius"
            raise InputError(Phrase("no-meaning.cause", name=quantity.name), Phrase(f"no-meaning.{lacking}"))
        if method in ("winkler", "karman"):
            others = {Freedom.THETA_Y, *(TANGENTIAL if quantity.name in WEIGHT else ())} & set(
                self.subject.forces
            )
            if others and quantity.dimension.force:
                names = " and ".join(freedom.internal_force for freedom in sorted(others))
                raise beyond_limit("curved-beam-worked-out", quantity=quantity.name, names=names)
        return method

    def _derivation(
        self, quantity: SectionProperty | Strength | PointStress, method: str
    ) -> Callable[[CalculationSheet], Line]:
        if method:
            return partial(methods_in("strength")[method].run, quantity=quantity)
        return (
            straight.twist_rate if quantity.name == "twist_rate" else lambda sheet: sheet.line(quantity.name)
        )

    def illustrate(self, found: Sequence[tuple[Quantity, str | None]]) -> None:
        draw_points(self.sheet)
        draw_points(self.sheet.valued)
        for quantity, asked in found if self.subject.section.shape else ():
            if not isinstance(quantity, Strength | PointStress) or quantity.name[:3] not in ("sig", "tau"):
                continue
            if (method := self._method(quantity, asked)) not in self._drawn:
                self._drawn.add(method)
                if method == "jourawski":
                    draw_shear_stress(self.sheet)
                else:
                    draw_normal_stress(self.sheet, method)

    def state_the_problem(self) -> None:
        state_the_section(self.sheet, self.subject)

    def usual_questions(self) -> list[list[str]]:
        subject, forces = self.subject, set(self.subject.forces)
        if subject.section.shape is None:
            return [
                ["S", "Iz"],
                ["sigma_max"] if forces == {Freedom.U} else [],
                ["twist_rate"] if Freedom.THETA_X in forces else [],
            ]
        oblique = ["Iyz", "I1", "I2", "principal_angle"] if not is_principal(self.sheet) else []
        curved = ["karman"] if subject.section.shape == "thin-tube" else ["neutral_radius", "neutral_offset"]
        return [
            ["S", "yG", "zG", "Iz", "Iy", *oblique],
            ["Wel", "Wpl", "shape_factor"] if not forces and subject.radius is None else [],
            curved * (subject.radius is not None),
            [*EXTREMES] if forces & set(NORMAL) else [],
            ["tau_max"] if forces & set(TANGENTIAL) else [],
        ]
