"""An extreme value in floating point, for values other than those of the page. No working goes with it."""

from collections.abc import Callable, Mapping, Sequence

import sympy as sp

from rdm_symbolic.algebra.analysis.climbing import Landscape, highest
from rdm_symbolic.algebra.analysis.extrema import SIGNS
from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.numeric import Real, compiled, evaluate
from rdm_symbolic.derivation.labels import Piece

_STEPS = 48
_NOISE, _TOO_SMALL = 1e-13, 1e-6  # of the greatest size of the function


def extreme_number(
    sense: str, formulas: Sequence[tuple[sp.Expr, Piece]], point: Mapping[sp.Expr, Real]
) -> float:
    functions = [_along(formula, piece, point) for formula, piece in formulas]
    size = max(abs(function(n / _STEPS)) for function in functions for n in range(_STEPS + 1))
    signed = [(sign, function) for function in functions for sign in SIGNS[sense]]
    _, rank, (share,) = highest([_raised(sign, function, size) for sign, function in signed])
    sign, function = signed[rank]
    value = sign * function(share) * SIGNS[sense][0]
    if _NOISE * size < abs(value) < _TOO_SMALL * size:
        raise ArithmeticError("the extremum is lost in rounding")
    return value if abs(value) > _NOISE * size else 0.0


def _along(formula: sp.Expr, piece: Piece, point: Mapping[sp.Expr, Real]) -> Callable[[float], float]:
    """As a function of the share of its piece."""
    symbols = list(sp.ordered(formula.free_symbols - {X}))
    function, numbers = compiled(formula, X, *symbols), [float(point[symbol]) for symbol in symbols]
    lower, upper = (float(evaluate(end, point)) for end in (piece.lower, piece.upper))
    return lambda share: function(lower + share * (upper - lower), *numbers)


def _raised(sign: int, function: Callable[[float], float], size: float) -> Landscape:
    """Heights must be positive."""
    return lambda place: 2 * size + sign * function(place[0]), (_STEPS,)
