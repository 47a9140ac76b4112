"""Proofs that a polynomial keeps one sign while all its variables are positive."""

import random

import sympy as sp

from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.rational import Field, Polynomial, factors

_POLYA_ROUNDS = 24
_POLYA_TERMS = 4_000
_POLYA_TERMS_WITH_CONSTANTS = 300  # a coefficient that holds π or a root is slow to sign


def constant_sign(number: sp.Expr) -> int:
    return int(sp.sign(number)) if number.is_Rational else Evaluator({})(number).sign()


def orthant_sign(expr: sp.Expr) -> int | None:
    """The sign of a rational function of positive symbols, isolated zeros aside; None if unproved."""
    number, parts = factors(expr)
    sign = constant_sign(number)
    for part, power in parts:
        if power % 2 or part.is_number:
            found = constant_sign(part) if part.is_number else _polynomial_sign(part)
            if found is None:
                return None
            sign *= found ** abs(power)
    return sign


def _polynomial_sign(expr: sp.Expr) -> int | None:
    field = Field([expr])
    polynomial = field.ratio(expr).top
    variables = [index for index, generator in enumerate(field.generators) if not generator.is_number]
    signs = _coefficient_signs(field, polynomial, variables)
    if len(signs) < 2:
        return signs.pop() if signs else 0
    if _changes_sign(expr):
        return None
    if len(variables) == len(field.generators):
        homogeneous = len({sum(powers) for powers in polynomial.monoms()}) == 1
        if len(variables) == 1 + homogeneous:
            single = sp.Poly(
                expr.xreplace(dict.fromkeys(field.generators[1:], sp.S.One)), field.generators[0]
            )
            return int(sp.sign(single.LC())) if single.count_roots(0, None) == 0 else None
    # Pólya: a positive polynomial times enough positive factors has only positive coefficients.
    multiplier = 1 + sum(field.context.gens()[index] for index in variables)
    most = _POLYA_TERMS if len(variables) == len(field.generators) else _POLYA_TERMS_WITH_CONSTANTS
    for _ in range(_POLYA_ROUNDS):
        polynomial *= multiplier
        if len(polynomial) > most:
            break
        signs = _coefficient_signs(field, polynomial, variables)
        if len(signs) == 1:
            return signs.pop()
    return None


def _coefficient_signs(field: Field, polynomial: Polynomial, variables: list[int]) -> set[int]:
    if len(variables) == len(field.generators):
        return {1 if number > 0 else -1 for number in polynomial.coeffs()}
    return {constant_sign(field.polynomial(part)) for part in field.split(polynomial, variables).values()} - {
        0
    }


def _changes_sign(expr: sp.Expr) -> bool:
    chance = random.Random(0)
    symbols = sorted(expr.free_symbols, key=sp.default_sort_key)
    seen = set()
    for _ in range(16):
        seen.add(Evaluator({s: chance.lognormvariate(0, 2.5) for s in symbols})(expr).sign())
        if {-1, 1} <= seen:
            return True
    return False
