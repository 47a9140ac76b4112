"""The letters that a right formula may keep though they are not symbols of the problem: the E of `E = "210 GPa"`."""

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.units import Unit
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.steps import Line, ancestors, defining
from rdm_symbolic.grading.terms import evaluation
from rdm_symbolic.grading.terms.tree import Term, from_sympy
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.mechanics.results.homogeneity import printed
from rdm_symbolic.mechanics.sections.geometry.notation import UNITS
from rdm_symbolic.model.problem import Problem

_OF_SECTION = ("S", "I", "I_z", "I_y", "J", "W_el", "W_pl", "M_e", "M_L")


def letters_of(answer: Answer, problem: Problem) -> dict[str, Term]:
    """The measures that all the members share, and what the page keeps in the result."""
    if answer.expr.is_number:
        return {}
    lines = {
        line.name.name: line
        for line in ancestors(answer.lines)
        if isinstance(line.name, Named) and line.name.name in _OF_SECTION and line.value.is_number
    }
    for name, value in _shared(problem).items():
        lines[name] = Line(Named(name), (Measured(value, UNITS.get("Iz" if name == "I" else name, "")),))
    for line in answer.lines:
        lines |= {name.name: own for name, own in _kept(line).items()}
    return {name: term for name, line in lines.items() if (term := _meaning(line))}


def _shared(problem: Problem) -> dict[str, sp.Expr]:
    data = [{**member.material, **member.section.properties} for member in problem.structure.members]
    numbers = {name: value for own in data for name, value in own.items() if value.is_number}
    return {name: value for name, value in numbers.items() if all(own.get(name) == value for own in data)}


def _kept(line: Line) -> dict[sp.Expr, Line]:
    return defining(printed(line.members[-1]).atoms(Named), line)


def _meaning(line: Line) -> Term | None:
    """As the page prints it. None unless it is a formula of the data."""
    form = printed(line.members[-1])
    if plain(form).is_Matrix or form.has(Of, sp.Integral):
        return None
    if isinstance(form, Measured):
        return _number(line.name.name, form)
    meanings = {name.name: _meaning(own) for name, own in _kept(line).items()}
    if not all(meanings.get(label.name) for label in form.atoms(Named)):
        return None
    for rank, measure in enumerate(form.atoms(Measured)):
        meanings[f"#{rank}"] = _number(f"{float(evaluate(plain(measure))):.6g}", measure)
        form = form.xreplace({measure: sp.Symbol(f"#{rank}", positive=True)})
    return from_sympy(plain(form)).replaced({name: term for name, term in meanings.items() if term})


def _number(text: str, measure: Measured) -> Term:
    """In SI, with its dimension. The student is shown `text`."""
    with evaluation.precise():
        number = evaluation.value(from_sympy(plain(measure)), {})
    return Term("number", (), text, number, Unit.read(measure.unit).dimension)
