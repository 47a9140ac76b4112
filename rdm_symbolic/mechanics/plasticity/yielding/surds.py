"""Square roots taken out of denominators, which the place of a hinge inside a span leaves there."""

import sympy as sp

from rdm_symbolic.algebra.rational import MOST_SURDS, Field, cancel, factors, indeterminates, is_radical
from rdm_symbolic.algebra.written import size

_LONGEST = 300


def rationalised(expr: sp.Expr) -> sp.Expr:
    """Roots of numbers always; roots of formulas where that makes it shorter."""
    roots = [atom for atom in sp.ordered(indeterminates(expr)) if is_radical(atom) and atom.exp.q == 2]
    if not roots:
        return expr
    number, parts = factors(expr)
    constant = cancel(sp.Mul(number, *(part**power for part, power in parts if part.is_number)))
    rest = sp.Mul(*(part**power for part, power in parts if not part.is_number))
    roots = [root for root in roots if not root.is_number]
    if roots and len(roots) <= MOST_SURDS and size(rest) <= _LONGEST:
        rest = min(rest, _by_conjugates(rest, roots), key=size)
    return constant * rest


def _by_conjugates(expr: sp.Expr, roots: list[sp.Expr]) -> sp.Expr:
    for root in roots:
        field = Field([expr, root])
        ratio = field.normal(expr)
        odd = field.split(ratio.bottom, [field.generators.index(root)]).get((1,))
        if odd is not None:
            conjugate = field.polynomial(ratio.bottom) - 2 * root * field.polynomial(odd)
            below = cancel(field.polynomial(ratio.bottom) * conjugate)
            expr = cancel(field.polynomial(ratio.top) * conjugate) / below if below != 0 else expr
    number, parts = factors(expr)
    return sp.Mul(number, *(part**power for part, power in parts))
