"""The operations of FLINT that may take minutes on long polynomials, kept within the time limit."""

from collections.abc import Callable
from typing import Any

import flint

from rdm_symbolic.budget import interruptible

Polynomial = Any  # flint.fmpq_mpoly
_FEW_TERMS = 40
_LONG = 4_000  # machine words; below this, an operation takes a fraction of a second
_Terms = list[tuple[tuple[int, ...], int, int]]


def _words(polynomial: Polynomial) -> int:
    return len(polynomial) * (1 + int(polynomial.leading_coefficient().height_bits()) // 64)


def _packed(polynomial: Polynomial) -> _Terms:
    return [(tuple(map(int, powers)), int(weight.p), int(weight.q)) for powers, weight in polynomial.terms()]


def _unpacked(terms: _Terms, like: Polynomial) -> Polynomial:
    return like.context().from_dict({powers: flint.fmpq(top, bottom) for powers, top, bottom in terms})


def _apart(operation: Callable[[], Polynomial], like: Polynomial) -> Polynomial:
    return _unpacked(interruptible(lambda: _packed(operation())), like)


def gcd(first: Polynomial, second: Polynomial) -> Polynomial:
    if len(first) < _FEW_TERMS or len(second) < _FEW_TERMS or _words(first) * _words(second) < _LONG**2:
        return first.gcd(second)
    return _apart(lambda: first.gcd(second), first)


def factors_of_polynomial(polynomial: Polynomial) -> tuple[Any, list[tuple[Polynomial, int]]]:
    """A number, and the irreducible factors with their powers."""
    if len(polynomial) < _FEW_TERMS or _words(polynomial) < _LONG:
        return polynomial.factor()

    def packed() -> tuple[tuple[int, int], list[tuple[_Terms, int]]]:
        number, parts = polynomial.factor()
        return (int(number.p), int(number.q)), [(_packed(part), int(power)) for part, power in parts]

    number, parts = interruptible(packed)
    return flint.fmpq(*number), [(_unpacked(terms, polynomial), power) for terms, power in parts]


def long_product(first: Polynomial, second: Polynomial, most_terms: int) -> Polynomial | None:
    """None if it has more terms than that."""
    if _words(first) * _words(second) < _LONG**2:
        return product if len(product := first * second) <= most_terms else None
    terms = interruptible(lambda: _packed(one) if len(one := first * second) <= most_terms else None)
    return None if terms is None else _unpacked(terms, first)
