"""The material and section properties of members, as the working writes them.

One that is the same all along keeps its letter (E, I, J) until the final result, rather than a long
number or a formula in the sizes.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import methodcaller

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.derivation.labels import Measured, Piece
from rdm_symbolic.derivation.notation import lettered
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import RdmError, bad_input, beyond_limit
from rdm_symbolic.mechanics.results.homogeneity import say_the_case
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.cases import Outcome, decided
from rdm_symbolic.mechanics.sections.geometry.figure import SectionDrawing
from rdm_symbolic.mechanics.sections.geometry.notation import LETTERS, UNITS
from rdm_symbolic.mechanics.sections.geometry.statement import assumed_fit
from rdm_symbolic.mechanics.sections.properties.moments import is_principal
from rdm_symbolic.mechanics.sections.rules import RULES
from rdm_symbolic.model.geometry import chord, norm, sweep
from rdm_symbolic.model.structure import Member
from rdm_symbolic.model.tables.members import MATERIAL
from rdm_symbolic.model.tables.section_checks import varies
from rdm_symbolic.model.vocabulary.sections import SectionProperty

_ON_SHEET = ("sigma_e", "tau_e", "G")
_KEPT = (
    "E",
    "G",
    "alpha",
    "rho",
    "S",
    "I",
    "Iy",
    "J",
    "Sy",
    "M_e",
    "M_L",
    "Mt_e",
    "Mt_L",
    "sigma_e",
    "tau_e",
)


class Properties:
    """The section and material constants of each member, with `M_e` and `Mt_e`: a symbol, a number or a derived line."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self._structure = work.problem.structure
        self._given: list[Line] = []
        self._letters: dict[str, sp.Expr | None] = {}
        self._sheets: dict[str, CalculationSheet] = {}
        self._drafts: dict[str, CalculationSheet] = {}
        self._derived: dict[tuple[str, str], sp.Expr] = {}

    @property
    def lines(self) -> list[Line]:
        """Those written so far; of two with one name, the first."""
        written = [*self._given, *(line for sheet in self._sheets.values() for line in sheet.lines)]
        return list({line.name: line for line in written[::-1]}.values())[::-1]

    def of(self, member: Member, name: str) -> sp.Expr:
        """What stands for the property in a formula. One that cannot be found is refused by `introduce`."""
        name = _source(member, name)
        if name not in self._letters:
            self._letters[name] = self._letter(name)
        return self._letters[name] or self._value(member, name)

    def introduce(self, names: Iterable[str], members: Sequence[Member]) -> None:
        """Write the properties that are about to be used, once each."""
        names = list(names)
        for member in members:
            own = list(dict.fromkeys(_source(member, name) for name in names))
            for name in own:
                self._refuse_clash(member, name)
            written = [line.name for line in self.lines]
            given = [
                self.work.line(letter, Measured(self.work.tidy(self._value(member, name)), UNITS[_key(name)]))
                for name in own
                if not _is_from_shape(member, name)
                and isinstance(letter := self.of(member, name), Named)
                and letter not in written
            ]
            if given:
                self._given += given
                self.work.say("section-letters", *given)
            for name in (name for name in own if _is_from_shape(member, name)):
                self._refuse_oblique(member, name)
                self.settle(member, methodcaller("line", _key(name)))

    def sheet(self, member: Member) -> CalculationSheet:
        """Members that are alike share one. What varies along a member is a function of `X` there."""
        model = self._model(member)
        if model.name not in self._sheets:
            section, material, piece = model.section, model.material, None
            if self._varies_in_s(model):
                piece = self._piece(model)
                section = section.filled({piece.coordinate: X})
                material = {name: value.xreplace({piece.coordinate: X}) for name, value in material.items()}

            def letter(key: str) -> sp.Expr | None:
                name = "I" if key == "Iz" else key
                if name in _KEPT and isinstance(self.of(model, name), Named):
                    return self.of(model, name)
                if (
                    key in _ON_SHEET
                    and not piece
                    and len({one.material[key] for one in self._structure.members}) == 1
                ):
                    return self.work.unknown(key, key + ("0" if "_" in key else "_0"))
                return (
                    self.work.function(lettered(LETTERS.get(key, key), model.name), X, piece)
                    if piece and key in UNITS
                    else None
                )

            several = any(self._model(other) is not model for other in self._structure.members)
            self._sheets[model.name] = CalculationSheet(
                self.work, section, material, RULES, model.name * several, letter
            )
            self._sheets[model.name].quotes = bool(section.profile) and not self._is_studied(model)
            self._sheets[model.name].letters = self._given
        return self._sheets[model.name]

    def _is_studied(self, model: Member) -> bool:
        """Whether a question is about that section itself."""
        names = {"", *(one.name for one in self._structure.members if self._model(one) is model)}
        queries = (query for question in self.work.problem.questions for query in question.queries)
        asked = (one for query in queries for one in query.quantities.values())
        return any(isinstance(one, SectionProperty) and one.member in names for one in asked)

    def _piece(self, member: Member) -> Piece:
        structure, facts, symbol = self._structure, self.work.facts, self.work.problem.names.symbol
        if member.center:
            return Piece(ZERO, sweep(structure, member, facts)[1], symbol("theta"))
        return Piece(ZERO, norm(chord(structure, member), facts), symbol("s"))

    def _varies_in_s(self, member: Member) -> bool:
        data = (*member.section.lengths, *member.section.properties.values(), *member.material.values())
        return not self._structure.straight and any(map(varies, data))

    def shown(self, member: Member) -> CalculationSheet:
        """Its sheet, which opens with a figure unless the shape needs none."""
        sheet = self.sheet(member)
        is_plain = member.section.shape in (None, "rectangle", "circle", "tube", "thin-tube")
        if not (is_plain or "section-of-member" in sheet.keys or any(map(varies, member.section.lengths))):
            known = [
                one
                for one in self.work.facts.positive
                if one.free_symbols <= member.section.symbols and not member.section.sizes
            ]
            sheet.say(
                "section-of-member",
                figure=SectionDrawing(sheet).dimensioned() if self.work.is_illustrated else None,
                assumptions=known,
                fit=assumed_fit(sheet),
            )
        return sheet

    def settle(self, member: Member, derive: Callable[[CalculationSheet], Outcome]) -> Outcome:
        """Write some working on a member's sheet. An inequality that the values decide holds from then on."""
        sheet, work = self.shown(member), self.work
        if conditions := decided(sheet, derive).conditions:
            say_the_case(work, conditions, True)
            work.derivation.facts = work.derivation.facts.assuming(*conditions)
        with work.only(()):
            return derive(sheet)

    def _model(self, member: Member) -> Member:
        def traits(one: Member) -> tuple[object, ...]:
            return one.section, one.name * self._varies_in_s(one), *(one.material[name] for name in _ON_SHEET)

        return next((other for other in self._structure.members if traits(other) == traits(member)), member)

    def _value(self, member: Member, name: str) -> sp.Expr:
        if not _is_from_shape(member, name):
            return member.material[name] if name in MATERIAL else member.section.properties[name]
        model = self._model(member)
        if (model.name, name) not in self._derived:
            if model.name not in self._drafts:
                self._drafts[model.name] = CalculationSheet(
                    Work(self.work.problem), model.section, model.material, RULES
                )
            try:
                self._derived[model.name, name] = decided(
                    self._drafts[model.name], lambda sheet: sheet.value(_key(name))
                ).outcome
            except RdmError:
                self._derived[model.name, name] = Named(_letter_of(name), positive=True)
        return self._derived[model.name, name]

    def _letter(self, name: str) -> sp.Expr | None:
        members = self._structure.members
        if any(_source(member, name) != name for member in members):
            return None
        value, *others = {self._value(member, name) for member in members}
        if others or varies(value) or value.is_Symbol:
            return None
        derived = _is_from_shape(members[0], name) or (
            name == "G" and not value.is_number and value.has(sp.Add)
        )
        # Beside a second stiffness that is a number, a letter would only make long fractions of the numbers.
        restraints = (held for support in self._structure.supports for held in support.restraints)
        springs = any(held.stiffness and held.stiffness.is_number for held in restraints)
        alone = (
            not springs
            and not {"bar", "beam"} <= {member.kind for member in self._structure.members}
            and not any(self._structure.joints.values())
            and ("shear" not in self._structure.effects or len(self._structure.supports) == 1)
        )
        if not (derived and not value.is_number) and not (value.is_number and alone):
            return None
        usual = _letter_of(name)
        letter = Named(self.work.unused(usual, usual + ("0" if "_" in usual else "_0")), positive=True)
        derivation = self.work.derivation
        derivation.facts = derivation.facts.naming({letter: value})
        return letter

    def _refuse_clash(self, member: Member, name: str) -> None:
        geometry = sp.Tuple(*(point.position for point in self._structure.points))
        if name in member.defaulted and self._value(member, name) in geometry.free_symbols:
            table = "material" if name in MATERIAL else "section"
            raise bad_input("length-geometry-also-default", f"{table}.{name}", name=name, table=table)

    def _refuse_oblique(self, member: Member, name: str) -> None:
        if name in ("I", "Iy") and not is_principal(self.sheet(member)):
            raise beyond_limit("not-principal-axes-section", member.section.place, name=name)


def _key(name: str) -> str:
    return "Iz" if name == "I" else name


def _letter_of(name: str) -> str:
    return LETTERS.get(name, name)


def _source(member: Member, name: str) -> str:
    """The shear area defaults to the area."""
    return "S" if name == "Sy" and name not in member.section.properties else name


def _is_from_shape(member: Member, name: str) -> bool:
    return name not in MATERIAL and name not in member.section.properties
