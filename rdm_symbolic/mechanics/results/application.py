"""The numerical application."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate, X
from rdm_symbolic.algebra.calculus import canonical
from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.rational import factors, is_radical
from rdm_symbolic.algebra.tidy import by_powers
from rdm_symbolic.algebra.written import is_numeric, plain, product, size, total
from rdm_symbolic.derivation.labels import Measured, Of, Plugged
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import InputError

_LONGEST_PLUGGED = 30


def with_values(expr: sp.Expr, work: Work) -> sp.Expr:
    values, facts = work.problem.values, work.facts
    expr = facts.unaliased(expr)
    if expr.is_Matrix:
        return expr.applyfunc(lambda entry: with_values(entry, work))
    if expr.has(sp.Piecewise):
        pieces = [(value, when.xreplace(values)) for value, when in folded(expr)]
        pieces = [(value, when) for value, when in pieces if when != sp.false]
        if pieces[0][1] != sp.true:
            return sp.Piecewise(*((with_values(value, work), when) for value, when in pieces), evaluate=False)
        expr = pieces[0][0]
    valued = expr.xreplace(values)
    if valued.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        valued = _by_continuity(expr, work)
    return canonical(valued, facts)


def _by_continuity(expr: sp.Expr, work: Work) -> sp.Expr:
    """Where the values make a formula 0/0, such as that of a taper whose two ends are equal."""
    for symbol, value in work.problem.values.items():
        filled = expr.xreplace({symbol: value})
        expr = sp.limit(expr, symbol, value) if filled.has(sp.nan, sp.zoo, sp.oo, -sp.oo) else filled
    if expr.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.Limit, sp.AccumBounds):
        raise InputError("the result is infinite for these values", "correct them", "values")
    return expr


def applied_function(line: Line, work: Work) -> Line:
    """A function of x with the values in place of the symbols."""
    name, values = line.name, work.problem.values
    assert isinstance(name, Of)
    piece = name.piece and name.piece.valued(values)
    valued = with_values(line.value, work)
    formula = work.tidy(valued) if valued.has(sp.Piecewise) else _expanded(valued, work)
    return work.line(Of(name.function, X, piece), formula, kind=Kind.APPLICATION, uses=[line], law=(name,))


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


def numerical_application(
    results: Sequence[tuple[Line, str]], stretches: Mapping[Line, str], work: Work
) -> None:
    """Each result comes with its SI unit; `stretches` tells where each function holds."""
    values = work.problem.values
    lines, ranges, used, in_si = [], {}, set(), False
    for line, unit in results:
        if not (symbols := line.value.free_symbols & set(values)):
            continue
        used |= symbols
        valued = with_values(line.value, work)
        in_si |= not is_numeric(valued)
        if isinstance(line.name, Of) and line.name.at == X:
            applied = applied_function(line, work)
            lines.append(replace(applied, members=(Measured(applied.members[-1], unit),)))
            ranges[lines[-1]] = stretches.get(line, "")
            continue
        formula = line.members[-1]
        plugged = (
            valued.is_number
            and 1 < size(formula) <= _LONGEST_PLUGGED
            and not plain(formula).has(sp.Piecewise)
        )
        members = [*[Plugged(formula)] * plugged, Measured(_without_surds(valued, work), unit)]
        uses = [line] if line.name.is_Atom else [*line.uses, line]  # a combination is named by its parts
        lines.append(replace(work.line(line.name, *members, kind=Kind.APPLICATION, uses=uses), given=()))
    if lines:
        work.say(
            "application",
            *lines,
            symbols=[symbol for symbol in values if symbol in used],
            in_si=in_si and work.problem.has_units,
            ranges=ranges,
        )
