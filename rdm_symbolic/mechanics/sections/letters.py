"""Formulas in which each datum that is a number keeps its letter, as in a calculation by hand."""

from collections.abc import Iterable

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.calculus import canonical
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.tidy import tidy
from rdm_symbolic.algebra.written import plain, rewritten
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.sections.forms import as_term


class Letters:
    """`lines` are those of the numbers met so far. `aliases` define the letters that no line cites."""

    def __init__(self, facts: Facts, aliases: Iterable[Line] = ()) -> None:
        self._facts, self._aliases = facts, [line for line in aliases if line.name in facts.aliases]
        self.lines: dict[sp.Expr, Line] = {}

    def of(self, law: sp.Expr, uses: Iterable[Line]) -> sp.Expr:
        """The law in the problem's symbols, and in a stand-in for each number."""
        known = {line.name: line for line in (*self._aliases, *uses)}
        return plain(law).xreplace(
            {name: self._opened(line) for name, line in known.items() if law.has(name)}
        )

    def _opened(self, line: Line) -> sp.Expr:
        if line.value.is_number and line.value != 0:
            known = (stand_in for stand_in, other in self.lines.items() if other is line)
            stand_in = next(known, None) or sp.Dummy(f"n{len(self.lines)}", real=True)
            self.lines[stand_in] = line
            return stand_in
        law = next(member for member in line.members if not member.has(sp.Integral))
        defined = {used.name for used in (*self._aliases, *line.uses)}
        is_formula = line.kind in (Kind.PREMISE, Kind.BOUND) and line.scale == 1
        return self.of(
            law if is_formula and plain(law).atoms(Named, Of) <= defined else line.value, line.uses
        )

    @property
    def values(self) -> dict[sp.Expr, sp.Expr]:
        return {stand_in: line.value for stand_in, line in self.lines.items()}

    def tidied(self, expr: sp.Expr) -> sp.Expr:
        facts = self._facts.naming(self.values)
        return tidy(canonical(expr, facts), facts)

    def named(self, expr: sp.Expr) -> sp.Expr:
        return rewritten(expr, {stand_in: line.name for stand_in, line in self.lines.items()})

    def plugged(self, expr: sp.Expr) -> sp.Expr:
        return rewritten(expr, {stand_in: as_term(line.members[-1]) for stand_in, line in self.lines.items()})
