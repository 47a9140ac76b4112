"""The material and section properties as the working writes them.

One that is the same all along keeps its letter (E, I, J) until the final result, rather than a long
number or a formula in the sizes.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate, Named, X
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.written import plain, product
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import InputError, LimitError
from rdm_symbolic.mechanics.sections import shapes
from rdm_symbolic.model.read_members import MATERIAL
from rdm_symbolic.model.read_section import PROPERTIES
from rdm_symbolic.model.section import Section
from rdm_symbolic.model.structure import Member

_LETTERS = {"E": "E", "G": "G", "alpha": "alpha", "S": "S", "I": "I", "Iy": "I_y", "J": "J", "Sy": "S_y"}
_UNAVAILABLE = Named("J", positive=True)


class Properties:
    def __init__(self, work: Work) -> None:
        self.work = work
        self.lines: list[Line] = []
        self._structure = work.problem.structure
        self._introduced: set[tuple[str, sp.Expr]] = set()
        self._letters: dict[str, sp.Expr | None] = {}

    def of(self, member: Member, name: str) -> sp.Expr:
        """What stands for the property in a formula."""
        name = _source(member, name)
        if name not in self._letters:
            self._letters[name] = self._letter(name)
        return self._letters[name] or self._value(member, name)

    def introduce(self, names: Iterable[str], members: Sequence[Member]) -> None:
        """Write the properties that are about to be used, once each."""
        for member in members:
            fresh = [
                n for n in dict.fromkeys(_source(member, name) for name in names) if self._is_new(member, n)
            ]
            given = [
                n
                for n in fresh
                if not _is_from_shape(member, n) and self.of(member, n) != self._value(member, n)
            ]
            if given:
                self._say("properties-given", [self._given_line(member, name) for name in given])
            shaped = [name for name in fresh if _is_from_shape(member, name)]
            if member.section.shape == "rectangle" and "J" in shaped:
                shaped.remove("J")
                self._say_torsion_of_rectangle(member)
            if shaped:
                lines = [self._shape_line(member, name) for name in shaped]
                self._say("properties-shape", lines, form=member.section.shape, **self._scope(member))

    def rectangle_in_torsion(self, section: Section) -> tuple[sp.Expr, sp.Expr, dict[str, sp.Expr]] | None:
        """The long side, the short side and Saint-Venant's coefficients, if their ratio is known."""
        b, h = section.sizes["b"], section.sizes["h"]
        ratio = cancel(h / b).xreplace(self.work.problem.values)
        if not ratio.is_number:
            return None
        long, short, ratio = (h, b, ratio) if ratio >= 1 else (b, h, 1 / ratio)
        return long, short, {key: Approximate(k) for key, k in shapes.saint_venant(evaluate(ratio)).items()}

    def _value(self, member: Member, name: str) -> sp.Expr:
        section = member.section
        if not _is_from_shape(member, name):
            return member.material[name] if name in MATERIAL else section.properties[name]
        if name == "J" and section.shape == "rectangle":
            found = self.rectangle_in_torsion(section)
            return found[2]["stiffness"] * found[0] * found[1] ** 3 if found else _UNAVAILABLE
        return plain(self.work.tidy(shapes.integrated(shapes.defining_integral(section, name))))

    def _letter(self, name: str) -> sp.Expr | None:
        members = self._structure.members
        if any(_source(member, name) != name for member in members):
            return None
        value, *others = {self._value(member, name) for member in members}
        if others or value.has(X) or value.is_Symbol:
            return None
        derived = _is_from_shape(members[0], name) or (
            name == "G" and not value.is_number and value.has(sp.Add)
        )
        # Beside a spring or a second stiffness, a letter would only make long fractions of the numbers.
        springs = any(held.stiffness for support in self._structure.supports for held in support.restraints)
        alone = (
            not springs
            and not any(self._structure.joints.values())
            and "shear" not in self._structure.effects
        )
        if not (derived and not value.is_number) and not (value.is_number and alone):
            return None
        letter = Named(
            self.work.unused(_LETTERS[name], _LETTERS[name].replace("_", "") + "_0"), positive=True
        )
        derivation = self.work.derivation
        derivation.facts = derivation.facts.naming({letter: value})
        return letter

    def _is_new(self, member: Member, name: str) -> bool:
        value = self._value(member, name)
        geometry = sp.Tuple(*(point.position for point in self._structure.points))
        if name in member.defaulted and geometry.has(value):
            table = "material" if name in MATERIAL else "section"
            raise InputError(
                f"{name} is a length of the geometry, and also the default symbol of {table}.{name}",
                f'write {name} = "{name}_0" under [{table}], or rename the length',
                f"{table}.{name}",
            )
        if (name, value) in self._introduced:
            return False
        if value == _UNAVAILABLE:
            raise LimitError(
                "the torsion constant of a rectangle depends on the ratio of its sides, which is not a number",
                'give the sides [values], write h = "2*b", or give J',
                "section",
            )
        self._introduced.add((name, value))
        return True

    def _name(self, member: Member, name: str) -> sp.Expr:
        shown = self.of(member, name)
        if isinstance(shown, Named):
            return shown
        return Named(f"{_LETTERS[name]}^{member.name}" if self._scope(member)["member"] else _LETTERS[name])

    def _scope(self, member: Member) -> dict[str, str]:
        uniform = all(other.section == member.section for other in self._structure.members)
        return {"member": "" if uniform else member.name}

    def _given_line(self, member: Member, name: str) -> Line:
        value = self.work.tidy(self._value(member, name))
        return self.work.line(self.of(member, name), Measured(value, (MATERIAL | PROPERTIES)[name].si))

    def _shape_line(self, member: Member, name: str) -> Line:
        value = Measured(self.work.tidy(self._value(member, name)), PROPERTIES[name].si)
        return self.work.line(self._name(member, name), shapes.defining_integral(member.section, name), value)

    def _say_torsion_of_rectangle(self, member: Member) -> None:
        found = self.rectangle_in_torsion(member.section)
        assert found
        long, short, coefficients = found
        line = self.work.line(
            self._name(member, "J"), Measured(product(self._value(member, "J")), PROPERTIES["J"].si)
        )
        ratio = cancel(long / short)
        self._say(
            "properties-saint-venant",
            [line],
            ratio=ratio.xreplace(self.work.problem.values),
            from_values=not ratio.is_number,
            coefficient=coefficients["stiffness"],
            **self._scope(member),
        )

    def _say(self, key: str, lines: list[Line], **arguments: Any) -> None:
        self.lines += lines
        self.work.say(key, *lines, **arguments)


def _source(member: Member, name: str) -> str:
    """The shear area defaults to the area."""
    return "S" if name == "Sy" and name not in member.section.properties else name


def _is_from_shape(member: Member, name: str) -> bool:
    return name not in MATERIAL and name not in member.section.properties
