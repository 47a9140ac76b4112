"""The letters E, I, S in an energy integral, and results written with one term for each stiffness."""

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.rational import cancel, collect, factors
from rdm_symbolic.algebra.written import plain, size, total
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.notation import indexed
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.results.homogeneity import Dimensioned, Homogeneity
from rdm_symbolic.mechanics.sections.geometry.notation import LETTERS
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.structure import Member
from rdm_symbolic.model.tables.section_checks import varies

_UNITS = {"E": "Pa", "G": "Pa", "S": "m^2", "Sy": "m^2", "I": "m^4", "Iy": "m^4", "J": "m^4"}
_STIFF = (Role.MATERIAL, Role.SECTION, Role.SPRING)
_MOST_TERMS = 4


class Stiffnesses:
    """The stiffnesses of the members, as letters.

    Where `Properties` gives a bare number, or G in terms of E, a letter stands for it until the end of each line.
    """

    def __init__(self, properties: Properties) -> None:
        self.properties, self.work = properties, properties.work
        self.lines: dict[tuple[str, sp.Expr], Line] = {}

    def letter(self, member: Member, name: str, counting: Mapping[str, Sequence[Member]]) -> sp.Expr:
        """`counting` has the members in which each property counts; it is indexed if they differ in it."""
        work, value, alike = self.work, self.properties.of(member, name), counting[name]
        if (name, value) not in self.lines and (multiple := self._multiple(member, name, counting)):
            self.lines[name, value] = work.line(value, multiple)
        is_number = value.is_number and work.problem.has_units
        if name not in _UNITS or not (is_number or (name == "G" and not value.is_Atom and not varies(value))):
            return value
        if (name, value) not in self.lines:
            symbol = Named(self._name(name, value, alike), positive=True)
            self.lines[name, value] = work.line(symbol, Measured(work.tidy(value), _UNITS[name]))
        return self.lines[name, value].name

    def _multiple(
        self, member: Member, name: str, counting: Mapping[str, Sequence[Member]]
    ) -> sp.Expr | None:
        """J = 2I, for a round section: two letters would hide that the redundants depend on neither."""
        facts, base = self.work.facts, "I" if counting["I"] else "Iy"
        if name not in ("J", "Iy") or name == base or not counting[base]:
            return None
        own, other = (self.properties.of(member, one) for one in (name, base))
        if own not in facts.aliases or other not in facts.aliases:
            return None
        ratio = cancel(facts.unaliased(own / other))
        return ratio * other if ratio.is_Integer else None

    def _name(self, name: str, value: sp.Expr, alike: Sequence[Member]) -> str:
        letter, values = LETTERS.get(name, name), [self.properties.of(other, name) for other in alike]
        distinct = list(dict.fromkeys(values))
        index = alike[values.index(value)].name if distinct == values else distinct.index(value) + 1
        roles = {symbol.name: role for symbol, role in self.work.problem.roles.items()}
        if (
            name == "G"
            and len(distinct) == 1
            and not any(s.name == "G" for s in value.free_symbols)
            and roles.get("G") is Role.MATERIAL
        ):
            return letter  # the default symbol, which ν has replaced
        return self.work.unused(*([letter] if len(distinct) == 1 else []), indexed(letter, index))

    def introduce(self, key: str) -> None:
        if new := [line for line in self.lines.values() if self.work.step_of(line) is None]:
            self.work.say(key, *new, follows=self.work.last_step.key == "section-letters")

    def follow(self, name: sp.Expr, law: sp.Expr, uses: Iterable[Line], brief: bool = False) -> Line:
        """As `Work.follow`, with the numbers of the letters put in last."""
        work, letters = self.work, [line for line in self.lines.values() if law.has(line.name)]
        line = work.follow(name, law, [used for used in uses if used not in letters], brief=brief)
        piece = name.piece if isinstance(name, Of) and name.at == X else None
        members = [*line.members[:-1], self._by_stiffness(line.members[-1])]
        if letters and len(members) > 2 and size(members[-1]) >= 0.8 * size(members[-2]):
            members.pop()
        value = plain(work.resolve(line.value, letters))
        letters += (numbers := self._numbered(value))
        if letters:
            value = self._by_stiffness(work.tidy(work.resolve(value, numbers), piece))
            members[-1:] = self._ending(members[-1], value, letters)
        return work.line(name, *members, kind=line.kind, uses=(*line.uses, *letters))

    def _ending(self, lettered: sp.Expr, value: sp.Expr, letters: Sequence[Line]) -> list[sp.Expr]:
        """Beside symbols, the measures wait for the numerical application."""
        problem, form = self.work.problem, plain(lettered)
        if value.is_number or not problem.has_units or not all(one.value.is_number for one in letters):
            return [lettered, value]
        unit = None if form.has(sp.Integral) else Homogeneity(problem, letters).unit(form)
        return [lettered, value] if unit is None else [Dimensioned(value, lettered, unit)]

    def _numbered(self, value: sp.Expr) -> list[Line]:
        """Once one stiffness is a number, so are E and α: beside it they would only make long fractions."""
        if not any(line.value.is_number for line in self.lines.values()):
            return []
        kept = (line for line in self.properties.lines if line.name in self.work.facts.aliases)
        return [line for line in kept if line.value.is_number and value.has(line.name)]

    def _by_stiffness(self, value: sp.Expr) -> sp.Expr:
        """PL³/3EI + PL/GS, rather than one fraction over EGIS."""
        roles, expr = self.work.problem.roles, plain(value)
        stiff = [
            symbol
            for symbol in sp.ordered(expr.free_symbols)
            if roles.get(symbol) in _STIFF or (isinstance(symbol, Named) and symbol.is_positive)
        ]
        below = {part: -power for part, power in factors(expr)[1] if power < 0 and part.has(*stiff)}
        is_unknown = any(isinstance(s, Named) and not s.is_positive for s in expr.free_symbols)
        if is_unknown or expr.has(X) or len(below) < 2 or not all(part.is_Symbol for part in below):
            return value
        denominator = sp.Mul(*(part**power for part, power in below.items()))
        groups = collect(cancel(expr * denominator), list(below))
        if not 1 < len(groups) <= _MOST_TERMS:
            return value
        terms = [self.work.tidy(weight * group / denominator) for group, weight in groups.items()]
        form = total(*sorted(terms, key=size, reverse=True))
        return form if size(form) <= 1.3 * size(value) + 4 else value
