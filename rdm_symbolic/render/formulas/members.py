"""Which members of a line the page shows, and the decimal that follows an exact result."""

from collections import Counter
from collections.abc import Callable

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate, X
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.written import is_numeric, plain, product
from rdm_symbolic.derivation.labels import Measured, Plugged
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.render.formulas import numbers
from rdm_symbolic.render.formulas.boxes import Box, Fence, Fraction, Root, Row, Script, Sign, row, width
from rdm_symbolic.render.formulas.printer import Printer

Link = tuple[Sign, Box]  # a member, after its = or ≈

_WIDEST_WITH_DECIMAL = 27


def links_of(
    line: Line, printer: Printer, unit: str | None, brief: bool, abridge: Callable[[sp.Expr], sp.Expr]
) -> list[Link]:
    """`unit` is None unless the line is a result."""
    members, has_units = list(line.members), printer.problem.has_units
    if brief:
        members = members[-2 if line.kind is Kind.EQUATION else -1 :]
    if unit is not None and has_units and line.name is not None and is_numeric(members[-1]):
        members[-1] = Measured(members[-1], unit)
    is_applied = any(one.kind is Kind.APPLICATION for one in (line, *line.uses))
    links = []
    for member in members:
        show = printer.in_decimals if is_applied and not isinstance(member, Plugged) else printer
        links.append((Sign.ALMOST if printer.is_rounded(member) else Sign.EQUAL, show(abridge(member))))
    if line.name is None:
        return [*_without_repeats(links[:-1]), links[-1]]
    links = _without_repeats(links)
    if (unit is not None or line.kind is Kind.APPLICATION) and links[-1][0] is Sign.EQUAL:
        return _with_decimal(links, plain(members[-1]), printer)
    return links


def _without_repeats(links: list[Link]) -> list[Link]:
    """A member says nothing if a later one has the same terms and factors, in whatever order."""
    if len(links) < 2:
        return links
    contents = [_unordered(box) for _, box in links]
    return [link for rank, link in enumerate(links) if contents[rank] not in contents[rank + 1 :]]


def _unordered(box: Box) -> object:
    match box:
        case Row(items):
            terms: list[list[object]] = [[]]
            for item in items:
                if item in (Sign.PLUS, Sign.MINUS):
                    terms.append([])
                if item not in (Sign.PLUS, Sign.THIN):
                    terms[-1].append(_unordered(Sign.MINUS if item is Sign.NEGATIVE else item))
            return frozenset(Counter(frozenset(Counter(term).items()) for term in terms).items())
        case Fraction(top, bottom):
            return _unordered(top), Sign.SLASH, _unordered(bottom)
        case Fence(inner) | Root(inner):
            return type(box), _unordered(inner)
        case Script(base, below, above):
            return _unordered(base), below, above
    return box


def _with_decimal(links: list[Link], value: sp.Expr, printer: Printer) -> list[Link]:
    """After a bare fraction, and after a formula that has an `approximation`."""
    if value.is_Matrix or value.has(X, Approximate) or value.is_Integer:
        return links
    *working, (sign, exact) = links
    if value.is_number:
        rounded = numbers.decimal(value, printer.lang, numbers.RESULT_DIGITS)
        if printer.problem.has_units or rounded == exact:
            return links
        return [*links, (Sign.ALMOST if numbers.exact_decimal(value) is None else Sign.EQUAL, rounded)]
    if (rounded_form := approximation(value)) is None:
        return links
    both = row(exact, Sign.ALMOST, printer(rounded_form))
    return [*working, (sign, both)] if width(both) <= _WIDEST_WITH_DECIMAL else links


def approximation(value: sp.Expr) -> sp.Expr | None:
    """A formula with a decimal for its coefficient, if that is such as 6 + 4√2, whose size nobody sees."""
    if value.is_Matrix or value.has(X, Approximate):
        return None
    factors = sp.Mul.make_args(value)
    number = sp.Mul(*(factor for factor in factors if factor.is_number))
    rest = (factor for factor in factors if not factor.is_number)
    return product(Approximate(evaluate(number)), *rest) if number.has(sp.Add) else None
