"""Proofs that a polynomial keeps one sign while all its variables are positive."""

import random
from functools import cache

import flint
import sympy as sp

from rdm_symbolic.algebra.long_calls import factors_of_polynomial
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.ratio import Polynomial, Ratio, in_powers
from rdm_symbolic.algebra.rational import Field

_POLYA_ROUNDS = 24
_POLYA_TERMS = 4_000
_POLYA_TERMS_WITH_CONSTANTS = 300  # a coefficient that holds π or a root is slow to sign


def constant_sign(number: sp.Expr) -> int:
    return (number.p > 0) - (number.p < 0) if number.is_Rational else Evaluator({})(number).sign()


def orthant_sign(expr: sp.Expr) -> int | None:
    """The sign of a rational function of positive symbols, isolated zeros aside; None if unproved."""
    field = Field([expr])
    ratio = field.normal(expr)
    return polynomial_sign(field, ratio.top, ratio.bottom)


def polynomial_sign(field: Field, *polynomials: Polynomial) -> int | None:
    """That of their product."""
    sign = 1
    for polynomial in polynomials:
        signs = _coefficient_signs(field, polynomial)
        if len(signs) < 2:
            sign *= signs.pop() if signs else 0
            continue
        narrow, ratio = field.narrowed(Ratio(polynomial, field.one))
        if _changes_sign(narrow, ratio.top):
            return None
        number, parts = factors_of_polynomial(ratio.top)
        sign *= 1 if number > 0 else -1
        for part, power in parts:
            found = _irreducible_sign(*narrow.narrowed(Ratio(part, narrow.one))) if power % 2 else 1
            if found is None:
                return None
            sign *= found
    return sign


def _irreducible_sign(field: Field, ratio: Ratio) -> int | None:
    polynomial, variables = ratio.top, _variables(field)
    signs, is_rational = _coefficient_signs(field, polynomial), len(variables) == len(field.generators)
    if len(signs) < 2:
        return signs.pop() if signs else 0
    if is_rational and len(variables) == 1 + (len({sum(powers) for powers in polynomial.monoms()}) == 1):
        single = flint.fmpq_poly([sum(part.coeffs()) for part in in_powers(polynomial, 0)])
        keeps = all(root.real < 0 or not root.imag.contains(0) for root, _ in single.complex_roots())
        return (1 if single.leading_coefficient() > 0 else -1) if keeps else None
    # Pólya: a positive polynomial times enough positive factors has only positive coefficients.
    multiplier = 1 + sum(field.context.gen(index) for index in variables)
    for _ in range(_POLYA_ROUNDS):
        polynomial *= multiplier
        if len(polynomial) > (_POLYA_TERMS if is_rational else _POLYA_TERMS_WITH_CONSTANTS):
            break
        signs = _coefficient_signs(field, polynomial)
        if len(signs) == 1:
            return signs.pop()
    return None


def _variables(field: Field) -> list[int]:
    return [index for index, generator in enumerate(field.generators) if not generator.is_number]


def _coefficient_signs(field: Field, polynomial: Polynomial) -> set[int]:
    variables = _variables(field)
    if len(variables) == len(field.generators):
        return {1 if number.p > 0 else -1 for number in polynomial.coeffs()}
    return {constant_sign(field.polynomial(part)) for part in field.split(polynomial, variables).values()} - {
        0
    }


@cache
def _trial_points(count: int) -> list[list[flint.fmpq]]:
    """Some far apart, where one term outweighs the others."""
    chance = random.Random(0)
    return [
        [flint.fmpq(1 + int(10_000 * chance.lognormvariate(0, spread)), 10_007) for _ in range(count)]
        for spread in [2.5] * 16 + [8] * 16
    ]


def _changes_sign(field: Field, polynomial: Polynomial) -> bool:
    """A quick way to give up."""
    variables, seen = _variables(field), set()
    for point in _trial_points(len(variables)):
        if len(variables) == len(field.generators):
            value = polynomial(*point)
            seen.add((value > 0) - (value < 0))
        else:
            seen.add(
                constant_sign(field.polynomial(polynomial.subs(dict(zip(variables, point, strict=True)))))
            )
        if {-1, 1} <= seen:
            return True
    return False
