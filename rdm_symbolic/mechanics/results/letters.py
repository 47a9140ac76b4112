"""Formulas in which each datum that is a number keeps its letter, as in a calculation by hand."""

from collections.abc import Callable, Iterable
from contextlib import suppress

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical
from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.facts import Facts, Undecided
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.tidy import tidy
from rdm_symbolic.algebra.units import Unit
from rdm_symbolic.algebra.written import factors_of, is_negative, plain, product, size
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.steps import Kind, Line, defining
from rdm_symbolic.mechanics.results.forms import as_term, has_storeys
from rdm_symbolic.mechanics.results.homogeneity import Dimensioned, printed, put

_LONGEST_OPENED = 24


def holding(expr: sp.Expr, facts: Facts) -> sp.Expr:
    """Of the formulas of an expression, the one that holds. Raises Undecided."""
    pieces = folded(expr)
    for value, when in pieces[:-1]:
        if all(facts.decide(test.gts - test.lts) >= 0 for test in sp.And.make_args(when) if test.args):
            return value
    return pieces[-1][0]


def is_long(line: Line) -> bool:
    return bool(line.value.has(sp.log)) or size(printed(line.members[-1])) > _LONGEST_OPENED


def _is_a_force(line: Line) -> bool:
    """Or a moment, or a stress. The line ends in a unit."""
    return bool(Unit.read(line.members[-1].unit).dimension.force)


def _is_a_share(line: Line) -> bool:
    """Of one size that was given, as h/2."""
    first = line.members[0]
    return len(line.uses) == 1 and not line.uses[0].uses and first.as_coeff_Mul()[1] == line.uses[0].name


class Letters:
    """The letters that stand for a problem's numbers.

    `aliases` define the letters that no line cites. A formula that `keeps` accepts is left as its label.
    """

    def __init__(
        self, facts: Facts, aliases: Iterable[Line] = (), keeps: Callable[[Line], bool] = is_long
    ) -> None:
        self._facts, self._aliases = facts, [line for line in aliases if line.name in facts.aliases]
        self._keeps = keeps
        self._lines: dict[sp.Expr, Line] = {}

    def of(self, law: sp.Expr, uses: Iterable[Line]) -> sp.Expr:
        """The law in the problem's symbols, and in a stand-in for each measure."""
        known = {line.name: line for line in (*self._aliases, *uses)}
        measures = {
            one: self._stand_in(Line(one, (one,))) if one.unit else one.args[0]
            for one in sp.ordered(law.atoms(Measured))
            if not isinstance(one, Abridged)
        }
        law = plain(law.xreplace(measures))
        return law.xreplace({name: self._opened(line) for name, line in known.items() if law.has(name)})

    def _stand_in(self, line: Line) -> sp.Expr:
        known = (
            one for one, other in self._lines.items() if (other.name, other.value) == (line.name, line.value)
        )
        nature = "positive" if line.value.is_number and self._facts.sign(line.value) == 1 else "real"
        stand_in = next(known, None) or sp.Dummy(f"n{len(self._lines)}", **{nature: True})
        self._lines.setdefault(stand_in, line)
        return stand_in

    def _opened(self, line: Line) -> sp.Expr:
        last = line.members[-1]
        if line.value.is_number and not _is_a_share(line):
            return self._stand_in(line) if isinstance(last, Measured) else line.value
        if line.value.has(sp.Piecewise):
            with suppress(Undecided):
                value = holding(line.value, self._facts)
                source = next((used for used in line.uses if _are_alike(used.value, value)), None)
                return self._opened(source) if source else self.of(value, line.uses)
        defined = {used.name for used in (*self._aliases, *line.uses)}
        law = next(member for member in line.members if not member.has(sp.Integral))
        is_formula = line.kind in (Kind.PREMISE, Kind.BOUND) and line.scale == 1
        is_plain = plain(law).atoms(Named, Of) <= defined and not law.has(sp.Abs)
        if isinstance(last, Dimensioned) and not _is_a_force(line) and self._keeps(line):
            return self._stand_in(line)
        if is_formula and is_plain and law is not last:
            return self.of(law, line.uses)
        if isinstance(last, Dimensioned):
            labels = printed(last).atoms(Named, Of)
            found = defining(labels, line)
            if labels <= {*defined, *found}:
                return self.of(printed(last), found.values())
        return self.of(law if is_formula and is_plain else line.value, line.uses)

    def found_in(self, expr: sp.Expr) -> bool:
        return bool(expr.has(*self._lines))

    def are_data(self, expr: sp.Expr) -> bool:
        """Whether its letters were all given, rather than worked out."""
        lines = (line for stand_in, line in self._lines.items() if expr.has(stand_in))
        return not any(line.uses or len(line.members) > 1 or isinstance(line.name, Of) for line in lines)

    @property
    def lines(self) -> list[Line]:
        """Those that define the letters met so far."""
        return [line for line in self._lines.values() if not isinstance(line.name, Measured)]

    @property
    def values(self) -> dict[sp.Expr, sp.Expr]:
        return {stand_in: line.value for stand_in, line in self._lines.items()}

    @property
    def names(self) -> dict[sp.Expr, sp.Expr]:
        return {stand_in: line.name for stand_in, line in self._lines.items()}

    def tidied(self, expr: sp.Expr) -> sp.Expr:
        facts = self._facts.naming(self.values)
        forms = [tidy(canonical(expr, facts), facts), expr]
        if len(terms := sp.Add.make_args(sp.expand(expr))) == 2:
            forms.append(sp.Add(*terms))
        return _with_positive_brackets(
            min(forms, key=lambda form: (has_storeys(form, sp.Add), size(form))), facts
        )

    def named(self, expr: sp.Expr) -> sp.Expr:
        return self._put(expr, ())

    def in_the_data(self, expr: sp.Expr) -> sp.Expr:
        """Sizes, properties and limits keep their letters; a force or a stress that was worked out does not."""
        worked_out = [
            one
            for one, line in self._lines.items()
            if isinstance(line.name, Of) or (line.uses and _is_a_force(line))
        ]
        return self._put(expr, worked_out)

    def plugged(self, expr: sp.Expr) -> sp.Expr:
        return self._put(expr, list(self._lines))

    def _put(self, expr: sp.Expr, by_value: Iterable[sp.Expr]) -> sp.Expr:
        numbers = {one: self._lines[one] for one in by_value if self._lines[one].value.is_number}
        return put(expr, self.names | {one: _signed(line) for one, line in numbers.items()})


def _signed(line: Line) -> sp.Expr:
    """Its value, with the minus sign in front of the measure."""
    last = line.members[-1]
    if type(last) is Measured and evaluate(line.value) < 0:
        return product(-1, Measured(-line.value, last.unit))
    return as_term(last)


def _with_positive_brackets(form: sp.Expr, facts: Facts) -> sp.Expr:
    """F (R − y) rather than −F (y − R), unless R − y is known to be negative."""

    def flipped(factor: sp.Expr) -> sp.Expr:
        base, power = factor.as_base_exp()
        return product(-1, (-base) ** power, *(other for other in factors_of(form) if other is not factor))

    for factor in factors_of(form):
        base, power = factor.as_base_exp()
        if base.is_Add and abs(power) == 1 and any(map(is_negative, base.args)):
            sign = facts.sign(base)
            if sign == -1 or (sign is None and is_negative(form)):
                return _with_positive_brackets(flipped(factor), facts)
    return form


def _are_alike(first: sp.Expr, second: sp.Expr) -> bool:
    return not first.has(sp.Piecewise) and is_zero(first - second)
