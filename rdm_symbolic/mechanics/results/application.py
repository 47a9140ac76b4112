"""The numerical application."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical
from rdm_symbolic.algebra.atoms import Approximate, Named, X
from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.rational import factors, is_radical
from rdm_symbolic.algebra.tidy import by_powers
from rdm_symbolic.algebra.written import is_numeric, plain, product, size, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured, Of, Plugged
from rdm_symbolic.derivation.steps import Kind, Line, defining
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.results.forms import as_term
from rdm_symbolic.mechanics.results.homogeneity import Dimensioned, Homogeneity, printed, put, with_units
from rdm_symbolic.mechanics.results.letters import Letters
from rdm_symbolic.model.stiffnesses import with_stiffnesses

_LONGEST_PLUGGED = 30


def with_values(expr: sp.Expr, work: Work) -> sp.Expr:
    expr = with_stiffnesses(work.facts.unaliased(expr), work.problem)
    if expr.is_Matrix:
        return expr.applyfunc(lambda entry: with_values(entry, work))
    if expr.has(sp.Piecewise):
        pieces = [(value, _with_valued_sides(when, work)) for value, when in folded(expr)]
        pieces = [(value, when) for value, when in pieces if when != sp.false]
        if pieces[0][1] != sp.true:
            return sp.Piecewise(*((with_values(value, work), when) for value, when in pieces), evaluate=False)
        expr = pieces[0][0]
    return canonical(_valued(expr, work), work.facts)


def _with_valued_sides(condition: sp.Basic, work: Work) -> sp.Basic:
    relations = condition.atoms(sp.Rel)
    return condition.xreplace(
        {one: one.func(*(_valued(side, work) for side in one.args)) for one in relations}
    )


def _valued(expr: sp.Expr, work: Work) -> sp.Expr:
    valued = expr.xreplace(work.problem.values)
    return _by_continuity(expr, work) if valued.has(sp.nan, sp.zoo, sp.oo, -sp.oo) else valued


def _by_continuity(expr: sp.Expr, work: Work) -> sp.Expr:
    """Where the values make a formula 0/0, such as that of a taper whose two ends are equal."""
    for symbol, value in work.problem.values.items():
        filled = expr.xreplace({symbol: value})
        expr = sp.limit(expr, symbol, value) if filled.has(sp.nan, sp.zoo, sp.oo, -sp.oo) else filled
    if expr.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.Limit, sp.AccumBounds):
        raise bad_input("result-infinite-values", "values")
    return expr


def applied_function(line: Line, work: Work) -> Line:
    """A function of x with the values in place of the symbols."""
    name, values = line.name, work.problem.values
    assert isinstance(name, Of)
    piece = name.piece and name.piece.valued(values)
    valued = with_values(line.value, work)
    formula = work.tidy(valued) if valued.has(sp.Piecewise) else _expanded(valued, work)
    return work.line(name.on(piece), formula, kind=Kind.APPLICATION, uses=[line], law=(name,))


def _expanded(expr: sp.Expr, work: Work) -> sp.Expr:
    """In powers of x, behind the symbols that have no value where they factor out."""
    constant = sp.Mul(*(part**power for part, power in factors(expr)[1] if part.is_Symbol and part != X))
    return product(constant, by_powers(expr / constant, work.facts))


def _without_surds(expr: sp.Expr, work: Work) -> sp.Expr:
    """Beside a symbol that has no value, the roots of measures are one decimal."""
    if expr.is_Matrix or expr.is_number or expr.has(sp.Piecewise) or not work.problem.has_units:
        return work.tidy(expr)
    terms = [term.as_independent(*expr.free_symbols, as_Add=False) for term in sp.Add.make_args(expr)]
    if not any(is_radical(power) for number, _ in terms for power in number.atoms(sp.Pow)):
        return work.tidy(expr)
    return total(*(product(Approximate(evaluate(number)), work.tidy(rest)) for number, rest in terms))


def plugged_in(line: Line, unit: str, work: Work) -> tuple[list[Line], list[sp.Expr]]:
    """The values of the labels that a result keeps, then its formula with all the values, if that is readable."""
    last, problem = line.members[-1], work.problem
    if plain(last).has(sp.Piecewise) or type(last) is Abridged:
        return [], []
    formula = printed(last)
    if not isinstance(last, Dimensioned) and problem.has_units:
        source = line.uses[0] if line.uses and line.uses[0].name == line.name else line
        if not Homogeneity(problem).holds(formula, unit) and source.value.has(*work.facts.aliases):
            letters = Letters(work.facts, line.uses)
            formula = letters.plugged(letters.tidied(letters.of(source.value, ())))
        formula = Homogeneity(problem).fitted(formula, unit)
    if formula.has(*problem.ties):
        formula = _in_stiffnesses(formula, work)
    labels = formula.atoms(Named, Of)
    known, first, measures = defining(labels, line), [], {}
    for label in sp.ordered(labels):
        if label not in known or not (value := with_values(known[label].value, work)).is_number:
            return [], []
        own = known[label]
        if not own.value.is_number:
            end = own.members[-1]
            earlier, members = plugged_in(own, end.unit, work)
            own = _applied(own, [*members, Measured(Approximate(evaluate(value)), end.unit)], work)
            first += [*earlier, own]
        measures[label] = as_term(own.members[-1])
    is_readable = 1 < size(formula.xreplace(dict.fromkeys(formula.atoms(Measured), X))) <= _LONGEST_PLUGGED
    return first, [Plugged(put(formula, measures))] if is_readable else []


def _in_stiffnesses(formula: sp.Expr, work: Work) -> sp.Expr:
    """As it is written, where each modulus stands beside its property."""
    problem = work.problem
    kept = put(formula, problem.ties)
    moduli = [modulus for modulus, factor in problem.stiffnesses.values() if factor in problem.ties]
    return work.tidy(with_stiffnesses(plain(formula), problem)) if kept.has(*moduli) else kept


def _applied(line: Line, members: Sequence[sp.Expr], work: Work) -> Line:
    uses = [line] if line.name.is_Atom else [*line.uses, line]  # a combination is named by its parts
    return replace(work.line(line.name, *members, kind=Kind.APPLICATION, uses=uses), given=())


def in_the_data(
    line: Line, letters: Sequence[Line], value: sp.Expr, unit: str, work: Work
) -> tuple[sp.Expr, bool]:
    """How to write `value`, that of a line once its `letters` are replaced, and whether the page replaces them.

    Where a numerical application follows, the letters of measures wait for it.
    """
    problem = work.problem
    if not problem.has_units or is_numeric(value) or Homogeneity(problem).holds(value, unit) is not False:
        return value, True
    if not value.free_symbols <= set(problem.values):
        return with_units(value, unit, problem), True
    opened, last = Letters(work.facts, letters), line.members[-1]
    if all(letter.value.is_number for letter in letters):
        shown = (
            printed(last)
            if isinstance(last, Dimensioned)
            else Homogeneity(problem, letters).fitted(last, unit)
        )
        return Dimensioned(value, shown, unit), False
    shown = opened.plugged(opened.tidied(opened.of(line.value, ())))
    return Dimensioned(value, Homogeneity(problem).fitted(shown, unit), unit), True


def numerical_application(
    results: Sequence[tuple[Line, str]], stretches: Mapping[Line, str], work: Work
) -> None:
    """Each result comes with its SI unit; `stretches` tells where each function holds."""
    problem, values = work.problem, work.problem.values
    lines: list[Line] = []
    ranges, units, used = {}, {}, set()
    for line, unit in results:
        if not (symbols := with_stiffnesses(line.value, problem).free_symbols & set(values)):
            continue
        used |= symbols
        valued = with_values(line.value, work)
        if isinstance(line.name, Of) and line.name.at == X:
            applied = applied_function(line, work)
            lines.append(replace(applied, members=(Measured(applied.members[-1], unit),)))
            ranges[lines[-1]], units[lines[-1]] = stretches.get(line, ""), unit
            continue
        first, members = plugged_in(line, unit, work) if valued.is_number else ([], [])
        last = _without_surds(valued, work)
        last = Measured(last, unit) if valued.is_Matrix else with_units(last, unit, problem)
        for one in first:
            lines += [one] if all(other.name != one.name for other in lines) else []
        lines = [other for other in lines if other.uses != (line,)] + [_applied(line, [*members, last], work)]
        units[lines[-1]] = unit
    if lines:
        work.say(
            "application",
            *lines,
            symbols=[symbol for symbol in values if symbol in used],
            units=units,
            ranges=ranges,
        )
