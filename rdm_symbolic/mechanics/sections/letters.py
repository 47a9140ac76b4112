"""Formulas in which each datum that is a number keeps its letter, as in a calculation by hand."""

from collections.abc import Iterable

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.calculus import canonical
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import is_radical
from rdm_symbolic.algebra.tidy import tidy
from rdm_symbolic.algebra.written import plain, rewritten, size
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.sections.forms import as_term


class Letters:
    """`aliases` define the letters that no line cites."""

    def __init__(self, facts: Facts, aliases: Iterable[Line] = ()) -> None:
        self._facts, self._aliases = facts, [line for line in aliases if line.name in facts.aliases]
        self.are_all_measures = True  # no number without its unit has slipped in
        self._lines: dict[sp.Expr, Line] = {}

    def of(self, law: sp.Expr, uses: Iterable[Line]) -> sp.Expr:
        """The law in the problem's symbols, and in a stand-in for each measure."""
        known = {line.name: line for line in (*self._aliases, *uses)}
        measures = {
            one: self._stand_in(Line(one, (one,)))
            for one in sp.ordered(law.atoms(Measured))
            if not isinstance(one, Abridged)
        }
        law = plain(law.xreplace(measures))
        return law.xreplace({name: self._opened(line) for name, line in known.items() if law.has(name)})

    def _stand_in(self, line: Line) -> sp.Expr:
        known = (
            one for one, other in self._lines.items() if (other.name, other.value) == (line.name, line.value)
        )
        stand_in = next(known, None) or sp.Dummy(f"n{len(self._lines)}", real=True)
        self._lines.setdefault(stand_in, line)
        return stand_in

    def _opened(self, line: Line) -> sp.Expr:
        if line.value.is_number:
            return self._stand_in(line) if isinstance(line.members[-1], Measured) else line.value
        law = next(member for member in line.members if not member.has(sp.Integral))
        defined = {used.name for used in (*self._aliases, *line.uses)}
        is_formula = line.kind in (Kind.PREMISE, Kind.BOUND) and line.scale == 1
        is_plain = plain(law).atoms(Named, Of) <= defined and not any(map(is_radical, law.atoms(sp.Pow)))
        self.are_all_measures &= is_formula and is_plain
        return self.of(law if is_formula and is_plain else line.value, line.uses)

    def found_in(self, expr: sp.Expr) -> bool:
        return bool(expr.has(*self._lines))

    @property
    def lines(self) -> list[Line]:
        """Those that define the letters met so far."""
        return [line for line in self._lines.values() if not isinstance(line.name, Measured)]

    @property
    def values(self) -> dict[sp.Expr, sp.Expr]:
        return {stand_in: line.value for stand_in, line in self._lines.items()}

    def tidied(self, expr: sp.Expr) -> sp.Expr:
        facts = self._facts.naming(self.values)
        forms = [tidy(canonical(expr, facts), facts), expr]
        if len(terms := sp.Add.make_args(sp.expand(expr))) == 2:
            forms.append(sp.Add(*terms))
        return min(forms, key=size)

    def named(self, expr: sp.Expr) -> sp.Expr:
        return rewritten(expr, {stand_in: line.name for stand_in, line in self._lines.items()})

    def plugged(self, expr: sp.Expr) -> sp.Expr:
        return rewritten(
            expr, {stand_in: as_term(line.members[-1]) for stand_in, line in self._lines.items()}
        )
