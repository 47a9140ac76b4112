"""The results of a solution, typed back in each printed form, then perturbed."""

import sympy as sp

import rdm_symbolic as rdm
from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.grading.checking import target_of
from rdm_symbolic.grading.judging.judge import Rules, judge
from rdm_symbolic.mechanics.results.application import with_values
from rdm_symbolic.mechanics.results.homogeneity import printed
from rdm_symbolic.render.formulas import dialects
from rdm_symbolic.render.formulas.printer import Printer


def printed_forms(solution, result):
    """As the JSON, the terminal and the page give it, in both languages. A bare number in SI lacks its unit."""
    answer, has_units = result._answer, solution.problem.has_units
    valued = with_values(answer.expr, solution._work)
    is_measure = has_units and result.expr.is_number
    forms = [f"{sp.sstr(result.expr)} {(result.unit or '') * is_measure}"]
    if result.value is not None and not result.expr.is_Matrix and not answer.up_to_a_factor:
        forms.append(f"{result.value!r} {result.unit or ''}")
    for printer in (Printer(solution.problem, "fr"), Printer(solution.problem, "en")):
        boxes = [printer(answer.shown)] * (not is_measure)
        boxes += [printer(end) for end in [answer.lines[0].members[-1]] if is_lettered(end, answer)]
        boxes += [printer(Measured(valued, answer.unit))] if has_units and valued.is_number else []
        forms += [write(box) for box in boxes for write in (dialects.latex, dialects.plain_text)]
    return list(dict.fromkeys(forms))


def is_lettered(end, answer):
    """Whether the page boxes it with letters, such as E and I, that stand for measures."""
    return not answer.pieces and not answer.expr.is_number and printed(end).has(Named)


def perturbed(result, has_units):
    expr = result.expr
    unit = (result.unit or "") * (has_units and bool(expr.is_number))
    symbols = sorted(expr.free_symbols, key=str)
    if target_of(result).factor_of is not None:
        moving = [s for s in symbols if any(call.has(s) for call in expr.atoms(sp.Function))]
        return [sp.sstr(expr.xreplace({symbol: symbol * sp.Rational(9, 8)})) for symbol in moving[:1]]
    if expr == 0 or getattr(expr, "is_zero_matrix", False):
        return [f"1 {unit}"]
    wrong = [
        -expr,
        expr * sp.Rational(33, 32),
        expr * 10,
        expr * sp.Float("0.97"),
        *(expr * s for s in symbols[:2]),
    ]
    return [f"{sp.sstr(other)} {unit}" for other in wrong]


def check_typed_back(solution):
    for quantity in solution:
        result = solution[quantity]
        for text in printed_forms(solution, result):
            verdict = rdm.check(result, text)
            assert verdict.status == "correct", f"{solution.problem.source}: {quantity}: {text}: {verdict}"
        for text in perturbed(result, solution.problem.has_units):
            assert judge(target_of(result), text, Rules()).status == "incorrect", (
                f"{solution.problem.source}: {quantity}: {text}"
            )
