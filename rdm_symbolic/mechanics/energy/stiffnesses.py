"""The letters E, I, S in an energy integral, and results written with one term for each stiffness."""

from collections.abc import Iterable, Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.rational import cancel, collect, factors
from rdm_symbolic.algebra.written import plain, size, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.sections.properties import Properties
from rdm_symbolic.model.problem import Role
from rdm_symbolic.model.structure import Member

_UNITS = {"E": "Pa", "G": "Pa", "S": "m^2", "Sy": "m^2", "I": "m^4", "Iy": "m^4", "J": "m^4"}
_LETTERS = {"Sy": "S_y", "Iy": "I_y"}
_STIFF = (Role.MATERIAL, Role.SECTION, Role.SPRING)
_MOST_TERMS = 4


class Stiffnesses:
    """Where `Properties` gives a bare number, a letter stands for it until the end of each line."""

    def __init__(self, properties: Properties) -> None:
        self.properties, self.work = properties, properties.work
        self.lines: dict[tuple[str, sp.Expr], Line] = {}

    def letter(self, member: Member, name: str, alike: Sequence[Member]) -> sp.Expr:
        """`alike` are the members in which this property counts; it is indexed if they differ in it."""
        work, value = self.work, self.properties.of(member, name)
        if not (name in _UNITS and value.is_number and work.problem.has_units):
            return value
        if (name, value) not in self.lines:
            letter = _LETTERS.get(name, name)
            same = [other.name for other in alike if self.properties.of(other, name) == value]
            if len(same) < len(alike):
                rank = 1 + sum(known == name for known, _ in self.lines)
                letter += ("," if "_" in letter else "_") + (same[0] if len(same) == 1 else str(rank))
            symbol = Named(work.unused(letter), positive=True)
            self.lines[name, value] = work.line(symbol, Measured(work.tidy(value), _UNITS[name]))
        return self.lines[name, value].name

    def introduce(self) -> None:
        if new := [line for line in self.lines.values() if self.work.step_of(line) is None]:
            self.work.say("energy-stiffnesses", *new)

    def follow(self, name: sp.Expr, law: sp.Expr, uses: Iterable[Line], brief: bool = False) -> Line:
        """As `Work.follow`, with the numbers of the letters put in last."""
        work, letters = self.work, [line for line in self.lines.values() if law.has(line.name)]
        line = work.follow(name, law, [used for used in uses if used not in letters], brief=brief)
        members = [*line.members[:-1], self._by_stiffness(line.members[-1])]
        if letters:
            members.append(work.tidy(work.resolve(line.value, letters)))
        return work.line(name, *members, kind=line.kind, uses=(*line.uses, *letters))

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
        if is_unknown or len(below) < 2 or not all(part.is_Symbol for part in below):
            return value
        denominator = sp.Mul(*(part**power for part, power in below.items()))
        groups = collect(cancel(expr * denominator), list(below))
        if not 1 < len(groups) <= _MOST_TERMS:
            return value
        terms = [self.work.tidy(weight * group / denominator) for group, weight in groups.items()]
        form = total(*sorted(terms, key=size, reverse=True))
        return form if size(form) <= 1.3 * size(value) + 4 else value
