"""The working on one section. `sheet("Iz")` gives the label of a property, after writing its lines if need be."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.watching import Values
from rdm_symbolic.algebra.written import plain, rewritten, size, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import InputError, refusal
from rdm_symbolic.mechanics.results.forms import greatest_of
from rdm_symbolic.mechanics.sections.geometry.law_and_value import LawAndValue
from rdm_symbolic.mechanics.sections.geometry.notation import FORCES, LETTERS, UNITS
from rdm_symbolic.mechanics.sections.geometry.tiled_section import Geometry
from rdm_symbolic.model.section import Coordinates, Section
from rdm_symbolic.model.shapes.tiles import integrated
from rdm_symbolic.model.shapes.tiling import proportions
from rdm_symbolic.model.tables.section_checks import varies
from rdm_symbolic.phrases import Phrase

_LONGEST_LEVEL = 12
_QUOTED = ("S", "Iz", "Iy", "Wpl")


class NeedsValues(NoClosedForm):
    """A property that has no formula while some sizes are symbols.

    `symbols` are those in the way, where they are known.
    """

    def __init__(self, what: Phrase, symbols: Iterable[sp.Expr] = ()) -> None:
        self.symbols = set(symbols)
        InputError.__init__(self, *refusal("needs-values", what=what))


class CalculationSheet(Geometry):
    """The properties of one section, each derived when it is first needed.

    `data` holds what is given rather than derived: properties, constants of the material, forces.

    Each of the `rules` writes the line of a property. `member` names the section if there are several.
    """

    def __init__(
        self,
        work: Work,
        section: Section,
        data: Mapping[str, sp.Expr],
        rules: Mapping[str, Callable[["CalculationSheet"], Any]],
        member: str = "",
        letter: Callable[[str], sp.Expr | None] = lambda key: None,
    ) -> None:
        super().__init__(work, section)
        self.member, self.rules, self._letter = member, rules, letter
        given = {"Iz" if name == "I" else name: value for name, value in section.properties.items()}
        self.data = {**data, **given}
        self.origin: CalculationSheet | None = None  # that of which this one takes the values
        self._stated: list[Line] = []
        self.quotes = self._is_quoting = False  # whether the main properties go without their working
        self.along: dict[tuple[object, ...], list[Line]] = {}  # stresses along the members, by their laws
        self.slices: dict[tuple[object, ...], Any] = {}
        self.marks: dict[str, Coordinates] = {}  # the points where a criterion was evaluated, until drawn
        self.corners: dict[str, Coordinates] = {}  # those where the normal stress was
        self.lines: list[Line] = []
        self.letters: list[Line] = []  # those of the given properties, which all the sheets share
        self.keys: list[str] = []  # of the steps written
        self.integrals: dict[sp.Expr, sp.Expr] = {}  # the values of those that `integrated` cannot find
        margins = [*section.sizes.values(), *(margin for margin, *_ in proportions(section))]
        self._varying = tuple(filter(varies, margins))

    @cached_property
    def valued(self) -> "CalculationSheet":
        """The same section, with the problem's values in place of its symbols."""
        return self._filled(self.work, self.work.problem.values)

    def at(self, values: Values) -> "CalculationSheet":
        """The same with these values, on a blackboard of its own."""
        return self._filled(self.work.at(values), values)

    def _filled(self, work: Work, values: Values) -> "CalculationSheet":
        data = {key: value.xreplace(values) for key, value in self.data.items()}
        sheet = CalculationSheet(work, self.section.filled(values), data, self.rules, self.member)
        sheet.origin = self
        return sheet

    def state_values(self) -> None:
        """Once, on a valued sheet. All that follows rests on these lines."""
        assert self.origin
        if "section-numerically" in self.keys:
            return
        values, data = self.work.problem.values, self.origin.data
        sizes = sp.ordered(self.origin.section.symbols & set(values))
        given = [(Named(size.name, positive=True), size, "m") for size in sizes]
        given += [
            (self.name(key), data[key], UNITS[key])
            for key in data
            if key in (*FORCES, "radius") and data[key] != self.data[key]
        ]
        self._stated = [
            self.work.line(
                name, self.measured(self.tidy(law.xreplace(values)), unit), kind=Kind.APPLICATION, law=(law,)
            )
            for name, law, unit in given
        ]
        self.lines += self._stated
        self.say("section-numerically", *self._stated, listing=bool(given))

    def inside(self) -> AbstractContextManager[None]:
        """Where sizes that vary along the member make a real section."""
        return self.work.assuming(*(margin for margin in self._varying if margin not in self.work.given))

    def in_any_case(self) -> AbstractContextManager[None]:
        return self.work.only(self._varying)

    @contextmanager
    def draft(self) -> Iterator[None]:
        """What is written inside is rubbed out."""
        lists: list[list[Any]] = [self.work.derivation.steps, self.lines, self.keys]
        lengths, marks = list(map(len, lists)), dict(self.marks)
        try:
            yield
        finally:
            for written, length in zip(lists, lengths, strict=True):
                del written[length:]
            self.marks = marks

    def name(self, key: str) -> sp.Expr:
        letter, value = LETTERS.get(key, key), self.data.get(key)
        if value is not None and value.is_Symbol and spelling_key(value.name) == spelling_key(letter):
            return value
        if (chosen := self._letter(key)) is not None:
            return chosen
        if self.member:
            return Named(f"{letter}^{self.member}", real=True)
        return self.work.unknown(letter, letter + ("0" if "_" in letter else "_0"))

    def __call__(self, key: str) -> sp.Expr:
        """What stands for it in a law. A property that is a bare symbol stands for itself."""
        value = self.data.get(key)
        bare = value is not None and value.is_Symbol and (key not in FORCES or self.name(key) == value)
        return value if bare else self.line(key).name

    def line(self, key: str) -> Line:
        with self.inside():
            if not self.find(self.name(key)):
                if key in self.data:
                    self.say("section-given", self.datum(key, UNITS[key]))
                elif self.quotes and key in _QUOTED and not self._is_quoting:
                    self._quote(key)
                else:
                    self._apply(self.rules[key])
            found = self.find(self.name(key))
        assert found
        return found

    def _quote(self, key: str) -> None:
        """Its working is done and checked, but only its value is printed."""
        start, self._is_quoting = len(self.lines), True
        try:
            self._apply(self.rules[key])
        finally:
            self._is_quoting = False
        names = [self.name(one) for one in _QUOTED]
        found = [self.work.recall(line) for line in self.lines[start:] if line.name in names]
        self.say("section-quoted", *found, profile=self.section.profile)

    def _apply(self, rule: Callable[["CalculationSheet"], Any]) -> None:
        """What does not depend on the present case is written for all."""
        is_general = False
        if set(self.work.given) - set(self._varying):
            with suppress(Undecided, NoClosedForm), self.draft(), self.in_any_case():
                rule(self)
                is_general = True
        with self.in_any_case() if is_general else nullcontext():
            rule(self)

    def value(self, key: str) -> sp.Expr:
        return self.data[key] if key in self.data else self.line(key).value

    def find(self, label: sp.Expr) -> Line | None:
        """The last line of that name that holds in the present case."""
        known = {
            *self.work.given,
            *self._varying,
            *(label.piece.bounds if isinstance(label, Of) and label.piece else ()),
        }
        return next((ln for ln in self.lines[::-1] if ln.name == label and set(ln.given) <= known), None)

    def uses(self, *laws: sp.Expr) -> list[Line]:
        labels = sp.Tuple(*laws).atoms(Named, Of)
        return [line for line in self.lines if line.name in labels and self.find(line.name) is line]

    def datum(self, key: str, unit: str) -> Line:
        with self.in_any_case():
            return self.derive(key, self.data[key], unit)

    def derive(
        self,
        name: str | sp.Expr,
        law: sp.Expr,
        unit: str = "",
        /,
        also: Sequence[Line] = (),
        steps: Sequence[sp.Expr] = (),
        kept: Sequence[sp.Expr] = (),
        **claim: Any,
    ) -> Line:
        """The law, its integrals worked out (or else `steps`), the same with this section's terms, then its value.

        `also` are the lines from outside the sheet that it uses. A long value is shown in the labels `kept`.
        """
        if isinstance(name, str):
            name, unit = self.name(name), unit or UNITS.get(name, "")
        uses, forms = [*also, *self.uses(law, *steps, *claim.get("law", ()))], [law, *steps]
        if integrals := forms[-1].atoms(sp.Integral):
            forms.append(rewritten(law, {integral: self._worked(integral, unit) for integral in integrals}))
        chain = LawAndValue(forms, uses, self.work)
        has_measures = self.work.problem.has_units and chain.spare_the_measures(
            unit, [*self.letters, *self.lines], kept, self.section.symbols
        )
        if kept and not has_measures:
            chain.keep(kept)
        elif (unit == "Pa" or also) and not has_measures:
            chain.keep_long_labels()
        uses = list(dict.fromkeys([*self._stated, *chain.uses]))
        self.lines.append(
            self.work.line(name, *chain.working, self.measured(chain.value, unit), uses=uses, **claim)
        )
        return self.lines[-1]

    def ending(self, *members: sp.Expr) -> Line:
        """The last line, with these in place of its value."""
        self.lines[-1] = replace(self.lines[-1], members=(*self.lines[-1].members[:-1], *members))
        return self.lines[-1]

    def _worked(self, integral: sp.Expr, unit: str) -> sp.Expr:
        if integral not in self.integrals:
            return self.tidy(integrated(integral))
        return self.measured(self.tidy(self.integrals[integral]), unit)

    def resolved(self, law: sp.Expr) -> sp.Expr:
        return plain(law.xreplace({line.name: line.value for line in self.uses(law)}))

    def level(self, value: sp.Expr, axis: str = "y") -> sp.Expr:
        """A distance from the centroid, written h − y_G or y_p where that is much shorter."""
        direct = self.length(value)
        if value.is_number or size(direct) <= _LONGEST_LEVEL:
            return direct
        if axis == "y" and (plastic := self.find(self.name("y_p"))) and is_zero(plastic.value - value):
            return plastic.name
        absolute = self.length(cancel(value + self.centre[axis == "y"]))
        return total(absolute, -self(f"{axis}G")) if 2 * size(absolute) < size(direct) else direct

    def say(self, key: str, *lines: Line, **arguments: Any) -> None:
        arguments |= {"unseen": True, "detail": True} if self._is_quoting else {}
        self.work.say(key, *lines, member=self.member, first=key not in self.keys, **arguments)
        self.keys.append(key)

    def largest(self, name: str | sp.Expr, labels: list[sp.Expr], unit: str, sense: int = 1) -> Line:
        """The greatest of some terms, or with `sense` −1 the least."""
        name = self.name(name) if isinstance(name, str) else name
        best = labels[greatest_of([sense * self.resolved(label) for label in labels], self.work.facts)]
        law = tuple(sense * (name - label) for label in labels)
        return self.derive(name, best, unit, kind=Kind.BOUND, law=law)

    def magnitude(self, label: sp.Expr) -> sp.Expr:
        """Its absolute value, written without bars where it is known to be positive."""
        sign = self.work.facts.sign(self.resolved(label))
        return sp.Abs(label, evaluate=False) if sign in (-1, None) else label
