"""The units of a formula whose numbers are measures: `(4x − 16) kN`, with a note of what x is in."""

from collections.abc import Sequence
from contextlib import suppress

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.dimensions import Mismatch
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, evaluate
from rdm_symbolic.algebra.tidy import by_powers
from rdm_symbolic.algebra.units import Unit
from rdm_symbolic.algebra.written import Sum, factors_of, holds, plain, product, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured, Of, Piece
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.render.formulas import numbers
from rdm_symbolic.render.formulas.boxes import Box, Fence, Sign, Upright, row
from rdm_symbolic.render.formulas.printer import Printer

_WORDS = {"fr": ("en ", "unités SI"), "en": ("in ", "SI units")}


@frozen
class Told:
    """The way that a formula's units are shown.

    `link` stands for the formula, where its unit can follow it. `note` goes after.
    """

    link: tuple[Sign, Box] | None = None
    note: Box | None = None


def told(formula: sp.Expr, si: str | None, pieces: Sequence[Piece], printer: Printer) -> Told:
    """Nothing for a number, or for a formula that is homogeneous as it is printed."""
    if not si or isinstance(formula, Abridged | Measured) or holds(formula, Measured):
        return Told()
    value, (word, system) = plain(formula), _WORDS[printer.lang]
    running = pieces[0].coordinate if pieces else X
    if value.is_Matrix or value.is_number or _is_homogeneous(value, si, running, printer.problem):
        return Told()
    unit = row(Upright(word, True), numbers.unit_box(Unit.read(si)))
    if not pieces or value.free_symbols != {X}:
        return Told(note=_note(unit, Sign.COMMA, Upright(f" {system}", True)))
    variable = row(printer(running), Upright(f" {word}", True), numbers.unit_box(Unit.read(pieces[0].unit)))
    if value.has(sp.Piecewise):
        return Told(note=_note(unit, Sign.COMMA, Sign.THIN, variable))
    multiple = numbers.unit_for(si, _magnitude(value, pieces))
    shown = _divided(formula, multiple.factor, printer.problem)
    saved, printer.running = printer.running, running
    box = numbers.with_unit(Fence(printer.in_decimals(shown)), multiple)
    printer.running = saved
    return Told((Sign.ALMOST if printer.is_rounded(shown) else Sign.EQUAL, box), _note(variable))


def _note(*boxes: Box) -> Box:
    return Fence(row(*boxes))


def _is_homogeneous(value: sp.Expr, si: str, running: sp.Expr, problem: Problem) -> bool:
    """It is taken to be if that cannot be told."""
    try:
        found = problem.dimensions.copy().of(value.xreplace({X: running}))
    except Mismatch:
        return False
    return found is None or found == Unit.read(si).dimension


def _magnitude(value: sp.Expr, pieces: Sequence[Piece]) -> float:
    largest = 0.0
    for piece in (piece for piece in pieces if piece.lower.is_number and piece.upper.is_number):
        lower, upper = evaluate(piece.lower), evaluate(piece.upper)
        for share in (0.001, 0.3, 0.5, 0.999):
            with suppress(NotEvaluable):
                found = Evaluator({X: lower + share * (upper - lower)})(value).number
                largest = max(largest, 1.01 * abs(float(found)))
    return largest


def _divided(formula: sp.Expr, factor: sp.Expr, problem: Problem) -> sp.Expr:
    if factor == 1:
        return formula
    terms = formula.args if isinstance(formula, sp.Add | Sum) else (formula,)
    if any(isinstance(part, sp.Add | Sum) for term in terms for part in factors_of(term)):
        return by_powers(plain(formula) / factor, problem.facts)
    scaled = [product(1 / factor, term) for term in terms]
    return sp.Add(*scaled) if formula.is_Add else total(*scaled)


def has_measured_statics(problem: Problem) -> bool:
    """Whether lengths or loads were typed as measures, which the working then shows as bare numbers."""
    structure = problem.structure
    data = [c for point in structure.points for c in point.position]
    data += [load.value for load in structure.point_loads]
    data += [value for load in structure.line_loads for value in load.law]
    return problem.has_units and any(datum != 0 and datum.free_symbols <= {X} for datum in data)


def shows_bare_numbers(line: Line) -> bool:
    """Whether it is an equation, a function or a constant that has numbers, and no unit."""
    sides = line.members[-2:] if line.name is None else line.members[-1:]
    if any(holds(side, Measured) or isinstance(side, Abridged) for side in sides):
        return False
    is_constant = isinstance(line.name, Named | Of) and plain(sides[-1]).is_number
    is_function = isinstance(line.name, Of) and line.name.at == X
    if line.name is None:
        return any(t != 0 and t.free_symbols <= {X} for side in sides for t in sp.Add.make_args(plain(side)))
    return (is_function or is_constant) and any(abs(number) > 1 for number in sides[0].atoms(sp.Rational))
