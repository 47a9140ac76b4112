"""The members of a line about a section: its law, the law with this section's terms, and its value."""

from collections.abc import Iterable, Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.written import Sum, is_numeric, plain, rewritten, size, terms_of, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.results.forms import as_term, compact, has_storeys
from rdm_symbolic.mechanics.results.homogeneity import Dimensioned, Homogeneity, printed, put, with_units
from rdm_symbolic.mechanics.results.letters import Letters, is_long

_LONGEST_FILLED = 110
_LONGEST_EXPANDED = 24
_LONGEST_KEPT = 45
_LONGEST_PUT_IN = 24


def _shown(line: Line) -> sp.Expr:
    return line.members[-1].args[1] if isinstance(line.members[-1], Abridged) else line.members[-1]


def _with_those_shown(lines: Sequence[Line]) -> list[Line]:
    """After the lines that define the labels left in their values."""
    inner = [used for line in lines if isinstance(line.members[-1], Abridged) for used in line.uses]
    return [*(_with_those_shown(inner) if inner else ()), *lines]


class LawAndValue:
    """The members of one line, as they are gathered.

    `forms` are the law and its first transformations, the last of them without integrals.
    """

    def __init__(self, forms: Sequence[sp.Expr], uses: Sequence[Line], work: Work) -> None:
        self.forms, self.uses, self.work = forms, list(uses), work
        self.filled = rewritten(forms[-1], {line.name: as_term(line.members[-1]) for line in uses})
        self.value = compact(self.filled, work)
        is_swollen = size(self.value) > max(_LONGEST_EXPANDED, 1.25 * size(self.filled))
        if is_swollen and not self.filled.has(Measured, sp.log, sp.Abs):
            self.value = self.filled  # a sum over the parts says more than its expansion

    def keep(self, labels: Sequence[sp.Expr], longest: int = _LONGEST_KEPT) -> None:
        """A long value is shown with these labels left in it."""
        if plain(self.value).is_number or not (self.value.has(sp.log) or size(self.value) > longest):
            return
        others = {line.name: _shown(line) for line in self.uses if line.name not in labels}
        self.filled = rewritten(self.forms[-1], others)
        self.uses = _with_those_shown(self.uses)
        if (
            self.filled.has(*labels)
            and self.filled.atoms(Named, Of) <= set(labels)
            and not self.filled.has(sp.Abs)
        ):
            stand_ins = {label: sp.Dummy(positive=True) for label in labels}
            tidied = compact(self.filled.xreplace(stand_ins), self.work)
            self.filled = rewritten(tidied, {new: old for old, new in stand_ins.items()})
        self.value = Abridged(self.value, self.filled)

    def keep_long_labels(self) -> None:
        """A stress in a built-up section reads best with its I and its Q left as letters."""
        shown = {line.name: _shown(line) for line in self.uses if line.value.free_symbols}
        long = [name for name, form in shown.items() if size(form) > _LONGEST_PUT_IN or form.has(sp.Max)]
        is_abridged = any(isinstance(line.members[-1], Abridged) for line in self.uses)
        if (long or is_abridged) and not isinstance(self.value, Abridged):
            self.keep(long, _LONGEST_PUT_IN)

    def spare_the_measures(
        self, unit: str, known: Sequence[Line], kept: Sequence[sp.Expr], sizes: Iterable[sp.Expr]
    ) -> bool:
        """They keep their letters, or else their units, among the symbols. False if the value holds none."""
        law, value, problem = self.forms[-1], self.value, self.work.problem
        letters = Letters(
            self.work.facts,
            known,
            lambda line: line.name in kept or line.value.has(sp.log) or (unit == "Pa" and is_long(line)),
        )
        if isinstance(value, sp.Piecewise):
            self.value = with_units(value, unit, problem, known)
        if is_numeric(value) or value.has(sp.Piecewise):
            return isinstance(self.value, Dimensioned)
        if Homogeneity(problem, known).holds(plain(value), unit) is not False:
            return False
        literal = ZERO if law.has(sp.log) else letters.of(law, self.uses)
        units = Homogeneity(problem, [*known, *letters.lines])
        shown = units.fitted(self.filled if law.has(sp.log) else value, unit)
        if letters.found_in(literal):
            apart = total(*(letters.tidied(letters.of(term, self.uses)) for term in terms_of(law)))
            literal, self.uses = letters.tidied(literal), [*self.uses, *letters.lines]
            literal = apart if size(apart) <= size(literal) + 4 else literal
            self.filled = units.fitted(letters.named(literal), unit)
            has_sums = any(terms.has(*sizes) for terms in plain(value).atoms(sp.Add))
            is_applied = self.work.facts.unaliased(plain(value)).free_symbols <= set(problem.values)
            if is_applied or letters.are_data(literal) or has_sums:
                shown = units.fitted(letters.in_the_data(literal), unit)
            forms = {line.name: printed(line.members[-1]) for line in letters.lines if line.name not in kept}
            opened = put(shown, {name: form for name, form in forms.items() if form.has(sp.log)})
            shown = opened if size(opened) <= _LONGEST_FILLED and not kept else shown
        elif not units.holds(self.filled, unit):
            self.filled = shown
        self.forms = [self.forms[0], *(units.fitted(step, unit) for step in self.forms[1:])]
        self.value = Dimensioned(value, shown, unit)
        return True

    @property
    def working(self) -> list[sp.Expr]:
        """The members before the value, less those that add nothing."""
        law, *steps = self.forms
        if not law.has(Named, Of, sp.Integral) and plain(law) == law:
            return []
        terms = [sorted(map(str, some)) for some in (terms_of(self.filled), sp.Add.make_args(self.value))]
        is_idle = (isinstance(self.filled, Sum) and terms[0] == terms[1]) or has_storeys(self.filled)
        steps += [self.filled] if not is_idle else []
        shown = [law, *(step for step in steps if size(step) <= _LONGEST_FILLED)]
        return [form for form in shown if form != self.value and not isinstance(form, Measured)]
