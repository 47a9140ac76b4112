"""The members of a line about a section: its law, the law with this section's terms, and its value."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.rational import is_radical
from rdm_symbolic.algebra.written import Sum, plain, rewritten, size, terms_of
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.sections.forms import as_term, compact
from rdm_symbolic.mechanics.sections.letters import Letters
from rdm_symbolic.model.section import Section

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


def _has_storeys(form: sp.Expr) -> bool:
    """A fraction in a sum below a bar."""
    below = (
        power.base for power in form.atoms(sp.Pow) if power.exp.is_negative and isinstance(power.base, Sum)
    )
    return any(power.exp.is_negative for base in below for power in base.atoms(sp.Pow))


class Chain:
    """`forms` are the law and its first transformations, the last of them without integrals."""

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

    def spare_the_measures(self, section: Section, known: Sequence[Line]) -> None:
        """They keep their letters, rather than be mixed up with the sizes that are still symbols."""
        law, value, letters = self.forms[-1], self.value, Letters(self.work.facts, known)
        if value.has(sp.Piecewise) or any(map(is_radical, law.atoms(sp.Pow))):
            return
        if not value.has(*section.symbols):
            is_bare = any(line.value.free_symbols and not abs(line.value).is_Symbol for line in self.uses)
            self.filled = value if is_bare and self.filled.has(Measured) else self.filled
        elif letters.found_in(literal := letters.of(law, self.uses)):
            self.filled, self.uses = letters.named(letters.tidied(literal)), [*self.uses, *letters.lines]
            has_surds = any(is_radical(power) and power.is_number for power in value.atoms(sp.Pow))
            if has_surds or (section.is_partly_numeric and plain(value).has(sp.Add)):
                self.value = Abridged(value, self.filled)

    @property
    def working(self) -> list[sp.Expr]:
        """The members before the value, less those that add nothing."""
        law, *steps = self.forms
        if not law.has(Named, Of, sp.Integral) and plain(law) == law:
            return []
        terms = [sorted(map(str, some)) for some in (terms_of(self.filled), sp.Add.make_args(self.value))]
        is_idle = (isinstance(self.filled, Sum) and terms[0] == terms[1]) or _has_storeys(self.filled)
        steps += [self.filled] * (not is_idle)
        shown = [law, *(step for step in steps if size(step) <= _LONGEST_FILLED)]
        return [form for form in shown if form != self.value and not isinstance(form, Measured)]
